import { check, fix } from "./biblint.js";
import { button, card, describe, element, plural } from "./cards.js";
import { ask, refuseIfTooLarge } from "./client.js";
import type { Options, Rule } from "./contract.js";
import { Editor } from "./editor.js";
import { Sheet } from "./sheet.js";

declare const EXAMPLES: { name: string; text: string }[];

function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
  return found;
}

const chooser = byId("sheets", HTMLSelectElement);
const examples = byId("examples", HTMLSelectElement);
const profile = byId("profile", HTMLSelectElement);
const lenient = byId("lenient", HTMLInputElement);
const fixAll = byId("fix-all", HTMLButtonElement);
const more = byId("more", HTMLButtonElement);
const list = byId("findings", HTMLOListElement);
const status = byId("status", HTMLParagraphElement);
const notice = byId("notice", HTMLParagraphElement);
const progress = byId("progress", HTMLProgressElement);

const cardsAtATime = 100;
const mostMarks = 2000;
const typingPause = 250;

let current = Sheet.ofText("pasted-record", "");
const sheets = [current];
const shapes = new Map<string, Uint8Array>();
let rules: Map<string, Rule> | undefined;
let cardsShown = cardsAtATime;
let settingsVersion = 0;
let isChecking = false;
let typingTimer = 0;

const editor = new Editor(byId("editor", HTMLDivElement), () => {
  current.text = editor.text;
  current.report = undefined;
  current.failure = undefined;
  list.querySelectorAll<HTMLButtonElement>(".fix").forEach((stale) => (stale.disabled = true));
  clearTimeout(typingTimer);
  typingTimer = setTimeout(() => void checkAll(), typingPause);
});

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Runs what the user asked for, and says why if it fails. */
function attempt(action: () => Promise<void>): void {
  notice.textContent = "";
  action().catch((error: unknown) => (notice.textContent = messageOf(error)));
}

function optionsFor(sheet: Sheet): Options {
  return { name: sheet.name, profile: profile.value as Options["profile"], shapes: Object.fromEntries(shapes), lenient: lenient.checked };
}

const isBlank = (sheet: Sheet): boolean => sheet === sheets[0] && sheet.text.trim() === "";

const needsCheck = (sheet: Sheet): boolean => !sheet.report && !sheet.failure && !isBlank(sheet);

async function checkOne(sheet: Sheet): Promise<void> {
  const [text, version] = [sheet.text, settingsVersion];
  const isStale = (): boolean => text !== sheet.text || version !== settingsVersion;
  const warnings: string[] = [];
  const onProgress = (records: number): void => void (status.textContent = `Checking ${sheet.name}: ${records} records so far…`);
  try {
    const content = await sheet.bytes().catch(() => text);
    const report = await check(content, { ...optionsFor(sheet), onWarning: (warning) => warnings.push(warning), onProgress });
    const described = rules ?? new Map((await ask({ action: "rules" }, "", optionsFor(sheet))).rules.map((rule) => [rule.id, rule]));
    if (isStale()) return;
    rules = described;
    sheet.report = report;
    sheet.warnings = warnings;
  } catch (error) {
    if (!isStale()) sheet.failure = messageOf(error).replace("--lenient leaves", '"Leave out faulty shapes" leaves');
  }
}

async function checkAll(): Promise<void> {
  if (isChecking) return; // the loop below will come to it
  isChecking = true;
  for (let next; (next = [current, ...sheets].find(needsCheck)); ) {
    const waiting = sheets.filter(needsCheck).length;
    progress.hidden = false;
    if (waiting > 1) progress.value = 1 - waiting / sheets.length;
    else progress.removeAttribute("value");
    if (!next.isChanged) status.textContent = `Checking ${next.name}…`;
    await checkOne(next);
    if (next === current) showFindings();
  }
  isChecking = false;
  progress.hidden = true;
  showFindings();
}

