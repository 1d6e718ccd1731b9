// An extension that plays the user. It runs the scenario that the environment names, and writes how it went to a file.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";

const { executeCommand } = vscode.commands;
const PATIENCE_MS = 60_000;

/** Tries a step until it passes, as the editor and the server catch up in their own time. */
async function eventually<T>(step: () => T | Thenable<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await step();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await setTimeout(100);
    }
  }
}

function inWorkspace(name: string): string {
  return path.join(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "", name);
}

function open(name: string): Thenable<vscode.TextEditor> {
  return vscode.window.showTextDocument(vscode.Uri.file(inWorkspace(name)));
}

function find(document: vscode.TextDocument, text: string): vscode.Position {
  const offset = document.getText().indexOf(text);
  assert.notEqual(offset, -1, `no ${text} in ${document.getText()}`);
  return document.positionAt(offset);
}

function expectErrors(uri: vscode.Uri, codes: string[]): Promise<void> {
  return eventually(() => {
    const errors = vscode.languages.getDiagnostics(uri).filter((it) => it.severity === vscode.DiagnosticSeverity.Error);
    assert.deepEqual(
      errors.map((it) => (typeof it.code === "object" ? it.code.value : it.code)),
      codes,
    );
  });
}

function expectHover(document: vscode.TextDocument, word: string, expected: RegExp): Promise<void> {
  return eventually(async () => {
    const hovers = await executeCommand<vscode.Hover[]>(
      "vscode.executeHoverProvider",
      document.uri,
      find(document, word),
    );
    assert.match(
      hovers
        .flatMap((it) => it.contents as vscode.MarkdownString[])
        .map((it) => it.value)
        .join(),
      expected,
    );
  });
}

/** Leaves out the words of the file, which VS Code offers by itself in other languages. */
async function itemsAt(document: vscode.TextDocument, word: string): Promise<vscode.CompletionItem["label"][]> {
  const list = await executeCommand<vscode.CompletionList>(
    "vscode.executeCompletionItemProvider",
    document.uri,
    find(document, word),
  );
  return list.items
    .filter((it) => it.kind === vscode.CompletionItemKind.Field)
    .map((it) => it.label)
    .sort();
}

function expectItems(document: vscode.TextDocument, word: string, labels: string[]): Promise<void> {
  return eventually(async () => {
    // Hive's tables have hidden columns too.
    const shown = (await itemsAt(document, word)).filter((label) => typeof label === "string" && !label.includes("$"));
    assert.deepEqual(shown, labels);
  });
}

async function applyFirstFix(document: vscode.TextDocument, word: string): Promise<void> {
  const fix = await eventually(async () => {
    const typo = new vscode.Range(find(document, word), find(document, word).translate(0, word.length));
    const [action] = await executeCommand<vscode.CodeAction[]>(
      "vscode.executeCodeActionProvider",
      document.uri,
      typo,
      "quickfix",
    );
    assert.ok(action?.edit);
    return action.edit;
  });
  assert.ok(await vscode.workspace.applyEdit(fix));
}

function expectReport(expected: RegExp): Promise<void> {
  return eventually(() => {
    const reports = vscode.workspace.textDocuments.filter((it) => it.uri.scheme === "sql-lsp");
    assert.match(reports.map((it) => it.getText()).join(), expected);
  });
}

/** Has the runner press real keys in the browser. It takes the file away when it is done. */
async function press(text: string): Promise<void> {
  const order = `${process.env.PROBE_RESULT ?? ""}.keys`;
  fs.writeFileSync(`${order}.part`, text);
  fs.renameSync(`${order}.part`, order);
  await eventually(() => {
    assert.ok(!fs.existsSync(order));
  });
}

async function openEmpty(name: string): Promise<vscode.TextEditor> {
  fs.writeFileSync(inWorkspace(name), "");
  return open(name);
}

function expectText(document: vscode.TextDocument, text: string): Promise<void> {
  return eventually(() => {
    assert.equal(document.getText(), text);
  });
}

/** A dbt project, whose models have the language that the probe contributes for them. */
async function shop(): Promise<void> {
  // The very first word, typed while the server is still starting.
  const first = await openEmpty("models/first.sql");
  await press("{{ conf\t");
  await expectText(first.document, "{{ config()");

  const model = await open("models/report.sql");
  assert.equal(model.document.languageId, "jinja-sql");
  await expectHover(model.document, "stg__orders", /a dbt model/);

  await executeCommand("sql-lsp.compile");
  await expectReport(/round\(total \* 100\)/);
  await model.edit((edit) => {
    edit.insert(find(model.document, "total'"), "2 * ");
  });
  await expectReport(/round\(2 \* total \* 100\)/);
  const column = find(model.document, "total_cents");
  model.selection = new vscode.Selection(column, column);
  await executeCommand("sql-lsp.lineage");
  await expectReport(/memory\.shop\.orders\.total /);
  await executeCommand("workbench.action.closeEditorsInOtherGroups");

  const schema = await open("schema.sql");
  await schema.edit((edit) => {
    edit.insert(find(schema.document, "status"), "old_");
  });
  const closed = vscode.Uri.file(inWorkspace("models/stg__orders.sql"));
  await expectErrors(closed, ["column-not-found"]);
  await executeCommand("workbench.action.files.revert");
  await expectErrors(closed, []);

  const texts = fs.readFileSync(inWorkspace("typed.txt"), "utf8").trim().split("\n\n");
  for (const [index, text] of texts.entries()) {
    const editor = await openEmpty(`${text.includes("{{") ? "models/" : ""}typed_${String(index)}.sql`);
    await press(`${text}\n`);
    await expectText(editor.document, `${text}\n`);
  }

  const editor = await openEmpty("taken.sql");
  await press("SELECT ema\t, name_s\t");
  await expectText(editor.document, "SELECT email, name_style FROM customers");
}

