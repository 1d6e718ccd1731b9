//! Lexer, recovering parser and lossless syntax tree for Trino SQL.
//!
//! Private to sql-lsp: this crate has no stable API.

pub mod ast;
mod error;
mod generated {
    pub(crate) mod kind;
    #[rustfmt::skip]
    pub(crate) mod nodes;
}
mod kind;
mod literal;
mod quote;

pub use rowan::{Direction, GreenNode, NodeOrToken, TextRange, TextSize, TokenAtOffset, WalkEvent};
pub use smol_str::SmolStr;

pub use crate::error::{SyntaxError, SyntaxErrorKind, SyntaxFix, TextEdit};
pub use crate::generated::kind::SyntaxKind;
pub use crate::kind::{Sql, SyntaxElement, SyntaxNode, SyntaxNodePtr, SyntaxToken};
pub use crate::quote::{quote_identifier, quote_string};

/// No tree is deeper than this many nodes.
pub const MAX_DEPTH: usize = 1000;
