//! The days of a table that its filters leave, and the rows of those days.

use catalog::{Timeline, Type};
use logic::calendar::{self, DAY};
use logic::simplify::simplify;
use logic::term::Term;
use logic::value::Value;

/// No table has partitions for more days, so a longer timeline starts with a stand-in date.
const MOST_DAYS: i64 = 130 * 366;

pub(super) struct Days<'a> {
    timeline: &'a Timeline,
    /// In order, since 1970.
    kept: Vec<i64>,
    /// How many of them a filter could not be worked out for.
    undecided: usize,
}

impl<'a> Days<'a> {
    /// A table goes on growing after its partitions are listed, so its days reach to today.
    pub fn all(timeline: &'a Timeline, today: Option<i64>) -> Days<'a> {
        let last = timeline.last.max(today.unwrap_or(timeline.last));
        let first = timeline.first.max(last - MOST_DAYS);
        Days {
            timeline,
            kept: (first..=last).collect(),
            undecided: 0,
        }
    }

    /// Each range has its first and its last day.
    pub fn keep_ranges(&mut self, ranges: &[(f64, f64)]) {
        self.kept.retain(|day| {
            ranges
                .iter()
                .any(|(first, last)| (*first..=*last).contains(&(*day as f64)))
        });
    }

    /// Tries a filter on each day's partitions, as Trino does. `format_of` says how a column spells the day, if it does.
    pub fn keep_passing(&mut self, filter: &Term, format_of: impl Fn(&Term) -> Option<&'a str>) {
        let has_hours = filter
            .parts()
            .filter_map(&format_of)
            .any(|format| format.contains("%H"));
        let hours = if has_hours { 0..24 } else { 0..1 };
        let outcome_at = |moment: i128| {
            let value = |column: &Term| {
                let text = calendar::formatted("date_format", format_of(column)?, moment)?;
                let value = Value::Text(text.into()).cast(&Type::VARCHAR, &column.ty)?;
                Some(Term::constant(value, column.ty.clone()))
            };
            simplify(&filter.substitute(&value))
        };
        let mut undecided = 0;
        self.kept.retain(|day| {
            let moments = hours
                .clone()
                .map(|hour| i128::from(*day) * DAY + hour * (DAY / 24));
            let passing = moments
                .map(outcome_at)
                .find(|outcome| !outcome.is_never_true());
            undecided += usize::from(passing.as_ref().is_some_and(|it| it.as_boolean().is_none()));
            passing.is_some()
        });
        self.undecided = self.undecided.max(undecided);
    }

    pub fn count(&self) -> usize {
        self.kept.len()
    }

    /// The two days at the ends of a range may depend on the hour, which changes little.
    pub fn is_decided(&self) -> bool {
        self.undecided <= 2
    }

    pub fn is_everything(&self) -> bool {
        let Timeline { first, last, .. } = *self.timeline;
        let listed = self.kept.iter().filter(|day| **day <= last).count() as i64;
        listed >= (last - first).max(2)
    }

    /// Of a table with so many rows.
    pub fn share(&self, rows: f64) -> f64 {
        let Timeline {
            first,
            last,
            recent_rows,
            ..
        } = *self.timeline;
        let days = (last - first + 1) as f64;
        let recent_days = Timeline::RECENT_DAYS as f64;
        let Some(recent_share) = recent_rows
            .filter(|_| days > recent_days)
            .map(|it| (it / rows.max(1.0)).min(1.0))
        else {
            return (self.kept.len() as f64 / days).min(1.0);
        };
        let older = self
            .kept
            .partition_point(|day| *day <= last - Timeline::RECENT_DAYS);
        let of_older = older as f64 * (1.0 - recent_share) / (days - recent_days);
        let of_recent = (self.kept.len() - older) as f64 * recent_share / recent_days;
        (of_older + of_recent).min(1.0)
    }
}
