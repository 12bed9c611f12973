// The script of the HTML report. report/html.go writes its data.
import type { Severity } from "./contract.js";
import { byId } from "./dom.js";
import { Overview, type Run } from "./overview.js";
import type { Listed } from "./tally.js";

type Data = Omit<Run, "findings" | "records"> & { texts: string[]; findings: number[][] };

const data = JSON.parse(byId("data", HTMLScriptElement).text) as Data;

function findingOf([line = 0, column = 0, shapeLine = 0, ...places]: number[]): Listed {
  const [rule = "", severity, cause = "", message = "", help, fix, file = "", id, title, identifier, field, before = "", token = "", after = "", shapeFile] =
    places.map((place) => data.texts[place]);
  return {
    rule, severity: severity as Severity, cause, message, help, file, line, column, field,
    fix: fix ? { safe: fix === "safe" } : undefined,
    record: id ? { id, title, identifier } : undefined,
    excerpt: { before, token, after },
    shape: shapeFile ? { file: shapeFile, line: shapeLine } : undefined,
  };
}

new Overview(byId("overview", HTMLDivElement), { ...data, findings: data.findings.map(findingOf), records: [] });
