//! Builds a [`Graph`] from a `FROM` clause.

use std::ops::Range;

use rustc_hash::FxHashMap;
use semantics::tree::*;

use super::{Graph, Input, Key, Term, members};
use crate::joins::estimate::{Estimator, Size};
use crate::joins::{FromClause, Link, Place, conjuncts};

impl Graph {
    pub(in crate::joins) fn new(
        estimator: &mut Estimator<'_>,
        clause: &FromClause,
        root: &Link,
    ) -> Option<Graph> {
        let graph = Graph {
            kind: estimator.kind(root),
            has_cancelled_outer_join: false,
            inputs: Vec::new(),
            joins: Vec::new(),
            terms: Vec::new(),
            classes: Vec::new(),
            class_inputs: Vec::new(),
            filters: Vec::new(),
        };
        let mut builder = Builder {
            estimator,
            clause,
            graph,
            input_of: vec![None; clause.relations.len()],
        };
        builder.add_join(root)?;
        builder.add_terms()?;
        builder.add_classes();
        builder.add_filters();
        builder.spread_key_filters();
        let spent = builder.add_widths();
        let mut graph = builder.graph;
        graph.add_composite_keys();
        for (column, count) in spent {
            estimator.reads[column.index()] = estimator.reads[column.index()].saturating_sub(count);
        }
        graph
            .terms
            .iter()
            .for_each(|term| estimator.is_taken[term.expr.index()] = true);
        Some(graph)
    }

    /// Two tables have no more pairs of keys in common than the smaller has rows.
    fn add_composite_keys(&mut self) {
        for (later, earlier) in
            (0..self.inputs.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier)))
        {
            let shared = self
                .classes_between(1 << later, 1 << earlier)
                .map(|index| &self.classes[index]);
            let counts = shared.map(|class| {
                let keys = class
                    .iter()
                    .filter(|key| key.input == later || key.input == earlier);
                keys.map(|key| self.distinct(class, key))
                    .fold(1.0, f64::max)
            });
            let (product, largest) = counts.fold((1.0, 1.0), |(product, largest), it| {
                (product * it, it.max(largest))
            });
            let limit = self.inputs[later]
                .all_rows
                .min(self.inputs[earlier].all_rows)
                .max(largest);
            if product > limit {
                self.inputs[later]
                    .composite_keys
                    .push((1 << earlier, product / limit));
            }
        }
    }
}

struct Builder<'a> {
    estimator: &'a Estimator<'a>,
    clause: &'a FromClause,
    graph: Graph,
    /// By relation of the clause.
    input_of: Vec<Option<usize>>,
}

