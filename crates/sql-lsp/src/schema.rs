//! What exists, and the analysis of SQL against it.

use std::sync::Arc;

use analysis::LintSettings;
use catalog::{CatalogSettings, Name, Settings};

use semantics::{Database, SourceFile};

use crate::{Diagnostic, Resolved, Sql};

/// The catalogs and tables that SQL is checked against. `tpch`, `tpcds` and `system` are built in.
///
/// It may be partial: a table that it lacks is unknown, and an error only in a [complete](Schema::complete) catalog.
///
/// ```
/// use sql_lsp::{Schema, Sql};
///
/// let sql = Sql::parse("SELECT count(*) FROM visits");
/// let partial = Schema::new().catalog("lake", "hive").default_schema("lake", "web");
/// assert!(partial.check(&sql).is_empty());
/// assert_eq!(partial.resolve(&sql)[0].columns().unwrap()[0].ty.as_deref(), Some("bigint"));
///
/// let full = partial.ddl("CREATE TABLE lake.web.views (url varchar)").complete("lake");
/// assert_eq!(full.check(&sql)[0].code, "table-not-found");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Schema {
    settings: Settings,
    ddl: Vec<Arc<str>>,
}

fn key(name: &str) -> Name {
    name.to_lowercase().into()
}

impl Schema {
    /// Only what is built in.
    pub fn new() -> Schema {
        Schema::default()
    }

    /// Adds a catalog, with its `connector.name`.
    #[must_use]
    pub fn catalog(mut self, name: &str, connector: &str) -> Schema {
        self.settings.catalogs.insert(
            key(name),
            CatalogSettings {
                connector: key(connector),
                ..CatalogSettings::default()
            },
        );
        self
    }

    /// Sets where a table name that gives no catalog or schema is looked for.
    #[must_use]
    pub fn default_schema(mut self, catalog: &str, schema: &str) -> Schema {
        (self.settings.default_catalog, self.settings.default_schema) =
            (Some(key(catalog)), Some(key(schema)));
        self
    }

    /// Applies `CREATE`, `ALTER` and `DROP` statements, after those given before.
    #[must_use]
    pub fn ddl(mut self, sql: &str) -> Schema {
        self.ddl.push(sql.into());
        self
    }

    /// Says that a catalog is known in full, so that a missing table or function is an error.
    #[must_use]
    pub fn complete(mut self, catalog: &str) -> Schema {
        self.settings.complete.insert(key(catalog));
        self
    }

    /// The errors and the default lints, in the order of the text.
    pub fn check(&self, sql: &Sql) -> Vec<Diagnostic> {
        let (db, file) = self.load(sql);
        analysis::findings(&db, file, &LintSettings::default())
            .into_iter()
            .map(Diagnostic::new)
            .collect()
    }

    /// The SQL with every safe fix applied.
    ///
    /// ```
    /// let sql = sql_lsp::Sql::parse("SELECT name FROM tpch.tiny.nation WHERE NOT (regionkey <> 1)");
    /// assert_eq!(sql_lsp::Schema::new().fix(&sql).text(), "SELECT name FROM tpch.tiny.nation WHERE regionkey = 1");
    /// ```
    pub fn fix(&self, sql: &Sql) -> Sql {
        let (db, file) = self.load(sql);
        Sql::parse(&analysis::fixed(&db, file, &LintSettings::default(), false).text)
    }

    /// Each statement with its names and types worked out, as far as they can be.
    pub fn resolve(&self, sql: &Sql) -> Vec<Resolved> {
        let (db, file) = self.load(sql);
        let map = Arc::new(semantics::render(&db, file).map.clone());
        let resolve = |it: &semantics::Located| {
            Resolved::new(
                semantics::analyze(&db, it.statement).tree.clone(),
                it.range,
                map.clone(),
            )
        };
        semantics::statements(&db, file)
            .iter()
            .map(resolve)
            .collect()
    }

    /// A database of its own for each call, so that nothing piles up in a schema that lives long.
    fn load(&self, sql: &Sql) -> (Database, SourceFile) {
        analysis::standalone(self.settings.clone(), &self.ddl, sql.text.clone())
    }
}
