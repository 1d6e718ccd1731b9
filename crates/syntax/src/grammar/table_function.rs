//! Calls of table functions.

use super::expr::expr;
use super::query::{self, at_bracketed_list, expr_or_list, sort_item};
use super::{name, opt_table_alias, qualified_name, table_name, ty};
use crate::SyntaxKind::*;
use crate::T;
use crate::parser::{Parser, is_name};

/// `name([argument, …] [COPARTITION (table, table, …), …])`
pub(super) fn call(p: &mut Parser) {
    qualified_name(p);
    p.parens(|p| {
        // With no argument before it, `COPARTITION (a, b)` is a call of a function of that name.
        if !p.at(T![')']) {
            p.list(argument);
        }
        p.clause(T![copartition], COPARTITION, |p| {
            _ = p.list(copartition_group)
        });
    });
}

fn copartition_group(p: &mut Parser) {
    p.node(COPARTITION_GROUP, |p| {
        p.parens(|p| {
            qualified_name(p);
            p.expect(T![,]);
            p.list(qualified_name);
        });
    });
}

/// `[name =>] table | descriptor | expr`
fn argument(p: &mut Parser) {
    p.node(TABLE_FUNCTION_ARG, |p| {
        if p.nth(1) == T![=>] {
            name(p);
            p.expect(T![=>]);
        }
        if p.clause(T![table], TABLE_ARG, table_argument) {
            return;
        }
        let null_descriptor = [T![cast], T!['('], T![null], T![as], T![descriptor], T![')']];
        if (0..null_descriptor.len()).all(|n| p.nth(n) == null_descriptor[n]) && p.guess(true) {
            p.node(DESCRIPTOR_ARG, |p| p.expect_all(&null_descriptor));
        } else if p.at_pair(T![descriptor], T!['(']) && p.guess(p.ahead(2, is_name)) {
            p.clause(T![descriptor], DESCRIPTOR_ARG, |p| {
                p.paren_list(descriptor_field)
            });
        } else {
            expr(p);
        }
    });
}

/// `name [type]`
fn descriptor_field(p: &mut Parser) {
    p.node(DESCRIPTOR_FIELD, |p| {
        name(p);
        if p.at_name() {
            ty(p);
        }
    });
}

/// `(table | query) [alias] [PARTITION BY …] [PRUNE | KEEP WHEN EMPTY] [ORDER BY …]`
fn table_argument(p: &mut Parser) {
    p.parens(|p| {
        if query::is_start(p.current()) {
            query::query(p)
        } else {
            table_name(p)
        }
    });
    if !p.at(T![copartition]) {
        opt_table_alias(p);
    } else if p.guess(true) {
        let m = p.start();
        opt_table_alias(p);
        p.refuse(m, "COPARTITION reads as an alias here; put another argument last, or write AS before the alias");
    }
    p.clause(T![partition], PARTITION_BY_CLAUSE, |p| {
        p.expect(T![by]);
        expr_or_list(p);
    });
    if p.eat_any(&[T![prune], T![keep]]) {
        p.expect_all(&[T![when], T![empty]]);
    }
    p.clause(T![order], ORDER_BY_CLAUSE, |p| {
        p.expect(T![by]);
        let has_direction = p
            .after_bracket(0)
            .is_some_and(|after| matches!(p.nth(after), T![asc] | T![desc] | T![nulls]));
        if !has_direction && at_bracketed_list(p) {
            p.paren_list(sort_item)
        } else {
            sort_item(p)
        }
    });
}
