//! One table or view of Glue, as an entry of a snapshot.

use base64::Engine;
use catalog::snapshot::{ColumnEntry, StatisticsEntry, TableEntry};
use catalog::{TableKind, TableName, Type};
use serde_json::{Value, json};

use super::{hive_type, model};
use crate::partitions::{self, Values};

/// The parameters in which a crawler and `ANALYZE` leave a size.
const ROW_KEYS: [&str; 2] = ["recordCount", "numRows"];
const BYTE_KEYS: [&str; 2] = ["sizeKey", "totalSize"];

/// A word in the name of a SerDe or an input format, and Trino's name for the format.
const FORMATS: [(&str, &str); 6] = [
    ("parquet", "PARQUET"),
    (".orc.", "ORC"),
    ("avro", "AVRO"),
    ("json", "JSON"),
    ("opencsv", "CSV"),
    ("textinputformat", "TEXTFILE"),
];

pub(super) fn entry(
    name: &TableName,
    table: &model::Table,
    listed: &[model::Partition],
    gaps: &mut Vec<String>,
) -> TableEntry {
    let parameter = |key: &str| {
        table
            .parameters
            .get(key)
            .map(|it| it.to_lowercase())
            .unwrap_or_default()
    };
    let table_format = parameter("table_type");
    let timestamp = if table_format == "iceberg" {
        "timestamp(6)"
    } else {
        "timestamp(3)"
    };
    let mut entry = TableEntry {
        comment: table.description.clone().filter(|it| !it.is_empty()),
        ..TableEntry::default()
    };
    // Iceberg goes on listing the columns that were dropped.
    let is_current = |it: &&model::Column| {
        it.parameters
            .get("iceberg.field.current")
            .is_none_or(|it| it != "false")
    };
    for column in table
        .storage_descriptor
        .columns
        .iter()
        .chain(&table.partition_keys)
        .filter(is_current)
    {
        entry.columns.push(ColumnEntry {
            name: column.name.to_lowercase().into(),
            // One that cannot be read stays as it is, and is unknown to the analysis.
            ty: hive_type::translate(&column.ty, timestamp)
                .unwrap_or(column.ty.clone())
                .into(),
            comment: column
                .comment
                .as_deref()
                .filter(|it| !it.is_empty())
                .map(Into::into),
            ..ColumnEntry::default()
        });
    }
    if table.table_type.as_deref() == Some("VIRTUAL_VIEW") {
        entry.kind = TableKind::View;
        if add_view(table, &mut entry).is_none() {
            gaps.push(format!(
                "the query of `{name}` is left out, as it is not a view of Athena's"
            ));
        }
        return entry;
    }
    // Spark leaves one stand-in column where the files have the schema, and Avro's may be at a URL.
    let has_stand_in = matches!(&table.storage_descriptor.columns[..], [only] if only.name == "col" && only.ty == "array<string>");
    if has_stand_in || table.storage_descriptor.columns.is_empty() {
        gaps.push(format!(
            "`{name}` is unknown, as Glue does not have its columns"
        ));
        return TableEntry {
            error: Some("TABLE_HAS_NO_COLUMNS".into()),
            ..TableEntry::default()
        };
    }
    add_properties(table, &table_format, &mut entry);
    entry.statistics = statistics(table, &entry, listed);
    entry
}

fn add_view(table: &model::Table, entry: &mut TableEntry) -> Option<()> {
    let text = table.view_original_text.as_ref()?.trim();
    let encoded = text
        .strip_prefix("/* Presto View:")?
        .strip_suffix("*/")?
        .trim();
    let json = base64::engine::general_purpose::STANDARD
        .decode(encoded)
        .ok()?;
    let view: model::View = serde_json::from_slice(&json).ok()?;
    let column = |it: &model::ViewColumn| ColumnEntry {
        name: it.name.to_lowercase().into(),
        ty: it.ty.as_str().into(),
        ..ColumnEntry::default()
    };
    entry.columns = view.columns.iter().map(column).collect();
    entry.set_query(&view.original_sql);
    entry.query_catalog = view.catalog.map(|it| it.to_lowercase().into());
    entry.query_schema = view.schema.map(|it| it.to_lowercase().into());
    Some(())
}

