//! How filters and operations travel.

use super::*;

const DDL: &str = "
    CREATE TABLE t (id bigint, n integer, name varchar, d date);
    CREATE TABLE u (id bigint, k integer, name varchar);
    CREATE VIEW recent AS SELECT id, year(d) AS y FROM t WHERE n > 0;
    CREATE VIEW nested AS SELECT id AS key FROM recent;
    CREATE VIEW ring_a AS SELECT 1 AS x FROM ring_b;
    CREATE VIEW ring_b AS SELECT 1 AS x FROM ring_a";

fn database() -> TestProject {
    project(settings_for("postgresql", &[]), DDL)
}

#[test]
fn through_subqueries_groupings_and_windows() {
    check(
        &database(),
        &[
            (
                "SELECT * FROM (SELECT year(d) AS y FROM t) WHERE y BETWEEN 2024 AND 2025",
                "enforced",
            ),
            (
                "SELECT * FROM (SELECT year(d) AS y FROM t) WHERE y = 2024 OR y > 2026",
                "none",
            ),
            (
                "WITH c AS (SELECT id FROM t) SELECT * FROM c WHERE id = 1 UNION ALL SELECT * FROM c",
                "enforced|absent",
            ),
            (
                "SELECT * FROM (SELECT id, 1 AS k FROM t UNION ALL SELECT id, 2 FROM u) WHERE k = 2",
                "absent",
            ),
            (
                "SELECT * FROM (SELECT id FROM t EXCEPT SELECT id FROM u) WHERE id = 2",
                "enforced|enforced",
            ),
            (
                "SELECT n, id FROM t GROUP BY GROUPING SETS ((n, id), (n)) HAVING n = 1",
                "enforced",
            ),
            (
                "SELECT n, id FROM t GROUP BY GROUPING SETS ((n, id), (n)) HAVING id = 1",
                "absent",
            ),
            (
                "SELECT r FROM (SELECT n, rank() OVER (PARTITION BY n ORDER BY id) AS r FROM t) WHERE n = 1",
                "enforced",
            ),
            (
                "SELECT r FROM (SELECT n, rank() OVER (ORDER BY id) AS r FROM t) WHERE n = 1",
                "absent",
            ),
            (
                "SELECT n FROM (SELECT n, rank() OVER (ORDER BY id) AS r FROM t) WHERE n = 1",
                "enforced",
            ),
        ],
    );
}

#[test]
fn through_views() {
    let project = database();
    check(
        &project,
        &[
            ("SELECT * FROM recent WHERE y = 2025", "enforced"),
            ("SELECT * FROM nested WHERE abs(key) = 1", "partial"),
        ],
    );
    let scan = &pushdown(&project, "SELECT * FROM nested").scans[0];
    assert_eq!(
        (&*scan.table.table, &*scan.view.as_ref().unwrap().table),
        ("t", "nested")
    );
    assert_eq!(
        (&*scan.predicates[0].text, scan.predicates[0].expr),
        ("n > 0", None)
    );
    assert_eq!(
        verdicts(&project, "SELECT * FROM ring_a WHERE x = 1"),
        "?+?"
    );
}

