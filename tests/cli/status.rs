//! `sql-lsp status`, and what the summary of `check` says of the same.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::Project;

fn mixed() -> Project {
    Project::new(&[
        ("app/a.sql", "CREATE EXTENSION citext"),
        ("reports/known.sql", "SELECT name FROM tpch.tiny.nation"),
        (
            "reports/unknown.sql",
            "SELECT a FROM hive.raw.a;\nWITH c AS (SELECT * FROM hive.raw.b) SELECT x, y FROM c",
        ),
        ("saved.query", ""),
    ])
}

fn status(project: &Project) -> Value {
    let output = project.run(&["status", "--output-format", "json"]);
    assert_eq!(output.code, 0, "{output:?}");
    serde_json::from_str(&output.stdout).unwrap()
}

#[test]
fn the_text_has_engines_counts_and_steps() {
    expect![[r#"
        Files: 2 checked, 1 for other engines, 1 passed over.
        Column references checked: 25% (1 of 4).

        Engines, by folder
          .    trino       reports/unknown.sql: it has `hive.…`
          app  postgresql  a.sql: it has `create extension`, `citext`

        Passed over
          saved.query: `.query` files are read only with `include = ["**/*.query"]`

        Unknown relations, by the references that they hide
               2  hive.raw.b
               1  hive.raw.a

        What would help
          - 2 tables hide 75% of the column references: hive.raw.b, hive.raw.a. Run `sql-lsp catalog pull` and name its file as `snapshot` in sql-lsp.toml, or add their `CREATE TABLE` statements to the repository.
    "#]].assert_eq(&mixed().run(&["status"]).stdout.replace('\\', "/"));
}

#[test]
fn the_relation_that_hides_most_comes_first() {
    let status = status(&mixed());
    assert_eq!(status["columns"], json!({"checked": 1, "total": 4}));
    assert_eq!(
        status["unknown"],
        json!([{"relation": "hive.raw.b", "references": 2}, {"relation": "hive.raw.a", "references": 1}])
    );
}

#[test]
fn an_unknown_table_of_athena_leads_to_glue() {
    let query =
        "resource \"aws_athena_named_query\" \"q\" {\n  query = \"SELECT a FROM logs\"\n}\n";
    let advice = status(&Project::new(&[("main.tf", query)]))["advice"].to_string();
    assert!(
        advice.contains("catalog import") && !advice.contains("catalog pull"),
        "{advice}"
    );
}

#[test]
fn the_summary_of_check_gives_the_share() {
    let output = mixed().run(&["check"]).stdout;
    assert!(
        output.contains(
            "25% of the column references (1 of 4) could be checked. 1 file is for another engine."
        ),
        "{output}"
    );
}

#[test]
fn what_a_model_hands_on_is_put_down_to_its_source() {
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop"),
        (
            "models/sources.yml",
            "sources: [{name: web, tables: [{name: hits}]}]",
        ),
        (
            "models/staged.sql",
            "select * from {{ source('web', 'hits') }}",
        ),
        ("models/report.sql", "select url from {{ ref('staged') }}"),
    ]);
    assert_eq!(
        status(&project)["unknown"],
        json!([{"relation": "web.hits", "references": 1}])
    );
}

#[test]
fn a_seed_or_a_yaml_file_that_cannot_be_read_is_named() {
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop"),
        ("models/a.sql", "select 1 as a"),
        ("models/broken.yml", "a: ["),
        ("seeds/codes.csv", "id;name\n1;a\n"),
    ]);
    let passed_over = &status(&project)["files"]["passed_over"];
    assert!(
        passed_over[0]["reason"]
            .as_str()
            .unwrap()
            .contains("not valid YAML")
    );
    assert!(
        passed_over[1]["reason"]
            .as_str()
            .unwrap()
            .contains("+delimiter")
    );
}

#[test]
fn hundreds_of_like_errors_point_to_a_setting() {
    let project = Project::new(&[("q.sql", &"SELECT a::int FROM t;\n".repeat(200))]);
    let output = project.run(&["check", "--output-format", "concise"]).stdout;
    assert!(
        output.contains("200 errors are alike") && output.contains("[[overrides]]"),
        "{output}"
    );
}
