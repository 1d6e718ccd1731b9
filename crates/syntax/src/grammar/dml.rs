//! Statements that change rows. Each rule starts after the statement's first word.

use super::expr::expr;
use super::query::{self, opt_where, root_query};
use super::{column_list, name, opt_alias, relation, table_name};
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::{Parser, Wanted};

/// `table [@branch]`
fn target(p: &mut Parser) {
    table_name(p);
    if p.eat(T![@]) {
        name(p);
    }
}

/// `INSERT INTO target [(column, …)] query`
pub(super) fn insert(p: &mut Parser) -> SyntaxKind {
    p.expect(T![into]);
    target(p);
    if p.at(T!['(']) && !query::is_start(p.nth(1)) {
        column_list(p);
    }
    root_query(p);
    INSERT
}

/// `UPDATE target SET column = value, … [WHERE …]`
pub(super) fn update(p: &mut Parser) -> SyntaxKind {
    target(p);
    assignments(p);
    opt_where(p);
    UPDATE
}

fn assignments(p: &mut Parser) {
    p.expect(T![set]);
    p.list(|p| p.node(ASSIGNMENT, name_equals_value));
}

pub(super) fn name_equals_value(p: &mut Parser) {
    name(p);
    p.expect(T![=]);
    expr(p);
}

/// `DELETE FROM target [WHERE …]`
pub(super) fn delete(p: &mut Parser) -> SyntaxKind {
    p.expect(T![from]);
    target(p);
    opt_where(p);
    DELETE
}

/// `MERGE INTO target [alias] USING relation ON condition WHEN …`
pub(super) fn merge(p: &mut Parser) -> SyntaxKind {
    p.expect(T![into]);
    target(p);
    opt_alias(p);
    p.expect(T![using]);
    relation::relation(p);
    p.expect(T![on]);
    expr(p);
    if !p.at(T![when]) {
        p.miss(Wanted::Token(T![when]));
    }
    while p.clause(T![when], MERGE_CASE, merge_case) {}
    MERGE
}

/// `MATCHED [AND condition] THEN UPDATE SET … | DELETE`, or `NOT MATCHED [AND condition] THEN INSERT …`
fn merge_case(p: &mut Parser) {
    let is_matched = !p.eat(T![not]);
    p.expect(T![matched]);
    if p.eat(T![and]) {
        expr(p);
    }
    p.expect(T![then]);
    if is_matched {
        if !p.clause(T![update], MERGE_UPDATE, assignments)
            && !p.clause(T![delete], MERGE_DELETE, |_| {})
        {
            p.miss(Wanted::OneOf(&[T![update], T![delete]]));
        }
        return;
    }
    p.node(MERGE_INSERT, |p| {
        p.expect(T![insert]);
        if p.at(T!['(']) {
            column_list(p);
        }
        p.expect(T![values]);
        p.paren_list(expr);
    });
}
