//! The statements that carry a rename out on the engine, and what may go wrong with them.

use catalog::{TableKind, TableName};
use semantics::dbt::DbtNode;
use semantics::{Db, Project, Schemas, Severity, SourceFile};
use syntax::quote_identifier;

use super::{Job, Renaming, dbt, storage};
use crate::bindings::Symbol;

/// `new_name` is SQL.
pub(super) fn rename_table(table: &TableName, kind: TableKind, new_name: &str) -> String {
    let kind = kind.to_string().to_uppercase();
    let old_name = written(table, &quote_identifier(&table.table));
    format!("ALTER {kind} {old_name} RENAME TO {new_name}")
}

/// A table's column is altered, and so is that of a model which keeps its rows. Anything else has to be created again.
pub(super) fn rename_column(
    db: &Db,
    schemas: Schemas,
    project: Project,
    job: &Job,
    renaming: &mut Renaming,
) {
    for (name, model) in altered_tables(db, schemas, job) {
        let table = written(&name, &quote_identifier(&name.table));
        let old = quote_identifier(&job.old);
        let statement = format!("ALTER TABLE {table} RENAME COLUMN {old} TO {}", job.new.sql);
        add(db, project, statement, renaming);
        if model.is_some() && !is_placed(&name) {
            renaming.warnings.push(format!(
                "`{name}` keeps its rows, so run the ALTER before dbt runs again, with your catalog and schema in the place of `target`"
            ));
        }
        renaming
            .losses
            .extend(storage::loss(db, schemas, &name, model));
    }
    for heir in &job.heirs {
        let is_stale = match DbtNode::of_file(db, heir.1) {
            Some(model) => !dbt::keeps_rows(db, model),
            None => schemas
                .table(&heir.0)
                .found()
                .is_some_and(|it| it.kind != TableKind::Table),
        };
        if is_stale && !renaming.stale_views.contains(heir) {
            renaming.stale_views.push(heir.clone());
        }
    }
}

/// Where dbt's target is not known, the word `target` stands in for its catalog and schema.
fn is_placed(name: &TableName) -> bool {
    !name.catalog.contains("target") && !name.schema.contains("target")
}

/// The stored tables whose column is renamed, each with the dbt model that fills it.
pub(super) fn altered_tables(
    db: &Db,
    schemas: Schemas,
    job: &Job,
) -> Vec<(TableName, Option<DbtNode>)> {
    let own = match &job.symbol {
        Symbol::Column(table, _) => job.carriers.first().or(Some(table)),
        _ => None,
    };
    let mut tables = Vec::new();
    for name in own
        .into_iter()
        .chain(job.heirs.iter().map(|(name, _)| name))
    {
        let mut definers = job.heirs.iter().filter(|(heir, _)| heir == name);
        let model = definers.find_map(|(_, file)| DbtNode::of_file(db, *file));
        let is_stored = match (model, schemas.table(name).found()) {
            (Some(model), _) => dbt::keeps_rows(db, model),
            (None, Some(table)) => table.kind == TableKind::Table,
            (None, None) => Some(name) == own,
        };
        if is_stored && tables.iter().all(|(other, _)| other != name) {
            tables.push((name.clone(), model));
        }
    }
    tables
}

/// Adds a statement, with a warning if the engine would refuse it.
pub(super) fn add(db: &Db, project: Project, statement: String, renaming: &mut Renaming) {
    if renaming.statements.contains(&statement) {
        return;
    }
    let file = SourceFile::new(db, project, String::new(), statement.as_str().into());
    let refusal = semantics::errors(db, file)
        .into_iter()
        .find(|it| it.code == "not-supported");
    let refusal = refusal.filter(|it| it.severity == Severity::Error);
    let warning = refusal
        .as_ref()
        .map(|it| format!("Trino would refuse `{statement}`: {}", it.message));
    renaming.warnings.extend(warning);
    renaming.statements.push(statement);
}

/// A table's name as SQL, with `last` for its last part.
pub(super) fn written(name: &TableName, last: &str) -> String {
    let home = [&name.catalog, &name.schema]
        .into_iter()
        .filter(|part| !part.is_empty());
    home.map(|part| format!("{}.", quote_identifier(part)))
        .chain([last.to_owned()])
        .collect()
}