/** In a project with no configuration and no open SQL file, so that a host has to start the server. */
async function hosts(): Promise<void> {
  const check = async (document: vscode.TextDocument) => {
    await expectErrors(document.uri, ["column-not-found"]);
    await expectHover(document, "id, ", /id bigint/);
    await expectItems(document, "id, ", ["id", "total"]);
    const mended = document.getText().replace("totl", "total");
    await applyFirstFix(document, "totl");
    assert.equal(document.getText(), mended);
    await expectErrors(document.uri, []);
  };
  for (const name of ["job.py", "stack.yaml", "queries.tf"]) {
    await check((await open(name)).document);
  }

  const { document: python } = await open("job.py");
  assert.deepEqual(await itemsAt(python, "fetchall"), []);
  assert.equal(await executeCommand("vscode.provideDocumentSemanticTokensLegend", python.uri), undefined);

  const notebook = await vscode.workspace.openNotebookDocument(vscode.Uri.file(inWorkspace("lab.ipynb")));
  await vscode.window.showNotebookDocument(notebook);
  await check(notebook.cellAt(2).document);
  await expectErrors(notebook.uri, []);
}

/** In a project with a configuration. */
async function features(): Promise<void> {
  const editor = await open("query.sql");
  const { document } = editor;
  const { uri } = document;
  await expectErrors(uri, ["column-not-found"]);
  await expectHover(document, "id", /id bigint/);

  await expectItems(document, "id", ["id", "total"]);

  await applyFirstFix(document, "totl");
  assert.equal(document.getText(), "SELECT '😀', o.id, o.total FROM orders o\n");
  await expectErrors(uri, []);

  const rename = await eventually(() =>
    executeCommand<vscode.WorkspaceEdit>(
      "vscode.executeDocumentRenameProvider",
      uri,
      find(document, "total"),
      "amount",
    ),
  );
  assert.ok(await vscode.workspace.applyEdit(rename));
  assert.equal(document.getText(), "SELECT '😀', o.id, o.amount FROM orders o\n");
  const schema = await vscode.workspace.openTextDocument(inWorkspace("schema.sql"));
  assert.equal(schema.getText(), "CREATE TABLE orders (id bigint, amount double)\n");

  const hints = async () => {
    const all = new vscode.Range(0, 0, 1, 0);
    return (await executeCommand<vscode.InlayHint[]>("vscode.executeInlayHintProvider", uri, all)).map(
      (it) => it.label,
    );
  };
  await eventually(async () => {
    assert.deepEqual(await hints(), [": bigint", ": double"]);
  });
  await vscode.workspace.getConfiguration("sql-lsp").update("inlayHints.columnTypes", false, true);
  await eventually(async () => {
    assert.deepEqual(await hints(), []);
  });

  const reports = { syntaxTree: /FROM_CLAUSE/, resolvedTree: /pg\.shop\.orders/, explain: /amount +double/ };
  for (const [command, expected] of Object.entries(reports)) {
    await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
    await executeCommand(`sql-lsp.${command}`);
    await expectReport(expected);
  }
  await eventually(() => {
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    assert.ok(
      tabs.some((tab) => tab.input instanceof vscode.TabInputWebview),
      "the explanation is not rendered",
    );
  });

  await executeCommand("sql-lsp.restart");
  const untitled = await vscode.workspace.openTextDocument({
    language: "sql",
    content: "SELECT amount, nope FROM orders",
  });
  await vscode.window.showTextDocument(untitled, vscode.ViewColumn.One);
  await expectErrors(untitled.uri, ["column-not-found"]);
  await expectHover(untitled, "amount", /amount double/);
}

/** The workspace's settings name a server of its own, which leaves a mark when it runs. Else the bundled one runs. */
async function withOwnServer(isTrusted: boolean, steps: () => Promise<void>): Promise<void> {
  assert.equal(vscode.workspace.isTrusted, isTrusted);
  await steps();
  assert.equal(fs.existsSync(inWorkspace("server.ran")), isTrusted);
}

/** Sets the scene on the example project. */
async function screenshot(): Promise<void> {
  const editor = await open("queries/finance/spend_of_a_day.sql");
  await expectHover(editor.document, "placed_at", /timestamp/);
  const place = find(editor.document, "placed_at");
  editor.selection = new vscode.Selection(place, place);
  // The hover has the warning only once the editor has drawn it, and no event tells of that.
  await setTimeout(8000);
  await executeCommand("editor.action.showHover");
}

/** Starting an editor takes longer than most steps, so each scenario does several things. */
const SCENARIOS: Record<string, () => Promise<void>> = {
  shop,
  trusted: () => withOwnServer(true, features),
  untrusted: () => withOwnServer(false, hosts),
  screenshot,
};

export function activate(): void {
  const { PROBE_SCENARIO = "", PROBE_RESULT = "" } = process.env;
  const report = (text: string) => {
    fs.writeFileSync(`${PROBE_RESULT}.part`, text);
    fs.renameSync(`${PROBE_RESULT}.part`, PROBE_RESULT);
  };
  (SCENARIOS[PROBE_SCENARIO] ?? (() => Promise.reject(new Error("no such scenario"))))().then(
    () => {
      report("ok");
    },
    (error: unknown) => {
      report(error instanceof Error ? (error.stack ?? error.message) : String(error));
    },
  );
}
