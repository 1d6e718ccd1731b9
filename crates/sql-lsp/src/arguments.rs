//! The command line. The doc comments are the help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// A language server, linter and rewriter for Trino SQL.
#[derive(Parser)]
#[command(version, after_help = "Exit codes: 0 clean, 1 an error or a warning was found, 2 the job could not be done.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Use this configuration for every file, in place of the nearest sql-lsp.toml
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report what Trino would refuse, and what is slow or suspect
    Check(Check),
    /// Show each statement's output columns, and what each connector takes over
    Explain(Explain),
    /// Format files in place, changing only white space and the case of keywords
    Fmt(Fmt),
    /// Print a file's syntax tree or resolved tree
    Tree(Tree),
    /// Print the page of a rule or an error, or list them all
    Rule {
        /// As a diagnostic shows it, such as column-not-found
        name: Option<String>,
    },
    /// Run the language server on standard input and output
    Serve {
        /// Changes nothing. Some clients pass it.
        #[arg(long, hide = true)]
        stdio: bool,
    },
}

#[derive(Args)]
pub struct Check {
    /// Files and folders, or - for standard input
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Apply the safe fixes in place, and report what is left
    #[arg(long)]
    pub fix: bool,
    /// Let --fix and --diff also take fixes that may change a result
    #[arg(long)]
    pub unsafe_fixes: bool,
    /// Print what --fix would change, and write nothing
    #[arg(long, conflicts_with = "output_format")]
    pub diff: bool,
    /// Report only these rules, errors or groups
    #[arg(long, value_delimiter = ',', value_name = "NAME", value_parser = selector)]
    pub select: Vec<String>,
    /// Do not report these rules, errors or groups
    #[arg(long, value_delimiter = ',', value_name = "NAME", value_parser = selector)]
    pub ignore: Vec<String>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    pub output_format: OutputFormat,
}

#[derive(Args)]
pub struct Explain {
    /// Files and folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    pub output_format: OutputFormat,
}

#[derive(Args)]
pub struct Fmt {
    /// Files and folders, or - to format standard input to standard output
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// List the files that would change, write nothing, and exit with 1 if there are any
    #[arg(long)]
    pub check: bool,

    /// Like --check, but print what would change
    #[arg(long)]
    pub diff: bool,

    /// Put each statement on one line
    #[arg(long)]
    pub compact: bool,
}

#[derive(Args)]
pub struct Tree {
    /// A file, or - for standard input
    pub path: PathBuf,
    /// Print the resolved tree, with names and types
    #[arg(long)]
    pub resolved: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    #[default]
    Text,
    Json,
}

fn selector(name: &str) -> Result<String, lint::UnknownSelector> {
    lint::validate_selector(name.trim()).map(|()| name.trim().to_owned())
}
