//! What a connector accepts and offers, apart from pushdown: the `[surface]` part of a profile.
//!
//! Every fact holds for the last release that has the connector, and from `since` to `until` where those are given. Its
//! evidence is the part's own unless it names another.

mod condition;
mod listing;
mod offer;
mod pattern;
mod property;
mod tables;

use std::collections::BTreeMap;

pub use condition::{Condition, Subject, SubjectColumn};
pub use listing::{Entry, EntryFault, Listing};
pub use offer::{Finding, Offer};
pub use pattern::TypePattern;
pub use property::{Property, PropertyKind, quantity};
use serde::Deserialize;

use super::Evidence;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Surface {
    /// Its facts come after the connector's own.
    pub family: Option<String>,
    pub evidence: Option<Evidence>,
    /// No public source lists all its properties, procedures and hidden columns.
    pub is_open: bool,
    /// Its tables are mostly made outside Trino, so the schema's DDL may describe what Trino could not create.
    pub has_foreign_tables: bool,
    /// Schemas that exist without being created.
    pub schemas: Vec<String>,
    /// A table is found under any schema name.
    pub ignores_schemas: bool,
    /// A table name that contains this is a query for the source.
    pub query_marker: Option<String>,
    /// The error for creating something in a schema that does not exist.
    pub missing_schema: Option<String>,
    /// What it refuses outright, as `not-supported`.
    pub refuses: Vec<Action>,
    /// What it does although the connector behind it refuses.
    pub accepts: Vec<Action>,
    pub refusals: Vec<Refusal>,
    /// Keys of a catalog's file that no other fact names, with the values that they take.
    pub catalog_properties: Vec<Property>,
    /// The types that it can write once `stores` has been applied. If empty, all.
    pub writable: Vec<TypePattern>,
    /// The first that fits applies, at every depth of a type.
    pub stores: Vec<Store>,
    /// The columns of the source that Trino does not see.
    pub skips: Vec<Skip>,
    /// The changes of type that do not count as `column narrows`.
    pub widens: Vec<(TypePattern, TypePattern)>,
    /// The names of a row's fields are stored in lower case.
    pub folds_field_names: bool,
    /// The table property that lists what a table is partitioned by.
    pub partitioning: Option<String>,
    /// A new column goes before the partition columns.
    pub keeps_partitions_last: bool,
    pub transforms: Vec<Transform>,
    pub properties: BTreeMap<PropertyKind, Vec<Property>>,
    /// The table properties that `SET PROPERTIES` takes. If empty, all.
    pub changeable: Vec<String>,
    pub routines: BTreeMap<RoutineKind, Vec<Routine>>,
    /// Signatures of scalar functions, by schema.
    pub functions: BTreeMap<String, Vec<String>>,
    pub hidden_columns: Vec<HiddenColumn>,
    pub metadata_tables: Vec<MetadataTable>,
}

macro_rules! actions {
    ($($variant:ident $text:literal,)*) => {
        /// Something that a statement asks of a connector.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub enum Action {
            $(#[doc = $text] $variant,)*
        }

        impl Action {
            pub fn text(self) -> &'static str {
                match self { $(Action::$variant => $text,)* }
            }
        }
    };
}

actions! {
    CreateSchema "CREATE SCHEMA",
    DropSchema "DROP SCHEMA",
    DropSchemaCascade "DROP SCHEMA … CASCADE",
    RenameSchema "renaming a schema",
    Define "defining a table",
    CreateTable "CREATE TABLE",
    CreateTableAs "CREATE TABLE … AS",
    ReplaceTable "CREATE OR REPLACE TABLE",
    DropTable "DROP TABLE",
    RenameTable "renaming a table",
    MoveTable "moving a table to another schema",
    CreateView "CREATE VIEW",
    RefreshView "ALTER VIEW … REFRESH",
    CreateMaterializedView "CREATE MATERIALIZED VIEW",
    MoveMaterializedView "moving a materialized view to another schema",
    SetMaterializedViewProperties "SET PROPERTIES on a materialized view",
    CreateFunction "CREATE FUNCTION",
    CommentTable "COMMENT ON TABLE",
    CommentColumn "COMMENT ON COLUMN",
    SetProperties "SET PROPERTIES",
    AddColumn "ADD COLUMN",
    PlaceColumn "ADD COLUMN with FIRST or AFTER",
    DropColumn "DROP COLUMN",
    RenameColumn "RENAME COLUMN",
    SetType "SET DATA TYPE",
    SetDefault "SET DEFAULT",
    DropNotNull "DROP NOT NULL",
    AlterField "changing a field of a row",
    Insert "INSERT",
    Update "UPDATE",
    Assign "setting a column",
    Delete "DELETE",
    Merge "MERGE",
    Truncate "TRUNCATE",
    Analyze "ANALYZE",
    ReadVersion "FOR VERSION AS OF",
    ReadTime "FOR TIMESTAMP AS OF",
    CreateBranch "CREATE BRANCH",
    UseBranch "naming a branch",
}