impl Builder<'_> {
    /// Gives the inputs that it added.
    fn add_join(&mut self, link: &Link) -> Option<u64> {
        let join = link.join(self.estimator.tree);
        let is_written_outer =
            matches!(join.kind, JoinKind::Left | JoinKind::Right | JoinKind::Full);
        self.graph.has_cancelled_outer_join |= is_written_outer && self.graph.kind != join.kind;
        let left = self.add_inputs(join.left, link.left.clone())?;
        let right = self.add_inputs(join.right, link.right.clone())?;
        self.graph.joins.push((link.scan, left, right));
        Some(left | right)
    }

    fn add_inputs(&mut self, scan: ScanId, relations: Range<usize>) -> Option<u64> {
        if let Some(link) = self.clause.link(scan)
            && self.graph.kind == JoinKind::Inner
            && self.estimator.is_inner(link)
        {
            return self.add_join(link);
        }
        let Size {
            rows,
            all_rows,
            is_analyzed,
            is_guessed,
            known,
        } = self.estimator.sizes[scan.index()]?;
        let names: Vec<&str> = self.clause.relations[relations.clone()]
            .iter()
            .map(|it| self.estimator.name(*it))
            .collect();
        let index = self.graph.inputs.len();
        self.input_of[relations].fill(Some(index));
        self.graph.inputs.push(Input {
            scan,
            name: names.join("+"),
            rows,
            is_analyzed,
            is_guessed,
            known,
            spread_by: self
                .estimator
                .spread_by
                .get(&scan)
                .cloned()
                .unwrap_or_default(),
            all_rows,
            planned_width: 0.0,
            width: 0.0,
            composite_keys: Vec::new(),
        });
        Some(1 << index)
    }

    /// The inputs that an expression reads, and whether it reads an outer column. `None` if it may read anything else.
    fn inputs_of(&self, expr: ExprId) -> Option<(u64, bool)> {
        let mut places = self
            .estimator
            .clauses
            .places(self.estimator.tree, self.clause, expr);
        places.try_fold((0, false), |(inputs, is_correlated), place| match place {
            Place::Relation(index) => Some((inputs | 1 << self.input_of[index]?, is_correlated)),
            Place::Outside => Some((inputs, true)),
            Place::Unknown => None,
        })
    }

    fn add_terms(&mut self) -> Option<()> {
        let tree = self.estimator.tree;
        let on = self
            .graph
            .joins
            .iter()
            .filter_map(|(scan, ..)| self.clause.link(*scan)?.join(tree).condition);
        let conditions: Vec<_> = on
            .map(|it| (it, false))
            .chain(self.clause.filter.map(|it| (it, true)))
            .collect();
        for (condition, is_in_where) in conditions {
            for expr in
                conjuncts(tree, condition).filter(|term| !self.estimator.is_taken[term.index()])
            {
                match self.inputs_of(expr) {
                    Some((inputs, _)) if !self.is_applied_early(inputs, is_in_where) => {}
                    Some((inputs, is_correlated)) => self.graph.terms.push(Term {
                        expr,
                        inputs,
                        is_in_where,
                        is_correlated,
                        class: None,
                    }),
                    // It may be the join condition.
                    None if self
                        .estimator
                        .clauses
                        .places(tree, self.clause, expr)
                        .any(|it| it == Place::Unknown) =>
                    {
                        return None;
                    }
                    None => {}
                }
            }
        }
        Some(())
    }

    /// Of an outer join's `WHERE`, only a term on the side that keeps its rows runs before the join. A term of its
    /// `ON` drops no row of that side.
    fn is_applied_early(&self, inputs: u64, is_in_where: bool) -> bool {
        match self.graph.kind {
            JoinKind::Inner => true,
            JoinKind::Full if is_in_where => false,
            _ => self.graph.keeps_rows_of(inputs) == is_in_where,
        }
    }

    fn key(&self, expr: ExprId) -> Option<Key> {
        if !self.estimator.tree.is_deterministic(expr) {
            return None;
        }
        let (inputs, _) = self
            .inputs_of(expr)
            .filter(|(inputs, is_correlated)| inputs.is_power_of_two() && !is_correlated)?;
        let distinct = self
            .estimator
            .column(expr)
            .and_then(|column| self.estimator.statistics(column).distinct);
        Some(Key {
            input: inputs.trailing_zeros() as usize,
            expr,
            column: self.estimator.tree[expr].as_column(),
            distinct,
            share: 1.0,
            is_output: false,
        })
    }

    /// Equality carries over from one term to another only between plain columns of one known type.
    fn add_classes(&mut self) {
        let tree = self.estimator.tree;
        let column = |key: &Key| {
            let column = tree[key.expr]
                .as_column()
                .filter(|_| tree[key.expr].ty.is_known())?;
            Some(self.estimator.clauses.unmerged(tree, column))
        };
        let mut class_of: FxHashMap<ColumnId, usize> = FxHashMap::default();
        let mut classes: Vec<Vec<Key>> = Vec::new();
        let mut owners = Vec::new();
        for (index, term) in self
            .graph
            .terms
            .iter()
            .enumerate()
            .filter(|(_, term)| term.inputs.count_ones() == 2)
        {
            let (ExprKind::Compare(Comparison::Equal), &[left, right]) =
                (&tree[term.expr].kind, &tree[term.expr].operands[..])
            else {
                continue;
            };
            let (Some(left), Some(right)) = (self.key(left), self.key(right)) else {
                continue;
            };
            let Some(columns) = column(&left).zip(column(&right)) else {
                owners.push((index, None, classes.len()));
                classes.push(vec![left, right]);
                continue;
            };
            let [kept, merged] = [(columns.0, left), (columns.1, right)].map(|(column, key)| {
                *class_of.entry(column).or_insert_with(|| {
                    classes.push(vec![key]);
                    classes.len() - 1
                })
            });
            for key in if kept == merged {
                Vec::new()
            } else {
                std::mem::take(&mut classes[merged])
            } {
                class_of.extend(column(&key).map(|column| (column, kept)));
                classes[kept].push(key);
            }
            owners.push((index, Some(columns.0), kept));
        }
        for (term, column, class) in owners {
            self.graph.terms[term].class = Some(column.map_or(class, |column| class_of[&column]));
        }
        let inputs = |class: &Vec<Key>| class.iter().fold(0, |all, key| all | 1 << key.input);
        self.graph.class_inputs = classes.iter().map(inputs).collect();
        self.graph.classes = classes;
    }

    fn add_filters(&mut self) {
        let estimator = self.estimator;
        let mut shares = Vec::new();
        for index in 0..self.graph.inputs.len() {
            let own = self
                .graph
                .terms
                .iter()
                .filter(|term| term.inputs == 1 << index && !term.is_correlated);
            let own: Vec<ExprId> = own.map(|term| term.expr).collect();
            shares.push(estimator.selectivity_of_all(own.iter().copied()));
            let input = &mut self.graph.inputs[index];
            input.is_guessed |= own.iter().any(|term| estimator.is_guessed(*term));
            input.known.rows = input
                .known
                .rows
                .and_then(|rows| Some(rows * estimator.believed_share(&own, input.is_analyzed)?));
        }
        let mut filters: FxHashMap<u64, f64> = FxHashMap::default();
        for term in self
            .graph
            .terms
            .iter()
            .filter(|term| term.inputs.count_ones() > 1 && term.class.is_none())
        {
            let mut share = estimator.selectivity_of_all(std::iter::once(term.expr));
            for index in members(term.inputs) {
                let implied = self.implied_share(term.expr, index).max(f64::MIN_POSITIVE);
                shares[index] *= implied;
                share /= implied;
            }
            *filters.entry(term.inputs).or_insert(1.0) *= share.min(1.0);
        }
        self.graph.filters = filters.into_iter().collect();
        self.graph
            .inputs
            .iter_mut()
            .zip(shares)
            .for_each(|(input, share)| input.rows = (input.rows * share).max(1.0));
    }

    /// A filter on one key holds for every key that equals it, unless that would drop rows which an outer join keeps.
    fn spread_key_filters(&mut self) {
        let estimator = self.estimator;
        for class in 0..self.graph.classes.len() {
            let own_share = |key: &Key| {
                let column = estimator.column(key.expr);
                let reads_only_it = |term: &&Term| {
                    let mut read = estimator
                        .tree
                        .descendants(term.expr)
                        .filter_map(|(_, it)| it.as_column());
                    term.inputs == 1 << key.input && read.all(|it| Some(it) == column)
                };
                let terms = self
                    .graph
                    .terms
                    .iter()
                    .filter(reads_only_it)
                    .map(|term| term.expr);
                estimator.selectivity_of_all(terms.filter(|term| !estimator.is_guessed(*term)))
            };
            let shares: Vec<f64> = self.graph.classes[class].iter().map(own_share).collect();
            let least = shares.iter().copied().fold(1.0, f64::min);
            for (index, own) in shares.into_iter().enumerate() {
                let input = self.graph.classes[class][index].input;
                let share = if self.graph.keeps_rows_of(1 << input) {
                    own
                } else {
                    least
                };
                self.graph.classes[class][index].share = share;
                let input = &mut self.graph.inputs[input];
                let further = share / own.max(f64::MIN_POSITIVE);
                input.rows = (input.rows * further).max(1.0);
                // Without distinct counts, Trino loses its estimate under the filter that it infers.
                let keeps_estimate = input.is_analyzed || further >= 1.0;
                input.known.rows = input
                    .known
                    .rows
                    .filter(|_| keeps_estimate)
                    .map(|rows| rows * further);
            }
        }
    }

    /// Trino filters one input early by what each alternative of an `OR` says about it.
    fn implied_share(&self, term: ExprId, input: usize) -> f64 {
        let tree = self.estimator.tree;
        let own = |alternative: &ExprId| {
            let terms = conjuncts(tree, *alternative)
                .filter(|it| self.inputs_of(*it) == Some((1 << input, false)));
            self.estimator.selectivity_of_all(terms)
        };
        if tree[term].kind == ExprKind::Or {
            tree[term].operands.iter().map(own).sum::<f64>().min(1.0)
        } else {
            1.0
        }
    }

    /// Gives how often the joins themselves read each column.
    fn add_widths(&mut self) -> FxHashMap<ColumnId, u32> {
        let Estimator { tree, reads, .. } = self.estimator;
        let mut spent: FxHashMap<ColumnId, u32> = FxHashMap::default();
        let early = self
            .graph
            .terms
            .iter()
            .filter(|term| term.class.is_some() || term.inputs.is_power_of_two());
        for column in early
            .flat_map(|term| tree.descendants(term.expr))
            .filter_map(|(_, expr)| expr.as_column())
        {
            *spent.entry(column).or_default() += 1;
        }
        let is_needed =
            |column: &ColumnId| reads[column.index()] > spent.get(column).copied().unwrap_or(0);
        for input in &mut self.graph.inputs {
            let needed = || tree[input.scan].columns.iter().copied().filter(is_needed);
            input.width = needed().map(|it| self.estimator.width(it)).sum();
            input.planned_width = needed().map(|it| self.estimator.planned_width(it)).sum();
        }
        for key in self.graph.classes.iter_mut().flatten() {
            key.is_output = tree[key.expr].as_column().is_some_and(|it| is_needed(&it));
        }
        spent
    }
}
