//! Tokens that start with a digit.

use crate::SyntaxKind::{self, DECIMAL, DOUBLE, IDENT, INTEGER};

/// The longest reading of `bytes`, and a number rather than a name when they tie: `1e3` is a double, `1e3x` a name.
/// `word` is the length of the word that they start with.
pub(super) fn longest_match(bytes: &[u8], word: usize) -> (SyntaxKind, usize) {
    if plain_digits(bytes, 0) == word && bytes.get(word) != Some(&b'.') {
        return (INTEGER, word);
    }
    let readings = [
        (DECIMAL, decimal(bytes)),
        (DOUBLE, double(bytes)),
        (IDENT, word),
    ];
    readings
        .into_iter()
        .fold((INTEGER, integer(bytes)), |best, next| {
            if next.1 > best.1 { next } else { best }
        })
}

/// Where the digits from `start` end. One `_` may stand before each.
fn grouped_digits(bytes: &[u8], start: usize, radix: u32) -> usize {
    let mut end = start;
    loop {
        let digit = end + usize::from(bytes.get(end) == Some(&b'_'));
        if !bytes
            .get(digit)
            .is_some_and(|&c| char::from(c).is_digit(radix))
        {
            return end;
        }
        end = digit + 1;
    }
}

fn plain_digits(bytes: &[u8], start: usize) -> usize {
    start
        + bytes[start..]
            .iter()
            .take_while(|c| c.is_ascii_digit())
            .count()
}

fn integer(bytes: &[u8]) -> usize {
    let radix = match bytes {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return grouped_digits(bytes, 0, 10),
    };
    match grouped_digits(bytes, 2, radix) {
        2 => 1,
        end => end,
    }
}

fn decimal(bytes: &[u8]) -> usize {
    let point = grouped_digits(bytes, 0, 10);
    match bytes[point..] {
        [b'.', b'0'..=b'9', ..] => grouped_digits(bytes, point + 1, 10),
        [b'.', ..] => point + 1,
        _ => 0,
    }
}

fn double(bytes: &[u8]) -> usize {
    let mut end = plain_digits(bytes, 0);
    if bytes.get(end) == Some(&b'.') {
        end = plain_digits(bytes, end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            plain_digits(bytes, end + 2)
        }
        _ => 0,
    }
}

/// `0x` and any number of hexadecimal digits, none included.
pub(super) fn is_hexadecimal(word: &[u8]) -> bool {
    matches!(word, [b'0', b'x' | b'X', digits @ ..] if digits.iter().all(u8::is_ascii_hexdigit))
}
