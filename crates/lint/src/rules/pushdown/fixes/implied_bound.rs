//! An `OR` whose every branch bounds one column gains that bound as a term of its own.

use rewrite::{Fragment, Precedence, expr_at};
use semantics::tree::{Comparison, ExprId, ExprKind, Tree};
use semantics::{Fix, Safety};

use super::MAX_PARTS;
use super::test::{Form, Test, column};
use crate::Context;

/// One for each such column.
pub(super) fn fixes(cx: &Context<'_>, term: ExprId) -> Vec<Fix> {
    let tree = cx.tree;
    let is_small_or = tree[term].kind == ExprKind::Or && tree[term].operands.len() <= MAX_PARTS;
    let Some(whole) = expr_at(&cx.root, tree[term].span).filter(|_| is_small_or) else {
        return Vec::new();
    };
    let branches: Vec<Vec<(ExprId, Test)>> = tree[term]
        .operands
        .iter()
        .map(|branch| bounds(tree, *branch))
        .collect();
    let fix = |(shared, _): &(ExprId, Test)| {
        let on_column = branches.iter().map(|bounds| {
            bounds
                .iter()
                .filter(|it| tree.is_same(it.0, *shared))
                .map(|it| &it.1)
                .collect()
        });
        let on_column: Vec<Vec<&Test>> = on_column.collect();
        if on_column.iter().any(Vec::is_empty) {
            return None;
        }
        let list = as_list(cx, *shared, &on_column).map(|list| (list, Precedence::Predicate));
        let (bound, precedence) = list.unwrap_or_else(|| {
            let copies = |tests: &Vec<&Test>| {
                tests
                    .iter()
                    .map(|it| &cx.text[tree[it.id].span])
                    .collect::<Vec<_>>()
                    .join(&cx.keywords(" AND "))
            };
            (
                on_column
                    .iter()
                    .map(copies)
                    .collect::<Vec<_>>()
                    .join(&cx.keywords(" OR ")),
                Precedence::Or,
            )
        });
        // An earlier pass has added it.
        if cx.text[..tree[term].span.start().into()].contains(&bound) {
            return None;
        }
        let both = [
            Fragment::from(bound).binding(precedence),
            Fragment::expr(&whole),
        ]
        .map(|it| it.at_least(Precedence::And));
        let both = Fragment::join(both, &cx.keywords(" AND ")).binding(Precedence::And);
        let title = format!(
            "Add the bound on `{}` that every branch implies",
            cx.excerpt(tree[*shared].span)
        );
        Some(cx.fix(title, Safety::Safe, |editor| {
            editor.replace_expr(&whole, both)
        }))
    };
    branches[0].iter().filter_map(fix).collect()
}

/// The terms of a branch that test a column against constants, each with its column.
fn bounds(tree: &Tree, branch: ExprId) -> Vec<(ExprId, Test)> {
    let terms = if tree[branch].kind == ExprKind::And {
        &tree[branch].operands[..]
    } else {
        std::slice::from_ref(&branch)
    };
    let tests = terms
        .iter()
        .take(MAX_PARTS)
        .filter_map(|term| Test::of(tree, *term));
    tests
        .filter_map(|test| Some((column(tree, test.value)?, test)))
        .collect()
}

/// Equalities make one list, if they all compare in the same type.
fn as_list(cx: &Context<'_>, column: ExprId, branches: &[Vec<&Test>]) -> Option<String> {
    let tree = cx.tree;
    let mut items = Vec::new();
    for tests in branches {
        let test = tests.iter().find(|test| {
            matches!(test.form, Form::Compare(Comparison::Equal, _))
                && test.value == tree.written(test.value)
        })?;
        let item = &cx.text[tree[*tree[test.id]
            .operands
            .iter()
            .find(|id| **id != test.value)?]
        .span];
        if !items.contains(&item) {
            items.push(item);
        }
    }
    Some(format!(
        "{}{}({})",
        &cx.text[tree[column].span],
        cx.keywords(" IN "),
        items.join(", ")
    ))
}
