//! CREATE, ALTER, DROP and COMMENT. Each statement's rule starts after its first word.

use super::access::{grantor, opt_in_catalog, principal};
use super::expr::{self, expr};
use super::literal::{interval, literal, string};
use super::query::{opt_where, root_query};
use super::{
    after_qualified_name, at_column_list, call, column_list, name, presto, qualified_name, routine,
    table_name, ty,
};
use crate::SyntaxKind::{self, *};
use crate::parser::{Parser, Wanted, is_name};
use crate::{Dialect, T};

pub(super) fn opt_if_exists(p: &mut Parser) -> bool {
    p.at_pair(T![if], T![exists]) && p.clause(T![if], IF_EXISTS, |p| p.expect(T![exists]))
}

pub(super) fn opt_if_not_exists(p: &mut Parser) -> bool {
    p.at_pair(T![if], T![not])
        && p.clause(T![if], IF_NOT_EXISTS, |p| {
            p.expect_all(&[T![not], T![exists]])
        })
}

fn opt_if_not_exists_unless(p: &mut Parser, replaces: bool) {
    let m = p.start();
    if opt_if_not_exists(p) && replaces {
        p.refuse(m, "a statement has OR REPLACE or IF NOT EXISTS, never both");
    }
}

pub(super) fn opt_comment(p: &mut Parser) -> bool {
    p.clause(T![comment], COMMENT_CLAUSE, string)
}

/// `WITH (name = value, …)`
pub(super) fn opt_properties(p: &mut Parser) -> bool {
    p.clause(T![with], PROPERTIES, |p| p.paren_list(property))
}

/// `name = DEFAULT | expr`
fn property(p: &mut Parser) {
    p.node(PROPERTY, |p| {
        name(p);
        p.expect(T![=]);
        let is_default = p.at(T![default]) && p.guess(!expr::is_continuation(p.nth(1)));
        if is_default { p.bump() } else { expr(p) }
    });
}

fn opt_authorization(p: &mut Parser) {
    if p.eat(T![authorization]) {
        principal(p);
    }
}

const OBJECTS: &[SyntaxKind] = &[
    T![table],
    T![view],
    T![materialized],
    T![schema],
    T![catalog],
    T![function],
    T![role],
    T![branch],
];

pub(super) fn create(p: &mut Parser) -> SyntaxKind {
    let replaces = p.clause(T![or], OR_REPLACE, |p| p.expect(T![replace]));
    let object = p.current();
    if object == T![function] {
        routine::function_def(p);
        return CREATE_FUNCTION;
    }
    p.expect_any(if replaces {
        &[
            T![table],
            T![view],
            T![materialized],
            T![function],
            T![branch],
        ]
    } else {
        OBJECTS
    });
    match object {
        T![view] => create_view(p),
        T![materialized] => create_materialized_view(p),
        T![branch] => create_branch(p, replaces),
        T![schema] => {
            opt_if_not_exists(p);
            qualified_name(p);
            opt_authorization(p);
            opt_properties(p);
            CREATE_SCHEMA
        }
        T![catalog] => {
            opt_if_not_exists(p);
            name(p);
            p.expect(T![using]);
            name(p);
            opt_comment(p);
            opt_authorization(p);
            opt_properties(p);
            CREATE_CATALOG
        }
        T![role] => {
            name(p);
            if p.eat_phrase(&[T![with], T![admin]]) {
                grantor(p);
            }
            opt_in_catalog(p);
            CREATE_ROLE
        }
        _ => create_table(p, replaces),
    }
}

/// `name (element, …) [COMMENT …] [WITH …]`, or `name [(column, …)] [COMMENT …] [WITH …] AS query [WITH [NO] DATA]`
fn create_table(p: &mut Parser, replaces: bool) -> SyntaxKind {
    opt_if_not_exists_unless(p, replaces);
    table_name(p);
    let ends_in_bare_name = p
        .after_bracket(0)
        .is_none_or(|after| after < 3 || matches!(p.nth(after - 3), T![,] | T!['(']));
    let has_elements = p.at(T!['(']) && !(at_column_list(p, 0) && ends_in_bare_name);
    if has_elements {
        p.paren_list(table_element);
    } else if p.at(T!['(']) {
        column_list(p);
    }
    opt_comment(p);
    opt_properties(p);
    if has_elements {
        return CREATE_TABLE;
    }
    p.expect(T![as]);
    if p.at(T!['(']) && p.nth(1) == T![with] {
        p.parens(root_query)
    } else {
        root_query(p)
    }
    if p.eat(T![with]) {
        p.eat(T![no]);
        p.expect(T![data]);
    }
    CREATE_TABLE_AS
}

