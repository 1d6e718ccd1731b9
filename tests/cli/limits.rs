//! Input past a stated limit is refused. The caps on memory and processor time are far above what a refusal takes, and
//! far below what doing the work would.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::process::Command;

use super::assert_fails;
use crate::support::{BINARY, Output, Project};

/// Runs a shell command, in which `$0` is the binary, with 1 GiB of data and a minute of processor time.
fn capped(project: &Project, script: &str) -> Output {
    let mut command = Command::new("sh");
    command.args([
        "-c",
        &format!("ulimit -d 1048576 && ulimit -t 60 && {script}"),
        BINARY,
    ]);
    // Each thread's stack counts as data, and so does what the allocator sets aside.
    command
        .env("RAYON_NUM_THREADS", "2")
        .env("MIMALLOC_ARENA_RESERVE", "64MiB");
    Output::of(command.current_dir(project.root()), "")
}

#[track_caller]
fn assert_reported(sql: &str, expected: &str) {
    let output = capped(
        &Project::new(&[("q.sql", sql)]),
        r#""$0" check --output-format concise"#,
    );
    assert!(
        output.code == 1 && output.stdout.contains(expected),
        "expected `{expected}`: {output:?}"
    );
}

#[test]
fn a_huge_file_is_not_read() {
    let project = Project::new(&[
        ("sub/sql-lsp.toml", "schema.snapshot = '../huge.json'"),
        ("sub/q.sql", ""),
    ]);
    for name in ["huge.sql", "huge.json"] {
        File::create(project.path(name))
            .unwrap()
            .set_len(8 << 30)
            .unwrap();
    }
    assert_fails(
        &capped(&project, r#""$0" check huge.sql"#),
        "huge.sql: it is larger than the limit of 32 MiB",
    );
    assert_fails(
        &capped(&project, r#""$0" check sub"#),
        "huge.json: it is larger than the limit of 1024 MiB",
    );
    assert_fails(
        &capped(&project, r#"yes 'SELECT 1;' | "$0" check -"#),
        "larger than the limit of 32 MiB",
    );
}

#[test]
fn each_kind_of_deep_nesting_is_refused() {
    let shapes = [
        ("(", ")"),
        ("(SELECT ", ")"),
        ("abs(", ")"),
        ("NOT ", ""),
        ("ARRAY[", "]"),
        ("", " + 1"),
    ];
    for (open, close) in shapes {
        let sql = format!("SELECT {}1{}\n", open.repeat(50_000), close.repeat(50_000));
        assert_reported(&sql, "[nesting-too-deep]");
        assert_eq!(
            capped(&Project::new(&[("q.sql", &sql)]), r#""$0" fmt --check"#).code,
            0
        );
    }
}

#[test]
fn a_template_cannot_run_away() {
    let loops = "{% for a in range(9999) %}{% for b in range(9999) %}{% for c in range(9999) %}";
    let ends = "{% endfor %}{% endfor %}{% endfor %}";
    let doubling = "{% set n = namespace(s='ab') %}{% for a in range(99) %}{% set n.s = n.s ~ n.s %}{% endfor %}";
    for template in [
        format!("SELECT 1{loops}{ends}"),
        format!("SELECT 1{loops}{}{ends}", ", 1".repeat(1000)),
        format!("{doubling}SELECT {{{{ n.s }}}}"),
        "SELECT {{ 'ab' * 9999999999 }}".into(),
        "{% macro again() %}{{ again() }}{% endmacro %}SELECT {{ again() }}".into(),
    ] {
        assert_reported(&template, "[template-error]");
    }
}

#[test]
fn the_server_answers_an_endless_message_and_keeps_none_of_it() {
    let script =
        r#"(printf 'Content-Length: 999999999999\r\n\r\n'; head -c 1500M /dev/zero) | "$0" serve"#;
    let output = capped(&Project::new(&[]), script);
    assert!(
        output.code == 1 && output.stdout.contains(r#""error""#) && output.stderr.is_empty(),
        "{output:?}"
    );
}

const EVENTS: [(&str, &str); 2] = [
    (
        "sql-lsp.toml",
        "default-catalog = 'lake'\ndefault-schema = 'web'\n[catalogs.lake]\nconnector = 'hive'\n\
         properties = { 'hive.query-partition-filter-required' = 'true' }",
    ),
    (
        "events.sql",
        "CREATE TABLE events (id bigint, day date) WITH (partitioned_by = ARRAY['day'])",
    ),
];

/// The codes of the findings in `q.sql`.
fn codes(project: &Project) -> Vec<String> {
    let found = project.json(&["check", "q.sql"]);
    found
        .iter()
        .map(|it| it["code"].as_str().unwrap().to_owned())
        .collect()
}

fn chain_of_views(length: usize) -> Project {
    let project = Project::new(&EVENTS);
    let view = |index| {
        format!(
            "CREATE VIEW v{} AS SELECT id, day FROM v{index};\n",
            index + 1
        )
    };
    let views: String = (0..length).map(view).collect();
    project.write("views.sql", views.replace("FROM v0;", "FROM events;"));
    project.write("q.sql", format!("SELECT id FROM v{length}"));
    project
}

#[test]
fn a_long_chain_of_views_is_followed() {
    assert_eq!(codes(&chain_of_views(150)), ["query-rejected"]);
}

#[test]
fn a_plan_that_is_too_large_is_reported_and_not_counted_as_analysed_in_full() {
    let project = chain_of_views(201);
    assert_eq!(codes(&project), ["limit-reached"]);
    let statistics = project.run(&["check", "q.sql", "--statistics"]).stdout;
    assert!(statistics.contains("0 in full, 1 in part"), "{statistics}");
}

#[test]
fn a_type_that_keeps_doubling_is_reported() {
    for doubled in [
        "ROW(r, r)",
        "map(ARRAY[r], ARRAY[r])",
        "zip(ARRAY[r], ARRAY[r])",
    ] {
        let step = |index| format!(", c{} AS (SELECT {doubled} AS r FROM c{index})", index + 1);
        let steps: String = (0..40).map(step).collect();
        let sql = format!("WITH c0 AS (SELECT 1 AS r){steps} SELECT DISTINCT r FROM c40");
        assert_reported(&sql, "a type of more than 100,000 parts");
    }
}

#[test]
fn status_does_not_count_a_file_past_a_limit_as_checked() {
    let step = |index| format!(", c{} AS (SELECT ROW(r, r) AS r FROM c{index})", index + 1);
    let steps: String = (0..40).map(step).collect();
    let sql = format!("WITH c0 AS (SELECT 1 AS r){steps} SELECT r FROM c40");
    let status = Project::new(&[("q.sql", &sql)]).run(&["status"]).stdout;
    assert!(status.starts_with("Files: 0 checked"), "{status}");
    assert!(
        status.contains("q.sql: a statement in it exceeds a limit"),
        "{status}"
    );
}

#[test]
fn a_wide_table_that_is_read_very_often_is_reported() {
    let columns: Vec<String> = (0..1100).map(|index| format!("c{index} bigint")).collect();
    let branches = ["SELECT 1 FROM t"; 1000].join(" UNION ALL ");
    let sql = format!("CREATE TABLE t ({});\n{branches}", columns.join(", "));
    assert_reported(&sql, "more than 1,000,000 columns");
}

#[test]
fn many_equal_creates_define_their_table_and_one_that_differs_makes_it_unknown() {
    let project = Project::new(&[("sql-lsp.toml", ""), ("q.sql", "SELECT note FROM audit")]);
    for job in 0..30 {
        project.write(
            &format!("job{job}.sql"),
            "CREATE TABLE IF NOT EXISTS audit (id bigint)",
        );
    }
    assert_eq!(codes(&project), ["column-not-found"]);
    project.write(
        "job99.sql",
        "CREATE TABLE IF NOT EXISTS audit (id bigint, note varchar)",
    );
    assert_eq!(codes(&project), [""; 0]);
}

#[test]
fn a_wide_table_keeps_its_columns_through_many_changes() {
    let columns: Vec<String> = (0..200).map(|index| format!("c{index} bigint")).collect();
    let sql = format!(
        "CREATE TABLE t ({}); COMMENT ON COLUMN t.c70 IS 'x'; ALTER TABLE t DROP COLUMN c1;
        ALTER TABLE t ADD COLUMN late date; SELECT c0, c70, c199, late FROM t; SELECT c1 FROM t",
        columns.join(", ")
    );
    assert_eq!(
        codes(&Project::new(&[("q.sql", &sql)])),
        ["column-not-found"]
    );
}

#[test]
fn a_check_of_one_file_names_another_that_could_not_be_read() {
    let project = Project::new(&[("sql-lsp.toml", ""), ("q.sql", "SELECT a FROM t")]);
    File::create(project.path("dump.sql"))
        .unwrap()
        .set_len(1 << 30)
        .unwrap();
    let output = project.run(&["check", "q.sql"]);
    assert!(
        output.code == 0 && output.stderr.starts_with("note: dump.sql: "),
        "{output:?}"
    );
}

#[test]
fn rewrite_names_a_statement_that_it_could_not_search() {
    let sql = format!("SELECT nvl(a, ''){} FROM t", " || a".repeat(1100));
    let output = Project::new(&[("q.sql", &sql)]).run(&["rewrite", "--pattern", "nvl($a, $b)"]);
    assert!(
        output.code == 1 && output.stderr.contains("not searched"),
        "{output:?}"
    );
}

#[test]
fn findings_do_not_depend_on_when_trees_are_freed() {
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop"),
        (
            "models/a_last.sql",
            "select id, nope from {{ ref('m' ~ 3) }}",
        ),
    ]);
    // Each model is more than one thread may keep.
    let padding = "x".repeat(300 << 10);
    project.write("models/m0.sql", "select 1 as id");
    for index in 0..3 {
        let sql = format!("/* {padding} */ select id from {{{{ ref('m{index}') }}}}");
        project.write(&format!("models/m{}.sql", index + 1), sql);
    }
    project.write(
        "models/z_last.sql",
        "select id + date '2025-01-01' as n from {{ ref('m1') }}",
    );
    let mut command = project.command(&["check", "--output-format", "json"]);
    let found = Output::of(command.env("RAYON_NUM_THREADS", "1"), "").json();
    let codes: Vec<_> = found.iter().map(|it| &it["code"]).collect();
    assert_eq!(codes, ["column-not-found", "type-mismatch"]);
}
