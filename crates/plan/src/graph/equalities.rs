//! Terms that a join's conditions make equal, and restating a filter in the columns of one side.

use rustc_hash::FxHashMap;
use semantics::tree::Comparison;

use super::*;
use logic::simplify::simplify;
use logic::term::Op;

#[derive(Default)]
pub(super) struct Equalities {
    class_of: FxHashMap<Term, usize>,
    classes: Vec<Class>,
}

#[derive(Default)]
struct Class {
    /// Each with the order it was met in. Those met first come from the join itself, so both sides can see them.
    members: Vec<(usize, Term)>,
    constant: Option<(Term, OriginId)>,
}

/// The two sides of an equality that others may be inferred from.
pub(super) fn equality(conjunct: &Conjunct) -> Option<(&Term, &Term)> {
    let term = &conjunct.term;
    let is_candidate =
        conjunct.is_filter() && term.op == Op::Compare(Comparison::Equal) && !term.is_volatile;
    is_candidate
        .then(|| (&term.args[0], &term.args[1]))
        .filter(|(left, right)| left != right && left.has_columns())
}

impl Equalities {
    pub fn new<'c>(conjuncts: impl IntoIterator<Item = &'c Conjunct>) -> Equalities {
        let mut this = Equalities::default();
        for conjunct in conjuncts {
            let Some((left, right)) = equality(conjunct) else {
                continue;
            };
            let class = this.class(left);
            if right.as_constant().is_some() {
                this.classes[class]
                    .constant
                    .get_or_insert((right.clone(), conjunct.origin));
            } else if right.has_columns() {
                let other = this.class(right);
                this.merge(class, other);
            }
        }
        this.classes
            .iter_mut()
            .for_each(|class| class.members.sort_by_key(|(order, _)| *order));
        this.carry_constants_through_casts();
        this
    }

    /// Keys of two types are compared through a cast.
    fn carry_constants_through_casts(&mut self) {
        for index in 0..self.classes.len() {
            let through_cast = |(_, member): &(usize, Term)| {
                let inner = member.args.first().filter(|_| member.op == Op::Cast)?;
                let (constant, origin) =
                    self.classes[*self.class_of.get(inner)?].constant.as_ref()?;
                Some((simplify(&member.with_args(vec![constant.clone()])), *origin))
            };
            if self.classes[index].constant.is_none() {
                self.classes[index].constant =
                    self.classes[index].members.iter().find_map(through_cast);
            }
        }
    }

    fn class(&mut self, term: &Term) -> usize {
        *self.class_of.entry(term.clone()).or_insert_with(|| {
            self.classes.push(Class {
                members: vec![(self.classes.len(), term.clone())],
                constant: None,
            });
            self.classes.len() - 1
        })
    }

    fn merge(&mut self, a: usize, b: usize) {
        if a == b {
            return;
        }
        let (small, large) = if self.classes[a].members.len() < self.classes[b].members.len() {
            (a, b)
        } else {
            (b, a)
        };
        let moved = std::mem::take(&mut self.classes[small]);
        self.class_of.extend(
            moved
                .members
                .iter()
                .map(|(_, member)| (member.clone(), large)),
        );
        let class = &mut self.classes[large];
        class.members.extend(moved.members);
        class.constant = class.constant.take().or(moved.constant);
    }

    /// The filter that ties a term to a constant.
    pub fn fixed_by(&self, term: &Term) -> Option<OriginId> {
        self.classes[*self.class_of.get(term)?]
            .constant
            .as_ref()
            .map(|(_, origin)| *origin)
    }

    pub fn restate(&self, term: &Term, side: &Range<Var>) -> Option<Term> {
        if term.is_within(side) {
            return Some(term.clone());
        }
        let stand_in = self
            .class_of
            .get(term)
            .map(|class| &self.classes[*class])
            .and_then(|class| {
                let member = || {
                    class
                        .members
                        .iter()
                        .map(|(_, member)| member)
                        .find(|member| member.is_within(side))
                };
                class
                    .constant
                    .as_ref()
                    .map(|(constant, _)| constant)
                    .or_else(member)
            });
        match stand_in {
            Some(stand_in) => Some(stand_in.clone()),
            None if term.as_var().is_some() => None,
            None => Some(
                term.with_args(
                    term.args
                        .iter()
                        .map(|arg| self.restate(arg, side))
                        .collect::<Option<_>>()?,
                ),
            ),
        }
    }
}
