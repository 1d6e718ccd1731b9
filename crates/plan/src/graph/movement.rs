//! Moves filters toward the tables, as far as the engine does.

use rustc_hash::{FxHashMap, FxHashSet};
use semantics::tree::{Comparison, with_stack};

use super::*;
use logic::simplify::distributed;
use logic::term::Op;

/// What one round moves lets the next infer more across joins, and split an `OR` that is left alone.
const ROUNDS: usize = 3;

impl Graph {
    pub(super) fn move_filters(&mut self) {
        let sorts_filters = |node: &Node| {
            matches!(
                node.kind,
                Kind::Join(_) | Kind::Aggregate(_) | Kind::Window { .. }
            )
        };
        let rounds = if self.nodes.iter().any(sorts_filters) {
            ROUNDS
        } else {
            1
        };
        (1..=rounds).for_each(|round| self.push(self.root, Vec::new(), round == rounds));
    }

    /// If every aggregate of a whole input has a `FILTER`, rows that pass none of them are not read.
    pub(super) fn filter_by_clauses(&mut self) {
        for id in 0..self.nodes.len() {
            let Kind::Aggregate(Aggregate { input, calls, .. }) = &self.nodes[id].kind else {
                continue;
            };
            let Some(origin) = calls
                .iter()
                .map(|call| call.whole_filter)
                .reduce(|first, next| next.and(first))
                .flatten()
            else {
                continue;
            };
            let term = Term::test(
                Op::Or,
                calls
                    .iter()
                    .map(|call| call.clauses[0].clone())
                    .collect::<Vec<_>>(),
            );
            let input = *input;
            let filters = self.filters(&term, origin, calls.len() > 1);
            self.nodes[input].filter.extend(filters);
        }
    }

    /// Notes and join keys are sent down only in the last round.
    pub(super) fn push(&mut self, id: NodeId, inherited: Vec<Conjunct>, is_last: bool) {
        let own = std::mem::take(&mut self.nodes[id].filter);
        if !self.spend(1 + own.len() + inherited.len()) {
            return;
        }
        let conjuncts = without_repeats([self.distribute(own), inherited].concat());
        let mut kind = std::mem::replace(&mut self.nodes[id].kind, Kind::Row);
        self.nodes[id].filter = with_stack(|| self.push_through(&mut kind, conjuncts, is_last));
        self.nodes[id].kind = kind;
    }

    /// A filter that is a single `OR` may split into several.
    pub fn distribute(&self, conjuncts: Vec<Conjunct>) -> Vec<Conjunct> {
        match &conjuncts[..] {
            [only] if only.term.op == Op::Or => distributed(&only.term)
                .map(|term| self.restated(only, &term))
                .unwrap_or(conjuncts),
            _ => conjuncts,
        }
    }

