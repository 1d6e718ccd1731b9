//! Whether renaming a column would lose its values.
//!
//! Hive renames a column only in the metastore. For some formats it then looks for the new name in the old files, and
//! reads NULL.

use catalog::{CatalogSettings, Dialect, PropertyValue, Table, TableName};
use semantics::dbt::DbtNode;
use semantics::{Db, Schemas};

/// Table properties that no connector but Hive has.
const HIVE_PROPERTIES: [&str; 3] = ["external_location", "bucketed_by", "avro_schema_url"];
const ICEBERG_PROPERTIES: [&str; 2] = ["partitioning", "format_version"];

/// What the definition of a table says of its files.
#[derive(Default)]
struct Storage {
    /// In lower case. `None` if the definition names none.
    format: Option<String>,
    /// The definition is not at hand, or computes its format.
    is_format_unknown: bool,
    shows_hive: bool,
    shows_iceberg: bool,
}

impl Storage {
    fn new(property: impl Fn(&str) -> Option<PropertyValue>, is_complete: bool) -> Storage {
        let text = |key| match property(key)? {
            PropertyValue::Text(text) => Some(text.trim_matches('\'').to_lowercase()),
            _ => None,
        };
        let has_any = |keys: &[&str]| keys.iter().any(|key| property(key).is_some());
        let format = text("format");
        Storage {
            is_format_unknown: format.is_none() && (has_any(&["format"]) || !is_complete),
            format,
            shows_hive: has_any(&HIVE_PROPERTIES)
                || text("table_type").is_some_and(|it| it == "hive"),
            shows_iceberg: has_any(&ICEBERG_PROPERTIES)
                || text("table_type").is_some_and(|it| it == "iceberg"),
        }
    }

    fn of_table(table: Option<&Table>) -> Storage {
        let property = |key: &str| table?.properties.get(key).cloned();
        Storage::new(property, table.is_some_and(|it| !it.is_open))
    }

    /// dbt-trino takes a table's properties under `properties`, and dbt-athena as keys of their own.
    fn of_model(db: &Db, node: DbtNode) -> Storage {
        let config = node.config(db);
        let property = |key: &str| {
            let nested = config.get("properties").and_then(|it| it.get(key));
            let text = nested
                .or(config.get(key))?
                .as_str()
                .filter(|it| !it.contains(template::UNKNOWN));
            Some(text.map_or(PropertyValue::Unknown, |it| PropertyValue::Text(it.into())))
        };
        Storage::new(property, true)
    }
}

/// Why the column would or might read as NULL after an `ALTER`. `model` is the dbt model that builds the table.
pub(super) fn loss(
    db: &Db,
    schemas: Schemas,
    name: &TableName,
    model: Option<DbtNode>,
) -> Option<String> {
    let storage = match model {
        Some(node) => Storage::of_model(db, node),
        None => Storage::of_table(schemas.table(name).found().as_deref()),
    };
    let settings = schemas.settings();
    let catalog = settings.catalogs.get(&name.catalog);
    let connector = schemas
        .offer(&name.catalog)
        .map(|offer| &*offer.storage().name);
    let is_athena = settings.dialect == Dialect::Athena && matches!(connector, None | Some("hive"));
    if storage.shows_iceberg {
        return None;
    }
    if is_athena {
        return Some(format!(
            "`{name}` is not known to be an Iceberg table, and Athena reads parquet, avro and json files by column \
             name, so the column may be NULL in every file written before"
        ));
    }
    let is_hive = match connector {
        Some(connector) if connector != "hive" => return None,
        Some(_) => true,
        None if name.catalog.contains("iceberg") => return None,
        None => {
            storage.shows_hive
                || ["hive", "awsdatacatalog"]
                    .iter()
                    .any(|it| name.catalog.contains(it))
        }
    };
    if storage.is_format_unknown {
        return is_hive.then(|| format!(
            "the format of `{name}` is not known, and Hive reads parquet, avro and json files by column name, so the \
             column may be NULL in every file written before"
        ));
    }
    let default = || setting(catalog, "hive.storage-format").unwrap_or("orc".into());
    let format = storage.format.unwrap_or_else(default);
    if !is_read_by_name(catalog, &format) {
        return None;
    }
    let loss = format!(
        "reads the {format} files of `{name}` by column name, so the column would be NULL in every file written before"
    );
    Some(match is_hive {
        true => format!("Hive {loss}"),
        false => format!(
            "if its catalog is Hive, it {loss}; if not, give the catalog's `connector` in sql-lsp.toml"
        ),
    })
}

fn setting(catalog: Option<&CatalogSettings>, key: &str) -> Option<String> {
    Some(catalog?.property(key)?.1?.to_lowercase())
}

fn is_read_by_name(catalog: Option<&CatalogSettings>, format: &str) -> bool {
    let uses_names = setting(catalog, &format!("hive.{format}.use-column-names"));
    match format {
        "parquet" => uses_names.is_none_or(|it| it != "false"),
        "orc" => uses_names.is_some_and(|it| it == "true"),
        "textfile" | "csv" | "regex" | "sequencefile" | "rcbinary" | "rctext" => false,
        _ => true,
    }
}
