//! Typed views of the tree. `trino.ungram` gives each node's children; every accessor may find nothing in a broken
//! tree.

mod ext_expr;
mod ext_literal;
mod ext_name;
mod ext_query;
pub(crate) mod support;

use std::marker::PhantomData;

pub use self::ext_expr::{BinaryOp, ComparisonOp, Quantifier, TrimSide, UnaryOp};
pub use self::ext_literal::{IntervalUnit, LiteralKind};
pub use self::ext_name::{DottedName, Word};
pub use self::ext_query::{FrameBoundKind, FrameUnit, JoinKind, SetOp};
pub use crate::generated::nodes::*;
use crate::{Children, SyntaxKind, SyntaxNode};

/// A node of one kind, or of one of several.
pub trait AstNode {
    fn can_cast(kind: SyntaxKind) -> bool
    where
        Self: Sized;

    fn cast(node: SyntaxNode) -> Option<Self>
    where
        Self: Sized;

    fn syntax(&self) -> &SyntaxNode;
}

/// The children of a node that are of one type.
#[derive(Clone)]
pub struct AstChildren<N> {
    children: Children,
    wanted: PhantomData<N>,
}

impl<N: AstNode> Iterator for AstChildren<N> {
    type Item = N;

    #[inline]
    fn next(&mut self) -> Option<N> {
        N::cast(self.children.next_of(N::can_cast)?)
    }
}
