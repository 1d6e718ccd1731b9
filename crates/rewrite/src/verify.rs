//! Checks an edit by parsing and analysing the statement again.
//!
//! It cannot prove that the rows stay the same: that is the job of whoever makes the fix. It catches what text edits
//! get wrong by accident: a broken statement, a captured name, a changed column, a lost comment, a shifted `?`.

mod bindings;
mod provenance;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use semantics::tree::Tree;
use semantics::{Analysis, Db, Fix, Safety, Severity, Statement, analyze, analyze_edited};
use syntax::ast::AstNode;
use syntax::{NodeOrToken, SyntaxKind, SyntaxNode, TextEdit, TextRange, TextSize};

use self::provenance::Provenance;
use crate::editor::Move;
use crate::{apply, without_overlaps};

/// Repairs are checked one by one while that analyses no more than this many bytes, and in groups from there on.
const MAX_BYTES_ONE_BY_ONE: usize = 16 * 1024;
/// One statement is analysed again this many times, or for this many bytes if that is more. Fixes still unchecked fail.
const MAX_TRIALS: usize = 8;
const MAX_BYTES: usize = 1024 * 1024;

/// Whether a lint's fix may be offered.
///
/// After any fix the statement parses, has all its comments and has no new error. After a safe one, also, each name
/// that is left binds as before, the output columns and the `?`s are the same, and no volatile call is repeated.
pub fn verify(db: &Db, statement: Statement<'_>, fix: &Fix) -> bool {
    Verifier::new(db, statement).accepts(&fix.edits, &[], fix.safety.into())
}

/// Whether each of some fixes of errors may be offered: the statement keeps its comments, and gains no error where it is
/// edited. Errors that the first one hid may come to light elsewhere.
pub fn verify_repairs(db: &Db, statement: Statement<'_>, fixes: &[&Fix]) -> Vec<bool> {
    let verifier = Verifier::new(db, statement);
    // One repair may make up for what another leaves broken, so they are tried singly where that is quick.
    if fixes.len() * verifier.text.len() > MAX_BYTES_ONE_BY_ONE {
        return verifier.accepts_each(fixes, |_| Promise::Mends).passed;
    }
    let mends = |fix: &&Fix| verifier.accepts(&fix.edits, &[], Promise::Mends);
    fixes.iter().map(mends).collect()
}

/// [`verify`] for each of many fixes, in time linear in the size of the statement. A safe one must also leave a
/// statement that the caller `approves`.
pub fn verify_all(
    db: &Db,
    statement: Statement<'_>,
    analysis: &Arc<Analysis>,
    fixes: &[&Fix],
    approves: &dyn Fn(&Edited<'_>) -> bool,
) -> Verdicts {
    let verifier = Verifier {
        approves,
        ..Verifier::with(db, statement, analysis.clone())
    };
    verifier.accepts_each(fixes, |fix| fix.safety.into())
}

/// What came of verifying some fixes.
pub struct Verdicts {
    /// For each fix.
    pub passed: Vec<bool>,
    /// Some have not passed only because the trials ran out.
    pub is_cut_short: bool,
}

/// A statement after an edit.
pub struct Edited<'a> {
    pub statement: &'a syntax::ast::Statement,
    pub analysis: &'a Arc<Analysis>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Promise {
    SameResult,
    /// An expression is put in the place of another: its `?`s keep their numbers, and what it declares captures no name.
    NoCapture,
    NoNewError,
    Mends,
}

impl From<Safety> for Promise {
    fn from(safety: Safety) -> Promise {
        if safety == Safety::Safe {
            Promise::SameResult
        } else {
            Promise::NoNewError
        }
    }
}

pub(crate) struct Verifier<'db> {
    db: &'db Db,
    statement: Statement<'db>,
    analysis: Arc<Analysis>,
    text: &'db str,
    marks: Marks,
    approves: &'db dyn Fn(&Edited<'_>) -> bool,
}

