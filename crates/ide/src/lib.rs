//! Editor features, in plain offsets, and those that span a project: rename and lineage.
//!
//! - Each feature is one function over a database and a file. Offsets and ranges count bytes of the source, and pass
//!   through its source map in both directions.
//! - Any text and any offset in it are valid input. Where there is nothing to say, the answer is empty.
//! - Nothing here knows LSP, or does I/O.
//!
//! Private to sql-lsp: this crate has no stable API.

mod actions;
mod bindings;
pub mod compile;
mod completion;
mod dbt;

mod folding;
mod functions;
mod hover;
pub mod impact;
mod inlay_hints;
mod layout;
pub mod lineage;
pub mod logged;
pub mod markdown;
mod named;
mod navigation;
mod reads;
mod rename;
mod selection;
mod semantic_tokens;
mod signature_help;
mod silence;
mod site;
mod spread;
mod symbols;
#[cfg(test)]
mod testing;
mod trial;
pub mod usage;
mod verdicts;
mod words;

pub use actions::{Action, ActionKind, fix_all, fixes, refactorings};
pub use completion::{Completion, CompletionKind, Completions, complete};

pub use dbt::{macro_name_at, rename_macro};
pub use folding::{Fold, folds};
pub use hover::{Hover, hover};
pub use inlay_hints::{HintKind, InlayHint, inlay_hints};
pub use navigation::{Mention, definition, highlights, references};
pub use reads::statement_reads;
pub use rename::{
    Doubt, FileEdits, Outputs, Reason, RenameError, Renaming, prepare_rename, rename,
};
pub use rename::{NextMigration, rename_column, rename_schema, rename_table};
pub use rewrite::AssistKind;
pub use selection::selection_ranges;
pub use semantic_tokens::{Token, TokenKind, semantic_tokens};
pub use signature_help::{Overload, SignatureHelp, signature_help};
pub use silence::silencers;
pub use site::statement_at;
pub use symbols::{Outline, OutlineKind, document_symbols, workspace_symbols};
pub use trial::first_new_error;
pub use verdicts::label as verdict_label;

/// Does the reading that the first requests in a project would otherwise wait for.
pub fn index(db: &semantics::Db, project: semantics::Project) {
    site::project_files(db, project).for_each(|file| semantics::index_file(db, file));
    site::project_files(db, project).for_each(|file| completion::index_file(db, file));
}
