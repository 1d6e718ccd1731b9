//! Edits that keep a query's result: the verifier behind every fix, the simplifier and the refactorings.
//! Structural patterns make edits too, but keep a result only if their author is right.
//!
//! - Ranges count from the start of a statement.
//! - An edit leaves alone what it need not change, and never loses a comment.
//! - What is not known is assumed to be the worst: a value of unknown type may be NaN, and an unknown function may be
//!   volatile or an aggregate.
//! - There is no I/O here.
//!
//! Private to sql-lsp: this crate has no stable API.

mod assists;
mod editor;
mod fragment;
mod keyword_case;
mod layout;
mod pattern;

mod precedence;
mod renderings;
mod simplify;
#[cfg(test)]
mod testing;
mod verify;

pub use assists::{Assist, AssistKind, assist, assists, refactorings};
pub use editor::{Editor, apply, apply_within, covers, without_overlaps};
pub use fragment::Fragment;
pub use keyword_case::KeywordCase;
pub use pattern::{Match, Pattern, PatternError, Replaced, Search};

pub use precedence::{Precedence, expr_at, with_brackets};
pub use renderings::{Reach, Renderings, is_contained, is_in_quoted_name};
pub use simplify::{Simplification, SimplificationKind, simplifications};
pub use verify::{Edited, Verdicts, verify, verify_all, verify_repairs};
