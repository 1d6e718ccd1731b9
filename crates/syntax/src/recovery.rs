//! Mends a statement that the grammar stopped in.
//!
//! A repair changes the statement's tokens, never its text: it skips some, supplies one, or reads one as another. The
//! grammar then runs again, and the repair that gets it furthest is the slip that is reported. Known habits of other
//! dialects come first (`habits`), then slips of one token (`slips`), then ever longer skips.

mod draft;
mod habits;
mod slips;
mod wording;

use self::draft::{Draft, Edit, Repair};
use crate::SyntaxKind::{self, EOF};
use crate::grammar::{self, is_statement_start};
use crate::input::Token;
use crate::lexer::Lexed;
use crate::parser::{self, Failure, Node, Run, Wanted};
use crate::{MAX_DEPTH, SyntaxError, SyntaxErrorKind, T, guesses};

/// After this many repairs, the rest of a statement is skipped.
const MAX_REPAIRS: usize = 200;
/// A failure within this many tokens of a repair means that the repair was wrong, or only half of the slip.
const SETTLED: usize = 4;

pub(crate) struct Mended {
    pub(crate) tokens: Vec<Token>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) errors: Vec<SyntaxError>,
    /// How many of the original tokens the statement covers.
    pub(crate) length: usize,
}

pub(crate) struct Recovery<'a> {
    lexed: &'a Lexed<'a>,
    /// Tokens that trials may still read in this file, which keeps recovery linear.
    fuel: usize,
}

impl<'a> Recovery<'a> {
    pub(crate) fn new(lexed: &'a Lexed<'a>) -> Self {
        Self {
            lexed,
            fuel: 4_000_000 + 16 * lexed.kinds.len(),
        }
    }

    /// Mends the statement at the start of `rest`, in which `run` failed.
    pub(crate) fn statement(&mut self, rest: &[Token], mut run: Run) -> Mended {
        let mut errors = Vec::new();
        let length = match self.next_statement(rest, &run) {
            Some(next) => {
                errors.push(wording::missing_semicolon(self.lexed, &rest[next - 1]));
                next
            }
            None => statement_length(rest, run.reach),
        };
        let mut draft = Draft::new(self.lexed, &rest[..length], rest[length]);
        if !errors.is_empty() {
            run = guesses::best_run(self.lexed, &mut draft.tokens, grammar::statement);
        }
        // Whatever an unclosed quote swallowed is missing, and its own error says why.
        let is_explained = draft.has_unclosed_token();
        let mut quiet_until = 0;
        let mut repairs = 0;
        while let Some(failure) = run.failure.or_else(|| early_semicolon(&draft, &run)) {
            if failure.wanted == Wanted::LessNesting {
                return too_deep(self.lexed, &rest[0], length);
            }
            if let Some(next) = self.next_statement(&draft.tokens, &run) {
                if draft.tokens[next].raw > quiet_until {
                    errors.push(wording::missing_semicolon(
                        self.lexed,
                        &draft.tokens[next - 1],
                    ));
                }
                draft.end_at(next);
            } else {
                repairs += 1;
                let gives_up = repairs > MAX_REPAIRS || !self.has_ample_fuel();
                let mut repair = self.repair(&draft, failure, !gives_up);
                if gives_up {
                    repair.error.message +=
                        "; after so many errors, the rest of the statement is not read";
                }
                if !is_explained
                    && (repair.is_certain
                        || gives_up
                        || repairs == 1
                        || draft.tokens[failure.at].raw > quiet_until)
                {
                    errors.push(repair.error);
                }
                quiet_until = draft.raw(Edit::end(&repair.edits).max(failure.at) + SETTLED - 1);
                draft = draft.edited(&repair.edits);
            }
            self.spend(draft.tokens.len());
            run = guesses::best_run(self.lexed, &mut draft.tokens, grammar::statement);
        }
        errors.extend(run.refusals);
        let end = draft.raw(usize::MAX);
        Mended {
            length: rest.partition_point(|token| token.raw < end),
            tokens: draft.tokens,
            nodes: run.nodes,
            errors,
        }
    }

    /// Whether no repair was given up for lack of fuel.
    pub(crate) fn has_ample_fuel(&self) -> bool {
        self.fuel > 0
    }

    fn spend(&mut self, tokens: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(tokens);
        self.fuel > 0
    }

    /// Where the next statement starts, if all that `run` lacks is a semicolon. Its first words may have been taken for
    /// an alias.
    fn next_statement(&self, tokens: &[Token], run: &Run) -> Option<usize> {
        run.failure
            .filter(|failure| failure.wanted != Wanted::LessNesting)?;
        (run.reach.saturating_sub(2).max(1)..=run.reach)
            .rev()
            .find(|&next| {
                let token = &tokens[next];
                let follows_operator = slips::resembles_set_operator(&tokens[next - 1], self.lexed);
                if !is_statement_start(token.kind)
                    || token.kind == T!['(']
                    || token.is_supplied
                    || follows_operator
                {
                    return false;
                }
                let second = parser::run(self.lexed, &tokens[next..], grammar::statement);
                let stops_at = tokens[next + second.reach].kind;
                let is_whole = second.failure.is_none_or(|failure| {
                    failure.wanted == Wanted::End && is_statement_start(stops_at)
                });
                let starts_well = second.reach > 1
                    && stops_at != T![')']
                    && draft::starts_line(self.lexed, token);
                (is_whole || starts_well)
                    && parser::run(self.lexed, &tokens[..next], grammar::statement)
                        .failure
                        .is_none()
            })
    }

