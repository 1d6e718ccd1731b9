//! The fixes and refactorings on offer at a place.

use lint::LintSettings;
use rewrite::AssistKind;
use semantics::{Db, Diagnostic, Safety, Severity, SourceFile};
use syntax::{TextEdit, TextRange};

use crate::site::Site;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    pub edits: Vec<TextEdit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ActionKind {
    Fix(Box<Diagnostic>, Safety),
    Refactoring(AssistKind),
    FixAll,
}

/// The fixes of the diagnostics that touch a range.
pub fn fixes(db: &Db, file: SourceFile, settings: &LintSettings, range: TextRange) -> Vec<Action> {
    // Advice on the order of joins is about the whole `FROM` clause, though it is shown at one table.
    let from_clause = from_clause_at(db, file, range);
    let join_rules = lint::GROUPS
        .iter()
        .filter(|it| it.name == "join-order")
        .flat_map(|it| it.rules);
    let is_here = |diagnostic: &Diagnostic| {
        diagnostic.range.intersect(range).is_some()
            || from_clause.is_some_and(|clause| clause.contains_range(diagnostic.range))
                && join_rules.clone().any(|rule| rule.name == diagnostic.code)
    };
    let mut found = Vec::new();
    for diagnostic in lint::check(db, file, settings).into_iter().filter(is_here) {
        // A statement with a typo has no result that mending the typo could change.
        let has_result = diagnostic.severity != Severity::Error
            && (settings.is_house_rule(diagnostic.code)
                || lint::rules().any(|it| it.name == diagnostic.code && it.judges_valid_sql()));
        found.extend(diagnostic.fixes.iter().map(|fix| Action {
            title: if fix.safety == Safety::Safe || !has_result {
                fix.title.clone()
            } else {
                format!("{} (may change the result)", fix.title)
            },
            kind: ActionKind::Fix(Box::new(diagnostic.clone()), fix.safety),
            edits: fix.edits.clone(),
        }));
    }
    found
}

fn from_clause_at(db: &Db, file: SourceFile, range: TextRange) -> Option<TextRange> {
    let (site, offset) = Site::at(db, file, range.start())?;
    // The cursor may be past the end of the statement.
    let offset = Some(offset).filter(|it| site.root.text_range().contains(*it))?;
    let token = site.root.token_at_offset(offset).right_biased()?;
    let clause = token
        .parent_ancestors()
        .find(|it| it.kind() == syntax::SyntaxKind::FROM_CLAUSE)?;
    Some(site.source_range(clause.text_range()))
}

/// The refactorings at a cursor or a selection, that keep the result however the file renders.
pub fn refactorings(db: &Db, file: SourceFile, range: TextRange) -> Vec<Action> {
    let Some((site, start)) = Site::at(db, file, range.start()) else {
        return Vec::new();
    };
    let map = &site.statement.variant(db).rendered.map;
    let end = map
        .to_sql(range.end())
        .and_then(|end| end.checked_sub(site.start));
    let span = TextRange::new(start, end.unwrap_or(start).max(start));
    let action = |assist: rewrite::Assist| Action {
        title: assist.title,
        kind: ActionKind::Refactoring(assist.kind),
        edits: assist.edits,
    };
    rewrite::refactorings(db, site.located(), span, None)
        .into_iter()
        .map(action)
        .collect()
}

/// What `check --fix` would do, if anything, as one edit.
pub fn fix_all(db: &Db, file: SourceFile, settings: &LintSettings) -> Option<Action> {
    let old = &**file.text(db);
    let new = lint::fix(db, file, settings, false).text;
    let edits = vec![TextEdit::between(old, &new)];
    (old != new).then(|| Action {
        title: "Apply all safe fixes".into(),
        kind: ActionKind::FixAll,
        edits,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    #[track_caller]
    fn check(text: &str, feature: impl Fn(&Fixture, TextRange) -> Vec<Action>, expected: &[&str]) {
        let fixture = Fixture::new(text);
        let actions = feature(&fixture, TextRange::empty(fixture.offset));
        let results: Vec<String> = actions
            .iter()
            .map(|it| rewrite::apply(fixture.text(), &it.edits))
            .collect();
        assert_eq!(results, expected);
    }

    #[test]
    fn offers_only_the_fixes_at_the_cursor() {
        let feature =
            |it: &Fixture, range| fixes(it.db(), it.file, &LintSettings::default(), range);
        check(
            "SELECT nmae FROM nation; SELECT $0nmae FROM region",
            feature,
            &["SELECT nmae FROM nation; SELECT name FROM region"],
        );
    }

    #[test]
    fn only_a_fix_of_sql_that_runs_warns_of_its_result() {
        let title = |text| {
            let it = Fixture::new(text);
            fixes(it.db(), it.file, &LintSettings::default(), it.whole())
                .remove(0)
                .title
        };
        assert_eq!(title("SELECT nmae FROM nation"), "Change to `name`");
        assert!(title("SELECT name = NULL FROM nation").ends_with("(may change the result)"));
    }

    #[test]
    fn offers_another_order_of_joins_anywhere_in_the_from_clause() {
        check(
            "USE tpch.sf100; SELECT 1 $0FROM customer c JOIN orders o ON o.custkey = c.custkey",
            |it, range| fixes(it.db(), it.file, &LintSettings::default(), range),
            &["USE tpch.sf100; SELECT 1 FROM orders o JOIN customer c ON o.custkey = c.custkey"],
        );
    }

    #[test]
    fn moves_a_refactoring_to_its_statement() {
        let feature = |it: &Fixture, range| refactorings(it.db(), it.file, range);
        let ddl = "CREATE TABLE memory.s.t (a int);";
        check(
            &format!("{ddl} INSERT INTO $0memory.s.t VALUES 1"),
            feature,
            &[&format!("{ddl} INSERT INTO memory.s.t (a) VALUES 1")],
        );
    }

    #[test]
    fn fixes_everything_that_is_safe() {
        let feature = |it: &Fixture, _| {
            fix_all(it.db(), it.file, &LintSettings::default())
                .into_iter()
                .collect()
        };
        let text = "SELECT 1;\r\nSELECT `name` FROM nation;\r\nSELECT `name` FROM region;\r\nSELECT nmae FROM nation";
        check(text, feature, &[&text.replace('`', "\"")]);
        check("SELECT nmae FROM nation", feature, &[]);
    }
}
