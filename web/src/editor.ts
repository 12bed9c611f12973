import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Edit, Finding, Range } from "./contract.js";

/** With mixed line ends, a carriage return stays a character of its line, so that none is changed. */
function lineEndOf(text: string): string {
  if (text.includes("\r\n") && !/(^|[^\r])\n/.test(text)) return "\r\n";
  return text.includes("\r") && !text.includes("\n") ? "\r" : "\n";
}

/** The editor of one record at a time, in the places that findings use. */
export class Editor {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly onChange: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  open(text: string, isReadOnly: boolean): void {
    const lineEnd = lineEndOf(text);
    const extensions = [
      EditorState.lineSeparator.of(lineEnd),
      EditorState.readOnly.of(isReadOnly),
      EditorView.clipboardInputFilter.of((pasted) => pasted.replace(/\r\n?|\n/g, lineEnd)),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The record", tabindex: "0" }),
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }), // the page opens files
      EditorView.updateListener.of((update) => update.docChanged && this.onChange()),
      placeholder(isReadOnly ? "A packed file can be checked, but not edited." : "Paste Turtle, JSON-LD or RDF/XML here."),
      lineNumbers(),
      lintGutter(),
      highlightSpecialChars(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
  }

  get text(): string {
    return this.view.state.sliceDoc();
  }

  /** Replaces the text as one step that can be undone. */
  set text(text: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  private offset(lineNumber: number, column: number): number {
    const { doc } = this.view.state;
    const line = doc.line(Math.min(lineNumber, doc.lines));
    let offset = 0;
    for (let passed = 1; passed < column && offset < line.length; passed++) {
      offset += (line.text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    }
    return line.from + offset;
  }

  private span(range: Range): { from: number; to: number } {
    return { from: this.offset(range.line, range.column), to: this.offset(range.endLine, range.endColumn) };
  }

  mark(findings: Finding[]): void {
    const diagnostics = findings.map((finding) => ({
      ...this.span(finding),
      severity: finding.severity,
      source: finding.rule,
      message: finding.help ? `${finding.message}; ${finding.help}` : finding.message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  select(range: Range): void {
    const { from, to } = this.span(range);
    this.view.dispatch({ selection: { anchor: from, head: to }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
    this.view.focus();
  }

  apply(edits: Edit[]): void {
    this.view.dispatch({ changes: edits.map((edit) => ({ ...this.span(edit), insert: edit.text })) });
  }
}
