//! The plan that Trino's optimizer makes of joins, from what it knows of their sizes.
//!
//! - Inner joins whose tables are all analysed are ordered by cost.
//! - Any other join stays where it is. If the sizes of both its sides are known, the cheaper one is built. If not, a side
//!   whose tables are known to be small, or far smaller, is.
//!
//! Costs are those of a small cluster. On a large one, Trino broadcasts less often.

use semantics::tree::{ColumnId, JoinKind};
use smallvec::SmallVec;

use super::JoinSession;
use super::graph::{Graph, Input, members};
use super::search::{MAX_INPUTS_SEARCHED_IN_FULL, Step};

// What a byte costs, with Trino's default weights for processor, memory and network.
const BROADCAST: Prices = Prices {
    probe: 75.0,
    build: 175.0,
};
const PARTITIONED: Prices = Prices {
    probe: 165.0,
    build: 250.0,
};
const PRICE_OF_OUTPUT: f64 = 75.0;

/// Each further key of a join counts for this much of the one before, as keys are seldom independent.
const KEY_INDEPENDENCE: f64 = 0.25;

/// How many times larger one side must be for a rough size to decide.
const CLEARLY_LARGER: f64 = 8.0;

struct Prices {
    probe: f64,
    build: f64,
}

/// What Trino believes of some joined inputs, which may be far from what is estimated here.
#[derive(Clone)]
struct Belief {
    inputs: u64,
    /// `None` if it has no estimate.
    rows: Option<f64>,
    /// By class of keys. Empty if it has no counts of distinct values.
    distinct: Vec<f64>,
    /// The bytes of the tables below. `None` above a join, which may make more rows than it reads.
    source_bytes: Option<f64>,
    is_one_row: bool,
    cost: f64,
}

#[derive(Clone, Copy)]
struct Decision {
    is_swapped: bool,
    is_broadcast: bool,
    cost: f64,
}

struct Optimizer<'a> {
    graph: &'a Graph,
    session: JoinSession,
}

pub(super) struct Plan {
    pub step: Step,
    /// What Trino expects, if it has an estimate.
    pub rows: Option<f64>,
    pub spread_by: Vec<ColumnId>,
}

/// What Trino runs if the joins are written in an order.
pub(super) fn plan(graph: &Graph, session: JoinSession, written: &Step) -> Plan {
    let optimizer = Optimizer { graph, session };
    let has_cross_join = written.joins().iter().any(|it| it.is_cross);
    let (mut step, belief) =
        match session.avoids_cross_joins && graph.inputs.len() > 2 && has_cross_join {
            true => optimizer.plan(&super::search::without_cross_joins(
                graph,
                &written.sequence(),
            )),
            false => optimizer.plan(written),
        };
    Plan {
        spread_by: super::spread::settle(graph, &mut step),
        step,
        rows: belief.rows,
    }
}

