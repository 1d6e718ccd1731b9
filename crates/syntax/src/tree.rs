//! The lossless syntax tree: one array of nodes and tokens, each node before its children.
//!
//! So a tree is made and freed with two allocations, a walk over it allocates nothing, and the descendants of a node
//! are a stretch of the array. No tree is ever changed: a rewrite edits the text.

mod element;
mod node;
mod token;
mod view;

use std::ops::Range;
use std::sync::Arc;

pub use self::element::{Direction, NodeOrToken, SyntaxElement, TokenAtOffset};
pub use self::node::{Children, SyntaxNode};
pub use self::token::SyntaxToken;
pub(crate) use self::view::View;
use crate::SyntaxKind::{self, EOF, SOURCE_FILE};

/// A tree with its text. Threads can share it, unlike its nodes, and a clone copies nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxTree(Arc<Storage>);

#[derive(Debug, PartialEq, Eq)]
struct Storage {
    text: Box<str>,
    /// The root first. The last one only marks the end of the text.
    entries: Vec<Entry>,
}

/// A node or a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub kind: SyntaxKind,
    pub is_node: bool,
    /// Its offset in the text.
    pub start: u32,
    /// The index of the first entry that is not inside it. Its text ends where that one's starts.
    pub after: u32,
    /// An index too. The root is its own parent.
    pub parent: u32,
}

/// Finds a node again in the tree that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(u32);

impl SyntaxTree {
    /// `entries` start with the root, whose end is filled in here.
    pub(crate) fn new(text: &str, mut entries: Vec<Entry>) -> SyntaxTree {
        let count = entries.len() as u32;
        entries[0].after = count;
        entries[0].parent = 0;
        entries.push(Entry {
            kind: EOF,
            is_node: false,
            start: text.len() as u32,
            after: count + 1,
            parent: 0,
        });
        let text = text.into();
        SyntaxTree(Arc::new(Storage { text, entries }))
    }

    /// The tree of a file that is made of parts of others. Each part is some children of a root, by their indexes.
    pub(crate) fn join(text: &str, parts: &[(&SyntaxTree, Range<u32>)]) -> SyntaxTree {
        let count: usize = parts.iter().map(|(_, indexes)| indexes.len()).sum();
        let mut entries = Vec::with_capacity(count + 2);
        entries.push(Entry::root(SOURCE_FILE));
        let mut start = 0;
        for (tree, indexes) in parts {
            start = tree.copy_to(&mut entries, indexes.clone(), start);
        }
        SyntaxTree::new(text, entries)
    }

    pub fn root(&self) -> SyntaxNode {
        self.subtree(NodeId(0))
    }

    /// A node as a root: it has no parent, and ranges count from its start.
    pub fn subtree(&self, node: NodeId) -> SyntaxNode {
        View::new(self.clone(), node.0).node(node.0)
    }

    /// The kind of each child of the root, and where it ends: as an index, and as an offset in the text.
    pub(crate) fn ends_of_children(&self) -> impl Iterator<Item = (SyntaxKind, u32, u32)> {
        let entries = &self.0.entries;
        let mut index = 1;
        std::iter::from_fn(move || {
            let child = entries[..self.len() as usize].get(index as usize)?;
            index = child.after;
            Some((child.kind, index, entries[index as usize].start))
        })
    }

    /// How many nodes and tokens it has.
    pub(crate) fn len(&self) -> u32 {
        self.0.entries[0].after
    }

    /// Appends whole subtrees as children of a root, with their text at `start`. Gives the end of that text.
    fn copy_to(&self, copies: &mut Vec<Entry>, indexes: Range<u32>, start: u32) -> u32 {
        let entries = &self.0.entries;
        let first_copy = copies.len() as u32;
        let old_start = entries[indexes.start as usize].start;
        let new_index = |old: u32| old - indexes.start + first_copy;
        let new_offset = |old: u32| old - old_start + start;
        let copied = &entries[indexes.start as usize..indexes.end as usize];
        copies.extend(copied.iter().map(|entry| Entry {
            start: new_offset(entry.start),
            after: new_index(entry.after),
            parent: match entry.parent < indexes.start {
                true => 0,
                false => new_index(entry.parent),
            },
            ..*entry
        }));
        new_offset(entries[indexes.end as usize].start)
    }
}

impl Entry {
    pub(crate) fn root(kind: SyntaxKind) -> Entry {
        Entry {
            kind,
            is_node: true,
            start: 0,
            after: 0,
            parent: 0,
        }
    }
}
