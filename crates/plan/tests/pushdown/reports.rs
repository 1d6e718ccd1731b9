//! Twelve reports from Trino's public tracker, each reduced to its query.

use super::*;

const FLAT: &str = "CREATE TABLE t (id bigint, k bigint, n integer, x bigint, y bigint, code varchar(10), d varchar, ts timestamp(3))";

fn flat(connector: &str, properties: &[(&str, &str)]) -> TestProject {
    project(settings_for(connector, properties), FLAT)
}

fn joined(connector: &str, columns: &str, partitions: &str) -> TestProject {
    let ddl = format!(
        "CREATE TABLE a (id bigint, x bigint, {columns}) WITH ({partitions}); CREATE TABLE b (id bigint, x bigint)"
    );
    project(settings_for(connector, &[]), &ddl)
}

const JOIN: &str = "SELECT a.id FROM a JOIN b ON a.id = b.id WHERE";

#[test]
fn a_text_list_past_the_threshold_is_not_sent() {
    let list = "code IN ('a', 'b', 'c')";
    check(&flat("postgresql", &[]), &[(list, "enforced")]);
    check(
        &flat("postgresql", &[("domain-compaction-threshold", "2")]),
        &[(list, "none")],
    );
}

#[test]
fn oracle_takes_no_topn() {
    check(
        &flat("oracle", &[]),
        &[("SELECT id FROM t ORDER BY id LIMIT 3", "absent")],
    );
}

#[test]
fn pinot_takes_no_topn() {
    check(
        &flat("pinot", &[]),
        &[("SELECT ts FROM t ORDER BY ts DESC LIMIT 3", "absent")],
    );
}

#[test]
fn pinot_sums_no_integer_column() {
    let cases = [
        ("SELECT k, sum(n) FROM t GROUP BY k", "absent"),
        ("SELECT k, sum(x) FROM t GROUP BY k", "absent+aggregation"),
    ];
    check(&flat("pinot", &[]), &cases);
}

#[test]
fn mysql_counts_a_constant() {
    check(
        &flat("mysql", &[]),
        &[("SELECT k, count(1) FROM t GROUP BY k", "absent+aggregation")],
    );
}

#[test]
fn text_cast_to_a_date_gives_loose_ranges() {
    check(
        &flat("iceberg", &[]),
        &[("CAST(d AS date) > DATE '2025-03-01'", "partial")],
    );
}

#[test]
fn a_text_partition_cast_to_a_date_prunes_and_text_is_enforced() {
    let project = project(
        settings_for("hive", &[]),
        "CREATE TABLE t (id bigint, d varchar) WITH (partitioned_by = ARRAY['d'])",
    );
    let cast = "CAST(d AS date) BETWEEN DATE '2025-03-01' AND DATE '2025-03-02'";
    check(
        &project,
        &[
            (cast, "partial"),
            ("d BETWEEN '2025-03-01' AND '2025-03-02'", "enforced"),
        ],
    );
    assert!(
        pushdown(&project, &format!("SELECT id FROM t WHERE {cast}")).scans[0].predicates[0]
            .prunes_partitions
    );
}

#[test]
fn a_bound_inside_a_day_still_skips_earlier_days() {
    let project = joined(
        "iceberg",
        "ts timestamp(6) with time zone",
        "partitioning = ARRAY['day(ts)']",
    );
    let scan = &pushdown(
        &project,
        "SELECT id FROM a WHERE ts >= TIMESTAMP '2025-03-01 09:00:00 UTC'",
    )
    .scans[0];
    assert_eq!(
        (scan.filter, scan.predicates[0].prunes_partitions),
        (Some(plan::Filter::Partial), true)
    );
}

#[test]
fn the_date_of_a_zoned_time_stays_in_a_join() {
    let sql = format!("{JOIN} date(a.ts) > DATE '2025-03-01'");
    let zoned = joined(
        "iceberg",
        "ts timestamp(6) with time zone",
        "partitioning = ARRAY['day(ts)']",
    );
    let predicate = &pushdown(&zoned, &sql).scans[0].predicates[0];
    assert_eq!(
        (predicate.verdict, predicate.cause),
        (
            Some(plan::Verdict::None),
            plan::Cause::Held(plan::Barrier::MayFail)
        )
    );
    check(
        &joined(
            "iceberg",
            "ts timestamp(6)",
            "partitioning = ARRAY['day(ts)']",
        ),
        &[(&sql, "enforced|absent")],
    );
}

#[test]
fn a_cast_partition_column_above_a_join_is_no_partition_filter() {
    let project = joined("delta_lake", "p varchar", "partitioned_by = ARRAY['p']");
    let sql = format!(
        "SET SESSION c.query_partition_filter_required = true; {JOIN} CAST(a.p AS bigint) > 7"
    );
    let scan = &pushdown(&project, &sql).scans[0];
    assert_eq!(scan.predicates[0].verdict, Some(plan::Verdict::None));
    assert!(scan.partitioning.as_ref().unwrap().lacks_required_filter);
}

#[test]
fn only_a_small_or_over_a_join_gives_its_bound() {
    let two = format!("{JOIN} (a.d = 1 AND a.x < b.x) OR (a.d = 2 AND a.x > b.x)");
    let three = format!("{two} OR (a.d = 3 AND a.x = b.x)");
    let long = format!(
        "{JOIN} (a.d = 1 AND a.x < b.x AND a.id < b.x) OR (a.d = 2 AND a.x > b.x AND a.id > b.x)"
    );
    let project = joined("hive", "d integer", "partitioned_by = ARRAY['d']");
    check(
        &project,
        &[
            (&two, "enforced|absent"),
            (&three, "absent|absent"),
            (&long, "absent|absent"),
        ],
    );
    assert_eq!(
        pushdown(&project, &three).scans[0].predicates[0].cause,
        plan::Cause::Held(plan::Barrier::BothSides)
    );
}

#[test]
fn an_or_across_columns_skips_no_file() {
    check(&flat("iceberg", &[]), &[("x = 4 OR y = 9", "none")]);
}
