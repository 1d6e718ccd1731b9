import * as vscode from "vscode";

import { isServed } from "./languages";

/** The status bar item. It is in sight while a SQL file is, and whenever something is wrong. */
export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("sql-lsp.status", vscode.StatusBarAlignment.Right);
  private readonly listener = vscode.window.onDidChangeActiveTextEditor(() => {
    this.reveal();
  });

  constructor() {
    this.item.name = "Trino SQL";
    this.item.command = "sql-lsp.showLog";
  }

  starting(): void {
    this.set("loading~spin", "The server is starting.");
  }

  running(problems: string[]): void {
    if (problems.length === 0) {
      this.set("database", "The server is running.");
    } else {
      this.set("warning", problems.join("\n"), "statusBarItem.warningBackground");
    }
  }

  stopped(): void {
    this.set("error", "The server has stopped. Click to see its log.", "statusBarItem.errorBackground");
  }

  dispose(): void {
    this.item.dispose();
    this.listener.dispose();
  }

  private set(icon: string, tooltip: string, background?: string): void {
    this.item.text = `$(${icon}) Trino SQL`;
    this.item.tooltip = tooltip;
    this.item.backgroundColor = background === undefined ? undefined : new vscode.ThemeColor(background);
    this.reveal();
  }

  private reveal(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (this.item.backgroundColor || (document && isServed(document))) {
      this.item.show();
    } else {
      this.item.hide();
    }
  }
}
