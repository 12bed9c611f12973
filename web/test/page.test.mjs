// Uses the built page as a cataloguer would. It needs Chromium and bin/biblint, and BIBLINT_TESTDATA for the cases.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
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
const browser = skip ? undefined : await chromium.launch({ executablePath, args: ["--disable-quic"] });
after(async () => {
  await browser?.close();
  server.close();
});

const bf = "@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .";
const file = (name, buffer) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(buffer) });

/** Runs steps on a fresh page, which must ask for nothing but its own files and raise no error. */
function onPage(name, steps, { width = 1280, skip: skipThis = false } = {}) {
  test(name, { skip: skip || skipThis }, async () => {
    const context = await browser.newContext({ viewport: { width, height: 760 } });
    const page = await context.newPage();
    const surprises = [];
    context.on("request", (request) => !request.url().startsWith(site) && !request.url().startsWith("blob:") && surprises.push(request.url()));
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

onPage("an example is marked and explained", async (page, says) => {
  await assertAccessible(page);
  await page.getByLabel("Example").selectOption("herbal.ttl");
  await says("4 errors, 2 warnings");
  assert.equal(await page.locator(".cm-lintRange-error").first().textContent(), "bf:hasAgent");
  await page.getByText("Why?").nth(1).click();
  await assertAccessible(page);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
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
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT.replace(".png", "-phone.png"), fullPage: true });
  await tabTo(".fix");
  await page.keyboard.press("Enter");
  await says("no findings");
  assert.equal(await page.locator(".cm-line").last().textContent(), '<urn:𝔞> bf:date "19XX" .');
}, { width: 360 });

onPage("a file comes back fixed, in its own encoding", async (page, says) => {
  const text = `${bf}\r\n<urn:a> bf:mainTitle "Kräuter" ;\r\n  bf:date "19uu" .\r\n`;
  for (const [name, encode] of [["latin.ttl", (t) => Buffer.from(t, "latin1")], ["wide.ttl", (t) => Buffer.from(`\ufeff${t}`, "utf16le")]]) {
    await page.locator("#files").setInputFiles(file(name, encode(text)));
    await says(`${name}: `);
    await page.getByRole("button", { name: "Apply all safe fixes (1)" }).click();
    await page.getByText("Fixed 1 finding.").waitFor();
    const downloading = page.waitForEvent("download");
    await page.getByRole("button", { name: "Download" }).click();
    assert.deepEqual(readFileSync(await (await downloading).path()), encode(text.replace("19uu", "19XX")));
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
  await says("work.ttl: no findings");
  await page.locator("#sheets", { hasText: "package.json: not RDF" }).waitFor();
  await page.getByLabel("Profile").selectOption("strict");
  await says("1 warning");
  await page.locator("#shapes").setInputFiles(file("ours.csv", "target,propertyID,mandatory\nbf:Work,bf:language,true"));
  await says("1 error, 1 warning");
  await page.locator("#shapes").setInputFiles(file("broken.csv", "propertyID,mandatory\nbf:title,maybe"));
  await says("could not be checked");
  assert.match(await page.locator("#warnings").textContent(), /row 2, column B/);
  await page.getByRole("button", { name: "Remove broken.csv" }).click();
  await says("1 error, 1 warning");
});

onPage("markup stays text, a packed file is checked, and a large one is refused", async (page, says) => {
  const markup = "<img src=//elsewhere.example/x onerror=alert(1)>";
  await page.locator("#files").setInputFiles(file(`${markup.replaceAll("/", "")}.ttl.gz`, gzipSync(`${bf} <urn:a> bf:subject "${markup}" .`)));
  await says("1 error");
  assert.ok((await page.locator("#findings").textContent()).includes(markup));
  assert.equal(await page.locator("img[src]").count(), 0);
  await page.locator("#files").setInputFiles(file("dump.nt", Buffer.alloc(33 << 20)));
  await page.getByText("dump.nt has 33 MB, and a browser can check at most 32 MB").waitFor();
});

const testData = process.env.BIBLINT_TESTDATA;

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
}, { skip: skipUnless(testData, "BIBLINT_TESTDATA is not set") });
