//! All input and output: configuration, discovery, decoding and safe writes.
//!
//! Private to sql-lsp: this crate has no stable API.
