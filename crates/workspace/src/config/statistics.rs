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
        let catalog = settings.default_catalog.as_deref();
        let schema = settings.default_schema.as_deref();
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
        let mut columns: BTreeMap<catalog::Name, ColumnStatistics> =
            section.distinct.iter().map(column).collect();
        for (name, [low, high]) in &section.ranges {
            let range = position(low)
                .zip(position(high))
                .filter(|(low, high)| low <= high);
            let refusal = || {
                source.error(
                    written,
                    format!(
                        "the range of `{name}` must be two numbers or two dates, the lower first"
                    ),
                )
            };
            columns.entry(name.to_lowercase().into()).or_default().range =
                Some(range.ok_or_else(refusal)?);
        }
        let statistics = TableStatistics {
            rows: section.rows as f64,
            is_analyzed: section.analyzed,
            is_counted: section.analyzed || section.counted,
            columns,
            ..TableStatistics::default()
        };
        if tables.insert(name, Arc::new(statistics)).is_some() {
            return Err(source.error(written, "this table has statistics already"));
        }
    }
    Ok(tables)
}

/// A number, or a date as days since 1970.
fn position(bound: &toml::Value) -> Option<f64> {
    let days = |text: &str| catalog::day_number(text).map(|it| it as f64);
    match bound {
        toml::Value::Integer(number) => Some(*number as f64),
        toml::Value::Float(number) => number.is_finite().then_some(*number),
        toml::Value::Datetime(moment) => days(&moment.date?.to_string()),
        toml::Value::String(text) => days(text),
        _ => None,
    }
}
