// Takes files in from the browser, and gives them back.
import { ask, fileOf, fromBase64 } from "./client.js";
import { element } from "./dom.js";
import type { Sheet } from "./sheet.js";

export interface Chosen {
  file: File;
  /** It has the folders that the file lies in, if one of those was chosen. */
  path: string;
}

export const chosen = (file: File): Chosen => ({ file, path: file.webkitRelativePath || file.name });

async function filesIn(entry: FileSystemEntry): Promise<Chosen[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const all: Chosen[] = [];
  for (let some = await next(); some.length > 0; some = await next()) {
    all.push(...(await Promise.all(some.filter(({ name }) => name !== ".git").map(filesIn))).flat());
  }
  return all;
}

/** It must be called during the event, as the browser then takes the items away. */
export async function dropped(transfer: DataTransfer): Promise<Chosen[]> {
  const each = [...transfer.items].map((item) => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    return entry?.isDirectory ? filesIn(entry) : file ? [chosen(file)] : [];
  });
  return (await Promise.all(each)).flat();
}

/** Recognises a table, an editor's profile, or a file that declares shapes. */
export function isProfile(name: string, bytes: Uint8Array): boolean {
  if (/\.(xlsx|ods)$/i.test(name)) return true;
  const start = new TextDecoder().decode(bytes.subarray(0, 1 << 16)).replaceAll("\0", "");
  if (/\.(csv|tsv)$/i.test(name)) return /property[ _-]?id/i.test(start);
  if (start.includes('"propertyTemplates"')) return true;
  if (start.includes("sinopia.io/vocabulary/") && /[:/"]hasProperty(Template|Uri)\b/.test(start)) return true;
  return start.includes("www.w3.org/ns/shacl#") && /[:#"](NodeShape|PropertyShape|target(Class|Node|SubjectsOf|ObjectsOf))\b/.test(start);
}

export function save(name: string, content: BlobPart): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function contentOf(sheet: Sheet): Promise<Uint8Array<ArrayBuffer>> {
  return sheet.bytes().catch((error: unknown) => {
    throw new Error(`${sheet.name} cannot be saved in its own encoding, because ${messageOf(error)}.`);
  });
}

/** Saves one sheet as itself, and several as a zip. The members of one archive keep their names. */
export async function saveSheets(sheets: Sheet[]): Promise<void> {
  const [first] = sheets;
  if (!first) return;
  if (sheets.length === 1 && !first.isFound) return save(first.name.replace(/.*\//, ""), await contentOf(first));
  const archive = /^[^/]*\.zip\//i.exec(first.name)?.[0] ?? "";
  const shared = sheets.every(({ name }) => name.startsWith(archive)) ? archive : "";
  const files = await Promise.all(sheets.map(async (sheet) => fileOf([sheet.name.slice(shared.length), await contentOf(sheet)])));
  save(shared.slice(0, -1) || "records.zip", fromBase64((await ask({ action: "pack", files }, "", {})).bytes ?? ""));
}
