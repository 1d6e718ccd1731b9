//! Operands: names, brackets, CASE, and the functions that have syntax of their own.

use super::expr::{expr, opt_predicate, value};
use super::literal::{is_string, opt_literal, precision, string};
use super::postfix_cast::postfix_cast;
use super::query::{at_query_in_parens, at_subquery, subquery};
use super::{after_qualified_name, call, json, name, opt_alias, qualified_name, ty, window};
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::{Parser, is_name};

/// `atom [.field | .method(…) | [index]]…`
pub(super) fn primary(p: &mut Parser) {
    let m = p.start();
    atom(p);
    loop {
        let kind = match p.current() {
            T![.] if p.nth(1) != T![*] => member(p),
            T!['['] => {
                p.bump();
                if !p.eat(T![*]) {
                    value(p);
                }
                p.expect(T![']']);
                SUBSCRIPT
            }
            T![::] if is_name(p.nth(1)) => postfix_cast(p, m),
            _ => return,
        };
        p.finish(m, kind);
    }
}

fn member(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if call::at_method(p, 0) {
        call::method(p);
        return METHOD_CALL;
    }
    if is_string(p.current()) {
        string(p)
    } else {
        name(p)
    }
    DEREFERENCE
}

/// The keywords that stand for a value of the session, such as `CURRENT_DATE`.
pub(crate) fn is_context_value(kind: SyntaxKind) -> bool {
    takes_precision(kind)
        || matches!(
            kind,
            T![current_date]
                | T![current_user]
                | T![current_catalog]
                | T![current_schema]
                | T![current_path]
        )
}

fn takes_precision(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        T![current_time] | T![current_timestamp] | T![localtime] | T![localtimestamp]
    )
}

fn atom(p: &mut Parser) {
    if opt_literal(p) {
        return;
    }
    let m = p.start();
    let kind = match p.current() {
        IDENT | QUOTED_IDENT => named(p),
        T!['('] => bracketed(p),
        T!['['] => array(p),
        T![?] => {
            p.bump();
            PARAMETER
        }
        T![case] => case(p),
        T![cast] => cast(p),
        T![exists] => keyword_and_subquery(p, EXISTS_EXPR),
        T![extract] => special_form(p, EXTRACT_EXPR, extract),
        T![trim] => special_form(p, TRIM_EXPR, trim),
        T![normalize] => special_form(p, NORMALIZE_EXPR, normalize),
        T![listagg] => call::listagg(p),
        T![grouping] => {
            p.bump();
            p.paren_list(qualified_name);
            GROUPING_EXPR
        }
        T![json_exists] => special_form(p, JSON_EXISTS_EXPR, json::exists),
        T![json_value] => special_form(p, JSON_VALUE_EXPR, json::value),
        T![json_query] => special_form(p, JSON_QUERY_EXPR, json::query),
        T![json_object] => special_form(p, JSON_OBJECT_EXPR, json::object),
        T![json_array] => special_form(p, JSON_ARRAY_EXPR, json::array),
        kind if is_context_value(kind) => {
            p.bump();
            if takes_precision(kind) && p.at(T!['(']) && !at_query_in_parens(p, 0) {
                p.parens(precision);
            }
            CURRENT_EXPR
        }
        kind if is_name(kind) => opt_keyword_form(p).unwrap_or_else(|| named(p)),
        _ => return p.fail("an expression"),
    };
    p.finish(m, kind);
}

/// The forms whose keyword may also name a column or a function.
fn opt_keyword_form(p: &mut Parser) -> Option<SyntaxKind> {
    let keyword = p.current();
    if p.at_pair(T![array], T!['[']) && (p.nth(2) != T![*]) {
        p.bump();
        return Some(array(p));
    }
    if matches!(keyword, T![running] | T![final]) && is_name(p.nth(1)) {
        let is_call = p.nth(after_qualified_name(p, 1)) == T!['('] && p.guess(true);
        return is_call.then(|| call::function(p));
    }
    if !p.ahead(1, |next| next == T!['(']) {
        return None;
    }
    let mut holds = |kind| p.guess(p.ahead(1, |_| p.bracket_holds(1, kind)));
    Some(match keyword {
        T![position] if holds(T![in]) => special_form(p, POSITION_EXPR, position),
        T![substring] if holds(T![from]) => special_form(p, SUBSTRING_EXPR, substring),
        T![overlay] if holds(T![placing]) => special_form(p, OVERLAY_EXPR, overlay),
        T![try_cast] if p.guess(!p.bracket_holds(1, T![,])) => cast(p),
        T![row]
            if p.guess(
                p.nth(2) != T![')']
                    && p.after_bracket(1)
                        .is_none_or(|after| p.nth(after) != T![over]),
            ) =>
        {
            p.bump();
            p.paren_list(row_field);
            ROW_EXPR
        }
        T![unique] if at_subquery(p, 1) => keyword_and_subquery(p, UNIQUE_EXPR),
        _ => return None,
    })
}

