//! Makes the green tree from the parser's nodes, putting trivia and skipped tokens back.

use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::SyntaxKind::{self, ERROR, IDENT, NAME};
use crate::input::Token;
use crate::lexer::Lexed;
use crate::parser::Node;

const CACHE_SLOTS: usize = 512;

pub(crate) struct Builder<'a> {
    lexed: &'a Lexed<'a>,
    /// Finished elements that have no parent yet.
    stack: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// The first lexed token that is not on the stack yet.
    next_raw: usize,
    /// For each token of the statement, where on the stack a node that starts with it starts.
    slots: Vec<u32>,
    /// Recent tokens by a hash of their text, to share rather than allocate.
    cache: Vec<Option<GreenToken>>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(lexed: &'a Lexed<'a>) -> Self {
        Self { lexed, stack: Vec::with_capacity(128), next_raw: 0, slots: Vec::new(), cache: vec![None; CACHE_SLOTS] }
    }

    /// Adds the lexed tokens before `end` as they are.
    pub(crate) fn loose_tokens(&mut self, end: usize) {
        while self.next_raw < end {
            self.token(self.lexed.kinds[self.next_raw]);
        }
    }

    /// Adds one tree, whose root also takes what was skipped before the lexed token `end`. Without nodes it is an error.
    pub(crate) fn tree(&mut self, tokens: &[Token], nodes: &[Node], end: usize) {
        let root_slot = self.stack.len();
        self.slots.clear();
        for (index, node) in nodes.iter().enumerate() {
            let (start, stop) = (node.start as usize, node.end as usize);
            while self.slots.len() < stop {
                let token = tokens[self.slots.len()];
                if !token.is_supplied {
                    self.gap(token.raw as usize);
                }
                self.slots.push(self.stack.len() as u32);
                if !token.is_supplied {
                    let is_name = node.kind == NAME && self.slots.len() == stop && token.kind.is_keyword();
                    self.token(if is_name { IDENT } else { token.kind });
                }
            }
            if index + 1 == nodes.len() {
                self.skipped(end);
                return self.wrap(root_slot, node.kind);
            }
            if let Some(first) = (start..stop).find(|&index| !tokens[index].is_supplied) {
                self.wrap(self.slots[first] as usize, node.kind);
            }
        }
        self.skipped(end);
    }

    pub(crate) fn finish(mut self, kind: SyntaxKind) -> GreenNode {
        self.loose_tokens(self.lexed.kinds.len() - 1);
        GreenNode::new(rowan::SyntaxKind(kind as u16), self.stack)
    }

    /// Adds everything before the lexed token `end`.
    #[inline]
    fn gap(&mut self, end: usize) {
        while self.next_raw < end {
            match self.lexed.kinds[self.next_raw] {
                kind if kind.is_trivia() => self.token(kind),
                _ => self.skipped(end),
            }
        }
    }

    /// Adds an error node for the tokens before `end` that the parser never saw, if there are any.
    fn skipped(&mut self, end: usize) {
        let mut meaningful = (self.next_raw..end).filter(|&raw| !self.lexed.kinds[raw].is_trivia());
        let Some(first) = meaningful.next() else { return };
        let last = meaningful.next_back().unwrap_or(first);
        self.loose_tokens(first);
        let slot = self.stack.len();
        self.loose_tokens(last + 1);
        self.wrap(slot, ERROR);
    }

    fn wrap(&mut self, slot: usize, kind: SyntaxKind) {
        let node = GreenNode::new(rowan::SyntaxKind(kind as u16), self.stack.drain(slot..));
        self.stack.push(node.into());
    }

    fn token(&mut self, kind: SyntaxKind) {
        let (kind, text) = (rowan::SyntaxKind(kind as u16), self.lexed.token_text(self.next_raw));
        self.next_raw += 1;
        let bytes = text.as_bytes();
        let sample = u32::from_le_bytes([bytes[0], bytes[bytes.len() / 2], bytes[bytes.len() - 1], bytes.len() as u8]);
        let cached = &mut self.cache[(sample.wrapping_mul(0x9E37_79B1) >> 20) as usize % CACHE_SLOTS];
        let token = match cached {
            Some(token) if token.kind() == kind && token.text() == text => token,
            _ => cached.insert(GreenToken::new(kind, text)),
        };
        self.stack.push(token.clone().into());
    }
}
