//! `sql-lsp fmt`, and the writing of many files at once.

use std::fs;
use std::process::Stdio;

use super::assert_fails;
use crate::support::Project;

const UNTIDY: &str = "select a,b from t\n";
const TIDY: &str = "SELECT a, b\nFROM t\n";

#[test]
fn files_are_formatted_in_place_and_only_when_asked() {
    let project = Project::new(&[
        ("a.sql", UNTIDY),
        ("b.sql", TIDY),
        ("broken.sql", "select  from\n"),
    ]);
    let listed = project.run(&["fmt", "--check"]);
    assert_eq!((listed.code, &*listed.stdout), (1, "a.sql\n"));
    assert_eq!(
        listed.stderr,
        "broken.sql:1: this statement does not parse, so it is left as it is\n\
         1 of 3 files would be formatted. 1 statement is not laid out.\n"
    );
    assert!(
        project
            .run(&["fmt", "--diff"])
            .stdout
            .contains("-select a,b from t\n+SELECT a, b\n")
    );
    assert_eq!(project.read("a.sql"), UNTIDY);
    assert_eq!(project.run(&["fmt"]).code, 0);
    assert_eq!(
        [project.read("a.sql"), project.read("broken.sql")],
        [TIDY, "select  from\n"]
    );
    assert_eq!(project.run(&["fmt", "--check"]).code, 0);
}

#[test]
fn the_style_comes_from_the_configuration() {
    let project = Project::new(&[("sql-lsp.toml", "[format]\nkeyword-case = 'lower'")]);
    assert_eq!(
        project.run_with_stdin(&["fmt", "-"], TIDY).stdout,
        "select a, b\nfrom t\n"
    );
    assert_eq!(
        project
            .run_with_stdin(&["fmt", "--compact", "-"], TIDY)
            .stdout,
        "select a, b from t\n"
    );
    project.write("sql-lsp.toml", "[format]\nwidth = 3");
    assert_fails(
        &project.run_with_stdin(&["fmt", "-"], TIDY),
        "from 20 to 1000",
    );
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let utf16 = |text: &str| {
        ["\u{feff}", text]
            .concat()
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let project = Project::new(&[]);
    project.write("q.sql", utf16("select 'é' from t\r\n"));
    project.run(&["fmt"]);
    assert_eq!(
        fs::read(project.path("q.sql")).unwrap(),
        utf16("SELECT 'é'\r\nFROM t\r\n")
    );
}

#[test]
fn one_file_that_cannot_be_written_keeps_all_as_they_are() {
    let project = Project::new(&[("a.sql", UNTIDY), ("b.sql", UNTIDY)]);
    let mut permissions = fs::metadata(project.path("b.sql")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path("b.sql"), permissions).unwrap();
    let output = project.run(&["fmt"]);
    assert_fails(&output, "b.sql: it is read-only");
    assert_fails(&output, "no file was changed");
    assert_eq!([project.read("a.sql"), project.read("b.sql")], [UNTIDY; 2]);
}

#[test]
fn a_run_that_is_killed_midway_leaves_each_file_whole() {
    let project = Project::new(&[]);
    let names: Vec<String> = (0..200).map(|number| format!("{number:03}.sql")).collect();
    names.iter().for_each(|name| project.write(name, UNTIDY));
    let mut child = project
        .command(&["fmt"])
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while project.read(&names[0]) == UNTIDY && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    let _ = child.kill();
    child.wait().unwrap();
    assert_eq!(project.read(&names[0]), TIDY);
    assert!(
        names
            .iter()
            .all(|name| [UNTIDY, TIDY].contains(&&*project.read(name)))
    );
}

#[test]
fn layout_that_a_rule_goes_by_is_kept() {
    for (condition, hints) in [
        ("1 = 1 AND a AND b", 1),
        ("1 = 1 AND\n a", 0),
        ("x IN (1)", 1),
        ("x IN (\n1)", 0),
    ] {
        let project = Project::new(&[("q.sql", &format!("select 1 from t where {condition}"))]);
        assert_eq!(project.json(&["check"]).len(), hints, "{condition}");
        project.run(&["fmt"]);
        assert_eq!(
            project.json(&["check"]).len(),
            hints,
            "{}",
            project.read("q.sql")
        );
    }
}

const WIDE: &str = "SELECT first_column, second_column from t\n";

#[test]
fn the_style_of_sqlfluff_is_followed_and_a_nearer_file_wins() {
    let project = Project::new(&[
        (
            ".sqlfluff",
            "[sqlfluff]\nexclude_rules = AL01,\n  AM04\nmax_line_length = 20\n[sqlfluff:layout:type:comma]\nline_position = leading\n",
        ),
        (
            "a/pyproject.toml",
            "[tool.sqlfluff.indentation]\ntab_space_size = 2\n",
        ),
        ("a/q.sql", WIDE),
    ]);
    project.run(&["fmt"]);
    assert_eq!(
        project.read("a/q.sql"),
        "SELECT\n  first_column\n  , second_column\nfrom t\n"
    );
}

#[test]
fn our_own_settings_win_over_those_of_sqlfmt() {
    let project = Project::new(&[
        ("pyproject.toml", "[tool.sqlfmt]\nline_length = 20\n"),
        ("sql-lsp.toml", "[format]\nindent = 1\n"),
    ]);
    let output = project.run_with_stdin(&["fmt", "-"], WIDE);
    assert_eq!(
        output.stdout,
        "select\n first_column,\n second_column\nfrom t\n"
    );
}

#[test]
fn a_misleading_or_is_still_reported_after_formatting() {
    let project = Project::new(&[("q.sql", "select 1 from t where a > 1\nand b = 2 or c = 3")]);
    project.run(&["fmt"]);
    assert_eq!(
        super::findings(&project, &[]),
        ["q.sql:5:15 misleading-and-or"]
    );
}

#[test]
fn noqa_silences_its_line_and_keeps_fixes_off_it() {
    let silenced =
        "SELECT 1::bigint; -- noqa\n-- noqa: disable=all\nSELECT 2::bigint;\n-- noqa: enable=all\n";
    let project = Project::new(&[(
        "q.sql",
        &format!("{silenced}SELECT 1 FROM t WHERE a = NULL -- noqa: LT05\n"),
    )]);
    assert_eq!(
        super::findings(&project, &[]),
        ["q.sql:5:23 null-comparison"]
    );
    project.run(&["check", "--fix", "--unsafe-fixes"]);
    assert!(project.read("q.sql").starts_with(silenced));
}

#[test]
fn a_comma_after_the_last_argument_keeps_a_tag_on_several_lines() {
    let project = Project::new(&[("q.sql", "{{ config(tags=('a',), alias='b',) }}\nSELECT 1\n")]);
    project.run(&["fmt"]);
    let expected =
        "{{\n    config(\n        tags=('a',),\n        alias='b',\n    )\n}}\nSELECT 1\n";
    assert_eq!(project.read("q.sql"), expected);
    assert_eq!(project.run(&["fmt", "--check"]).code, 0);
}
