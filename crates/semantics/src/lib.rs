//! Resolves names and types into the resolved tree, incrementally.
//!
//! - The unit of work is a statement, identified by its text. Results count positions from the start of their
//!   statement, so text that merely moved is not analysed again.
//! - A file shows other files only its definitions, so typing in a query wakes no other file.
//! - What is not known has [`catalog::Type::Unknown`] or an open column list, and never causes an error. Neither does
//!   an error cause another: what it touches becomes unknown.
//! - There is no I/O here.
//!
//! Private to sql-lsp: this crate has no stable API.

mod analysis;
mod census;
mod coverage;
mod db;
pub mod dbt;
mod diagnostic;
mod dialect_hint;
mod distance;
mod error_code;
mod evidence;
mod file;
pub mod memory;
pub mod migrations;
mod parsed;
mod queue;
mod render;
pub use parsed::parse;
mod resolve;
mod schema;
mod session;
mod suggest;
pub mod testing;
pub mod tree;
mod word_counts;

pub use analysis::{Analysis, analyze, analyze_edited, analyze_once, analyze_text};
pub use census::{Census, ColumnCount, UnknownRelation, census};
pub use coverage::{Coverage, coverage};
pub use db::{Database, Db, Engine, Project, SourceFile};
pub use diagnostic::{Diagnostic, Fix, LIMIT_REACHED, Related, Safety, Severity};
pub use distance::{Distance, distance_from_trino};
pub use error_code::ErrorCode;
pub use file::{
    Located, Statement, Variant, errors, general_variants, statement_at, statements, variants,
};
pub use queue::{Queue, Turn};
pub use render::{
    Hole, HoleKind, Rendered, Rendering, Skipped, TEMPLATE_ERROR, Templates, general_rendering,
    render, rendering,
};
pub use schema::{
    DeclaredFunction, Lookup, Missing, Schemas, index_file, may_change_schema, may_define,
    pulled_views,
};
pub use session::{Definition, Session};
pub use suggest::nearest;
pub use word_counts::WordCounts;
