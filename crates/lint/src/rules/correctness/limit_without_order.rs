use semantics::tree::{RowCount, ScanKind};

use crate::Context;
use crate::rows::is_in_any_order;

crate::rule! {
    /// `LIMIT` takes rows that are in no order.
    ///
    /// ## Why
    /// Each run may return other rows. That is fine for a look at the data, so the rule is off by default.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer LIMIT 10
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer ORDER BY custkey LIMIT 10
    /// ```
    name: "limit-without-order", severity: Warning, default: false,
    reads: Statement, check: check,
}

fn check(cx: &mut Context<'_>) {
    for (_, scan) in cx.tree.scans() {
        let ScanKind::Limit {
            input,
            offset: None,
            count: Some(count),
            ..
        } = scan.kind
        else {
            continue;
        };
        if count != RowCount::Fixed(0) && is_in_any_order(cx.tree, input) {
            cx.report(
                scan.span,
                "without an `ORDER BY`, this takes arbitrary rows",
            );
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
            "SELECT a FROM t FETCH FIRST 3 ROWS ONLY",
            expect![[r#"
            FETCH FIRST 3 ROWS ONLY: without an `ORDER BY`, this takes arbitrary rows
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &["SELECT a FROM t LIMIT 0", "SELECT max(a) FROM t LIMIT 1"],
        );
    }
}
