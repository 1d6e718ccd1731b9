//! Decodes the text of literal tokens. An `Err` is the message for a malformed one.

use std::borrow::Cow;

use crate::quote::unquote;

pub(crate) fn integer(text: &str, is_negative: bool) -> Option<i64> {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let magnitude = digits
        .chars()
        .filter(|&c| c != '_')
        .try_fold(0_u64, |value, c| {
            value
                .checked_mul(u64::from(radix))?
                .checked_add(u64::from(c.to_digit(radix)?))
        })?;
    if is_negative {
        0_i64.checked_sub_unsigned(magnitude)
    } else {
        i64::try_from(magnitude).ok()
    }
}

/// The hexadecimal digits of `X'…'`, or of Dune's `0x…`.
pub(crate) fn binary_digits(token: &str) -> Result<Cow<'_, str>, String> {
    let mut digits = if token.starts_with('0') {
        token[2..].into()
    } else {
        unquote(&token[1..])
    };
    if !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        digits.to_mut().retain(|c| !c.is_whitespace());
        if let Some(c) = digits.chars().find(|c| !c.is_ascii_hexdigit()) {
            return Err(format!(
                "a binary literal holds only hexadecimal digits, not {c:?}"
            ));
        }
    }
    if digits.len() % 2 == 1 {
        return Err("a binary literal needs two hexadecimal digits for each byte".to_owned());
    }
    Ok(digits)
}

/// `token` is `U&'…'`, and `escape` the quoted string after its `UESCAPE`.
pub(crate) fn unicode_string(token: &str, escape: Option<&str>) -> Result<String, String> {
    let escape = match escape.map(unquote).as_deref().map(str::as_bytes) {
        None => '\\',
        Some(&[c]) if c.is_ascii_graphic() && !c.is_ascii_hexdigit() && !b"+'\"".contains(&c) => {
            char::from(c)
        }
        Some(_) => {
            return Err(
                "UESCAPE takes one ASCII character other than a hexadecimal digit, `+`, a quote or a space".into()
            );
        }
    };
    let body = unquote(&token[2..]);
    let mut decoded = String::with_capacity(body.len());
    let mut rest = body.as_ref();
    while let Some((plain, sequence)) = rest.split_once(escape) {
        decoded.push_str(plain);
        if let Some(after) = sequence.strip_prefix(escape) {
            decoded.push(escape);
            rest = after;
            continue;
        }
        let (sequence, width) = sequence
            .strip_prefix('+')
            .map_or((sequence, 4), |long| (long, 6));
        let digits = (sequence
            .get(..width)
            .filter(|digits| digits.bytes().all(|c| c.is_ascii_hexdigit())))
        .ok_or_else(|| {
            format!("`{escape}` must be followed by four hexadecimal digits, or by `+` and six")
        })?;
        let c = u32::from_str_radix(digits, 16)
            .ok()
            .and_then(char::from_u32);
        decoded.push(c.ok_or_else(|| format!("U+{digits} is not a Unicode character"))?);
        rest = &sequence[width..];
    }
    Ok(decoded + rest)
}
