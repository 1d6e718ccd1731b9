//! Takes casts, `date_trunc` and `year` off a column that is compared with a constant.

use catalog::{Type, can_coerce};
use semantics::tree::Comparison::{self, *};

use crate::calendar::{self, DAY, Unit};
use crate::extract::extract;
use crate::term::{Op, Term};
use crate::value::{Position, Value};

/// The first Trino releases that unwrap `year` in a comparison, and in a list.
const YEAR_SINCE: u32 = 411;
const YEAR_IN_LIST_SINCE: u32 = 421;

/// What the engine does for every connector.
pub fn unwrap(term: &Term, version: u32) -> Term {
    if !term.has_columns() || term.op == Op::Unknown {
        return term.clone();
    }
    let term = term.with_args(term.args.iter().map(|arg| unwrap(arg, version)).collect());
    let compared = |comparison, value: &Term, constant: &Term| match &value.op {
        Op::Call(name) if name == "year" && version < YEAR_SINCE => None,
        _ => {
            cast(comparison, value, constant).or_else(|| period(comparison, value, constant, false))
        }
    };
    let unwrapped = match (&term.op, &term.args[..]) {
        (Op::Compare(comparison), [value, constant]) => compared(*comparison, value, constant),
        // Over a call the engine puts the BETWEEN together again, and so never unwraps the call.
        (Op::Between, [value, low, high])
            if value.op == Op::Cast && value.args[0].as_call().is_none() =>
        {
            let bounds = joined(
                Op::And,
                [
                    compared(GreaterOrEqual, value, low),
                    compared(LessOrEqual, value, high),
                ],
            );
            let is_known = [low, high]
                .iter()
                .all(|it| !matches!(it.as_constant(), Some(Value::Opaque(_))));
            let is_empty = |bounds: &Term| is_known && extract(bounds, version).is_empty;
            bounds.map(|bounds| {
                if is_empty(&bounds) {
                    settled(&value.args[0], Equal, false)
                } else {
                    bounds
                }
            })
        }
        (Op::In, [value, items @ ..])
            if value.as_call() == Some("year") && version >= YEAR_IN_LIST_SINCE =>
        {
            joined(
                Op::Or,
                items.iter().map(|item| compared(Equal, value, item)),
            )
        }
        _ => None,
    };
    unwrapped.unwrap_or(term)
}

/// What a connector does that knows its zoned timestamps to be in UTC. It takes a filter whole or not at all.
pub fn unwrap_in_utc(term: &Term) -> Option<Term> {
    match (&term.op, &term.args[..]) {
        (Op::And | Op::Or, args) => joined(term.op.clone(), args.iter().map(unwrap_in_utc)),
        (Op::Compare(comparison), [value, constant]) => period(*comparison, value, constant, true),
        (Op::Between, [value, low, high]) => joined(
            Op::And,
            [
                period(GreaterOrEqual, value, low, true),
                period(LessOrEqual, value, high, true),
            ],
        ),
        _ => None,
    }
}

fn joined(op: Op, terms: impl IntoIterator<Item = Option<Term>>) -> Option<Term> {
    Some(Term::test(
        op,
        terms.into_iter().collect::<Option<Vec<_>>>()?,
    ))
}

/// `truth` for every value but NULL.
fn settled(value: &Term, comparison: Comparison, truth: bool) -> Term {
    let null = Term::constant(Value::Null, Type::Boolean);
    match truth {
        _ if comparison == NotDistinct => Term::boolean(false),
        true => Term::test(Op::Or, [value.is_null_test().negated(), null]),
        false => Term::test(Op::And, [value.is_null_test(), null]),
    }
}

fn cast(comparison: Comparison, cast: &Term, constant: &Term) -> Option<Term> {
    let (Op::Cast, [source]) = (&cast.op, &cast.args[..]) else {
        return None;
    };
    let value = constant.as_constant()?;
    let is_below = |limit: f64| value.as_float().is_none_or(|number| number.abs() < limit);
    let keeps_values_apart = match (&source.ty, &cast.ty) {
        (Type::Char(length), Type::Varchar(most)) => {
            if comparison.is_ordering() || most.is_some_and(|most| most < *length) {
                return None;
            }
            let fits = value
                .as_text()
                .is_none_or(|it| !it.ends_with(' ') && it.chars().count() <= *length as usize);
            let padded = Term::constant(value.clone(), source.ty.clone());
            return Some(if fits {
                source.compare(comparison, &padded)
            } else {
                settled(source, comparison, comparison == NotEqual)
            });
        }
        (Type::Bigint, Type::Double) => is_below(2_f64.powi(53)),
        (Type::Bigint | Type::Integer, Type::Real) => is_below(2_f64.powi(23)),
        (Type::Decimal { precision, .. }, Type::Double) => *precision <= 15,
        (Type::Decimal { precision, .. }, Type::Real) => *precision <= 7,
        (Type::Timestamp { zoned: true, .. }, _) | (_, Type::Time { zoned: true, .. }) => false,
        (from, to) => can_coerce(from, to),
    };
    keeps_values_apart.then(|| narrowed(comparison, source, constant))?
}

