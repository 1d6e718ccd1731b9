//! A `CASE` or an `if` that spells out `coalesce`, `nullif` or a condition.

use catalog::Type;
use semantics::tree::{Comparison, ExprId, ExprKind};

use super::constant::{Domain, Value, compare, is_totally_ordered};
use super::facts::Risk;
use super::{Simplification, SimplificationKind, Simplifier, Site, Usage};
use crate::Precedence;

/// Either kind of `CASE`, or an `if`.
pub(super) struct Choice {
    /// What a simple `CASE` compares its tests with.
    pub value: Option<ExprId>,
    /// Each test and its result.
    pub branches: Vec<(ExprId, ExprId)>,
    pub otherwise: Option<ExprId>,
}

/// The boolean result of a branch.
#[derive(Clone, Copy)]
enum Outcome {
    Constant(Option<bool>),
    Varying(ExprId),
}

impl Simplifier<'_> {
    fn choice(&self, id: ExprId) -> Option<Choice> {
        let (value, rest) = match (&self.tree[id].kind, &self.tree[id].operands[..]) {
            (ExprKind::SimpleCase, [value, rest @ ..]) => (Some(*value), rest),
            (ExprKind::Case | ExprKind::If, all) => (None, all),
            _ => return None,
        };
        let pairs = rest.chunks_exact(2);
        Some(Choice {
            value,
            otherwise: pairs.remainder().first().copied(),
            branches: pairs.map(|it| (it[0], it[1])).collect(),
        })
    }

    pub(super) fn conditional(&self, site: Site) -> Option<Simplification> {
        let choice = self.choice(site.id)?;
        (self.dead_branches(site, &choice))
            .or_else(|| self.as_coalesce(site, &choice))
            .or_else(|| self.as_nullif(site, &choice))
            .or_else(|| self.needless_null_branch(site, &choice))
            .or_else(|| self.as_boolean(site, &choice))
            .or_else(|| self.nested_case(site, &choice))
            .or_else(|| self.else_null(site, &choice))
    }

    fn as_coalesce(&self, site: Site, choice: &Choice) -> Option<Simplification> {
        let tests = |test: ExprId, negated, result| {
            self.tree[test].kind == ExprKind::IsNull { negated }
                && self.is_same(self.tree[test].operands[0], result)
        };
        let mut arguments: Vec<ExprId> = match (&choice.branches[..], choice.otherwise) {
            _ if choice.value.is_some() => return None,
            (&[(test, default)], Some(value)) if tests(test, false, value) => vec![value, default],
            (branches, otherwise)
                if branches
                    .iter()
                    .all(|(test, result)| tests(*test, true, *result)) =>
            {
                branches.iter().map(|it| it.1).chain(otherwise).collect()
            }
            _ => return None,
        };
        arguments.retain(|it| !self.is_null_literal(*it));
        let (new, message) = match arguments[..] {
            [] => return None,
            [only] => (
                self.stand_in(site, only)?,
                "this gives the value that it tests",
            ),
            _ => (
                self.call(site, "COALESCE", &arguments)?,
                "this is what coalesce does",
            ),
        };
        self.replace(site, new, SimplificationKind::Case, message)
    }

    /// `CASE WHEN x IS NULL THEN NULL ELSE x + 1 END`, where the sum is NULL for NULL anyway.
    fn needless_null_branch(&self, site: Site, choice: &Choice) -> Option<Simplification> {
        let (None, &[(test, result)]) = (choice.value, &choice.branches[..]) else {
            return None;
        };
        let ExprKind::IsNull { negated } = self.tree[test].kind else {
            return None;
        };
        let (if_null, if_known) = if negated {
            (choice.otherwise, result)
        } else {
            (Some(result), choice.otherwise?)
        };
        let tested = self.key(self.tree[test].operands[0]);
        let is_tested = |id| self.key(id) == tested;
        let is_needless = if_null.is_none_or(|it| self.is_null_literal(it))
            && logic::nulls::is_null_with(self.tree, if_known, &is_tested)
            && !self.failures.may_fail_for_null(if_known, &is_tested);
        let new = self.stand_in(site, if_known).filter(|_| is_needless)?;
        self.replace(
            site,
            new,
            SimplificationKind::Case,
            "the result is NULL for NULL anyway",
        )
    }

    fn as_nullif(&self, site: Site, choice: &Choice) -> Option<Simplification> {
        let &[(test, result)] = &choice.branches[..] else {
            return None;
        };
        let (comparison, left, right) = match (
            choice.value,
            &self.tree[test].kind,
            &self.tree[test].operands[..],
        ) {
            (Some(value), ..) => (Comparison::Equal, value, test),
            (None, &ExprKind::Compare(comparison), &[left, right]) => (comparison, left, right),
            _ => return None,
        };
        let value = match comparison {
            Comparison::Equal if self.is_null_literal(result) => choice.otherwise?,
            Comparison::NotEqual if choice.otherwise.is_none_or(|it| self.is_null_literal(it)) => {
                result
            }
            _ => return None,
        };
        let (_, other) = [(left, right), (right, left)]
            .into_iter()
            .find(|it| self.is_same(it.0, value))?;
        // Two arrays can be neither equal nor unequal.
        let ty = &self.tree[other].ty;
        let is_scalar = Domain::of(ty).is_some() || is_totally_ordered(ty);
        if !is_scalar || comparison == Comparison::NotEqual && !self.is_never_null(other) {
            return None;
        }
        self.replace(
            site,
            self.call(site, "NULLIF", &[value, other])?,
            SimplificationKind::Case,
            "this is what nullif does",
        )
    }

    fn as_boolean(&self, site: Site, choice: &Choice) -> Option<Simplification> {
        if self.tree[site.id].ty != Type::Boolean {
            return None;
        }
        self.as_condition(site, choice, |result| match result {
            Some(result) => Some(
                self.truth(result)
                    .map_or(Outcome::Varying(result), Outcome::Constant),
            ),
            None => Some(Outcome::Constant(None)),
        })
    }

    /// `CASE WHEN p THEN 1 ELSE 0 END = 1`
    pub(super) fn compared_flag(&self, site: Site) -> Option<Simplification> {
        let (flag, comparison, literal) = self.against_literal(site.id)?;
        let choice = self
            .choice(self.bare(flag))
            .filter(|_| is_totally_ordered(&self.tree[flag].ty))?;
        let constant = self.constant(literal)?;
        self.as_condition(site, &choice, |result| {
            let value = result.map_or(Some(Value::Null), |result| self.constant(result))?;
            compare(comparison, &value, &constant).map(Outcome::Constant)
        })
    }

    fn as_condition(
        &self,
        site: Site,
        choice: &Choice,
        outcome: impl Fn(Option<ExprId>) -> Option<Outcome>,
    ) -> Option<Simplification> {
        use Outcome::*;
        let &[(test, result)] = &choice.branches[..] else {
            return None;
        };
        // A choice takes a NULL test as false.
        let is_two_valued = choice.value.is_none() && self.is_never_null(test);
        let is_filter = site.usage == Usage::Filter;
        if !is_two_valued && !is_filter {
            return None;
        }
        let condition = || match choice.value {
            Some(value) => self.comparison(site, value, Comparison::Equal, test),
            None => self.piece(test),
        };
        // Unlike a branch, a term may be evaluated on any row.
        let joined = |operator, precedence, other| {
            let other = self
                .piece(other)
                .filter(|_| self.risk(other) == Risk::None)?
                .at_least(Precedence::Not);
            Some(
                condition()?
                    .at_least(Precedence::Not)
                    .then(self.keywords(site, operator))
                    .then(other)
                    .binding(precedence),
            )
        };
        let settled = |outcome| {
            if is_filter && matches!(outcome, Constant(None)) {
                Constant(Some(false))
            } else {
                outcome
            }
        };
        let new = match (
            settled(outcome(Some(result))?),
            settled(outcome(choice.otherwise)?),
        ) {
            (Constant(Some(true)), Constant(Some(false))) => condition()?,
            (Constant(Some(false)), Constant(Some(true))) if is_two_valued => {
                self.negated(test)?.fragment
            }
            (Varying(other), Constant(Some(false))) => joined(" AND ", Precedence::And, other)?,
            (Constant(Some(true)), Varying(other)) => joined(" OR ", Precedence::Or, other)?,
            _ => return None,
        };
        self.replace(
            site,
            new,
            SimplificationKind::Case,
            "a plain condition says the same",
        )
    }
}
