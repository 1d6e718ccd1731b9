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

use syntax::{Dialect, NodeOrToken, SyntaxElement, SyntaxKind, T, TextEdit, TextRange, TextSize};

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
    pub dialect: Dialect,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            width: 100,
            indent: 4,
            keyword_case: KeywordCase::Upper,
            commas: CommaPlace::Trailing,
            is_compact: false,
            dialect: Dialect::Trino,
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

pub fn format(source: &str, options: &Options) -> Formatted {
    format_statements(source, None, options)
}

/// The edit that formats the statements that a range touches, if it changes anything.
pub fn format_range(source: &str, range: Option<TextRange>, options: &Options) -> Option<TextEdit> {
    let text = format_statements(source, range, options).text;
    // Whole lines, so that the edit never parts a CR from its LF.
    let same = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let start: usize = source
        .split_inclusive('\n')
        .zip(text.split_inclusive('\n'))
        .map_while(same)
        .sum();
    let (old, new) = (&source[start..], &text[start..]);
    let kept: usize = old
        .split_inclusive('\n')
        .rev()
        .zip(new.split_inclusive('\n').rev())
        .map_while(same)
        .sum();
    let range = TextRange::at(
        TextSize::of(&source[..start]),
        TextSize::of(&old[..old.len() - kept]),
    );
    (old != new).then(|| TextEdit {
        range,
        text: new[..new.len() - kept].to_owned(),
    })
}

/// The layout knows only Trino's syntax. Another dialect's own words are identifiers outside any name.
fn has_foreign_syntax(statement: &SyntaxElement) -> bool {
    statement
        .as_node()
        .into_iter()
        .flat_map(|node| node.descendants())
        .any(|node| match node.kind() {
            SyntaxKind::NAME => false,
            SyntaxKind::DIALECT_STATEMENT | SyntaxKind::DIALECT_CLAUSE => true,
            _ => node
                .children_with_tokens()
                .any(|child| child.kind() == SyntaxKind::IDENT),
        })
}

fn format_statements(source: &str, only: Option<TextRange>, options: &Options) -> Formatted {
    // Where every line ends with a lone CR, the two can be swapped and swapped back.
    if !source.contains('\n') && source.contains('\r') {
        let formatted = format_statements(&source.replace('\r', "\n"), only, options);
        return Formatted {
            text: formatted.text.replace('\n', "\r"),
            ..formatted
        };
    }
    let tags = &mask::tags(source);
    let parse = mask::parse(source, tags, options.dialect);
    let suppressions = comments::suppressions(source);
    let mut document = Document::new(source, options);
    let mut unparsed = 0;
    let root = parse.syntax();
    let elements: Vec<SyntaxElement> = root.children_with_tokens().collect();
    // What a faulty statement reaches to is only sure at a semicolon.
    for run in elements.split_inclusive(|element| element.kind() == T![;]) {
        let mut code = run.iter().filter(|element| !element.kind().is_trivia());
        let Some(range) = code
            .clone()
            .map(SyntaxElement::text_range)
            .reduce(TextRange::cover)
        else {
            run.iter()
                .filter_map(SyntaxElement::as_token)
                .for_each(|token| document.trivia(token.kind(), token.text_range()));
            continue;
        };
        let reach = TextRange::new(
            run[0].text_range().start(),
            run[run.len() - 1].text_range().end(),
        );
        let errors = parse.errors();
        let first_error =
            errors.get(errors.partition_point(|error| error.range.start() < reach.start()));
        // What is missing at the end of the file is reported there. After a semicolon, that place is the next one's.
        let is_at_open_end = |at| at == range.end() && run[run.len() - 1].kind() != T![;];
        let is_broken = code.any(|element| element.kind() == SyntaxKind::ERROR)
            || first_error.is_some_and(|error| {
                error.range.start() < reach.end() || is_at_open_end(error.range.start())
            });
        unparsed += usize::from(is_broken);
        let is_kept = is_broken
            || options.dialect != Dialect::Trino && run.iter().any(has_foreign_syntax)
            || only.is_some_and(|only| only.intersect(range).is_none())
            || mask::has_glued_tag(source, tags, range)
            || mask::has_binding(source, &root, range)
            || comments::has_suppression_by_line(source, &suppressions, range);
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
    Formatted {
        text: printer::print(&document),
        unparsed,
    }
}
