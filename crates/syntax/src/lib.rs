//! Lexer, recovering parser and lossless syntax tree for Trino SQL.
//!
//! Private to sql-lsp: this crate has no stable API.
