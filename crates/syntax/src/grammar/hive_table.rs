//! Tables, columns and types as Hive's DDL writes them.

use super::athena::{opt_location, properties, text};
use super::ddl::opt_if_not_exists;
use super::literal::number;
use super::{after_qualified_name, table_name, ty};
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::Parser;

/// Whether the `CREATE TABLE` here defines its table, rather than taking it from a query.
pub(super) fn has_definition(p: &Parser) -> bool {
    let after_name = after_qualified_name(p, if p.nth(2) == T![if] { 5 } else { 2 });
    let mut next = if p.nth(after_name) == T!['('] {
        p.after_bracket(after_name).unwrap_or(0)
    } else {
        after_name
    };
    if p.nth(next) == T![comment] {
        next += 2;
    }
    !matches!(
        (p.nth(next), p.nth(next + 1)),
        (T![as], _) | (T![with], T!['('])
    )
}

/// `CREATE [EXTERNAL] TABLE [IF NOT EXISTS] name [(column, …)] [clause]…`
pub(super) fn create(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.eat_word("external");
    p.expect(T![table]);
    opt_if_not_exists(p);
    table_name(p);
    if p.at(T!['(']) {
        p.paren_list(column);
    }
    p.clause(T![like], LIKE_TABLE, table_name);
    while opt_clause(p) {}
    CREATE_TABLE
}

fn opt_clause(p: &mut Parser) -> bool {
    if p.is_word(0, "tblproperties") || p.is_word(1, "serdeproperties") && p.eat(T![with]) {
        properties(p);
        return true;
    }
    p.clause(T![comment], COMMENT_CLAUSE, text)
        || p.word_clause("partitioned", PARTITIONED_BY, |p| {
            p.expect(T![by]);
            p.paren_list(partition_element);
        })
        || p.word_clause("clustered", CLUSTERED_BY, clustered_by)
        || p.clause(T![row], DIALECT_CLAUSE, row_format)
        || p.word_clause("stored", DIALECT_CLAUSE, stored)
        || opt_location(p)
}

/// Hive reserves other words than Trino does, so any word passes.
pub(super) fn column_name(p: &mut Parser) {
    if p.at_name() || p.current().is_keyword() {
        p.node(NAME, Parser::bump)
    } else {
        p.fail("a name")
    }
}

fn column_path(p: &mut Parser) {
    p.node(QUALIFIED_NAME, |p| {
        column_name(p);
        while p.eat(T![.]) {
            column_name(p);
        }
    });
}

/// `name type [COMMENT …]`
fn column(p: &mut Parser) {
    p.node(COLUMN_DEF, |p| {
        column_path(p);
        column_type(p);
        p.eat_phrase(&[T![not], T![null]]);
        p.clause(T![comment], COMMENT_CLAUSE, text);
    });
}

/// `STRUCT<name: type, …>`, `ARRAY<type>`, `MAP<type, type>`, `UNIONTYPE<type, …>`, or a type as Trino writes it.
fn column_type(p: &mut Parser) {
    let (kind, item): (_, fn(&mut Parser)) = match p.current() {
        _ if !matches!(p.nth(1), T![<] | T![<>]) => return ty(p),
        T![array] => (ARRAY_TYPE, column_type),
        T![map] => (MAP_TYPE, column_type),
        _ if p.is_word(0, "struct") => (ROW_TYPE, field),
        _ if p.is_word(0, "uniontype") => (DIALECT_CLAUSE, column_type),
        _ => return p.fail("a type"),
    };
    p.node(kind, |p| {
        p.bump();
        p.expect(T![<]);
        p.nested(item);
        if kind == MAP_TYPE {
            p.expect(T![,]);
            p.nested(item);
        }
        while matches!(kind, ROW_TYPE | DIALECT_CLAUSE) && p.eat(T![,]) {
            p.nested(item);
        }
        p.expect(T![>]);
    });
}

fn field(p: &mut Parser) {
    p.node(ROW_FIELD, |p| {
        column_name(p);
        p.expect(T![:]);
        column_type(p);
        p.clause(T![comment], COMMENT_CLAUSE, text);
    });
}

/// A new column, or else `column` or `transform([width,] column)`.
fn partition_element(p: &mut Parser) {
    match p.nth(1) {
        T![,] | T![')'] | T![.] => p.node(PARTITION_FIELD, column_path),
        T!['('] => p.node(PARTITION_FIELD, |p| {
            column_name(p);
            p.parens(|p| {
                if p.at(INTEGER) {
                    number(p);
                    p.expect(T![,]);
                }
                column_path(p);
                if p.nth(1) == INTEGER && p.eat(T![,]) {
                    number(p);
                }
            });
        }),
        _ => column(p),
    }
}

/// `BY (column, …) [SORTED BY (column [ASC | DESC], …)] INTO count BUCKETS`
fn clustered_by(p: &mut Parser) {
    p.expect(T![by]);
    p.node(COLUMN_LIST, |p| p.paren_list(column_name));
    p.word_clause("sorted", DIALECT_CLAUSE, |p| {
        p.expect(T![by]);
        p.paren_list(|p| {
            column_name(p);
            p.eat_any(&[T![asc], T![desc]]);
        });
    });
    p.expect(T![into]);
    if p.at(INTEGER) {
        number(p)
    } else {
        p.fail("a number of buckets")
    }
    p.expect_words(&["BUCKETS"]);
}

/// `FORMAT SERDE 'class'`, or `FORMAT DELIMITED [what TERMINATED BY 'character']…`
fn row_format(p: &mut Parser) {
    const DELIMITERS: &[&[&str]] = &[
        &["FIELDS", "TERMINATED", "BY"],
        &["ESCAPED", "BY"],
        &["COLLECTION", "ITEMS", "TERMINATED", "BY"],
        &["MAP", "KEYS", "TERMINATED", "BY"],
        &["LINES", "TERMINATED", "BY"],
        &["NULL", "DEFINED", "AS"],
    ];
    p.expect(T![format]);
    if p.eat_word("serde") {
        return text(p);
    }
    if !p.eat_word("delimited") {
        return p.fail("DELIMITED or SERDE");
    }
    while let Some(words) = DELIMITERS.iter().find(|words| p.is_word(0, words[0])) {
        p.expect_words(words);
        text(p);
    }
}

/// `AS format`, `AS INPUTFORMAT 'class' OUTPUTFORMAT 'class'` or `BY 'class'`
fn stored(p: &mut Parser) {
    if p.eat(T![by]) {
        return text(p);
    }
    p.expect(T![as]);
    if p.eat_word("inputformat") {
        text(p);
        p.expect_words(&["OUTPUTFORMAT"]);
        text(p);
    } else if !p.eat_any(&[IDENT, T![json]]) {
        p.fail("a file format");
    }
}

/// `ADD | REPLACE COLUMNS (column, …)`
pub(super) fn add_or_replace_columns(p: &mut Parser) {
    p.node(HIVE_COLUMNS, |p| {
        p.bump_many(2);
        if p.at(T!['(']) {
            p.paren_list(column)
        } else {
            column(p)
        }
    });
}

/// `CHANGE [COLUMN] old new type [COMMENT …] [FIRST | AFTER column]`
pub(super) fn change_column(p: &mut Parser) {
    p.node(CHANGE_COLUMN, |p| {
        p.bump();
        p.eat(T![column]);
        column_path(p);
        column(p);
        if !p.eat(T![first]) && p.eat(T![after]) {
            column_name(p);
        }
    });
}
