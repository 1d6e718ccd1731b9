//! Evaluates constants exactly, or not at all.

use std::cmp::Ordering;

use catalog::{Name, Type, literal};
use rust_decimal::Decimal;
use semantics::tree::{
    Arithmetic, CastKind, Comparison, Expr, ExprId, ExprKind, Literal, Signature, with_stack,
};

use super::Simplifier;
use crate::placeholder::is_placeholder;

pub(super) const PICOS_PER_DAY: i128 = 86_400_000_000_000_000;
const MILLIS_PER_DAY: i64 = 86_400_000;
const EPOCH: jiff::civil::Date = jiff::civil::date(1970, 1, 1);
/// Numbers with this many digits stay apart and in order when they become a real, or a double.
pub(super) const REAL_DIGITS: u32 = 6;
const DOUBLE_DIGITS: u32 = 15;
/// Sums and products of numbers with this many digits fit rust_decimal, which would otherwise round in silence.
const OPERAND_DIGITS: u32 = 14;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Null,
    Boolean(bool),
    Number(Decimal),
    Text(Name),
    /// A date or a timestamp without a zone, in picoseconds since 1970.
    Instant(i128),
}

/// The types whose order we can follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Domain {
    Exact,
    /// It has NaN, which is neither less than, equal to nor greater than anything.
    Float,
    Text,
    Instant,
}

impl Domain {
    pub fn of(ty: &Type) -> Option<Domain> {
        match ty {
            Type::Real | Type::Double => Some(Domain::Float),
            Type::Varchar(_) => Some(Domain::Text),
            Type::Date | Type::Timestamp { zoned: false, .. } => Some(Domain::Instant),
            _ => ty.as_decimal().map(|_| Domain::Exact),
        }
    }
}

/// Whether of two values that are not NULL one is always less than, equal to or greater than the other.
pub(super) fn is_totally_ordered(ty: &Type) -> bool {
    Domain::of(ty).is_some_and(|domain| domain != Domain::Float)
        || ty.is_interval()
        || matches!(
            ty,
            Type::Boolean
                | Type::Char(_)
                | Type::Varbinary
                | Type::Time { .. }
                | Type::Timestamp { .. }
        )
}

/// Whether an implicit cast keeps every value as it is.
pub(super) fn is_lossless(from: &Type, to: &Type) -> bool {
    match (from.as_decimal(), to.as_decimal()) {
        (Some((from_digits, from_scale)), Some((digits, scale))) => {
            scale >= from_scale
                && digits.saturating_sub(scale) >= from_digits.saturating_sub(from_scale)
        }
        _ => {
            Domain::of(from) == Domain::of(to)
                && matches!(Domain::of(to), Some(Domain::Text | Domain::Instant))
        }
    }
}

pub(super) fn has_at_most(number: Decimal, digits: u32) -> bool {
    number.mantissa().unsigned_abs() < 10_u128.pow(digits) && number.scale() <= digits
}

/// The date of an instant, if it has four digits to its year.
pub(super) fn date_of(instant: i128) -> Option<jiff::civil::Date> {
    let days = jiff::Span::new()
        .try_days(i64::try_from(instant / PICOS_PER_DAY).ok()?)
        .ok()?;
    EPOCH
        .checked_add(days)
        .ok()
        .filter(|date| date.year() > 1582)
}

/// `Some(None)` is NULL.
pub(super) fn compare(comparison: Comparison, left: &Value, right: &Value) -> Option<Option<bool>> {
    let has_null = *left == Value::Null || *right == Value::Null;
    if !has_null && std::mem::discriminant(left) != std::mem::discriminant(right) {
        return None;
    }
    let order = left.cmp(right);
    Some(Some(match comparison {
        Comparison::Distinct => order != Ordering::Equal,
        Comparison::NotDistinct => order == Ordering::Equal,
        _ if has_null => return Some(None),
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    }))
}

/// `OR` if `decisive` is true, `AND` if it is false.
fn combine(
    decisive: bool,
    terms: impl Iterator<Item = Option<Option<bool>>>,
) -> Option<Option<bool>> {
    let terms: Vec<Option<bool>> = terms.collect::<Option<_>>()?;
    Some(if terms.contains(&Some(decisive)) {
        Some(decisive)
    } else {
        (!terms.contains(&None)).then_some(!decisive)
    })
}

