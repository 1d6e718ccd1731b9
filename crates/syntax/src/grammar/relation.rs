//! What goes in a FROM clause.

use super::expr::{expr, value};
use super::query::{at_bracketed_list, at_query_in_parens, opt_group_by, opt_where, subquery};
use super::{
    column_list, json, opt_alias, opt_table_alias, pattern, qualified_name, table_function,
};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::{Dialect, T};

/// `relation [join]…`
pub(super) fn relation(p: &mut Parser) {
    p.nested(|p| {
        let m = p.start();
        sampled(p);
        while opt_join(p) {
            p.finish(m, JOIN);
        }
    });
}

/// `CROSS JOIN relation`, `NATURAL [type] JOIN relation` or `[type] JOIN relation ON … | USING (…)`
fn opt_join(p: &mut Parser) -> bool {
    if p.eat_phrase(&[T![cross], T![join]]) {
        sampled(p);
        return true;
    }
    if at_asof_join(p) {
        p.bump();
    }
    let is_natural = p.eat(T![natural]);
    if p.eat_any(&[T![left], T![right], T![full]]) {
        p.eat(T![outer]);
    } else if !p.eat(T![inner]) && !is_natural && !p.at(T![join]) {
        return false;
    }
    p.expect(T![join]);
    if is_natural {
        sampled(p);
        return true;
    }
    relation(p);
    if !p.clause(T![on], ON_CLAUSE, expr) && !p.clause(T![using], USING_CLAUSE, column_list) {
        p.fail("ON or USING for the join");
    }
    true
}

/// Dune's `ASOF [LEFT] JOIN`, which takes the nearest of the rows that meet its condition.
fn at_asof_join(p: &Parser) -> bool {
    p.dialect() == Dialect::Dune
        && p.is_word(0, "asof")
        && p.ahead(1, |kind| matches!(kind, T![left] | T![join]))
}

/// `primary [MATCH_RECOGNIZE (…) [alias]] [PIVOT (…) [alias]] [TABLESAMPLE method (percentage)]`
fn sampled(p: &mut Parser) {
    let m = p.start();
    let Some(kind) = primary(p) else {
        return p.fail("a table or a subquery");
    };
    if !at_asof_join(p) {
        opt_table_alias(p);
    }
    p.finish(m, kind);
    if p.eat(T![match_recognize]) {
        p.parens(pattern::match_recognize);
        opt_table_alias(p);
        p.finish(m, MATCH_RECOGNIZE);
    }
    if p.eat(T![pivot]) {
        p.parens(pivot);
        opt_table_alias(p);
        p.finish(m, PIVOT);
    }
    if p.eat(T![tablesample]) {
        p.expect_any(&[T![bernoulli], T![system]]);
        p.parens(expr);
        p.finish(m, SAMPLED_RELATION);
    }
}

fn primary(p: &mut Parser) -> Option<SyntaxKind> {
    Some(match p.current() {
        T!['('] if at_query_in_parens(p, 0) => {
            subquery(p);
            SUBQUERY_RELATION
        }
        T!['('] => {
            p.parens(relation);
            PAREN_RELATION
        }
        T![unnest] => {
            p.bump();
            p.paren_list(expr);
            p.eat_pair(&[T![with], T![ordinality]]);
            UNNEST
        }
        T![lateral] if p.at_pair(T![lateral], T!['(']) => {
            p.bump();
            subquery(p);
            LATERAL
        }
        T![table] => {
            p.bump();
            p.parens(table_function::call);
            TABLE_FUNCTION
        }
        T![json_table] => {
            p.bump();
            p.parens(json::table);
            JSON_TABLE
        }
        T![nearest] if p.at_pair(T![nearest], T!['(']) => {
            p.bump();
            p.parens(nearest);
            NEAREST
        }
        _ if p.at_name() => {
            qualified_name(p);
            p.clause(T![for], QUERY_PERIOD, query_period);
            TABLE_REF
        }
        _ => return None,
    })
}

/// `TIMESTAMP | VERSION AS OF value`
fn query_period(p: &mut Parser) {
    let is_older = matches!(p.dialect(), Dialect::Presto | Dialect::Athena);
    if !(is_older && (p.eat_word("system_time") || p.eat_word("system_version"))) {
        p.expect_any(&[T![timestamp], T![version]]);
    }
    if !(p.dialect() == Dialect::Presto && p.eat_word("before")) {
        p.expect_all(&[T![as], T![of]]);
    }
    value(p);
}

/// `FROM relation [WHERE condition] MATCH condition`
fn nearest(p: &mut Parser) {
    p.expect(T![from]);
    relation(p);
    opt_where(p);
    p.expect(T![match]);
    expr(p);
}

/// `aggregation [alias], … FOR column | (column, …) IN (values [alias], …) [GROUP BY …]`
fn pivot(p: &mut Parser) {
    p.list(|p| {
        p.node(ALIASED_EXPR, |p| {
            expr(p);
            opt_alias(p);
        });
    });
    p.expect(T![for]);
    if p.at(T!['(']) {
        p.paren_list(qualified_name)
    } else {
        qualified_name(p)
    }
    p.expect(T![in]);
    p.paren_list(|p| {
        p.node(PIVOT_VALUE_GROUP, |p| {
            if at_bracketed_list(p) && p.bracket_holds(0, T![,]) {
                p.paren_list(expr)
            } else {
                expr(p)
            }
            opt_alias(p);
        });
    });
    opt_group_by(p);
}
