// The overview of a run, and the ways from it to a cause's records and a record's findings. The HTML report and the page both show it.
import { card, excerptOf, explanation } from "./cards.js";
import type { RecordName, Rule, Summary, Use } from "./contract.js";
import { coverageList } from "./coverage.js";
import { button, type Child, element, heading, longList, plural } from "./dom.js";
import { type Cause, type Entry, fold, isHabit, type Listed, matches, remedyOf, tally } from "./tally.js";

export interface Run {
  date: string;
  profiles: string[];
  summary: Summary;
  findings: Listed[];
  /** The number of findings that are counted, but not listed. */
  omitted: number;
  rules: Rule[];
  coverage: Use[];
  records: { file: string; record: RecordName }[];
}

export const titleOf = ({ record, file }: Pick<Entry, "record" | "file">): string => (record ? record.title || record.identifier || "A record without a title" : file);

export function describe(counts: Pick<Summary, "errors" | "warnings" | "infos">): string {
  const parts = [plural(counts.errors, "error"), plural(counts.warnings, "warning"), plural(counts.infos, "info")];
  return parts.filter((count) => !count.startsWith("0 ")).join(", ") || "no findings";
}

function describeFindings(findings: Listed[]): string {
  const count = (wanted: string): number => findings.filter(({ severity }) => severity === wanted).length;
  return describe({ errors: count("error"), warnings: count("warning"), infos: count("info") });
}

function bar(whole: number, ...parts: [className: string, size: number][]): HTMLElement {
  const pieces = parts.filter(([, size]) => size > 0).map(([className, size]) => {
    const piece = element("span", className);
    piece.style.width = `${(100 * size) / whole}%`;
    return piece;
  });
  return element("span", "bar", ...pieces);
}

export class Overview {
  private readonly entries: Entry[];
  private readonly causes: Cause[];
  private readonly rules: Map<string, Rule>;

  /** `open`, if given, shows a record in place of the list of its findings. */
  constructor(
    private readonly parent: HTMLElement,
    private readonly run: Run,
    private readonly open?: (entry: Entry) => void,
  ) {
    ({ entries: this.entries, causes: this.causes } = tally(run.findings, run.records));
    this.rules = new Map(run.rules.map((rule) => [rule.id, rule]));
    const section = (title: string, content: Child): HTMLElement => element("section", "", element("h2", "", title), content);
    parent.replaceChildren(
      this.totals(),
      this.causes.length > 0 ? section("Causes", longList(this.causes, 12, (cause) => this.causeRow(cause), "rows causes")) : "",
      this.entries.length > 0 ? section("Records", this.recordList(this.entries)) : "",
      run.coverage.length > 0 ? section("Coverage", coverageList(run.coverage)) : "",
    );
  }

  /** Shows a view in place of the present one, with a way back to that as it was left. */
  private enter(title: HTMLElement, ...content: Child[]): void {
    const earlier = [...this.parent.childNodes];
    const origin = document.activeElement;
    const back = button("← Back", () => {
      this.parent.replaceChildren(...earlier);
      if (origin instanceof HTMLElement) origin.focus();
    });
    this.parent.replaceChildren(back, title, ...content);
    title.focus({ preventScroll: true });
    back.scrollIntoView({ block: "nearest" });
  }

