//! `sql-lsp catalog pull`

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use catalog::Name;
use catalog::snapshot::Snapshot;
use indicatif::ProgressBar;
use workspace::pull::{Credentials, Progress, Selection, Server};

use crate::arguments::Pull;
use crate::{Status, progress, terminal};

/// Unless the configuration or an option names another.
pub const DEFAULT_SNAPSHOT: &str = "catalog.json";

pub fn run(options: &Pull, config: Option<&Path>) -> Status {
    pull(options, config).unwrap_or_else(terminal::fail)
}

fn pull(options: &Pull, config: Option<&Path>) -> Result<Status, Box<dyn std::error::Error>> {
    let server = server(options)?;
    let selection = selection(options)?;
    let configured = workspace::configured_snapshot(config)?;
    let path = options
        .output
        .clone()
        .or(configured.clone())
        .unwrap_or_else(|| PathBuf::from(DEFAULT_SNAPSHOT));
    let path = workspace::absolute(&path);
    if !path.parent().is_some_and(Path::is_dir) {
        return Err(workspace::Error::new(&path, "there is no such folder to write it in").into());
    }
    crate::interrupted::undo(path.parent());
    // A file that is not a snapshot of ours is never overwritten.
    let has_content = path
        .metadata()
        .is_ok_and(|it| it.len() > 0 || !it.is_file());
    let old = if has_content {
        workspace::read_snapshot(&path)?
    } else {
        Snapshot::default()
    };
    let meter = Meter::new();
    let pulled = workspace::pull::pull(server, &selection, old, &meter);
    meter.bar.finish_and_clear();
    workspace::write_snapshot(&path, &pulled?)?;

    let tables = meter.bar.position();
    let gaps = meter.warnings.into_inner();
    let shown = path
        .strip_prefix(workspace::absolute(Path::new(".")))
        .unwrap_or(&path)
        .display()
        .to_string();
    let mut report = format!(
        "Pulled {} into {shown}.",
        terminal::count(tables as usize, "table", "tables")
    );
    if configured.as_ref() != Some(&path) {
        report += " To use it, name it as `snapshot` under `[schema]` in sql-lsp.toml.";
    }
    Ok(
        terminal::print([&*terminal::harmless(&report), "\n"]).max(if gaps > 0 {
            Status::Findings
        } else {
            Status::Clean
        }),
    )
}

fn variable(name: &str) -> Result<Option<String>, String> {
    let value = std::env::var_os(name).filter(|value| !value.is_empty());
    value
        .map(|value| {
            value
                .into_string()
                .map_err(|_| format!("{name} is not valid UTF-8"))
        })
        .transpose()
}

fn server(options: &Pull) -> Result<Server, String> {
    let url = options
        .server
        .clone()
        .or(variable("TRINO_URL")?)
        .ok_or("name the server with --server or TRINO_URL")?;
    let user = options
        .user
        .clone()
        .or(variable("TRINO_USER")?)
        .or(variable("USER")?)
        .or(variable("USERNAME")?);
    let credentials = match (variable("TRINO_PASSWORD")?, variable("TRINO_TOKEN")?) {
        (None, None) => Credentials::None,
        (Some(password), None) => Credentials::Password(password),
        (None, Some(token)) => Credentials::Token(token),
        _ => return Err("TRINO_PASSWORD and TRINO_TOKEN are both set: keep one".into()),
    };
    let timeout = Duration::from_secs(options.timeout.into());
    let mut server = Server::new(
        &url,
        user.as_deref().unwrap_or("sql-lsp"),
        credentials,
        timeout,
    )?;
    if let Some(path) = &options.ca_cert {
        server.trust(path).map_err(|error| error.to_string())?;
    }
    Ok(server)
}

fn selection(options: &Pull) -> Result<Selection, String> {
    let name = |text: &str| match text.trim() {
        "" => Err("the name of a catalog or a schema cannot be empty".to_owned()),
        name => Ok(Name::from(name.to_lowercase())),
    };
    let schema = |text: &String| match text.split_once('.') {
        Some((catalog, schema)) => Ok((Some(name(catalog)?), name(schema)?)),
        None => Ok((None, name(text)?)),
    };
    Ok(Selection {
        catalogs: options
            .catalog
            .iter()
            .map(|text| name(text))
            .collect::<Result<_, _>>()?,
        schemas: options
            .schema
            .iter()
            .map(schema)
            .collect::<Result<_, String>>()?,
        has_statistics: options.statistics,
    })
}

/// A bar on a terminal, and elsewhere a line for each schema.
struct Meter {
    bar: ProgressBar,
    warnings: AtomicUsize,
}

impl Meter {
    fn new() -> Meter {
        let bar = progress::bar(0, "tables");
        progress::show(&bar);
        Meter {
            bar,
            warnings: AtomicUsize::new(0),
        }
    }
}

impl Progress for Meter {
    fn begin_schema(&self, catalog: &str, schema: &str, tables: usize) {
        let name = format!("{catalog}.{schema}");
        if self.bar.is_hidden() {
            terminal::note(format!(
                "{name}: {}",
                terminal::count(tables, "table", "tables")
            ));
        }
        self.bar.inc_length(tables as u64);
        self.bar.set_message(terminal::harmless(&name).into_owned());
    }

    fn finish_table(&self) {
        self.bar.inc(1);
    }

    fn warn(&self, message: String) {
        self.warnings.fetch_add(1, Ordering::Relaxed);
        self.bar
            .suspend(|| terminal::note(format!("warning: {message}")));
    }
}
