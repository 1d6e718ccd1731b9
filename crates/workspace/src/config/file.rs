//! The shape of `sql-lsp.toml`. The doc comments are what editors show for each key.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;

pub(super) type Text = Spanned<String>;

/// The configuration of sql-lsp. Paths in it are relative to it.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[schemars(title = "sql-lsp.toml")]
pub(super) struct ConfigFile {
    /// The engine that runs the SQL. The default is `trino`.
    pub(super) dialect: Dialect,
    /// The Trino release that runs the SQL. The default is the latest that sql-lsp knows.
    #[schemars(with = "u32", range(min = 300), skip_serializing_if = "Option::is_none")]
    pub(super) trino_version: Option<Spanned<u32>>,
    /// The catalog of a table name that gives none.
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) default_catalog: Option<Text>,
    /// The schema of a table name that gives none.
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) default_schema: Option<Text>,
    /// Globs of files and folders to leave out of the project. A file named on the command line is still checked.
    #[schemars(with = "Vec<String>")]
    pub(super) exclude: Vec<Text>,
    /// Where tables, catalogs and functions come from.
    pub(super) schema: SchemaSection,
    /// Catalogs by name. An entry stands in for a properties file, or adds to the one of the same name.
    #[schemars(with = "BTreeMap<String, CatalogSection>")]
    pub(super) catalogs: BTreeMap<Text, CatalogSection>,
}

#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Dialect {
    #[default]
    Trino,
    Athena,
    Presto,
    Dune,
}

impl From<Dialect> for catalog::Dialect {
    fn from(dialect: Dialect) -> catalog::Dialect {
        match dialect {
            Dialect::Trino => catalog::Dialect::Trino,
            Dialect::Athena => catalog::Dialect::Athena,
            Dialect::Presto => catalog::Dialect::Presto,
            Dialect::Dune => catalog::Dialect::Dune,
        }
    }
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub(super) struct SchemaSection {
    /// Globs of the files that make up the schema. They apply in path order, `ALTER` and `DROP` included.
    #[schemars(with = "Vec<String>")]
    pub(super) ddl: Vec<Text>,
    /// A folder of Trino's own `*.properties` files. A catalog that it lacks is an error.
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) catalog_dir: Option<Text>,
    /// Reserved for a snapshot of a live Trino's metadata. Setting it is an error.
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) snapshot: Option<Text>,
    /// Catalogs known in full: a missing table or function there is an error.
    #[schemars(with = "Vec<String>")]
    pub(super) complete: Vec<Text>,
    /// Signatures of the functions that plugins add, such as `geohash(double, double) -> varchar`.
    #[schemars(with = "Vec<String>")]
    pub(super) functions: Vec<Text>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub(super) struct CatalogSection {
    /// Its `connector.name`, such as `hive` or `postgresql`.
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) connector: Option<Text>,
    /// What its properties file would hold.
    #[schemars(with = "BTreeMap<String, String>")]
    pub(super) properties: BTreeMap<String, Spanned<toml::Value>>,
}
