//! The order of each run of inner joins, and of each outer join.

use plan::joins::{self, Choice, FromClauses, Graph, JoinOrder, Step};
use semantics::{Db, Statement};
use serde::Serialize;

#[derive(Serialize)]
pub struct Joins {
    pub inputs: Vec<Input>,
    pub ordered_by: OrderedBy,
    pub written: Order,
    /// `None` where Trino orders by cost.
    pub expected: Option<Order>,
    pub best: Order,
    /// The joins that Trino is expected to run, each after those below it. Empty if the source may run some.
    pub steps: Vec<PlannedJoin>,
}

#[derive(Serialize)]
pub struct PlannedJoin {
    /// The inputs that stream past.
    pub probe: Vec<String>,
    /// The inputs that are held in memory.
    pub build: Vec<String>,
    /// `broadcast` or `partitioned`.
    pub distribution: &'static str,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum OrderedBy {
    Cost,
    CostInParts,
    NoStatistics,
    Session,
    Source,
}

#[derive(Serialize)]
pub struct Input {
    pub name: String,
    pub rows: u64,
}

#[derive(Serialize)]
pub struct Order {
    pub order: String,
    pub rows: u64,
    pub memory: u64,
}

impl Joins {
    /// The orders that are worth showing, each with its label.
    pub fn orders(&self) -> impl Iterator<Item = (&'static str, &Order)> {
        let expected = self
            .expected
            .as_ref()
            .filter(|it| it.order != self.written.order);
        std::iter::once(("written", &self.written))
            .chain(expected.map(|it| ("expected", it)))
            .chain([("best", &self.best)])
    }
}

impl OrderedBy {
    pub fn cause(self) -> &'static str {
        match self {
            OrderedBy::Cost => "Trino orders them by cost",
            OrderedBy::CostInParts => "Trino orders only some at a time by cost",
            OrderedBy::Source => "the source runs some of them, or may",
            OrderedBy::Session => "the session keeps Trino from ordering them by cost",
            OrderedBy::NoStatistics => "Trino has no statistics to order them by",
        }
    }
}

pub(super) fn of(db: &Db, statement: Statement<'_>) -> Vec<Joins> {
    let analysis = semantics::analyze(db, statement);
    let clauses = FromClauses::new(&analysis.tree);
    joins::join_orders(
        db,
        statement,
        &analysis,
        &clauses,
        Some(plan::pushdown(db, statement)),
    )
    .iter()
    .map(describe)
    .collect()
}

fn describe(
    JoinOrder {
        graph,
        written,
        kept,
        best,
        choice,
        ..
    }: &JoinOrder,
) -> Joins {
    let ordered_by = match choice {
        Choice::ByCost => OrderedBy::Cost,
        Choice::InParts(_) => OrderedBy::CostInParts,
        Choice::NoStatistics => OrderedBy::NoStatistics,
        Choice::Forbidden => OrderedBy::Session,
        Choice::BySource => OrderedBy::Source,
    };
    let names = |step: &Step| {
        step.sequence()
            .into_iter()
            .map(|it| graph.inputs[it].name.clone())
            .collect()
    };
    let planned = |sides: &joins::Sides| PlannedJoin {
        probe: names(&sides.probe),
        build: names(&sides.build),
        distribution: if sides.is_broadcast {
            "broadcast"
        } else {
            "partitioned"
        },
    };
    Joins {
        inputs: graph
            .inputs
            .iter()
            .map(|it| Input {
                name: it.name.clone(),
                rows: it.rows.round() as u64,
            })
            .collect(),
        ordered_by,
        written: order(graph, written),
        expected: matches!(choice, Choice::NoStatistics | Choice::Forbidden)
            .then(|| order(graph, kept)),
        best: order(graph, best),
        steps: kept
            .joins()
            .into_iter()
            .filter(|_| *choice != Choice::BySource)
            .map(planned)
            .collect(),
    }
}

fn order(graph: &Graph, step: &Step) -> Order {
    Order {
        order: step.outline(graph),
        rows: step.rows.round() as u64,
        memory: step.memory().round() as u64,
    }
}
