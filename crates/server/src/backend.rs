//! Routes each message of the protocol. Every handler queues its job before its first `await`, which keeps the order.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use crate::capabilities::Abilities;
use crate::handlers::{decorations, edits, navigation, typing, views};
use crate::outbox::{self, Message, Outbox};
use crate::scheduler::Scheduler;
use crate::snapshot::{Document, Snapshot};
use crate::{diagnostics, transport};

pub(crate) struct Backend {
    client: Client,
    scheduler: Scheduler,
    is_shut_down: Arc<AtomicBool>,
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct AboutDocument {
    text_document: TextDocumentIdentifier,
}

pub(crate) fn service(
    workspace: workspace::Workspace,
    is_shut_down: Arc<AtomicBool>,
) -> (LspService<Backend>, ClientSocket) {
    let backend = |client: Client| {
        let (outbox, messages) = Outbox::new();
        tokio::spawn(outbox::deliver(client.clone(), messages));
        Backend {
            client,
            scheduler: Scheduler::start(workspace, outbox),
            is_shut_down,
        }
    };
    LspService::build(backend)
        .custom_method("sql-lsp/explain", Backend::explain)
        .custom_method("sql-lsp/compile", Backend::compile)
        .custom_method("sql-lsp/lineage", Backend::lineage)
        .custom_method("sql-lsp/syntaxTree", Backend::syntax_tree)
        .custom_method("sql-lsp/resolvedTree", Backend::resolved_tree)
        .custom_method(transport::UNREADABLE, Backend::unreadable)
        .custom_method(transport::TOO_LARGE, Backend::too_large)
        .finish()
}

impl Backend {
    async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        handler: impl Fn(&Snapshot, &Document, syntax::TextSize) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.about(place.text_document, move |snapshot, it| {
            handler(snapshot, it, it.text.offset(place.position))
        })
        .await
    }

