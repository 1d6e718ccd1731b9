//! Helpers for the tests of rules.

use std::fmt::Write;

use expect_test::Expect;
use semantics::testing::TestProject;
use semantics::{Diagnostic, Severity};

use crate::{LintSettings, Rule};

/// [`TestProject::new`], except that there may be further catalogs and functions.
pub(crate) fn project() -> TestProject {
    let complete = TestProject::new();
    let mut settings = complete.project.settings(&complete.db).clone();
    settings.complete.remove("tpch");
    settings.lists_every_catalog = false;
    let properties = [("warp-speed.proxied-connector".into(), Some("hive".into()))].into();
    let warp = catalog::CatalogSettings {
        connector: "warp_speed".into(),
        properties,
        ..Default::default()
    };
    settings.catalogs.insert("warp".into(), warp);
    let days = catalog::ColumnStatistics {
        distinct: Some(1000.0),
        ..Default::default()
    };
    let clicks = catalog::TableStatistics {
        rows: 40e9,
        columns: [("day".into(), days)].into(),
        ..Default::default()
    };
    settings.statistics.insert(
        catalog::TableName::new("hive", "web", "clicks"),
        clicks.into(),
    );
    settings.budget.max_rows = Some(5_000_000_000);
    TestProject::with_settings(settings)
}

/// Starts SQL that is to be read as Athena's.
const ON_ATHENA: &str = "-- On Athena\n";

/// A table with a name of one letter stands for any table that has no definition. Any other name must exist, so that a
/// typing mistake fails its test.
fn project_for(sql: &str) -> TestProject {
    if sql.starts_with(ON_ATHENA) {
        let settings = catalog::Settings::default().with_dialect(catalog::Dialect::Athena);
        return TestProject::with_settings(settings);
    }
    let strict = project();
    let errors = crate::errors(&strict.db, strict.unlisted_file(sql));
    let missing: Vec<&str> = errors
        .iter()
        .filter(|it| it.code == "table-not-found")
        .map(|it| &sql[it.range])
        .collect();
    if missing.is_empty() {
        return strict;
    }
    assert!(
        missing.iter().all(|name| name.len() == 1),
        "{sql}\nreads tables that do not exist: {missing:?}"
    );
    open_project()
}

/// A project that knows the columns of a few TPC-H tables, and takes any other table on trust.
pub(crate) fn open_project() -> TestProject {
    let mut project = TestProject::with_settings(catalog::Settings::default());
    for table in ["customer", "nation", "orders", "region"] {
        project.add_ddl(&format!("CREATE TABLE {table} (LIKE tpch.tiny.{table})"));
    }
    project
}

/// What one rule finds in SQL, which must have no error. The SQL may begin with the `CREATE`s that it needs.
#[track_caller]
pub(crate) fn findings(rule: &Rule, sql: &str) -> Vec<Diagnostic> {
    let settings = LintSettings {
        select: vec![rule.name.into(), "errors".into()],
        ..LintSettings::default()
    };
    let project = project_for(sql);
    let found = crate::check(&project.db, project.unlisted_file(sql), &settings);
    assert!(
        found.iter().all(|it| it.severity != Severity::Error),
        "{sql}\nhas errors: {found:#?}"
    );
    found
}

/// Compares each finding's text, message and help, and the SQL that each of its fixes leaves.
#[track_caller]
pub(crate) fn check(rule: &Rule, sql: &str, expected: Expect) {
    let mut shown = String::new();
    for diagnostic in findings(rule, sql) {
        writeln!(shown, "{}: {}", &sql[diagnostic.range], diagnostic.message).unwrap();
        diagnostic
            .help
            .iter()
            .for_each(|help| writeln!(shown, "  help: {help}").unwrap());
        diagnostic.fixes.iter().for_each(|fix| {
            writeln!(
                shown,
                "  {:?}: {}",
                fix.safety,
                rewrite::apply(sql, &fix.edits)
            )
            .unwrap()
        });
    }
    expected.assert_eq(&shown);
}

#[track_caller]
pub(crate) fn check_silent(rule: &Rule, cases: &[&str]) {
    for sql in cases {
        assert_eq!(findings(rule, sql), [], "{sql}");
    }
}

/// Each case has exactly one finding.
#[track_caller]
pub(crate) fn check_reported(rule: &Rule, cases: &[&str]) {
    for sql in cases {
        let found = findings(rule, sql);
        assert_eq!(found.len(), 1, "{sql}\n{found:#?}");
    }
}
