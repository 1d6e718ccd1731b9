//! A correlated subquery as the planner meets it: a chain of operators, without those that the optimiser drops.

use catalog::{TableKind, can_coerce};
use logic::constant::is_fixed;
use rustc_hash::FxHashSet;
use semantics::tree::*;

use super::Obstacle;
use crate::joins::conjuncts;

pub(super) struct Chain {
    /// From the top down to the last one that reads the outer row, or to a base that does.
    pub steps: Vec<Step>,
    pub base: Base,
    /// The optimiser may turn one of its terms into an equality.
    pub may_hide_equality: bool,
    pub reads_only_tables: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Base {
    Uncorrelated,
    /// There is no `FROM`.
    SingleRow,
    /// An `UNNEST` of the outer row, with no table beside it.
    OuterUnnest,
    Blocked(Obstacle),
}

/// A column stands for all its aliases.
pub(super) enum Step {
    Project {
        reads_outer_row: bool,
    },
    Filter {
        reads_outer_row: bool,
        /// The inner columns of the terms that read the outer row.
        reads: Vec<ColumnId>,
        /// Those that such a term makes equal to a value of the outer row.
        fixes: Vec<ColumnId>,
    },
    /// An aggregate without `GROUP BY`.
    AggregateAll,
    /// `GROUP BY` or `DISTINCT`.
    Group {
        keys: Vec<ColumnId>,
        has_aggregates: bool,
    },
    Limit {
        count: i64,
        is_ordered: bool,
        with_ties: bool,
        /// The columns that pass through it, once it has moved below the select list.
        passes: Vec<ColumnId>,
    },
    /// No filter on the outer row rises through it.
    Blocked(Obstacle),
}

impl Step {
    pub fn passes_unnest(&self) -> bool {
        matches!(self, Step::Project { .. } | Step::Limit { .. })
    }

    fn reads_outer_row(&self) -> bool {
        matches!(
            self,
            Step::Project {
                reads_outer_row: true
            } | Step::Filter {
                reads_outer_row: true,
                ..
            } | Step::Blocked(Obstacle::TwoLevels)
        )
    }
}

impl Chain {
    /// `None` if the subquery does not read the outer row after all, or has a form of which too little is known.
    pub fn of(
        tree: &Tree,
        text: &str,
        top: ScanId,
        outer: &[ColumnId],
        needed: &[ColumnId],
    ) -> Option<Chain> {
        let below = scans_below(tree, top);
        let mut builder = Builder {
            tree,
            text,
            outer,
            has_open_scan: below.iter().any(|it| tree[*it].is_open),
            needed: FxHashSet::default(),
            steps: Vec::new(),
            terms: Vec::new(),
            may_hide_equality: false,
        };
        builder.needed = needed.iter().map(|it| builder.symbol(*it)).collect();
        let base = builder.descend(top)?;
        if builder.may_absorb_a_term() {
            return None;
        }
        let mut steps = builder.steps;
        let is_plain = |step: &Step| matches!(step, Step::Project { .. } | Step::Filter { .. });
        if base == Base::SingleRow && !steps.iter().all(is_plain) {
            return None;
        }
        if base == Base::Uncorrelated {
            let rest = steps.split_off(steps.iter().rposition(Step::reads_outer_row)? + 1);
            // Over few rows, the optimiser drops limits and more.
            if rest
                .iter()
                .any(|it| matches!(it, Step::AggregateAll | Step::Limit { .. }))
            {
                return None;
            }
        }
        let is_table = |scan: &ScanId| match &tree[*scan].kind {
            ScanKind::Table(it) => it
                .table
                .as_ref()
                .is_some_and(|it| it.kind == TableKind::Table && !it.is_open),
            _ => true,
        };
        Some(Chain {
            steps: simplified(steps),
            base,
            may_hide_equality: builder.may_hide_equality,
            reads_only_tables: below.iter().all(is_table),
        })
    }
}

/// Drops what cannot change one row, and merges what the optimiser merges.
fn simplified(steps: Vec<Step>) -> Vec<Step> {
    let mut kept: Vec<Step> = Vec::new();
    let mut most_rows = i64::MAX;
    for mut step in steps.into_iter().rev() {
        let below = kept
            .iter()
            .rposition(|it| !matches!(it, Step::Project { .. }));
        let is_over_distinct = matches!(
            below.map(|it| &kept[it]),
            Some(Step::Group {
                has_aggregates: false,
                ..
            })
        );
        match step {
            Step::AggregateAll => most_rows = 1,
            Step::Limit { count, .. } if most_rows <= count => continue,
            Step::Limit {
                is_ordered: false,
                with_ties: false,
                ..
            } if is_over_distinct => {
                step = Step::Blocked(Obstacle::DistinctLimit);
            }
            Step::Limit {
                count,
                with_ties: false,
                ref mut is_ordered,
                ..
            } => {
                most_rows = count;
                if let Some(index) = below
                    && let Step::Limit {
                        is_ordered: is_inner_ordered,
                        with_ties: false,
                        ..
                    } = kept[index]
                    && !*is_ordered
                {
                    *is_ordered = is_inner_ordered;
                    kept.remove(index);
                }
            }
            _ => {}
        }
        kept.push(step);
    }
    kept.reverse();
    kept
}

/// A scan and all that it reads, through CTEs too.
fn scans_below(tree: &Tree, top: ScanId) -> FxHashSet<ScanId> {
    let mut found = FxHashSet::default();
    let mut pending = vec![top];
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(super::liveness::sources(tree, id));
        }
    }
    found
}

