//! Queries and their clauses.

use super::expr::{self, expr};
use super::literal::number;
use super::{
    column_list, name, opt_alias, opt_set_quantifier, qualified_name, relation, routine,
    table_name, window,
};
use crate::SyntaxKind::{self, *};
use crate::parser::{Parser, is_name};
use crate::{MAX_DEPTH, T};

pub(super) fn is_start(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        T![select] | T![with] | T![values] | T![table] | T!['(']
    )
}

/// Whether a bracket that holds a query opens `n` ahead. `((SELECT 1) UNION …)` does; `((SELECT 1) + 1)` does not.
pub(super) fn at_query_in_parens(p: &Parser, n: usize) -> bool {
    let mut only_brackets = true;
    for open in n..n + MAX_DEPTH {
        if p.nth(open) != T!['('] {
            break;
        }
        match p.nth(open + 1) {
            T![select] | T![values] => return true,
            // A query in a second pair of brackets cannot have a WITH.
            T![with] => return open == n || !only_brackets,
            T![table] => return p.nth(open + 2) != T!['('],
            T!['('] => {}
            _ => break,
        }
        match p.after_bracket(open + 1) {
            Some(after) if carries_on_query(p, after) => only_brackets = false,
            Some(after) if p.nth(after) != T![')'] => break,
            _ => {}
        }
    }
    false
}

fn carries_on_query(p: &Parser, n: usize) -> bool {
    match p.nth(n) {
        T![union] | T![intersect] | T![except] | T![order] => true,
        T![limit] | T![offset] => p.ahead(n + 1, |next| matches!(next, INTEGER | T![?] | T![all])),
        T![fetch] => p.ahead(n + 1, |next| matches!(next, T![first] | T![next])),
        _ => false,
    }
}

/// Like `at_query_in_parens`, where a list would fit too. Trino then reads `((SELECT 1))` as a list of one.
pub(super) fn at_subquery(p: &Parser, n: usize) -> bool {
    let is_doubled = p.nth(n + 1) == T!['(']
        && p.after_bracket(n + 1)
            .is_some_and(|after| p.nth(after) == T![')']);
    !is_doubled && p.ahead(n, |_| at_query_in_parens(p, n))
}

/// `[WITH SESSION property, …] root query`
pub(super) fn query_statement(p: &mut Parser) {
    p.node(QUERY, |p| {
        if p.at_pair(T![with], T![session]) && p.ahead(2, is_name) {
            p.clause(T![with], WITH_SESSION, |p| {
                p.bump();
                p.list(session_property);
            });
        }
        root_contents(p);
    });
}

/// `name = value`
pub(super) fn session_property(p: &mut Parser) {
    p.node(SESSION_PROPERTY, |p| {
        qualified_name(p);
        p.expect(T![=]);
        expr(p);
    });
}

/// `[WITH FUNCTION …, …] query`
pub(super) fn root_query(p: &mut Parser) {
    p.node(QUERY, root_contents);
}

pub(super) fn root_contents(p: &mut Parser) {
    if p.at_pair(T![with], T![function]) && p.ahead(2, is_name) {
        p.clause(T![with], WITH_FUNCTIONS, |p| {
            _ = p.list(routine::function_def)
        });
    }
    contents(p);
}

pub(super) fn query(p: &mut Parser) {
    p.nested(|p| p.node(QUERY, contents));
}

/// `(query)`
pub(super) fn subquery(p: &mut Parser) {
    p.parens(query);
}

/// `[WITH [RECURSIVE] cte, …] body [ORDER BY …] [OFFSET …] [LIMIT … | FETCH …]`
fn contents(p: &mut Parser) {
    p.clause(T![with], WITH_CLAUSE, |p| {
        p.eat(T![recursive]);
        p.list(cte);
    });
    set_operations(p, &[T![union], T![except]], |p| {
        set_operations(p, &[T![intersect]], term)
    });
    opt_order_by(p);
    p.clause(T![offset], OFFSET_CLAUSE, |p| {
        row_count(p);
        p.eat_any(&[T![row], T![rows]]);
    });
    let has_limit = p.clause(T![limit], LIMIT_CLAUSE, |p| {
        if !p.eat(T![all]) {
            row_count(p);
        }
    });
    if !has_limit {
        p.clause(T![fetch], FETCH_CLAUSE, fetch);
    }
}

/// `name [(column, …)] AS (query)`
fn cte(p: &mut Parser) {
    p.node(CTE, |p| {
        name(p);
        if p.at(T!['(']) && !at_query_in_parens(p, 0) {
            column_list(p);
        }
        p.expect(T![as]);
        subquery(p);
    });
}

fn row_count(p: &mut Parser) {
    match p.current() {
        INTEGER => number(p),
        T![?] => p.node(PARAMETER, Parser::bump),
        _ => p.fail("a whole number of rows"),
    }
}

/// `FIRST | NEXT [count] ROW | ROWS ONLY | WITH TIES`
fn fetch(p: &mut Parser) {
    p.expect_any(&[T![first], T![next]]);
    if matches!(p.current(), INTEGER | T![?]) {
        row_count(p);
    }
    p.expect_any(&[T![row], T![rows]]);
    if !p.eat_phrase(&[T![with], T![ties]]) {
        p.expect(T![only]);
    }
}

