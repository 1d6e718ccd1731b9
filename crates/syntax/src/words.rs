//! Looks for a few words in text far faster than lexing it would, for callers that only need to rule text out.

use memchr::memmem;

use crate::quote::{EACH_BYTE, HIGH_BITS, bytes_within};

/// A word is a run of ASCII letters, digits and underscores, wherever it stands: in a string or a comment too.
pub struct Words {
    lower: Vec<u8>,
}

impl Words {
    pub fn new(text: &[u8]) -> Words {
        Words {
            lower: text.to_ascii_lowercase(),
        }
    }

    /// `word` is in lower case.
    pub fn has(&self, word: &str) -> bool {
        self.after(word).any(|(_, rest)| rest.is_empty())
    }

    /// For each word that starts with `prefix`, which is in lower case: its offset, and the rest of it.
    pub fn after<'a>(&'a self, prefix: &'a str) -> impl Iterator<Item = (usize, &'a [u8])> {
        let is_start = |at: &usize| {
            !self.lower[..*at]
                .last()
                .is_some_and(|byte| is_word_byte(*byte))
        };
        memmem::find_iter(&self.lower, prefix)
            .filter(is_start)
            .map(|at| {
                let rest = &self.lower[at + prefix.len()..];
                (at, &rest[..word_length(rest)])
            })
    }
}

/// Of the word that some bytes start with.
///
/// It looks at eight bytes at a time, as the processor cannot predict where a loop over single ones ends.
#[inline]
pub fn word_length(bytes: &[u8]) -> usize {
    let (blocks, rest) = bytes.as_chunks();
    for (index, block) in blocks.iter().enumerate() {
        let others = !word_bytes(u64::from_le_bytes(*block)) & HIGH_BITS;
        if others != 0 {
            return 8 * index + others.trailing_zeros() as usize / 8;
        }
    }
    8 * blocks.len() + rest.iter().take_while(|byte| is_word_byte(**byte)).count()
}

/// The high bit of each byte says whether it may be in a word.
#[inline]
fn word_bytes(block: u64) -> u64 {
    // Without its high bit, no byte carries into the next.
    let ascii = block & !HIGH_BITS;
    let letters = bytes_within(ascii | (0x20 * EACH_BYTE), b'a', b'z');
    (letters | bytes_within(ascii, b'0', b'9') | bytes_within(ascii, b'_', b'_')) & !block
}

#[inline]
pub fn is_word_byte(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let mut table = [false; 256];
        let mut index = 0;
        while index < table.len() {
            table[index] = (index as u8).is_ascii_alphanumeric() || index as u8 == b'_';
            index += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_ends_at_any_other_byte_wherever_that_stands() {
        for (byte, at) in (0..=u8::MAX).flat_map(|byte| (0..20).map(move |at| (byte, at))) {
            let mut bytes = *b"azAZ09_azAZ09_azAZ09";
            bytes[at] = byte;
            let expected = if is_word_byte(byte) { bytes.len() } else { at };
            assert_eq!(word_length(&bytes), expected, "{byte} at {at}");
        }
    }

    #[test]
    fn only_whole_words_count() {
        let words = Words::new("x_drop dropped (CREATE) Query_12é".as_bytes());
        assert_eq!(
            ["drop", "create"].map(|word| words.has(word)),
            [false, true]
        );
        assert_eq!(
            words.after("query_").collect::<Vec<_>>(),
            [(24, &b"12"[..])]
        );
    }
}
