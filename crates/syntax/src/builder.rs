//! Makes the tree from the parser's nodes, putting trivia and skipped tokens back.

use std::ops::Range;

use crate::SyntaxKind::{self, ERROR, IDENT, NAME, SOURCE_FILE};
use crate::input::Token;
use crate::lexer::Lexed;
use crate::parser::Node;
use crate::tree::{Entry, SyntaxTree};

/// A node over some lexed tokens. It is never empty.
struct Stretch {
    kind: SyntaxKind,
    tokens: Range<u32>,
}

pub(crate) struct Builder<'a> {
    lexed: &'a Lexed<'a>,
    /// Of each lexed token, as the parser read it.
    kinds: Vec<SyntaxKind>,
    /// Each comes after those inside it.
    stretches: Vec<Stretch>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(lexed: &'a Lexed<'a>) -> Self {
        let before_end = lexed.kinds.len() - 1;
        Self {
            lexed,
            kinds: lexed.kinds[..before_end].to_vec(),
            stretches: Vec::new(),
        }
    }

    /// Adds one statement, which stands among the lexed tokens `whole`. Its root also takes those that the parser never
    /// saw. Without nodes it is an error.
    pub(crate) fn statement(&mut self, tokens: &[Token], nodes: &[Node], whole: Range<u32>) {
        let Some((root, nodes)) = nodes.split_last() else {
            self.skipped(whole);
            return;
        };
        self.stretches.reserve(nodes.len() + 1);
        let mut end = whole.start;
        for token in tokens[..root.end as usize].iter() {
            if !token.is_supplied {
                self.skipped(end..token.raw);
                self.kinds[token.raw as usize] = token.kind;
                end = token.raw + 1;
            }
        }
        let end = self.skipped(end..whole.end).unwrap_or(end);
        for node in nodes {
            self.node(node.kind, &tokens[node.start as usize..node.end as usize]);
        }
        if whole.start < end {
            self.add(root.kind, whole.start..end);
        }
    }

    /// A node that has only supplied tokens is left out.
    fn node(&mut self, kind: SyntaxKind, tokens: &[Token]) {
        let is_written = |token: &&Token| !token.is_supplied;
        let Some(first) = tokens.iter().find(is_written) else {
            return;
        };
        let last = tokens.iter().rfind(is_written).unwrap_or(first);
        if kind == NAME && tokens.len() == 1 && first.kind.is_keyword() {
            self.kinds[first.raw as usize] = IDENT;
        }
        self.add(kind, first.raw..last.raw + 1);
    }

    /// Adds an error node for the tokens in a gap that are not trivia, if there are any, and gives its end.
    #[inline]
    fn skipped(&mut self, gap: Range<u32>) -> Option<u32> {
        let mut meaningful = gap.filter(|raw| !self.kinds[*raw as usize].is_trivia());
        let first = meaningful.next()?;
        let end = meaningful.next_back().unwrap_or(first) + 1;
        self.add(ERROR, first..end);
        Some(end)
    }

    fn add(&mut self, kind: SyntaxKind, tokens: Range<u32>) {
        self.stretches.push(Stretch { kind, tokens });
    }

    /// Each entry's index is worked out by counting, as a loop over the children of each node is hard to predict for
    /// the processor.
    pub(crate) fn finish(self) -> SyntaxTree {
        crate::checkpoint();
        let count = 1 + self.stretches.len() + self.kinds.len();
        let mut entries = Vec::with_capacity(count + 1);
        entries.resize(count, Entry::root(SOURCE_FILE));

        let mut places = vec![Place::default(); self.kinds.len()];
        for Stretch { tokens, .. } in &self.stretches {
            places[tokens.start as usize].nodes_starting += 1;
            places[tokens.end as usize - 1].nodes_ending += 1;
        }
        let mut index = 0;
        let mut depth = 1;
        for (raw, (place, &kind)) in places.iter_mut().zip(&self.kinds).enumerate() {
            index += place.nodes_starting + 1;
            depth += place.nodes_starting;
            place.index = index;
            place.depth = depth;
            entries[index as usize] = Entry {
                kind,
                is_node: false,
                start: self.lexed.start(raw),
                after: index + 1,
                parent: depth,
            };
            depth -= place.nodes_ending;
        }
        // The nodes that start with a token stand right before it, the outermost first.
        for Stretch { kind, tokens } in self.stretches.iter().rev() {
            let after = places[tokens.end as usize - 1].index + 1;
            let first = &mut places[tokens.start as usize];
            entries[(first.index - first.nodes_starting) as usize] = Entry {
                kind: *kind,
                is_node: true,
                start: self.lexed.start(tokens.start as usize),
                after,
                parent: first.depth - first.nodes_starting,
            };
            first.nodes_starting -= 1;
        }
        turn_depths_into_parents(&mut entries);
        SyntaxTree::new(self.lexed.text, entries)
    }
}

/// Where a lexed token stands in the tree.
#[derive(Clone, Copy, Default)]
struct Place {
    nodes_starting: u32,
    nodes_ending: u32,
    index: u32,
    /// How many nodes are around it.
    depth: u32,
}

/// The `parent` of each entry holds its depth so far. Its parent is the latest entry that is one level higher.
fn turn_depths_into_parents(entries: &mut [Entry]) {
    let mut latest_at_depth = vec![0; 64];
    for (index, entry) in (0..).zip(entries).skip(1) {
        let depth = entry.parent as usize;
        if depth == latest_at_depth.len() {
            latest_at_depth.push(0);
        }
        latest_at_depth[depth] = index;
        entry.parent = latest_at_depth[depth - 1];
    }
}
