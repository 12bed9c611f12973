import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

// package.json gives each of these a language, whose opening activates the extension.
const dataExtensions = "ttl,turtle,n3,trig,nt,ntriples,nq,nquads,jsonld,json,jsonl,ndjson,rdf,rdfs,rdfxml,owl,xml";
const settingExtensions = "yaml,yml,csv,tsv,tab,xlsx,ods";

let client: LanguageClient | undefined;

async function start(files: vscode.FileSystemWatcher): Promise<void> {
  const command = vscode.workspace.getConfiguration("biblint").get("path", "biblint");
  client = new LanguageClient(
    "biblint",
    "biblint",
    { command, args: ["lsp"] },
    {
      // By name, because other extensions give these files languages of their own.
      documentSelector: [
        { scheme: "file", pattern: `**/*.{${dataExtensions}}` },
        { scheme: "untitled", language: "turtle" },
      ],
      synchronize: { fileEvents: files },
    },
  );
  try {
    await client.start();
  } catch {
    client = undefined;
    void vscode.window.showErrorMessage(`"${command}" could not be started. Install biblint, or set biblint.path.`);
  }
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const files = vscode.workspace.createFileSystemWatcher(`**/*.{${dataExtensions},${settingExtensions}}`);
  const restart = async (): Promise<void> => {
    await deactivate();
    await start(files);
  };
  context.subscriptions.push(
    files,
    vscode.commands.registerCommand("biblint.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => (change.affectsConfiguration("biblint") ? restart() : undefined)),
  );
  await start(files);
}

export async function deactivate(): Promise<void> {
  await client?.stop();
  client = undefined;
}
