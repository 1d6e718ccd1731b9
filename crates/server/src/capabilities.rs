//! What the client can do, and so what the server offers.

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use crate::handlers::decorations::legend;
use crate::positions::Encoding;

#[derive(Clone, Debug, Default)]
pub(crate) struct Abilities {
    pub encoding: Encoding,
    pub pulls_diagnostics: bool,
    pub related_information: bool,
    pub links_codes: bool,
    pub markdown_in_hover: bool,
    pub markdown_in_completion: bool,
    pub snippets: bool,
    pub label_offsets: bool,
    pub action_literals: bool,
    pub document_changes: bool,
    pub prepares_rename: bool,
    pub nested_symbols: bool,
    pub folds_lines_only: bool,
    pub semantic_tokens: bool,
    pub inlay_hints: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_tokens: bool,
    pub refreshes_hints: bool,
    pub watches_files: bool,
    pub shows_progress: bool,
    pub shows_status: bool,
}

impl Abilities {
    pub fn of(client: &Value) -> Abilities {
        let has = |path: &str| {
            client
                .pointer(path)
                .is_some_and(|value| !matches!(value, Value::Null | Value::Bool(false)))
        };
        let list = |path: &str| {
            client
                .pointer(path)
                .and_then(Value::as_array)
                .cloned()
                .unwrap_or_default()
        };
        let encoding =
            list("/general/positionEncodings")
                .iter()
                .find_map(|name| match name.as_str()? {
                    "utf-8" => Some(Encoding::Utf8),
                    "utf-16" => Some(Encoding::Utf16),
                    "utf-32" => Some(Encoding::Utf32),
                    _ => None,
                });
        let markdown = json!("markdown");
        Abilities {
            encoding: encoding.unwrap_or_default(),
            pulls_diagnostics: has("/textDocument/diagnostic"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            links_codes: has("/textDocument/publishDiagnostics/codeDescriptionSupport"),
            markdown_in_hover: list("/textDocument/hover/contentFormat").contains(&markdown),
            markdown_in_completion: list(
                "/textDocument/completion/completionItem/documentationFormat",
            )
            .contains(&markdown),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            document_changes: has("/workspace/workspaceEdit/documentChanges"),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            folds_lines_only: has("/textDocument/foldingRange/lineFoldingOnly"),
            semantic_tokens: has("/textDocument/semanticTokens"),
            inlay_hints: has("/textDocument/inlayHint"),
            refreshes_diagnostics: has("/workspace/diagnostics/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            shows_progress: has("/window/workDoneProgress"),
            shows_status: has("/experimental/statusNotification"),
        }
    }

    pub fn offer(&self) -> ServerCapabilities {
        let strings = |characters: &str| Some(characters.chars().map(String::from).collect());
        let action_kinds = vec![
            CodeActionKind::QUICKFIX,
            CodeActionKind::REFACTOR_EXTRACT,
            CodeActionKind::REFACTOR_INLINE,
            CodeActionKind::REFACTOR_REWRITE,
            CodeActionKind::SOURCE_FIX_ALL,
            crate::handlers::edits::FIX_ALL,
        ];
        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
                Encoding::Utf32 => PositionEncodingKind::UTF32,
            }),
            text_document_sync: Some(TextDocumentSyncCapability::Options(
                TextDocumentSyncOptions {
                    open_close: Some(true),
                    change: Some(TextDocumentSyncKind::INCREMENTAL),
                    save: Some(TextDocumentSyncSaveOptions::Supported(true)),
                    ..Default::default()
                },
            )),
            diagnostic_provider: self.pulls_diagnostics.then(|| {
                DiagnosticServerCapabilities::Options(DiagnosticOptions {
                    identifier: Some("sql-lsp".into()),
                    inter_file_dependencies: true,
                    ..Default::default()
                })
            }),
            hover_provider: Some(true.into()),
            code_lens_provider: Some(CodeLensOptions {
                resolve_provider: None,
            }),
            completion_provider: Some(CompletionOptions {
                trigger_characters: strings(".\"'"),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: strings("(,"),
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            rename_provider: Some(match self.prepares_rename {
                true => OneOf::Right(RenameOptions {
                    prepare_provider: Some(true),
                    work_done_progress_options: Default::default(),
                }),
                false => OneOf::Left(true),
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            code_action_provider: Some(match self.action_literals {
                true => CodeActionOptions {
                    code_action_kinds: Some(action_kinds),
                    ..Default::default()
                }
                .into(),
                false => true.into(),
            }),
            execute_command_provider: (!self.action_literals).then(|| ExecuteCommandOptions {
                commands: vec![crate::handlers::edits::APPLY_EDIT.into()],
                ..Default::default()
            }),
            semantic_tokens_provider: self.semantic_tokens.then(|| {
                let full = Some(SemanticTokensFullOptions::Bool(true));
                SemanticTokensOptions {
                    legend: legend(),
                    range: Some(true),
                    full,
                    ..Default::default()
                }
                .into()
            }),
            inlay_hint_provider: self.inlay_hints.then_some(OneOf::Left(true)),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                    supported: Some(true),
                    change_notifications: Some(OneOf::Left(true)),
                }),
                file_operations: None,
            }),
            ..Default::default()
        }
    }
}
