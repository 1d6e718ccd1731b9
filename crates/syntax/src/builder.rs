//! Makes the green tree from the parser's nodes, putting trivia and skipped tokens back.

use rowan::GreenNode;

use crate::SyntaxKind::{self, ERROR, IDENT, NAME};
use crate::input::Token;
use crate::leaves::{Element, Leaves, MAX_WRAPPERS};
use crate::lexer::Lexed;
use crate::parser::Node;

pub(crate) struct Builder<'a> {
    lexed: &'a Lexed<'a>,
    /// Finished elements that have no parent yet.
    stack: Vec<Element>,
    /// The first lexed token that is not on the stack yet.
    next_raw: usize,
    /// For each token of the statement, where on the stack a node that starts with it starts.
    slots: Vec<u32>,
    leaves: Leaves,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(lexed: &'a Lexed<'a>) -> Self {
        Self {
            lexed,
            stack: Vec::with_capacity(128),
            next_raw: 0,
            slots: Vec::new(),
            leaves: Leaves::borrow(),
        }
    }

    /// Adds the lexed tokens before `end` as they are.
    pub(crate) fn loose_tokens(&mut self, end: usize) {
        while self.next_raw < end {
            self.leaf(self.lexed.kinds[self.next_raw], &[]);
        }
    }

    /// Adds one tree, whose root also takes what was skipped before the lexed token `end`. Without nodes it is
    /// an error.
    pub(crate) fn tree(&mut self, tokens: &[Token], nodes: &[Node], end: usize) {
        let Some((root, mut nodes)) = nodes.split_last() else {
            return self.skipped(end);
        };
        let root_slot = self.stack.len();
        self.slots.clear();
        self.slots.reserve(root.end as usize);
        while let [node, later @ ..] = nodes {
            let start = node.start as usize;
            let stop = node.end as usize;
            if start + 1 == stop && self.slots.len() <= start {
                let wrappers = nodes
                    .iter()
                    .take(MAX_WRAPPERS)
                    .take_while(|it| (it.start, it.end) == (node.start, node.end));
                let (wrappers, later) = nodes.split_at(wrappers.count());
                self.tokens(&tokens[..start]);
                self.token(tokens[start], wrappers);
                nodes = later;
                continue;
            }
            self.tokens(&tokens[..stop]);
            if let Some(first) = (start..stop).find(|&index| !tokens[index].is_supplied) {
                self.wrap(self.slots[first] as usize, node.kind);
            }
            nodes = later;
        }
        self.tokens(&tokens[..root.end as usize]);
        self.skipped(end);
        self.wrap(root_slot, root.kind);
    }

    pub(crate) fn finish(mut self, kind: SyntaxKind) -> GreenNode {
        self.loose_tokens(self.lexed.kinds.len() - 1);
        GreenNode::new(kind.raw(), self.stack)
    }

    /// Adds those of `tokens` that are not added yet.
    #[inline]
    fn tokens(&mut self, tokens: &[Token]) {
        while let Some(&token) = tokens.get(self.slots.len()) {
            self.token(token, &[]);
        }
    }

    fn token(&mut self, token: Token, wrappers: &[Node]) {
        while !token.is_supplied && self.next_raw < token.raw as usize {
            match self.lexed.kinds[self.next_raw] {
                kind if kind.is_trivia() => self.leaf(kind, &[]),
                _ => self.skipped(token.raw as usize),
            }
        }
        self.slots.push(self.stack.len() as u32);
        if !token.is_supplied {
            let is_name =
                token.kind.is_keyword() && wrappers.first().is_some_and(|node| node.kind == NAME);
            self.leaf(if is_name { IDENT } else { token.kind }, wrappers);
        }
    }

    /// Adds an error node for the tokens before `end` that the parser never saw, if there are any.
    fn skipped(&mut self, end: usize) {
        let mut meaningful = (self.next_raw..end).filter(|&raw| !self.lexed.kinds[raw].is_trivia());
        let Some(first) = meaningful.next() else {
            return;
        };
        let last = meaningful.next_back().unwrap_or(first);
        self.loose_tokens(first);
        let slot = self.stack.len();
        self.loose_tokens(last + 1);
        self.wrap(slot, ERROR);
    }

    fn wrap(&mut self, slot: usize, kind: SyntaxKind) {
        let node = GreenNode::new(kind.raw(), self.stack.drain(slot..));
        self.stack.push(node.into());
    }

    /// Adds the next lexed token as a `kind`, inside `wrappers`.
    #[inline(always)]
    fn leaf(&mut self, kind: SyntaxKind, wrappers: &[Node]) {
        crate::interrupt::at_step(self.next_raw);
        let range = self.lexed.range(self.next_raw);
        self.next_raw += 1;
        self.stack.push(
            self.leaves
                .get(kind, self.lexed.text, range.into(), wrappers),
        );
    }
}
