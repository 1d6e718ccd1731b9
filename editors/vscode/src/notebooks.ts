// VS Code shows a notebook as one document a cell. The server gets all cells as one text, each after a line `# %%`.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

const CELLS = { scheme: "vscode-notebook-cell", pattern: "**/*.ipynb" };

/** Diagnostics are asked for once the user has paused this long. */
const PAUSE_MS = 200;

/** A cell as a part of the text that the server has. */
class Place {
  constructor(
    readonly notebook: vscode.NotebookDocument,
    readonly document: vscode.TextDocument,
    private readonly firstLine: number,
  ) {}

  toServer({ line, character }: vscode.Position): lsp.Position {
    return { line: line + this.firstLine, character };
  }

  holds({ start }: vscode.Range): boolean {
    return start.line >= this.firstLine && start.line < this.firstLine + this.document.lineCount;
  }

  toCell({ start, end }: vscode.Range): vscode.Range {
    return new vscode.Range(start.translate(-this.firstLine), end.translate(-this.firstLine));
  }
}

/** The notebook's text for the server, and where each cell of code stands in it. */
function join(notebook: vscode.NotebookDocument): { text: string; places: Place[] } {
  let text = "";
  let lines = 0;
  const places = [];
  for (const { kind, document } of notebook.getCells()) {
    const isCode = kind === vscode.NotebookCellKind.Code;
    text += isCode ? `# %%\n${document.getText()}\n` : "# %% [markdown]\n";
    lines += 1;
    if (isCode) {
      places.push(new Place(notebook, document, lines));
      lines += document.lineCount;
    }
  }
  return { text, places };
}

function identify(notebook: vscode.NotebookDocument): lsp.TextDocumentIdentifier {
  return { uri: notebook.uri.toString().replace(/^file:/, "sql-lsp-cells:") };
}

function isServed({ uri }: vscode.NotebookDocument): boolean {
  return uri.scheme === "file" && uri.path.endsWith(".ipynb");
}

/** Whether a notebook is open at a URI. Its cells then show its findings, and its file need not. */
export function isOpenNotebook(uri: vscode.Uri): boolean {
  return vscode.workspace.notebookDocuments.some((it) => isServed(it) && it.uri.toString() === uri.toString());
}

