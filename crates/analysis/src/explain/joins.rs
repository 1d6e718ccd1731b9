//! The order of each run of inner joins.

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
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum OrderedBy {
    Cost,
    CostInParts,
    NoStatistics,
    Session,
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
            OrderedBy::Session => "the session keeps Trino from ordering them by cost",
            OrderedBy::NoStatistics => "Trino has no statistics to order them by",
        }
    }
}

pub(super) fn of(db: &Db, statement: Statement<'_>) -> Vec<Joins> {
    let analysis = semantics::analyze(db, statement);
    let settings = statement.file(db).settings(db);
    joins::join_orders(analysis, settings, &FromClauses::new(&analysis.tree))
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
    }: &JoinOrder,
) -> Joins {
    let ordered_by = match choice {
        Choice::ByCost => OrderedBy::Cost,
        Choice::InParts(_) => OrderedBy::CostInParts,
        Choice::NoStatistics => OrderedBy::NoStatistics,
        Choice::Forbidden => OrderedBy::Session,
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
    }
}

fn order(graph: &Graph, step: &Step) -> Order {
    Order {
        order: step.outline(graph),
        rows: step.rows.round() as u64,
        memory: step.memory().round() as u64,
    }
}
