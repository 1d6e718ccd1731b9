//! Operations that leave their value as it is.

use catalog::Type;
use rust_decimal::Decimal;
use semantics::tree::{Arithmetic, Comparison, ExprKind, Literal};
use syntax::ast;

use super::negation::splice;
use super::{Simplification, SimplificationKind, Simplifier, Site};

impl Simplifier<'_> {
    pub(super) fn needless_cast(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let value = Some(expr.operands[0]).filter(|value| self.tree[*value].ty == expr.ty && expr.ty.is_known())?;
        self.replace(site, self.piece(value)?, SimplificationKind::Cast, "the value has this type already")
    }

    /// `x + 0`, `x * 1`, `-(-x)`
    pub(super) fn identity(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let is = |id, number| self.literal(id).is_some() && self.number(id) == Some(number);
        // -0.0 + 0 is 0.0.
        let is_exact = expr.ty.as_decimal().is_some();
        let value = match (&expr.kind, &expr.operands[..]) {
            _ if !expr.ty.is_numeric() => return None,
            (ExprKind::Negate, &[inner]) if self.tree[inner].kind == ExprKind::Negate => self.tree[inner].operands[0],
            (ExprKind::Arithmetic(operator), &[left, right]) => match operator {
                Arithmetic::Add | Arithmetic::Subtract if is_exact && is(right, Decimal::ZERO) => left,
                Arithmetic::Add if is_exact && is(left, Decimal::ZERO) => right,
                Arithmetic::Multiply | Arithmetic::Divide if is(right, Decimal::ONE) => left,
                Arithmetic::Multiply if is(left, Decimal::ONE) => right,
                _ => return None,
            },
            _ => return None,
        };
        self.replace(site, self.stand_in(site, value)?, SimplificationKind::Constant, "this leaves the value as it is")
    }

    /// Not for a char, which `LIKE` sees with its padding and `=` without.
    pub(super) fn like_without_wildcard(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let &[value, pattern] = &expr.operands[..] else { return None };
        let Literal::String(pattern) = self.literal(pattern)? else { return None };
        if pattern.contains(['%', '_']) || !matches!(self.tree[self.bare(value)].ty, Type::Varchar(_)) {
            return None;
        }
        let ast::Expr::LikeExpr(node) = self.node(site.id)? else { return None };
        let like = node.like_token()?.text_range();
        let new = match node.not_token() {
            Some(not) => splice(expr.span, like.cover(not.text_range()), self.symbol(Comparison::NotEqual)),
            None => splice(expr.span, like, "="),
        };
        self.replace(site, new, SimplificationKind::Like, "this pattern has no wildcard")
    }
}