fn add_properties(table: &model::Table, table_format: &str, entry: &mut TableEntry) {
    let mut set = |key: &str, value: Value| entry.properties.insert(key.into(), value);
    if matches!(table_format, "iceberg" | "delta" | "hudi") {
        set("table_type", json!(table_format.to_uppercase()));
        // Its partitioning is in its own metadata files, so `null` says that it is not known.
        set("partitioning", Value::Null);
        return;
    }
    let storage = &table.storage_descriptor;
    let classes = format!(
        "{} {}",
        storage.serde_info.serialization_library, storage.input_format
    )
    .to_lowercase();
    if let Some((_, format)) = FORMATS.iter().find(|(word, _)| classes.contains(word)) {
        set("format", json!(format));
    }
    if !table.partition_keys.is_empty() {
        set(
            "partitioned_by",
            table
                .partition_keys
                .iter()
                .map(|it| it.name.to_lowercase())
                .collect(),
        );
    }
    if storage.number_of_buckets > 0 && !storage.bucket_columns.is_empty() {
        set(
            "bucketed_by",
            storage
                .bucket_columns
                .iter()
                .map(|it| it.to_lowercase())
                .collect(),
        );
        set("bucket_count", json!(storage.number_of_buckets));
    }
    for (key, value) in table
        .parameters
        .iter()
        .filter(|(key, _)| key.starts_with("projection."))
    {
        // The values of an `enum`, and the range of anything but dates, are the table's data.
        let is_date = |column: &str| {
            table
                .parameters
                .get(&format!("{column}.type"))
                .is_some_and(|it| it == "date")
        };
        let is_data =
            key.ends_with(".values") || key.strip_suffix(".range").is_some_and(|it| !is_date(it));
        set(
            &key.to_lowercase(),
            if is_data { Value::Null } else { json!(value) },
        );
    }
}

/// Hive writes -1 or 0 for a size that it has not measured.
fn size(keys: [&str; 2], own: &model::Parameters, storage: &model::Storage) -> Option<u64> {
    let written = keys.iter().flat_map(|key| {
        own.get(*key)
            .into_iter()
            .chain(storage.parameters.get(*key))
    });
    written
        .filter_map(|it| it.parse().ok())
        .filter(|it| *it > 0)
        .max()
}

fn statistics(
    table: &model::Table,
    entry: &TableEntry,
    listed: &[model::Partition],
) -> Option<StatisticsEntry> {
    let of_partition =
        |keys, it: &model::Partition| size(keys, &it.parameters, &it.storage_descriptor);
    let total = |keys| {
        let measured: Vec<u64> = listed
            .iter()
            .filter_map(|it| of_partition(keys, it))
            .collect();
        // A partition that was not measured is taken to be like those that were.
        let sum = measured.iter().map(|it| u128::from(*it)).sum::<u128>() * listed.len() as u128;
        let of_partitions = sum
            .checked_div(measured.len() as u128)
            .and_then(|it| u64::try_from(it).ok());
        of_partitions.max(size(keys, &table.parameters, &table.storage_descriptor))
    };
    let keys = &entry.columns[entry
        .columns
        .len()
        .saturating_sub(table.partition_keys.len())..];
    let column = |key: &ColumnEntry| partitions::Column {
        name: key.name.clone(),
        values: if key.ty.parse().is_ok_and(|it: Type| it.is_integral()) {
            Values::Numbers
        } else {
            Values::Text
        },
    };
    let columns: Vec<_> = keys.iter().map(column).collect();
    let fitting = listed.iter().filter(|it| it.values.len() == columns.len());
    let partition = |it: &model::Partition| partitions::Partition {
        values: it.values.clone(),
        rows: of_partition(ROW_KEYS, it),
    };
    let partitions: Vec<_> = fitting.map(partition).collect();
    Some(StatisticsEntry {
        rows: total(ROW_KEYS)?,
        bytes: total(BYTE_KEYS),
        columns: Vec::new(),
        partitions: (!partitions.is_empty()).then(|| partitions::summary(&columns, &partitions)),
    })
}
