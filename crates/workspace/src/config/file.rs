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
    /// The engine that runs the SQL. By default each file's engine is detected.
    #[schemars(with = "Dialect", skip_serializing_if = "Option::is_none")]
    pub(super) dialect: Option<Dialect>,
    /// The Trino release that runs the SQL. The default is the latest that sql-lsp knows.
    #[schemars(
        with = "u32",
        range(min = 300),
        skip_serializing_if = "Option::is_none"
    )]
    pub(super) trino_version: Option<Spanned<u32>>,
    /// The catalog of a table name that gives none.
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) default_catalog: Option<Text>,
    /// The schema of a table name that gives none.
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) default_schema: Option<Text>,
    /// Globs of more files to read as SQL, such as `**/*.query`.
    #[schemars(with = "Vec<String>")]
    pub(super) include: Vec<Text>,
    /// Globs of files and folders to leave out of the project. A file named on the command line is still checked.
    #[schemars(with = "Vec<String>")]
    pub(super) exclude: Vec<Text>,
    /// The dialect, the release and the defaults for some paths. A later entry wins over an earlier one.
    pub(super) overrides: Vec<Override>,
    /// Where tables, catalogs and functions come from.
    pub(super) schema: SchemaSection,
    /// Catalogs by name. An entry stands in for a properties file, or adds to the one of the same name.
    #[schemars(with = "BTreeMap<String, CatalogSection>")]
    pub(super) catalogs: BTreeMap<Text, CatalogSection>,
    /// Jinja and placeholders.
    pub(super) templates: TemplatesSection,
    /// SQL in the strings of Python, notebooks, YAML, JSON and Terraform.
    pub(super) embedded: EmbeddedSection,
    /// Which rules run, and how severe their findings are.
    pub(super) lint: LintSection,
    /// How `sql-lsp fmt` and the editor lay SQL out.
    pub(super) format: super::style::FormatSection,
    /// How much a statement may read, and what that costs.
    pub(super) cost: super::cost::CostSection,
    /// The sizes of tables, by name, for advice on join order and estimates of what is read.
    #[schemars(with = "BTreeMap<String, StatisticsSection>")]
    pub(super) statistics: BTreeMap<Text, StatisticsSection>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(
    default,
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table"
)]
pub(super) struct TemplatesSection {
    /// Whether the files outside dbt projects are templates. By default each file's text decides.
    #[schemars(with = "bool", skip_serializing_if = "Option::is_none")]
    pub(super) enabled: Option<bool>,
    /// The values of variables and placeholders, and of dbt's `var`, `env_var` and `target`. Any other is unknown.
    #[schemars(with = "BTreeMap<String, serde_json::Value>")]
    pub(super) values: BTreeMap<String, toml::Value>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub(super) struct StatisticsSection {
    /// About how many rows it has.
    pub(super) rows: u64,
    /// Trino has statistics of it too, and so orders its joins by itself.
    #[serde(default)]
    pub(super) analyzed: bool,
    /// About how many distinct values a column has, by name.
    #[serde(default)]
    pub(super) distinct: BTreeMap<String, u64>,
    /// Trino knows how many rows it has, and so picks the smaller side of a join by itself.
    #[serde(default)]
    pub(super) counted: bool,
    /// The lowest and the highest value of a column, by name: two numbers or two dates.
    #[serde(default)]
    #[schemars(with = "BTreeMap<String, [serde_json::Value; 2]>")]
    pub(super) ranges: BTreeMap<String, [toml::Value; 2]>,
}

#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Dialect {
    #[default]
    Trino,
    Athena,
    Presto,
    Dune,
    /// Not ours to check or to edit.
    Other,
}

