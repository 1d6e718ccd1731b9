//! What the layout may not change: above all, whatever could change the tokens that a template renders.
//!
//! A tag may give whole tokens, part of a token that it touches, or text that ends in a `--` comment.

mod lines;
mod touching;

use syntax::TextRange;
use template::outline::Role;

use crate::text::{Block, Kind, Text};
use crate::{Options, comments};

/// A block stays on one line if its visible characters take up no more than this share of the width, in percent.
const MAX_INLINE_BLOCK_PERCENT: usize = 60;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Line {
    #[default]
    Free,
    Break,
    NoBreak,
}

/// What holds for a lexeme and the white space before it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pin {
    pub line: Line,
    /// The white space stays exactly as it is.
    pub keeps_space: bool,
    /// It may change, but not to nothing.
    pub needs_space: bool,
    pub keeps_case: bool,
    /// Not even the inside of a tag changes.
    pub keeps_text: bool,
}

/// One for each lexeme, and one for the end of the file.
pub(crate) fn pins(text: &Text<'_>, options: &Options) -> Vec<Pin> {
    let mut pins = vec![Pin::default(); text.lexemes.len() + 1];
    if !text.tags.is_empty() {
        touching::pin(text, &mut pins);
        lines::pin(text, &mut pins);
        place_tags(text, options, &mut pins);
        // Nothing follows the end of the file that a line end could part from a tag.
        pins[text.lexemes.len()] = Pin::default();
        pins[0].line = Line::Free;
    }
    for range in comments::protected_ranges(text) {
        keep(text, range, &mut pins);
        // Nothing may be joined to these lines, and the first keeps its indent.
        let lexemes = text.lexemes_in(range);
        keep_space(text, lexemes.start, &mut pins);
        if text.starts_line(lexemes.end) && text.lexemes[lexemes.end - 1].kind != Kind::LineComment
        {
            pins[lexemes.end].line = Line::Break;
        }
    }
    pins
}

/// Keeps the lexemes that reach into a range as they are, and the white space that does.
pub(crate) fn keep(text: &Text<'_>, range: TextRange, pins: &mut [Pin]) {
    let lexemes = text.lexemes_in(range);
    for index in lexemes.clone() {
        pins[index].keeps_case = true;
        pins[index].keeps_text = true;
        if index > lexemes.start || range.start() < text.lexemes[index].range.start() {
            keep_space(text, index, pins);
        }
    }
    if !lexemes.is_empty() && text.lexemes[lexemes.end - 1].range.end() < range.end() {
        keep_space(text, lexemes.end, pins);
    }
}

fn keep_space(text: &Text<'_>, index: usize, pins: &mut [Pin]) {
    pins[index].keeps_space = true;
    hold_line(text, index, pins);
}

/// The line neither is split before a lexeme nor, if it ends there, is joined.
fn hold_line(text: &Text<'_>, index: usize, pins: &mut [Pin]) {
    pins[index].line = if text.starts_line(index) {
        Line::Break
    } else {
        Line::NoBreak
    };
}

/// Whether a `-` in a tag removes the white space before a lexeme from what is rendered.
fn is_trimmed(text: &Text<'_>, index: usize) -> bool {
    let by_left = index
        .checked_sub(1)
        .map(|it| &text.lexemes[it])
        .is_some_and(|left| {
            let last = text.tags[left.tags.clone()].last();
            last.is_some_and(|tag| tag.trims_after && tag.range.end() == left.range.end())
        });
    let by_right = text.lexemes.get(index).is_some_and(|right| {
        let first = text.tags[right.tags.clone()].first();
        first.is_some_and(|tag| tag.trims_before && tag.range.start() == right.range.start())
    });
    by_left || by_right
}

/// The style, where safety leaves it free: a short block on one line stays there, and any other tag of a statement has a
/// line of its own.
fn place_tags(text: &Text<'_>, options: &Options, pins: &mut [Pin]) {
    let mut set = |index: usize, line: Line| {
        if pins[index].line == Line::Free {
            pins[index].line = line;
        }
    };
    let mut index = 0;
    while let Some(lexeme) = text.lexemes.get(index) {
        match lexeme.kind {
            Kind::Boundary { block, index: 0 } if is_inline(text, &text.blocks[block], options) => {
                let last = *text.blocks[block]
                    .boundaries
                    .last()
                    .expect("a block has an end");
                (index + 1..=last).for_each(|inner| set(inner, Line::NoBreak));
                index = last;
            }
            _ if options.is_compact => {}
            _ if text
                .sole_tag(index)
                .is_some_and(|tag| !matches!(tag.role, Role::Value(_) | Role::Comment)) =>
            {
                set(index, Line::Break);
                let next = text.lexemes.get(index + 1);
                if next.is_some_and(|next| next.kind != Kind::LineComment) {
                    set(index + 1, Line::Break);
                }
            }
            _ => {}
        }
        index += 1;
    }
}

/// Spaces do not count, so that the answer is the same once the block is formatted.
fn is_inline(text: &Text<'_>, block: &Block, options: &Options) -> bool {
    let ranges = block
        .boundaries
        .iter()
        .map(|index| text.lexemes[*index].range);
    let written = &text.source[ranges.reduce(TextRange::cover).unwrap_or_default()];
    let limit = options.width * MAX_INLINE_BLOCK_PERCENT / 100;
    let is_short = written
        .chars()
        .filter(|it| !it.is_whitespace())
        .nth(limit)
        .is_none();
    is_short && !written.contains(['\n', '\r'])
}
