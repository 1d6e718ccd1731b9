//! Moves through a tree by index. Nodes and tokens wrap these steps.

use std::ops::Range;
use std::rc::Rc;

use super::{Direction, Entry, NodeOrToken, SyntaxElement, SyntaxNode, SyntaxToken, SyntaxTree};
use crate::{SyntaxKind, TextRange, TextSize};

/// A tree as one thread sees it, with one of its nodes taken for the root.
#[derive(Clone)]
pub(crate) struct View(Rc<Rooted>);

struct Rooted {
    tree: SyntaxTree,
    root: u32,
    /// Where the root starts in the tree's text. Ranges count from there.
    base: u32,
}

impl PartialEq for View {
    fn eq(&self, other: &View) -> bool {
        let is_same_tree = std::sync::Arc::ptr_eq(&self.tree().0, &other.tree().0);
        is_same_tree && self.0.root == other.0.root
    }
}

impl Eq for View {}

impl View {
    pub(super) fn new(tree: SyntaxTree, root: u32) -> View {
        let base = tree.0.entries[root as usize].start;
        View(Rc::new(Rooted { tree, root, base }))
    }

    #[inline]
    pub(super) fn tree(&self) -> &SyntaxTree {
        &self.0.tree
    }

    #[inline]
    fn entries(&self) -> &[Entry] {
        &self.tree().0.entries
    }

    #[inline]
    pub fn entry(&self, index: u32) -> &Entry {
        &self.entries()[index as usize]
    }

    #[inline]
    pub fn kind(&self, index: u32) -> SyntaxKind {
        self.entry(index).kind
    }

    #[inline]
    pub fn is_node(&self, index: u32) -> bool {
        self.entry(index).is_node
    }

    #[inline]
    fn bytes(&self, index: u32) -> Range<u32> {
        let entry = self.entry(index);
        entry.start..self.entry(entry.after).start
    }

    #[inline]
    pub fn range(&self, index: u32) -> TextRange {
        let Range { start, end } = self.bytes(index);
        TextRange::new((start - self.0.base).into(), (end - self.0.base).into())
    }

    #[inline]
    pub fn text(&self, index: u32) -> &str {
        let Range { start, end } = self.bytes(index);
        &self.tree().0.text[start as usize..end as usize]
    }

    #[inline]
    pub fn node(&self, index: u32) -> SyntaxNode {
        SyntaxNode {
            view: self.clone(),
            index,
            kind: self.kind(index),
        }
    }

    #[inline]
    pub fn token(&self, index: u32) -> SyntaxToken {
        SyntaxToken {
            view: self.clone(),
            index,
            kind: self.kind(index),
        }
    }

    #[inline]
    pub fn if_node(&self, index: u32) -> Option<SyntaxNode> {
        self.is_node(index).then(|| self.node(index))
    }

    #[inline]
    pub fn if_token(&self, index: u32) -> Option<SyntaxToken> {
        (!self.is_node(index)).then(|| self.token(index))
    }

    #[inline]
    pub fn element(&self, index: u32) -> SyntaxElement {
        match self.is_node(index) {
            true => NodeOrToken::Node(self.node(index)),
            false => NodeOrToken::Token(self.token(index)),
        }
    }

    #[inline]
    pub fn parent(&self, index: u32) -> Option<u32> {
        (index != self.0.root).then(|| self.entry(index).parent)
    }

    /// The nodes around an entry, the innermost first.
    #[inline]
    pub fn above(&self, index: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(self.parent(index), |index| self.parent(*index))
    }

    /// Nodes and tokens.
    #[inline]
    pub fn children(&self, parent: u32) -> impl Iterator<Item = u32> {
        let mut rest = self.inside(parent);
        std::iter::from_fn(move || self.take_child(&mut rest))
    }

    /// Takes the first of some whole subtrees.
    #[inline]
    pub fn take_child(&self, rest: &mut Range<u32>) -> Option<u32> {
        let child = rest.start;
        if child >= rest.end {
            return None;
        }
        rest.start = self.entry(child).after;
        Some(child)
    }

    /// All that is below an entry.
    #[inline]
    pub fn inside(&self, index: u32) -> Range<u32> {
        index + 1..self.entry(index).after
    }

    /// All that the view shows.
    #[inline]
    pub fn all(&self) -> Range<u32> {
        self.0.root..self.entry(self.0.root).after
    }

    /// The child of `parent` that holds an entry below it, or is that entry.
    pub fn child_with(&self, parent: u32, mut inner: u32) -> u32 {
        while self.entry(inner).parent != parent {
            inner = self.entry(inner).parent;
        }
        inner
    }

    /// The next node or token with the same parent.
    pub fn sibling(&self, index: u32, direction: Direction) -> Option<u32> {
        let parent = self.parent(index)?;
        let family = self.inside(parent);
        match direction {
            Direction::Next => Some(self.entry(index).after).filter(|next| *next < family.end),
            Direction::Prev => (index > family.start).then(|| self.child_with(parent, index - 1)),
        }
    }

    /// An entry and its siblings on one side, nearest first.
    pub fn siblings(&self, index: u32, direction: Direction) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(index), move |index| self.sibling(*index, direction))
    }

    pub fn first_token(&self, mut indexes: impl Iterator<Item = u32>) -> Option<SyntaxToken> {
        indexes.find_map(|index| self.if_token(index))
    }

    /// The token of a node that holds the byte at an offset. The node must hold that byte.
    pub fn token_at(&self, node: u32, offset: TextSize) -> u32 {
        let offset = u32::from(offset) + self.0.base;
        let inside = self.inside(node);
        let entries = &self.entries()[inside.start as usize..inside.end as usize];
        // Of the entries that start in one place, the token is the last.
        node + entries.partition_point(|entry| entry.start <= offset) as u32
    }
}
