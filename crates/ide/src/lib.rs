//! Editor features, in plain offsets.
//!
//! Private to sql-lsp: this crate has no stable API.
