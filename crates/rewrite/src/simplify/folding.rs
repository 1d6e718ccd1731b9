//! Replaces an expression of constants with its value.

use catalog::Type;
use semantics::tree::{Arithmetic, ExprId, ExprKind, Literal};
use syntax::SyntaxKind::{SELECT, WHERE_CLAUSE};
use syntax::quote_string;

use super::constant::{Domain, Value, date_of};
use super::{Simplification, SimplificationKind, Simplifier, Site};
use crate::{Fragment, Precedence, with_brackets};

/// A wider decimal may become a double by another route.
const MAX_SHORT_DECIMAL_PRECISION: u8 = 18;

impl Simplifier<'_> {
    /// Only in a query: before `DELETE` and `UPDATE` it says that all rows are meant.
    pub(super) fn needless_where(&self, site: Site) -> Option<Simplification> {
        if !site.is_in_clause || site.parent.is_some() || self.truth(site.id) != Some(Some(true)) {
            return None;
        }
        let clause = with_brackets(&self.node(site.id)?)
            .parent()
            .filter(|it| it.kind() == WHERE_CLAUSE)?;
        let range = clause.text_range();
        // What follows is most likely a term that is switched off for now, and needs the `WHERE`.
        let rest = self.text[range.end().into()..].trim_start();
        if clause.parent()?.kind() != SELECT || rest.starts_with("--") || rest.starts_with("/*") {
            return None;
        }
        let mut editor = self.editor();
        editor.remove(range);
        let edits = editor.finish();
        Some(Simplification {
            kind: SimplificationKind::Constant,
            span: range,
            message: "this WHERE keeps every row",
            edits,
        })
    }

    pub(super) fn fold(&self, site: Site) -> Option<Simplification> {
        let expr = &self.tree[site.id];
        if matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Cast(_)) {
            return None;
        }
        let (literal, ty) = match self.constant(site.id)? {
            Value::Null => return None,
            Value::Boolean(value) => (self.boolean(site, value), Type::Boolean),
            // Whoever spreads it over lines, or spells out units, wants to see its parts.
            _ if self.text[expr.span].contains(['\n', '\r', '&'])
                || self.spells_out_units(site.id) =>
            {
                return None;
            }
            Value::Number(number) => {
                let text = if number.is_zero() {
                    number.abs()
                } else {
                    number
                }
                .to_string();
                let ty = catalog::literal::number(&text).ok()?;
                let precedence = if text.starts_with('-') {
                    Precedence::Sign
                } else {
                    Precedence::Primary
                };
                (Fragment::from(text).binding(precedence), ty)
            }
            Value::Text(text) => (
                quote_string(&text).into(),
                Type::varchar(text.chars().count() as u32),
            ),
            Value::Instant(instant) => (
                format!("{} '{}'", self.keywords(site, "DATE"), date_of(instant)?).into(),
                Type::Date,
            ),
        };
        if ty != expr.ty && !self.is_only_compared(site) {
            return None;
        }
        self.replace(
            site,
            literal,
            SimplificationKind::Constant,
            "this always has the same value",
        )
    }

    /// As `24 * 60 * 60` and `5 * 1024` do.
    fn spells_out_units(&self, id: ExprId) -> bool {
        let is_unit = |id: &ExprId| {
            matches!(
                self.literal(*id),
                Some(Literal::Integer(24 | 60 | 100 | 365 | 1000..))
            )
        };
        self.tree.descendants(id).any(|(_, expr)| {
            matches!(
                expr.kind,
                ExprKind::Arithmetic(Arithmetic::Multiply | Arithmetic::Divide)
            ) && expr.operands.iter().any(is_unit)
        })
    }

    /// Whether its width does not matter, because it goes into nothing but a comparison.
    fn is_only_compared(&self, site: Site) -> bool {
        let Some(parent) = site.parent.map(|parent| &self.tree[parent]) else {
            return false;
        };
        matches!(
            parent.kind,
            ExprKind::Compare(_) | ExprKind::Between { .. } | ExprKind::InList { .. }
        ) && match self.tree[site.id].ty {
            Type::Varchar(_) => {
                Domain::of(&self.tree[self.bare(parent.operands[0])].ty) == Some(Domain::Text)
                    && parent.operands.get(1).is_some_and(|it| {
                        Domain::of(&self.tree[self.bare(*it)].ty) == Some(Domain::Text)
                    })
            }
            Type::Decimal { precision, .. } => precision <= MAX_SHORT_DECIMAL_PRECISION,
            _ => true,
        }
    }
}
