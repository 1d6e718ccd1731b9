//! The order of each run of inner joins.

use lint::{bytes_text, rows_text};
use plan::joins::{self, Choice, FromClauses, Graph, JoinOrder, Step};
use semantics::{Db, Statement};
use serde::Serialize;

#[derive(Serialize)]
pub struct Joins {
    inputs: Vec<Input>,
    ordered_by: &'static str,
    written: Order,
    /// `None` where Trino orders by cost.
    expected: Option<Order>,
    best: Order,
}

#[derive(Serialize)]
struct Input {
    name: String,
    rows: u64,
}

#[derive(Serialize)]
struct Order {
    order: String,
    rows: u64,
    memory: u64,
}

pub fn of(db: &Db, statement: Statement<'_>) -> Vec<Joins> {
    let analysis = semantics::analyze(db, statement);
    let settings = statement.file(db).project(db).settings(db);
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
        Choice::ByCost => "cost",
        Choice::InParts(_) => "cost-in-parts",
        Choice::NoStatistics => "no-statistics",
        Choice::Forbidden => "session",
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

pub fn lines(joins: &Joins) -> Vec<String> {
    let cause = match joins.ordered_by {
        "cost" => "Trino orders them by cost",
        "cost-in-parts" => "Trino orders only some at a time by cost",
        "session" => "the session keeps Trino from ordering them by cost",
        _ => "Trino has no statistics to order them by",
    };
    let mut lines = vec![format!(
        "joins, about {}: {cause}",
        rows_text(joins.best.rows as f64)
    )];
    lines.extend(
        joins
            .inputs
            .iter()
            .map(|it| format!("  input      {}: {}", it.name, rows_text(it.rows as f64))),
    );
    let expected = joins
        .expected
        .as_ref()
        .filter(|it| it.order != joins.written.order);
    for (label, order) in [
        ("written", Some(&joins.written)),
        ("expected", expected),
        ("best", Some(&joins.best)),
    ] {
        lines.extend(order.map(|it| {
            format!(
                "  {label:9}  {}: {} in memory",
                it.order,
                bytes_text(it.memory as f64)
            )
        }));
    }
    lines
}
