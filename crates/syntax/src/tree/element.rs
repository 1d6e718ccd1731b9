//! What may be a node or a token.

use super::{SyntaxNode, SyntaxToken, View};
use crate::{SyntaxKind, TextRange};

pub type SyntaxElement = NodeOrToken;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NodeOrToken {
    Node(SyntaxNode),
    Token(SyntaxToken),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Next,
    Prev,
}

impl NodeOrToken {
    #[inline]
    pub fn kind(&self) -> SyntaxKind {
        match self {
            NodeOrToken::Node(node) => node.kind,
            NodeOrToken::Token(token) => token.kind,
        }
    }

    #[inline]
    pub fn text_range(&self) -> TextRange {
        let (view, index) = self.place();
        view.range(index)
    }

    #[inline]
    pub fn text(&self) -> &str {
        let (view, index) = self.place();
        view.text(index)
    }

    #[inline]
    pub fn parent(&self) -> Option<SyntaxNode> {
        let (view, index) = self.place();
        Some(view.node(view.parent(index)?))
    }

    /// The nodes around it, and first itself if it is one.
    pub fn ancestors(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
        let first = self.as_node().cloned().or_else(|| self.parent());
        std::iter::successors(first, SyntaxNode::parent)
    }

    /// Itself first.
    pub fn siblings(self, direction: Direction) -> impl Iterator<Item = SyntaxElement> {
        std::iter::successors(Some(self), move |element| {
            let (view, index) = element.place();
            Some(view.element(view.sibling(index, direction)?))
        })
    }

    #[inline]
    pub fn as_node(&self) -> Option<&SyntaxNode> {
        match self {
            NodeOrToken::Node(node) => Some(node),
            NodeOrToken::Token(_) => None,
        }
    }

    #[inline]
    pub fn as_token(&self) -> Option<&SyntaxToken> {
        match self {
            NodeOrToken::Node(_) => None,
            NodeOrToken::Token(token) => Some(token),
        }
    }

    #[inline]
    pub fn into_node(self) -> Option<SyntaxNode> {
        match self {
            NodeOrToken::Node(node) => Some(node),
            NodeOrToken::Token(_) => None,
        }
    }

    #[inline]
    pub fn into_token(self) -> Option<SyntaxToken> {
        match self {
            NodeOrToken::Node(_) => None,
            NodeOrToken::Token(token) => Some(token),
        }
    }

    #[inline]
    fn place(&self) -> (&View, u32) {
        match self {
            NodeOrToken::Node(node) => (&node.view, node.index),
            NodeOrToken::Token(token) => (&token.view, token.index),
        }
    }
}

impl From<SyntaxNode> for SyntaxElement {
    fn from(node: SyntaxNode) -> SyntaxElement {
        NodeOrToken::Node(node)
    }
}

impl From<SyntaxToken> for SyntaxElement {
    fn from(token: SyntaxToken) -> SyntaxElement {
        NodeOrToken::Token(token)
    }
}

/// The tokens that hold the bytes on each side of an offset. As an iterator, it gives each once, the left one first.
#[derive(Clone, Debug)]
pub struct TokenAtOffset {
    pub(super) left: Option<SyntaxToken>,
    pub(super) right: Option<SyntaxToken>,
}

impl TokenAtOffset {
    pub fn left_biased(self) -> Option<SyntaxToken> {
        self.left.or(self.right)
    }

    pub fn right_biased(self) -> Option<SyntaxToken> {
        self.right.or(self.left)
    }
}

impl Iterator for TokenAtOffset {
    type Item = SyntaxToken;

    fn next(&mut self) -> Option<SyntaxToken> {
        let left = self.left.take();
        let apart = left.filter(|left| Some(left) != self.right.as_ref());
        apart.or_else(|| self.right.take())
    }
}
