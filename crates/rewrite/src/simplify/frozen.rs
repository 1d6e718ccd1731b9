//! The parts of a statement that must stay as they are written.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;
use semantics::tree::{ColumnId, ExprKind, Origin, ScanId, ScanKind, Span, Tree};
use smallvec::SmallVec;

use crate::editor::merged;

/// Trino matches grouping keys and the sort keys of a `DISTINCT` by their form, and `try` turns an error into a value.
pub(super) fn spans(tree: &Tree) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut readers: FxHashMap<ColumnId, SmallVec<[Span; 2]>> = FxHashMap::default();
    for (_, expr) in tree.exprs() {
        match expr.kind {
            ExprKind::Try => spans.push(expr.span),
            ExprKind::Call(ref call) if call.is_distinct && !call.order_by.is_empty() => {
                spans.push(expr.span)
            }
            ExprKind::Computed { column, .. } => readers.entry(column).or_default().push(expr.span),
            _ => {}
        }
    }
    // Two spellings of such a column may be one, so an expression can match a key without our knowing.
    let has_vague_columns = LazyCell::new(|| {
        tree.columns()
            .any(|(_, it)| matches!(it.origin, Origin::Unknown(None)))
    });
    let is_complex = |id| !matches!(tree[tree.written(id)].kind, ExprKind::Column(_));
    let is_unsure_grouping = |id: ScanId| {
        let mut below = std::iter::successors(Some(id), |id| match tree[*id].kind {
            ScanKind::Filter { input, .. } | ScanKind::Window { input, .. } => Some(input),
            _ => None,
        });
        below.any(|id| match &tree[id].kind {
            ScanKind::Aggregate(aggregate) => {
                tree[id].is_open
                    || aggregate
                        .keys
                        .iter()
                        .filter_map(|key| tree.value(*key))
                        .any(is_complex)
                        && *has_vague_columns
            }
            _ => false,
        })
    };
    for (id, scan) in tree.scans() {
        let own_spans = |scan: ScanId| {
            tree[scan]
                .exprs(tree)
                .into_iter()
                .map(|expr| tree[expr].span)
        };
        match &scan.kind {
            ScanKind::Aggregate(aggregate) => {
                for (key, value) in aggregate
                    .keys
                    .iter()
                    .filter_map(|key| Some((key, tree.value(*key)?)))
                {
                    let span = tree[value].span;
                    let readers = readers.get(key).map_or(&[][..], SmallVec::as_slice);
                    // `GROUP BY 1` follows its select item, so that is free to change if nothing else reads the key.
                    if readers != [span] {
                        spans.extend(readers.iter().chain([&span]));
                    }
                }
            }
            ScanKind::Filter { .. } if is_unsure_grouping(id) => spans.push(scan.span),
            ScanKind::Project { input, .. } if is_unsure_grouping(*input) => {
                spans.extend(own_spans(id))
            }
            ScanKind::Window { .. } if is_unsure_grouping(id) => spans.extend(own_spans(id)),
            ScanKind::Order { input, keys } => match select_below(tree, *input) {
                Some((project, _, true)) if keys.iter().any(|key| is_complex(key.expr)) => {
                    spans.extend(own_spans(project).chain([scan.span]));
                }
                Some((_, rows, _)) if is_unsure_grouping(rows) => spans.push(scan.span),
                _ => {}
            },
            _ => {}
        }
    }
    merged(spans)
}

/// The select list under an `ORDER BY`, its input, and whether it is `DISTINCT`.
fn select_below(tree: &Tree, id: ScanId) -> Option<(ScanId, ScanId, bool)> {
    match tree[id].kind {
        ScanKind::Window { input, .. } => select_below(tree, input),
        ScanKind::Distinct { input } => {
            select_below(tree, input).map(|(project, rows, _)| (project, rows, true))
        }
        ScanKind::Project { input, .. } => Some((id, input, false)),
        _ => None,
    }
}
