//! Output names and types. Each expected value is Trino 483's.

use sql_lsp_semantics::testing::TestProject;

use crate::columns;

const CASES: &[(&str, &str)] = &[
    (
        "SELECT 1.5 * 2.25, 1 / 2.0, 'ab' || 'c', -2147483648",
        "decimal(5,3), decimal(17,6), varchar, integer",
    ),
    (
        "SELECT n.Name, (n).nationkey FROM nation n",
        "Name varchar(25), nationkey bigint",
    ),
    (
        "SELECT * FROM region JOIN (SELECT 1 AS regionkey, 2 AS x) USING (regionkey)",
        "regionkey bigint, name varchar(25), comment varchar(152), x integer",
    ),
    (
        "SELECT * FROM UNNEST(ARRAY[ROW(1, 'a')], MAP(ARRAY[1], ARRAY[2e0])) WITH ORDINALITY t(a, b, k, v, n)",
        "a integer, b varchar(1), k integer, v double, n bigint",
    ),
    (
        "SELECT t.r.*, (SELECT 1, 'a') FROM (SELECT CAST(ROW(1) AS ROW(x bigint)) r) t",
        "x bigint, row(integer, varchar(1))",
    ),
    (
        "SELECT 1 a, 'x' b UNION CORRESPONDING SELECT 'yy' b, 2.5 a, 3 c",
        "a decimal(11,1), b varchar(2)",
    ),
    (
        "WITH RECURSIVE t(n) AS (SELECT BIGINT '1' UNION ALL SELECT 2 FROM t WHERE n < 3) TABLE t",
        "n bigint",
    ),
    (
        "SELECT reduce(ARRAY[1], 0e0, (s, x) -> s + x, s -> ARRAY[s])",
        "array(double)",
    ),
    (
        "SELECT clerk, grouping(clerk), sum(shippriority), rank() OVER (ORDER BY count(*)) FROM orders GROUP BY ROLLUP (clerk)",
        "clerk varchar(15), integer, bigint, bigint",
    ),
    (
        "SELECT year(orderdate) + 1, (SELECT o.clerk) FROM orders o GROUP BY year(o.orderdate), clerk",
        "bigint, varchar(15)",
    ),
    (
        "SELECT json_value(comment, 'lax $.a' RETURNING int) FROM nation n GROUP BY JSON_VALUE(n.comment, 'lax $.a' RETURNING int)",
        "integer",
    ),
    (
        "SELECT DISTINCT nationkey, nationkey + 1 FROM nation n ORDER BY n.nationkey + 1",
        "nationkey bigint, bigint",
    ),
    (
        "SELECT j.'a b', substring(X'00' FROM 1) FROM (VALUES JSON '{}') t(j)",
        "a b varchar, varbinary",
    ),
    (
        "SELECT name, n OVER w FROM nation WINDOW w AS (MEASURES count(*) AS n ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING PATTERN (a) DEFINE a AS true)",
        "name varchar(25), bigint",
    ),
    (
        "SELECT j.a[0], j.a.bigint() FROM (VALUES JSON '{}') t(j)",
        "varchar, bigint",
    ),
    (
        "SELECT * FROM nation PIVOT (count(*) FOR regionkey IN (1, 2 AS two))",
        "1 bigint, TWO bigint",
    ),
    (
        "SELECT * FROM nation MATCH_RECOGNIZE (PARTITION BY regionkey MEASURES last(a.name) AS m PATTERN (a+) DEFINE a AS nationkey > prev(nationkey))",
        "regionkey bigint, m varchar(25)",
    ),
    (
        "SELECT * FROM JSON_TABLE('[]', 'lax $[*] ? (@.a > 1 && (@.b == \"x\"))' COLUMNS (n FOR ORDINALITY, a int))",
        "N bigint, A integer",
    ),
    (
        "SELECT * FROM TABLE(exclude_columns(TABLE(region), DESCRIPTOR(comment)))",
        "regionkey bigint, name varchar(25)",
    ),
    (
        "WITH FUNCTION twice(n bigint) RETURNS bigint RETURN n * 2 SELECT twice(n => 1)",
        "bigint",
    ),
    (
        "SELECT TIMESTAMP '2025-01-01 10:00:00.12' AT TIME ZONE 'UTC', CASE 1 WHEN > 0 THEN 1.5 END",
        "timestamp(2) with time zone, decimal(2,1)",
    ),
];

#[test]
fn columns_are_trinos() {
    let project = TestProject::new();
    for (sql, expected) in CASES {
        assert_eq!(columns(&project, sql), *expected, "{sql}");
    }
}

#[test]
fn nullability_follows_constraints_joins_and_grouping_sets() {
    let mut project = TestProject::new();
    project.add_ddl("CREATE TABLE pg.s.t (id bigint NOT NULL, note varchar)");
    let nullable = |sql: &str| {
        let tree = &project.analyze(sql).tree;
        tree[tree.output().unwrap()]
            .columns
            .iter()
            .map(|column| tree[*column].is_nullable)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        nullable("SELECT id + 1, note, coalesce(note, ''), note IS NULL FROM pg.s.t"),
        [false, true, false, false]
    );
    assert_eq!(
        nullable("SELECT a.id, b.id FROM pg.s.t a LEFT JOIN pg.s.t b ON a.id = b.id"),
        [false, true]
    );
    assert_eq!(
        nullable("SELECT id + 1, count(*), max(id) FROM pg.s.t GROUP BY ROLLUP (id)"),
        [true, false, true]
    );
    assert_eq!(
        nullable("SELECT id FROM pg.s.t UNION ALL SELECT NULL"),
        [true]
    );
    assert_eq!(
        nullable("SELECT if(id > 0, 1), CASE id WHEN 1 THEN 1 ELSE 2 END, try(id) FROM pg.s.t"),
        [true, false, true]
    );
}

#[test]
fn nested_lambdas_do_not_take_exponential_work() {
    // Shallow enough that work which doubles at each level would still end, and fail.
    const DEPTH: usize = 14;
    let body = (0..DEPTH).fold("x".to_owned(), |body, _| {
        format!("transform(ARRAY[x], x -> {body})[1]")
    });
    let sql = format!("SELECT {body} FROM (VALUES 1) t(x)");
    let project = TestProject::new();
    assert_eq!(columns(&project, &sql), "integer");
    let steps = project.analyze(&sql).steps;
    assert!(steps < 10 * DEPTH * DEPTH, "{steps} steps");
}
