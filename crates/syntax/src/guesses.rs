//! Settles the grammar's ambiguities.
//!
//! Most of Trino's keywords are also names, and its parser looks as far ahead as it must to tell which. Ours guesses
//! from a token or two, and is nearly always right. When a statement fails, its latest guesses are tried the other way.

use crate::input::Token;
use crate::lexer::Lexed;
use crate::parser::{self, Rule, Run, Wanted};

/// How many guesses before a failure are in doubt.
const DOUBTED: usize = 8;
/// How many guesses may have to change together before the parser gets any further.
const TOGETHER: usize = 3;

/// The pass over `tokens` that gets furthest, whose flips stay in `tokens`.
pub(crate) fn best_run(lexed: &Lexed, tokens: &mut [Token], rule: Rule) -> Run {
    let mut run = parser::run(lexed, tokens, rule);
    let mut search = Search {
        lexed,
        tokens,
        rule,
        fuel: 200_000 + 8 * run.reach,
    };
    while run
        .failure
        .is_some_and(|failure| failure.wanted != Wanted::LessNesting)
    {
        match (1..=TOGETHER).find_map(|flips| search.further(&run, 0, flips, run.reach)) {
            Some(further) => run = further,
            None => break,
        }
    }
    run
}

struct Search<'a> {
    lexed: &'a Lexed<'a>,
    tokens: &'a mut [Token],
    rule: Rule,
    /// Tokens left to read, which keeps the search linear.
    fuel: usize,
}

impl Search<'_> {
    /// A pass that gets beyond `reach` by flipping up to `flips` of `run`'s guesses from index `first` on.
    fn further(&mut self, run: &Run, first: usize, flips: usize, reach: usize) -> Option<Run> {
        for (index, guess) in run
            .guesses
            .iter()
            .enumerate()
            .skip(first)
            .rev()
            .take(DOUBTED)
        {
            self.fuel = self.fuel.checked_sub(run.reach + 1)?;
            self.tokens[guess.at].flips ^= guess.bit;
            let other = parser::run(self.lexed, self.tokens, self.rule);
            if other.failure.is_none() || other.reach > reach {
                return Some(other);
            }
            if flips > 1
                && let Some(found) = self.further(&other, index + 1, flips - 1, reach)
            {
                return Some(found);
            }
            self.tokens[guess.at].flips ^= guess.bit;
        }
        None
    }
}
