//! Asks a live Trino for its metadata.
//!
//! A catalog, a schema or a table that fails is reported and keeps what the old snapshot has of it. A failure of the
//! whole cluster ends the pull.

mod client;
mod proxy;
mod schema;
mod server;
mod statistics;
mod table;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicBool, Ordering};

use catalog::snapshot::{CatalogEntry, FunctionEntry, SchemaEntry, Snapshot};
use catalog::{CatalogSettings, Name, Settings};
use client::{Client, Failure, Row};
pub use server::{Credentials, Server};

use crate::config::advice;

/// What to pull. With no catalog and no schema, everything.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub catalogs: Vec<Name>,
    /// Each with its catalog, or else to be looked for in every chosen one.
    pub schemas: Vec<(Option<Name>, Name)>,
    pub has_statistics: bool,
}

pub trait Progress: Sync {
    /// The tables of a schema are listed, and are now described.
    fn begin_schema(&self, catalog: &str, schema: &str, tables: usize);
    fn finish_table(&self);
    /// Something is left out of the snapshot.
    fn warn(&self, message: String);
}

struct Pull<'a> {
    client: Client,
    selection: &'a Selection,
    progress: &'a dyn Progress,
    /// The connector of each catalog.
    settings: Settings,
    has_read_part: AtomicBool,
    has_failed_part: AtomicBool,
}

/// What is not selected stays as `old` has it.
pub fn pull(
    server: Server,
    selection: &Selection,
    old: Snapshot,
    progress: &dyn Progress,
) -> Result<Snapshot, String> {
    let client = Client::new(server);
    let listed = client.query("SELECT catalog_name, connector_name FROM system.metadata.catalogs");
    let catalog = |row: &Row| {
        (
            row.name(0),
            CatalogSettings {
                connector: row.name(1),
                ..CatalogSettings::default()
            },
        )
    };
    let catalogs = listed
        .map_err(|it| it.explain("list the catalogs"))?
        .iter()
        .map(catalog)
        .collect();
    Pull {
        client,
        selection,
        progress,
        settings: Settings {
            catalogs,
            ..Settings::default()
        },
        has_read_part: false.into(),
        has_failed_part: false.into(),
    }
    .run(old)
}

/// Always in quotes, as the server may reserve more words than we know of.
fn quoted(parts: &[&str]) -> String {
    parts
        .iter()
        .map(|part| format!("\"{}\"", part.replace('"', "\"\"")))
        .collect::<Vec<_>>()
        .join(".")
}

impl Selection {
    fn named_catalogs(&self) -> impl Iterator<Item = &Name> {
        self.catalogs.iter().chain(
            self.schemas
                .iter()
                .filter_map(|(catalog, _)| catalog.as_ref()),
        )
    }

    fn has_catalog(&self, catalog: &Name) -> bool {
        let is_open =
            self.catalogs.is_empty() && self.schemas.iter().any(|(owner, _)| owner.is_none());
        is_open
            || self.named_catalogs().next().is_none()
            || self.named_catalogs().any(|it| it == catalog)
    }

    fn has_schema(&self, catalog: &Name, schema: &Name) -> bool {
        let mut own = self
            .schemas
            .iter()
            .filter(|(owner, _)| owner.as_ref().is_none_or(|it| it == catalog))
            .peekable();
        own.peek().is_none() || own.any(|(_, name)| name == schema)
    }
}

