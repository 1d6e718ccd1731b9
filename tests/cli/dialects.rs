//! Athena, Dune and Presto.

use serde_json::{Value, json};

use super::findings;
use crate::support::Project;

const HITS: &str = "CREATE EXTERNAL TABLE `web`.`hits` (id bigint, price decimal, tags array<struct<k:string,v:float>>)
PARTITIONED BY (day string) STORED AS PARQUET LOCATION 's3://b/hits/';\n";

const ADDRESS: &str = "0xc02aaa39b223fe8d0a0e5c4f27ead9083c756cc2";

fn project(dialect: &str, sql: &str) -> Project {
    Project::new(&[
        ("sql-lsp.toml", &format!("dialect = '{dialect}'")),
        ("q.sql", sql),
    ])
}

fn codes(dialect: &str, sql: &str) -> Vec<String> {
    let found = project(dialect, sql).json(&["check", "--select", "errors"]);
    found
        .iter()
        .map(|entry| entry["code"].as_str().unwrap().to_owned())
        .collect()
}

/// What `explain` says of the last statement. No statement may have an error.
fn explain(dialect: &str, sql: &str) -> Value {
    let entries = project(dialect, sql).json(&["explain", "q.sql"]);
    assert!(
        entries.iter().all(|entry| entry["errors"] == json!([])),
        "{entries:#?}"
    );
    entries.last().unwrap().clone()
}

fn types(dialect: &str, sql: &str) -> String {
    let entry = explain(dialect, sql);
    let types = entry["columns"]
        .as_array()
        .unwrap()
        .iter()
        .map(|column| column["type"].as_str().unwrap_or("?"));
    types.collect::<Vec<_>>().join("; ")
}

#[test]
fn hive_ddl_defines_tables() {
    let all = |change| {
        types(
            "athena",
            &format!("{HITS}{change}; SELECT * FROM AwsDataCatalog.web.hits"),
        )
    };
    assert_eq!(
        all("MSCK REPAIR TABLE web.hits"),
        r#"bigint; decimal(10,0); array(row("k" varchar, "v" real)); varchar"#
    );
    assert_eq!(
        all("ALTER TABLE web.hits REPLACE COLUMNS (a binary, b date)"),
        "varbinary; date; varchar"
    );
    let changes =
        "ALTER TABLE web.hits REPLACE COLUMNS (a int); ALTER TABLE web.hits ADD COLUMNS (b date);
        ALTER TABLE web.hits CHANGE b c double FIRST";
    assert_eq!(all(changes), "double; integer; varchar");
    assert_eq!(
        codes(
            "athena",
            &format!("{HITS}UNLOAD (SELECT idd FROM web.hits) TO 's3://b/'")
        ),
        ["column-not-found"]
    );
    assert_eq!(
        codes(
            "athena",
            &format!("{HITS}OPTIMIZE web.hits REWRITE DATA USING BIN_PACK WHERE x")
        ),
        ["column-not-found"]
    );
    assert_eq!(
        codes("athena", "CREATE TABLE t (id int) PARTITIONED BY (day(ts))"),
        ["column-not-found"]
    );
}

#[test]
fn hive_ddl_defines_partitions() {
    let filter = |sql: String| explain("athena", &sql)["scans"][0]["filter"].clone();
    assert_eq!(
        filter(format!("{HITS}SELECT id FROM web.hits WHERE day = '1'")),
        "enforced"
    );
    assert_ne!(
        filter(format!("{HITS}SELECT id FROM web.hits WHERE id = 1")),
        "enforced"
    );
    let iceberg = "CREATE TABLE t (ts timestamp) PARTITIONED BY (days(ts)) TBLPROPERTIES ('table_type' = 'ICEBERG');";
    assert_eq!(
        filter(format!(
            "{iceberg} SELECT ts FROM t WHERE ts >= TIMESTAMP '2025-01-01 00:00:00'"
        )),
        "enforced"
    );
}

#[test]
fn athena_unnests_rows_either_way() {
    let from = format!("{HITS}SELECT # FROM web.hits, UNNEST(tags)");
    assert_eq!(
        types(
            "athena",
            &format!("{} AS t (tag)", from.replace('#', "tag.v"))
        ),
        "real"
    );
    assert_eq!(
        types("athena", &format!("{} AS t (k, v)", from.replace('#', "v"))),
        "real"
    );
}

