//! One slip gives one error, and a tree that still holds the rest.

use expect_test::{expect, expect_file};
use sql_lsp_syntax::expected_at;

use crate::conformance::accepted;
use crate::{checked_parse, outline, report};

#[test]
fn messages_name_the_slip() {
    expect_file!["data/slips.snap"].assert_eq(&report(&[
        "SELECT a, FROM t",
        "SELECT o. FROM orders o",
        "SELECT o. FROM (SELECT 1) o",
        "SELECT * FROM t WHERE x = ",
        "SELECT * FROM t ORDER BY LIMIT 10",
        "SELECT count(a FROM t",
        "SELECT a + b) FROM t",
        "WITH a AS (SELECT 1, b AS (SELECT 2) SELECT 3",
        "WITH a AS (SELECT 1) b AS (SELECT 2) SELECT 3",
        "WITH a AS (SELECT 1), SELECT 3",
        "SELECT f('a) FROM t;\nSELECT 'b' FROM u;",
        "SELECT 1\nSELECT * FROM t\nUPDATE t SET a = 1",
        "selec a from t",
        "SELECT a FORM t WHER b",
        "SELECT a FROM t UNOIN\nSELECT b FROM u",
        "SELECT a b c FROM t",
        "SELECT a FROM t WHERE a = 1 b = 2",
        "SELECT id, end FROM t",
        "SELECT CASE WHEN a THEN b FROM t",
        "SELECT * FROM a JOIN b WHERE c",
        "SELECT a FROM t ORDER BY a WHERE b",
        "SELECT 1 ORDER BY 1 UNION SELECT 2",
        "SELECT a, FROM t JOIN u ON t.a = u.a WHERE b = ",
        "CREATE TABLE t (a, b int)",
        "CREATE FUNCTION f() RETURNS int BEGIN DECLARE a int SET a = 1; RETURN a; END; SELECT 1",
        "these are just words; SELECT 1",
    ]));
}

#[test]
fn the_rest_of_the_statement_and_the_next_survive() {
    let texts = [
        "SELECT o. FROM orders o",
        "SELECT f(a FROM t; COMMIT",
        "SELECT a FROM t WHERE b ! ! ! GROUP BY c",
        "SELECT a::int FORM t",
    ];
    expect![[r#"
        SOURCE_FILE[QUERY[SELECT[SELECT_CLAUSE[SELECT SELECT_EXPR[DEREFERENCE[o .]]] FROM_CLAUSE[FROM TABLE_REF[orders ALIAS[o]]]]]]
        SOURCE_FILE[QUERY[SELECT[SELECT_CLAUSE[SELECT SELECT_EXPR[CALL_EXPR[f ( a]]] FROM_CLAUSE[FROM TABLE_REF[t]]]] ; COMMIT[COMMIT]]
        SOURCE_FILE[QUERY[SELECT[SELECT_CLAUSE[SELECT SELECT_EXPR[a]] FROM_CLAUSE[FROM TABLE_REF[t]] WHERE_CLAUSE[WHERE b] ERROR[! ! !] GROUP_BY_CLAUSE[GROUP BY GROUPING_SET[c]]]]]
        SOURCE_FILE[QUERY[SELECT[SELECT_CLAUSE[SELECT SELECT_EXPR[CAST_EXPR[a :: NAMED_TYPE[int]]]] FROM_CLAUSE[FORM TABLE_REF[t]]]]]
    "#]].assert_eq(&texts.map(|text| outline(&checked_parse(text).syntax()) + "\n").concat());
}

#[test]
fn no_edit_breaks_an_invariant() {
    let statements: Vec<String> = accepted().collect();
    let words: Vec<&str> = (statements
        .iter()
        .flat_map(|text| text.split_inclusive([' ', '(', '.'])))
    .chain(
        [
            ";", "'", "\"", "`", "\n", "/*", "‘", "\u{a0}", "é", "::", "$", "#", "=", "TOP ",
            "ILIKE ", "QUALIFY ",
        ]
        .repeat(20),
    )
    .collect();
    let mut random = fastrand::Rng::with_seed(483);
    for round in 0..2000 {
        let mut pieces: Vec<&str> = random
            .choice(&statements)
            .unwrap()
            .split_inclusive([' ', '(', '.'])
            .collect();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..=pieces.len());
            let end = (start + random.usize(..3)).min(pieces.len());
            pieces.splice(
                start..end,
                random.bool().then(|| *random.choice(&words).unwrap()),
            );
        }
        checked_parse(&pieces.concat());
        if round % 20 == 0 {
            expected_at(&pieces.concat(), |_| true);
        }
    }
}
