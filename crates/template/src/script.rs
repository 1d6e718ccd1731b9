//! What a client or a framework takes out of a script before the engine sees it.
//!
//! Each function gives the patches that leave the engine's SQL, in order. They know words and brackets, but no grammar.

mod clients;
mod sqlmesh;
#[cfg(test)]
mod tests;

pub use clients::client_patches;

use crate::scan::Quote;
use crate::{Patch, range};

/// None for a file that is plain SQL.
pub fn patches(text: &str) -> Vec<Patch> {
    if sqlmesh::has_header(text) {
        sqlmesh::patches(text)
    } else {
        client_patches(text)
    }
}

fn patch(start: usize, end: usize, text: impl Into<String>) -> Patch {
    Patch {
        range: range(start, end),
        text: text.into(),
    }
}

/// A word, a string, a quoted name, `::` or any other single character.
#[derive(Clone, Copy)]
struct Token<'a> {
    text: &'a str,
    start: usize,
}

impl Token<'_> {
    fn end(self) -> usize {
        self.start + self.text.len()
    }

    fn is(self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    fn is_any(self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    fn is_name(self) -> bool {
        self.text
            .starts_with(|first: char| is_in_word(first) || first == '"')
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The tokens from an offset on, without comments.
fn tokens(text: &str, mut at: usize) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        loop {
            let rest = text[at..].trim_start();
            let start = text.len() - rest.len();
            let first = rest.chars().next()?;
            let mut quote = Quote::None;
            let mut length = quote.advance(rest.as_bytes());
            let is_comment = matches!(quote, Quote::LineComment | Quote::BlockComment);
            if quote == Quote::None {
                length = match first {
                    _ if is_in_word(first) => {
                        rest.len() - rest.trim_start_matches(is_in_word).len()
                    }
                    _ if rest.starts_with("::") => 2,
                    _ => first.len_utf8(),
                };
            }
            while quote != Quote::None && length < rest.len() {
                length += quote.advance(&rest.as_bytes()[length..]);
                // Two quotes in a row stand for one.
                if quote == Quote::None && !is_comment && rest[length..].starts_with(first) {
                    length += quote.advance(&rest.as_bytes()[length..]);
                }
            }
            at = start + length;
            if !is_comment {
                return Some(Token {
                    text: &rest[..length],
                    start,
                });
            }
        }
    })
}
