//! What may be typed next.

use expect_test::expect;
use sql_lsp_syntax::{Expected, T, expected_at};

fn summary(text: &str) -> String {
    let Expected {
        keywords,
        expression,
        relation,
        ty,
        name,
    } = expected_at(text, |_| true);
    let starts = [
        (expression, "<expression>"),
        (relation, "<relation>"),
        (ty, "<type>"),
        (name, "<name>"),
    ];
    let starts = starts
        .into_iter()
        .filter(|start| start.0)
        .map(|start| start.1);
    let words: Vec<&str> = starts
        .chain(keywords.iter().filter_map(|keyword| keyword.spelling()))
        .collect();
    format!("{text}| {}\n", words.join(" "))
}

#[test]
fn follows_the_grammar() {
    let texts = [
        "SELECT 1; DROP ",
        "DROP TABLE ",
        "WITH ",
        "SELECT * FROM ",
        "SELECT * FROM (",
        "SELECT * FROM t ",
        "SELECT a, FROM t LEFT ",
        "SELECT t.",
        "SELECT a IS ",
        "SELECT a FROM t WHERE a NOT ",
        "SELECT CAST(a AS ",
        "SELECT f(a) OVER (",
        "SELECT a FROM t ORDER BY a DESC ",
        "SELECT 'a ",
        "SELECT -- a ",
    ];
    expect![[r#"
        SELECT 1; DROP | TABLE BRANCH CATALOG FUNCTION MATERIALIZED ROLE SCHEMA VIEW
        DROP TABLE | <relation> IF
        WITH | <name> RECURSIVE FUNCTION SESSION
        SELECT * FROM | <relation> JSON_TABLE TABLE UNNEST LATERAL NEAREST
        SELECT * FROM (| <relation> JSON_TABLE SELECT TABLE UNNEST VALUES WITH LATERAL NEAREST
        SELECT * FROM t | <name> AS CROSS EXCEPT FOR FULL GROUP HAVING INNER INTERSECT JOIN LEFT NATURAL ORDER RIGHT UNION WHERE FETCH LIMIT MATCH_RECOGNIZE OFFSET PIVOT TABLESAMPLE WINDOW
        SELECT a, FROM t LEFT | JOIN OUTER
        SELECT t.| <name>
        SELECT a IS | DISTINCT FALSE NOT NULL TRUE UNKNOWN
        SELECT a FROM t WHERE a NOT | BETWEEN IN LIKE
        SELECT CAST(a AS | <type> ARRAY DOUBLE INTERVAL MAP ROW TIME TIMESTAMP
        SELECT f(a) OVER (| <name> ORDER GROUPS MEASURES PARTITION RANGE ROWS
        SELECT a FROM t ORDER BY a DESC | FETCH LIMIT NULLS OFFSET
        SELECT 'a | 
        SELECT -- a | 
    "#]].assert_eq(&texts.map(summary).concat());
}

#[test]
fn an_expression_may_start_with_a_keyword() {
    let expected = expected_at("SELECT ", |_| true);
    assert!(expected.expression && !expected.relation);
    for keyword in [
        T![distinct],
        T![all],
        T![case],
        T![interval],
        T![array],
        T![try_cast],
        T![substring],
    ] {
        assert!(expected.keywords.contains(&keyword), "{keyword:?}");
    }
    assert!(!expected.keywords.contains(&T![from]) && !expected.keywords.contains(&T![zone]));
}
