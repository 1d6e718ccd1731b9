//! The values of literals.

use catalog::Type;
use catalog::literal::{self, Value};
use rust_decimal::Decimal;
use semantics::tree::{Expr, ExprId, ExprKind, Literal, Tree};

/// Only constants of one variant can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Constant<'a> {
    Number(Decimal),
    /// Without the trailing spaces that `char` ignores.
    Text(&'a str),
    /// Days and picoseconds, in no zone.
    Moment(i64, u64),
}

impl<'a> Constant<'a> {
    pub fn of(tree: &'a Tree, id: ExprId) -> Option<Constant<'a>> {
        let expr = written(tree, id);
        let ExprKind::Literal(literal) = &expr.kind else {
            return None;
        };
        match (literal, &expr.ty) {
            (Literal::Integer(value), _) => Some(Constant::Number((*value).into())),
            (Literal::Number(text), _) => Decimal::from_str_exact(text).ok().map(Constant::Number),
            (Literal::String(_), _) => {
                string(tree, id).map(|text| Constant::Text(text.trim_end_matches(' ')))
            }
            (Literal::Typed(text), Type::Date | Type::Timestamp { zoned: false, .. }) => {
                match literal::typed_value("timestamp", text).ok()?.value {
                    Value::Timestamp(it) => Some(Constant::Moment(it.days, it.picos_of_day)),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    pub fn is_comparable_with(self, other: Constant<'_>) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }
}

pub(crate) fn written(tree: &Tree, id: ExprId) -> &Expr {
    &tree[tree.written(id)]
}

pub(crate) fn is_null(tree: &Tree, id: ExprId) -> bool {
    matches!(written(tree, id).kind, ExprKind::Literal(Literal::Null))
}

pub(crate) fn integer(tree: &Tree, id: ExprId) -> Option<i64> {
    match written(tree, id).kind {
        ExprKind::Literal(Literal::Integer(value)) => Some(value),
        _ => None,
    }
}

/// The value of a string literal, unless it looks like a gap that some tool fills in before Trino sees it.
pub(crate) fn string(tree: &Tree, id: ExprId) -> Option<&str> {
    let ExprKind::Literal(Literal::String(text)) = &written(tree, id).kind else {
        return None;
    };
    let is_gap = text
        .as_bytes()
        .windows(2)
        .any(|pair| matches!(pair, b"{{" | b"{%" | b"${" | b"%(" | b"{}"))
        || text == "%s"
        || text
            .strip_prefix(['{', '<', ':', '@', '$'])
            .is_some_and(|name| name.starts_with(char::is_alphabetic));
    (!is_gap).then_some(text)
}

/// Whether it has the same value in every row.
pub(crate) fn is_fixed(tree: &Tree, id: ExprId) -> bool {
    tree.descendants(id)
        .all(|(_, expr)| expr.as_column().is_none())
        && tree.is_deterministic(id)
}
