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
