//! What a snapshot of the cluster shows. It may be from before or after any statement, so it proves no state.

use std::sync::Arc;

use catalog::connectors::Offer;
use catalog::snapshot::Listing;
use catalog::{Function, Name, Properties, Table, TableName};
use rustc_hash::FxHashMap;

use super::events::Key;
use super::{Lookup, Origin, Reach, Schemas, origin};
use crate::{Db, Engine, Project, SourceFile, Statement, statements};

impl<'db> Schemas<'db> {
    /// `None` if the snapshot leaves the name to what comes after it.
    pub(super) fn pulled(self, name: &TableName, reach: Reach) -> Option<Lookup> {
        Some(match self.settings().snapshot.table(name) {
            Listing::Described(_) if reach != Reach::Certain => {
                table(self.db, self.project, Key::Table(name.clone()))
                    .clone()
                    .map_or(Lookup::Unknown, Lookup::Found)
            }
            Listing::Described(_) => Lookup::Unknown,
            Listing::Unknown | Listing::Absent => return None,
        })
    }

    /// Whether the snapshot shows that a table may exist, and no more than that.
    pub(super) fn is_undescribed(self, name: &TableName) -> bool {
        matches!(self.settings().snapshot.table(name), Listing::Unknown)
    }

    pub(crate) fn is_in_snapshot(self, name: &TableName) -> bool {
        !matches!(self.settings().snapshot.table(name), Listing::Absent)
    }

    /// The statement that gives a view its query. It is in no file of the project if the snapshot decides.
    pub fn view_definer(self, name: &TableName) -> Option<Statement<'db>> {
        let key = Key::Table(name.clone());
        let is_left_to_snapshot = *origin(self.db, self.statement, key.clone()) == Origin::Nowhere;
        let pulled = is_left_to_snapshot
            .then(|| view_file(self.db, self.project, key))
            .flatten();
        match pulled {
            Some(file) => statements(self.db, file).last().map(|it| it.statement),
            None => self.definer(name),
        }
    }

    /// The overloads that any schema stores, as the search path is not known.
    pub fn stored_functions(self, name: &str) -> &'db [Function] {
        functions(self.db, self.project)
            .get(name)
            .map_or(&[], Vec::as_slice)
    }
}

#[salsa::tracked]
fn table(db: &dyn salsa::Database, project: Project, key: Key) -> Option<Arc<Table>> {
    let settings = project.settings(db);
    let session = Properties::default();
    let Key::Table(name) = key else { return None };
    let Listing::Described(entry) = settings.snapshot.table(&name) else {
        return None;
    };
    Some(Arc::new(entry.to_table(Offer::of(
        settings,
        &session,
        settings.serving_catalog(&name),
    ))))
}

#[salsa::tracked]
fn functions(db: &dyn salsa::Database, project: Project) -> FxHashMap<Name, Vec<Function>> {
    let mut by_name = FxHashMap::<Name, Vec<Function>>::default();
    for function in project
        .settings(db)
        .snapshot
        .stored_functions()
        .filter_map(|entry| entry.to_function())
    {
        let overloads = by_name.entry(function.name.clone()).or_default();
        match overloads
            .iter_mut()
            .find(|other| other.has_same_parameters(&function))
        {
            Some(other) if *other != function => other.signature.forget_result(),
            Some(_) => {}
            None => overloads.push(function),
        }
    }
    by_name
}

/// A file for each view of the snapshot that no file of the project defines. The project does not list them.
pub fn pulled_views(db: &Db, project: Project) -> Vec<SourceFile> {
    let histories = [
        super::ddl_history(db, project),
        super::loose_history(db, project),
    ];
    let keys = project
        .settings(db)
        .snapshot
        .views()
        .into_iter()
        .map(Key::Table);
    keys.filter(|key| histories.iter().all(|history| !history.0.contains_key(key)))
        .filter_map(|key| view_file(db, project, key))
        .collect()
}

/// A script that would create a view of the snapshot. `None` if the snapshot lacks its query.
#[salsa::tracked(returns(copy))]
fn view_file(db: &dyn salsa::Database, project: Project, key: Key) -> Option<SourceFile> {
    let settings = project.settings(db);
    let Key::Table(name) = key else { return None };
    let Listing::Described(entry) = settings.snapshot.table(&name) else {
        return None;
    };
    if entry.query.is_empty() {
        return None;
    }
    // Trino does not show the defaults that a view was created under. Its own schema is by far the likeliest, and a
    // query that does not resolve there is not looked into.
    let catalog = entry.query_catalog.as_ref().unwrap_or(&name.catalog);
    let schema = entry.query_schema.as_ref().unwrap_or(&name.schema);
    let [catalog, schema, own_catalog, own_schema, view] =
        [catalog, schema, &name.catalog, &name.schema, &name.table]
            .map(|part| syntax::quote_identifier(part));
    let text = format!(
        "USE {catalog}.{schema}; CREATE VIEW {own_catalog}.{own_schema}.{view} AS {}",
        entry.query.join("\n")
    );
    let is_athena = settings.snapshot.is_athena && settings.dialect != catalog::Dialect::Athena;
    let engine = match is_athena {
        true => Engine::Own(Arc::new(
            settings.clone().with_dialect(catalog::Dialect::Athena),
        )),
        false => Engine::OfProject,
    };
    Some(
        SourceFile::builder(project, format!("{name} (snapshot)"), text.into())
            .engine(engine)
            .new(db),
    )
}
