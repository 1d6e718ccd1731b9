//! Renames by binding, across files.
//!
//! The edits are tried on a copy of the project first. They are refused unless every name there still stands for what
//! it did, and no statement gains an error.

mod branches;
mod dbt;
mod doubts;
mod edits;
mod error;
mod history;
mod moves;
mod new_name;
mod properties;
mod script;
mod snapshot;
mod storage;
#[cfg(test)]
mod tests;
mod verify;

use catalog::{Name, Table, TableKind, TableName};
pub use doubts::{Doubt, Reason};
pub use error::RenameError;
pub use history::NextMigration;
pub use moves::rename_schema;
use new_name::NewName;
use semantics::dbt::{DbtNode, NodeKind};
use semantics::{Database, Db, Lookup, Project, Schemas, SourceFile};
use syntax::{TextEdit, TextRange, TextSize};

use crate::bindings::{Binder, Border, Occurrence, Symbol, key_at, occurrence_at, search_files};
use crate::named::{Named, named};
use crate::site::{Site, definer, place, project_schemas};
use crate::spread::spread_files;
use crate::words::mentions;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileEdits {
    pub file: SourceFile,
    /// In text order.
    pub edits: Vec<TextEdit>,
}

/// What a rename by full name comes to.
#[derive(Debug, Default)]
pub struct Renaming {
    pub changes: Vec<FileEdits>,
    pub doubts: Vec<Doubt>,
    /// The `ALTER` statements that bring the engine in line, without their semicolons.
    pub statements: Vec<String>,
    /// What else there is to do on the engine, and what will differ afterwards.
    pub notes: Vec<String>,
    /// What may go wrong when the statements run, or afterwards.
    pub warnings: Vec<String>,
    /// Why they would lose a column's values. The caller must not hand them on.
    pub losses: Vec<String>,
    /// The statements as a file, where the project has versioned migrations.
    pub migration: Option<NextMigration>,
    /// The file of a renamed dbt model, and the name that it needs.
    pub moved: Option<(SourceFile, String)>,
    /// The views and dbt models that must be created again, each with the file that defines it.
    pub stale_views: Vec<(TableName, SourceFile)>,
}

impl Renaming {
    /// Adds the same rename in another project.
    pub fn absorb(&mut self, other: Renaming) {
        self.changes.extend(other.changes);
        self.doubts.extend(other.doubts);
        self.moved = self.moved.take().or(other.moved);
        self.migration = self.migration.take().or(other.migration);
        self.stale_views.extend(other.stale_views);
        for (own, more) in [
            (&mut self.statements, other.statements),
            (&mut self.notes, other.notes),
            (&mut self.warnings, other.warnings),
            (&mut self.losses, other.losses),
        ] {
            let new: Vec<String> = more.into_iter().filter(|it| !own.contains(it)).collect();
            own.extend(new);
        }
    }
}

/// What becomes of the output columns that are named after a renamed column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outputs {
    /// They keep their names, with `AS`.
    Keep,
    /// They take the new name, and so does all that reads them.
    Follow,
}

/// The name at an offset, if it can be renamed.
pub fn prepare_rename(
    db: &Db,
    file: SourceFile,
    offset: TextSize,
) -> Result<TextRange, RenameError> {
    let (site, origin) = renamable(db, file, offset)?;
    Ok(site.source_range(origin.span))
}

/// Renames what is at an offset, and follows a column downstream.
///
/// `new_name` may be in double quotes, and is put in them if it needs them.
pub fn rename(
    db: &Database,
    file: SourceFile,
    offset: TextSize,
    new_name: &str,
) -> Result<Vec<FileEdits>, RenameError> {
    let (site, origin) = renamable(db, file, offset)?;
    let new = NewName::parse(new_name).ok_or(RenameError::InvalidName)?;
    let old = key_at(&site, origin.span);
    let files = search_files(db, file, &origin.symbol);
    let mut job = Job {
        symbol: origin.symbol,
        old,
        new,
        border: Border::Nowhere,
        carriers: Vec::new(),
        heirs: Vec::new(),
        model: None,
    };
    if matches!(job.symbol, Symbol::Column(..) | Symbol::Local(..)) {
        job.heirs = spread_files(db, &files, |db, file| job.heirs(db, file)).concat();
    }
    let renaming = job.run(db, site.schemas(), file.project(db), &files)?;
    refuse_what_needs_the_command(db, &job, file, &renaming)?;
    // An editor has no way to list them, so those that surely leave the old name behind stop the rename.
    let has_unseen_text = |file| !semantics::general_rendering(db, file).is_complete();
    let refusal = renaming.doubts.iter().find_map(|doubt| {
        let at = || place(db, doubt.file, doubt.range.start());
        match doubt.reason {
            Reason::Generated => Some(RenameError::Generated { place: at() }),
            Reason::InTemplate if has_unseen_text(doubt.file) => {
                Some(RenameError::Branches { place: at() })
            }
            Reason::Unreadable => Some(RenameError::Unreadable { place: at() }),
            _ => None,
        }
    });
    refusal.map_or(Ok(renaming.changes), Err)
}

