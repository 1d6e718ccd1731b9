//! What exists, and the analysis of SQL against it.

use std::sync::Arc;

use analysis::LintSettings;
use catalog::connectors::{catalog_notes, check_properties};
use catalog::{Name, Settings, TableName};

use semantics::{Database, SourceFile};

use crate::{Diagnostic, Dialect, Explanation, Resolved, Sql, Statistics};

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
    dialect: Dialect,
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
        self.settings
            .catalogs
            .entry(key(name))
            .or_default()
            .connector = key(connector);
        self
    }

    /// Sets a property of a catalog, as its properties file would.
    #[must_use]
    pub fn property(mut self, catalog: &str, property: &str, value: &str) -> Schema {
        let catalog = self.settings.catalogs.entry(key(catalog)).or_default();
        catalog
            .properties
            .insert(property.to_owned(), Some(value.to_owned()));
        self
    }

    /// Sets the engine that will run the SQL. By default it is Trino.
    #[must_use]
    pub fn dialect(mut self, dialect: Dialect) -> Schema {
        self.dialect = dialect;
        self.settings.is_dialect_chosen = true;
        self
    }

    /// Sets the release of Trino. By default it is the latest that is known.
    #[must_use]
    pub fn trino_version(mut self, release: u32) -> Schema {
        self.settings.trino_version = release;
        self
    }

    /// Gives the size of a table, by its catalog, schema and name.
    #[must_use]
    pub fn statistics(
        mut self,
        [catalog, schema, table]: [&str; 3],
        statistics: Statistics,
    ) -> Schema {
        let name = TableName::new(key(catalog), key(schema), key(table));
        self.settings
            .statistics
            .insert(name, Arc::new(statistics.0));
        self
    }

    /// What is wrong with the catalogs as they were given, or leaves them unchecked: a misspelt connector, say.
    pub fn notes(&self) -> Vec<String> {
        let catalogs = self.settings.catalogs.iter();
        let refused = catalogs.filter_map(|(name, it)| {
            Some(format!("catalog `{name}`: {}", check_properties(it).err()?))
        });
        let notes = catalog_notes(&self.settings)
            .into_iter()
            .map(|note| note.to_string());
        refused.chain(notes).collect()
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
                &semantics::analyze(&db, it.statement),
                it.range,
                map.clone(),
            )
        };
        semantics::statements(&db, file)
            .iter()
            .map(resolve)
            .collect()
    }

    /// For each statement, what `sql-lsp explain` says of its scans and joins.
    ///
    /// ```
    /// use sql_lsp::{Schema, Sql};
    ///
    /// let schema = Schema::new().catalog("pg", "postgresql").ddl("CREATE TABLE pg.shop.users (name varchar)");
    /// let sql = Sql::parse("SELECT name FROM pg.shop.users WHERE name > 'm'");
    /// assert_eq!(schema.explain(&sql)[0].scans[0].filter, Some("none"));
    ///
    /// let tuned = schema.property("pg", "postgresql.experimental.enable-string-pushdown-with-collate", "true");
    /// assert_eq!(tuned.explain(&sql)[0].scans[0].filter, Some("enforced"));
    /// ```
    pub fn explain(&self, sql: &Sql) -> Vec<Explanation> {
        let (db, file) = self.load(sql);
        let entries = analysis::explain::file(&db, file).into_iter();
        entries
            .map(|entry| Explanation::new(entry.explanation))
            .collect()
    }

    /// A database of its own for each call, so that nothing piles up in a schema that lives long.
    fn load(&self, sql: &Sql) -> (Database, SourceFile) {
        let settings = self.settings.clone().with_dialect(self.dialect.into());
        analysis::standalone(settings, &self.ddl, sql.text.clone())
    }
}
