//! Numeric literals.

use std::str::FromStr;

use super::{Fault, Literal, LiteralError, Value, has_foreign_digits};
use crate::{MAX_DECIMAL_PRECISION, Type};

/// The type of a number token, with its minus sign if it has one.
pub fn number(text: &str) -> Result<Type, LiteralError> {
    number_value(text).map(|literal| literal.ty)
}

/// [`number`], with the value.
pub fn number_value(text: &str) -> Result<Literal, LiteralError> {
    let (negative, unsigned) = split_sign(text);
    let (radix, digits) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
        [b'0', b'o' | b'O', ..] => (8, &unsigned[2..]),
        [b'0', b'b' | b'B', ..] => (2, &unsigned[2..]),
        _ if unsigned.contains(['e', 'E']) => {
            let literal = floating(text, Value::Double).map(|value| Literal {
                ty: Type::Double,
                value,
            });
            return literal.map_err(|fault| fault.about(text, "double"));
        }
        _ if unsigned.contains('.') => {
            return decimal(text).map_err(|fault| fault.about(text, "decimal"));
        }
        _ => (10, unsigned),
    };
    let value = digits_value(digits.chars(), radix)
        .and_then(|value| i64::try_from(if negative { -value } else { value }).ok());
    let Some(value) = value else {
        let cause = "it does not fit in 64 bits; write a larger number as DECIMAL '…'".into();
        return Err(Fault {
            code: "syntax-error",
            cause,
        }
        .about(text, "bigint"));
    };
    let ty = if i32::try_from(value).is_ok() {
        Type::Integer
    } else {
        Type::Bigint
    };
    Ok(Literal {
        ty,
        value: Value::Integer(value),
    })
}

fn split_sign(text: &str) -> (bool, &str) {
    (
        text.starts_with('-'),
        text.strip_prefix(['+', '-']).unwrap_or(text),
    )
}

fn digits_value(digits: impl Iterator<Item = char>, radix: u32) -> Option<i128> {
    digits
        .filter(|digit| *digit != '_')
        .try_fold(0_i128, |value, digit| {
            value
                .checked_mul(radix.into())?
                .checked_add(digit.to_digit(radix)?.into())
        })
}

/// Java's idea of padding: spaces and control characters.
fn trim(text: &str) -> &str {
    text.trim_matches(|c| c <= ' ')
}

pub(super) fn decimal(text: &str) -> Result<Literal, Fault> {
    let (negative, unsigned) = split_sign(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_grouped = |part: &str| {
        part.is_empty()
            || part
                .split('_')
                .all(|group| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit()))
    };
    if whole.len() + fraction.len() == 0 || !is_grouped(whole) || !is_grouped(fraction) {
        return Err("write digits with at most one point, and no spaces or exponent".into());
    }
    let count = |part: &str| part.bytes().filter(u8::is_ascii_digit).count();
    let scale = count(fraction);
    let precision = (count(whole.trim_start_matches(['0', '_'])) + scale).max(1);
    match digits_value(whole.chars().chain(fraction.chars()), 10) {
        Some(value) if precision <= MAX_DECIMAL_PRECISION.into() => {
            let value = Value::Decimal(if negative { -value } else { value });
            Ok(Literal {
                ty: Type::decimal(precision as u8, scale as u8),
                value,
            })
        }
        _ => Err(
            format!("it has {precision} digits, and a decimal holds {MAX_DECIMAL_PRECISION}")
                .into(),
        ),
    }
}

pub(super) fn integer(text: &str, max: i64) -> Result<Value, Fault> {
    use std::num::IntErrorKind::{NegOverflow, PosOverflow};
    match trim(text).parse::<i64>() {
        Ok(value) if (-max - 1..=max).contains(&value) => Ok(Value::Integer(value)),
        Err(_) if has_foreign_digits(text) => Ok(Value::Unparsed),
        Err(error) if !matches!(error.kind(), PosOverflow | NegOverflow) => {
            Err("write a whole number in digits".into())
        }
        _ => Err(format!("it is outside {} to {max}", -max - 1).into()),
    }
}

const FLOATING_FORMS: &str = "write a number such as 1.5 or 2e-3, or NaN or Infinity";

pub(super) fn floating<F: FromStr>(text: &str, value: fn(F) -> Value) -> Result<Value, Fault> {
    let text = trim(text);
    let unsigned = split_sign(text).1;
    if unsigned.starts_with("0x") || unsigned.starts_with("0X") {
        return if unsigned.contains(['p', 'P']) {
            Ok(Value::Unparsed)
        } else {
            Err(FLOATING_FORMS.into())
        };
    }
    let spelling = match unsigned {
        "NaN" | "Infinity" => Some(text),
        // Java allows a suffix for the width.
        _ => {
            is_in_digits(unsigned).then(|| text.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(text))
        }
    };
    spelling
        .and_then(|spelling| spelling.parse().ok())
        .map(value)
        .ok_or_else(|| FLOATING_FORMS.into())
}

/// A literal of the type `number`.
pub(super) fn unbounded(text: &str) -> Result<Value, Fault> {
    let text = trim(text);
    let unsigned = split_sign(text).1;
    let is_finite = is_in_digits(unsigned) && text.parse::<f64>().is_ok();
    match is_finite || text == "NaN" || unsigned == "Infinity" || has_foreign_digits(text) {
        true => Ok(Value::Unparsed),
        false => Err(FLOATING_FORMS.into()),
    }
}

/// Rust also reads `inf` and `nan`, in any case.
fn is_in_digits(unsigned: &str) -> bool {
    unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
}
