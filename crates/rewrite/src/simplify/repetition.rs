//! Terms and items that say again what another says.

use rustc_hash::{FxHashMap, FxHashSet};
use semantics::tree::{ExprId, ExprKind};
use syntax::ast::{self, AstNode};

use super::facts::{Key, Risk};
use super::junction::{Changes, Junction, groups, terms};
use super::{Simplification, SimplificationKind, Simplifier, Site, Usage};
use crate::{Fragment, Precedence, with_brackets};

/// How many terms are tried as absorbed by one term. It keeps a wide junction of similar terms from being quadratic.
const MAX_CANDIDATES: usize = 32;

impl Junction<'_, '_> {
    /// `p AND p`
    pub fn repeated_terms(&self) -> Option<Simplification> {
        let alike = groups(
            self.numbered()
                .map(|(index, term)| (self.cx.key(term), index)),
        );
        let removed = alike
            .into_iter()
            .flat_map(|group| group.into_iter().skip(1))
            .collect();
        self.apply(
            Changes {
                removed,
                ..Changes::default()
            },
            SimplificationKind::Repetition,
            "a term is repeated",
        )
    }

    fn has_compound_term(&self) -> bool {
        self.terms
            .iter()
            .any(|term| matches!(self.cx.tree[*term].kind, ExprKind::And | ExprKind::Or))
    }

    /// The sorted keys of each term's own terms.
    fn parts(&self) -> Vec<Vec<Key>> {
        let keys = |term: &ExprId| {
            let mut keys: Vec<Key> = terms(self.cx.tree, *term, !self.is_and)
                .iter()
                .map(|part| self.cx.key(*part))
                .collect();
            keys.sort_unstable();
            keys.dedup();
            keys
        };
        self.terms.iter().map(keys).collect()
    }

    /// `p AND (p OR q)`
    pub fn absorbed_terms(&self) -> Option<Simplification> {
        let parts = self.has_compound_term().then(|| self.parts())?;
        let mut holders: FxHashMap<Key, Vec<usize>> = FxHashMap::default();
        for (index, keys) in parts.iter().enumerate().filter(|(_, keys)| keys.len() > 1) {
            keys.iter()
                .for_each(|key| holders.entry(*key).or_default().push(index));
        }
        let mut is_absorbed = vec![false; parts.len()];
        for (index, keys) in parts.iter().enumerate() {
            let rarest = keys
                .iter()
                .map(|key| holders.get(key).map_or(&[][..], Vec::as_slice))
                .min_by_key(|it| it.len())?;
            for &wider in rarest.iter().take(MAX_CANDIDATES) {
                is_absorbed[wider] = is_absorbed[wider]
                    || parts[wider].len() > keys.len()
                        && keys
                            .iter()
                            .all(|key| parts[wider].binary_search(key).is_ok())
                        && (index < wider || !self.may_guard(wider, index + 1));
            }
        }
        let removed = self
            .numbered()
            .filter(|(index, term)| is_absorbed[*index] && self.cx.can_drop(self.site, *term));
        let changes = Changes {
            removed: removed.map(|it| it.0).collect(),
            ..Changes::default()
        };
        self.apply(
            changes,
            SimplificationKind::Repetition,
            "a term adds nothing to another that it repeats",
        )
    }

    /// `p AND (NOT p OR q)`, in a filter.
    pub fn excluded_alternatives(&self) -> Option<Simplification> {
        let cx = self.cx;
        if !self.is_and || self.site.usage != Usage::Filter || !self.has_compound_term() {
            return None;
        }
        // A term, as whether it is a negation and what it is about.
        let signed = |id: ExprId| match cx.tree[id].kind {
            ExprKind::Not => (true, cx.key(cx.tree[id].operands[0])),
            _ => (false, cx.key(id)),
        };
        let mut earlier = FxHashSet::default();
        let mut editor = cx.editor();
        let mut is_changed = false;
        for &term in &self.terms {
            let is_excluded =
                |part: &ExprId| earlier.contains(&(!signed(*part).0, signed(*part).1));
            let (excluded, rest): (Vec<ExprId>, Vec<ExprId>) = terms(cx.tree, term, false)
                .into_iter()
                .partition(is_excluded);
            // Trino may test the terms of an AND in any order.
            if !excluded.is_empty() && !rest.is_empty() && cx.risk(term) == Risk::None {
                editor.remove_terms(
                    &cx.node(term)?,
                    &excluded.iter().map(|part| cx.tree[*part].span).collect(),
                );
                is_changed = true;
            }
            earlier.insert(signed(term));
        }
        is_changed.then(|| {
            cx.finish(
                self.site,
                editor,
                SimplificationKind::Repetition,
                "an earlier term rules out an alternative",
            )
        })
    }

