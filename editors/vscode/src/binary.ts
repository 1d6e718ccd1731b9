import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

/** The server to run: the configured one, or else the bundled one, or else the one on the PATH. */
export function findBinary(context: vscode.ExtensionContext): string {
  const settings = vscode.workspace.getConfiguration("sql-lsp");
  const { isTrusted, workspaceFolders } = vscode.workspace;
  const configured = isTrusted
    ? settings.get<string>("server.path")
    : settings.inspect<string>("server.path")?.globalValue;
  if (configured) {
    const expanded = configured.replace(/^~(?=[\\/])/, () => os.homedir());
    // A relative path leads into the workspace, so it too needs trust.
    const base = isTrusted ? (workspaceFolders?.[0]?.uri.fsPath ?? os.homedir()) : os.homedir();
    return /[\\/]/.test(expanded) ? path.resolve(base, expanded) : expanded;
  }
  const bundled = context.asAbsolutePath(path.join("server", process.platform === "win32" ? "sql-lsp.exe" : "sql-lsp"));
  return fs.existsSync(bundled) ? bundled : "sql-lsp";
}
