//! What `catalog pull` saw of a cluster. These types are the file format, so a change to them must keep every
//! existing file readable; one that older releases would misread takes a new [`VERSION`].

mod functions;
mod writer;

use std::collections::BTreeMap;

pub use functions::FunctionEntry;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::connectors::{Offer, PropertyKind};
use crate::{
    Column, ColumnStatistics, Name, PropertyValue, Table, TableKind, TableName, TableStatistics,
};

pub const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Snapshot {
    pub version: u64,
    pub catalogs: BTreeMap<Name, CatalogEntry>,
    /// Those that plugins add.
    #[serde(default)]
    pub functions: Vec<FunctionEntry>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CatalogEntry {
    pub connector: Name,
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

/// JSON has no NaN, so its numbers are all equal to themselves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StatisticsEntry {
    pub rows: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<ColumnStatisticsEntry>,
}

impl Eq for StatisticsEntry {}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct ColumnStatisticsEntry {
    pub name: Name,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distinct: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub null_fraction: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bytes: Option<u64>,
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

    pub fn table(&self, name: &TableName) -> Listing<'_> {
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

impl TableEntry {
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

impl From<&StatisticsEntry> for TableStatistics {
    fn from(entry: &StatisticsEntry) -> TableStatistics {
        let rows = entry.rows as f64;
        let column = |column: &ColumnStatisticsEntry| {
            let null_fraction = column
                .null_fraction
                .map(|fraction| fraction.clamp(0.0, 1.0));
            let values = (rows * (1.0 - null_fraction.unwrap_or(0.0))).max(1.0);
            let distinct = column
                .distinct
                .map(|distinct| distinct.min(entry.rows) as f64);
            let width = column.bytes.map(|bytes| bytes as f64 / values);
            (
                column.name.clone(),
                ColumnStatistics {
                    distinct,
                    null_fraction,
                    width,
                    range: None,
                },
            )
        };
        // With a row count alone, Trino cannot estimate a join.
        let is_analyzed = entry.columns.iter().any(|column| column.distinct.is_some());
        TableStatistics {
            rows,
            is_analyzed,
            is_counted: true,
            spread_by: None,
            columns: entry.columns.iter().map(column).collect(),
        }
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
