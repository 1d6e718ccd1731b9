import * as vscode from "vscode";

import { LANGUAGES } from "./languages";
import { Reports } from "./reports";
import { Server } from "./server";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = new Server(context);
  server = started;
  const restart = () => started.restart();
  context.subscriptions.push(
    new Reports(started),
    vscode.commands.registerCommand("sql-lsp.restart", restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      // Granting trust reveals the workspace's own value, which counts as a change.
      if (change.affectsConfiguration("sql-lsp.server.path")) {
        await restart();
      } else if (change.affectsConfiguration("sql-lsp")) {
        await started.sendSettings();
      }
    }),
  );
  await vscode.commands.executeCommand("setContext", "sql-lsp.languages", LANGUAGES);
  await restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
