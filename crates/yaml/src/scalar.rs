//! The types of plain scalars in YAML 1.1.

use serde_json::Value as Json;

/// A date stays text, which is how a template prints it. So does an integer that 64 bits cannot hold.
pub(crate) fn typed(text: &str) -> Json {
    match text {
        "true" | "True" | "TRUE" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" => true.into(),
        "false" | "False" | "FALSE" | "no" | "No" | "NO" | "off" | "Off" | "OFF" => false.into(),
        _ => number(text).unwrap_or_else(|| text.into()),
    }
}

fn number(text: &str) -> Option<Json> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    if !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    let digits = unsigned.replace('_', "");
    let sign = if text.starts_with('-') { -1 } else { 1 };
    if digits.contains('.') {
        // An exponent needs a sign: `1.0e3` is a string.
        let has_bare_exponent = digits
            .split_once(['e', 'E'])
            .is_some_and(|(_, power)| !power.starts_with(['-', '+']));
        let value: f64 = digits.parse().ok().filter(|_| !has_bare_exponent)?;
        return serde_json::Number::from_f64(value * f64::from(sign)).map(Json::Number);
    }
    let value = i128::from(magnitude(&digits)?) * i128::from(sign);
    serde_json::Number::from_i128(value).map(Json::Number)
}

fn magnitude(digits: &str) -> Option<u64> {
    if digits.contains('+') {
        return None;
    }
    match digits.as_bytes() {
        [b'0', b'x', ..] => u64::from_str_radix(&digits[2..], 16).ok(),
        [b'0', b'b', ..] => u64::from_str_radix(&digits[2..], 2).ok(),
        [b'0', ..] => u64::from_str_radix(digits, 8).ok(),
        _ => {
            // `1:30` is in base 60.
            let mut parts = digits.split(':');
            let first: u64 = parts.next()?.parse().ok()?;
            parts.try_fold(first, |total, part| {
                let digit: u64 = part.parse().ok().filter(|it| *it < 60 && part.len() <= 2)?;
                total.checked_mul(60)?.checked_add(digit)
            })
        }
    }
}
