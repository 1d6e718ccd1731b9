//! Where an expression needs brackets.

use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, TextRange};

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Precedence {
    Or,
    And,
    Not,
    Predicate,
    Concat,
    Sum,
    Product,
    Sign,
    AtTimeZone,
    #[default]
    Primary,
}

impl Precedence {
    pub fn of(expr: &ast::Expr) -> Precedence {
        match expr {
            ast::Expr::OrExpr(_) | ast::Expr::Lambda(_) => Precedence::Or,
            ast::Expr::AndExpr(_) => Precedence::And,
            ast::Expr::NotExpr(_) => Precedence::Not,
            ast::Expr::BinaryExpr(binary) => match binary.op() {
                Some(ast::BinaryOp::Add | ast::BinaryOp::Subtract) => Precedence::Sum,
                Some(ast::BinaryOp::Concat) | None => Precedence::Concat,
                Some(_) => Precedence::Product,
            },
            ast::Expr::UnaryExpr(_) => Precedence::Sign,
            ast::Expr::Literal(literal) if literal.minus_token().is_some() => Precedence::Sign,
            ast::Expr::AtTimeZone(_) => Precedence::AtTimeZone,
            _ if expr.syntax().kind().is_predicate() => Precedence::Predicate,
            _ => Precedence::Primary,
        }
    }

    /// The loosest that can stand in a node's place without brackets.
    pub fn needed_at(node: &SyntaxNode) -> Precedence {
        let Some(parent) = node.parent() else {
            return Precedence::Or;
        };
        let is_first = parent.text_range().start() == node.text_range().start();
        match parent.kind() {
            AND_EXPR => Precedence::And,
            NOT_EXPR => Precedence::Not,
            UNARY_EXPR => Precedence::Sign,
            BINARY_EXPR => match (
                ast::Expr::cast(parent).as_ref().map(Precedence::of),
                is_first,
            ) {
                (Some(own), true) => own,
                (Some(Precedence::Concat), _) => Precedence::Sum,
                (Some(Precedence::Sum), _) => Precedence::Product,
                _ => Precedence::Sign,
            },
            AT_TIME_ZONE | DEREFERENCE | SELECT_ALL => Precedence::Primary,
            SUBSCRIPT | METHOD_CALL if is_first => Precedence::Primary,
            IN_LIST_EXPR if !is_first => Precedence::Or,
            OR_EXPR | PAREN_EXPR | CALL_EXPR | NAMED_ARG | LAMBDA | CASE_EXPR | WHEN_CLAUSE
            | CAST_EXPR | ROW_EXPR | ARRAY_EXPR | ALIASED_EXPR | SELECT_EXPR | WHERE_CLAUSE
            | HAVING_CLAUSE | ON_CLAUSE | FILTER_CLAUSE | SORT_ITEM | GROUPING_SET
            | PARTITION_BY_CLAUSE | VALUES | UNNEST | ASSIGNMENT | MERGE | MERGE_CASE
            | MERGE_INSERT => Precedence::Or,
            _ => Precedence::Concat,
        }
    }
}

/// The expression with exactly this range, such as the span of a resolved expression.
pub fn expr_at(root: &SyntaxNode, range: TextRange) -> Option<ast::Expr> {
    if range.is_empty() || !root.text_range().contains_range(range) {
        return None;
    }
    root.covering_element(range)
        .ancestors()
        .take_while(|node| node.text_range() == range)
        .find_map(ast::Expr::cast)
}

/// An expression and all the brackets around it.
pub fn with_brackets(expr: &ast::Expr) -> SyntaxNode {
    let brackets = expr
        .syntax()
        .ancestors()
        .skip(1)
        .take_while(|node| node.kind() == PAREN_EXPR);
    brackets.last().unwrap_or_else(|| expr.syntax().clone())
}
