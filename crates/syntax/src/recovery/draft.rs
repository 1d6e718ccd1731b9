//! A statement's tokens while they are being mended.

use std::ops::Range;

use text_size::TextRange;

use crate::SyntaxKind::{self, EOF};
use crate::input::{Token, pair_brackets};
use crate::lexer::Lexed;
use crate::parser::{self, Run};
use crate::{SyntaxError, T, grammar};

/// A change to the tokens, by their indexes before any change.
#[derive(Clone)]
pub(super) enum Edit {
    ReadAs(usize, SyntaxKind),
    /// Puts a token in front of this one.
    Supply(usize, SyntaxKind),
    Skip(Range<usize>),
    /// Lets anything be missing in front of this token.
    Excuse(usize),
}

impl Edit {
    /// The first token after all of `edits`.
    pub(super) fn end(edits: &[Edit]) -> usize {
        let ends = edits.iter().map(|edit| match edit {
            Edit::ReadAs(index, _) => index + 1,
            Edit::Supply(index, _) | Edit::Excuse(index) => *index,
            Edit::Skip(range) => range.end,
        });
        ends.max().unwrap_or(0)
    }
}

pub(super) struct Repair {
    pub(super) edits: Vec<Edit>,
    pub(super) error: SyntaxError,
    /// It is a mistake of its own, even right after another.
    pub(super) is_certain: bool,
}

pub(super) struct Draft<'a> {
    pub(super) lexed: &'a Lexed<'a>,
    /// Ends in an `EOF` that stands where the statement ends.
    pub(super) tokens: Vec<Token>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(lexed: &'a Lexed<'a>, tokens: &[Token], end: Token) -> Self {
        let mut tokens = [tokens, &[Token { kind: EOF, ..end }]].concat();
        pair_brackets(&mut tokens);
        Self { lexed, tokens }
    }

    /// `edits` must be in order.
    pub(super) fn edited(&self, edits: &[Edit]) -> Self {
        let mut tokens = self.tokens.clone();
        for edit in edits.iter().rev() {
            match edit.clone() {
                Edit::ReadAs(index, kind) => {
                    tokens[index] = Token {
                        kind,
                        span: 0,
                        ..tokens[index]
                    }
                }
                Edit::Supply(index, kind) => {
                    tokens.insert(index, Token::supplied(kind, tokens[index].raw))
                }
                Edit::Skip(range) => _ = tokens.drain(range),
                Edit::Excuse(index) => tokens[index].is_excused = true,
            }
        }
        pair_brackets(&mut tokens);
        Self {
            lexed: self.lexed,
            tokens,
        }
    }

    /// Leaves the tokens from `index` on to the next statement.
    pub(super) fn end_at(&mut self, index: usize) {
        self.tokens[index].kind = EOF;
        self.tokens.truncate(index + 1);
    }

    pub(super) fn run(&self) -> Run {
        parser::run(self.lexed, &self.tokens, grammar::statement)
    }

    /// The index of the final `EOF`.
    pub(super) fn end(&self) -> usize {
        self.tokens.len() - 1
    }

    /// An index that wrapped below zero or is past the end gives `EOF`.
    pub(super) fn kind(&self, index: usize) -> SyntaxKind {
        self.tokens.get(index).map_or(EOF, |token| token.kind)
    }

    pub(super) fn raw(&self, index: usize) -> u32 {
        self.tokens[index.min(self.end())].raw
    }

    pub(super) fn text(&self, index: usize) -> &'a str {
        if self.kind(index) == EOF {
            ""
        } else {
            self.tokens[index].text(self.lexed)
        }
    }

    pub(super) fn is_word(&self, index: usize, word: &str) -> bool {
        self.text(index).eq_ignore_ascii_case(word)
    }

    pub(super) fn range(&self, index: usize) -> TextRange {
        self.tokens[index.min(self.end().saturating_sub(1))].range(self.lexed)
    }

    pub(super) fn cover(&self, tokens: Range<usize>) -> TextRange {
        self.range(tokens.start)
            .cover(self.range(tokens.end.max(tokens.start + 1) - 1))
    }

    pub(super) fn after(&self, index: usize) -> TextRange {
        TextRange::empty(self.range(index).end())
    }

    /// Whether nothing stands between this token and the next.
    pub(super) fn is_joined(&self, index: usize) -> bool {
        index < self.end() && self.raw(index) + 1 == self.raw(index + 1)
    }

    pub(super) fn has_unclosed_token(&self) -> bool {
        let first = self
            .lexed
            .unclosed
            .partition_point(|&raw| raw < self.raw(0) as usize);
        self.lexed
            .unclosed
            .get(first)
            .is_some_and(|&raw| raw < self.raw(self.end()) as usize)
    }

    /// How many more brackets open than close.
    pub(super) fn unclosed_brackets(&self) -> isize {
        self.tokens
            .iter()
            .map(|token| bracket_step(token.kind))
            .sum()
    }

    /// The innermost bracket that is open in front of `index`.
    pub(super) fn open_bracket(&self, index: usize) -> Option<usize> {
        let mut depth = 0;
        (0..index).rev().find(|&earlier| {
            depth += bracket_step(self.kind(earlier));
            depth > 0
        })
    }
}

fn bracket_step(kind: SyntaxKind) -> isize {
    match kind {
        T!['('] | T!['['] => 1,
        T![')'] | T![']'] => -1,
        _ => 0,
    }
}

pub(super) fn starts_line(lexed: &Lexed, token: &Token) -> bool {
    let trivia = (0..token.raw as usize)
        .rev()
        .take_while(|&raw| lexed.kinds[raw].is_trivia());
    trivia
        .into_iter()
        .any(|raw| lexed.token_text(raw).contains(['\n', '\r']))
}
