//! The value of an expression that reads no column.

use std::cmp::Ordering;

use catalog::{Name, Type};
use rust_decimal::Decimal;
use semantics::tree::{ColumnId, Comparison, Expr, ExprId, ExprKind, Literal, Tree};

use crate::calendar;
use crate::simplify::simplify;
use crate::term::Term;
use crate::translate::{Surroundings, translate};
use crate::value::Value;

/// A value apart from its type, so that `1` equals `1.0` and a date equals its midnight.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constant {
    Null,
    Boolean(bool),
    Number(Decimal),
    Text(Name),
    /// A date or a timestamp without a zone, in picoseconds since 1970.
    Instant(i128),
}

impl Constant {
    /// `None` unless the expression can be computed exactly.
    pub fn of(tree: &Tree, id: ExprId) -> Option<Constant> {
        let ty = &tree[id].ty;
        Some(match (fixed_value(tree, id)?, ty) {
            (Value::Null, _) => Constant::Null,
            (Value::Exact(truth), Type::Boolean) => Constant::Boolean(truth == 1),
            (Value::Text(text), Type::Varchar(_)) => Constant::Text(text),
            (Value::Exact(count), Type::Date | Type::Timestamp { zoned: false, .. }) => {
                Constant::Instant(count.checked_mul(calendar::scale(ty)?)?)
            }
            (Value::Exact(unscaled), _) => {
                let (_, scale) = ty.as_decimal()?;
                Constant::Number(Decimal::try_from_i128_with_scale(unscaled, scale.into()).ok()?)
            }
            (float, _) => {
                // The shortest digits that give this number back tell it from every other one of its type.
                let digits = match ty {
                    Type::Real => (float.as_float()? as f32).to_string(),
                    _ => float.as_float()?.to_string(),
                };
                Constant::Number(Decimal::from_str_exact(&digits).ok()?)
            }
        })
    }

    /// Like [`Constant::of`], before any implicit cast, and never NULL.
    pub fn as_written(tree: &Tree, id: ExprId) -> Option<Constant> {
        Constant::of(tree, tree.written(id)).filter(|it| *it != Constant::Null)
    }

    pub fn is_comparable_with(&self, other: &Constant) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    /// `Some(None)` is NULL, and `None` means that the two cannot be compared.
    pub fn compare(&self, comparison: Comparison, other: &Constant) -> Option<Option<bool>> {
        let has_null = *self == Constant::Null || *other == Constant::Null;
        let minds_null = matches!(comparison, Comparison::Distinct | Comparison::NotDistinct);
        if has_null && !minds_null {
            return Some(None);
        }
        if !has_null && !self.is_comparable_with(other) {
            return None;
        }
        Some(Some(holds(comparison, self.cmp(other))))
    }
}

/// Whether a comparison is true of two values that stand in some order.
pub(crate) fn holds(comparison: Comparison, order: Ordering) -> bool {
    match comparison {
        Comparison::Equal | Comparison::NotDistinct => order.is_eq(),
        Comparison::NotEqual | Comparison::Distinct => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    }
}

/// The value of an expression that is the same in every run and in every session.
pub fn fixed_value(tree: &Tree, id: ExprId) -> Option<Value> {
    let expr = &tree[id];
    // Most of what is asked about is a column, or starts with one.
    if !is_computable(tree, expr, expr) {
        return None;
    }
    if !matches!(expr.kind, ExprKind::Literal(_))
        && !tree
            .descendants(id)
            .all(|(_, part)| is_computable(tree, part, expr))
    {
        return None;
    }
    let value = match &expr.kind {
        ExprKind::Literal(literal) => Value::of_literal(literal, &expr.ty),
        _ => computed(&translate(tree, id, &mut Nowhere))?
            .as_constant()?
            .clone(),
    };
    (!matches!(value, Value::Opaque(_))).then_some(value)
}

fn is_computable(tree: &Tree, part: &Expr, whole: &Expr) -> bool {
    let is_zoned = |ty: &Type| matches!(ty, Type::Timestamp { zoned: true, .. });
    match &part.kind {
        ExprKind::Column(_) | ExprKind::Computed { .. } | ExprKind::Subquery(_) => false,
        ExprKind::Literal(Literal::String(text)) => !template::looks_like_placeholder(text),
        // This cast takes its zone from the session.
        ExprKind::Cast(_) if is_zoned(&part.ty) => is_zoned(&tree[part.operands[0]].ty),
        // Our text values have no padding, so nothing may be computed from a char.
        _ => !matches!(part.ty, Type::Char(_)) || std::ptr::eq(part, whole),
    }
}

/// Unlike the optimiser, this gives up on any part that it cannot compute: that part may be NULL, or fail.
fn computed(term: &Term) -> Option<Term> {
    let arguments = term.args.iter().map(computed).collect::<Option<_>>()?;
    let folded = simplify(&term.with_args(arguments));
    let is_known = !matches!(folded.as_constant()?, Value::Opaque(_));
    is_known.then_some(folded)
}

/// The surroundings of an expression that stands by itself.
struct Nowhere;

impl Surroundings for Nowhere {
    fn column(&mut self, _: ColumnId) -> Option<Term> {
        None
    }

    fn subquery(&mut self, _: ExprId, _: Vec<Term>) -> Option<Term> {
        None
    }

    fn clock(&mut self) -> Option<i128> {
        None
    }
}

/// The expression as the text has it, without implicit casts.
pub fn written(tree: &Tree, id: ExprId) -> &Expr {
    &tree[tree.written(id)]
}

/// Whether it is written as `NULL`.
pub fn is_null(tree: &Tree, id: ExprId) -> bool {
    matches!(written(tree, id).kind, ExprKind::Literal(Literal::Null))
}

/// The value of an integer literal.
pub fn integer(tree: &Tree, id: ExprId) -> Option<i64> {
    match written(tree, id).kind {
        ExprKind::Literal(Literal::Integer(value)) => Some(value),
        _ => None,
    }
}

/// The value of a string literal, unless it looks like a placeholder that some tool fills in before Trino sees it.
pub fn string(tree: &Tree, id: ExprId) -> Option<&str> {
    match &written(tree, id).kind {
        ExprKind::Literal(Literal::String(text)) if !template::looks_like_placeholder(text) => {
            Some(text)
        }
        _ => None,
    }
}

/// Whether it has the same value in every row.
pub fn is_fixed(tree: &Tree, id: ExprId) -> bool {
    match tree[id].kind {
        ExprKind::Literal(_) => return true,
        ExprKind::Column(_) => return false,
        _ => {}
    }
    let reads_column = tree
        .descendants(id)
        .any(|(_, expr)| expr.as_column().is_some());
    !reads_column && tree.is_deterministic(id)
}