struct Builder<'a> {
    tree: &'a Tree,
    text: &'a str,
    outer: &'a [ColumnId],
    has_open_scan: bool,
    /// What the steps so far read of those below.
    needed: FxHashSet<ColumnId>,
    steps: Vec<Step>,
    /// Those of all its filters.
    terms: Vec<ExprId>,
    may_hide_equality: bool,
}

impl Builder<'_> {
    fn descend(&mut self, top: ScanId) -> Option<Base> {
        let tree = self.tree;
        let mut id = top;
        loop {
            let scan = &tree[id];
            if !matches!(
                scan.kind,
                ScanKind::Project { .. }
                    | ScanKind::With { .. }
                    | ScanKind::CteReference(_)
                    | ScanKind::Order { .. }
                    | ScanKind::Window { .. }
            ) {
                self.settle_limit();
            }
            id = match &scan.kind {
                ScanKind::With { body, .. } => *body,
                ScanKind::CteReference(cte) => tree[*cte].scan,
                // A sort without a limit is dropped.
                ScanKind::Order { input, .. } => *input,
                ScanKind::Project { input, computed } => {
                    let values = self.take_needed(computed);
                    self.project(&values)?;
                    *input
                }
                ScanKind::Window { input, functions } => {
                    let calls = self.take_needed(functions);
                    if !calls.is_empty() {
                        self.steps.push(Step::Blocked(Obstacle::Window));
                        self.project(&calls)?;
                    }
                    *input
                }
                ScanKind::Filter { input, predicate } => {
                    self.filter(*predicate)?;
                    *input
                }
                ScanKind::Distinct { input } => {
                    let keys: Vec<_> = scan.columns.iter().map(|it| self.symbol(*it)).collect();
                    self.needed = keys.iter().copied().collect();
                    self.steps.push(Step::Group {
                        keys,
                        has_aggregates: false,
                    });
                    // A `DISTINCT` over groups may be needless, and dropped.
                    let is_plain = !scan.is_open && !self.is_grouped(*input);
                    is_plain.then_some(*input)?
                }
                ScanKind::Aggregate(aggregate) => {
                    self.aggregate(aggregate)?;
                    aggregate.input
                }
                &ScanKind::Limit {
                    input,
                    offset,
                    count,
                    with_ties,
                } => {
                    self.limit(input, offset, count, with_ties)?;
                    input
                }
                ScanKind::Join(join) => return self.join(id, join),
                ScanKind::SetOperation { inputs, .. }
                    if !inputs.iter().any(|it| has_few_rows(tree, *it)) =>
                {
                    return self.opaque(id, Obstacle::SetOperation);
                }
                ScanKind::SingleRow => return Some(Base::SingleRow),
                ScanKind::Table(_) => return Some(Base::Uncorrelated),
                ScanKind::Unnest { collections }
                    if collections.iter().any(|it| self.reads_outer_row(*it)) =>
                {
                    return Some(Base::OuterUnnest);
                }
                ScanKind::Unnest { .. } => return Some(Base::Uncorrelated),
                ScanKind::Values { rows } if rows.len() > 1 && scan.columns.len() == 1 => {
                    let is_read = self.needed.contains(&scan.columns[0])
                        && rows.iter().any(|it| self.reads_outer_row(*it));
                    return is_read.then_some(Base::Blocked(Obstacle::Values));
                }
                _ => return None,
            };
        }
    }

    /// The column that an alias or a plain select item stands for.
    fn symbol(&self, mut column: ColumnId) -> ColumnId {
        loop {
            let source = match &self.tree[column].origin {
                Origin::Columns(sources) if sources.len() == 1 => Some(sources[0]),
                Origin::Expr(value) => self.tree[*value].as_column(),
                _ => None,
            };
            match source.filter(|it| !self.outer.contains(it)) {
                Some(source) => column = source,
                None => return column,
            }
        }
    }

    /// The values of those computed columns that something above reads.
    fn take_needed(&mut self, computed: &[ColumnId]) -> Vec<ExprId> {
        let needed = computed.iter().filter(|it| self.needed.remove(it));
        needed.filter_map(|it| self.tree.value(*it)).collect()
    }

    /// A name without a qualifier may belong to an inner table whose columns are not known.
    fn is_outer_column(&self, expr: &Expr) -> bool {
        let is_certain = || !self.has_open_scan || self.text[expr.span].contains('.');
        matches!(expr.kind, ExprKind::Column(column) if self.outer.contains(&column))
            && is_certain()
    }

    fn reads_outer_row(&self, root: ExprId) -> bool {
        self.tree
            .descendants(root)
            .any(|(_, expr)| self.is_outer_column(expr))
    }

    /// Those that it reads, also from within a subquery. The parameters of a lambda are none.
    fn inner_columns(&self, root: ExprId) -> Vec<ColumnId> {
        let mut columns = Vec::new();
        for (_, expr) in self.tree.descendants(root) {
            columns.extend(expr.as_column());
            columns.extend(expr.as_subquery().iter().flat_map(|it| &it.outer_columns));
        }
        columns.retain(|it| !self.outer.contains(it) && self.tree[*it].origin != Origin::Variable);
        columns.into_iter().map(|it| self.symbol(it)).collect()
    }

    /// Whether a subquery in an expression reads the outer row. `None` if that is not sure to matter.
    fn has_deep_correlation(&self, root: ExprId) -> Option<bool> {
        let tree = self.tree;
        for (_, expr) in tree.descendants(root) {
            let Some(subquery) = expr.as_subquery() else {
                continue;
            };
            let is_looked_up = expr.operands.iter().any(|it| self.reads_outer_row(*it));
            if is_looked_up && matches!(subquery.kind, SubqueryKind::In { .. }) {
                return Some(true);
            }
            if subquery
                .outer_columns
                .iter()
                .any(|it| self.outer.contains(it))
            {
                let below = scans_below(tree, subquery.scan);
                let has_table = below
                    .iter()
                    .any(|it| matches!(tree[*it].kind, ScanKind::Table(_)));
                let inside = Builder {
                    has_open_scan: self.has_open_scan || below.iter().any(|it| tree[*it].is_open),
                    needed: FxHashSet::default(),
                    steps: Vec::new(),
                    terms: Vec::new(),
                    ..*self
                };
                let is_dropped = subquery.kind == SubqueryKind::Exists
                    && may_always_have_a_row(tree, subquery.scan);
                return (has_table && !is_dropped && inside.filters_by_outer_row(&below))
                    .then_some(true);
            }
        }
        Some(false)
    }

    fn filters_by_outer_row(&self, scans: &FxHashSet<ScanId>) -> bool {
        scans.iter().any(|id| match &self.tree[*id].kind {
            ScanKind::Filter { predicate, .. } => self.reads_outer_row(*predicate),
            _ => false,
        })
    }

    fn project(&mut self, values: &[ExprId]) -> Option<()> {
        if values.is_empty() {
            return Some(());
        }
        let reads_outer_row = values.iter().any(|it| self.reads_outer_row(*it));
        self.steps.push(Step::Project { reads_outer_row });
        values.iter().try_for_each(|it| self.read(*it))
    }

    fn read(&mut self, value: ExprId) -> Option<()> {
        if self.has_deep_correlation(value)? {
            self.steps.push(Step::Blocked(Obstacle::TwoLevels));
        }
        self.needed.extend(self.inner_columns(value));
        super::liveness::is_kept_whole(self.tree, value).then_some(())
    }

    fn filter(&mut self, predicate: ExprId) -> Option<()> {
        let terms: Vec<ExprId> = conjuncts(self.tree, predicate)
            .filter(|it| !is_fixed(self.tree, *it))
            .collect();
        self.filter_by(&terms)
    }

    fn filter_by(&mut self, terms: &[ExprId]) -> Option<()> {
        if terms.is_empty() {
            return Some(());
        }
        self.terms.extend(terms);
        let correlated: Vec<ExprId> = terms
            .iter()
            .copied()
            .filter(|it| self.reads_outer_row(*it))
            .collect();
        let mut reads = Vec::new();
        let mut fixes = Vec::new();
        for &term in &correlated {
            let columns = self.inner_columns(term);
            match self.fixed_column(term) {
                Some(column) => fixes.push(column),
                None => {
                    self.may_hide_equality |=
                        !columns.is_empty() && !self.is_surely_no_equality(term)
                }
            }
            reads.extend(columns);
        }
        self.steps.push(Step::Filter {
            reads_outer_row: !correlated.is_empty(),
            reads,
            fixes,
        });
        terms.iter().try_for_each(|it| self.read(*it))
    }

    /// `(a OR b) AND b` is `b`, which may no longer read the outer row.
    fn may_absorb_a_term(&self) -> bool {
        let tree = self.tree;
        let choices = self
            .terms
            .iter()
            .filter(|it| tree[**it].kind == ExprKind::Or);
        let mut sides = choices.flat_map(|it| &tree[*it].operands);
        sides.any(|side| {
            let is_alike = |term: &ExprId| {
                tree[*term].kind == tree[*side].kind
                    && self.inner_columns(*term) == self.inner_columns(*side)
            };
            self.terms.iter().any(is_alike)
        })
    }

    /// The inner column that a term makes equal to a value of the outer row.
    fn fixed_column(&self, term: ExprId) -> Option<ColumnId> {
        let tree = self.tree;
        let (ExprKind::Compare(Comparison::Equal), &[left, right]) =
            (&tree[term].kind, &tree[term].operands[..])
        else {
            return None;
        };
        [[left, right], [right, left]]
            .into_iter()
            .find_map(|[inner, outer]| {
                let mut value = &tree[inner];
                while let ExprKind::Cast(_) = value.kind {
                    let operand = &tree[value.operands[0]];
                    value = Some(operand).filter(|it| can_coerce(&it.ty, &value.ty))?;
                }
                let column = value.as_column().filter(|it| !self.outer.contains(it))?;
                let is_constant =
                    self.inner_columns(outer).is_empty() && tree.is_deterministic(outer);
                is_constant.then(|| self.symbol(column))
            })
    }

    fn is_surely_no_equality(&self, term: ExprId) -> bool {
        let tree = self.tree;
        let operands = &tree[term].operands;
        match tree[term].kind {
            ExprKind::Compare(Comparison::Equal) => operands.iter().all(|it| {
                !matches!(
                    tree[tree.written(*it)].kind,
                    ExprKind::Row
                        | ExprKind::Field(_)
                        | ExprKind::UnknownField(_)
                        | ExprKind::Cast(CastKind::Try)
                )
            }),
            ExprKind::Compare(_) | ExprKind::Like { .. } => true,
            ExprKind::Between { .. } | ExprKind::InList { .. } => {
                operands.len() > 2 && !tree.is_same(operands[1], operands[2])
            }
            // A term that all sides share is taken out.
            ExprKind::Or => {
                operands.iter().all(|it| tree[*it].kind != ExprKind::And)
                    && !tree.is_same(operands[0], operands[1])
            }
            _ => false,
        }
    }

    fn aggregate(&mut self, aggregate: &Aggregate) -> Option<()> {
        let tree = self.tree;
        let calls = self.take_needed(&aggregate.aggregates);
        let keys: Vec<ColumnId> = aggregate.keys.iter().map(|it| self.symbol(*it)).collect();
        self.needed = keys.iter().copied().collect();
        self.steps.push(match aggregate.grouping_sets.len() {
            // The count of one row is known without reading it.
            _ if keys.is_empty()
                && has_few_rows(tree, aggregate.input)
                && calls.iter().all(|it| tree[*it].operands.is_empty()) =>
            {
                return None;
            }
            1 if keys.is_empty() => Step::AggregateAll,
            1 => Step::Group {
                keys,
                has_aggregates: !calls.is_empty(),
            },
            _ => Step::Blocked(Obstacle::GroupingSets),
        });
        // Where each aggregate has a `FILTER`, the optimiser adds a filter below them.
        let has_filter =
            |call: &ExprId| tree[*call].as_call().is_some_and(|it| it.filter.is_some());
        if aggregate.keys.is_empty() && !calls.is_empty() && calls.iter().all(has_filter) {
            self.steps.push(Step::Filter {
                reads_outer_row: false,
                reads: Vec::new(),
                fixes: Vec::new(),
            });
        }
        let mut values = self.take_needed(&aggregate.keys);
        values.extend(calls.iter().flat_map(|it| tree[*it].children()));
        let is_bare_outer_column = values.iter().any(|it| self.is_outer_column(&tree[*it]));
        let (plain, computed): (Vec<_>, Vec<_>) = values
            .into_iter()
            .partition(|it| tree[*it].as_column().is_some());
        plain.into_iter().try_for_each(|it| self.read(it))?;
        self.project(&computed).filter(|()| !is_bare_outer_column)
    }

    fn is_grouped(&self, top: ScanId) -> bool {
        let is_group = |id: &ScanId| {
            matches!(
                self.tree[*id].kind,
                ScanKind::Aggregate(_) | ScanKind::Distinct { .. }
            )
        };
        scans_below(self.tree, top).iter().any(is_group)
    }

    fn limit(
        &mut self,
        input: ScanId,
        offset: Option<RowCount>,
        count: Option<RowCount>,
        with_ties: bool,
    ) -> Option<()> {
        let keys = match &self.tree[input].kind {
            ScanKind::Order { keys, .. } => keys.iter().map(|it| it.expr).collect(),
            _ => Vec::new(),
        };
        match (offset, count) {
            (Some(RowCount::Parameter), _) | (_, Some(RowCount::Parameter)) => return None,
            (Some(RowCount::Fixed(1..)), _) if has_few_rows(self.tree, input) => return None,
            (Some(RowCount::Fixed(1..)), _) => self.steps.push(Step::Blocked(Obstacle::Offset)),
            (_, Some(RowCount::Fixed(count))) => self.steps.push(Step::Limit {
                count,
                is_ordered: !keys.is_empty(),
                with_ties,
                passes: Vec::new(),
            }),
            (_, None) => return Some(()),
        }
        // The sort of one row is dropped, with its keys.
        if has_few_rows(self.tree, input) {
            return Some(());
        }
        let (plain, computed): (Vec<_>, Vec<_>) = keys
            .into_iter()
            .partition(|it| self.tree[*it].as_column().is_some());
        plain.into_iter().try_for_each(|it| self.read(it))?;
        self.project(&computed)
    }

    /// A limit moves down through projections. This is where the last one has come to rest.
    fn settle_limit(&mut self) {
        let last = self
            .steps
            .iter_mut()
            .rfind(|it| !matches!(it, Step::Project { .. }));
        if let Some(Step::Limit { passes, .. }) = last {
            *passes = self.needed.iter().copied().collect();
        }
    }

    fn join(&mut self, id: ScanId, join: &Join) -> Option<Base> {
        let tree = self.tree;
        // A join with one row becomes a projection, or goes.
        if has_few_rows(tree, join.left) || has_few_rows(tree, join.right) {
            return None;
        }
        if join.kind == JoinKind::Inner {
            let terms = join
                .condition
                .into_iter()
                .flat_map(|it| conjuncts(tree, it));
            let correlated: Vec<ExprId> = terms.filter(|it| self.reads_outer_row(*it)).collect();
            self.filter_by(&correlated)?;
        }
        self.opaque(id, Obstacle::Join)
    }

    /// A base that is in the way if anything in it reads the outer row.
    fn opaque(&self, top: ScanId, obstacle: Obstacle) -> Option<Base> {
        let tree = self.tree;
        let mut below = scans_below(tree, top);
        let unnests_outer_row = |id: &ScanId| matches!(&tree[*id].kind, ScanKind::Unnest { collections } if collections.iter().any(|it| self.reads_outer_row(*it)));
        if self.filters_by_outer_row(&below) || below.iter().any(unnests_outer_row) {
            return Some(Base::Blocked(obstacle));
        }
        below.remove(&top);
        let mut exprs = below.iter().flat_map(|it| tree[*it].exprs(tree));
        let is_plain = exprs
            .all(|it| !self.reads_outer_row(it) && self.has_deep_correlation(it) == Some(false));
        is_plain.then_some(Base::Uncorrelated)
    }
}

