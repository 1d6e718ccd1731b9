//! Compares pushdown verdicts on hive and iceberg with a real Trino's plans, and runs the fixes.

use std::sync::LazyLock;

use serde_json::Value;

use super::grammar::Grammar;
use crate::support::{Project, trino};

const CATALOGS: [&str; 2] = ["hive", "iceberg"];
const ROWS: u64 = 180;

/// Six days of three regions. Hive has no zoned timestamps, so its `tz` has no zone.
fn ddl(catalog: &str) -> Vec<String> {
    let (time, zone, partitions) = match catalog {
        "hive" => ("timestamp(3)", "", "partitioned_by = ARRAY['ds', 'region']"),
        _ => (
            "timestamp(6)",
            " with time zone",
            "partitioning = ARRAY['day(ts)', 'region']",
        ),
    };
    let code = if catalog == "hive" {
        "varchar(10)"
    } else {
        "varchar"
    };
    let columns = format!(
        "CAST(i AS bigint) AS id, CAST(nullif(i % 7, 6) AS integer) AS n, CAST(i / 4.0 AS decimal(12, 2)) AS price,
         i / 8e0 AS ratio, CAST('n' || CAST(i % 5 AS varchar) AS {code}) AS code, 'n' || CAST(i % 9 AS varchar) AS name,
         CAST(t AS date) AS d, CAST(t AS {time}) AS ts, CAST(t AS {time}{zone}) AS tz, i % 2 = 0 AS flag,
         CAST(ROW('n1', i % 4) AS row(city varchar, zip integer)) AS geo, CAST(CAST(t AS date) AS varchar) AS ds,
         CAST(nullif(i % 3 + 1, {{}}) AS integer) AS region"
    );
    let table = |name: &str, lost_region: &str, times: &str| {
        let columns = columns.replace("{}", lost_region);
        format!(
            "CREATE TABLE IF NOT EXISTS {name} WITH ({partitions}) AS SELECT {columns} FROM {times}"
        )
    };
    let hourly = "(SELECT i, date_add('minute', i * 48, TIMESTAMP '2025-03-01 00:00:00') AS t FROM UNNEST(sequence(0, 179)) AS s(i))";
    let edges = "(SELECT row_number() OVER (ORDER BY start, clock) AS i,
            CAST(IF(clock = '', CAST(start AS varchar), CAST(start - INTERVAL '1' DAY AS varchar) || clock) AS timestamp(6)) AS t
        FROM UNNEST(ARRAY[DATE '2024-01-01', DATE '2025-03-01', DATE '2025-03-03', DATE '2025-03-04', DATE '2025-03-10',
            DATE '2025-04-01', DATE '2026-01-01', NULL]) AS a(start)
        CROSS JOIN UNNEST(ARRAY['', ' 23:59:59.999499', ' 23:59:59.999500', ' 23:59:59.999999']) AS b(clock))";
    vec![
        format!("CREATE SCHEMA IF NOT EXISTS {}", schema(catalog)),
        table("events", "0", hourly),
        table("edges", "3", edges),
    ]
}

fn schema(catalog: &str) -> String {
    format!("{catalog}.conformance_pushdown")
}

fn run(sql: &str, catalog: &str) -> trino::Answer {
    static TABLES: LazyLock<()> = LazyLock::new(|| {
        for catalog in CATALOGS {
            ddl(catalog)
                .iter()
                .for_each(|sql| _ = trino::run(sql, &schema(catalog)).unwrap());
        }
    });
    LazyLock::force(&TABLES);
    trino::run(sql, &schema(catalog)).unwrap_or_else(|refusal| panic!("{sql}: {refusal:?}"))
}

fn project(catalog: &str, queries: &str) -> Project {
    let config = format!(
        "default-catalog = '{catalog}'\ndefault-schema = 'conformance_pushdown'\n\
         [schema]\nddl = ['ddl.sql']\n[catalogs.{catalog}]\nconnector = '{catalog}'"
    );
    Project::new(&[
        ("sql-lsp.toml", &config),
        ("ddl.sql", &ddl(catalog).join(";\n")),
        ("q.sql", queries),
    ])
}

