//! Tests of a boolean that give that boolean, or its negation.

use catalog::Type;
use semantics::tree::{Comparison, ExprId, ExprKind, Literal};

use super::{Simplification, SimplificationKind, Simplifier, Site, Usage};

impl Simplifier<'_> {
    /// `p = TRUE`, `FALSE <> p`
    pub(super) fn boolean_comparison(&self, site: Site) -> Option<Simplification> {
        let (value, comparison, constant) = self.against_literal(site.id)?;
        let &Literal::Boolean(constant) = self.literal(constant)? else {
            return None;
        };
        match comparison {
            Comparison::Equal | Comparison::NotEqual => {
                self.value_or_negation(site, value, constant == (comparison == Comparison::Equal))
            }
            Comparison::NotDistinct => self.two_valued_test(site, value, constant, false),
            Comparison::Distinct => self.two_valued_test(site, value, constant, true),
            _ => None,
        }
    }

    /// `p IS TRUE`
    pub(super) fn truth_test(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let ExprKind::IsTruth {
            truth: Some(truth),
            negated,
        } = expr.kind
        else {
            return None;
        };
        self.two_valued_test(site, expr.operands[0], truth, negated)
    }

    fn two_valued_test(
        &self,
        site: Site,
        value: ExprId,
        truth: bool,
        negated: bool,
    ) -> Option<Simplification> {
        let hides_null = site.usage
            == if negated {
                Usage::NegatedFilter
            } else {
                Usage::Filter
            };
        (hides_null || self.is_never_null(value))
            .then(|| self.value_or_negation(site, value, truth != negated))?
    }

    fn value_or_negation(
        &self,
        site: Site,
        value: ExprId,
        is_value: bool,
    ) -> Option<Simplification> {
        if self.tree[self.bare(value)].ty == Type::Null {
            return None;
        }
        let new = if is_value {
            self.stand_in(site, value)?
        } else {
            self.negated(value)?.fragment
        };
        self.replace(
            site,
            new,
            SimplificationKind::BooleanTest,
            "a boolean needs no comparing with TRUE or FALSE",
        )
    }

    /// A comparison with a literal, turned so that the literal comes last.
    pub(super) fn against_literal(&self, id: ExprId) -> Option<(ExprId, Comparison, ExprId)> {
        match (&self.tree[id].kind, &self.tree[id].operands[..]) {
            (&ExprKind::Compare(comparison), &[left, right]) if self.literal(right).is_some() => {
                Some((left, comparison, right))
            }
            (&ExprKind::Compare(comparison), &[left, right]) if self.literal(left).is_some() => {
                Some((right, comparison.flipped(), left))
            }
            _ => None,
        }
    }
}
