//! A file's summary: which of its statements create, change or drop which object. Read from syntax alone.

use catalog::{Function, Name, TableName};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::ast::{self, AstNode};

use crate::tree::with_stack;
use crate::{Session, SourceFile, Statement, render, resolve, statements};

#[derive(Clone, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub(super) enum Key {
    Table(TableName),
    Catalog(Name),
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
    /// It may have been created, changed or dropped.
    Forget,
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
            Key::Table(name) => self
                .events_before(
                    &Key::TablesOf(name.catalog.clone(), name.schema.clone()),
                    limit,
                )
                .last(),
            _ => None,
        };
        own.into_iter()
            .chain(of_schema)
            .max_by_key(|(moment, _)| *moment)
            .map(|(_, event)| event)
    }
}

#[salsa::tracked]
pub(super) fn summary<'db>(db: &'db dyn salsa::Database, file: SourceFile) -> History<'db> {
    let mut history = History::default();
    if !may_change_schema(&render(db, file).sql) {
        return history;
    }
    let mut spellings = Spellings::default();
    for located in statements(db, file) {
        let statement = located.statement;
        let node = ast::Statement::cast(statement.syntax(db));
        for (key, action) in node
            .and_then(|node| changes(&node, statement.session(db)))
            .unwrap_or_default()
        {
            let mut others = if let Key::Table(name) = &key {
                spellings.others(name)
            } else {
                Vec::new()
            };
            // A plain `CREATE` fails on a table that exists, so it can only bring back one that was dropped.
            let last = |key: &Key| {
                history
                    .0
                    .get(key)
                    .and_then(|events| events.last())
                    .map(|(_, it)| &it.action)
            };
            others.retain(|other| {
                last(other).is_some_and(|it| action != Action::Create || *it == Action::Drop)
            });
            for (key, action) in others
                .into_iter()
                .map(|it| (it, Action::Forget))
                .chain([(key, action)])
            {
                history
                    .0
                    .entry(key)
                    .or_default()
                    .push(((0, statement.position(db)), Event { statement, action }));
            }
        }
    }
    history
}

/// With no default catalog or schema, `t`, `s.t` and `c.s.t` may be one table. This has the longer names met so far,
/// by each shorter one.
#[derive(Default)]
struct Spellings(FxHashMap<TableName, FxHashSet<TableName>>);

impl Spellings {
    /// Notes a name, and gives the others that may stand for its table.
    fn others(&mut self, name: &TableName) -> Vec<Key> {
        let shorter = [name.schema.clone(), Name::default()]
            .map(|schema| TableName::new("", schema, name.table.clone()));
        let mut others: Vec<TableName> = shorter.into_iter().filter(|it| it != name).collect();
        others.dedup();
        for other in &others {
            self.0
                .entry(other.clone())
                .or_default()
                .insert(name.clone());
        }
        others.extend(self.0.get(name).into_iter().flatten().cloned());
        others.into_iter().map(Key::Table).collect()
    }
}

/// Spares parsing the many files that define nothing.
pub fn may_change_schema(sql: &str) -> bool {
    let words = syntax::Words::new(sql.as_bytes());
    ["create", "alter", "drop", "comment", "call"]
        .iter()
        .any(|verb| words.has(verb))
}

pub(crate) fn changes_schema(statement: &ast::Statement) -> bool {
    changes(statement, &Session::default()).is_some()
}

