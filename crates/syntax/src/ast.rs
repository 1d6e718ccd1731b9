//! Typed views of the tree. `trino.ungram` gives each node's children; every accessor may find nothing in a broken
//! tree.

mod ext_expr;
mod ext_literal;
mod ext_name;
mod ext_query;
pub(crate) mod support;

pub use rowan::ast::{AstChildren, AstNode, AstPtr};

pub use self::ext_expr::{BinaryOp, ComparisonOp, Quantifier, TrimSide, UnaryOp};
pub use self::ext_literal::{IntervalUnit, LiteralKind};
pub use self::ext_name::{DottedName, Word};
pub use self::ext_query::{FrameBoundKind, FrameUnit, JoinKind, SetOp};
pub use crate::generated::nodes::*;
