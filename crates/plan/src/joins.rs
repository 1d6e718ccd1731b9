//! How a statement's relations are joined, how large each join is, and which order would cost least.
//!
//! Sizes are estimates from statistics. A join of something without statistics gets no estimate at all.

mod estimate;
mod from_clause;
mod graph;
mod kinds;
mod optimizer;
mod search;
mod selectivity;
mod spread;

use catalog::connectors::Outcome;
use catalog::{PropertyValue, Settings, TableKind};
pub use from_clause::{FromClause, FromClauses, Link, Place, conjuncts};
pub use graph::{Graph, Input, Key, Term};
pub use search::{Sides, Step};
use semantics::tree::JoinKind;
use semantics::{Analysis, Db, Session, Statement};

use crate::{Operation, Pushdown};

pub const STRATEGY: &str = "join_reordering_strategy";
pub const DISTRIBUTION: &str = "join_distribution_type";
pub const MAX_REORDERED_JOINS: &str = "max_reordered_joins";
const DEFAULT_MAX_REORDERED_JOINS: usize = 8;

const DEFAULT_MAX_BROADCAST_BYTES: f64 = 100.0 * 1024.0 * 1024.0;

/// The orders of one run of inner joins, or of one outer join.
#[derive(Debug)]
pub struct JoinOrder {
    pub graph: Graph,
    pub written: Step,
    /// What Trino makes of the written order.
    pub kept: Step,
    pub best: Step,
    /// The bytes of the hash tables in what Trino would make of the best order.
    pub best_memory: f64,
    pub choice: Choice,
}

/// How Trino comes by its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    ByCost,
    /// By cost, but only among this many joins at a time.
    InParts(usize),
    NoStatistics,
    /// It has statistics, and the session forbids using them.
    Forbidden,
    /// The source runs some of the joins, or may.
    BySource,
}

impl Choice {
    /// Whether Trino weighs no other order by cost.
    pub fn keeps_order(self) -> bool {
        matches!(self, Choice::Forbidden | Choice::NoStatistics)
    }
}

impl JoinOrder {
    /// The best order saves enough memory to stand out from the error of the estimates.
    pub fn is_improvable(&self) -> bool {
        // Trino reserves this much for any hash table, however few its rows, so it never shows a smaller saving.
        const MIN_BYTES_SAVED: f64 = 512.0 * 1024.0;
        let is_guessed = self.graph.inputs.iter().any(|input| input.is_guessed);
        let margin = if is_guessed { 4.0 } else { 1.5 };
        let kept = self.kept.memory();
        kept > margin * self.best_memory
            && kept - self.best_memory > MIN_BYTES_SAVED
            && self.kept.cost > self.best.cost
    }
}

/// What a session says about joins.
#[derive(Clone, Copy, Debug)]
pub struct JoinSession {
    pub orders_by_cost: bool,
    pub avoids_cross_joins: bool,
    pub picks_distribution: bool,
    pub broadcasts_all: bool,
    pub max_broadcast_bytes: f64,
    pub max_joins: usize,
}

impl JoinSession {
    pub fn new(session: &Session) -> JoinSession {
        let is = |name, values: &[&str]| matches!(session.properties.get(name), Some(PropertyValue::Text(text)) if values.iter().any(|it| text.eq_ignore_ascii_case(it)));
        let max_joins = match session.properties.get(MAX_REORDERED_JOINS) {
            Some(PropertyValue::Number(number)) => number.parse().ok(),
            _ => None,
        };
        let max_broadcast_bytes = match session.properties.get("join_max_broadcast_table_size") {
            Some(PropertyValue::Text(size)) => catalog::connectors::quantity(size),
            _ => None,
        };
        JoinSession {
            orders_by_cost: !is(STRATEGY, &["NONE", "ELIMINATE_CROSS_JOINS"]),
            avoids_cross_joins: !is(STRATEGY, &["NONE"]),
            picks_distribution: !is(DISTRIBUTION, &["PARTITIONED", "BROADCAST"]),
            broadcasts_all: is(DISTRIBUTION, &["BROADCAST"]),
            max_broadcast_bytes: max_broadcast_bytes.unwrap_or(DEFAULT_MAX_BROADCAST_BYTES),
            max_joins: max_joins.unwrap_or(DEFAULT_MAX_REORDERED_JOINS),
        }
    }
}