/// Compares `source` with a constant of a wider type.
pub(crate) fn narrowed(comparison: Comparison, source: &Term, constant: &Term) -> Option<Term> {
    let with =
        |comparison, value| source.compare(comparison, &Term::constant(value, source.ty.clone()));
    let position = match constant.as_constant()? {
        Value::Null => return None,
        value @ Value::Opaque(_) => Position::At(value.clone()),
        value => value.position(&constant.ty, &source.ty)?,
    };
    Some(match (position, comparison) {
        (Position::At(value), _) => with(comparison, value),
        (Position::After(value), Less | LessOrEqual) => with(LessOrEqual, value),
        (Position::After(value), Greater | GreaterOrEqual) => with(Greater, value),
        (Position::BeforeAll, Greater | GreaterOrEqual)
        | (Position::AfterAll, Less | LessOrEqual)
        | (_, NotEqual) => settled(source, comparison, true),
        _ => settled(source, comparison, false),
    })
}

/// Compares the day, the year or the truncation of a time that has a zone or has none, as `is_zoned` says.
fn period(comparison: Comparison, wrapped: &Term, constant: &Term, is_zoned: bool) -> Option<Term> {
    let value = constant
        .as_constant()
        .filter(|value| **value != Value::Null)?
        .comparable();
    let moment = || value.as_exact()?.checked_mul(calendar::scale(&wrapped.ty)?);
    let (time, unit, moment) = match (&wrapped.op, &wrapped.args[..]) {
        (Op::Cast, [time]) if wrapped.ty == Type::Date => (time, Unit::Day, moment()),
        (Op::Call(name), [time]) if name == "year" => (
            time,
            Unit::Year,
            value
                .as_exact()
                .and_then(|year| calendar::midnight(year, 1, 1)),
        ),
        (Op::Call(name), [unit, time]) if name == "date_trunc" => (
            time,
            Unit::from_name(unit.as_constant()?.as_text()?)?,
            moment(),
        ),
        _ => return None,
    };
    let scale = calendar::scale(&time.ty)?;
    if matches!(time.ty, Type::Timestamp { zoned: true, .. }) != is_zoned
        || is_zoned && !time.is_column_like()
        || !matches!(unit, Unit::Hour | Unit::Day | Unit::Month | Unit::Year)
        || unit == Unit::Hour && scale == DAY
    {
        return None;
    }
    let known = moment.and_then(|moment| {
        let start = unit.floor(moment)?;
        Some((
            [start, unit.add(start, 1)?].map(|edge| Value::Exact(edge / scale)),
            start == moment,
        ))
    });
    let (edges, is_start) =
        known.unwrap_or_else(|| ([0, 1].map(|edge| Value::opaque((constant, edge))), true));
    let [start, next] = edges.map(|edge| Term::constant(edge, time.ty.clone()));
    let within = || {
        vec![
            time.compare(GreaterOrEqual, &start),
            time.compare(Less, &next),
        ]
    };
    Some(match comparison {
        Equal | NotEqual | Distinct | NotDistinct if !is_start => {
            settled(time, comparison, comparison == NotEqual)
        }
        // The engine writes a BETWEEN, which hides a call from the next round.
        Equal | NotEqual if time.as_call().is_some() => {
            let between = Term::test(Op::Between, [time.clone(), start.clone(), next.clone()]);
            if comparison == Equal {
                between
            } else {
                between.negated()
            }
        }
        Equal => Term::test(Op::And, within()),
        NotDistinct => Term::test(
            Op::And,
            [vec![time.is_null_test().negated()], within()].concat(),
        ),
        NotEqual | Distinct => Term::test(
            Op::Or,
            [
                time.compare(Less, &start),
                time.compare(GreaterOrEqual, &next),
            ],
        ),
        Less | GreaterOrEqual if is_start => time.compare(comparison, &start),
        Less | LessOrEqual => time.compare(Less, &next),
        Greater | GreaterOrEqual => time.compare(GreaterOrEqual, &next),
    })
}
