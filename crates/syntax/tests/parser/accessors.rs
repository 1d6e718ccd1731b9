//! The shape of valid trees, and the typed view of them.

use expect_test::expect;
use sql_lsp_syntax::ast::{self, AstNode};
use sql_lsp_syntax::{dump_tree, quote_identifier, quote_string};

use crate::{checked_parse, outline};

fn first<N: AstNode>(text: &str) -> N {
    checked_parse(text)
        .syntax()
        .descendants()
        .find_map(N::cast)
        .unwrap()
}

fn text_of(node: Option<impl AstNode>) -> String {
    node.map_or("∅".into(), |node| node.syntax().to_string())
}

#[test]
fn precedence_and_flat_chains() {
    let exprs = [
        "a OR b OR NOT c = 1 AND d AND e",
        "a || b - -1 * - c - d",
        "-a.b[1] AT LOCAL",
        "a.b(1).c(2)",
        "a IN ((SELECT 1))",
    ];
    let shapes =
        exprs.map(|expr| outline(first::<ast::Expr>(&format!("SELECT {expr}")).syntax()) + "\n");
    expect![[r#"
        OR_EXPR[a OR b OR AND_EXPR[NOT_EXPR[NOT COMPARISON_EXPR[c = 1]] AND d AND e]]
        BINARY_EXPR[a || BINARY_EXPR[BINARY_EXPR[b - BINARY_EXPR[-1 * UNARY_EXPR[- c]]] - d]]
        UNARY_EXPR[- AT_TIME_ZONE[SUBSCRIPT[DEREFERENCE[a . b] [ 1 ]] AT LOCAL]]
        METHOD_CALL[CALL_EXPR[a.b ( 1 )] . c ( 2 )]
        IN_LIST_EXPR[a IN ( SUBQUERY_EXPR[( QUERY[SELECT[SELECT_CLAUSE[SELECT SELECT_EXPR[1]]]] )] )]
    "#]]
    .assert_eq(&shapes.concat());
}

#[test]
fn set_operations_are_flat_while_the_operator_stays() {
    let body: ast::QueryBody =
        first("TABLE a UNION ALL TABLE b UNION ALL TABLE c UNION TABLE d INTERSECT TABLE e");
    expect!["SET_OPERATION[SET_OPERATION[TABLE_QUERY[TABLE a] UNION ALL TABLE_QUERY[TABLE b] UNION ALL TABLE_QUERY[TABLE c]] UNION SET_OPERATION[TABLE_QUERY[TABLE d] INTERSECT TABLE_QUERY[TABLE e]]]"].assert_eq(&outline(body.syntax()));
}

#[test]
fn a_statement_stands_alone_without_trivia_or_semicolon() {
    let file = checked_parse(
        "-- a\nCOMMIT /* b */ ;; WITH FUNCTION f() RETURNS int BEGIN RETURN 1; END SELECT 1;\n",
    )
    .tree();
    let alone = file
        .statements()
        .map(|it| ast::Statement::cast(it.syntax().as_root()));
    let texts: Vec<String> = alone.map(text_of).collect();
    assert_eq!(
        texts,
        [
            "COMMIT",
            "WITH FUNCTION f() RETURNS int BEGIN RETURN 1; END SELECT 1"
        ]
    );
}

#[test]
fn a_missing_operand_shifts_no_other() {
    let between: ast::BetweenExpr = first("SELECT a BETWEEN AND c");
    assert_eq!(
        [between.operand(), between.low(), between.high()].map(text_of),
        ["a", "∅", "c"]
    );
    let comparison: ast::ComparisonExpr = first("SELECT 1 WHERE = b");
    assert_eq!(
        [comparison.lhs(), comparison.rhs()].map(text_of),
        ["∅", "b"]
    );
    let case: ast::CaseExpr = first("SELECT CASE WHEN THEN b ELSE c END");
    let when = case.when_clauses().next().unwrap();
    assert_eq!(
        [
            case.operand(),
            when.condition(),
            when.result(),
            case.else_result()
        ]
        .map(text_of),
        ["∅", "∅", "b", "c"]
    );
}

#[test]
fn a_simple_case_may_hold_a_predicate_without_its_left_side() {
    let case: ast::CaseExpr = first("SELECT CASE a WHEN IN (1) THEN 1 WHEN b > 1 THEN 2 END");
    assert_eq!(
        case.when_clauses()
            .map(|when| when.is_partial())
            .collect::<Vec<_>>(),
        [true, false]
    );
}

#[test]
fn trim_sorts_its_operands() {
    for (arguments, characters) in [
        ("s", "∅"),
        ("s, c", "c"),
        ("c FROM s", "c"),
        ("BOTH FROM s", "∅"),
        ("LEADING c FROM s", "c"),
    ] {
        let trim: ast::TrimExpr = first(&format!("SELECT trim({arguments})"));
        assert_eq!(
            [trim.source(), trim.characters()].map(text_of),
            ["s", characters]
        );
    }
}

#[test]
fn names_and_literals_are_decoded() {
    let name: ast::Name = first(r#"SELECT "A""b""#);
    assert_eq!(
        (name.text().as_str(), name.key().as_str(), name.is_quoted()),
        ("A\"b", "a\"b", true)
    );
    let literal = |text: &str| first::<ast::Literal>(&format!("SELECT {text}"));
    assert_eq!(literal("- 0x8000_0000").integer_value(), Some(-2147483648));
    assert_eq!(literal("-1_0.5").number_text().unwrap(), "-10.5");
    assert_eq!(literal("''''").string_value().unwrap(), "'");
    assert_eq!(
        literal("U&'#0041###+01F600' UESCAPE '#'")
            .string_value()
            .unwrap(),
        "A#😀"
    );
    assert_eq!(literal("x'0a FF'").binary_digits().unwrap(), "0AFF");
}

#[test]
fn quoting_keeps_text_as_text() {
    assert_eq!(
        ["a_1", "limit", "order", "1a", "a\"b", "é"].map(quote_identifier),
        ["a_1", "limit", "\"order\"", "\"1a\"", "\"a\"\"b\"", "\"é\""]
    );
    assert_eq!(quote_string("it's"), "'it''s'");
}

#[test]
fn keywords_in_a_type_are_names() {
    expect![[r#"
        NAMED_TYPE@17..28
          NAME@17..22
            IDENT@17..22 "array"
          L_PAREN@22..23 "("
          NAMED_TYPE@23..27
            NAME@23..27
              IDENT@23..27 "date"
          R_PAREN@27..28 ")"
    "#]]
    .assert_eq(&dump_tree(
        first::<ast::Type>("SELECT CAST(a AS array(date))").syntax(),
    ));
}
