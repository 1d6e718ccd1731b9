//! Other dialects' habits.

use expect_test::expect_file;

use crate::report;

#[test]
fn each_has_its_message_and_fix() {
    expect_file!["data/habits.snap"].assert_eq(&report(&[
        "SELECT a::int, (a + b)::text, f(a)::decimal(9, 2), -1::int",
        "SELECT `a b` FROM `c.d`",
        "SELECT ‘a’, “b”,\u{a0}größe, 2nd, $path",
        "SELECT a == 1, a<=>b, a && b",
        "SELECT * FROM t WHERE a || b NOT ILIKE c AND d ILIKE 'x%'",
        "SELECT * FROM t WHERE a NOT RLIKE 'x'",
        "SELECT doc ->> 'a' FROM t",
        "SELECT d + INTERVAL 1 DAY, (d - INTERVAL '2' WEEKS), d + INTERVAL n HOUR",
        "SELECT current_date(), safe_cast(a AS int), lag(a IGNORE NULLS) OVER w, a AS 'b'",
        "SELECT a # it is a\nFROM t WHERE b = :b",
        "SELECT TOP 5 * FROM t ORDER BY a -- last",
        "SELECT TOP 5 a FROM t UNION SELECT b FROM u",
        "SELECT * FROM t LIMIT 5, 10",
        "SELECT * FROM t LIMIT 5 /* kept */ OFFSET 10",
        "SELECT * FROM t QUALIFY row_number() OVER (ORDER BY a) = 1 ORDER BY a",
        "SELECT tag FROM t LATERAL VIEW explode(tags) x AS tag",
        "SELECT k FROM t x LATERAL VIEW OUTER explode(m) y AS k, v WHERE k",
        "SELECT a FROM t MINUS SELECT a FROM u",
        "SELECT * EXCEPT (a) FROM t",
        "SELECT DISTINCT ON (a) b FROM t",
        "SELECT * FROM t LEFT ANTI JOIN u ON a",
        "SELECT * FROM t CROSS JOIN u ON a",
        "SELECT a FROM t GROUP BY a WITH ROLLUP",
        "SELECT a FROM t DISTRIBUTE BY a",
        "INSERT OVERWRITE TABLE t PARTITION (d = 1) SELECT 1",
        "INSERT INTO t VALUES 1 ON CONFLICT DO NOTHING",
        "WITH u AS (SELECT 1) INSERT INTO t TABLE u",
        "UPDATE t x SET x.a = 1 FROM u",
        "MERGE INTO t USING u ON a WHEN MATCHED THEN UPDATE SET *",
        "CREATE TEMPORARY TABLE t (a int PRIMARY KEY) STORED AS orc",
        "CREATE TABLE t (a int) AS SELECT 1",
    ]));
}
