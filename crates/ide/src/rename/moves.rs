//! Moves a table or a whole schema to another name, schema or catalog.
//!
//! No column changes its name, so only the names of tables and schemas are written anew.

mod names;
mod outcome;
mod sources;

use catalog::{Name, TableKind, TableName};
use rustc_hash::FxHashMap;
use semantics::{Database, Db, Project, Schemas, SourceFile};
use syntax::quote_identifier;

use super::{FileEdits, Job, NewName, RenameError, Renaming, history, script, snapshot};
use crate::bindings::{Border, Symbol};
use crate::site::project_schemas;
use crate::spread::spread_files;

/// The `table` of both names is empty if a whole schema moves.
struct Move {
    from: TableName,
    to: TableName,
}

impl Move {
    fn is_of_schema(&self) -> bool {
        self.from.table.is_empty()
    }

    fn changes_catalog(&self) -> bool {
        self.from.catalog != self.to.catalog
    }

    /// The word that every mention of what moves has, unless it leans on the session's schema.
    fn old_word(&self) -> &Name {
        if self.is_of_schema() {
            &self.from.schema
        } else {
            &self.from.table
        }
    }

    /// The new name of a table, or with an empty `table` of a schema. `None` if it does not move.
    fn destination(&self, name: &TableName) -> Option<TableName> {
        if (&name.catalog, &name.schema) != (&self.from.catalog, &self.from.schema) {
            return None;
        }
        // A metadata table, such as `"orders$files"`, follows its table.
        let suffix = name.table.strip_prefix(&*self.from.table)?;
        let is_moved = self.is_of_schema() || suffix.is_empty() || suffix.starts_with('$');
        is_moved.then(|| TableName {
            table: format!("{}{suffix}", self.to.table).into(),
            ..self.to.clone()
        })
    }

    /// The known tables that move, each with its new name.
    fn tables(&self, schemas: Schemas) -> Vec<(TableName, TableName)> {
        let names = schemas
            .table_names(&self.from.catalog, &self.from.schema)
            .into_iter();
        let names = names.map(|table| TableName {
            table,
            ..self.from.clone()
        });
        names
            .filter_map(|name| Some((name.clone(), self.destination(&name)?)))
            .collect()
    }

    /// The rename whose old name is looked for in text that is not analysed.
    fn as_job(&self) -> Job<'static> {
        Job {
            symbol: Symbol::Table(self.from.clone()),
            old: self.old_word().clone(),
            new: NewName {
                sql: String::new(),
                key: Name::default(),
            },
            border: Border::Nowhere,
            carriers: Vec::new(),
            heirs: Vec::new(),
            model: None,
        }
    }
}

/// Like [`super::rename_table`]. A `new_name` of two parts moves the schema to another catalog.
pub fn rename_schema(
    db: &Database,
    project: Project,
    files: &[SourceFile],
    name: &str,
    new_name: &str,
) -> Result<Renaming, RenameError> {
    let schemas = project_schemas(db, project);
    let (new_catalog, new) = NewName::with_qualifiers(new_name, 1, "[catalog.]schema")?;
    let found = syntax::split_name(name).and_then(|parts| schemas.session().schema_name(&parts));
    let (catalog, schema) = found.ok_or_else(|| RenameError::NotAFullName {
        name: name.into(),
        form: "catalog.schema",
    })?;
    let connector = schemas.settings().connector(&catalog).unwrap_or_default();
    if catalog::builtin_schema_exists(connector, &schema) {
        return Err(RenameError::BuiltIn(name.into()));
    }
    let job = Move {
        to: TableName::new(new_catalog.first().unwrap_or(&catalog).clone(), new.key, ""),
        from: TableName::new(catalog, schema, ""),
    };
    let siblings = schemas.schema_names(&job.from.catalog);
    // In another catalog, the tables may join those that the schema has there.
    if !job.changes_catalog() && siblings.contains(&job.to.schema) {
        return Err(RenameError::Taken(sql_name(&job.to)));
    }
    let mut renaming = run(db, project, files, &job)?;
    if renaming.changes.is_empty()
        && renaming.doubts.is_empty()
        && !siblings.contains(&job.from.schema)
    {
        let near = semantics::nearest(&job.from.schema, &siblings).map(Name::to_string);
        return Err(RenameError::NotFound {
            name: sql_name(&job.from),
            near,
        });
    }
    if !job.changes_catalog() {
        let statement = format!("ALTER SCHEMA {} RENAME TO {}", sql_name(&job.from), new.sql);
        script::add(db, project, statement, &mut renaming);
    }
    if schemas.session().schema == job.from.schema && schemas.session().catalog == job.from.catalog
    {
        renaming.notes.push(
            "The default schema is the old one: change it in sql-lsp.toml and in your clients"
                .into(),
        );
    }
    let title = format!("rename {} to {}", job.from.schema, job.to.schema);
    history::leave_alone(db, files, &title, &mut renaming);
    Ok(renaming)
}

