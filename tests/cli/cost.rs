use expect_test::expect;
use serde_json::{Value, json};

use crate::support::Project;

const DDL: &str = "
CREATE TABLE hits (id bigint, url varchar, dt varchar, country varchar) WITH (partitioned_by = ARRAY['dt', 'country']);
CREATE TABLE lines (id bigint, n integer, dt date) WITH (format = 'JSON', partitioned_by = ARRAY['dt']);
CREATE TABLE monthly (id bigint, year integer, month integer) WITH (partitioned_by = ARRAY['year', 'month']);
CREATE TABLE visits (id bigint, at timestamp(3), dt varchar) WITH (partitioned_by = ARRAY['dt']);
CREATE TABLE rates (rate double, currency varchar) WITH (partitioned_by = ARRAY['currency']);
CREATE TABLE iceberg.web.events (id bigint, ts timestamp(6)) WITH (partitioning = ARRAY['day(ts)']);";

const CONFIG: &str = "
default-catalog = 'hive'
default-schema = 'web'
catalogs = { hive.connector = 'hive', iceberg.connector = 'iceberg' }
[statistics]
hits = { rows = 1_024_000_000, distinct = { dt = 1024, country = 200 } }
lines = { rows = 1024, distinct = { dt = 1024 } }
monthly = { rows = 4800, distinct = { year = 4, month = 12 } }
rates = { rows = 300 }
'iceberg.web.events' = { rows = 3200, ranges = { ts = [2025-01-01, 2025-02-01] } }
";

fn project(cost: &str, sql: &str) -> Project {
    Project::new(&[
        ("sql-lsp.toml", &format!("{CONFIG}{cost}")),
        ("schema.sql", DDL),
        ("q.sql", sql),
    ])
}

fn reads(sql: &str) -> Value {
    project("", sql).json(&["explain", "q.sql"])[0]["reads"].clone()
}

/// The severity of each finding of a rule.
fn severities(project: &Project, rule: &str) -> Vec<Value> {
    let found = project.json(&["check", "--select", rule]);
    found.iter().map(|it| it["severity"].clone()).collect()
}

#[test]
fn a_scan_reads_the_days_that_its_filter_leaves() {
    for (from, rows) in [
        ("hits", 1_024_000_000),
        ("hits WHERE dt IN ('2025-03-01', '2025-04-01')", 2_000_000),
        (
            "hits WHERE dt >= '2025-03-01' AND dt < '2025-03-08'",
            7_000_000,
        ),
        (
            "hits WHERE dt >= CAST(current_date - INTERVAL '2' DAY AS varchar)",
            3_000_000,
        ),
        (
            "monthly WHERE year = 2025 AND month IN (1, 3, 5, 7, 9)",
            1200,
        ),
        (
            "iceberg.web.events WHERE ts >= DATE '2025-01-05' AND ts < DATE '2025-01-07'",
            200,
        ),
    ] {
        let found = reads(&format!("SELECT max(id) FROM {from}"));
        assert_eq!(found["rows"], rows, "{from}");
        assert_eq!(found["at_most"], Value::Null, "{from}");
    }
}

#[test]
fn what_cannot_be_weighed_makes_the_estimate_a_ceiling() {
    for rest in ["WHERE country = 'US'", "WHERE dt LIKE '%-01'", "LIMIT 10"] {
        let found = reads(&format!("SELECT id FROM hits {rest}"));
        assert_eq!(found["at_most"], true, "{rest}");
        assert!(found["rows"].as_u64() >= Some(1_024_000_000), "{rest}");
    }
}

#[test]
fn a_format_that_is_stored_by_row_is_read_whole() {
    let found = reads("SELECT n FROM lines WHERE dt = DATE '2025-03-01'");
    assert_eq!(found, json!({"rows": 1, "bytes": 12}));
}

#[test]
fn an_unknown_size_is_null() {
    assert_eq!(reads("SELECT id FROM hits, other"), Value::Null);
    assert_eq!(reads("SELECT url FROM hits")["bytes"], Value::Null);
}

#[test]
fn a_price_gives_a_cost() {
    let project = project("[cost]\nprice-per-tb = 5", "SELECT id FROM hits");
    assert_eq!(
        project.json(&["explain", "q.sql"])[0]["reads"]["cost"],
        0.04096
    );
}

#[test]
fn the_budget_counts_each_use_of_a_cte() {
    let with = "WITH one AS (SELECT id FROM hits WHERE dt = '2025-03-01')";
    let sql = format!("{with} TABLE one;\n{with} TABLE one UNION ALL TABLE one");
    let found =
        project("[cost]\nmax-rows = 1_500_000", &sql).json(&["check", "--select", "over-budget"]);
    let lines: Vec<_> = found.iter().map(|it| &it["start"]["line"]).collect();
    assert_eq!(lines, [2]);
}

