//! Finds a pattern in a statement.

use std::rc::Rc;

use semantics::tree::{Span, with_stack};
use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};
use syntax::{NodeOrToken, SyntaxNode};

use super::read::{ANONYMOUS, Form};
use super::shape::{Class, Part, Shape, parts, without_brackets};
use super::{Pattern, Search};

pub struct Match {
    pub span: Span,
    /// What it covers or, if it is some terms of a longer `AND` or `OR`, the first of those.
    pub(super) node: SyntaxNode,
    /// By the index of the placeholder.
    captures: Vec<(usize, Capture)>,
}

#[derive(Clone)]
pub(super) enum Capture {
    One(SyntaxNode),
    List(Rc<[Part]>, std::ops::Range<usize>),
}

impl Capture {
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = &SyntaxNode> {
        let (one, list) = match self {
            Capture::One(node) => (Some(node), &[][..]),
            Capture::List(parts, range) => (None, &parts[range.clone()]),
        };
        one.into_iter()
            .chain(list.iter().filter_map(|part| part.element.as_node()))
    }

    pub fn span(&self) -> Span {
        let ends = self.nodes().next().zip(self.nodes().next_back());
        ends.map_or(Span::default(), |(first, last)| {
            first.text_range().cover(last.text_range())
        })
    }
}

impl Match {
    pub(super) fn capture(&self, pattern: &Pattern, name: &str) -> Option<&Capture> {
        named(pattern, &self.captures, name)
    }
}

fn named<'a>(
    pattern: &Pattern,
    captures: &'a [(usize, Capture)],
    name: &str,
) -> Option<&'a Capture> {
    captures
        .iter()
        .find(|(index, _)| pattern.placeholders[*index].name == name)
        .map(|(_, capture)| capture)
}

pub(super) fn find_all(search: &Search) -> Vec<Match> {
    let shape = &search.pattern.shape;
    let mut found = Vec::new();
    let mut matcher = Matcher {
        search,
        captures: Vec::new(),
    };
    for node in search.root.descendants() {
        match shape {
            Shape::Node(kind, _) if *kind != node.kind() => {}
            Shape::Node(AND_EXPR | OR_EXPR, terms)
                if !terms.iter().any(|it| matches!(it, Shape::List(..))) =>
            {
                matcher.find_runs(&node, terms, &mut found);
            }
            _ if node.kind() == PAREN_EXPR || is_no_value(search, &node) => {}
            _ => {
                if matcher.node(shape, &node) {
                    found.push(Match {
                        span: node.text_range(),
                        node,
                        captures: matcher.captures.clone(),
                    });
                }
                matcher.captures.clear();
            }
        }
    }
    found.sort_by_key(|it| (it.span.start(), std::cmp::Reverse(it.span.end())));
    found
}

/// Syntax has the form of an expression also for a table's name before a dot, and for the text of `DATE '…'`.
fn is_no_value(search: &Search, node: &SyntaxNode) -> bool {
    search.pattern.form == Form::Expr
        && matches!(node.kind(), COLUMN_REF | DEREFERENCE | LITERAL)
        && node.parent().is_some_and(|parent| match parent.kind() {
            DEREFERENCE | SELECT_ALL => search.expr_at(node.text_range()).is_none(),
            TYPED_LITERAL | INTERVAL_LITERAL | COMMENT_CLAUSE | NAMED_TYPE | DATE_TIME_TYPE => true,
            _ => false,
        })
}

struct Matcher<'a> {
    search: &'a Search<'a>,
    captures: Vec<(usize, Capture)>,
}

