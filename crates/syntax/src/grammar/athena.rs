//! Athena's statements: Hive's DDL, and a few of its own. Where Athena's documentation is unclear, they take more.

use super::ddl::{self, opt_comment, opt_if_exists, opt_if_not_exists};
use super::expr::value;
use super::literal::string;
use super::query::{self, opt_where, root_query};
use super::{after_qualified_name, hive_table, name, qualified_name, routine, table_name, ty};
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::Parser;

/// Reads a whole statement, unless Trino's grammar is to.
pub(super) fn opt_statement(p: &mut Parser) -> Option<SyntaxKind> {
    let rule: fn(&mut Parser) -> SyntaxKind = match (p.current(), p.nth(1)) {
        (T![create], T![table]) if hive_table::has_definition(p) => hive_table::create,
        (T![create], _) if p.is_word(1, "external") => hive_table::create,
        (T![create], next) if next == T![schema] || p.is_word(1, "database") => create_database,
        (T![create], next) if p.is_word(if next == T![or] { 3 } else { 1 }, "protected") => {
            create_protected_view
        }
        (T![drop], _) if p.is_word(1, "database") => drop_database,
        (T![alter], next) if next == T![schema] || p.is_word(1, "database") => alter_database,
        (T![alter], T![table]) if p.nth(2) != T![if] => return opt_alter_table(p),
        (T![alter], T![view]) if p.nth(after_qualified_name(p, 2)) != T![rename] => {
            alter_view_dialect
        }
        (T![show], _) => return opt_show(p),
        (T![describe] | T![desc], next) if !matches!(next, T![input] | T![output]) => describe,
        (T![using], _) => query_with_functions,
        (IDENT, _) if p.is_word(0, "msck") => repair,
        (IDENT, _) if p.is_word(0, "unload") => unload,
        (IDENT, _) if p.is_word(0, "optimize") => optimize,
        (IDENT, _) if p.is_word(0, "vacuum") => |p| {
            p.bump();
            table_name(p);
            DIALECT_STATEMENT
        },
        _ => return None,
    };
    Some(rule(p))
}

/// A string in either kind of quotes.
pub(super) fn text(p: &mut Parser) {
    if !p.eat(QUOTED_IDENT) {
        string(p);
    }
}

/// `word ('key' = 'value', …)`
pub(super) fn properties(p: &mut Parser) {
    p.node(HIVE_PROPERTIES, |p| {
        p.bump();
        p.optional_paren_list(|p| {
            p.node(HIVE_PROPERTY, |p| {
                text(p);
                if p.eat(T![=]) && !p.eat_any(&[INTEGER, T![true], T![false]]) {
                    text(p);
                }
            });
        });
    });
}

/// `LOCATION 'uri'`
pub(super) fn opt_location(p: &mut Parser) -> bool {
    p.word_clause("location", DIALECT_CLAUSE, text)
}

/// `CREATE DATABASE | SCHEMA [IF NOT EXISTS] name [COMMENT …] [LOCATION …] [WITH DBPROPERTIES (…)]`
fn create_database(p: &mut Parser) -> SyntaxKind {
    p.bump_many(2);
    opt_if_not_exists(p);
    qualified_name(p);
    while p.clause(T![comment], DIALECT_CLAUSE, text) || opt_location(p) {}
    if p.is_word(1, "dbproperties") && p.eat(T![with]) {
        properties(p);
    } else {
        ddl::opt_properties(p);
    }
    CREATE_SCHEMA
}

/// `DROP DATABASE [IF EXISTS] name [RESTRICT | CASCADE]`
fn drop_database(p: &mut Parser) -> SyntaxKind {
    p.bump_many(2);
    opt_if_exists(p);
    qualified_name(p);
    p.eat_any(&[T![cascade], T![restrict]]);
    DROP_SCHEMA
}

/// `ALTER DATABASE | SCHEMA name SET DBPROPERTIES (…)`
fn alter_database(p: &mut Parser) -> SyntaxKind {
    p.bump_many(2);
    p.node(DIALECT_CLAUSE, qualified_name);
    p.expect(T![set]);
    if p.is_word(0, "dbproperties") {
        properties(p)
    } else {
        p.fail("DBPROPERTIES")
    }
    DIALECT_STATEMENT
}

/// `CREATE [OR REPLACE] PROTECTED MULTI DIALECT VIEW name SECURITY DEFINER [SHOW VIEW JSON] AS query`
fn create_protected_view(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.clause(T![or], OR_REPLACE, |p| p.expect(T![replace]));
    p.expect_words(&["PROTECTED", "MULTI", "DIALECT", "VIEW"]);
    qualified_name(p);
    opt_comment(p);
    p.eat_phrase(&[T![security], T![definer]]);
    p.eat_phrase(&[T![show], T![view], T![json]]);
    p.expect(T![as]);
    root_query(p);
    CREATE_VIEW
}

/// `ALTER VIEW name [FORCE] [ADD | UPDATE] DIALECT AS query`, or `ALTER VIEW name DROP DIALECT`
fn alter_view_dialect(p: &mut Parser) -> SyntaxKind {
    p.bump_many(2);
    table_name(p);
    p.eat_word("force");
    let drops = p.at(T![drop]);
    p.eat_any(&[T![add], T![update], T![drop]]);
    p.expect_words(&["DIALECT"]);
    if !drops {
        p.expect(T![as]);
        root_query(p);
    }
    DIALECT_STATEMENT
}

