//! What `catalog pull` or `catalog import` saw of a cluster. These types are the file format, so a change to them must keep every
//! existing file readable; one that older releases would misread takes a new [`VERSION`].

mod functions;
mod statistics;
mod writer;

use std::collections::BTreeMap;

pub use functions::FunctionEntry;
use serde::{Deserialize, Serialize};
use serde_json::Value;
pub use statistics::{
    ColumnStatisticsEntry, PartitionColumnEntry, PartitionsEntry, StatisticsEntry,
};

use crate::connectors::{Offer, PropertyKind};
use crate::{Column, Name, PropertyValue, Settings, Table, TableKind, TableName};

/// Version 2 only adds keys, so version 1 is read as it is. A release that knew only version 1 would take the tables of
/// an unread catalog to be missing.
pub const VERSION: u64 = 2;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Snapshot {
    pub version: u64,
    /// It describes the Glue catalog of Athena, and not a Trino cluster.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_athena: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trino_version: Option<u32>,
    pub catalogs: BTreeMap<Name, CatalogEntry>,
    /// Those that plugins add.
    #[serde(default)]
    pub functions: Vec<FunctionEntry>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CatalogEntry {
    pub connector: Name,
    /// Its schemas could not be listed, or were not asked for. So it may have any.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unread: bool,
    /// All of its schemas. `None` for a catalog whose tables are built in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub schemas: Option<BTreeMap<Name, SchemaEntry>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SchemaEntry {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub functions: Vec<FunctionEntry>,
    /// `None` if the schema was not pulled.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tables: Option<BTreeMap<Name, TableEntry>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct TableEntry {
    pub kind: TableKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comment: Option<String>,
    /// Trino's name for the error that kept it from being described.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Name>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<ColumnEntry>,
    /// `null` is a value that is set but not known.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub properties: BTreeMap<Name, Value>,
    /// Trino's name for the error that kept its properties from being read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub properties_error: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub statistics: Option<StatisticsEntry>,
    /// The catalog whose connector Trino hands the table to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub redirected_to: Option<Name>,
    /// The SQL of a view or a materialized view, a line an item, so that it diffs well.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub query: Vec<String>,
    /// The catalog and the schema of the names in `query` that give none. Trino does not show them, and Glue does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub query_catalog: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub query_schema: Option<Name>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct ColumnEntry {
    pub name: Name,
    #[serde(rename = "type")]
    pub ty: Name,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub not_null: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_default: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub comment: Option<Box<str>>,
}

/// What a snapshot says of a table.
#[derive(Clone, Copy, Debug)]
pub enum Listing<'a> {
    Described(&'a TableEntry),
    /// It failed to describe, or its schema was not pulled.
    Unknown,
    Absent,
}

impl Default for Snapshot {
    fn default() -> Snapshot {
        Snapshot {
            version: VERSION,
            is_athena: false,
            trino_version: None,
            catalogs: BTreeMap::new(),
            functions: Vec::new(),
        }
    }
}

impl Snapshot {
    /// Keys that it does not know are passed over, as a later release may add some.
    pub fn parse(json: &str) -> Result<Snapshot, String> {
        #[derive(Deserialize)]
        struct Head {
            version: u64,
        }
        let json = json.trim_start_matches('\u{feff}');
        let parsed = serde_json::from_str::<Snapshot>(json);
        let version = match &parsed {
            Ok(snapshot) => Some(snapshot.version),
            Err(_) => serde_json::from_str::<Head>(json)
                .ok()
                .map(|head| head.version),
        };
        match version {
            Some(version) if version > VERSION => Err(format!(
                "this snapshot has version {version}, from a newer release of sql-lsp; this one reads up to version \
                 {VERSION}, so upgrade it"
            )),
            _ => parsed.map_err(|error| {
                format!("it is not a snapshot that `sql-lsp catalog pull` wrote: {error}")
            }),
        }
    }

    pub fn schema(&self, catalog: &str, schema: &str) -> Option<&SchemaEntry> {
        self.catalogs.get(catalog)?.schemas.as_ref()?.get(schema)
    }

    pub fn schema_names(&self, catalog: &str) -> impl Iterator<Item = &Name> {
        self.catalogs
            .get(catalog)
            .into_iter()
            .flat_map(|entry| &entry.schemas)
            .flat_map(BTreeMap::keys)
    }

    pub fn table_names(&self, catalog: &str, schema: &str) -> impl Iterator<Item = &Name> {
        self.schema(catalog, schema)
            .into_iter()
            .flat_map(|entry| &entry.tables)
            .flat_map(BTreeMap::keys)
    }

    /// Whether it lists a schema, or says that it could not list those of the catalog.
    pub fn may_have_schema(&self, catalog: &str, schema: &str) -> bool {
        self.is_unread(catalog) || self.schema(catalog, schema).is_some()
    }

    fn is_unread(&self, catalog: &str) -> bool {
        self.catalogs.get(catalog).is_some_and(|entry| entry.unread)
    }

    /// The views and materialized views whose SQL it has.
    pub fn views(&self) -> Vec<TableName> {
        let mut names = Vec::new();
        for (catalog, entry) in &self.catalogs {
            for (schema, entry) in entry.schemas.iter().flatten() {
                let tables = entry.tables.iter().flatten();
                let views = tables.filter(|(_, table)| !table.query.is_empty());
                names.extend(views.map(|(view, _)| {
                    TableName::new(catalog.clone(), schema.clone(), view.clone())
                }));
            }
        }
        names
    }

    pub fn table(&self, name: &TableName) -> Listing<'_> {
        if self.is_unread(&name.catalog) {
            return Listing::Unknown;
        }
        let Some(schema) = self.schema(&name.catalog, &name.schema) else {
            return Listing::Absent;
        };
        match schema.tables.as_ref().map(|tables| tables.get(&name.table)) {
            Some(None) => Listing::Absent,
            Some(Some(entry)) if entry.error.is_none() && !entry.columns.is_empty() => {
                Listing::Described(entry)
            }
            _ => Listing::Unknown,
        }
    }
}

