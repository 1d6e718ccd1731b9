//! The entry points: text to a tree and its errors.

use std::fmt::Write;
use std::sync::Arc;

use rowan::{GreenNode, NodeOrToken, TextRange, TextSize, WalkEvent};

use crate::SyntaxKind::{self, EOF, IDENT, SOURCE_FILE};
use crate::ast::{self, AstNode};
use crate::builder::Builder;
use crate::recovery::Recovery;
use crate::{Dialect, Grammar, Lexed, SyntaxError, SyntaxNode, T, grammar, guesses, input, lexer};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    pub(crate) green: GreenNode,
    pub(crate) errors: Arc<[SyntaxError]>,
    pub(crate) grammar: Grammar,
}

impl Parse {
    pub fn green(&self) -> &GreenNode {
        &self.green
    }

    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn tree(&self) -> ast::SourceFile {
        ast::SourceFile::cast(self.syntax()).expect("the root is a source file")
    }

    pub fn dialect(&self) -> Dialect {
        self.grammar.dialect
    }

    pub fn grammar(&self) -> Grammar {
        self.grammar
    }

    /// In text order.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }
}

/// Parses statements separated by `;`. The text must be shorter than 4 GiB.
pub fn parse(text: &str) -> Parse {
    parse_as(text, Dialect::Trino)
}

pub fn parse_as(text: &str, grammar: impl Into<Grammar>) -> Parse {
    lexer::lex(text, grammar).parse()
}

impl Lexed<'_> {
    /// [`parse_as`] for a caller that has looked at the tokens first.
    pub fn parse(self) -> Parse {
        parse_part(self).0
    }
}

/// Also says whether the result would be the same with other statements around the text.
pub(crate) fn parse_part(mut lexed: Lexed<'_>) -> (Parse, bool) {
    let grammar = lexed.grammar;
    let mut errors = std::mem::take(&mut lexed.errors);
    let mut tokens = input::tokens(&lexed);
    let mut builder = Builder::new(&lexed);
    let mut recovery = Recovery::new(&lexed);
    let mut rest = tokens.as_mut_slice();
    while rest[0].kind != EOF {
        builder.loose_tokens(rest[0].raw as usize);
        let length = if rest[0].kind == T![;] {
            1
        } else {
            let run = guesses::best_run(&lexed, rest, grammar::statement);
            if run.failure.is_none() {
                builder.tree(rest, &run.nodes, rest[run.reach].raw as usize);
                errors.extend(run.refusals);
                run.reach
            } else {
                let mended = recovery.statement(rest, run);
                builder.tree(
                    &mended.tokens,
                    &mended.nodes,
                    rest[mended.length].raw as usize,
                );
                errors.extend(mended.errors);
                mended.length
            }
        };
        rest = &mut rest[length..];
    }
    errors.sort_by_key(|error| error.range.start());
    // Of two errors in one place, the lexer's comes first and names the cause.
    errors.dedup_by_key(|error| error.range.start());
    // An unclosed quote or a broken routine may reach past a semicolon.
    let stands_alone = errors.is_empty()
        || lexed.unclosed.is_empty()
            && recovery.has_ample_fuel()
            && !lexed.kinds.contains(&T![function]);
    (
        Parse {
            green: builder.finish(SOURCE_FILE),
            errors: errors.into(),
            grammar,
        },
        stands_alone,
    )
}

/// Whether a text is one valid statement of a dialect, and not just because that reserves fewer words.
pub fn is_written_in(text: &str, dialect: Dialect) -> bool {
    let lexed = lexer::lex(text, dialect);
    let mut tokens = input::tokens(&lexed);
    let run = guesses::best_run(&lexed, &mut tokens, grammar::statement);
    let is_freed = |token: &input::Token| {
        token.kind == IDENT && SyntaxKind::from_keyword(token.text(&lexed)).is_some()
    };
    run.failure.is_none()
        && run.refusals.is_empty()
        && lexed.errors.is_empty()
        && !tokens.iter().any(is_freed)
}

/// Several times as fast as `to_string`, which formats each token.
pub fn text_of(node: &rowan::GreenNodeData) -> String {
    let mut text = String::with_capacity(node.text_len().into());
    let mut open = vec![node.children()];
    while let Some(children) = open.last_mut() {
        match children.next() {
            Some(NodeOrToken::Token(token)) => text.push_str(token.text()),
            Some(NodeOrToken::Node(child)) => open.push(child.children()),
            None => _ = open.pop(),
        }
    }
    text
}

/// One line for each node and token under `node`, with its byte range.
pub fn dump_tree(node: &SyntaxNode) -> String {
    let mut out = String::new();
    let mut depth = 0;
    for event in node.preorder_with_tokens() {
        match event {
            WalkEvent::Enter(element) => {
                _ = write!(
                    out,
                    "{:depth$}{:?}@{:?}",
                    "",
                    element.kind(),
                    element.text_range()
                );
                if let NodeOrToken::Token(token) = element {
                    _ = write!(out, " {:?}", token.text());
                }
                out.push('\n');
                depth += 2;
            }
            WalkEvent::Leave(_) => depth -= 2,
        }
    }
    out
}

/// The tokens under a node whose range `is_wanted`, as is that of each node around them. Ranges count from its start.
/// It makes no red node, so it is many times as fast as `descendants_with_tokens`.
pub fn green_tokens(
    node: &rowan::GreenNodeData,
    mut is_wanted: impl FnMut(TextRange) -> bool,
) -> impl Iterator<Item = (SyntaxKind, &str, TextRange)> {
    let mut open = vec![node.children()];
    let mut end = TextSize::new(0);
    std::iter::from_fn(move || {
        loop {
            let Some(child) = open.last_mut()?.next() else {
                open.pop();
                continue;
            };
            let range = TextRange::at(end, child.text_len());
            match child {
                _ if !is_wanted(range) => end = range.end(),
                NodeOrToken::Node(child) => open.push(child.children()),
                NodeOrToken::Token(token) => {
                    end = range.end();
                    return Some((SyntaxKind::from_raw(token.kind()), token.text(), range));
                }
            }
        }
    })
}
