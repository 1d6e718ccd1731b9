//! Finds expressions that have a simpler form with the same value, in three-valued logic.
//!
//! Each rule takes one small step at one node; fixing in passes takes the next. No rule drops, copies or reorders a
//! `?`, takes two volatile calls for one value, or moves a term that can fail ahead of the terms that guard it. A
//! column declared `NOT NULL` is not trusted to be so: a test of it may be there to check just that.

mod boolean_test;
mod branches;
mod coalesce;
mod conditional;
mod constant;
mod equality_chain;
mod facts;
mod folding;
mod frozen;
mod implication;
mod junction;
mod negation;
mod null_test;
mod ranges;
mod regions;
mod repetition;
mod scalar;
#[cfg(test)]
mod tests;
mod writing;

use catalog::Trait;
use logic::{Failures, Risk};
use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashSet;
use semantics::tree::{
    Call, CastKind, ExprId, ExprKind, ScanKind, Signature, Span, Special, StatementKind, Tree,
};
use syntax::{SyntaxNode, TextEdit};

use self::junction::Junction;
pub(crate) use self::junction::terms;
use crate::Fragment;
use crate::editor::covers;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Simplification {
    pub kind: SimplificationKind,
    /// All the text that it relies on.
    pub span: Span,
    pub message: &'static str,
    pub edits: Vec<TextEdit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SimplificationKind {
    BooleanTest,
    Case,
    Cast,
    Coalesce,
    CommonFactor,
    Constant,
    EqualityChain,
    Like,
    Negation,
    NullTest,
    Range,
    Repetition,
    SingleItem,
}

/// `root` and `text` are those of the statement, which must have no error. The edits are still to be verified.
///
/// It does not look into the `skipped` spans, which are in order.
pub fn simplifications(
    tree: &Tree,
    root: &SyntaxNode,
    text: &str,
    skipped: &[Span],
) -> Vec<Simplification> {
    let simplifier = Simplifier::new(tree, root, text);
    let frozen = OnceCell::new();
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    // With each site go the kinds found around it: `NOT NOT NOT p` is one finding.
    let mut pending: Vec<(Site, u32)> = Vec::new();
    simplifier.roots(&mut |site| pending.push((site, 0)));
    while let Some((site, mut around)) = pending.pop() {
        if covers(skipped, tree[site.id].span) {
            continue;
        }
        if let Some(change) = simplifier.simplify(site)
            && around & 1 << change.kind as u32 == 0
            && !simplifier.hides_failing_key(site)
            && !simplifier.keeps_terms_together(site)
            && !covers(frozen.get_or_init(|| frozen::spans(tree)), change.span)
        {
            around |= 1 << change.kind as u32;
            // The expressions of a named window or a `row.*` are reached once for each use.
            found.extend(seen.insert(change.span).then_some(change));
        }
        simplifier.children(site, &mut |child| {
            if !matches!(
                tree[child.id].kind,
                ExprKind::Column(_) | ExprKind::Literal(_)
            ) {
                pending.push((child, around));
            }
        });
    }
    found.sort_by_key(|it| (it.span.start(), it.span.end()));
    found
}

/// The negation of the `AND` or the `OR` at a span by De Morgan's law, if that may be rewritten.
pub(crate) fn negated_junction(
    tree: &Tree,
    root: &SyntaxNode,
    text: &str,
    span: Span,
) -> Option<Fragment> {
    let (id, _) = tree
        .exprs()
        .find(|(_, expr)| expr.span == span && matches!(expr.kind, ExprKind::And | ExprKind::Or))?;
    let negation = Simplifier::new(tree, root, text).de_morgan(id)?;
    (!covers(&frozen::spans(tree), span)).then_some(negation.fragment)
}

/// What is asked of an expression's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Usage {
    Value,
    /// Which of true, false and NULL it is.
    Logic,
    /// Only whether it is true.
    Filter,
    /// Only whether it is false.
    NegatedFilter,
}

