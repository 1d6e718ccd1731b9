//! What PrestoDB's grammar has beyond Trino's.

use super::ddl::opt_if_exists;
use super::query::opt_where;
use super::{after_qualified_name, column_list, name, table_name};
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::Parser;

/// Reads a whole statement, unless Trino's grammar is to. Those that change no table's columns are passed over.
pub(super) fn opt_statement(p: &mut Parser) -> Option<SyntaxKind> {
    let object = if p.nth(1) == T![or] { 3 } else { 1 };
    match (p.current(), p.nth(object)) {
        (T![alter], T![table]) if changes_no_column(p) => {
            p.bump_many(2);
            // With IF EXISTS the table need not be there.
            if !opt_if_exists(p) {
                table_name(p);
            }
        }
        (T![refresh], T![materialized]) => {
            p.expect_all(&[T![refresh], T![materialized], T![view]]);
            table_name(p);
            opt_where(p);
            return Some(REFRESH_MATERIALIZED_VIEW);
        }
        (T![create] | T![alter] | T![drop], T![function]) | (T![create], T![type]) => p.bump(),
        (T![create] | T![drop], _)
            if p.is_word(object, "temporary") && p.nth(object + 1) == T![function] =>
        {
            p.bump()
        }
        (T![create], _) if p.is_word(1, "vector") => p.bump(),
        (T![alter], T![materialized]) if sets_properties(p, 3) => p.bump(),
        (T![show], T![create]) if p.nth(2) == T![function] => p.bump(),
        _ => return None,
    }
    p.node(DIALECT_CLAUSE, Parser::bump_to_end);
    Some(DIALECT_STATEMENT)
}

/// How far ahead the token after `[IF EXISTS] name` is.
fn after_target(p: &Parser, n: usize) -> usize {
    after_qualified_name(p, if p.nth(n) == T![if] { n + 2 } else { n })
}

fn sets_properties(p: &Parser, target: usize) -> bool {
    let verb = after_target(p, target);
    [0, 1, 2].map(|n| p.nth(verb + n)) == [T![set], T![properties], T!['(']]
}

/// Constraints, defaults, properties, branches and tags.
fn changes_no_column(p: &Parser) -> bool {
    let verb = after_target(p, 2);
    match (p.nth(verb), p.nth(verb + 1)) {
        (T![create], _)
        | (T![add] | T![drop], T![constraint])
        | (T![add], T![unique])
        | (T![drop], T![branch]) => true,
        (T![add], _) => p.is_word(verb + 1, "primary"),
        (T![drop], _) => p.is_word(verb + 1, "tag"),
        (T![alter], next) => next != T![column] || p.nth(verb + 4) != T![data],
        _ => sets_properties(p, 2),
    }
}

/// `[CONSTRAINT name] UNIQUE | PRIMARY KEY (column, …) [ENABLED | DISABLED | [NOT] RELY | [NOT] ENFORCED]…`
pub(super) fn opt_constraint(p: &mut Parser) -> bool {
    let is_at = p.at(T![constraint])
        || p.at_pair(T![unique], T!['('])
        || p.is_word(0, "primary") && p.nth(1) == T![key];
    if is_at {
        p.node(DIALECT_CLAUSE, |p| {
            if p.eat(T![constraint]) {
                name(p);
            }
            if !p.eat(T![unique]) {
                p.expect_words(&["PRIMARY", "KEY"]);
            }
            column_list(p);
            while ["enabled", "disabled", "not", "rely", "enforced"]
                .iter()
                .any(|word| p.eat_word(word))
            {}
        });
    }
    is_at
}
