//! Finds names and lines in text that is not parsed.

use syntax::{TextRange, TextSize};

pub(crate) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The offset of the last byte of each line end.
pub(crate) fn line_ends(text: &str) -> impl Iterator<Item = usize> {
    text.match_indices(['\n', '\r'])
        .map(|(at, _)| at)
        .filter(|at| !text[*at..].starts_with("\r\n"))
}

/// Whether a text has a lower-case word in it, in any case.
pub(crate) fn mentions(text: &str, word: &str) -> bool {
    // In the text a quote is doubled, so only the part before one is sure to be there.
    text.to_lowercase()
        .contains(word.split(['"', '\'']).next().unwrap_or(word))
}

/// Where a text has a lower-case name as a whole word, in any case.
pub(crate) fn words<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = TextRange> + 'a {
    let lower = text.to_ascii_lowercase();
    let starts: Vec<usize> = lower.match_indices(name).map(|(start, _)| start).collect();
    let is_whole = move |start: &usize| {
        !text[..*start].ends_with(is_word) && !text[start + name.len()..].starts_with(is_word)
    };
    starts
        .into_iter()
        .filter(is_whole)
        .map(move |start| TextRange::at(TextSize::of(&text[..start]), TextSize::of(name)))
}
