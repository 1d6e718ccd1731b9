use std::fmt::Write;

use expect_test::{Expect, expect};

use crate::{LintSettings, testing};

const DDL: &str = "
CREATE TABLE iceberg.s.t (id bigint, n integer, price decimal(12, 2), name varchar, d date, ts timestamp(6),
    tz timestamp(6) with time zone, p integer) WITH (partitioning = ARRAY['day(ts)', 'p']);
CREATE TABLE iceberg.s.flat (id bigint, n integer, price decimal(12, 2), name varchar, d date, tz timestamp(6) with time zone);
CREATE TABLE hive.s.h (id bigint, ts timestamp(3), ds varchar, d date) WITH (partitioned_by = ARRAY['ds', 'd']);
CREATE TABLE pg.s.g (id bigint, n integer, name varchar, d date);
CREATE VIEW hive.s.v AS SELECT id, d AS day FROM hive.s.h;";

/// Shows each statement with its pushdown findings and errors, and what each fix makes of it from its `WHERE` on.
#[track_caller]
fn check(statements: &[&str], expected: Expect) {
    let mut project = testing::project();
    project.add_ddl(DDL);
    let settings = LintSettings {
        select: vec!["pushdown".into(), "errors".into()],
        ..LintSettings::default()
    };
    let mut shown = String::new();
    for sql in statements {
        writeln!(shown, "{sql}").unwrap();
        for found in crate::check(&project.db, project.unlisted_file(sql), &settings) {
            writeln!(
                shown,
                "  {} {} `{}`: {}",
                found.severity.name(),
                found.code,
                &sql[found.range],
                found.message
            )
            .unwrap();
            for fix in &found.fixes {
                let fixed = rewrite::apply(sql, &fix.edits);
                writeln!(
                    shown,
                    "    {:?}: {}",
                    fix.safety,
                    fixed.split_once("WHERE ").map_or(&*fixed, |it| it.1)
                )
                .unwrap();
            }
        }
    }
    expected.assert_eq(&shown);
}

