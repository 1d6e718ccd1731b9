//! The terms of an `AND` or an `OR`, and those of them that are constant.

use std::cell::OnceCell;

use semantics::tree::{ExprId, ExprKind, Operands, Tree};
use smallvec::SmallVec;
use syntax::TextRange;

use super::facts::Risk;
use super::{Simplification, SimplificationKind, Simplifier, Site, Usage};
use crate::{Fragment, Precedence};

pub(super) struct Junction<'s, 'a> {
    pub cx: &'s Simplifier<'a>,
    pub site: Site,
    pub is_and: bool,
    /// With those of bracketed junctions of the same kind.
    pub terms: Operands,
    /// The positions of the terms that can fail.
    risky: OnceCell<Vec<usize>>,
}

/// Changes to terms, by position.
#[derive(Default)]
pub(super) struct Changes {
    pub removed: Vec<usize>,
    pub replaced: Vec<(usize, Fragment)>,
}

impl Changes {
    /// Writes one term for several, where the first of them stood.
    pub fn merge(&mut self, members: &[usize], new: Fragment) {
        self.replaced.push((members[0], new));
        self.removed.extend(&members[1..]);
    }
}

/// The positions that have the same key, for each key that more than one has.
pub(super) fn groups<K: Ord>(keyed: impl Iterator<Item = (K, usize)>) -> Vec<Vec<usize>> {
    let mut keyed: SmallVec<[(K, usize); 8]> = keyed.collect();
    keyed.sort_unstable();
    keyed
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|group| group.len() > 1)
        .map(|group| group.iter().map(|it| it.1).collect())
        .collect()
}

/// The terms of an `AND` or of an `OR`. Anything else is its own only term.
pub(crate) fn terms(tree: &Tree, id: ExprId, is_and: bool) -> Operands {
    let is_junction = |id: &ExprId| {
        matches!(
            (&tree[*id].kind, is_and),
            (ExprKind::And, true) | (ExprKind::Or, false)
        )
    };
    if is_junction(&id) && !tree[id].operands.iter().any(is_junction) {
        return Operands::from_slice(&tree[id].operands);
    }
    let mut terms = Operands::new();
    let mut pending = Operands::from_slice(&[id]);
    while let Some(id) = pending.pop() {
        if is_junction(&id) {
            pending.extend(tree[id].operands.iter().rev().copied())
        } else {
            terms.push(id)
        }
    }
    terms
}

impl Simplifier<'_> {
    /// `1 = 1` with the `AND`s on lines of their own lets any of those lines be taken out. So does `1 = 0` with `OR`.
    pub(super) fn opens_with_idiom(&self, id: ExprId) -> bool {
        let expr = &self.tree[id];
        let &[first, second, ..] = &expr.operands[..] else {
            return false;
        };
        self.truth(first) == Some(Some(expr.kind == ExprKind::And))
            && self.text
                [TextRange::new(self.tree[first].span.end(), self.tree[second].span.start())]
            .contains(['\n', '\r'])
    }
}

impl<'s, 'a> Junction<'s, 'a> {
    /// `None` for one whose terms count among those of its parent.
    pub fn new(cx: &'s Simplifier<'a>, site: Site) -> Option<Self> {
        let kind = &cx.tree[site.id].kind;
        let is_and = *kind == ExprKind::And;
        site.parent
            .is_none_or(|parent| cx.tree[parent].kind != *kind)
            .then(|| Junction {
                cx,
                site,
                is_and,
                terms: terms(cx.tree, site.id, is_and),
                risky: OnceCell::new(),
            })
    }

    pub fn numbered(&self) -> impl Iterator<Item = (usize, ExprId)> {
        self.terms.iter().copied().enumerate()
    }

