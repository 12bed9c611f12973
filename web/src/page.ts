import { card } from "./cards.js";
import { ask, type PageOptions, refuseIfTooLarge } from "./client.js";
import type { Finding, Report, Rule } from "./contract.js";
import { button, byId, element, heading, longList, plural } from "./dom.js";
import { Editor } from "./editor.js";
import { type Chosen, chosen, dropped, isProfile, messageOf, save, saveSheets } from "./files.js";
import { describe, Overview, titleOf } from "./overview.js";
import { layOut } from "./record.js";
import { Settings } from "./settings.js";
import { Sheet } from "./sheet.js";

declare const EXAMPLES: { name: string; text: string }[];

const chooser = byId("sheets", HTMLSelectElement);
const examples = byId("examples", HTMLSelectElement);
const fixAll = byId("fix-all", HTMLButtonElement);
const list = byId("findings", HTMLDivElement);
const status = byId("status", HTMLParagraphElement);
const notice = byId("notice", HTMLParagraphElement);
const progress = byId("progress", HTMLProgressElement);
const views = { overview: byId("overview", HTMLDivElement), record: byId("record", HTMLDivElement), source: byId("source", HTMLDivElement) };

const mostMarks = 2000;
const typingPause = 250;

const pasted = Sheet.ofText("pasted-record", "");
const sheets = [pasted];
let current = pasted;
let view: keyof typeof views = "source";
let recordNumber = 0;
let rules: Rule[] | undefined;
let settingsVersion = 0;
let isOverviewStale = true;
let checking: Promise<void> | undefined;
let typingTimer = 0;

const editor = new Editor(byId("editor", HTMLDivElement), () => {
  current.text = editor.text;
  current.forget();
  document.querySelectorAll<HTMLButtonElement>(".fix").forEach((stale) => (stale.disabled = true));
  clearTimeout(typingTimer);
  typingTimer = setTimeout(() => void checkAll(), typingPause);
});

const settings = new Settings((isRemembered) => {
  settingsVersion++;
  rules = undefined;
  if (!isRemembered) notice.textContent = "This browser will not remember the profile.";
  sheets.forEach((sheet) => sheet.forget());
  void checkAll();
});

/** Runs what the user asked for, and says why if it fails. */
function attempt(action: () => Promise<void>): void {
  notice.textContent = "";
  action().catch((error: unknown) => {
    notice.textContent = messageOf(error);
    progress.hidden = !checking;
  });
}

function showProgress(words: string, share?: number): void {
  status.textContent = words;
  progress.hidden = false;
  if (share === undefined) progress.removeAttribute("value");
  else progress.value = share;
}

const optionsFor = (sheet: Sheet): PageOptions => ({ ...settings.options, name: sheet.name, found: sheet.isFound, details: true });

const openSheets = (): Sheet[] => sheets.filter((sheet) => sheet !== pasted || sheet.text.trim() !== "");

const ruleOf = (finding: Finding): Rule | undefined => rules?.find(({ id }) => id === finding.rule);

async function checkOne(sheet: Sheet): Promise<void> {
  const [text, version] = [sheet.text, settingsVersion];
  const isStale = (): boolean => text !== sheet.text || version !== settingsVersion;
  const onProgress = (records: number): void => void (status.textContent = `Checking ${sheet.name}: ${records} records so far…`);
  try {
    const response = await ask({ action: "check" }, await sheet.bytes().catch(() => text), { ...optionsFor(sheet), onProgress });
    const described = rules ?? (await ask({ action: "rules" }, "", optionsFor(sheet))).rules;
    if (isStale()) return;
    rules = described;
    sheet.report = response.report;
    sheet.views = response.views ?? [];
    sheet.warnings = response.warnings;
  } catch (error) {
    if (!isStale()) sheet.failure = messageOf(error).replace("--lenient leaves", '"Leave out faulty shapes" leaves');
  }
}

/** Brings every report, and then the view, up to date. */
function checkAll(): Promise<void> {
  const waiting = (): Sheet[] => openSheets().filter((sheet) => !sheet.report && !sheet.failure);
  return (checking ??= (async () => {
    await loaded;
    do {
      for (let left = waiting(); left[0]; left = waiting()) {
        const total = openSheets().length;
        if (total > 1 && left.length > 1) showProgress(`Checking file ${total - left.length + 1} of ${total}…`, 1 - left.length / total);
        else if (!left[0].isChanged) showProgress(`Checking ${left[0].name}…`);
        await checkOne(left[0]);
        isOverviewStale = true;
      }
      if (view === "overview" && isOverviewStale) await drawOverview().catch((error: unknown) => (notice.textContent = messageOf(error)));
    } while (waiting().length > 0);
    checking = undefined;
    progress.hidden = true;
    draw();
  })());
}

