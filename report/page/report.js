// Code generated from web/src/report.ts by "make web". DO NOT EDIT.
"use strict";
(() => {
  // src/dom.ts
  function element(tag, className, ...content) {
    const made = document.createElement(tag);
    if (className) made.className = className;
    made.append(...content);
    return made;
  }
  function button(label, onClick, className = "") {
    const made = element("button", className, label);
    made.addEventListener("click", onClick);
    return made;
  }
  function byId(id, kind) {
    const found = document.getElementById(id);
    if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
    return found;
  }
  function plural(count, noun) {
    return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
  }
  function heading(...content) {
    const made = element("h2", "", ...content);
    made.tabIndex = -1;
    return made;
  }
  function longList(items, atATime, show, className = "") {
    const list = element("ol", className);
    const more = button("", () => showMore().querySelector("button, summary")?.focus());
    function showMore() {
      const shown = list.children.length;
      const added = items.slice(shown, shown + Math.max(atATime, shown)).map(show);
      list.append(...added);
      more.textContent = `Show more of the ${items.length.toLocaleString("en")}`;
      more.hidden = list.children.length === items.length;
      return added[0] ?? list;
    }
    showMore();
    return element("div", "", list, more);
  }

  // src/cards.ts
  function explanation(rule) {
    if (!rule?.summary && !rule?.why) return "";
    const details = element("details", "", element("summary", "", "Why?"), element("p", "", `${rule.summary ?? ""} ${rule.why ?? ""}`));
    if (rule.faulty && rule.correct) {
      details.append(element("p", "", "Faulty:"), element("pre", "", rule.faulty), element("p", "", "Correct:"), element("pre", "", rule.correct));
    }
    return details;
  }
  function excerptOf({ excerpt }) {
    return excerpt?.before || excerpt?.token ? element("pre", "", excerpt.before.trimStart(), element("mark", "", excerpt.token), excerpt.after) : "";
  }
  function card(finding, rule, above, ...below) {
    return element(
      "li",
      `card ${finding.severity}`,
      above ? element("p", "field", above) : "",
      element("p", "", element("b", "", finding.severity), ": ", finding.message),
      finding.help ? element("p", "", element("strong", "", "What to do: "), finding.help) : "",
      ...below,
      explanation(rule)
    );
  }

  // src/coverage.ts
  function percent(use) {
    const rounded = Math.round(100 * use.share);
    if (use.records > 0 && rounded === 0) return "under 1%";
    return rounded === 100 && use.share < 1 ? "over 99%" : `${rounded}%`;
  }
  function table(uses) {
    const hasProfile = uses.some(({ profile }) => profile);
    const row = (tag, ...cells) => element("tr", "", ...cells.slice(0, hasProfile ? void 0 : -1).map((cell) => element(tag, "", cell)));
    const rows = uses.map((use) => row("td", use.property, String(use.records), percent(use), String(use.values), use.profile ?? ""));
    return element("table", "", element("thead", "", row("th", "Property", "Records", "Share", "Values", "Profile")), element("tbody", "", ...rows));
  }
  function ofClass([name, uses]) {
    const itself = uses.find(({ property }) => property === "");
    const counts = itself?.records ? `${plural(itself.records, "record")}, ${percent(itself)}` : "in the profile, but in no record";
    const details = element("details", "", element("summary", "", element("strong", "", name || "No class"), ` \xB7 ${counts}`));
    details.addEventListener("toggle", () => details.append(table(uses.filter((use) => use !== itself))), { once: true });
    return element("li", "", details);
  }
  function coverageList(uses) {
    const byClass = /* @__PURE__ */ new Map();
    for (const use of uses) {
      if (!byClass.get(use.class)?.push(use)) byClass.set(use.class, [use]);
    }
    const ordered = [...byClass].sort(([, a], [, b]) => (b[0]?.records ?? 0) - (a[0]?.records ?? 0) || b.length - a.length);
    return longList(ordered, 12, ofClass, "coverage");
  }

  // src/tally.ts
  var gravity = { error: 0, warning: 1, info: 2 };
  var graver = (a, b) => a && gravity[a] < gravity[b] ? a : b;
  function fold(text) {
    const plain = { \u00F8: "o", \u0142: "l", \u0111: "d", \u00F0: "d", \u00DF: "ss", \u00E6: "ae", \u0153: "oe", \u00FE: "th", \u0131: "i", \u03C2: "\u03C3" };
    return text.normalize("NFKD").toLowerCase().replace(/[\p{Mn}ʻʼʹʺ]/gu, "").replace(/[øłđðßæœþıς]/g, (letter) => plain[letter] ?? letter);
  }
  function matches(entry, foldedWords) {
    if (foldedWords.length === 0) return true;
    const names = new Set([entry.record, ...entry.findings.map(({ record }) => record)].map((record) => `${record?.title ?? ""} ${record?.identifier ?? ""}`));
    const words = entry.words ??= fold([...names, entry.file].join(" "));
    return foldedWords.every((word) => words.includes(word));
  }
  function tally(findings, known) {
    const entries = new Map(known.map(({ file, record }) => [record.id, { file, record, findings: [], gravest: void 0 }]));
    const causes = /* @__PURE__ */ new Map();
    for (const finding of findings) {
      const key = finding.record?.id ?? ` ${finding.file}`;
      const entry = entries.get(key) ?? { file: finding.file, record: finding.record, findings: [], gravest: void 0 };
      entries.set(key, entry);
      entry.findings.push(finding);
      entry.gravest = graver(entry.gravest, finding.severity);
      const cause = causes.get(finding.cause) ?? { findings: [], first: finding, entries: /* @__PURE__ */ new Set(), records: 0, gravest: finding.severity };
      causes.set(finding.cause, cause);
      cause.findings.push(finding);
      cause.gravest = graver(cause.gravest, finding.severity);
      if (entry.record && !cause.entries.has(entry)) cause.records++;
      cause.entries.add(entry);
    }
    const rank = (severity) => severity ? gravity[severity] : Object.keys(gravity).length;
    return {
      entries: [...entries.values()].sort((a, b) => rank(a.gravest) - rank(b.gravest)),
      causes: [...causes.values()].sort((a, b) => b.entries.size - a.entries.size || rank(a.gravest) - rank(b.gravest))
    };
  }
  var isHabit = (cause, records) => records >= 10 && cause.records >= 0.9 * records;
  function remedyOf({ findings }) {
    const safe = findings.filter(({ fix }) => fix?.safe).length;
    const any = findings.filter(({ fix }) => fix).length;
    if (safe > 0) return safe === findings.length ? "A safe fix mends it." : "A safe fix mends some.";
    if (any > 0) return any === findings.length ? "There is a fix, which needs a look." : "Some have a fix, which needs a look.";
    return "Mend it by hand.";
  }

  // src/overview.ts
  var titleOf = ({ record, file }) => record ? record.title || record.identifier || "A record without a title" : file;
  function describe(counts) {
    const parts = [plural(counts.errors, "error"), plural(counts.warnings, "warning"), plural(counts.infos, "info")];
    return parts.filter((count) => !count.startsWith("0 ")).join(", ") || "no findings";
  }
  function describeFindings(findings) {
    const count = (wanted) => findings.filter(({ severity }) => severity === wanted).length;
    return describe({ errors: count("error"), warnings: count("warning"), infos: count("info") });
  }
  function bar(whole, ...parts) {
    const pieces = parts.filter(([, size]) => size > 0).map(([className, size]) => {
      const piece = element("span", className);
      piece.style.width = `${100 * size / whole}%`;
      return piece;
    });
    return element("span", "bar", ...pieces);
  }
  var Overview = class {
    /** `open`, if given, shows a record in place of the list of its findings. */
    constructor(parent, run, open) {
      this.parent = parent;
      this.run = run;
      this.open = open;
      ({ entries: this.entries, causes: this.causes } = tally(run.findings, run.records));
      this.rules = new Map(run.rules.map((rule) => [rule.id, rule]));
      const section = (title, content) => element("section", "", element("h2", "", title), content);
      parent.replaceChildren(
        this.totals(),
        this.causes.length > 0 ? section("Causes", longList(this.causes, 12, (cause) => this.causeRow(cause), "rows causes")) : "",
        this.entries.length > 0 ? section("Records", this.recordList(this.entries)) : "",
        run.coverage.length > 0 ? section("Coverage", coverageList(run.coverage)) : ""
      );
    }
    parent;
    run;
    open;
    entries;
    causes;
    rules;
    /** Shows a view in place of the present one, with a way back to that as it was left. */
    enter(title, ...content) {
      const earlier = [...this.parent.childNodes];
      const origin = document.activeElement;
      const back = button("\u2190 Back", () => {
        this.parent.replaceChildren(...earlier);
        if (origin instanceof HTMLElement) origin.focus();
      });
      this.parent.replaceChildren(back, title, ...content);
      title.focus({ preventScroll: true });
      back.scrollIntoView({ block: "nearest" });
    }
    totals() {
      const { summary, date, profiles, omitted } = this.run;
      const clean = summary.records - summary.faultyRecords;
      const figure = (className, count, words) => element("p", className, element("strong", "", count.toLocaleString("en")), ` ${words}`);
      const picture = bar(summary.records, ["clean", clean], ["error", summary.faultyRecords]);
      picture.setAttribute("role", "img");
      picture.setAttribute("aria-label", `${clean} clean and ${summary.faultyRecords} faulty`);
      const outside = this.entries.filter(({ record, gravest }) => !record && gravest !== "info").length;
      const remarks = [
        summary.incomplete ? "Some of the files could not be read, so this is incomplete." : "",
        outside > 0 ? `Faults outside any record, such as text that could not be read, are in ${plural(outside, "file")}.` : "",
        summary.skipped ? `${plural(summary.skipped, "file")} skipped as not RDF.` : "",
        summary.leftOut ? `${plural(summary.leftOut, "constraint")} of the profile left out.` : "",
        summary.idleShapes ? `${plural(summary.idleShapes, "shape")} of the profile met no record.` : "",
        summary.baselined ? `The baseline hides ${plural(summary.baselined, "known finding")}.` : "",
        omitted > 0 ? `${plural(omitted, "finding")} not listed.` : ""
      ];
      return element(
        "section",
        "totals",
        heading("Overview"),
        element("p", "faint", [date, profiles.length > 0 ? `Profile: ${profiles.join("; ")}` : ""].filter(Boolean).join(" \xB7 ")),
        element(
          "div",
          "figures",
          figure("", summary.records, summary.records === 1 ? "record checked" : "records checked"),
          figure("clean", clean, "clean"),
          figure("error", summary.faultyRecords, "faulty")
        ),
        picture,
        element("p", "", `In ${plural(summary.files, "file")}: ${describe(summary)}. `, remarks.filter(Boolean).join(" "))
      );
    }
    aboutCause(cause) {
      const habit = isHabit(cause, this.run.summary.records) ? "It is in nearly every record: a habit of the software, not a cataloguer's slip." : "";
      return [this.rules.get(cause.first.rule)?.summary, remedyOf(cause), habit].filter(Boolean).join(" ");
    }
    causeRow(cause) {
      const count = cause.records > 0 ? plural(cause.records, "record") : plural(cause.entries.size, "file");
      const whole = Math.max(this.run.summary.records, cause.entries.size);
      const row = button("", () => this.showCause(cause), cause.gravest);
      row.append(
        element("span", "", element("strong", "", cause.first.cause), element("small", "", element("b", "", cause.gravest), ` \xB7 ${this.aboutCause(cause)}`)),
        bar(whole, [cause.gravest, cause.entries.size]),
        element("span", "count", count)
      );
      return element("li", "", row);
    }
    showCause(cause) {
      const { first } = cause;
      this.enter(
        heading(first.cause),
        element("p", "", `${plural(cause.findings.length, "finding")}. ${this.aboutCause(cause)}`),
        element("p", "", element("strong", "", "For example: "), [first.message, first.help].filter(Boolean).join("; ")),
        explanation(this.rules.get(first.rule)),
        this.recordList([...cause.entries], cause)
      );
    }
    recordList(entries, cause) {
      const search = element("input", "");
      search.type = "search";
      search.placeholder = "Title, number or file";
      const count = element("span", "faint");
      count.setAttribute("aria-live", "polite");
      const list = element("div", "");
      const refresh = () => {
        const words = fold(search.value).split(/\s+/).filter(Boolean);
        const found = entries.filter((entry) => matches(entry, words));
        count.textContent = `${found.length.toLocaleString("en")} of ${entries.length.toLocaleString("en")}`;
        list.replaceChildren(longList(found, cause ? 50 : 10, (entry) => this.recordRow(entry, cause), "rows records"));
      };
      search.addEventListener("input", refresh);
      refresh();
      return element("div", "", element("p", "row", element("label", "", "Search ", search), count), list);
    }
    recordRow(entry, cause) {
      const findings = cause ? entry.findings.filter((finding) => finding.cause === cause.first.cause) : entry.findings;
      const record = cause ? findings[0]?.record : entry.record;
      const about = record ? [record.identifier, cause ? findings[0]?.field : entry.file] : ["outside any record"];
      const row = button("", () => this.open ? this.open(entry) : this.showRecord(entry), entry.gravest ?? "clean");
      row.append(
        element("span", "", element("strong", "", titleOf({ record, file: entry.file })), element("small", "", about.filter(Boolean).join(" \xB7 "))),
        element("span", "count", describeFindings(findings))
      );
      return element("li", "", row);
    }
    showRecord(entry) {
      const show = (finding) => {
        const ownNumber = finding.record?.identifier === entry.record?.identifier ? "" : finding.record?.identifier;
        const shape = finding.shape ? `declared in ${finding.shape.file}, line ${finding.shape.line}` : "";
        const place = [`${finding.file}, line ${finding.line}, column ${finding.column}`, finding.rule, shape].filter(Boolean).join(" \xB7 ");
        return card(finding, this.rules.get(finding.rule), [finding.field, ownNumber].filter(Boolean).join(" \xB7 "), excerptOf(finding), element("p", "faint", place));
      };
      this.enter(heading(titleOf(entry)), element("p", "faint", entry.record?.identifier ?? ""), longList(entry.findings, 100, show));
    }
  };

  // src/report.ts
  var data = JSON.parse(byId("data", HTMLScriptElement).text);
  function findingOf([line = 0, column = 0, shapeLine = 0, ...places]) {
    const [rule = "", severity, cause = "", message = "", help, fix, file = "", id, title, identifier, field, before = "", token = "", after = "", shapeFile] = places.map((place) => data.texts[place]);
    return {
      rule,
      severity,
      cause,
      message,
      help,
      file,
      line,
      column,
      field,
      fix: fix ? { safe: fix === "safe" } : void 0,
      record: id ? { id, title, identifier } : void 0,
      excerpt: { before, token, after },
      shape: shapeFile ? { file: shapeFile, line: shapeLine } : void 0
    };
  }
  new Overview(byId("overview", HTMLDivElement), { ...data, findings: data.findings.map(findingOf), records: [] });
})();
