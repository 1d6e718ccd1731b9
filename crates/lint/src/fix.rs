//! Applies fixes to a file until none is left.

use crate::rule_set::RuleSet;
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
        let fixes = choose(db, file, settings, allow_unsafe);
        let edits: Vec<TextEdit> = fixes.iter().flat_map(|fix| fix.edits.clone()).collect();
        let text: Arc<str> = rewrite::apply(file.text(db), &edits).into();
        if !seen.insert(text.clone()) {
            break;
        }
        applied += fixes.len();
        file = file.draft(db, text);
    }
    Fixed {
        text: file.text(db).to_string(),
        applied,
        file,
    }
}

struct Candidate {
    diagnostic: Diagnostic,
    fix: Fix,
}

/// The fixes of one pass.
fn choose(db: &Db, file: SourceFile, settings: &LintSettings, allow_unsafe: bool) -> Vec<Fix> {
    let diagnostics = check(db, file, settings);
    let enabled = RuleSet::new(settings, file.dialect(db));
    let candidate = |mut diagnostic: Diagnostic| {
        let fix = diagnostic
            .fixes
            .drain(..)
            .find(|fix| allow_unsafe || fix.safety == Safety::Safe)?;
        Some(Candidate { diagnostic, fix })
    };
    let mut candidates: Vec<Candidate> = diagnostics.into_iter().filter_map(candidate).collect();
    // Inner ones first: they settle in as many passes as the text nests deep, and often settle what is around them.
    candidates.sort_by_key(|it| {
        (
            it.diagnostic.severity != Severity::Error,
            it.diagnostic.range.len(),
        )
    });
    // A fix relies on the text that it reports, even where it does not edit it.
    let reach = |it: &Candidate| {
        it.fix
            .edits
            .iter()
            .map(|edit| edit.range)
            .chain([it.diagnostic.range])
            .collect()
    };
    let (candidates, _) = rewrite::without_overlaps(candidates, reach);

    let map = &semantics::render(db, file).map;
    let place = |it: Candidate| {
        let offset = map.to_sql(it.diagnostic.range.start());
        (
            offset.and_then(|offset| semantics::statement_at(db, file, offset)),
            it,
        )
    };
    let mut placed: Vec<(Option<Located<'_>>, Candidate)> =
        candidates.into_iter().map(place).collect();
    placed.sort_by_key(|(statement, _)| statement.map(|it| it.range.start()));
    let mut chosen = Vec::new();
    for group in placed.chunk_by(|a, b| a.0 == b.0) {
        let errors = group
            .iter()
            .take_while(|(_, it)| it.diagnostic.severity == Severity::Error)
            .count();
        let fixes: Vec<&Fix> = group.iter().map(|(_, it)| &it.fix).collect();
        let count = match group[0].0 {
            // A lint may be only an effect of an error.
            _ if errors > 0 => errors,
            Some(statement)
                if fixes.len() > 1 && hold_together(db, statement, &enabled, &fixes) =>
            {
                fixes.len()
            }
            _ => 1,
        };
        chosen.extend(fixes[..count].iter().copied().cloned());
    }
    chosen
}

/// Each fix was verified alone. Two can still clash, as when each removes one of a select's two columns.
fn hold_together(db: &Db, located: Located<'_>, enabled: &RuleSet, fixes: &[&Fix]) -> bool {
    let map = &located.statement.variant(db).rendered.map;
    let in_statement = |edit: &TextEdit| {
        let start = map
            .to_sql(edit.range.start())?
            .checked_sub(located.range.start())?;
        Some(TextEdit {
            range: syntax::TextRange::at(start, edit.range.len()),
            text: edit.text.clone(),
        })
    };
    let safety = if fixes.iter().all(|fix| fix.safety == Safety::Safe) {
        Safety::Safe
    } else {
        Safety::Unsafe
    };
    let edits: Option<Vec<TextEdit>> = fixes
        .iter()
        .flat_map(|fix| &fix.edits)
        .map(in_statement)
        .collect();
    let Some(edits) = edits else {
        return false;
    };
    let together = Fix {
        title: String::new(),
        safety,
        edits,
    };
    let subject = crate::subject::Subject::new(db, located.statement, false);
    let warnings = crate::warnings::Warnings::of(&subject, enabled);
    crate::verified::verdicts(&subject, &warnings, &[&together]) == [Some(safety)]
}
#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::project;

    #[track_caller]
    fn fixed(sql: &str, select: &[&str], allow_unsafe: bool) -> (String, usize) {
        let project = project();
        let settings = LintSettings {
            select: select.iter().map(|it| (*it).into()).collect(),
            ..LintSettings::default()
        };
        let once = fix(
            &project.db,
            project.unlisted_file(sql),
            &settings,
            allow_unsafe,
        );
        assert_eq!(
            fix(&project.db, once.file, &settings, allow_unsafe).applied,
            0,
            "{} has not settled",
            once.text
        );
        (once.text, once.applied)
    }

    #[test]
    fn overlapping_fixes_take_turns() {
        let sql = "SELECT 1 FROM other.s.t WHERE (a = 1 AND b = 1) OR (a = 1 AND NOT b <> 1 + 1);\nSELECT 2 WHERE TRUE; -- end";
        let expected = "SELECT 1 FROM other.s.t WHERE a = 1 AND b IN (1, 2);\nSELECT 2; -- end";
        assert_eq!(fixed(sql, &["simplify"], false), (expected.into(), 5));
    }

    #[test]
    fn unsafe_fixes_must_be_asked_for() {
        let sql = "SELECT 1 FROM other.s.t WHERE a = NULL";
        assert_eq!(fixed(sql, &["null-comparison"], false), (sql.into(), 0));
        assert_eq!(
            fixed(sql, &["null-comparison"], true),
            ("SELECT 1 FROM other.s.t WHERE a IS NULL".into(), 1)
        );
    }

    #[test]
    fn later_passes_over_a_ddl_file_see_the_schema_as_it_does() {
        let mut project = project();
        let ddl = |item| {
            format!(
                "CREATE TABLE memory.default.t (a integer);
                CREATE VIEW memory.default.v AS SELECT {item} AS a FROM memory.default.t"
            )
        };
        let file = project.add_ddl(&ddl("CAST(CAST(a AS integer) AS integer)"));
        assert_eq!(
            fix(&project.db, file, &LintSettings::default(), false).text,
            ddl("a")
        );
    }

    #[test]
    fn the_fixes_of_a_wide_statement_go_in_one_pass() {
        let query = |item: &str| {
            format!(
                "SELECT {} FROM other.s.t",
                vec![item; 10 * MAX_PASSES].join(", ")
            )
        };
        assert_eq!(
            fixed(&query("NOT a = 1"), &["simplify"], false),
            (query("a <> 1"), 10 * MAX_PASSES)
        );
    }
}
