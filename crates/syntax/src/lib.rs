//! Lexer, recovering parser and lossless syntax tree for Trino SQL.
//!
//! Private to sql-lsp: this crate has no stable API.
//!
//! `grammar` reads one statement and stops at the first token that does not fit. `guesses` retries the places where a
//! keyword might be a name. If the statement still fails, `recovery` finds the smallest change to its tokens that lets
//! the grammar go on, and words the error from it. So recovery never touches a statement that Trino accepts.
//!
//! Invariants:
//! - For any input, the tree's text is the input, and nothing panics.
//! - A statement has an error exactly if Trino's parser refuses it, or it nests deeper than [`MAX_DEPTH`].
//! - Another [`Dialect`] only adds to Trino's grammar, and its words are no keywords.
//! - No node but the root is empty, or starts or ends with trivia. A statement leaves out its `;`.
//! - What is missing is absent from the tree, and what was skipped is in an `ERROR` node.
//! - A name is a `NAME` node over one `IDENT` or `QUOTED_IDENT`, even if it spells a keyword.
//! - This crate knows nothing of types, catalogs or files.

pub mod ast;
mod builder;
mod dialect;
mod error;
mod expected;
mod generated {
    pub(crate) mod kind;
    #[rustfmt::skip]
    pub(crate) mod nodes;
}
mod grammar;
mod guesses;
mod input;
mod interrupt;
mod kind;
mod lexer;
mod literal;
mod parse;
mod parser;
mod probe;
mod quote;
mod recovery;
mod reparse;
mod tree;
mod words;

pub use smol_str::SmolStr;
pub use text_size::{TextRange, TextSize};

pub use crate::dialect::{Dialect, Grammar};
pub use crate::error::{SyntaxError, SyntaxErrorKind, SyntaxFix, TextEdit};
pub use crate::expected::{Expected, expected_at};
pub use crate::generated::kind::SyntaxKind;
pub use crate::grammar::EXTRACT_FIELDS;
pub use crate::interrupt::{checkpoint, with_checkpoints};
pub use crate::lexer::{Lexed, lex};
pub use crate::parse::{Parse, dump_tree, is_written_in, parse, parse_as};
pub use crate::probe::{Obstacle, Tokens, first_obstacle, tokens};
pub use crate::quote::{into_lowercase, lowercase, quote_identifier, quote_string, split_name};
pub use crate::tree::{
    Children, Direction, NodeId, NodeOrToken, SyntaxElement, SyntaxNode, SyntaxToken, SyntaxTree,
    TokenAtOffset,
};
pub use crate::words::{Words, is_word_byte, word_length};

/// No tree is deeper than this many nodes. Chains of `+`, `||`, joins and dots count; those of AND, OR and
/// UNION do not.
pub const MAX_DEPTH: usize = 1000;
