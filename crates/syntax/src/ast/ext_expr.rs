//! Hand-written accessors of expressions and types.

use crate::ast::{self, AstNode, support};
use crate::{SyntaxNode, T};

impl ast::Expr {
    /// The expression inside any number of brackets.
    pub fn without_parens(&self) -> ast::Expr {
        let mut expr = self.clone();
        while let ast::Expr::ParenExpr(paren) = &expr
            && let Some(inner) = paren.expr()
        {
            expr = inner;
        }
        expr
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Plus,
    Minus,
}

impl ast::UnaryExpr {
    pub fn op(&self) -> Option<UnaryOp> {
        Some(if self.op_token()?.kind() == T![-] {
            UnaryOp::Minus
        } else {
            UnaryOp::Plus
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Concat,
}

impl ast::BinaryExpr {
    pub fn op(&self) -> Option<BinaryOp> {
        Some(
            match support::token_kind(self.syntax(), &[T![+], T![-], T![*], T![/], T![%], T![||]])?
            {
                T![+] => BinaryOp::Add,
                T![-] => BinaryOp::Subtract,
                T![*] => BinaryOp::Multiply,
                T![/] => BinaryOp::Divide,
                T![%] => BinaryOp::Modulo,
                _ => BinaryOp::Concat,
            },
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ComparisonOp {
    Eq,
    NotEq,
    Lt,
    LtEq,
    Gt,
    GtEq,
}

impl ComparisonOp {
    fn of(node: &SyntaxNode) -> Option<Self> {
        Some(
            match support::token_kind(node, &[T![=], T![<>], T![<], T![<=], T![>], T![>=]])? {
                T![=] => Self::Eq,
                T![<>] => Self::NotEq,
                T![<] => Self::Lt,
                T![<=] => Self::LtEq,
                T![>] => Self::Gt,
                _ => Self::GtEq,
            },
        )
    }
}

impl ast::ComparisonExpr {
    pub fn op(&self) -> Option<ComparisonOp> {
        ComparisonOp::of(self.syntax())
    }
}

/// `SOME` is `Any`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    All,
    Any,
}

impl ast::QuantifiedComparison {
    pub fn op(&self) -> Option<ComparisonOp> {
        ComparisonOp::of(self.syntax())
    }

    pub fn quantifier(&self) -> Option<Quantifier> {
        Some(if self.quantifier_token()?.kind() == T![all] {
            Quantifier::All
        } else {
            Quantifier::Any
        })
    }
}

impl ast::WhenClause {
    /// Whether the condition is a predicate on the CASE's operand, with no left side: `WHEN > 1`.
    pub fn is_partial(&self) -> bool {
        self.condition().is_some_and(|condition| {
            let node = condition.syntax();
            node.kind().is_predicate() && support::leading_child::<ast::Expr>(node).is_none()
        })
    }
}

impl ast::Arg {
    pub fn name(&self) -> Option<ast::Name> {
        match self {
            Self::NamedArg(arg) => arg.name(),
            Self::Expr(_) => None,
        }
    }

    pub fn value(&self) -> Option<ast::Expr> {
        match self {
            Self::NamedArg(arg) => arg.value(),
            Self::Expr(expr) => Some(expr.clone()),
        }
    }
}

impl ast::RowItem {
    pub fn name(&self) -> Option<ast::Name> {
        match self {
            Self::AliasedExpr(field) => field.alias()?.name(),
            Self::Expr(_) => None,
        }
    }

    pub fn value(&self) -> Option<ast::Expr> {
        match self {
            Self::AliasedExpr(field) => field.expr(),
            Self::Expr(expr) => Some(expr.clone()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TrimSide {
    Leading,
    Trailing,
    Both,
}

impl ast::TrimExpr {
    pub fn side(&self) -> TrimSide {
        match support::token(self.syntax(), &[T![leading], T![trailing]]).map(|token| token.kind())
        {
            Some(T![leading]) => TrimSide::Leading,
            Some(_) => TrimSide::Trailing,
            None => TrimSide::Both,
        }
    }

    /// The text that is trimmed.
    pub fn source(&self) -> Option<ast::Expr> {
        let anchor = if self.from_token().is_some() {
            &[T![from]]
        } else {
            &[T!['(']]
        };
        support::child_after(self.syntax(), anchor)
    }

    /// The characters that are taken off.
    pub fn characters(&self) -> Option<ast::Expr> {
        let anchors: &[_] = if self.from_token().is_some() {
            &[T!['('], T![leading], T![trailing], T![both]]
        } else {
            &[T![,]]
        };
        support::child_after(self.syntax(), anchors)
    }
}

impl ast::DateTimeType {
    pub fn has_time_zone(&self) -> bool {
        self.time_zone_spec()
            .is_some_and(|spec| spec.with_token().is_some())
    }
}
