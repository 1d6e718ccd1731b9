//! The contract of `check` and `rule`: JSON, exit codes and selection.

use std::path::Path;
use std::process::Stdio;

use serde_json::json;

use super::{BAD_COLUMN, assert_fails, finding, findings};
use crate::support::{Output, Project};

const BOTH: &str = "SELECT nme FROM tpch.tiny.nation;\nSELECT name = NULL FROM tpch.tiny.nation";

#[test]
fn json_counts_characters_from_one() {
    let project = Project::new(&[("q.sql", "\r\nSELECT '😀é', nme FROM tpch.tiny.nation")]);
    let entry = &project.json(&["check"])[0];
    let start = json!({"line": 2, "column": 14});
    let end = json!({"line": 2, "column": 17});
    assert_eq!(
        [&entry["path"], &entry["code"], &entry["severity"]],
        ["q.sql", "column-not-found", "error"]
    );
    assert_eq!([&entry["start"], &entry["end"]], [&start, &end]);
    assert_eq!(entry["fix"]["safety"], "unsafe");
    assert_eq!(
        entry["fix"]["edits"],
        json!([{"start": start, "end": end, "text": "name"}])
    );
}

#[test]
fn errors_and_warnings_fail_but_hints_do_not() {
    let project = Project::new(&[
        ("clean.sql", "SELECT 1"),
        ("error.sql", BAD_COLUMN),
        ("warning.sql", "SELECT 1 = NULL"),
    ]);
    let code = |path| {
        project
            .run(&["check", path, "--select", "errors,null-comparison"])
            .code
    };
    assert_eq!(
        ["clean.sql", "error.sql", "warning.sql"].map(code),
        [0, 1, 1]
    );
    project.write("sql-lsp.toml", "lint.severity.null-comparison = 'hint'");
    assert_eq!(code("warning.sql"), 0);
}

#[test]
fn nothing_found_is_an_empty_array() {
    let project = Project::new(&[]);
    assert_eq!(
        project.run(&["check", "--output-format", "json"]).stdout,
        "[]\n"
    );
    assert_eq!(project.run(&["check"]).stdout, "Found no SQL files.\n");
}

#[test]
fn standard_input_sees_the_project_of_the_current_folder() {
    let project = Project::new(&[("t.sql", "CREATE TABLE c.s.t (a bigint)")]);
    let output = project.run_with_stdin(
        &["check", "-", "--output-format", "json"],
        "SELECT b FROM c.s.t",
    );
    assert_eq!(
        output.json().iter().map(finding).collect::<Vec<_>>(),
        ["-:1:8 column-not-found"]
    );
}

#[test]
fn select_and_ignore_choose_rules() {
    let project = Project::new(&[
        ("q.sql", BOTH),
        ("sql-lsp.toml", "lint.ignore = ['null-comparison']"),
    ]);
    assert_eq!(
        findings(&project, &["--select", "null-comparison"]),
        ["q.sql:2:8 null-comparison"]
    );
    assert_eq!(
        findings(
            &project,
            &["--select", "errors", "--ignore", "column-not-found"]
        ),
        [""; 0]
    );
    assert_fails(
        &project.run(&["check", "--select", "null-comparsion"]),
        "did you mean `null-comparison`?",
    );
}

#[test]
fn output_is_in_path_order() {
    let project = Project::new(&[]);
    (0..100).for_each(|number| project.write(&format!("q{number}.sql"), BAD_COLUMN));
    let expected: Vec<_> = (0..100)
        .map(|number| format!("q{number}.sql:1:8 column-not-found"))
        .collect();
    assert_eq!(findings(&project, &[".", "q5.sql"]), expected);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let project = Project::new(&[("q.sql", &"SELECT x;\n".repeat(3000))]);
    let mut child = project
        .command(&["check"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}

#[test]
fn deep_nesting_is_a_diagnostic() {
    let project = Project::new(&[(
        "q.sql",
        &format!("SELECT {}1{}", "(".repeat(20_000), ")".repeat(20_000)),
    )]);
    assert_eq!(project.json(&["check"])[0]["code"], "nesting-too-deep");
}

#[test]
fn rule_prints_a_page_or_the_list() {
    let project = Project::new(&[]);
    assert!(
        project
            .run(&["rule", "null-comparison"])
            .stdout
            .starts_with("# null-comparison\n")
    );
    assert!(
        project
            .run(&["rule", "COLUMN_NOT_FOUND"])
            .stdout
            .starts_with("# column-not-found\n")
    );
    let list = project.run(&["rule"]).stdout;
    assert!(
        list.contains("\n  null-comparison ") && list.contains("\n  type-mismatch "),
        "{list}"
    );
    assert_fails(
        &project.run(&["rule", "type-mismach"]),
        "did you mean `type-mismatch`?",
    );
}

#[test]
fn the_example_project_has_the_mistake_that_the_readme_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .unwrap();
    let output = Output::of(
        Project::new(&[])
            .command(&["check", "corpus/lakehouse"])
            .current_dir(root),
        "",
    );
    let readme = include_str!("../../README.md");
    let shown = readme
        .split("```text\n")
        .nth(1)
        .and_then(|rest| rest.split("```").next())
        .unwrap();
    assert_eq!(output.code, 1);
    assert!(output.stdout.contains(shown), "{}", output.stdout);
    assert!(
        output
            .stdout
            .contains("Checked 10 files: 2 errors, 2 warnings"),
        "{}",
        output.stdout
    );
}

#[test]
fn a_run_over_many_files_gives_each_hint_a_line() {
    let project = Project::new(&[(
        "a.sql",
        "SELECT 1 FROM t WHERE NOT (a = 1) AND NOT (b /* kept */ = 1 + /* too */ 1)",
    )]);
    let hints = project.json(&["check"]).len();
    (0..100).for_each(|number| {
        project.write(
            &format!("q{number}.sql"),
            if number == 0 { BAD_COLUMN } else { "" },
        )
    });
    let stdout = project.run(&["check"]).stdout;
    assert!(
        stdout.starts_with("a.sql:1:23: hint[needless-negation]: "),
        "{stdout}"
    );
    assert_eq!(stdout.matches("hint[").count(), hints, "{stdout}");
    assert!(stdout.contains(" --> q0.sql:1:"), "{stdout}");
}

#[test]
fn a_table_of_another_schema_gets_a_fix_that_qualifies_it() {
    let config = "default-catalog = 'lake'\ndefault-schema = 'shop'\n[schema]\nddl = ['s.sql']\ncomplete = ['lake']";
    let project = Project::new(&[
        ("sql-lsp.toml", config),
        (
            "s.sql",
            "CREATE TABLE lake.shop.orders (id bigint); CREATE TABLE lake.crm.customers (id bigint)",
        ),
        ("q.sql", "SELECT id FROM customers"),
    ]);
    let found = project.json(&["check", "q.sql"]);
    assert_eq!(found[0]["fix"]["edits"][0]["text"], "crm.customers");
}

#[test]
fn a_missing_semicolon_is_not_blamed_on_a_dialect() {
    let project = Project::new(&[("q.sql", "SELECT a FROM t\n\nSELECT a FROM u")]);
    let output = project.run(&["check"]);
    assert!(
        output.stdout.contains("`;`") && !output.stdout.contains("dialect"),
        "{output:?}"
    );
}
