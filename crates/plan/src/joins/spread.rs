//! How rows are spread over the workers. Trino does not broadcast to a side that is spread by the join's key already:
//! it shuffles the other side to match.

use semantics::tree::{ColumnId, JoinKind};

use super::{Graph, Step};

/// Makes such joins of a plan partitioned. It gives the columns, all equal, by which the result is spread.
pub(super) fn settle(graph: &Graph, step: &mut Step) -> Vec<ColumnId> {
    let Some(sides) = &mut step.sides else {
        return graph.inputs[step.inputs.trailing_zeros() as usize]
            .spread_by
            .clone();
    };
    let of_probe = settle(graph, &mut sides.probe);
    settle(graph, &mut sides.build);
    let classes: Vec<usize> = graph
        .classes_between(sides.probe.inputs, sides.build.inputs)
        .collect();

    // The keys of a side that an outer join pads may be NULL anywhere.
    let is_whole =
        |input: usize| graph.kind == JoinKind::Inner || !graph.keeps_rows_of(3 ^ 1 << input);
    let columns = |class: usize| {
        let keys = graph.classes[class]
            .iter()
            .filter(|key| step.inputs >> key.input & 1 == 1 && is_whole(key.input));
        keys.filter_map(|key| key.column).collect::<Vec<_>>()
    };
    let is_spread_by = |class: &&usize| {
        graph.classes[**class]
            .iter()
            .any(|key| key.column.is_some_and(|it| of_probe.contains(&it)))
    };
    match (classes.iter().find(is_spread_by), &classes[..]) {
        (Some(class), _) => {
            sides.is_broadcast = false;
            let is_probe_whole = is_whole(sides.probe.inputs.trailing_zeros() as usize);
            [
                columns(*class),
                if is_probe_whole { of_probe } else { Vec::new() },
            ]
            .concat()
        }
        (None, _) if sides.is_broadcast => of_probe,
        (None, [class]) => columns(*class),
        (None, _) => Vec::new(),
    }
}
