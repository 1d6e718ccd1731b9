//! How a statement's relations are joined, how large each join is, and which order would cost least.
//!
//! Sizes are estimates from statistics. A join of something without statistics gets no estimate at all.

mod estimate;
mod from_clause;
mod graph;
mod search;
mod selectivity;

use catalog::{PropertyValue, Settings};
pub use from_clause::{FromClause, FromClauses, Link, Place, conjuncts};
pub use graph::{Graph, Input, Key, Term};
pub use search::{Sides, Step};
use semantics::{Analysis, Session};

pub const STRATEGY: &str = "join_reordering_strategy";
pub const DISTRIBUTION: &str = "join_distribution_type";
pub const MAX_REORDERED_JOINS: &str = "max_reordered_joins";
const DEFAULT_MAX_REORDERED_JOINS: usize = 8;

/// The orders of one run of inner joins.
#[derive(Debug)]
pub struct JoinOrder {
    pub graph: Graph,
    pub written: Step,
    /// The written order, after what Trino does to it without weighing costs.
    pub kept: Step,
    pub best: Step,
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
        const MIN_BYTES_SAVED: f64 = 32.0 * 1024.0;
        let (kept, best) = (self.kept.memory(), self.best.memory());
        kept > 1.5 * best && kept - best > MIN_BYTES_SAVED && self.kept.cost > self.best.cost
    }
}

/// What a session says about joins.
#[derive(Clone, Copy, Debug)]
pub struct JoinSession {
    pub orders_by_cost: bool,
    pub avoids_cross_joins: bool,
    pub picks_distribution: bool,
    pub max_joins: usize,
}

impl JoinSession {
    pub fn new(session: &Session) -> JoinSession {
        let is = |name, values: &[&str]| matches!(session.properties.get(name), Some(PropertyValue::Text(text)) if values.iter().any(|it| text.eq_ignore_ascii_case(it)));
        let max_joins = match session.properties.get(MAX_REORDERED_JOINS) {
            Some(PropertyValue::Number(number)) => number.parse().ok(),
            _ => None,
        };
        JoinSession {
            orders_by_cost: !is(STRATEGY, &["NONE", "ELIMINATE_CROSS_JOINS"]),
            avoids_cross_joins: !is(STRATEGY, &["NONE"]),
            picks_distribution: !is(DISTRIBUTION, &["PARTITIONED", "BROADCAST"]),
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
    let is_hindered = !session.orders_by_cost || most_joins > session.max_joins;
    let mut statistics = analysis
        .tree
        .table_scans()
        .filter_map(|(_, scan)| settings.table_statistics(&scan.name));
    statistics.any(|statistics| is_hindered || !statistics.is_analyzed)
}

/// One for each run of inner joins whose inputs all have an estimate.
pub fn join_orders(
    analysis: &Analysis,
    settings: &Settings,
    clauses: &FromClauses,
) -> Vec<JoinOrder> {
    if clauses.all.is_empty() || analysis.has_errors() {
        return Vec::new();
    }
    let session = JoinSession::new(&analysis.session);
    let order = |graph: Graph| {
        let is_analyzed = graph.inputs.iter().all(|input| input.is_analyzed);
        let choice = match (is_analyzed, session.orders_by_cost) {
            (false, _) => Choice::NoStatistics,
            (true, false) => Choice::Forbidden,
            (true, true) if graph.joins.len() > session.max_joins => {
                Choice::InParts(session.max_joins)
            }
            (true, true) => Choice::ByCost,
        };
        let written = search::written(&graph);
        let mut kept = match session.avoids_cross_joins
            && graph.inputs.len() > 2
            && written.cross_join().is_some()
        {
            true => search::without_cross_joins(&graph),
            false => written.clone(),
        };
        if is_analyzed && session.picks_distribution {
            kept = search::with_smaller_builds(&graph, kept);
        }
        let best = Some(search::best(&graph))
            .filter(|best| best.cost < written.cost)
            .unwrap_or_else(|| written.clone());
        JoinOrder {
            graph,
            written,
            kept,
            best,
            choice,
        }
    };
    estimate::graphs(&analysis.tree, settings, clauses)
        .into_iter()
        .map(order)
        .collect()
}
