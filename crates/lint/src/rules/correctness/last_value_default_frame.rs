use semantics::tree::Span;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};

use crate::Context;

crate::rule! {
    /// `last_value` runs over an ordered window with no frame.
    ///
    /// ## Why
    /// The default frame ends at the current row and its peers, so the result is the row's own value, not the
    /// partition's last. With `IGNORE NULLS` that fills gaps forward, which is left alone.
    ///
    /// ## Example
    /// ```sql
    /// SELECT last_value(totalprice) OVER (PARTITION BY custkey ORDER BY orderdate) FROM orders
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT first_value(totalprice) OVER (PARTITION BY custkey ORDER BY orderdate DESC) FROM orders
    /// ```
    name: "last-value-default-frame", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    for (_, expr) in cx.tree.exprs() {
        let Some(call) = expr
            .as_call()
            .filter(|call| call.name == "last_value" && !call.ignores_nulls)
        else {
            continue;
        };
        if call
            .window
            .as_ref()
            .is_some_and(|window| window.frame.is_none() && !window.order_by.is_empty())
        {
            let fix = widen_frame(cx, expr.span);
            cx.report(
                expr.span,
                "the default frame ends at the current row, so this is not the partition's last value",
            )
            .help("add `ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING`")
            .fixes
            .extend(fix);
        }
    }
}

fn widen_frame(cx: &Context<'_>, call: Span) -> Option<Fix> {
    let over = cx.node::<ast::CallExpr>(call)?.over_clause()?;
    let frame = cx.keywords(" ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING");
    let last_part = over
        .spec()
        .map_or(over.syntax().last_child(), |spec| {
            spec.syntax().last_child()
        })?
        .text_range();
    Some(cx.fix(
        "Extend the frame to the whole partition",
        Safety::Unsafe,
        |editor| {
            match over.spec() {
                Some(_) => editor.insert(last_part.end(), frame),
                None => editor.replace(
                    last_part,
                    rewrite::Fragment::from("(")
                        .then(last_part)
                        .then(frame)
                        .then(")"),
                ),
            }
        },
    ))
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
            "SELECT last_value(a) OVER (ORDER BY b) FROM t",
            expect![[r#"
            last_value(a) OVER (ORDER BY b): the default frame ends at the current row, so this is not the partition's last value
              help: add `ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING`
              Unsafe: SELECT last_value(a) OVER (ORDER BY b ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING) FROM t
        "#]],
        );
        check(
            &RULE,
            "SELECT last_value(a) OVER w FROM t WINDOW w AS (ORDER BY b)",
            expect![[r#"
            last_value(a) OVER w: the default frame ends at the current row, so this is not the partition's last value
              help: add `ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING`
              Unsafe: SELECT last_value(a) OVER (w ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING) FROM t WINDOW w AS (ORDER BY b)
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT last_value(a) IGNORE NULLS OVER (ORDER BY b), last_value(a) OVER (PARTITION BY b) FROM t",
                "SELECT last_value(a) OVER (ORDER BY b ROWS 1 PRECEDING), first_value(a) OVER (ORDER BY b) FROM t",
            ],
        );
    }
}
