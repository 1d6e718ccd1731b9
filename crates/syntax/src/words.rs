//! Looks for a few words in text far faster than lexing it would, for callers that only need to rule text out.

use memchr::memmem;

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
                (
                    at,
                    &rest[..rest.iter().take_while(|byte| is_word_byte(**byte)).count()],
                )
            })
    }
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