    /// Returns what stays above.
    fn push_through(
        &mut self,
        kind: &mut Kind,
        conjuncts: Vec<Conjunct>,
        is_last: bool,
    ) -> Vec<Conjunct> {
        match kind {
            Kind::Table(_) | Kind::Row | Kind::Values(_) => conjuncts,
            Kind::Project { input, computed } => {
                let values: FxHashMap<Var, &Term> =
                    computed.iter().map(|(var, term)| (*var, term)).collect();
                let (moving, staying): (Vec<_>, _) = conjuncts
                    .into_iter()
                    .partition(|it| !it.is_filter() || can_inline(&it.term, &values));
                let moving = self.replaced(&moving, |var| values.get(&var).copied());
                self.push(*input, moving, is_last);
                staying
            }
            Kind::Join(join) => self.push_through_join(join, conjuncts, is_last),
            Kind::Aggregate(aggregate) => {
                let keys: FxHashMap<Var, &Key> =
                    aggregate.keys.iter().map(|key| (key.output, key)).collect();
                let (on_keys, mut staying): (Vec<_>, Vec<_>) =
                    conjuncts.into_iter().partition(|it| {
                        !keys.is_empty() && it.term.columns().all(|var| keys.contains_key(&var))
                    });
                let passes = |term: &Term| {
                    !term.is_volatile && term.columns().all(|var| keys[&var].is_in_every_set)
                };
                let (moving, held) = split(on_keys, passes, is_last.then_some(Barrier::Grouping));
                staying.extend(held);
                let moving = self.replaced(&moving, |var| keys.get(&var).map(|key| &key.input));
                self.push(aggregate.input, moving, is_last);
                staying
            }
            Kind::Window {
                input,
                functions,
                is_ranking,
            } => {
                let is_key = |var| functions.iter().all(|(_, keys, _)| keys.contains(&var));
                let passes = |term: &Term| !term.is_volatile && term.columns().all(is_key);
                // To make a top-N of it, the engine takes the filter apart into domains.
                let is_top = *is_ranking
                    && conjuncts
                        .iter()
                        .any(|it| it.is_filter() && is_cap(&it.term, functions[0].0));
                let alternatives = conjuncts
                    .iter()
                    .filter(|it| is_top && it.is_filter() && !passes(&it.term));
                let bounds = alternatives
                    .flat_map(|it| self.filters(&implied(&it.term, &passes), it.origin, true))
                    .collect();
                self.push_some(
                    *input,
                    without_repeats([conjuncts, bounds].concat()),
                    passes,
                    Barrier::Window,
                    is_last,
                )
            }
            Kind::Limit { input, .. } => {
                self.push_some(*input, conjuncts, |_| false, Barrier::Limit, is_last)
            }
            Kind::Union { first, inputs, .. } => {
                for (input, terms) in &*inputs {
                    let moving = self.replaced(&conjuncts, |var| {
                        terms.get(var.checked_sub(*first)? as usize)
                    });
                    self.push(*input, moving, is_last);
                }
                Vec::new()
            }
            Kind::Barrier {
                inputs,
                passes_filters,
                ..
            } => match inputs[..] {
                [input] => self.push_some(
                    input,
                    conjuncts,
                    |_| *passes_filters,
                    Barrier::Limit,
                    is_last,
                ),
                _ => {
                    inputs
                        .iter()
                        .for_each(|input| self.push(*input, Vec::new(), is_last));
                    conjuncts
                }
            },
        }
    }

    fn push_some(
        &mut self,
        input: NodeId,
        conjuncts: Vec<Conjunct>,
        passes: impl Fn(&Term) -> bool,
        barrier: Barrier,
        is_last: bool,
    ) -> Vec<Conjunct> {
        let (below, above): (Vec<_>, Vec<_>) = conjuncts
            .into_iter()
            .partition(|it| it.term.is_within(&self.nodes[input].vars));
        let (moving, held) = split(below, passes, is_last.then_some(barrier));
        self.push(input, moving, is_last);
        [above, held].concat()
    }

    fn replaced<'t>(
        &self,
        conjuncts: &[Conjunct],
        value: impl Fn(Var) -> Option<&'t Term>,
    ) -> Vec<Conjunct> {
        let replace = |conjunct: &Conjunct| {
            if !self.spend(conjunct.term.size as usize) {
                return Vec::new();
            }
            let term = conjunct
                .term
                .substitute(&|column| value(column.as_var()?).cloned());
            if term == conjunct.term {
                vec![conjunct.clone()]
            } else {
                self.restated(conjunct, &term)
            }
        };
        conjuncts.iter().flat_map(replace).collect()
    }

    /// Filters that hold for every row that a node gives.
    pub(super) fn facts(&self, id: NodeId) -> Vec<Conjunct> {
        let mut pending = vec![id];
        let mut facts = Vec::new();
        while let Some(id) = pending.pop().filter(|_| self.spend(1)) {
            let node = &self.nodes[id];
            facts.extend_from_slice(&node.filter);
            match &node.kind {
                Kind::Values(listed) => facts.extend_from_slice(listed),
                Kind::Project { input, .. }
                | Kind::Window { input, .. }
                | Kind::Limit { input, .. } => pending.push(*input),
                Kind::Aggregate(aggregate) => {
                    let keys = aggregate.keys.iter().filter(|key| key.is_in_every_set);
                    let outputs: FxHashMap<&Term, Var> =
                        keys.map(|key| (&key.input, key.output)).collect();
                    let output = |column: &Term| {
                        Some(Term::column(*outputs.get(column)?, column.ty.clone()))
                    };
                    let below = with_stack(|| self.facts(aggregate.input)).into_iter();
                    let on_keys = below.filter(|it| {
                        it.term
                            .parts()
                            .all(|part| part.as_var().is_none() || outputs.contains_key(part))
                    });
                    facts.extend(on_keys.map(|it| it.with_term(it.term.substitute(&output))));
                }
                Kind::Join(join) => match join.kind {
                    JoinKind::Inner | JoinKind::Semi => {
                        facts.extend_from_slice(&join.on);
                        pending.extend([join.left, join.right]);
                    }
                    JoinKind::Left | JoinKind::Apply => pending.push(join.left),
                    JoinKind::Right => pending.push(join.right),
                    JoinKind::Full => {}
                },
                Kind::Table(_) | Kind::Row | Kind::Union { .. } | Kind::Barrier { .. } => {}
            }
            if let Kind::Project { computed, .. } = &node.kind {
                facts.extend(self.constant_columns(computed));
            }
        }
        self.spend(facts.len());
        facts.retain(|fact| fact.is_filter() && fact.term.has_columns() && !fact.term.is_volatile);
        facts
    }

    fn constant_columns(&self, computed: &[(Var, Term)]) -> impl Iterator<Item = Conjunct> {
        let constants = computed
            .iter()
            .filter(|(_, value)| value.as_constant().is_some() && !value.is_null());
        constants.map(|(var, value)| Conjunct {
            term: Term::column(*var, value.ty.clone()).compare(Comparison::Equal, value),
            origin: IMPLIED,
            is_inferred: true,
            role: Role::Filter,
        })
    }
}

