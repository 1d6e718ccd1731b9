//! The `[statistics]` section.

use std::collections::BTreeMap;
use std::sync::Arc;

use catalog::{ColumnStatistics, Settings, TableName, TableStatistics};

use super::file::{StatisticsSection, Text};
use super::source::Source;
use crate::Error;

pub(super) fn read(
    source: &Source,
    sections: &BTreeMap<Text, StatisticsSection>,
    settings: &Settings,
) -> Result<BTreeMap<TableName, Arc<TableStatistics>>, Error> {
    let mut tables = BTreeMap::new();
    for (written, section) in sections {
        let lower_case = written.get_ref().to_lowercase();
        let (catalog, schema) = (
            settings.default_catalog.as_deref(),
            settings.default_schema.as_deref(),
        );
        let name = match lower_case.split('.').collect::<Vec<_>>()[..] {
            ref parts if parts.contains(&"") => None,
            [table] => Some(TableName::new(
                catalog.unwrap_or(""),
                schema.unwrap_or(""),
                table,
            )),
            [schema, table] => Some(TableName::new(catalog.unwrap_or(""), schema, table)),
            [catalog, schema, table] => Some(TableName::new(catalog, schema, table)),
            _ => None,
        };
        let name = name.ok_or_else(|| {
            source.error(
                written,
                "a table's name has one to three parts, joined by dots",
            )
        })?;
        if settings.lacks_catalog(&name.catalog) {
            return Err(source.error(
                written,
                format!("`catalog-dir` has no catalog `{}`", name.catalog),
            ));
        }
        let column = |(name, distinct): (&String, &u64)| {
            let distinct = Some((*distinct).min(section.rows) as f64);
            (
                name.to_lowercase().into(),
                ColumnStatistics {
                    distinct,
                    ..ColumnStatistics::default()
                },
            )
        };
        let columns = section.distinct.iter().map(column).collect();
        let statistics = TableStatistics {
            rows: section.rows as f64,
            is_analyzed: section.analyzed,
            columns,
        };
        if tables.insert(name, Arc::new(statistics)).is_some() {
            return Err(source.error(written, "this table has statistics already"));
        }
    }
    Ok(tables)
}
