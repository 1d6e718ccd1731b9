import * as vscode from "vscode";

import type { Server } from "./server";

const SCHEME = "sql-lsp";

/** Each command's name, which is also that of its request, and the name of the document that shows the answer. */
const REPORTS = { explain: "Explanation.md", syntaxTree: "Syntax tree", resolvedTree: "Resolved tree" };

/** The commands that report on the statement at the cursor, in a read-only document beside it. */
export class Reports implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly registrations: vscode.Disposable;
  readonly onDidChange = this.changes.event;

  constructor(private readonly server: Server) {
    const commands = Object.entries(REPORTS).map(([name, title]) =>
      vscode.commands.registerCommand(`sql-lsp.${name}`, () => this.show(`sql-lsp/${name}`, title)),
    );
    const provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, this);
    this.registrations = vscode.Disposable.from(this.changes, provider, ...commands);
  }

  provideTextDocumentContent(uri: vscode.Uri): string | undefined {
    return this.texts.get(uri.path);
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private async show(method: string, title: string): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const text = editor?.document.languageId === "sql" ? await this.server.ask(method, editor) : null;
    if (text === null) {
      void vscode.window.showInformationMessage("Put the cursor in a SQL statement first.");
      return;
    }
    const uri = vscode.Uri.from({ scheme: SCHEME, path: title });
    this.texts.set(title, text);
    this.changes.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }
}
