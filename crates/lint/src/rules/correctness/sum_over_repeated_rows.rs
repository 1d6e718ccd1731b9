use crate::rows::original_column;
use catalog::Name;
use logic::constant::written;
use plan::joins::conjuncts;
use semantics::tree::{ColumnId, Comparison, ExprId, ExprKind, Join, ScanKind, Tree};

use crate::Context;

crate::rule! {
    /// A total is joined back to the rows that it was made from, and then summed.
    ///
    /// ## Why
    /// The join repeats the total once for each of those rows, so the sum is too large. Sum the rows themselves, or
    /// take the total before the join.
    ///
    /// ## Example
    /// ```sql
    /// WITH spent AS (SELECT custkey, sum(totalprice) AS total FROM orders GROUP BY custkey)
    /// SELECT sum(s.total) FROM spent s JOIN orders o ON o.custkey = s.custkey
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT sum(totalprice) FROM orders
    /// ```
    name: "sum-over-repeated-rows", severity: Warning, default: true, reads: Statement, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, scan) in tree.scans() {
        let ScanKind::Aggregate(outer) = &scan.kind else {
            continue;
        };
        // A filter between the join and the sum may leave one row of each group.
        let ScanKind::Join(join) = &tree[outer.input].kind else {
            continue;
        };
        for sum in outer
            .aggregates
            .iter()
            .filter_map(|it| tree.value(*it))
            .map(|it| &tree[it])
        {
            let is_plain_sum = sum.as_call().is_some_and(|call| {
                call.name == "sum" && !call.is_distinct && call.filter.is_none()
            });
            let Some(summed) = sum
                .operands
                .first()
                .filter(|_| is_plain_sum)
                .and_then(|it| written(tree, *it).as_column())
            else {
                continue;
            };
            if let Some(table) = repeating_table(tree, join, summed) {
                cx.report(sum.span, format!("the join repeats this total for each row of `{table}` that it was made from"));
            }
        }
    }
}

/// The table that a column is a total over, if the join pairs the total with that table on just its grouping keys.
fn repeating_table<'a>(tree: &'a Tree, join: &Join, summed: ColumnId) -> Option<&'a Name> {
    let total = original_column(tree, summed);
    let grouping = tree.scans().find_map(|(_, scan)| match &scan.kind {
        ScanKind::Aggregate(inner) if inner.aggregates.contains(&total) => Some(inner),
        _ => None,
    })?;
    let rows = if tree[join.left].columns.contains(&summed) {
        join.right
    } else {
        join.left
    };
    let (ScanKind::Table(grouped), ScanKind::Table(joined)) =
        (&tree[grouping.input].kind, &tree[rows].kind)
    else {
        return None;
    };
    let name_of = |column: ColumnId| {
        tree[original_column(tree, column)]
            .name
            .as_ref()
            .map(|it| it.to_lowercase())
    };
    let keys: Vec<String> = grouping
        .keys
        .iter()
        .map(|key| name_of(*key))
        .collect::<Option<_>>()?;
    let is_on_key = |term: &ExprId| {
        let is_key = |side: &ExprId| {
            written(tree, *side)
                .as_column()
                .and_then(name_of)
                .is_some_and(|name| keys.contains(&name))
        };
        tree[*term].kind == ExprKind::Compare(Comparison::Equal)
            && tree[*term].operands.iter().all(is_key)
    };
    let is_on_keys_alone = conjuncts(tree, join.condition?).all(|term| is_on_key(&term));
    (grouped.name == joined.name && is_on_keys_alone).then_some(&joined.name.table)
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_a_total_beside_its_rows() {
        check_reported(
            &RULE,
            &[
                "SELECT o.clerk, sum(s.n) FROM orders o LEFT JOIN (SELECT custkey, count(*) AS n FROM orders GROUP BY 1) s ON s.custkey = o.custkey GROUP BY 1",
            ],
        );
    }

    #[test]
    fn leaves_a_join_to_another_table() {
        check_silent(
            &RULE,
            &[
                "SELECT sum(s.n) FROM customer c JOIN (SELECT custkey, count(*) AS n FROM orders GROUP BY 1) s ON s.custkey = c.custkey",
            ],
        );
    }
}
