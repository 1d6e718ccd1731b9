//! `catalog import`, on what Glue's API answers.

use serde_json::{Value, json};

use super::{assert_fails, findings};
use crate::support::Project;

fn project(pages: &[(&str, Value)]) -> Project {
    let config = "dialect = 'athena'\n[schema]\nsnapshot = 'catalog.json'";
    let project = Project::new(&[("sql-lsp.toml", config)]);
    for (name, page) in pages {
        project.write(name, page.to_string());
    }
    project
}

fn clicks(database: &str) -> Value {
    json!({
        "Name": "clicks",
        "DatabaseName": database,
        "StorageDescriptor": {"Columns": [{"Name": "device", "Type": "struct<os:string>"}]},
        "PartitionKeys": [{"Name": "dt", "Type": "string"}],
    })
}

fn partition(day: &str, rows: u32) -> Value {
    json!({
        "DatabaseName": "web",
        "TableName": "clicks",
        "Values": [day],
        "Parameters": {"numRows": rows.to_string(), "totalSize": (10 * rows).to_string()},
    })
}

#[test]
fn hive_types_become_trino_types() {
    let project = project(&[("tables.json", json!({"TableList": [clicks("web")]}))]);
    assert_eq!(project.run(&["catalog", "import", "tables.json"]).code, 0);
    project.write(
        "q.sql",
        "SELECT device.os, dt FROM web.clicks;\nSELECT devise FROM web.clicks",
    );
    assert_eq!(
        findings(&project, &["--select", "errors"]),
        ["q.sql:2:8 column-not-found"]
    );
}

#[test]
fn partitions_give_the_size_of_a_day() {
    let partitions = [partition("2025-03-01", 500), partition("2025-03-02", 500)];
    let project = project(&[
        ("tables.json", json!({"TableList": [clicks("web")]})),
        ("partitions.json", json!({"Partitions": partitions})),
    ]);
    let ran = project.run(&["catalog", "import", "partitions.json", "tables.json"]);
    assert_eq!(ran.code, 0, "{ran:?}");
    project.write(
        "q.sql",
        "SELECT device FROM web.clicks WHERE dt = '2025-03-02'",
    );
    assert_eq!(project.json(&["explain", "q.sql"])[0]["reads"]["rows"], 500);
}

#[test]
fn another_database_is_kept() {
    let project = project(&[
        ("web.json", json!({"TableList": [clicks("web")]})),
        ("app.json", json!({"TableList": [clicks("app")]})),
    ]);
    for file in ["web.json", "app.json"] {
        assert_eq!(project.run(&["catalog", "import", file]).code, 0);
    }
    project.write(
        "q.sql",
        "SELECT x FROM web.clicks;\nSELECT x FROM app.clicks",
    );
    assert_eq!(findings(&project, &["--select", "errors"]).len(), 2);
}

#[test]
fn a_list_that_is_cut_short_is_reported() {
    let page = json!({"TableList": [clicks("web")], "NextToken": "more"});
    let ran = project(&[("tables.json", page)]).run(&["catalog", "import", "tables.json"]);
    assert!(ran.code == 1 && ran.stderr.contains("NextToken"), "{ran:?}");
}

#[test]
fn another_file_is_refused_and_nothing_is_written() {
    let project = project(&[("other.json", json!({"nodes": {}}))]);
    assert_fails(
        &project.run(&["catalog", "import", "other.json"]),
        "other.json",
    );
    assert!(!project.root().join("catalog.json").exists());
}
