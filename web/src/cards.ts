// Shows one finding.
import type { Rule } from "./contract.js";
import { type Child, element } from "./dom.js";
import type { Listed } from "./tally.js";

export function explanation(rule: Rule | undefined): Child {
  if (!rule?.summary && !rule?.why) return "";
  const details = element("details", "", element("summary", "", "Why?"), element("p", "", `${rule.summary ?? ""} ${rule.why ?? ""}`));
  if (rule.faulty && rule.correct) {
    details.append(element("p", "", "Faulty:"), element("pre", "", rule.faulty), element("p", "", "Correct:"), element("pre", "", rule.correct));
  }
  return details;
}

export function excerptOf({ excerpt }: Listed): Child {
  return excerpt?.before || excerpt?.token ? element("pre", "", excerpt.before.trimStart(), element("mark", "", excerpt.token), excerpt.after) : "";
}

/** `above` stands before the message, and `below` behind the advice. */
export function card(finding: Listed, rule: Rule | undefined, above: string | undefined, ...below: Child[]): HTMLElement {
  return element(
    "li",
    `card ${finding.severity}`,
    above ? element("p", "field", above) : "",
    element("p", "", element("b", "", finding.severity), ": ", finding.message),
    finding.help ? element("p", "", element("strong", "", "What to do: "), finding.help) : "",
    ...below,
    explanation(rule),
  );
}
