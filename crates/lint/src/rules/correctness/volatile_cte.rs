use crate::Context;
use crate::rows::cte_uses;

crate::rule! {
    /// A CTE that draws random values is read more than once.
    ///
    /// ## Why
    /// Trino runs a CTE again for each place that reads it, so each place gets other values of `rand()` or `uuid()`.
    /// Keys do not join, and two samples overlap. Derive the value from the row, or store the rows first.
    ///
    /// ## Example
    /// ```sql
    /// WITH keyed AS (SELECT name, uuid() AS id FROM nation)
    /// SELECT a.name FROM keyed a JOIN keyed b ON a.id = b.id
    /// ```
    /// Use instead:
    /// ```sql
    /// WITH keyed AS (SELECT name, md5(to_utf8(name)) AS id FROM nation)
    /// SELECT a.name FROM keyed a JOIN keyed b ON a.id = b.id
    /// ```
    name: "volatile-cte", severity: Warning, default: true, reads: Statement, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let reads_of = cte_uses(tree);
    for (_, call) in tree.exprs().filter(|(_, expr)| logic::is_volatile(expr)) {
        let holders = tree
            .ctes()
            .filter(|(_, cte)| tree[cte.scan].span.contains_range(call.span));
        for (id, cte) in holders {
            let reads = reads_of[id.index()];
            if reads > 1 {
                cx.report(
                    call.span,
                    format!(
                        "`{}` is read {reads} times, and each read draws other values here",
                        cte.name
                    ),
                );
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_a_random_filter_that_is_read_twice() {
        check_reported(
            &RULE,
            &[
                "WITH s AS (SELECT name FROM nation WHERE rand() < 0.5) SELECT * FROM s UNION ALL SELECT * FROM s",
            ],
        );
    }

    #[test]
    fn leaves_one_read() {
        check_silent(
            &RULE,
            &["WITH s AS (SELECT rand() AS lot) SELECT lot, lot FROM s"],
        );
    }
}
