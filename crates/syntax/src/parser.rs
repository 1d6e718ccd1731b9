//! The machine that the grammar drives. It stops at the first token that does not fit; `recovery` then mends the
//! tokens and runs it again.

use text_size::TextRange;

use crate::SyntaxKind::{self, EOF, IDENT, QUOTED_IDENT};
use crate::input::{Token, same_level};
use crate::lexer::Lexed;
use crate::{Dialect, MAX_DEPTH, SyntaxError, T};

pub(crate) type Rule = fn(&mut Parser);

/// A node over the tokens `start..end`. Nodes are listed children first.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(crate) kind: SyntaxKind,
    pub(crate) start: u32,
    pub(crate) end: u32,
    first_descendant: u32,
    height: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Token(SyntaxKind),
    OneOf(&'static [SyntaxKind]),
    Thing(&'static str),
    End,
    LessNesting,
}

#[derive(Clone, Copy)]
pub(crate) struct Failure {
    pub(crate) at: usize,
    pub(crate) wanted: Wanted,
}

/// A place where the grammar had two readings.
#[derive(Clone, Copy)]
pub(crate) struct Guess {
    pub(crate) at: usize,
    pub(crate) bit: u8,
}

/// The outcome of one pass over one statement.
#[derive(Default)]
pub(crate) struct Run {
    pub(crate) nodes: Vec<Node>,
    /// How many tokens were consumed.
    pub(crate) reach: usize,
    pub(crate) failure: Option<Failure>,
    pub(crate) guesses: Vec<Guess>,
    /// Errors in text whose structure is clear.
    pub(crate) refusals: Vec<SyntaxError>,
}

/// Runs `rule`, which must stop at a `;` or at the end of `tokens`.
pub(crate) fn run(lexed: &Lexed, tokens: &[Token], rule: Rule) -> Run {
    let current = tokens.first().map_or(EOF, |token| token.kind);
    let run = Run {
        nodes: Vec::with_capacity(crate::lexer::capacity_for(tokens.len().min(1024))),
        ..Run::default()
    };
    let mut p = Parser {
        lexed,
        tokens,
        pos: 0,
        current,
        depth: 0,
        run,
    };
    rule(&mut p);
    if !p.at_end() {
        p.stop(Wanted::End);
    }
    Run {
        reach: p.pos,
        ..p.run
    }
}

pub(crate) struct Parser<'a> {
    lexed: &'a Lexed<'a>,
    tokens: &'a [Token],
    pos: usize,
    current: SyntaxKind,
    depth: usize,
    run: Run,
}

/// Where a node starts. Finishing it again wraps the node made before.
#[derive(Clone, Copy)]
pub(crate) struct Marker {
    token: u32,
    node: u32,
}

pub(crate) fn is_name(kind: SyntaxKind) -> bool {
    matches!(kind, IDENT | QUOTED_IDENT) || (kind.is_keyword() && !kind.is_reserved())
}

/// Looking at tokens.
impl<'a> Parser<'a> {
    #[inline]
    pub(crate) fn current(&self) -> SyntaxKind {
        self.current
    }

    #[inline]
    pub(crate) fn nth(&self, n: usize) -> SyntaxKind {
        self.tokens
            .get(self.pos + n)
            .map_or(EOF, |token| token.kind)
    }