pub(super) fn move_table(
    db: &Database,
    project: Project,
    files: &[SourceFile],
    from: TableName,
    to: TableName,
) -> Result<Renaming, RenameError> {
    let schemas = project_schemas(db, project);
    let job = Move { from, to };
    refuse_taken(schemas, &job.to)?;
    let renaming = run(db, project, files, &job)?;
    let mut renaming = super::unless_idle(renaming, schemas, &job.from, || {
        super::table_not_found(schemas, &job.from)
    })?;
    if !job.changes_catalog() {
        let kind = schemas
            .table(&job.from)
            .found()
            .map_or(TableKind::Table, |it| it.kind);
        let statement = script::rename_table(&job.from, kind, &sql_name(&job.to));
        script::add(db, project, statement, &mut renaming);
    }
    let title = format!("move {} to {}", job.from.table, job.to.schema);
    history::leave_alone(db, files, &title, &mut renaming);
    Ok(renaming)
}

pub(super) fn refuse_taken(schemas: Schemas, name: &TableName) -> Result<(), RenameError> {
    if schemas.declared_tables().contains(name) || schemas.table(name).found().is_some() {
        return Err(RenameError::Taken(name.to_string()));
    }
    Ok(())
}

/// The edits, and what they change.
fn run(
    db: &Database,
    project: Project,
    files: &[SourceFile],
    job: &Move,
) -> Result<Renaming, RenameError> {
    let schemas = project_schemas(db, project);
    for (_, new) in job.tables(schemas) {
        refuse_taken(schemas, &new)?;
    }
    let plans = spread_files(db, files, |db, file| names::plan_file(db, job, file));
    let mut renaming = Renaming::default();
    let moved_sources = sources::follow(db, job, files, &mut renaming);
    let texts: FxHashMap<_, _> = plans
        .iter()
        .map(|plan| (plan.file, plan.new_text(db)))
        .collect();
    let trial = outcome::trial(db, project, job, &texts, &moved_sources);
    outcome::judge(db, &trial, job, &plans, &mut renaming)?;
    if job.changes_catalog() {
        outcome::compare_tables(db, project, &trial, job, &mut renaming);
        renaming.notes.push(copy_note(db, job, project));
    }
    for plan in plans {
        let file = plan.file;
        renaming.doubts.extend(plan.doubts);
        renaming
            .stale_views
            .extend(plan.edited_views.into_iter().map(|view| (view, file)));
        if !plan.edits.is_empty() {
            renaming.changes.push(FileEdits {
                file,
                edits: plan.edits,
            });
        }
    }
    snapshot::warn_of_views(
        db,
        project,
        |read, _| job.destination(read).is_some(),
        &mut renaming,
    );
    Ok(renaming)
}

/// Trino refuses `RENAME TO` across catalogs.
fn copy_note(db: &Db, job: &Move, project: Project) -> String {
    let [from, to] = [&job.from, &job.to].map(sql_name);
    let table = project_schemas(db, project).table(&job.from).found();
    match table.map(|it| it.kind) {
        _ if job.is_of_schema() => format!(
            "A schema cannot be renamed into another catalog. Create {to}, and copy each table of {from}"
        ),
        Some(TableKind::View | TableKind::MaterializedView) => {
            format!("A view cannot be renamed into another catalog. Create {to}, and drop {from}")
        }
        _ => format!(
            "A table cannot be renamed into another catalog. Create {to}, and fill it: INSERT INTO {to} SELECT * FROM {from}"
        ),
    }
}

/// The parts that a name has.
fn parts(name: &TableName) -> Vec<Name> {
    let all = [&name.catalog, &name.schema, &name.table].into_iter();
    all.filter(|part| !part.is_empty()).cloned().collect()
}

fn sql_name(name: &TableName) -> String {
    let quoted: Vec<String> = parts(name)
        .iter()
        .map(|part| quote_identifier(part).into_owned())
        .collect();
    quoted.join(".")
}