/// Whether the optimiser may know that a scan has at most one row.
pub(super) fn has_few_rows(tree: &Tree, mut id: ScanId) -> bool {
    loop {
        id = match &tree[id].kind {
            ScanKind::SingleRow
            | ScanKind::Limit {
                count: Some(RowCount::Fixed(..=1) | RowCount::Parameter),
                ..
            } => return true,
            ScanKind::Values { rows } => return rows.len() <= 1,
            ScanKind::Aggregate(aggregate) if aggregate.keys.is_empty() => return true,
            ScanKind::Join(join) => {
                return with_stack(|| {
                    has_few_rows(tree, join.left) && has_few_rows(tree, join.right)
                });
            }
            _ => match super::liveness::sources(tree, id)[..] {
                [only] => only,
                _ => return false,
            },
        };
    }
}

/// Whether the optimiser may know what `EXISTS` gives, and drop it.
pub(super) fn may_always_have_a_row(tree: &Tree, top: ScanId) -> bool {
    scans_below(tree, top)
        .iter()
        .any(|id| match &tree[*id].kind {
            ScanKind::SingleRow | ScanKind::Values { .. } => true,
            ScanKind::Aggregate(aggregate) => aggregate.grouping_sets.iter().any(Vec::is_empty),
            _ => false,
        })
}
