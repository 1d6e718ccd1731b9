//! What goes inside the brackets of the SQL/JSON functions and `JSON_TABLE`.

use super::expr::{expr, is_start};
use super::literal::{is_string, string};
use super::{name, ty};
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::{Parser, Wanted};

const VALUE_BEHAVIORS: &[SyntaxKind] = &[T![error], T![null], T![default]];
const QUERY_BEHAVIORS: &[SyntaxKind] = &[T![error], T![null], T![empty]];

/// `path call [TRUE | FALSE | UNKNOWN | ERROR ON ERROR]`
pub(super) fn exists(p: &mut Parser) {
    path_call(p);
    opt_on_error(p, &[T![true], T![false], T![unknown], T![error]]);
}

/// `path call [RETURNING type] [… ON EMPTY] [… ON ERROR]`
pub(super) fn value(p: &mut Parser) {
    path_call(p);
    p.clause(T![returning], JSON_RETURNING, ty);
    behaviors(p, VALUE_BEHAVIORS);
}

/// `path call [RETURNING type [format]] query options`
pub(super) fn query(p: &mut Parser) {
    path_call(p);
    opt_returning(p);
    query_options(p);
}

/// `[member, … [… ON NULL] [WITH | WITHOUT UNIQUE [KEYS]]] [RETURNING …]`
pub(super) fn object(p: &mut Parser) {
    if at_contents(p) {
        p.list(member);
        opt_on_null(p);
        if matches!(p.current(), T![with] | T![without]) {
            p.clause(p.current(), JSON_UNIQUE_KEYS, |p| {
                p.expect(T![unique]);
                p.eat(T![keys]);
            });
        }
    }
    opt_returning(p);
}

/// `[input, … [… ON NULL]] [RETURNING …]`
pub(super) fn array(p: &mut Parser) {
    if at_contents(p) {
        p.list(input);
        opt_on_null(p);
    }
    opt_returning(p);
}

fn at_contents(p: &mut Parser) -> bool {
    !(p.at(T![')']) || p.at(T![returning]) && p.guess(p.ahead(1, crate::parser::is_name)))
}

/// `[KEY] expr VALUE input`, or `expr : input`
fn member(p: &mut Parser) {
    p.node(JSON_MEMBER, |p| {
        let has_keyword = p.at(T![key])
            && p.guess(p.ahead(1, is_start) && p.nth(1) != T![value])
            && p.eat(T![key]);
        expr(p);
        p.expect_any(if has_keyword {
            &[T![value]]
        } else {
            &[T![value], T![:]]
        });
        input(p);
    });
}

/// `input, 'path' [AS name] [PASSING input AS name, …]`
fn path_call(p: &mut Parser) {
    p.node(JSON_PATH_CALL, |p| {
        input(p);
        p.expect(T![,]);
        named_path(p);
        if p.eat(T![passing]) {
            p.list(|p| {
                p.node(JSON_ARG, |p| {
                    input(p);
                    p.expect(T![as]);
                    name(p);
                });
            });
        }
    });
}

fn named_path(p: &mut Parser) {
    string(p);
    if p.eat(T![as]) {
        name(p);
    }
}

/// `expr [format]`
fn input(p: &mut Parser) {
    p.node(JSON_INPUT, |p| {
        expr(p);
        opt_format(p);
    });
}

/// `FORMAT JSON [ENCODING UTF8 | UTF16 | UTF32]`
fn opt_format(p: &mut Parser) -> bool {
    p.clause(T![format], JSON_FORMAT, |p| {
        p.expect(T![json]);
        if p.eat(T![encoding]) {
            p.expect_any(&[T![utf8], T![utf16], T![utf32]]);
        }
    })
}

fn opt_returning(p: &mut Parser) {
    p.clause(T![returning], JSON_RETURNING, |p| {
        ty(p);
        opt_format(p);
    });
}

fn opt_on_null(p: &mut Parser) {
    if matches!(p.current(), T![null] | T![absent]) {
        p.clause(p.current(), JSON_ON_NULL, |p| {
            p.expect_all(&[T![on], T![null]])
        });
    }
}

/// `[… WRAPPER] [KEEP | OMIT QUOTES [ON SCALAR STRING]] [… ON EMPTY] [… ON ERROR]`
fn query_options(p: &mut Parser) {
    if matches!(p.current(), T![with] | T![without]) {
        p.node(JSON_WRAPPER, |p| {
            if !p.eat(T![without]) {
                p.bump();
                p.eat_any(&[T![conditional], T![unconditional]]);
            }
            p.eat(T![array]);
            p.expect(T![wrapper]);
        });
    }
    if matches!(p.current(), T![keep] | T![omit]) {
        p.clause(p.current(), JSON_QUOTES, |p| {
            p.expect(T![quotes]);
            p.eat_phrase(&[T![on], T![scalar], T![string]]);
        });
    }
    behaviors(p, QUERY_BEHAVIORS);
}

