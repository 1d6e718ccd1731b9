//! The text output of `check`.

use expect_test::expect;

use super::BAD_COLUMN;
use crate::support::{Output, Project};

fn text(sql: &str) -> String {
    let output = Project::new(&[("q.sql", sql)]).run(&["check", "--select", "errors"]);
    assert_eq!((output.code, output.stderr.as_str()), (1, ""), "{sql:?}");
    output.stdout
}

#[test]
fn a_diagnostic_has_its_source_help_and_fix() {
    expect![[r#"
        error[column-not-found]: there is no column `nme`
         --> q.sql:1:8
          |
        1 | SELECT nme FROM tpch.tiny.nation
          |        ^^^
        help: did you mean `name`?
        unsafe fix: Change to `name`
          |
        1 | SELECT name FROM tpch.tiny.nation
          |         +

        Checked 1 file: 1 error. --fix --unsafe-fixes mends 1.
    "#]]
    .assert_eq(&text(BAD_COLUMN));
}

#[test]
fn related_places_are_marked_near_and_far() {
    let sql = |gap| {
        format!(
            "WITH t AS (SELECT 1),{}t AS (SELECT 2) TABLE t;\n",
            "\n".repeat(gap)
        )
    };
    expect![[r#"
        error[duplicate-named-query]: the WITH query `t` is given more than once
         --> q.sql:2:1
          |
        1 | WITH t AS (SELECT 1),
          |      - also given here
        2 | t AS (SELECT 2) TABLE t;
          | ^

        error[duplicate-named-query]: the WITH query `t` is given more than once
          --> q.sql:23:1
           |
        23 | t AS (SELECT 2) TABLE t;
           | ^
           |
         3 | WITH t AS (SELECT 1),
           |      - also given here

        Checked 1 file: 2 errors.
    "#]]
    .assert_eq(&text(&(sql(1) + &sql(20))));
}

#[test]
fn a_huge_line_is_cut_around_the_place() {
    let padding = "'é', ".repeat(2000);
    let output = text(&format!("SELECT {padding}nowhere, {padding}1"));
    assert!(
        output.contains("q.sql:1:10008") && output.contains("nowhere") && output.len() < 1000,
        "{output}"
    );
}

#[test]
fn many_diagnostics_get_a_line_each() {
    let output = text(&"SELECT x;".repeat(500));
    assert_eq!(output.matches("error[column-not-found]").count(), 500);
    assert_eq!(output.matches("-->").count(), 50);
    assert!(output.ends_with("Checked 1 file: 500 errors.\n"));
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let project = Project::new(&[(
        "q.sql",
        "SELECT \"a\x1b[2J\u{9b}\u{202e}\nb\" -- \x07\x1b]0;title\x07",
    )]);
    for arguments in [
        &["check"][..],
        &["explain", "q.sql"],
        &["tree", "--resolved", "q.sql"],
        &["check", "\x1b[2J"],
    ] {
        let Output { stdout, stderr, .. } = project.run(arguments);
        let all = stdout + &stderr;
        assert!(
            !all.is_empty() && !all.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
            "{all:?}"
        );
    }
}

#[test]
fn colour_follows_the_environment() {
    let project = Project::new(&[("q.sql", BAD_COLUMN)]);
    let has_color = |variables: &[&str]| {
        let mut command = project.command(&["check"]);
        Output::of(command.envs(variables.iter().map(|name| (name, "1"))), "")
            .stdout
            .contains('\x1b')
    };
    assert_eq!(
        [
            &[][..],
            &["CLICOLOR_FORCE"],
            &["CLICOLOR_FORCE", "NO_COLOR"]
        ]
        .map(has_color),
        [false, true, false]
    );
}

#[test]
fn any_text_can_be_shown() {
    let long = "é".repeat(100);
    let pieces = [
        "SELECT ", "x", "::int", " FROM ", "t", ",", ";", "(", ")", "'", "`", "\n", "\r\n", "\r",
        "\t", "😀", "\u{a0}", "\x1b", "“", " == ", " LIMIT 1", "/*", "--", "\u{301}", &long,
    ];
    let mut random = fastrand::Rng::with_seed(7);
    let project = Project::new(&[]);
    for number in 0..400 {
        let sql: String = (0..random.usize(1..25))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        project.write(&format!("{number}.sql"), format!("SELECT {sql}"));
    }
    let output = project.run(&["check"]);
    assert_eq!((output.code, output.stderr.as_str()), (1, ""));
}