/// A case in which an action fails.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Refusal {
    /// Empty in a routine, where it applies to every call.
    #[serde(default)]
    pub on: Vec<Action>,
    /// All must hold. The first says what is at fault.
    #[serde(default)]
    pub when: Vec<Condition>,
    #[serde(default = "not_supported")]
    pub code: String,
    /// It may name `{source}`, `{column}` and `{type}`.
    pub why: String,
    /// A vendor's build may accept it.
    #[serde(default)]
    pub varies: bool,
    pub evidence: Option<Evidence>,
}

fn not_supported() -> String {
    "not-supported".into()
}

/// A type that reads back as another.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Store {
    pub of: Vec<TypePattern>,
    #[serde(rename = "as")]
    pub stored: String,
    #[serde(default)]
    pub when: Vec<Condition>,
    /// No table has the type, wherever it was made.
    #[serde(default)]
    pub always: bool,
    /// It also applies when an existing table is read.
    #[serde(default)]
    pub on_read: bool,
    pub evidence: Option<Evidence>,
}

/// Columns of some types that the connector leaves out of a table.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Skip {
    pub of: Vec<TypePattern>,
    pub when: Vec<Condition>,
}

/// A function of a column that a table can be partitioned by.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Transform {
    pub name: String,
    /// If empty, any type.
    #[serde(default)]
    pub takes: Vec<TypePattern>,
    /// A positive number follows the column.
    #[serde(default)]
    pub has_width: bool,
    /// By default, the column's type.
    pub gives: Option<String>,
    /// Added to the column's name to name the partition field.
    pub suffix: String,
    /// A column can have only one transform of a group.
    pub group: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RoutineKind {
    /// For `CALL`.
    Procedure,
    /// For `ALTER TABLE … EXECUTE`.
    TableProcedure,
    TableFunction,
}

impl RoutineKind {
    pub fn text(self) -> &'static str {
        match self {
            RoutineKind::Procedure => "procedure",
            RoutineKind::TableProcedure => "table procedure",
            RoutineKind::TableFunction => "table function",
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Routine {
    /// After its schema and a dot, unless it is a table procedure.
    pub name: String,
    #[serde(default)]
    pub arguments: Vec<Property>,
    /// Its arguments must be named.
    #[serde(default)]
    pub needs_names: bool,
    /// It takes a `WHERE` clause.
    #[serde(default)]
    pub has_filter: bool,
    /// If its first two arguments name a schema and a table that must exist: the error when they do not.
    pub missing_table: Option<String>,
    #[serde(default)]
    pub refusals: Vec<Refusal>,
    pub since: Option<u32>,
    pub evidence: Option<Evidence>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct HiddenColumn {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    #[serde(default)]
    pub when: Vec<Condition>,
    pub since: Option<u32>,
}

/// The table `name$suffix`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct MetadataTable {
    pub suffix: String,
    /// `name type`. A type may hold `{partition}`, `{statistics}` or `{bounds}`, rows derived from the table, and
    /// `{partition columns}` stands for those. If empty, the columns are not known.
    #[serde(default)]
    pub columns: Vec<String>,
    #[serde(default)]
    pub when: Vec<Condition>,
    pub since: Option<u32>,
}
