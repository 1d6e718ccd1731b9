//! Roles and privileges. Each statement's rule starts after its first word.

use super::{name, qualified_name};
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::{Parser, is_name};

/// `[USER | ROLE] name`
pub(super) fn principal(p: &mut Parser) {
    p.node(PRINCIPAL, |p| {
        if matches!(p.current(), T![user] | T![role]) && p.ahead(1, is_name) && p.guess(true) {
            p.bump();
        }
        name(p);
    });
}

pub(super) fn grantor(p: &mut Parser) {
    if matches!(p.current(), T![current_user] | T![current_role]) {
        p.node(PRINCIPAL, Parser::bump)
    } else {
        principal(p)
    }
}

pub(super) fn opt_in_catalog(p: &mut Parser) {
    if p.eat(T![in]) {
        name(p);
    }
}

/// `GRANT privilege, … ON object TO principal [WITH GRANT OPTION]`, or
/// `GRANT role, … TO principal, … [WITH ADMIN OPTION] [GRANTED BY grantor] [IN catalog]`
pub(super) fn grant(p: &mut Parser) -> SyntaxKind {
    if privileges(p) || p.at(T![on]) {
        object_and_grantee(p, T![to]);
        p.eat_phrase(&[T![with], T![grant], T![option]]);
        return GRANT_PRIVILEGES;
    }
    p.expect_any(&[T![to], T![on]]);
    p.list(principal);
    p.eat_phrase(&[T![with], T![admin], T![option]]);
    role_options(p);
    GRANT_ROLES
}

/// `REVOKE [GRANT OPTION FOR] privilege, … ON object FROM principal`, or
/// `REVOKE [ADMIN OPTION FOR] role, … FROM principal, … [GRANTED BY grantor] [IN catalog]`
pub(super) fn revoke(p: &mut Parser) -> SyntaxKind {
    if p.eat_pair(&[T![admin], T![option], T![for]]) {
        let m = p.start();
        if privileges(p) {
            p.refuse(m, "ADMIN OPTION is for roles; a privilege has GRANT OPTION");
        }
        p.expect(T![from]);
    } else {
        let has_grant_option = p.eat_pair(&[T![grant], T![option], T![for]]);
        if privileges(p) || has_grant_option || p.at(T![on]) {
            object_and_grantee(p, T![from]);
            return REVOKE_PRIVILEGES;
        }
        p.expect_any(&[T![from], T![on]]);
    }
    p.list(principal);
    role_options(p);
    REVOKE_ROLES
}

/// `DENY privilege, … ON object TO principal`
pub(super) fn deny(p: &mut Parser) -> SyntaxKind {
    privileges(p);
    object_and_grantee(p, T![to]);
    DENY
}

fn role_options(p: &mut Parser) {
    p.clause(T![granted], GRANTED_BY, |p| {
        p.expect(T![by]);
        grantor(p);
    });
    opt_in_catalog(p);
}

/// `ALL PRIVILEGES`, or a list of privileges or roles. Returns whether they cannot be roles.
fn privileges(p: &mut Parser) -> bool {
    if p.at_pair(T![all], T![privileges]) {
        return p.clause(T![all], PRIVILEGE, |p| p.bump());
    }
    let mut has_keyword = false;
    loop {
        p.node(PRIVILEGE, |p| {
            let is_create = p.eat(T![create]);
            if is_create {
                p.eat(T![branch]);
            }
            if is_create || p.eat_any(&[T![select], T![delete], T![insert], T![update]]) {
                has_keyword = true;
            } else {
                name(p);
            }
        });
        if !p.eat(T![,]) {
            return has_keyword;
        }
    }
}

fn object_and_grantee(p: &mut Parser, preposition: SyntaxKind) {
    p.expect(T![on]);
    grant_object(p);
    p.expect(preposition);
    principal(p);
}

/// `[BRANCH name IN] [TABLE | SCHEMA | kind] name`
pub(super) fn grant_object(p: &mut Parser) {
    p.node(GRANT_OBJECT, |p| {
        if p.at(T![branch]) && p.ahead(2, |kind| kind == T![in]) {
            p.bump();
            name(p);
            p.expect(T![in]);
        }
        let has_kind =
            !p.eat(T![table]) && p.at_name() && p.ahead(1, is_name) && p.guess(p.nth(1) != T![to]);
        if has_kind && !p.eat(T![schema]) {
            p.node(ENTITY_KIND, name);
        }
        qualified_name(p);
    });
}
