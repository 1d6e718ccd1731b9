//! Types.

use super::literal::{interval_qualifier, is_interval_unit, number};
use super::{name, qualified_name};
use crate::SyntaxKind::*;
use crate::parser::{Parser, is_name};
use crate::{Dialect, T};

/// `type [ARRAY [[n]]]…`
pub(super) fn ty(p: &mut Parser) {
    p.nested(|p| {
        let m = p.start();
        element_type(p);
        while p.eat(T![array]) {
            let size = p.start();
            if p.at_pair(T!['['], INTEGER) {
                p.bump();
                number(p);
                p.expect(T![']']);
                p.refuse(size, "an array type cannot have a size");
            }
            p.finish(m, ARRAY_TYPE);
        }
    });
}

fn element_type(p: &mut Parser) {
    let m = p.start();
    // `row(1)` and `time(1, 2)` are well-formed, as types that happen to have those names.
    let kind = if p.at_pair(T![row], T!['(']) && p.guess(true) {
        p.bump();
        p.paren_list(row_field);
        ROW_TYPE
    } else if p.at(T![interval]) && p.ahead(1, is_interval_unit) {
        p.bump();
        interval_qualifier(p);
        INTERVAL_TYPE
    } else if matches!(p.current(), T![timestamp] | T![time])
        && (p.nth(1) != T!['('] || p.guess(true))
    {
        date_time_type(p);
        DATE_TIME_TYPE
    } else if p.eat_pair(&[T![double], T![precision]]) {
        DOUBLE_PRECISION_TYPE
    } else if p.eat_pair(&[T![array], T![<]]) {
        ty(p);
        p.expect(T![>]);
        ARRAY_TYPE
    } else if p.eat_pair(&[T![map], T![<]]) {
        ty(p);
        p.expect(T![,]);
        ty(p);
        p.expect(T![>]);
        MAP_TYPE
    } else if p.dialect() == Dialect::Presto && p.at_name() && p.nth(1) == T![.] {
        // A type of the user's.
        qualified_name(p);
        DIALECT_CLAUSE
    } else if p.at_name() {
        name(p);
        if p.at(T!['(']) {
            p.paren_list(type_param);
        }
        NAMED_TYPE
    } else {
        return p.fail("a type");
    };
    p.finish(m, kind);
}

/// `TIMESTAMP | TIME [(precision)] [WITH | WITHOUT TIME ZONE]`
fn date_time_type(p: &mut Parser) {
    p.bump();
    if p.at(T!['(']) {
        p.parens(type_param);
    }
    if p.at_pair(T![with], T![time]) || p.at_pair(T![without], T![time]) {
        p.clause(p.current(), TIME_ZONE_SPEC, |p| {
            p.expect_all(&[T![time], T![zone]])
        });
    }
}

fn type_param(p: &mut Parser) {
    if p.at(INTEGER) { number(p) } else { ty(p) }
}

/// `[name] type`
fn row_field(p: &mut Parser) {
    p.node(ROW_FIELD, |p| {
        let is_one_type = match (p.current(), p.nth(1)) {
            (T![double], T![precision]) => true,
            (T![interval], unit) if is_interval_unit(unit) => true,
            (_, T![array]) => !matches!(p.nth(2), T!['('] | T![<]),
            _ => false,
        };
        if p.at_name() && is_name(p.nth(1)) && p.guess(!is_one_type && p.nth(1) != T![without]) {
            name(p);
        }
        ty(p);
    });
}
