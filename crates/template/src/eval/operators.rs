//! Operators and Jinja's tests.

use super::{Flow, fits};
use crate::ast::Operator;
use crate::value::Value;

pub(super) fn apply(operator: Operator, left: &Value, right: &Value) -> Flow {
    use Operator::*;
    use Value::{List, Str, Tuple, Unknown};
    let order = || left.compare(right);
    Ok(match (operator, left, right) {
        (Eq, ..) => left.equals(right).into(),
        (Lt, ..) => order().map(|it| it.is_lt()).into(),
        (Le, ..) => order().map(|it| it.is_le()).into(),
        (Gt, ..) => order().map(|it| it.is_gt()).into(),
        (Ge, ..) => order().map(|it| it.is_ge()).into(),
        (In, ..) => contains(right, left).into(),
        (Concat, ..) | (Add, Str(_), Str(_) | Unknown) | (Add, Unknown, Str(_)) => {
            let text = left.text() + &right.text();
            fits(text.len())?;
            text.into()
        }
        (Add, List(left), List(right)) => {
            Value::list(left.to_vec().into_iter().chain(right.to_vec()))
        }
        (Add, Tuple(left), Tuple(right)) => {
            Value::tuple(left.to_vec().into_iter().chain(right.to_vec()))
        }
        (Multiply, Str(text), Value::Int(count)) | (Multiply, Value::Int(count), Str(text)) => {
            let count = usize::try_from(*count).unwrap_or(0);
            fits(text.len().saturating_mul(count))?;
            text.repeat(count).into()
        }
        (Remainder, Str(pattern), Tuple(values)) => percent_format(pattern, &values.to_vec()),
        (Remainder, Str(pattern), value) => percent_format(pattern, std::slice::from_ref(value)),
        _ => arithmetic(operator, left, right).unwrap_or(Unknown),
    })
}

fn arithmetic(operator: Operator, left: &Value, right: &Value) -> Option<Value> {
    use Operator::*;
    if let (Some(left), Some(right), false) = (left.int(), right.int(), operator == Divide) {
        let remainder = || {
            left.checked_rem(right)?
                .checked_add(right)?
                .checked_rem(right)
        };
        return Some(Value::Int(match operator {
            Add => left.checked_add(right)?,
            Subtract => left.checked_sub(right)?,
            Multiply => left.checked_mul(right)?,
            FloorDivide => left.checked_sub(remainder()?)?.checked_div(right)?,
            Remainder => remainder()?,
            _ => left.checked_pow(right.try_into().ok()?)?,
        }));
    }
    let left = left.float()?;
    let right = right.float()?;
    let result = match operator {
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        Divide => left / right,
        FloorDivide => (left / right).floor(),
        Remainder => left - (left / right).floor() * right,
        _ => left.powf(right),
    };
    result.is_finite().then_some(Value::Float(result))
}

pub(super) fn contains(container: &Value, wanted: &Value) -> Option<bool> {
    if let Value::Str(_) = container {
        return Some(container.known_str()?.contains(wanted.known_str()?));
    }
    let verdicts: Vec<Option<bool>> = container
        .items()?
        .iter()
        .map(|item| item.equals(wanted))
        .collect();
    if verdicts.contains(&Some(true)) {
        Some(true)
    } else {
        verdicts.iter().all(Option::is_some).then_some(false)
    }
}

/// Python's `%`, for `%s` and `%d`.
pub(super) fn percent_format(pattern: &str, values: &[Value]) -> Value {
    let mut out = String::new();
    let mut values = values.iter();
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        match if c == '%' { chars.next() } else { None } {
            None | Some('%') => out.push(c),
            Some('s' | 'd') if let Some(value) = values.next() => out.push_str(&value.text()),
            Some(_) => return Value::Unknown,
        }
    }
    out.into()
}

pub(super) fn test(name: &str, value: &Value, argument: Option<&Value>) -> Option<bool> {
    use Value::*;
    if let Unknown = value {
        return Option::None;
    }
    let compared = |operator| apply(operator, value, argument?).ok()?.truth();
    Some(match name {
        "defined" => !matches!(value, Undefined),
        "undefined" => matches!(value, Undefined),
        "none" => matches!(value, None),
        "string" => matches!(value, Str(_)),
        "number" => value.float().is_some(),
        "integer" => matches!(value, Int(_)),
        "float" => matches!(value, Float(_)),
        "boolean" => matches!(value, Bool(_)),
        "true" => matches!(value, Bool(true)),
        "false" => matches!(value, Bool(false)),
        "mapping" if !matches!(value, Relation(_) | Builtin(_)) => matches!(value, Dict(_)),
        "iterable" | "sequence" => {
            matches!(value, Str(_) | List(_) | Tuple(_) | Dict(_) | Undefined)
        }
        "odd" => value.int()? % 2 != 0,
        "even" => value.int()? % 2 == 0,
        "divisibleby" => value.int()?.checked_rem(argument?.int()?)? == 0,
        "eq" | "equalto" | "==" | "sameas" => compared(Operator::Eq)?,
        "ne" | "!=" => !compared(Operator::Eq)?,
        "lt" | "lessthan" | "<" => compared(Operator::Lt)?,
        "le" | "<=" => compared(Operator::Le)?,
        "gt" | "greaterthan" | ">" => compared(Operator::Gt)?,
        "ge" | ">=" => compared(Operator::Ge)?,
        "in" => compared(Operator::In)?,
        _ => return Option::None,
    })
}
