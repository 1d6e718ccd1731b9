//! Row pattern recognition, in `MATCH_RECOGNIZE` and in windows.

use super::expr::{chain, expr};
use super::literal::number;
use super::query::opt_order_by;
use super::{column_list, name, window};
use crate::SyntaxKind::*;
use crate::T;
use crate::parser::{Parser, Wanted, is_name};

/// `[PARTITION BY …] [ORDER BY …] [MEASURES …] [rows per match] matching clauses`
pub(super) fn match_recognize(p: &mut Parser) {
    window::opt_partition_by(p);
    opt_order_by(p);
    opt_measures(p);
    p.clause(T![one], ROWS_PER_MATCH, |p| {
        p.expect_all(&[T![row], T![per], T![match]])
    });
    if p.last_node() != ROWS_PER_MATCH {
        p.clause(T![all], ROWS_PER_MATCH, |p| {
            p.expect_all(&[T![rows], T![per], T![match]]);
            _ = p.eat_phrase(&[T![show], T![empty], T![matches]])
                || p.eat_phrase(&[T![omit], T![empty], T![matches]])
                || p.eat_phrase(&[T![with], T![unmatched], T![rows]]);
        });
    }
    matching_clauses(p, true);
}

/// `MEASURES expr AS name, …`
pub(super) fn opt_measures(p: &mut Parser) {
    p.clause(T![measures], MEASURES_CLAUSE, |p| {
        p.list(|p| {
            p.node(MEASURE_DEF, |p| {
                expr(p);
                p.expect(T![as]);
                name(p);
            });
        });
    });
}

/// `[AFTER MATCH SKIP …] [INITIAL | SEEK] PATTERN (…) [SUBSET …] DEFINE …`. A window may leave out any of them.
pub(super) fn matching_clauses(p: &mut Parser, is_pattern_required: bool) {
    p.clause(T![after], AFTER_MATCH, skip_to);
    p.eat_any(&[T![initial], T![seek]]);
    if !p.clause(T![pattern], PATTERN_CLAUSE, |p| p.parens(row_pattern)) && is_pattern_required {
        p.miss(Wanted::Token(T![pattern]));
    }
    p.clause(T![subset], SUBSET_CLAUSE, |p| _ = p.list(subset));
    if !p.clause(T![define], DEFINE_CLAUSE, |p| _ = p.list(variable)) && is_pattern_required {
        p.miss(Wanted::Token(T![define]));
    }
}

/// `MATCH SKIP PAST LAST ROW | TO NEXT ROW | TO [FIRST | LAST] variable`
fn skip_to(p: &mut Parser) {
    p.expect_all(&[T![match], T![skip]]);
    if p.eat_phrase(&[T![past], T![last], T![row]]) {
        return;
    }
    p.expect(T![to]);
    if p.eat_pair(&[T![next], T![row]]) {
        return;
    }
    if matches!(p.current(), T![first] | T![last]) && p.guess(p.ahead(1, is_name)) {
        p.bump();
    }
    name(p);
}

/// `name = (variable, …)`
fn subset(p: &mut Parser) {
    p.node(SUBSET_DEF, |p| {
        name(p);
        p.expect(T![=]);
        column_list(p);
    });
}

/// `name AS condition`
fn variable(p: &mut Parser) {
    p.node(VARIABLE_DEF, |p| {
        name(p);
        p.expect(T![as]);
        expr(p);
    });
}

fn row_pattern(p: &mut Parser) {
    p.nested(|p| chain(p, T![|], PATTERN_ALTERNATION, sequence));
}

fn at_primary(p: &Parser) -> bool {
    p.at_name() || matches!(p.current(), T!['('] | T![^] | T!['$'] | T!["{-"])
}

fn sequence(p: &mut Parser) {
    let m = p.start();
    quantified(p);
    if at_primary(p) {
        while at_primary(p) {
            quantified(p);
        }
        p.finish(m, PATTERN_SEQUENCE);
    }
}

/// `primary [* | + | ? | {n} | {[min],[max]} [?]]`
fn quantified(p: &mut Parser) {
    let m = p.start();
    primary(p);
    match p.current() {
        T![*] | T![+] | T![?] => p.node(PATTERN_QUANTIFIER, Parser::bump),
        T!['{'] => p.node(PATTERN_QUANTIFIER, bounds),
        _ => return,
    }
    p.eat(T![?]);
    p.finish(m, QUANTIFIED_PATTERN);
}

fn bounds(p: &mut Parser) {
    p.bump();
    if p.at(INTEGER) {
        number(p);
    } else if !p.at(T![,]) {
        p.fail("an integer");
    }
    if p.eat(T![,]) && p.at(INTEGER) {
        number(p);
    }
    p.expect(T!['}']);
}

fn primary(p: &mut Parser) {
    match p.current() {
        T![^] | T!['$'] => p.node(PATTERN_ANCHOR, Parser::bump),
        T!['('] => p.node(PATTERN_GROUP, |p| {
            p.parens(|p| {
                if !p.at(T![')']) {
                    row_pattern(p);
                }
            });
        }),
        T!["{-"] => p.node(PATTERN_EXCLUSION, |p| {
            p.bump();
            row_pattern(p);
            p.expect(T!["-}"]);
        }),
        // Without a comma, Trino reads a variable and then a group.
        T![permute] if p.nth(1) == T!['('] && p.bracket_holds(1, T![,]) => {
            p.node(PATTERN_PERMUTE, |p| {
                p.bump();
                p.paren_list(row_pattern);
            })
        }
        _ if p.at_name() => p.node(PATTERN_VARIABLE, name),
        _ => p.fail("a row pattern"),
    }
}
