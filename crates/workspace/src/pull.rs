//! Asks a live Trino for its metadata.
//!
//! What cannot be learned about one table is reported, and the pull goes on. Any other failure ends it.

mod client;
mod schema;
mod server;
mod table;

use std::collections::BTreeMap;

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
        for (name, CatalogSettings { connector, .. }) in catalogs
            .iter()
            .filter(|it| self.selection.has_catalog(it.0))
        {
            let is_built_in = matches!(&**connector, "system" | "tpch" | "tpcds");
            let schemas = (!is_built_in)
                .then(|| self.schema_names(name))
                .transpose()?;
            snapshot.catalogs.insert(
                name.clone(),
                CatalogEntry {
                    connector: connector.clone(),
                    schemas,
                },
            );
        }
        self.require_schemas(&snapshot)?;
        for (catalog, entry) in &mut snapshot.catalogs {
            let mut earlier = old
                .catalogs
                .remove(catalog)
                .and_then(|it| it.schemas)
                .unwrap_or_default();
            for (name, schema) in entry.schemas.iter_mut().flatten() {
                *schema = match self.selection.has_schema(catalog, name) {
                    true => self
                        .schema(catalog, name)
                        .map_err(|it| it.explain(&format!("read `{catalog}.{name}`")))?,
                    false => earlier.remove(name).unwrap_or_default(),
                };
            }
        }
        snapshot.catalogs.extend(
            old.catalogs
                .into_iter()
                .filter(|(name, _)| !self.selection.has_catalog(name)),
        );
        snapshot.functions = self
            .functions("SHOW FUNCTIONS")
            .map_err(|it| it.explain("list the functions"))?;
        snapshot
            .functions
            .retain(|function| !function.is_built_in());
        Ok(snapshot)
    }

    fn schema_names(&self, catalog: &str) -> Result<BTreeMap<Name, SchemaEntry>, String> {
        let sql = format!(
            "SELECT schema_name FROM {}.information_schema.schemata",
            quoted(&[catalog])
        );
        let rows = self
            .client
            .query(&sql)
            .map_err(|it| it.explain(&format!("list the schemas of `{catalog}`")))?;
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
            let is_built_in = catalogs()
                .any(|(_, entry)| catalog::builtin_schema_exists(&entry.connector, schema));
            if !is_built_in && names().all(|name| name != schema) {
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
