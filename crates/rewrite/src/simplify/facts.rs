//! What is certain about an expression.

use catalog::Type;
use rustc_hash::FxHashMap;
use semantics::tree::{
    CastKind, Comparison, Expr, ExprId, ExprKind, Literal, Signature, with_stack,
};
use smallvec::SmallVec;

use super::{Simplifier, Site, Usage};
pub(super) use logic::Risk;

/// Equal for two expressions that surely have the same value and type on each row.
pub(super) type Key = u32;

const FORMS_AT_FIRST: usize = 100;

#[derive(Default)]
pub(super) struct Keys<'a> {
    /// By expression. `0` stands for none yet.
    known: Vec<Key>,
    forms: FxHashMap<(&'a ExprKind, &'a Type, SmallVec<[Key; 4]>), Key>,
}

/// Whether an expression is a string that some tool fills in by position.
pub(super) fn is_positional(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Literal(Literal::String(text)) if template::is_positional_placeholder(text))
}

impl Simplifier<'_> {
    /// Without implicit casts. Unlike `Tree::written` it stops at a grouping key, whose inside is not ours to change.
    pub(super) fn bare(&self, mut id: ExprId) -> ExprId {
        while matches!(self.tree[id].kind, ExprKind::Cast(CastKind::Implicit)) {
            id = self.tree[id].operands[0];
        }
        id
    }

    pub(super) fn literal(&self, id: ExprId) -> Option<&Literal> {
        if let ExprKind::Literal(literal) = &self.tree[self.bare(id)].kind {
            Some(literal)
        } else {
            None
        }
    }

    pub(super) fn is_null_literal(&self, id: ExprId) -> bool {
        self.literal(id) == Some(&Literal::Null)
    }

    /// Some dialects read `0x01` as bytes, which differ from `0x0001`.
    pub(super) fn is_hexadecimal(&self, id: ExprId) -> bool {
        self.text[self.tree[id].span].contains(['x', 'X'])
    }

    pub(super) fn key(&self, id: ExprId) -> Key {
        let expr = &self.tree[id];
        if let ExprKind::Column(column) = expr.kind {
            return (self.tree.exprs().len() + 1 + column.index()) as Key;
        }
        if let Some(&key @ 1..) = self.keys.borrow().known.get(id.index()) {
            return key;
        }
        let own = id.index() as Key + 1;
        let key = match &expr.kind {
            ExprKind::Computed { written, .. } => self.key(*written),
            ExprKind::Parameter | ExprKind::Unknown | ExprKind::Subquery(_) => own,
            ExprKind::Call(call) if !call.is_deterministic || call.window.is_some() => own,
            ExprKind::Literal(Literal::Integer(_)) if self.is_hexadecimal(id) => own,
            _ if is_positional(expr) => own,
            kind => {
                let operands = || {
                    expr.operands
                        .iter()
                        .map(|operand| self.key(*operand))
                        .collect()
                };
                let (kind, operands) = canonical(
                    kind,
                    if expr.operands.is_empty() {
                        SmallVec::new()
                    } else {
                        with_stack(operands)
                    },
                );
                let forms = &mut self.keys.borrow_mut().forms;
                if forms.is_empty() {
                    forms.reserve(FORMS_AT_FIRST);
                }
                *forms.entry((kind, &expr.ty, operands)).or_insert(own)
            }
        };
        let known = &mut self.keys.borrow_mut().known;
        if known.is_empty() {
            *known = vec![0; self.tree.exprs().len()];
        }
        known[id.index()] = key;
        key
    }

    /// Whether two expressions have the same value before any implicit cast.
    pub(super) fn is_same(&self, left: ExprId, right: ExprId) -> bool {
        self.key(self.bare(left)) == self.key(self.bare(right))
    }

    /// Whether the statement means the same without an expression whose value it does not need.
    pub(super) fn can_drop(&self, site: Site, id: ExprId) -> bool {
        self.tree.descendants(id).all(|(_, expr)| match &expr.kind {
            ExprKind::Parameter | ExprKind::Unknown | ExprKind::Subquery(_) => false,
            // It may be the aggregate that makes the query give one row.
            ExprKind::Computed { written, .. } => self.can_drop(site, *written),
            ExprKind::Call(call) => {
                call.signature != Signature::Unknown
                    && call.name != "fail"
                    && (site.is_in_clause || !expr.is_aggregate())
            }
            _ => !is_positional(expr),
        })
    }

    /// Whether a part of a filter hides an equality that can fail. Once bare it may become a join key, which Trino
    /// computes for every row.
    pub(super) fn hides_failing_key(&self, site: Site) -> bool {
        let reads_column = |id: &ExprId| {
            self.tree
                .descendants(*id)
                .any(|(_, it)| it.as_column().is_some())
        };
        let is_failing_key = |(id, expr): (ExprId, &Expr)| {
            matches!(expr.kind, ExprKind::Compare(_) | ExprKind::SimpleCase)
                && expr.operands.iter().filter(|it| reads_column(it)).count() > 1
                && self.risk(id) == Risk::Any
        };
        (site.usage == Usage::Filter || site.is_term_of_filter)
            && !matches!(self.tree[site.id].kind, ExprKind::And | ExprKind::Or)
            && self.tree.descendants(site.id).any(is_failing_key)
    }

    /// Whether a condition that is wrapped, as in `CASE WHEN d <> 0 AND n / d > 1 THEN TRUE END`, must stay so. Once it is
    /// bare, Trino moves each of its terms as far down as it can, which may put one ahead of its guard.
    pub(super) fn keeps_terms_together(&self, site: Site) -> bool {
        let is_connective =
            |kind: &ExprKind| matches!(kind, ExprKind::And | ExprKind::Or | ExprKind::Not);
        let has_risky_terms = |(id, expr): (ExprId, &Expr)| {
            matches!(expr.kind, ExprKind::And | ExprKind::Or) && self.risk(id) > Risk::None
        };
        site.is_term_of_filter
            && !is_connective(&self.tree[site.id].kind)
            && self.tree.descendants(site.id).any(has_risky_terms)
    }

    pub(super) fn risk(&self, id: ExprId) -> Risk {
        self.failures.risk(id)
    }

    pub(super) fn is_never_null(&self, id: ExprId) -> bool {
        logic::nulls::is_never_null(self.tree, id)
    }
}

/// One form for `a < b` and `b > a`, and for `p OR q` and `q OR p`.
fn canonical(kind: &ExprKind, mut operands: SmallVec<[Key; 4]>) -> (&ExprKind, SmallVec<[Key; 4]>) {
    let mirrored = match kind {
        ExprKind::Compare(Comparison::Greater) => &ExprKind::Compare(Comparison::Less),
        ExprKind::Compare(Comparison::GreaterOrEqual) => {
            &ExprKind::Compare(Comparison::LessOrEqual)
        }
        ExprKind::Compare(Comparison::Less | Comparison::LessOrEqual) => return (kind, operands),
        ExprKind::And | ExprKind::Or | ExprKind::Compare(_) => {
            operands.sort_unstable();
            return (kind, operands);
        }
        _ => return (kind, operands),
    };
    operands.reverse();
    (mirrored, operands)
}
