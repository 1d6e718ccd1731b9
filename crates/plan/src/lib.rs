//! Works out what each connector takes over from a query.
//!
//! Private to sql-lsp: this crate has no stable API.

pub mod joins;
mod verdicts;

pub use verdicts::*;