    fn repair(&mut self, draft: &Draft, failure: Failure, may_search: bool) -> Repair {
        let found = may_search.then(|| {
            habits::repair(draft, failure)
                .or_else(|| self.best(draft, failure, slips::candidates(draft, failure)))
                .or_else(|| self.first_good(draft, failure, slips::skips(draft, failure)))
        });
        found
            .flatten()
            .unwrap_or_else(|| slips::skip(draft, failure, draft.end()))
    }

    /// The first candidate that mends the whole statement, or else the one that gets furthest.
    fn best(&mut self, draft: &Draft, failure: Failure, candidates: Vec<Repair>) -> Option<Repair> {
        let mut best = None;
        let mut best_reach = 0;
        for candidate in candidates {
            match self.trial(draft, failure, &candidate) {
                Some(u32::MAX) => return Some(candidate),
                Some(reach) if reach > best_reach => (best, best_reach) = (Some(candidate), reach),
                _ => {}
            }
        }
        best
    }

    fn first_good(
        &mut self,
        draft: &Draft,
        failure: Failure,
        candidates: Vec<Repair>,
    ) -> Option<Repair> {
        candidates
            .into_iter()
            .find(|candidate| self.trial(draft, failure, candidate).is_some())
    }

    /// The lexed token that the grammar stops at after `repair`, or `u32::MAX` if it does not. `None` if that
    /// is too soon.
    fn trial(&mut self, draft: &Draft, failure: Failure, repair: &Repair) -> Option<u32> {
        if !self.spend(draft.tokens.len()) {
            return None;
        }
        let edited = draft.edited(&repair.edits);
        let run = edited.run();
        if run.reach == edited.end() && run.failure.is_none() {
            return Some(u32::MAX);
        }
        let stop = edited.tokens[run.reach].raw;
        let settled_at = draft
            .tokens
            .get(Edit::end(&repair.edits).max(failure.at) + SETTLED);
        // A statement that is still being typed may end before a repair has had time to settle.
        let runs_out = run.reach == edited.end()
            && Edit::end(&repair.edits).max(failure.at) + 2 <= draft.end();
        let is_settled = settled_at.map_or(runs_out, |token| stop >= token.raw);
        match self.next_statement(&edited.tokens, &run) {
            Some(_) => Some(u32::MAX - 1),
            None => is_settled.then_some(stop),
        }
    }
}

/// The grammar took a `;` for the end, but the routine goes on.
fn early_semicolon(draft: &Draft, run: &Run) -> Option<Failure> {
    (run.reach < draft.end()).then_some(Failure {
        at: run.reach,
        wanted: Wanted::End,
    })
}

/// How many tokens come before the `;` that ends the statement, whose first `known` tokens are surely its own.
fn statement_length(rest: &[Token], known: usize) -> usize {
    let semicolon_from = |start: usize| {
        start
            + rest[start..]
                .iter()
                .take_while(|it| !matches!(it.kind, T![;] | EOF))
                .count()
    };
    let mut end = semicolon_from(known);
    let holds = |kind| rest[..end].iter().any(|token| token.kind == kind);
    if holds(T![function]) && (holds(T![begin]) || holds(T![declare])) {
        while rest[end].kind == T![;] && carries_on_routine(&rest[end + 1..]) {
            end = semicolon_from(end + 1);
        }
    }
    end
}

fn carries_on_routine(tokens: &[Token]) -> bool {
    let kind = |index: usize| tokens.get(index).map_or(EOF, |token| token.kind);
    match kind(0) {
        T![set] => {
            !matches!(kind(1), T![session] | T![role] | T![path] | T![time]) || kind(2) == T![=]
        }
        EOF | T![;] => false,
        first => !is_statement_start(first) || kind(1) == T![:],
    }
}

fn too_deep(lexed: &Lexed, first: &Token, length: usize) -> Mended {
    let message =
        format!("this statement nests more than {MAX_DEPTH} levels deep, so it is not checked");
    let error = SyntaxError {
        kind: SyntaxErrorKind::TooDeep,
        ..SyntaxError::new(first.range(lexed), message)
    };
    Mended {
        tokens: Vec::new(),
        nodes: Vec::new(),
        errors: vec![error],
        length,
    }
}

/// The words that open a clause of a query.
fn is_clause_start(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        T![select] | T![from] | T![where] | T![group] | T![having] | T![window] | T![order]
    ) || matches!(
        kind,
        T![offset] | T![limit] | T![fetch] | T![union] | T![intersect] | T![except]
    ) || matches!(
        kind,
        T![join] | T![inner] | T![left] | T![right] | T![full] | T![cross] | T![natural]
    )
}
