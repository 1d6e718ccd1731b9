//! The `sql-lsp` command: its arguments, and its output in each format.
//!
//! - Results go to standard output, in an order that does not depend on threads. Failures go to standard error.
//! - A file that cannot be read or analysed costs only itself.
//! - Text from a user's files or file names reaches a terminal only through `terminal::harmless`.
//! - It holds no logic that the server would want. That belongs in `analysis`.
//!
//! Private to sql-lsp: this crate has no stable API.

mod arguments;
mod batches;
mod catalog_notes;
mod changes;
mod check;
mod compile;
mod explain;
mod fmt;
mod impact;
mod import;
mod init;
mod inputs;
mod interrupted;
mod lineage;
mod parallel;
mod progress;
mod pull;
mod query_log;
mod rename;
mod revision;
mod rewrite;
mod rule;
mod snapshot_file;
mod status;
mod terminal;
mod tree;
mod unread_mentions;
mod usage;

use std::process::ExitCode;

use arguments::{Arguments, Catalog, Command};
use clap::{CommandFactory, Parser};

/// The exit code. Of two, the greater holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    /// An error or a warning was found.
    Findings = 1,
    /// The tool could not do its job.
    Failed = 2,
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    run_with(std::env::args_os())
}

/// Like [`run`], for a host with arguments of its own. It sets up the process's threads, so it may be called only once.
pub fn run_with(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> ExitCode {
    let arguments = Arguments::parse_from(arguments);
    let reading = &arguments.reading;
    let config = reading.config.as_deref();
    let status = match &arguments.command {
        Command::Check(options) => parallel::batch(|| check::run(options, reading)),
        Command::Explain(options) => parallel::batch(|| explain::run(options, reading)),
        Command::Compile(options) => parallel::batch(|| compile::run(options, reading)),
        Command::Status(options) => parallel::batch(|| status::run(options, reading)),
        Command::Impact(options) => parallel::batch(|| impact::run(options, reading)),
        Command::Usage(options) => parallel::batch(|| usage::run(options, reading)),
        Command::Fmt(options) => parallel::batch(|| fmt::run(options, reading)),
        Command::Rename(renamed) => parallel::batch(|| rename::run(renamed, reading)),
        Command::Rewrite(options) => parallel::batch(|| rewrite::run(options, reading)),
        Command::Lineage(options) => parallel::batch(|| lineage::run(options, reading)),
        Command::Tree(options) => parallel::batch(|| tree::run(options, reading)),
        Command::Rule { name } => rule::run(name.as_deref(), config),
        Command::Catalog(Catalog::Pull(options)) => pull::run(options, config),
        Command::Catalog(Catalog::Import(options)) => import::run(options, config),
        Command::Init { folder } => parallel::batch(|| init::run(folder, config)),
        Command::Completions { shell } => completions(*shell),
        Command::Serve { .. } => return server::run(config),
    };
    ExitCode::from(status as u8)
}

fn completions(shell: clap_complete::Shell) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "sql-lsp", &mut script);
    terminal::print([script])
}
