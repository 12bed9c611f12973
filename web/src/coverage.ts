// Shows which classes and properties the records have.
import type { Use } from "./contract.js";
import { element, longList, plural } from "./dom.js";

function percent(use: Use): string {
  const rounded = Math.round(100 * use.share);
  if (use.records > 0 && rounded === 0) return "under 1%";
  return rounded === 100 && use.share < 1 ? "over 99%" : `${rounded}%`;
}

function table(uses: Use[]): HTMLElement {
  const hasProfile = uses.some(({ profile }) => profile);
  const row = (tag: "th" | "td", ...cells: string[]): HTMLElement =>
    element("tr", "", ...cells.slice(0, hasProfile ? undefined : -1).map((cell) => element(tag, "", cell)));
  const rows = uses.map((use) => row("td", use.property, String(use.records), percent(use), String(use.values), use.profile ?? ""));
  return element("table", "", element("thead", "", row("th", "Property", "Records", "Share", "Values", "Profile")), element("tbody", "", ...rows));
}

function ofClass([name, uses]: [string, Use[]]): HTMLElement {
  const itself = uses.find(({ property }) => property === "");
  const counts = itself?.records ? `${plural(itself.records, "record")}, ${percent(itself)}` : "in the profile, but in no record";
  const details = element("details", "", element("summary", "", element("strong", "", name || "No class"), ` · ${counts}`));
  details.addEventListener("toggle", () => details.append(table(uses.filter((use) => use !== itself))), { once: true });
  return element("li", "", details);
}

export function coverageList(uses: Use[]): HTMLElement {
  const byClass = new Map<string, Use[]>();
  for (const use of uses) {
    if (!byClass.get(use.class)?.push(use)) byClass.set(use.class, [use]);
  }
  const ordered = [...byClass].sort(([, a], [, b]) => (b[0]?.records ?? 0) - (a[0]?.records ?? 0) || b.length - a.length);
  return longList(ordered, 12, ofClass, "coverage");
}