fn text_of(answer: &trino::Answer) -> &str {
    answer.rows[0][0].as_str().unwrap()
}

/// The domains that the plan knows for the table's columns. Hive also lists the partitions that are left.
fn constraints(sql: &str, catalog: &str) -> Vec<Value> {
    let plan: Value =
        serde_json::from_str(text_of(&run(&format!("EXPLAIN (TYPE IO) {sql}"), catalog))).unwrap();
    plan["inputTableColumnInfos"][0]["constraint"]["columnConstraints"]
        .as_array()
        .cloned()
        .unwrap_or_default()
}

/// The scan's `filter` as far as the plan shows it, and whether it has a limit. `None` if the plan has no scan.
fn planned(sql: &str, catalog: &str, unfiltered: &[Value]) -> Option<(&'static str, bool)> {
    let answer = run(&format!("EXPLAIN {sql}"), catalog);
    let scan = text_of(&answer)
        .lines()
        .find(|line| line.contains("[table = "))?;
    let reaches = constraints(sql, catalog)
        .iter()
        .any(|constraint| !unfiltered.contains(constraint));
    let filter = match (scan.contains("filterPredicate"), reaches) {
        (true, true) => "partial",
        (true, false) => "none",
        (false, true) => "enforced",
        (false, false) => "absent",
    };
    Some((filter, scan.contains(" LIMIT ")))
}

/// A plan does not show partitions that are pruned as they are listed, nor a filter that every partition passes.
fn prunes_unseen(scan: &Value, catalog: &str) -> bool {
    let files = |filter: &str| {
        run(
            &format!("SELECT count(DISTINCT \"$path\") FROM events WHERE {filter}"),
            catalog,
        )
        .rows
    };
    let mut sent = scan["predicates"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|predicate| predicate["verdict"] != "none");
    sent.all(|predicate| {
        let text = predicate["text"].as_str().unwrap();
        let mentions_partition =
            text.contains("region") || catalog == "hive" && text.contains("ds");
        mentions_partition
            && (run(&format!("SELECT id FROM events WHERE {text}"), catalog).rows_read < ROWS
                || files(text) == files("true"))
    })
}

fn agrees(sql: &str, catalog: &str, ours: &Value, unfiltered: &[Value]) -> Result<(), String> {
    let theirs = planned(sql, catalog, unfiltered);
    let is_same = match (ours["filter"].as_str(), theirs) {
        (None, _) => ours.is_null() && theirs.is_none(),
        // Hive drops a scan that none of today's partitions passes.
        (Some(filter), None) => {
            catalog == "hive"
                && matches!(filter, "partial" | "enforced")
                && run(sql, catalog).rows_read < ROWS
        }
        (Some(filter), Some((planned, has_limit))) => {
            let is_unseen = matches!(
                (filter, planned),
                ("partial", "none") | ("enforced", "absent")
            );
            (filter == planned || is_unseen && prunes_unseen(ours, catalog))
                && has_limit == (ours["pushed"][0] == "limit")
        }
    };
    if is_same {
        Ok(())
    } else {
        Err(format!(
            "{catalog}: {sql}\n  sql-lsp: {ours}\n  Trino: {theirs:?}"
        ))
    }
}

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn verdicts_on_generated_filters_are_trinos() {
    let number = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |value| value.parse().unwrap())
    };
    let count = number("SQL_LSP_CASES", 60);
    let mut random = fastrand::Rng::with_seed(number("SQL_LSP_SEED", 1));
    let mut grammar = Grammar::parse(include_str!("filters.grammar"));
    ["", "", "NOT "]
        .iter()
        .for_each(|not| grammar.add("not", not));
    let mut faults = 0;
    for catalog in CATALOGS {
        let queries: Vec<String> = (0..count / 2)
            .map(|_| grammar.generate("query", 0.0, &mut random))
            .collect();
        let entries = project(catalog, &queries.join(";\n")).json(&["explain", "q.sql"]);
        let unfiltered = constraints("SELECT id FROM events", catalog);
        assert_eq!(entries.len(), queries.len());
        for (sql, entry) in queries.iter().zip(entries) {
            faults += agrees(sql, catalog, &entry["scans"][0], &unfiltered)
                .map_err(|it| println!("{it}"))
                .is_err() as u64;
        }
    }
    let share = 100.0 - 100.0 * faults as f64 / count as f64;
    println!("{share:.2}% of {count} agree");
    assert!(share >= 99.0);
}

