//! Sums up the partitions of a table for a snapshot: their dates, and of other values only counts.

use catalog::snapshot::{PartitionColumnEntry, PartitionsEntry};
use catalog::{Name, Timeline};
use logic::calendar::{self, DAY, Format, Unit};
use rustc_hash::FxHashMap;

/// The ways in which one column spells a date.
const DATE_FORMATS: [&str; 12] = [
    "%Y-%m-%d",
    "%Y%m%d",
    "%Y/%m/%d",
    "%Y-%m-%d %H:%i:%s",
    "%Y-%m-%d-%H",
    "%Y-%m-%d %H",
    "%Y/%m/%d/%H",
    "%Y%m%d%H",
    "%Y-%m",
    "%Y/%m",
    "%Y%m",
    "%Y",
];

/// The columns that spell a date together: their usual names, and their formats with and without a leading zero.
const DATE_FIELDS: [(&[&str], &str, &str); 3] = [
    (&["year", "yyyy", "yr", "y"], "%Y", "%Y"),
    (&["month", "mm", "mon", "m"], "%m", "%c"),
    (&["day", "dd", "d"], "%d", "%e"),
];

/// A value outside these years is an id or a stand-in for "none", and is no date to keep.
const YEARS: std::ops::Range<i128> = 1971..2100;

pub(crate) struct Column {
    pub name: Name,
    pub values: Values,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Values {
    Text,
    /// Whole numbers, which are dates only if the column's name says so.
    Numbers,
    /// Iceberg's periods since 1970.
    Periods(Unit),
}

pub(crate) struct Partition {
    /// One for each column. NULL is empty.
    pub values: Vec<String>,
    pub rows: Option<u64>,
}

/// The columns that spell a partition's date, each by its index and with its format.
struct Dating {
    formats: Vec<(usize, &'static str)>,
    /// For each partition, the start of its period. `None` for one that has no date.
    starts: Vec<Option<i128>>,
    period: Unit,
}

pub(crate) fn summary(columns: &[Column], partitions: &[Partition]) -> PartitionsEntry {
    let whole_dates =
        (0..columns.len()).filter_map(|index| by_one_column(columns, index, partitions));
    // Of `month` and `dt`, the finer tells more.
    let dating = by_fields(columns, partitions)
        .into_iter()
        .chain(whole_dates)
        .min_by_key(|it| it.period);
    let mut entry = PartitionsEntry {
        count: partitions.len() as u64,
        ..PartitionsEntry::default()
    };
    for (index, column) in columns.iter().enumerate() {
        let mut formats = dating.iter().flat_map(|it| &it.formats);
        let format = formats
            .find(|(own, _)| *own == index)
            .map(|(_, format)| Name::from(*format));
        let mut rows_by_value: FxHashMap<&str, Option<u64>> = FxHashMap::default();
        for partition in partitions {
            let rows = rows_by_value
                .entry(&partition.values[index])
                .or_insert(Some(0));
            *rows = rows
                .zip(partition.rows)
                .map(|(sum, more)| sum.saturating_add(more));
        }
        let counts: Option<Vec<u64>> = rows_by_value.values().copied().collect();
        entry.columns.push(PartitionColumnEntry {
            name: column.name.clone(),
            distinct: rows_by_value.len() as u64,
            largest_share: counts
                .filter(|_| format.is_none())
                .and_then(|it| largest_share(&it)),
            format,
        });
    }
    if let Some(dating) = dating {
        dating.describe(partitions, &mut entry);
    }
    entry
}

/// Rounded up, to two digits, so that it seldom changes and never understates.
pub(crate) fn largest_share(counts: &[u64]) -> Option<f64> {
    let total: f64 = counts.iter().map(|it| *it as f64).sum();
    let share = *counts.iter().max().filter(|it| **it > 0)? as f64 / total;
    let scale = 10_f64.powf(1.0 - share.log10().floor());
    Some((share * scale - 1e-9).ceil() / scale)
}

impl Dating {
    /// `None` unless nearly all partitions have a date. A default partition for NULLs has none.
    fn checked(self) -> Option<Dating> {
        let dated = self.starts.iter().flatten().count();
        (dated > 0 && dated + 1 + dated / 20 >= self.starts.len()).then_some(self)
    }