fn changes(statement: &ast::Statement, session: &Session) -> Option<Vec<(Key, Action)>> {
    use ast::Statement::*;
    let table = |name: Option<ast::QualifiedName>| session.table_name(&name?.table_keys());
    let schema = |name: Option<ast::QualifiedName>| session.schema_name(&name?.keys());
    let create = |name| {
        let name: TableName = table(name)?;
        Some(vec![
            (
                Key::Schema(name.catalog.clone(), name.schema.clone()),
                Action::Imply,
            ),
            (Key::Table(name), Action::Create),
        ])
    };
    let drop = |name| Some(vec![(Key::Table(table(name)?), Action::Drop)]);
    let alter = |name, action: Option<ast::AlterAction>| {
        let name = table(name)?;
        match action? {
            ast::AlterAction::RenameTo(rename) => {
                let new = renamed(
                    &name,
                    &rename.new_name()?.keys(),
                    session,
                    matches!(statement, AlterTable(_)),
                )?;
                Some(vec![
                    (Key::Table(name.clone()), Action::Drop),
                    (Key::Table(new), Action::RenameFrom(name)),
                ])
            }
            ast::AlterAction::ExecuteProcedure(_) => None,
            // The view takes the columns that its query has by now.
            ast::AlterAction::Refresh(_) => Some(vec![(Key::Table(name), Action::Forget)]),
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
            Some(vec![(
                Key::Table(session.table_name(&parts)?),
                Action::Alter,
            )])
        }
        CreateCatalog(it) => Some(vec![(Key::Catalog(it.name()?.key()), Action::Create)]),
        CreateSchema(it) => schema(it.name())
            .map(|(catalog, name)| vec![(Key::Schema(catalog, name), Action::Create)]),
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
            Some(vec![(
                Key::Function(function.name.clone()),
                Action::Declare(function),
            )])
        }
        Call(it) => Some(vec![(
            Key::Table(registered_table(it, session)?),
            Action::Forget,
        )]),
        Explain(it) if it.analyze_token().is_some() => unsure_changes(&it.statement()?, session),
        Prepare(it) => unsure_changes(&it.statement()?, session),
        ExecuteImmediate(it) => {
            let sql = it
                .sql()?
                .string_value()
                .filter(|sql| may_change_schema(sql))?;
            unsure_changes(&syntax::parse(&sql).tree().statements().next()?, session)
        }
        _ => None,
    }
}

/// What becomes unknown through a statement that another one runs, now or later.
fn unsure_changes(inner: &ast::Statement, session: &Session) -> Option<Vec<(Key, Action)>> {
    let unsure = |(key, action)| match action {
        Action::Imply | Action::Declare(_) => (key, action),
        _ => (key, Action::Forget),
    };
    Some(
        with_stack(|| changes(inner, session))?
            .into_iter()
            .map(unsure)
            .collect(),
    )
}

/// The table that a procedure puts into a catalog or takes out of it.
fn registered_table(call: &ast::Call, session: &Session) -> Option<TableName> {
    let procedure = session.table_name(&call.name()?.table_keys())?;
    if !matches!(
        &*procedure.table,
        "register_table" | "unregister_table" | "migrate"
    ) {
        return None;
    }
    let argument = |position: usize, name: &str| {
        let value = call
            .args()
            .enumerate()
            .find_map(|(index, argument)| match argument {
                ast::Arg::NamedArg(named) => named
                    .value()
                    .filter(|_| named.name().is_some_and(|it| it.key() == name)),
                ast::Arg::Expr(value) => (index == position).then_some(value),
            });
        let ast::Expr::Literal(literal) = value?.without_parens() else {
            return None;
        };
        Some(literal.string_value()?.to_lowercase())
    };
    Some(TableName::new(
        procedure.catalog,
        argument(0, "schema_name")?,
        argument(1, "table_name")?,
    ))
}

fn drop_schema(catalog: Name, schema: Name) -> Vec<(Key, Action)> {
    vec![
        (Key::Schema(catalog.clone(), schema.clone()), Action::Drop),
        (Key::TablesOf(catalog, schema), Action::Drop),
    ]
}

/// A table's new name takes its missing parts from the old one; a view's takes them from the session.
pub(crate) fn renamed(
    old: &TableName,
    new: &[Name],
    session: &Session,
    is_table: bool,
) -> Option<TableName> {
    let home = Session {
        catalog: old.catalog.clone(),
        schema: old.schema.clone(),
        ..Session::default()
    };
    if is_table || session.schema.is_empty() {
        home.table_name(new)
    } else {
        session.table_name(new)
    }
}
