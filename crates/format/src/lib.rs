//! Lays SQL out, changing only white space and the case of keywords.
//!
//! - Tokens and comments keep their order. Layout only decides what stands in each gap between two tokens.
//! - A template renders the same tokens afterwards, whatever its values are. `pins` sees to that.
//! - A statement of plain SQL that does not parse is left as it is.
//! - Formatting what is formatted changes nothing.
//!
//! `text` cuts a file into lexemes. `reading` picks branches and stand-ins with which a template parses, `layout` turns
//! the tree into a `document`, and `printer` fits that to the width. `branches` joins the results of several readings.
//!
//! Private to sql-lsp: this crate has no stable API.

mod branches;
mod comments;
pub mod connectives;
mod document;
mod jinja;
mod layout;
mod loose;
mod pins;
mod printer;
mod reading;
mod spacing;
mod statements;
#[cfg(test)]
mod tests;
mod text;

use syntax::{Dialect, TextEdit, TextRange, TextSize};

use crate::branches::Printed;
pub use crate::comments::noqa_ranges;
use crate::document::Document;
use crate::pins::Pin;
use crate::reading::Reading;
use crate::statements::{State, Statement};
use crate::text::Text;

const MAX_FURTHER_PASSES: usize = 4;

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
    /// What was not laid out in full, in order.
    pub left: Vec<Left>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Left {
    /// In the source.
    pub offset: TextSize,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    SyntaxError,
    UnknownStatement,
    InvalidTemplate,
    UnparsedTemplate,
    TooManyReadings,
    UnfitString,
}

impl Reason {
    pub fn message(self) -> &'static str {
        match self {
            Reason::SyntaxError => "this statement does not parse, so it is left as it is",
            Reason::UnknownStatement => {
                "this kind of statement has no layout, so it is left as it is"
            }
            Reason::InvalidTemplate => {
                "a tag, a block or a quote does not end where it should, so the file is left as it is"
            }
            Reason::UnfitString => "this string cannot hold the new layout, so it is left as it is",
            Reason::TooManyReadings => {
                "this has too many branches or tags to try, so its spacing is tidied but its lines stay"
            }
            Reason::UnparsedTemplate => {
                "this does not parse around its tags, so its spacing is tidied but its lines stay"
            }
        }
    }
}

pub fn format(source: &str, options: &Options) -> Formatted {
    let mut formatted = format_statements(source, None, options);
    // Line ends guide how a template's blocks are read, so in rare cases the new ones lead to another layout.
    if source.contains("{%") && formatted.text != source {
        for _ in 0..MAX_FURTHER_PASSES {
            let again = format_statements(&formatted.text, None, options).text;
            if again == formatted.text {
                break;
            }
            formatted.text = again;
        }
    }
    formatted
}

/// The edit that formats the statements that a range touches, if it changes anything.
pub fn format_range(source: &str, range: Option<TextRange>, options: &Options) -> Option<TextEdit> {
    let text = match range {
        Some(_) => format_statements(source, range, options).text,
        None => format(source, options).text,
    };
    // Whole lines, so that the edit never parts a CR from its LF.
    let same = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let start: usize = source
        .split_inclusive('\n')
        .zip(text.split_inclusive('\n'))
        .map_while(same)
        .sum();
    let old = &source[start..];
    let new = &text[start..];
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

fn format_statements(source: &str, only: Option<TextRange>, options: &Options) -> Formatted {
    // Where every line ends with a lone CR, the two can be swapped and swapped back.
    if !source.contains('\n') && source.contains('\r') {
        let formatted = format_statements(&source.replace('\r', "\n"), only, options);
        return Formatted {
            text: formatted.text.replace('\n', "\r"),
            ..formatted
        };
    }
    let text = match Text::new(source, options.dialect) {
        Ok(text) => text,
        Err(tag) => return unchanged(source, tag.start(), Reason::InvalidTemplate),
    };
    let mut reading = Reading::first_guess(&text);
    let statements = parse(&text, &mut reading, options.dialect);
    let mut pins = pins::pins(&text, options);
    let mut left = Vec::new();
    for statement in &statements {
        let Some(range) = statement.range else {
            continue;
        };
        let reason = reason_to_leave(&text, statement, range);
        left.extend(reason.map(|reason| Left {
            offset: range.start(),
            reason: match reason {
                Reason::UnparsedTemplate if reading.is_cut_short => Reason::TooManyReadings,
                other => other,
            },
        }));
        let is_outside = only.is_some_and(|only| only.intersect(range).is_none());
        if is_outside || reason.is_some_and(|reason| reason != Reason::UnparsedTemplate) {
            pins::keep(&text, range, &mut pins);
        }
    }
    let mut layouts = vec![print(&text, &pins, options, &reading, &statements)];
    let (later_readings, mut is_cut_short) = branches::later_readings(&text, &reading);
    for mut later in later_readings {
        let statements = parse(&text, &mut later, options.dialect);
        is_cut_short |= later.is_cut_short;
        layouts.push(print(&text, &pins, options, &later, &statements));
    }
    let (joined, unparsed) = branches::join(&text, &pins, &layouts);
    if let Some(branch) = unparsed.first().filter(|_| left.is_empty()) {
        left.push(Left {
            offset: text.lexemes[branch.start].range.start(),
            reason: match is_cut_short {
                true => Reason::TooManyReadings,
                false => Reason::UnparsedTemplate,
            },
        });
    }
    Formatted { text: joined, left }
}

fn unchanged(source: &str, offset: TextSize, reason: Reason) -> Formatted {
    Formatted {
        text: source.to_owned(),
        left: vec![Left { offset, reason }],
    }
}

/// Mends the reading first, if it has anything to choose.
fn parse(text: &Text<'_>, reading: &mut Reading, dialect: Dialect) -> Vec<Statement> {
    if text.tags.is_empty() {
        return statements::of(&syntax::parse_as(text.source, dialect));
    }
    reading.mend(text, dialect);
    statements::of(&syntax::parse_as(&reading.sql(text), dialect))
}

fn reason_to_leave(text: &Text<'_>, statement: &Statement, range: TextRange) -> Option<Reason> {
    // A tag just outside the tokens may be the reason why they do not parse.
    let lexemes = text.lexemes_in(range);
    let has_tag =
        || (lexemes.start.saturating_sub(1)..=lexemes.end).any(|index| text.is_tag(index));
    match statement.state {
        State::Parsed => None,
        State::Opaque => Some(Reason::UnknownStatement),
        State::Broken if has_tag() => Some(Reason::UnparsedTemplate),
        State::Broken => Some(Reason::SyntaxError),
    }
}

fn print(
    text: &Text<'_>,
    pins: &[Pin],
    options: &Options,
    reading: &Reading,
    statements: &[Statement],
) -> Printed {
    let mut document = Document::new(text, pins, options);
    statements::lay_out(&mut document, statements);
    let (printed, boundary_ends) = printer::print(&document);
    let mut is_laid_out = reading.read_lexemes(text);
    for range in statements
        .iter()
        .filter(|it| it.state != State::Parsed)
        .filter_map(|it| it.range)
    {
        is_laid_out[text.lexemes_in(range)].fill(false);
    }
    Printed {
        text: printed,
        boundary_ends,
        is_laid_out,
    }
}
