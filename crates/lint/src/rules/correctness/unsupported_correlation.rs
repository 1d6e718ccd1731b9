use crate::rows::original_column;
use logic::constant::written;
use plan::joins::conjuncts;
use semantics::tree::*;

use crate::Context;

crate::rule! {
    /// A correlated subquery has a form that Trino cannot turn into a join.
    ///
    /// ## Why
    /// Trino refuses it when it plans the query: "Given correlated subquery is not supported". It takes a subquery that
    /// reads the outer row in `WHERE`, and little else. This rule knows the usual forms that fail, and not all of them.
    ///
    /// ## Example
    /// ```sql
    /// SELECT (SELECT s.phone FROM supplier s WHERE s.nationkey = n.nationkey LIMIT 1) FROM nation n
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT (SELECT min(s.phone) FROM supplier s WHERE s.nationkey = n.nationkey) FROM nation n
    /// ```
    name: "unsupported-correlation", severity: Warning, default: true, reads: Statement, trino_only: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let Some(subquery) = expr.as_subquery().filter(|it| !it.outer_columns.is_empty()) else {
            continue;
        };
        let scans: Vec<&Scan> = own_scans(tree, subquery.scan).collect();
        // A name without a qualifier may belong to a table whose columns are not known.
        let is_vague = scans.iter().any(|scan| scan.is_open);
        let correlation = Correlation {
            tree,
            text: cx.text,
            subquery,
            scans,
            is_vague,
        };
        if let Some((cause, advice)) = correlation.obstacle() {
            cx.report(
                expr.span,
                format!("Trino cannot plan this correlated subquery: {cause}"),
            )
            .help(advice);
        }
    }
}

/// The clauses of a plain `SELECT`, from the top down to its `FROM`.
fn own_scans(tree: &Tree, top: ScanId) -> impl Iterator<Item = &Scan> {
    let below = |id: &ScanId| match tree[*id].inputs(tree)[..] {
        [only] => Some(only),
        _ => None,
    };
    std::iter::successors(Some(top), below).map(|id| &tree[id])
}

struct Correlation<'a> {
    tree: &'a Tree,
    text: &'a str,
    subquery: &'a Subquery,
    scans: Vec<&'a Scan>,
    is_vague: bool,
}

/// Why it fails, and what to write instead.
type Obstacle = (&'static str, &'static str);