impl Settings {
    /// The catalog whose connector reads a table, or a metadata table of it. It is the table's own unless Trino
    /// redirects it.
    pub fn serving_catalog<'a>(&'a self, name: &'a TableName) -> &'a Name {
        let base = name.table.split('$').next().unwrap_or_default();
        let schema = self.snapshot.schema(&name.catalog, &name.schema);
        let entry = schema.and_then(|it| it.tables.as_ref()?.get(base));
        entry
            .and_then(|it| it.redirected_to.as_ref())
            .unwrap_or(&name.catalog)
    }
}

impl TableEntry {
    pub fn set_query(&mut self, sql: &str) {
        self.query = sql
            .trim()
            .split('\n')
            .filter(|_| !sql.trim().is_empty())
            .map(str::to_owned)
            .collect();
    }

    /// `offer` is that of its catalog. A type that we cannot read is unknown.
    pub fn to_table(&self, offer: Option<Offer<'_>>) -> Table {
        let column = |entry: &ColumnEntry| Column {
            is_nullable: !entry.not_null,
            has_default: entry.has_default,
            comment: entry.comment.as_deref().map(str::to_owned),
            ..Column::new(entry.name.clone(), entry.ty.parse().unwrap_or_default())
        };
        let mut table = Table {
            kind: self.kind,
            comment: self.comment.clone(),
            // Its history is not known.
            has_evolved: true,
            ..Table::new(self.columns.iter().map(column).collect())
        };
        self.properties
            .iter()
            .for_each(|(name, value)| table.properties.set(name.clone(), value.into()));
        if let Some(offer) = offer.filter(|_| self.kind != TableKind::View) {
            for property in offer
                .properties(PropertyKind::Table)
                .filter(|_| self.properties_error.is_some())
            {
                table
                    .properties
                    .set(property.name.as_str().into(), PropertyValue::Unknown);
            }
            if self.kind == TableKind::Table {
                offer.add_hidden_columns(&mut table);
            }
        }
        table
    }
}

impl From<&Value> for PropertyValue {
    fn from(value: &Value) -> PropertyValue {
        match value {
            Value::Bool(value) => PropertyValue::Boolean(*value),
            Value::Number(number) => PropertyValue::Number(number.to_string().into()),
            Value::String(text) => PropertyValue::Text(text.clone()),
            Value::Array(items) => PropertyValue::Array(items.iter().map(Into::into).collect()),
            Value::Null | Value::Object(_) => PropertyValue::Unknown,
        }
    }
}

impl From<&PropertyValue> for Value {
    fn from(value: &PropertyValue) -> Value {
        match value {
            PropertyValue::Boolean(value) => Value::Bool(*value),
            PropertyValue::Number(text) => text.parse().map_or(Value::Null, Value::Number),
            // A location may hold a secret.
            PropertyValue::Text(text) if text.contains(":/") => Value::Null,
            PropertyValue::Text(text) => Value::String(text.clone()),
            PropertyValue::Array(items) => Value::Array(items.iter().map(Into::into).collect()),
            PropertyValue::FilledMap | PropertyValue::Unknown => Value::Null,
        }
    }
}