/// What starts with a name: a column, a call, a lambda or a measure.
fn named(p: &mut Parser) -> SyntaxKind {
    let after = after_qualified_name(p, 0);
    match p.nth(after) {
        // A query in brackets may follow the expression that ends `WITH SESSION` or `WITH FUNCTION`.
        T!['('] if !at_query_in_parens(p, after) || p.guess(true) => return call::function(p),
        T![::] if call::at_method(p, after + 1) => {
            qualified_name(p);
            p.bump();
            call::method(p);
            return STATIC_METHOD_CALL;
        }
        _ => {}
    }
    name(p);
    if p.at(T![->]) {
        lambda_body(p)
    } else if window::opt_over(p) {
        MEASURE_EXPR
    } else {
        COLUMN_REF
    }
}

/// `(query)`, `(expr)`, `(expr, …)` or `(name, …) -> expr`
fn bracketed(p: &mut Parser) -> SyntaxKind {
    if at_query_in_parens(p, 0) {
        subquery(p);
        return SUBQUERY_EXPR;
    }
    if p.after_bracket(0)
        .is_some_and(|after| p.nth(after) == T![->])
    {
        p.optional_paren_list(name);
        return lambda_body(p);
    }
    p.bump();
    let count = p.list(expr);
    p.expect(T![')']);
    if count == 1 { PAREN_EXPR } else { ROW_EXPR }
}

/// `-> expr`. The AND or IN after it may belong to a BETWEEN or POSITION around the lambda.
fn lambda_body(p: &mut Parser) -> SyntaxKind {
    let takes_all = p.guess(true);
    p.expect(T![->]);
    if takes_all {
        expr(p)
    } else {
        value(p)
    }
    LAMBDA
}

fn array(p: &mut Parser) -> SyntaxKind {
    p.expect(T!['[']);
    if !p.at(T![']']) {
        p.list(expr);
    }
    p.expect(T![']']);
    ARRAY_EXPR
}

/// `expr [[AS] name]`
fn row_field(p: &mut Parser) {
    let m = p.start();
    expr(p);
    if p.at(T![as]) || p.at_name() {
        opt_alias(p);
        p.finish(m, ALIASED_EXPR);
    }
}

/// `CASE [operand] WHEN condition THEN result… [ELSE result] END`
fn case(p: &mut Parser) -> SyntaxKind {
    p.bump();
    let has_operand = !p.at(T![when]);
    if has_operand {
        expr(p);
    }
    loop {
        p.node(WHEN_CLAUSE, |p| {
            p.expect(T![when]);
            let m = p.start();
            match has_operand.then(|| opt_predicate(p)).flatten() {
                Some(kind) => p.finish(m, kind),
                None => expr(p),
            }
            p.expect(T![then]);
            expr(p);
        });
        if !p.at(T![when]) {
            break;
        }
    }
    if p.eat(T![else]) {
        expr(p);
    }
    p.expect(T![end]);
    CASE_EXPR
}

fn keyword_and_subquery(p: &mut Parser, kind: SyntaxKind) -> SyntaxKind {
    p.bump();
    subquery(p);
    kind
}

/// `keyword (arguments)`
fn special_form(p: &mut Parser, kind: SyntaxKind, arguments: fn(&mut Parser)) -> SyntaxKind {
    p.bump();
    p.parens(arguments);
    kind
}

/// `CAST | TRY_CAST (expr AS type)`
fn cast(p: &mut Parser) -> SyntaxKind {
    special_form(p, CAST_EXPR, |p| {
        expr(p);
        p.expect(T![as]);
        ty(p);
    })
}

pub const EXTRACT_FIELDS: &str = "YEAR, QUARTER, MONTH, WEEK, DAY, DAY_OF_MONTH, DAY_OF_WEEK, DOW, DAY_OF_YEAR, DOY, \
    YEAR_OF_WEEK, YOW, HOUR, MINUTE, SECOND, TIMEZONE_HOUR, TIMEZONE_MINUTE";

/// `field FROM value`
fn extract(p: &mut Parser) {
    let m = p.start();
    let field = p.nth_text(0);
    name(p);
    if !EXTRACT_FIELDS
        .split(", ")
        .any(|known| known.eq_ignore_ascii_case(field))
    {
        p.refuse(
            m,
            format!("EXTRACT has no field `{field}`; it has {EXTRACT_FIELDS}"),
        );
    }
    p.expect(T![from]);
    value(p);
}

/// `[[LEADING | TRAILING | BOTH] [characters] FROM] source`, or `source, characters`
fn trim(p: &mut Parser) {
    let has_side = matches!(p.current(), T![leading] | T![trailing] | T![both])
        && p.guess(p.ahead(1, |next| next == T![from] || super::expr::is_start(next)));
    if has_side {
        p.bump();
        if !p.at(T![from]) {
            value(p);
        }
        p.expect(T![from]);
        return value(p);
    }
    value(p);
    if p.eat_any(&[T![from], T![,]]) {
        value(p);
    }
}

/// `value [, form]`
fn normalize(p: &mut Parser) {
    value(p);
    if p.eat(T![,]) {
        p.expect_any(&[T![nfc], T![nfd], T![nfkc], T![nfkd]]);
    }
}

/// `value IN value`
fn position(p: &mut Parser) {
    value(p);
    p.expect(T![in]);
    value(p);
}

/// `value FROM start [FOR length]`
fn substring(p: &mut Parser) {
    value(p);
    p.expect(T![from]);
    value(p);
    if p.eat(T![for]) {
        value(p);
    }
}

/// `value PLACING value FROM start [FOR length]`
fn overlay(p: &mut Parser) {
    value(p);
    p.expect(T![placing]);
    substring(p);
}
