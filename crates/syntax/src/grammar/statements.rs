//! Picks a statement by its first word, and reads the short ones. Each rule starts after that word.

use super::expr::expr;
use super::literal::{is_string, string};
use super::query::{self, root_query, session_property};
use super::{
    access, athena, call, ddl, dml, name, presto, qualified_name, table_name, two_part_name,
};
use crate::SyntaxKind::{self, *};
use crate::parser::{Parser, is_name};
use crate::{Dialect, T};

pub(crate) fn is_statement_start(kind: SyntaxKind) -> bool {
    query::is_start(kind) || rule_after(kind).is_some()
}

pub(crate) fn statement(p: &mut Parser) {
    if query::is_start(p.current()) {
        return query::query_statement(p);
    }
    let m = p.start();
    let own = match p.dialect() {
        Dialect::Athena => athena::opt_statement(p),
        Dialect::Presto => presto::opt_statement(p),
        Dialect::Trino | Dialect::Dune => None,
    };
    if let Some(kind) = own {
        return p.finish(m, kind);
    }
    let Some(rule) = rule_after(p.current()) else {
        return p.fail("a statement");
    };
    p.bump();
    let kind = rule(p);
    p.finish(m, kind);
}

fn rule_after(first_word: SyntaxKind) -> Option<fn(&mut Parser) -> SyntaxKind> {
    Some(match first_word {
        T![insert] => dml::insert,
        T![update] => dml::update,
        T![delete] => dml::delete,
        T![merge] => dml::merge,
        T![create] => ddl::create,
        T![alter] => ddl::alter,
        T![drop] => ddl::drop,
        T![comment] => ddl::comment_on,
        T![grant] => access::grant,
        T![revoke] => access::revoke,
        T![deny] => access::deny,
        T![explain] => explain,
        T![show] => show,
        T![set] => set,
        T![reset] => reset,
        T![start] => start_transaction,
        T![execute] => execute,
        T![describe] => describe,
        T![desc] => |p| {
            table_name(p);
            SHOW_COLUMNS
        },
        T![use] => |p| {
            two_part_name(p);
            USE
        },
        T![truncate] => |p| {
            p.expect(T![table]);
            table_name(p);
            TRUNCATE
        },
        T![analyze] => |p| {
            table_name(p);
            ddl::opt_properties(p);
            ANALYZE
        },
        T![refresh] => |p| {
            p.expect_all(&[T![materialized], T![view]]);
            qualified_name(p);
            REFRESH_MATERIALIZED_VIEW
        },
        T![call] => |p| {
            qualified_name(p);
            p.optional_paren_list(call::argument);
            CALL
        },
        T![commit] => |p| {
            p.eat(T![work]);
            COMMIT
        },
        T![rollback] => |p| {
            p.eat(T![work]);
            ROLLBACK
        },
        T![prepare] => |p| {
            name(p);
            p.expect(T![from]);
            p.nested(statement);
            PREPARE
        },
        T![deallocate] => |p| {
            p.expect(T![prepare]);
            name(p);
            DEALLOCATE
        },
        _ => return None,
    })
}

/// `EXPLAIN [(option, …) | ANALYZE [VERBOSE]] statement`
fn explain(p: &mut Parser) -> SyntaxKind {
    // Presto takes both kinds of option at once, and Athena a format after ANALYZE.
    if matches!(p.dialect(), Dialect::Presto | Dialect::Athena) {
        p.eat(T![analyze]);
        p.eat(T![verbose]);
    }
    if p.at(T!['(']) && !query::is_start(p.nth(1)) {
        p.paren_list(|p| p.node(EXPLAIN_OPTION, explain_option));
    } else if p.at(T![analyze])
        && p.guess(p.ahead(1, |next| is_statement_start(next) || next == T![verbose]))
    {
        p.bump();
        p.eat(T![verbose]);
    }
    p.nested(statement);
    EXPLAIN
}

fn explain_option(p: &mut Parser) {
    let is_format = p.at(T![format]);
    p.expect_any(&[T![format], T![type]]);
    p.expect_any(if is_format {
        &[T![text], T![graphviz], T![json]]
    } else {
        &[T![logical], T![distributed], T![validate], T![io]]
    });
}

