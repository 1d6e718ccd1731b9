//! A plain interpreter for the random conditions. It shares no logic with the simplifier.

use std::cmp::Ordering;

use catalog::Type;
use semantics::tree::{Arithmetic, Comparison, ExprId, ExprKind, Literal, Tree};

/// Every number in the tests is exact as a double. A date is the text of its first instant.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Null,
    Boolean(bool),
    Number(f64),
    Text(String),
}

#[derive(Debug, PartialEq)]
pub struct DivisionByZero;

pub type Row = Vec<(&'static str, Datum)>;

pub fn random_row(random: &mut fastrand::Rng) -> Row {
    let numbers = |values: &[f64]| {
        values
            .iter()
            .map(|it| Datum::Number(*it))
            .collect::<Vec<_>>()
    };
    let texts = |values: &[&str]| {
        values
            .iter()
            .map(|it| Datum::Text((*it).into()))
            .collect::<Vec<_>>()
    };
    let booleans = vec![Datum::Boolean(true), Datum::Boolean(false)];
    let days = [
        "2024-12-31 00:00:00",
        "2025-01-01 00:00:00",
        "2025-01-02 00:00:00",
        "2025-01-03 00:00:00",
    ];
    let columns = [
        ("x", numbers(&[-2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 5.0, 7.0])),
        ("y", numbers(&[0.0, 1.0, 3.0, 5.0])),
        ("p", booleans.clone()),
        ("q", booleans),
        ("s", texts(&["", "a", "a ", "aa", "ab", "B", "b"])),
        ("c", texts(&["a", "ab", "b"])),
        (
            "f",
            numbers(&[
                f64::NAN,
                f64::NAN,
                -0.0,
                0.0,
                1.0,
                1.5,
                2.0,
                f64::INFINITY,
                f64::NEG_INFINITY,
            ]),
        ),
        ("m", numbers(&[-2.0, -1.25, 0.0, 0.5, 1.0, 2.5, 3.0])),
        ("d", texts(&days)),
        (
            "ts",
            texts(&[&days[..], &["2025-01-01 06:00:00", "2025-01-01 12:00:00"]].concat()),
        ),
    ];
    columns
        .into_iter()
        .map(|(name, values)| {
            (
                name,
                values
                    .get(random.usize(..=values.len()))
                    .cloned()
                    .unwrap_or(Datum::Null),
            )
        })
        .collect()
}

fn truth(datum: &Datum) -> Option<bool> {
    if let Datum::Boolean(value) = datum {
        Some(*value)
    } else {
        None
    }
}

fn datum(truth: Option<bool>) -> Datum {
    truth.map_or(Datum::Null, Datum::Boolean)
}

fn compare(comparison: Comparison, left: &Datum, right: &Datum) -> Option<bool> {
    let is_nan = |it: &Datum| matches!(it, Datum::Number(number) if number.is_nan());
    let order = match (comparison, left, right) {
        (Comparison::Distinct | Comparison::NotDistinct, ..) => {
            return Some(
                (left == right || is_nan(left) && is_nan(right))
                    == (comparison == Comparison::NotDistinct),
            );
        }
        (_, Datum::Boolean(left), Datum::Boolean(right)) => left.partial_cmp(right),
        (_, Datum::Number(left), Datum::Number(right)) => left.partial_cmp(right),
        (_, Datum::Text(left), Datum::Text(right)) => left.partial_cmp(right),
        _ => return None,
    };
    Some(match comparison {
        Comparison::Equal => order == Some(Ordering::Equal),
        Comparison::Less => order == Some(Ordering::Less),
        Comparison::Greater => order == Some(Ordering::Greater),
        Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
        Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        _ => order != Some(Ordering::Equal),
    })
}

/// It goes from left to right, and stops at the first term that decides.
fn junction(
    decisive: bool,
    terms: impl Iterator<Item = Result<Option<bool>, DivisionByZero>>,
) -> Result<Option<bool>, DivisionByZero> {
    let mut result = Some(!decisive);
    for term in terms {
        match term? {
            Some(value) if value == decisive => return Ok(Some(decisive)),
            Some(_) => {}
            None => result = None,
        }
    }
    Ok(result)
}

pub fn evaluate(tree: &Tree, id: ExprId, row: &Row) -> Result<Datum, DivisionByZero> {
    let expr = &tree[id];
    let operand = |index: usize| evaluate(tree, expr.operands[index], row);
    let all = 0..expr.operands.len();
    let against = |comparison, index| Ok(compare(comparison, &operand(0)?, &operand(index)?));
    Ok(match &expr.kind {
        ExprKind::Literal(Literal::Null) => Datum::Null,
        ExprKind::Literal(Literal::Boolean(value)) => Datum::Boolean(*value),
        ExprKind::Literal(Literal::Integer(value)) => Datum::Number(*value as f64),
        ExprKind::Literal(Literal::Number(text)) => Datum::Number(text.parse().unwrap()),
        ExprKind::Literal(Literal::Typed(text)) if expr.ty == Type::Date => {
            Datum::Text(format!("{text} 00:00:00"))
        }
        ExprKind::Literal(Literal::String(text) | Literal::Typed(text)) => {
            Datum::Text(text.to_string())
        }
        ExprKind::Column(column) => row
            .iter()
            .find(|it| Some(it.0) == tree[*column].name.as_deref())
            .unwrap()
            .1
            .clone(),
        ExprKind::Cast(_) => operand(0)?,
        ExprKind::And | ExprKind::Or => datum(junction(
            expr.kind == ExprKind::Or,
            all.map(|index| Ok(truth(&operand(index)?))),
        )?),
        ExprKind::Not => datum(truth(&operand(0)?).map(|it| !it)),
        ExprKind::Compare(comparison) => datum(against(*comparison, 1)?),
        ExprKind::Between { negated, .. } => {
            let bounds = [
                against(Comparison::GreaterOrEqual, 1),
                against(Comparison::LessOrEqual, 2),
            ];
            datum(junction(false, bounds.into_iter())?.map(|it| it != *negated))
        }
        ExprKind::InList { negated } => datum(
            junction(true, all.skip(1).map(|it| against(Comparison::Equal, it)))?
                .map(|it| it != *negated),
        ),
        ExprKind::IsNull { negated } => Datum::Boolean((operand(0)? == Datum::Null) != *negated),
        ExprKind::IsTruth {
            truth: wanted,
            negated,
        } => Datum::Boolean((truth(&operand(0)?) == *wanted) != *negated),
        ExprKind::Like { negated } => match (operand(0)?, operand(1)?) {
            (Datum::Text(text), Datum::Text(pattern)) => {
                let text = if let Type::Char(length) = tree[expr.operands[0]].ty {
                    format!("{text:0$}", length as usize)
                } else {
                    text
                };
                Datum::Boolean(
                    pattern
                        .strip_suffix('%')
                        .map_or(text == pattern, |prefix| text.starts_with(prefix))
                        != *negated,
                )
            }
            _ => Datum::Null,
        },
        ExprKind::Arithmetic(_) | ExprKind::Call(_) => match (&expr.kind, operand(0)?, operand(1)?)
        {
            (ExprKind::Arithmetic(Arithmetic::Add), Datum::Number(left), Datum::Number(right)) => {
                Datum::Number(left + right)
            }
            (
                ExprKind::Arithmetic(Arithmetic::Multiply),
                Datum::Number(left),
                Datum::Number(right),
            ) => Datum::Number(left * right),
            (_, Datum::Number(_), Datum::Number(0.0)) => return Err(DivisionByZero),
            (_, Datum::Number(left), Datum::Number(right)) => Datum::Number((left / right).trunc()),
            (_, Datum::Text(left), Datum::Text(right)) => Datum::Text(left + &right),
            _ => Datum::Null,
        },
        ExprKind::Coalesce => all
            .map(operand)
            .find(|it| *it != Ok(Datum::Null))
            .unwrap_or(Ok(Datum::Null))?,
        ExprKind::NullIf if against(Comparison::Equal, 1)? == Some(true) => Datum::Null,
        ExprKind::NullIf => operand(0)?,
        ExprKind::Case | ExprKind::If | ExprKind::SimpleCase => {
            let is_simple = expr.kind == ExprKind::SimpleCase;
            let mut index = usize::from(is_simple);
            while index + 1 < all.end {
                if if is_simple {
                    against(Comparison::Equal, index)?
                } else {
                    truth(&operand(index)?)
                } == Some(true)
                {
                    return operand(index + 1);
                }
                index += 2;
            }
            if index < all.end {
                operand(index)?
            } else {
                Datum::Null
            }
        }
        other => panic!("the interpreter lacks {other:?}"),
    })
}
