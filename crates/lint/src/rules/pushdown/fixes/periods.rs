//! A test of the day, week, month or year of a time becomes ranges of the time itself.

use catalog::Type;
use logic::calendar::{self, DAY, Format, SECOND, Unit};
use logic::{Value, fixed_value};
use rewrite::{Fragment, Precedence};
use semantics::Safety;
use semantics::tree::{Comparison, ExprId, ExprKind};

use super::test::{Form, Test, cast_operand, column, is_zoned};
use super::{MAX_PARTS, Restatement, Site};

/// From a moment up to but not including another. `None` is no bound.
type Range = (Option<i128>, Option<i128>);

/// A value that is the same throughout each period of a time.
struct Period {
    time: ExprId,
    unit: Unit,
    reading: Reading,
}

/// How a constant names a moment.
enum Reading {
    /// In this many picoseconds.
    Moment(i128),
    Year,
    MonthOf {
        year: i128,
    },
    DayOf {
        year: i128,
        month: i128,
    },
    /// `rounds` if the time is rounded to milliseconds before it is written.
    Text {
        format: Format,
        rounds: bool,
    },
}

pub(super) fn restate(site: Site<'_, '_>, test: &Test) -> Option<Restatement> {
    let Period {
        time,
        unit,
        reading,
    } = period(site, test)?;
    let ty = &site.cx.tree[time].ty;
    let moment = |value: &Value| match &reading {
        Reading::Moment(scale) => value.as_exact()?.checked_mul(*scale),
        Reading::Year => calendar::midnight(value.as_exact()?, 1, 1),
        Reading::MonthOf { year } => calendar::midnight(*year, value.as_exact()?, 1),
        Reading::DayOf { year, month } => calendar::midnight(*year, *month, value.as_exact()?),
        Reading::Text { format, .. } => format.read(value.as_text()?),
    };
    // The first period that starts at or after a constant, and the first that starts after it.
    let edges = |value: &Value| {
        let (moment, start) = (moment(value)?, unit.floor(moment(value)?)?);
        let next = unit.add(start, 1)?;
        Some((Some(if start == moment { start } else { next }), Some(next)))
    };
    let (ranges, is_negated) = match &test.form {
        Form::Compare(comparison, value) => {
            let (from, after) = edges(value)?;
            let range = match comparison {
                Comparison::Less => (None, from),
                Comparison::LessOrEqual => (None, after),
                Comparison::Greater => (after, None),
                Comparison::GreaterOrEqual => (from, None),
                _ => (from, after),
            };
            (vec![range], *comparison == Comparison::NotEqual)
        }
        Form::Between(low, high) => (vec![(edges(low)?.0, edges(high)?.1)], test.is_negated),
        Form::In(items) => (
            items.iter().map(edges).collect::<Option<_>>()?,
            test.is_negated,
        ),
        Form::Like(pattern) => (
            vec![edges(&Value::Text(pattern.strip_suffix('%')?.into()))?],
            test.is_negated,
        ),
    };
    let mut ranges = merged(ranges);
    if is_negated {
        ranges = gaps(&ranges);
    }

    let mut title = format!("Compare `{}` with a range", site.name(time));
    let mut safety = Safety::Safe;
    if let Reading::Text { rounds, .. } = reading {
        if !test.is_equality() && !matches!(test.form, Form::Like(_)) {
            (title, safety) = (
                format!("{title}, which orders years after 9999 differently"),
                Safety::Unsafe,
            );
        }
        if rounds && calendar::step(ty)? < SECOND / 1000 {
            if site.is_loose {
                (title, safety) = (
                    format!(
                        "Compare `{}` with whole periods, without rounding to milliseconds",
                        site.name(time)
                    ),
                    Safety::Unsafe,
                );
            } else {
                ranges
                    .iter_mut()
                    .flat_map(|(from, to)| [from, to])
                    .flatten()
                    .for_each(|edge| *edge -= SECOND / 2000);
                title += ", half a millisecond early because the format rounds to milliseconds";
            }
        }
    }
    let written = ranges
        .iter()
        .map(|range| write(site, time, *range))
        .collect::<Option<Vec<_>>>()?;
    let text = match written.len() {
        0 => return None,
        1 => written.into_iter().next()?,
        _ => Fragment::join(
            written.into_iter().map(|it| it.at_least(Precedence::Not)),
            &site.cx.keywords(" OR "),
        )
        .binding(Precedence::Or),
    };
    Some(Restatement {
        title,
        text,
        safety,
    })
}