    /// `(p AND q) OR (p AND r)`
    pub fn common_factor(&self) -> Option<Simplification> {
        let cx = self.cx;
        if !self
            .terms
            .iter()
            .all(|term| matches!(cx.tree[*term].kind, ExprKind::And | ExprKind::Or))
        {
            return None;
        }
        let parts = self.parts();
        let mut common = FxHashSet::default();
        let mut factors = Vec::new();
        for part in terms(cx.tree, self.terms[0], !self.is_and) {
            let key = cx.key(part);
            // It moves ahead of whatever guards it.
            if parts.iter().all(|keys| keys.binary_search(&key).is_ok())
                && cx.risk(part) == Risk::None
                && common.insert(key)
            {
                factors.push(cx.piece(part)?);
            }
        }
        if factors.is_empty() || parts.iter().any(|keys| keys.len() == common.len()) {
            return None;
        }
        let all_parts = self
            .terms
            .iter()
            .flat_map(|term| terms(cx.tree, *term, !self.is_and));
        let removed = all_parts
            .filter(|part| common.contains(&cx.key(*part)))
            .map(|part| cx.tree[part].span)
            .collect();
        let node = cx.node(self.site.id)?;
        let inner = node.syntax().text_range();
        let outer = with_brackets(&node);
        let front = self.join(
            !self.is_and,
            factors
                .into_iter()
                .map(|it| it.at_least(Precedence::Not))
                .chain([Fragment::default()])
                .collect(),
        );
        let mut editor = cx.editor();
        if outer.text_range() != inner && Precedence::needed_at(&outer) <= front.precedence {
            editor.insert(outer.text_range().start(), front);
            editor.remove_terms(&node, &removed);
        } else if outer.text_range() != inner || Precedence::needed_at(&outer) <= front.precedence {
            editor.insert(inner.start(), front.then("("));
            editor.remove_terms(&node, &removed);
            editor.insert(inner.end(), ")");
        } else {
            return None;
        }
        Some(cx.finish(
            self.site,
            editor,
            SimplificationKind::CommonFactor,
            "every term repeats the same condition",
        ))
    }
}

impl Simplifier<'_> {
    /// `x IN (1, 2, 1)`
    pub(super) fn repeated_items(&self, site: Site) -> Option<Simplification> {
        const MESSAGE: &str = "an item is repeated";
        let expr = &self.tree[site.id];
        let (ExprKind::InList { negated }, [value, items @ ..]) = (&expr.kind, &expr.operands[..])
        else {
            return None;
        };
        // Trino 483 gets some lists with a NULL wrong, depending on their other items.
        if items.iter().any(|item| self.is_null_literal(*item)) {
            return None;
        }
        let alike = groups(
            items
                .iter()
                .enumerate()
                .map(|(index, item)| (self.key(self.bare(*item)), index)),
        );
        if alike.first()?.len() == items.len() {
            return self.replace(
                site,
                self.membership(site, *value, *negated, &items[..1])?,
                SimplificationKind::Repetition,
                MESSAGE,
            );
        }
        let removed: FxHashSet<usize> = alike
            .into_iter()
            .flat_map(|group| group.into_iter().skip(1))
            .collect();
        let ast::Expr::InListExpr(node) = self.node(site.id)? else {
            return None;
        };
        let mut editor = self.editor();
        editor.remove_items(
            &node
                .items()
                .map(|item| item.syntax().clone())
                .collect::<Vec<_>>(),
            |index| removed.contains(&index),
        );
        Some(self.finish(site, editor, SimplificationKind::Repetition, MESSAGE))
    }
}
