//! `sql-lsp catalog pull`

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use catalog::Name;

use indicatif::ProgressBar;
use workspace::pull::{Credentials, Progress, Selection, Server};

use crate::arguments::Pull;
use crate::snapshot_file::SnapshotFile;
use crate::{Status, progress, terminal};

pub fn run(options: &Pull, config: Option<&Path>) -> Status {
    pull(options, config).unwrap_or_else(terminal::fail)
}

fn pull(options: &Pull, config: Option<&Path>) -> Result<Status, Box<dyn std::error::Error>> {
    let server = server(options)?;
    let selection = selection(options)?;
    let file = SnapshotFile::new(options.output.as_deref(), config)?;
    let meter = Meter::new();
    let pulled = workspace::pull::pull(server, &selection, file.read()?, &meter);
    meter.bar.finish_and_clear();
    let printed = file.write(&pulled?, "Pulled", meter.bar.position() as usize)?;
    let has_gaps = meter.warnings.into_inner() > 0;
    Ok(printed.max(if has_gaps {
        Status::Findings
    } else {
        Status::Clean
    }))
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

    let credentials = match (variable("TRINO_PASSWORD")?, variable("TRINO_TOKEN")?) {
        (None, None) => Credentials::None,
        (Some(password), None) => Credentials::Password(password),
        (None, Some(token)) => Credentials::Token(token),
        _ => return Err("TRINO_PASSWORD and TRINO_TOKEN are both set: keep one".into()),
    };
    // A token says who is asking. With another name beside it, Trino would check for the right to impersonate.
    let guessed_user = match credentials {
        Credentials::Token(_) => None,
        _ => variable("USER")?
            .or(variable("USERNAME")?)
            .or(Some("sql-lsp".into())),
    };
    let user = options
        .user
        .clone()
        .or(variable("TRINO_USER")?)
        .or(guessed_user);
    let timeout = Duration::from_secs(options.timeout.into());
    let mut server = Server::new(&url, user.as_deref(), credentials, timeout)?;
    // The variable is set for all programs, so a stale one must not stop a pull that needs no authority.
    let is_encrypted = url.trim().to_lowercase().starts_with("https");
    let of_environment = variable("SSL_CERT_FILE")?
        .filter(|_| is_encrypted)
        .map(PathBuf::from);
    if let Some(path) = options.ca_cert.clone().or(of_environment) {
        server.trust(&path).map_err(|error| error.to_string())?;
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
