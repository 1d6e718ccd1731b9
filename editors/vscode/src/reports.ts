import * as vscode from "vscode";

import { isServed } from "./languages";
import type { Server } from "./server";

const SCHEME = "sql-lsp";

/** A live view is asked for again once the user has paused this long. */
const PAUSE_MS = 200;

interface Report {
  /** That of its command, and of its request. */
  name: string;
  /** The name of the document that shows it, whose extension sets the language. */
  title: string;
  /** What makes it change while it is open. Without one it stays as it is. */
  follows?: "text" | "cursor";
  /** What to say if the server has nothing for the place. */
  absence: string;
}

const NO_STATEMENT = "Put the cursor in a SQL statement first.";
const REPORTS: Report[] = [
  { name: "explain", title: "Explanation.md", absence: NO_STATEMENT },
  { name: "compile", title: "Compiled.sql", follows: "text", absence: "Open a SQL file first." },
  { name: "lineage", title: "Lineage", follows: "cursor", absence: "Put the cursor on a column or a table first." },
  { name: "syntaxTree", title: "Syntax tree", absence: NO_STATEMENT },
  { name: "resolvedTree", title: "Resolved tree", absence: NO_STATEMENT },
];

function uriOf(report: Report): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${report.title}` });
}

/** The commands that report on the active editor, each in a read-only document beside it. */
export class Reports implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly timers = new Map<Report, NodeJS.Timeout>();
  private readonly registrations: vscode.Disposable;
  /** The editor that the compiled view shows. It stays on a model while the user edits a macro. */
  private compiled: vscode.TextEditor | undefined;
  readonly onDidChange = this.changes.event;

  constructor(private readonly server: Server) {
    const commands = REPORTS.map((report) =>
      vscode.commands.registerCommand(`sql-lsp.${report.name}`, () => this.show(report)),
    );
    this.registrations = vscode.Disposable.from(
      this.changes,
      ...commands,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isServed(document)) {
          this.refreshSoon("text", this.compiled);
        }
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor && isServed(editor.document) && !/\{%[-+]?\s*macro\b/.test(editor.document.getText())) {
          this.compiled = editor;
        }
        this.refreshSoon("text", this.compiled);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        this.refreshSoon("cursor", textEditor);
      }),
    );
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    // A view that the editor restores from its last session is empty until it is asked for.
    return this.texts.get(uri.path) ?? "";
  }

  dispose(): void {
    this.timers.forEach(clearTimeout);
    this.registrations.dispose();
  }

  private async show(report: Report): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !(await this.update(report, editor))) {
      void vscode.window.showInformationMessage(report.absence);
      return;
    }
    if (report.follows === "text") {
      this.compiled = editor;
    }
    if (report.title.endsWith(".md")) {
      await vscode.commands.executeCommand("markdown.showPreviewToSide", uriOf(report));
    } else {
      const options = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false };
      await vscode.window.showTextDocument(uriOf(report), options);
    }
  }

  /** Says whether the server had anything for the editor's cursor. If not, the view keeps its text. */
  private async update(report: Report, editor: vscode.TextEditor): Promise<boolean> {
    const text = isServed(editor.document) ? await this.server.ask(`sql-lsp/${report.name}`, editor) : null;
    if (text !== null) {
      this.texts.set(uriOf(report).path, text);
      this.changes.fire(uriOf(report));
    }
    return text !== null;
  }

  private refreshSoon(cause: Report["follows"], editor: vscode.TextEditor | undefined): void {
    const shown = vscode.window.visibleTextEditors.map((it) => it.document.uri.toString());
    const report = REPORTS.find((it) => it.follows === cause && shown.includes(uriOf(it).toString()));
    if (!report || !editor) {
      return;
    }
    clearTimeout(this.timers.get(report));
    // A request fails if an edit overtakes it, and that edit asks again.
    const refresh = () => void this.update(report, editor).catch(() => undefined);
    this.timers.set(report, setTimeout(refresh, PAUSE_MS));
  }
}
