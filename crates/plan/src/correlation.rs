//! Finds the correlated subqueries that Trino cannot turn into joins, and so refuses.
//!
//! Trino lifts the filters that read the outer row to the top of a subquery, and makes them a join's condition. A few
//! operators let such a filter pass. The subquery is first reduced to the operators that survive optimisation
//! (`steps`), and then tried against the forms that the planner takes. Wherever the optimiser may do more than is
//! known here, nothing is reported. `tests/conformance/correlations.rs` compares the outcome with the engine.

mod liveness;
mod steps;

use std::cell::LazyCell;

use semantics::tree::{
    ColumnId, Comparison, ExprKind, JoinKind, Literal, ScanId, ScanKind, Span, SubqueryKind, Tree,
};

use self::liveness::Liveness;
use self::steps::{Base, Chain, Step};

/// A subquery that Trino refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub span: Span,
    pub obstacle: Obstacle,
    /// Each relation that it reads is known to be a table. A view may have one row, which lets more through.
    pub is_certain: bool,
}

/// What keeps a filter on the outer row from rising, or reads that row outside a filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A select item, a sort key, a grouping key or an aggregate's argument reads the outer row.
    Projection,
    /// `LIMIT 1` without an order, over a column that is not equal to one of the outer row.
    AnyRow,
    LimitOverInequality,
    LimitInExists,
    GroupsOverInequality,
    /// Something stands above an aggregate of all rows.
    NestedAggregate,
    GroupingSets,
    DistinctLimit,
    Offset,
    Window,
    Join,
    SetOperation,
    Values,
    /// A subquery inside it reads the outermost row.
    TwoLevels,
    FilteredUnnest,
    Unnest,
    /// `IN` takes filters alone.
    In,
}

/// What the enclosing query does with the rows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Value,
    Exists,
    In,
    /// `> ALL` and the like, which become an aggregate of all rows.
    Quantified,
    /// A lateral join without a condition.
    Lateral {
        keeps_unmatched: bool,
    },
    LateralOnCondition,
}

/// The tree must have no errors.
pub fn refusals(tree: &Tree, text: &str) -> Vec<Refusal> {
    let live = LazyCell::new(|| Liveness::of(tree));
    let mut found = Vec::new();
    for (id, expr) in tree.exprs() {
        let Some(subquery) = expr.as_subquery().filter(|it| !it.outer_columns.is_empty()) else {
            continue;
        };
        let Some(usage) = use_of(subquery.kind) else {
            continue;
        };
        let needed = match usage {
            Use::Exists => &[],
            _ => &tree[subquery.scan].columns[..],
        };
        let chain = Chain::of(tree, text, subquery.scan, &subquery.outer_columns, needed);
        if let Some(refusal) = chain.and_then(|it| refusal(&it, usage, expr.span))
            && live.has_expr(id)
        {
            found.push(refusal);
        }
    }
    for (id, scan) in tree.scans() {
        let ScanKind::Join(join) = &scan.kind else {
            continue;
        };
        if !join.is_lateral || !is_query(tree, join.right) || !live.has_scan(id) {
            continue;
        }
        let has_condition = join
            .condition
            .is_some_and(|it| tree[it].kind != ExprKind::Literal(Literal::Boolean(true)));
        let usage = match join.kind {
            JoinKind::Right | JoinKind::Full => continue,
            _ if join
                .condition
                .is_some_and(|it| has_condition && logic::constant::is_fixed(tree, it)) =>
            {
                continue;
            }
            _ if has_condition => Use::LateralOnCondition,
            kind => Use::Lateral {
                keeps_unmatched: kind == JoinKind::Left,
            },
        };
        let right = &tree[join.right];
        let needed: Vec<ColumnId> = right
            .columns
            .iter()
            .copied()
            .filter(|it| live.has_column(*it))
            .collect();
        // A join whose columns nobody reads may be dropped.
        if !needed.is_empty() {
            let chain = Chain::of(tree, text, join.right, &tree[join.left].columns, &needed);
            found.extend(chain.and_then(|it| refusal(&it, usage, right.span)));
        }
    }
    // Trino stops at one, and the cause of an inner refusal is often the outer one.
    let spans: Vec<Span> = found.iter().map(|it| it.span).collect();
    found.retain(|inner| {
        !spans
            .iter()
            .any(|outer| *outer != inner.span && outer.contains_range(inner.span))
    });
    found
}