impl Correlation<'_> {
    fn obstacle(&self) -> Option<Obstacle> {
        let tree = self.tree;
        let aggregate = self.scans.iter().find_map(|scan| match &scan.kind {
            ScanKind::Aggregate(aggregate) => Some(aggregate),
            _ => None,
        });
        if let Some(aggregate) = aggregate {
            // An aggregate always has a row, so under EXISTS the optimizer drops it.
            let mut calls = aggregate.aggregates.iter().filter_map(|it| tree.value(*it));
            let has_table = self
                .scans
                .iter()
                .any(|scan| matches!(scan.kind, ScanKind::Table(_)));
            if self.subquery.kind == SubqueryKind::Scalar
                && has_table
                && calls.any(|call| self.reads_outer_row(call))
            {
                return Some((
                    "an aggregate's argument reads the outer row",
                    "use the outer column outside the aggregate, or write a join",
                ));
            }
            if self.subquery.kind == SubqueryKind::Exists {
                return None;
            }
        }
        let terms: Vec<ExprId> = self
            .scans
            .iter()
            .flat_map(|scan| match scan.kind {
                ScanKind::Filter { predicate, .. } => conjuncts(tree, predicate).collect(),
                _ => Vec::new(),
            })
            .collect();
        let reads_outer_array = |scan: &&Scan| matches!(&scan.kind, ScanKind::Unnest { collections } if collections.iter().any(|it| self.reads_outer_row(*it)));
        if self.scans.last().is_some_and(reads_outer_array)
            && terms.iter().any(|it| !logic::constant::is_fixed(tree, *it))
        {
            return Some((
                "it filters an UNNEST of the outer row",
                "use `filter` or `any_match` on the array",
            ));
        }
        if terms
            .iter()
            .any(|term| self.has_subquery_on_outer_row(*term))
        {
            return Some((
                "a subquery inside it reads the outermost row",
                "join the two inner tables in one subquery",
            ));
        }
        self.limit_obstacle(&terms).filter(|_| aggregate.is_none())
    }

    fn limit_obstacle(&self, terms: &[ExprId]) -> Option<Obstacle> {
        let tree = self.tree;
        let top = self.scans.first()?;
        let ScanKind::Limit {
            input,
            count: Some(RowCount::Fixed(count @ 1..)),
            ..
        } = top.kind
        else {
            return None;
        };
        let correlated: Vec<&Expr> = terms
            .iter()
            .filter(|it| self.reads_outer_row(**it))
            .map(|it| &tree[*it])
            .collect();
        if correlated.iter().any(|term| matches!(term.kind, ExprKind::Compare(it) if it.is_ordering() || it == Comparison::NotEqual)) {
            return Some(("it has a LIMIT, and compares with the outer row by more than `=`", "use `max_by` or `min_by`, or a window function"));
        }
        let is_key = |column: ColumnId| {
            correlated
                .iter()
                .flat_map(|term| &term.operands)
                .any(|it| written(tree, *it).as_column() == Some(column))
        };
        let selected = original_column(tree, *top.columns.first()?);
        let is_other_column = matches!(
            tree[selected].origin,
            Origin::Table { .. } | Origin::Unknown(_)
        ) && !is_key(selected);
        let is_ordered = matches!(tree[input].kind, ScanKind::Order { .. });
        let takes_any_row = self.subquery.kind == SubqueryKind::Scalar && count == 1 && !is_ordered;
        let reads_table = self
            .scans
            .last()
            .is_some_and(|scan| matches!(scan.kind, ScanKind::Table(_)));
        (takes_any_row && reads_table && is_other_column && !correlated.is_empty()).then_some((
            "it has LIMIT 1 and no ORDER BY",
            "add an ORDER BY, or use `arbitrary` in place of the LIMIT",
        ))
    }

    fn reads_outer_row(&self, root: ExprId) -> bool {
        self.tree.descendants(root).any(|(_, expr)| {
            let is_certain = !self.is_vague || self.text[expr.span].contains('.');
            is_certain && matches!(&expr.kind, ExprKind::Column(column) if self.subquery.outer_columns.contains(column))
        })
    }

    fn has_subquery_on_outer_row(&self, term: ExprId) -> bool {
        let mut inner = self
            .tree
            .descendants(term)
            .filter_map(|(_, expr)| expr.as_subquery());
        inner.any(|inner| {
            let is_vague = own_scans(self.tree, inner.scan).any(|scan| scan.is_open);
            let seen_from_inside = Correlation {
                is_vague: self.is_vague || is_vague,
                scans: Vec::new(),
                ..*self
            };
            let mut filters = own_scans(self.tree, inner.scan).filter_map(|scan| match scan.kind {
                ScanKind::Filter { predicate, .. } => Some(predicate),
                _ => None,
            });
            filters.any(|predicate| seen_from_inside.reads_outer_row(predicate))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_what_trino_refuses() {
        check_reported(
            &RULE,
            &[
                "SELECT (SELECT sum(s.suppkey * n.regionkey) FROM supplier s WHERE s.nationkey = n.nationkey) FROM nation n",
                "SELECT (SELECT s.suppkey FROM supplier s WHERE s.nationkey < n.nationkey ORDER BY s.name LIMIT 1) FROM nation n",
                "SELECT (SELECT max(x) FROM UNNEST(ARRAY[n.nationkey, 1]) u(x) WHERE x > 1) FROM nation n",
                "SELECT (SELECT s.suppkey FROM supplier s WHERE s.nationkey = n.nationkey AND EXISTS (SELECT 1 FROM part p WHERE p.partkey = s.suppkey AND p.size > n.regionkey)) FROM nation n",
            ],
        );
    }

    #[test]
    fn leaves_what_trino_plans() {
        check_silent(
            &RULE,
            &[
                "SELECT (SELECT sum(s.suppkey) * n.regionkey FROM supplier s WHERE s.nationkey = n.nationkey) FROM nation n",
                "SELECT (SELECT s.nationkey FROM supplier s WHERE s.nationkey = n.nationkey LIMIT 1) FROM nation n",
                "SELECT (SELECT s.name FROM supplier s WHERE s.nationkey = n.nationkey ORDER BY s.acctbal LIMIT 1) FROM nation n",
                "SELECT (SELECT max(x) FROM UNNEST(ARRAY[n.nationkey, 1]) u(x)) FROM nation n",
            ],
        );
    }
}
