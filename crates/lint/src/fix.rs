//! Applies fixes to a file until none is left.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use semantics::{Db, Diagnostic, Fix, Located, Safety, Severity, SourceFile};
use syntax::TextEdit;

use crate::{LintSettings, check};

/// Each pass analyses the file again, so this bounds the time that deeply nested fixes can take.
const MAX_PASSES: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fixed {
    pub text: String,
    /// How many fixes it took.
    pub applied: usize,
    /// The file with that text, to [`check`] for what is left. The project's own file is not changed.
    pub file: SourceFile,
}

/// Fixes that overlap wait for the next pass. Should two rules undo each other, it stops before going round.
pub fn fix(db: &Db, mut file: SourceFile, settings: &LintSettings, allow_unsafe: bool) -> Fixed {
    let mut applied = 0;
    let mut seen: FxHashSet<Arc<str>> = FxHashSet::from_iter([file.text(db).clone()]);
    for _ in 0..MAX_PASSES {
        let fixes = choose(db, file, check(db, file, settings), allow_unsafe);
        let edits: Vec<TextEdit> = fixes.iter().flat_map(|fix| fix.edits.clone()).collect();
        let text: Arc<str> = rewrite::apply(file.text(db), &edits).into();
        if !seen.insert(text.clone()) {
            break;
        }
        applied += fixes.len();
        file = file.draft(db, text);
    }
    Fixed { text: file.text(db).to_string(), applied, file }
}

struct Candidate {
    diagnostic: Diagnostic,
    fix: Fix,
}

/// The fixes of one pass.
fn choose(db: &Db, file: SourceFile, diagnostics: Vec<Diagnostic>, allow_unsafe: bool) -> Vec<Fix> {
    let candidate = |mut diagnostic: Diagnostic| {
        let fix = diagnostic.fixes.drain(..).find(|fix| allow_unsafe || fix.safety == Safety::Safe)?;
        Some(Candidate { diagnostic, fix })
    };
    let mut candidates: Vec<Candidate> = diagnostics.into_iter().filter_map(candidate).collect();
    // Inner ones first: they settle in as many passes as the text nests deep, and often settle what is around them.
    candidates.sort_by_key(|it| (it.diagnostic.severity != Severity::Error, it.diagnostic.range.len()));
    // A fix relies on the text that it reports, even where it does not edit it.
    let reach = |it: &Candidate| it.fix.edits.iter().map(|edit| edit.range).chain([it.diagnostic.range]).collect();
    let (candidates, _) = rewrite::without_overlaps(candidates, reach);

    let map = &semantics::render(db, file).map;
    let place = |it: Candidate| {
        let offset = map.to_sql(it.diagnostic.range.start());
        (offset.and_then(|offset| semantics::statement_at(db, file, offset)), it)
    };
    let mut placed: Vec<(Option<Located<'_>>, Candidate)> = candidates.into_iter().map(place).collect();
    placed.sort_by_key(|(statement, _)| statement.map(|it| it.range.start()));
    let mut chosen = Vec::new();
    for group in placed.chunk_by(|a, b| a.0 == b.0) {
        let errors = group.iter().take_while(|(_, it)| it.diagnostic.severity == Severity::Error).count();
        let fixes: Vec<&Fix> = group.iter().map(|(_, it)| &it.fix).collect();
        let count = match group[0].0 {
            // A lint may be only an effect of an error.
            _ if errors > 0 => errors,
            Some(statement) if fixes.len() > 1 && hold_together(db, file, statement, &fixes) => fixes.len(),
            _ => 1,
        };
        chosen.extend(fixes[..count].iter().copied().cloned());
    }
    chosen
}

/// Each fix was verified alone. Two can still clash, as when each removes one of a select's two columns.
fn hold_together(db: &Db, file: SourceFile, located: Located<'_>, fixes: &[&Fix]) -> bool {
    let map = &semantics::render(db, file).map;
    let in_statement = |edit: &TextEdit| {
        let start = map.to_sql(edit.range.start())?.checked_sub(located.range.start())?;
        Some(TextEdit { range: syntax::TextRange::at(start, edit.range.len()), text: edit.text.clone() })
    };
    let safety = if fixes.iter().all(|fix| fix.safety == Safety::Safe) { Safety::Safe } else { Safety::Unsafe };
    let edits: Option<Vec<TextEdit>> = fixes.iter().flat_map(|fix| &fix.edits).map(in_statement).collect();
    edits.is_some_and(|edits| rewrite::verify(db, located.statement, &Fix { title: String::new(), safety, edits }))
}