/// Shows the fixes of each filter on a table.
#[track_caller]
fn check_fixes(table: &str, filters: &[&str], expected: Expect) {
    let mut project = testing::project();
    project.add_ddl(DDL);
    let settings = LintSettings {
        select: vec!["pushdown".into()],
        ..LintSettings::default()
    };
    let mut shown = String::new();
    for filter in filters {
        let start = format!("SELECT 1 FROM {table} WHERE ");
        let sql = format!("{start}{filter}");
        writeln!(shown, "{filter}").unwrap();
        for fix in crate::check(&project.db, project.unlisted_file(&sql), &settings)
            .iter()
            .flat_map(|it| &it.fixes)
        {
            writeln!(
                shown,
                "  {:?}: {}",
                fix.safety,
                &rewrite::apply(&sql, &fix.edits)[start.len()..]
            )
            .unwrap();
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn says_why_and_what_it_costs() {
    check(
        &[
            "SELECT id FROM pg.s.g WHERE lower(name) = 'a'",
            "SELECT id FROM pg.s.g WHERE lower(name) = 'a' AND id = 1",
            "SELECT id FROM pg.s.g WHERE name > 'a'",
            "SELECT id FROM pg.s.g WHERE d = DATE '2025-03-01' OR id = 9",
            "SELECT id FROM iceberg.s.t WHERE month(ts) = 3",
            "SELECT id FROM iceberg.s.t WHERE month(ts) = 3 AND p = 1",
            "SELECT id FROM iceberg.s.t WHERE p = 1 OR n = 2",
            "SELECT id FROM hive.s.v",
            "SELECT id FROM hive.s.h WHERE id = 1",
            "SELECT name, count(*) FROM pg.s.g GROUP BY name",
            "SELECT id FROM pg.s.g WHERE name LIKE 'a%' ORDER BY id LIMIT 3",
            "SELECT 1 FROM pg.s.g JOIN hive.s.h USING (id) WHERE ds = 'a'",
            "SELECT 1 FROM hive.s.h a JOIN iceberg.s.flat b ON a.id = b.id WHERE CAST(a.ds AS bigint) > 7",
        ],
        expect![[r#"
            SELECT id FROM pg.s.g WHERE lower(name) = 'a'
              warning filter-not-pushed `lower(name) = 'a'`: this filter stays in Trino, so every row of `pg.s.g` is read: `lower` hides the column
            SELECT id FROM pg.s.g WHERE lower(name) = 'a' AND id = 1
              hint filter-not-pushed `lower(name) = 'a'`: this filter stays in Trino, so rows of `pg.s.g` are read only to be dropped: `lower` hides the column
            SELECT id FROM pg.s.g WHERE name > 'a'
              hint filter-not-pushed `name > 'a'`: this filter stays in Trino, so every row of `pg.s.g` is read: the database orders text by its own collation, so only equality is sent
            SELECT id FROM pg.s.g WHERE d = DATE '2025-03-01' OR id = 9
              warning filter-not-pushed `d = DATE '2025-03-01' OR id = 9`: this filter stays in Trino, so every row of `pg.s.g` is read: the branches of its OR bound no column in common, and a date constant cannot be sent as part of an expression
            SELECT id FROM iceberg.s.t WHERE month(ts) = 3
              warning hidden-partition-column `month(ts) = 3`: every partition of `iceberg.s.t` is read, as this cannot prune by `ts`: `month` hides the column
            SELECT id FROM iceberg.s.t WHERE month(ts) = 3 AND p = 1
              hint hidden-partition-column `month(ts) = 3`: this prunes no partition of `iceberg.s.t` by `ts`: `month` hides the column
            SELECT id FROM iceberg.s.t WHERE p = 1 OR n = 2
              warning full-partition-scan `iceberg.s.t`: every partition of `iceberg.s.t` is read, as no filter prunes them
              warning filter-not-pushed `p = 1 OR n = 2`: this filter stays in Trino, so every row of `iceberg.s.t` is read: the branches of its OR bound no column in common
            SELECT id FROM hive.s.v
              warning full-partition-scan `hive.s.v`: every partition of `hive.s.h` is read, as no filter prunes them
            SELECT id FROM hive.s.h WHERE id = 1
              hint full-partition-scan `hive.s.h`: every partition of `hive.s.h` is read, as no filter prunes them
            SELECT name, count(*) FROM pg.s.g GROUP BY name
              info blocked-aggregation `name`: the database groups and orders text by its own collation, so Trino fetches every row of `pg.s.g` for the aggregation
            SELECT id FROM pg.s.g WHERE name LIKE 'a%' ORDER BY id LIMIT 3
              hint blocked-topn `name LIKE 'a%'`: this filter stays in Trino, so Trino fetches every matching row of `pg.s.g` for the sort
            SELECT 1 FROM pg.s.g JOIN hive.s.h USING (id) WHERE ds = 'a'
              info cross-catalog-join `pg.s.g`: this join across catalogs pulls all of `pg.s.g` from PostgreSQL
            SELECT 1 FROM hive.s.h a JOIN iceberg.s.flat b ON a.id = b.id WHERE CAST(a.ds AS bigint) > 7
              warning hidden-partition-column `CAST(a.ds AS bigint) > 7`: every partition of `hive.s.h` is read, as this cannot prune by `ds`: it can fail, so it waits for the join
        "#]],
    );
}

#[test]
fn is_silent_where_the_engine_manages_or_nothing_would_help() {
    check(
        &[
            "SELECT id FROM iceberg.s.t WHERE date(ts) = DATE '2025-03-03' AND year(d) = 2025 AND n > 2.5",
            "SELECT id FROM iceberg.s.flat WHERE date_trunc('day', tz) >= TIMESTAMP '2025-03-03 00:00:00 UTC'",
            "SELECT id FROM iceberg.s.flat WHERE n = id AND rand() < 0.1",
            "SELECT id FROM hive.s.h WHERE substr(ds, 9, 2) = '02'",
            "SELECT id FROM hive.s.h LIMIT 10",
            "SELECT id FROM hive.s.v WHERE day = current_date",
            "SELECT h.id FROM hive.s.h JOIN iceberg.s.flat f ON h.d = f.d",
            "SELECT id FROM hive.s.h WHERE d = (SELECT max(d) FROM iceberg.s.flat)",
            "CREATE VIEW hive.s.w AS SELECT id FROM hive.s.h",
            "SELECT n, count(1) FROM pg.s.g GROUP BY n HAVING abs(sum(id)) > 1",
            "SELECT id FROM hive.s.h WHERE mystery(d)",
        ],
        expect![[r#"
            SELECT id FROM iceberg.s.t WHERE date(ts) = DATE '2025-03-03' AND year(d) = 2025 AND n > 2.5
            SELECT id FROM iceberg.s.flat WHERE date_trunc('day', tz) >= TIMESTAMP '2025-03-03 00:00:00 UTC'
            SELECT id FROM iceberg.s.flat WHERE n = id AND rand() < 0.1
            SELECT id FROM hive.s.h WHERE substr(ds, 9, 2) = '02'
            SELECT id FROM hive.s.h LIMIT 10
            SELECT id FROM hive.s.v WHERE day = current_date
            SELECT h.id FROM hive.s.h JOIN iceberg.s.flat f ON h.d = f.d
            SELECT id FROM hive.s.h WHERE d = (SELECT max(d) FROM iceberg.s.flat)
            CREATE VIEW hive.s.w AS SELECT id FROM hive.s.h
            SELECT n, count(1) FROM pg.s.g GROUP BY n HAVING abs(sum(id)) > 1
            SELECT id FROM hive.s.h WHERE mystery(d)
        "#]],
    );
}

#[test]
fn a_required_partition_filter_is_an_error_only_where_trino_would_refuse() {
    let statements = [
        "SELECT id FROM hive.s.h WHERE id = 1",
        "SELECT id FROM hive.s.v",
        "SELECT 1 FROM hive.s.h a JOIN iceberg.s.flat b ON a.id = b.id WHERE CAST(a.ds AS bigint) > 7",
        "SELECT id FROM hive.s.h WHERE ds IS NOT NULL AND d > DATE '2025-01-01'",
        "SELECT id FROM hive.s.h LIMIT 0",
        "WITH unused AS (SELECT id FROM hive.s.h) SELECT 1",
        "CREATE VIEW hive.s.w AS SELECT id FROM hive.s.h",
        "CREATE TABLE hive.s.c AS SELECT id FROM hive.s.h WHERE id = 1 WITH NO DATA",
        "CREATE TABLE hive.s.c AS SELECT id FROM hive.s.h",
        semantics::ErrorCode::QueryRejected.example(),
    ];
    let statements = statements
        .map(|sql| format!("SET SESSION hive.query_partition_filter_required = true; {sql}"));
    check(
        &statements.each_ref().map(String::as_str),
        expect![[r#"
        SET SESSION hive.query_partition_filter_required = true; SELECT id FROM hive.s.h WHERE id = 1
          error query-rejected `hive.s.h`: `hive.s.h` requires a filter on a partition column: `ds` or `d`
        SET SESSION hive.query_partition_filter_required = true; SELECT id FROM hive.s.v
          error query-rejected `hive.s.v`: `hive.s.h` requires a filter on a partition column: `ds` or `d`
        SET SESSION hive.query_partition_filter_required = true; SELECT 1 FROM hive.s.h a JOIN iceberg.s.flat b ON a.id = b.id WHERE CAST(a.ds AS bigint) > 7
          error query-rejected `hive.s.h a`: `hive.s.h` requires a filter on a partition column: `ds` or `d`
          warning hidden-partition-column `CAST(a.ds AS bigint) > 7`: every partition of `hive.s.h` is read, as this cannot prune by `ds`: it can fail, so it waits for the join
        SET SESSION hive.query_partition_filter_required = true; SELECT id FROM hive.s.h WHERE ds IS NOT NULL AND d > DATE '2025-01-01'
        SET SESSION hive.query_partition_filter_required = true; SELECT id FROM hive.s.h LIMIT 0
        SET SESSION hive.query_partition_filter_required = true; WITH unused AS (SELECT id FROM hive.s.h) SELECT 1
        SET SESSION hive.query_partition_filter_required = true; CREATE VIEW hive.s.w AS SELECT id FROM hive.s.h
        SET SESSION hive.query_partition_filter_required = true; CREATE TABLE hive.s.c AS SELECT id FROM hive.s.h WHERE id = 1 WITH NO DATA
        SET SESSION hive.query_partition_filter_required = true; CREATE TABLE hive.s.c AS SELECT id FROM hive.s.h
          error query-rejected `hive.s.h`: `hive.s.h` requires a filter on a partition column: `ds` or `d`
        SET SESSION hive.query_partition_filter_required = true; CREATE SCHEMA hive.web; CREATE TABLE hive.web.visits (url varchar, day date) WITH (partitioned_by = ARRAY['day']); SET SESSION hive.query_partition_filter_required = true; SELECT url FROM hive.web.visits
          error query-rejected `hive.web.visits`: `hive.web.visits` requires a filter on a partition column: `day`
    "#]],
    );
}

#[test]
fn a_write_that_needs_an_enforced_filter_is_refused_without_one() {
    check(
        &[
            "DELETE FROM hive.s.h WHERE ds = 'a'",
            "DELETE FROM hive.s.h WHERE ds = 'a' AND id = 1",
            "DELETE FROM iceberg.s.t WHERE p = 1 AND id = 1",
            "DELETE FROM pg.s.g WHERE name LIKE 'a%'",
            "UPDATE pg.s.g SET n = 2 * 5 WHERE id = 1",
            "UPDATE pg.s.g SET n = n + 1 WHERE id = 1",
            "ALTER TABLE iceberg.s.t EXECUTE optimize WHERE ts >= DATE '2025-03-01'",
            "ALTER TABLE iceberg.s.t EXECUTE optimize WHERE ts >= TIMESTAMP '2025-03-01 09:00:00'",
        ],
        expect![[r#"
            DELETE FROM hive.s.h WHERE ds = 'a'
            DELETE FROM hive.s.h WHERE ds = 'a' AND id = 1
              error not-supported `id = 1`: Trino cannot delete from `hive.s.h` by a filter that stays in Trino: a table that is not transactional can only lose whole partitions
            DELETE FROM iceberg.s.t WHERE p = 1 AND id = 1
            DELETE FROM pg.s.g WHERE name LIKE 'a%'
              error not-supported `name LIKE 'a%'`: Trino cannot delete from `pg.s.g` by a filter that stays in Trino: row-by-row changes need a primary key
            UPDATE pg.s.g SET n = 2 * 5 WHERE id = 1
            UPDATE pg.s.g SET n = n + 1 WHERE id = 1
              error not-supported `pg.s.g`: Trino cannot update `pg.s.g` with computed values: row-by-row changes need a primary key
            ALTER TABLE iceberg.s.t EXECUTE optimize WHERE ts >= DATE '2025-03-01'
            ALTER TABLE iceberg.s.t EXECUTE optimize WHERE ts >= TIMESTAMP '2025-03-01 09:00:00'
              error generic-internal-error `ts >= TIMESTAMP '2025-03-01 09:00:00'`: Trino cannot optimize `iceberg.s.t` by a filter that stays in Trino: it rewrites whole files
        "#]],
    );
}

#[test]
fn periods_become_ranges() {
    check_fixes(
        "iceberg.s.t",
        &[
            "date_format(ts, '%Y-%m-%d') = '2025-03-03'",
            "date_format(d, '%Y%m') IN ('202503', '202504', '202507')",
            "date_format(d, '%Y-%m-%d') >= '2025-03-03'",
            "date_format(d, '%Y-%m-%d') = '2025-3-3'",
            "date_format(d, '%d/%m/%Y') = '03/03/2025'",
            "year(d) BETWEEN 2024 AND 2025",
            "year(d) NOT IN (2024, 2025) AND n = 1",
            "date(ts) IN (DATE '2025-03-02', DATE '2025-03-04')",
            "date_trunc('week', d) = DATE '2025-03-10'",
            "date_trunc('week', d) = DATE '2025-03-11'",
            "DATE '2025-03-11' <= date_trunc('quarter', d)",
            "year(d) = 2025 AND month(d) = 3",
            "CAST(ts AS varchar) LIKE '2025-03-03%'",
            "date(tz) IN (DATE '2025-03-02', DATE '2025-03-04')",
            "date_trunc('week', tz) = DATE '2025-03-10'",
            "date(tz AT TIME ZONE 'Europe/Berlin') = DATE '2025-03-03'",
            "year( /* why */ d) BETWEEN 2024 AND 2025",
        ],
        expect![[r#"
            date_format(ts, '%Y-%m-%d') = '2025-03-03'
              Safe: ts >= TIMESTAMP '2025-03-02 23:59:59.9995' AND ts < TIMESTAMP '2025-03-03 23:59:59.9995'
              Unsafe: ts >= TIMESTAMP '2025-03-03 00:00:00' AND ts < TIMESTAMP '2025-03-04 00:00:00'
            date_format(d, '%Y%m') IN ('202503', '202504', '202507')
              Safe: (d >= DATE '2025-03-01' AND d < DATE '2025-05-01') OR (d >= DATE '2025-07-01' AND d < DATE '2025-08-01')
            date_format(d, '%Y-%m-%d') >= '2025-03-03'
              Unsafe: d >= DATE '2025-03-03'
            date_format(d, '%Y-%m-%d') = '2025-3-3'
            date_format(d, '%d/%m/%Y') = '03/03/2025'
            year(d) BETWEEN 2024 AND 2025
              Safe: d >= DATE '2024-01-01' AND d < DATE '2026-01-01'
            year(d) NOT IN (2024, 2025) AND n = 1
              Safe: (d < DATE '2024-01-01' OR d >= DATE '2026-01-01') AND n = 1
            date(ts) IN (DATE '2025-03-02', DATE '2025-03-04')
              Safe: (ts >= TIMESTAMP '2025-03-02 00:00:00' AND ts < TIMESTAMP '2025-03-03 00:00:00') OR (ts >= TIMESTAMP '2025-03-04 00:00:00' AND ts < TIMESTAMP '2025-03-05 00:00:00')
            date_trunc('week', d) = DATE '2025-03-10'
              Safe: d >= DATE '2025-03-10' AND d < DATE '2025-03-17'
            date_trunc('week', d) = DATE '2025-03-11'
            DATE '2025-03-11' <= date_trunc('quarter', d)
              Safe: d >= DATE '2025-04-01'
            year(d) = 2025 AND month(d) = 3
              Safe: year(d) = 2025 AND d >= DATE '2025-03-01' AND d < DATE '2025-04-01'
            CAST(ts AS varchar) LIKE '2025-03-03%'
              Safe: ts >= TIMESTAMP '2025-03-03 00:00:00' AND ts < TIMESTAMP '2025-03-04 00:00:00'
            date(tz) IN (DATE '2025-03-02', DATE '2025-03-04')
              Safe: (tz >= TIMESTAMP '2025-03-02 00:00:00 UTC' AND tz < TIMESTAMP '2025-03-03 00:00:00 UTC') OR (tz >= TIMESTAMP '2025-03-04 00:00:00 UTC' AND tz < TIMESTAMP '2025-03-05 00:00:00 UTC')
            date_trunc('week', tz) = DATE '2025-03-10'
            date(tz AT TIME ZONE 'Europe/Berlin') = DATE '2025-03-03'
            year( /* why */ d) BETWEEN 2024 AND 2025
              Safe: /* why */ d >= DATE '2024-01-01' AND d < DATE '2026-01-01'
        "#]],
    );
}

#[test]
fn a_zone_that_is_not_surely_utc_gets_no_fix() {
    check_fixes(
        "(SELECT tz AT TIME ZONE 'Asia/Tokyo' AS tz FROM iceberg.s.flat)",
        &["date(tz) IN (DATE '2025-03-02', DATE '2025-03-04')"],
        expect![[r#"
            date(tz) IN (DATE '2025-03-02', DATE '2025-03-04')
        "#]],
    );
}

#[test]
fn arithmetic_moves_safely_only_if_it_cannot_overflow() {
    check_fixes(
        "iceberg.s.flat",
        &[
            "id + 1 = 8",
            "n + BIGINT '1' = 8",
            "price * 2 > 30.01",
            "10 - price BETWEEN 1 AND 2.5",
            "n * 2 = 7",
            "id - 1 < 9223372036854775807",
            "d + INTERVAL '1' DAY = DATE '2025-03-13'",
            "date_add('week', -1, d) < DATE '2025-03-13'",
            "d + INTERVAL '1' MONTH = DATE '2025-02-28'",
        ],
        expect![[r#"
            id + 1 = 8
              Unsafe: id = 7
            n + BIGINT '1' = 8
              Safe: n = 7
            price * 2 > 30.01
              Safe: price > 15
            10 - price BETWEEN 1 AND 2.5
              Safe: price BETWEEN 7.50 AND 9
            n * 2 = 7
            id - 1 < 9223372036854775807
            d + INTERVAL '1' DAY = DATE '2025-03-13'
              Safe: d = DATE '2025-03-12'
            date_add('week', -1, d) < DATE '2025-03-13'
              Safe: d < DATE '2025-03-20'
            d + INTERVAL '1' MONTH = DATE '2025-02-28'
        "#]],
    );
}

#[test]
fn wrappers_come_off() {
    check_fixes(
        "iceberg.s.t",
        &[
            "coalesce(p, 0) = 2",
            "coalesce(p, 0) < 2 AND n = 1",
            "substr(name, 1, 2) = 'a'''",
            "substr(name, 1, 2) = 'a_'",
            "substr(name, 1, 3) = 'ab'",
            "CAST(id AS varchar) IN ('7', '-8')",
            "CAST(id AS varchar) = '07'",
        ],
        expect![[r#"
            coalesce(p, 0) = 2
              Safe: p = 2
            coalesce(p, 0) < 2 AND n = 1
              Safe: (p < 2 OR p IS NULL) AND n = 1
            substr(name, 1, 2) = 'a'''
              Safe: name LIKE 'a''%'
            substr(name, 1, 2) = 'a_'
            substr(name, 1, 3) = 'ab'
            CAST(id AS varchar) IN ('7', '-8')
              Safe: id IN (7, -8)
            CAST(id AS varchar) = '07'
        "#]],
    );
    check_fixes(
        "hive.s.h",
        &["CAST(ds AS date) BETWEEN DATE '2025-03-01' AND DATE '2025-03-02'"],
        expect![[r#"
        CAST(ds AS date) BETWEEN DATE '2025-03-01' AND DATE '2025-03-02'
          Unsafe: ds BETWEEN '2025-03-01' AND '2025-03-02'
    "#]],
    );
}

#[test]
fn an_or_gains_the_bound_that_it_implies() {
    check_fixes(
        "iceberg.s.t a JOIN iceberg.s.flat b ON a.id = b.id",
        &[
            "(a.p = 1 AND a.n < b.n) OR (a.p = 2 AND a.n > b.n) OR (a.p = 4 AND a.d = b.d)",
            "(a.p < 1 AND a.n < b.n) OR (a.p = 2 AND a.n > b.n) OR (a.p > 4 AND a.d = b.d)",
        ],
        expect![[r#"
            (a.p = 1 AND a.n < b.n) OR (a.p = 2 AND a.n > b.n) OR (a.p = 4 AND a.d = b.d)
              Safe: a.p IN (1, 2, 4) AND ((a.p = 1 AND a.n < b.n) OR (a.p = 2 AND a.n > b.n) OR (a.p = 4 AND a.d = b.d))
            (a.p < 1 AND a.n < b.n) OR (a.p = 2 AND a.n > b.n) OR (a.p > 4 AND a.d = b.d)
              Safe: (a.p < 1 OR a.p = 2 OR a.p > 4) AND ((a.p < 1 AND a.n < b.n) OR (a.p = 2 AND a.n > b.n) OR (a.p > 4 AND a.d = b.d))
        "#]],
    );
}

#[test]
fn an_implied_bound_is_added_once() {
    let mut project = testing::project();
    project.add_ddl(DDL);
    let settings = LintSettings {
        select: vec!["pushdown".into()],
        ..LintSettings::default()
    };
    let start = "SELECT 1 FROM iceberg.s.t a JOIN iceberg.s.flat u ON a.id = u.id WHERE";
    let filter = "(a.p = 1 AND a.d < u.d) OR (a.p = 2 AND a.d > u.d) OR (a.p = 5 AND a.d = u.d)";
    let fixed = crate::fix(
        &project.db,
        project.unlisted_file(&format!("{start} {filter}")),
        &settings,
        false,
    );
    assert_eq!(
        fixed.text,
        format!("{start} a.p IN (1, 2, 5) AND ({filter})")
    );
    assert_eq!(crate::check(&project.db, fixed.file, &settings), []);
}

#[test]
fn no_fix_relies_on_a_placeholder_or_on_a_function_of_the_user() {
    let mut project = testing::project();
    project.add_ddl(DDL);
    let settings = LintSettings {
        select: vec!["pushdown".into()],
        ..LintSettings::default()
    };
    for sql in [
        "SELECT 1 FROM hive.s.h WHERE coalesce(ds, 'zz') <= '{end}'",
        "WITH FUNCTION date_trunc(unit varchar, ts timestamp(6)) RETURNS timestamp(6) RETURN ts
         SELECT 1 FROM iceberg.s.t WHERE date_trunc('week', ts) = DATE '2025-03-03'",
    ] {
        let found = crate::check(&project.db, project.unlisted_file(sql), &settings);
        assert!(
            !found.is_empty() && found.iter().all(|it| it.fixes.is_empty()),
            "{sql}: {found:?}"
        );
    }
}

#[test]
fn says_when_a_limit_leaves_out_findings_or_fixes() {
    let mut project = testing::project();
    project.add_ddl(DDL);
    let notes = |terms: usize, ignore: &[&str]| {
        let terms: Vec<String> = (0..terms)
            .map(|it| format!("d + INTERVAL '{}' DAY <> DATE '2020-01-01'", it + 1))
            .collect();
        let sql = format!("SELECT id FROM hive.s.h WHERE {}", terms.join(" AND "));
        let settings = LintSettings {
            ignore: ignore.iter().map(|it| it.to_string()).collect(),
            ..LintSettings::default()
        };
        let found = crate::check(&project.db, project.unlisted_file(&sql), &settings);
        let notes = found.into_iter().filter(|it| it.code == "limit-reached");
        notes
            .map(|it| format!("{}: {}\n", it.severity.name(), it.message))
            .collect::<String>()
    };
    assert_eq!(notes(5, &[]), "");
    assert_eq!(notes(300, &["limit-reached"]), "");
    expect![[r#"
        info: a pushdown rule looks at the first 100 terms that it concerns, and this statement has more
        info: this statement has too many pushdown findings to try out a fix for each
    "#]].assert_eq(&notes(300, &[]));
}
