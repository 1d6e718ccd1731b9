//! Older Trino releases and Presto. Trino 403 and Presto 0.296 gave the verdicts that name them.

use catalog::{Dialect, Settings};
use sql_lsp_semantics::errors;
use sql_lsp_semantics::testing::TestProject;

use crate::columns;

fn with_tpch() -> Settings {
    Settings {
        default_catalog: Some("tpch".into()),
        default_schema: Some("tiny".into()),
        ..Settings::default()
    }
}

fn trino(trino_version: u32) -> TestProject {
    TestProject::with_settings(Settings {
        trino_version,
        ..with_tpch()
    })
}

fn presto(is_dialect_chosen: bool) -> TestProject {
    TestProject::with_settings(
        Settings {
            is_dialect_chosen,
            ..with_tpch()
        }
        .with_dialect(Dialect::Presto),
    )
}

fn messages(project: &TestProject, sql: &str) -> String {
    let found = errors(
        &project.db,
        project.unlisted_file(&sql.replace("\\n", "\n")),
    );
    let lines: Vec<_> = found
        .iter()
        .map(|it| format!("{}: {}", it.severity.name(), it.message))
        .collect();
    lines.join("\n")
}

/// Each with the first release that takes it, and whether Presto does.
fn statements() -> impl Iterator<Item = (Option<u32>, bool, &'static str)> {
    include_str!("data/releases.txt")
        .lines()
        .skip(1)
        .map(|line| {
            let (release, rest) = line.split_once(' ').unwrap();
            let (in_presto, sql) = rest.split_once(' ').unwrap();
            (release.parse().ok(), in_presto == "yes", sql)
        })
}

#[test]
fn a_feature_is_refused_until_its_release() {
    for (release, _, sql) in statements() {
        let first = release.unwrap_or(351);
        assert!(
            !messages(&trino(first), sql).contains("needs Trino"),
            "{sql}"
        );
        // There the word is the name of a column.
        if release.is_some() && !sql.ends_with("AUTO") {
            let said = messages(&trino(first - 1), sql);
            assert!(
                said.contains(&format!("needs Trino {first}")),
                "{sql}: {said}"
            );
        }
    }
}

#[test]
fn presto_refuses_what_only_trino_has() {
    let project = presto(true);
    for (_, is_in_presto, sql) in statements().filter(|it| !it.2.ends_with("AUTO")) {
        let said = messages(&project, sql);
        assert_eq!(
            !said.contains("not in Presto"),
            is_in_presto,
            "{sql}: {said}"
        );
    }
}

#[test]
fn presto_that_was_only_detected_is_not_held_to_its_limits() {
    assert_eq!(
        messages(
            &presto(false),
            "SELECT concat_ws(',', name), CAST(now() AS timestamp(6)) FROM nation"
        ),
        ""
    );
}

#[test]
fn a_function_that_presto_lacks_may_come_from_a_plugin() {
    assert_eq!(
        messages(&presto(true), "SELECT soundex('a')"),
        "warning: `soundex` is in Trino, but not in Presto 0.296"
    );
}

#[test]
fn a_later_function_or_signature_names_its_release() {
    assert_eq!(
        messages(
            &trino(403),
            "SELECT any_value(1), cosine_similarity(ARRAY[1], ARRAY[2])"
        ),
        "error: `any_value` needs Trino 420, and this is checked for Trino 403\n\
         error: `cosine_similarity` with these arguments needs Trino 465, and this is checked for Trino 403"
    );
}

#[test]
fn decimals_had_fewer_places_before_477() {
    let sql = "SELECT BIGINT '9' / 300.0";
    assert_eq!(columns(&trino(476), sql), "decimal(21,1)");
    assert_eq!(columns(&presto(true), sql), "decimal(21,1)");
    assert_eq!(columns(&trino(477), sql), "decimal(26,6)");
}

#[test]
fn text_became_char_before_482() {
    let sql = "SELECT coalesce(CHAR 'a', 'bcd'), CHAR 'a' || 'bcd'";
    assert_eq!(columns(&trino(403), sql), "char(3), char(4)");
}

#[test]
fn what_a_later_release_refuses_passes_before_it() {
    for sql in [
        "SELECT auto, overlaps FROM (VALUES (1, 2)) t (auto, overlaps)",
        "SELECT rank() OVER (ORDER BY name ROWS 1 PRECEDING) FROM nation",
        "SELECT json_value('[]', 'lax $[1]' RETURNING bigint DEFAULT (SELECT 42) ON EMPTY)",
    ] {
        assert_eq!(messages(&trino(403), sql), "", "{sql}");
        assert_ne!(messages(&trino(483), sql), "", "{sql}");
    }
}
