use semantics::tree::{Comparison, ExprKind};
use semantics::{Fix, Safety};
use syntax::TextRange;
use syntax::ast::{self, AstNode};

use crate::Context;
use logic::constant;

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
    let is_null = |id| constant::is_null(tree, id);
    for (_, expr) in tree.exprs() {
        match expr.kind {
            ExprKind::Compare(Comparison::Distinct | Comparison::NotDistinct) => {}
            ExprKind::Compare(comparison) if expr.operands.iter().any(|id| is_null(*id)) => {
                let fix =
                    null_test(cx, expr.span, comparison).filter(|_| is_null(expr.operands[1]));
                let message = format!(
                    "`{} NULL` is never true or false, only NULL",
                    comparison.symbol()
                );
                cx.report(expr.span, message)
                    .help("test with `IS NULL` or `IS NOT NULL`")
                    .fixes
                    .extend(fix);
            }
            ExprKind::SimpleCase => {
                for branch in expr.operands[1..]
                    .chunks_exact(2)
                    .filter(|branch| is_null(branch[0]))
                {
                    cx.report(
                        tree[branch[0]].span,
                        "`WHEN NULL` never matches, not even NULL",
                    )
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
    Some(Fix::replace(
        format!("Test with `{test}`"),
        Safety::Unsafe,
        rest,
        format!(" {}", cx.keywords(test)),
    ))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_silent};

    #[test]
    fn reports_comparisons_and_branches() {
        check(
            &RULE,
            "select case a when null then 1 end from t where (b)!=null or null < c",
            expect![[r#"
            null: `WHEN NULL` never matches, not even NULL
              help: write `CASE WHEN … IS NULL THEN …`
            (b)!=null: `<> NULL` is never true or false, only NULL
              help: test with `IS NULL` or `IS NOT NULL`
              Unsafe: select case a when null then 1 end from t where (b) is not null or null < c
            null < c: `< NULL` is never true or false, only NULL
              help: test with `IS NULL` or `IS NOT NULL`
        "#]],
        );
    }

    #[test]
    fn leaves_tests_that_handle_null() {
        check_silent(
            &RULE,
            &["SELECT a IS DISTINCT FROM NULL, CASE a WHEN 1 THEN NULL ELSE NULL END FROM t"],
        );
    }
}
