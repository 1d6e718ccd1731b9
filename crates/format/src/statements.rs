//! Cuts a tree into statements, and lays out those that parse.

use syntax::{Dialect, NodeOrToken, Parse, SyntaxElement, SyntaxKind, SyntaxNode, T, TextRange};

use crate::document::{Document, Gap};
use crate::layout;

/// The text up to and with a semicolon. What a faulty statement reaches to is only sure there.
pub(crate) struct Statement {
    elements: Vec<SyntaxElement>,
    /// From its first token to its last. `None` if it has only comments.
    pub range: Option<TextRange>,
    pub state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum State {
    Parsed,
    Broken,
    /// The parser passes over part of it, so its tree does not tell keywords from names.
    Opaque,
}

pub(crate) fn of(parse: &Parse) -> Vec<Statement> {
    let elements: Vec<SyntaxElement> = parse.syntax().children_with_tokens().collect();
    let statement = |run: &[SyntaxElement]| {
        let code = run.iter().filter(|element| !element.kind().is_trivia());
        let range = code.map(SyntaxElement::text_range).reduce(TextRange::cover);
        let nodes = || run.iter().filter_map(SyntaxElement::as_node);
        let state = if range.is_some_and(|range| has_error(parse, run, range)) {
            State::Broken
        } else if parse.dialect() != Dialect::Trino
            && nodes().any(|node| is_opaque(node, parse.dialect()))
        {
            State::Opaque
        } else {
            State::Parsed
        };
        Statement {
            elements: run.to_vec(),
            range,
            state,
        }
    };
    elements
        .split_inclusive(|element| element.kind() == T![;])
        .map(statement)
        .collect()
}

fn has_error(parse: &Parse, run: &[SyntaxElement], code: TextRange) -> bool {
    let last = &run[run.len() - 1];
    let errors = parse.errors();
    let first_error = errors
        .get(errors.partition_point(|error| error.range.start() < run[0].text_range().start()));
    // What is missing at the end of the file is reported there. After a semicolon, that place is the next one's.
    let is_at_open_end = |at| at >= code.end() && last.kind() != T![;];
    run.iter()
        .any(|element| element.kind() == SyntaxKind::ERROR)
        || first_error.is_some_and(|error| {
            error.range.start() < last.text_range().end() || is_at_open_end(error.range.start())
        })
}

fn is_opaque(statement: &SyntaxNode, dialect: Dialect) -> bool {
    let is_passed_over = |clause: SyntaxNode| {
        let first = clause
            .first_token()
            .map(|token| token.text().to_ascii_lowercase());
        let parent = clause.parent().map(|parent| parent.kind());
        match (parent, first.as_deref()) {
            (Some(SyntaxKind::DIALECT_STATEMENT), first) => {
                dialect == Dialect::Presto || matches!(first, Some("serde" | "fileformat"))
            }
            (Some(SyntaxKind::SHOW_COLUMNS), _) => true,
            _ => false,
        }
    };
    statement
        .descendants()
        .filter(|node| node.kind() == SyntaxKind::DIALECT_CLAUSE)
        .any(is_passed_over)
}

pub(crate) fn lay_out(document: &mut Document<'_>, statements: &[Statement]) {
    for statement in statements {
        let unparsed = statement.range.filter(|_| statement.state != State::Parsed);
        for element in &statement.elements {
            let range = element.text_range();
            match (unparsed, element) {
                (Some(whole), _) if whole.start() == range.start() => {
                    document.gap(Gap::Statement);
                    let before_semicolon = statement
                        .elements
                        .last()
                        .filter(|it| it.kind() == T![;] && *it != element);
                    document.unparsed(TextRange::new(
                        whole.start(),
                        before_semicolon.map_or(whole.end(), |it| it.text_range().start()),
                    ));
                }
                (_, NodeOrToken::Token(semicolon)) if semicolon.kind() == T![;] => {
                    document.gap(Gap::None);
                    document.token(range, false);
                }
                (Some(whole), _) if whole.contains_range(range) => {}
                (_, NodeOrToken::Token(_)) => document.trivia(range),
                (_, NodeOrToken::Node(node)) => {
                    document.gap(Gap::Statement);
                    layout::statement(document, node);
                }
            }
        }
    }
    document.gap(Gap::End);
}
