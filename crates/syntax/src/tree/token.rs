//! A token of a syntax tree.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Direction, SyntaxElement, SyntaxNode, View};
use crate::{SyntaxKind, TextRange};

/// Like a [`SyntaxNode`], it keeps its tree alive and is cheap to clone.
#[derive(Clone, PartialEq, Eq)]
pub struct SyntaxToken {
    pub(super) index: u32,
    pub(super) kind: SyntaxKind,
    pub(super) view: View,
}

impl SyntaxToken {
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

    #[inline]
    pub fn parent(&self) -> Option<SyntaxNode> {
        Some(self.view.node(self.view.parent(self.index)?))
    }

    /// Its parent first.
    pub fn parent_ancestors(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
        std::iter::successors(self.parent(), SyntaxNode::parent)
    }

    /// Itself first.
    pub fn siblings_with_tokens(
        &self,
        direction: Direction,
    ) -> impl Iterator<Item = SyntaxElement> + use<> {
        SyntaxElement::from(self.clone()).siblings(direction)
    }

    pub fn next_token(&self) -> Option<SyntaxToken> {
        self.view.first_token(self.index + 1..self.view.all().end)
    }

    pub fn prev_token(&self) -> Option<SyntaxToken> {
        let before = self.view.all().start..self.index;
        self.view.first_token(before.rev())
    }
}

impl Hash for SyntaxToken {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.index.hash(hasher);
    }
}

impl fmt::Debug for SyntaxToken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?}@{:?} {:?}",
            self.kind,
            self.text_range(),
            self.text()
        )
    }
}

impl fmt::Display for SyntaxToken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}
