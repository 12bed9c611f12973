// Starts VS Code, as code-server builds it, on loopback with the packaged extension, and drives it in Chromium.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const which = (program) => spawnSync("which", [program], { encoding: "utf8" }).stdout.trim();
const missing = ["code-server", "chromium"].find((program) => !which(program));
if (missing && process.env.BIBLINT_NO_SKIP) throw new Error(`this test may not skip: ${missing} is not installed`);

const home = mkdtempSync(join(tmpdir(), "biblint-vscode-"));
after(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));

function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

const env = {
  // code-server needs the Node.js that is installed beside it.
  PATH: [dirname(which("code-server")), process.env.PATH].join(":"),
  HOME: home,
  EXTENSIONS_GALLERY: "{}", // no marketplace
};
const extensions = `--extensions-dir=${join(home, "extensions")}`;

function installExtension() {
  const settings = {
    "biblint.path": resolve("../../bin/biblint"),
    "chat.disableAIFeatures": true,
    "files.autoSave": "off",
    "json.schemaDownload.enable": false,
    "telemetry.telemetryLevel": "off",
    "workbench.startupEditor": "none",
    "editor.codeActionsOnSave": { "source.fixAll": "explicit" },
  };
  // The machine's settings hold from the start; the user's reach the window a moment later.
  for (const owner of ["Machine", "User"]) {
    writeFiles(home, { [`.local/share/code-server/${owner}/settings.json`]: JSON.stringify(settings) });
  }
  execFileSync("code-server", [extensions, "--install-extension", resolve("biblint.vsix")], { env });
}
if (!missing) installExtension();

async function startServer() {
  const flags = ["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-proxy", "--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"];
  const server = spawn("code-server", [extensions, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  const stop = async () => {
    process.kill(-server.pid); // the whole group: extension hosts outlive their windows
    await once(server, "exit");
  };
  for await (const line of createInterface(server.stdout)) {
    const address = /listening on (http:\S+)/.exec(line)?.[1];
    if (address) return { address, stop };
  }
  throw new Error("code-server ended before it listened");
}

/** One window of VS Code on a folder. */
class Workbench {
  constructor(page, folder) {
    this.page = page;
    this.folder = folder;
  }

  write(files) {
    writeFiles(this.folder, files);
  }

  async open(name) {
    await this.page.getByRole("treeitem", { name, exact: true }).dblclick();
    await this.page.locator(".tab.active", { hasText: name }).waitFor();
    await this.page.locator(".monaco-editor.focused").waitFor();
  }

  async save() {
    await this.page.locator(".tab.active.dirty").waitFor();
    await this.page.keyboard.press("Control+s");
    await this.page.locator(".tab.active:not(.dirty)").waitFor();
  }

  async run(command) {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-widget input").fill(`>${command}`);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: command }).first().click();
  }

  async quickFix(title) {
    await this.page.locator(".lightBulbWidget, .codicon-gutter-lightbulb").first().click();
    await this.shows(".action-widget .focused", title);
    await this.page.keyboard.press("Enter");
  }

  /** Waits until the status bar counts these problems. */
  async counts(errors, warnings) {
    await this.page.locator('[id="status.problems"]', { hasText: new RegExp(`^\\s*${errors}\\s+${warnings}\\s*$`) }).waitFor();
  }

  async shows(selector, text) {
    await this.page.locator(selector, { hasText: text }).first().waitFor();
  }
}

/** Runs steps in a new window on a folder that holds the files. */
export function inWorkbench(name, files, steps) {
  test(name, { skip: missing && `${missing} is not installed` }, async (t) => {
    const folder = mkdtempSync(join(home, "project-"));
    writeFiles(folder, files);
    const { address, stop } = await startServer();
    const browser = await chromium.launch({ executablePath: which("chromium"), args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
    t.after(() => browser.close());
    t.after(stop);
    const page = await browser.newPage();
    await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
    await steps(new Workbench(page, folder));
  });
}
