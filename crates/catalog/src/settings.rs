//! What a project's configuration says about the Trino that will run its SQL.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::connectors::Collation;
use crate::snapshot::Snapshot;
use crate::{AddedFunctions, Budget, Dialect, Name, Price, TableName, TableStatistics};

/// The first release after the project left PrestoDB.
pub const FIRST_TRINO_VERSION: u32 = 300;
/// The Trino release that the grammar and the function table describe.
pub const LATEST_TRINO_VERSION: u32 = 483;

/// All names are in lower case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    /// [`Settings::with_dialect`] sets it.
    pub dialect: Dialect,
    /// The configuration names the dialect, so no other is to be suggested.
    pub is_dialect_chosen: bool,
    pub trino_version: u32,
    pub default_catalog: Option<Name>,
    pub default_schema: Option<Name>,
    pub catalogs: BTreeMap<Name, CatalogSettings>,
    /// `catalogs` lists every catalog but `system`, so naming another is an error.
    pub lists_every_catalog: bool,
    /// Catalogs known in full: a missing table or function there is an error.
    pub complete: BTreeSet<Name>,
    pub functions: AddedFunctions,
    /// Those that are declared. [`Settings::table_statistics`] adds the built-in ones.
    pub statistics: BTreeMap<TableName, Arc<TableStatistics>>,
    /// Empty if there is none. Its connectors and global functions are in the fields above too.
    pub snapshot: Arc<Snapshot>,
    pub budget: Budget,
    pub price: Option<Price>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            dialect: Dialect::default(),
            is_dialect_chosen: false,
            trino_version: LATEST_TRINO_VERSION,
            default_catalog: None,
            default_schema: None,
            catalogs: BTreeMap::new(),
            lists_every_catalog: false,
            budget: Budget::default(),
            price: None,
            complete: BTreeSet::new(),
            functions: AddedFunctions::default(),
            statistics: BTreeMap::new(),
            snapshot: Arc::default(),
        }
    }
}

impl Settings {
    /// The `connector.name` of a catalog, if it is configured or built in.
    pub fn connector(&self, catalog: &str) -> Option<&str> {
        match self.catalogs.get(catalog) {
            Some(settings) => Some(&settings.connector),
            None => ["tpch", "tpcds", "system"]
                .into_iter()
                .find(|built_in| *built_in == catalog),
        }
    }

    pub fn lacks_catalog(&self, catalog: &str) -> bool {
        self.lists_every_catalog && !catalog.is_empty() && self.connector(catalog).is_none()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CatalogSettings {
    pub connector: Name,
    /// Never holds a secret. A value that only the cluster's environment gives is `None`.
    pub properties: BTreeMap<String, Option<String>>,
    /// By `schema.table.column`, where `*` stands for any one part.
    pub collations: BTreeMap<String, Collation>,
    /// The tables that have one in the database, as `schema.table`.
    pub primary_keys: BTreeSet<String>,
}
