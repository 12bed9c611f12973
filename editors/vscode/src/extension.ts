import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { fixBeforeSaving } from "./save";

// package.json gives each of these a language, whose opening activates the extension.
const dataExtensions = "ttl,turtle,n3,trig,nt,ntriples,nq,nquads,jsonld,json-ld,json,jsonl,ndjson,ndjsonld,rdf,rdfs,rdfxml,owl,xml";
const settingExtensions = "yaml,yml,csv,tsv,tab,xlsx,ods";

let running: Promise<LanguageClient | undefined> | undefined;

/** A glob for files with these extensions, in either case, as the command reads them. */
function globOf(extensions: string): string {
  const eitherCase = extensions.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
  return `**/*.{${eitherCase}}`;
}

// By name, because other extensions give these files languages of their own.
const documentSelector = [
  { scheme: "file", pattern: globOf(dataExtensions) },
  { scheme: "untitled", language: "turtle" },
];

async function start(files: vscode.FileSystemWatcher): Promise<LanguageClient | undefined> {
  const command = vscode.workspace.getConfiguration("biblint").get("path", "biblint");
  const client = new LanguageClient(
    "biblint",
    "biblint",
    { command, args: ["lsp"] },
    { documentSelector, synchronize: { fileEvents: files } },
  );
  try {
    await client.start();
    return client;
  } catch {
    void vscode.window.showErrorMessage(`"${command}" could not be started. Install biblint, or set biblint.path.`);
    return undefined;
  }
}

export function activate(context: vscode.ExtensionContext): void {
  const files = vscode.workspace.createFileSystemWatcher(globOf(`${dataExtensions},${settingExtensions}`));
  const restart = (): void => {
    // A client stops only once it has started, and a wrong program may never answer, so this does not wait.
    void deactivate();
    running = start(files);
  };
  context.subscriptions.push(
    files,
    vscode.commands.registerCommand("biblint.restart", restart),
    vscode.workspace.onWillSaveTextDocument((event) => {
      if (running && vscode.languages.match(documentSelector, event.document)) fixBeforeSaving(event, running);
    }),
    vscode.workspace.onDidChangeConfiguration((change) => (change.affectsConfiguration("biblint") ? restart() : undefined)),
  );
  running = start(files);
}

export async function deactivate(): Promise<void> {
  const client = await running;
  await client?.stop();
}