    fn describe(&self, partitions: &[Partition], entry: &mut PartitionsEntry) -> Option<()> {
        let first = self.starts.iter().flatten().min()?.div_euclid(DAY);
        let end = self.period.add(*self.starts.iter().flatten().max()?, 1)?;
        let last = (end - 1).div_euclid(DAY);
        entry.first_day = calendar::date_text(first);
        entry.last_day = calendar::date_text(last);
        let first_recent = last - i128::from(Timeline::RECENT_DAYS) + 1;
        if first_recent > first && self.period <= Unit::Day {
            let is_recent = |start: &Option<i128>| start.is_some_and(|it| it >= first_recent * DAY);
            let recent = partitions
                .iter()
                .zip(&self.starts)
                .filter(|(_, start)| is_recent(start));
            entry.recent_rows = recent
                .map(|(it, _)| it.rows)
                .try_fold(0_u64, |sum, rows| sum.checked_add(rows?));
        }
        Some(())
    }
}

fn is_plausible(moment: &i128) -> bool {
    calendar::date(moment.div_euclid(DAY)).is_some_and(|it| YEARS.contains(&it.year().into()))
}

fn by_one_column(columns: &[Column], index: usize, partitions: &[Partition]) -> Option<Dating> {
    let column = &columns[index];
    let dating = |format: &'static str, period: Unit, read: &dyn Fn(&str) -> Option<i128>| {
        let starts = partitions
            .iter()
            .map(|it| read(&it.values[index]).filter(is_plausible));
        Dating {
            formats: vec![(index, format)],
            starts: starts.collect(),
            period,
        }
        .checked()
    };
    if let Values::Periods(unit) = column.values {
        // A day is shown as a date, and the others as numbers.
        let read = |text: &str| match text.parse() {
            Ok(count) => unit.add(0, count),
            Err(_) => Some(i128::from(catalog::day_number(text)?) * DAY),
        };
        return dating(DATE_FORMATS[0], unit, &read);
    }
    let is_named_as_time = [
        "date", "day", "dt", "ds", "month", "year", "hour", "time", "ymd", "period",
    ]
    .iter()
    .any(|word| {
        column
            .name
            .split('_')
            .any(|part| part.starts_with(word) || part.ends_with(word))
    });
    DATE_FORMATS.into_iter().find_map(|pattern| {
        // Bare digits may be an id, which must not be kept.
        let is_bare = column.values == Values::Numbers || !pattern.contains(['-', '/']);
        let format =
            Format::of_function("date_format", pattern).filter(|_| is_named_as_time || !is_bare)?;
        // A timestamp comes with fractions of a second.
        dating(pattern, format.unit(), &|text| {
            format.read(text.split('.').next()?)
        })
    })
}

fn by_fields(columns: &[Column], partitions: &[Partition]) -> Option<Dating> {
    let mut formats = Vec::new();
    for (names, padded, plain) in DATE_FIELDS {
        let is_field = |it: &Column| {
            it.name
                .rsplit('_')
                .next()
                .is_some_and(|last| names.contains(&last))
        };
        let Some(index) = columns.iter().position(is_field) else {
            break;
        };
        let is_plain = partitions.iter().any(|it| it.values[index].len() == 1);
        formats.push((index, if is_plain { plain } else { padded }));
    }
    let period = *[Unit::Year, Unit::Month, Unit::Day].get(formats.len().checked_sub(1)?)?;
    let start = |partition: &Partition| {
        let field = |position: usize| match formats.get(position) {
            Some((index, _)) => partition.values[*index].parse().ok(),
            None => Some(1),
        };
        calendar::midnight(field(0)?, field(1)?, field(2)?).filter(is_plausible)
    };
    let starts = partitions.iter().map(start).collect();
    Dating {
        formats,
        starts,
        period,
    }
    .checked()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each partition is its values, joined by commas, and its rows.
    fn summary_of(columns: &[(&str, Values)], partitions: &[(&str, u64)]) -> String {
        let columns: Vec<_> = columns
            .iter()
            .map(|(name, values)| Column {
                name: (*name).into(),
                values: *values,
            })
            .collect();
        let partition = |(values, rows): &(&str, u64)| Partition {
            values: values.split(',').map(Into::into).collect(),
            rows: Some(*rows),
        };
        let partitions: Vec<_> = partitions.iter().map(partition).collect();
        serde_json::to_string(&summary(&columns, &partitions))
            .unwrap()
            .replace('"', "")
    }

    #[test]
    fn dates_are_kept_and_other_values_are_only_counted() {
        assert_eq!(
            summary_of(
                &[("tenant", Values::Text), ("dt", Values::Text)],
                &[
                    ("acme,2025-01-01", 10),
                    ("acme,2025-03-01", 20),
                    ("zenith,2025-03-01", 60)
                ]
            ),
            "{count:3,first-day:2025-01-01,last-day:2025-03-01,recent-rows:80,\
             columns:[{name:tenant,distinct:2,largest-share:0.67},{name:dt,distinct:2,format:%Y-%m-%d}]}"
        );
    }

    #[test]
    fn an_id_that_looks_like_a_date_is_not_kept() {
        let summary = summary_of(
            &[("account", Values::Numbers)],
            &[("20250101", 1), ("20250102", 1)],
        );
        assert!(!summary.contains("2025"), "{summary}");
    }

    #[test]
    fn a_year_and_a_month_reach_to_the_end_of_the_last_month() {
        assert_eq!(
            summary_of(
                &[("year", Values::Numbers), ("month", Values::Numbers)],
                &[("2024,12", 1), ("2025,2", 1)]
            ),
            "{count:2,first-day:2024-12-01,last-day:2025-02-28,\
             columns:[{name:year,distinct:2,format:%Y},{name:month,distinct:2,format:%c}]}"
        );
    }

    #[test]
    fn iceberg_counts_months_from_1970() {
        let summary = summary_of(
            &[("ts", Values::Periods(Unit::Month))],
            &[("660", 1), ("", 1)],
        );
        assert!(
            summary.contains("first-day:2025-01-01,last-day:2025-01-31"),
            "{summary}"
        );
    }
}
