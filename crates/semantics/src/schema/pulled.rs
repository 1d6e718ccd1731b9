//! What a snapshot of the cluster shows. It may be from before or after any statement, so it proves no state.

use std::sync::Arc;

use catalog::connectors::Offer;
use catalog::snapshot::Listing;
use catalog::{Function, Name, Properties, Table, TableName};
use rustc_hash::FxHashMap;

use super::events::Key;
use super::{Lookup, Reach, Schemas};
use crate::Project;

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
        &name.catalog,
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