/// `[behavior ON EMPTY] [behavior ON ERROR]`
fn behaviors(p: &mut Parser, allowed: &[SyntaxKind]) {
    let m = p.start();
    if !opt_behavior(p, allowed) {
        return;
    }
    p.expect(T![on]);
    let is_on_empty = p.at(T![empty]);
    p.expect_any(&[T![empty], T![error]]);
    p.finish(
        m,
        if is_on_empty {
            JSON_ON_EMPTY
        } else {
            JSON_ON_ERROR
        },
    );
    if is_on_empty {
        opt_on_error(p, allowed);
    }
}

fn opt_on_error(p: &mut Parser, allowed: &[SyntaxKind]) {
    let m = p.start();
    if opt_behavior(p, allowed) {
        p.expect_all(&[T![on], T![error]]);
        p.finish(m, JSON_ON_ERROR);
    }
}

fn opt_behavior(p: &mut Parser, allowed: &[SyntaxKind]) -> bool {
    let m = p.start();
    let first = p.current();
    if !p.eat_any(allowed) {
        return false;
    }
    if first == T![default] {
        expr(p);
    } else if first == T![empty] && allowed == QUERY_BEHAVIORS {
        p.expect_any(&[T![array], T![object]]);
    }
    p.finish(m, JSON_BEHAVIOR);
    true
}

/// `path call COLUMNS (…) [PLAN …] [ERROR | EMPTY ON ERROR]`
pub(super) fn table(p: &mut Parser) {
    path_call(p);
    columns(p);
    p.clause(T![plan], JSON_PLAN_CLAUSE, |p| {
        let is_default = p.eat(T![default]);
        p.parens(if is_default { default_plan } else { plan });
    });
    opt_on_error(p, &[T![error], T![empty]]);
}

fn columns(p: &mut Parser) {
    p.node(JSON_COLUMNS, |p| {
        p.expect(T![columns]);
        p.paren_list(|p| p.nested(column));
    });
}

fn column(p: &mut Parser) {
    let m = p.start();
    let path = if p.nth(1) == T![path] { 2 } else { 1 };
    if p.at(T![nested]) && p.ahead(path, is_string) {
        p.bump();
        p.eat(T![path]);
        named_path(p);
        columns(p);
        return p.finish(m, JSON_NESTED_COLUMNS);
    }
    name(p);
    if p.eat_phrase(&[T![for], T![ordinality]]) {
        return p.finish(m, JSON_ORDINALITY_COLUMN);
    }
    ty(p);
    let is_query = opt_format(p);
    if p.eat(T![path]) {
        string(p);
    }
    if is_query {
        query_options(p)
    } else {
        behaviors(p, VALUE_BEHAVIORS)
    }
    p.finish(
        m,
        if is_query {
            JSON_QUERY_COLUMN
        } else {
            JSON_VALUE_COLUMN
        },
    );
}

/// `name`, `name OUTER | INNER operand`, or operands joined by all UNION or all CROSS.
fn plan(p: &mut Parser) {
    let m = p.start();
    let starts_with_name = p.at_name();
    plan_operand(p);
    match p.current() {
        T![outer] | T![inner] if starts_with_name => {
            p.bump();
            plan_operand(p);
        }
        operator @ (T![union] | T![cross]) => {
            while p.eat(operator) {
                plan_operand(p);
            }
        }
        _ if starts_with_name => return,
        _ => p.miss(Wanted::OneOf(&[T![union], T![cross]])),
    }
    p.finish(m, JSON_PLAN_JOIN);
}

fn plan_operand(p: &mut Parser) {
    if p.at(T!['(']) {
        p.node(JSON_PLAN_GROUP, |p| p.parens(|p| p.nested(plan)))
    } else {
        p.node(JSON_PLAN_NAME, name)
    }
}

/// `OUTER | INNER` and `UNION | CROSS`: one or both, in either order.
fn default_plan(p: &mut Parser) {
    let other: &[_] = if matches!(p.current(), T![outer] | T![inner]) {
        &[T![union], T![cross]]
    } else {
        &[T![outer], T![inner]]
    };
    p.expect_any(&[T![outer], T![inner], T![union], T![cross]]);
    if p.eat(T![,]) {
        p.expect_any(other);
    }
}
