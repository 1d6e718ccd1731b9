//! Whether two neighbours on one line have a space between them.

use syntax::SyntaxKind::{self, *};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxElement, T};

/// `left` and `right` are children of a node of the kind `parent`.
pub(crate) fn has_space(parent: SyntaxKind, left: &SyntaxElement, right: &SyntaxElement) -> bool {
    match (left.kind(), right.kind()) {
        // `1 .x` must not become the number `1.`, nor `- -1` a comment.
        (LITERAL, T![.]) => true,
        (T![-] | T![+], _) if parent == UNARY_EXPR => starts_with_sign(right),
        (T![-] | T![+], _) if matches!(parent, LITERAL | INTERVAL_LITERAL) => false,
        (_, T![,] | T![;] | T![.] | T![::] | T![:]) | (T![.] | T![::], _) => false,
        (_, T![@]) | (T![@], _) => false,
        (_, T!['[']) => false,
        (_, T![<] | T![>]) | (T![<], _) if matches!(parent, ARRAY_TYPE | MAP_TYPE | ROW_TYPE) => {
            false
        }
        (T![:], _) if parent == ROW_FIELD => false,
        _ if matches!(parent, QUANTIFIED_PATTERN | PATTERN_QUANTIFIER) => false,
        (_, PARAM_LIST) => false,
        (left, T!['(']) => !is_call(parent, left),
        _ => true,
    }
}

fn starts_with_sign(element: &SyntaxElement) -> bool {
    element
        .as_node()
        .and_then(|node| node.first_token())
        .is_some_and(|token| matches!(token.kind(), T![-] | T![+]))
}

/// Whether a bracket after `left` holds arguments or parameters.
fn is_call(parent: SyntaxKind, left: SyntaxKind) -> bool {
    match parent {
        IN_LIST_EXPR
        | IN_SUBQUERY_EXPR
        | QUANTIFIED_COMPARISON
        | MATCH_EXPR
        | EXISTS_EXPR
        | UNIQUE_EXPR => false,
        LISTAGG_EXPR => left != T![group],
        UNNEST | TABLE_FUNCTION | TABLE_ARG | DESCRIPTOR_ARG | JSON_TABLE | CALL
        | EXECUTE_PROCEDURE => true,
        INTERVAL_FIELD | PATTERN_PERMUTE | PARTITION_FIELD => true,
        _ => ast::Expr::can_cast(parent) || ast::Type::can_cast(parent),
    }
}
