//! Matches what is typed, and writes what is inserted in the user's own style.

use syntax::SyntaxKind;

use super::context::Context;
use crate::words::is_word;

/// How much of the text before the cursor shows the user's letter case.
const SAMPLE_WORDS: usize = 60;

/// How well lower-case letters match a name: 3 from its start, 2 from the start of a later word, 1 scattered.
pub(crate) fn match_quality(typed: &str, name: &str) -> Option<u8> {
    let starts_with = |text: &str| {
        let mut letters = text.chars().flat_map(char::to_lowercase);
        typed.chars().all(|c| letters.next() == Some(c))
    };
    if starts_with(name) {
        return Some(3);
    }
    let mut later_words = name
        .match_indices(['_', '.', ' ', '$'])
        .map(|(index, _)| &name[index + 1..]);
    if later_words.clone().any(starts_with) {
        return Some(2);
    }
    let is_scattered_in = |text: &str| {
        let mut letters = text.chars().flat_map(char::to_lowercase).peekable();
        letters.peek().copied() == typed.chars().next()
            && typed.chars().all(|c| letters.any(|letter| letter == c))
    };
    (is_scattered_in(name) || later_words.any(is_scattered_in)).then_some(1)
}

impl Context<'_> {
    /// `None` unless a letter is typed.
    fn types_upper_case(&self) -> Option<bool> {
        self.written
            .contains(char::is_alphabetic)
            .then(|| !self.written.contains(char::is_lowercase))
    }

    /// In the case of the letters typed or else of the keywords before, by default upper.
    pub fn keyword(&self, upper: &str) -> String {
        let words = self.sql[..self.word.start().into()]
            .rsplit(|c| !is_word(c))
            .filter(|word| !word.is_empty());
        let mut keywords = words
            .take(SAMPLE_WORDS)
            .filter(|word| SyntaxKind::from_keyword(word).is_some_and(SyntaxKind::is_reserved));
        let is_upper = self.types_upper_case().or_else(|| {
            keywords
                .next()
                .map(|word| !word.contains(char::is_lowercase))
        });
        if is_upper.unwrap_or(true) {
            upper.to_owned()
        } else {
            upper.to_lowercase()
        }
    }

    /// As given, unless the user types in upper case.
    pub fn word_like_typed(&self, word: &str) -> String {
        let is_upper = self.types_upper_case() == Some(true) && !word.starts_with(self.written);
        if is_upper {
            word.to_ascii_uppercase()
        } else {
            word.to_owned()
        }
    }

    pub fn identifier(&self, name: &str) -> String {
        match syntax::quote_identifier(name) {
            quoted if quoted != name => quoted.into_owned(),
            _ if self.quote.is_some() => format!("\"{name}\""),
            _ => self.word_like_typed(name),
        }
    }
}
