//! When the layout of `AND` and `OR` misleads. A lint rule reports that, so the formatter must neither hide nor cause it.

use syntax::{SyntaxKind, SyntaxNode, SyntaxToken};

use crate::Options;

/// The `AND`s or the `OR`s of a chain.
pub fn operators(chain: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    chain
        .children_with_tokens()
        .filter_map(|it| it.into_token())
        .filter(|it| it.kind().is_keyword())
}

/// Whether the layout suggests that an `OR` binds tighter than an `AND` next to it.
pub fn looks_tighter_than_and(or: &SyntaxToken) -> bool {
    let chain = |direction| {
        let side = or
            .siblings_with_tokens(direction)
            .find_map(|it| it.into_node());
        side.filter(|side| side.kind() == SyntaxKind::AND_EXPR)
    };
    let before = chain(syntax::Direction::Prev).and_then(|chain| operators(&chain).last());
    let after = chain(syntax::Direction::Next).and_then(|chain| operators(&chain).next());
    before.into_iter().chain(after).any(|and| {
        let is_indented = margin(or)
            .zip(margin(&and))
            .is_some_and(|(or, and)| is_further_in(or, and));
        is_indented || breaks_line(&and) && !breaks_line(or)
    })
}

/// Whether a line ends just before or after an operator.
pub(crate) fn breaks_line(operator: &SyntaxToken) -> bool {
    let is_break = |token: SyntaxToken| {
        let has_line_end = token.kind().is_trivia() && token.text().contains(['\n', '\r']);
        has_line_end || token.kind() == SyntaxKind::LINE_COMMENT
    };
    operator
        .prev_token()
        .into_iter()
        .chain(operator.next_token())
        .any(is_break)
}

/// How far a token that starts its line is indented.
pub(crate) fn margin(token: &SyntaxToken) -> Option<usize> {
    Some(
        token
            .prev_token()?
            .text()
            .rsplit_once(['\n', '\r'])?
            .1
            .len(),
    )
}

/// Keywords that are aligned at their right end differ by one.
pub(crate) fn is_further_in(or_margin: usize, and_margin: usize) -> bool {
    or_margin > and_margin + 1
}

/// How many indents make [`is_further_in`] hold.
pub(crate) fn levels_further_in(options: &Options) -> usize {
    if options.indent > 1 { 1 } else { 2 }
}
