//! Takes the fixes that fail the verifier off their diagnostics.

use crate::rule_set::RuleSet;
use crate::templates::Kept;
use crate::warnings::{Warnings, is_mistake};
use rewrite::Edited;
use semantics::{Db, Diagnostic, Fix, Safety, Severity, Variant};
use std::cell::Cell;
use syntax::TextRange;

use crate::rules::simplify;
use crate::subject::Subject;

pub(crate) const TOO_MANY_FIXES: &str =
    "this statement has too many fixes to verify at once, so some fixes and hints are left out";

/// A simpler form that would cost a comment or a parameter is not worth a hint, so such a finding goes with its fix.
/// Any other finding stays.
///
/// `kept` says what the caller will keep of a finding. Fixes that it drops in any case are not verified.
pub(crate) fn lints(
    subject: &Subject<'_>,
    enabled: &RuleSet,
    mut found: Vec<Diagnostic>,
    kept: &dyn Fn(&Diagnostic) -> Kept,
) -> Vec<Diagnostic> {
    // To simplify `x = 1 AND x = 2` to `FALSE` is bad advice beside the warning that it is a mistake.
    let mistakes: Vec<TextRange> = found
        .iter()
        .filter(|it| is_mistake(it))
        .map(|it| it.range)
        .collect();
    found.retain(|it| {
        !simplify::has_rule(it.code)
            || mistakes
                .iter()
                .all(|range| range.intersect(it.range).is_none())
    });

    let text = subject.statement.text(subject.db);

    let stands_alone = |it: &Diagnostic| !simplify::has_rule(it.code) || is_plain_hint(it, text);
    let is_due = |it: &Diagnostic| {
        !it.fixes.is_empty()
            && match kept(it) {
                Kept::Nothing => false,
                Kept::Finding => !stands_alone(it),
                Kept::Fixes => true,
            }
    };
    let are_due: Vec<bool> = found.iter().map(is_due).collect();
    let due = found.iter().zip(&are_due).filter(|(_, is_due)| **is_due);
    let fixes: Vec<&Fix> = due.flat_map(|(diagnostic, _)| &diagnostic.fixes).collect();
    if fixes.is_empty() {
        return found;
    }
    let warnings = Warnings::among(subject, enabled, &found);
    let mut verdicts = verdicts(subject, &warnings, &fixes).into_iter();
    let verified = |(mut diagnostic, is_due): (Diagnostic, bool)| {
        if !is_due {
            return Some(diagnostic);
        }
        let stands_alone = stands_alone(&diagnostic);
        diagnostic.fixes.retain_mut(|fix| {
            let verdict = verdicts.next().flatten();
            fix.safety = verdict.unwrap_or(fix.safety);
            verdict.is_some()
        });
        (stands_alone || !diagnostic.fixes.is_empty()).then_some(diagnostic)
    };
    found
        .into_iter()
        .zip(are_due)
        .filter_map(verified)
        .collect()
}

/// How safe each fix turns out to be, or `None` if it may not be offered.
pub(crate) fn verdicts(
    subject: &Subject<'_>,
    warnings: &Warnings<'_, '_>,
    fixes: &[&Fix],
) -> Vec<Option<Safety>> {
    let verify = |fixes: &[&Fix], approves: &dyn Fn(&Edited<'_>) -> bool| {
        let verdicts = rewrite::verify_all(
            subject.db,
            subject.statement,
            &subject.analysis,
            fixes,
            approves,
        );
        if verdicts.is_cut_short {
            subject.note_limit(TOO_MANY_FIXES);
        }
        verdicts.passed
    };

    let has_disapproved = Cell::new(false);
    let keeps_warnings = |edited: &Edited<'_>| {
        let are_kept = warnings.are_kept_by(edited);
        has_disapproved.set(has_disapproved.get() || !are_kept);
        are_kept
    };
    let passed = verify(fixes, &keeps_warnings);
    // A fix that keeps the result and changes a warning is still offered, for someone who looks at it.
    let keep_result = if has_disapproved.get() {
        verify(fixes, &|_| true)
    } else {
        passed.clone()
    };
    let verdict = |(index, fix): (usize, &&Fix)| match passed[index] {
        true => Some(fix.safety),
        false => keep_result[index].then_some(Safety::Unsafe),
    };
    fixes.iter().enumerate().map(verdict).collect()
}

/// Whether it is a hint whose fixes keep clear of comments and parameters, the usual reasons to fail the verifier.
fn is_plain_hint(diagnostic: &Diagnostic, text: &str) -> bool {
    let is_plain = |replaced: &str| !["--", "/*", "?"].iter().any(|sign| replaced.contains(sign));
    let mut edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
    diagnostic.severity == Severity::Hint
        && edits.all(|edit| {
            text.get(std::ops::Range::<usize>::from(edit.range))
                .is_some_and(is_plain)
        })
}

/// `found` has ranges in the variant's SQL. A fix that reaches beyond one statement is the parser's, and stays.
pub(crate) fn errors(db: &Db, variant: Variant<'_>, found: &mut [Diagnostic]) {
    let place = |diagnostic: &Diagnostic| variant.statement_at(diagnostic.range.start());
    let mut placed: Vec<_> = found
        .iter_mut()
        .filter(|it| !it.fixes.is_empty())
        .filter_map(|it| Some((place(it)?, it)))
        .collect();
    placed.sort_by_key(|(located, _)| located.range.start());
    for group in placed.chunk_by_mut(|a, b| a.0 == b.0) {
        let located = group[0].0;
        let is_inside = |fix: &Fix| {
            fix.edits
                .iter()
                .all(|edit| located.range.contains_range(edit.range))
        };
        let mut fixes: Vec<Fix> = group
            .iter()
            .flat_map(|(_, it)| &it.fixes)
            .filter(|fix| is_inside(fix))
            .cloned()
            .collect();
        fixes
            .iter_mut()
            .flat_map(|fix| &mut fix.edits)
            .for_each(|edit| edit.range -= located.range.start());
        let mut verdicts =
            rewrite::verify_repairs(db, located.statement, &fixes.iter().collect::<Vec<_>>())
                .into_iter();
        group.iter_mut().for_each(|(_, it)| {
            it.fixes
                .retain(|fix| !is_inside(fix) || verdicts.next() == Some(true))
        });
    }
}
