use catalog::Type;
use semantics::tree::{Comparison, ExprKind};

use crate::Context;

crate::rule! {
    /// A value is compared with itself.
    ///
    /// ## Why
    /// The answer does not depend on the value. Mostly one side was meant to name another table or column. Where the
    /// value may be floating-point, `x <> x` is left alone as a test for NaN.
    ///
    /// ## Example
    /// ```sql
    /// SELECT c.name FROM customer c WHERE EXISTS (SELECT 1 FROM orders WHERE custkey = custkey)
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT c.name FROM customer c WHERE EXISTS (SELECT 1 FROM orders o WHERE o.custkey = c.custkey)
    /// ```
    name: "self-comparison", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let (ExprKind::Compare(comparison), &[left, right]) = (&expr.kind, &expr.operands[..])
        else {
            continue;
        };
        let is_nan_test = match tree[left].ty {
            Type::Real | Type::Double | Type::Number => {
                matches!(comparison, Comparison::Equal | Comparison::NotEqual)
            }
            Type::Unknown => *comparison == Comparison::NotEqual,
            _ => false,
        };
        let reads_column = || {
            tree.descendants(left)
                .any(|(_, it)| it.as_column().is_some())
        };
        if !is_nan_test
            && tree.is_same(left, right)
            && reads_column()
            && tree.is_deterministic(left)
        {
            cx.report(
                expr.span,
                "both sides of this comparison are the same value",
            )
            .help("name the table on each side, or write `IS NOT NULL` if that is what is meant");
        }
    }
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
            "SELECT 1 FROM a JOIN b ON a.k = a.k AND lower(b.s) < LOWER(b.s)",
            expect![[r#"
            a.k = a.k: both sides of this comparison are the same value
              help: name the table on each side, or write `IS NOT NULL` if that is what is meant
            lower(b.s) < LOWER(b.s): both sides of this comparison are the same value
              help: name the table on each side, or write `IS NOT NULL` if that is what is meant
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM a JOIN b ON a.k = b.k AND 1 = 1 AND a.x <> a.x",
                "SELECT 1 FROM a JOIN b USING (k)",
                "SELECT totalprice = totalprice, orderkey * random() = orderkey * random() FROM orders",
            ],
        );
    }
}