fn show(p: &mut Parser) -> SyntaxKind {
    const FROM_OR_IN: &[SyntaxKind] = &[T![from], T![in]];
    let subject = p.current();
    p.expect_any(&[
        T![catalogs],
        T![schemas],
        T![tables],
        T![columns],
        T![functions],
        T![session],
        T![create],
        T![stats],
        T![branches],
        T![grants],
        T![roles],
        T![role],
        T![current],
    ]);
    match subject {
        T![create] => return show_create(p),
        T![stats] => {
            p.expect(T![for]);
            if p.at(T!['(']) {
                p.parens(root_query)
            } else {
                table_name(p)
            }
        }
        T![grants] if p.eat(T![on]) => access::grant_object(p),
        T![role] => p.expect(T![grants]),
        T![current] => p.expect(T![roles]),
        _ => {}
    }
    match subject {
        T![schemas] | T![roles] | T![role] | T![current] if p.eat_any(FROM_OR_IN) => name(p),
        T![tables] | T![functions] if p.eat_any(FROM_OR_IN) => qualified_name(p),
        T![columns] | T![branches] => {
            p.expect_any(FROM_OR_IN);
            if subject == T![branches] {
                p.expect(T![table]);
            }
            table_name(p);
        }
        _ => {}
    }
    let kind = match subject {
        T![stats] => return SHOW_STATS,
        T![branches] => return SHOW_BRANCHES,
        T![grants] => return SHOW_GRANTS,
        T![role] => return SHOW_ROLE_GRANTS,
        T![roles] | T![current] => return SHOW_ROLES,
        T![catalogs] => SHOW_CATALOGS,
        T![schemas] => SHOW_SCHEMAS,
        T![columns] => SHOW_COLUMNS,
        T![functions] => SHOW_FUNCTIONS,
        T![session] => SHOW_SESSION,
        _ => SHOW_TABLES,
    };
    p.clause(T![like], LIKE_FILTER, |p| {
        string(p);
        if p.eat(T![escape]) {
            string(p);
        }
    });
    kind
}

fn show_create(p: &mut Parser) -> SyntaxKind {
    if !p.eat_phrase(&[T![materialized], T![view]]) {
        p.expect_any(&[
            T![table],
            T![view],
            T![materialized],
            T![schema],
            T![function],
        ]);
    }
    qualified_name(p);
    SHOW_CREATE
}

/// `SET SESSION … | ROLE … | PATH … | TIME ZONE …`
fn set(p: &mut Parser) -> SyntaxKind {
    let subject = p.current();
    p.expect_any(&[T![session], T![role], T![path], T![time]]);
    match subject {
        T![role] => {
            if !p.eat_any(&[T![all], T![none]]) {
                name(p);
            }
            access::opt_in_catalog(p);
            SET_ROLE
        }
        T![path] => {
            p.list(two_part_name);
            SET_PATH
        }
        T![time] => {
            p.expect(T![zone]);
            if p.at(T![local]) && p.guess(true) {
                p.bump()
            } else {
                expr(p)
            }
            SET_TIME_ZONE
        }
        _ if p.at(T![authorization]) && !matches!(p.nth(1), T![.] | T![=]) => {
            p.bump();
            if is_string(p.current()) {
                string(p)
            } else {
                name(p)
            }
            SET_SESSION_AUTHORIZATION
        }
        _ => {
            session_property(p);
            SET_SESSION
        }
    }
}

/// `RESET SESSION AUTHORIZATION | name`
fn reset(p: &mut Parser) -> SyntaxKind {
    p.expect(T![session]);
    if p.nth(1) != T![.] && p.eat(T![authorization]) {
        return RESET_SESSION_AUTHORIZATION;
    }
    qualified_name(p);
    RESET_SESSION
}

/// `START TRANSACTION [mode, …]`
fn start_transaction(p: &mut Parser) -> SyntaxKind {
    p.expect(T![transaction]);
    if matches!(p.current(), T![isolation] | T![read]) {
        p.list(|p| p.node(TRANSACTION_MODE, transaction_mode));
    }
    START_TRANSACTION
}

fn transaction_mode(p: &mut Parser) {
    if p.eat(T![read]) {
        return p.expect_any(&[T![only], T![write]]);
    }
    p.expect_all(&[T![isolation], T![level]]);
    let level = p.current();
    p.expect_any(&[T![read], T![repeatable], T![serializable]]);
    match level {
        T![read] => p.expect_any(&[T![committed], T![uncommitted]]),
        T![repeatable] => p.expect(T![read]),
        _ => {}
    }
}

/// `EXECUTE name | IMMEDIATE string [USING expr, …]`
fn execute(p: &mut Parser) -> SyntaxKind {
    let is_immediate = p.ahead(1, is_string) && p.eat(T![immediate]);
    if is_immediate {
        string(p)
    } else {
        name(p)
    }
    if p.eat(T![using]) {
        p.list(expr);
    }
    if is_immediate {
        EXECUTE_IMMEDIATE
    } else {
        EXECUTE
    }
}

/// `DESCRIBE table | INPUT name | OUTPUT name | OUTPUT (query)`
fn describe(p: &mut Parser) -> SyntaxKind {
    if p.ahead(1, is_name) && p.eat(T![input]) {
        name(p);
        DESCRIBE_INPUT
    } else if p.ahead(1, |next| is_name(next) || next == T!['(']) && p.eat(T![output]) {
        if p.at(T!['(']) {
            p.parens(root_query)
        } else {
            name(p)
        }
        DESCRIBE_OUTPUT
    } else {
        table_name(p);
        SHOW_COLUMNS
    }
}
