//! A node of a syntax tree.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::{Direction, NodeId, SyntaxElement, SyntaxToken, SyntaxTree, TokenAtOffset, View};
use crate::{SyntaxKind, TextRange, TextSize};

/// It keeps its tree alive, and is cheap to clone. Two are equal if they are the same node under the same root.
#[derive(Clone, PartialEq, Eq)]
pub struct SyntaxNode {
    pub(crate) index: u32,
    pub(crate) kind: SyntaxKind,
    pub(crate) view: View,
}

impl SyntaxNode {
    #[inline]
    pub fn kind(&self) -> SyntaxKind {
        self.kind
    }

    #[inline]
    pub fn text_range(&self) -> TextRange {
        self.view.range(self.index)
    }

    #[inline]
    pub fn text(&self) -> &str {
        self.view.text(self.index)
    }

    /// How many nodes and tokens are below it.
    pub fn element_count(&self) -> usize {
        self.view.inside(self.index).len()
    }

    pub fn id(&self) -> NodeId {
        NodeId(self.index)
    }

    /// The same node with no parent. Ranges count from its start.
    pub fn as_root(&self) -> SyntaxNode {
        self.view.tree().subtree(self.id())
    }

    /// A copy that keeps no more than itself alive.
    pub fn to_tree(&self) -> SyntaxTree {
        let indexes = self.index..self.view.inside(self.index).end;
        let mut entries = Vec::with_capacity(indexes.len() + 1);
        self.view.tree().copy_to(&mut entries, indexes, 0);
        SyntaxTree::new(self.text(), entries)
    }

    #[inline]
    pub fn parent(&self) -> Option<SyntaxNode> {
        Some(self.view.node(self.view.parent(self.index)?))
    }

    /// Itself first.
    #[inline]
    pub fn ancestors(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
        std::iter::successors(Some(self.clone()), SyntaxNode::parent)
    }

    #[inline]
    pub fn children(&self) -> Children {
        Children {
            rest: self.view.inside(self.index),
            view: self.view.clone(),
        }
    }

    #[inline]
    pub fn children_with_tokens(&self) -> impl Iterator<Item = SyntaxElement> + Clone + use<> {
        let Children { view, mut rest } = self.children();
        std::iter::from_fn(move || Some(view.element(view.take_child(&mut rest)?)))
    }

    pub fn first_child(&self) -> Option<SyntaxNode> {
        self.first_node(self.view.children(self.index))
    }

    pub fn last_child(&self) -> Option<SyntaxNode> {
        let last_token = self.view.inside(self.index).next_back()?;
        let last = self.view.child_with(self.index, last_token);
        self.first_node(self.view.siblings(last, Direction::Prev))
    }

    pub fn next_sibling(&self) -> Option<SyntaxNode> {
        self.sibling(Direction::Next)
    }

    pub fn prev_sibling(&self) -> Option<SyntaxNode> {
        self.sibling(Direction::Prev)
    }

    /// Itself first.
    pub fn siblings(&self, direction: Direction) -> impl Iterator<Item = SyntaxNode> + use<> {
        std::iter::successors(Some(self.clone()), move |node| node.sibling(direction))
    }

    /// Itself first.
    pub fn siblings_with_tokens(
        &self,
        direction: Direction,
    ) -> impl Iterator<Item = SyntaxElement> + use<> {
        SyntaxElement::from(self.clone()).siblings(direction)
    }

    /// Itself first, and each node before its children.
    #[inline]
    pub fn descendants(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
        let view = self.view.clone();
        let indexes = self.index..view.inside(self.index).end;
        indexes.filter_map(move |index| view.if_node(index))
    }

    #[inline]
    pub fn descendants_with_tokens(&self) -> impl Iterator<Item = SyntaxElement> + use<> {
        let view = self.view.clone();
        let indexes = self.index..view.inside(self.index).end;
        indexes.map(move |index| view.element(index))
    }

    /// All tokens below it, trivia included.
    #[inline]
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = SyntaxToken> + use<> {
        let view = self.view.clone();
        let indexes = view.inside(self.index);
        indexes.filter_map(move |index| view.if_token(index))
    }

    pub fn first_token(&self) -> Option<SyntaxToken> {
        self.view.first_token(self.view.inside(self.index))
    }

    pub fn last_token(&self) -> Option<SyntaxToken> {
        self.view.first_token(self.view.inside(self.index).rev())
    }

    /// Its tokens that touch an offset.
    pub fn token_at_offset(&self, offset: TextSize) -> TokenAtOffset {
        let range = self.text_range();
        let holding = |byte: TextSize| {
            let is_inside = range.contains(byte);
            is_inside.then(|| self.view.token(self.view.token_at(self.index, byte)))
        };
        TokenAtOffset {
            left: offset.checked_sub(1.into()).and_then(holding),
            right: holding(offset),
        }
    }

    /// The innermost node or token that covers a range, or else this node. An empty range between two tokens belongs
    /// to the first.
    pub fn covering_element(&self, range: TextRange) -> SyntaxElement {
        let own = self.text_range();
        if own.is_empty() || !own.contains_range(range) {
            return self.clone().into();
        }
        let is_after_token = range.is_empty() && range.start() > own.start();
        let byte = range.start() - TextSize::new(is_after_token.into());
        let token = self.view.token_at(self.index, byte);
        let mut outwards = std::iter::once(token).chain(self.view.above(token));
        let covering = outwards.find(|index| self.view.range(*index).contains_range(range));
        self.view.element(covering.unwrap_or(self.index))
    }

    fn sibling(&self, direction: Direction) -> Option<SyntaxNode> {
        self.first_node(self.view.siblings(self.index, direction).skip(1))
    }

    fn first_node(&self, mut indexes: impl Iterator<Item = u32>) -> Option<SyntaxNode> {
        indexes.find_map(|index| self.view.if_node(index))
    }
}

/// The children of a node that are nodes.
#[derive(Clone)]
pub struct Children {
    view: View,
    rest: Range<u32>,
}

impl Children {
    #[inline]
    pub(crate) fn next_of(&mut self, is_wanted: impl Fn(SyntaxKind) -> bool) -> Option<SyntaxNode> {
        loop {
            let child = self.view.take_child(&mut self.rest)?;
            if self.view.is_node(child) && is_wanted(self.view.kind(child)) {
                return Some(self.view.node(child));
            }
        }
    }
}

impl Iterator for Children {
    type Item = SyntaxNode;

    #[inline]
    fn next(&mut self) -> Option<SyntaxNode> {
        self.next_of(|_| true)
    }
}

impl Hash for SyntaxNode {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.index.hash(hasher);
    }
}

impl fmt::Debug for SyntaxNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind, self.text_range())
    }
}

impl fmt::Display for SyntaxNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}
