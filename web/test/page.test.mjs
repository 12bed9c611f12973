// Uses the built page as a cataloguer would. It needs Chromium and bin/biblint, and BIBLINT_TESTDATA for the cases.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join, resolve } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { chromium } from "playwright-core";

const skipUnless = (isThere, reason) => {
  if (!isThere && process.env.BIBLINT_NO_SKIP) throw new Error(`this test may not skip: ${reason}`);
  return !isThere && reason;
};
const executablePath = spawnSync("which", ["chromium"], { encoding: "utf8" }).stdout.trim();
const skip = skipUnless(executablePath, "chromium is not installed");

const mediaTypes = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const served = new Set(readdirSync("dist").map((name) => `/tools/lint/${name}`));
const server = createServer((request, response) => {
  if (!served.has(request.url)) return response.writeHead(404).end();
  response.setHeader("Content-Type", mediaTypes[extname(request.url)] ?? "application/octet-stream");
  response.end(readFileSync(request.url.replace("/tools/lint", "dist")));
});
await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
const site = `http://127.0.0.1:${server.address().port}/tools/lint/`;
const scratch = mkdtempSync(join(tmpdir(), "biblint-"));
const browser = skip ? undefined : await chromium.launch({ executablePath, args: ["--disable-quic"] });
after(async () => {
  await browser?.close();
  server.close();
  rmSync(scratch, { recursive: true });
});

const bf = "@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .";
const file = (name, buffer) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(buffer) });

/** Runs steps on a fresh page, which must ask for nothing but its own files and raise no error. */
function onPage(name, steps, { width = 1280, skip: skipThis = false } = {}) {
  test(name, { skip: skip || skipThis }, async () => {
    const context = await browser.newContext({ viewport: { width, height: 760 } });
    const page = await context.newPage();
    const surprises = [];
    context.on("request", (request) => !request.url().startsWith(site) && !/^(blob|file):/.test(request.url()) && surprises.push(request.url()));
    page.on("pageerror", (error) => surprises.push(error.message));
    await page.goto(`${site}index.html`);
    await steps(page, (text) => page.locator("#status", { hasText: text }).waitFor());
    assert.deepEqual(surprises, []);
    await context.close();
  });
}

async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
}

const press = (page, name) => page.getByRole("button", { name }).first().click();
const fitsWidth = (page) => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
const figures = (page) => page.locator(".figures p").allTextContents();
const picture = (page, name) => process.env.SCREENSHOT && page.screenshot({ path: process.env.SCREENSHOT.replace(".png", `${name}.png`) });
const biblint = (cwd, ...args) => execFileSync(resolve("../bin/biblint"), ["--no-config", "--fail-on", "never", ...args], { cwd, maxBuffer: 1 << 28 });

async function download(page, name) {
  const downloading = page.waitForEvent("download");
  await press(page, name);
  return readFileSync(await (await downloading).path());
}

onPage("an example is shown as fields, and in its source", async (page, says) => {
  await says("Drop files");
  await assertAccessible(page);
  await page.getByLabel("Example").selectOption("herbal.ttl");
  await says("4 errors, 2 warnings");
  assert.equal(await page.locator("#record .part .card").count(), 6);
  await assertAccessible(page);
  await press(page, /^Source, line/);
  assert.equal(await page.locator(".cm-lintRange-error").first().textContent(), "bf:hasAgent");
  await page.locator("#findings").getByText("Why?").nth(1).click();
  await assertAccessible(page);
});

onPage("a dropped record is fixed at its field", async (page, says) => {
  await page.setViewportSize({ width: 1180, height: 900 });
  await page.locator("#files").setInputFiles(file("herbal.ttl", `${bf} @prefix : <https://library.example/id/> .
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
    :herbal a bf:Work ; bf:title [ a bf:Title ; bf:mainTitle "A new herbal" ] ;
      bf:contribution [ a bf:Contribution ; bf:role <http://id.loc.gov/vocabulary/relators/aut> ] .
    :print a bf:Instance ; bf:instanceOf :herbal ; bf:identifiedBy [ a bf:Lccn ; rdf:value "2001012345" ] ;
      bf:provisionActivity [ a bf:Publication ; bf:date "159u" ] .`));
  await press(page, "A new herbal");
  assert.deepEqual(await page.locator(".marked").allTextContents(), ["missing", "159u"]);
  await picture(page, "");
  await press(page, /^Fix$/);
  await says("herbal.ttl: 1 ");
  await page.locator("#record").getByText("159X").waitFor();
});

