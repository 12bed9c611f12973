// Groups findings by record and by cause.
import type { Finding, RecordName, Severity } from "./contract.js";

/** What the overview needs of a finding. */
export type Listed = Pick<Finding, "rule" | "severity" | "cause" | "message" | "help" | "file" | "line" | "column" | "record" | "field" | "excerpt" | "shape"> & {
  fix?: { safe: boolean };
};

/** A record, or the findings of a file that lie in none. */
export interface Entry {
  file: string;
  record: RecordName | undefined;
  findings: Listed[];
  gravest: Severity | undefined;
  /** The folded words that a search looks at. They are made when it first does. */
  words?: string;
}

export interface Cause {
  findings: Listed[];
  first: Listed;
  entries: Set<Entry>;
  records: number;
  gravest: Severity;
}

const gravity = { error: 0, warning: 1, info: 2 };

const graver = (a: Severity | undefined, b: Severity): Severity => (a && gravity[a] < gravity[b] ? a : b);

/** Drops accents and case, also of the letters that Unicode does not take apart. */
export function fold(text: string): string {
  const plain: Record<string, string> = { ø: "o", ł: "l", đ: "d", ð: "d", ß: "ss", æ: "ae", œ: "oe", þ: "th", ı: "i", ς: "σ" };
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{Mn}ʻʼʹʺ]/gu, "")
    .replace(/[øłđðßæœþıς]/g, (letter) => plain[letter] ?? letter);
}

export function matches(entry: Entry, foldedWords: string[]): boolean {
  if (foldedWords.length === 0) return true;
  const names = new Set([entry.record, ...entry.findings.map(({ record }) => record)].map((record) => `${record?.title ?? ""} ${record?.identifier ?? ""}`));
  const words = (entry.words ??= fold([...names, entry.file].join(" ")));
  return foldedWords.every((word) => words.includes(word));
}

/** `known` holds records that are to be listed even if they have no finding. */
export function tally(findings: Listed[], known: { file: string; record: RecordName }[]): { entries: Entry[]; causes: Cause[] } {
  const entries = new Map<string, Entry>(known.map(({ file, record }) => [record.id, { file, record, findings: [], gravest: undefined }]));
  const causes = new Map<string, Cause>();
  for (const finding of findings) {
    const key = finding.record?.id ?? ` ${finding.file}`;
    const entry = entries.get(key) ?? { file: finding.file, record: finding.record, findings: [], gravest: undefined };
    entries.set(key, entry);
    entry.findings.push(finding);
    entry.gravest = graver(entry.gravest, finding.severity);
    const cause = causes.get(finding.cause) ?? { findings: [], first: finding, entries: new Set(), records: 0, gravest: finding.severity };
    causes.set(finding.cause, cause);
    cause.findings.push(finding);
    cause.gravest = graver(cause.gravest, finding.severity);
    if (entry.record && !cause.entries.has(entry)) cause.records++;
    cause.entries.add(entry);
  }
  const rank = (severity: Severity | undefined): number => (severity ? gravity[severity] : Object.keys(gravity).length);
  return {
    entries: [...entries.values()].sort((a, b) => rank(a.gravest) - rank(b.gravest)),
    causes: [...causes.values()].sort((a, b) => b.entries.size - a.entries.size || rank(a.gravest) - rank(b.gravest)),
  };
}

/** A cause in nearly every record was written by software. report/causes.go has the same bounds. */
export const isHabit = (cause: Cause, records: number): boolean => records >= 10 && cause.records >= 0.9 * records;

export function remedyOf({ findings }: Cause): string {
  const safe = findings.filter(({ fix }) => fix?.safe).length;
  const any = findings.filter(({ fix }) => fix).length;
  if (safe > 0) return safe === findings.length ? "A safe fix mends it." : "A safe fix mends some.";
  if (any > 0) return any === findings.length ? "There is a fix, which needs a look." : "Some have a fix, which needs a look.";
  return "Mend it by hand.";
}
