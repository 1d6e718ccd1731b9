//! The tables and functions that a statement sees.
//!
//! The first of these that knows a table decides: earlier statements of the same file, the schema's DDL, the
//! snapshot, the built-in catalogs, a `CREATE` in another file.

mod altered;
mod cycle;
mod events;
mod origin;
mod pulled;
mod served;
mod stored;

use std::collections::BTreeSet;
use std::sync::Arc;

use catalog::connectors::Offer;
use catalog::{Basis, Dialect, Name, Settings, Table, TableName};
pub(crate) use cycle::view_cycle;
use events::{Action, Event, History, Key};
pub(crate) use events::{changes_schema, renamed};
pub use origin::DeclaredFunction;
use origin::{
    Origin, ddl_history, declared_functions, first_change, is_created, loose_events, loose_history,
    origin,
};
pub use pulled::pulled_views;
use stored::Stored;

use crate::tree::{StatementKind, with_stack};
use crate::{Db, Project, Session, SourceFile, Statement, dbt, nearest};

/// More `CREATE`s of one name than this are compared once for the project, and not for each statement that reads it.
const FEW_RIVALS: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lookup {
    Found(Arc<Table>),
    Unknown,
    Missing(Missing),
}

/// The first part of a name that does not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    Catalog,
    Schema,
    Table,
}

impl Lookup {
    pub fn found(self) -> Option<Arc<Table>> {
        match self {
            Lookup::Found(table) => Some(table),
            _ => None,
        }
    }
}

/// How far a lookup goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    /// What surely exists when the statement runs.
    Certain,
    /// Also what other files create.
    Earlier,
    /// Also what the DDL defines further on, as a view may be filed before its tables.
    Any,
}

/// Summarises a file ahead of the first lookup, which would otherwise go through all files on one thread.
pub fn index_file(db: &Db, file: SourceFile) {
    if file.role(db).is_none() {
        events::summary(db, file);
    }
}

pub use events::may_change_schema;

/// Whether other files may see something that this one defines. It does not parse the file.
pub fn may_define(db: &Db, file: SourceFile) -> bool {
    file.role(db).is_none() && events::may_change_schema(&crate::render(db, file).sql)
}

#[derive(Clone, Copy)]
pub struct Schemas<'db> {
    db: &'db Db,
    statement: Statement<'db>,
    project: Project,
    settings: &'db Settings,
    /// A table with a weaker basis is seen blurred.
    trusts: Basis,
    /// Tables that only the text at hand sees, such as `this` in a hook. They come before all others.
    given: &'db [(TableName, Lookup)],
}