fn use_of(kind: SubqueryKind) -> Option<Use> {
    Some(match kind {
        SubqueryKind::Scalar => Use::Value,
        SubqueryKind::Exists => Use::Exists,
        SubqueryKind::In { .. }
        | SubqueryKind::Quantified {
            comparison: Comparison::Equal,
            all: false,
        }
        | SubqueryKind::Quantified {
            comparison: Comparison::NotEqual,
            all: true,
        } => Use::In,
        SubqueryKind::Quantified { .. } => Use::Quantified,
        SubqueryKind::Unique | SubqueryKind::Match => return None,
    })
}

/// Whether the right side of a lateral join is a `LATERAL` query, and not an `UNNEST` or the like under its alias.
fn is_query(tree: &Tree, right: ScanId) -> bool {
    let named = match tree[right].kind {
        ScanKind::Project { input, .. } => input,
        _ => right,
    };
    !matches!(
        tree[named].kind,
        ScanKind::Unnest { .. } | ScanKind::JsonTable { .. } | ScanKind::Nearest { .. }
    )
}

fn refusal(chain: &Chain, usage: Use, span: Span) -> Option<Refusal> {
    let obstacle = plan(&chain.steps, chain.base, usage).err()?;
    let rests_on_terms = matches!(
        obstacle,
        Obstacle::AnyRow | Obstacle::LimitOverInequality | Obstacle::GroupsOverInequality
    );
    let refusal = Refusal {
        span,
        obstacle,
        is_certain: chain.reads_only_tables,
    };
    (!rests_on_terms || !chain.may_hide_equality).then_some(refusal)
}

type Planned = Result<(), Obstacle>;

/// Tries each form that the planner has for a use.
fn plan(steps: &[Step], base: Base, usage: Use) -> Planned {
    let projections = steps
        .iter()
        .take_while(|it| matches!(it, Step::Project { .. }))
        .count();
    match (usage, &steps[projections..]) {
        (Use::Exists, _) => exists(steps, base),
        (Use::Quantified, _) => under_aggregate(steps, base),
        (Use::Value | Use::Lateral { .. }, []) if base == Base::SingleRow => Ok(()),
        (Use::In, _) => filters_alone(steps, base),
        (Use::LateralOnCondition, _) => lift_filters(steps, base),
        (_, [Step::AggregateAll, below @ ..]) => under_aggregate(below, base),
        (Use::Lateral { keeps_unmatched }, [Step::Group { has_aggregates, .. }, below @ ..])
            if (!keeps_unmatched || !has_aggregates)
                && lift_filters_or_distinct(below, base).is_ok() =>
        {
            Ok(())
        }
        _ if base == Base::OuterUnnest && steps.iter().all(Step::passes_unnest) => Ok(()),
        _ => lift_filters(steps, base),
    }
}

/// `EXISTS` becomes an aggregate too, with a projection below it that hides any `DISTINCT`.
fn exists(steps: &[Step], base: Base) -> Planned {
    let mut significant = steps
        .iter()
        .filter(|it| !matches!(it, Step::Project { .. } | Step::Limit { .. }));
    // A grand total always has a row.
    if let Some(Step::AggregateAll | Step::Blocked(Obstacle::GroupingSets)) = significant.next() {
        return Ok(());
    }
    if base == Base::OuterUnnest {
        return under_aggregate(steps, base);
    }
    lift_filters(steps, base)?;
    let is_tied_by_column = steps
        .iter()
        .any(|it| matches!(it, Step::Filter { fixes, .. } if !fixes.is_empty()));
    match steps {
        [
            Step::Limit {
                count: 2..,
                is_ordered: false,
                ..
            },
            Step::Filter { .. },
        ] if is_tied_by_column => Err(Obstacle::LimitInExists),
        _ => Ok(()),
    }
}

