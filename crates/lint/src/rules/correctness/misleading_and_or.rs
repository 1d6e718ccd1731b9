use format::connectives::{looks_tighter_than_and, operators};
use semantics::tree::*;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode, TextRange};

use crate::Context;
use logic::constant::is_fixed;

crate::rule! {
    /// `AND` and `OR` are mixed without brackets, and read as if `OR` bound tighter.
    ///
    /// ## Why
    /// `AND` binds tighter, so one side of the `OR` escapes the other conditions. The rule reports an `OR` that is in
    /// the middle of a line, or indented further, when an `AND` next to it breaks the line. It also reports an `OR`
    /// between two values for one column, only one of which has further conditions.
    ///
    /// ## Example
    /// ```sql
    /// SELECT orderkey FROM orders
    /// WHERE totalprice > 1000
    ///   AND orderstatus = 'F' OR orderpriority = '1-URGENT'
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT orderkey FROM orders
    /// WHERE totalprice > 1000
    ///   AND (orderstatus = 'F' OR orderpriority = '1-URGENT')
    /// ```
    name: "misleading-and-or", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree
        .exprs()
        .filter(|(_, expr)| matches!(expr.kind, ExprKind::Or))
    {
        if expr
            .operands
            .iter()
            .any(|term| matches!(tree[*term].kind, ExprKind::And))
        {
            check_alternatives(cx, expr);
        }
    }
}

fn check_alternatives(cx: &mut Context<'_>, expr: &Expr) -> Option<()> {
    let node = cx.node::<ast::OrExpr>(expr.span)?;
    let sides: Vec<SyntaxNode> = node.syntax().children().collect();
    let is_chain = |index: usize| sides[index].kind() == SyntaxKind::AND_EXPR;
    let (index, or) = operators(node.syntax())
        .enumerate()
        .take(expr.operands.len().min(sides.len()) - 1)
        .find(|(index, or)| {
            let left = expr.operands[*index];
            let right = expr.operands[index + 1];
            looks_tighter_than_and(or)
                || is_chain(*index) != is_chain(index + 1)
                    && are_values_of_one(cx.tree, left, right)
        })?;
    let fixes = [
        bracket_alternatives(cx, &sides, index),
        Some(bracket_chains(cx, &sides)),
    ];
    cx.report(
        or.text_range(),
        "this `OR` splits the whole condition, not only the terms next to it",
    )
    .help("`AND` binds tighter than `OR`: add brackets")
    .fixes
    .extend(fixes.into_iter().flatten());
    Some(())
}

/// `… AND x = 1 OR x = 2`
fn are_values_of_one(tree: &Tree, left: ExprId, right: ExprId) -> bool {
    let subject = |side: ExprId, is_left: bool| {
        let mut expr = &tree[side];
        if matches!(expr.kind, ExprKind::And) {
            expr = &tree[*if is_left {
                expr.operands.last()
            } else {
                expr.operands.first()
            }?];
        }
        let is_match = matches!(
            expr.kind,
            ExprKind::Compare(Comparison::Equal) | ExprKind::Like { negated: false }
        );
        (is_match && is_fixed(tree, expr.operands[1])).then(|| expr.operands[0])
    };
    subject(left, true)
        .zip(subject(right, false))
        .is_some_and(|(left, right)| tree.is_same(left, right))
}

/// Brackets the run of alternatives around an `OR`, up to the nearest `AND` each way.
fn bracket_alternatives(cx: &Context<'_>, sides: &[SyntaxNode], index: usize) -> Option<Fix> {
    let is_chain = |side: &&SyntaxNode| side.kind() == SyntaxKind::AND_EXPR;
    let first = sides[..=index]
        .iter()
        .rfind(is_chain)
        .map_or(sides.first().cloned(), SyntaxNode::last_child)?;
    let last = sides[index + 1..]
        .iter()
        .find(is_chain)
        .map_or(sides.last().cloned(), SyntaxNode::first_child)?;
    let run = first.text_range().cover(last.text_range());
    Some(bracket(cx, "Bracket the alternatives", [run]))
}

/// It keeps the result, but would hide the likely mistake if it were applied blind.
fn bracket_chains(cx: &Context<'_>, sides: &[SyntaxNode]) -> Fix {
    let chains = sides
        .iter()
        .filter(|side| side.kind() == SyntaxKind::AND_EXPR)
        .map(SyntaxNode::text_range);
    bracket(cx, "Bracket it as Trino reads it", chains)
}

fn bracket(cx: &Context<'_>, title: &str, ranges: impl IntoIterator<Item = TextRange>) -> Fix {
    cx.fix(title, Safety::Unsafe, |editor| {
        for range in ranges {
            editor.insert(range.start(), "(");
            editor.insert(range.end(), ")");
        }
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_silent};

    #[test]
    fn reports() {
        check(
            &RULE,
            "SELECT 1 FROM t WHERE a\nAND b OR c OR d\nAND e",
            expect![[r#"
            OR: this `OR` splits the whole condition, not only the terms next to it
              help: `AND` binds tighter than `OR`: add brackets
              Unsafe: SELECT 1 FROM t WHERE a
            AND (b OR c OR d)
            AND e
              Unsafe: SELECT 1 FROM t WHERE (a
            AND b) OR c OR (d
            AND e)
        "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM t WHERE a\nAND b\n    OR c",
            expect![[r#"
            OR: this `OR` splits the whole condition, not only the terms next to it
              help: `AND` binds tighter than `OR`: add brackets
              Unsafe: SELECT 1 FROM t WHERE a
            AND (b
                OR c)
              Unsafe: SELECT 1 FROM t WHERE (a
            AND b)
                OR c
        "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM t WHERE k = 1 OR k = 2 AND d > 3",
            expect![[r#"
            OR: this `OR` splits the whole condition, not only the terms next to it
              help: `AND` binds tighter than `OR`: add brackets
              Unsafe: SELECT 1 FROM t WHERE (k = 1 OR k = 2) AND d > 3
              Unsafe: SELECT 1 FROM t WHERE k = 1 OR (k = 2 AND d > 3)
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM t WHERE a AND b\nOR c AND d",
                "SELECT 1 FROM t WHERE a\n  AND b\n   OR c",
                "SELECT 1 FROM t WHERE (a\nAND b) OR c",
                "SELECT 1 FROM t WHERE k > 1 OR k = 1 AND j > 2",
                "SELECT 1 FROM t WHERE (d > 3 AND k = 1) OR k = 2",
            ],
        );
    }
}
