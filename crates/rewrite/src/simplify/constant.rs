//! The constants that the simplifier computes with, and the types whose order it can follow.

use catalog::Type;
pub(super) use logic::Constant as Value;
use logic::calendar::{self, DAY};
use rust_decimal::Decimal;
use semantics::tree::{Arithmetic, CastKind, Comparison, ExprId, ExprKind, Literal, Signature};

use super::Simplifier;

/// Numbers with this many digits stay apart and in order when they become a real, or a double.
pub(super) const REAL_DIGITS: u32 = 6;
const DOUBLE_DIGITS: u32 = 15;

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

/// The date of an instant, as a literal has it.
pub(super) fn date_of(instant: i128) -> Option<String> {
    calendar::date_text(instant.div_euclid(DAY))
}

/// `Some(None)` is NULL.
pub(super) fn compare(comparison: Comparison, left: &Value, right: &Value) -> Option<Option<bool>> {
    left.compare(comparison, right)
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

    /// The value of an expression, if a reader loses nothing when it is written in its place.
    pub(super) fn constant(&self, id: ExprId) -> Option<Value> {
        if !self
            .tree
            .descendants(id)
            .all(|(part, _)| self.is_plain_operation(part))
        {
            return None;
        }
        let value = Value::of(self.tree, id)?;
        let keeps_its_order = match (&value, &self.tree[id].ty) {
            (Value::Number(number), Type::Real) => has_at_most(*number, REAL_DIGITS),
            (Value::Number(number), Type::Double) => has_at_most(*number, DOUBLE_DIGITS),
            _ => true,
        };
        keeps_its_order.then_some(value)
    }

    pub(super) fn number(&self, id: ExprId) -> Option<Decimal> {
        match self.constant(id)? {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    /// A call or a cast says how its value came about, so only operators are computed away.
    fn is_plain_operation(&self, id: ExprId) -> bool {
        use ExprKind::*;
        let expr = &self.tree[id];
        match &expr.kind {
            Literal(self::Literal::Integer(_)) => !self.is_hexadecimal(id),
            // `'%name%'` is a placeholder to some tools.
            Literal(self::Literal::String(text)) => !text.starts_with('%'),
            Literal(_) => !matches!(expr.ty, Type::Timestamp { zoned: true, .. }),
            Cast(CastKind::Implicit) => {
                let from = &self.tree[expr.operands[0]].ty;
                let becomes_float =
                    from.as_decimal().is_some() && Domain::of(&expr.ty) == Some(Domain::Float);
                *from == Type::Null || becomes_float || is_lossless(from, &expr.ty)
            }
            // A division that truncates is more often a mistake than a way to write a number.
            Arithmetic(self::Arithmetic::Divide) => {
                let value =
                    |index: usize| logic::fixed_value(self.tree, expr.operands[index])?.as_exact();
                let remainder = value(1).and_then(|divisor| value(0)?.checked_rem(divisor));
                remainder == Some(0)
            }
            Arithmetic(_) | Negate => expr.ty.as_decimal().is_some() || expr.ty == Type::Date,
            Call(call) => call.name == "concat" && matches!(call.signature, Signature::BuiltIn(_)),
            And
            | Or
            | Not
            | Compare(_)
            | Between { .. }
            | InList { .. }
            | IsNull { .. }
            | IsTruth { .. } => true,
            _ => false,
        }
    }
}