function showFindings(): void {
  const { report, failure } = current;
  const findings = report?.findings ?? [];
  const safe = findings.filter((finding) => finding.fix?.safe).length;
  const actions = {
    show: editor.select.bind(editor),
    apply(edits: Parameters<Editor["apply"]>[0]): void {
      editor.apply(edits);
      status.focus(); // the button is about to go
    },
  };
  chooser.replaceChildren(...sheets.map((sheet) => new Option(sheet.report ? `${sheet.name}: ${describe(sheet.report.summary)}` : sheet.name, "", false, sheet === current)));
  if (report) status.textContent = `${current.name}: ${describe(report.summary)}.`;
  else if (failure) status.textContent = `${current.name} could not be checked.`;
  else if (isBlank(current)) status.textContent = "Drop files anywhere on this page, paste a record, or pick an example.";
  byId("warnings", HTMLPreElement).textContent = failure ?? current.warnings.join("\n");
  list.replaceChildren(...findings.slice(0, cardsShown).map((finding) => card(finding, rules?.get(finding.rule), current.isPacked ? undefined : actions)));
  more.hidden = findings.length <= cardsShown;
  fixAll.disabled = safe === 0;
  fixAll.textContent = safe === 0 ? "No safe fixes" : `Apply all safe fixes (${safe})`;
  editor.mark(current.isPacked ? [] : findings.slice(0, mostMarks));
}

function show(sheet: Sheet): void {
  current = sheet;
  cardsShown = cardsAtATime;
  editor.open(sheet.text, sheet.isPacked);
  showFindings();
  void checkAll();
}

async function openFiles(files: File[]): Promise<void> {
  const outcomes = await Promise.allSettled(files.map((file) => Sheet.ofFile(file)));
  const opened = outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : []));
  notice.textContent = outcomes.flatMap((outcome) => (outcome.status === "rejected" ? [messageOf(outcome.reason)] : [])).join(" ");
  sheets.push(...opened);
  if (opened[0]) show(opened[0]);
}

function changeSettings(): void {
  settingsVersion++;
  rules = undefined;
  for (const sheet of sheets) {
    sheet.report = undefined;
    sheet.failure = undefined;
  }
  const removal = (name: string): HTMLElement =>
    button(`Remove ${name}`, () => {
      shapes.delete(name);
      changeSettings();
      profile.focus();
    });
  byId("shape-files", HTMLSpanElement).replaceChildren(...[...shapes.keys()].map(removal));
  void checkAll();
}

async function addShapes(files: File[]): Promise<void> {
  for (const file of files) {
    refuseIfTooLarge(file.name, file.size);
    shapes.set(file.name, new Uint8Array(await file.arrayBuffer()));
  }
  changeSettings();
}

async function applySafeFixes(): Promise<void> {
  const [sheet, text] = [current, current.text];
  const refusals: string[] = [];
  const result = await fix(await sheet.bytes(), { ...optionsFor(sheet), onWarning: (refusal) => refusals.push(refusal) });
  if (sheet !== current || text !== current.text) return;
  status.focus();
  editor.text = result.text;
  notice.textContent = [`Fixed ${plural(result.fixed, "finding")}.`, ...refusals].join(" ");
}

async function download(): Promise<void> {
  const bytes = await current.bytes().catch((error: unknown) => {
    throw new Error(`${current.name} cannot be saved in its own encoding, because ${messageOf(error)}.`);
  });
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = current.name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function onFilesChosen(id: string, take: (files: File[]) => Promise<void>): void {
  const input = byId(id, HTMLInputElement);
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    attempt(() => take(files));
  });
}

onFilesChosen("files", openFiles);
onFilesChosen("shapes", addShapes);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  attempt(() => openFiles(files));
});
examples.append(...EXAMPLES.map(({ name }) => new Option(name)));
examples.addEventListener("change", () => {
  const example = EXAMPLES[examples.selectedIndex - 1];
  if (!example) return;
  const sheet = sheets.find(({ name, text }) => name === example.name && text === example.text) ?? Sheet.ofText(example.name, example.text);
  if (!sheets.includes(sheet)) sheets.push(sheet);
  show(sheet);
});
chooser.addEventListener("change", () => show(sheets[chooser.selectedIndex] ?? current));
profile.addEventListener("change", changeSettings);
lenient.addEventListener("change", changeSettings);
fixAll.addEventListener("click", () => attempt(applySafeFixes));
byId("download", HTMLButtonElement).addEventListener("click", () => attempt(download));
more.addEventListener("click", () => {
  cardsShown += cardsAtATime;
  showFindings();
});
show(current);