/// An editor only edits files, and some renames are safe only together with a statement or a new file.
fn refuse_what_needs_the_command(
    db: &Db,
    job: &Job,
    origin: SourceFile,
    renaming: &Renaming,
) -> Result<(), RenameError> {
    if job.new.key == job.old {
        return Ok(());
    }
    // Within the file that the user is in, it may be a migration that is still being written.
    if renaming.changes.iter().any(|it| it.file != origin)
        && let Some(past) = renaming
            .changes
            .iter()
            .find(|it| history::is_history(db, it.file))
    {
        let place = place(db, past.file, past.edits[0].range.start());
        return Err(RenameError::InHistory { place });
    }
    let schemas = project_schemas(db, origin.project(db));
    if let Symbol::Table(table) | Symbol::Column(table, _) = &job.symbol
        && snapshot::is_only_source(schemas, table)
    {
        return Err(RenameError::OnlyOnCluster(table.to_string()));
    }
    for (table, model) in script::altered_tables(db, schemas, job) {
        if let Some(loss) = storage::loss(db, schemas, &table, model) {
            return Err(RenameError::LosesValues(loss));
        }
        if let Some(model) = model {
            return Err(RenameError::NeedsAlter(model.spec(db).name.to_string()));
        }
    }
    Ok(())
}

/// `files` are all of the project's, and any others that see it. `name` may leave out the default catalog and schema.
/// A `new_name` of several parts moves the table.
pub fn rename_table(
    db: &Database,
    project: Project,
    files: &[SourceFile],
    name: &str,
    new_name: &str,
) -> Result<Renaming, RenameError> {
    let schemas = project_schemas(db, project);
    let (home, new) = NewName::with_qualifiers(new_name, 2, "[[catalog.]schema.]table")?;
    let found = syntax::split_name(name).and_then(|parts| named(db, schemas, files, &parts));
    let found = found.ok_or_else(|| RenameError::NotAFullName {
        name: name.into(),
        form: "catalog.schema.table",
    })?;
    let definition = definition(schemas, &found)?;
    let table = found.name;
    let destination = TableName::new(
        home.iter().rev().nth(1).unwrap_or(&table.catalog).clone(),
        home.last().unwrap_or(&table.schema).clone(),
        new.key.clone(),
    );
    let is_moved = (&destination.catalog, &destination.schema) != (&table.catalog, &table.schema);
    match found.node.map(|node| node.spec(db)) {
        Some(spec) if spec.kind != NodeKind::Source && is_moved => {
            return Err(RenameError::PlacedByDbt(spec.name.to_string()));
        }
        // A source keeps its name in `source(…)`, and its YAML says which table that is.
        spec if is_moved || spec.is_some_and(|it| it.kind == NodeKind::Source) => {
            return moves::move_table(db, project, files, table, destination);
        }
        _ => {}
    }
    let model_name = found
        .node
        .map(|node| dbt::model_name(db, node, &new))
        .transpose()?;
    let model = found.node;
    let statement = script::rename_table(
        &table,
        definition.map_or(TableKind::Table, |it| it.kind),
        &script::written(&table, &new.sql),
    );
    let symbol = Symbol::Table(table.clone());
    let old = model_name.map_or(table.table.clone(), |it| it.to_lowercase().into());
    let job = Job {
        symbol,
        old,
        new,
        border: Border::Nowhere,
        carriers: Vec::new(),
        heirs: Vec::new(),
        model,
    };
    let mut renaming = match model.filter(|node| dbt::keeps_rows(db, *node)) {
        Some(model) => dbt::rename_keeping_table(db, &job, model, files)?,
        None => job.run(db, schemas, project, files)?,
    };
    renaming.stale_views.retain(|(view, _)| *view != table);
    if let Some(file) = model.and_then(|node| node.sql_file(db)) {
        renaming.moved = Some((file, format!("{}.sql", job.new.key)));
        return Ok(renaming);
    }
    script::add(db, project, statement, &mut renaming);
    snapshot::warn_of_views(db, project, |read, _| *read == table, &mut renaming);
    let mut renaming = unless_idle(renaming, schemas, &table, || {
        table_not_found(schemas, &table)
    })?;
    let title = format!("rename {} to {}", job.old, job.new.key);
    history::leave_alone(db, files, &title, &mut renaming);
    Ok(renaming)
}

