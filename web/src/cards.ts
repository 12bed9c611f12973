// Shows findings. All that comes from a record goes in as text.
import type { Edit, Finding, Rule, Summary } from "./contract.js";

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...content: (Node | string)[]): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...content);
  return made;
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", "", label);
  made.addEventListener("click", onClick);
  return made;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function describe(summary: Summary): string {
  if (summary.files === 0) return "not RDF, and so not checked";
  const counts = [plural(summary.errors, "error"), plural(summary.warnings, "warning"), plural(summary.infos, "info")];
  const found = counts.filter((count) => !count.startsWith("0 ")).join(", ") || "no findings";
  return `${found} in ${plural(summary.triples, "triple")}`;
}

function explanation(rule: Rule): HTMLElement {
  const details = element("details", "", element("summary", "", "Why?"), element("p", "", `${rule.summary ?? ""} ${rule.why ?? ""}`));
  if (rule.faulty && rule.correct) {
    details.append(element("p", "", "Faulty:"), element("pre", "", rule.faulty), element("p", "", "Correct:"), element("pre", "", rule.correct));
  }
  return details;
}

export interface Actions {
  show(finding: Finding): void;
  apply(edits: Edit[]): void;
}

/** Without actions, the card names its file, which is a member of an archive. */
export function card(finding: Finding, rule: Rule | undefined, actions: Actions | undefined): HTMLElement {
  const item = element("li", finding.severity, element("p", "", element("b", "", finding.severity), ": ", finding.message));
  if (finding.help) item.append(element("p", "", element("strong", "", "What to do: "), finding.help));
  const place = actions ? button(`Line ${finding.line}`, () => actions.show(finding)) : `${finding.file}, line ${finding.line}`;
  const row = element("p", "row", place);
  const { fix } = finding;
  if (fix && actions) {
    const apply = button(fix.safe ? "Fix" : "Fix (a guess)", () => actions.apply(fix.edits));
    apply.className = "fix";
    row.append(apply);
  }
  row.append(element("span", "faint", finding.rule));
  item.append(row);
  if (rule?.summary || rule?.why) item.append(explanation(rule));
  return item;
}
