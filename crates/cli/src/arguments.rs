//! The command line. The doc comments are the help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// As a path.
pub const STDIN: &str = "-";

/// A language server, linter and rewriter for Trino SQL.
#[derive(Parser)]
#[command(
    name = "sql-lsp",
    version,
    after_help = "Exit codes: 0 clean, 1 an error or a warning was found, 2 the job could not be done."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Reading files")]
pub struct Reading {
    /// Use this configuration for every file, in place of the nearest sql-lsp.toml
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Read standard input as the text of this file, which need not exist
    #[arg(long, global = true, value_name = "PATH")]
    pub stdin_filename: Option<PathBuf>,
    /// Pass over excluded files even if they are named
    #[arg(long, global = true)]
    pub force_exclude: bool,
    /// Values for dbt's var(), as a YAML mapping. They outrank all others
    #[arg(long, global = true, value_name = "YAML", value_parser = workspace::parse_vars)]
    pub vars: Option<serde_json::Map<String, serde_json::Value>>,
    /// The target of dbt's profile to render models for
    #[arg(long, global = true, value_name = "NAME")]
    pub target: Option<String>,
    /// The Trino release to check for. It outranks the configuration
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u32).range(i64::from(catalog::FIRST_TRINO_VERSION)..))]
    pub trino_version: Option<u32>,
}

impl Reading {
    pub fn workspace(&self) -> workspace::Workspace {
        // The user's own profiles are read only on request, so that a plain run is the same on every machine.
        let own_folders = [
            std::env::var_os("DBT_PROFILES_DIR").map(PathBuf::from),
            std::env::home_dir().map(|home| home.join(".dbt")),
        ];
        let options = workspace::DbtOptions {
            vars: self.vars.clone().unwrap_or_default(),
            target: self.target.clone(),
            profile_folders: own_folders
                .iter()
                .flatten()
                .filter(|_| self.target.is_some())
                .map(|it| workspace::absolute(it))
                .collect(),
        };
        workspace::Workspace::new(self.config.as_deref())
            .with_dbt_options(options)
            .with_trino_version(self.trino_version)
    }

