import * as vscode from "vscode";
import { type ClientCapabilities, LanguageClient, State } from "vscode-languageclient/node";

import { findBinary } from "./binary";
import { serveHosts } from "./hosts";
import { LANGUAGES, SCHEMES } from "./languages";
import { isOpenNotebook, Notebooks } from "./notebooks";
import { Status } from "./status";

function serverSettings(): object {
  const settings = vscode.workspace.getConfiguration("sql-lsp");
  return {
    inlayHints: settings.get<object>("inlayHints"),
    checkClosedFiles: settings.get<boolean>("checkClosedFiles"),
  };
}

/** The language server's process, and the client that talks to it. */
export class Server {
  private readonly log = vscode.window.createOutputChannel("Trino SQL");
  private readonly status = new Status();
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, so that two servers never run at once. */
  private turn: Promise<void> = Promise.resolve();

  constructor(private readonly context: vscode.ExtensionContext) {
    const showLog = vscode.commands.registerCommand("sql-lsp.showLog", () => {
      this.log.show();
    });
    context.subscriptions.push(this.log, this.status, showLog);
  }

  restart(): Promise<void> {
    this.turn = this.stop().then(() => this.start());
    return this.turn;
  }

  stop(): Promise<void> {
    this.turn = this.turn.then(async () => {
      const client = this.client;
      this.client = undefined;
      // It fails for a server that has already stopped.
      await client?.dispose().catch(() => undefined);
    });
    return this.turn;
  }

  async sendSettings(): Promise<void> {
    await this.turn;
    if (this.client?.isRunning()) {
      await this.client.sendNotification("workspace/didChangeConfiguration", { settings: serverSettings() });
    }
  }

  /** Sends a request about the place of an editor's cursor. */
  async ask(method: string, editor: vscode.TextEditor): Promise<string | null> {
    await this.turn;
    if (!this.client?.isRunning()) {
      throw new Error("The sql-lsp server is not running.");
    }
    const place = this.client.code2ProtocolConverter.asTextDocumentPositionParams(
      editor.document,
      editor.selection.active,
    );
    return this.client.sendRequest(method, place);
  }

  private async start(): Promise<void> {
    const command = findBinary(this.context);
    const client = new LanguageClient(
      "sql-lsp",
      "Trino SQL",
      // Windows looks for a program in the working folder first, so that must not be the workspace.
      { command, args: ["serve"], options: { cwd: this.context.extensionPath } },
      {
        documentSelector: SCHEMES.flatMap((scheme) => LANGUAGES.map((language) => ({ scheme, language }))),
        initializationOptions: serverSettings,
        outputChannel: this.log,
        middleware: {
          handleDiagnostics(uri, diagnostics, next) {
            next(uri, isOpenNotebook(uri) ? [] : diagnostics);
          },
        },
      },
    );
    client.registerFeature({
      fillClientCapabilities(capabilities: ClientCapabilities) {
        capabilities.experimental = { statusNotification: true };
      },
      initialize: () => undefined,
      clear: () => undefined,
      getState: () => ({ kind: "static" }),
    });
    client.onNotification("sql-lsp/status", ({ problems }: { problems: string[] }) => {
      this.status.running(problems);
    });
    let notebooks: Notebooks | undefined;
    client.onDidChangeState(({ newState }) => {
      notebooks?.dispose();
      if (newState === State.Running) {
        this.status.running([]);
        // The client also starts the server again by itself, after a crash. It sets up its own features last.
        void client.start().then(() => {
          serveHosts(client);
          notebooks = new Notebooks(client);
        });
      } else if (newState === State.Starting) {
        this.status.starting();
      } else {
        this.status.stopped();
      }
    });
    this.client = client;
    this.log.appendLine(`Starting ${command}`);
    try {
      await client.start();
    } catch (error) {
      this.status.stopped();
      this.log.appendLine(`Cannot start ${command}: ${String(error)}. Check the setting sql-lsp.server.path.`);
    }
  }
}