/// Like [`rename_table`].
pub fn rename_column(
    db: &Database,
    project: Project,
    files: &[SourceFile],
    name: &str,
    new_name: &str,
    outputs: Outputs,
) -> Result<Renaming, RenameError> {
    let schemas = project_schemas(db, project);
    let new = NewName::of_one_part(new_name)?;
    let parts = syntax::split_name(name).unwrap_or_default();
    let found = parts
        .split_last()
        .and_then(|(old, table)| Some((old.clone(), named(db, schemas, files, table)?)));
    let form = "catalog.schema.table.column";
    let (old, found) = found.ok_or_else(|| RenameError::NotAFullName {
        name: name.into(),
        form,
    })?;
    let table = found.name.clone();
    let not_found = |near| RenameError::NotFound {
        name: format!("{table}.{old}"),
        near,
    };
    let definition = definition(schemas, &found)?;
    match definition.as_ref().map(|it| (it, it.column(&old))) {
        Some((_, Some(column))) if column.is_hidden => {
            return Err(RenameError::BuiltIn(old.to_string()));
        }
        Some((known, None)) if !known.is_open => {
            let near = semantics::nearest(&old, known.visible_columns().map(|it| &it.name));
            return Err(not_found(near.map(Name::to_string)));
        }
        _ => {}
    }
    let definer = definer(db, schemas, &table, found.node);
    let created = definer
        .as_ref()
        .and_then(Site::created)
        .map_or(table.clone(), |(name, _)| name);
    let symbol = Symbol::Column(created.clone(), old.clone());
    if let Some(Symbol::Column(model, _)) =
        definer.and_then(|site| Binder::new(&site, &Border::Everywhere).created_column(&old))
        && model != created
    {
        return Err(RenameError::Copied(format!("{model}.{old}")));
    }
    let border = if outputs == Outputs::Keep {
        Border::Everywhere
    } else {
        Border::At(created.clone())
    };
    let mut job = Job {
        symbol,
        old: old.clone(),
        new,
        border,
        carriers: vec![table.clone()],
        heirs: Vec::new(),
        model: None,
    };
    let heirs = spread_files(db, files, |db, file| job.heirs(db, file)).concat();
    job.carriers.extend(
        heirs
            .iter()
            .map(|(name, _)| name.clone())
            .filter(|name| *name != table),
    );
    job.heirs = heirs;
    let mut renaming = job.run(db, schemas, project, files)?;
    script::rename_column(db, schemas, project, &job, &mut renaming);
    let may_read_it =
        |read: &TableName, sql: &str| *read == table && (mentions(sql, &old) || sql.contains('*'));
    snapshot::warn_of_views(db, project, may_read_it, &mut renaming);
    if snapshot::is_only_source(schemas, &table) && renaming.statements.is_empty() {
        let name = &job.new.sql;
        renaming.warnings.push(format!(
            "no file defines the view `{table}`: create it again with the column {name}"
        ));
    }
    let mut renaming = unless_idle(renaming, schemas, &table, || match definition {
        Some(_) => not_found(None),
        None => table_not_found(schemas, &table),
    })?;
    let title = format!("rename {} {old} to {}", table.table, job.new.key);
    history::leave_alone(db, files, &title, &mut renaming);
    Ok(renaming)
}

/// What is known of a table that may be renamed.
fn definition(
    schemas: Schemas,
    table: &Named,
) -> Result<Option<std::sync::Arc<Table>>, RenameError> {
    refuse_built_in(schemas, &table.name)?;
    match table.lookup.clone() {
        Lookup::Missing(_) => Err(table_not_found(schemas, &table.name)),
        lookup => Ok(lookup.found()),
    }
}

fn table_not_found(schemas: Schemas, table: &TableName) -> RenameError {
    let declared = schemas.declared_tables();
    let namesake = declared
        .iter()
        .find(|it| it.table == table.table && **it != table);
    let near = namesake.map(|it| it.to_string()).or_else(|| {
        let near = semantics::nearest(
            &table.table,
            schemas.table_names(&table.catalog, &table.schema),
        )?;
        Some(
            TableName {
                table: near,
                ..table.clone()
            }
            .to_string(),
        )
    });
    RenameError::NotFound {
        name: table.to_string(),
        near,
    }
}

