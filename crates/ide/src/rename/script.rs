//! The statements that carry a rename out on the engine, and what may go wrong with them.

use catalog::{PropertyValue, Table, TableKind, TableName};
use semantics::{Db, Project, Schemas, Severity, SourceFile};
use syntax::quote_identifier;

use super::{Job, NewName, Renaming};

pub(super) fn rename_table(table: &TableName, kind: TableKind, new: &NewName) -> String {
    let kind = kind.to_string().to_uppercase();
    format!(
        "ALTER {kind} {} RENAME TO {}",
        written(table, &quote_identifier(&table.table)),
        written(table, &new.sql)
    )
}

/// A table's column is altered. A view has to be created again. `heirs` are those that the project creates.
pub(super) fn rename_column(
    db: &Db,
    schemas: Schemas,
    project: Project,
    job: &Job,
    heirs: Vec<(TableName, SourceFile)>,
    renaming: &mut Renaming,
) {
    for (index, name) in job.carriers.iter().enumerate() {
        let table = schemas.table(name).found();
        let is_model = heirs
            .iter()
            .any(|(heir, file)| heir == name && file.role(db).is_some());
        if !is_model
            && table
                .as_ref()
                .map_or(index == 0, |it| it.kind == TableKind::Table)
        {
            let (table_name, old) = (
                written(name, &quote_identifier(&name.table)),
                quote_identifier(&job.old),
            );
            let statement = format!(
                "ALTER TABLE {table_name} RENAME COLUMN {old} TO {}",
                job.new.sql
            );
            if add(db, project, statement, renaming) {
                renaming
                    .warnings
                    .extend(lost_values(schemas, name, table.as_deref()));
            }
        }
    }
    let is_view = |name: &TableName| {
        schemas
            .table(name)
            .found()
            .is_some_and(|it| it.kind != TableKind::Table)
    };
    for heir in heirs {
        if (is_view(&heir.0) || heir.1.role(db).is_some()) && !renaming.stale_views.contains(&heir)
        {
            renaming.stale_views.push(heir);
        }
    }
}

/// Whether it is new, and the engine would take it.
pub(super) fn add(db: &Db, project: Project, statement: String, renaming: &mut Renaming) -> bool {
    if renaming.statements.contains(&statement) {
        return false;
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
    refusal.is_none()
}

/// Hive renames a column only in the metastore, and looks for the columns of some formats by name in the files.
fn lost_values(schemas: Schemas, name: &TableName, table: Option<&Table>) -> Option<String> {
    let catalog = schemas
        .settings()
        .catalogs
        .get(&name.catalog)
        .filter(|it| it.connector == "hive")?;
    let setting = |key: &str| Some(catalog.properties.get(key)?.as_ref()?.to_uppercase());
    let format = match table.map(|it| it.properties.get("format")) {
        Some(Some(PropertyValue::Text(format))) => format.to_uppercase(),
        Some(None) => setting("hive.storage-format").unwrap_or_else(|| "ORC".into()),
        _ => {
            return Some(format!(
                "if Hive reads the files of `{name}` by name, as Parquet, the column turns NULL"
            ));
        }
    };
    let key = format!("hive.{}.use-column-names", format.to_lowercase());
    let remedy = match format.as_str() {
        "PARQUET" if setting(&key).is_none_or(|it| it != "FALSE") => {
            format!(", or set {key}=false")
        }
        "ORC" if setting(&key).is_some_and(|it| it == "TRUE") => format!(", or set {key}=false"),
        "AVRO" | "JSON" | "OPENX_JSON" => String::new(),
        _ => return None,
    };
    Some(format!(
        "Hive reads the {format} files of `{name}` by column name, so the renamed column is NULL in all that were \
         written before: write them again{remedy}"
    ))
}

/// A table's name as SQL, with `last` for its last part.
fn written(name: &TableName, last: &str) -> String {
    let home = [&name.catalog, &name.schema]
        .into_iter()
        .filter(|part| !part.is_empty());
    home.map(|part| format!("{}.", quote_identifier(part)))
        .chain([last.to_owned()])
        .collect()
}
