//! The tokens of a file in order, with the gaps between them and the groups whose gaps break together.

use std::ops::Range;

use syntax::{TextRange, TextSize};

use crate::Options;
use crate::pins::{Line, Pin};
use crate::text::{Kind, Text};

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
    /// Like `Hard`, even in compact text, because a lint rule goes by it.
    Telling,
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
        lexeme: usize,
        is_keyword: bool,
    },
    /// The first token of a statement that has no tree. The rest of it stands in the next gap.
    Unparsed {
        lexeme: usize,
    },
    /// `pieces` are the lexemes in it: comments, tags, and the tokens of branches that are not read.
    Gap {
        gap: Gap,
        pieces: Range<usize>,
    },
    Open,
    Close,
    Indent,
    Dedent,
}

pub(crate) struct Document<'a> {
    pub text: &'a Text<'a>,
    pub pins: &'a [Pin],
    pub options: &'a Options,
    pub items: Vec<Item>,
    /// The first lexeme that no item has yet.
    placed: usize,
    /// The first lexeme that the walk over the tree has not passed.
    next: usize,
    /// How far that walk is.
    position: TextSize,
}

impl<'a> Document<'a> {
    pub fn new(text: &'a Text<'a>, pins: &'a [Pin], options: &'a Options) -> Document<'a> {
        Document {
            text,
            pins,
            options,
            items: Vec::with_capacity(text.lexemes.len() * 3),
            placed: 0,
            next: 0,
            position: TextSize::new(0),
        }
    }

    /// Passes over text that will stand in the next gap.
    pub fn trivia(&mut self, range: TextRange) {
        self.position = range.end();
        let passed = self.text.lexemes[self.next..]
            .iter()
            .take_while(|it| it.range.end() <= range.end());
        self.next += passed.count();
    }

    /// The stand-in for a value may have several tokens, but is one lexeme.
    fn is_inside_lexeme(&self) -> bool {
        self.placed > 0 && self.position < self.text.lexemes[self.placed - 1].range.end()
    }

    /// Whether a line ends between the last token and the next, in the source or by a pin.
    pub fn follows_line_break(&self) -> bool {
        let breaks = |index| self.text.starts_line(index) || self.pins[index].line == Line::Break;
        !self.is_inside_lexeme() && (self.placed..=self.next).any(breaks)
    }

    pub fn has_pending_piece(&self) -> bool {
        self.placed < self.next
    }

    /// What is pinned just before the token at an offset.
    pub fn line_before(&self, offset: TextSize) -> Line {
        self.line_beside(offset, 0)
    }

    pub fn line_after(&self, offset: TextSize) -> Line {
        self.line_beside(offset, 1)
    }

    fn line_beside(&self, offset: TextSize, step: usize) -> Line {
        let index = self.text.lexeme_at(offset);
        match self.text.lexemes.get(index) {
            Some(lexeme) if lexeme.kind != Kind::Value => self.pins[index + step].line,
            _ => Line::Free,
        }
    }

    /// Whether a line must end between the last token and the next.
    pub fn must_break(&self) -> bool {
        !self.is_inside_lexeme()
            && self.pins[self.placed..=self.next]
                .iter()
                .any(|pin| pin.line == Line::Break)
    }

    /// The lexeme before which a gap's own line break goes: after what belongs to the token before, and before what
    /// belongs to the next.
    pub fn break_place(&self, pieces: Range<usize>) -> usize {
        let text = self.text;
        let boundaries = |piece: usize| match text.lexemes[piece].kind {
            Kind::Boundary { block, .. } => text.blocks[block].boundaries.as_slice(),
            _ => &[],
        };
        let ends_earlier_branch = |piece: &usize| {
            boundaries(*piece)
                .first()
                .is_some_and(|first| *first < pieces.start)
        };
        let first = pieces
            .clone()
            .rfind(ends_earlier_branch)
            .map_or(pieces.start, |piece| piece + 1);
        let mut piece = first;
        while piece < pieces.end {
            let last = boundaries(piece).last().copied().unwrap_or(piece);
            if last >= pieces.end || text.starts_line(piece) || self.pins[piece].line == Line::Break
            {
                break;
            }
            piece = last + 1;
        }
        piece
    }

    /// Ends the trivia since the last token.
    pub fn gap(&mut self, gap: Gap) {
        if gap == Gap::End {
            self.next = self.text.lexemes.len();
        } else if self.is_inside_lexeme() {
            return;
        }
        self.items.push(Item::Gap {
            gap,
            pieces: self.placed..self.next,
        });
        self.placed = self.next;
    }

    pub fn token(&mut self, range: TextRange, is_keyword: bool) {
        if !self.is_inside_lexeme() {
            self.place(Item::Token {
                lexeme: self.next,
                is_keyword,
            });
        }
        self.position = range.end();
    }

    /// Takes in a statement that has no tree.
    pub fn unparsed(&mut self, range: TextRange) {
        self.place(Item::Unparsed { lexeme: self.next });
        self.trivia(range);
    }

    fn place(&mut self, item: Item) {
        if self.next < self.text.lexemes.len() {
            self.items.push(item);
            self.next += 1;
            self.placed = self.next;
        }
    }

    /// Starts a group whose later lines are indented.
    pub fn open_indented(&mut self) {
        self.items.extend([Item::Open, Item::Indent]);
    }

    pub fn close_indented(&mut self) {
        self.items.extend([Item::Dedent, Item::Close]);
    }
}
