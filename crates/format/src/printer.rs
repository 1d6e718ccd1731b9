//! Prints a document, breaking each group that does not fit on its line.

use syntax::{TextRange, TextSize};
use unicode_width::UnicodeWidthStr;

use crate::KeywordCase;
use crate::document::{Comment, Document, Gap, Item};

/// The width of something that cannot stand on one line.
const ENDLESS: usize = usize::MAX / 4;

pub(crate) fn print(document: &Document<'_>) -> String {
    let (source, options) = (document.source, document.options);
    let has_crlf = source
        .find('\n')
        .is_some_and(|at| source[..at].ends_with('\r'));
    let text = String::with_capacity(source.len() + source.len() / 4);
    let mut printer = Printer {
        document,
        text,
        line_end: if has_crlf { "\r\n" } else { "\n" },
        column: 0,
        level: 0,
        statement_start: 0,
    };
    let needs = widths_needed(document);
    // Outside any group, each gap that can break does.
    let mut broken = vec![!options.is_compact];
    for (item, needed) in document.items.iter().zip(needs) {
        let is_broken = broken.last() == Some(&true);
        match item {
            Item::Token { range, is_keyword } => printer.token(*range, *is_keyword),
            Item::Gap {
                source,
                is_verbatim: true,
                ..
            } => printer.write(&document.source[*source]),
            Item::Gap {
                gap,
                source,
                comments,
                ..
            } => printer.gap(
                *gap,
                *source,
                &document.comments[comments.clone()],
                is_broken,
            ),
            Item::Open => broken.push(is_broken && printer.column + needed > options.width),
            Item::Close => _ = broken.pop(),
            Item::Indent => printer.level += 1,
            Item::Dedent => printer.level -= 1,
        }
    }
    printer.text
}

fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.width()
    }
}

/// For each `Open`, the width of its group on one line, and of what follows up to the next place to break.
fn widths_needed(document: &Document<'_>) -> Vec<usize> {
    let mut needed = vec![0; document.items.len()];
    // Going backwards: for each group being passed, its width so far and that of what follows it.
    let mut groups: Vec<(usize, usize)> = Vec::new();
    let mut until_break = 0;
    for (index, item) in document.items.iter().enumerate().rev() {
        let own = match item {
            Item::Token { range, .. } => {
                let text = &document.source[*range];
                let own = width(
                    &text[..text
                        .bytes()
                        .position(|byte| byte == b'\n')
                        .unwrap_or(text.len())],
                );
                until_break += own;
                own
            }
            Item::Gap {
                gap,
                source,
                comments,
                ..
            } => {
                let comments = &document.comments[comments.clone()];
                let ends_line = comments.iter().any(|it| it.ends_line)
                    || comments
                        .last()
                        .is_some_and(|it| starts_line(document.source, *source, it));
                let own = match gap {
                    _ if ends_line => ENDLESS,
                    Gap::None | Gap::Soft | Gap::Closing => 0,
                    Gap::Space | Gap::Line => 1,
                    Gap::Hard | Gap::Blank | Gap::Statement | Gap::End => ENDLESS,
                };
                until_break = if ends_line || !matches!(gap, Gap::None | Gap::Space) {
                    0
                } else {
                    until_break + own
                };
                own
            }
            Item::Close => {
                groups.push((0, until_break));
                0
            }
            Item::Open => {
                let (inside, after) = groups.pop().unwrap_or_default();
                needed[index] = inside + after;
                inside
            }
            Item::Indent | Item::Dedent => 0,
        };
        if let Some((inside, _)) = groups.last_mut() {
            *inside = (*inside + own).min(ENDLESS);
        }
    }
    needed
}

/// Whether a line break stands anywhere between the token before a comment and the comment.
fn starts_line(source: &str, gap: TextRange, comment: &Comment) -> bool {
    source[TextRange::new(gap.start(), comment.range.start())].contains('\n')
}

