//! Scripts as people keep them, and SQLMesh's models.

use super::{BAD_COLUMN, findings};
use crate::support::Project;

#[test]
fn other_extensions_are_read() {
    let files = [
        "a.trino",
        "b.sql.j2",
        "c.hql",
        "d.md.j2",
        "Dockerfile.trino",
    ]
    .map(|path| (path, BAD_COLUMN));
    let expected =
        ["a.trino", "b.sql.j2", "c.hql"].map(|path| format!("{path}:1:8 column-not-found"));
    assert_eq!(findings(&Project::new(&files), &[]), expected);
}

#[test]
fn a_run_that_checks_nothing_names_what_include_would_add() {
    let project = Project::new(&[("a.query", BAD_COLUMN)]);
    assert!(
        project
            .run(&["check"])
            .stdout
            .contains("Passed over a.query: `.query` files are read only with `include")
    );
    project.write("sql-lsp.toml", "include = ['**/*.query']");
    assert_eq!(findings(&project, &[]), ["a.query:1:8 column-not-found"]);
}

#[test]
fn statements_between_separators_are_checked() {
    let script =
        "\\set n 1\nCREATE TABLE m.s.t (city varchar)\nGO\nSELECT cty FROM m.s.t LIMIT :n\nGO\n";
    assert_eq!(
        findings(&Project::new(&[("q.sql", script)]), &[]),
        ["q.sql:4:8 column-not-found"]
    );
}

#[test]
fn fmt_keeps_a_separator_on_its_line() {
    let project = Project::new(&[("q.sql", "drop  table t\nGO\nselect *  from t\nGO\n")]);
    project.run(&["fmt"]);
    assert_eq!(
        project.read("q.sql"),
        "DROP TABLE t\nGO\nSELECT *\nFROM t\nGO\n"
    );
}

#[test]
fn a_sqlmesh_model_is_known_to_its_readers() {
    let project = Project::new(&[
        ("config.yaml", "model_defaults: {dialect: trino}"),
        (
            "models/a.sql",
            "MODEL (name shop.a, kind FULL);\nSELECT custkey::INT, @rate AS rate FROM tpch.tiny.orders",
        ),
        (
            "models/b.sql",
            "MODEL (name shop.b);\nSELECT custkey, rate, rates FROM shop.a",
        ),
    ]);
    assert_eq!(
        findings(&project, &["--select", "errors"]),
        ["models/b.sql:2:23 column-not-found"]
    );
}

#[test]
fn a_sqlmesh_model_has_the_dialect_of_its_block_or_its_project() {
    let project = Project::new(&[
        ("config.yaml", "model_defaults: {dialect: duckdb}"),
        ("models/a.sql", "MODEL (name s.a);\nSELECT 1 AS a"),
        ("models/b.sql", "MODEL (name s.b, dialect trino);\nSELECT b"),
    ]);
    assert_eq!(
        findings(&project, &[]),
        [
            "models/a.sql:1:1 foreign-dialect",
            "models/b.sql:2:8 column-not-found"
        ]
    );
}