#[test]
fn dune_has_bytes_and_wide_integers() {
    let sql = format!(
        "SELECT {ADDRESS}, n * 2, n + int256 '1', n / 1e18, n * 0.5, sum(n) OVER (), power(n, 2), coalesce(n, 0), n > 1, \
         bytearray_substring(0x01, 1, 1), CAST(0x01 AS varchar) FROM (SELECT varbinary_to_uint256(0x01) AS n) ORDER BY n"
    );
    let expected = "varbinary; uint256; int256; double; double; uint256; ?; uint256; boolean; varbinary; varchar";
    assert_eq!(types("dune", &sql), expected);
    assert_eq!(
        codes("dune", "SELECT a FROM \"query_123456(chain='x', n='1.5')\""),
        [""; 0]
    );
    assert_eq!(
        codes("dune", "SELECT 0xab = '0xab', CAST(1 AS uint256) = '1'"),
        ["type-mismatch"; 2]
    );
}

#[test]
fn presto_has_its_functions_and_names() {
    let sql = "SELECT skip, set_agg(x), array_average(ARRAY[1.0]) FROM (VALUES (1, 'a')) t (skip, x) GROUP BY skip";
    assert_eq!(types("presto", sql), "integer; array(varchar(1)); double");
}

#[test]
fn what_may_differ_is_not_reported() {
    for sql in [
        "SELECT lag(1) OVER ()",
        "SELECT array_sort(ARRAY[1], x -> -x), truncate(1e0, 2)",
        "SELECT CAST(NULL AS tdigest(double)), TIMESTAMP '2025-01-01T00:00'",
        "SELECT uuid() = 'a'",
        "SELECT extra FROM hive.information_schema.columns",
        "SELECT ROW(1).field0",
    ] {
        assert_ne!(codes("trino", sql), [""; 0], "{sql}");
        assert_eq!(
            [codes("presto", sql), codes("athena", sql)].concat(),
            [""; 0],
            "{sql}"
        );
    }
    for dialect in ["athena", "dune", "presto"] {
        let sql = "SELECT b FROM (SELECT 1 AS a); SELECT 1 = 'a'; SELECT DATE '2025-13-01'";
        assert_eq!(
            codes(dialect, sql),
            ["column-not-found", "type-mismatch", "invalid-literal"]
        );
    }
}

#[test]
fn an_error_that_points_to_a_dialect_says_so() {
    let help = |sql: &str, config: &str| {
        let project = Project::new(&[("sql-lsp.toml", config), ("q.sql", sql)]);
        let entry = project.json(&["check"]).remove(0);
        assert!(entry["help"].is_null() || entry["fix"]["safety"] != "safe");
        entry["help"].as_str().unwrap_or("").to_owned()
    };
    assert!(help("MSCK REPAIR TABLE web.hits", "").contains("`dialect = \"athena\"`"));
    assert!(help(&format!("SELECT {ADDRESS}"), "").contains("`dialect = \"dune\"`"));
    assert!(
        help(
            "SELECT set_agg(1)",
            "default-catalog = 'c'\nschema.complete = ['c']"
        )
        .contains("\"presto\"")
    );
    assert_eq!(help(HITS, "dialect = 'trino'"), "");
    assert_eq!(help("SELECT skip FROM t", ""), "");
}

#[test]
fn a_project_may_show_its_dialect() {
    let is_clean = |files: &[(&str, &str)]| findings(&Project::new(files), &[]).is_empty();
    let dune = &*format!("SELECT {ADDRESS}");
    let other = &*HITS.replace("hits", "other");
    assert!(is_clean(&[
        ("a.sql", dune),
        ("b.sql", "SELECT a FROM query_123456")
    ]));
    assert!(is_clean(&[
        ("a.sql", dune),
        ("queries.yml", "query_ids:\n- 123456")
    ]));
    assert!(is_clean(&[("a.sql", HITS), ("b.sql", other)]));
    assert!(is_clean(&[
        ("athena/a.sql", HITS),
        ("sql-lsp.toml", "default-schema = 'web'")
    ]));
    assert!(is_clean(&[
        ("a.sql", HITS),
        (
            "profiles.yml",
            "p:\n  outputs:\n    dev:\n      type: athena"
        )
    ]));
    assert!(is_clean(&[("a.sql", HITS)]));
    assert!(!is_clean(&[("a.sql", dune)]));
    assert!(!is_clean(&[
        ("a.sql", HITS),
        ("b.sql", other),
        ("sql-lsp.toml", "trino-version = 480")
    ]));
}

#[test]
fn fmt_lays_out_the_statements_of_the_projects_dialect() {
    let project = Project::new(&[
        ("sql-lsp.toml", "dialect = 'athena'"),
        (
            "t.sql",
            "create external table t (id bigint) stored as parquet",
        ),
    ]);
    project.run(&["fmt"]);
    assert_eq!(
        project.read("t.sql"),
        "CREATE EXTERNAL TABLE t (\n    id bigint\n)\nSTORED AS PARQUET\n"
    );
}

#[test]
fn dune_has_asof_joins() {
    let sql = "SELECT b.t FROM a ASOF LEFT JOIN b ON b.t <= a.t ASOF JOIN c ON c.t <= a.t";
    assert_eq!(codes("dune", sql), [""; 0]);
}