    #[inline]
    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.current == kind
    }

    /// Whether the token `n` ahead passes `test`, or still could.
    #[inline]
    pub(crate) fn ahead(&self, n: usize, test: impl Fn(SyntaxKind) -> bool) -> bool {
        test(self.nth(n))
            || self.pos + n + 1 >= self.tokens.len()
                && self.tokens.last().is_some_and(Token::is_untyped)
    }

    #[inline]
    pub(crate) fn at_pair(&self, first: SyntaxKind, second: SyntaxKind) -> bool {
        self.at(first) && self.ahead(1, |kind| kind == second)
    }

    #[inline]
    pub(crate) fn at_name(&self) -> bool {
        is_name(self.current)
    }

    pub(crate) fn at_end(&self) -> bool {
        matches!(self.current, EOF | T![;])
    }

    /// How far ahead the token after the bracket that opens `n` ahead is.
    pub(crate) fn after_bracket(&self, n: usize) -> Option<usize> {
        let span = self.tokens.get(self.pos + n)?.span as usize;
        (span > 0).then_some(n + span + 1)
    }

    /// Whether `kind` stands directly inside the bracket that opens `n` ahead.
    pub(crate) fn bracket_holds(&self, n: usize, kind: SyntaxKind) -> bool {
        let is_closed = self.after_bracket(n).is_some();
        let reach = if is_closed { usize::MAX } else { 64 };
        same_level(self.tokens, self.pos + n + 1)
            .take(reach)
            .any(|index| self.tokens[index].kind == kind)
    }

    pub(crate) fn nth_text(&self, n: usize) -> &'a str {
        self.tokens
            .get(self.pos + n)
            .map_or("", |token| token.text(self.lexed))
    }

    pub(crate) fn text(&self, range: TextRange) -> &'a str {
        &self.lexed.text[range]
    }

    /// Picks between two readings. If the statement then fails, the other one is tried.
    pub(crate) fn guess(&mut self, likely: bool) -> bool {
        let Some(token) = self.tokens.get(self.pos) else {
            return likely;
        };
        let earlier = self.run.guesses.last().filter(|guess| guess.at == self.pos);
        let bit = earlier.map_or(1, |guess| guess.bit << 1);
        self.run.guesses.push(Guess { at: self.pos, bit });
        likely != (token.flips & bit != 0)
    }
}

/// Consuming tokens.
impl Parser<'_> {
    #[inline]
    pub(crate) fn bump(&mut self) {
        if self.current != EOF {
            self.pos += 1;
            self.current = self.nth(0);
        }
    }

    #[inline]
    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let is_at = self.at(kind);
        if is_at {
            self.bump();
        }
        is_at
    }

    pub(crate) fn eat_any(&mut self, kinds: &[SyntaxKind]) -> bool {
        kinds.contains(&self.current) && self.eat(self.current)
    }

    /// Takes a phrase if its first word is here.
    pub(crate) fn eat_phrase(&mut self, kinds: &[SyntaxKind]) -> bool {
        let is_at = self.at(kinds[0]);
        if is_at {
            self.expect_all(kinds);
        }
        is_at
    }

    /// Takes a phrase if its first two words are here.
    pub(crate) fn eat_pair(&mut self, kinds: &[SyntaxKind]) -> bool {
        self.at_pair(kinds[0], kinds[1]) && self.eat_phrase(kinds)
    }

    pub(crate) fn expect(&mut self, kind: SyntaxKind) {
        if !self.eat(kind) {
            self.miss(Wanted::Token(kind));
        }
    }

    pub(crate) fn expect_all(&mut self, kinds: &[SyntaxKind]) {
        kinds.iter().for_each(|&kind| self.expect(kind));
    }

    pub(crate) fn expect_any(&mut self, kinds: &'static [SyntaxKind]) {
        if !self.eat_any(kinds) {
            self.miss(Wanted::OneOf(kinds));
        }
    }

    /// `item, …`
    pub(crate) fn list(&mut self, item: Rule) -> usize {
        let mut count = 1;
        item(self);
        while self.eat(T![,]) {
            item(self);
            count += 1;
        }
        count
    }

    /// `(inner)`
    pub(crate) fn parens(&mut self, inner: impl FnOnce(&mut Self)) {
        self.expect(T!['(']);
        inner(self);
        self.expect(T![')']);
    }

    /// `(item, …)`
    pub(crate) fn paren_list(&mut self, item: Rule) {
        self.parens(|p| _ = p.list(item));
    }

    /// `([item, …])`
    pub(crate) fn optional_paren_list(&mut self, item: Rule) {
        self.parens(|p| {
            if !p.at(T![')']) {
                p.list(item);
            }
        });
    }
}

/// Other dialects, whose words are told by their text.
impl Parser<'_> {
    #[inline]
    pub(crate) fn dialect(&self) -> Dialect {
        self.lexed.grammar.dialect
    }

    pub(crate) fn is_word(&self, n: usize, word: &str) -> bool {
        self.nth_text(n).eq_ignore_ascii_case(word)
    }

    pub(crate) fn eat_word(&mut self, word: &str) -> bool {
        self.is_word(0, word) && self.eat(self.current)
    }

    pub(crate) fn expect_words(&mut self, words: &[&'static str]) {
        for word in words {
            if !self.eat_word(word) {
                self.fail(word);
            }
        }
    }

    /// Like `clause`.
    pub(crate) fn word_clause(&mut self, word: &str, kind: SyntaxKind, rest: Rule) -> bool {
        self.is_word(0, word) && self.clause(self.current, kind, rest)
    }

    pub(crate) fn bump_many(&mut self, count: usize) {
        (0..count).for_each(|_| self.bump());
    }

    pub(crate) fn bump_to_end(&mut self) {
        while !self.at_end() {
            self.bump();
        }
    }
}

