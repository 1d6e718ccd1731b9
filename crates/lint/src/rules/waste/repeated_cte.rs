use semantics::tree::*;

use crate::Context;
use crate::rows::cte_uses;

crate::rule! {
    /// A CTE that joins, aggregates or ranks table rows is read more than once.
    ///
    /// ## Why
    /// Trino keeps no result of a CTE: it runs it anew for each use. One pass with conditional aggregates or a window
    /// function often does the same, and otherwise a table can hold the result.
    ///
    /// ## Example
    /// ```sql
    /// WITH spent AS (SELECT custkey, sum(totalprice) AS total FROM orders GROUP BY custkey)
    /// SELECT custkey FROM spent WHERE total > (SELECT avg(total) FROM spent)
    /// ```
    /// Use instead:
    /// ```sql
    /// WITH spent AS (SELECT custkey, sum(totalprice) AS total FROM orders GROUP BY custkey)
    /// SELECT custkey FROM (SELECT *, avg(total) OVER () AS mean FROM spent) WHERE total > mean
    /// ```
    name: "repeated-cte", severity: Info, default: true, check: check,
}

const MAX_USES_SHOWN: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Work {
    None,
    ReadsTable,
    Costly,
}

fn check(cx: &mut Context<'_>) {
    use ScanKind::*;
    let tree = cx.tree;
    let uses = cte_uses(tree);
    if uses.iter().all(|count| *count < 2) {
        return;
    }
    let mut work: Vec<Work> = Vec::with_capacity(tree.scans().len());
    let mut places = vec![Vec::new(); uses.len()];
    for (_, scan) in tree.scans() {
        let below = scan
            .inputs(tree)
            .iter()
            .map(|input| work[input.index()])
            .max()
            .unwrap_or(Work::None);
        work.push(match &scan.kind {
            Table(_) => Work::ReadsTable,
            CteReference(cte) => {
                places[cte.index()].push(scan.span);
                work[tree[*cte].scan.index()]
            }
            Join(join) if join.is_lateral => below,
            Join(_)
            | Aggregate(_)
            | Window { .. }
            | Distinct { .. }
            | SetOperation {
                is_distinct: true, ..
            } if below > Work::None => Work::Costly,
            _ => below,
        });
    }
    for ((_, cte), places) in tree.ctes().zip(places) {
        if places.len() > 1 && work[cte.scan.index()] == Work::Costly {
            let finding = cx.report(
                cte.declaration,
                format!(
                    "Trino runs `{}` anew for each of its {} uses",
                    cte.name,
                    places.len()
                ),
            );
            places
                .iter()
                .take(MAX_USES_SHOWN)
                .for_each(|place| _ = finding.related(*place, "runs it"));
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
            "WITH a AS (SELECT DISTINCT k FROM t), b AS (SELECT k FROM a) SELECT * FROM b UNION ALL SELECT * FROM b",
            expect![[r#"
                b: Trino runs `b` anew for each of its 2 uses
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "WITH a AS (SELECT k FROM t WHERE k > 0) SELECT * FROM a, a b",
                "WITH a AS (SELECT max(k) FROM (VALUES 1) v (k)) SELECT * FROM a, a b",
            ],
        );
    }
}
