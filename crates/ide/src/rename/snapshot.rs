//! What a rename means for the tables and views that a snapshot lists.

use std::sync::Arc;

use catalog::snapshot::{Listing, Snapshot, TableEntry};
use catalog::{Name, Settings, TableName};
use semantics::{Db, Project, Schemas};
use std::collections::BTreeMap;

use super::{Job, Renaming};
use crate::bindings::Symbol;
use crate::site::{Site, all_statements, project_schemas};

/// Whether the snapshot has a table, and no file defines it.
pub(super) fn is_only_source(schemas: Schemas, table: &TableName) -> bool {
    let is_listed = matches!(
        schemas.settings().snapshot.table(table),
        Listing::Described(_)
    );
    is_listed && !schemas.declared_tables().contains(table)
}

/// The settings with the snapshot that a pull will give once the statements have run.
pub(super) fn after_rename(settings: &Settings, job: &Job) -> Settings {
    let mut settings = settings.clone();
    let snapshot = Arc::make_mut(&mut settings.snapshot);
    match &job.symbol {
        Symbol::Table(name) => {
            if let Some(tables) = tables_beside(snapshot, name)
                && let Some(entry) = tables.remove(&name.table)
            {
                tables.insert(job.new.key.clone(), entry);
            }
        }
        Symbol::Column(own, _) => {
            for name in job.carriers.iter().chain([own]) {
                let entry = tables_beside(snapshot, name).and_then(|it| it.get_mut(&name.table));
                let columns = entry.into_iter().flat_map(|it| &mut it.columns);
                for column in columns.filter(|it| it.name == job.old) {
                    column.name = job.new.key.clone();
                }
            }
        }
        Symbol::Local(..) | Symbol::Function(_) => {}
    }
    settings
}

/// The tables of a table's schema, if that was pulled.
pub(super) fn tables_beside<'a>(
    snapshot: &'a mut Snapshot,
    name: &TableName,
) -> Option<&'a mut BTreeMap<Name, TableEntry>> {
    let schemas = snapshot.catalogs.get_mut(&name.catalog)?.schemas.as_mut()?;
    schemas.get_mut(&name.schema)?.tables.as_mut()
}

/// Warns of each view that no file defines and that will break. `breaks` is given each table that it reads, and its SQL.
pub(super) fn warn_of_views(
    db: &Db,
    project: Project,
    breaks: impl Fn(&TableName, &str) -> bool,
    renaming: &mut Renaming,
) {
    let declared = project_schemas(db, project).declared_tables();
    for file in semantics::pulled_views(db, project) {
        for site in all_statements(db, file).map(|it| Site::new(db, it)) {
            let sql = site.statement.text(db);
            let is_broken = site
                .tree()
                .table_scans()
                .any(|(_, scan)| breaks(&scan.name, sql));
            if let Some((view, _)) = site
                .created()
                .filter(|(view, _)| is_broken && !declared.contains(view))
            {
                renaming.warnings.push(format!(
                    "the cluster's view `{view}` uses the old name, and no file defines it: create it again"
                ));
            }
        }
    }
}
