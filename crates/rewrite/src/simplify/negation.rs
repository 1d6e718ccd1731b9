//! Moves `NOT` into what it negates.

use semantics::tree::{Comparison, ExprId, ExprKind, SubqueryKind, with_stack};
use syntax::ast::AstNode;
use syntax::{NodeOrToken, SyntaxNode, T, TextRange};

use super::constant::is_totally_ordered;
use super::{Simplification, SimplificationKind, Simplifier, Site};
use crate::{Fragment, KeywordCase, Precedence};

pub(super) struct Negation {
    pub fragment: Fragment,
    /// How many more `NOT`s it has than what it negates. That of `IS NOT NULL` or `NOT IN` reads as part of its test, and
    /// costs nothing.
    added: i32,
}

impl Simplifier<'_> {
    pub(super) fn negation(&self, site: Site) -> Option<Simplification> {
        let operand = self.tree[site.id].operands[0];
        let (new, message) = match &self.tree[operand] {
            inner if inner.kind == ExprKind::Not => (
                self.stand_in(site, inner.operands[0])?,
                "the two NOTs cancel out",
            ),
            _ => (
                self.opposite(operand)?.fragment,
                "this can be said without the NOT in front",
            ),
        };
        self.replace(site, new, SimplificationKind::Negation, message)
    }

    pub(super) fn negated(&self, id: ExprId) -> Option<Negation> {
        self.opposite(id).or_else(|| {
            let not = KeywordCase::of(self.node(id)?.syntax()).apply("NOT ");
            let fragment = Fragment::from(not)
                .then(self.side(id)?)
                .binding(Precedence::Not);
            Some(Negation { fragment, added: 1 })
        })
    }

    /// The negation, if it needs no `NOT` in front.
    fn opposite(&self, id: ExprId) -> Option<Negation> {
        let expr = &self.tree[id];
        match &expr.kind {
            ExprKind::Not => Some(Negation {
                fragment: self.piece(expr.operands[0])?,
                added: -1,
            }),
            ExprKind::And | ExprKind::Or => {
                with_stack(|| self.de_morgan(id)).filter(|it| it.added <= 0)
            }
            ExprKind::Compare(Comparison::Distinct | Comparison::NotDistinct)
            | ExprKind::IsNull { .. }
            | ExprKind::IsTruth { .. }
            | ExprKind::Between { .. }
            | ExprKind::InList { .. }
            | ExprKind::Like { .. } => toggle_not(self.node(id)?.syntax()),
            ExprKind::Subquery(subquery) if matches!(subquery.kind, SubqueryKind::In { .. }) => {
                toggle_not(self.node(id)?.syntax())
            }
            ExprKind::Compare(comparison) => {
                let opposite = match comparison {
                    Comparison::Equal => Comparison::NotEqual,
                    Comparison::NotEqual => Comparison::Equal,
                    // With NaN, `a < b` and `a >= b` are both false.
                    _ if !expr
                        .operands
                        .iter()
                        .all(|it| is_totally_ordered(&self.tree[*it].ty)) =>
                    {
                        return None;
                    }
                    Comparison::Less => Comparison::GreaterOrEqual,
                    Comparison::LessOrEqual => Comparison::Greater,
                    Comparison::Greater => Comparison::LessOrEqual,
                    _ => Comparison::Less,
                };
                let syntax::ast::Expr::ComparisonExpr(node) = self.node(id)? else {
                    return None;
                };
                let fragment = splice(
                    expr.span,
                    node.op_token()?.text_range(),
                    self.symbol(opposite),
                );
                Some(Negation { fragment, added: 0 })
            }
            _ => None,
        }
    }

    /// The negation of an `AND` or an `OR`, as the other of the two over its negated terms.
    pub(super) fn de_morgan(&self, id: ExprId) -> Option<Negation> {
        let node = self.node(id)?;
        let mut terms = self.tree[id].operands.iter();
        let (operator, precedence) = if self.tree[id].kind == ExprKind::And {
            ("OR", Precedence::Or)
        } else {
            ("AND", Precedence::And)
        };
        let operator = KeywordCase::of(node.syntax()).apply(operator);
        let mut fragment = Fragment::default();
        let mut added = 0;
        for child in node.syntax().children_with_tokens() {
            fragment = match child {
                NodeOrToken::Token(token) if token.kind().is_trivia() => {
                    fragment.then(token.text_range())
                }
                NodeOrToken::Token(_) => fragment.then(operator.as_str()),
                NodeOrToken::Node(_) => {
                    let term = self.negated(*terms.next()?)?;
                    added += term.added;
                    fragment.then(term.fragment.at_least(Precedence::Not))
                }
            };
        }
        Some(Negation {
            fragment: fragment.binding(precedence),
            added,
        })
    }
}

/// Adds or removes the `NOT` of `IS NOT NULL`, `NOT IN` and the like.
fn toggle_not(node: &SyntaxNode) -> Option<Negation> {
    let mut keywords = node
        .children_with_tokens()
        .filter_map(NodeOrToken::into_token)
        .filter(|it| it.kind().is_keyword());
    let word = keywords.find(|it| it.kind() != T![is])?;
    if word.kind() == T![not] {
        let removed = TextRange::new(
            word.text_range().start(),
            keywords.next()?.text_range().start(),
        );
        return Some(Negation {
            fragment: splice(node.text_range(), removed, ""),
            added: -1,
        });
    }
    let not = KeywordCase::of(node).apply("NOT ");
    Some(Negation {
        fragment: splice(
            node.text_range(),
            TextRange::empty(word.text_range().start()),
            &not,
        ),
        added: 0,
    })
}

/// A predicate with one part of its text replaced.
pub(super) fn splice(whole: TextRange, part: TextRange, text: &str) -> Fragment {
    let before = TextRange::new(whole.start(), part.start());
    let after = TextRange::new(part.end(), whole.end());
    Fragment::from(before)
        .then(text)
        .then(after)
        .binding(Precedence::Predicate)
}