/** Diagnostics, hover, completion and quick fixes in the cells of open notebooks. */
export class Notebooks implements vscode.Disposable {
  private readonly diagnostics = vscode.languages.createDiagnosticCollection("sql-lsp-cells");
  /** What the server has of each notebook. */
  private readonly sent = new Map<vscode.NotebookDocument, { text: string; version: number }>();
  private readonly registrations: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly client: lsp.LanguageClient) {
    const { languages, workspace } = vscode;
    const checkSoon = () => {
      clearTimeout(this.timer);
      // A request fails if an edit overtakes it, and that edit asks again.
      this.timer = setTimeout(() => void this.checkAll().catch(() => undefined), PAUSE_MS);
    };
    this.registrations = vscode.Disposable.from(
      this.diagnostics,
      workspace.onDidOpenNotebookDocument(checkSoon),
      workspace.onDidChangeNotebookDocument(checkSoon),
      // An edit of any file may change the tables that a notebook reads.
      workspace.onDidChangeTextDocument(({ document }) => {
        if (document.uri.scheme === "file") {
          checkSoon();
        }
      }),
      workspace.onDidCloseNotebookDocument((notebook) => {
        if (this.sent.delete(notebook)) {
          void client.sendNotification(lsp.DidCloseTextDocumentNotification.type, { textDocument: identify(notebook) });
          checkSoon();
        }
      }),
      languages.registerHoverProvider(CELLS, { provideHover: (cell, at) => this.hover(cell, at) }),
      languages.registerCompletionItemProvider(
        CELLS,
        { provideCompletionItems: (cell, at) => this.complete(cell, at) },
        ".",
      ),
      languages.registerCodeActionsProvider(
        CELLS,
        { provideCodeActions: (cell, range) => this.fixes(cell, range) },
        { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
      ),
    );
    checkSoon();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.registrations.dispose();
  }

  /** Brings the server's text up to date. */
  private async send(notebook: vscode.NotebookDocument): Promise<Place[]> {
    const { text, places } = join(notebook);
    const last = this.sent.get(notebook);
    if (last?.text !== text) {
      const version = (last?.version ?? 0) + 1;
      this.sent.set(notebook, { text, version });
      const textDocument = { ...identify(notebook), version };
      await (last
        ? this.client.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
            textDocument,
            contentChanges: [{ text }],
          })
        : this.client.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
            textDocument: { ...textDocument, languageId: "python", text },
          }));
    }
    return places;
  }

  private async placeOf(cell: vscode.TextDocument): Promise<Place | undefined> {
    const holds = (notebook: vscode.NotebookDocument) => notebook.getCells().some((it) => it.document === cell);
    const notebook = vscode.workspace.notebookDocuments.filter(isServed).find(holds);
    return notebook && (await this.send(notebook)).find((place) => place.document === cell);
  }

  private async checkAll(): Promise<void> {
    const byCell: [vscode.Uri, vscode.Diagnostic[]][] = [];
    for (const notebook of vscode.workspace.notebookDocuments.filter(isServed)) {
      this.client.diagnostics?.delete(notebook.uri);
      const places = await this.send(notebook);
      const report = await this.client.sendRequest(lsp.DocumentDiagnosticRequest.type, {
        textDocument: identify(notebook),
      });
      const found = await this.client.protocol2CodeConverter.asDiagnostics("items" in report ? report.items : []);
      const groups = places.map((place) => ({ place, own: found.filter((it) => place.holds(it.range)) }));
      for (const { place, own } of groups) {
        for (const diagnostic of own) {
          diagnostic.range = place.toCell(diagnostic.range);
          diagnostic.relatedInformation = [];
        }
        byCell.push([place.document.uri, own]);
      }
    }
    this.diagnostics.clear();
    this.diagnostics.set(byCell);
  }

  private async hover(cell: vscode.TextDocument, at: vscode.Position): Promise<vscode.Hover | undefined> {
    const place = await this.placeOf(cell);
    if (!place) {
      return undefined;
    }
    const where = { textDocument: identify(place.notebook), position: place.toServer(at) };
    const hover = this.client.protocol2CodeConverter.asHover(
      await this.client.sendRequest(lsp.HoverRequest.type, where),
    );
    return hover && new vscode.Hover(hover.contents, hover.range && place.toCell(hover.range));
  }

  private async complete(cell: vscode.TextDocument, at: vscode.Position): Promise<vscode.CompletionList | undefined> {
    const place = await this.placeOf(cell);
    if (!place) {
      return undefined;
    }
    const where = { textDocument: identify(place.notebook), position: place.toServer(at) };
    const answer = await this.client.sendRequest(lsp.CompletionRequest.type, where);
    const list = await this.client.protocol2CodeConverter.asCompletionResult(answer);
    if (!(list instanceof vscode.CompletionList)) {
      return undefined;
    }
    for (const item of list.items) {
      if (item.range instanceof vscode.Range) {
        item.range = place.toCell(item.range);
      }
      item.additionalTextEdits = (item.additionalTextEdits ?? [])
        .filter((edit) => place.holds(edit.range))
        .map((edit) => new vscode.TextEdit(place.toCell(edit.range), edit.newText));
    }
    return list;
  }

  private async fixes(cell: vscode.TextDocument, range: vscode.Range): Promise<vscode.CodeAction[]> {
    const place = await this.placeOf(cell);
    if (!place) {
      return [];
    }
    const answer = await this.client.sendRequest(lsp.CodeActionRequest.type, {
      textDocument: identify(place.notebook),
      range: { start: place.toServer(range.start), end: place.toServer(range.end) },
      context: { diagnostics: [], only: [lsp.CodeActionKind.QuickFix] },
    });
    const actions = [];
    for (const offered of (answer ?? []).filter((it) => lsp.CodeAction.is(it))) {
      const changes = (offered.edit?.documentChanges ?? []).filter((it) => lsp.TextDocumentEdit.is(it));
      const edits = await this.client.protocol2CodeConverter.asTextEdits(changes.flatMap((it) => it.edits));
      // A string that is built up over several cells is left to the command line.
      if (edits.every((edit) => place.holds(edit.range))) {
        const action = new vscode.CodeAction(offered.title, vscode.CodeActionKind.QuickFix);
        action.isPreferred = offered.isPreferred ?? false;
        action.edit = new vscode.WorkspaceEdit();
        action.edit.set(
          cell.uri,
          edits.map((edit) => new vscode.TextEdit(place.toCell(edit.range), edit.newText)),
        );
        actions.push(action);
      }
    }
    return actions;
  }
}
