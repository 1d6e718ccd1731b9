//! Matches what is typed, and writes what is inserted in the user's own style.

use syntax::SyntaxKind;

use super::context::Context;
use crate::words::is_word;

/// How much of the text before the cursor shows the user's letter case.
const SAMPLE_WORDS: usize = 60;

const SEPARATORS: [char; 4] = ['_', '.', ' ', '$'];

/// The quality of letters that start a name.
pub(super) const WHOLE_START: u8 = 4;

/// How well lower-case letters match a name.
///
/// | Quality | The letters are | `int__web__users` |
/// |---|---|---|
/// | 4 | its start | `int_w` |
/// | 3 | the start of a later word | `web_us` |
/// | 2 | the starts of several words, in order | `int_users` |
/// | 1 | scattered in it | `iwu` |
pub(crate) fn match_quality(typed: &str, name: &str) -> Option<u8> {
    if starts_with(name, typed) {
        return Some(WHOLE_START);
    }
    let later_words = name
        .match_indices(SEPARATORS)
        .map(|(index, _)| &name[index + 1..]);
    if later_words.clone().any(|rest| starts_with(rest, typed)) {
        return Some(3);
    }
    let mut words = name.split(SEPARATORS);
    let mut typed_words = typed.split('_').filter(|word| !word.is_empty());
    if typed.trim_matches('_').contains('_')
        && typed_words.all(|start| words.any(|word| starts_with(word, start)))
    {
        return Some(2);
    }
    let is_scattered_in = |text: &str| {
        let mut letters = text.chars().flat_map(char::to_lowercase).peekable();
        letters.peek().copied() == typed.chars().next()
            && typed.chars().all(|c| letters.any(|letter| letter == c))
    };
    std::iter::once(name)
        .chain(later_words)
        .any(is_scattered_in)
        .then_some(1)
}

/// One underscore stands for several, as dbt's names have two where people type one.
fn starts_with(text: &str, typed: &str) -> bool {
    let mut letters = text.chars().flat_map(char::to_lowercase);
    let mut previous = ' ';
    typed.chars().all(|wanted| {
        let may_skip = previous == '_' && wanted != '_';
        previous = wanted;
        letters.find(|letter| !may_skip || *letter != '_') == Some(wanted)
    })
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
