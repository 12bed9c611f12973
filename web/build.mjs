// Writes the script of the HTML report, which the Go program embeds, and then the static site to dist/.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

await build({
  entryPoints: ["src/report.ts"],
  outfile: "../report/page/report.js",
  bundle: true,
  target: "es2022",
  banner: { js: '// Code generated from web/src/report.ts by "make web". DO NOT EDIT.' },
});

const goRoot = execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim();
execFileSync("go", ["build", "-trimpath", "-ldflags=-s -w", "-o", "dist/biblint.wasm", "../cmd/biblint-wasm"], {
  env: { ...process.env, GOOS: "js", GOARCH: "wasm" },
  stdio: "inherit",
});

const { metafile } = await build({
  entryPoints: ["src/page.ts", "src/biblint.ts", "src/worker.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  alias: { "go-runtime": `${goRoot}/lib/wasm/wasm_exec.js` },
  define: {
    EXAMPLES: JSON.stringify(
      readdirSync("../examples/faulty").map((name) => ({ name, text: readFileSync(`../examples/faulty/${name}`, "utf8") })),
    ),
  },
});
cpSync("static", "dist", { recursive: true });
cpSync("../report/page/overview.css", "dist/overview.css");

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
const licences = [["biblint", "../LICENSE"], ["Go", `${goRoot}/LICENSE`], ...[...packages].map((path) => [path.slice("node_modules/".length), `${path}/LICENSE`])];
writeFileSync("dist/licences.txt", licences.map(([name, path]) => `${name}\n\n${readFileSync(path, "utf8")}`).join("\n\n"));