/// A column, or `LIKE table [INCLUDING | EXCLUDING PROPERTIES]`
fn table_element(p: &mut Parser) {
    if p.dialect() == Dialect::Presto && presto::opt_constraint(p) {
        return;
    }
    let is_like = p.clause(T![like], LIKE_TABLE, |p| {
        table_name(p);
        if p.eat_any(&[T![including], T![excluding]]) {
            p.expect(T![properties]);
        }
    });
    if !is_like {
        column_def(p);
    }
}

/// `name type [DEFAULT literal] [NOT NULL] [COMMENT …] [WITH …]`
fn column_def(p: &mut Parser) {
    p.node(COLUMN_DEF, |p| {
        qualified_name(p);
        ty(p);
        if p.eat(T![default]) {
            literal(p);
        }
        p.eat_phrase(&[T![not], T![null]]);
        opt_comment(p);
        if p.dialect() == Dialect::Presto {
            p.clause(T![default], DIALECT_CLAUSE, expr);
        }
        opt_properties(p);
    });
}

/// `name [COMMENT …] [SECURITY DEFINER | INVOKER] [WITH …] AS query`
fn create_view(p: &mut Parser) -> SyntaxKind {
    qualified_name(p);
    opt_comment(p);
    if p.eat(T![security]) {
        p.expect_any(&[T![definer], T![invoker]]);
    }
    view_definition(p);
    CREATE_VIEW
}

/// `VIEW name [GRACE PERIOD interval] [WHEN STALE INLINE | FAIL] [COMMENT …] [WITH …] AS query`
fn create_materialized_view(p: &mut Parser) -> SyntaxKind {
    p.expect(T![view]);
    opt_if_not_exists(p);
    qualified_name(p);
    if p.eat_phrase(&[T![grace], T![period]]) {
        interval(p);
    }
    if p.eat_phrase(&[T![when], T![stale]]) {
        p.expect_any(&[T![inline], T![fail]]);
    }
    opt_comment(p);
    if p.dialect() == Dialect::Presto && p.eat(T![security]) {
        p.expect_any(&[T![definer], T![invoker]]);
    }
    view_definition(p);
    CREATE_MATERIALIZED_VIEW
}

fn view_definition(p: &mut Parser) {
    opt_properties(p);
    p.expect(T![as]);
    root_query(p);
}

/// `name [WITH …] IN TABLE table [FROM branch]`
fn create_branch(p: &mut Parser, replaces: bool) -> SyntaxKind {
    opt_if_not_exists_unless(p, replaces);
    name(p);
    opt_properties(p);
    in_table(p);
    if p.eat(T![from]) {
        name(p);
    }
    CREATE_BRANCH
}

fn in_table(p: &mut Parser) {
    p.expect_all(&[T![in], T![table]]);
    table_name(p);
}

/// `DROP object [IF EXISTS] name …`
pub(super) fn drop(p: &mut Parser) -> SyntaxKind {
    let object = p.current();
    p.expect_any(OBJECTS);
    if object == T![materialized] {
        p.expect(T![view]);
    }
    opt_if_exists(p);
    match object {
        T![function] => routine::signature(p),
        T![catalog] | T![role] | T![branch] => name(p),
        _ => qualified_name(p),
    }
    match object {
        T![catalog] | T![schema] => _ = p.eat_any(&[T![cascade], T![restrict]]),
        T![role] => opt_in_catalog(p),
        T![branch] => in_table(p),
        _ => {}
    }
    match object {
        T![view] => DROP_VIEW,
        T![materialized] => DROP_MATERIALIZED_VIEW,
        T![schema] => DROP_SCHEMA,
        T![catalog] => DROP_CATALOG,
        T![function] => DROP_FUNCTION,
        T![role] => DROP_ROLE,
        T![branch] => DROP_BRANCH,
        _ => DROP_TABLE,
    }
}

pub(super) fn alter(p: &mut Parser) -> SyntaxKind {
    if opt_set_authorization(p) {
        return SET_AUTHORIZATION;
    }
    let object = p.current();
    p.expect_any(&[
        T![table],
        T![view],
        T![materialized],
        T![schema],
        T![branch],
    ]);
    match object {
        T![schema] => {
            qualified_name(p);
            p.expect_all(&[T![rename], T![to]]);
            name(p);
            RENAME_SCHEMA
        }
        T![branch] => {
            name(p);
            in_table(p);
            p.expect_all(&[T![fast], T![forward], T![to]]);
            name(p);
            ALTER_BRANCH
        }
        T![view] => {
            if p.dialect() == Dialect::Presto {
                opt_if_exists(p);
            }
            qualified_name(p);
            if !p.clause(T![refresh], REFRESH, |_| {}) {
                rename_to(p);
            }
            ALTER_VIEW
        }
        T![materialized] => {
            p.expect(T![view]);
            let if_exists = opt_if_exists(p);
            qualified_name(p);
            if if_exists || !p.clause(T![set], SET_PROPERTIES, set_properties) {
                rename_to(p);
            }
            ALTER_MATERIALIZED_VIEW
        }
        _ => alter_table(p),
    }
}

