//! The patterns in `sql-lsp.toml`.

use expect_test::expect;

use super::{assert_fails, findings};
use crate::support::Project;

const CONFIG: &str = r#"
[[lint.rules]]
name = "no-ceiling"
pattern = "ceiling($a)"
replacement = "ceil($a)"
message = "we write ceil($a)"
safe = true

[[lint.rules]]
name = "exact-count"
pattern = "count(DISTINCT ${a:column(orders.custkey)})"
replacement = "approx_distinct($a)"
message = "an exact count is slow"
severity = "info"

[[lint.overrides]]
paths = ["legacy"]
ignore = ["house"]
"#;

const QUERY: &str =
    "SELECT ceiling(max(totalprice)), count(DISTINCT custkey) FROM tpch.tiny.orders\n";

fn project() -> Project {
    Project::new(&[
        ("sql-lsp.toml", CONFIG),
        ("q.sql", QUERY),
        ("legacy/q.sql", QUERY),
    ])
}

#[test]
fn they_are_shown_and_selected_like_other_rules() {
    let project = project();
    expect![[r#"
        warning[no-ceiling]: we write ceil(max(totalprice))
         --> q.sql:1:8
          |
        1 | SELECT ceiling(max(totalprice)), count(DISTINCT custkey) FROM tpch.tiny.orders
          |        ^^^^^^^^^^^^^^^^^^^^^^^^
        safe fix: Replace with `ceil(max(totalprice))`
          |
        1 - SELECT ceiling(max(totalprice)), count(DISTINCT custkey) FROM tpch.tiny.orders
        1 + SELECT ceil(max(totalprice)), count(DISTINCT custkey) FROM tpch.tiny.orders
          |

        info[exact-count]: an exact count is slow
         --> q.sql:1:34
          |
        1 | SELECT ceiling(max(totalprice)), count(DISTINCT custkey) FROM tpch.tiny.orders
          |                                  ^^^^^^^^^^^^^^^^^^^^^^^
        unsafe fix: Replace with `approx_distinct(custkey)`
          |
        1 - SELECT ceiling(max(totalprice)), count(DISTINCT custkey) FROM tpch.tiny.orders
        1 + SELECT ceiling(max(totalprice)), approx_distinct(custkey) FROM tpch.tiny.orders
          |

        Checked 2 files: 1 warning, 1 info. --fix mends 1, and 1 more with --unsafe-fixes.
    "#]]
    .assert_eq(&project.run(&["check"]).stdout);
    assert_eq!(
        findings(&project, &["q.sql", "--select", "exact-count"]),
        ["q.sql:1:34 exact-count"]
    );
    assert_eq!(project.run(&["check", "--ignore", "no-ceiling"]).code, 0);
    assert_fails(
        &project.run(&["check", "--select", "no-celing"]),
        "did you mean `no-ceiling`?",
    );
    assert!(
        project
            .run(&["rule", "no-ceiling"])
            .stdout
            .contains("with a safe fix")
    );
    assert!(project.run(&["rule"]).stdout.contains("exact-count  info"));
}

#[test]
fn they_are_suppressed_like_other_rules() {
    let project = project();
    project.write(
        "q.sql",
        format!("-- sql-lsp: ignore no-ceiling\n{QUERY};SELECT 1 -- sql-lsp: ignore exact-count"),
    );
    assert_eq!(
        findings(&project, &[]),
        ["q.sql:2:34 exact-count", "q.sql:3:11 unused-suppression"]
    );
}

#[test]
fn only_a_fix_declared_safe_is_applied_unasked() {
    let project = project();
    project.run(&["check", "--fix"]);
    assert_eq!(project.read("q.sql"), QUERY.replace("ceiling", "ceil"));
    project.run(&["check", "--fix", "--unsafe-fixes"]);
    assert_eq!(
        project.read("q.sql"),
        "SELECT ceil(max(totalprice)), approx_distinct(custkey) FROM tpch.tiny.orders\n"
    );
    assert_eq!(project.read("legacy/q.sql"), QUERY);
}

#[test]
fn a_bad_rule_is_refused() {
    let project = project();
    let check = |old: &str, new: &str| {
        project.write("sql-lsp.toml", CONFIG.replace(old, new));
        project.run(&["check"])
    };
    expect![[r#"
        error: sql-lsp.toml:4:11: `lint.rules.pattern`: expected an expression before `)`
            ceiling($a +)
                        ^
    "#]]
    .assert_eq(&check("ceiling($a)", "ceiling($a +)").stderr);
    assert_fails(
        &check("\"info\"", "\"error\""),
        "`error` is kept for what Trino refuses",
    );
    assert_fails(
        &check("exact-count", "no-ceiling"),
        "another rule has this name",
    );
    assert_fails(&check("exact-count", "null-comparison"), "built in");
}
