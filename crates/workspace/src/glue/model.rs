//! The parts of Glue's answers that a snapshot needs. The names and the required keys are those of Glue's API.

use std::collections::BTreeMap;

use serde::Deserialize;

pub(super) type Parameters = BTreeMap<String, String>;

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Page {
    pub table_list: Option<Vec<Table>>,
    pub table: Option<Table>,
    pub partitions: Option<Vec<Partition>>,
    pub next_token: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Table {
    pub name: String,
    pub database_name: String,
    pub description: Option<String>,
    pub table_type: Option<String>,
    #[serde(default)]
    pub storage_descriptor: Storage,
    #[serde(default)]
    pub partition_keys: Vec<Column>,
    pub view_original_text: Option<String>,
    #[serde(default)]
    pub parameters: Parameters,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "PascalCase")]
pub(super) struct Storage {
    pub columns: Vec<Column>,
    pub input_format: String,
    pub serde_info: Serde,
    pub bucket_columns: Vec<String>,
    pub number_of_buckets: i64,
    pub parameters: Parameters,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "PascalCase")]
pub(super) struct Serde {
    pub serialization_library: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Column {
    pub name: String,
    #[serde(default, rename = "Type")]
    pub ty: String,
    pub comment: Option<String>,
    #[serde(default)]
    pub parameters: Parameters,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Partition {
    pub database_name: String,
    pub table_name: String,
    pub values: Vec<String>,
    #[serde(default)]
    pub storage_descriptor: Storage,
    #[serde(default)]
    pub parameters: Parameters,
}

/// What Athena keeps of a view, as Base64 in a comment.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct View {
    pub original_sql: String,
    pub catalog: Option<String>,
    pub schema: Option<String>,
    pub columns: Vec<ViewColumn>,
}

#[derive(Deserialize)]
pub(super) struct ViewColumn {
    pub name: String,
    /// As Trino spells it.
    #[serde(rename = "type")]
    pub ty: String,
}
