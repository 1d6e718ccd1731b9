//! Merges the terms that compare one value with constants, or with one other value.
//!
//! Each such term is NULL exactly when the value is, so only a merge into "always" or "never" has to mind NULL.

use catalog::Type;
use rust_decimal::Decimal;
use rustc_hash::FxHashMap;
use semantics::tree::{CastKind, Comparison, ExprId, ExprKind};

use super::constant::{Domain, REAL_DIGITS, Value, has_at_most, is_lossless, is_totally_ordered};
use super::junction::{Changes, Junction, groups};
use super::regions::{Bound, Regions, Shape};
use super::{Simplification, SimplificationKind, Simplifier, Site, Usage};
use crate::{Fragment, Precedence};

/// How deep a term may nest `AND`, `OR` and `NOT` and still count as a test of one value.
const MAX_NESTING: u32 = 2;

/// The constants that some tests of one value name.
struct Scale {
    /// Sorted, each with the first literal that has it.
    marks: Vec<(Value, ExprId)>,
    /// The number of each literal's mark.
    numbers: FxHashMap<ExprId, usize>,
    top: usize,
    may_be_nan: bool,
}

impl Simplifier<'_> {
    /// `x BETWEEN 2 AND 2`
    pub(super) fn single_point_between(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let (ExprKind::Between { negated, .. }, &[value, low, high]) =
            (&expr.kind, &expr.operands[..])
        else {
            return None;
        };
        if self.literal(low).is_none() || self.is_null_literal(low) || !self.is_same(low, high) {
            return None;
        }
        self.replace(
            site,
            self.membership(site, value, *negated, &[low])?,
            SimplificationKind::Range,
            "both bounds are the same",
        )
    }

    /// Where each of two terms is true, if both test the same value against literals. The number is that of the last region.
    pub(super) fn shared_regions(&self, terms: [ExprId; 2]) -> Option<([Regions; 2], usize)> {
        let mut literals = Vec::new();
        let first = self.tested_value(terms[0], 0, &mut literals)?;
        let second = self.tested_value(terms[1], 0, &mut literals)?;
        if self.key(first) != self.key(second) {
            return None;
        }
        let scale = self.scale(first, &literals)?;
        let regions = terms.map(|term| {
            let regions = self.regions(term, &scale);
            Regions {
                has_nan: regions.has_nan && scale.may_be_nan,
                ..regions
            }
        });
        Some((regions, scale.top))
    }

    /// The value that a term tests against literals and nothing else. The literals are added to `literals`.
    fn tested_value(
        &self,
        term: ExprId,
        nesting: u32,
        literals: &mut Vec<ExprId>,
    ) -> Option<ExprId> {
        let expr = &self.tree[term];
        let mut value = match expr.kind {
            ExprKind::Compare(Comparison::Distinct | Comparison::NotDistinct) => return None,
            ExprKind::Compare(_) => {
                self.against_literal(term)
                    .inspect(|it| literals.push(it.2))?
                    .0
            }
            ExprKind::Between {
                symmetric: false, ..
            }
            | ExprKind::InList { .. } => {
                expr.operands[1..]
                    .iter()
                    .all(|it| self.literal(*it).is_some())
                    .then(|| literals.extend(&expr.operands[1..]))?;
                expr.operands[0]
            }
            ExprKind::And | ExprKind::Or | ExprKind::Not if nesting < MAX_NESTING => {
                let mut values = expr
                    .operands
                    .iter()
                    .map(|it| self.tested_value(*it, nesting + 1, literals));
                let first = values.next()??;
                return values
                    .all(|it| it.is_some_and(|it| self.key(it) == self.key(first)))
                    .then_some(first);
            }
            _ => return None,
        };
        while matches!(self.tree[value].kind, ExprKind::Cast(CastKind::Implicit)) {
            let to = &self.tree[value].ty;
            value = Some(self.tree[value].operands[0])
                .filter(|it| is_lossless(&self.tree[*it].ty, to))?;
        }
        self.literal(value).is_none().then_some(value)
    }

    fn scale(&self, value: ExprId, literals: &[ExprId]) -> Option<Scale> {
        let ty = &self.tree[value].ty;
        let domain = Domain::of(ty);
        let read = |literal: &ExprId| {
            let constant = self.constant(*literal)?;
            let own = &self.tree[*literal].ty;
            let is_ordered_alike = match &constant {
                Value::Null | Value::Boolean(_) => false,
                _ if domain.is_some() => own.as_decimal().is_none_or(|(_, scale)| scale <= 18),
                _ if *ty != Type::Unknown => false,
                // Whatever numeric type the value has, even real, these keep their order in it.
                Value::Number(number) => *own != Type::Double && has_at_most(*number, REAL_DIGITS),
                _ => *own == Type::Date,
            };
            is_ordered_alike.then_some((constant, *literal))
        };
        let mut sorted: Vec<(Value, ExprId)> = literals.iter().map(read).collect::<Option<_>>()?;
        sorted.sort();
        if std::mem::discriminant(&sorted.first()?.0) != std::mem::discriminant(&sorted.last()?.0) {
            return None;
        }
        let alike = || sorted.chunk_by(|a, b| a.0 == b.0);
        let numbers = alike()
            .enumerate()
            .flat_map(|(number, group)| group.iter().map(move |it| (it.1, number)))
            .collect();
        let marks: Vec<_> = alike().map(|group| group[0].clone()).collect();
        let may_be_nan = matches!(marks[0].0, Value::Number(_)) && domain != Some(Domain::Exact);
        Some(Scale {
            top: 2 * marks.len(),
            marks,
            numbers,
            may_be_nan,
        })
    }

    /// Where a term that [`Self::tested_value`] accepts is true.
    fn regions(&self, term: ExprId, scale: &Scale) -> Regions {
        let expr = &self.tree[term];
        let top = scale.top;
        let point = |literal: &ExprId| 2 * scale.numbers[literal] + 1;
        let parts = || expr.operands.iter().map(|it| self.regions(*it, scale));
        let (runs, negated) = match (&expr.kind, self.against_literal(term)) {
            (_, Some((_, comparison, literal))) => {
                let at = point(&literal);
                let run = match comparison {
                    Comparison::Less => (0, at - 1),
                    Comparison::LessOrEqual => (0, at),
                    Comparison::Greater => (at + 1, top),
                    Comparison::GreaterOrEqual => (at, top),
                    _ => (at, at),
                };
                (vec![run], comparison == Comparison::NotEqual)
            }
            (ExprKind::Between { negated, .. }, _) => (
                vec![(point(&expr.operands[1]), point(&expr.operands[2]))],
                *negated,
            ),
            (ExprKind::InList { negated }, _) => (
                expr.operands[1..]
                    .iter()
                    .map(|it| (point(it), point(it)))
                    .collect(),
                *negated,
            ),
            (ExprKind::And, _) => return Regions::intersection(parts(), top),
            (ExprKind::Or, _) => return Regions::union(parts()),
            _ => return Regions::union(parts()).complement(top),
        };
        let regions = Regions::new(runs, false);
        if negated {
            regions.complement(top)
        } else {
            regions
        }
    }
}

