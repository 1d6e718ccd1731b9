// Python, YAML, JSON and Terraform files have language servers of their own, so ours only adds to those.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

const HOSTS = [{ scheme: "file", pattern: "**/*.{py,yml,yaml,json,tf}" }];

/** A host with none of these has no SQL that the server would find without a configuration. */
const SIGNS = /trino|athena|presto|start_query_execution|# ?sql|language=sql/i;

const DIAGNOSTICS = { identifier: "sql-lsp-hosts", interFileDependencies: true, workspaceDiagnostics: false };

/** Whether a file of another language, or a notebook's cell, is worth starting the server for. */
export function mayHoldSql(document: vscode.TextDocument): boolean {
  const isHost = vscode.languages.match(HOSTS, document) > 0 || document.uri.scheme === "vscode-notebook-cell";
  return isHost && SIGNS.test(document.getText());
}

/**
 * Serves the hosts with the features that VS Code merges from several servers. It takes only one formatter, one
 * rename and one set of semantic tokens, and those stay the host's own.
 */
export function serveHosts(client: lsp.LanguageClient): void {
  const offer = client.initializeResult?.capabilities ?? {};
  const scoped = <T extends object>(options: T) => ({
    id: "hosts",
    registerOptions: { ...options, documentSelector: HOSTS },
  });
  const syncKind = lsp.TextDocumentSyncKind.Incremental;
  client.getFeature(lsp.DidOpenTextDocumentNotification.method).register(scoped({}));
  client.getFeature(lsp.DidChangeTextDocumentNotification.method).register(scoped({ syncKind }));
  client.getFeature(lsp.DidSaveTextDocumentNotification.method).register(scoped({}));
  client.getFeature(lsp.DidCloseTextDocumentNotification.method).register(scoped({}));
  client.getFeature(lsp.DocumentDiagnosticRequest.method)?.register(scoped(DIAGNOSTICS));
  client.getFeature(lsp.HoverRequest.method).register(scoped({}));
  client.getFeature(lsp.DefinitionRequest.method).register(scoped({}));
  client.getFeature(lsp.CompletionRequest.method).register(scoped(offer.completionProvider ?? {}));
  client.getFeature(lsp.SignatureHelpRequest.method).register(scoped(offer.signatureHelpProvider ?? {}));
  client.getFeature(lsp.CodeActionRequest.method).register(scoped({ codeActionKinds: ["quickfix", "source.fixAll"] }));
}
