//! Rules and suppressions.
//!
//! Private to sql-lsp: this crate has no stable API.
