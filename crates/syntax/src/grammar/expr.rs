//! Operators and predicates.

use super::literal::{interval, is_number, string};
use super::primary::primary;
use super::query::{at_query_in_parens, at_subquery, subquery};
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::{Parser, Rule, Wanted, is_name};

pub(super) fn is_start(kind: SyntaxKind) -> bool {
    is_name(kind)
        || is_number(kind)
        || super::primary::is_context_value(kind)
        || matches!(
            kind,
            STRING | UNICODE_STRING | BINARY_STRING | T![null] | T![true] | T![false] | T![?]
        )
        || matches!(
            kind,
            T!['('] | T!['['] | T![+] | T![-] | T![not] | T![case] | T![cast] | T![exists]
        )
        || matches!(
            kind,
            T![extract] | T![grouping] | T![listagg] | T![normalize] | T![trim]
        )
        || matches!(
            kind,
            T![json_array] | T![json_exists] | T![json_object] | T![json_query] | T![json_value]
        )
}

/// Whether `kind` surely carries on the expression before it.
pub(super) fn is_continuation(kind: SyntaxKind) -> bool {
    binding_power(kind).is_some()
        || is_comparison(kind)
        || matches!(
            kind,
            T![.] | T!['['] | T![->] | T![::] | T![and] | T![or] | T![not]
        )
        || matches!(
            kind,
            T![between] | T![in] | T![like] | T![is] | T![overlaps]
        )
}

fn is_comparison(kind: SyntaxKind) -> bool {
    matches!(kind, T![=] | T![<>] | T![<] | T![<=] | T![>] | T![>=])
}

pub(super) fn expr(p: &mut Parser) {
    p.nested(|p| {
        chain(p, T![or], OR_EXPR, |p| {
            chain(p, T![and], AND_EXPR, negation)
        })
    });
}

/// `operand [operator operand]…`, as one flat node.
#[inline]
pub(super) fn chain(p: &mut Parser, operator: SyntaxKind, kind: SyntaxKind, operand: Rule) {
    let m = p.start();
    operand(p);
    if p.at(operator) {
        while p.eat(operator) {
            operand(p);
        }
        p.finish(m, kind);
    }
}

/// `[NOT]… value [predicate]`
fn negation(p: &mut Parser) {
    if p.clause(T![not], NOT_EXPR, |p| p.nested(negation)) {
        return;
    }
    let m = p.start();
    binary(p, 0);
    if let Some(kind) = opt_predicate(p) {
        p.finish(m, kind);
    }
}

/// What follows a predicate's left side. Returns the kind of node that it makes.
pub(super) fn opt_predicate(p: &mut Parser) -> Option<SyntaxKind> {
    if p.at(T![not]) && p.ahead(1, |next| matches!(next, T![between] | T![in] | T![like])) {
        p.bump();
    }
    Some(match p.current() {
        kind if is_comparison(kind) => comparison(p),
        T![between] => between(p),
        T![in] => in_predicate(p),
        T![like] => {
            p.bump();
            value(p);
            if p.eat(T![escape]) {
                value(p);
            }
            LIKE_EXPR
        }
        T![is] => is_predicate(p),
        T![overlaps] => {
            p.bump();
            value(p);
            OVERLAPS_EXPR
        }
        T![match] if at_match_predicate(p) => {
            p.bump();
            p.eat(T![unique]);
            p.eat_any(&[T![simple], T![partial], T![full]]);
            subquery(p);
            MATCH_EXPR
        }
        _ => return None,
    })
}

/// `= value`, or `= ALL | SOME | ANY (query)`
fn comparison(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if matches!(p.current(), T![all] | T![some] | T![any]) && at_subquery(p, 1) {
        p.bump();
        subquery(p);
        return QUANTIFIED_COMPARISON;
    }
    value(p);
    COMPARISON_EXPR
}

/// `BETWEEN [ASYMMETRIC | SYMMETRIC] value AND value`
fn between(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if matches!(p.current(), T![asymmetric] | T![symmetric]) && p.guess(p.ahead(1, is_start)) {
        p.bump();
    }
    value(p);
    p.expect(T![and]);
    value(p);
    BETWEEN_EXPR
}

/// `IN (query)`, or `IN (expr, …)`
fn in_predicate(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if at_subquery(p, 0) {
        subquery(p);
        IN_SUBQUERY_EXPR
    } else {
        p.paren_list(expr);
        IN_LIST_EXPR
    }
}

/// `IS [NOT] NULL | TRUE | FALSE | UNKNOWN | DISTINCT FROM value`
fn is_predicate(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.eat(T![not]);
    if p.eat_any(&[T![true], T![false], T![unknown]]) {
        IS_BOOLEAN_EXPR
    } else if p.eat_phrase(&[T![distinct], T![from]]) {
        value(p);
        IS_DISTINCT_EXPR
    } else {
        if !p.eat(T![null]) {
            p.miss(Wanted::OneOf(&[
                T![null],
                T![true],
                T![false],
                T![unknown],
                T![distinct],
            ]));
        }
        IS_NULL_EXPR
    }
}

/// `MATCH` may also be an alias, or the clause of a `NEAREST`.
fn at_match_predicate(p: &mut Parser) -> bool {
    let mut n = 1 + usize::from(p.nth(1) == T![unique]);
    n += usize::from(matches!(p.nth(n), T![simple] | T![partial] | T![full]));
    p.ahead(n, |_| at_query_in_parens(p, n)) && p.guess(true)
}

/// An expression without NOT, AND, OR or a predicate at its top.
pub(super) fn value(p: &mut Parser) {
    p.nested(|p| binary(p, 0));
}

fn binding_power(operator: SyntaxKind) -> Option<u8> {
    match operator {
        T![||] => Some(1),
        T![+] | T![-] => Some(2),
        T![*] | T![/] | T![%] => Some(3),
        _ => None,
    }
}

fn binary(p: &mut Parser, weaker_than: u8) {
    let m = p.start();
    unary(p);
    while let Some(power) = binding_power(p.current()).filter(|&power| power > weaker_than) {
        p.bump();
        binary(p, power);
        p.finish(m, BINARY_EXPR);
    }
}

/// `[+ | -]… primary [AT TIME ZONE zone | AT LOCAL]…`
fn unary(p: &mut Parser) {
    if p.at(T![+]) || (p.at(T![-]) && !is_number(p.nth(1))) {
        p.clause(p.current(), UNARY_EXPR, |p| p.nested(unary));
        return;
    }
    let m = p.start();
    primary(p);
    while p.at(T![at]) {
        if p.eat_pair(&[T![at], T![time], T![zone]]) {
            if p.at(T![interval]) {
                interval(p)
            } else {
                string(p)
            }
        } else if !p.eat_pair(&[T![at], T![local]]) {
            break;
        }
        p.finish(m, AT_TIME_ZONE);
    }
}
