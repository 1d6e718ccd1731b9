use semantics::tree::{RowCount, ScanKind};

use crate::Context;
use crate::rows::is_in_any_order;

crate::rule! {
    /// `OFFSET` skips rows that are in no order.
    ///
    /// ## Why
    /// Each run may return the rows in another order, so pages overlap and rows are missed.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer OFFSET 20 LIMIT 10
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer ORDER BY custkey OFFSET 20 LIMIT 10
    /// ```
    name: "paging-without-order", severity: Warning, default: true,
    reads: Statement, check: check,
}

fn check(cx: &mut Context<'_>) {
    for (_, scan) in cx.tree.scans() {
        let ScanKind::Limit {
            input,
            offset: Some(offset),
            count,
            ..
        } = scan.kind
        else {
            continue;
        };
        if (offset != RowCount::Fixed(0) || count.is_some()) && is_in_any_order(cx.tree, input) {
            cx.report(
                scan.span,
                "without an `ORDER BY`, each page is an arbitrary set of rows",
            )
            .help("order by columns that tell all rows apart");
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
            "SELECT a FROM t OFFSET ? LIMIT ?",
            expect![[r#"
            OFFSET ? LIMIT ?: without an `ORDER BY`, each page is an arbitrary set of rows
              help: order by columns that tell all rows apart
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT a FROM t LIMIT 10",
                "SELECT a FROM t ORDER BY a OFFSET 5",
                "SELECT a FROM t OFFSET 0",
            ],
        );
    }
}
