//! The language server: protocol, positions and scheduling.
//!
//! Private to sql-lsp: this crate has no stable API.
