//! How large tables are: built in for `tpch` and `tpcds`, or declared.
//!
//! The data file has a line a table: `connector.table: rows…; column; …`. The row counts are at the first of
//! [`SCALE_FACTORS`], and grow in proportion after the last. A column is `name distinct nulls width low high table`,
//! as Trino's `SHOW STATS` gives it at scale factor 1, where `table` is the one that its values grow in number with.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::builtin_tables::scale_factor;
use crate::snapshot::{Listing, TableEntry};
use crate::{Name, Settings, TableName};

const SCALE_FACTORS: [f64; 10] = [0.01, 1.0, 10.0, 100.0, 300.0, 1e3, 3e3, 1e4, 3e4, 1e5];

/// No number in it is NaN.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableStatistics {
    pub rows: f64,
    /// Of its files, as they are stored.
    pub bytes: Option<f64>,
    /// Trino has statistics of the table too, so its optimizer can order joins by cost.
    pub is_analyzed: bool,
    /// Trino knows at least its rows, which is enough to pick the smaller side of a join.
    pub is_counted: bool,
    /// The column by which its connector spreads its rows over the workers.
    pub spread_by: Option<Name>,
    pub columns: BTreeMap<Name, ColumnStatistics>,
    /// `None` unless it is partitioned by date, and its partitions were listed.
    pub timeline: Option<Timeline>,
}

/// The days that a table has partitions for. They count from 1970.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timeline {
    pub first: i64,
    pub last: i64,
    /// The rows of the last [`Timeline::RECENT_DAYS`] days. Most tables get more rows a day as they age.
    pub recent_rows: Option<f64>,
    /// The columns that spell a partition's date, each with its format of `date_format`.
    pub formats: Vec<(Name, Name)>,
}

impl Timeline {
    pub const RECENT_DAYS: i64 = 30;

    pub fn format_of(&self, column: &str) -> Option<&str> {
        let (_, format) = self.formats.iter().find(|(name, _)| name == column)?;
        Some(format)
    }
}

/// The days from 1970 to a date or a timestamp, as SQL writes it.
pub fn day_number(text: &str) -> Option<i64> {
    match crate::literal::typed_value("timestamp", text).ok()?.value {
        crate::literal::Value::Timestamp(moment) => Some(moment.days),
        _ => None,
    }
}

impl Eq for TableStatistics {}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ColumnStatistics {
    pub distinct: Option<f64>,
    pub null_fraction: Option<f64>,
    /// The mean bytes of a value whose size varies.
    pub width: Option<f64>,
    /// The lowest and the highest value. A date counts days since 1970.
    pub range: Option<(f64, f64)>,
    /// The share of the rows that the commonest value has.
    pub largest_share: Option<f64>,
}

impl Settings {
    /// Declared statistics come before those of the snapshot, and then built-in ones.
    pub fn table_statistics(&self, name: &TableName) -> Option<Arc<TableStatistics>> {
        static PARSED: LazyLock<Mutex<FxHashMap<TableName, Option<Arc<TableStatistics>>>>> =
            LazyLock::new(Mutex::default);
        if let Some(declared) = self.statistics.get(name) {
            return Some(declared.clone());
        }
        if let Listing::Described(TableEntry {
            statistics: Some(pulled),
            ..
        }) = self.snapshot.table(name)
        {
            return Some(Arc::new(pulled.into()));
        }
        let connector = self
            .connector(&name.catalog)
            .filter(|it| matches!(*it, "tpch" | "tpcds"))?;
        let mut parsed = PARSED.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = parsed.entry(TableName {
            catalog: connector.into(),
            ..name.clone()
        });
        entry
            .or_insert_with(|| built_in(connector, &name.schema, &name.table).map(Arc::new))
            .clone()
    }
}

