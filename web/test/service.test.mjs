// Calls the service from a page of another origin, as Marva does. It needs Chromium and bin/biblint.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { chromium } from "playwright-core";

const executablePath = spawnSync("which", ["chromium"], { encoding: "utf8" }).stdout.trim();
if (!executablePath && process.env.BIBLINT_NO_SKIP) throw new Error("this test may not skip: chromium is not installed");

async function site(t) {
  const server = createServer((_, response) => response.end("<title>An editor</title>"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

test("only a page of a listed origin gets Marva's answer", { skip: !executablePath && "chromium is not installed" }, async (t) => {
  const browser = await chromium.launch({ executablePath });
  t.after(() => browser.close());
  const [listed, other] = [await site(t), await site(t)];
  const flags = ["--listen", "127.0.0.1:0", "--no-config", "--allow-origin", listed];
  const service = spawn("../bin/biblint", ["serve", ...flags], { env: { BIBLINT_TOKEN: "s3cret" }, stdio: ["ignore", "ignore", "pipe"] });
  t.after(() => service.kill());
  const [line] = await once(createInterface(service.stderr), "line");
  const address = line.split("url=")[1];

  const page = await browser.newPage();
  const validate = async (origin, path) => {
    await page.goto(origin);
    return page.evaluate(async (url) => {
      const headers = { Accept: "application/json", "Content-Type": "application/json", Authorization: "Bearer the-editors-own" };
      const rdfxml = '<Wrok xmlns="http://id.loc.gov/ontologies/bibframe/"/>';
      return (await fetch(url, { method: "POST", headers, body: JSON.stringify({ rdfxml }) })).json();
    }, address + path);
  };
  const { status, validation } = await validate(listed, "/marva/s3cret/stage");
  assert.equal(status.status, "validated");
  assert.equal(validation[0].level, "ERROR");
  assert.match(validation[0].message, /BIBFRAME has no class/);
  assert.match((await validate(listed, "/marva/stage")).error.message, /needs its token/);
  await assert.rejects(validate(other, "/marva/s3cret"), /Failed to fetch/);
});