impl Pull<'_> {
    fn run(&self, mut old: Snapshot) -> Result<Snapshot, String> {
        let catalogs = &self.settings.catalogs;
        if let Some(missing) = self
            .selection
            .named_catalogs()
            .find(|name| !catalogs.contains_key(*name))
        {
            let advice = advice(missing, catalogs.keys().map(Name::as_str));
            return Err(format!("the server has no catalog `{missing}`{advice}"));
        }
        let mut snapshot = Snapshot::default();
        for (name, settings) in catalogs
            .iter()
            .filter(|it| self.selection.has_catalog(it.0))
        {
            snapshot
                .catalogs
                .insert(name.clone(), self.list_catalog(name, &settings.connector)?);
        }
        self.require_schemas(&snapshot)?;
        for (name, entry) in &mut snapshot.catalogs {
            self.fill_catalog(name, entry, old.catalogs.remove(name))?;
        }
        if self.has_failed_part.load(Ordering::Relaxed)
            && !self.has_read_part.load(Ordering::Relaxed)
        {
            return Err("nothing that was asked for could be read".into());
        }
        snapshot.catalogs.extend(
            old.catalogs
                .into_iter()
                .filter(|(name, _)| !self.selection.has_catalog(name)),
        );
        self.add_redirection_targets(&mut snapshot);
        let functions = self.part("list the functions", self.functions("SHOW FUNCTIONS"))?;
        snapshot.functions = functions.unwrap_or(old.functions);
        snapshot
            .functions
            .retain(|function| !function.is_built_in());
        snapshot.trino_version = self.release();
        Ok(snapshot)
    }

    /// `None`, after a warning, if Trino refuses the statement that one part of the snapshot needs.
    fn part<T>(&self, aim: &str, result: Result<T, Failure>) -> Result<Option<T>, String> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(refusal @ Failure::Refused { .. }) => {
                self.progress.warn(refusal.explain(aim));
                self.has_failed_part.store(true, Ordering::Relaxed);
                Ok(None)
            }
            Err(broken) => Err(broken.explain(aim)),
        }
    }

    /// A catalog with the names of its schemas.
    fn list_catalog(&self, name: &Name, connector: &Name) -> Result<CatalogEntry, String> {
        let mut entry = CatalogEntry {
            connector: connector.clone(),
            ..CatalogEntry::default()
        };
        let is_built_in = matches!(&**connector, "system" | "tpch" | "tpcds");
        if !is_built_in {
            entry.schemas = self.part(
                &format!("list the schemas of `{name}`"),
                self.schema_names(name),
            )?;
            entry.unread = entry.schemas.is_none();
        }
        Ok(entry)
    }

    fn fill_catalog(
        &self,
        catalog: &Name,
        entry: &mut CatalogEntry,
        old: Option<CatalogEntry>,
    ) -> Result<(), String> {
        let mut earlier = old.and_then(|it| it.schemas);
        if entry.unread {
            entry.unread = earlier.is_none();
            entry.schemas = earlier;
            return Ok(());
        }
        for (name, schema) in entry.schemas.iter_mut().flatten() {
            *schema = earlier
                .as_mut()
                .and_then(|it| it.remove(name))
                .unwrap_or_default();
            if !self.selection.has_schema(catalog, name) {
                continue;
            }
            let fresh = self.schema(catalog, name, schema);
            if let Some(fresh) = self.part(&format!("read `{catalog}.{name}`"), fresh)? {
                *schema = fresh;
                self.has_read_part.store(true, Ordering::Relaxed);
            }
        }
        Ok(())
    }

    /// A redirected table is judged by the connector of another catalog, which may not have been asked for.
    fn add_redirection_targets(&self, snapshot: &mut Snapshot) {
        let schemas = snapshot
            .catalogs
            .values()
            .flat_map(|it| it.schemas.iter().flatten());
        let tables = schemas.flat_map(|(_, schema)| schema.tables.iter().flatten());
        let targets: BTreeSet<Name> = tables
            .filter_map(|(_, table)| table.redirected_to.clone())
            .collect();
        for target in targets {
            let Some(connector) = self.settings.connector(&target) else {
                continue;
            };
            let unread = CatalogEntry {
                connector: connector.into(),
                unread: true,
                schemas: None,
            };
            snapshot.catalogs.entry(target).or_insert(unread);
        }
    }

    /// Starburst's `443-e.1` is release 443. A development build has no number.
    fn release(&self) -> Option<u32> {
        let rows = self.client.query("SELECT version()").ok()?;
        let digits = rows
            .first()?
            .text(0)
            .split(|it: char| !it.is_ascii_digit())
            .next()?;
        digits
            .parse()
            .ok()
            .filter(|release| (catalog::FIRST_TRINO_VERSION..1000).contains(release))
    }

    fn schema_names(&self, catalog: &str) -> Result<BTreeMap<Name, SchemaEntry>, Failure> {
        let sql = format!(
            "SELECT schema_name FROM {}.information_schema.schemata",
            quoted(&[catalog])
        );
        let rows = self.client.query(&sql)?;
        let names = rows
            .iter()
            .map(|row| row.name(0))
            .filter(|name| name != "information_schema");
        Ok(names.map(|name| (name, SchemaEntry::default())).collect())
    }

    fn require_schemas(&self, snapshot: &Snapshot) -> Result<(), String> {
        for (owner, schema) in &self.selection.schemas {
            let catalogs = || {
                snapshot
                    .catalogs
                    .iter()
                    .filter(|it| owner.as_ref().is_none_or(|owner| owner == it.0))
            };
            let names = || {
                catalogs()
                    .flat_map(|(catalog, _)| snapshot.schema_names(catalog))
                    .map(Name::as_str)
            };
            let is_unlisted = catalogs().any(|(_, entry)| {
                entry.unread || catalog::builtin_schema_exists(&entry.connector, schema)
            });
            if !is_unlisted && names().all(|name| name != schema) {
                return Err(format!(
                    "the chosen catalogs have no schema `{schema}`{}",
                    advice(schema, names())
                ));
            }
        }
        Ok(())
    }

    fn functions(&self, sql: &str) -> Result<Vec<FunctionEntry>, Failure> {
        let entry = |row: &Row| FunctionEntry {
            name: row.name(0),
            returns: row.text(1).to_owned(),
            arguments: FunctionEntry::split_arguments(row.text(2)),
            kind: row.name(3),
            deterministic: row.is_true(4),
        };
        let mut functions: Vec<_> = self
            .client
            .query(sql)?
            .iter()
            .map(entry)
            .filter(|it| it.kind != "table")
            .collect();
        functions.sort();
        functions.dedup();
        Ok(functions)
    }
}