impl Matcher<'_> {
    /// Finds terms next to each other in a chain that may have more.
    fn find_runs(&mut self, chain: &SyntaxNode, shapes: &[Shape], found: &mut Vec<Match>) {
        let terms: Vec<SyntaxNode> = chain.children().collect();
        let mut start = 0;
        while let Some(run) = terms.get(start..start + shapes.len()) {
            let is_match = shapes
                .iter()
                .zip(run)
                .all(|(shape, term)| self.node(shape, term));
            let captures = std::mem::take(&mut self.captures);
            if is_match {
                let span = run[0].text_range().cover(run[run.len() - 1].text_range());
                let node = if run.len() == terms.len() {
                    chain
                } else {
                    &run[0]
                };
                found.push(Match {
                    span,
                    node: node.clone(),
                    captures,
                });
            }
            start += if is_match { run.len() } else { 1 };
        }
    }

    fn node(&mut self, shape: &Shape, written: &SyntaxNode) -> bool {
        let node = without_brackets(written);
        match shape {
            Shape::One(index, class, is_bracketed) => {
                Class::of(node.kind()) == *class
                    && self.capture(
                        *index,
                        Capture::One(if *is_bracketed { node } else { written.clone() }),
                    )
            }
            Shape::Name(key) => ast::Name::cast(node).is_some_and(|name| name.key() == *key),
            Shape::Node(kind, shapes) => {
                node.kind() == *kind
                    && with_stack(|| self.sequence(shapes, &parts(&node).into(), 0))
            }
            Shape::Token(..) | Shape::List(..) => false,
        }
    }

    /// Whether the parts from `start` on are these shapes.
    fn sequence(&mut self, shapes: &[Shape], parts: &Rc<[Part]>, start: usize) -> bool {
        let is_list = |shape: &Shape| matches!(shape, Shape::List(..));
        let lists = shapes.iter().filter(|it| is_list(it)).count();
        let Some(spare) = (parts.len() - start).checked_sub(shapes.len() - lists) else {
            return false;
        };
        let fixed = shapes.iter().position(is_list).unwrap_or(shapes.len());
        let mut pairs = shapes[..fixed].iter().zip(&parts[start..]);
        let has_head = (lists > 0 || spare == 0)
            && pairs.all(|(shape, part)| match &part.element {
                NodeOrToken::Node(node) => self.node(shape, node),
                NodeOrToken::Token(token) => Shape::of_token(token) == *shape,
            });
        let Some((&Shape::List(index, class), rest)) =
            shapes[fixed..].split_first().filter(|_| has_head)
        else {
            return has_head;
        };
        let start = start + fixed;
        let is_item = |(position, part): &(usize, &Part)| {
            let kind = part.element.as_node().map(SyntaxNode::kind);
            let is_argument =
                class == Class::Expr && matches!(kind, Some(NAMED_ARG | ALIASED_EXPR));
            (kind.map(Class::of) == Some(class) || is_argument)
                && (*position == 0 || part.follows_separator)
        };
        let longest = parts[start..start + spare]
            .iter()
            .enumerate()
            .take_while(is_item)
            .count();
        let kept = self.captures.len();
        // The last list takes all that is spare. One before it takes as little as it can.
        (if lists == 1 { spare } else { 0 }..=longest).any(|length| {
            self.captures.truncate(kept);
            self.sequence(rest, parts, start + length)
                && self.capture(index, Capture::List(parts.clone(), start..start + length))
        })
    }

    fn capture(&mut self, index: usize, capture: Capture) -> bool {
        let search = self.search;
        let pattern = self.search.pattern;
        let placeholder = &pattern.placeholders[index];
        let is_allowed = |node: &SyntaxNode| {
            let expr = super::replacement::as_expr(node)
                .map(|it| it.without_parens().syntax().text_range());
            let expr = expr.and_then(|span| search.expr_at(span));
            expr.is_some_and(|expr| {
                placeholder
                    .constraints
                    .iter()
                    .all(|it| it.holds(search.tree, expr))
            })
        };
        let earlier = named(pattern, &self.captures, &placeholder.name)
            .filter(|_| placeholder.name != ANONYMOUS);
        let fits = (placeholder.constraints.is_empty() || capture.nodes().all(is_allowed))
            && earlier.is_none_or(|it| shapes(it).eq(shapes(&capture)));
        self.captures.push((index, capture));
        fits
    }
}

/// A select item or a sort key that is only an expression is the same as that expression.
fn shapes(capture: &Capture) -> impl Iterator<Item = Shape> {
    capture.nodes().map(|node| {
        Shape::of(
            super::replacement::as_expr(node)
                .as_ref()
                .map_or(node, AstNode::syntax),
        )
    })
}
