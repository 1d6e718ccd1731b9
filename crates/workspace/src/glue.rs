//! Makes a snapshot for Athena from what `aws glue get-tables` and `get-partitions` print.

mod hive_type;
mod model;
mod table;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use catalog::snapshot::{CatalogEntry, SchemaEntry, Snapshot};
use catalog::{Name, TableName};
use files::Files;

use crate::Error;
use crate::sources::Disk;

pub struct Imported {
    pub snapshot: Snapshot,
    pub tables: usize,
    /// What is left out of it.
    pub gaps: Vec<String>,
}

/// Each database that the files have a table of is replaced. The rest stays as `old` has it.
pub fn import(paths: &[PathBuf], catalog: &Name, old: Snapshot) -> Result<Imported, Error> {
    let mut tables = BTreeMap::new();
    let mut partitions: BTreeMap<TableName, Vec<model::Partition>> = BTreeMap::new();
    // The databases of which a page says that more follow, and those of which a page is the last.
    let mut continued = BTreeSet::new();
    let mut ended = BTreeSet::new();
    let name = |database: &str, table: &str| {
        TableName::new(
            catalog.clone(),
            database.to_lowercase(),
            table.to_lowercase(),
        )
    };
    for path in paths {
        for page in pages(path)? {
            for table in page.table_list.into_iter().flatten().chain(page.table) {
                let name = name(&table.database_name, &table.name);
                let pages_of_kind = if page.next_token.is_some() {
                    &mut continued
                } else {
                    &mut ended
                };
                pages_of_kind.insert(name.schema.clone());
                tables.insert(name, table);
            }
            for partition in page.partitions.into_iter().flatten() {
                partitions
                    .entry(name(&partition.database_name, &partition.table_name))
                    .or_default()
                    .push(partition);
            }
        }
    }

    let cut_short = |database| {
        format!("the list of `{database}` ends with a NextToken, so some of its tables are missing")
    };
    let mut gaps: Vec<String> = continued.difference(&ended).map(cut_short).collect();
    let mut fresh: BTreeMap<Name, SchemaEntry> = BTreeMap::new();
    for (name, table) in &tables {
        let own = partitions.remove(name).unwrap_or_default();
        let entry = table::entry(name, table, &own, &mut gaps);
        let schema = fresh.entry(name.schema.clone()).or_default();
        schema
            .tables
            .get_or_insert_default()
            .insert(name.table.clone(), entry);
    }
    gaps.extend(
        partitions.keys().map(|name| {
            format!("the partitions of `{name}` are left out, as no file has its table")
        }),
    );

    let is_only_athena = old.is_athena || old.catalogs.is_empty();
    let mut snapshot = Snapshot {
        version: catalog::snapshot::VERSION,
        is_athena: is_only_athena,
        ..old
    };
    let glue = CatalogEntry {
        connector: "hive".into(),
        ..CatalogEntry::default()
    };
    let entry = snapshot.catalogs.entry(catalog.clone()).or_insert(glue);
    entry.unread = false;
    entry.schemas.get_or_insert_default().extend(fresh);
    Ok(Imported {
        snapshot,
        tables: tables.len(),
        gaps,
    })
}

/// A loop in a shell appends the output of several commands to one file.
fn pages(path: &std::path::Path) -> Result<Vec<model::Page>, Error> {
    let text = Disk
        .read_data(path)
        .map_err(|cause| Error::new(path, cause))?;
    let refusal = |cause: &dyn std::fmt::Display| {
        Error::new(
            path,
            format!("it is not the JSON of `aws glue get-tables` or `get-partitions`: {cause}"),
        )
    };
    let stream =
        serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}')).into_iter();
    let pages: Vec<model::Page> = stream
        .collect::<Result<_, _>>()
        .map_err(|it| refusal(&it))?;
    let is_foreign =
        |it: &model::Page| it.table_list.is_none() && it.table.is_none() && it.partitions.is_none();
    if pages.is_empty() || pages.iter().any(is_foreign) {
        return Err(refusal(&"it has no `TableList`, `Table` or `Partitions`"));
    }
    Ok(pages)
}
