//! What is sure of a scan's rows without knowing the data.

use semantics::tree::*;
use smallvec::SmallVec;
use syntax::ast::{self, AstNode};

/// Keeps a long chain of CTEs from being walked in full for each of them.
pub(crate) const MAX_STEPS: usize = 64;

/// The scan that a scan takes its rows from, if it only drops, sorts or reshapes them.
pub(crate) fn row_source(tree: &Tree, scan: ScanId) -> Option<ScanId> {
    use ScanKind::*;
    match tree[scan].kind {
        Filter { input, .. }
        | Project { input, .. }
        | Window { input, .. }
        | Distinct { input } => Some(input),
        Sample { input, .. }
        | Order { input, .. }
        | Limit { input, .. }
        | With { body: input, .. } => Some(input),
        CteReference(cte) => Some(tree[cte].scan),
        _ => None,
    }
}

/// A scan, then each [`row_source`] below it.
pub(crate) fn row_sources(tree: &Tree, scan: ScanId) -> impl Iterator<Item = (ScanId, &Scan)> {
    std::iter::successors(Some(scan), |scan| row_source(tree, *scan))
        .take(MAX_STEPS)
        .map(|id| (id, &tree[id]))
}

pub(crate) fn has_one_row_at_most(tree: &Tree, scan: ScanId) -> bool {
    is_unique_on(tree, scan, &[])
}

/// Whether no two rows agree in all of these columns.
pub(crate) fn is_unique_on(tree: &Tree, scan: ScanId, columns: &[ColumnId]) -> bool {
    let mut columns: SmallVec<[ColumnId; 16]> = columns.into();
    for (_, scan) in row_sources(tree, scan) {
        columns.sort_unstable();
        let has = |column: &ColumnId| columns.binary_search(column).is_ok();
        match &scan.kind {
            ScanKind::SingleRow
            | ScanKind::Limit {
                count: Some(RowCount::Fixed(..=1)),
                with_ties: false,
                ..
            } => {
                return true;
            }
            ScanKind::Values { rows } => return rows.len() == 1,
            ScanKind::Aggregate(aggregate) => {
                return !scan.is_open
                    && aggregate.grouping_sets.len() == 1
                    && aggregate.keys.iter().all(has);
            }
            ScanKind::Distinct { .. }
            | ScanKind::SetOperation {
                is_distinct: true, ..
            } if !scan.is_open && scan.columns.iter().all(has) => {
                return true;
            }
            ScanKind::Project { computed, .. } => {
                let passed_on: SmallVec<[ColumnId; 16]> = computed
                    .iter()
                    .filter(|it| has(it))
                    .filter_map(|it| copied_column(tree, *it))
                    .collect();
                columns.extend(passed_on);
            }
            ScanKind::CteReference(_) => {
                columns = columns
                    .iter()
                    .filter_map(|it| copied_column(tree, *it))
                    .collect()
            }
            _ => {}
        }
    }
    false
}

/// The one column whose values a column has, unchanged.
pub(crate) fn copied_column(tree: &Tree, column: ColumnId) -> Option<ColumnId> {
    match &tree[column].origin {
        Origin::Expr(value) => tree[*value].as_column(),
        Origin::Columns(columns) if columns.len() == 1 => Some(columns[0]),
        _ => None,
    }
}

/// The `Project` of the `SELECT` that a query is, and the columns of its select list.
pub(crate) fn select_list(tree: &Tree, query: ScanId) -> Option<(ScanId, &[ColumnId])> {
    let mut scans = row_sources(tree, query)
        .take_while(|(_, scan)| !matches!(scan.kind, ScanKind::CteReference(_)));
    scans.find_map(|(id, scan)| match &scan.kind {
        // A cast to a set operation's types has the span of its input.
        ScanKind::Project { input, computed }
            if tree[*input].span != scan.span || is_single_row(tree, *input) =>
        {
            Some((id, &computed[..]))
        }
        _ => None,
    })
}

fn is_single_row(tree: &Tree, scan: ScanId) -> bool {
    tree[scan].kind == ScanKind::SingleRow
}

/// Where a select item is written: its value and its alias.
pub(crate) fn item_span(tree: &Tree, column: ColumnId) -> Option<Span> {
    let value = tree[tree.value(column)?].span;
    Some(
        tree[column]
            .declaration
            .map_or(value, |alias| value.cover(alias)),
    )
}

/// Whether the input of a `Limit` may have several rows, and has no `ORDER BY`.
pub(crate) fn is_in_any_order(tree: &Tree, input: ScanId) -> bool {
    !matches!(tree[input].kind, ScanKind::Order { .. }) && !has_one_row_at_most(tree, input)
}

/// Whether `GROUP BY` or `ORDER BY` names a select item by its position.
pub(crate) fn has_ordinals(select: &ast::Select) -> bool {
    let order = select
        .syntax()
        .parent()
        .and_then(ast::Query::cast)
        .and_then(|query| query.order_by_clause());
    let clauses = select
        .group_by_clause()
        .map(|it| it.syntax().clone())
        .into_iter()
        .chain(order.map(|it| it.syntax().clone()));
    let mut keys = clauses
        .flat_map(|clause| clause.children())
        .flat_map(|item| item.children())
        .filter_map(ast::Expr::cast);
    keys.any(|key| matches!(key.without_parens(), ast::Expr::Literal(_)))
}

/// The scans that are asked only which rows they have, and not how often, with what asks.
pub(crate) fn read_as_sets(tree: &Tree) -> impl Iterator<Item = (ScanId, &'static str)> {
    let subqueries = tree
        .exprs()
        .filter_map(|(_, expr)| match expr.as_subquery()? {
            Subquery {
                kind: SubqueryKind::In { .. },
                scan,
                ..
            } => Some((*scan, "IN")),
            Subquery {
                kind: SubqueryKind::Exists,
                scan,
                ..
            } => Some((*scan, "EXISTS")),
            _ => None,
        });
    let branches = tree.scans().flat_map(|(_, scan)| {
        let (inputs, keyword) = match &scan.kind {
            ScanKind::SetOperation {
                operator,
                is_distinct: true,
                inputs,
            } => match operator {
                SetOperator::Union => (&inputs[..], "UNION"),
                SetOperator::Intersect => (&inputs[..], "INTERSECT"),
                SetOperator::Except => (&inputs[..], "EXCEPT"),
            },
            _ => (&[][..], ""),
        };
        inputs.iter().map(move |input| (*input, keyword))
    });
    subqueries.chain(branches)
}

/// How often each CTE is read, apart from by itself.
pub(crate) fn cte_uses(tree: &Tree) -> SmallVec<[u32; 16]> {
    let mut uses = smallvec::smallvec![0; tree.ctes().len()];
    for (_, scan) in tree.scans() {
        if let ScanKind::CteReference(cte) = scan.kind {
            uses[cte.index()] += 1;
        }
    }
    uses
}

/// The column at the end of a chain of copies.
pub(crate) fn original_column(tree: &Tree, column: ColumnId) -> ColumnId {
    let copies = std::iter::successors(Some(column), |it| copied_column(tree, *it));
    copies.take(MAX_STEPS).last().unwrap_or(column)
}
