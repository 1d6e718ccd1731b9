//! Lays SQL out, changing only white space and the case of keywords.
//!
//! - Tokens and comments keep their order. Layout only decides what stands in each gap between two tokens.
//! - A statement that does not parse is left as it is, and so is every template tag.
//! - Formatting what is formatted changes nothing.
//!
//! Private to sql-lsp: this crate has no stable API.

mod comments;
mod document;
mod layout;
mod mask;
mod printer;
mod spacing;
#[cfg(test)]
mod tests;

pub use mask::{Tag, TagKind};
use syntax::{NodeOrToken, SyntaxElement, SyntaxKind, T, TextEdit, TextRange, TextSize};

use crate::document::{Document, Gap};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// Lines are kept to this many columns where they can be.
    pub width: usize,
    pub indent: usize,
    pub keyword_case: KeywordCase,
    pub commas: CommaPlace,
    /// Each statement takes one line, but for what its comments need.
    pub is_compact: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            width: 100,
            indent: 4,
            keyword_case: KeywordCase::Upper,
            commas: CommaPlace::Trailing,
            is_compact: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeywordCase {
    Upper,
    Lower,
    Preserve,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommaPlace {
    Trailing,
    Leading,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formatted {
    pub text: String,
    /// How many statements were left as they are because they do not parse.
    pub unparsed: usize,
}

/// `tags` are the source's template tags, in order.
pub fn format(source: &str, tags: &[Tag], options: &Options) -> Formatted {
    format_statements(source, tags, None, options)
}

/// The edit that formats the statements that a range touches, if it changes anything.
pub fn format_range(source: &str, tags: &[Tag], range: Option<TextRange>, options: &Options) -> Option<TextEdit> {
    let text = format_statements(source, tags, range, options).text;
    let same = |(a, b): &(char, char)| a == b && *a != '\r';
    let start: usize = source.chars().zip(text.chars()).take_while(same).map(|(c, _)| c.len_utf8()).sum();
    let (old, new) = (&source[start..], &text[start..]);
    let kept: usize = old
        .chars()
        .rev()
        .zip(new.chars().rev())
        .take_while(|(a, b)| a == b && *a != '\n')
        .map(|(c, _)| c.len_utf8())
        .sum();
    let range = TextRange::at(TextSize::of(&source[..start]), TextSize::of(&old[..old.len() - kept]));
    (old != new).then(|| TextEdit { range, text: new[..new.len() - kept].to_owned() })
}

fn format_statements(source: &str, tags: &[Tag], only: Option<TextRange>, options: &Options) -> Formatted {
    let parse = mask::parse(source, tags);
    let mut document = Document::new(source, options);
    let mut unparsed = 0;
    let root = parse.syntax();
    let elements: Vec<SyntaxElement> = root.children_with_tokens().collect();
    // What a faulty statement reaches to is only sure at a semicolon.
    for run in elements.split_inclusive(|element| element.kind() == T![;]) {
        let mut code = run.iter().filter(|element| !element.kind().is_trivia());
        let Some(range) = code.clone().map(SyntaxElement::text_range).reduce(TextRange::cover) else {
            run.iter()
                .filter_map(SyntaxElement::as_token)
                .for_each(|token| document.trivia(token.kind(), token.text_range()));
            continue;
        };
        let reach = TextRange::new(run[0].text_range().start(), run[run.len() - 1].text_range().end());
        let errors = parse.errors();
        let first_error = errors.get(errors.partition_point(|error| error.range.start() < reach.start()));
        let is_broken = code.any(|element| element.kind() == SyntaxKind::ERROR)
            || first_error.is_some_and(|error| error.range.start() < reach.end() || error.range.start() == range.end());
        unparsed += usize::from(is_broken);
        let is_kept = is_broken
            || only.is_some_and(|only| only.intersect(range).is_none())
            || mask::has_glued_tag(source, tags, range)
            || comments::has_suppression_by_line(source, range);
        for element in run {
            match element {
                _ if is_kept && range.contains_range(element.text_range()) => {
                    if element.text_range().start() == range.start() {
                        document.gap(Gap::Statement);
                        document.token(range, false);
                    }
                }
                NodeOrToken::Token(token) if token.kind().is_trivia() => {
                    document.trivia(token.kind(), token.text_range())
                }
                NodeOrToken::Token(semicolon) => {
                    document.gap(Gap::None);
                    document.token(semicolon.text_range(), false);
                }
                NodeOrToken::Node(statement) => {
                    document.gap(Gap::Statement);
                    layout::statement(&mut document, statement);
                }
            }
        }
    }
    document.gap(Gap::End);
    Formatted { text: printer::print(&document), unparsed }
}
