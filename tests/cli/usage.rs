//! `sql-lsp usage`.

use expect_test::expect;

use super::assert_fails;
use crate::support::Project;

const SCHEMA: &str =
    "CREATE TABLE h.s.orders (id bigint, buyer bigint, total double, note varchar);
CREATE TABLE h.s.buyers (id bigint); CREATE TABLE h.s.old (id bigint);";

#[test]
fn a_statement_counts_once_for_each_way_that_it_uses_a_column() {
    let query = "WITH o AS (SELECT buyer, total FROM h.s.orders) SELECT total FROM o, h.s.buyers b WHERE b.id = buyer AND total > 1 AND total < 9";
    expect![[r#"
        h.s.buyers: 1 statement
          id  read 1, filtered 0, joined 1
        h.s.orders: 1 statement
          buyer  read 1, filtered 0, joined 1
          total  read 1, filtered 1, joined 0
          never read: id, note
        h.s.old: never read
    "#]]
    .assert_eq(
        &Project::new(&[("schema.sql", SCHEMA), ("q.sql", query)])
            .run(&["usage"])
            .stdout,
    );
}

#[test]
fn a_logged_query_counts_each_time_and_through_a_view() {
    let view = "CREATE VIEW h.s.cents AS SELECT total * 100 AS cents FROM h.s.orders";
    let query = "{\"query\": \"SELECT 1 FROM cents WHERE cents > 5\", \"catalog\": \"h\", \"schema\": \"s\"}\n";
    let log = format!("\u{feff}{query}not json\n{query}{{\"query\": \"SELEC\"}}");
    let project = Project::new(&[("schema.sql", SCHEMA), ("v.sql", view), ("log.jsonl", &log)]);
    let output = project.run(&["usage", "--query-log", "log.jsonl"]);
    assert!(
        output
            .stdout
            .contains("h.s.orders: 3 statements\n  total  read 3, filtered 2, joined 0"),
        "{output:?}"
    );
    assert!(
        output
            .stderr
            .contains("1 line could not be read, and 1 query did not parse"),
        "{output:?}"
    );
}

#[test]
fn a_log_with_no_query_column_is_refused() {
    assert_fails(
        &Project::new(&[("log.csv", "sql\nSELECT 1")]).run(&["usage", "--query-log", "log.csv"]),
        "no column `query`",
    );
}
