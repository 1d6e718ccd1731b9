//! Which relation or condition each comment among joins is about, so that it can move with it.

use semantics::tree::Span;
use syntax::{SyntaxKind, SyntaxToken};

use crate::Context;

/// A relation or a condition, with its comments.
#[derive(Clone, Default)]
pub(super) struct Piece {
    pub span: Span,
    /// On lines of their own before it.
    pub above: Vec<Span>,
    /// After it on its line.
    pub beside: Vec<Span>,
}

impl Piece {
    pub fn new(span: Span) -> Piece {
        Piece {
            span,
            ..Piece::default()
        }
    }
}

fn is_comment(token: &SyntaxToken) -> bool {
    token.kind().is_trivia() && token.kind() != SyntaxKind::WHITESPACE
}

fn is_one_line(text: &str) -> bool {
    !text.contains(['\n', '\r'])
}

/// The comments that follow a span on its line, with nothing else between.
pub(super) fn trailing(cx: &Context<'_>, span: Span) -> Vec<Span> {
    let next = cx.root.token_at_offset(span.end()).right_biased();
    let tokens = std::iter::successors(next, SyntaxToken::next_token);
    let trivia =
        tokens.take_while(|it| it.kind().is_trivia() && (is_comment(it) || is_one_line(it.text())));
    trivia
        .filter(is_comment)
        .map(|it| it.text_range())
        .collect()
}

/// Gives each comment in a region to a piece: the relation on its line, or else the condition on its line, or else
/// what comes next.
pub(super) fn assign(
    cx: &Context<'_>,
    region: Span,
    relations: &mut [Piece],
    conditions: &mut [Piece],
) {
    let tokens = cx
        .root
        .descendants_with_tokens()
        .filter_map(|it| it.into_token());
    for comment in tokens
        .filter(is_comment)
        .map(|it| it.text_range())
        .filter(|it| region.contains_range(*it))
    {
        if relations
            .iter()
            .chain(&*conditions)
            .any(|it| it.span.contains_range(comment))
        {
            continue;
        }
        let is_on_its_line = |piece: &&mut Piece| {
            piece.span.end() <= comment.start()
                && is_one_line(&cx.text[Span::new(piece.span.end(), comment.start())])
        };
        if let Some(piece) = relations
            .iter_mut()
            .rev()
            .chain(conditions.iter_mut().rev())
            .find(is_on_its_line)
        {
            piece.beside.push(comment);
            continue;
        }
        let later = relations
            .iter_mut()
            .chain(&mut *conditions)
            .filter(|it| it.span.start() >= comment.end());
        if let Some(piece) = later.min_by_key(|it| it.span.start()) {
            piece.above.push(comment);
        }
    }
}

/// Whether a comment follows the statement on its last line. It is no part of the statement, so no fix can move it.
pub(super) fn follows_statement(cx: &Context<'_>) -> bool {
    let variant = cx.statement.variant(cx.db);
    let places = variant
        .statements
        .iter()
        .filter(|it| it.statement == cx.statement);
    let mut rests = places.map(|it| &variant.rendered.sql[usize::from(it.range.end())..]);
    rests.any(|rest| {
        let rest = rest.trim_start_matches([' ', '\t', ';']);
        rest.starts_with("--") || rest.starts_with("/*")
    })
}
