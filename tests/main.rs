//! Everything that drives the built binary. It is one target, so that it links once.

mod claims;
mod cli;
mod conformance;
mod fuzz_finds;
mod layers;
mod library;
mod lsp;
mod properties;
mod support;
mod verdicts;
