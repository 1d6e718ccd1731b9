//! Types, coercion, functions, tables and connector profiles.
//!
//! Private to sql-lsp: this crate has no stable API.
