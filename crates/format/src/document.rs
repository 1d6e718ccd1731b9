//! The tokens of a file in order, with the gaps between them and the groups whose gaps break together.

use std::ops::Range;

use syntax::{SyntaxKind, TextRange, TextSize};

use crate::{Options, comments};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    None,
    Space,
    /// A new line if its group is broken, else nothing.
    Soft,
    /// Like `Soft`, before a closing bracket. Comments in it are indented with what the bracket holds.
    Closing,
    /// A new line if its group is broken, else a space.
    Line,
    /// Always a new line, which breaks every group around it.
    Hard,
    /// Like `Hard`, with an empty line.
    Blank,
    /// Before a statement.
    Statement,
    /// The end of the file.
    End,
}

#[derive(Clone)]
pub(crate) enum Item {
    Token {
        range: TextRange,
        is_keyword: bool,
    },
    /// `source` is the text that it replaces, and `comments` indexes those in it.
    Gap {
        gap: Gap,
        source: TextRange,
        comments: Range<usize>,
        is_verbatim: bool,
    },
    Open,
    Close,
    Indent,
    Dedent,
}

pub(crate) struct Comment {
    pub range: TextRange,
    /// It runs to the end of its line.
    pub ends_line: bool,
}

pub(crate) struct Document<'a> {
    pub source: &'a str,
    pub options: &'a Options,
    pub items: Vec<Item>,
    pub comments: Vec<Comment>,
    /// Where the last token ended.
    position: TextSize,
    /// The end of the trivia after that token.
    trivia_end: TextSize,
    placed_comments: usize,
    /// Between `fmt: off` and `fmt: on`.
    is_off: bool,
    was_off: bool,
}

impl<'a> Document<'a> {
    pub fn new(source: &'a str, options: &'a Options) -> Document<'a> {
        let (items, comments, start) = (
            Vec::with_capacity(source.len() / 2),
            Vec::new(),
            TextSize::new(0),
        );
        Document {
            source,
            options,
            items,
            comments,
            position: start,
            trivia_end: start,
            placed_comments: 0,
            is_off: false,
            was_off: false,
        }
    }

    pub fn trivia(&mut self, kind: SyntaxKind, range: TextRange) {
        self.trivia_end = range.end();
        if kind != SyntaxKind::WHITESPACE {
            let text = self.source[range].trim_end();
            self.is_off = comments::switches_off(text).unwrap_or(self.is_off);
            self.was_off |= self.is_off;
            self.comments.push(Comment {
                range: TextRange::at(range.start(), TextSize::of(text)),
                ends_line: text.starts_with("--"),
            });
        }
    }

    /// Whether the source has a line break since the last token.
    pub fn follows_line_break(&self) -> bool {
        self.source[TextRange::new(self.position, self.trivia_end)].contains('\n')
    }

    pub fn has_pending_comment(&self) -> bool {
        self.placed_comments < self.comments.len()
    }

    /// Ends the trivia since the last token.
    pub fn gap(&mut self, gap: Gap) {
        let comments =
            std::mem::replace(&mut self.placed_comments, self.comments.len())..self.comments.len();
        let is_verbatim = std::mem::replace(&mut self.was_off, self.is_off);
        self.items.push(Item::Gap {
            gap,
            source: TextRange::new(self.position, self.trivia_end),
            comments,
            is_verbatim,
        });
    }

    pub fn token(&mut self, range: TextRange, is_keyword: bool) {
        self.items.push(Item::Token {
            range,
            is_keyword: is_keyword && !self.is_off,
        });
        (self.position, self.trivia_end) = (range.end(), range.end());
    }

    /// Starts a group whose later lines are indented.
    pub fn open_indented(&mut self) {
        self.items.extend([Item::Open, Item::Indent]);
    }

    pub fn close_indented(&mut self) {
        self.items.extend([Item::Dedent, Item::Close]);
    }
}
