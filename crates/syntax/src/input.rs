//! The tokens that the parser reads: no trivia, brackets paired, and room for what recovery changes.

use text_size::TextRange;

use crate::lexer::{Lexed, capacity_for};
use crate::{SyntaxKind, T};

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub(crate) kind: SyntaxKind,
    /// Its index in `Lexed`; for a supplied token, that of the next real one.
    pub(crate) raw: u32,
    /// For an opening bracket, how far ahead it closes; 0 if it never does.
    pub(crate) span: u32,
    /// A bit for each of the parser's guesses here that is to go the other way.
    pub(crate) flips: u8,
    /// Recovery made it up, and the tree leaves it out.
    pub(crate) is_supplied: bool,
    /// Whatever is missing in front of it has been reported.
    pub(crate) is_excused: bool,
}

impl Token {
    pub(crate) fn new(kind: SyntaxKind, raw: u32) -> Self {
        Self {
            kind,
            raw,
            span: 0,
            flips: 0,
            is_supplied: false,
            is_excused: false,
        }
    }

    pub(crate) fn supplied(kind: SyntaxKind, raw: u32) -> Self {
        Self {
            is_supplied: true,
            ..Self::new(kind, raw)
        }
    }

    /// An end of input that stands for text not typed yet: it passes any look-ahead, and lacks nothing.
    pub(crate) fn untyped(raw: u32) -> Self {
        Self {
            is_excused: true,
            ..Self::supplied(SyntaxKind::EOF, raw)
        }
    }

    pub(crate) fn is_untyped(&self) -> bool {
        self.is_supplied && self.kind == SyntaxKind::EOF
    }

    pub(crate) fn text<'a>(&self, lexed: &'a Lexed) -> &'a str {
        if self.is_supplied {
            ""
        } else {
            lexed.token_text(self.raw as usize)
        }
    }

    pub(crate) fn range(&self, lexed: &Lexed) -> TextRange {
        let range = lexed.range(self.raw as usize);
        if self.is_supplied {
            TextRange::empty(range.start())
        } else {
            range
        }
    }
}

/// The tokens of a text, ending in `EOF`.
pub(crate) fn tokens(lexed: &Lexed) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(capacity_for(lexed.kinds.len()));
    let meaningful = (0..)
        .zip(&lexed.kinds)
        .filter(|(_, kind)| !kind.is_trivia());
    tokens.extend(meaningful.map(|(raw, &kind)| Token::new(kind, raw)));
    pair_brackets(&mut tokens);
    tokens
}

pub(crate) fn pair_brackets(tokens: &mut [Token]) {
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        match tokens[index].kind {
            T!['('] | T!['['] => {
                tokens[index].span = 0;
                open.push(index);
            }
            T![')'] | T![']'] => {
                if let Some(opener) = open.pop() {
                    tokens[opener].span = (index - opener) as u32;
                }
            }
            T![;] => open.clear(),
            _ => {}
        }
    }
}

/// The indexes from `start` to the end of its bracket or statement, that end included, stepping over inner brackets.
pub(crate) fn same_level(tokens: &[Token], start: usize) -> impl Iterator<Item = usize> {
    let next = |&index: &usize| {
        let token = tokens.get(index)?;
        let is_end = matches!(token.kind, T![')'] | T![']'] | T![;]);
        (!is_end).then_some(index + token.span as usize + 1)
    };
    std::iter::successors(Some(start), next).take_while(|&index| index < tokens.len())
}
