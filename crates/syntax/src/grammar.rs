//! Trino's grammar, by recursive descent. Rules only say what is valid: mending is the job of `recovery`.
//!
//! A rule named `opt_…` takes nothing if its construct is not there. Where a keyword may also be a name and a short
//! look ahead cannot tell, a rule calls `Parser::guess`.

mod access;
mod athena;
mod call;
mod ddl;
mod dml;
mod expr;
mod hive_table;
mod json;
mod literal;
mod pattern;
mod postfix_cast;
mod presto;
mod primary;
mod query;
mod relation;
mod routine;
mod statements;
mod table_function;
mod types;
mod window;

pub use self::primary::EXTRACT_FIELDS;
pub(crate) use self::primary::is_context_value;
pub(crate) use self::statements::{is_statement_start, statement};
use self::types::ty;
use crate::SyntaxKind::*;
use crate::T;
use crate::parser::{Parser, is_name};

fn name(p: &mut Parser) {
    if p.at_name() {
        p.node(NAME, Parser::bump)
    } else {
        p.fail("a name")
    }
}

/// `name.name…`
fn qualified_name(p: &mut Parser) {
    p.node(QUALIFIED_NAME, |p| {
        name(p);
        while p.eat(T![.]) {
            name(p);
        }
    });
}

/// `name[.name]`
fn two_part_name(p: &mut Parser) {
    p.node(QUALIFIED_NAME, |p| {
        name(p);
        if p.eat(T![.]) {
            name(p);
        }
    });
}

fn table_name(p: &mut Parser) {
    if p.at_name() {
        qualified_name(p)
    } else {
        p.fail("a table name")
    }
}

/// How far ahead the token after the qualified name that starts `n` ahead is.
fn after_qualified_name(p: &Parser, n: usize) -> usize {
    let mut after = n + 1;
    while p.nth(after) == T![.] && is_name(p.nth(after + 1)) {
        after += 2;
    }
    after
}

/// `(name, …)`
fn column_list(p: &mut Parser) {
    p.node(COLUMN_LIST, |p| p.paren_list(name));
}

/// `[AS] name`
fn opt_alias(p: &mut Parser) {
    if at_alias(p) {
        p.node(ALIAS, alias_name);
    }
}

/// `[AS] name [(column, …)]`
fn opt_table_alias(p: &mut Parser) {
    if at_alias(p) {
        p.node(ALIAS, table_alias);
    }
}

fn alias_name(p: &mut Parser) {
    p.eat(T![as]);
    name(p);
}

fn table_alias(p: &mut Parser) {
    alias_name(p);
    if p.at(T!['(']) {
        column_list(p);
    }
}

/// The words that open a clause after an alias's place can all be aliases too.
fn at_alias(p: &mut Parser) -> bool {
    let opens_clause = match p.current() {
        T![as] => return true,
        T![limit] | T![offset] => p.ahead(1, |next| {
            is_name(next) || matches!(next, INTEGER | T![?] | T![-] | STRING)
        }),
        T![fetch] | T![window] | T![tablesample] | T![prune] | T![keep] => {
            p.ahead(1, |next| is_name(next) || next == T![when])
        }
        T![pivot] | T![match_recognize] => {
            p.ahead(1, |next| next == T!['(']) && !at_column_list(p, 1)
        }
        T![partition] => p.ahead(1, |next| next == T![by]),
        T![match] => p.ahead(1, expr::is_start),
        _ => return p.at_name(),
    };
    !p.guess(opens_clause)
}

/// Whether `(name)` or `(name, …` starts `n` ahead.
fn at_column_list(p: &Parser, n: usize) -> bool {
    p.nth(n) == T!['('] && is_name(p.nth(n + 1)) && matches!(p.nth(n + 2), T![,] | T![')'])
}

/// `DISTINCT | ALL`, before an expression.
fn opt_set_quantifier(p: &mut Parser) -> bool {
    let is_all = p.at(T![all])
        && p.guess(p.ahead(1, |next| {
            expr::is_start(next) || next == T![*] && !expr::is_start(p.nth(2))
        }));
    p.eat(if is_all { T![all] } else { T![distinct] })
}
