//! Turns a source file into SQL and a map back to the source.
//!
//! minijinja parses the tags, and `eval` runs them, as it must know where each piece of output comes from and go on
//! where a value is not known.
//!
//! - Every position and every edit passes through the map.
//! - What is not known is a hole in the output, and never an error. The caller fills it.
//! - A run has bounded steps, depth and output. It sees only what its [`Context`] gives it.
//! - This crate knows SQL's quotes and comments, and nothing of its grammar.
//!
//! Private to sql-lsp: this crate has no stable API.

mod ast;
mod calls;
mod context;
mod eval;
mod expansion;
mod half_typed;
mod lookalike;
mod lower;
mod macros;
mod mask;
pub mod outline;
mod scan;
pub mod script;
mod source_map;
#[cfg(test)]
mod tests;
mod value;
mod variants;

pub use ast::Template;
pub use calls::Call;
pub use context::{Context, Dbt, Reference, Relation, Resolution};
pub use eval::{config_of, evaluate, generated_name};
pub use expansion::{Expansion, Hole, HoleKind, Patch};
pub use half_typed::made_whole;
pub use lookalike::{is_positional_placeholder, looks_like_placeholder};
pub use lower::{Flavor, Source, read};
pub use macros::{Macro, macros_in, snapshot_names};
pub use scan::{binds_names, has_placeholder, tag_at, tags_in};
pub use source_map::{Escapes, Origin, Piece, SourceMap};
use text_size::TextRange;
pub use value::UNKNOWN;
pub use variants::{Variants, expand};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// In the source.
    pub range: TextRange,
    pub message: String,
}

impl Error {
    fn new(range: TextRange, message: impl Into<String>) -> Error {
        Error {
            range,
            message: message.into(),
        }
    }
}

fn range(start: usize, end: usize) -> TextRange {
    TextRange::new((start as u32).into(), (end as u32).into())
}

fn with_stack<T>(job: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, job)
}
