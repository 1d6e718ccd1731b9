//! Everything that drives the built binary. It is one target, so that it links once.

mod cli;
mod conformance;
mod lsp;
mod support;
