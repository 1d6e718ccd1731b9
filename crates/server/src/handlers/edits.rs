//! Renames, code actions and formatting.

use ide::{Action, ActionKind, AssistKind};
use semantics::Safety;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::diagnostics;
use crate::snapshot::{Document, Snapshot};

/// The command behind an action, for a client that takes only commands.
pub(crate) const APPLY_EDIT: &str = "sql-lsp.applyEdit";

/// An editor picks one tool's fixes on saving by the last part.
pub(crate) const FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.sql-lsp");

const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(crate) fn prepare_rename(
    snapshot: &Snapshot,
    document: &Document,
    position: Position,
) -> Result<Option<PrepareRenameResponse>> {
    let offset = document.text.offset(position);
    let range = match ide::macro_name_at(&snapshot.db, document.file, offset) {
        Some(range) => range,
        None => ide::prepare_rename(&snapshot.db, document.file, offset).map_err(refusal)?,
    };
    Ok(Some(PrepareRenameResponse::Range(
        document.text.range(range),
    )))
}

pub(crate) fn rename(
    snapshot: &Snapshot,
    document: &Document,
    position: Position,
    name: &str,
) -> Result<Option<WorkspaceEdit>> {
    let offset = document.text.offset(position);
    let changes = match ide::rename_macro(&snapshot.db, document.file, offset, name) {
        Some(result) => result.map_err(refusal)?,
        None => ide::rename(&snapshot.db, document.file, offset, name).map_err(refusal)?,
    };
    let located = changes
        .iter()
        .filter_map(|change| Some((snapshot.locate(change.file)?, &*change.edits)));
    Ok(Some(workspace_edit(snapshot, located)))
}

/// The style is that of the project's configuration, not the editor's.
pub(crate) fn format(
    snapshot: &Snapshot,
    document: &Document,
    range: Option<Range>,
) -> Option<Vec<TextEdit>> {
    let range = range.map(|range| document.text.offsets(range));
    let edit = analysis::formatting_edit(&snapshot.db, document.file, range, &document.format);
    Some(
        edit.map(|edit| TextEdit::new(document.text.range(edit.range), edit.text))
            .into_iter()
            .collect(),
    )
}

fn refusal(error: impl std::fmt::Display) -> Error {
    Error {
        code: REQUEST_FAILED,
        message: format!("Cannot rename: {error}").into(),
        data: None,
    }
}

pub(crate) fn code_actions(
    snapshot: &Snapshot,
    document: &Document,
    range: Range,
    context: &CodeActionContext,
) -> CodeActionResponse {
    let db = &snapshot.db;
    let file = document.file;
    let range = document.text.offsets(range);
    let covers = |outer: &str, inner: &str| {
        inner
            .strip_prefix(outer)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let is_asked = |is_match: &dyn Fn(&str) -> bool| {
        context
            .only
            .as_ref()
            .is_none_or(|only| only.iter().any(|it| is_match(it.as_str())))
    };
    let is_related = |kind: &str| is_asked(&|asked| covers(asked, kind) || covers(kind, asked));
    let mut actions = Vec::new();
    if is_related("quickfix") {
        actions.extend(ide::fixes(db, file, &document.lints, range));
        actions.extend(ide::silencers(db, file, &document.lints, range));
    }
    if is_related("refactor") {
        let mut found = ide::refactorings(db, file, range);
        found.retain(|action| is_asked(&|asked| covers(asked, action_kind(&action.kind).as_str())));
        actions.extend(found);
    }
    // It is too much work for each move of the cursor.
    let is_automatic =
        context.only.is_none() && context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    if is_asked(&|asked| covers(asked, FIX_ALL.as_str())) && !is_automatic {
        actions.extend(ide::fix_all(db, file, &document.lints));
    }
    actions
        .into_iter()
        .map(|action| code_action(snapshot, document, action))
        .collect()
}

fn code_action(snapshot: &Snapshot, document: &Document, action: Action) -> CodeActionOrCommand {
    let edit = workspace_edit(snapshot, [(document.clone(), &*action.edits)]);
    // Neovim cannot apply an edit to a buffer with no name, so its plugin does that for the command.
    if !snapshot.abilities.action_literals || crate::state::is_unnamed_buffer(&document.uri) {
        return Command::new(
            action.title,
            APPLY_EDIT.into(),
            serde_json::to_value(edit).ok().map(|it| vec![it]),
        )
        .into();
    }
    let (diagnostics, is_preferred) = match &action.kind {
        ActionKind::Fix(diagnostic, safety) => (
            Some(vec![diagnostics::convert(snapshot, document, diagnostic)]),
            Some(*safety == Safety::Safe),
        ),
        _ => (None, None),
    };
    let kind = Some(action_kind(&action.kind));
    CodeAction {
        title: action.title,
        kind,
        diagnostics,
        edit: Some(edit),
        is_preferred,
        ..CodeAction::default()
    }
    .into()
}

fn action_kind(kind: &ActionKind) -> CodeActionKind {
    match kind {
        ActionKind::Fix(..) => CodeActionKind::QUICKFIX,
        ActionKind::Refactoring(AssistKind::Extract) => CodeActionKind::REFACTOR_EXTRACT,
        ActionKind::Refactoring(AssistKind::Inline) => CodeActionKind::REFACTOR_INLINE,
        ActionKind::Refactoring(AssistKind::Rewrite) => CodeActionKind::REFACTOR_REWRITE,
        ActionKind::FixAll => FIX_ALL,
    }
}

fn workspace_edit<'a>(
    snapshot: &Snapshot,
    changes: impl IntoIterator<Item = (Document, &'a [syntax::TextEdit])>,
) -> WorkspaceEdit {
    let changes = changes
        .into_iter()
        .map(|(document, edits)| (document.text.edits(edits), document));
    if !snapshot.abilities.document_changes {
        return WorkspaceEdit::new(
            changes
                .map(|(edits, document)| (document.uri, edits))
                .collect(),
        );
    }
    let versioned = changes.map(|(edits, Document { uri, version, .. })| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(versioned.collect())),
        ..WorkspaceEdit::default()
    }
}
