//! Writes names and text as SQL, and reads them back.

use std::borrow::Cow;

use smol_str::StrExt;

use crate::{SmolStr, SyntaxKind};

/// `name` as an identifier, in double quotes only if it needs them.
pub fn quote_identifier(name: &str) -> Cow<'_, str> {
    let is_plain = name.starts_with(|c: char| !c.is_ascii_digit())
        && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_')
        && !SyntaxKind::from_keyword(name).is_some_and(SyntaxKind::is_reserved);
    if is_plain {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(delimit(name))
    }
}

/// A name as Trino compares it.
#[inline]
pub fn lowercase(name: &str) -> SmolStr {
    // Most are in lower case already.
    let may_change = has_byte(name, |byte| !byte.is_ascii() | byte.is_ascii_uppercase());
    if may_change {
        name.to_lowercase_smolstr()
    } else {
        SmolStr::new(name)
    }
}

/// Names are too short for a vectorised loop, so this tests two or more overlapping blocks.
#[inline]
fn has_byte(text: &str, test: impl Fn(u8) -> bool) -> bool {
    let is_in = |block: &[u8; 8]| block.iter().fold(false, |found, byte| found | test(*byte));
    match text.as_bytes().last_chunk() {
        Some(last) => is_in(last) || text.as_bytes().as_chunks().0.iter().any(is_in),
        None => text.bytes().any(&test),
    }
}

/// `text` as a string literal.
pub fn quote_string(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

/// The parts of a dotted name, in lower case. Only a part with a dot or a quote in it needs double quotes.
pub fn split_name(text: &str) -> Option<Vec<SmolStr>> {
    let mut is_quoted = false;
    let parts = text.split(|c| {
        is_quoted ^= c == '"';
        c == '.' && !is_quoted
    });
    let key = |part: &str| {
        let inner = part
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        let has_stray_quote = inner.map_or(part.contains('"'), |inner| {
            inner.replace("\"\"", "").contains('"')
        });
        let key = inner.unwrap_or(part).replace("\"\"", "\"").to_lowercase();
        (!has_stray_quote && !key.is_empty()).then(|| key.into())
    };
    parts.map(str::trim).map(key).collect()
}

pub(crate) fn delimit(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// The text inside a quoted token, which in a broken tree may be unclosed or have another dialect's quotes.
#[inline]
pub(crate) fn unquote(token: &str) -> Cow<'_, str> {
    if let [open @ (b'"' | b'\''), .., close] = *token.as_bytes()
        && close == open
        && let body = &token[1..token.len() - 1]
        && !has_byte(body, |byte| byte == open)
    {
        return Cow::Borrowed(body);
    }
    unquote_unusual(token)
}

#[cold]
fn unquote_unusual(token: &str) -> Cow<'_, str> {
    let mut chars = token.chars();
    let Some(open) = chars.next() else {
        return Cow::Borrowed("");
    };
    let rest = chars.as_str();
    if !open.is_ascii() {
        return Cow::Borrowed(
            rest.strip_suffix(['‘', '’', '“', '”', '\'', '"'])
                .unwrap_or(rest),
        );
    }
    Cow::Owned(
        rest.strip_suffix(open)
            .unwrap_or(rest)
            .replace(&format!("{open}{open}"), &token[..1]),
    )
}
