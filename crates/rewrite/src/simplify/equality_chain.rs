//! `x = 1 OR x = 2` as `x IN (1, 2)`.

use catalog::Type;
use rustc_hash::FxHashSet;
use semantics::tree::{Comparison, ExprId, ExprKind, Operands};

use super::facts::is_positional;
use super::junction::{Changes, Junction, groups};
use super::{Simplification, SimplificationKind};
use crate::layout::may_have_comment;

/// `IN` brings all its items to one type. Within a family that changes no comparison.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Family {
    Exact,
    Double,
    Text,
    Binary,
    Date,
    Timestamp { zoned: bool },
}

impl Junction<'_, '_> {
    pub fn equality_chains(&self) -> Option<Simplification> {
        let cx = self.cx;
        let keyed = self.numbered().filter_map(|(index, term)| {
            let (value, items) = self.as_membership(term)?;
            let family = self
                .family(items[0])
                .filter(|first| items.iter().all(|item| self.family(*item) == Some(*first)))?;
            Some(((cx.key(cx.bare(value)), family), index))
        });
        let mut changes = Changes::default();
        for members in groups(keyed) {
            // A comment would be parted from its item.
            if members.iter().any(|index| self.is_commented(*index)) {
                continue;
            }
            let first = self.terms[members[0]];
            let mut seen = FxHashSet::default();
            let items = members
                .iter()
                .filter_map(|index| self.as_membership(self.terms[*index]))
                .flat_map(|(_, items)| items);
            let items: Vec<ExprId> = items
                .filter(|item| seen.insert(cx.key(cx.bare(*item))))
                .collect();
            changes.merge(
                &members,
                cx.membership(self.site, self.as_membership(first)?.0, self.is_and, &items)?,
            );
        }
        let message = if self.is_and {
            "one NOT IN can hold these values"
        } else {
            "one IN can hold these values"
        };
        self.apply(changes, SimplificationKind::EqualityChain, message)
    }

    /// Whether a comment stands in a term or between it and the next.
    fn is_commented(&self, index: usize) -> bool {
        let span = |term: &ExprId| self.cx.tree[*term].span;
        let own = span(&self.terms[index]);
        may_have_comment(
            &self.cx.text[self
                .terms
                .get(index + 1)
                .map_or(own, |next| own.cover_offset(span(next).start()))],
        )
    }

    /// The value and the items of `=` or `IN` under an `OR`, or of their negations under an `AND`.
    fn as_membership(&self, term: ExprId) -> Option<(ExprId, Operands)> {
        let expr = &self.cx.tree[term];
        if matches!(expr.kind, ExprKind::InList { negated } if negated == self.is_and) {
            return Some((expr.operands[0], expr.operands[1..].into()));
        }
        let wanted = if self.is_and {
            Comparison::NotEqual
        } else {
            Comparison::Equal
        };
        let (value, _, item) = self
            .cx
            .against_literal(term)
            .filter(|it| it.1 == wanted && self.cx.literal(it.0).is_none())?;
        Some((value, Operands::from_slice(&[item])))
    }

    fn family(&self, item: ExprId) -> Option<Family> {
        self.cx
            .literal(item)
            .filter(|_| !is_positional(&self.cx.tree[self.cx.bare(item)]))?;
        match &self.cx.tree[self.cx.bare(item)].ty {
            Type::Double => Some(Family::Double),
            Type::Varchar(_) => Some(Family::Text),
            Type::Varbinary => Some(Family::Binary),
            Type::Date => Some(Family::Date),
            &Type::Timestamp { zoned, .. } => Some(Family::Timestamp { zoned }),
            // Two such numbers always have a common type that holds both.
            ty => ty
                .as_decimal()
                .filter(|(precision, _)| *precision <= 19)
                .map(|_| Family::Exact),
        }
    }
}