/// The queries as `check --fix` leaves them.
fn fixed(catalog: &str, queries: &[String], options: &[&str]) -> Vec<String> {
    let project = project(catalog, &queries.join(";\n"));
    project.run(
        &[
            &["check", "--select", "pushdown", "--fix", "q.sql"],
            options,
        ]
        .concat(),
    );
    project
        .read("q.sql")
        .split(";\n")
        .map(str::to_owned)
        .collect()
}

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn each_kind_of_fix_keeps_the_rows_and_improves_the_plan() {
    let safe = [
        "date_format(ts, '%Y-%m-%d') = '2025-03-03'",
        "format_datetime(tz, 'yyyyMM') <> '202503'",
        "year(d) BETWEEN 2024 AND 2025",
        "year(tz) NOT IN (2024, 2026)",
        "date(ts) IN (DATE '2025-03-01', DATE '2025-03-03')",
        "date_trunc('week', ts) = TIMESTAMP '2025-03-03 00:00:00'",
        "date_trunc('quarter', tz) < TIMESTAMP '2025-02-01 00:00:00 UTC'",
        "date_trunc('minute', ts) <= TIMESTAMP '2025-03-02 23:59:00'",
        "CAST(ts AS varchar) LIKE '2025-03-03%'",
        "CAST(d AS varchar) = '2025-03-03'",
        "n + BIGINT '1' = 4",
        "10 - price BETWEEN 8 AND 9 OR price * 2 > 9.01",
        "price * -3 >= -10",
        "ts + INTERVAL '1' HOUR >= TIMESTAMP '2025-03-03 01:00:00'",
        "date_add('day', 1, ts) < DATE '2025-03-04'",
        "coalesce(region, 0) = 2",
        "coalesce(n, 0) NOT IN (1, 2)",
        "substr(name, 1, 2) = 'n1'",
        "CAST(id AS varchar) = '7'",
    ];
    let joined = "SELECT e.id FROM edges e JOIN (SELECT x * 2 AS k, x FROM UNNEST(sequence(1, 30)) AS s(x)) ON id = k WHERE";
    let plain = |filter: &&str| format!("SELECT id FROM edges WHERE {filter}");
    let mut queries: Vec<String> = safe.iter().map(plain).collect();
    queries.push(format!("{joined} date(tz) > DATE '2025-03-01'"));
    queries.push(format!(
        "{joined} (region = 1 AND n < x) OR (region = 2 AND n > x) OR (region = 5 AND n = x)"
    ));
    let unsafe_queries = ["id + 1 = 8", "date_format(d, '%Y-%m') >= '2025-03'"]
        .iter()
        .map(plain)
        .collect();

    let unfiltered = constraints("SELECT id FROM edges", "iceberg");
    let rank = |sql: &str| {
        ["partial", "enforced"]
            .iter()
            .position(|it| *it == planned(sql, "iceberg", &unfiltered).unwrap().0)
    };
    let rows = |sql: &str| run(&format!("{sql} ORDER BY 1"), "iceberg").rows;
    for (queries, options) in [(queries, &[][..]), (unsafe_queries, &["--unsafe-fixes"])] {
        for (before, after) in queries.iter().zip(fixed("iceberg", &queries, options)) {
            assert!(rank(&after) > rank(before), "{before}\n{after}");
            assert!(!rows(before).is_empty(), "{before}");
            assert_eq!(rows(before), rows(&after), "{before}\n{after}");
        }
    }
}

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn a_fixed_query_reads_fewer_rows() {
    let before =
        "SELECT id FROM events WHERE date_format(ts, '%Y-%m-%d') = '2025-03-03' ORDER BY id"
            .to_owned();
    let after = fixed("iceberg", std::slice::from_ref(&before), &[]).remove(0);
    let [before, after] = [before, after].map(|sql| run(&sql, "iceberg"));
    assert_eq!(before.rows, after.rows);
    assert_eq!((before.rows_read, after.rows_read), (ROWS, 30));
}