/// An error if no file has the name, unless the snapshot shows that there is something to rename.
fn unless_idle(
    renaming: Renaming,
    schemas: Schemas,
    table: &TableName,
    error: impl FnOnce() -> RenameError,
) -> Result<Renaming, RenameError> {
    let is_idle = renaming.changes.is_empty() && renaming.doubts.is_empty();
    if is_idle && !snapshot::is_only_source(schemas, table) {
        return Err(error());
    }
    Ok(renaming)
}

fn renamable(
    db: &Db,
    file: SourceFile,
    offset: TextSize,
) -> Result<(Site<'_>, Occurrence<'_>), RenameError> {
    let (site, offset) = Site::at(db, file, offset).ok_or(RenameError::NoName)?;
    let origin = occurrence_at(&site, offset).ok_or(RenameError::NoName)?;
    if let Symbol::Table(name) | Symbol::Column(name, _) = &origin.symbol {
        refuse_built_in(site.schemas(), name)?;
    }
    Ok((site, origin))
}

fn refuse_built_in(schemas: Schemas, name: &TableName) -> Result<(), RenameError> {
    let connector = schemas.settings().connector(&name.catalog).unwrap_or("");
    if catalog::builtin_table_names(connector, &name.schema).contains(&&*name.table) {
        return Err(RenameError::BuiltIn(name.to_string()));
    }
    Ok(())
}

struct Job<'db> {
    symbol: Symbol<'db>,
    old: Name,
    new: NewName,
    border: Border,
    /// For a column that is given by its full name: its table, then the tables and views that inherit it.
    carriers: Vec<TableName>,
    /// The tables, views and models that the project creates with the column, each with its file.
    heirs: Vec<(TableName, SourceFile)>,
    /// The dbt model that is renamed.
    model: Option<DbtNode>,
}

impl Job<'_> {
    fn run(
        &self,
        db: &Database,
        schemas: Schemas,
        project: Project,
        files: &[SourceFile],
    ) -> Result<Renaming, RenameError> {
        if self.new.key != self.old {
            self.refuse_taken(schemas)?;
        }
        let plans = spread_files(db, files, |db, file| edits::plan_file(db, self, file));
        let plans: Vec<edits::FilePlan> = plans.into_iter().collect::<Result<_, _>>()?;
        verify::verify(db, project, self, &plans)?;
        let mut renaming = Renaming::default();
        dbt::follow(db, self, files, &mut renaming);
        for mut plan in plans {
            renaming.changes.extend(plan.change(db));
            renaming.doubts.append(&mut plan.doubts);
            renaming
                .stale_views
                .extend(plan.edited_views.into_iter().map(|view| (view, plan.file)));
        }
        Ok(renaming)
    }

    fn refuse_taken(&self, schemas: Schemas) -> Result<(), RenameError> {
        let new = &self.new.key;
        let taken = match &self.symbol {
            Symbol::Table(old) => {
                let name = TableName {
                    table: new.clone(),
                    ..old.clone()
                };
                return moves::refuse_taken(schemas, &name);
            }
            Symbol::Column(table, _) => {
                let has_it = |table: &&TableName| {
                    schemas
                        .table(table)
                        .found()
                        .is_some_and(|it| it.column(new).is_some())
                };
                self.carriers
                    .iter()
                    .chain([table])
                    .find(has_it)
                    .map(|table| format!("{table}.{new}"))
            }
            Symbol::Function(_) => {
                let is_taken = !catalog::builtin_functions(new).is_empty()
                    || schemas.declared_function_names().contains(new);
                is_taken.then(|| new.to_string())
            }
            Symbol::Local(..) => None,
        };
        taken.map_or(Ok(()), |name| Err(RenameError::Taken(name)))
    }

    /// The tables and views that a file creates with the column, each with that file.
    fn heirs(&self, db: &Db, file: SourceFile) -> Vec<(TableName, SourceFile)> {
        let may_create = semantics::may_define(db, file) || DbtNode::of_file(db, file).is_some();
        let statements = if may_create {
            semantics::statements(db, file)
        } else {
            &[]
        };
        let heir = |located: &semantics::Located| {
            let site = Site::new(db, *located);
            let (name, _) = site.created()?;
            let table = site
                .tree()
                .statement
                .kind
                .target()
                .and_then(|target| target.table.as_ref());
            let lacks_it = table.is_some_and(|it| !it.is_open && it.column(&self.old).is_none());
            let symbol = Binder::new(&site, &self.border)
                .created_column(&self.old)
                .filter(|_| !lacks_it)?;
            (symbol == self.symbol).then_some((name, file))
        };
        statements.iter().filter_map(heir).collect()
    }
}