#[test]
fn a_path_has_its_own_budget() {
    let cost =
        "[cost]\nmax-bytes = '1 GB'\noverrides = [{ paths = ['backfills'], max-bytes = '1 TB' }]";
    let project = project(cost, "SELECT id FROM hits");
    project.write("backfills/q.sql", "SELECT id FROM hits");
    let found = project.json(&["check", "--select", "over-budget"]);
    let paths: Vec<_> = found.iter().map(|it| &it["path"]).collect();
    assert_eq!(paths, ["q.sql"]);
}

#[test]
fn a_ceiling_or_a_query_that_does_not_run_is_not_over_budget() {
    let sql = "SELECT id FROM hits LIMIT 1; EXPLAIN SELECT id FROM hits; CREATE VIEW v AS SELECT id FROM hits";
    assert!(severities(&project("[cost]\nmax-rows = 10", sql), "over-budget").is_empty());
}

#[test]
fn a_size_or_a_price_that_cannot_be_read_is_refused() {
    for (key, value) in [
        ("max-bytes", "'plenty'"),
        ("max-bytes", "'-1 TB'"),
        ("price-per-tb", "nan"),
    ] {
        let ran = project(&format!("[cost]\n{key} = {value}"), "").run(&["check"]);
        assert!(ran.code == 2 && ran.stderr.contains(key), "{ran:?}");
    }
}

#[test]
fn a_full_scan_is_weighed_by_its_size() {
    for (sql, expected) in [
        ("SELECT max(rate) FROM rates", &[][..]),
        (
            "SELECT count(*) FROM hits WHERE url = '/cart'",
            &["warning"],
        ),
        (
            "SELECT url FROM hits WHERE dt <= CAST(current_date AS varchar)",
            &["warning"],
        ),
        ("SELECT url FROM hits WHERE dt > '1970-01-01'", &["warning"]),
        ("SELECT url FROM hits WHERE dt <> ''", &["warning"]),
        ("SELECT url FROM hits WHERE dt > '2020-01-01'", &[]),
    ] {
        assert_eq!(
            severities(&project("", sql), "full-partition-scan"),
            expected,
            "{sql}"
        );
    }
}

#[test]
fn the_summary_counts_the_statements_that_the_budget_cannot_weigh() {
    let sql =
        "SELECT 1; SELECT max(rate) FROM rates; SELECT id FROM other; SELECT id FROM hits, other";
    let summary = |cost| project(cost, sql).run(&["check", "q.sql"]).stdout;
    assert!(summary("[cost]\nmax-rows = 1000").contains("for 2 statements of unknown size"));
    assert!(!summary("").contains("unknown size"));
}

/// The query once the fixes of the rules for partitions and cost are applied.
fn cheaper(sql: &str, flags: &[&str]) -> String {
    let project = project("", sql);
    let rules = "full-partition-scan,hidden-partition-column,several-distinct-counts";
    project.run(&[&["check", "--fix", "--select", rules, "q.sql"], flags].concat());
    project.read("q.sql")
}

#[test]
fn the_latest_partition_is_looked_up_in_the_list_of_partitions() {
    let sql = "SELECT id FROM hits WHERE dt = (SELECT max(dt) FROM hits)";
    expect![[r#"SELECT id FROM hits WHERE dt = (SELECT max(dt) FROM "hits$partitions")"#]]
        .assert_eq(&cheaper(sql, &["--unsafe-fixes"]));
    assert_eq!(cheaper(sql, &[]), sql, "a partition may have no rows");
}

#[test]
fn a_wrapped_partition_column_is_freed_beside_a_relative_date() {
    let sql = "SELECT id FROM iceberg.web.events WHERE date_diff('day', ts, localtimestamp) < 7";
    expect!["SELECT id FROM iceberg.web.events WHERE ts > date_add('day', -7, localtimestamp)"]
        .assert_eq(&cheaper(sql, &["--unsafe-fixes"]));
}

#[test]
fn a_filter_on_a_time_gains_the_partition_of_its_day() {
    let sql = "SELECT id FROM visits WHERE at >= TIMESTAMP '2025-03-01 08:00:00'";
    expect![
        "SELECT id FROM visits WHERE at >= TIMESTAMP '2025-03-01 08:00:00' AND dt >= '2025-03-01'"
    ]
    .assert_eq(&cheaper(sql, &["--unsafe-fixes"]));
    assert_eq!(
        cheaper(sql, &[]),
        sql,
        "the partition may be of another time"
    );
}

#[test]
fn several_distinct_counts_of_a_large_table_can_be_made_cheaper() {
    let sql = "SELECT count(DISTINCT id), count(DISTINCT url) FROM hits";
    expect!["SELECT approx_distinct(id), approx_distinct(url) FROM hits"]
        .assert_eq(&cheaper(sql, &["--unsafe-fixes"]));
    assert_eq!(cheaper(sql, &[]), sql);
}
