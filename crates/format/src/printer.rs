//! Prints a document, breaking each group that does not fit on its line.

mod gaps;
mod widths;

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use crate::KeywordCase;
use crate::document::{Document, Item};
use crate::jinja::{JinjaTag, Room};
use crate::loose::{self, Indenter};
use crate::pins::Line;
use crate::text::Kind;

/// The text, and where each tag of a block ends in it.
pub(crate) fn print(document: &Document<'_>) -> (String, Vec<usize>) {
    let source = document.text.source;
    let options = document.options;
    let has_crlf = source
        .find('\n')
        .is_some_and(|at| source[..at].ends_with('\r'));
    let mut printer = Printer {
        document,
        text: String::with_capacity(source.len() + source.len() / 4),
        line_end: if has_crlf { "\r\n" } else { "\n" },
        column: 0,
        level: 0,
        line_level: 0,
        statement_start: 0,
        blocks: Vec::new(),
        indenter: Indenter::default(),
        and_margin: None,
        boundary_ends: Vec::new(),
    };
    // Outside any group, each gap that can break does.
    let mut broken = vec![!options.is_compact];
    for (item, needed) in document.items.iter().zip(widths::needed(document)) {
        let is_broken = broken.last() == Some(&true);
        match item {
            Item::Token { lexeme, is_keyword } => printer.lexeme(*lexeme, *is_keyword),
            Item::Unparsed { lexeme } => {
                printer.indenter.open_block(printer.line_level);
                printer.loose_lexeme(*lexeme);
            }
            Item::Gap { gap, pieces } => printer.gap(*gap, pieces.clone(), is_broken),
            Item::Open => broken.push(is_broken && printer.column + needed > options.width),
            Item::Close => _ = broken.pop(),
            Item::Indent => printer.level += 1,
            Item::Dedent => printer.level -= 1,
        }
    }
    (printer.text, printer.boundary_ends)
}

pub(crate) fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.width()
    }
}

/// A lexeme with each of its tags on one line.
fn flat_text<'a>(document: &Document<'a>, index: usize) -> Cow<'a, str> {
    let text = document.text;
    let lexeme = &text.lexemes[index];
    if lexeme.tags.is_empty() || !text.is_tag(index) || document.pins[index].keeps_text {
        return text.of(index).into();
    }
    let mut flat = String::new();
    let mut position = usize::from(lexeme.range.start());
    for tag in &text.tags[lexeme.tags.clone()] {
        if let Some(jinja) = JinjaTag::new(text.source, tag) {
            flat.extend([
                &text.source[position..tag.range.start().into()],
                &jinja.flat(),
            ]);
            position = tag.range.end().into();
        }
    }
    (flat + &text.source[position..lexeme.range.end().into()]).into()
}

/// A block whose end is still to be printed.
struct OpenBlock {
    /// Of its tags.
    level: usize,
    /// How much further in than their groups say its lines stand.
    extra_levels: usize,
    /// The lexeme that ends its present branch.
    branch_end: usize,
}

struct Printer<'a> {
    document: &'a Document<'a>,
    text: String,
    line_end: &'static str,
    column: usize,
    /// As the groups give it.
    level: usize,
    /// Of the line that is being written.
    line_level: usize,
    /// Where in the text the last statement began.
    statement_start: usize,
    blocks: Vec<OpenBlock>,
    indenter: Indenter,
    /// How far in the source indents the last `AND` that has no tree and starts a line.
    and_margin: Option<usize>,
    boundary_ends: Vec<usize>,
}

impl Printer<'_> {
    fn write(&mut self, text: &str) {
        self.text.push_str(text);
        let line_end = text.bytes().rposition(|byte| byte == b'\n');
        self.column =
            line_end.map_or_else(|| self.column + width(text), |at| width(&text[at + 1..]));
    }

    /// Ends the line, leaving `count - 1` empty ones, unless nothing has been written yet.
    fn new_lines(&mut self, count: usize, level: usize) {
        if !self.text.is_empty() {
            (0..count).for_each(|_| self.text.push_str(self.line_end));
            self.line_level = level;
            self.column = self.margin();
            self.text.extend(std::iter::repeat_n(' ', self.column));
        }
    }

    fn margin(&self) -> usize {
        let options = self.document.options;
        if options.is_compact {
            0
        } else {
            self.line_level * options.indent
        }
    }

    fn lexeme(&mut self, index: usize, is_keyword: bool) {
        let start = self.text.len();
        match self.fitted_tag(index) {
            Some(tag) => self.write(&tag),
            None => self.write(&flat_text(self.document, index)),
        }
        match self.document.options.keyword_case {
            _ if !is_keyword || self.document.pins[index].keeps_case => {}
            KeywordCase::Upper => self.text[start..].make_ascii_uppercase(),
            KeywordCase::Lower => self.text[start..].make_ascii_lowercase(),
            KeywordCase::Preserve => {}
        }
    }

    /// A tag that may take several lines, laid out for where it stands.
    fn fitted_tag(&self, index: usize) -> Option<String> {
        let Document {
            text,
            pins,
            options,
            ..
        } = self.document;
        let tag = text.sole_tag(index)?;
        // A block that was written on one line must still be on one line the next time.
        let is_boundary = matches!(text.lexemes[index].kind, Kind::Boundary { .. });
        let is_inline = pins[index].line == Line::NoBreak
            || is_boundary && pins[index + 1].line == Line::NoBreak;
        if options.is_compact || pins[index].keeps_text || is_inline {
            return None;
        }
        let room = Room {
            column: self.column,
            width: options.width,
            margin: self.margin(),
            indent: options.indent,
            line_end: self.line_end,
        };
        Some(JinjaTag::new(text.source, tag)?.fitted(&room))
    }

    fn loose_lexeme(&mut self, index: usize) {
        let text = self.document.text;
        self.lexeme(index, loose::is_keyword(text, index));
        self.indenter
            .advance(text.lexemes[index].kind, self.line_level);
    }
}
