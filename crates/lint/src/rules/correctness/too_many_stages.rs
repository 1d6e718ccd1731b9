use semantics::tree::{ScanId, ScanKind};

use crate::Context;

crate::rule! {
    /// A query is planned with more stages than Trino allows by default.
    ///
    /// ## Why
    /// Trino plans a CTE again for each place that reads it, so CTEs that read each other several times multiply.
    /// Nearly every read of a table is a stage, and a query with more than `query.max-stage-count` stages fails. The
    /// default is 150.
    ///
    /// ## Example
    /// ```sql
    /// WITH a AS (SELECT x.name FROM nation x JOIN nation y ON x.name < y.name JOIN nation z ON y.name < z.name),
    ///     b AS (SELECT x.name FROM a x JOIN a y ON x.name < y.name JOIN a z ON y.name < z.name),
    ///     c AS (SELECT x.name FROM b x JOIN b y ON x.name < y.name JOIN b z ON y.name < z.name),
    ///     d AS (SELECT x.name FROM c x JOIN c y ON x.name < y.name JOIN c z ON y.name < z.name)
    /// SELECT x.name FROM d x JOIN d y ON x.name < y.name
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM nation
    /// ```
    name: "too-many-stages", severity: Warning, default: true, reads: Statement, trino_only: true, check: check,
}

const DEFAULT_LIMIT: u64 = 150;

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let Some(root) = tree.statement.kind.root().filter(|_| tree.ctes().len() > 1) else {
        return;
    };
    // The inputs of a scan come before it, so one pass counts them all.
    let mut stages: Vec<u64> = Vec::with_capacity(tree.scans().len());
    for (_, scan) in tree.scans() {
        let of = |id: ScanId| stages.get(id.index()).copied().unwrap_or(0);
        let count = match &scan.kind {
            ScanKind::Table(_) => 1,
            ScanKind::CteReference(cte) => of(tree[*cte].scan),
            ScanKind::With { body, .. } => of(*body),
            // The branches of a union may share one stage.
            ScanKind::SetOperation { inputs, .. } => {
                let beyond_first = inputs.iter().map(|it| of(*it).saturating_sub(1));
                beyond_first.fold(1, u64::saturating_add)
            }
            _ => scan
                .inputs(tree)
                .into_iter()
                .map(of)
                .fold(0, u64::saturating_add),
        };
        stages.push(count);
    }
    let total = stages[root.index()];
    if total > DEFAULT_LIMIT {
        let message = format!(
            "this query joins {total} reads of tables, each a stage, and Trino allows {DEFAULT_LIMIT} stages by default"
        );
        cx.report(cx.first_word(), message)
            .help("store a CTE that is read several times in a table");
    }
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn counts_a_cte_for_each_read() {
        check_reported(
            &RULE,
            &[
                "WITH a AS (SELECT 1 AS n FROM t, t u, t v, t w, t x, t y), b AS (SELECT 1 AS n FROM a, a u, a v, a w, a x, a y) SELECT 1 FROM b, b u, b v, b w, b x",
            ],
        );
    }

    #[test]
    fn leaves_a_cte_that_nothing_reads() {
        check_silent(
            &RULE,
            &[
                "WITH a AS (SELECT 1 AS n FROM t, t u, t v, t w, t x, t y), b AS (SELECT 1 AS n FROM a, a u, a v, a w, a x, a y), c AS (SELECT 1 AS n FROM b, b u, b v, b w, b x) SELECT 1",
            ],
        );
    }
}
