//! `sql-lsp init`

use super::{assert_fails, findings};
use crate::support::Project;

/// The lines of the new configuration that are not comments. The project must check clean with it.
fn settings(files: &[(&str, &str)]) -> String {
    let project = Project::new(files);
    assert_eq!(project.run(&["init"]).code, 0);
    assert_eq!(findings(&project, &["--select", "errors"]), [""; 0]);
    let text = project.read("sql-lsp.toml");
    text.lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect::<Vec<_>>()
        .join("\n")
}

const TABLE: &str = "CREATE TABLE lake.web.hits (id bigint)";
const CATALOG: (&str, &str) = ("etc/catalog/lake.properties", "connector.name=iceberg");

#[test]
fn it_finds_ddl_catalogs_and_a_snapshot() {
    let files = [
        ("db/it's/tables/hits.sql", TABLE),
        (
            "db/it's/views/ids.sql",
            "CREATE VIEW lake.web.ids AS SELECT id FROM lake.web.hits",
        ),
        (
            "db/report.sql",
            "SELECT id FROM lake.web.ids, tpch.tiny.nation",
        ),
        ("etc/log.properties", "io.trino=INFO"),
        ("catalog.json", r#"{"version": 1, "catalogs": {}}"#),
        CATALOG,
    ];
    let expected =
        "[schema]\nddl = [\"db/it's\"]\ncatalog-dir = \"etc/catalog\"\nsnapshot = \"catalog.json\"";
    assert_eq!(settings(&files), expected);
}

#[test]
fn it_leaves_out_what_would_cause_errors() {
    let files = [
        ("dev/hits.sql", TABLE),
        ("prod/hits.sql", TABLE),
        ("q.sql", "TABLE pg.public.users"),
        CATALOG,
    ];
    assert_eq!(settings(&files), "[schema]");
    assert_eq!(
        settings(&[("catalog.json", r#"{"nodes": {}}"#)]),
        "[schema]"
    );
}

#[test]
fn it_names_the_dialect() {
    let files = [
        ("a.sql", "SELECT uint256 '1'"),
        ("b.sql", "SELECT a FROM query_123456"),
    ];
    assert_eq!(settings(&files), "dialect = \"dune\"\n[schema]");
}

#[test]
fn it_never_overwrites() {
    let project = Project::new(&[("sql-lsp.toml", "not even TOML")]);
    assert_fails(&project.run(&["init"]), "exists already");
    assert_eq!(project.read("sql-lsp.toml"), "not even TOML");
    assert_fails(&project.run(&["init", "nowhere"]), "no such folder");
}
