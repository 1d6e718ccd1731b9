//! Joins that Trino will run in a costly order.

mod comments;
mod cross_join_order;
mod join_session_property;
mod large_build_side;
mod reorder;
pub(crate) mod sizes;
mod too_many_joins;

use plan::joins::{Choice, JoinOrder, Step};
use semantics::tree::Span;

use self::sizes::bytes_text;
use crate::Context;

pub(super) const RULES: &[crate::Rule] = &[
    cross_join_order::RULE,
    join_session_property::RULE,
    large_build_side::RULE,
    too_many_joins::RULE,
];

/// Reports at the last input of a step, with the best order and both actions.
fn advise(cx: &mut Context<'_>, order: &JoinOrder, step: &Step, message: String) {
    let cause = match order.choice {
        Choice::Forbidden => "the session keeps Trino from ordering joins by cost",
        Choice::NoStatistics => "without statistics Trino cannot order joins by cost",
        Choice::ByCost | Choice::BySource | Choice::InParts(_) => {
            "which joins Trino weighs together depends on the written order"
        }
    };
    let outline = order.best.outline(&order.graph);
    let memory = bytes_text(order.best_memory);
    let is_better = order.is_improvable() || avoidable_cross_join(order).is_some();
    let fixes = [
        is_better.then(|| reorder::fix(cx, order)).flatten(),
        join_session_property::fix(cx, order),
    ];
    let finding = cx.report(span_of(cx, order, step), message);
    finding.fixes.extend(fixes.into_iter().flatten());
    if is_better {
        finding.help(format!(
            "{cause}; the order `{outline}` holds about {memory} in memory"
        ));
    }
}

fn span_of(cx: &Context<'_>, order: &JoinOrder, step: &Step) -> Span {
    cx.tree[order.graph.inputs[step.inputs.ilog2() as usize].scan].span
}

fn avoidable_cross_join(order: &JoinOrder) -> Option<&plan::joins::Sides> {
    order
        .written
        .cross_join()
        .filter(|_| order.choice.keeps_order() && order.best.cross_join().is_none())
}