#[test]
fn through_joins_and_across_equalities() {
    check(
        &database(),
        &[
            (
                "SELECT 1 FROM t JOIN u USING (id) WHERE id > 3",
                "enforced|enforced",
            ),
            (
                "SELECT 1 FROM t, u WHERE t.n = u.id AND u.id = 3",
                "enforced|enforced",
            ),
            (
                "SELECT 1 FROM t LEFT JOIN u ON t.id = u.id WHERE t.id > 3",
                "enforced|enforced",
            ),
            (
                "SELECT 1 FROM t LEFT JOIN u ON t.name = lower(u.name) AND t.n = 3",
                "absent|absent",
            ),
            (
                "SELECT 1 FROM t LEFT JOIN u ON t.name = lower(u.name) WHERE u.k IS NULL",
                "absent|absent",
            ),
            (
                "SELECT 1 FROM t FULL JOIN u ON t.name = lower(u.name) WHERE u.k = 1",
                "absent|enforced",
            ),
            (
                "SELECT 1 FROM t JOIN u ON t.name = lower(u.name) WHERE t.n + 1 = 3",
                "absent|absent",
            ),
            (
                "WITH SESSION allow_unsafe_pushdown = true SELECT 1 FROM t JOIN u ON t.name = lower(u.name) WHERE t.n + 1 = 3",
                "enforced|absent",
            ),
            (
                "WITH p AS (SELECT DATE '2025-03-01' AS day) SELECT 1 FROM t, p WHERE d >= p.day",
                "enforced",
            ),
            (
                "SELECT 1 FROM t JOIN (VALUES 1, 5) AS v(x) ON n = x",
                "enforced",
            ),
            ("id = (SELECT 3)", "enforced"),
            (
                "id NOT IN (SELECT id FROM u WHERE id > 3)",
                "absent|enforced",
            ),
        ],
    );
}

#[test]
fn operations_and_what_blocks_them() {
    check(
        &database(),
        &[
            (
                "SELECT lower(name) FROM t ORDER BY id LIMIT 3",
                "absent+topn",
            ),
            (
                "SELECT n, count(*) FROM t GROUP BY n ORDER BY 2 LIMIT 3",
                "absent+aggregation+topn",
            ),
            (
                "SELECT n FROM t GROUP BY n HAVING abs(sum(id)) > 1 LIMIT 3",
                "none+aggregation",
            ),
            (
                "SELECT id FROM t UNION ALL SELECT id FROM u LIMIT 3",
                "absent+limit|absent+limit",
            ),
            (
                "SELECT t.id FROM t LEFT JOIN u ON t.name = lower(u.name) LIMIT 3",
                "absent+limit|absent",
            ),
            ("SELECT count(*) FROM t JOIN u USING (id)", "absent|absent"),
            (
                "WITH SESSION c.join_pushdown_strategy = 'EAGER' SELECT count(*) FROM t JOIN u USING (id)",
                "absent+aggregation+join|absent+aggregation+join",
            ),
        ],
    );
}

#[test]
fn what_is_not_known_gives_no_verdict() {
    check(
        &database(),
        &[
            ("mystery(id) = 1", "?"),
            ("SELECT id FROM t WHERE mystery(id) = 1 LIMIT 1", "?+?"),
            ("SELECT * FROM elsewhere WHERE id = 1", "?+?"),
            ("id = ?", "enforced"),
            ("name = to_hex(md5(X'00'))", "enforced"),
            ("d >= current_date AND d < DATE '2000-01-01'", "?"),
        ],
    );
    check(
        &project(settings_for("memory", &[]), DDL),
        &[("id = 1", "?+?")],
    );
    check(
        &project(settings_for("sap_hana", &[]), DDL),
        &[("id = 1", "?")],
    );
}

#[test]
fn partition_transforms() {
    let ddl = "CREATE TABLE t (id bigint, k bigint, ts timestamp(6), d date)
        WITH (partitioning = ARRAY['truncate(id, 10)', 'bucket(k, 4)', 'hour(ts)', 'year(d)'])";
    let cases = [
        ("id >= 10 AND id <= 29", "enforced"),
        ("id > 10", "partial"),
        ("k = 1", "partial"),
        ("k IS NULL", "enforced"),
        ("ts >= current_date - INTERVAL '7' DAY", "enforced"),
        ("ts >= localtimestamp - INTERVAL '7' DAY", "partial"),
        ("year(d) > 2020", "enforced"),
        ("ts >= ?", "?"),
    ];
    check(&project(settings_for("iceberg", &[]), ddl), &cases);
    let evolved = format!("{ddl}; ALTER TABLE t SET PROPERTIES partitioning = ARRAY['day(d)']");
    check(
        &project(settings_for("iceberg", &[]), &evolved),
        &[
            ("d = DATE '2025-03-01'", "?"),
            ("year(d) = 2025", "enforced"),
        ],
    );
}