impl Simplifier<'_> {
    /// `Some(None)` is NULL.
    pub(super) fn truth(&self, id: ExprId) -> Option<Option<bool>> {
        match self.constant(id)? {
            Value::Boolean(value) => Some(Some(value)),
            Value::Null => Some(None),
            _ => None,
        }
    }

    pub(super) fn constant(&self, id: ExprId) -> Option<Value> {
        let expr = &self.tree[id];
        let value = match &expr.kind {
            ExprKind::Literal(literal) => self.literal_value(id, literal)?,
            _ if matches!(self.tree[*expr.operands.first()?].kind, ExprKind::Column(_)) => {
                return None;
            }
            _ => with_stack(|| self.computed_value(expr))?,
        };
        let fits = |number: Decimal| match expr.ty {
            Type::Real => has_at_most(number, REAL_DIGITS),
            Type::Double => has_at_most(number, DOUBLE_DIGITS),
            Type::Integer => i32::try_from(number.mantissa()).is_ok(),
            Type::Bigint => i64::try_from(number.mantissa()).is_ok(),
            Type::Decimal { scale, .. } => number.scale() <= scale.into(),
            _ => false,
        };
        (!matches!(value, Value::Number(number) if !fits(number))).then_some(value)
    }

    fn literal_value(&self, id: ExprId, literal: &Literal) -> Option<Value> {
        let ty = &self.tree[id].ty;
        Some(match literal {
            Literal::Null => Value::Null,
            Literal::Boolean(value) => Value::Boolean(*value),
            Literal::Integer(value) if !self.is_hexadecimal(id) => Value::Number((*value).into()),
            Literal::Number(text) if *ty == Type::Double => {
                let (digits, exponent) = text.split_once(['e', 'E'])?;
                let is_short = digits.len() <= DOUBLE_DIGITS as usize
                    && exponent.parse::<i8>().ok()?.unsigned_abs() < 10;
                Value::Number(Decimal::from_scientific(text).ok().filter(|_| is_short)?)
            }
            Literal::Number(text) => Value::Number(Decimal::from_str_exact(text).ok()?),
            Literal::String(text) if !is_placeholder(text) && !text.starts_with('%') => {
                Value::Text(text.clone())
            }
            Literal::Typed(text) if ty.as_decimal().is_some() => {
                Value::Number(Decimal::from_str_exact(text).ok()?)
            }
            Literal::Typed(text) if Domain::of(ty) == Some(Domain::Instant) => {
                match literal::typed_value(
                    if *ty == Type::Date {
                        "date"
                    } else {
                        "timestamp"
                    },
                    text,
                )
                .ok()?
                .value
                {
                    literal::Value::Days(days) => Value::Instant(i128::from(days) * PICOS_PER_DAY),
                    literal::Value::Timestamp(it) => Value::Instant(
                        i128::from(it.days) * PICOS_PER_DAY + i128::from(it.picos_of_day),
                    ),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    fn computed_value(&self, expr: &Expr) -> Option<Value> {
        let operands = &expr.operands[..];
        let truth = match (&expr.kind, operands) {
            (ExprKind::Cast(CastKind::Implicit), &[value]) => {
                let from = &self.tree[value].ty;
                let is_float =
                    from.as_decimal().is_some() && Domain::of(&expr.ty) == Some(Domain::Float);
                return self
                    .constant(value)
                    .filter(|it| *it == Value::Null || is_float || is_lossless(from, &expr.ty));
            }
            (ExprKind::Arithmetic(operator), &[left, right]) if expr.ty == Type::Date => {
                return self.shifted_date(*operator, left, right);
            }
            (ExprKind::Arithmetic(operator), &[left, right]) => {
                return self.arithmetic(*operator, left, right, &expr.ty);
            }
            (ExprKind::Negate, &[value]) if expr.ty.as_decimal().is_some() => {
                return Some(Value::Number(-self.number(value)?));
            }
            (ExprKind::Call(call), _)
                if call.name == "concat" && matches!(call.signature, Signature::BuiltIn(_)) =>
            {
                let text = |id: &ExprId| {
                    if let Value::Text(text) = self.constant(*id)? {
                        Some(text)
                    } else {
                        None
                    }
                };
                return Some(Value::Text(
                    operands
                        .iter()
                        .map(text)
                        .collect::<Option<Vec<_>>>()?
                        .concat()
                        .into(),
                ));
            }
            (ExprKind::Not, &[value]) => self.truth(value)?.map(|it| !it),
            (ExprKind::And | ExprKind::Or, _) => combine(
                expr.kind == ExprKind::Or,
                operands.iter().map(|it| self.truth(*it)),
            )?,
            (ExprKind::Compare(comparison), &[left, right]) => {
                compare(*comparison, &self.constant(left)?, &self.constant(right)?)?
            }
            (
                ExprKind::Between {
                    negated,
                    symmetric: false,
                },
                &[value, low, high],
            ) => {
                let value = self.constant(value)?;
                let bounds = [
                    (Comparison::GreaterOrEqual, low),
                    (Comparison::LessOrEqual, high),
                ];
                let tests = bounds
                    .into_iter()
                    .map(|(comparison, bound)| compare(comparison, &value, &self.constant(bound)?));
                combine(false, tests)?.map(|it| it != *negated)
            }
            (ExprKind::InList { negated }, [value, items @ ..]) => {
                let value = self.constant(*value)?;
                let tests = items
                    .iter()
                    .map(|item| compare(Comparison::Equal, &value, &self.constant(*item)?));
                combine(true, tests)?.map(|it| it != *negated)
            }
            (ExprKind::IsNull { negated }, &[value]) => {
                Some((self.constant(value)? == Value::Null) != *negated)
            }
            (ExprKind::IsTruth { truth, negated }, &[value]) => {
                Some((self.truth(value)? == *truth) != *negated)
            }
            _ => return None,
        };
        Some(truth.map_or(Value::Null, Value::Boolean))
    }

    pub(super) fn number(&self, id: ExprId) -> Option<Decimal> {
        if let Value::Number(number) = self.constant(id)? {
            Some(number)
        } else {
            None
        }
    }

    fn arithmetic(
        &self,
        operator: Arithmetic,
        left: ExprId,
        right: ExprId,
        ty: &Type,
    ) -> Option<Value> {
        let (_, scale) = ty.as_decimal()?;
        let operand = |id| {
            self.number(id)
                .filter(|it| has_at_most(*it, OPERAND_DIGITS))
        };
        let (left, right) = (operand(left)?, operand(right)?);
        let mut result = match operator {
            Arithmetic::Add => left.checked_add(right)?,
            Arithmetic::Subtract => left.checked_sub(right)?,
            Arithmetic::Multiply => left.checked_mul(right)?,
            _ if !ty.is_integral() => return None,
            Arithmetic::Modulus => left.checked_rem(right)?,
            // A division that truncates is more often a mistake than a way to write a number.
            Arithmetic::Divide => left
                .checked_div(right)
                .filter(|_| left.checked_rem(right).is_some_and(|it| it.is_zero()))?,
        };
        let exact = result;
        result.rescale(scale.into());
        (result == exact && result.scale() == u32::from(scale)).then_some(Value::Number(result))
    }

    fn shifted_date(&self, operator: Arithmetic, date: ExprId, interval: ExprId) -> Option<Value> {
        let (Value::Instant(instant), &Literal::Interval(amount)) =
            (self.constant(date)?, self.literal(interval)?)
        else {
            return None;
        };
        let amount = if operator == Arithmetic::Subtract {
            amount.checked_neg()?
        } else {
            amount
        };
        let shift = match self.tree[interval].ty {
            Type::IntervalYearToMonth => jiff::Span::new().try_months(amount),
            _ if amount % MILLIS_PER_DAY == 0 => {
                jiff::Span::new().try_days(amount / MILLIS_PER_DAY)
            }
            _ => return None,
        };
        let shifted = date_of(instant)?.checked_add(shift.ok()?).ok()?;
        Some(Value::Instant(
            i128::from(shifted.duration_since(EPOCH).as_hours() / 24) * PICOS_PER_DAY,
        ))
    }
}