/// `kind name SET AUTHORIZATION principal`, for any kind of object.
fn opt_set_authorization(p: &mut Parser) -> bool {
    let sets_owner = |n| {
        let after = after_qualified_name(p, n);
        is_name(p.nth(n)) && p.nth(after) == T![set] && p.nth(after + 1) == T![authorization]
    };
    if p.at(T![materialized]) && p.nth(1) == T![view] && sets_owner(2) {
        p.expect_all(&[T![materialized], T![view]]);
    } else if !sets_owner(1) {
        return false;
    } else if !p.eat_any(&[T![table], T![schema], T![view]]) {
        name(p);
    }
    qualified_name(p);
    p.expect_all(&[T![set], T![authorization]]);
    principal(p);
    true
}

fn rename_to(p: &mut Parser) {
    p.node(RENAME_TO, |p| {
        p.expect_all(&[T![rename], T![to]]);
        qualified_name(p);
    });
}

fn set_properties(p: &mut Parser) {
    p.expect(T![properties]);
    p.node(PROPERTIES, |p| _ = p.list(property));
}

fn alter_table(p: &mut Parser) -> SyntaxKind {
    let if_exists = opt_if_exists(p);
    table_name(p);
    match p.current() {
        T![rename] if p.nth(1) != T![column] => rename_to(p),
        T![rename] => p.node(RENAME_COLUMN, |p| {
            existing_column(p);
            p.expect(T![to]);
            name(p);
        }),
        T![drop] => p.node(DROP_COLUMN, existing_column),
        T![add] => _ = p.clause(T![add], ADD_COLUMN, add_column),
        T![alter] => alter_column(p),
        T![set] if !if_exists => _ = p.clause(T![set], SET_PROPERTIES, set_properties),
        T![execute] if !if_exists => {
            _ = p.clause(T![execute], EXECUTE_PROCEDURE, execute_procedure)
        }
        _ if if_exists => p.miss(Wanted::OneOf(&[T![add], T![alter], T![drop], T![rename]])),
        _ => p.miss(Wanted::OneOf(&[
            T![add],
            T![alter],
            T![drop],
            T![rename],
            T![set],
            T![execute],
        ])),
    }
    ALTER_TABLE
}

/// `verb COLUMN [IF EXISTS] name`
fn existing_column(p: &mut Parser) {
    p.bump();
    p.expect(T![column]);
    opt_if_exists(p);
    qualified_name(p);
}

/// `COLUMN [IF NOT EXISTS] column [FIRST | LAST | AFTER name]`
fn add_column(p: &mut Parser) {
    p.expect(T![column]);
    opt_if_not_exists(p);
    column_def(p);
    if !p.eat_any(&[T![first], T![last]]) && p.eat(T![after]) {
        name(p);
    }
}

/// `ALTER COLUMN name SET DEFAULT literal | SET DATA TYPE type | DROP DEFAULT | DROP NOT NULL`
fn alter_column(p: &mut Parser) {
    let m = p.start();
    p.expect_all(&[T![alter], T![column]]);
    let is_field = p.nth(1) == T![.];
    qualified_name(p);
    let sets = p.at(T![set]);
    p.expect_any(&[T![set], T![drop]]);
    let kind = if sets && p.eat(T![default]) {
        literal(p);
        SET_COLUMN_DEFAULT
    } else if sets {
        p.expect_all(&[T![data], T![type]]);
        ty(p);
        SET_COLUMN_TYPE
    } else if !is_field && p.eat_phrase(&[T![not], T![null]]) {
        DROP_NOT_NULL
    } else {
        p.expect(T![default]);
        DROP_COLUMN_DEFAULT
    };
    p.finish(m, kind);
}

/// `name [([argument, …])] [WHERE …]`
fn execute_procedure(p: &mut Parser) {
    name(p);
    if p.at(T!['(']) {
        p.optional_paren_list(call::argument);
    }
    opt_where(p);
}

/// `COMMENT ON TABLE | VIEW | COLUMN name IS string | NULL`
pub(super) fn comment_on(p: &mut Parser) -> SyntaxKind {
    p.expect(T![on]);
    p.expect_any(&[T![table], T![view], T![column]]);
    qualified_name(p);
    p.expect(T![is]);
    if p.at(T![null]) {
        literal(p)
    } else {
        string(p)
    }
    COMMENT_ON
}
