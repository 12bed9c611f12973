// The JSON that "biblint --format json" prints. docs/usage.md describes the fields.

export type Severity = "error" | "warning" | "info";

/** Lines and columns start at 1, columns count code points, and the end is exclusive. */
export interface Range {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Edit extends Range {
  text: string;
}

/** A record as a cataloguer knows it. `id` tells the records of one run apart. */
export interface RecordName {
  id: string;
  iri?: string;
  title?: string;
  identifier?: string;
}

export interface Finding extends Range {
  rule: string;
  severity: Severity;
  message: string;
  cause: string;
  suggestion?: string;
  help?: string;
  file: string;
  focus: string;
  path: string;
  value: string;
  shape?: { file: string; line: number };
  link?: { file: string; line: number };
  fix?: { safe: boolean; edits: Edit[] };
  record?: RecordName;
  field?: string;
  excerpt?: { before: string; token: string; after: string };
  fingerprint: string;
}

export interface Summary {
  files: number;
  triples: number;
  records: number;
  faultyRecords: number;
  errors: number;
  warnings: number;
  infos: number;
  /** It is 1 if the text is plainly not RDF, and was not checked. */
  skipped?: number;
  leftOut?: number;
  idleShapes?: number;
  baselined?: number;
  incomplete?: boolean;
}

export interface Use {
  class: string;
  property: string;
  records: number;
  share: number;
  values: number;
  profile?: "required" | "allowed" | "lacking";
}

export interface Report {
  version: 1;
  findings: Finding[];
  summary: Summary;
  files: string[];
  profiles: string[];
  coverage?: Use[];
}

export interface Rule {
  id: string;
  severity: Severity;
  summary?: string;
  why?: string;
  faulty?: string;
  correct?: string;
}

export type Content = string | Uint8Array;

export interface Options {
  /** The file's name. Its extension gives the syntax; without one, the content does. */
  name?: string;
  profile?: "recommended" | "strict" | "bibliotek-o" | "none";
  /** SHACL, or DCTAP tables and workbooks, by their file names. */
  shapes?: Record<string, Content>;
  /** JSON-LD contexts by their URLs, as nothing is fetched. */
  contexts?: Record<string, Content>;
  base?: string;
  lenient?: boolean;
  subclasses?: boolean;
  /** Is told what is worth knowing but is no finding, such as a fault in the shapes. */
  onWarning?: (message: string) => void;
  /** Is told how many records of the text have been checked. */
  onProgress?: (records: number) => void;
}