impl<'db> Schemas<'db> {
    pub fn new(db: &'db Db, statement: Statement<'db>) -> Schemas<'db> {
        let project = statement.file(db).project(db);
        Schemas {
            db,
            statement,
            project,
            settings: statement.settings(db),
            given: &[],
            trusts: if statement.templated(db).is_general() {
                Basis::Definition
            } else {
                Basis::Evidence
            },
        }
    }

    pub(crate) fn with_tables(self, given: &'db [(TableName, Lookup)]) -> Schemas<'db> {
        Schemas { given, ..self }
    }

    pub(crate) fn without_evidence(self) -> Schemas<'db> {
        Schemas {
            trusts: self.trusts.min(Basis::Assumption),
            ..self
        }
    }

    /// Whether a catalog surely does not exist: the configuration lists all, and no statement creates this one.
    pub(crate) fn lacks_catalog(self, catalog: &str) -> bool {
        let is_created = |key: &Key| matches!(key, Key::Catalog(name) if name == catalog);
        self.settings.lacks_catalog(catalog)
            && !self
                .histories()
                .iter()
                .any(|it| it.0.keys().any(is_created))
    }

    /// The statement that it sees the project from.
    pub(crate) fn place(self) -> (&'db Db, Statement<'db>) {
        (self.db, self.statement)
    }

    pub fn settings(self) -> &'db Settings {
        self.settings
    }

    pub fn session(self) -> &'db Arc<Session> {
        self.statement.session(self.db)
    }

    /// What the catalog's connector accepts and offers, if it has a profile.
    pub fn offer(self, catalog: &str) -> Option<Offer<'db>> {
        Offer::of(self.settings(), &self.session().properties, catalog)
    }

    /// That of the connector which reads a table.
    pub fn offer_for(self, table: &TableName) -> Option<Offer<'db>> {
        self.offer(self.settings().serving_catalog(table))
    }

    pub(crate) fn is_in_ddl(self) -> bool {
        origin::ddl_rank(self.db, self.statement.file(self.db)).is_some()
    }

    pub fn table(self, name: &TableName) -> Lookup {
        self.lookup(name, Reach::Any)
    }

    /// The table that an `ALTER` starts from.
    pub(crate) fn table_so_far(self, name: &TableName) -> Lookup {
        self.lookup(name, Reach::Earlier)
    }

    /// The table, if it surely exists when the statement runs.
    pub(crate) fn existing_table(self, name: &TableName) -> Option<Arc<Table>> {
        self.lookup(name, Reach::Certain).found()
    }

    /// Whether a script's `CREATE TABLE IF NOT EXISTS` may have found an older table, with other columns.
    pub(crate) fn may_be_older(self, name: &TableName) -> bool {
        let is_guarded = |definer: Statement<'db>| {
            !Schemas::new(self.db, definer).is_in_ddl()
                && definer
                    .syntax(self.db)
                    .children()
                    .any(|it| it.kind() == syntax::SyntaxKind::IF_NOT_EXISTS)
        };
        !self.is_complete(&name.catalog) && self.definer(name).is_some_and(is_guarded)
    }

    pub(crate) fn templated(self) -> crate::file::Templated {
        self.statement.templated(self.db)
    }

    fn lookup(self, name: &TableName, reach: Reach) -> Lookup {
        if let Some((_, given)) = self.given.iter().find(|(own, _)| own == name) {
            return given.clone();
        }
        let declared = || match self.declared(name, reach) {
            Lookup::Found(table) if table.basis > self.trusts => {
                Lookup::Found(Arc::new(table.blurred()))
            }
            other => other,
        };
        dbt::lookup(self.db, self.statement, name, self.trusts, declared).unwrap_or_else(declared)
    }

    fn declared(self, name: &TableName, reach: Reach) -> Lookup {
        if self.lacks_catalog(&name.catalog) {
            return Lookup::Missing(Missing::Catalog);
        }
        match origin(self.db, self.statement, Key::Table(name.clone())) {
            Origin::Local(Event {
                action: Action::Drop,
                ..
            }) => Lookup::Missing(Missing::Table),
            Origin::Ddl(Event {
                action: Action::Drop,
                ..
            }) => self.undeclared(name, reach),
            Origin::Nowhere => self
                .pulled(name, reach)
                .map(|found| self.doubted_if_altered(name, found))
                .unwrap_or_else(|| self.undeclared(name, reach)),
            // A change to a table that only the snapshot or another file shows makes it no more certain.
            Origin::Local(_) | Origin::Ddl(_)
                if reach == Reach::Certain
                    && !*is_created(self.db, self.statement, Key::Table(name.clone())) =>
            {
                Lookup::Unknown
            }
            Origin::Local(event) => self.after(event, name, reach),
            Origin::Ddl(event) => self.doubted_if_altered(name, self.after(event, name, reach)),
            Origin::Later(event) if reach == Reach::Any => self
                .after(event, name, reach)
                .found()
                .map_or(Lookup::Unknown, Lookup::Found),
            Origin::Later(_) => self.pulled(name, reach).unwrap_or(Lookup::Unknown),
        }
    }

    fn after(self, event: &Event<'db>, name: &TableName, reach: Reach) -> Lookup {
        let then = Schemas::new(self.db, event.statement);
        let former = |name: &TableName| with_stack(|| then.lookup(name, reach.min(Reach::Earlier)));
        match &event.action {
            Action::RenameFrom(old) => former(old).found().map_or(Lookup::Unknown, Lookup::Found),
            Action::RenameSchemaFrom(schema) => former(&TableName {
                schema: schema.clone(),
                ..name.clone()
            }),
            Action::Drop => Lookup::Missing(Missing::Table),
            Action::Forget => Lookup::Unknown,
            _ => table_after(self.db, event.statement).map_or(Lookup::Unknown, Lookup::Found),
        }
    }

    fn undeclared(self, name: &TableName, reach: Reach) -> Lookup {
        if let Some(table) = self.built_in(name) {
            return Lookup::Found(table);
        }
        if let Some(lookup) = self.altered_elsewhere(name, reach) {
            return lookup;
        }
        let rivals = loose_events(self.db, self.project, Key::Table(name.clone()));
        if rivals.is_empty()
            && let Some(lookup) = self.served(name, reach)
        {
            return lookup;
        }
        if reach == Reach::Certain || rivals.iter().any(|it| it.action == Action::Forget) {
            return Lookup::Unknown;
        }
        if rivals.is_empty() {
            return self.absent(name);
        }
        let agreed = match rivals.len() > FEW_RIVALS && self.elsewhere(rivals).next().is_some() {
            true => agreed_by_all(self.db, self.project, Key::Table(name.clone())).clone(),
            false => agreed(self.db, self.elsewhere(rivals)),
        };
        agreed.map_or(Lookup::Unknown, Lookup::Found)
    }

    fn elsewhere(self, events: &'db [Event<'db>]) -> impl Iterator<Item = Statement<'db>> {
        events
            .iter()
            .filter(|event| event.action != Action::Forget)
            .map(|event| event.statement)
            .filter(move |it| it.file(self.db) != self.statement.file(self.db).original(self.db))
    }

    fn built_in(self, name: &TableName) -> Option<Arc<Table>> {
        let settings = self.settings();
        let properties = settings
            .catalogs
            .get(&name.catalog)
            .map(|catalog| &catalog.properties);
        let connector = settings.connector(&name.catalog).unwrap_or("");
        let table = catalog::builtin_table(connector, &name.schema, &name.table, properties)?;
        // Another engine describes itself with other columns.
        let differs = settings.dialect != Dialect::Trino
            && (connector == "system" || name.schema == "information_schema");
        Some(if differs {
            Arc::new(Table {
                is_open: true,
                ..Table::default()
            })
        } else {
            table
        })
    }

    fn absent(self, name: &TableName) -> Lookup {
        // Distributions add to `system`, so only a near miss is surely wrong.
        let is_trino = self.settings().dialect == Dialect::Trino;
        if is_trino && self.settings().connector(&name.catalog) == Some("system") {
            if nearest(
                &name.table,
                catalog::builtin_table_names("system", &name.schema),
            )
            .is_some()
            {
                return Lookup::Missing(Missing::Table);
            }
            let schemas = catalog::builtin_schema_names("system");
            let mut tables = schemas
                .iter()
                .flat_map(|it| catalog::builtin_table_names("system", it));
            if nearest(&name.schema, schemas).is_some() || tables.any(|table| table == name.schema)
            {
                return Lookup::Missing(Missing::Schema);
            }
        }
        // A connector may keep tables of its own in a schema `system`.
        let is_unlisted = name.schema.is_empty()
            || !is_trino && name.schema == "information_schema"
            || name.schema == "system" && self.offer(&name.catalog).is_some();
        if !self.is_complete(&name.catalog) || is_unlisted || self.is_undescribed(name) {
            return Lookup::Unknown;
        }
        Lookup::Missing(if self.lacks_schema(&name.catalog, &name.schema, true) {
            Missing::Schema
        } else {
            Missing::Table
        })
    }

    /// Whether everything in a catalog is known.
    pub fn is_complete(self, catalog: &str) -> bool {
        let settings = self.settings();
        settings.complete.contains(catalog)
            || matches!(settings.connector(catalog), Some("tpch" | "tpcds"))
    }

    /// Whether a schema surely does not exist. With `trust_tables`, a table created in it by any file shows that it does.
    pub(crate) fn lacks_schema(self, catalog: &Name, schema: &Name, trust_tables: bool) -> bool {
        let connector = self.settings().connector(catalog).unwrap_or("");
        if !self.is_complete(catalog)
            || schema.is_empty()
            || catalog::builtin_schema_exists(connector, schema)
        {
            return false;
        }
        let is_given = |offer: Offer<'_>| {
            offer.is(|it| it.ignores_schemas) || offer.all(|it| &it.schemas).any(|it| it == schema)
        };
        if self.offer(catalog).is_some_and(is_given) {
            return false;
        }
        let key = Key::Schema(catalog.clone(), schema.clone());
        match origin(self.db, self.statement, key.clone()) {
            Origin::Local(event) => event.action == Action::Drop,
            Origin::Nowhere if self.settings().snapshot.may_have_schema(catalog, schema) => false,
            Origin::Ddl(Event {
                action: Action::Drop,
                ..
            })
            | Origin::Nowhere => !loose_events(self.db, self.project, key)
                .iter()
                .any(|event| trust_tables || event.action != Action::Imply),
            Origin::Ddl(_) | Origin::Later(_) => false,
        }
    }

    /// Whether any file of the project has a statement that makes the schema.
    pub fn is_created_anywhere(self, catalog: &Name, schema: &Name) -> bool {
        let key = Key::Schema(catalog.clone(), schema.clone());
        self.histories()
            .iter()
            .any(|history| history.0.contains_key(&key))
    }

    /// Whether a statement before this one surely made the schema.
    pub(crate) fn has_created_schema(self, catalog: &Name, schema: &Name) -> bool {
        let origin = origin(
            self.db,
            self.statement,
            Key::Schema(catalog.clone(), schema.clone()),
        );
        matches!(origin, Origin::Local(event) | Origin::Ddl(event) if !matches!(event.action, Action::Drop | Action::Forget))
    }

    /// The `CREATE` statement of a table or view, behind any `ALTER`s.
    pub fn definer(self, name: &TableName) -> Option<Statement<'db>> {
        let mut place = self;
        let mut name = name.clone();
        let mut may_look_ahead = true;
        loop {
            let event = match origin(self.db, place.statement, Key::Table(name.clone())) {
                Origin::Local(event) => event,
                Origin::Ddl(event) if event.action != Action::Drop => event,
                Origin::Later(event) if may_look_ahead => event,
                _ => {
                    let mut rivals =
                        place.elsewhere(loose_events(self.db, self.project, Key::Table(name)));
                    return rivals.next().filter(|_| rivals.next().is_none());
                }
            };
            let mut statement = event.statement;
            match &event.action {
                Action::Create => return Some(statement),
                Action::RenameFrom(old) => name = old.clone(),
                Action::RenameSchemaFrom(schema) => name.schema = schema.clone(),
                Action::Alter => {
                    statement = first_change(self.db, statement, Key::Table(name.clone()))
                }
                _ => return None,
            }
            (place, may_look_ahead) = (Schemas::new(self.db, statement), false);
        }
    }

    /// The overloads that the project's SQL declares.
    pub fn declared_functions(self, name: &Name) -> &'db [DeclaredFunction<'db>] {
        declared_functions(self.db, self.statement, Key::Function(name.clone()))
    }

    /// Every name that the project or this file has given a table or view at some time. Some may since be gone.
    pub fn declared_tables(self) -> BTreeSet<&'db TableName> {
        self.keys()
            .filter_map(|key| {
                if let Key::Table(name) = key {
                    Some(name)
                } else {
                    None
                }
            })
            .collect()
    }

    pub fn declared_function_names(self) -> BTreeSet<&'db Name> {
        self.keys()
            .filter_map(|key| {
                if let Key::Function(name) = key {
                    Some(name)
                } else {
                    None
                }
            })
            .collect()
    }

    /// The tables of a schema, built-in ones too.
    pub fn table_names(self, catalog: &str, schema: &str) -> BTreeSet<Name> {
        let declared = self
            .declared_tables()
            .into_iter()
            .filter(|name| name.catalog == catalog && name.schema == schema);
        let present = declared.filter(|name| {
            !matches!(origin(self.db, self.statement, Key::Table((*name).clone())), Origin::Local(event) | Origin::Ddl(event) if event.action == Action::Drop)
        });
        let built_in =
            catalog::builtin_table_names(self.settings().connector(catalog).unwrap_or(""), schema);
        let pulled = self
            .settings()
            .snapshot
            .table_names(catalog, schema)
            .cloned();
        present
            .map(|name| name.table.clone())
            .chain(pulled)
            .chain(built_in.into_iter().map(Name::from))
            .collect()
    }

    /// The schemas of a catalog, built-in ones too.
    pub fn schema_names(self, catalog: &str) -> BTreeSet<Name> {
        let declared = self.keys().filter_map(|key| match key {
            Key::Schema(owner, schema) if owner == catalog && !schema.is_empty() => {
                Some(schema.clone())
            }
            _ => None,
        });
        let built_in =
            catalog::builtin_schema_names(self.settings().connector(catalog).unwrap_or(""));
        let pulled = self.settings().snapshot.schema_names(catalog).cloned();
        declared
            .chain(pulled)
            .chain(built_in.iter().copied().map(Name::from))
            .collect()
    }

    fn keys(self) -> impl Iterator<Item = &'db Key> {
        self.histories()
            .into_iter()
            .flat_map(|history| history.0.keys())
    }

    fn histories(self) -> [&'db History<'db>; 3] {
        [
            events::summary(self.db, self.statement.file(self.db)),
            ddl_history(self.db, self.project),
            loose_history(self.db, self.project),
        ]
    }
}