fn period(site: Site<'_, '_>, test: &Test) -> Option<Period> {
    let tree = site.cx.tree;
    let id = tree.written(test.value);
    let compared_as = &tree[test.value].ty;
    let expr = &tree[id];
    let text = |id: ExprId| Some(fixed_value(tree, id)?.as_text()?.to_owned());
    // A conversion to a zoned type would bring in the session's zone.
    let as_moment = || {
        calendar::scale(compared_as)
            .filter(|_| is_zoned(compared_as) == is_zoned(&expr.ty))
            .map(Reading::Moment)
    };
    let as_text = |format: Format, rounds| (format.unit(), Reading::Text { format, rounds });
    let (time, (unit, reading)) = match (
        cast_operand(tree, id),
        expr.as_call().map(|call| &*call.name),
        &expr.operands[..],
    ) {
        (Some(time), ..) if expr.ty == Type::Date && tree[time].ty != Type::Date => {
            (time, (Unit::Day, as_moment()?))
        }
        (Some(time), ..) if expr.ty == Type::VARCHAR => {
            let pattern = match &test.form {
                Form::Like(pattern) => ["%Y-", "%Y-%m", "%Y-%m-", "%Y-%m-%d"]
                    [[6, 8, 9, 11].iter().position(|it| *it == pattern.len())?],
                _ if tree[time].ty == Type::Date => "%Y-%m-%d",
                _ => return None,
            };
            (
                time,
                as_text(Format::of_function("date_format", pattern)?, false),
            )
        }
        _ if matches!(test.form, Form::Like(_)) => return None,
        (_, Some("date_trunc"), &[unit, time]) => {
            (time, (Unit::from_name(&text(unit)?)?, as_moment()?))
        }
        (_, Some(name @ ("date_format" | "format_datetime")), &[time, pattern]) => (
            time,
            as_text(Format::of_function(name, &text(pattern)?)?, true),
        ),
        (_, Some(name), &[time]) if compared_as.is_integral() => {
            let sibling = |field| sibling_value(site, test, field, time);
            match name {
                "year" => (time, (Unit::Year, Reading::Year)),
                "month" => (
                    time,
                    (
                        Unit::Month,
                        Reading::MonthOf {
                            year: sibling("year")?,
                        },
                    ),
                ),
                "day" => (
                    time,
                    (
                        Unit::Day,
                        Reading::DayOf {
                            year: sibling("year")?,
                            month: sibling("month")?,
                        },
                    ),
                ),
                _ => return None,
            }
        }
        _ => return None,
    };
    let time = site.time_column(time)?;
    (unit >= Unit::Day || tree[time].ty != Type::Date).then_some(Period {
        time,
        unit,
        reading,
    })
}

/// The number that a term joined to this one by `AND` gives another field of the same time.
fn sibling_value(site: Site<'_, '_>, test: &Test, field: &str, time: ExprId) -> Option<i128> {
    let tree = site.cx.tree;
    let is_parent =
        |operands: &[ExprId]| operands.len() <= MAX_PARTS && operands.contains(&test.id);
    // An operator comes after its operands.
    let (_, parent) = tree
        .exprs()
        .skip(test.id.index())
        .find(|(_, it)| it.kind == ExprKind::And && is_parent(&it.operands))?;
    parent
        .operands
        .iter()
        .filter_map(|id| Test::of(tree, *id))
        .find_map(|other| {
            let call = &tree[tree.written(other.value)];
            let is_field = call.as_call().is_some_and(|call| call.name == field)
                && tree[other.value].ty.is_integral();
            let Form::Compare(Comparison::Equal, value) = other.form else {
                return None;
            };
            value.as_exact().filter(|_| {
                is_field && column(tree, call.operands[0]).is_some_and(|it| tree.is_same(it, time))
            })
        })
}

/// In order, without the empty ones, and joined where they meet.
fn merged(mut ranges: Vec<Range>) -> Vec<Range> {
    ranges.retain(|(from, to)| to.is_none() || from < to);
    ranges.sort_unstable();
    ranges.dedup_by(|next, kept| {
        let meets = next.0 <= kept.1;
        kept.1 = if meets { kept.1.max(next.1) } else { kept.1 };
        meets
    });
    ranges
}

/// `ranges` are all bounded.
fn gaps(ranges: &[Range]) -> Vec<Range> {
    let starts = [None].into_iter().chain(ranges.iter().map(|range| range.1));
    starts
        .zip(ranges.iter().map(|range| range.0).chain([None]))
        .collect()
}

fn write(site: Site<'_, '_>, time: ExprId, range: Range) -> Option<Fragment> {
    let expr = &site.cx.tree[time];
    let bound = |symbol, moment| {
        Some(
            Fragment::from(expr.span)
                .then(format!(
                    " {symbol} {}",
                    site.time_literal(moment, &expr.ty)?
                ))
                .binding(Precedence::Predicate),
        )
    };
    match range {
        (Some(from), Some(to)) if expr.ty == Type::Date && to - from == DAY => bound("=", from),
        (Some(from), Some(to)) => Some(
            Fragment::join(
                [bound(">=", from)?, bound("<", to)?],
                &site.cx.keywords(" AND "),
            )
            .binding(Precedence::And),
        ),
        (Some(from), None) => bound(">=", from),
        (None, Some(to)) => bound("<", to),
        (None, None) => None,
    }
}