    async fn about<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        handler: impl Fn(&Snapshot, &Document) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.scheduler
            .read(document.uri, move |snapshot, document| {
                Ok(handler(snapshot, document))
            })
            .await
    }

    async fn explain(&self, place: TextDocumentPositionParams) -> Result<Option<String>> {
        self.at(place, |snapshot, document, offset| {
            Some(analysis::explain::at(&snapshot.db, document.file, offset)?.markdown())
        })
        .await
    }

    async fn compile(&self, params: AboutDocument) -> Result<Option<String>> {
        self.about(params.text_document, |snapshot, document| {
            Some(views::compiled(snapshot, document))
        })
        .await
    }

    async fn lineage(&self, place: TextDocumentPositionParams) -> Result<Option<String>> {
        self.at(place, views::lineage).await
    }

    async fn syntax_tree(&self, place: TextDocumentPositionParams) -> Result<Option<String>> {
        self.at(place, |snapshot, document, offset| {
            analysis::trees::syntax_at(&snapshot.db, document.file, offset)
        })
        .await
    }

    async fn resolved_tree(&self, place: TextDocumentPositionParams) -> Result<Option<String>> {
        self.at(place, |snapshot, document, offset| {
            analysis::trees::resolved_at(&snapshot.db, document.file, offset)
        })
        .await
    }

    async fn unreadable(&self) -> Result<()> {
        Err(Error::parse_error())
    }

    async fn too_large(&self) -> Result<()> {
        let message = format!(
            "a message is larger than the limit of {} MiB",
            transport::MAX_MESSAGE_BYTES >> 20
        );
        self.client
            .show_message(
                MessageType::ERROR,
                format!("sql-lsp: {message}, and was dropped"),
            )
            .await;
        Err(Error {
            message: message.into(),
            ..Error::invalid_request()
        })
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // `transport` has moved the client's capabilities here, as they came.
        let abilities = Abilities::of(&params.capabilities.experimental.unwrap_or_default());
        let capabilities = abilities.offer();
        let folders = params
            .workspace_folders
            .map(|folders| folders.into_iter().map(|folder| folder.uri).collect());
        let roots: Vec<Url> = folders.unwrap_or_else(|| params.root_uri.into_iter().collect());
        self.scheduler.update(move |state| {
            state.abilities = Arc::new(abilities);
            state.configure(&params.initialization_options.unwrap_or_default());
            state.change_roots(&roots, &[]);
        });
        let server_info = Some(ServerInfo {
            name: "sql-lsp".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        });
        Ok(InitializeResult {
            capabilities,
            server_info,
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.scheduler.update(|state| {
            if state.abilities.watches_files {
                state.outbox.send(Message::WatchFiles);
            }
            state.index();
        });
    }

    async fn shutdown(&self) -> Result<()> {
        self.is_shut_down.store(true, Ordering::Relaxed);
        Ok(())
    }

    async fn did_open(
        &self,
        DidOpenTextDocumentParams { text_document: it }: DidOpenTextDocumentParams,
    ) {
        self.scheduler
            .update(move |state| state.open(it.uri, it.version, &it.text));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let DidChangeTextDocumentParams {
            text_document: it,
            content_changes,
        } = params;
        self.scheduler
            .update(move |state| state.change(it.uri, it.version, &content_changes));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.scheduler
            .update(move |state| state.files_changed(&[params.text_document.uri]));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.scheduler
            .update(move |state| state.close(&params.text_document.uri));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let uris: Vec<Url> = params
            .changes
            .into_iter()
            .map(|change| change.uri)
            .collect();
        self.scheduler.update(move |state| state.report_files(uris));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let uris = |folders: Vec<WorkspaceFolder>| {
            folders
                .into_iter()
                .map(|folder| folder.uri)
                .collect::<Vec<_>>()
        };
        let added = uris(params.event.added);
        let removed = uris(params.event.removed);
        self.scheduler.update(move |state| {
            state.change_roots(&added, &removed);
            state.index();
        });
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.scheduler
            .update(move |state| state.configure(&params.settings));
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        // It has no position, so after any edit it can simply start again.
        let prepare =
            move |state: &mut crate::state::State| Some(state.document(&params.text_document.uri));
        let check = |snapshot: &Snapshot, document: Option<Document>| {
            Ok(document
                .map(|document| diagnostics::of_document(snapshot, &document))
                .unwrap_or_default())
        };
        let report = FullDocumentDiagnosticReport {
            result_id: None,
            items: self.scheduler.ask(prepare, check).await?,
        };
        let report = RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report: report,
        };
        Ok(DocumentDiagnosticReport::Full(report).into())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, typing::hover)
            .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at(params.text_document_position, typing::completion)
            .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(params.text_document_position_params, typing::signature_help)
            .await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, navigation::definition)
            .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_declaration = params.context.include_declaration;
        self.at(
            params.text_document_position,
            move |snapshot, document, offset| {
                Some(navigation::references(
                    snapshot,
                    document,
                    offset,
                    with_declaration,
                ))
            },
        )
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, navigation::highlights)
            .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.about(params.text_document, navigation::document_symbols)
            .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let search = move |snapshot: &Snapshot, projects| {
            Ok(Some(navigation::workspace_symbols(
                snapshot,
                projects,
                &params.query,
            )))
        };
        self.scheduler
            .ask(|state| Some(state.workspace.projects()), search)
            .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.scheduler
            .read(params.text_document.uri, |snapshot, it| {
                Ok(edits::format(snapshot, it, None))
            })
            .await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let range = Some(params.range);
        self.scheduler
            .read(params.text_document.uri, move |snapshot, it| {
                Ok(edits::format(snapshot, it, range))
            })
            .await
    }

    async fn prepare_rename(
        &self,
        place: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.scheduler
            .read(place.text_document.uri, move |snapshot, it| {
                edits::prepare_rename(snapshot, it, place.position)
            })
            .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        // Edits worked out on a stale copy of a closed file would damage it.
        self.scheduler.update(|state| state.look_at_disk());
        let RenameParams {
            text_document_position: place,
            new_name,
            ..
        } = params;
        self.scheduler
            .read(place.text_document.uri, move |snapshot, it| {
                edits::rename(snapshot, it, place.position, &new_name)
            })
            .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let CodeActionParams {
            text_document,
            range,
            context,
            ..
        } = params;
        self.about(text_document, move |snapshot, document| {
            Some(edits::code_actions(snapshot, document, range, &context))
        })
        .await
    }

    async fn execute_command(&self, mut params: ExecuteCommandParams) -> Result<Option<Value>> {
        let edit = params
            .arguments
            .pop()
            .filter(|_| params.command == edits::APPLY_EDIT);
        let edit = edit.and_then(|edit| serde_json::from_value(edit).ok());
        let edit = edit.ok_or_else(|| {
            Error::invalid_params(format!(
                "the only command is `{}`, with an edit",
                edits::APPLY_EDIT
            ))
        })?;
        let client = self.client.clone();
        tokio::spawn(async move { client.apply_edit(edit).await });
        Ok(None)
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.about(params.text_document, |snapshot, it| {
            Some(decorations::lenses(snapshot, it))
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.about(params.text_document, decorations::folds).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.about(params.text_document, move |snapshot, document| {
            Some(
                params
                    .positions
                    .iter()
                    .map(|position| navigation::selection(snapshot, document, *position))
                    .collect(),
            )
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.about(params.text_document, |snapshot, it| {
            Some(decorations::tokens(snapshot, it, it.text.whole()).into())
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.about(params.text_document, move |snapshot, document| {
            Some(
                decorations::tokens(snapshot, document, document.text.offsets(params.range)).into(),
            )
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.about(params.text_document, move |snapshot, it| {
            Some(decorations::inlay_hints(snapshot, it, params.range))
        })
        .await
    }
}
