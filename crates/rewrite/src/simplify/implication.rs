//! Terms of a filter that other terms decide: `x > 5 AND (x > 1 OR p)`, `x IS NULL OR (x IS NOT NULL AND p)`.
//!
//! A filter asks only whether it is true, so these laws need not tell false from NULL.

use catalog::Type;
use logic::nulls::{Nulls, not_null_operand};
use semantics::tree::{Comparison, ExprId, ExprKind, Literal};

use super::facts::Risk;
use super::junction::{Changes, Junction, terms};
use super::regions::Regions;
use super::{Simplification, SimplificationKind, Simplifier, Usage};

/// Each part of a condition is held against each other one, so a larger condition is left to the other laws.
const MAX_NODES: usize = 120;

impl Junction<'_, '_> {
    fn may_compare_terms(&self) -> bool {
        let is_small = self
            .cx
            .tree
            .descendants(self.site.id)
            .nth(MAX_NODES)
            .is_none();
        self.site.usage == Usage::Filter && is_small && self.cx.risk(self.site.id) == Risk::None
    }

    /// An `AND` does not need the weaker of two terms, and an `OR` does not need the stronger.
    pub fn implied_terms(&self) -> Option<Simplification> {
        if !self.may_compare_terms() {
            return None;
        }
        let cx = self.cx;
        let is_needless = |&(index, term): &(usize, ExprId)| {
            let mut others = self.numbered().filter(|(other, _)| *other != index);
            let is_covered = others.any(|(_, other)| {
                if self.is_and {
                    cx.implies(other, term)
                } else {
                    cx.implies(term, other)
                }
            });
            is_covered && cx.can_drop(self.site, term)
        };
        // One at a time, as two terms may imply each other.
        let (index, _) = self.numbered().filter(is_needless).last()?;
        let changes = Changes {
            removed: vec![index],
            ..Changes::default()
        };
        self.apply(
            changes,
            SimplificationKind::Repetition,
            "another term already covers this one",
        )
    }

    /// A part of a bracketed term whose answer is known wherever it matters.
    pub fn settled_parts(&self) -> Option<Simplification> {
        if !self.may_compare_terms() {
            return None;
        }
        let cx = self.cx;
        for (index, term) in self.numbered() {
            let is_settled = |part: &ExprId| {
                let mut others = self.numbered().filter(|(other, _)| *other != index);
                let has_no_say = others.any(|(_, other)| {
                    if self.is_and {
                        cx.excludes(other, *part)
                    } else {
                        cx.covers_the_rest(other, *part)
                    }
                });
                has_no_say && cx.can_drop(self.site, *part)
            };
            let parts = terms(cx.tree, term, !self.is_and);
            let settled: Vec<ExprId> = parts.iter().copied().filter(is_settled).collect();
            if !settled.is_empty() && settled.len() < parts.len() {
                let mut editor = cx.editor();
                editor.remove_terms(
                    &cx.node(term)?,
                    &settled.iter().map(|part| cx.tree[*part].span).collect(),
                );
                return Some(cx.finish(
                    self.site,
                    editor,
                    SimplificationKind::Repetition,
                    "another term already decides a part of this one",
                ));
            }
        }
        None
    }
}

impl Simplifier<'_> {
    /// Whether `then` is true on every row where `given` is.
    fn implies(&self, given: ExprId, then: ExprId) -> bool {
        let premise = &self.tree[given];
        let conclusion = &self.tree[then];
        match (&premise.kind, &conclusion.kind) {
            _ if self.key(given) == self.key(then) => true,
            (ExprKind::Or, _) => premise.operands.iter().all(|it| self.implies(*it, then)),
            (_, ExprKind::And) => conclusion
                .operands
                .iter()
                .all(|it| self.implies(given, *it)),
            (_, ExprKind::Or) => conclusion
                .operands
                .iter()
                .any(|it| self.implies(given, *it)),
            (ExprKind::And, _) => premise.operands.iter().any(|it| self.implies(*it, then)),
            (
                _,
                ExprKind::IsTruth {
                    truth: Some(false),
                    negated: true,
                },
            ) => self.implies(given, conclusion.operands[0]),
            _ if let Some(value) = not_null_operand(self.tree, then) => {
                self.rules_out_null(given, value)
            }
            _ => self.is_narrower(given, then) || self.has_longer_prefix(given, then),
        }
    }

    /// Whether no row makes both true.
    fn excludes(&self, one: ExprId, other: ExprId) -> bool {
        let asks_for_null = |test: ExprId, rest: ExprId| {
            let test = &self.tree[test];
            test.kind == ExprKind::IsNull { negated: false }
                && self.rules_out_null(rest, test.operands[0])
        };
        let are_apart = self
            .shared_regions([one, other])
            .is_some_and(|([one, other], top)| {
                let share_nan = one.has_nan && other.has_nan;
                !share_nan
                    && Regions::intersection([one, other].into_iter(), top)
                        .runs
                        .is_empty()
            });
        are_apart || asks_for_null(one, other) || asks_for_null(other, one)
    }

    /// Whether `other` is true on every row where `one` is not. Only tests that are never NULL can be so.
    fn covers_the_rest(&self, one: ExprId, other: ExprId) -> bool {
        match (&self.tree[one].kind, &self.tree[other].kind) {
            (
                ExprKind::IsNull { negated },
                ExprKind::IsNull {
                    negated: is_other_negated,
                },
            ) => {
                negated != is_other_negated
                    && self.is_same(self.tree[one].operands[0], self.tree[other].operands[0])
            }
            _ => false,
        }
    }

    fn rules_out_null(&self, condition: ExprId, value: ExprId) -> bool {
        let wanted = self.key(value);
        let nulls = Nulls {
            tree: self.tree,
            subject_of: |id| (self.key(id) == wanted).then_some(()),
        };
        !nulls.rejected_by(condition).is_empty()
    }

    fn is_narrower(&self, given: ExprId, then: ExprId) -> bool {
        self.shared_regions([given, then])
            .is_some_and(|([given, then], _)| {
                Regions::union([given, then.clone()].into_iter()) == then
            })
    }

    /// `s LIKE 'ab%'` and `s = 'ab'` both imply `s LIKE 'a%'`.
    fn has_longer_prefix(&self, given: ExprId, then: ExprId) -> bool {
        let (Some((value, known)), Some((other, wanted))) =
            (self.known_start(given), self.known_start(then))
        else {
            return false;
        };
        let asks_only_for_start = matches!(self.tree[then].kind, ExprKind::Like { .. });
        asks_only_for_start && self.is_same(value, other) && known.starts_with(wanted)
    }

    /// The value and the text of `value = 'text'` or `value LIKE 'text%'`.
    fn known_start(&self, test: ExprId) -> Option<(ExprId, &str)> {
        let expr = &self.tree[test];
        let &[value, text] = &expr.operands[..] else {
            return None;
        };
        let Literal::String(text) = self.literal(text)? else {
            return None;
        };
        let start = match expr.kind {
            ExprKind::Compare(Comparison::Equal) => text,
            ExprKind::Like { negated: false } => text
                .strip_suffix('%')
                .filter(|it| !it.contains(['%', '_']))?,
            _ => return None,
        };
        let is_text = matches!(self.tree[self.bare(value)].ty, Type::Varchar(_));
        (is_text && !template::looks_like_placeholder(text)).then_some((value, start))
    }
}