async function joined(format: "json" | "html" | "csv"): Promise<string> {
  const reports = openSheets().flatMap(({ report }) => report ?? []);
  if (reports.length < openSheets().length) { // a file that could not be checked must not pass for clean
    const summary = { files: 0, triples: 0, records: 0, faultyRecords: 0, errors: 0, warnings: 0, infos: 0, incomplete: true };
    reports.push({ version: 1, findings: [], files: [], profiles: [], summary });
  }
  return (await ask({ action: "join", reports, format }, "", optionsFor(current))).text;
}

async function drawOverview(): Promise<void> {
  views.overview.replaceChildren();
  if (!openSheets().some(({ report }) => report)) return;
  const report = JSON.parse(await joined("json")) as Report;
  const records = openSheets().flatMap((sheet) => (sheet.report ? sheet.views.map((record) => ({ file: sheet.name, record })) : []));
  const run = { ...report, date: new Date().toLocaleDateString("sv"), omitted: 0, rules: rules ?? [], coverage: report.coverage ?? [], records };
  new Overview(views.overview, run, ({ file, record }) => {
    openSheet(sheets.find((sheet) => sheet.report?.files.includes(file)) ?? current);
    recordNumber = current.views.findIndex(({ id }) => id === record?.id);
    show(recordNumber < 0 ? "source" : "record");
  });
  isOverviewStale = false;
}

function findingCard(finding: Finding, above?: string): HTMLElement {
  if (current.isPacked) return card(finding, ruleOf(finding), above, element("p", "faint", `${finding.file}, line ${finding.line}`));
  const row = element("p", "row", button(`Source, line ${finding.line}`, () => {
    show("source");
    editor.select(finding);
  }));
  const { fix } = finding;
  if (fix) {
    row.append(button(fix.safe ? "Fix" : "Fix (a guess)", () => {
      editor.apply(fix.edits);
      status.focus({ preventScroll: true }); // the button is about to go
    }, "fix"));
  }
  row.append(element("span", "faint", finding.rule));
  return card(finding, ruleOf(finding), above, row);
}

function recordTurner(): HTMLElement | string {
  const count = current.views.length;
  const turn = (label: string, step: number): HTMLElement =>
    button(label, () => {
      recordNumber = (recordNumber + count + step) % count;
      show("record");
    });
  return count > 1 ? element("p", "row", turn("Previous", -1), `Record ${recordNumber + 1} of ${count} in this file`, turn("Next", 1)) : "";
}

function drawRecord(): void {
  const record = current.report && current.views[recordNumber];
  if (!record) return views.record.replaceChildren(heading(current.name), element("p", "", "There is no record to show. The source has the findings."));
  const findings = current.report?.findings.filter((finding) => finding.record?.id === record.id) ?? [];
  const about = element("p", "faint", [record.identifier, current.name].filter(Boolean).join(" · "));
  const jumps = element("p", "row jumps", findings.length > 0 ? "Go to:" : "This record has no findings.");
  const fields = new Set<string>();
  const parts = layOut(record, findings, (finding) => {
    const made = findingCard(finding);
    const field = finding.field ?? finding.rule;
    made.tabIndex = -1;
    if (!fields.has(field)) jumps.append(button(field, () => made.focus(), finding.severity));
    fields.add(field);
    return made;
  });
  views.record.replaceChildren(heading(titleOf({ record, file: current.name })), about, recordTurner(), jumps, ...parts);
}

function drawSource(): void {
  const findings = current.report?.findings ?? [];
  const nameOf = (sheet: Sheet): string => (sheet.report ? `${sheet.name}: ${verdictOf(sheet)}` : sheet.name);
  chooser.replaceChildren(...sheets.map((sheet) => new Option(nameOf(sheet), "", false, sheet === current)));
  list.replaceChildren(longList(findings, 100, (finding) => findingCard(finding, finding.field)));
  editor.mark(current.isPacked ? [] : findings.slice(0, mostMarks));
}

function verdictOf({ report }: Sheet): string {
  if (!report) return "it could not be checked";
  return report.summary.files === 0 ? "not RDF, and so not checked" : describe(report.summary);
}

function draw(): void {
  const open = openSheets();
  const inView = view === "overview" ? open : [current];
  const failed = inView.filter(({ failure }) => failure).length;
  if (open.length === 0) status.textContent = "Drop files, a folder or a zip anywhere on this page, paste a record, or pick an example.";
  else if (view !== "overview") status.textContent = `${current.name}: ${verdictOf(current)}.`;
  else status.textContent = failed > 0 ? `${failed} of ${plural(open.length, "file")} could not be checked.` : `Checked ${plural(open.length, "file")}.`;
  byId("warnings", HTMLPreElement).textContent = [...new Set(inView.flatMap((sheet) => sheet.failure ?? sheet.warnings))].join("\n");
  byId("actions", HTMLElement).hidden = open.length === 0;
  const safe = open.reduce((sum, sheet) => sum + sheet.safeFixes, 0);
  fixAll.disabled = safe === 0;
  fixAll.textContent = safe === 0 ? "No safe fixes" : `Apply all safe fixes (${safe})`;
  if (view === "record") drawRecord();
  if (view === "source") drawSource();
}

