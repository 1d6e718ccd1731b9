//! Repositories that hold SQL for several engines.

use super::{BAD_COLUMN, findings};
use crate::support::Project;

const POSTGRES: &str = "create extension citext;\ncreate table orders (id bigint);\nselect  id from orders where id = 1 or id = 2 or id = 3;\n";
const OPTIMIZE: &str = "VACUUM shop.orders;\n";

#[test]
fn another_engines_file_gets_one_info_and_defines_no_table() {
    let project = Project::new(&[
        ("app/schema.sql", POSTGRES),
        ("reports/q.sql", "SELECT loaded_at FROM orders"),
    ]);
    assert_eq!(
        findings(&project, &[]),
        ["app/schema.sql:1:1 foreign-dialect"]
    );
    assert_eq!(project.run(&["check"]).code, 0);
}

#[test]
fn no_command_edits_another_engines_file() {
    let project = Project::new(&[
        ("app/schema.sql", POSTGRES),
        ("lake/orders.sql", "CREATE TABLE orders (id bigint);\n"),
        (
            "sql-lsp.toml",
            "default-catalog = 'c'\ndefault-schema = 's'",
        ),
    ]);
    for command in [
        &["check", "--fix", "--unsafe-fixes"][..],
        &["fmt"],
        &[
            "rewrite",
            "--pattern",
            "id = $a",
            "--replacement",
            "$a = id",
        ],
        &["rename", "column", "orders.id", "key"],
    ] {
        let output = project.run(command);
        assert_eq!(output.code, 0, "{output:?}");
        assert_eq!(project.read("app/schema.sql"), POSTGRES, "{command:?}");
    }
    assert!(project.read("lake/orders.sql").contains("key bigint"));
}

#[test]
fn a_file_has_the_same_engine_when_it_is_checked_alone() {
    let project = Project::new(&[
        (".git", ""),
        ("app/a.sql", POSTGRES),
        ("app/b.sql", "SELECT DATE '2025-01-01' = 'x'"),
    ]);
    assert_eq!(
        findings(&project, &["app/b.sql"]),
        ["app/b.sql:1:1 foreign-dialect"]
    );
}

#[test]
fn a_later_override_wins_and_a_comment_wins_over_both() {
    let config = "dialect = 'trino'\n[[overrides]]\npaths = ['a']\ndialect = 'other'\n[[overrides]]\npaths = ['a/b']\ndialect = 'athena'";
    let stated = format!("-- sql-lsp: dialect trino\n{OPTIMIZE}");
    let project = Project::new(&[
        ("sql-lsp.toml", config),
        ("a/other.sql", BAD_COLUMN),
        ("a/b/athena.sql", OPTIMIZE),
        ("a/b/stated.sql", &stated),
        ("top.sql", OPTIMIZE),
    ]);
    assert_eq!(
        findings(&project, &[]),
        [
            "a/b/stated.sql:2:1 syntax-error",
            "top.sql:1:1 syntax-error"
        ]
    );
}

#[test]
fn an_override_sets_the_defaults_of_its_files() {
    let config =
        "[[overrides]]\npaths = ['bench']\ndefault-catalog = 'tpch'\ndefault-schema = 'tiny'";
    let query = "SELECT nme FROM nation";
    let project = Project::new(&[
        ("sql-lsp.toml", config),
        ("bench/q.sql", query),
        ("q.sql", query),
    ]);
    assert_eq!(
        findings(&project, &[]),
        ["bench/q.sql:1:8 column-not-found"]
    );
}

#[test]
fn each_dbt_project_has_the_engine_of_its_profile() {
    let model = "select current_date::date as day";
    let project = Project::new(&[
        ("old/dbt_project.yml", "name: old"),
        (
            "old/profiles.yml",
            "old: {outputs: {dev: {type: snowflake}}}",
        ),
        ("old/models/a.sql", model),
        ("new/dbt_project.yml", "name: new"),
        ("new/profiles.yml", "new: {outputs: {dev: {type: trino}}}"),
        ("new/models/a.sql", model),
    ]);
    assert_eq!(
        findings(&project, &[]),
        [
            "new/models/a.sql:1:20 syntax-error",
            "old/models/a.sql:1:1 foreign-dialect"
        ]
    );
}