/// Those that go on, with a note for each that stays if `barrier` is given, and those that stay.
fn split(
    conjuncts: Vec<Conjunct>,
    passes: impl Fn(&Term) -> bool,
    barrier: Option<Barrier>,
) -> (Vec<Conjunct>, Vec<Conjunct>) {
    let (mut moving, staying): (Vec<_>, Vec<_>) = conjuncts
        .into_iter()
        .partition(|it| matches!(it.role, Role::Held(_)) || passes(&it.term));
    moving.extend(staying.iter().filter_map(|it| note(it, barrier?)));
    (moving, staying)
}

pub(super) fn note(conjunct: &Conjunct, barrier: Barrier) -> Option<Conjunct> {
    let is_worth_it = conjunct.is_filter() && conjunct.term.has_columns() && !conjunct.is_inferred;
    is_worth_it.then(|| Conjunct {
        role: Role::Held(barrier),
        ..conjunct.clone()
    })
}

/// Whether a term keeps only the first few of a ranking.
fn is_cap(term: &Term, rank: Var) -> bool {
    let (Op::Compare(comparison), [column, limit]) = (&term.op, &term.args[..]) else {
        return false;
    };
    let (true, Some(limit)) = (column.as_var() == Some(rank), limit.as_constant()) else {
        return false;
    };
    matches!(comparison, Comparison::Less | Comparison::LessOrEqual)
        || *comparison == Comparison::Equal && limit.as_exact() == Some(1)
}

/// What follows from a term if only the comparisons of bare columns that pass a test are kept.
fn implied(term: &Term, passes: &impl Fn(&Term) -> bool) -> Term {
    match term.op {
        Op::And | Op::Or => {
            term.with_args(term.args.iter().map(|arg| implied(arg, passes)).collect())
        }
        _ if passes(term) && term.args.iter().all(|arg| arg.args.is_empty()) => term.clone(),
        _ => Term::boolean(true),
    }
}

/// The engine does not repeat a computation to move a filter, and never moves one that varies.
fn can_inline(term: &Term, values: &FxHashMap<Var, &Term>) -> bool {
    let mut seen = FxHashSet::default();
    let is_cheap = |value: &Term| value.as_constant().is_some() || value.is_column_like();
    term.columns().all(|var| {
        values
            .get(&var)
            .is_none_or(|value| !value.is_volatile && (seen.insert(var) || is_cheap(value)))
    })
}

/// What is inferred gives way to the same thing written.
pub(super) fn without_repeats(mut conjuncts: Vec<Conjunct>) -> Vec<Conjunct> {
    if conjuncts.len() > 1 {
        let mut seen: FxHashSet<_> = conjuncts
            .iter()
            .filter(|it| !it.is_inferred)
            .map(|it| (it.term.clone(), it.role))
            .collect();
        conjuncts.retain(|it| !it.is_inferred || seen.insert((it.term.clone(), it.role)));
    }
    conjuncts
}