    pub fn takes_stdin(&self, paths: &[PathBuf]) -> bool {
        self.stdin_filename.is_some() || paths.iter().any(|path| path == STDIN)
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Report what Trino would refuse, and what is slow or suspect
    Check(Check),
    /// Say what was understood of a project, what was not, and what would help
    Status(Survey),
    /// Show each statement's output columns, and what each connector takes over
    Explain(Explain),
    /// Print the SQL that a dbt model or another template becomes
    Compile(Compile),
    /// Format files in place, changing only white space and the case of keywords
    Fmt(Fmt),
    /// Rename a schema, a table or a column in every file, and print the ALTER statements to run
    #[command(subcommand)]
    Rename(Renamed),
    /// Search for SQL of some shape, or replace it in place
    Rewrite(Rewrite),
    /// Show what a table or a column comes from, and what depends on it
    Lineage(Lineage),
    /// Show what the work tree changes since a git revision, what that breaks and what it affects
    Impact(Impact),
    /// Count how tables and columns are read, filtered and joined
    Usage(Usage),
    /// Print a file's syntax tree or resolved tree
    Tree(Tree),
    /// Make a snapshot of a live Trino's or of Athena's metadata
    #[command(subcommand)]
    Catalog(Catalog),
    /// Look at a repository, and write a short sql-lsp.toml for it
    Init {
        #[arg(default_value = ".")]
        folder: PathBuf,
    },
    /// Print the page of a rule or an error, or list them all
    Rule {
        /// As a diagnostic shows it, such as column-not-found
        name: Option<String>,
    },
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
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
    /// In place of the findings, count them by rule, and the files by how much of each was analysed
    #[arg(long, conflicts_with = "diff")]
    pub statistics: bool,
    /// Report only these rules, errors or groups
    #[arg(long, value_delimiter = ',', value_name = "NAME")]
    pub select: Vec<String>,
    /// Do not report these rules, errors or groups
    #[arg(long, value_delimiter = ',', value_name = "NAME")]
    pub ignore: Vec<String>,
    /// Do not report the findings that this file lists
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Report only the findings that are new since this git revision's merge base with HEAD
    #[arg(long, value_name = "REV", conflicts_with_all = ["baseline", "fix", "diff"])]
    pub since: Option<String>,
    /// Write today's findings to the baseline, in place of reporting them
    #[arg(long, requires = "baseline", conflicts_with_all = ["diff", "statistics", "output_format"])]
    pub update_baseline: bool,
    /// Exit with 0 even if there are findings
    #[arg(long)]
    pub exit_zero: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    pub output_format: CheckFormat,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum CheckFormat {
    #[default]
    #[value(alias = "full")]
    Text,
    Concise,
    Json,
    Github,
    Gitlab,
    Sarif,
    Junit,
}

#[derive(Args)]
pub struct Survey {
    /// Files and folders
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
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

#[derive(Subcommand)]
pub enum Catalog {
    /// Snapshot a live Trino's tables and functions into a file to commit
    #[command(after_help = "A password is taken from TRINO_PASSWORD, or a token from TRINO_TOKEN.")]
    Pull(Pull),
    /// Make a snapshot for Athena from the JSON of `aws glue get-tables` and `get-partitions`
    Import(Import),
}

#[derive(Args)]
pub struct Import {
    /// What those commands printed
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The catalog that the databases are in
    #[arg(long, default_value = "awsdatacatalog", value_name = "NAME")]
    pub catalog: String,
    /// [default: `snapshot` in the configuration, or else catalog.json]
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Pull {
    /// Such as https://trino.example.com:8443 [default: TRINO_URL]
    #[arg(long, alias = "url", value_name = "URL")]
    pub server: Option<String>,
    /// [default: TRINO_USER, or else the token's user or your login name]
    #[arg(long, value_name = "NAME")]
    pub user: Option<String>,
    /// Pull only these catalogs, and keep the rest of the snapshot
    #[arg(long, value_delimiter = ',', value_name = "NAME")]
    pub catalog: Vec<String>,
    /// Pull only these schemas, and keep the rest of the snapshot
    #[arg(long, value_delimiter = ',', value_name = "[CATALOG.]NAME")]
    pub schema: Vec<String>,
    /// Also pull the size of each table and a summary of its partitions, for costs and join order
    #[arg(long)]
    pub statistics: bool,
    /// Trust the authorities in this PEM file, in place of the public ones [default: SSL_CERT_FILE]
    #[arg(long, value_name = "FILE")]
    pub ca_cert: Option<PathBuf>,
    /// How long to wait for one answer, retries included
    #[arg(long, default_value_t = 120, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    pub timeout: u32,
    /// [default: `snapshot` in the configuration, or else catalog.json]
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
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

#[derive(Subcommand)]
pub enum Renamed {
    /// Rename a schema, or move it to another catalog
    Schema(Rename),
    /// Rename a table or a view, or move it to another schema or catalog
    Table(Rename),
    /// Rename a column. Queries and views keep their output names, with AS
    Column {
        #[command(flatten)]
        options: Rename,
        /// Let output names change too, and follow them into all that reads them
        #[arg(long)]
        downstream: bool,
    },
}

impl Renamed {
    pub fn options(&self) -> &Rename {
        let (Renamed::Schema(options) | Renamed::Table(options) | Renamed::Column { options, .. }) =
            self;
        options
    }
}

#[derive(Args)]
pub struct Rename {
    /// catalog.schema, then .table and .column as needed. The default catalog and schema may be left out
    #[arg(value_name = "FULL.NAME")]
    pub name: String,
    /// The new name. With a schema or a catalog before it, the table or schema moves there
    #[arg(value_name = "NEW")]
    pub new_name: String,
    /// The files and folders to change
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Print what would change, and write nothing
    #[arg(long)]
    pub diff: bool,
    /// Edit the files and give no ALTER, for a table that you will write again under the new name
    #[arg(long)]
    pub files_only: bool,
}

#[derive(Args)]
pub struct Rewrite {
    /// SQL with placeholders: $name, $list..., ${name:type(varchar)}, ${name:column(orders.status)}
    #[arg(long, allow_hyphen_values = true)]
    pub pattern: String,
    /// What to put in the place of each match. Without it, the matches are listed
    #[arg(long, allow_hyphen_values = true)]
    pub replacement: Option<String>,
    /// Files and folders, or - for standard input
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Print what would change, and write nothing
    #[arg(long, requires = "replacement")]
    pub diff: bool,
    /// How to list the matches
    #[arg(
        long,
        value_enum,
        default_value_t,
        value_name = "FORMAT",
        conflicts_with = "replacement"
    )]
    pub output_format: OutputFormat,
}

#[derive(Args)]
pub struct Lineage {
    /// catalog.schema.table, with .column for a column and .field for a field of a row. The default catalog and schema may be left out
    #[arg(value_name = "FULL.NAME")]
    pub name: String,
    /// Files and folders. All of their project is searched
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Show only what it comes from
    #[arg(long)]
    pub upstream: bool,
    /// Show only what depends on it
    #[arg(long)]
    pub downstream: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    pub output_format: LineageFormat,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum LineageFormat {
    #[default]
    Text,
    Json,
    Mermaid,
    Dot,
    Openlineage,
}

#[derive(Args)]
pub struct Compile {
    /// A file, or - for standard input
    pub path: PathBuf,
    /// Take the incremental side of is_incremental(), in place of the full build
    #[arg(long)]
    pub incremental: bool,
}

#[derive(Args)]
pub struct Tree {
    /// A file, or - for standard input
    pub path: PathBuf,
    /// Print the resolved tree, with names and types
    #[arg(long)]
    pub resolved: bool,
    /// Print the SQL that a template gives, each variant under a heading
    #[arg(long, conflicts_with = "resolved")]
    pub rendered: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub struct Impact {
    /// Such as origin/main. The comparison is with its merge base with HEAD
    #[arg(value_name = "REV")]
    pub revision: String,
    /// Files and folders. All of their project is compared
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Also name the queries of this log that would break: CSV or JSON lines with query, catalog and schema
    #[arg(long, value_name = "FILE")]
    pub query_log: Option<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    pub output_format: ImpactFormat,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum ImpactFormat {
    #[default]
    Text,
    Json,
    Markdown,
}

#[derive(Args)]
pub struct Usage {
    /// Files and folders. All of their project is counted
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Also count the queries of this log: CSV or JSON lines with query, catalog and schema
    #[arg(long, value_name = "FILE")]
    pub query_log: Option<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    pub output_format: OutputFormat,
}