impl Junction<'_, '_> {
    pub fn ranges(&self) -> Option<Simplification> {
        let mut literals = Vec::new();
        let keyed = self.numbered().filter_map(|(index, term)| {
            Some((
                self.cx.key(self.cx.tested_value(term, 0, &mut literals)?),
                index,
            ))
        });
        let mut changes = Changes::default();
        for members in groups(keyed) {
            self.merge_range(&members, &mut changes);
        }
        self.apply(
            changes,
            SimplificationKind::Range,
            "these tests of one value can be merged",
        )
    }

    fn merge_range(&self, members: &[usize], changes: &mut Changes) -> Option<()> {
        let cx = self.cx;
        let site = self.site;
        let mut literals = Vec::new();
        let values: Vec<ExprId> = members
            .iter()
            .filter_map(|index| cx.tested_value(self.terms[*index], 0, &mut literals))
            .collect();
        let value = values[0];
        let scale = cx.scale(values[0], &literals)?;
        let own = || {
            members
                .iter()
                .map(|index| cx.regions(self.terms[*index], &scale))
        };
        let whole = if self.is_and {
            Regions::intersection(own(), scale.top)
        } else {
            Regions::union(own())
        };
        let is_void = |gap: usize| match (&scale.marks[gap / 2 - 1].0, &scale.marks[gap / 2].0) {
            (Value::Number(low), Value::Number(high)) => {
                cx.tree[value].ty.is_integral()
                    && low.is_integer()
                    && low.checked_add(Decimal::ONE) == Some(*high)
            }
            _ => false,
        };
        let whole = whole.bridged(is_void);
        let rest = whole.complement(scale.top);
        let is_empty =
            |regions: &Regions| regions.runs.is_empty() && !(scale.may_be_nan && regions.has_nan);
        if whole.runs.is_empty() || rest.runs.is_empty() {
            let new = match site.usage {
                Usage::Filter if is_empty(&whole) && cx.can_drop(site, value) => {
                    cx.boolean(site, false)
                }
                Usage::Filter if is_empty(&rest) => cx.null_test(site, value, true)?,
                _ => return None,
            };
            changes.merge(members, new);
            return Some(());
        }

        // The set is an OR of shapes, or an AND of negated ones.
        let is_true_of_nan =
            |is_and: bool, shapes: &[Shape]| is_and && shapes.iter().all(Shape::is_closed);
        let forms = [
            (false, whole.shapes(scale.top)),
            (true, rest.shapes(scale.top)),
        ];
        let forms = forms.into_iter().filter(|(is_and, shapes)| {
            !scale.may_be_nan || is_true_of_nan(*is_and, shapes) == whole.has_nan
        });
        let constants = |shapes: &[Shape]| shapes.iter().map(Shape::constants).sum::<usize>();
        // `x >= 1 AND x <= 5` becomes a BETWEEN, unless its bounds have lines of their own.
        let is_between = |shapes: &[Shape]| {
            let span = |index: usize| cx.tree[self.terms[members[index]]].span;
            self.is_and
                && matches!(shapes, [shape @ Shape::Interval { .. }] if shape.is_closed())
                && members[1] == members[0] + 1
                && !cx.text[span(0).cover(span(1))].contains(['\n', '\r'])
        };
        let (is_and, shapes) = forms
            .filter(|(_, shapes)| constants(shapes) < literals.len() || is_between(shapes))
            .min_by_key(|(is_and, shapes)| {
                (
                    constants(shapes),
                    shapes.iter().map(Shape::predicates).sum::<usize>(),
                    *is_and != self.is_and,
                )
            })?;

        // If the terms that are needed are there already, the others just go.
        let comparable = |regions: Regions| Regions {
            has_nan: regions.has_nan && scale.may_be_nan,
            ..regions
        };
        let mut present: FxHashMap<Regions, usize> = FxHashMap::default();
        own()
            .zip(members)
            .for_each(|(regions, index)| _ = present.entry(comparable(regions)).or_insert(*index));
        let find = |shape: &Shape| {
            let regions = shape.regions(scale.top);
            let wanted = if is_and {
                Regions {
                    has_nan: shape.is_closed(),
                    ..regions.complement(scale.top)
                }
            } else {
                regions
            };
            present.get(&comparable(wanted)).copied()
        };
        let can_stay = (is_and == self.is_and || shapes.len() == 1)
            && !self.may_guard(members[0], *members.last()?);
        match shapes
            .iter()
            .map(find)
            .collect::<Option<rustc_hash::FxHashSet<usize>>>()
        {
            Some(kept) if can_stay && kept.len() < members.len() => changes
                .removed
                .extend(members.iter().filter(|it| !kept.contains(it))),
            _ => {
                let terms = shapes
                    .iter()
                    .map(|shape| self.write_shape(value, shape, is_and, &scale))
                    .collect::<Option<_>>()?;
                changes.merge(members, self.join(is_and, terms));
            }
        }
        Some(())
    }

