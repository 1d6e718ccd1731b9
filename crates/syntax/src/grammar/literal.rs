//! Literals.

use super::name;
use crate::SyntaxKind::{self, *};
use crate::parser::{Parser, is_name};
use crate::{Dialect, T, literal};

pub(super) fn is_string(kind: SyntaxKind) -> bool {
    matches!(kind, STRING | UNICODE_STRING)
}

pub(super) fn is_number(kind: SyntaxKind) -> bool {
    matches!(kind, INTEGER | DECIMAL | DOUBLE)
}

const UNITS: &[SyntaxKind] = &[
    T![year],
    T![month],
    T![day],
    T![hour],
    T![minute],
    T![second],
];

pub(super) fn is_interval_unit(kind: SyntaxKind) -> bool {
    UNITS.contains(&kind)
}

pub(super) fn literal(p: &mut Parser) {
    if !opt_literal(p) {
        p.fail("a literal value");
    }
}

pub(super) fn opt_literal(p: &mut Parser) -> bool {
    let m = p.start();
    match p.current() {
        T![null] | T![true] | T![false] => p.node(LITERAL, Parser::bump),
        STRING | UNICODE_STRING => string(p),
        INTEGER | DECIMAL | DOUBLE => number(p),
        T![-] if is_number(p.nth(1)) => number(p),
        BINARY_STRING => {
            let decoded = literal::binary_digits(p.nth_text(0));
            // What Dune makes of an odd number of digits is not known.
            let is_bare = p.nth_text(0).starts_with('0');
            p.node(LITERAL, Parser::bump);
            if let (Err(message), false) = (decoded, is_bare) {
                p.refuse(m, message);
            }
        }
        T![interval] if at_interval(p) => interval(p),
        T![double] if p.nth(1) == T![precision] && p.ahead(2, is_string) => {
            p.node(TYPED_LITERAL, |p| {
                p.expect_all(&[T![double], T![precision]]);
                string(p);
            })
        }
        kind if is_string(p.nth(1)) && is_name(kind) => {
            let is_x = matches!(p.nth_text(0), "x" | "X" | "\"x\"" | "\"X\"");
            name(p);
            string(p);
            p.finish(m, TYPED_LITERAL);
            if is_x {
                p.refuse(
                    m,
                    "a binary literal has nothing between its X and its quote",
                );
            }
        }
        _ => return false,
    }
    true
}

/// `[-] digits`
pub(super) fn number(p: &mut Parser) {
    let m = p.start();
    let is_negative = p.eat(T![-]);
    // Sixteen characters or fewer fit in any base.
    let is_too_big = p.at(INTEGER)
        && p.nth_text(0).len() > 16
        && literal::integer(p.nth_text(0), is_negative).is_none();
    p.bump();
    p.finish(m, LITERAL);
    if is_too_big && p.dialect() != Dialect::Dune {
        p.refuse(
            m,
            "this integer does not fit in a bigint; write it as DECIMAL '…'",
        );
    }
}

/// The precision of a time or an interval.
pub(super) fn precision(p: &mut Parser) {
    let m = p.start();
    let text = p.nth_text(0);
    if !p.at(INTEGER) {
        return p.fail("a precision");
    }
    p.node(LITERAL, Parser::bump);
    if text.parse::<i32>().is_err() {
        p.refuse(m, "a precision is a small number in plain decimal digits");
    }
}

/// `'…' | U&'…' [UESCAPE '…']`
pub(super) fn string(p: &mut Parser) {
    let m = p.start();
    let text = p.nth_text(0);
    if p.eat(UNICODE_STRING) {
        let escape = p.eat(T![uescape]).then(|| p.nth_text(0));
        if escape.is_some() && !p.eat(STRING) {
            p.fail("a string");
        } else if let Err(message) = literal::unicode_string(text, escape) {
            p.refuse(m, message);
        }
    } else if !p.eat(STRING) {
        return p.fail("a string");
    }
    p.finish(m, LITERAL);
}

/// Without a unit, `INTERVAL '1'` is a literal of a type named `interval`.
fn at_interval(p: &mut Parser) -> bool {
    let value = if matches!(p.nth(1), T![+] | T![-]) {
        2
    } else {
        1
    };
    let unit = value
        + if p.nth(value + 1) == T![uescape] {
            3
        } else {
            1
        };
    p.ahead(value, is_string) && p.ahead(unit, is_interval_unit)
}

/// `INTERVAL [+ | -] '…' qualifier`
pub(super) fn interval(p: &mut Parser) {
    p.node(INTERVAL_LITERAL, |p| {
        p.expect(T![interval]);
        p.eat_any(&[T![+], T![-]]);
        string(p);
        interval_qualifier(p);
    });
}

/// `unit [(precision)] [TO unit]`
pub(super) fn interval_qualifier(p: &mut Parser) {
    let m = p.start();
    let first = p.current();
    p.node(INTERVAL_FIELD, |p| {
        p.expect_any(UNITS);
        if p.at(T!['(']) && p.nth(1) == INTEGER {
            p.parens(|p| {
                precision(p);
                if first == T![second] && p.eat(T![,]) {
                    precision(p);
                }
            });
        }
    });
    if p.at(T![to]) && p.ahead(1, is_interval_unit) {
        p.bump();
        let last = p.current();
        p.node(INTERVAL_FIELD, |p| {
            p.expect_any(UNITS);
            if last == T![second] && p.at(T!['(']) && p.nth(1) == INTEGER {
                p.parens(precision);
            }
        });
        let is_valid = matches!(
            (first, last),
            (T![year], T![month])
                | (T![day], T![hour])
                | (T![day] | T![hour], T![minute])
                | (T![day] | T![hour] | T![minute], T![second])
        );
        if !is_valid {
            p.refuse(m, "an interval runs from YEAR to MONTH, or from DAY, HOUR or MINUTE to a smaller unit");
        }
    }
    p.finish(m, INTERVAL_QUALIFIER);
}
