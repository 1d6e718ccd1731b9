//! The entry points: text to a tree and its errors.

use std::fmt::Write;
use std::sync::Arc;

use crate::SyntaxKind::{self, EOF, IDENT};
use crate::ast::{self, AstNode};
use crate::builder::Builder;
use crate::recovery::Recovery;
use crate::{
    Dialect, Grammar, Lexed, NodeOrToken, SyntaxError, SyntaxNode, SyntaxTree, T, grammar, guesses,
    input, lexer,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    pub(crate) tree: SyntaxTree,
    pub(crate) errors: Arc<[SyntaxError]>,
    pub(crate) grammar: Grammar,
}

impl Parse {
    /// A node as a root of its own.
    pub fn subtree(&self, node: crate::NodeId) -> SyntaxNode {
        self.tree.subtree(node)
    }

    pub fn syntax(&self) -> SyntaxNode {
        self.tree.root()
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
        let start = rest[0].raw;
        let length = if rest[0].kind == T![;] {
            1
        } else {
            let run = guesses::best_run(&lexed, rest, grammar::statement);
            if run.failure.is_none() {
                builder.statement(rest, &run.nodes, start..rest[run.reach].raw);
                errors.extend(run.refusals);
                run.reach
            } else {
                let mended = recovery.statement(rest, run);
                let whole = start..rest[mended.length].raw;
                builder.statement(&mended.tokens, &mended.nodes, whole);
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
            tree: builder.finish(),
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

/// One line for each node and token under `node`, with its byte range.
pub fn dump_tree(node: &SyntaxNode) -> String {
    let mut out = String::new();
    // Where each node ends that is around the element in hand.
    let mut ends = Vec::new();
    for element in node.descendants_with_tokens() {
        let range = element.text_range();
        while ends.pop_if(|end| *end <= range.start()).is_some() {}
        let indent = 2 * ends.len();
        _ = write!(out, "{:indent$}{:?}@{range:?}", "", element.kind());
        match element {
            NodeOrToken::Node(_) => ends.push(range.end()),
            NodeOrToken::Token(token) => _ = write!(out, " {:?}", token.text()),
        }
        out.push('\n');
    }
    out
}
