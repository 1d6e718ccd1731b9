//! `sql-lsp rewrite`.

use expect_test::expect;

use super::assert_fails;
use crate::support::Project;

const NVL: [&str; 5] = [
    "rewrite",
    "--pattern",
    "nvl($a, $b)",
    "--replacement",
    "coalesce($a, $b)",
];
const QUERY: &str = "SELECT NVL(name, -- none\r\n  'x')\r\nFROM tpch.tiny.nation\r\n";

#[test]
fn searches_without_a_replacement() {
    let project = Project::new(&[("q.sql", QUERY)]);
    let output = project.run(&NVL[..3]);
    assert_eq!(
        (output.code, &*output.stdout),
        (0, "q.sql:1:8: NVL(name, -- none 'x')\n")
    );
    assert_eq!(
        project.json(&NVL[..3])[0]["end"],
        serde_json::json!({"line": 2, "column": 7})
    );
}

#[test]
fn replaces_in_place_or_shows_a_diff() {
    let project = Project::new(&[("q.sql", QUERY)]);
    assert!(
        project
            .run(&[&NVL[..], &["--diff"]].concat())
            .stdout
            .contains("+SELECT coalesce(name, -- none\r\n")
    );
    assert_eq!(project.read("q.sql"), QUERY);
    let output = project.run(&NVL);
    assert_eq!(
        (output.code, &*output.stderr),
        (0, "1 match replaced in 1 file.\n")
    );
    assert_eq!(project.read("q.sql"), QUERY.replace("NVL", "coalesce"));
    assert_eq!(
        project
            .run_with_stdin(&[&NVL[..], &["-"]].concat(), "VALUES nvl(1, 2)")
            .stdout,
        "VALUES coalesce(1, 2)"
    );
}

#[test]
fn an_edit_that_brings_an_error_is_left_out() {
    let project = Project::new(&[("q.sql", "SELECT nvl(1, 2), nvl(1, 'a')")]);
    let output = project.run(&NVL);
    assert_eq!(
        (output.code, &*project.read("q.sql")),
        (1, "SELECT coalesce(1, 2), nvl(1, 'a')")
    );
    expect![[r#"
        warning: q.sql:1:19: not replaced, as it would bring an error: the arguments of `coalesce` must have one type, but integer and varchar(1) do not mix
        1 match replaced in 1 file.
    "#]].assert_eq(&output.stderr);
}

#[test]
fn a_rewrite_that_breaks_another_file_is_refused() {
    let view = "CREATE VIEW v AS SELECT abs(1) AS n";
    let project = Project::new(&[("v.sql", view), ("q.sql", "SELECT n + 1 FROM v")]);
    let output = project.run(&[
        "rewrite",
        "--pattern",
        "abs($a)",
        "--replacement",
        "ARRAY[$a] IS NULL",
    ]);
    assert_fails(&output, "would break q.sql:1");
    assert_eq!(project.read("v.sql"), view);
}

#[test]
fn a_bad_pattern_is_shown_with_a_caret() {
    let project = Project::new(&[]);
    let output = project.run(&[
        "rewrite",
        "--pattern",
        "nvl($a, $b)",
        "--replacement",
        "coalesce($a, $c)",
    ]);
    assert_eq!(output.code, 2);
    expect![[r#"
        error: --replacement: the pattern has no `$c`
            coalesce($a, $c)
                         ^^
    "#]]
    .assert_eq(&output.stderr);
}

#[test]
fn tags_stay_and_every_branch_is_rewritten() {
    let template = "SELECT nvl({{ x }}, 1){% if y %}, nvl(2, 3){% else %}, nvl(4, 5){% endif %}";
    let project = Project::new(&[("q.sql", template)]);
    assert_eq!(project.run(&NVL).stderr, "3 matches replaced in 1 file.\n");
    assert_eq!(project.read("q.sql"), template.replace("nvl", "coalesce"));
    let output = project.run(&[
        "rewrite",
        "--pattern",
        "coalesce($a, 1)",
        "--replacement",
        "coalesce($a, $a)",
    ]);
    assert!(
        output.code == 1 && output.stderr.contains("a template generates"),
        "{output:?}"
    );
}