    fn write_shape(
        &self,
        value: ExprId,
        shape: &Shape,
        negated: bool,
        scale: &Scale,
    ) -> Option<Fragment> {
        let cx = self.cx;
        let site = self.site;
        let literal = |constant: usize| scale.marks[constant].1;
        match shape {
            Shape::Points(points) => {
                let mut items: Vec<ExprId> = points.iter().map(|point| literal(*point)).collect();
                items.sort_by_key(|item| cx.tree[*item].span.start());
                cx.membership(site, value, negated, &items)
            }
            Shape::Interval {
                low: Some(low),
                high: Some(high),
            } if shape.is_closed() => {
                let between = cx.side(value)?.then(cx.keywords(
                    site,
                    if negated {
                        " NOT BETWEEN "
                    } else {
                        " BETWEEN "
                    },
                ));
                let bounds = cx
                    .side(literal(low.constant))?
                    .then(cx.keywords(site, " AND "))
                    .then(cx.side(literal(high.constant))?);
                Some(between.then(bounds).binding(Precedence::Predicate))
            }
            Shape::Interval { low, high } => {
                let write = |(bound, is_low): (Bound, bool)| {
                    let comparison = if bound.is_included != negated {
                        Comparison::LessOrEqual
                    } else {
                        Comparison::Less
                    };
                    let comparison = if is_low != negated {
                        comparison.flipped()
                    } else {
                        comparison
                    };
                    cx.comparison(site, value, comparison, literal(bound.constant))
                };
                let bounds = low
                    .map(|it| (it, true))
                    .into_iter()
                    .chain(high.map(|it| (it, false)));
                Some(self.join(!negated, bounds.map(write).collect::<Option<_>>()?))
            }
        }
    }

