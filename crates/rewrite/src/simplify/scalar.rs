//! Operations that leave their value as it is.

use catalog::Type;
use rust_decimal::Decimal;
use semantics::tree::{Arithmetic, Comparison, Expr, ExprKind, Literal};
use syntax::ast;

use super::constant::{Value, is_lossless};
use super::negation::splice;
use super::{Simplification, SimplificationKind, Simplifier, Site};

impl Simplifier<'_> {
    pub(super) fn needless_cast(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let value = expr.operands[0];
        let from = &self.tree[expr.operands[0]].ty;
        let is_among_integers = |parent: &Expr| {
            matches!(
                parent.kind,
                ExprKind::Compare(_) | ExprKind::Between { .. } | ExprKind::InList { .. }
            ) && parent
                .operands
                .iter()
                .all(|it| self.tree[*it].ty.is_integral())
        };
        let has_sure_length = || !matches!(from, Type::Varchar(Some(_))) || !self.has_placeholder();
        let message = if *from == expr.ty && from.is_known() && has_sure_length() {
            "the value has this type already"
        } else if from.is_integral()
            && is_lossless(from, &expr.ty)
            && is_among_integers(&self.tree[site.parent?])
        {
            "integers of any width compare without a cast"
        } else {
            return None;
        };
        self.replace(site, self.piece(value)?, SimplificationKind::Cast, message)
    }

    /// Whether any string of the statement looks like a placeholder. Its length then says nothing, and columns hand
    /// that length on.
    fn has_placeholder(&self) -> bool {
        self.tree.exprs().any(|(_, expr)| {
            matches!(&expr.kind, ExprKind::Literal(Literal::String(text)) if template::looks_like_placeholder(text))
        })
    }

    /// `x + 0`, `x * 1`, `-(-x)`, `nullif(x, NULL)`
    pub(super) fn identity(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let is = |id, number| self.literal(id).is_some() && self.number(id) == Some(number);
        // -0.0 + 0 is 0.0.
        let is_exact = expr.ty.as_decimal().is_some();
        let value = match (&expr.kind, &expr.operands[..]) {
            (ExprKind::NullIf, &[value, other]) if self.is_null_literal(other) => value,
            _ if !expr.ty.is_numeric() => return None,
            (ExprKind::Negate, &[inner]) if self.tree[inner].kind == ExprKind::Negate => {
                self.tree[inner].operands[0]
            }
            (ExprKind::Arithmetic(operator), &[left, right]) => match operator {
                Arithmetic::Add | Arithmetic::Subtract if is_exact && is(right, Decimal::ZERO) => {
                    left
                }
                Arithmetic::Add if is_exact && is(left, Decimal::ZERO) => right,
                Arithmetic::Multiply | Arithmetic::Divide if is(right, Decimal::ONE) => left,
                Arithmetic::Multiply if is(left, Decimal::ONE) => right,
                _ => return None,
            },
            _ => return None,
        };
        self.replace(
            site,
            self.stand_in(site, value)?,
            SimplificationKind::Constant,
            "this leaves the value as it is",
        )
    }

    /// `x IN (1)`. A list over several lines is laid out to grow.
    pub(super) fn single_item_list(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let (ExprKind::InList { negated }, &[value, item]) = (&expr.kind, &expr.operands[..])
        else {
            return None;
        };
        let is_single = self.literal(item).is_some()
            && self
                .constant(self.bare(item))
                .is_some_and(|it| it != Value::Null);
        let after_value = self
            .text
            .get(self.tree[value].span.end().into()..expr.span.end().into())?;
        if !is_single
            || after_value
                .split_once('(')
                .is_some_and(|(_, list)| list.contains(['\n', '\r']))
        {
            return None;
        }
        self.replace(
            site,
            self.membership(site, value, *negated, &[item])?,
            SimplificationKind::SingleItem,
            "this list has one item",
        )
    }

    /// Not for a char, which `LIKE` sees with its padding and `=` without.
    pub(super) fn like_without_wildcard(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        let &[value, pattern] = &expr.operands[..] else {
            return None;
        };
        let Literal::String(pattern) = self.literal(pattern)? else {
            return None;
        };
        if pattern.contains(['%', '_'])
            || template::looks_like_placeholder(pattern)
            || !matches!(self.tree[self.bare(value)].ty, Type::Varchar(_))
        {
            return None;
        }
        let ast::Expr::LikeExpr(node) = self.node(site.id)? else {
            return None;
        };
        let like = node.like_token()?.text_range();
        let new = match node.not_token() {
            Some(not) => splice(
                expr.span,
                like.cover(not.text_range()),
                self.symbol(Comparison::NotEqual),
            ),
            None => splice(expr.span, like, "="),
        };
        self.replace(
            site,
            new,
            SimplificationKind::Like,
            "this pattern has no wildcard",
        )
    }
}