onPage("a record is typed and fixed by keyboard, at a phone's width", async (page, says) => {
  const tabTo = async (selector) => {
    for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses++) {
      assert.ok(presses < 30, `Tab never reaches ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo(".cm-content");
  await page.keyboard.insertText(`${bf}\n<urn:𝔞> bf:date "19uu" .`);
  await says("1 warning");
  await assertAccessible(page);
  assert.ok(await fitsWidth(page));
  await tabTo(".fix");
  await page.keyboard.press("Enter");
  await says("no findings");
  assert.equal(await page.locator(".cm-line").last().textContent(), '<urn:𝔞> bf:date "19XX" .');
}, { width: 360 });

onPage("a file comes back fixed, in its own encoding", async (page, says) => {
  const text = `${bf}\r\n<urn:a> bf:mainTitle "Kräuter" ;\r\n  bf:date "19uu" .\r\n`;
  for (const [name, encode] of [["latin.ttl", (t) => Buffer.from(t, "latin1")], ["wide.ttl", (t) => Buffer.from(`\ufeff${t}`, "utf16le")]]) {
    await page.reload();
    await page.locator("#files").setInputFiles(file(name, encode(text)));
    await press(page, "Apply all safe fixes (1)");
    await page.getByText("Fixed 1 finding.").waitFor();
    await says("Checked 1 file");
    assert.deepEqual(await download(page, "Download the files"), encode(text.replace("19uu", "19XX")));
  }
});

onPage("dropped files, a profile and a table of one's own", async (page, says) => {
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "work.ttl"));
    transfer.items.add(new File(['{"name": "a"}'], "package.json"));
    return transfer;
  }, `${bf} <urn:a> a bf:Work ; bf:originDate "1597" .`);
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  await says("Checked 2 files");
  assert.deepEqual(await figures(page), ["1 record checked", "1 clean", "0 faulty"]);
  await press(page, "Source");
  await says("work.ttl: no findings");
  await page.locator("#sheets", { hasText: "package.json: not RDF" }).waitFor();
  await page.getByLabel("Profile").selectOption("strict");
  await says("1 warning");
  await page.locator("#files").setInputFiles(file("ours.csv", "target,propertyID,propertyLabel,mandatory\nbf:Work,bf:language,Tongue,true"));
  await says("1 error, 1 warning");
  await page.locator("#shapes").setInputFiles(file("broken.csv", "propertyID,mandatory\nbf:title,maybe"));
  await says("could not be checked");
  assert.match(await page.locator("#warnings").textContent(), /row 2, column B/);
  await page.getByRole("button", { name: "Remove broken.csv" }).click();
  await says("1 error, 1 warning");

  await page.reload();
  await page.locator("#files").setInputFiles(file("again.ttl", `${bf} <urn:a> a bf:Work ; bf:title [ bf:mainTitle "Kräuterbuch" ] .`));
  await page.getByText("Profile: strict + ours.csv").waitFor();
  await page.getByLabel("Search").fill("KRAUTER");
  await press(page, "Kräuterbuch");
  assert.match(await page.locator("dl > div", { hasText: "Tongue" }).textContent(), /^Tonguemissingerror: Tongue: /);
});

onPage("markup stays text, a packed file is checked, and a large one is refused", async (page, says) => {
  const markup = "<img src=//elsewhere.example/x onerror=alert(1)>";
  await page.locator("#files").setInputFiles(file(`${markup.replaceAll("/", "")}.ttl.gz`, gzipSync(`${bf} <urn:a> bf:subject "${markup}" .`)));
  await says("Checked 1 file");
  await press(page, "literal-for-resource");
  assert.ok((await page.locator("#overview").textContent()).includes(markup));
  await press(page, "urn:a");
  assert.equal(await page.locator("#record .marked").textContent(), markup);
  assert.equal(await page.locator("img[src]").count(), 0);
  await page.locator("#files").setInputFiles(file("dump.nt", Buffer.alloc(33 << 20)));
  await page.getByText("dump.nt has 33 MB, and a browser can check at most 32 MB").waitFor();
});

onPage("the report of 100,000 findings leads to a cause's records and a record's findings", async (page) => {
  const markup = "</script><img src=x onerror=alert(1)>";
  writeFileSync(join(scratch, "a.ttl"), bf + Array.from({ length: 99_999 }, (_, i) => `<urn:${i}> bf:date "19uu" .\n`).join(""));
  writeFileSync(join(scratch, "b.ttl"), `${bf} <urn:a> bf:subject "${markup}" ; bf:title [ bf:mainTitle "Łódź herbal" ] . <urn:b> bf:date "1597" .`);
  biblint(scratch, "--format", "html", "-o", "report.html", "a.ttl", "b.ttl");
  await page.goto(`file://${scratch}/report.html`);
  assert.deepEqual(await figures(page), ["100,001 records checked", "1 clean", "100,000 faulty"]);
  assert.match(await page.locator(".causes li").first().textContent(), /19uu.*A safe fix mends it.*habit of the software.*99,999 records/);
  await page.locator(".coverage summary").click();
  await page.getByRole("cell", { name: "bf:date" }).waitFor();
  await assertAccessible(page);
  await press(page, "19uu");
  assert.equal(await page.locator(".records li").count(), 50);
  await press(page, "Back");
  await page.getByLabel("Search").fill("LODZ");
  await press(page, "Łódź herbal");
  assert.equal(await page.locator(".card .field").textContent(), "Resource › Subject");
  assert.equal(await page.locator("mark").textContent(), `"${markup}"`);
  assert.equal(await page.locator("img").count(), 0);
  await assertAccessible(page);
  assert.ok(await fitsWidth(page));
}, { width: 360 });

const testData = process.env.BIBLINT_TESTDATA;
const needsData = { skip: skipUnless(testData, "BIBLINT_TESTDATA is not set") };

onPage("a folder of Marva's records is read as fields, also on a phone", async (page, says) => {
  await page.locator("#folder").setInputFiles(join(testData, "editors/marva/records"));
  await says("Checked 3 files");
  assert.deepEqual(await figures(page), ["3 records checked", "0 clean", "3 faulty"]);
  await picture(page, "-overview");
  await page.locator(".records button").first().click();
  assert.match((await page.locator(".part h3").allTextContents()).join("|"), /^Work .*\|Instance /);
  assert.equal(await page.locator("#record .card").count(), await page.locator("#record .part .card").count());
  await page.locator(".jumps button").first().click();
  assert.equal(await page.locator(".card:focus").count(), 1);
  await picture(page, "-marva");
  await page.setViewportSize({ width: 360, height: 1400 });
  await assertAccessible(page);
  assert.ok(await fitsWidth(page));
  await picture(page, "-phone");
}, needsData);

onPage("a zip comes back with the command's fixes, worklist and report", async (page, says) => {
  const zip = join(scratch, "uw.zip");
  const zipfile = (cwd, ...args) => execFileSync("python3", ["-m", "zipfile", ...args], { cwd });
  zipfile(join(testData, "field/records"), "-c", zip, "uw");
  await page.locator("#files").setInputFiles(zip);
  await says("Checked 80 files");
  zipfile(scratch, "-e", "uw.zip", "theirs/uw.zip");
  assert.ok((await download(page, "Download the worklist")).equals(biblint(join(scratch, "theirs"), "--format", "csv", "uw.zip")), "the worklists differ");
  await assertAccessible(page);
  await picture(page, "-zip");
  const report = await download(page, "Download the report");
  await press(page, "Apply all safe fixes");
  await page.getByText(/^Fixed \d+ findings/).waitFor();
  writeFileSync(join(scratch, "fixed.zip"), await download(page, "Download the files"));
  zipfile(scratch, "-e", "fixed.zip", "ours");
  biblint(scratch, "--fix", "theirs");
  execFileSync("diff", ["-r", "ours", "theirs/uw.zip"], { cwd: scratch });
  writeFileSync(join(scratch, "saved.html"), report);
  await page.goto(`file://${scratch}/saved.html`);
  assert.deepEqual(await figures(page), ["80 records checked", "0 clean", "80 faulty"]);
  await picture(page, "-report");
}, needsData);

onPage("the module finds what the command finds", async (page) => {
  const folder = join(testData, "cases");
  const names = readdirSync(folder).filter((name) => /\.(ttl|jsonld|rdf)$/.test(name));
  assert.ok(names.length >= 10);
  for (const name of names) {
    const args = ["--no-config", "--format", "json", "--fail-on", "never", "--profile", "strict", "--base", "file:///records/a", name];
    const want = JSON.parse(execFileSync(resolve("../bin/biblint"), args, { cwd: folder }));
    const got = await page.evaluate(
      async ([name, bytes]) => (await import("./biblint.js")).check(new Uint8Array(bytes), { name, profile: "strict", base: "file:///records/a" }),
      [name, [...readFileSync(join(folder, name))]],
    );
    assert.deepEqual(got, want);
  }
}, needsData);
