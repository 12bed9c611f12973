// Uses the packaged extension as a cataloguer would. It needs code-server, Chromium, biblint.vsix and bin/biblint.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inWorkbench } from "./workbench.mjs";

const bf = "http://id.loc.gov/ontologies/bibframe/";
const turtle = (statement) => `\uFEFF@prefix bf: <${bf}> .\r\n<https://library.example/𠮷田> ${statement} .\r\n`;
const misspelt = turtle("a bf:Wrok");

inWorkbench("a finding is explained, and its quick fix changes only the token", { "a é.ttl": misspelt }, async (code) => {
  await code.open("a é.ttl");
  await code.counts(1, 0);
  await code.page.keyboard.press("F8");
  await code.shows(".marker-widget", "write bf:Work");
  await code.page.keyboard.press("Escape");
  await code.quickFix("write bf:Work");
  await code.counts(0, 0);
  await code.save();
  assert.equal(readFileSync(join(code.folder, "a é.ttl"), "utf8"), turtle("a bf:Work"));
});

inWorkbench("saving makes the safe fixes and no others", { "a.ttl": turtle('a bf:Work ; bf:originDate "198u", "1985/6"') }, async (code) => {
  await code.open("a.ttl");
  await code.counts(0, 2);
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.type("#");
  await code.save();
  assert.equal(readFileSync(join(code.folder, "a.ttl"), "utf8"), `${turtle('a bf:Work ; bf:originDate "198X", "1985/6"')}#`);
});

inWorkbench("terms are completed and described", { "a.ttl": turtle("a bf:Work") }, async (code) => {
  await code.open("a.ttl");
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.type("[] a bf:Cartogr .");
  await code.counts(0, 1);
  await code.page.keyboard.press("ArrowLeft");
  await code.page.keyboard.press("ArrowLeft");
  await code.page.keyboard.press("Control+Space");
  await code.shows(".suggest-widget .focused", "Cartographic");
  await code.page.keyboard.press("Enter");
  await code.shows(".view-line", /^\[\]\sa\sbf:Cartographic\s\.$/);
  await code.run("Show or Focus Hover");
  await code.shows(".monaco-hover", "bf:Cartographic: class");
});

const records = {
  "package.json": '{"name": "catalogue"}',
  "a.jsonld": `{"@id": "https://library.example/a", "@type": "${bf}Wrok"}`,
  "b.json": `{"@context": {"bf": "${bf}"}, "@id": "https://library.example/b", "@type": "bf:Wrok"}`,
  "c.rdf": `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><Wrok xmlns="${bf}"/></rdf:RDF>`,
  "D.TTL": misspelt,
};
inWorkbench("each syntax is checked, and other JSON is not", records, async (code) => {
  for (const [errors, name] of Object.keys(records).entries()) {
    await code.open(name);
    await code.counts(errors, 0);
  }
});

const context = (work) => `{"@context": {"Work": "${bf}${work}"}}`;
const project = {
  "context.jsonld": context("Work"),
  "a.jsonld": '{"@context": "context.jsonld", "@id": "https://library.example/a", "@type": "Work", "titel": "Atlas"}',
};
inWorkbench("a changed context or configuration is reloaded", project, async (code) => {
  await code.open("a.jsonld");
  await code.counts(0, 1);
  code.write({ "context.jsonld": context("Wrok") });
  await code.counts(1, 1);
  code.write({ ".biblint.yaml": "version: 1\nrules: {dropped-key: error}\n" });
  await code.counts(2, 0);
  code.write({ ".biblint.yaml": "version: 1\nprofil: strict\n" });
  await code.shows(".notifications-toasts", "profile");
});

inWorkbench("a missing program is named, and found once the setting is right", { "a.ttl": misspelt, ".vscode/settings.json": '{"biblint.path": "no-biblint"}' }, async (code) => {
  await code.open("a.ttl");
  await code.shows(".notifications-toasts", '"no-biblint" could not be started');
  code.write({ ".vscode/settings.json": "{}" });
  await code.counts(1, 0);
});

// With "lsp" as its argument, sh runs the file of that name.
// It keeps making files, as the explorer misses those made before VS Code watches the folder.
const markUntilFolderGoes = "while mktemp started.XXXXXX >/dev/null; do sleep 1; done";
const silentProgram = { "a.ttl": misspelt, lsp: markUntilFolderGoes, ".vscode/settings.json": '{"biblint.path": "sh"}' };
inWorkbench("a setting that changes while the program starts takes effect", silentProgram, async (code) => {
  await code.open("a.ttl");
  await code.shows(".explorer-item", "started");
  code.write({ ".vscode/settings.json": "{}" });
  await code.counts(1, 0);
});