/// The table that some `CREATE`s make, if it is the same for all.
fn agreed<'db>(
    db: &'db Db,
    statements: impl Iterator<Item = Statement<'db>>,
) -> Option<Arc<Table>> {
    let mut tables = statements.map(|statement| table_after(db, statement));
    let first = tables.next()??;
    tables
        .all(|other| other.as_ref() == Some(&first))
        .then_some(first)
}

#[salsa::tracked(cycle_result = no_agreement_in_cycle)]
fn agreed_by_all(db: &dyn salsa::Database, project: Project, key: Key) -> Option<Arc<Table>> {
    agreed(
        db,
        loose_events(db, project, key)
            .iter()
            .map(|event| event.statement),
    )
}

fn no_agreement_in_cycle(
    _: &dyn salsa::Database,
    _: salsa::Id,
    _: Project,
    _: Key,
) -> Option<Arc<Table>> {
    None
}

fn table_after(db: &Db, statement: Statement<'_>) -> Option<Arc<Table>> {
    with_stack(|| definition(db, statement).as_ref().map(Stored::table))
}

/// The table that a `CREATE` or an `ALTER` leaves. It holds no positions, so it changes only when the table does.
#[salsa::tracked(cycle_result = unknown_in_cycle)]
fn definition<'db>(db: &'db dyn salsa::Database, statement: Statement<'db>) -> Option<Stored> {
    let analysis = crate::analysis::analyze_afresh(db, statement);
    let is_change = matches!(analysis.tree.statement.kind, StatementKind::Alter { .. });
    let basis = analysis.basis().max(own_basis(db, statement, &analysis));
    let (StatementKind::Create { target, .. } | StatementKind::Alter { target }) =
        analysis.tree.statement.kind
    else {
        return None;
    };
    let mut table = target.table?;
    if table.basis < basis {
        Arc::make_mut(&mut table).basis = basis;
    }
    if !is_change || !Stored::is_wide(&table) {
        return Some(Stored::Whole(table));
    }
    let before = match origin(db, statement, Key::Table(target.name)) {
        Origin::Local(event) | Origin::Ddl(event) if event.action == Action::Alter => {
            with_stack(|| definition(db, event.statement).as_ref())
        }
        _ => None,
    };
    Some(Stored::sharing(table, before))
}

/// A definition that a template gives may be another in the next run.
fn own_basis(db: &Db, statement: Statement<'_>, analysis: &crate::Analysis) -> Basis {
    // Without a query, a hole in a string is a location or a comment, and bears on no type.
    let has_query = analysis.tree.statement.kind.root().is_some();
    let bears_on_columns = |hole: &crate::Hole| has_query || !hole.is_quoted();
    let may_vary = crate::render::reads_sample(db, statement.file(db))
        || statement.templated(db).is_guessed
        || statement.templated(db).has_gap_after
        || statement.holes(db).iter().any(bears_on_columns);
    if may_vary {
        Basis::Assumption
    } else {
        Basis::Definition
    }
}

fn unknown_in_cycle<'db>(
    _: &'db dyn salsa::Database,
    _: salsa::Id,
    _: Statement<'db>,
) -> Option<Stored> {
    None
}