#[test]
fn sqlfluffs_dialect_counts() {
    let project = Project::new(&[
        (".sqlfluff", "[sqlfluff]\ndialect = athena"),
        ("q.sql", OPTIMIZE),
    ]);
    assert_eq!(findings(&project, &[]), [""; 0]);
}

#[test]
fn init_states_no_dialect_for_a_mixed_repository() {
    let project = Project::new(&[
        ("app/a.sql", POSTGRES),
        ("lake/q.sql", "SELECT * FROM awsdatacatalog.s.t"),
    ]);
    project.run(&["init"]);
    assert_eq!(findings(&project, &[]), ["app/a.sql:1:1 foreign-dialect"]);
}

/// Six files in one folder, each with the same text.
fn folder_of(text: &str, others: &[(&str, &str)]) -> Project {
    let paths: Vec<String> = (0..6).map(|it| format!("jobs/{it}.sql")).collect();
    let mut files: Vec<(&str, &str)> = paths.iter().map(|path| (&**path, text)).collect();
    files.extend(others);
    Project::new(&files)
}

const UNHEARD_OF: &str = "CREATE TABLE t (a int) TIER STRATEGY ((VRAM 1, RAM 7, PERSIST 5));";

#[test]
fn many_files_that_trino_cannot_read_are_for_another_engine() {
    let project = folder_of(
        UNHEARD_OF,
        &[(
            "reports/q.sql",
            "SELECT a FROM t WHERE approx_distinct(b) > 1",
        )],
    );
    let found = findings(&project, &[]);
    assert!(
        found[..6].iter().all(|it| it.ends_with("foreign-dialect")),
        "{found:?}"
    );
    assert!(found[6].starts_with("reports/q.sql") && !found[6].ends_with("foreign-dialect"));
}

#[test]
fn any_number_of_slips_and_habits_stay_errors() {
    for text in [
        "SELECT a b c FROM t",
        "SELECT a::int FROM t",
        "SELECT a FROM t LIMIT 1 OFFSET 2",
    ] {
        let found = findings(&folder_of(text, &[]), &[]);
        let errors = found.iter().filter(|it| it.ends_with("syntax-error"));
        assert_eq!(errors.count(), 6, "{found:?}");
    }
}

#[test]
fn a_sign_of_trino_keeps_the_errors_of_its_folder() {
    let project = folder_of(
        UNHEARD_OF,
        &[("jobs/q.sql", "SELECT name FROM tpch.tiny.nation")],
    );
    assert!(
        findings(&project, &[])
            .iter()
            .all(|it| it.ends_with("syntax-error"))
    );
}

#[test]
fn a_part_of_a_statement_gets_one_info() {
    for text in [
        "CASE\n  WHEN a = 1 THEN 'x'\nEND",
        "-- The usual columns\no.id,\no.total AS amount,\n",
        "AND a > 1\nAND b IN ({{ ids }})",
        "LEFT JOIN u\n  ON u.id = t.id",
        "recent AS (\n  SELECT a FROM t\n),",
    ] {
        let project = Project::new(&[("part.sql", text)]);
        assert_eq!(
            findings(&project, &[]),
            ["part.sql:1:1 sql-fragment"],
            "{text}"
        );
    }
}

#[test]
fn a_statement_with_a_slip_is_no_part_of_one() {
    for text in [
        "SELEC a,\n  b",
        "a, b\nFROM t",
        "CASE\n  WHEN a THEN 1\nEND;",
        "SELEC (a)\nFROM t",
    ] {
        let found = findings(&Project::new(&[("q.sql", text)]), &[]);
        assert!(found[0].ends_with("syntax-error"), "{text}: {found:?}");
    }
}

#[test]
fn a_script_for_trino_says_nothing_of_the_sql_files_beside_it() {
    let project = Project::new(&[
        ("tools/a.sql", POSTGRES),
        ("tools/b.sql", POSTGRES),
        ("tools/c.sql", "SELECT a::int FROM t"),
        (
            "tools/trino_a.py",
            "import trino\ntrino.connect().execute('SELECT 1')",
        ),
        (
            "tools/trino_b.py",
            "import trino\ntrino.connect().execute('SELECT 2')",
        ),
    ]);
    assert_eq!(
        findings(&project, &["tools/c.sql"]),
        ["tools/c.sql:1:1 foreign-dialect"]
    );
}