function show(chosenView: keyof typeof views): void {
  view = chosenView;
  for (const [name, pane] of Object.entries(views)) {
    pane.hidden = name !== view;
    byId(`show-${name}`, HTMLButtonElement).setAttribute("aria-pressed", String(name === view));
  }
  const isUpToDate = !checking && openSheets().every((sheet) => sheet.report || sheet.failure) && !(view === "overview" && isOverviewStale);
  if (!isUpToDate) return void checkAll();
  draw();
  views[view].querySelector<HTMLElement>("h2[tabindex]")?.focus();
}

function openSheet(sheet: Sheet): void {
  current = sheet;
  recordNumber = 0;
  editor.open(sheet.text, sheet.isPacked);
}

async function bytesOfFile({ file, path }: Chosen): Promise<Uint8Array> {
  refuseIfTooLarge(path, file.size);
  return new Uint8Array(await file.arrayBuffer());
}

async function openFiles(files: Chosen[]): Promise<void> {
  await loaded;
  const opened: Sheet[] = [];
  for (const [done, one] of files.entries()) {
    showProgress(`Opening ${one.path}…`, done / files.length);
    let name = one.path;
    for (let copy = 2; [...sheets, ...opened].some((sheet) => sheet.name === name || sheet.name.startsWith(`${name}/`)); copy++) name = `${copy}/${one.path}`;
    try {
      const bytes = await bytesOfFile(one);
      if (isProfile(one.path, bytes)) settings.addShapes(one.file.name, bytes);
      else opened.push(...(await Sheet.ofBytes(name, bytes, one.path.includes("/"))));
    } catch (error) {
      notice.append(`${messageOf(error)} `);
    }
  }
  sheets.push(...opened);
  if (opened[0]) {
    openSheet(opened[0]);
    show("overview");
  }
  await checkAll();
}

async function applySafeFixes(): Promise<void> {
  const fixable = openSheets().filter(({ safeFixes }) => safeFixes > 0);
  const refusals: string[] = [];
  let fixed = 0;
  status.focus();
  fixAll.disabled = true;
  for (const [done, sheet] of fixable.entries()) {
    showProgress(`Fixing file ${done + 1} of ${fixable.length}…`, done / fixable.length);
    const { text } = sheet;
    try {
      const result = await ask({ action: "fix" }, await sheet.bytes(), optionsFor(sheet));
      refusals.push(...result.warnings);
      if (text !== sheet.text || result.fixed === 0) continue;
      fixed += result.fixed;
      if (sheet === current) editor.text = result.text;
      else sheet.text = result.text;
      sheet.forget();
    } catch (error) {
      refusals.push(`${sheet.name} was not fixed: ${messageOf(error)}.`);
    }
  }
  await checkAll();
  notice.textContent = [`Fixed ${plural(fixed, "finding")}.`, ...refusals].join(" ");
}

function onFilesChosen(id: string, take: (files: Chosen[]) => Promise<void>): void {
  const input = byId(id, HTMLInputElement);
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])].map(chosen);
    input.value = "";
    attempt(() => take(files));
  });
}

function onClick(id: string, action: () => Promise<void>): void {
  byId(id, HTMLButtonElement).addEventListener("click", () => attempt(action));
}

async function saveReport(name: string, format: "html" | "csv"): Promise<void> {
  await checkAll();
  save(name, await joined(format));
}

onFilesChosen("files", openFiles);
onFilesChosen("folder", openFiles);
onFilesChosen("shapes", async (files) => {
  for (const one of files) settings.addShapes(one.path, await bytesOfFile(one));
});
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  const files = dropped(event.dataTransfer);
  attempt(async () => openFiles(await files));
});
examples.append(...EXAMPLES.map(({ name }) => new Option(name)));
examples.addEventListener("change", () => {
  const example = EXAMPLES[examples.selectedIndex - 1];
  if (!example) return;
  const sheet = sheets.find(({ name }) => name === `example/${example.name}`) ?? Sheet.ofText(`example/${example.name}`, example.text);
  if (!sheets.includes(sheet)) sheets.push(sheet);
  openSheet(sheet);
  show("record");
});
chooser.addEventListener("change", () => {
  openSheet(sheets[chooser.selectedIndex] ?? current);
  show("source");
});
for (const name of ["overview", "record", "source"] as const) byId(`show-${name}`, HTMLButtonElement).addEventListener("click", () => show(name));
onClick("fix-all", applySafeFixes);
onClick("download", () => saveSheets(openSheets()));
onClick("download-report", () => saveReport("report.html", "html"));
onClick("download-worklist", () => saveReport("worklist.csv", "csv"));

showProgress("Loading the checker…");
const loaded = ask({ action: "decode" }, "", {}).catch((error: unknown) => (notice.textContent = messageOf(error)));
openSheet(pasted);
void checkAll();
