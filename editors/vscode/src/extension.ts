import * as fs from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";

import { mayHoldSql } from "./hosts";
import { isServed, LANGUAGES } from "./languages";
import { Reports } from "./reports";
import { Server } from "./server";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = new Server(context);
  server = started;
  let isWanted = false;
  const restart = () => {
    isWanted = true;
    return started.restart();
  };
  // Any Python or YAML file wakes the extension, and most have no SQL.
  const startFor = async (document: vscode.TextDocument) => {
    if (!isWanted && (isServed(document) || mayHoldSql(document))) {
      await restart();
    }
  };
  context.subscriptions.push(
    new Reports(started),
    vscode.commands.registerCommand("sql-lsp.restart", restart),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidSaveTextDocument(startFor),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      // Granting trust reveals the workspace's own value, which counts as a change.
      if (isWanted && change.affectsConfiguration("sql-lsp.server.path")) {
        await restart();
      } else if (change.affectsConfiguration("sql-lsp")) {
        await started.sendSettings();
      }
    }),
  );
  await vscode.commands.executeCommand("setContext", "sql-lsp.languages", LANGUAGES);
  await (hasConfiguration() ? restart() : Promise.all(vscode.workspace.textDocuments.map(startFor)));
}

function hasConfiguration(): boolean {
  const folders = vscode.workspace.workspaceFolders ?? [];
  return folders.some((folder) => fs.existsSync(path.join(folder.uri.fsPath, "sql-lsp.toml")));
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
