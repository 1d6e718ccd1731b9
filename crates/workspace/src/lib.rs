//! All input and output: configuration, discovery, decoding, safe writes and Trino's client protocol.
//!
//! - A [`Workspace`] keeps one project in its database for each configuration. What is in a project depends on the
//!   disk and not on what was asked for, so a file gets the same diagnostics alone or with the rest.
//! - Text is decoded in one place and keeps its line ends.
//! - A secret in a catalog's properties is dropped as it is read, and no error quotes a line of configuration.
//! - This crate does not analyse SQL.
//!
//! Private to sql-lsp: this crate has no stable API.

pub mod baseline;
mod catalog_notes;
mod clock;
mod config;
mod dbt;

mod discover;
mod disk;
mod encoding;
mod engines;
mod error;
mod glob;
pub mod glue;
mod hosts;
mod lines;
mod partitions;
mod paths;
mod project;
pub mod pull;

pub mod query_log;
mod revision;
mod scope;
mod snapshot;
mod sources;
mod spread;
mod style;
#[cfg(test)]
mod tests;
mod transaction;
mod workspace;

pub use ::dbt::{Options as DbtOptions, parse_vars};
pub use config::{CONFIG_FILE_NAME, LintLayer, catalog_folders, configured_snapshot, json_schema};
pub use detect::{Engine, Verdict};
pub use discover::{Found, is_sql_file, repository_root};
pub use disk::{MAX_FILE_BYTES, read_stream};
pub use encoding::{Decoded, Encoding};
pub use error::Error;
pub use lines::{LineEnd, LineIndex, Position};
pub use paths::{absolute, portable_path};
pub use revision::Revision;
pub use snapshot::{read_snapshot, write_snapshot};
pub use transaction::{Failure, FileChange, Recovery, commit, create_file, undo_interrupted};
pub use workspace::Workspace;
