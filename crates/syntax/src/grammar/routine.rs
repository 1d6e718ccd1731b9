//! Functions and their bodies.

use super::ddl::{opt_comment, opt_properties};
use super::expr::{expr, value};
use super::{name, qualified_name, ty};
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::{Parser, Wanted, is_name};

/// `FUNCTION name(parameters) RETURNS type [characteristic]… body | AS $$…$$`
pub(super) fn function_def(p: &mut Parser) {
    p.node(FUNCTION_DEF, |p| {
        p.expect(T![function]);
        signature(p);
        p.expect(T![returns]);
        ty(p);
        while opt_characteristic(p) {}
        let has_definition = p.eat(T![as]);
        let m = p.start();
        let text = p.nth_text(0);
        if !has_definition {
            statement(p);
            if !matches!(p.last_node(), RETURN_STATEMENT | BLOCK_STATEMENT) {
                p.refuse(
                    m,
                    "the body of a function is a RETURN or a BEGIN … END block",
                );
            }
        } else if !p.eat(DOLLAR_STRING) {
            p.fail("the function's code between `$$` and `$$`");
        } else if !text.starts_with("$$\n") && !text.starts_with("$$\r") {
            p.refuse(m, "the function's code must start on the line after `$$`");
        }
    });
}

/// `name([[name] type, …])`
pub(super) fn signature(p: &mut Parser) {
    qualified_name(p);
    p.node(PARAM_LIST, |p| {
        p.optional_paren_list(|p| {
            p.node(PARAM, |p| {
                if p.at_name() && is_name(p.nth(1)) && p.guess(true) {
                    name(p);
                }
                ty(p);
            });
        });
    });
}

fn opt_characteristic(p: &mut Parser) -> bool {
    const ON_NULL_INPUT: &[SyntaxKind] = &[T![on], T![null], T![input]];
    p.clause(T![language], LANGUAGE_CLAUSE, name)
        || p.clause(T![not], DETERMINISTIC_CLAUSE, |p| {
            p.expect(T![deterministic])
        })
        || p.clause(T![deterministic], DETERMINISTIC_CLAUSE, |_| {})
        || p.clause(T![called], NULL_INPUT_CLAUSE, |p| {
            p.expect_all(ON_NULL_INPUT)
        })
        || p.clause(T![returns], NULL_INPUT_CLAUSE, |p| {
            p.expect(T![null]);
            p.expect_all(ON_NULL_INPUT);
        })
        || p.clause(T![security], SECURITY_CLAUSE, |p| {
            p.expect_any(&[T![definer], T![invoker]])
        })
        || opt_comment(p)
        || opt_properties(p)
}

fn at_label(p: &Parser) -> bool {
    p.at_name() && p.nth(1) == T![:]
}

fn at_statement(p: &Parser) -> bool {
    at_label(p)
        || matches!(
            p.current(),
            T![return] | T![set] | T![case] | T![if] | T![iterate] | T![leave] | T![begin]
        )
        || matches!(p.current(), T![loop] | T![while] | T![repeat])
}

/// `statement; …`, at least one.
fn statements(p: &mut Parser) {
    loop {
        p.nested(statement);
        p.expect(T![;]);
        if !at_statement(p) {
            break;
        }
    }
}

fn statement(p: &mut Parser) {
    let m = p.start();
    if at_label(p) {
        name(p);
        p.bump();
        if !matches!(p.current(), T![loop] | T![while] | T![repeat]) {
            p.miss(Wanted::OneOf(&[T![loop], T![while], T![repeat]]));
        }
    }
    let keyword = p.current();
    let (kind, rest): (_, fn(&mut Parser)) = match keyword {
        T![return] => (RETURN_STATEMENT, value),
        T![set] => (SET_STATEMENT, super::dml::name_equals_value),
        T![case] => (CASE_STATEMENT, case),
        T![if] => (IF_STATEMENT, if_branches),
        T![iterate] => (ITERATE_STATEMENT, name),
        T![leave] => (LEAVE_STATEMENT, name),
        T![begin] => (BLOCK_STATEMENT, block),
        T![loop] => (LOOP_STATEMENT, statements),
        T![while] => (WHILE_STATEMENT, |p| {
            expr(p);
            p.expect(T![do]);
            statements(p);
        }),
        T![repeat] => (REPEAT_STATEMENT, |p| {
            statements(p);
            p.expect(T![until]);
            expr(p);
        }),
        _ => return p.fail("a routine statement, such as RETURN"),
    };
    if keyword != T![if] {
        p.bump();
    }
    rest(p);
    if matches!(
        keyword,
        T![case] | T![if] | T![loop] | T![while] | T![repeat]
    ) {
        p.expect_all(&[T![end], keyword]);
    }
    p.finish(m, kind);
}

/// `[operand] WHEN branch… [ELSE …]`
fn case(p: &mut Parser) {
    if !p.at(T![when]) {
        expr(p);
    }
    if !p.at(T![when]) {
        p.miss(Wanted::Token(T![when]));
    }
    branches(p, T![when]);
}

/// `IF branch [ELSEIF branch]… [ELSE …]`
fn if_branches(p: &mut Parser) {
    p.clause(T![if], CONDITIONAL_BRANCH, branch);
    branches(p, T![elseif]);
}

fn branches(p: &mut Parser, keyword: SyntaxKind) {
    while p.clause(keyword, CONDITIONAL_BRANCH, branch) {}
    p.clause(T![else], ELSE_BRANCH, statements);
}

/// `condition THEN statement; …`
fn branch(p: &mut Parser) {
    expr(p);
    p.expect(T![then]);
    statements(p);
}

/// `[DECLARE name, … type [DEFAULT value];]… [statement; …] END`
fn block(p: &mut Parser) {
    while !at_label(p) && p.clause(T![declare], DECLARATION, declaration) {
        p.expect(T![;]);
    }
    if at_statement(p) {
        statements(p);
    }
    p.expect(T![end]);
}

fn declaration(p: &mut Parser) {
    p.list(name);
    ty(p);
    if p.eat(T![default]) {
        value(p);
    }
}
