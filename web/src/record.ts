// Shows a record as its fields, each finding beside its own.
import type { Field, View } from "./client.js";
import type { Finding } from "./contract.js";
import { type Child, element, plural } from "./dom.js";

/** lint/internal/finding makes the same. */
const keyOf = (finding: Finding): string => `${finding.line}:${finding.column}:${finding.rule}:${finding.message}`;

/** The labels of fields that are the value of the node which has them. */
const namingLabels = ["Label", "Main title", "Value", "Authoritative label"];

export function layOut(view: View, findings: Finding[], show: (finding: Finding) => HTMLElement): HTMLElement[] {
  const unplaced = new Map(findings.map((finding) => [keyOf(finding), finding]));
  const has = (field: Field): boolean => (field.findings ?? []).some((key) => unplaced.has(key));
  const hasInside = (field: Field): boolean => has(field) || (field.fields ?? []).some(hasInside);

  function cards(keys: string[]): Child {
    const found = keys.flatMap((key) => unplaced.get(key) ?? []);
    keys.forEach((key) => unplaced.delete(key));
    return found.length > 0 ? element("ol", "", ...found.map(show)) : "";
  }

  function list(fields: Field[]): Child {
    const shown = fields.filter((field) => !field.isMissing || has(field));
    return shown.length > 0 ? element("dl", "", ...shown.map(row)) : "";
  }

  function row(field: Field): HTMLElement {
    const inner = field.fields ?? [];
    const name = inner.find((one) => one.isText && namingLabels.includes(one.label) && !has(one));
    const types = (field.types ?? []).filter((type) => type !== field.label).join(", ");
    const isOpen = hasInside(field);
    const value = element(
      "p",
      has(field) ? "marked" : "",
      field.isMissing ? element("em", "", "missing") : (name?.value ?? ""),
      field.value ? element("span", field.isText ? "" : "faint", name ? ` ${field.value}` : field.value) : "",
      field.isText && !field.value?.trim() ? element("em", "", "empty") : "",
      types ? element("span", "faint", ` ${types}`) : "",
    );
    const beside = cards(field.findings ?? []);
    const rest = inner.filter((one) => one !== name);
    const isOfAuthority = Boolean(name && field.value); // its name says enough
    const isLong = rest.length > (isOfAuthority ? 0 : 5) && !isOpen;
    const nested = isLong ? element("details", "", element("summary", "faint", plural(rest.length, "more field")), list(rest)) : list(rest);
    return element("div", "", element("dt", "", field.label), element("dd", "", value, beside, nested));
  }

  const parts = view.parts.map((part) =>
    element(
      "section",
      "part",
      element("h3", "", part.label, " ", element("span", "faint", [...(part.types ?? []).filter((type) => type !== part.label), part.value ?? ""].join(" · "))),
      cards(part.findings ?? []),
      list(part.fields ?? []),
    ),
  );
  return [element("div", "", cards([...unplaced.keys()])), ...parts];
}