impl From<Dialect> for detect::Engine {
    fn from(dialect: Dialect) -> detect::Engine {
        match dialect {
            Dialect::Trino => detect::Engine::Trino,
            Dialect::Athena => detect::Engine::Athena,
            Dialect::Presto => detect::Engine::Presto,
            Dialect::Dune => detect::Engine::Dune,
            Dialect::Other => detect::Engine::Other,
        }
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub(super) struct Override {
    /// Globs of the files and folders that it covers.
    #[schemars(with = "Vec<String>")]
    pub(super) paths: Vec<Text>,
    /// The engine that runs them.
    #[serde(default)]
    #[schemars(with = "Dialect", skip_serializing_if = "Option::is_none")]
    pub(super) dialect: Option<Dialect>,
    /// The Trino release that runs them.
    #[serde(default)]
    #[schemars(
        with = "u32",
        range(min = 300),
        skip_serializing_if = "Option::is_none"
    )]
    pub(super) trino_version: Option<Spanned<u32>>,
    /// The catalog of a table name that gives none.
    #[serde(default)]
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) default_catalog: Option<Text>,
    /// The schema of a table name that gives none.
    #[serde(default)]
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) default_schema: Option<Text>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(
    default,
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table"
)]
pub(super) struct SchemaSection {
    /// Globs of the files that make up the schema. They apply in path order, `ALTER` and `DROP` included.
    #[schemars(with = "Vec<String>")]
    pub(super) ddl: Vec<Text>,
    /// A folder of Trino's own `*.properties` files. A catalog that it lacks is an error.
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) catalog_dir: Option<Text>,
    /// A snapshot of a live Trino's metadata, which `sql-lsp catalog pull` writes.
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
#[serde(
    default,
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table"
)]
pub(super) struct CatalogSection {
    /// Its `connector.name`, such as `hive` or `postgresql`.
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) connector: Option<Text>,
    /// What its properties file would hold.
    #[schemars(with = "BTreeMap<String, serde_json::Value>")]
    pub(super) properties: BTreeMap<Text, toml::Value>,
    /// The collations of text columns, by `schema.table.column`, where `*` stands for any one part. Give the database's
    /// name for it, `case-sensitive` or `case-insensitive`, which is the default.
    #[schemars(with = "BTreeMap<String, String>")]
    pub(super) collations: BTreeMap<Text, String>,
    /// The tables that have a primary key in the database, as `schema.table`, where `*` stands for any one part.
    #[schemars(with = "Vec<String>")]
    pub(super) primary_keys: Vec<Text>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(
    default,
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table"
)]
pub(super) struct LintSection {
    /// The rules, errors and groups to report. `default`, `errors` and `all` are groups too.
    #[schemars(with = "Vec<String>")]
    pub(super) select: Vec<Text>,
    /// The rules, errors and groups not to report.
    #[schemars(with = "Vec<String>")]
    pub(super) ignore: Vec<Text>,
    /// The severity of a rule or a group.
    #[schemars(with = "BTreeMap<String, Level>")]
    pub(super) severity: Severities,
    /// Settings for some paths. Each entry that covers a file applies, in order.
    pub(super) overrides: Vec<LintOverride>,
    /// House rules: patterns that are reported and fixed like the rules that are built in. Their group is `house`.
    pub(super) rules: Vec<HouseRuleSection>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub(super) struct HouseRuleSection {
    /// Such as `no-nvl`.
    #[schemars(with = "String")]
    pub(super) name: Text,
    /// SQL with placeholders, such as `nvl($a, $b)`.
    #[schemars(with = "String")]
    pub(super) pattern: Text,
    /// What to tell the user. `$name` in it stands for the text of that placeholder.
    #[schemars(with = "String")]
    pub(super) message: Text,
    /// The default is `warning`.
    #[serde(default)]
    #[schemars(with = "Level", skip_serializing_if = "Option::is_none")]
    pub(super) severity: Option<Spanned<Level>>,
    /// The fix, such as `coalesce($a, $b)`.
    #[serde(default)]
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    pub(super) replacement: Option<Text>,
    /// The replacement never changes a result, so `--fix` may apply it without `--unsafe-fixes`.
    #[serde(default)]
    pub(super) safe: bool,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub(super) struct LintOverride {
    /// Globs of the files and folders that it covers.
    #[schemars(with = "Vec<String>")]
    pub(super) paths: Vec<Text>,
    /// Replaces what is selected and ignored so far.
    #[serde(default)]
    #[schemars(with = "Vec<String>")]
    pub(super) select: Vec<Text>,
    /// Adds to what is ignored.
    #[serde(default)]
    #[schemars(with = "Vec<String>")]
    pub(super) ignore: Vec<Text>,
    /// The severity of a rule or a group.
    #[serde(default)]
    #[schemars(with = "BTreeMap<String, Level>")]
    pub(super) severity: Severities,
}

pub(super) type Severities = BTreeMap<Text, Spanned<Level>>;

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Level {
    Hint,
    Info,
    Warning,
    // It is read only to be refused with a reason.
    #[schemars(skip)]
    Error,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(
    default,
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table"
)]
pub(super) struct EmbeddedSection {
    /// Whether such files are searched for SQL. By default they are.
    #[schemars(with = "bool", skip_serializing_if = "Option::is_none")]
    enabled: Option<bool>,
    /// Whether `sql-lsp fmt` lays out their strings of several lines. By default it does not.
    format: bool,
    /// Python functions that take SQL, each with its dialect.
    #[schemars(skip_serializing_if = "BTreeMap::is_empty")]
    functions: BTreeMap<String, Dialect>,
    /// Keys of YAML and JSON whose values are SQL, each with its dialect.
    #[schemars(skip_serializing_if = "BTreeMap::is_empty")]
    keys: BTreeMap<String, Dialect>,
}

impl From<&EmbeddedSection> for embedded::Settings {
    fn from(section: &EmbeddedSection) -> embedded::Settings {
        let ours = |(name, dialect): (&String, &Dialect)| {
            let dialect = match dialect {
                Dialect::Trino => Some(catalog::Dialect::Trino),
                Dialect::Athena => Some(catalog::Dialect::Athena),
                Dialect::Presto => Some(catalog::Dialect::Presto),
                Dialect::Dune => Some(catalog::Dialect::Dune),
                Dialect::Other => None,
            };
            (name.clone(), dialect)
        };
        embedded::Settings {
            is_disabled: section.enabled == Some(false),
            formats: section.format,
            functions: section.functions.iter().map(ours).collect(),
            keys: section.keys.iter().map(ours).collect(),
        }
    }
}
