//! How large a table is, as a snapshot stores it.
//!
//! A snapshot is committed, so it holds no value from a table but the dates of its partitions.

use serde::{Deserialize, Serialize};

use crate::statistics::{Timeline, day_number};
use crate::{ColumnStatistics, Name, TableStatistics};

/// JSON has no NaN, so its numbers are all equal to themselves.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StatisticsEntry {
    pub rows: u64,
    /// Of its files, as they are stored.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bytes: Option<u64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<ColumnStatisticsEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub partitions: Option<PartitionsEntry>,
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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct PartitionsEntry {
    pub count: u64,
    /// As `YYYY-MM-DD`, if its columns spell a date.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_day: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last_day: Option<String>,
    /// The rows of the last [`Timeline::RECENT_DAYS`] days.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recent_rows: Option<u64>,
    pub columns: Vec<PartitionColumnEntry>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct PartitionColumnEntry {
    pub name: Name,
    pub distinct: u64,
    /// How it writes a partition's date or a part of that, as a format of `date_format`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<Name>,
    /// The share of the table's rows that its commonest value has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub largest_share: Option<f64>,
}

impl From<&StatisticsEntry> for TableStatistics {
    fn from(entry: &StatisticsEntry) -> TableStatistics {
        let columns = entry
            .columns
            .iter()
            .map(|it| (it.name.clone(), it.of_rows(entry.rows)));
        let mut statistics = TableStatistics {
            rows: entry.rows as f64,
            bytes: entry.bytes.map(|it| it as f64),
            // With a row count alone, Trino cannot estimate a join.
            is_analyzed: entry.columns.iter().any(|column| column.distinct.is_some()),
            is_counted: true,
            columns: columns.collect(),
            ..TableStatistics::default()
        };
        let Some(partitions) = &entry.partitions else {
            return statistics;
        };
        statistics.timeline = partitions.timeline();
        for partition in &partitions.columns {
            let column = statistics
                .columns
                .entry(partition.name.clone())
                .or_default();
            column.distinct = column.distinct.or(Some(partition.distinct as f64));
            column.largest_share = partition.largest_share.map(|it| it.clamp(0.0, 1.0));
        }
        statistics
    }
}

impl ColumnStatisticsEntry {
    fn of_rows(&self, rows: u64) -> ColumnStatistics {
        let null_fraction = self.null_fraction.map(|it| it.clamp(0.0, 1.0));
        let values = (rows as f64 * (1.0 - null_fraction.unwrap_or(0.0))).max(1.0);
        ColumnStatistics {
            distinct: self.distinct.map(|it| it.min(rows) as f64),
            null_fraction,
            width: self.bytes.map(|bytes| bytes as f64 / values),
            ..ColumnStatistics::default()
        }
    }
}

impl PartitionsEntry {
    fn timeline(&self) -> Option<Timeline> {
        let first = day_number(self.first_day.as_ref()?)?;
        let last = day_number(self.last_day.as_ref()?).filter(|last| *last >= first)?;
        let formats = self
            .columns
            .iter()
            .filter_map(|it| Some((it.name.clone(), it.format.clone()?)));
        Some(Timeline {
            first,
            last,
            recent_rows: self.recent_rows.map(|it| it as f64),
            formats: formats.collect(),
        })
    }
}
