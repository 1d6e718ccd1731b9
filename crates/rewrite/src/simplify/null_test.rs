//! Tests for NULL that other terms imply or contradict, and those written the long way.

use logic::nulls::{Nulls, not_null_operand};
use rustc_hash::FxHashMap;
use semantics::tree::{Comparison, ExprId, ExprKind, Literal};

use super::constant::is_totally_ordered;
use super::facts::Key;
use super::junction::{Changes, Junction};
use super::{Simplification, SimplificationKind, Simplifier, Site, Usage};

impl Simplifier<'_> {
    /// `x IS DISTINCT FROM NULL`, and `x IS NOT DISTINCT FROM 1` in a filter.
    pub(super) fn distinct_from_constant(&self, site: Site) -> Option<Simplification> {
        let (value, comparison, constant) = self.against_literal(site.id)?;
        let (new, message) = match (comparison, self.literal(constant)?) {
            (Comparison::Distinct | Comparison::NotDistinct, Literal::Null) => (
                self.null_test(site, value, comparison == Comparison::Distinct)?,
                "this only tests for NULL",
            ),
            (Comparison::NotDistinct, _)
                if site.usage == Usage::Filter && is_totally_ordered(&self.tree[value].ty) =>
            {
                (
                    self.comparison(site, value, Comparison::Equal, constant)?,
                    "a filter with `=` keeps the same rows",
                )
            }
            _ => return None,
        };
        self.replace(site, new, SimplificationKind::NullTest, message)
    }

    /// `coalesce(x, 0) IS NULL`
    pub(super) fn settled_null_test(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let ExprKind::IsNull { negated } = expr.kind else {
            return None;
        };
        if !self.is_never_null(expr.operands[0]) || !self.can_drop(site, site.id) {
            return None;
        }
        self.replace(
            site,
            self.boolean(site, negated),
            SimplificationKind::NullTest,
            "this value is never NULL",
        )
    }

    /// `s LIKE '%'`, in a filter.
    pub(super) fn like_anything(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let (ExprKind::Like { negated: false }, &[value, pattern]) =
            (&expr.kind, &expr.operands[..])
        else {
            return None;
        };
        if site.usage != Usage::Filter
            || self.literal(pattern) != Some(&Literal::String("%".into()))
        {
            return None;
        }
        self.replace(
            site,
            self.null_test(site, value, true)?,
            SimplificationKind::NullTest,
            "this pattern only rules out NULL",
        )
    }

    fn as_null_test(&self, id: ExprId, is_negated: bool) -> Option<ExprId> {
        matches!(self.tree[id].kind, ExprKind::IsNull { negated } if negated == is_negated)
            .then(|| self.tree[id].operands[0])
    }

    /// The values that are not NULL whenever a condition is true, other than by a test for NULL alone.
    fn known_not_null(&self, condition: ExprId) -> Vec<Key> {
        if not_null_operand(self.tree, condition).is_some() {
            return Vec::new();
        }
        let nulls = Nulls {
            tree: self.tree,
            subject_of: |id| Some(self.key(id)),
        };
        nulls.rejected_by(condition)
    }
}

impl Junction<'_, '_> {
    /// `x IS NULL OR x IS NOT NULL`, and `p AND NOT p` in a filter.
    pub fn opposite_terms(&self) -> Option<Simplification> {
        let cx = self.cx;
        let site = self.site;
        let hides_null = site.usage
            == if self.is_and {
                Usage::Filter
            } else {
                Usage::NegatedFilter
            };
        // For each negated term: whether it is a test for NULL, and what it is about.
        let negated = self
            .numbered()
            .filter_map(|(index, term)| match cx.tree[term].kind {
                ExprKind::Not if hides_null => {
                    Some(((false, cx.key(cx.tree[term].operands[0])), index))
                }
                _ => Some(((true, cx.key(cx.as_null_test(term, true)?)), index)),
            });
        let negated: FxHashMap<(bool, Key), usize> = negated.collect();
        if negated.is_empty() {
            return None;
        }
        let (index, other) = self.numbered().find_map(|(index, term)| {
            let tested = cx
                .as_null_test(term, false)
                .and_then(|value| negated.get(&(true, cx.key(value))));
            Some((
                index,
                *tested.or_else(|| negated.get(&(false, cx.key(term))))?,
            ))
        })?;
        self.decided([index, other], "one term is the opposite of another")
    }