struct Printer<'a> {
    document: &'a Document<'a>,
    text: String,
    line_end: &'static str,
    column: usize,
    level: usize,
    /// Where in the text the last statement began.
    statement_start: usize,
}

impl Printer<'_> {
    fn write(&mut self, text: &str) {
        self.text.push_str(text);
        let line_end = text.bytes().rposition(|byte| byte == b'\n');
        self.column =
            line_end.map_or_else(|| self.column + width(text), |at| width(&text[at + 1..]));
    }

    fn token(&mut self, range: TextRange, is_keyword: bool) {
        let start = self.text.len();
        self.write(&self.document.source[range]);
        match self.document.options.keyword_case {
            KeywordCase::Upper if is_keyword => self.text[start..].make_ascii_uppercase(),
            KeywordCase::Lower if is_keyword => self.text[start..].make_ascii_lowercase(),
            _ => {}
        }
    }

    /// Ends the line, leaving `count - 1` empty ones, unless nothing has been written yet.
    fn new_lines(&mut self, count: usize, level: usize) {
        if !self.text.is_empty() {
            (0..count).for_each(|_| self.text.push_str(self.line_end));
            self.column = if self.document.options.is_compact {
                0
            } else {
                level * self.document.options.indent
            };
            self.text.extend(std::iter::repeat_n(' ', self.column));
        }
    }

    fn gap(&mut self, gap: Gap, range: TextRange, comments: &[Comment], is_broken: bool) {
        let (source, is_compact) = (self.document.source, self.document.options.is_compact);
        let mut breaks = match gap {
            Gap::Statement
                if !is_compact
                    && self.text[self.statement_start..]
                        .trim_start()
                        .contains('\n') =>
            {
                2
            }
            Gap::Statement | Gap::End => 1,
            _ if is_compact => 0,
            Gap::Blank => 2,
            Gap::Hard => 1,
            Gap::Soft | Gap::Closing | Gap::Line => usize::from(is_broken),
            Gap::None | Gap::Space => 0,
        };
        // An empty line of the author's stays where a line is broken, but not just inside brackets.
        let keeps_empty_lines = !is_compact
            && !matches!(gap, Gap::Soft | Gap::Closing | Gap::None | Gap::Space)
            && !self.text.ends_with('(');
        let breaks_in = |from: TextSize, to: TextSize| {
            source[TextRange::new(from, to)]
                .bytes()
                .filter(|byte| *byte == b'\n')
                .count()
        };
        // A line that only a comment breaks goes on further in.
        let level = self.level + usize::from(gap == Gap::Space);
        let (mut position, mut must_break, mut is_on_own_line) =
            (range.start(), false, self.text.is_empty());
        for comment in comments {
            match breaks_in(position, comment.range.start()) {
                0 if !self.text.is_empty() => self.write(" "),
                written => {
                    let written = written.min(if keeps_empty_lines || is_on_own_line {
                        2
                    } else {
                        1
                    });
                    self.new_lines(
                        written.max(std::mem::take(&mut breaks)),
                        level + usize::from(gap == Gap::Closing),
                    );
                    is_on_own_line = true;
                }
            }
            self.write(&source[comment.range]);
            (position, must_break) = (comment.range.end(), comment.ends_line);
        }
        let written = breaks_in(position, range.end());
        if must_break || (is_on_own_line && (written > 0 || matches!(gap, Gap::Closing | Gap::End)))
        {
            breaks = breaks.max(1);
        }
        match breaks {
            _ if gap == Gap::End => self.new_lines(1, 0),
            0 if comments.is_empty() && matches!(gap, Gap::None | Gap::Soft | Gap::Closing) => {}
            0 if is_compact && comments.is_empty() && self.text.ends_with('(') => {}
            0 => self.write(" "),
            _ => self.new_lines(
                if keeps_empty_lines {
                    breaks.max(written.min(2))
                } else {
                    breaks
                },
                level,
            ),
        }
        if gap == Gap::Statement {
            self.statement_start = self.text.len();
        }
    }
}
