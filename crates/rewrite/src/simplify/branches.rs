//! Branches of a `CASE` or an `if` that can go.

use rustc_hash::FxHashSet;
use semantics::tree::{Comparison, ExprId, ExprKind};
use syntax::TextRange;
use syntax::ast::{self, AstNode};

use super::conditional::Choice;
use super::constant::compare;
use super::{Simplification, SimplificationKind, Simplifier, Site};
use crate::Fragment;

impl Simplifier<'_> {
    /// Those that are never taken, and those at the end that give what the `ELSE` gives.
    pub(super) fn dead_branches(&self, site: Site, choice: &Choice) -> Option<Simplification> {
        const MESSAGE: &str = "a branch makes no difference";
        // The tests of a simple CASE share one type, which dropping some of them could change.
        let value = choice.value.and_then(|it| self.constant(it));
        let value = value.filter(|_| {
            choice
                .branches
                .iter()
                .all(|(test, _)| self.constant(*test).is_some())
        });
        let truth = |test| match choice.value {
            None => self.truth(test),
            Some(_) => compare(Comparison::Equal, value.as_ref()?, &self.constant(test)?),
        };
        let mut live = Vec::new();
        let mut seen = FxHashSet::default();
        let mut sure = None;
        for (index, &(test, _)) in choice.branches.iter().enumerate() {
            match truth(test) {
                Some(Some(true)) => {
                    sure = Some(index);
                    break;
                }
                None if seen.insert(self.key(test)) => live.push(index),
                _ => {}
            }
        }
        let otherwise = sure
            .map(|index| choice.branches[index].1)
            .or(choice.otherwise);
        let is_idle = |index: &usize| {
            otherwise.is_some_and(|it| self.key(it) == self.key(choice.branches[*index].1))
        };
        let idle = live.iter().rev().take_while(|index| is_idle(index)).count();
        if idle == live.len() || choice.value.is_none() {
            live.truncate(live.len() - idle);
        }
        if live.len() == choice.branches.len() {
            return None;
        }
        let results: Vec<ExprId> = live
            .iter()
            .map(|index| choice.branches[*index].1)
            .chain(otherwise)
            .collect();
        let tests = live.iter().map(|index| choice.branches[*index].0);
        let kept: FxHashSet<ExprId> = results
            .iter()
            .copied()
            .chain(tests)
            .chain(choice.value.filter(|_| !live.is_empty()))
            .collect();
        if !self.tree[site.id]
            .operands
            .iter()
            .all(|it| kept.contains(it) || self.can_drop(site, *it))
        {
            return None;
        }
        if live.is_empty() {
            return self.replace(
                site,
                self.stand_in(site, otherwise?)?,
                SimplificationKind::Case,
                MESSAGE,
            );
        }
        let ast::Expr::CaseExpr(node) = self
            .node(site.id)
            .filter(|_| self.has_type_of(site, &results))?
        else {
            return None;
        };
        let mut editor = self.editor();
        for (index, clause) in node.when_clauses().enumerate() {
            let range = clause.syntax().text_range();
            if sure == Some(index) {
                editor.replace(
                    TextRange::new(range.start(), clause.then_token()?.text_range().end()),
                    self.keywords(site, "ELSE"),
                );
                else_clause(&node)
                    .into_iter()
                    .for_each(|range| editor.remove(range));
            } else if live.binary_search(&index).is_err() {
                editor.remove(range);
            }
        }
        Some(self.finish(site, editor, SimplificationKind::Case, MESSAGE))
    }

    /// `ELSE CASE WHEN … END`
    pub(super) fn nested_case(&self, site: Site, choice: &Choice) -> Option<Simplification> {
        let inner = self.bare(choice.otherwise?);
        if [site.id, inner]
            .iter()
            .any(|it| self.tree[*it].kind != ExprKind::Case)
            || !self.can_lift(site, inner)
        {
            return None;
        }
        let (ast::Expr::CaseExpr(outer), ast::Expr::CaseExpr(inner)) =
            (self.node(site.id)?, self.node(inner)?)
        else {
            return None;
        };
        let first = inner.when_clauses().next()?.syntax().text_range();
        let branches = first.cover(inner.syntax().last_child()?.text_range());
        let mut editor = self.editor();
        editor.replace(else_clause(&outer)?, Fragment::from(branches));
        Some(self.finish(
            site,
            editor,
            SimplificationKind::Case,
            "one CASE can hold all the branches",
        ))
    }

    pub(super) fn else_null(&self, site: Site, choice: &Choice) -> Option<Simplification> {
        choice.otherwise.filter(|it| self.is_null_literal(*it))?;
        let mut editor = self.editor();
        match self.node(site.id)? {
            ast::Expr::CaseExpr(node) => editor.remove(else_clause(&node)?),
            ast::Expr::CallExpr(node) => {
                editor.remove_items(
                    &node
                        .args()
                        .map(|it| it.syntax().clone())
                        .collect::<Vec<_>>(),
                    |index| index == 2,
                );
            }
            _ => return None,
        }
        Some(self.finish(
            site,
            editor,
            SimplificationKind::Case,
            "the result is NULL anyway when no branch is taken",
        ))
    }
}

fn else_clause(node: &ast::CaseExpr) -> Option<TextRange> {
    Some(
        node.else_token()?
            .text_range()
            .cover(node.else_result()?.syntax().text_range()),
    )
}
