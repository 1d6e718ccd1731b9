//! Orders of joins, what they cost, and the search for the cheapest.

use std::cell::LazyCell;

use super::graph::{Graph, members};

/// Beyond this, trying all orders (3ⁿ splits) takes more than a millisecond or two.
pub(super) const MAX_INPUTS_SEARCHED_IN_FULL: usize = 10;

/// What streaming a row into or out of a join costs, in bytes of hash table.
const COST_PER_STREAMED_ROW: f64 = 2.0;

/// One input, or a join with all below it.
#[derive(Clone, Debug)]
pub struct Step {
    /// A bit for each input.
    pub inputs: u64,
    pub rows: f64,
    pub sides: Option<Box<Sides>>,
    pub(super) cost: f64,
}

#[derive(Clone, Debug)]
pub struct Sides {
    /// The left side, which streams past.
    pub probe: Step,
    /// The right side, which is held in memory.
    pub build: Step,
    pub bytes: f64,
    /// No key ties the sides.
    pub is_cross: bool,
    /// In a plan of Trino's: each worker gets the whole build side. If not, both sides are shuffled.
    pub is_broadcast: bool,
}

impl Step {
    pub(super) fn input(graph: &Graph, index: usize) -> Step {
        Step {
            inputs: 1 << index,
            rows: graph.inputs[index].rows,
            sides: None,
            cost: 0.0,
        }
    }

    pub(super) fn join(graph: &Graph, probe: Step, build: Step) -> Step {
        let inputs = probe.inputs | build.inputs;
        let rows = graph.rows(inputs);
        let bytes = graph.bytes(build.inputs, build.rows);
        let cost = probe.cost + build.cost + own_cost(probe.rows, bytes, rows);
        let is_cross = graph.neighbours(probe.inputs) & build.inputs == 0;
        Step {
            inputs,
            rows,
            cost,
            sides: Some(Box::new(Sides {
                probe,
                build,
                bytes,
                is_cross,
                is_broadcast: false,
            })),
        }
    }

    /// Each after those below it.
    pub fn joins(&self) -> Vec<&Sides> {
        self.sides.as_deref().map_or(Vec::new(), |it| {
            [it.probe.joins(), it.build.joins(), vec![it]].concat()
        })
    }

    /// The inputs from left to right.
    pub fn sequence(&self) -> Vec<usize> {
        let sides = self.sides.as_deref();
        sides.map_or(members(self.inputs).collect(), |it| {
            [it.probe.sequence(), it.build.sequence()].concat()
        })
    }

    /// The bytes of all hash tables.
    pub fn memory(&self) -> f64 {
        self.joins().iter().map(|join| join.bytes).sum()
    }

    /// The first product of two sides that both have several rows.
    pub fn cross_join(&self) -> Option<&Sides> {
        self.joins()
            .into_iter()
            .find(|it| it.is_cross && it.probe.rows.min(it.build.rows) >= 2.0)
    }

    /// Such as `lineitem, (orders, customer)`.
    pub fn outline(&self, graph: &Graph) -> String {
        match self.sides.as_deref() {
            None => graph.inputs[self.inputs.trailing_zeros() as usize]
                .name
                .clone(),
            Some(Sides { probe, build, .. }) if build.sides.is_some() => {
                format!("{}, ({})", probe.outline(graph), build.outline(graph))
            }
            Some(Sides { probe, build, .. }) => {
                format!("{}, {}", probe.outline(graph), build.outline(graph))
            }
        }
    }
}

fn own_cost(probe_rows: f64, build_bytes: f64, rows: f64) -> f64 {
    build_bytes + COST_PER_STREAMED_ROW * (probe_rows + rows)
}

/// `split` gives the probe side of each set of several inputs.
fn assemble(graph: &Graph, set: u64, split: &impl Fn(u64) -> u64) -> Step {
    if set.is_power_of_two() {
        return Step::input(graph, set.trailing_zeros() as usize);
    }
    let probe = split(set);
    Step::join(
        graph,
        assemble(graph, probe, split),
        assemble(graph, set & !probe, split),
    )
}

pub(super) fn written(graph: &Graph) -> Step {
    let left_side = |set| {
        graph
            .joins
            .iter()
            .find(|(_, left, right)| left | right == set)
            .map(|(_, left, _)| *left)
    };
    assemble(graph, graph.all(), &|set| {
        left_side(set).expect("the written joins form a tree")
    })
}

/// What Trino does about a cross join before it weighs costs: it takes next the first input that a key ties in.
pub(super) fn without_cross_joins(graph: &Graph, sequence: &[usize]) -> Step {
    let mut joined = Step::input(graph, sequence[0]);
    let mut rest = sequence[1..].to_vec();
    while !rest.is_empty() {
        let tied = graph.neighbours(joined.inputs);
        let next = rest.iter().position(|it| tied >> it & 1 == 1).unwrap_or(0);
        joined = Step::join(graph, joined, Step::input(graph, rest.remove(next)));
    }
    joined
}

fn cheaper_join(graph: &Graph, left: Step, right: Step) -> Step {
    match graph.bytes(right.inputs, right.rows) <= graph.bytes(left.inputs, left.rows) {
        true => Step::join(graph, left, right),
        false => Step::join(graph, right, left),
    }
}

pub(super) fn best(graph: &Graph) -> Step {
    if graph.inputs.len() <= MAX_INPUTS_SEARCHED_IN_FULL {
        exhaustive(graph)
    } else {
        greedy(graph)
    }
}

