//! The tables that need no definition: `tpch`, `tpcds`, `system` and every `information_schema`.
//!
//! The data file has a line a table: `group.table: column type [hidden]; …`. A group is `tpch`, `tpcds` or a schema of
//! `system`, and its lines stand together. A table is parsed when it is first asked for.

use std::{
    collections::BTreeMap,
    sync::{Arc, LazyLock, OnceLock},
};

use smol_str::format_smolstr;

use crate::{Column, Table, Type};

const INFORMATION_SCHEMA: &str = "information_schema";

/// A catalog's properties. A value is `None` if only the cluster's environment gives it.
type CatalogProperties = BTreeMap<String, Option<String>>;

struct Entry {
    group: &'static str,
    name: &'static str,
    columns: &'static str,
    table: OnceLock<Arc<Table>>,
}

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entry = |line: &'static str| {
        let (group, rest) = line.split_once('.')?;
        let (name, columns) = rest.split_once(": ")?;
        Some(Entry {
            group,
            name,
            columns,
            table: OnceLock::new(),
        })
    };
    include_str!("../data/tables.txt")
        .lines()
        .filter_map(entry)
        .collect()
});

/// The table, if a catalog with this connector has it built in. `information_schema` is in every catalog.
pub fn builtin_table(
    connector: &str,
    schema: &str,
    table: &str,
    properties: Option<&CatalogProperties>,
) -> Option<Arc<Table>> {
    let entry = entries(connector, schema)
        .iter()
        .find(|entry| entry.name == table)?;
    let table = entry
        .table
        .get_or_init(|| Arc::new(Table::new(entry.columns.split("; ").map(column).collect())));
    Some(match properties {
        Some(properties) if entry.group == "tpch" => configured_tpch(table, entry.name, properties),
        _ => table.clone(),
    })
}

/// `tpch` and `tpcds` have a schema for every scale factor: `tiny`, `sf1`, `sf0.5`.
pub fn builtin_schema_exists(connector: &str, schema: &str) -> bool {
    match connector {
        _ if schema == INFORMATION_SCHEMA => true,
        "tpch" | "tpcds" => {
            schema == "tiny" || scale_factor(schema).is_some_and(|factor| factor > 0.0)
        }
        _ => builtin_schema_names(connector).contains(&schema),
    }
}

/// The schemas that `SHOW SCHEMAS` is sure to list.
pub fn builtin_schema_names(connector: &str) -> &'static [&'static str] {
    const SCALED: &[&str] = &[
        INFORMATION_SCHEMA,
        "tiny",
        "sf1",
        "sf100",
        "sf300",
        "sf1000",
        "sf3000",
        "sf10000",
        "sf30000",
        "sf100000",
        "sf10",
    ];
    match connector {
        "tpch" => &SCALED[..SCALED.len() - 1],
        "tpcds" => SCALED,
        "system" => &[INFORMATION_SCHEMA, "jdbc", "metadata", "runtime"],
        _ => &[INFORMATION_SCHEMA],
    }
}

pub fn builtin_table_names(connector: &str, schema: &str) -> Vec<&'static str> {
    entries(connector, schema)
        .iter()
        .map(|entry| entry.name)
        .collect()
}

fn entries(connector: &str, schema: &str) -> &'static [Entry] {
    static GROUPS: LazyLock<Vec<&[Entry]>> =
        LazyLock::new(|| ENTRIES.chunk_by(|a, b| a.group == b.group).collect());
    if !builtin_schema_exists(connector, schema) {
        return &[];
    }
    let is_scaled = matches!(connector, "tpch" | "tpcds") && schema != INFORMATION_SCHEMA;
    let group = if is_scaled { connector } else { schema };
    GROUPS
        .iter()
        .copied()
        .find(|entries| entries[0].group == group)
        .unwrap_or_default()
}

pub(crate) fn scale_factor(schema: &str) -> Option<f64> {
    let factor = schema.strip_prefix("sf")?.trim();
    factor
        .strip_suffix(['d', 'f'])
        .unwrap_or(factor)
        .parse()
        .ok()
        .filter(|factor: &f64| factor.is_finite())
}

fn column(text: &str) -> Column {
    let (name, rest) = text.split_once(' ').unwrap_or_default();
    match rest.strip_suffix(" hidden") {
        Some(ty) => Column::hidden(name, ty.parse().unwrap_or_default()),
        None => Column::new(name, rest.parse().unwrap_or_default()),
    }
}

pub(crate) fn standard_tpch_name(table: &str, column: &str) -> crate::Name {
    format_smolstr!(
        "{}_{column}",
        if table == "partsupp" {
            "ps"
        } else {
            &table[..1]
        }
    )
}

fn configured_tpch(table: &Arc<Table>, name: &str, properties: &CatalogProperties) -> Arc<Table> {
    let is = |key: &str, expected: &str| {
        properties.get(key).map_or(Some(false), |value| {
            value
                .as_ref()
                .map(|value| value.trim().eq_ignore_ascii_case(expected))
        })
    };
    let (has_prefixes, has_decimals) = match (
        is("tpch.column-naming", "standard"),
        is("tpch.double-type-mapping", "decimal"),
    ) {
        (Some(false), Some(false)) => return table.clone(),
        (None, _) => {
            return Arc::new(Table {
                is_open: true,
                ..Table::default()
            });
        }
        (Some(has_prefixes), has_decimals) => (has_prefixes, has_decimals),
    };
    let mut table = Table::clone(table);
    for column in table.columns.iter_mut().filter(|column| !column.is_hidden) {
        if has_prefixes {
            column.name = standard_tpch_name(name, &column.name);
        }
        if column.ty == Type::Double && has_decimals != Some(false) {
            column.ty = has_decimals.map_or(Type::Unknown, |_| Type::decimal(12, 2));
        }
    }
    Arc::new(table)
}
