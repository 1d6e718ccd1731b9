//! The share of a table's rows that lies in some partitions.
//!
//! Rows are taken to be spread evenly over time. Over other values they seldom are, so those get a share only from
//! that of the commonest.

use catalog::{ColumnStatistics, Type};
use logic::calendar::{self, DAY, Format, Unit};
use logic::domain::{Cut, Domain, Shape, Side};
use logic::value::Value;

use crate::layout::Layout;

/// A bound before this day, the first of 1971, is written only to have a bound.
const EARLIEST_DAY: f64 = 365.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Share {
    /// All partitions, or all but a few.
    Everything,
    OfTime(f64),
    /// Of a column such as `month`, which is independent of the other fields.
    OfCalendarField(f64),
    /// Of values that are far from equally common.
    AtMost(f64),
}

pub(super) struct PartitionColumn<'a> {
    pub name: &'a str,
    pub ty: &'a Type,
    pub layout: &'a Layout,
    pub statistics: ColumnStatistics,
    pub clock: Option<i128>,
    /// How it spells a date, if that is known.
    pub format: Option<&'a str>,
}

impl PartitionColumn<'_> {
    /// `None` if it cannot be weighed.
    pub fn share(&self, domain: &Domain) -> Option<Share> {
        if domain.has_null || !self.layout.orders_by(self.name) {
            return None;
        }
        self.share_of_time(domain)
            .or_else(|| self.share_of_values(domain))
    }

    fn share_of_values(&self, domain: &Domain) -> Option<Share> {
        let distinct = self
            .statistics
            .distinct
            .filter(|_| self.layout.is_identity(self.name))?;
        let listed = (domain.count() as f64 / distinct.max(1.0)).min(1.0);
        match domain.shape() {
            Shape::Values if let Some(largest) = self.statistics.largest_share => {
                let share = (domain.count() as f64 * largest).min(1.0);
                Some(if share <= 2.0 * listed {
                    Share::OfCalendarField(share)
                } else {
                    Share::AtMost(share)
                })
            }
            Shape::Values if *self.ty == Type::Date => Some(Share::OfTime(listed)),
            Shape::Values if matches!(self.name, "day" | "hour") => {
                Some(Share::OfCalendarField(listed))
            }
            Shape::Values if matches!(self.name, "year" | "month") => {
                // The first and the last of them may hold next to nothing.
                let whole = (distinct - 2.0).max(1.0);
                Some(Share::OfCalendarField(
                    (domain.count() as f64 / whole).min(1.0),
                ))
            }
            Shape::Excluded if listed < 0.01 => Some(Share::Everything),
            _ => None,
        }
    }

    fn share_of_time(&self, domain: &Domain) -> Option<Share> {
        let today = self.clock.map(|moment| moment.div_euclid(DAY) as f64);
        let range = self.statistics.range;
        let first = range.map_or(EARLIEST_DAY, |(first, _)| first);
        // A table goes on growing after its range is written down.
        let last = today
            .into_iter()
            .chain(range.map(|(_, last)| last))
            .reduce(f64::max);
        let mut days = 0.0;
        for (low, high) in domain.ranges()? {
            let start = match low {
                Cut::At(value, side) => self.day(value, *side, Side::Before)?.max(first),
                _ => first,
            };
            let end = match high {
                Cut::At(value, side) => self.day(value, *side, Side::After)?,
                _ => last?,
            };
            if start <= first && last.is_some_and(|last| end >= last - 1.0) {
                return Some(Share::Everything);
            }
            days += (end - start + 1.0).max(1.0) + self.days_past_bounds()?;
        }
        let all_days = match range {
            Some((first, last)) => last - first + 1.0,
            None if self.has_daily_values() => self.statistics.distinct?,
            None => return None,
        };
        // Without a range, the days that are asked for may lie outside the table's.
        (range.is_some() || days < all_days).then(|| Share::OfTime((days / all_days).min(1.0)))
    }

    /// The first and the last day of the partitions that each range of a domain touches.
    pub fn day_ranges(&self, domain: &Domain) -> Option<Vec<(f64, f64)>> {
        let period = self
            .layout
            .period(self.name)
            .unwrap_or(Unit::Day)
            .max(Unit::Day);
        let start_of_period = |day: f64| period.floor(day as i128 * DAY);
        let range = |(low, high): &(Cut, Cut)| {
            let first = match low {
                Cut::At(value, side) => {
                    (start_of_period(self.day(value, *side, Side::Before)?)? / DAY) as f64
                }
                _ => f64::MIN,
            };
            let last = match high {
                Cut::At(value, side) => {
                    (period.add(start_of_period(self.day(value, *side, Side::After)?)?, 1)? / DAY
                        - 1) as f64
                }
                _ => f64::MAX,
            };
            Some((first, last))
        };
        domain.ranges()?.iter().map(range).collect()
    }

    fn has_daily_values(&self) -> bool {
        self.layout.is_identity(self.name) && !matches!(self.ty, Type::Timestamp { .. })
    }

    /// The days that the partitions at both ends of a range may hold beyond it.
    fn days_past_bounds(&self) -> Option<f64> {
        if self.layout.is_identity(self.name) {
            return Some(0.0);
        }
        match self.layout.period(self.name)? {
            unit if unit <= Unit::Day => Some(0.0),
            Unit::Month => Some(60.0),
            _ => Some(730.0),
        }
    }

    /// The day of a bound, since 1970. `inclusive` is the side at which the bound takes in its own value.
    fn day(&self, value: &Value, side: Side, inclusive: Side) -> Option<f64> {
        let moment = match value.as_text() {
            Some(text) => ["%Y-%m-%d", "%Y%m%d", "%Y/%m/%d"]
                .into_iter()
                .filter(|it| self.format.is_none_or(|own| own == *it))
                .find_map(|it| Format::of_function("date_format", it)?.read(text))?,
            None => value.as_exact()? * calendar::scale(self.ty)?,
        };
        let step = calendar::step(self.ty).unwrap_or(DAY);
        let nearest_inside = match side {
            _ if side == inclusive => moment,
            Side::Before => moment - step,
            Side::After => moment + step,
        };
        Some(nearest_inside.div_euclid(DAY) as f64)
    }
}