/// `operand [operator [ALL | DISTINCT] [CORRESPONDING [BY (…)]] operand]…`
fn set_operations(p: &mut Parser, operators: &[SyntaxKind], operand: fn(&mut Parser)) {
    let m = p.start();
    operand(p);
    let mut previous = None;
    while operators.contains(&p.current()) {
        let is_corresponding = p.nth(1) == T![corresponding] || p.nth(2) == T![corresponding];
        let operation = (p.current(), p.nth(1) == T![all], is_corresponding);
        if previous
            .replace(operation)
            .is_some_and(|previous| previous != operation || is_corresponding)
        {
            p.finish(m, SET_OPERATION);
        }
        p.bump();
        p.eat_any(&[T![all], T![distinct]]);
        p.clause(T![corresponding], CORRESPONDING, |p| {
            if p.eat(T![by]) {
                column_list(p);
            }
        });
        operand(p);
    }
    if previous.is_some() {
        p.finish(m, SET_OPERATION);
    }
}

fn term(p: &mut Parser) {
    match p.current() {
        T![select] => p.node(SELECT, select),
        T![values] => _ = p.clause(T![values], VALUES, |p| _ = p.list(expr)),
        T![table] => _ = p.clause(T![table], TABLE_QUERY, table_name),
        T!['('] => p.node(PAREN_QUERY, |p| {
            if p.nth(1) == T![with] {
                let m = p.start();
                subquery(p);
                let message = "a query in brackets cannot start with WITH here; select from it: SELECT * FROM (WITH …)";
                p.refuse(m, message);
            } else {
                subquery(p);
            }
        }),
        _ => p.fail("a query"),
    }
}

/// `SELECT item, … [FROM …] [WHERE …] [GROUP BY …] [HAVING …] [WINDOW …]`
fn select(p: &mut Parser) {
    p.clause(T![select], SELECT_CLAUSE, |p| {
        opt_set_quantifier(p);
        p.list(select_item);
    });
    p.clause(T![from], FROM_CLAUSE, |p| _ = p.list(relation::relation));
    opt_where(p);
    opt_group_by(p);
    p.clause(T![having], HAVING_CLAUSE, expr);
    p.clause(T![window], WINDOW_CLAUSE, |p| {
        _ = p.list(window::window_def)
    });
}

/// `*`, `operand.* [AS (column, …)]` or `expr [[AS] name]`
fn select_item(p: &mut Parser) {
    let m = p.start();
    if p.eat(T![*]) {
        return p.finish(m, SELECT_ALL);
    }
    expr(p);
    if p.at(T![.]) && is_operand(p.last_node()) {
        p.expect_all(&[T![.], T![*]]);
        if p.eat(T![as]) {
            column_list(p);
        }
        return p.finish(m, SELECT_ALL);
    }
    opt_alias(p);
    p.finish(m, SELECT_EXPR);
}

/// Whether a node of this kind has no operator at its top.
fn is_operand(kind: SyntaxKind) -> bool {
    !kind.is_predicate()
        && !matches!(
            kind,
            OR_EXPR | AND_EXPR | NOT_EXPR | UNARY_EXPR | BINARY_EXPR | AT_TIME_ZONE
        )
}

pub(super) fn opt_where(p: &mut Parser) {
    p.clause(T![where], WHERE_CLAUSE, expr);
}

/// `GROUP BY [DISTINCT | ALL] element, …`
pub(super) fn opt_group_by(p: &mut Parser) {
    p.clause(T![group], GROUP_BY_CLAUSE, |p| {
        p.expect(T![by]);
        if p.at(T![all]) && matches!(p.nth(1), T![auto] | T![rollup] | T![cube]) {
            p.bump();
        } else {
            opt_set_quantifier(p);
        }
        p.list(grouping_element);
    });
}

fn grouping_element(p: &mut Parser) {
    match p.current() {
        T![auto] => p.node(GROUPING_AUTO, Parser::bump),
        T![rollup] => _ = p.clause(T![rollup], ROLLUP, |p| p.paren_list(grouping_set)),
        T![cube] => _ = p.clause(T![cube], CUBE, |p| p.paren_list(grouping_set)),
        T![grouping] if p.nth(1) != T!['('] => p.node(GROUPING_SETS, |p| {
            p.expect_all(&[T![grouping], T![sets]]);
            p.paren_list(grouping_set);
        }),
        _ => grouping_set(p),
    }
}

fn grouping_set(p: &mut Parser) {
    p.node(GROUPING_SET, expr_or_list);
}

/// `([expr, …]) | expr`
pub(super) fn expr_or_list(p: &mut Parser) {
    if at_bracketed_list(p) {
        p.optional_paren_list(expr)
    } else {
        expr(p)
    }
}

/// Whether the bracket here is a whole list, and not just the start of an expression.
pub(super) fn at_bracketed_list(p: &mut Parser) -> bool {
    if !p.at(T!['(']) || at_subquery(p, 0) {
        return false;
    }
    match p.after_bracket(0).map(|after| p.nth(after)) {
        Some(T![at] | T![match]) => p.guess(false),
        next => !next.is_some_and(expr::is_continuation),
    }
}

pub(super) fn opt_order_by(p: &mut Parser) {
    if p.at(T![order]) {
        order_by(p);
    }
}

pub(super) fn order_by(p: &mut Parser) {
    p.node(ORDER_BY_CLAUSE, |p| {
        p.expect_all(&[T![order], T![by]]);
        p.list(sort_item);
    });
}

/// `expr [ASC | DESC] [NULLS FIRST | LAST]`
pub(super) fn sort_item(p: &mut Parser) {
    p.node(SORT_ITEM, |p| {
        expr(p);
        p.eat_any(&[T![asc], T![desc]]);
        if p.eat(T![nulls]) {
            p.expect_any(&[T![first], T![last]]);
        }
    });
}
