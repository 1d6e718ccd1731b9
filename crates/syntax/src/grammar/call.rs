//! Calls of functions and methods.

use super::expr::expr;
use super::literal::{is_string, string};
use super::query::{opt_order_by, order_by};
use super::{name, opt_set_quantifier, qualified_name, window};
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::{Marker, Parser, is_name};

/// What a call has, as far as the built-in forms care.
#[derive(Default)]
struct Call {
    arguments: usize,
    /// Something that only an ordinary function takes.
    extra: Option<&'static str>,
}

/// `[RUNNING | FINAL] name(arguments) [FILTER (…)] [[IGNORE | RESPECT NULLS] OVER window]`
pub(super) fn function(p: &mut Parser) -> SyntaxKind {
    let m = p.start();
    let mut call = Call::default();
    if is_name(p.nth(1)) {
        p.bump();
        call.extra = Some("RUNNING or FINAL");
    }
    let simple_name = if p.nth(1) == T![.] { "" } else { p.nth_text(0) };
    qualified_name(p);
    p.expect(T!['(']);
    let has_star = opt_star(p, &mut call);
    if !has_star {
        arguments(p, &mut call);
    }
    p.expect(T![')']);
    if opt_filter(p) {
        call.extra = Some("FILTER");
    }
    if !has_star && (p.eat_pair(&[T![ignore], T![nulls]]) || p.eat_pair(&[T![respect], T![nulls]]))
    {
        call.extra = Some("OVER");
        window::over(p);
    } else if window::opt_over(p) {
        call.extra = Some("OVER");
    }
    check_built_in_form(p, m, simple_name.trim_matches('"'), &call);
    CALL_EXPR
}

/// `[label.]*`
fn opt_star(p: &mut Parser, call: &mut Call) -> bool {
    if p.nth(1) == T![.] && p.nth(2) == T![*] && p.at_name() {
        name(p);
        p.bump();
        call.arguments = 1;
    }
    p.eat(T![*])
}

/// `[[DISTINCT | ALL] argument, …] [ORDER BY …]`
fn arguments(p: &mut Parser, call: &mut Call) {
    if !p.at(T![')']) && !p.at(T![order]) {
        if p.at(T![distinct]) {
            call.extra = Some("DISTINCT");
        }
        opt_set_quantifier(p);
        while call.arguments == 0 || p.eat(T![,]) {
            call.arguments += 1;
            if p.nth(1) == T![=>] {
                call.extra = Some("named arguments");
            }
            argument(p);
        }
    }
    opt_order_by(p);
}

/// `[name =>] expr`
pub(super) fn argument(p: &mut Parser) {
    if p.nth(1) != T![=>] {
        return expr(p);
    }
    p.node(NAMED_ARG, |p| {
        name(p);
        p.expect(T![=>]);
        expr(p);
    });
}

/// These look like functions, but Trino's parser knows them and checks their shape.
fn check_built_in_form(p: &mut Parser, m: Marker, name: &str, call: &Call) {
    const FORMS: [(&str, usize, usize, &str); 5] = [
        ("if", 2, 3, "two or three arguments"),
        ("nullif", 2, 2, "two arguments"),
        ("coalesce", 2, usize::MAX, "at least two arguments"),
        ("try", 1, 1, "one argument"),
        (
            "format",
            2,
            usize::MAX,
            "a format string and at least one value",
        ),
    ];
    let Some(&(name, min, max, wanted)) =
        FORMS.iter().find(|form| form.0.eq_ignore_ascii_case(name))
    else {
        return;
    };
    if !(min..=max).contains(&call.arguments) {
        p.refuse(m, format!("`{name}` takes {wanted}"));
    } else if let Some(extra) = call.extra {
        p.refuse(m, format!("`{name}` does not take {extra}"));
    }
}

/// `FILTER (WHERE condition)`
fn opt_filter(p: &mut Parser) -> bool {
    p.at_pair(T![filter], T!['('])
        && p.guess(true)
        && p.clause(T![filter], FILTER_CLAUSE, |p| {
            p.parens(|p| {
                p.expect(T![where]);
                expr(p);
            });
        })
}

/// A method may be named by any keyword.
pub(super) fn at_method(p: &Parser, n: usize) -> bool {
    p.nth(n + 1) == T!['('] && (is_name(p.nth(n)) || p.nth(n).is_keyword())
}

/// `method([argument, …])`
pub(super) fn method(p: &mut Parser) {
    p.node(NAME, Parser::bump);
    p.optional_paren_list(argument);
}

/// `LISTAGG([DISTINCT] expr [, separator] [ON OVERFLOW …]) WITHIN GROUP (ORDER BY …) [FILTER (…)] [OVER window]`
pub(super) fn listagg(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.parens(|p| {
        opt_set_quantifier(p);
        expr(p);
        if p.eat(T![,]) {
            string(p);
        }
        p.clause(T![on], ON_OVERFLOW, overflow_behavior);
    });
    if p.eat_phrase(&[T![within], T![group]]) {
        p.parens(order_by);
    } else {
        p.fail("LISTAGG's WITHIN GROUP (ORDER BY …)");
    }
    opt_filter(p);
    window::opt_over(p);
    LISTAGG_EXPR
}

/// `OVERFLOW ERROR`, or `OVERFLOW TRUNCATE [filler] WITH | WITHOUT COUNT`
fn overflow_behavior(p: &mut Parser) {
    p.expect(T![overflow]);
    let truncates = p.at(T![truncate]);
    p.expect_any(&[T![error], T![truncate]]);
    if truncates {
        if is_string(p.current()) {
            string(p);
        }
        p.expect_any(&[T![with], T![without]]);
        p.expect(T![count]);
    }
}