  private totals(): HTMLElement {
    const { summary, date, profiles, omitted } = this.run;
    const clean = summary.records - summary.faultyRecords;
    const figure = (className: string, count: number, words: string): HTMLElement =>
      element("p", className, element("strong", "", count.toLocaleString("en")), ` ${words}`);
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
      omitted > 0 ? `${plural(omitted, "finding")} not listed.` : "",
    ];
    return element(
      "section",
      "totals",
      heading("Overview"),
      element("p", "faint", [date, profiles.length > 0 ? `Profile: ${profiles.join("; ")}` : ""].filter(Boolean).join(" · ")),
      element("div", "figures", figure("", summary.records, summary.records === 1 ? "record checked" : "records checked"),
        figure("clean", clean, "clean"), figure("error", summary.faultyRecords, "faulty")),
      picture,
      element("p", "", `In ${plural(summary.files, "file")}: ${describe(summary)}. `, remarks.filter(Boolean).join(" ")),
    );
  }

  private aboutCause(cause: Cause): string {
    const habit = isHabit(cause, this.run.summary.records) ? "It is in nearly every record: a habit of the software, not a cataloguer's slip." : "";
    return [this.rules.get(cause.first.rule)?.summary, remedyOf(cause), habit].filter(Boolean).join(" ");
  }

  private causeRow(cause: Cause): HTMLElement {
    const count = cause.records > 0 ? plural(cause.records, "record") : plural(cause.entries.size, "file");
    const whole = Math.max(this.run.summary.records, cause.entries.size);
    const row = button("", () => this.showCause(cause), cause.gravest);
    row.append(
      element("span", "", element("strong", "", cause.first.cause), element("small", "", element("b", "", cause.gravest), ` · ${this.aboutCause(cause)}`)),
      bar(whole, [cause.gravest, cause.entries.size]),
      element("span", "count", count),
    );
    return element("li", "", row);
  }

  private showCause(cause: Cause): void {
    const { first } = cause;
    this.enter(
      heading(first.cause),
      element("p", "", `${plural(cause.findings.length, "finding")}. ${this.aboutCause(cause)}`),
      element("p", "", element("strong", "", "For example: "), [first.message, first.help].filter(Boolean).join("; ")),
      explanation(this.rules.get(first.rule)),
      this.recordList([...cause.entries], cause),
    );
  }

  private recordList(entries: Entry[], cause?: Cause): HTMLElement {
    const search = element("input", "");
    search.type = "search";
    search.placeholder = "Title, number or file";
    const count = element("span", "faint");
    count.setAttribute("aria-live", "polite");
    const list = element("div", "");
    const refresh = (): void => {
      const words = fold(search.value).split(/\s+/).filter(Boolean);
      const found = entries.filter((entry) => matches(entry, words));
      count.textContent = `${found.length.toLocaleString("en")} of ${entries.length.toLocaleString("en")}`;
      list.replaceChildren(longList(found, cause ? 50 : 10, (entry) => this.recordRow(entry, cause), "rows records"));
    };
    search.addEventListener("input", refresh);
    refresh();
    return element("div", "", element("p", "row", element("label", "", "Search ", search), count), list);
  }

  private recordRow(entry: Entry, cause: Cause | undefined): HTMLElement {
    const findings = cause ? entry.findings.filter((finding) => finding.cause === cause.first.cause) : entry.findings;
    const record = cause ? findings[0]?.record : entry.record;
    const about = record ? [record.identifier, cause ? findings[0]?.field : entry.file] : ["outside any record"];
    const row = button("", () => (this.open ? this.open(entry) : this.showRecord(entry)), entry.gravest ?? "clean");
    row.append(
      element("span", "", element("strong", "", titleOf({ record, file: entry.file })), element("small", "", about.filter(Boolean).join(" · "))),
      element("span", "count", describeFindings(findings)),
    );
    return element("li", "", row);
  }

  private showRecord(entry: Entry): void {
    const show = (finding: Listed): HTMLElement => {
      const ownNumber = finding.record?.identifier === entry.record?.identifier ? "" : finding.record?.identifier;
      const shape = finding.shape ? `declared in ${finding.shape.file}, line ${finding.shape.line}` : "";
      const place = [`${finding.file}, line ${finding.line}, column ${finding.column}`, finding.rule, shape].filter(Boolean).join(" · ");
      return card(finding, this.rules.get(finding.rule), [finding.field, ownNumber].filter(Boolean).join(" · "), excerptOf(finding), element("p", "faint", place));
    };
    this.enter(heading(titleOf(entry)), element("p", "faint", entry.record?.identifier ?? ""), longList(entry.findings, 100, show));
  }
}