/// `PARTITION (column [= value], …)`. A `DROP` may compare in other ways too.
fn partition(p: &mut Parser) {
    p.node(DIALECT_CLAUSE, |p| {
        p.expect(T![partition]);
        p.paren_list(|p| {
            hive_table::column_name(p);
            if p.eat_any(&[T![=], T![<>], T![<], T![<=], T![>], T![>=]]) {
                value(p);
            }
        });
    });
}

/// `ALTER TABLE name [PARTITION (…)] action`
fn opt_alter_table(p: &mut Parser) -> Option<SyntaxKind> {
    let verb = after_qualified_name(p, 2);
    let is_trinos = matches!(
        (p.nth(verb), p.nth(verb + 1)),
        (T![rename] | T![alter] | T![execute], _)
            | (T![drop], T![column])
            | (T![set], T![properties])
    );
    if is_trinos {
        return None;
    }
    p.bump_many(2);
    table_name(p);
    let is_of_partition = p.at(T![partition]);
    if is_of_partition {
        partition(p);
    }
    match (p.current(), p.nth(1)) {
        (T![add] | T![replace], T![columns] | T![column]) => hive_table::add_or_replace_columns(p),
        _ if p.is_word(0, "change") => hive_table::change_column(p),
        _ => {
            change_storage(p);
            return Some(DIALECT_STATEMENT);
        }
    }
    p.eat_any(&[T![cascade], T![restrict]]);
    Some(if is_of_partition {
        DIALECT_STATEMENT
    } else {
        ALTER_TABLE
    })
}

/// The actions that leave a table's columns as they are.
fn change_storage(p: &mut Parser) {
    let verb = p.current();
    if !p.eat_word("unset") {
        p.expect_any(&[T![add], T![drop], T![rename], T![replace], T![set]]);
    }
    match verb {
        T![add] | T![drop] => {
            _ = opt_if_not_exists(p) || opt_if_exists(p);
            loop {
                partition(p);
                opt_location(p);
                if !p.eat(T![,]) && !p.at(T![partition]) {
                    break;
                }
            }
            p.eat_word("purge");
        }
        T![rename] => {
            p.expect(T![to]);
            partition(p);
        }
        _ if p.is_word(0, "tblproperties") || p.is_word(0, "serdeproperties") => properties(p),
        _ if p.is_word(0, "serde") || p.is_word(0, "fileformat") => {
            p.node(DIALECT_CLAUSE, Parser::bump_to_end)
        }
        _ if opt_location(p) => {}
        _ => p.fail("LOCATION or TBLPROPERTIES"),
    }
}

fn opt_show(p: &mut Parser) -> Option<SyntaxKind> {
    let is_about_table = p.is_word(1, "partitions") || p.is_word(1, "tblproperties");
    let is_list = matches!(p.nth(1), T![tables] | T![schemas] | T![columns])
        || p.is_word(1, "databases")
        || p.is_word(1, "views");
    if !is_about_table && !is_list {
        return None;
    }
    p.bump_many(2);
    if is_about_table {
        p.eat_any(&[T![from], T![in]]);
        table_name(p);
        if p.at(T![partition]) {
            partition(p);
        } else if p.at(T!['(']) {
            p.parens(text);
        }
        return Some(DIALECT_STATEMENT);
    }
    // `[FROM | IN name]… [[LIKE] pattern]`
    while p.clause(T![from], DIALECT_CLAUSE, qualified_name)
        || p.clause(T![in], DIALECT_CLAUSE, qualified_name)
    {}
    if p.eat(T![like]) || !p.at_end() {
        text(p);
    }
    Some(DIALECT_STATEMENT)
}

/// `DESCRIBE [EXTENDED | FORMATTED] table [PARTITION (…)] [column[.field]…]`
fn describe(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if !matches!(p.nth(1), T![.] | T![;] | EOF) {
        _ = p.eat_word("extended") || p.eat_word("formatted");
    }
    table_name(p);
    if p.at(T![partition]) {
        partition(p);
    }
    if p.at_name() {
        p.node(DIALECT_CLAUSE, Parser::bump_to_end);
    }
    SHOW_COLUMNS
}

/// `MSCK REPAIR TABLE table`
fn repair(p: &mut Parser) -> SyntaxKind {
    p.expect_words(&["MSCK", "REPAIR", "TABLE"]);
    table_name(p);
    DIALECT_STATEMENT
}

/// `UNLOAD (query) TO 'uri' WITH (name = value, …)`
fn unload(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.parens(root_query);
    p.expect(T![to]);
    string(p);
    ddl::opt_properties(p);
    DIALECT_STATEMENT
}

/// `OPTIMIZE table REWRITE DATA USING BIN_PACK [WHERE …]`
fn optimize(p: &mut Parser) -> SyntaxKind {
    p.bump();
    table_name(p);
    p.expect_words(&["REWRITE", "DATA", "USING", "BIN_PACK"]);
    opt_where(p);
    DIALECT_STATEMENT
}

/// `USING EXTERNAL FUNCTION name(parameters) RETURNS type LAMBDA | SAGEMAKER 'endpoint', … query`
fn query_with_functions(p: &mut Parser) -> SyntaxKind {
    p.clause(T![using], DIALECT_CLAUSE, |p| _ = p.list(external_function));
    query::root_contents(p);
    QUERY
}

fn external_function(p: &mut Parser) {
    p.eat_word("external");
    p.expect(T![function]);
    routine::signature(p);
    p.expect(T![returns]);
    ty(p);
    if p.eat_word("lambda") || p.eat_word("sagemaker") {
        return string(p);
    }
    // The older form: `TYPE LAMBDA_INVOKE WITH (lambda_name = '…')`.
    if p.eat(T![type]) {
        name(p)
    } else {
        p.fail("LAMBDA or SAGEMAKER")
    }
    ddl::opt_properties(p);
}
