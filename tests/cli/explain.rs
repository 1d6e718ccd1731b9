use serde_json::json;

use crate::support::Project;

#[test]
fn json_gives_names_types_and_sources() {
    let project = Project::new(&[("q.sql", "\n  SELECT name AS n, 1 FROM tpch.tiny.nation")]);
    let entries = project.json(&["explain", "q.sql"]);
    assert_eq!(
        (&entries[0]["path"], &entries[0]["start"]),
        (&json!("q.sql"), &json!({"line": 2, "column": 3}))
    );
    let expected = json!([
        {"name": "n", "type": "varchar(25)", "from": ["tpch.tiny.nation.name"]},
        {"name": null, "type": "integer", "from": []},
    ]);
    assert_eq!(entries[0]["columns"], expected);
}

#[test]
fn what_cannot_be_known_is_null() {
    let project = Project::new(&[("q.sql", "SELECT * FROM c.s.t; SELECT a FROM c.s.t; USE c.s")]);
    let entries = project.json(&["explain", "q.sql"]);
    let columns: Vec<_> = entries.iter().map(|entry| &entry["columns"]).collect();
    assert_eq!(
        columns,
        [
            &json!(null),
            &json!([{"name": "a", "type": null, "from": ["c.s.t.a"]}]),
            &json!(null)
        ]
    );
    assert_eq!(entries[0]["scans"][0]["connector"], json!(null));
}

#[test]
fn json_gives_the_verdicts_of_a_configured_catalog() {
    let project = Project::new(&[
        ("sql-lsp.toml", "[catalogs.pg]\nconnector = 'postgresql'"),
        (
            "q.sql",
            "CREATE TABLE pg.s.t (id bigint); SELECT id FROM pg.s.t WHERE id = 1",
        ),
    ]);
    let scan = &project.json(&["explain", "q.sql"])[1]["scans"][0];
    assert_eq!(
        [&scan["table"], &scan["connector"]],
        ["pg.s.t", "postgresql"]
    );
    assert_eq!(
        [
            &scan["predicates"][0]["text"],
            &scan["predicates"][0]["verdict"]
        ],
        ["id = 1", "enforced"]
    );
}

#[test]
fn text_shows_columns_and_errors() {
    let output = Project::new(&[]).run_with_stdin(
        &["explain", "-"],
        "SELECT name FROM tpch.tiny.nation;\nSELECT x",
    );
    assert_eq!(output.code, 1);
    assert!(
        output
            .stdout
            .contains("name  varchar(25)  from tpch.tiny.nation.name"),
        "{output:?}"
    );
    assert!(
        output.stdout.contains("error[column-not-found] at 2:8"),
        "{output:?}"
    );
}

#[test]
fn tree_prints_syntax_or_resolved_names() {
    let project = Project::new(&[("q.sql", "SELECT name FROM tpch.tiny.nation")]);
    assert!(
        project
            .run(&["tree", "q.sql"])
            .stdout
            .starts_with("SOURCE_FILE")
    );
    let resolved = project.run(&["tree", "--resolved", "q.sql"]).stdout;
    assert!(
        resolved.starts_with("Query") && resolved.contains("tpch.tiny.nation"),
        "{resolved}"
    );
    super::assert_fails(&project.run(&["tree", "."]), "takes one file");
}

#[test]
fn declared_statistics_give_a_join_order() {
    let project = Project::new(&[
        (
            "sql-lsp.toml",
            "[statistics]\n'c.s.big' = { rows = 5_000_000 }\n'c.s.small' = { rows = 100, distinct = { kind = 4 } }",
        ),
        (
            "q.sql",
            "SELECT * FROM c.s.small s JOIN c.s.big b ON b.id = s.id WHERE s.kind = 'x'",
        ),
    ]);
    let joins = &project.json(&["explain", "q.sql"])[0]["joins"][0];
    assert_eq!(
        joins["inputs"],
        json!([{"name": "s", "rows": 25}, {"name": "b", "rows": 5_000_000}])
    );
    assert_eq!(
        [
            &joins["ordered_by"],
            &joins["written"]["order"],
            &joins["best"]["order"]
        ],
        ["no-statistics", "s, b", "b, s"]
    );
    assert!(
        project
            .run(&["explain", "q.sql"])
            .stdout
            .contains("best       b, s: 800 B in memory")
    );
    let fixed = project
        .run(&[
            "check",
            "--select",
            "large-build-side",
            "--diff",
            "--unsafe-fixes",
            "q.sql",
        ])
        .stdout;
    assert!(
        fixed.contains("+SELECT s.*, b.* FROM c.s.big b JOIN c.s.small s ON b.id = s.id WHERE"),
        "{fixed}"
    );
}

#[test]
fn text_shows_what_the_source_gets_and_what_trino_keeps() {
    let config = "[catalogs.erp]\nconnector = 'sqlserver'\ncollations = { 's.t.note' = 'Latin1_General_CS_AS' }";
    let sql = "CREATE TABLE erp.s.t (id bigint, name varchar(9), note varchar(9));
        SELECT count(*) FROM erp.s.t WHERE id = 1 AND name = 'a' AND name LIKE '%b' AND note LIKE '%b'";
    let output =
        Project::new(&[("sql-lsp.toml", config), ("q.sql", sql)]).run(&["explain", "q.sql"]);
    expect_test::expect![[r#"
        scan erp.s.t (sqlserver): filter partial
        ├─ the source gets
        │  ├─ id = 1          the source applies it
        │  └─ note LIKE '%b'  the source evaluates it
        ├─ the source gets, and Trino repeats
        │  └─ name = 'a'      the database may ignore case and trailing spaces, so it may return more rows
        └─ Trino keeps
           ├─ name LIKE '%b'  its pattern gives no range, for lack of a fixed start, and LIKE cannot be sent as part of an expression
           └─ aggregation     a filter below it stays in Trino
    "#]].assert_eq(&output.stdout[output.stdout.find("scan erp").unwrap()..].replace("\n  ", "\n"));
}

#[test]
fn a_collation_needs_a_full_column_name() {
    let config =
        "[catalogs.erp]\nconnector = 'sqlserver'\ncollations = { 't.note' = 'case-sensitive' }";
    let project = Project::new(&[("sql-lsp.toml", config), ("q.sql", "SELECT 1")]);
    super::assert_fails(
        &project.run(&["explain", "q.sql"]),
        "write `t.note` as `schema.table.column`",
    );
}
