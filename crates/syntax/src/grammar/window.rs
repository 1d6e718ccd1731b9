//! Windows and their frames.

use super::expr::expr;
use super::query::opt_order_by;
use super::{name, pattern};
use crate::SyntaxKind::*;
use crate::T;
use crate::parser::{Parser, is_name};

pub(super) fn opt_over(p: &mut Parser) -> bool {
    let is_at = p.at(T![over])
        && p.ahead(1, |next| next == T!['('] || is_name(next))
        && (p.nth(1) == T!['('] && !super::at_column_list(p, 1) || p.guess(true));
    if is_at {
        over(p);
    }
    is_at
}

/// `OVER name | (window)`
pub(super) fn over(p: &mut Parser) {
    p.node(OVER_CLAUSE, |p| {
        p.expect(T![over]);
        if p.at_name() { name(p) } else { window_spec(p) }
    });
}

/// `name AS (window)`
pub(super) fn window_def(p: &mut Parser) {
    p.node(WINDOW_DEF, |p| {
        name(p);
        p.expect(T![as]);
        window_spec(p);
    });
}

/// `([base] [PARTITION BY …] [ORDER BY …] [frame])`
fn window_spec(p: &mut Parser) {
    p.node(WINDOW_SPEC, |p| {
        p.parens(|p| {
            let has_base = match p.current() {
                T![partition] => !p.at_pair(T![partition], T![by]),
                _ if at_frame(p) => p.guess(matches!(p.nth(1), T![')'] | T![order])),
                _ => p.at_name(),
            };
            if has_base {
                name(p);
            }
            opt_partition_by(p);
            opt_order_by(p);
            if at_frame(p) {
                p.node(WINDOW_FRAME, frame);
            }
        });
    });
}

pub(super) fn opt_partition_by(p: &mut Parser) {
    p.clause(T![partition], PARTITION_BY_CLAUSE, |p| {
        p.expect(T![by]);
        p.list(expr);
    });
}

fn at_frame(p: &Parser) -> bool {
    matches!(
        p.current(),
        T![measures] | T![range] | T![rows] | T![groups]
    )
}

/// `[MEASURES …] RANGE | ROWS | GROUPS bound | BETWEEN bound AND bound [row pattern clauses]`
fn frame(p: &mut Parser) {
    pattern::opt_measures(p);
    p.expect_any(&[T![range], T![rows], T![groups]]);
    if p.eat(T![between]) {
        frame_bound(p);
        p.expect(T![and]);
    }
    frame_bound(p);
    pattern::matching_clauses(p, false);
}

/// `CURRENT ROW`, or `UNBOUNDED | expr PRECEDING | FOLLOWING`
fn frame_bound(p: &mut Parser) {
    p.node(FRAME_BOUND, |p| {
        if p.eat_pair(&[T![current], T![row]]) {
            return;
        }
        if p.at(T![unbounded]) && p.ahead(1, |next| matches!(next, T![preceding] | T![following])) {
            p.bump();
        } else {
            expr(p);
        }
        p.expect_any(&[T![preceding], T![following]]);
    });
}
