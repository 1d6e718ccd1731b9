//! Moves filters through a join, and across its equalities.

use super::equalities::{Equalities, equality};
use super::movement::{note, without_repeats};
use super::*;
use logic::extract::extract;
use logic::failure::may_fail;
use logic::simplify::simplify;
use logic::term::Op;
use logic::value::Value;

/// The first Trino release that keeps a term that can fail in the join.
const GUARDED_SINCE: u32 = 445;

/// One input of a join, and the filters on their way to it.
struct Side {
    node: NodeId,
    vars: Range<Var>,
    conjuncts: Vec<Conjunct>,
}

impl Side {
    fn holds(&self, term: &Term) -> bool {
        term.is_within(&self.vars)
    }
}

impl Graph {
    /// Returns what stays above the join.
    pub(super) fn push_through_join(
        &mut self,
        join: &mut Join,
        conjuncts: Vec<Conjunct>,
        is_last: bool,
    ) -> Vec<Conjunct> {
        let mut sides = [join.left, join.right].map(|node| Side {
            node,
            vars: self.nodes[node].vars.clone(),
            conjuncts: Vec::new(),
        });
        let (filters, notes): (Vec<_>, Vec<_>) =
            conjuncts.into_iter().partition(Conjunct::is_filter);
        self.spend(
            filters
                .iter()
                .chain(&join.on)
                .map(|it| it.term.size as usize)
                .sum(),
        );
        let [left, right] = [&sides[0], &sides[1]].map(|side| {
            let is_outer = matches!(join.kind, JoinKind::Left | JoinKind::Right | JoinKind::Full);
            is_outer && filters.iter().any(|it| rejects_nulls(&it.term, &side.vars))
        });
        join.kind = match (join.kind, left, right) {
            (JoinKind::Left, _, true)
            | (JoinKind::Right, true, _)
            | (JoinKind::Full, true, true) => JoinKind::Inner,
            (JoinKind::Full, true, _) => JoinKind::Left,
            (JoinKind::Full, _, true) => JoinKind::Right,
            (kind, ..) => kind,
        };
        let on = self.distribute(std::mem::take(&mut join.on));
        let above;
        (join.on, above) = match join.kind {
            JoinKind::Inner | JoinKind::Semi => {
                let is_guarded = (join.kind == JoinKind::Inner || join.is_guard)
                    && !self.allows_unsafe_pushdown
                    && self.version >= GUARDED_SINCE;
                (
                    self.inner(
                        &mut sides,
                        without_repeats([on, filters].concat()),
                        is_guarded,
                    ),
                    Vec::new(),
                )
            }
            JoinKind::Left | JoinKind::Apply => self.outer(&mut sides, 0, on, filters),
            JoinKind::Right => self.outer(&mut sides, 1, on, filters),
            JoinKind::Full => (on, filters),
        };
        if is_last {
            self.leave_notes(join, &above, &mut sides);
        }
        for side in sides {
            let notes = notes
                .iter()
                .filter(|it| side.holds(&it.term))
                .cloned()
                .collect();
            self.push(side.node, [side.conjuncts, notes].concat(), is_last);
        }
        above
    }

    /// Returns the join's own conditions.
    fn inner(
        &self,
        sides: &mut [Side; 2],
        conjuncts: Vec<Conjunct>,
        is_guarded: bool,
    ) -> Vec<Conjunct> {
        // The engine computes a key below the join, whether it can fail or not.
        let waits = |it: &Conjunct| {
            is_guarded && !it.term.is_volatile && may_fail(&it.term) && !is_key(it, sides)
        };
        let (failing, safe): (Vec<_>, Vec<_>) = conjuncts.into_iter().partition(waits);
        let facts = [0, 1].map(|side| {
            self.facts(sides[side].node)
                .into_iter()
                .filter(|it| !may_fail(&it.term))
                .collect::<Vec<_>>()
        });
        let equalities = Equalities::new(safe.iter().chain(facts.iter().flatten()));
        for (side, others) in sides.iter_mut().zip(facts.iter().rev()) {
            others
                .iter()
                .for_each(|fact| _ = self.offer(side, fact, &equalities));
        }
        let mut staying = Vec::new();
        let mut offer = |conjunct: Conjunct, staying: &mut Vec<Conjunct>| {
            let is_taken = !conjunct.term.is_volatile
                && sides
                    .each_mut()
                    .map(|it| self.offer(it, &conjunct, &equalities))
                    != [false; 2];
            staying.extend((!is_taken).then_some(conjunct));
        };
        safe.into_iter()
            .for_each(|conjunct| offer(conjunct, &mut staying));
        for conjunct in failing {
            if staying.is_empty() {
                offer(conjunct, &mut staying)
            } else {
                staying.push(conjunct)
            }
        }
        self.distributed_beside_keys(staying, sides)
    }

    fn distributed_beside_keys(&self, on: Vec<Conjunct>, sides: &[Side; 2]) -> Vec<Conjunct> {
        let (keys, others): (Vec<_>, Vec<_>) = on.into_iter().partition(|it| is_key(it, sides));
        [keys, self.distribute(others)].concat()
    }