    /// Whether each term tests a column, or compares a pair of columns, that no other does. Most conditions are of this
    /// kind, and no rule applies to them.
    pub fn has_only_unrelated_tests(&self) -> bool {
        let tree = self.cx.tree;
        let column = |id: &ExprId| {
            if let ExprKind::Column(it) = tree[tree.written(*id)].kind {
                Some(it)
            } else {
                None
            }
        };
        let mut subjects: SmallVec<[_; 16]> = SmallVec::new();
        for expr in self.terms.iter().map(|term| &tree[*term]) {
            let second = match expr.kind {
                ExprKind::Compare(_) => column(&expr.operands[1]),
                ExprKind::Between { .. } | ExprKind::InList { .. } | ExprKind::Like { .. } => None,
                ExprKind::Subquery(_) => continue,
                _ => return false,
            };
            let Some(first) = column(&expr.operands[0]) else {
                return false;
            };
            let second = second.unwrap_or(first);
            subjects.push((first.min(second), first.max(second)));
        }
        subjects.sort_unstable();
        subjects.windows(2).all(|pair| pair[0] != pair[1])
    }

    /// Whether the term at `guard` may keep a term before `until` from failing.
    pub fn may_guard(&self, guard: usize, until: usize) -> bool {
        let risky = self.risky.get_or_init(|| {
            self.numbered()
                .filter(|it| self.cx.risk(it.1) > Risk::None)
                .map(|it| it.0)
                .collect()
        });
        risky
            .get(risky.partition_point(|index| *index <= guard))
            .is_some_and(|index| *index < until)
    }

    /// Terms joined by `AND` or by `OR`.
    pub fn join(&self, is_and: bool, mut terms: Vec<Fragment>) -> Fragment {
        if terms.len() == 1 {
            return terms.swap_remove(0);
        }
        let (operator, precedence) = if is_and {
            (" AND ", Precedence::And)
        } else {
            (" OR ", Precedence::Or)
        };
        let bracketed = terms.into_iter().map(|term| term.at_least(Precedence::Not));
        Fragment::join(bracketed, &self.cx.keywords(self.site, operator)).binding(precedence)
    }

    pub fn apply(
        &self,
        mut changes: Changes,
        kind: SimplificationKind,
        message: &'static str,
    ) -> Option<Simplification> {
        let cx = self.cx;
        if changes.removed.is_empty() {
            return None;
        }
        changes.removed.sort_unstable();
        if changes.removed.len() + 1 == self.terms.len() {
            let only = match changes.replaced.pop() {
                Some((_, new)) => new,
                None => cx.stand_in(
                    self.site,
                    self.numbered()
                        .find(|it| changes.removed.binary_search(&it.0).is_err())?
                        .1,
                )?,
            };
            return cx.replace(self.site, only, kind, message);
        }
        let mut editor = cx.editor();
        let removed = changes
            .removed
            .iter()
            .map(|index| cx.tree[self.terms[*index]].span)
            .collect();
        if editor.remove_terms(&cx.node(self.site.id)?, &removed) {
            return None;
        }
        for (index, new) in changes.replaced {
            editor.replace_expr(&cx.node(self.terms[index])?, new);
        }
        Some(cx.finish(self.site, editor, kind, message))
    }

    pub fn constant_terms(&self) -> Option<Simplification> {
        let cx = self.cx;
        let site = self.site;
        let null_means = match site.usage {
            Usage::Filter => Some(false),
            Usage::NegatedFilter => Some(true),
            Usage::Value | Usage::Logic => None,
        };
        let mut removed = Vec::new();
        for (index, term) in self.numbered() {
            match cx.truth(term).and_then(|truth| truth.or(null_means)) {
                Some(truth) if truth != self.is_and && cx.can_drop(site, site.id) => {
                    return cx.replace(
                        site,
                        cx.boolean(site, truth),
                        SimplificationKind::Constant,
                        "a constant term decides this",
                    );
                }
                Some(truth) if truth != self.is_and => return None,
                Some(_) if index > 0 || !cx.opens_with_idiom(site.id) => removed.push(index),
                _ => {}
            }
        }
        self.apply(
            Changes {
                removed,
                ..Changes::default()
            },
            SimplificationKind::Constant,
            "a constant term has no effect here",
        )
    }
}
