//! A file's summary: which of its statements create, change or drop which object. Read from syntax alone.

use catalog::{Function, Name, TableName};
use rustc_hash::FxHashMap;
use syntax::ast::{self, AstNode};

use crate::{Session, SourceFile, Statement, render, resolve, statements};

#[derive(Clone, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub(super) enum Key {
    Table(TableName),
    /// Whether a schema exists.
    Schema(Name, Name),
    /// What happens to all tables of a schema at once.
    TablesOf(Name, Name),
    /// By its last part, as the search path is not known.
    Function(Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Create,
    /// A table is created in the schema, so it must exist.
    Imply,
    Alter,
    Drop,
    RenameFrom(TableName),
    RenameSchemaFrom(Name),
    Declare(Function),
}

#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(super) struct Event<'db> {
    pub statement: Statement<'db>,
    pub action: Action,
}

/// The rank of a file among those that apply in order, then the statement's position in it.
pub(super) type Moment = (u32, u32);

#[derive(Clone, Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub(super) struct History<'db>(pub FxHashMap<Key, Vec<(Moment, Event<'db>)>>);

impl<'db> History<'db> {
    pub fn events_before(&self, key: &Key, limit: Moment) -> &[(Moment, Event<'db>)] {
        let events = self.0.get(key).map_or(&[][..], Vec::as_slice);
        &events[..events.partition_point(|(moment, _)| *moment < limit)]
    }

    /// The last thing that happened to an object before a moment.
    pub fn latest(&self, key: &Key, limit: Moment) -> Option<&Event<'db>> {
        let own = self.events_before(key, limit).last();
        let of_schema = match key {
            Key::Table(name) => {
                self.events_before(&Key::TablesOf(name.catalog.clone(), name.schema.clone()), limit).last()
            }
            _ => None,
        };
        own.into_iter().chain(of_schema).max_by_key(|(moment, _)| *moment).map(|(_, event)| event)
    }
}

#[salsa::tracked]
pub(super) fn summary<'db>(db: &'db dyn salsa::Database, file: SourceFile) -> History<'db> {
    let mut history = History::default();
    if !may_change_schema(&render(db, file).sql) {
        return history;
    }
    for located in statements(db, file) {
        let statement = located.statement;
        let node = ast::Statement::cast(statement.syntax(db));
        for (key, action) in node.and_then(|node| changes(&node, statement.session(db))).unwrap_or_default() {
            history.0.entry(key).or_default().push(((0, statement.position(db)), Event { statement, action }));
        }
    }
    history
}

/// Spares parsing the many files that define nothing.
pub(super) fn may_change_schema(sql: &str) -> bool {
    let words = syntax::Words::new(sql.as_bytes());
    ["create", "alter", "drop", "comment"].iter().any(|verb| words.has(verb))
}

pub(crate) fn changes_schema(statement: &ast::Statement) -> bool {
    changes(statement, &Session::default()).is_some()
}

fn changes(statement: &ast::Statement, session: &Session) -> Option<Vec<(Key, Action)>> {
    use ast::Statement::*;
    let table = |name: Option<ast::QualifiedName>| session.table_name(&name?.keys());
    let schema = |name: Option<ast::QualifiedName>| session.schema_name(&name?.keys());
    let create = |name| {
        let name: TableName = table(name)?;
        Some(vec![
            (Key::Schema(name.catalog.clone(), name.schema.clone()), Action::Imply),
            (Key::Table(name), Action::Create),
        ])
    };
    let drop = |name| Some(vec![(Key::Table(table(name)?), Action::Drop)]);
    let alter = |name, action: Option<ast::AlterAction>| {
        let name = table(name)?;
        match action? {
            ast::AlterAction::RenameTo(rename) => {
                let new = renamed(&name, &rename.new_name()?.keys(), session, matches!(statement, AlterTable(_)))?;
                Some(vec![(Key::Table(name.clone()), Action::Drop), (Key::Table(new), Action::RenameFrom(name))])
            }
            ast::AlterAction::ExecuteProcedure(_) | ast::AlterAction::Refresh(_) => None,
            _ => Some(vec![(Key::Table(name), Action::Alter)]),
        }
    };
    match statement {
        CreateTable(it) => create(it.name()),
        CreateTableAs(it) => create(it.name()),
        CreateView(it) => create(it.name()),
        CreateMaterializedView(it) => create(it.name()),
        DropTable(it) => drop(it.name()),
        DropView(it) => drop(it.name()),
        DropMaterializedView(it) => drop(it.name()),
        AlterTable(it) => alter(it.name(), it.action()),
        AlterView(it) => alter(it.name(), it.action()),
        AlterMaterializedView(it) => alter(it.name(), it.action()),
        CommentOn(it) => {
            let mut parts = it.name()?.keys();
            if it.column_token().is_some() {
                parts.pop();
            }
            Some(vec![(Key::Table(session.table_name(&parts)?), Action::Alter)])
        }
        CreateSchema(it) => schema(it.name()).map(|(catalog, name)| vec![(Key::Schema(catalog, name), Action::Create)]),
        DropSchema(it) => schema(it.name()).map(|(catalog, name)| drop_schema(catalog, name)),
        RenameSchema(it) => {
            let ((catalog, old), new) = (schema(it.name())?, it.new_name()?.key());
            let mut changes = drop_schema(catalog.clone(), old.clone());
            changes.push((Key::Schema(catalog.clone(), new.clone()), Action::Create));
            changes.push((Key::TablesOf(catalog, new), Action::RenameSchemaFrom(old)));
            Some(changes)
        }
        CreateFunction(it) => {
            let function = resolve::declared_function(&it.function()?)?;
            Some(vec![(Key::Function(function.name.clone()), Action::Declare(function))])
        }
        _ => None,
    }
}

fn drop_schema(catalog: Name, schema: Name) -> Vec<(Key, Action)> {
    vec![(Key::Schema(catalog.clone(), schema.clone()), Action::Drop), (Key::TablesOf(catalog, schema), Action::Drop)]
}

/// A table's new name takes its missing parts from the old one; a view's takes them from the session.
pub(crate) fn renamed(old: &TableName, new: &[Name], session: &Session, is_table: bool) -> Option<TableName> {
    let home = Session { catalog: old.catalog.clone(), schema: old.schema.clone(), ..Session::default() };
    if is_table || session.schema.is_empty() { home.table_name(new) } else { session.table_name(new) }
}