/// A quick test that is `false` if each of [`join_orders`] would be [`Choice::ByCost`].
pub fn may_keep_written_order(
    analysis: &Analysis,
    settings: &Settings,
    clauses: &FromClauses,
) -> bool {
    let Some(most_joins) = clauses.all.iter().map(|clause| clause.links.len()).max() else {
        return false;
    };
    let session = JoinSession::new(&analysis.session);
    let is_hindered =
        !session.orders_by_cost || !session.picks_distribution || most_joins > session.max_joins;
    analysis.tree.table_scans().any(|(_, scan)| {
        let is_view = scan
            .table
            .as_ref()
            .is_some_and(|it| it.kind == TableKind::View);
        let statistics = settings.table_statistics(&scan.name);
        statistics.map_or(is_view, |it| is_hindered || !it.is_analyzed)
    })
}

/// One for each run of inner joins, and each outer join, whose inputs all have an estimate.
pub fn join_orders(
    db: &Db,
    statement: Statement<'_>,
    analysis: &Analysis,
    clauses: &FromClauses,
    pushdown: Option<&Pushdown>,
) -> Vec<JoinOrder> {
    orders_where(db, statement, analysis, clauses, pushdown, |_| true)
}

/// Those of [`join_orders`] that Trino does not choose by cost. The search for the best order is spared for the others.
pub fn orders_not_by_cost(
    db: &Db,
    statement: Statement<'_>,
    analysis: &Analysis,
    clauses: &FromClauses,
    pushdown: Option<&Pushdown>,
) -> Vec<JoinOrder> {
    orders_where(db, statement, analysis, clauses, pushdown, |choice| {
        choice != Choice::ByCost
    })
}

fn orders_where(
    db: &Db,
    statement: Statement<'_>,
    analysis: &Analysis,
    clauses: &FromClauses,
    pushdown: Option<&Pushdown>,
    is_wanted: fn(Choice) -> bool,
) -> Vec<JoinOrder> {
    if clauses.all.is_empty() || analysis.has_errors() {
        return Vec::new();
    }
    let tree = &analysis.tree;
    let session = JoinSession::new(&analysis.session);
    let steps = pushdown
        .iter()
        .flat_map(|it| &it.scans)
        .flat_map(|scan| &scan.steps);
    let may_be_pushed = |step: &&crate::Step| {
        step.operation == Operation::Join
            && matches!(step.outcome, Outcome::Enforced | Outcome::Unknown)
    };
    let pushed: Vec<_> = steps
        .filter(may_be_pushed)
        .filter_map(|step| step.span)
        .collect();
    let order = |graph: Graph| {
        let is_inner = graph.kind == JoinKind::Inner;
        let is_known = graph
            .inputs
            .iter()
            .all(|input| input.known.rows.is_some() && (input.is_analyzed || !is_inner));
        let may_weigh = if is_inner {
            session.orders_by_cost
        } else {
            session.picks_distribution
        };
        let choice = match () {
            _ if graph
                .joins
                .iter()
                .any(|(scan, ..)| pushed.contains(&tree[*scan].span)) =>
            {
                Choice::BySource
            }
            _ if !is_known => Choice::NoStatistics,
            _ if !may_weigh => Choice::Forbidden,
            _ if graph.joins.len() > session.max_joins => Choice::InParts(session.max_joins),
            _ => Choice::ByCost,
        };
        if !is_wanted(choice) {
            return None;
        }
        let written = search::written(&graph);
        let best = Some(search::best(&graph)).filter(|best| best.cost < written.cost);
        let best = best.unwrap_or_else(|| written.clone());
        Some(JoinOrder {
            kept: optimizer::plan(&graph, session, &written).step,
            best_memory: optimizer::plan(&graph, session, &best).step.memory(),
            graph,
            written,
            best,
            choice,
        })
    };
    estimate::graphs(db, statement, tree, clauses, session)
        .into_iter()
        .filter_map(order)
        .collect()
}