impl<'db> Verifier<'db> {
    pub fn new(db: &'db Db, statement: Statement<'db>) -> Verifier<'db> {
        Verifier::with(db, statement, analyze(db, statement))
    }

    fn with(db: &'db Db, statement: Statement<'db>, analysis: Arc<Analysis>) -> Verifier<'db> {
        let text = statement.text(db);
        Verifier {
            db,
            statement,
            analysis,
            marks: Marks::of(&statement.syntax(db), text),
            text,
            approves: &|_| true,
        }
    }

    /// Nearly all fixes pass, so they are tried together, and a group that fails is halved.
    fn accepts_each(&self, fixes: &[&Fix], promise: fn(&Fix) -> Promise) -> Verdicts {
        let size = self.text.len().max(1);
        let mut passed = vec![false; fixes.len()];
        let (safe, other) =
            (0..fixes.len()).partition(|index| promise(fixes[*index]) == Promise::SameResult);
        let mut groups = VecDeque::<Vec<usize>>::from([safe, other]);
        groups.retain(|group| !group.is_empty());
        for _ in 0..MAX_TRIALS.max(MAX_BYTES / size) {
            let Some(group) = groups.pop_front() else {
                break;
            };
            let (mut group, waiting) = without_overlaps(group, |index| {
                fixes[*index].edits.iter().map(|it| it.range).collect()
            });
            groups.extend((!waiting.is_empty()).then_some(waiting));
            let edits: Vec<TextEdit> = group
                .iter()
                .flat_map(|index| fixes[*index].edits.clone())
                .collect();
            if self.accepts(&edits, &[], promise(fixes[group[0]])) {
                group.iter().for_each(|index| passed[*index] = true);
            } else if group.len() > 1 {
                let second_half = group.split_off(group.len() / 2);
                groups.extend([group, second_half]);
            }
        }
        Verdicts {
            passed,
            is_cut_short: !groups.is_empty(),
        }
    }

    pub fn accepts(&self, edits: &[TextEdit], moves: &[Move], promise: Promise) -> bool {
        let Some(mut provenance) = Provenance::new(self.text, edits, moves) else {
            return false;
        };
        let text = apply(self.text, edits);
        let parse = syntax::parse_as(&text, self.statement.file(self.db).grammar(self.db, None));
        let marks = Marks::of(&parse.syntax(), &text);
        if text == self.text || !self.marks.has_comments_in(&marks, promise) {
            return false;
        }
        if !parse.errors().is_empty() {
            return promise == Promise::Mends
                && self.statement.is_broken(self.db)
                && parse
                    .errors()
                    .iter()
                    .all(|error| !provenance.touches_edit(error.range));
        }
        if self.statement.is_broken(self.db) {
            return promise == Promise::Mends;
        }
        let tree = parse.tree();
        let Some(node) = tree.statements().last() else {
            return false;
        };
        let counts_parameters = promise == Promise::SameResult
            || promise == Promise::NoCapture && !self.marks.parameters.is_empty();
        if promise == Promise::SameResult && tree.statements().count() > 1
            || counts_parameters && !self.marks.has_parameters_in(&marks, &provenance)
        {
            return false;
        }
        provenance.count_from(node.syntax().text_range().start());
        let before = &self.analysis;
        let after = Arc::new(analyze_edited(self.db, self.statement, edits, &node));
        if before.is_cut_short || after.is_cut_short {
            return false;
        }
        let known: FxHashSet<_> = errors(before)
            .map(|(code, range)| (code, Some(range.start())))
            .collect();
        let mut new_errors = errors(&after).filter(|(code, range)| {
            !known.contains(&(*code, provenance.old_offset(range.start())))
        });
        match promise {
            Promise::Mends => new_errors.all(|(_, range)| !provenance.touches_edit(range)),
            Promise::NoNewError => new_errors.next().is_none(),
            Promise::NoCapture => {
                new_errors.next().is_none()
                    && !bindings::has_captured(&before.tree, &after.tree, &provenance)
            }
            Promise::SameResult => {
                new_errors.next().is_none()
                    && has_same_output(&before.tree, &after.tree)
                    && logic::volatile_calls(&after.tree).len()
                        <= logic::volatile_calls(&before.tree).len()
                    && bindings::are_same(&before.tree, &after.tree, &provenance)
                    && (self.approves)(&Edited {
                        analysis: &after,
                        statement: &node,
                    })
            }
        }
    }
}

fn errors(analysis: &Analysis) -> impl Iterator<Item = (&'static str, TextRange)> {
    analysis
        .diagnostics
        .iter()
        .filter(|it| it.severity == Severity::Error)
        .map(|it| (it.code, it.range))
}

fn has_same_output(before: &Tree, after: &Tree) -> bool {
    use semantics::tree::StatementKind::*;
    let output = |tree: &Tree| {
        let (Query(query)
        | Insert { query, .. }
        | Create {
            query: Some(query), ..
        }) = tree.statement.kind
        else {
            return None;
        };
        let columns = tree[query]
            .columns
            .iter()
            .map(|column| (tree[*column].name.clone(), tree[*column].ty.clone()));
        Some((tree[query].is_open, columns.collect::<Vec<_>>()))
    };
    let targets = |tree: &Tree| match &tree.statement.kind {
        Insert { columns, .. } => columns.clone(),
        _ => Vec::new(),
    };
    output(before) == output(after) && targets(before) == targets(after)
}

/// The tokens that no edit may lose.
#[derive(Default)]
struct Marks {
    /// Sorted.
    comments: Vec<String>,
    parameters: Vec<TextSize>,
}

impl Marks {
    fn of(root: &SyntaxNode, text: &str) -> Marks {
        let mut marks = Marks::default();
        let bytes = text.as_bytes();
        let mut done = 0;
        for at in memchr::memchr3_iter(b'-', b'/', b'?', bytes) {
            let is_sign = matches!(
                bytes[at..],
                [b'-', b'-', ..] | [b'/', b'*', ..] | [b'?', ..]
            );
            if at < done || !is_sign {
                continue;
            }
            let sign = TextRange::at(TextSize::new(at as u32), 1.into());
            let NodeOrToken::Token(token) = root.covering_element(sign) else {
                continue;
            };
            done = token.text_range().end().into();
            if token.kind().is_comment() {
                marks.comments.push(token.text().trim_end().to_owned());
            } else if token
                .parent()
                .is_some_and(|it| it.kind() == SyntaxKind::PARAMETER)
            {
                marks.parameters.push(sign.start());
            }
        }
        marks.comments.sort_unstable();
        marks
    }

    /// A comment may be copied along with its code. A new one is most likely code that an edit has turned into one,
    /// unless it mends another dialect's comment.
    fn has_comments_in(&self, after: &Marks, promise: Promise) -> bool {
        let mut left = after.comments.iter();
        self.comments
            .iter()
            .all(|comment| left.any(|it| it == comment))
            && (promise == Promise::Mends
                || after
                    .comments
                    .iter()
                    .all(|it| self.comments.binary_search(it).is_ok()))
    }

    /// Parameters are numbered by position. One that is written anew can only be the one that is missing.
    fn has_parameters_in(&self, after: &Marks, provenance: &Provenance) -> bool {
        let origins: Vec<Option<TextSize>> = after
            .parameters
            .iter()
            .map(|it| provenance.old_offset(*it))
            .collect();
        origins.len() == self.parameters.len()
            && origins.iter().filter(|origin| origin.is_none()).count() <= 1
            && origins
                .iter()
                .zip(&self.parameters)
                .all(|(origin, old)| origin.is_none_or(|it| it == *old))
    }
}
