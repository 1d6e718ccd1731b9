//! Quick answers about a text, for callers that need no tree and no repair.

use text_size::{TextRange, TextSize};

use crate::SyntaxKind::{self, EOF};
use crate::{Dialect, T, grammar, guesses, input, lexer};

pub struct Tokens {
    /// See [`lexer::Lexed::tokens`].
    pub tokens: Vec<(SyntaxKind, TextRange)>,
    /// A quote or a comment never ends, so it is not sure what is code.
    pub has_unclosed: bool,
}

pub fn tokens(text: &str, dialect: Dialect) -> Tokens {
    let lexed = lexer::lex(text, dialect);
    Tokens {
        tokens: lexed.tokens().collect(),
        has_unclosed: !lexed.unclosed.is_empty(),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub statement_start: TextSize,
    /// The start of the token that the grammar does not take.
    pub at: TextSize,
}

/// The first place at which the grammar cannot go on, or refuses what it reads.
pub fn first_obstacle(text: &str, dialect: Dialect) -> Option<Obstacle> {
    let lexed = &lexer::lex(text, dialect);
    let start_of = |token: &input::Token| lexed.range(token.raw as usize).start();
    let mut tokens = input::tokens(lexed);
    let mut rest = tokens.as_mut_slice();
    while rest[0].kind != EOF {
        let mut length = 1;
        if rest[0].kind != T![;] {
            let run = guesses::best_run(lexed, rest, grammar::statement);
            let failure = run
                .failure
                .map(|failure| start_of(&rest[failure.at.min(rest.len() - 1)]));
            let refusals = run.refusals.iter().map(|refusal| refusal.range.start());
            if let Some(at) = refusals.chain(failure).min() {
                return Some(Obstacle {
                    statement_start: start_of(&rest[0]),
                    at,
                });
            }
            length = run.reach;
        }
        rest = &mut rest[length..];
    }
    None
}