/// Making nodes and errors.
impl Parser<'_> {
    #[inline]
    pub(crate) fn start(&self) -> Marker {
        Marker {
            token: self.pos as u32,
            node: self.run.nodes.len() as u32,
        }
    }

    pub(crate) fn finish(&mut self, marker: Marker, kind: SyntaxKind) {
        crate::interrupt::at_step(self.run.nodes.len());
        let mut height = 1;
        let mut next = self.run.nodes.len() as u32;
        while next > marker.node {
            let child = &self.run.nodes[next as usize - 1];
            height = height.max(child.height.saturating_add(1));
            next = child.first_descendant;
        }
        if usize::from(height) >= MAX_DEPTH {
            self.stop(Wanted::LessNesting);
        }
        let start = marker.token;
        let end = self.pos as u32;
        self.run.nodes.push(Node {
            kind,
            start,
            end,
            first_descendant: marker.node,
            height,
        });
    }

    #[inline]
    pub(crate) fn node(&mut self, kind: SyntaxKind, inner: impl FnOnce(&mut Self)) {
        let marker = self.start();
        inner(self);
        self.finish(marker, kind);
    }

    /// A node of `kind` if `first` is here, which `rest` follows.
    #[inline]
    pub(crate) fn clause(&mut self, first: SyntaxKind, kind: SyntaxKind, rest: Rule) -> bool {
        let marker = self.start();
        let is_at = self.eat(first);
        if is_at {
            rest(self);
            self.finish(marker, kind);
        }
        is_at
    }

    /// The kind of the node finished last.
    pub(crate) fn last_node(&self) -> SyntaxKind {
        self.run.nodes.last().map_or(EOF, |node| node.kind)
    }

    /// Every cycle in the grammar passes through here.
    #[inline]
    pub(crate) fn nested(&mut self, rule: Rule) {
        self.depth += 1;
        if self.depth >= MAX_DEPTH {
            self.stop(Wanted::LessNesting);
        } else if self.depth.is_multiple_of(16) {
            stacker::maybe_grow(256 << 10, 2 << 20, || rule(self));
        } else {
            rule(self);
        }
        self.depth -= 1;
    }

    /// `thing` should be here and is not.
    pub(crate) fn fail(&mut self, thing: &'static str) {
        self.miss(Wanted::Thing(thing));
    }

    #[cold]
    pub(crate) fn miss(&mut self, wanted: Wanted) {
        if !self
            .tokens
            .get(self.pos)
            .is_some_and(|token| token.is_excused)
        {
            self.stop(wanted);
        }
    }

    /// From here on the input looks empty, so that every rule returns.
    fn stop(&mut self, wanted: Wanted) {
        self.run.failure.get_or_insert(Failure {
            at: self.pos,
            wanted,
        });
        self.tokens = &[];
        self.current = EOF;
    }

    /// The text consumed since `marker`.
    pub(crate) fn range_since(&self, marker: Marker) -> TextRange {
        match self.tokens.get(marker.token as usize..self.pos) {
            Some(tokens @ [first, ..]) => first
                .range(self.lexed)
                .cover(tokens[tokens.len() - 1].range(self.lexed)),
            _ => TextRange::default(),
        }
    }

    /// Refuses the text consumed since `marker`, and goes on.
    #[cold]
    pub(crate) fn refuse(&mut self, marker: Marker, message: impl Into<String>) {
        self.report(marker, SyntaxError::new(self.range_since(marker), message));
    }

    /// Drops `error` if recovery had a hand in the text since `marker`, which is then not what the author wrote.
    #[cold]
    pub(crate) fn report(&mut self, marker: Marker, error: SyntaxError) {
        let tokens = self
            .tokens
            .get(marker.token as usize..=self.pos)
            .or(self.tokens.get(marker.token as usize..));
        if tokens.is_some_and(|tokens| {
            !tokens.is_empty() && tokens.iter().all(|it| !it.is_excused && !it.is_supplied)
        }) {
            self.run.refusals.push(error);
        }
    }
}
