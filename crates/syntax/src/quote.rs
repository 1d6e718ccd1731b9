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
    let may_change = has_block(name, may_have_capital);
    if may_change {
        name.to_lowercase_smolstr()
    } else {
        SmolStr::new(name)
    }
}

/// [`lowercase`], without a copy of a name that is in lower case already.
#[inline]
pub fn into_lowercase(name: SmolStr) -> SmolStr {
    if has_block(&name, may_have_capital) {
        name.to_lowercase_smolstr()
    } else {
        name
    }
}

/// Whether any eight bytes of a text pass a test. Names are too short for a vectorised loop, and the processor cannot
/// predict where a loop over their bytes ends. Blocks may overlap, and a short text is padded with zeros.
#[inline]
fn has_block(text: &str, test: impl Fn(u64) -> bool) -> bool {
    let bytes = text.as_bytes();
    if let Some(last) = bytes.last_chunk() {
        let passes = |block: &[u8; 8]| test(u64::from_ne_bytes(*block));
        return passes(last) || bytes.as_chunks().0.iter().any(passes);
    }
    let block = match (bytes.first_chunk::<4>(), bytes.last_chunk::<4>(), bytes) {
        (Some(first), Some(last), _) => {
            u64::from(u32::from_ne_bytes(*first)) << 32 | u64::from(u32::from_ne_bytes(*last))
        }
        (_, _, short) => short
            .iter()
            .fold(0, |block, byte| block << 8 | u64::from(*byte)),
    };
    test(block)
}

pub(crate) const EACH_BYTE: u64 = u64::from_ne_bytes([1; 8]);
pub(crate) const HIGH_BITS: u64 = 0x80 * EACH_BYTE;

/// The high bit of each byte says whether it is in a range. That holds only if the whole block is ASCII.
#[inline]
pub(crate) fn bytes_within(block: u64, first: u8, last: u8) -> u64 {
    let at_least = |least: u8| block.wrapping_add(u64::from(0x80 - least) * EACH_BYTE);
    at_least(first) & !at_least(last + 1)
}

/// Whether a block has a letter from `A` to `Z`, or a byte that is not ASCII.
#[inline]
fn may_have_capital(block: u64) -> bool {
    (block | bytes_within(block, b'A', b'Z')) & HIGH_BITS != 0
}

#[inline]
fn has_byte(block: u64, byte: u8) -> bool {
    // Only a byte that is zero borrows when one is taken from it.
    let differences = block ^ (u64::from(byte) * EACH_BYTE);
    differences.wrapping_sub(EACH_BYTE) & !differences & HIGH_BITS != 0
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
        && !has_block(body, |block| has_byte(block, open))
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Texts of each short length, with one character put at each place.
    fn texts_with(characters: impl Iterator<Item = char>) -> impl Iterator<Item = String> {
        let places = (0..20).flat_map(|length| (0..=length).map(move |at| (at, length - at)));
        characters.flat_map(move |character| {
            let text = move |(before, after)| {
                format!("{}{character}{}", "a".repeat(before), "_".repeat(after))
            };
            places.clone().map(text)
        })
    }

    #[test]
    fn a_capital_is_found_wherever_it_stands() {
        for text in texts_with(('\0'..='\u{7f}').chain(['É', 'é'])) {
            assert_eq!(lowercase(&text), text.to_lowercase());
            assert_eq!(into_lowercase((&text).into()), text.to_lowercase());
        }
    }

    #[test]
    fn a_doubled_quote_is_found_wherever_it_stands() {
        for text in texts_with(['"', '\'', '#', 'é'].into_iter()) {
            assert_eq!(unquote(&delimit(&text)), text);
            assert_eq!(unquote(&quote_string(&text)), text);
        }
    }
}
