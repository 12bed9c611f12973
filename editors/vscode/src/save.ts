// In a window's first seconds VS Code saves without asking for the actions on save, and even without its own final newline.
// The event for extensions works from the start. Whichever of the two comes second finds nothing left to fix.
import * as vscode from "vscode";
import { CodeAction, CodeActionRequest, type LanguageClient } from "vscode-languageclient/node";

const fixAll = "source.fixAll.biblint";

type ActionsOnSave = string[] | Record<string, string | boolean | undefined> | null;

/** Reads editor.codeActionsOnSave as VS Code does. */
function wantsFixes({ document, reason }: vscode.TextDocumentWillSaveEvent): boolean {
  const actions = vscode.workspace.getConfiguration("editor", document).get<ActionsOnSave>("codeActionsOnSave") ?? {};
  const isManual = reason === vscode.TextDocumentSaveReason.Manual;
  const kinds = [fixAll, "source.fixAll", "source"];
  if (Array.isArray(actions)) return isManual && kinds.some((kind) => actions.includes(kind));
  const modes = kinds.map((kind) => actions[kind]);
  if (modes.includes("never") || modes[0] === false || reason === vscode.TextDocumentSaveReason.AfterDelay) return false;
  return modes.includes("always") || (isManual && (modes.includes("explicit") || modes.includes(true)));
}

async function safeFixes(starting: Promise<LanguageClient | undefined>, document: vscode.TextDocument): Promise<vscode.TextEdit[]> {
  const client = await starting;
  if (!client?.isRunning()) return [];
  const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  const start = { line: 0, character: 0 };
  const actions = await client.sendRequest(CodeActionRequest.type, { textDocument, range: { start, end: start }, context: { diagnostics: [], only: [fixAll] } });
  const edits = (actions ?? []).flatMap((action) => (CodeAction.is(action) ? (action.edit?.changes?.[textDocument.uri] ?? []) : []));
  return client.protocol2CodeConverter.asTextEdits(edits);
}

export function fixBeforeSaving(event: vscode.TextDocumentWillSaveEvent, starting: Promise<LanguageClient | undefined>): void {
  if (wantsFixes(event)) event.waitUntil(safeFixes(starting, event.document));
}
