//! Turns a source file into SQL and a map back to the source.
//!
//! Private to sql-lsp: this crate has no stable API.
