//! Takes the fixes that fail the verifier off their diagnostics.

use semantics::{Db, Diagnostic, Fix, Severity, Statement, Variant};

use crate::rules::simplify;

/// A simpler form that cannot be written is not worth a hint, so such a finding goes with its fix.
pub(crate) fn lints(db: &Db, statement: Statement<'_>, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let fixes: Vec<&Fix> = found.iter().flat_map(|diagnostic| &diagnostic.fixes).collect();
    if !fixes.is_empty() {
        let mut verdicts = rewrite::verify_all(db, statement, &fixes).into_iter();
        found.iter_mut().for_each(|diagnostic| diagnostic.fixes.retain(|_| verdicts.next() == Some(true)));
        found.retain(|diagnostic| !diagnostic.fixes.is_empty() || !simplify::has_rule(diagnostic.code));
    }
    found
}

/// Whether it is a hint whose fixes keep clear of comments and parameters, the usual reasons to fail the verifier.
pub(crate) fn is_plain_hint(diagnostic: &Diagnostic, text: &str) -> bool {
    let is_plain = |replaced: &str| !["--", "/*", "?"].iter().any(|sign| replaced.contains(sign));
    let mut edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
    diagnostic.severity == Severity::Hint
        && edits.all(|edit| text.get(std::ops::Range::<usize>::from(edit.range)).is_some_and(is_plain))
}

/// `found` has ranges in the variant's SQL. A fix that reaches beyond one statement is the parser's, and stays.
pub(crate) fn errors(db: &Db, variant: Variant<'_>, found: &mut [Diagnostic]) {
    let place = |diagnostic: &Diagnostic| variant.statement_at(diagnostic.range.start());
    let mut placed: Vec<_> =
        found.iter_mut().filter(|it| !it.fixes.is_empty()).filter_map(|it| Some((place(it)?, it))).collect();
    placed.sort_by_key(|(located, _)| located.range.start());
    for group in placed.chunk_by_mut(|a, b| a.0 == b.0) {
        let located = group[0].0;
        let is_inside = |fix: &Fix| fix.edits.iter().all(|edit| located.range.contains_range(edit.range));
        let mut fixes: Vec<Fix> =
            group.iter().flat_map(|(_, it)| &it.fixes).filter(|fix| is_inside(fix)).cloned().collect();
        fixes.iter_mut().flat_map(|fix| &mut fix.edits).for_each(|edit| edit.range -= located.range.start());
        let mut verdicts =
            rewrite::verify_repairs(db, located.statement, &fixes.iter().collect::<Vec<_>>()).into_iter();
        group.iter_mut().for_each(|(_, it)| it.fixes.retain(|fix| !is_inside(fix) || verdicts.next() == Some(true)));
    }
}