    /// Returns the join's own conditions, and what stays above it. `kept` is the side that loses no rows.
    fn outer(
        &self,
        sides: &mut [Side; 2],
        kept: usize,
        on: Vec<Conjunct>,
        filters: Vec<Conjunct>,
    ) -> (Vec<Conjunct>, Vec<Conjunct>) {
        let (moving, above): (Vec<_>, Vec<_>) = filters
            .into_iter()
            .partition(|it| !it.term.is_volatile && sides[kept].holds(&it.term));
        let facts = self.facts(sides[kept].node);
        let equalities = Equalities::new(on.iter().chain(&moving).chain(&facts));
        let padded = &mut sides[1 - kept];
        moving
            .iter()
            .chain(&facts)
            .filter(|it| it.term.has_columns())
            .for_each(|it| _ = self.offer(padded, it, &equalities));
        let mut staying = Vec::new();
        for conjunct in on {
            if conjunct.term.is_volatile
                || !self.offer(padded, &conjunct, &equalities)
                || !padded.holds(&conjunct.term)
            {
                staying.push(conjunct);
            }
        }
        sides[kept].conjuncts.extend(moving);
        (self.distributed_beside_keys(staying, sides), above)
    }

    /// Gives a side a filter, or what follows from it there, and says whether that is all the filter asks.
    fn offer(&self, side: &mut Side, conjunct: &Conjunct, equalities: &Equalities) -> bool {
        if side.holds(&conjunct.term) {
            side.conjuncts.push(conjunct.clone());
            return true;
        }
        self.spend(1);
        let Some(term) = equalities.restate(&conjunct.term, &side.vars) else {
            return false;
        };
        let fixed_by = equality(conjunct).and_then(|(left, _)| equalities.fixed_by(left));
        if equality(conjunct).is_some() && term.args.first() == term.args.last() {
            return fixed_by.is_some();
        }
        let origin = fixed_by
            .filter(|origin| *origin != IMPLIED)
            .unwrap_or(conjunct.origin);
        let inferred = self.restated(
            &Conjunct {
                origin,
                is_inferred: true,
                ..conjunct.clone()
            },
            &term,
        );
        side.conjuncts.extend(
            inferred
                .into_iter()
                .filter(|it| it.term.has_columns() || it.term.is_never_true()),
        );
        // An equality that only follows from others still has to join the two sides.
        equality(conjunct).is_none() || fixed_by.is_some()
    }

    /// Tells each side which filters on it stayed here, and which of its columns are join keys.
    fn leave_notes(&self, join: &Join, above: &[Conjunct], sides: &mut [Side; 2]) {
        let is_inner = matches!(join.kind, JoinKind::Inner | JoinKind::Semi);
        for conjunct in join.on.iter().chain(above) {
            let term = &conjunct.term;
            if let Some(keys) = links(term, sides) {
                let is_narrowed = [
                    is_inner || join.kind == JoinKind::Right,
                    !matches!(join.kind, JoinKind::Right | JoinKind::Full),
                ];
                for index in
                    (0..2).filter(|index| is_narrowed[*index] || join.kind == JoinKind::Apply)
                {
                    let role = Role::JoinKey {
                        may_be_listed: !self.is_data_column(keys[1 - index]),
                        other: equality(conjunct).map(|_| OtherSide {
                            node: sides[1 - index].node,
                            key: keys[1 - index].as_var(),
                            is_build: index == 0,
                        }),
                    };
                    sides[index].conjuncts.push(Conjunct {
                        term: keys[index].clone(),
                        role,
                        ..*conjunct
                    });
                }
                continue;
            }
            for side in sides.iter_mut() {
                let barrier = match is_inner {
                    _ if term.is_volatile => Barrier::Volatile,
                    true => Barrier::MayFail,
                    false => Barrier::OuterJoin,
                };
                if side.holds(term) {
                    side.conjuncts.extend(note(conjunct, barrier));
                } else if is_inner && term.op == Op::Or {
                    let bounded = extract(term, self.version)
                        .domains
                        .into_iter()
                        .filter(|(column, _)| term_is_in(column, &side.vars));
                    let notes: Vec<_> = bounded
                        .filter_map(|(column, _)| {
                            note(&conjunct.with_term(column), Barrier::BothSides)
                        })
                        .collect();
                    side.conjuncts.extend(notes);
                }
            }
        }
    }

    /// Whether a term is a column of a table that is not partitioned by it, so that only reading it tells its values.
    fn is_data_column(&self, term: &Term) -> bool {
        let Some((leaf, index)) = term.as_var().and_then(|var| self.vars[var as usize]) else {
            return false;
        };
        let leaf = &self.leaves[leaf];
        !leaf.is_vague
            && leaf.table.as_ref().is_some_and(|table| {
                !crate::layout::may_partition_by(table, &table.columns[index].name)
            })
    }
}

fn is_key(conjunct: &Conjunct, sides: &[Side; 2]) -> bool {
    links(&conjunct.term, sides).is_some() && equality(conjunct).is_some()
}

fn term_is_in(term: &Term, vars: &Range<Var>) -> bool {
    term.has_columns() && term.is_within(vars)
}

/// The operands of a comparison of the left side with the right, in that order.
fn links<'t>(term: &'t Term, sides: &[Side; 2]) -> Option<[&'t Term; 2]> {
    let (Op::Compare(_) | Op::Call(_), [a, b]) = (&term.op, &term.args[..]) else {
        return None;
    };
    [[a, b], [b, a]]
        .into_iter()
        .find(|[left, right]| term_is_in(left, &sides[0].vars) && term_is_in(right, &sides[1].vars))
}

/// Whether a filter drops the rows that an outer join pads with NULLs on one side.
fn rejects_nulls(term: &Term, side: &Range<Var>) -> bool {
    let padded = term.substitute(&|column| {
        column
            .is_within(side)
            .then(|| Term::constant(Value::Null, column.ty.clone()))
    });
    let padded = simplify(&padded);
    !term.is_volatile && padded.operands_of(&Op::Or).iter().all(Term::is_never_true)
}