    /// `x < y OR x = y`
    pub fn comparisons_of_one_pair(&self) -> Option<Simplification> {
        use Comparison::*;
        /// A bit each for less, equal, greater and, with NaN, none of them.
        const OUTCOMES: [(Comparison, u8); 6] = [
            (Less, 0b0001),
            (Equal, 0b0010),
            (LessOrEqual, 0b0011),
            (Greater, 0b0100),
            (NotEqual, 0b1101),
            (GreaterOrEqual, 0b0110),
        ];
        let cx = self.cx;
        let site = self.site;
        let is_ordered = |id: ExprId| {
            is_totally_ordered(&cx.tree[id].ty) || Domain::of(&cx.tree[id].ty).is_some()
        };
        let read = |term: ExprId| match (&cx.tree[term].kind, &cx.tree[term].operands[..]) {
            (&ExprKind::Compare(comparison), &[left, right])
                if !matches!(comparison, Distinct | NotDistinct) =>
            {
                (is_ordered(left) && is_ordered(right)).then_some((left, comparison, right))
            }
            _ => None,
        };
        let keyed = self.numbered().filter_map(|(index, term)| {
            let (left, right) = read(term).map(|(left, _, right)| (cx.key(left), cx.key(right)))?;
            (left != right).then_some(((left.min(right), left.max(right)), index))
        });
        let mut changes = Changes::default();
        for members in groups(keyed) {
            let (left, _, right) = read(self.terms[members[0]])?;
            let possible = if is_totally_ordered(&cx.tree[left].ty) {
                0b0111
            } else {
                0b1111
            };
            let outcomes = members
                .iter()
                .filter_map(|index| read(self.terms[*index]))
                .filter_map(|(first, comparison, _)| {
                    let comparison = if cx.key(first) == cx.key(left) {
                        comparison
                    } else {
                        comparison.flipped()
                    };
                    OUTCOMES
                        .iter()
                        .find(|it| it.0 == comparison)
                        .map(|it| it.1 & possible)
                });
            let whole = outcomes.reduce(|a, b| if self.is_and { a & b } else { a | b })?;
            match OUTCOMES.iter().find(|it| it.1 & possible == whole) {
                Some((comparison, _)) => {
                    changes.merge(&members, cx.comparison(site, left, *comparison, right)?)
                }
                None if whole == 0
                    && site.usage == Usage::Filter
                    && cx.can_drop(site, self.terms[members[0]]) =>
                {
                    changes.merge(&members, cx.boolean(site, false));
                }
                None => {}
            }
        }
        self.apply(
            changes,
            SimplificationKind::Range,
            "these compare the same two values",
        )
    }
}
