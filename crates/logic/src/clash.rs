//! Finds terms of a condition that no value can satisfy together.

use rustc_hash::{FxHashMap, FxHashSet};
use semantics::tree::{Comparison, ExprId, ExprKind, Tree};
use smallvec::SmallVec;

use crate::constant::{Constant, is_fixed};

const FEW_TERMS: usize = 24;

type Terms = SmallVec<[ExprId; FEW_TERMS]>;

/// Two terms about one value. They are the same term if it is impossible by itself.
pub struct Clash {
    pub subject: ExprId,
    pub first: ExprId,
    pub last: ExprId,
}

/// The first term at which the terms, or with `negated` their opposites, can no longer all be true.
pub fn find_clash(
    tree: &Tree,
    terms: impl Iterator<Item = ExprId>,
    negated: bool,
) -> Option<Clash> {
    let mut terms: Terms = terms.collect();
    if terms.len() <= FEW_TERMS {
        terms = suspects(tree, &terms);
    }
    let mut sets: FxHashMap<u64, (ExprId, ExprId, ValueSet)> = FxHashMap::default();
    for term in terms {
        let Some((subject, test)) = Test::of(tree, term, negated) else {
            continue;
        };
        let (known, first, set) =
            sets.entry(tree.fingerprint(subject))
                .or_insert((subject, term, ValueSet::default()));
        if tree.is_same(*known, subject) && !set.narrow(test) && tree.is_deterministic(subject) {
            return Some(Clash {
                subject,
                first: *first,
                last: term,
            });
        }
    }
    None
}

/// The terms that may be part of a clash: a range, and tests of one value against constants. Working out the constants
/// of the others would take most of the time.
fn suspects(tree: &Tree, terms: &[ExprId]) -> Terms {
    let with_subject = |term: &ExprId| {
        let operands = tree[*term].operands.iter();
        let mut variable = operands.filter(|it| !is_fixed(tree, **it));
        let subject = variable.next().filter(|_| variable.next().is_none())?;
        Some((*term, *subject))
    };
    let tests: SmallVec<[_; FEW_TERMS]> = terms.iter().filter_map(with_subject).collect();
    let is_suspect = |(term, subject): &&(ExprId, ExprId)| {
        let is_rival =
            |other: &(ExprId, ExprId)| other.0 != *term && tree.is_same(other.1, *subject);
        matches!(tree[*term].kind, ExprKind::Between { .. }) || tests.iter().any(is_rival)
    };
    tests.iter().filter(is_suspect).map(|it| it.0).collect()
}

/// A value, and whether it is itself inside.
type Bound = (Constant, bool);

enum Test {
    IsNull(bool),
    Among(Vec<Constant>),
    Except(Vec<Constant>),
    Range(Option<Bound>, Option<Bound>),
}

impl Test {
    fn of(tree: &Tree, term: ExprId, is_opposite: bool) -> Option<(ExprId, Test)> {
        use Comparison::*;
        let expr = &tree[term];
        let constant = |index: usize| compared_constant(tree, expr.operands[index]);
        let list = |values, is_excluded| {
            if is_excluded {
                Test::Except(values)
            } else {
                Test::Among(values)
            }
        };
        let (subject, test) = match expr.kind {
            ExprKind::IsNull { negated } => (0, Test::IsNull(negated == is_opposite)),
            ExprKind::InList { negated } => (
                0,
                list(
                    (1..expr.operands.len())
                        .map(constant)
                        .collect::<Option<_>>()?,
                    negated != is_opposite,
                ),
            ),
            ExprKind::Between {
                negated,
                symmetric: false,
            } if negated == is_opposite => (
                0,
                Test::Range(Some((constant(1)?, true)), Some((constant(2)?, true))),
            ),
            ExprKind::Compare(comparison) => {
                let (subject, value) = constant(1)
                    .map(|it| (0, it))
                    .or_else(|| Some((1, constant(0)?)))?;
                let test = match comparison {
                    Distinct | NotDistinct => return None,
                    Equal | NotEqual => list(vec![value], (comparison == NotEqual) != is_opposite),
                    _ => {
                        let bound = Some((
                            value,
                            matches!(comparison, LessOrEqual | GreaterOrEqual) != is_opposite,
                        ));
                        let is_upper =
                            matches!(comparison, Less | LessOrEqual) ^ (subject == 1) ^ is_opposite;
                        if is_upper {
                            Test::Range(None, bound)
                        } else {
                            Test::Range(bound, None)
                        }
                    }
                };
                (subject, test)
            }
            _ => return None,
        };
        let subject = expr.operands[subject];
        (!is_fixed(tree, subject)).then_some((subject, test))
    }
}

#[derive(Default)]
struct ValueSet {
    is_null: Option<bool>,
    /// Any constant seen so far. Those of another kind are passed over.
    sample: Option<Constant>,
    among: Option<FxHashSet<Constant>>,
    except: FxHashSet<Constant>,
    low: Option<Bound>,
    high: Option<Bound>,
}

impl ValueSet {
    /// Says whether a value may be left.
    fn narrow(&mut self, test: Test) -> bool {
        let is_null = matches!(test, Test::IsNull(true));
        if self.is_null.replace(is_null) == Some(!is_null) {
            return false;
        }
        let mut fits = |value: &Constant| {
            self.sample
                .get_or_insert_with(|| value.clone())
                .is_comparable_with(value)
        };
        match test {
            Test::Among(values) if values.iter().all(&mut fits) => {
                let kept = values
                    .into_iter()
                    .filter(|it| self.among.as_ref().is_none_or(|among| among.contains(it)));
                self.among = Some(
                    kept.filter(|it| !self.except.contains(it) && self.is_in_range(it))
                        .collect(),
                );
            }
            Test::Except(values) => {
                self.among
                    .iter_mut()
                    .for_each(|among| values.iter().for_each(|it| _ = among.remove(it)));
                self.except.extend(values);
            }
            Test::Range(low, high) if low.iter().chain(&high).all(|(value, _)| fits(value)) => {
                self.low = self
                    .low
                    .take()
                    .into_iter()
                    .chain(low)
                    .max_by_key(|(value, is_inside)| (value.clone(), !is_inside));
                self.high = self.high.take().into_iter().chain(high).min();
                if self
                    .among
                    .as_ref()
                    .is_some_and(|among| !among.iter().any(|it| self.is_in_range(it)))
                {
                    return false;
                }
            }
            _ => {}
        }
        let is_range_empty = self
            .low
            .as_ref()
            .zip(self.high.as_ref())
            .is_some_and(|(low, high)| low.0 >= high.0 && !self.is_in_range(&low.0));
        !is_range_empty && self.among.as_ref().is_none_or(|among| !among.is_empty())
    }

    fn is_in_range(&self, value: &Constant) -> bool {
        let is_above = |(low, is_inside): &Bound| value > low || *is_inside && value == low;
        let is_below = |(high, is_inside): &Bound| value < high || *is_inside && value == high;
        self.low.as_ref().is_none_or(is_above) && self.high.as_ref().is_none_or(is_below)
    }
}

/// Text loses its trailing spaces, which a comparison with a `char` ignores.
fn compared_constant(tree: &Tree, id: ExprId) -> Option<Constant> {
    Some(match Constant::as_written(tree, id)? {
        Constant::Text(text) => Constant::Text(text.trim_end_matches(' ').into()),
        other => other,
    })
}
