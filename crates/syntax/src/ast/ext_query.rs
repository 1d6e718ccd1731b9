//! Hand-written accessors of queries and relations.

use crate::T;
use crate::ast::{self, AstNode, support};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SetOp {
    Union,
    Intersect,
    Except,
}

impl ast::SetOperation {
    pub fn op(&self) -> Option<SetOp> {
        Some(match self.op_token()?.kind() {
            T![union] => SetOp::Union,
            T![intersect] => SetOp::Intersect,
            _ => SetOp::Except,
        })
    }

    pub fn is_distinct(&self) -> bool {
        self.all_token().is_none()
    }
}

impl ast::Relation {
    pub fn alias(&self) -> Option<ast::Alias> {
        support::child(self.syntax())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JoinKind {
    Inner,
    Left,
    Right,
    Full,
    Cross,
}

impl ast::Join {
    pub fn kind(&self) -> JoinKind {
        match support::token(self.syntax(), &[T![left], T![right], T![full], T![cross]])
            .map(|token| token.kind())
        {
            Some(T![left]) => JoinKind::Left,
            Some(T![right]) => JoinKind::Right,
            Some(T![full]) => JoinKind::Full,
            Some(_) => JoinKind::Cross,
            None => JoinKind::Inner,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FrameUnit {
    Range,
    Rows,
    Groups,
}

impl ast::WindowFrame {
    pub fn unit(&self) -> Option<FrameUnit> {
        Some(match self.unit_token()?.kind() {
            T![range] => FrameUnit::Range,
            T![rows] => FrameUnit::Rows,
            _ => FrameUnit::Groups,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum FrameBoundKind {
    UnboundedPreceding,
    Preceding,
    CurrentRow,
    Following,
    UnboundedFollowing,
}

impl ast::FrameBound {
    pub fn kind(&self) -> Option<FrameBoundKind> {
        let direction =
            support::token(self.syntax(), &[T![preceding], T![following], T![current]])?;
        Some(match (direction.kind(), self.unbounded_token().is_some()) {
            (T![preceding], true) => FrameBoundKind::UnboundedPreceding,
            (T![preceding], false) => FrameBoundKind::Preceding,
            (T![following], true) => FrameBoundKind::UnboundedFollowing,
            (T![following], false) => FrameBoundKind::Following,
            _ => FrameBoundKind::CurrentRow,
        })
    }
}

impl ast::HiveProperty {
    /// The key and the value, without their quotes. Escapes are left as they are.
    pub fn entry(&self) -> Option<(String, String)> {
        let tokens = self
            .syntax()
            .descendants_with_tokens()
            .filter_map(|element| element.into_token());
        let mut words = tokens.filter(|token| !token.kind().is_trivia() && token.kind() != T![=]);
        let mut next = || Some(words.next()?.text().trim_matches(['\'', '"']).to_owned());
        Some((next()?, next()?))
    }
}