/// The cheapest tree, by dynamic programming over sets. It has a cross join only if every tree has one.
fn exhaustive(graph: &Graph) -> Step {
    #[derive(Clone, Copy)]
    struct Best {
        rows: f64,
        bytes: f64,
        neighbours: u64,
        cost: f64,
        probe: u64,
    }
    let reached = graph
        .inputs
        .iter()
        .fold(1, |set, _| set | graph.neighbours(set));
    let may_cross = reached != graph.all();
    let mut table: Vec<Option<Best>> = vec![None; graph.all() as usize + 1];
    for set in 1..=graph.all() {
        let rows = LazyCell::new(|| graph.rows(set));
        let mut cheapest = set.is_power_of_two().then_some((0.0, set));
        let proper_subsets =
            std::iter::successors(Some(set), |it| Some((it - 1) & set).filter(|it| *it != 0))
                .skip(1);
        for probe in proper_subsets {
            let (Some(left), Some(right)) =
                (&table[probe as usize], &table[(set & !probe) as usize])
            else {
                continue;
            };
            let cost = left.cost + right.cost + own_cost(left.rows, right.bytes, *rows);
            if (may_cross || left.neighbours & set != 0)
                && cheapest.is_none_or(|(least, _)| cost <= least)
            {
                cheapest = Some((cost, probe));
            }
        }
        table[set as usize] = cheapest.map(|(cost, probe)| Best {
            rows: *rows,
            bytes: graph.bytes(set, *rows),
            neighbours: graph.neighbours(set),
            cost,
            probe,
        });
    }
    assemble(graph, graph.all(), &|set| {
        table[set as usize]
            .expect("each part of a tree has a tree")
            .probe
    })
}

/// Makes the cheapest join of two trees, again and again.
fn greedy(graph: &Graph) -> Step {
    let mut forest: Vec<Step> = (0..graph.inputs.len())
        .map(|index| Step::input(graph, index))
        .collect();
    while forest.len() > 1 {
        let sides: Vec<_> = forest
            .iter()
            .map(|it| (graph.neighbours(it.inputs), graph.bytes(it.inputs, it.rows)))
            .collect();
        let must_cross = sides.iter().all(|(neighbours, _)| *neighbours == 0);
        let pairs = (0..forest.len()).flat_map(|right| (0..right).map(move |left| (left, right)));
        let priced = pairs
            .filter(|&(left, right)| must_cross || sides[left].0 & forest[right].inputs != 0)
            .map(|(left, right)| {
                let rows = graph.rows(forest[left].inputs | forest[right].inputs);
                (
                    own_cost(0.0, sides[left].1.min(sides[right].1), rows),
                    left,
                    right,
                )
            });
        let (_, left, right) = priced
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .expect("two trees make a pair");
        let build = forest.remove(right);
        let probe = forest.remove(left);
        forest.insert(left, cheaper_join(graph, probe, build));
    }
    forest.remove(0)
}

#[cfg(test)]
mod tests {
    use semantics::testing::TestProject;

    use super::*;
    use crate::joins::{FromClauses, JoinOrder, join_orders};

    fn order(from: &str) -> JoinOrder {
        let project = TestProject::new();
        let file = project.unlisted_file(&format!("USE tpch.sf100; SELECT count(*) FROM {from}"));
        let statement = semantics::statements(&project.db, file)[1].statement;
        let analysis = semantics::analyze(&project.db, statement);
        join_orders(
            &project.db,
            statement,
            &analysis,
            &FromClauses::new(&analysis.tree),
            None,
        )
        .pop()
        .expect("the tables have statistics")
    }

    #[test]
    fn estimates_are_near_the_true_sizes() {
        for (from, rows) in [
            (
                "lineitem l, partsupp p WHERE l.partkey = p.partkey AND l.suppkey = p.suppkey",
                6e8,
            ),
            (
                "orders JOIN customer USING (custkey) WHERE mktsegment = 'BUILDING'",
                3e7,
            ),
            (
                "orders o, customer c WHERE o.custkey = c.custkey AND orderdate >= DATE '1994-01-01' AND orderdate < DATE '1994-01-01' + INTERVAL '1' YEAR",
                2.28e7,
            ),
            (
                "orders o JOIN lineitem l ON l.orderkey = o.orderkey WHERE year(orderdate) = 1995",
                9.1e7,
            ),
            (
                "customer c JOIN supplier s ON s.nationkey = c.nationkey WHERE s.nationkey = 3",
                2.4e10,
            ),
            (
                "customer c LEFT JOIN nation n ON n.nationkey = c.nationkey AND n.name = 'PERU'",
                1.5e7,
            ),
            (
                "customer c LEFT JOIN nation n ON n.nationkey = c.nationkey WHERE n.name = 'PERU'",
                6e5,
            ),
            (
                "nation JOIN (SELECT nationkey FROM customer GROUP BY 1) USING (nationkey)",
                25.0,
            ),
        ] {
            let estimate = order(from).written.rows;
            assert!(
                (estimate / rows - 1.0).abs() < 0.05,
                "{estimate} for {from}"
            );
        }
    }

    #[test]
    fn no_order_costs_less_than_that_of_the_full_search() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut tables = [
            "region r",
            "nation n",
            "customer c",
            "orders o",
            "lineitem l",
            "supplier s",
        ];
        for _ in 0..20 {
            random.shuffle(&mut tables);
            let JoinOrder {
                graph,
                written,
                kept,
                ..
            } = order(&format!(
                "{} WHERE r.regionkey = n.regionkey AND n.nationkey = c.nationkey AND c.custkey = o.custkey \
                 AND o.orderkey = l.orderkey AND l.suppkey = s.suppkey AND r.name = 'ASIA'",
                tables.join(", ")
            ));
            let best = exhaustive(&graph);
            assert_eq!(best.outline(&graph), "l, (o, (c, (n, r))), s");
            assert!(
                [written, kept, greedy(&graph)]
                    .iter()
                    .all(|other| best.cost <= other.cost * 1.000_001)
            );
        }
    }
}
