//! What people write out of habit from other dialects. Each habit is recognised by its first token, at the failure or
//! next to it, and has its own message.

mod clauses;
mod expressions;
mod statements;

use text_size::TextRange;

use super::draft::{Draft, Edit, Repair};
use super::is_clause_start;
use crate::SyntaxKind::{self, EOF};
use crate::input::same_level;
use crate::parser::Failure;
use crate::{SyntaxError, T};

/// Looks for one habit that starts at the given token.
type Habit = fn(&Draft, usize) -> Option<Repair>;

/// How far before the failure a habit may start, since its first words may pass for names.
const LOOK_BACK: usize = 3;

pub(super) fn repair(draft: &Draft, failure: Failure) -> Option<Repair> {
    let habits = || {
        expressions::HABITS
            .iter()
            .chain(clauses::HABITS)
            .chain(statements::HABITS)
    };
    (failure.at.saturating_sub(LOOK_BACK)..=(failure.at + 1).min(draft.end()))
        .flat_map(|start| habits().filter_map(move |habit| habit(draft, start)))
        .find(|repair| gets_past(draft, failure, repair))
        .or_else(|| statements::whole_statement(draft, failure))
        .or_else(|| clauses::out_of_order(draft, failure.at))
}

/// A look-alike, such as a column named `top`, leaves the failure where it was.
fn gets_past(draft: &Draft, failure: Failure, repair: &Repair) -> bool {
    let edited = draft.edited(&repair.edits);
    let run = edited.run();
    run.failure.is_none() || edited.raw(run.reach) > draft.raw(failure.at)
}

impl Repair {
    fn habit(range: TextRange, message: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        Self {
            edits: edits.into(),
            error: SyntaxError::new(range, message),
            is_certain: true,
        }
    }

    fn safe_fix(self, title: &str, edits: impl IntoIterator<Item = (TextRange, String)>) -> Self {
        Self {
            error: self.error.with_fix(title, edits, true),
            ..self
        }
    }

    fn unsafe_fix(self, title: &str, edits: impl IntoIterator<Item = (TextRange, String)>) -> Self {
        Self {
            error: self.error.with_fix(title, edits, false),
            ..self
        }
    }
}

impl Draft<'_> {
    fn has(&self, start: usize, kinds: &[SyntaxKind]) -> bool {
        kinds
            .iter()
            .zip(start..)
            .all(|(&kind, index)| self.kind(index) == kind)
    }

    /// The first token from `start` on that passes `is_end`, or else that ends the bracket or statement.
    fn find_end(&self, start: usize, is_end: impl Fn(SyntaxKind) -> bool) -> usize {
        let ends = |kind| is_end(kind) || matches!(kind, T![')'] | T![']'] | T![;] | EOF);
        same_level(&self.tokens, start)
            .find(|&index| ends(self.kind(index)))
            .unwrap_or(self.end())
    }

    /// The tokens before `at` in the same bracket, without those in inner brackets.
    fn level_before(&self, at: usize) -> impl Iterator<Item = usize> {
        let start = self.open_bracket(at).map_or(0, |opener| opener + 1);
        same_level(&self.tokens, start).take_while(move |&index| index < at)
    }

    fn clause_end(&self, start: usize) -> usize {
        self.find_end(start, is_clause_start)
    }

    /// The token after the bracket that opens at `index`.
    fn after_bracket(&self, index: usize) -> Option<usize> {
        let span = self
            .tokens
            .get(index)
            .filter(|token| token.kind == T!['('])?
            .span as usize;
        (span > 0).then_some(index + span + 1)
    }

    /// An edit that removes a token and the white space after it, but no comment.
    fn removal(&self, index: usize) -> (TextRange, String) {
        let next = self.raw(index) as usize + 1;
        let has_space = self.lexed.kinds.get(next) == Some(&SyntaxKind::WHITESPACE);
        (
            if has_space {
                self.range(index).cover(self.lexed.range(next))
            } else {
                self.range(index)
            },
            String::new(),
        )
    }
}