fn under_aggregate(steps: &[Step], base: Base) -> Planned {
    let is_plain = |step: &Step| {
        matches!(
            step,
            Step::Project { .. } | Step::AggregateAll | Step::Group { .. }
        )
    };
    if base == Base::OuterUnnest && steps.iter().all(is_plain) {
        return Ok(());
    }
    lift_filters_or_distinct(steps, base)
}

/// Below an aggregate, the planner can step over one `DISTINCT`.
fn lift_filters_or_distinct(steps: &[Step], base: Base) -> Planned {
    match steps {
        [
            Step::Group {
                has_aggregates: false,
                ..
            },
            below @ ..,
        ] => lift_filters(below, base),
        _ => lift_filters(steps, base),
    }
}

fn filters_alone(steps: &[Step], base: Base) -> Planned {
    match base {
        Base::Uncorrelated | Base::SingleRow => {}
        Base::OuterUnnest => return Err(Obstacle::Unnest),
        Base::Blocked(obstacle) => return Err(obstacle),
    }
    steps.iter().try_for_each(|step| match step {
        Step::Project {
            reads_outer_row: true,
        } => Err(Obstacle::Projection),
        Step::Project { .. } | Step::Filter { .. } => Ok(()),
        Step::Blocked(obstacle) => Err(*obstacle),
        _ => Err(Obstacle::In),
    })
}

/// Whether the filters on the outer row can rise through all the steps, from the bottom up.
fn lift_filters(steps: &[Step], base: Base) -> Planned {
    match base {
        Base::Uncorrelated | Base::SingleRow => {}
        Base::OuterUnnest if steps.iter().any(|it| matches!(it, Step::Filter { .. })) => {
            return Err(Obstacle::FilteredUnnest);
        }
        Base::OuterUnnest => return Err(Obstacle::Unnest),
        Base::Blocked(obstacle) => return Err(obstacle),
    }
    // The inner columns that the lifted filters read, and those of them that have one value for each outer row.
    let mut read = Vec::new();
    let mut fixed = Vec::new();
    let mut is_single_row = false;
    for step in steps.iter().rev() {
        let are_fixed = |columns: &[ColumnId]| columns.iter().all(|it| fixed.contains(it));
        match step {
            Step::Project {
                reads_outer_row: true,
            } => return Err(Obstacle::Projection),
            Step::Project { .. } => {}
            Step::Blocked(obstacle) => return Err(*obstacle),
            Step::AggregateAll => return Err(Obstacle::NestedAggregate),
            Step::Filter { reads, fixes, .. } => {
                read.extend(reads);
                fixed.extend(fixes);
            }
            Step::Group { keys, .. } => {
                if !read
                    .iter()
                    .all(|it| keys.contains(it) || fixed.contains(it))
                {
                    return Err(Obstacle::GroupsOverInequality);
                }
                is_single_row = are_fixed(keys);
            }
            Step::Limit {
                with_ties: true, ..
            } => return Err(Obstacle::Offset),
            Step::Limit { .. } if is_single_row => {}
            Step::Limit { .. } if !are_fixed(&read) => return Err(Obstacle::LimitOverInequality),
            Step::Limit {
                count: 1,
                is_ordered: false,
                passes,
                ..
            } if fixed.is_empty() || !are_fixed(passes) => {
                return Err(Obstacle::AnyRow);
            }
            Step::Limit { count, .. } => is_single_row = *count == 1,
        }
    }
    Ok(())
}
