//! Tries a move on a copy of the project, and says what it changes: types, errors and partition pruning.

use std::sync::Arc;

use catalog::connectors::PropertyKind;
use catalog::snapshot::{CatalogEntry, SchemaEntry, TableEntry};
use catalog::{Name, Settings, TableName};
use rustc_hash::FxHashMap;
use semantics::dbt::DbtNode;
use semantics::tree::{Reference, Span, Target, Tree};
use semantics::{Db, Project, Schemas, SourceFile};

use super::Move;
use super::names::FilePlan;
use crate::rename::{RenameError, Renaming, snapshot};
use crate::site::{Site, project_schemas, statements_of_every_branch};
use crate::trial::{Trial, new_error};

/// What connectors call the property that lists a table's partition columns.
const PARTITIONING_KEYS: [&str; 2] = ["partitioned_by", "partitioning"];

/// The old connector's key and the new one's, if they differ.
pub(super) fn partitioning_keys(
    schemas: Schemas,
    job: &Move,
) -> Option<(&'static str, &'static str)> {
    let key_in = |name: &TableName| {
        let offer = schemas.offer(&name.catalog)?;
        PARTITIONING_KEYS
            .into_iter()
            .find(|key| offer.property(PropertyKind::Table, key).is_some())
    };
    key_in(&job.from)
        .zip(key_in(&job.to))
        .filter(|(old, new)| old != new)
}

/// `sources` are the dbt sources whose YAML is edited, each with its new table.
pub(super) fn trial(
    db: &Db,
    project: Project,
    job: &Move,
    texts: &FxHashMap<SourceFile, Arc<str>>,
    sources: &FxHashMap<DbtNode, TableName>,
) -> Trial {
    let settings = with_moved_snapshot(project_schemas(db, project), job);
    Trial::with_settings(db, project, settings, texts, |node, facts| {
        if let Some(name) = sources.get(&node) {
            for (key, part) in [
                ("database", &name.catalog),
                ("schema", &name.schema),
                ("identifier", &name.table),
            ] {
                facts.spec.config.insert(key.into(), part.as_str().into());
            }
        }
    })
}

/// The settings with the snapshot that a pull will give after the move.
fn with_moved_snapshot(schemas: Schemas, job: &Move) -> Settings {
    let mut settings = schemas.settings().clone();
    let connector = schemas
        .settings()
        .connector(&job.to.catalog)
        .unwrap_or_default();
    let snapshot = Arc::make_mut(&mut settings.snapshot);
    let Some(old_schema) = snapshot.schema(&job.from.catalog, &job.from.schema) else {
        return settings;
    };
    let new_schema = SchemaEntry {
        functions: old_schema.functions.clone(),
        tables: old_schema.tables.as_ref().map(|_| Default::default()),
    };
    let new_catalog = CatalogEntry {
        connector: connector.into(),
        ..CatalogEntry::default()
    };
    let catalog = snapshot
        .catalogs
        .entry(job.to.catalog.clone())
        .or_insert(new_catalog);
    catalog
        .schemas
        .get_or_insert_default()
        .entry(job.to.schema.clone())
        .or_insert(new_schema);
    for (old, new) in job.tables(schemas) {
        let entry = snapshot::tables_beside(snapshot, &old).and_then(|it| it.remove(&old.table));
        if let Some((mut entry, tables)) = entry.zip(snapshot::tables_beside(snapshot, &new)) {
            if job.changes_catalog() {
                convert(schemas, job, &mut entry);
            }
            tables.insert(new.table, entry);
        }
    }
    settings
}

/// Makes a table what its copy in the new catalog will be, with the same partitions.
fn convert(schemas: Schemas, job: &Move, entry: &mut TableEntry) {
    entry.redirected_to = None;
    if let Some((old, new)) = partitioning_keys(schemas, job)
        && let Some(columns) = entry.properties.remove(old)
    {
        entry.properties.insert(new.into(), columns);
    }
    let Some(offer) = schemas.offer(&job.to.catalog) else {
        return;
    };
    let table = entry.to_table(None);
    for (column, known) in entry
        .columns
        .iter_mut()
        .zip(&table.columns)
        .filter(|(_, it)| it.ty.is_known())
    {
        column.ty = offer
            .stored_type(&known.ty, &table, false)
            .to_string()
            .into();
    }
}

