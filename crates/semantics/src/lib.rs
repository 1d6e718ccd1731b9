//! Resolves names and types into the resolved tree, incrementally.
//!
//! Private to sql-lsp: this crate has no stable API.