fn built_in(connector: &str, schema: &str, table: &str) -> Option<TableStatistics> {
    let factor = if schema == "tiny" {
        SCALE_FACTORS[0]
    } else {
        scale_factor(schema).filter(|it| *it > 0.0)?
    };
    let rows = rows_at(connector, table, factor)?;
    let mut columns = BTreeMap::new();
    for text in line(connector, table)?.split("; ").skip(1) {
        let &[name, distinct, nulls, width, low, high, grows_with] =
            &text.split(' ').collect::<Vec<_>>()[..]
        else {
            continue;
        };
        let number = |text: &str| text.parse::<f64>().ok();
        let growth =
            rows_at(connector, grows_with, factor).zip(rows_at(connector, grows_with, 1.0));
        let growth = growth.map_or(1.0, |(here, at_one)| here / at_one);
        let column = ColumnStatistics {
            distinct: number(distinct).map(|it| (it * growth).round().clamp(1.0, rows)),
            null_fraction: number(nulls),
            width: number(width),
            range: number(low)
                .zip(number(high))
                .map(|(low, high)| (low, low.max(high * growth))),
            largest_share: None,
        };
        columns.insert(name.into(), column);
        if connector == "tpch" {
            columns.insert(
                crate::builtin_tables::standard_tpch_name(table, name),
                column,
            );
        }
    }
    let is_analyzed =
        factor == SCALE_FACTORS[0] || factor == 1.0 || connector == "tpch" && factor == 3000.0;
    Some(TableStatistics {
        rows,
        is_analyzed,
        is_counted: is_analyzed,
        spread_by: (connector == "tpch" && matches!(table, "orders" | "lineitem"))
            .then(|| "orderkey".into()),
        columns,
        ..TableStatistics::default()
    })
}

fn line(connector: &str, table: &str) -> Option<&'static str> {
    static LINES: LazyLock<FxHashMap<(&str, &str), &str>> = LazyLock::new(|| {
        let entry = |line: &'static str| {
            line.split_once(": ")
                .and_then(|(name, rest)| Some((name.split_once('.')?, rest)))
        };
        include_str!("../data/statistics.txt")
            .lines()
            .filter_map(entry)
            .collect()
    });
    LINES.get(&(connector, table)).copied()
}

/// Between two known scale factors, rows follow a power law.
fn rows_at(connector: &str, table: &str, factor: f64) -> Option<f64> {
    let counts = line(connector, table)?
        .split(';')
        .next()?
        .split(' ')
        .filter_map(|it| it.parse::<f64>().ok());
    let known: Vec<(f64, f64)> = SCALE_FACTORS.into_iter().zip(counts).collect();
    let rows = match known.windows(2).find(|pair| factor <= pair[1].0) {
        Some(&[(low, few), (high, many)]) => {
            few * (many / few).powf((factor / low).ln() / (high / low).ln())
        }
        _ if known.len() == SCALE_FACTORS.len() => known.last()?.1,
        _ => known.last().map(|(last, rows)| rows * factor / last)?,
    };
    Some(rows.round().max(1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_follow_the_scale_factor() {
        let of = |connector, schema, table| {
            built_in(connector, schema, table).map(|it| (it.rows, it.is_analyzed))
        };
        assert_eq!(of("tpch", "tiny", "lineitem"), Some((60_175.0, true)));
        assert_eq!(of("tpch", "sf0.1", "orders"), Some((150_000.0, false)));
        assert_eq!(of("tpch", "sf3000", "orders"), Some((4.5e9, true)));
        assert_eq!(of("tpch", "sf1000000", "nation"), Some((25.0, false)));
        assert_eq!(of("tpcds", "sf100", "store"), Some((402.0, false)));
        assert_eq!(of("tpcds", "information_schema", "store"), None);
    }

    #[test]
    fn keys_grow_with_the_table_that_they_name() {
        let lineitem = built_in("tpch", "sf100", "lineitem").unwrap();
        assert_eq!(lineitem.columns["suppkey"].distinct, Some(1e6));
        assert_eq!(lineitem.columns["l_shipmode"].distinct, Some(7.0));
    }
}