/// Within a catalog nothing may change. In another, what breaks or reads more is the user's to mend.
pub(super) fn judge(
    db: &Db,
    trial: &Trial,
    job: &Move,
    plans: &[FilePlan],
    renaming: &mut Renaming,
) -> Result<(), RenameError> {
    for plan in plans.iter().filter(|it| it.is_concerned) {
        let after = statements_of_every_branch(&trial.db, trial.copies[&plan.file]);
        for (old, new) in statements_of_every_branch(db, plan.file).zip(after) {
            let [old_site, new_site] = [Site::new(db, old), Site::new(&trial.db, new)];
            // Where the old name stays behind, the user was told so.
            if new_site
                .tree()
                .table_scans()
                .any(|(_, scan)| job.destination(&scan.name).is_some())
            {
                continue;
            }
            let place = || old_site.place(Span::default());
            let error = new_error(&old_site.analysis, &new_site.analysis);
            let warnings = match error {
                Some(message) if job.changes_catalog() => {
                    vec![format!("{}: after the move, {message}", place())]
                }
                Some(message) => {
                    return Err(RenameError::Breaks {
                        place: place(),
                        message,
                    });
                }
                None if let Some(name) = lost_hidden_column(old_site.tree(), new_site.tree()) => {
                    vec![format!(
                        "{}: after the move, there is no hidden column `{name}`",
                        place()
                    )]
                }
                None if !binds_alike(old_site.tree(), new_site.tree()) => {
                    return Err(RenameError::Captures { place: place() });
                }
                None if job.changes_catalog() => lost_pruning(job, &old_site, &new_site),
                None => Vec::new(),
            };
            for warning in warnings {
                if !renaming.warnings.contains(&warning) {
                    renaming.warnings.push(warning);
                }
            }
        }
    }
    Ok(())
}

/// Another connector has other hidden columns, which shifts the ids of columns. So those are compared by name.
fn binds_alike(old: &Tree, new: &Tree) -> bool {
    let is_alike = |(before, after): (&Reference, &Reference)| match (&before.target, &after.target)
    {
        (Target::Column(before), Target::Column(after)) => old[*before].name == new[*after].name,
        (Target::Table(_), Target::Table(_)) | (Target::TableColumn(_), Target::TableColumn(_)) => {
            true
        }
        (Target::Window(_), Target::Window(_)) => true,
        (before, after) => before == after,
    };
    old.references.len() == new.references.len()
        && old.references.iter().zip(&new.references).all(is_alike)
}

/// A column such as `$file_size` that a statement reads, and no longer finds.
fn lost_hidden_column<'a>(old: &'a Tree, new: &'a Tree) -> Option<&'a Name> {
    let read = |tree: &'a Tree| {
        tree.references.iter().filter_map(|it| match it.target {
            Target::Column(column) => tree[column].name.as_ref(),
            _ => None,
        })
    };
    read(old).find(|name| name.starts_with('$') && read(new).all(|it| it != *name))
}

fn lost_pruning(job: &Move, old: &Site, new: &Site) -> Vec<String> {
    let before = &plan::pushdown(old.db, old.statement).scans;
    let after = &plan::pushdown(new.db, new.statement).scans;
    let mut lost = Vec::new();
    for (before, after) in before.iter().zip(after) {
        if job.destination(&before.table).is_none() || after.filter.is_none() {
            continue;
        }
        for (was, is) in before.predicates.iter().zip(&after.predicates) {
            if was.prunes_partitions && !is.prunes_partitions {
                let place = old.place(before.span);
                lost.push(format!(
                    "{place}: after the move, `{}` no longer prunes partitions",
                    was.text
                ));
            }
        }
    }
    lost
}

/// Notes the partitions to keep, each column whose type changes, and the hidden columns that are lost.
pub(super) fn compare_tables(
    db: &Db,
    project: Project,
    trial: &Trial,
    job: &Move,
    renaming: &mut Renaming,
) {
    let schemas = project_schemas(db, project);
    if let Some(unknown) = [&job.from, &job.to]
        .into_iter()
        .find(|it| schemas.offer(&it.catalog).is_none())
    {
        return renaming.notes.push(format!(
            "Types and pruning were not compared, as the connector of `{}` is not known",
            unknown.catalog
        ));
    }
    let moved = project_schemas(&trial.db, trial.project);
    for (old_name, new_name) in job.tables(schemas) {
        let Some((old, new)) = schemas
            .table(&old_name)
            .found()
            .zip(moved.table(&new_name).found())
        else {
            continue;
        };
        let partitions = schemas
            .offer_for(&old_name)
            .and_then(|it| it.partitions(&old));
        let partitions: Vec<&str> = partitions
            .iter()
            .flatten()
            .map(|it| it.column.as_str())
            .collect();
        if !partitions.is_empty() {
            renaming.notes.push(format!(
                "Partition {new_name} by {}, or filters will no longer prune it",
                partitions.join(", ")
            ));
        }
        let mut lost = Vec::new();
        for column in &old.columns {
            match new.column(&column.name) {
                Some(same) if !same.ty.is_spelled_like(&column.ty) && !column.is_hidden => {
                    renaming.notes.push(format!(
                        "{new_name}.{} will be {}, and was {}",
                        column.name, same.ty, column.ty
                    ))
                }
                None => lost.push(column.name.as_str()),
                Some(_) => {}
            }
        }
        if !lost.is_empty() {
            renaming.notes.push(format!(
                "{new_name} will lack the hidden columns {}",
                lost.join(", ")
            ));
        }
    }
}
