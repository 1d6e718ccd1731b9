//! Tells from evidence which engine each file is for.
//!
//! - [`Signs::of`] reads one file, and [`decide`] weighs all files of a project with their folders and other tools' settings.
//! - Both mistakes cost. Another engine's file gives false errors and wrong edits, and a Trino file that is taken for
//!   another engine's is not checked. So one habit from elsewhere, such as `::`, never decides.
//! - Comments, strings and the tags of templates are no evidence.
//!
//! Private to sql-lsp: this crate has no stable API.

mod decide;
mod engine;
mod signs;
mod step;
#[cfg(test)]
mod tests;
mod tokens;
pub mod tools;

pub use decide::{Candidate, Reader, Reading, Setting, Verdict, decide};
pub use engine::Engine;
pub use signs::Signs;
