use expect_test::{Expect, expect};

use super::Direction::{Downstream, Upstream};
use super::*;
use crate::testing::Fixture;

const PROJECT: &str = "CREATE TABLE iceberg.s.a (k int, x int, f int); CREATE TABLE iceberg.s.b (k int, y int);
    CREATE TABLE iceberg.s.sums (k int, total bigint, note varchar);
    CREATE VIEW iceberg.s.v AS SELECT k, x + y AS z FROM iceberg.s.a JOIN iceberg.s.b USING (k) WHERE f > 0
---INSERT INTO iceberg.s.sums (total, k) WITH c AS (SELECT * FROM iceberg.s.v) SELECT sum(z), k FROM c GROUP BY k
---SELECT count(*) FROM iceberg.s.sums;
    SELECT k FROM iceberg.s.sums ORDER BY total";

#[track_caller]
fn check(text: &str, name: &str, direction: Direction, expected: Expect) {
    let fixture = Fixture::new(text);
    let project = fixture.file.project(fixture.db());
    let graph = Graph::new(fixture.db(), &fixture.files, str::to_owned);
    let reach = match graph.find(fixture.db(), project, &fixture.files, name) {
        Ok(node) => graph.reach(&node, direction),
        Err(message) => return expected.assert_eq(&message),
    };
    let links = reach
        .links
        .iter()
        .flat_map(|(node, links)| links.iter().map(move |link| (node, link)));
    let lines = links.map(|(node, (other, link))| format!("{node}: {other} {:?}\n", link.roles));
    let shown: String = lines
        .chain(reach.gaps.iter().map(|place| format!("gap at {place}\n")))
        .collect();
    expected.assert_eq(&shown.replace("iceberg.s.", ""));
}

#[test]
fn tells_values_from_filters_and_joins() {
    check(
        PROJECT,
        "iceberg.s.sums.total",
        Upstream,
        expect![[r#"
        sums.total: v.k {Group}
        sums.total: v.z {Value}
        v.k: a.f {Filter}
        v.k: a.k {Value, Join}
        v.k: b.k {Join}
        v.z: a.f {Filter}
        v.z: a.k {Join}
        v.z: a.x {Value}
        v.z: b.k {Join}
        v.z: b.y {Value}
    "#]],
    );
    check(
        PROJECT,
        "iceberg.s.a.x",
        Downstream,
        expect![[r#"
        a.x: v.z {Value}
        sums.total: 2.sql:2 {Sort}
        v.z: sums.total {Value}
    "#]],
    );
    check(
        PROJECT,
        "iceberg.s.a.f",
        Downstream,
        expect![[r#"
        a.f: v {Filter}
        sums: 2.sql:1 {}
        sums: 2.sql:2 {Value, Sort}
        v: sums {Value, Group}
    "#]],
    );
    check(
        PROJECT,
        "iceberg.s.sums",
        Upstream,
        expect![[r#"
        sums: v {Value, Group}
        v: a {Value, Filter, Join}
        v: b {Value, Join}
    "#]],
    );
    check(PROJECT, "iceberg.s.sums.note", Upstream, expect![""]);
}

#[test]
fn follows_updates_and_merges_in_a_circle() {
    let text = "CREATE TABLE iceberg.s.a (k int, x int); CREATE TABLE iceberg.s.b (k int, y int, w int);
        UPDATE iceberg.s.a SET x = (SELECT max(y) FROM iceberg.s.b);
        MERGE INTO iceberg.s.b USING iceberg.s.a ON a.k = b.k WHEN MATCHED AND w > 0 THEN UPDATE SET y = x";
    check(
        text,
        "iceberg.s.a.x",
        Upstream,
        expect![[r#"
        a.x: b.y {Value}
        b.y: a.k {Join}
        b.y: a.x {Value}
        b.y: b.k {Join}
        b.y: b.w {Filter}
    "#]],
    );
}

#[test]
fn goes_through_unknown_tables_and_owns_up_to_gaps() {
    let text = "CREATE VIEW memory.s.v AS WITH c AS (SELECT * FROM memory.s.t) SELECT * FROM c;
        SELECT x FROM memory.s.v;
        SELECT x FROM memory.s.t, memory.s.u";
    check(
        text,
        "memory.s.t.x",
        Downstream,
        expect![[r#"
        memory.s.t.x: memory.s.v.x {Value}
        memory.s.v.x: 0.sql:2 {Value}
        gap at 0.sql:3
    "#]],
    );
}

#[test]
fn names_what_it_cannot_find() {
    check(
        PROJECT,
        "iceberg.s.sums.totl",
        Upstream,
        expect!["`iceberg.s.sums` has no column `totl`; did you mean `total`?"],
    );
    check(
        PROJECT,
        "sums",
        Upstream,
        expect!["no file defines or uses `sums`; did you mean `iceberg.s.sums`?"],
    );
    check(
        PROJECT,
        "a..b",
        Upstream,
        expect!["`a..b` is not of the form catalog.schema.table[.column[.field]]"],
    );
}

#[test]
fn a_graph_keeps_no_syntax_trees() {
    let fixture = Fixture::new(PROJECT);
    let db = fixture.db();
    Graph::new(db, &fixture.files, str::to_owned);
    let last = *fixture.files.last().unwrap();
    assert!(semantics::memory::kept_bytes(db, last) < last.text(db).len() / 4);
}
