use crate::rows::{has_one_row_at_most, row_sources};
use logic::constant::written;
use plan::joins::conjuncts;
use semantics::tree::{Comparison, ExprId, ExprKind, ScanId, ScanKind};

use crate::Context;

crate::rule! {
    /// A join has no equality that holds in all cases, only an `OR` of several.
    ///
    /// ## Why
    /// A hash join needs one key. Without it Trino pairs every row of one side with every row of the other, and then
    /// filters. Write one join for each equality, and put `UNION` between them. Or take the fix, which unnests the keys
    /// of each side into one.
    ///
    /// With a small side that is not worth the trouble, so the finding is an info unless statistics show that both
    /// sides are large.
    ///
    /// ## Example
    /// ```sql
    /// SELECT 1 FROM sf1.customer c JOIN sf1.supplier s ON s.phone = c.phone OR s.address = c.address
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT c.custkey, s.suppkey FROM sf1.customer c JOIN sf1.supplier s ON s.phone = c.phone
    /// UNION
    /// SELECT c.custkey, s.suppkey FROM sf1.customer c JOIN sf1.supplier s ON s.address = c.address
    /// ```
    name: "or-in-join", severity: Warning, default: true, reads: WholeCondition, check: check,
}

mod unnested_keys;

const MANY_PAIRS: f64 = 1e9;

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, scan) in tree.scans() {
        let ScanKind::Join(join) = &scan.kind else {
            continue;
        };
        let is_tiny = |side: ScanId| {
            has_one_row_at_most(tree, side)
                || row_sources(tree, side).any(|(_, it)| matches!(it.kind, ScanKind::Values { .. }))
        };
        let Some(condition) = join.condition.filter(|it| tree[*it].kind == ExprKind::Or) else {
            continue;
        };
        let is_equality = |term: &ExprId| {
            let compares_columns = tree[*term]
                .operands
                .iter()
                .all(|it| written(tree, *it).as_column().is_some());
            tree[*term].kind == ExprKind::Compare(Comparison::Equal) && compares_columns
        };
        let cases: Vec<Vec<ExprId>> = tree[condition]
            .operands
            .iter()
            .map(|it| conjuncts(tree, *it).filter(is_equality).collect())
            .collect();
        // The optimizer draws out an equality that every case has.
        let is_shared = |key: &ExprId| {
            cases
                .iter()
                .all(|case| case.iter().any(|other| tree.is_same(*key, *other)))
        };
        let has_no_key =
            cases.iter().all(|case| !case.is_empty()) && !cases[0].iter().any(is_shared);
        // A filter above an inner join may give it a key.
        let is_filtered = || {
            tree.scans().any(|(_, above)| match above.kind {
                ScanKind::Filter { input, predicate } => {
                    tree[input].span.contains_range(scan.span)
                        && conjuncts(tree, predicate).any(|it| is_equality(&it))
                }
                _ => false,
            })
        };
        if has_no_key && !is_tiny(join.left) && !is_tiny(join.right) && !is_filtered() {
            let fix = unnested_keys::fix(cx, join, condition);
            let pairs = table_rows(cx, join.left)
                .zip(table_rows(cx, join.right))
                .map(|(left, right)| left * right);
            let finding = cx.report(
                tree[condition].span,
                "this join has no key, so every pair of rows is compared",
            );
            finding
                .help("write one join for each equality, with UNION between them")
                .fixes
                .extend(fix);
            if pairs.is_none_or(|it| it < MANY_PAIRS) {
                finding.severity = semantics::Severity::Info;
            }
        }
    }
}

/// The rows of the table that a side reads, before any filter.
fn table_rows(cx: &Context<'_>, side: ScanId) -> Option<f64> {
    row_sources(cx.tree, side).find_map(|(_, scan)| match &scan.kind {
        ScanKind::Table(table) => Some(cx.settings().table_statistics(&table.name)?.rows),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check, check_reported, check_silent};
    use expect_test::expect;

    #[test]
    fn reports_an_outer_join_too() {
        check_reported(
            &RULE,
            &["SELECT 1 FROM a LEFT JOIN b ON a.x = b.x OR a.y = b.y"],
        );
    }

    #[test]
    fn one_key_against_several_becomes_one_equality() {
        check(
            &RULE,
            "SELECT a.id FROM a LEFT JOIN b ON a.x = b.x OR b.y = a.x",
            expect![[r#"
                a.x = b.x OR b.y = a.x: this join has no key, so every pair of rows is compared
                  help: write one join for each equality, with UNION between them
                  Unsafe: SELECT a.id FROM a LEFT JOIN (b CROSS JOIN UNNEST(array_distinct(ARRAY[b.x, b.y])) right_keys(join_key)) ON a.x = right_keys.join_key
            "#]],
        );
    }

    #[test]
    fn a_pair_that_two_keys_match_is_kept_once() {
        check(
            &RULE,
            "SELECT a.id FROM a JOIN b ON a.x = b.x OR a.y = b.y",
            expect![[r#"
                a.x = b.x OR a.y = b.y: this join has no key, so every pair of rows is compared
                  help: write one join for each equality, with UNION between them
                  Unsafe: SELECT a.id FROM a CROSS JOIN UNNEST(ARRAY[a.x, a.y]) WITH ORDINALITY left_keys(join_key, key_number) JOIN (b CROSS JOIN UNNEST(ARRAY[b.x, b.y]) WITH ORDINALITY right_keys(join_key, key_number)) ON left_keys.join_key = right_keys.join_key AND left_keys.key_number = right_keys.key_number AND left_keys.key_number = CASE WHEN a.x = b.x THEN 1 WHEN a.y = b.y THEN 2 END
            "#]],
        );
    }

    #[test]
    fn leaves_a_join_with_a_key() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM a JOIN b ON a.k = b.k AND (a.x = b.x OR a.y = b.y)",
                "SELECT 1 FROM a JOIN b ON (a.k = b.k AND a.x = b.x) OR (a.k = b.k AND a.y = b.y)",
            ],
        );
    }

    #[test]
    fn warns_only_where_both_sides_are_known_to_be_large() {
        let severity = |schema: &str| {
            let sql = format!(
                "SELECT 1 FROM {schema}.customer c JOIN {schema}.supplier s ON s.phone = c.phone OR s.address = c.address"
            );
            crate::testing::findings(&RULE, &sql)[0].severity.name()
        };
        assert_eq!(["tiny", "sf100"].map(severity), ["info", "warning"]);
    }
}
