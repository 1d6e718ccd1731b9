//! Helpers for the tests of rules.

use std::fmt::Write;

use expect_test::Expect;
use semantics::testing::TestProject;
use semantics::{Diagnostic, Fix, Severity};

use crate::{LintSettings, Rule};

/// [`TestProject::new`], except that `tpch`, the default catalog, may have tables and functions that are not known.
pub(crate) fn project() -> TestProject {
    let complete = TestProject::new();
    let mut settings = complete.project.settings(&complete.db).clone();
    settings.complete.remove("tpch");
    settings.lists_every_catalog = false;
    TestProject::with_settings(settings)
}

/// What one rule finds in SQL, which must have no error. The SQL may begin with the `CREATE`s that it needs.
#[track_caller]
pub(crate) fn findings(rule: &Rule, sql: &str) -> Vec<Diagnostic> {
    let project = project();
    let settings = LintSettings { select: vec![rule.name.into(), "errors".into()], ..LintSettings::default() };
    let found = crate::check(&project.db, project.unlisted_file(sql), &settings);
    assert!(found.iter().all(|it| it.severity != Severity::Error), "{sql}\nhas errors: {found:#?}");
    found
}

/// Compares each finding's text, message and help, and the SQL that each of its fixes leaves.
#[track_caller]
#[allow(dead_code)]
pub(crate) fn check(rule: &Rule, sql: &str, expected: Expect) {
    let mut shown = String::new();
    for diagnostic in findings(rule, sql) {
        writeln!(shown, "{}: {}", &sql[diagnostic.range], diagnostic.message).unwrap();
        diagnostic.help.iter().for_each(|help| writeln!(shown, "  help: {help}").unwrap());
        diagnostic.fixes.iter().for_each(|fix| writeln!(shown, "  {:?}: {}", fix.safety, fixed(sql, fix)).unwrap());
    }
    expected.assert_eq(&shown);
}

#[track_caller]
#[allow(dead_code)]
pub(crate) fn check_silent(rule: &Rule, cases: &[&str]) {
    for sql in cases {
        assert_eq!(findings(rule, sql), [], "{sql}");
    }
}

fn fixed(sql: &str, fix: &Fix) -> String {
    let mut edits: Vec<_> = fix.edits.iter().collect();
    edits.sort_by_key(|edit| edit.range.start());
    let mut text = sql.to_owned();
    edits.iter().rev().for_each(|edit| text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text));
    text
}
