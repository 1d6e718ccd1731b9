//! What a snapshot tells the analysis.

use serde_json::{Value, json};

use super::{assert_fails, findings};
use crate::support::Project;

/// Every later release must read this file as these tests do. Never change it.
const VERSION_1: &str = include_str!("data/snapshot-version-1.json");

const CONFIG: &str = "default-catalog = 'lake'\ndefault-schema = 'web'\n[schema]\nsnapshot = 'catalog.json'\ncomplete = ['lake']\n";

fn project(sql: &str) -> Project {
    Project::new(&[
        ("sql-lsp.toml", CONFIG),
        ("catalog.json", VERSION_1),
        ("q.sql", sql),
    ])
}

fn errors(project: &Project) -> Vec<String> {
    findings(project, &["--select", "errors"])
}

#[test]
fn version_1_gives_types_functions_connectors_and_partitions() {
    let sql = "SELECT twice(id), median(geo.zip), max(shape), max(\"$path\") FROM hits \
        WHERE ts >= TIMESTAMP '2025-01-01 00:00:00' GROUP BY id";
    let entry = &project(sql).json(&["explain", "q.sql"])[0];
    let types: Value = entry["columns"]
        .as_array()
        .unwrap()
        .iter()
        .map(|column| column["type"].clone())
        .collect();
    assert_eq!(types, json!(["bigint", "integer", null, "varchar"]));
    assert_eq!(
        [
            &entry["scans"][0]["connector"],
            &entry["scans"][0]["filter"]
        ],
        ["iceberg", "enforced"]
    );
}

#[test]
fn version_1_gives_statistics_and_is_written_back_whole() {
    let snapshot = catalog::snapshot::Snapshot::parse(VERSION_1).unwrap();
    assert_eq!(
        String::from_utf8(snapshot.to_json()).unwrap(),
        VERSION_1.replace("\r\n", "\n")
    );
    let settings = catalog::Settings {
        snapshot: snapshot.into(),
        ..Default::default()
    };
    let statistics = settings
        .table_statistics(&catalog::TableName::new("lake", "web", "hits"))
        .unwrap();
    assert_eq!(
        (
            statistics.rows,
            statistics.is_analyzed,
            statistics.columns["id"].width
        ),
        (1e6, true, Some(8.0))
    );
}

#[test]
fn only_what_is_surely_missing_is_an_error() {
    let sql = "TABLE broken;\nTABLE archive.old;\nTABLE daily;\nTABLE hit;\nTABLE webb.hits;\nSELECT thrice(1);\nDELETE FROM recent";
    let expected = [
        "4:7 table-not-found",
        "5:7 schema-not-found",
        "6:8 function-not-found",
        "7:13 not-supported",
    ];
    assert_eq!(
        errors(&project(sql)),
        expected.map(|it| format!("q.sql:{it}"))
    );
}

#[test]
fn a_script_may_have_run_already() {
    for sql in [
        "CREATE SCHEMA web; CREATE TABLE hits (id bigint); CREATE VIEW recent AS SELECT id FROM hits",
        "ALTER TABLE hits ADD COLUMN ts timestamp(6); ALTER TABLE hits ADD COLUMN geo row(city varchar)",
        "ALTER TABLE hits RENAME COLUMN at TO ts; ALTER TABLE hits DROP COLUMN gone; SELECT ts FROM hits",
        "ALTER TABLE hits ADD COLUMN geo.zip integer; ALTER TABLE hits DROP COLUMN geo.gone",
        "ALTER TABLE visits RENAME TO hits; SELECT id FROM hits",
    ] {
        assert_eq!(errors(&project(sql)), [""; 0], "{sql}");
    }
}

#[test]
fn it_comes_after_the_ddl_and_before_other_files() {
    let project =
        project("SELECT id, added FROM hits;\nSELECT own FROM recent;\nSELECT other FROM daily");
    project.write("sql-lsp.toml", format!("{CONFIG}ddl = ['ddl.sql']"));
    project.write(
        "ddl.sql",
        "ALTER TABLE hits ADD COLUMN added date; CREATE VIEW recent AS SELECT 1 AS own",
    );
    project.write(
        "other.sql",
        "CREATE TABLE daily (other bigint);\nSELECT missing FROM hits",
    );
    assert_eq!(
        errors(&project),
        [
            "other.sql:2:8 column-not-found",
            "q.sql:3:8 column-not-found"
        ]
    );
}

#[test]
fn a_newer_or_broken_snapshot_is_refused_by_name() {
    let project = project("SELECT 1");
    project.write("catalog.json", r#"{"catalogs": [], "version": 99}"#);
    assert_fails(
        &project.run(&["check"]),
        "catalog.json: this snapshot has version 99, from a newer release",
    );
    project.write("catalog.json", &VERSION_1[..200]);
    assert_fails(
        &project.run(&["check"]),
        "catalog.json: it is not a snapshot",
    );
    project.write(
        "catalog.json",
        VERSION_1.replace("\"kind\": \"view\"", "\"kind\": \"view\", \"later\": [1]"),
    );
    assert_eq!(project.run(&["check"]).code, 0);
}

/// Every later release must read this file as this test does. Never change it.
const VERSION_2: &str = include_str!("data/snapshot-version-2.json");

#[test]
fn version_2_gives_views_and_sizes_and_is_written_back_whole() {
    let snapshot = catalog::snapshot::Snapshot::parse(VERSION_2).unwrap();
    assert_eq!(
        String::from_utf8(snapshot.to_json()).unwrap(),
        VERSION_2.replace("\r\n", "\n")
    );

    let project = project("SELECT id FROM recent");
    project.write("catalog.json", VERSION_2);
    let entry = &project.json(&["explain", "q.sql"])[0];
    assert_eq!(entry["scans"][0]["table"], "lake.web.hits");
    assert_eq!(entry["reads"]["rows"], 100);
}
