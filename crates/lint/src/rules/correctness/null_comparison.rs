use semantics::tree::{Comparison, ExprKind, Literal};
use semantics::{Fix, Safety};
use syntax::TextRange;
use syntax::ast::{self, AstNode};

use crate::Context;

crate::rule! {
    /// A value is compared with `NULL`.
    ///
    /// ## Why
    /// The comparison gives NULL whatever the value is, so a filter keeps no row and a `CASE` never takes the branch.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE phone = NULL
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE phone IS NULL
    /// ```
    name: "null-comparison", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let is_null = |id| tree[tree.written(id)].kind == ExprKind::Literal(Literal::Null);
    for (_, expr) in tree.exprs() {
        match expr.kind {
            ExprKind::Compare(Comparison::Distinct | Comparison::NotDistinct) => {}
            ExprKind::Compare(comparison) if expr.operands.iter().any(|id| is_null(*id)) => {
                let fix = null_test(cx, expr.span, comparison).filter(|_| is_null(expr.operands[1]));
                let message = format!("`{} NULL` is never true or false, only NULL", comparison.symbol());
                cx.report(expr.span, message).help("test with `IS NULL` or `IS NOT NULL`").fixes.extend(fix);
            }
            ExprKind::SimpleCase => {
                for branch in expr.operands[1..].chunks_exact(2).filter(|branch| is_null(branch[0])) {
                    cx.report(tree[branch[0]].span, "`WHEN NULL` never matches, not even NULL")
                        .help("write `CASE WHEN … IS NULL THEN …`");
                }
            }
            _ => {}
        }
    }
}

fn null_test(cx: &Context<'_>, span: TextRange, comparison: Comparison) -> Option<Fix> {
    let test = match comparison {
        Comparison::Equal => "IS NULL",
        Comparison::NotEqual => "IS NOT NULL",
        _ => return None,
    };
    let value = cx.node::<ast::ComparisonExpr>(span)?.lhs()?;
    let rest = TextRange::new(value.syntax().text_range().end(), span.end());
    Some(Fix::replace(format!("Test with `{test}`"), Safety::Unsafe, rest, format!(" {}", cx.keywords(test))))
}
