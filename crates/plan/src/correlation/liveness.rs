//! The parts of a statement that are sure to survive optimisation. Trino does not mind a subquery that it has dropped.

use logic::constant::{is_fixed, is_null};
use rustc_hash::FxHashSet;
use semantics::tree::*;
use smallvec::{SmallVec, smallvec};

use crate::joins::conjuncts;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Scan(ScanId),
    Column(ColumnId),
    Expr(ExprId),
}

pub(super) struct Liveness(FxHashSet<Part>);

impl Liveness {
    pub fn of(tree: &Tree) -> Liveness {
        let mut live = FxHashSet::default();
        let is_ever_empty = tree.scans().any(|(_, scan)| may_be_known_empty(tree, scan));
        let Some(root) = tree.statement.kind.root().filter(|_| !is_ever_empty) else {
            return Liveness(live);
        };
        let mut pending = vec![Part::Scan(root)];
        pending.extend(tree.statement.kind.exprs().into_iter().map(Part::Expr));
        if tree.output().is_some() {
            pending.extend(tree[root].columns.iter().copied().map(Part::Column));
        }
        if matches!(tree.statement.kind, StatementKind::Query(_)) {
            let body = match tree[root].kind {
                ScanKind::With { body, .. } => body,
                _ => root,
            };
            pending.extend(sort_keys(tree, body));
        }
        while let Some(part) = pending.pop() {
            if live.insert(part) {
                match part {
                    Part::Scan(id) => add_parts_of_scan(tree, id, &mut pending),
                    Part::Expr(id) => add_parts_of_expr(tree, id, &mut pending),
                    Part::Column(id) => match &tree[id].origin {
                        Origin::Expr(value) => pending.push(Part::Expr(*value)),
                        Origin::Columns(sources) => {
                            pending.extend(sources.iter().copied().map(Part::Column))
                        }
                        _ => {}
                    },
                }
            }
        }
        Liveness(live)
    }

    pub fn has_scan(&self, id: ScanId) -> bool {
        self.0.contains(&Part::Scan(id))
    }

    pub fn has_column(&self, id: ColumnId) -> bool {
        self.0.contains(&Part::Column(id))
    }

    pub fn has_expr(&self, id: ExprId) -> bool {
        self.0.contains(&Part::Expr(id))
    }
}

/// The scans whose rows a scan reads. A CTE counts where it is used.
pub(super) fn sources(tree: &Tree, id: ScanId) -> SmallVec<[ScanId; 2]> {
    match tree[id].kind {
        ScanKind::With { body, .. } => smallvec![body],
        ScanKind::CteReference(cte) => smallvec![tree[cte].scan],
        _ => tree[id].inputs(tree),
    }
}

/// Whether no constant in an expression lets the optimiser drop another part of it.
pub(super) fn is_kept_whole(tree: &Tree, root: ExprId) -> bool {
    tree.descendants(root)
        .all(|(_, expr)| keeps_operands(tree, expr))
}

fn keeps_operands(tree: &Tree, expr: &Expr) -> bool {
    let varies = |id: &ExprId| !is_fixed(tree, *id);
    let Some((_, all_but_last)) = expr.operands.split_last() else {
        return true;
    };
    match expr.kind {
        ExprKind::And => expr
            .operands
            .iter()
            .all(|it| varies(it) || is_true(tree, *it)),
        ExprKind::Or => expr.operands.iter().all(varies),
        ExprKind::Case | ExprKind::If => all_but_last.iter().step_by(2).all(varies),
        ExprKind::SimpleCase => varies(&expr.operands[0]),
        ExprKind::Coalesce => all_but_last.iter().all(varies),
        _ => !expr.operands.iter().any(|it| is_null(tree, *it)),
    }
}

/// `true`, or the `1 = 1` that starts a list of terms.
fn is_true(tree: &Tree, term: ExprId) -> bool {
    let operands = &tree[term].operands;
    match tree[term].kind {
        ExprKind::Literal(Literal::Boolean(value)) => value,
        ExprKind::Compare(Comparison::Equal) => {
            logic::constant::integer(tree, operands[0]).is_some()
                && tree.is_same(operands[0], operands[1])
        }
        _ => false,
    }
}

/// An empty input takes whole branches of the plan with it.
fn may_be_known_empty(tree: &Tree, scan: &Scan) -> bool {
    let may_be_false = |condition| {
        conjuncts(tree, condition).any(|it| {
            !is_true(tree, it) && (is_fixed(tree, it) || !keeps_operands(tree, &tree[it]))
        })
    };
    match &scan.kind {
        ScanKind::Limit { count, .. } => {
            matches!(count, Some(RowCount::Fixed(0) | RowCount::Parameter))
        }
        ScanKind::Filter { predicate, .. } => may_be_false(*predicate),
        ScanKind::Join(join) => join.condition.is_some_and(may_be_false),
        ScanKind::Sample { .. } => true,
        _ => false,
    }
}

fn sort_keys(tree: &Tree, id: ScanId) -> Vec<Part> {
    match &tree[id].kind {
        ScanKind::Order { keys, input } if !super::steps::has_few_rows(tree, *input) => {
            keys.iter().map(|it| Part::Expr(it.expr)).collect()
        }
        _ => Vec::new(),
    }
}

fn add_parts_of_scan(tree: &Tree, id: ScanId, pending: &mut Vec<Part>) {
    let scan = &tree[id];
    pending.extend(sources(tree, id).into_iter().map(Part::Scan));
    match &scan.kind {
        ScanKind::Filter { .. } | ScanKind::Join(_) | ScanKind::Unnest { .. } => {
            pending.extend(scan.exprs(tree).into_iter().map(Part::Expr))
        }
        ScanKind::Aggregate(aggregate) => {
            pending.extend(aggregate.keys.iter().copied().map(Part::Column))
        }
        ScanKind::Distinct { .. } => pending.extend(scan.columns.iter().copied().map(Part::Column)),
        ScanKind::Limit {
            input,
            count: Some(_),
            ..
        } => pending.extend(sort_keys(tree, *input)),
        _ => {}
    }
}

fn add_parts_of_expr(tree: &Tree, id: ExprId, pending: &mut Vec<Part>) {
    let expr = &tree[id];
    pending.extend(expr.as_column().map(Part::Column));
    if keeps_operands(tree, expr) {
        pending.extend(expr.children().into_iter().map(Part::Expr));
    }
    match expr.as_subquery() {
        Some(it)
            if it.kind == SubqueryKind::Exists
                && super::steps::may_always_have_a_row(tree, it.scan) => {}
        Some(it) if it.kind == SubqueryKind::Exists => pending.push(Part::Scan(it.scan)),
        Some(it) => {
            pending.push(Part::Scan(it.scan));
            pending.extend(tree[it.scan].columns.iter().copied().map(Part::Column));
        }
        None => {}
    }
}
