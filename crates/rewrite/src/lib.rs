//! Edits that keep a query's result.
//!
//! Private to sql-lsp: this crate has no stable API.
