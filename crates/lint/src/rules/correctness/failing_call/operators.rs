//! Arithmetic, subscripts and `AT TIME ZONE`.

use catalog::Type;
use logic::constant::{integer, string, written};
use logic::{fixed_value, limits};
use semantics::tree::{Arithmetic, ExprId, ExprKind, Special, Tree};

use super::{Failure, MILLISECONDS_A_DAY, texts};

pub(super) fn failure(tree: &Tree, id: ExprId, is_trino: bool) -> Option<Failure> {
    let &[left, right] = &tree[id].operands[..] else {
        return None;
    };
    match tree[id].kind {
        ExprKind::Arithmetic(operator) => arithmetic(tree, id, operator, [left, right], is_trino),
        ExprKind::Subscript => Some((right, subscript(tree, left, right)?)),
        ExprKind::Special(Special::AtTimeZone) if is_trino => {
            Some((right, texts::zone_fault(string(tree, right)?)?))
        }
        _ => None,
    }
}

fn arithmetic(
    tree: &Tree,
    id: ExprId,
    operator: Arithmetic,
    [left, right]: [ExprId; 2],
    is_trino: bool,
) -> Option<Failure> {
    let ty = &tree[id].ty;
    if !ty.is_integral() && !matches!(ty, Type::Date | Type::Decimal { .. }) {
        return None;
    }
    let exact = |operand: ExprId| fixed_value(tree, operand)?.as_exact();
    let second = exact(right)?;
    if *ty == Type::Date {
        let has_time =
            tree[right].ty == Type::IntervalDayToSecond && second % MILLISECONDS_A_DAY != 0;
        return has_time.then(|| {
            (
                right,
                "a date has no hours, minutes or seconds; cast it to `timestamp` first".into(),
            )
        });
    }
    if matches!(operator, Arithmetic::Divide | Arithmetic::Modulus) {
        // `1 / 0` is how people make a query fail on purpose.
        let is_meant = integer(tree, left) == Some(1);
        return (second == 0 && !is_meant).then(|| (right, "it divides by zero".into()));
    }
    // Dune gives integer literals other types.
    let (least, most) = limits(ty).filter(|_| ty.is_integral() && is_trino)?;
    let first = exact(left)?;
    let result = match operator {
        Arithmetic::Add => first.checked_add(second)?,
        Arithmetic::Subtract => first.checked_sub(second)?,
        _ => first.checked_mul(second)?,
    };
    let advice = if *ty == Type::Bigint {
        ""
    } else {
        "; make the first number a bigint"
    };
    (result < least || result > most)
        .then(|| (id, format!("{result} does not fit the type {ty}{advice}")))
}

fn subscript(tree: &Tree, collection: ExprId, index: ExprId) -> Option<String> {
    let collection = written(tree, collection);
    if matches!(collection.ty, Type::Array(_)) {
        let position = integer(tree, index)?;
        let length = collection.operands.len() as i64;
        return match collection.kind {
            _ if position < 0 => {
                Some("a subscript cannot be negative; `element_at` counts from the end".into())
            }
            ExprKind::Array if position > length => {
                Some(format!("the array has only {length} elements"))
            }
            _ => None,
        };
    }
    let keys = written(tree, *collection.operands.first()?);
    if collection.as_call()?.name != "map" || keys.kind != ExprKind::Array {
        return None;
    }
    let wanted = string(tree, index)?;
    let listed: Vec<&str> = keys
        .operands
        .iter()
        .map(|key| string(tree, *key))
        .collect::<Option<_>>()?;
    (!listed.contains(&wanted))
        .then(|| format!("the map has no key '{wanted}'; `element_at` gives NULL instead"))
}