impl Optimizer<'_> {
    fn plan(&self, step: &Step) -> (Step, Belief) {
        let Some(sides) = &step.sides else {
            return (
                step.clone(),
                self.input(step.inputs.trailing_zeros() as usize),
            );
        };
        if let Some(reordered) = self.by_cost(step.inputs) {
            return reordered;
        }
        let (left, of_left) = self.plan(&sides.probe);
        let (right, of_right) = self.plan(&sides.build);
        let decision = self.decide(&of_left, &of_right, self.session.picks_distribution);
        (
            self.step(left, right, decision),
            self.join(&of_left, &of_right, 0.0),
        )
    }

    fn step(&self, left: Step, right: Step, decision: Decision) -> Step {
        let mut step = match decision.is_swapped {
            true => Step::join(self.graph, right, left),
            false => Step::join(self.graph, left, right),
        };
        if let Some(sides) = &mut step.sides {
            sides.is_broadcast = decision.is_broadcast;
        }
        step
    }

    fn input(&self, index: usize) -> Belief {
        let Input {
            known, is_analyzed, ..
        } = self.graph.inputs[index];
        let count = |class: &Vec<_>| {
            let keys = self.graph.keys_in(class, 1 << index);
            keys.map(|count| count.min(known.rows.unwrap_or(count)))
                .fold(f64::INFINITY, f64::min)
        };
        Belief {
            inputs: 1 << index,
            rows: known.rows,
            distinct: self
                .graph
                .classes
                .iter()
                .filter(|_| is_analyzed)
                .map(count)
                .collect(),
            source_bytes: known.source_bytes,
            is_one_row: known.is_one_row,
            cost: 0.0,
        }
    }

    fn join(&self, left: &Belief, right: &Belief, cost: f64) -> Belief {
        let inputs = left.inputs | right.inputs;
        let rows = self.joined_rows(left, right);
        let fewer = |(left, right): (&f64, &f64)| left.min(*right);
        let counts = left.distinct.iter().zip(&right.distinct).map(fewer);
        // A class with no key among the inputs has no count, which is written as infinity.
        let capped = |count: f64| {
            if count.is_finite() {
                count.min(rows.unwrap_or(count))
            } else {
                count
            }
        };
        let distinct = counts.map(capped).collect();
        Belief {
            inputs,
            rows,
            distinct,
            source_bytes: None,
            is_one_row: left.is_one_row && right.is_one_row,
            cost,
        }
    }

    fn joined_rows(&self, left: &Belief, right: &Belief) -> Option<f64> {
        let mut shares = Vec::new();
        for index in self.graph.classes_between(left.inputs, right.inputs) {
            shares.push(
                1.0 / left
                    .distinct
                    .get(index)?
                    .max(*right.distinct.get(index)?)
                    .max(1.0),
            );
        }
        let filters = self.graph.share_of_filters(left.inputs | right.inputs)
            / self.graph.share_of_filters(left.inputs)
            / self.graph.share_of_filters(right.inputs);
        let matched = left.rows? * right.rows? * correlated(shares, KEY_INDEPENDENCE) * filters;

        // Half of the other side's values are taken to be among those of a side that keeps its rows.
        let unmatched = |kept: &Belief, other: &Belief| {
            let keys = self.graph.classes_between(kept.inputs, other.inputs);
            let shares = keys.map(|it| 1.0 - 0.5 * other.distinct[it] / kept.distinct[it].max(1.0));
            let is_kept = self.graph.keeps_rows_of(kept.inputs);
            if is_kept {
                kept.rows.unwrap_or(0.0) * shares.fold(0.0, f64::max)
            } else {
                0.0
            }
        };
        Some(matched + unmatched(left, right) + unmatched(right, left))
    }

    fn bytes(&self, side: &Belief) -> Option<f64> {
        Some(side.rows? * self.graph.planned_width(side.inputs))
    }

    /// The unmatched rows of a broadcast side would come out once for each worker.
    fn must_partition(&self, build: &Belief) -> bool {
        self.graph.keeps_rows_of(build.inputs)
    }

    fn must_broadcast(&self, probe: &Belief, build: &Belief) -> bool {
        let has_key = self.graph.neighbours(probe.inputs) & build.inputs != 0;
        build.is_one_row || !has_key && !self.must_partition(build)
    }

    fn is_small(&self, bytes: Option<f64>) -> bool {
        bytes.is_some_and(|it| it <= self.session.max_broadcast_bytes)
    }

    fn decide(&self, left: &Belief, right: &Belief, may_swap: bool) -> Decision {
        let decision = |is_swapped, is_broadcast| Decision {
            is_swapped,
            is_broadcast,
            cost: 0.0,
        };
        if may_swap {
            if let Some(cheapest) = self.cheapest(left, right) {
                return cheapest;
            }
            let small = [(false, right), (true, left)].into_iter();
            let small: Vec<_> = small
                .filter(|(_, build)| self.is_small(build.source_bytes))
                .collect();
            if let Some((is_swapped, _)) =
                small.iter().find(|(_, build)| !self.must_partition(build))
            {
                return decision(*is_swapped, true);
            }
            if let Some((is_swapped, _)) = small.first() {
                return decision(*is_swapped, false);
            }
            // Failing that, it compares the last sizes that it knew, from before any filter that it cannot estimate.
            let last_known = |side: &Belief| self.bytes(side).or(side.source_bytes);
            if let (Some(left_bytes), Some(right_bytes)) = (last_known(left), last_known(right))
                && left_bytes * CLEARLY_LARGER < right_bytes
                && !self.must_broadcast(right, left)
            {
                return decision(true, false);
            }
        }
        let wants_broadcast = self.session.broadcasts_all || self.must_broadcast(left, right);
        decision(false, wants_broadcast && !self.must_partition(right))
    }

    /// `None` unless the sizes of both sides are known.
    fn cheapest(&self, left: &Belief, right: &Belief) -> Option<Decision> {
        let left = (left, self.bytes(left)?);
        let right = (right, self.bytes(right)?);
        let mut choices = SmallVec::<[Decision; 4]>::new();
        for (is_swapped, (probe, probe_bytes), (build, build_bytes)) in
            [(false, left, right), (true, right, left)]
        {
            let is_forced = self.must_broadcast(probe, build) || self.session.broadcasts_all;
            let fits = self.is_small(Some(build_bytes)) || self.is_small(build.source_bytes);
            let may_broadcast = if self.session.picks_distribution {
                fits
            } else {
                is_forced
            };
            let options = [
                (
                    true,
                    may_broadcast && !self.must_partition(build),
                    BROADCAST,
                ),
                (false, !is_forced, PARTITIONED),
            ];
            for (is_broadcast, _, prices) in options.into_iter().filter(|option| option.1) {
                let cost = prices.probe * probe_bytes + prices.build * build_bytes;
                choices.push(Decision {
                    is_swapped,
                    is_broadcast,
                    cost,
                });
            }
        }
        choices.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    /// The order of least cost without a cross join, if Trino may look for one and can estimate every join.
    fn by_cost(&self, inputs: u64) -> Option<(Step, Belief)> {
        let indexes: Vec<usize> = members(inputs).collect();
        let is_known = |index: &usize| {
            let input = &self.graph.inputs[*index];
            input.is_analyzed && input.known.rows.is_some()
        };
        let most = MAX_INPUTS_SEARCHED_IN_FULL.min(self.session.max_joins.saturating_add(1));
        if !self.session.orders_by_cost
            || self.graph.kind != JoinKind::Inner
            || indexes.len() > most
            || !indexes.iter().all(is_known)
        {
            return None;
        }

        // A set counts in these inputs only. Each has its belief, its left part, and how its two parts are joined.
        let mut table: Vec<Option<(Belief, usize, Option<Decision>)>> =
            vec![None; 1 << indexes.len()];
        for set in 1..table.len() {
            let first = set & set.wrapping_neg();
            if set == first {
                table[set] = Some((self.input(indexes[set.trailing_zeros() as usize]), 0, None));
                continue;
            }
            for part in parts_of(set).filter(|part| part & first != 0) {
                let (Some((left, ..)), Some((right, ..))) = (&table[part], &table[set ^ part])
                else {
                    continue;
                };
                if self.graph.neighbours(left.inputs) & right.inputs == 0 {
                    continue;
                }
                let decision = self.cheapest(left, right)?;
                let mut joined = self.join(left, right, left.cost + right.cost + decision.cost);
                joined.cost += PRICE_OF_OUTPUT * self.bytes(&joined)?;
                if table[set]
                    .as_ref()
                    .is_none_or(|(best, ..)| joined.cost < best.cost)
                {
                    table[set] = Some((joined, part, Some(decision)));
                }
            }
        }
        let all = table.len() - 1;
        Some((self.assemble(&table, all)?, table[all].take()?.0))
    }

    fn assemble(
        &self,
        table: &[Option<(Belief, usize, Option<Decision>)>],
        set: usize,
    ) -> Option<Step> {
        let (belief, part, decision) = table[set].as_ref()?;
        let Some(decision) = decision else {
            return Some(Step::input(
                self.graph,
                belief.inputs.trailing_zeros() as usize,
            ));
        };
        Some(self.step(
            self.assemble(table, *part)?,
            self.assemble(table, set ^ part)?,
            *decision,
        ))
    }
}

/// The subsets of a set but for itself and the empty one, in ascending order.
fn parts_of(set: usize) -> impl Iterator<Item = usize> {
    // With the bits outside the set filled in, adding one carries over them.
    let next = move |part: &usize| Some((part | !set).wrapping_add(1) & set);
    std::iter::successors(next(&0), next).take_while(move |part| *part != set)
}

/// The share that several conditions keep together, if each counts for less than the more selective one before it.
pub(super) fn correlated(mut shares: Vec<f64>, independence: f64) -> f64 {
    shares.sort_by(f64::total_cmp);
    let weights = std::iter::successors(Some(1.0), |weight| Some(weight * independence));
    shares
        .iter()
        .zip(weights)
        .map(|(share, weight)| share.powf(weight))
        .product()
}