    /// Replaces two terms that together decide the whole.
    fn decided(&self, mut pair: [usize; 2], message: &'static str) -> Option<Simplification> {
        pair.sort_unstable();
        let mut changes = Changes::default();
        if pair
            .iter()
            .all(|index| self.cx.can_drop(self.site, self.terms[*index]))
        {
            changes.merge(&pair, self.cx.boolean(self.site, !self.is_and));
        }
        self.apply(changes, SimplificationKind::NullTest, message)
    }

    /// `x IS NOT NULL AND x > 1`, in a filter.
    pub fn implied_null_tests(&self) -> Option<Simplification> {
        let cx = self.cx;
        let is_test = |term: &ExprId| matches!(cx.tree[*term].kind, ExprKind::IsNull { .. });
        if !self.is_and || self.site.usage != Usage::Filter || !self.terms.iter().any(is_test) {
            return None;
        }
        // The first term that rules out NULL for each value.
        let mut strict: FxHashMap<Key, usize> = FxHashMap::default();
        for (index, term) in self.numbered() {
            cx.known_not_null(term)
                .into_iter()
                .for_each(|value| _ = strict.entry(value).or_insert(index));
        }
        let implying = |term, is_negated| {
            strict
                .get(&cx.key(cx.as_null_test(term, is_negated)?))
                .copied()
        };
        if let Some(pair) = self
            .numbered()
            .find_map(|(index, term)| Some([index, implying(term, false)?]))
        {
            return self.decided(
                pair,
                "a term is never true for the NULL that another asks for",
            );
        }
        // `AND` stops at false but goes on after NULL, so without the test a row with NULL reaches every other term.
        let guards_nothing = |test: ExprId| {
            let tested = cx.key(cx.tree[test].operands[0]);
            let is_tested = |id| cx.key(id) == tested;
            self.terms
                .iter()
                .all(|term| !cx.failures.may_fail_for_null(*term, &is_tested))
        };
        let is_implied =
            |(_, term): &(usize, ExprId)| implying(*term, true).is_some() && guards_nothing(*term);
        let changes = Changes {
            removed: self.numbered().filter(is_implied).map(|it| it.0).collect(),
            ..Changes::default()
        };
        self.apply(
            changes,
            SimplificationKind::NullTest,
            "another term already rules out NULL",
        )
    }

    /// `x = y OR (x IS NULL AND y IS NULL)`, in a filter.
    pub fn null_safe_equality(&self) -> Option<Simplification> {
        let cx = self.cx;
        let &[first, second] = &self.terms[..] else {
            return None;
        };
        let (equality, both) = if cx.tree[first].kind == ExprKind::And {
            (second, first)
        } else {
            (first, second)
        };
        let equality = &cx.tree[equality];
        let both = &cx.tree[both];
        let (&[left, right], &[one, other]) = (&equality.operands[..], &both.operands[..]) else {
            return None;
        };
        if self.site.usage != Usage::Filter
            || both.kind != ExprKind::And
            || equality.kind != ExprKind::Compare(Comparison::Equal)
        {
            return None;
        }
        let one = cx.as_null_test(one, false)?;
        let other = cx.as_null_test(other, false)?;
        let is_same_pair = cx.is_same(left, one) && cx.is_same(right, other)
            || cx.is_same(left, other) && cx.is_same(right, one);
        // NaN is not distinct from itself, and not equal to it.
        if !is_same_pair
            || ![left, right]
                .iter()
                .all(|it| is_totally_ordered(&cx.tree[*it].ty))
        {
            return None;
        }
        let new = cx.comparison(self.site, left, Comparison::NotDistinct, right)?;
        cx.replace(
            self.site,
            new,
            SimplificationKind::NullTest,
            "this is what IS NOT DISTINCT FROM tests",
        )
    }
}
