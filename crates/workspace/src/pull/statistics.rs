//! Reads how large a table and its partitions are. All of it comes from metadata, and no row of the table is read.

use catalog::connectors::{Entry, Offer};
use catalog::snapshot::{ColumnStatisticsEntry, PartitionsEntry, StatisticsEntry, TableEntry};
use catalog::{Properties, Table, TableName, Timeline};
use logic::calendar::{self, DAY, Unit};
use syntax::quote_string;

use super::client::{Failure, Row};
use super::{Pull, quoted};
use crate::partitions::{self, Column, Partition, Values};

/// Hive does not list the rows of its partitions. Those of a column's values are asked for one by one, up to this many.
const MOST_VALUES_TO_WEIGH: usize = 12;

fn count(row: &Row, index: usize) -> Option<u64> {
    row.number(index).map(|number| number.round() as u64)
}

impl Pull<'_> {
    /// The lowest and highest values are data, so they are left out.
    pub(super) fn add_statistics(
        &self,
        name: &TableName,
        table: &mut TableEntry,
    ) -> Result<(), Failure> {
        let written = quoted(&[&name.catalog, &name.schema, &name.table]);
        let rows = self.client.query(&format!("SHOW STATS FOR {written}"))?;
        let Some(row_count) = rows.iter().find_map(|row| count(row, 4)) else {
            return Ok(());
        };
        let column = |row: &Row| ColumnStatisticsEntry {
            name: row.name(0),
            bytes: count(row, 1),
            distinct: count(row, 2),
            null_fraction: row.number(3).map(|fraction| (fraction * 1e4).round() / 1e4),
        };
        let says_something = |it: &ColumnStatisticsEntry| {
            it.bytes.or(it.distinct).is_some() || it.null_fraction.is_some()
        };
        let columns = rows.iter().map(column).filter(says_something).collect();

        let session = Properties::default();
        let offer = Offer::of(
            &self.settings,
            &session,
            table.redirected_to.as_ref().unwrap_or(&name.catalog),
        );
        let definition = table.to_table(offer);
        let statistics = table.statistics.insert(StatisticsEntry {
            rows: row_count,
            columns,
            ..StatisticsEntry::default()
        });
        let Some(offer) = offer else {
            return Ok(());
        };
        match self.add_partitions(name, &definition, offer, statistics) {
            // Trino fails to list the partitions of a materialized view that was never refreshed.
            Err(Failure::Refused { .. })
                if definition.kind == catalog::TableKind::MaterializedView =>
            {
                Ok(())
            }
            other => other,
        }
    }

    fn add_partitions(
        &self,
        name: &TableName,
        table: &Table,
        offer: Offer<'_>,
        statistics: &mut StatisticsEntry,
    ) -> Result<(), Failure> {
        let Some((listing, entries)) = offer
            .metadata_table(table, "partitions")
            .zip(offer.partitions(table))
        else {
            return Ok(());
        };
        // Iceberg and Delta Lake keep the values in one row, beside the sizes.
        let has_sizes = listing.column("total_size").is_some();
        let fields: Vec<(&Entry, Values)> = entries
            .iter()
            .filter_map(|it| Some((it, values_of(it, table)?)))
            .collect();
        let size = |column| {
            if has_sizes && listing.column(column).is_some() {
                column
            } else {
                "NULL"
            }
        };
        let mut selected = vec![
            size("record_count").to_owned(),
            size("total_size").to_owned(),
        ];
        for (entry, _) in &fields {
            let field = entry.field_name();
            let path = if has_sizes {
                quoted(&["partition", &field])
            } else {
                quoted(&[&field])
            };
            selected.push(format!("CAST({path} AS varchar)"));
        }
        let listing = quoted(&[
            &name.catalog,
            &name.schema,
            &format!("{}$partitions", name.table),
        ]);
        let rows = self
            .client
            .query(&format!("SELECT {} FROM {listing}", selected.join(", ")))?;
        let bytes = rows
            .iter()
            .try_fold(0_u64, |sum, row| sum.checked_add(count(row, 1)?));
        statistics.bytes = bytes.filter(|_| has_sizes);
        if fields.is_empty() {
            return Ok(());
        }

        let columns: Vec<Column> = fields
            .iter()
            .map(|(entry, values)| Column {
                name: entry.column.clone(),
                values: *values,
            })
            .collect();
        let partition = |row: &Row| Partition {
            values: (0..columns.len())
                .map(|index| row.text(2 + index).to_owned())
                .collect(),
            rows: count(row, 0),
        };
        let listed: Vec<Partition> = rows.iter().map(partition).collect();
        let summary = statistics
            .partitions
            .insert(partitions::summary(&columns, &listed));
        if listed.iter().any(|it| it.rows.is_none()) {
            self.weigh_partitions(name, table, &listed, summary)?;
        }
        Ok(())
    }

    /// Adds the shares that a listing without row counts cannot give.
    fn weigh_partitions(
        &self,
        name: &TableName,
        table: &Table,
        listed: &[Partition],
        summary: &mut PartitionsEntry,
    ) -> Result<(), Failure> {
        let written = quoted(&[&name.catalog, &name.schema, &name.table]);
        let first_recent_day = first_recent_day(summary);
        for (index, entry) in summary.columns.iter_mut().enumerate() {
            let Some(column) = table.column(&entry.name).filter(|it| it.ty.is_known()) else {
                continue;
            };
            let rows_where = |comparison: &str, value: &str| {
                let filter = format!(
                    "{} {comparison} CAST({} AS {})",
                    quoted(&[&column.name]),
                    quote_string(value),
                    column.ty
                );
                let rows = self.client.query(&format!(
                    "SHOW STATS FOR (SELECT 1 FROM {written} WHERE {filter})"
                ))?;
                Ok(rows.iter().find_map(|row| count(row, 4)))
            };
            match &entry.format {
                Some(format) if format.starts_with("%Y") && format.contains("%d") => {
                    let start = first_recent_day
                        .and_then(|day| calendar::formatted("date_format", format, day * DAY));
                    summary.recent_rows =
                        start.map(|it| rows_where(">=", &it)).transpose()?.flatten();
                }
                None if entry.distinct as usize <= MOST_VALUES_TO_WEIGH => {
                    let values: std::collections::BTreeSet<&str> =
                        listed.iter().map(|it| &*it.values[index]).collect();
                    let counts = values
                        .iter()
                        .filter(|it| !it.is_empty())
                        .map(|value| rows_where("=", value));
                    let counts: Option<Vec<u64>> = counts.collect::<Result<_, Failure>>()?;
                    entry.largest_share = counts.and_then(|it| partitions::largest_share(&it));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// `None` if all its days are recent.
fn first_recent_day(summary: &PartitionsEntry) -> Option<i128> {
    let first = catalog::day_number(summary.first_day.as_ref()?)?;
    let recent = catalog::day_number(summary.last_day.as_ref()?)? - Timeline::RECENT_DAYS + 1;
    (recent > first).then_some(recent.into())
}

/// `None` for a field that is hashed or truncated, whose values say nothing of the column's.
fn values_of(entry: &Entry, table: &Table) -> Option<Values> {
    match entry.transform {
        Some(transform) => Unit::from_name(&transform.name).map(Values::Periods),
        None if table
            .column(&entry.column)
            .is_some_and(|it| it.ty.is_integral()) =>
        {
            Some(Values::Numbers)
        }
        None => Some(Values::Text),
    }
}