#[derive(Clone, Copy, Debug)]
struct Site {
    id: ExprId,
    usage: Usage,
    /// Not counting implicit casts.
    parent: Option<ExprId>,
    /// It is in a `WHERE` or a `HAVING`. The latter makes its query an aggregation whether it calls an aggregate or not.
    is_in_clause: bool,
    /// Nothing but `AND`, `OR` and `NOT` stands between it and a `WHERE`, a `HAVING` or an `ON`.
    is_term_of_filter: bool,
}

/// `any_match` and its kin tell NULL from false.
fn keeps_only_true(call: &Call) -> bool {
    matches!(call.signature, Signature::BuiltIn(_)) && call.has(Trait::KeepsOnlyTrue)
}

struct Simplifier<'a> {
    tree: &'a Tree,
    root: &'a SyntaxNode,
    text: &'a str,
    keys: RefCell<facts::Keys<'a>>,
    failures: Failures<'a>,
    uses_bang: OnceCell<bool>,
}

impl<'a> Simplifier<'a> {
    fn new(tree: &'a Tree, root: &'a SyntaxNode, text: &'a str) -> Simplifier<'a> {
        Simplifier {
            tree,
            root,
            text,
            keys: RefCell::default(),
            failures: Failures::new(tree),
            uses_bang: OnceCell::new(),
        }
    }

    fn roots(&self, visit: &mut impl FnMut(Site)) {
        let tree = self.tree;
        let mut root = |id, usage, is_in_clause| {
            let is_term_of_filter = usage == Usage::Filter;
            let may_guard = is_term_of_filter && self.failures.another_filter_may_fail(id);
            visit(Site {
                id,
                usage: if may_guard { Usage::Logic } else { usage },
                parent: None,
                is_in_clause,
                is_term_of_filter,
            })
        };
        for (_, scan) in tree.scans() {
            match &scan.kind {
                ScanKind::Filter { predicate, .. } => root(*predicate, Usage::Filter, true),
                ScanKind::Join(join) if join.using.is_empty() => {
                    join.condition
                        .into_iter()
                        .for_each(|condition| root(condition, Usage::Filter, false));
                }
                ScanKind::Project { .. }
                | ScanKind::Aggregate(_)
                | ScanKind::Window { .. }
                | ScanKind::Order { .. }
                | ScanKind::Values { .. }
                | ScanKind::Unnest { .. } => {
                    let exprs = scan.exprs(tree).into_iter().filter(|id| {
                        !tree[*id].operands.is_empty() || tree[*id].as_call().is_some()
                    });
                    exprs.for_each(|id| root(id, Usage::Value, false));
                }
                _ => {}
            }
        }
        let is_condition = |id| matches!(&tree.statement.kind, StatementKind::Merge { cases, .. } if cases.iter().any(|it| it.condition == Some(id)));
        for id in tree.statement.kind.exprs() {
            root(
                id,
                if is_condition(id) {
                    Usage::Filter
                } else {
                    Usage::Value
                },
                false,
            );
        }
    }

    /// Subqueries, aggregates and window functions are not entered: their scans lead to them.
    fn children(&self, site: Site, visit: &mut impl FnMut(Site)) {
        let expr = &self.tree[site.id];
        let is_connective = matches!(expr.kind, ExprKind::And | ExprKind::Or | ExprKind::Not);
        let mut child = |id, usage| {
            visit(Site {
                id,
                usage,
                parent: Some(site.id),
                is_term_of_filter: site.is_term_of_filter && is_connective,
                ..site
            })
        };
        let logic = if site.usage == Usage::Value {
            Usage::Logic
        } else {
            site.usage
        };
        match &expr.kind {
            ExprKind::Cast(CastKind::Implicit) => visit(Site {
                id: expr.operands[0],
                usage: Usage::Value,
                ..site
            }),
            ExprKind::And | ExprKind::Or => {
                let skipped = usize::from(self.opens_with_idiom(site.id));
                // `AND` stops at false but goes on after NULL. So beside a term that can fail, the two differ even in
                // a filter. The same goes for true and NULL in an `OR` that is negated.
                let tells_them_apart = (expr.kind == ExprKind::And) == (logic == Usage::Filter);
                let is_risky = |term: &ExprId| tells_them_apart && self.risk(*term) > Risk::None;
                let risky_terms = expr.operands.iter().filter(|term| is_risky(term)).count();
                for term in &expr.operands[skipped..] {
                    let may_guard = risky_terms > usize::from(is_risky(term));
                    child(*term, if may_guard { Usage::Logic } else { logic });
                }
            }
            ExprKind::Not => child(
                expr.operands[0],
                match logic {
                    Usage::Filter => Usage::NegatedFilter,
                    Usage::NegatedFilter => Usage::Filter,
                    other => other,
                },
            ),
            ExprKind::Case | ExprKind::If => {
                for (index, operand) in expr.operands.iter().enumerate() {
                    let is_condition = index % 2 == 0 && index + 1 < expr.operands.len();
                    child(
                        *operand,
                        if is_condition {
                            Usage::Filter
                        } else {
                            Usage::Value
                        },
                    );
                }
            }
            ExprKind::Call(call) => {
                expr.operands
                    .iter()
                    .for_each(|operand| child(*operand, Usage::Value));
                call.filter
                    .into_iter()
                    .for_each(|condition| child(condition, Usage::Filter));
            }
            ExprKind::Lambda(_)
                if site
                    .parent
                    .and_then(|it| self.tree[it].as_call())
                    .is_some_and(keeps_only_true) =>
            {
                child(expr.operands[0], Usage::Filter);
            }
            ExprKind::Special(Special::PredicateCase) => {}
            _ => expr
                .operands
                .iter()
                .for_each(|operand| child(*operand, Usage::Value)),
        }
    }

    /// The first rule that applies.
    fn simplify(&self, site: Site) -> Option<Simplification> {
        if let Some(folded) = self.needless_where(site).or_else(|| self.fold(site)) {
            return Some(folded);
        }
        match &self.tree[site.id].kind {
            ExprKind::And | ExprKind::Or => {
                let junction =
                    Junction::new(self, site).filter(|it| !it.has_only_unrelated_tests())?;
                (junction.constant_terms())
                    .or_else(|| junction.repeated_terms())
                    .or_else(|| junction.absorbed_terms())
                    .or_else(|| junction.opposite_terms())
                    .or_else(|| junction.excluded_alternatives())
                    .or_else(|| junction.implied_null_tests())
                    .or_else(|| junction.null_safe_equality())
                    .or_else(|| junction.ranges())
                    .or_else(|| junction.comparisons_of_one_pair())
                    .or_else(|| junction.equality_chains())
                    .or_else(|| junction.implied_terms())
                    .or_else(|| junction.settled_parts())
                    .or_else(|| junction.common_factor())
            }
            ExprKind::Not => self.negation(site),
            ExprKind::Compare(_) => self
                .boolean_comparison(site)
                .or_else(|| self.distinct_from_constant(site))
                .or_else(|| self.compared_flag(site))
                .or_else(|| self.compared_default(site)),
            ExprKind::IsTruth { .. } => self.truth_test(site),
            ExprKind::IsNull { .. } => self.settled_null_test(site),
            ExprKind::Between { .. } => self.single_point_between(site),
            ExprKind::InList { .. } => self
                .repeated_items(site)
                .or_else(|| self.single_item_list(site)),
            ExprKind::Like { .. } => self
                .like_without_wildcard(site)
                .or_else(|| self.like_anything(site)),
            ExprKind::Case | ExprKind::SimpleCase | ExprKind::If => self.conditional(site),
            ExprKind::Coalesce => self.coalesce(site),
            ExprKind::Cast(CastKind::Explicit | CastKind::Try) => self.needless_cast(site),
            ExprKind::Arithmetic(_) | ExprKind::Negate | ExprKind::NullIf => self.identity(site),
            _ => None,
        }
    }
}
