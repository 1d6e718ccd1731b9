//! A parsed template that owns its parts, so that it can be kept and shared.

use std::sync::Arc;

use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

#[derive(Debug, PartialEq, Eq)]
pub struct Template {
    pub(crate) source: Arc<str>,
    pub(crate) body: Vec<Node>,
    /// Where each node starts that may give SQL.
    pub(crate) outputs: Vec<TextSize>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Node {
    /// The text, or the first tag.
    pub range: TextRange,
    pub kind: NodeKind,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Text,
    Output(Expr),
    Placeholder { name: SmolStr, is_binding: bool },
    Do(Expr),
    If(Expr, Vec<Node>, Vec<Node>),
    For(Box<Loop>),
    Set(Expr, Expr),
    Scope(Vec<Node>),
    Macro(Arc<Definition>),
    Break,
    Continue,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Loop {
    pub target: Expr,
    pub items: Expr,
    pub filter: Option<Expr>,
    pub body: Vec<Node>,
    pub otherwise: Vec<Node>,
}

/// A macro, or the body of a block whose text is a value.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Definition {
    pub name: SmolStr,
    pub parameters: Vec<(SmolStr, Option<Expr>)>,
    pub body: Vec<Node>,
    /// What the ranges of its nodes are in.
    pub source: Arc<str>,
}

impl std::hash::Hash for Definition {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.body.first().map(|node| node.range).hash(state);
    }
}

/// It has no positions, so a condition that is written twice hashes the same.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Unknown,
    None,
    Bool(bool),
    Int(i64),
    /// Its bits.
    Float(u64),
    Str(SmolStr),
    Name(SmolStr),
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    Dict(Vec<(Expr, Expr)>),
    Not(Box<Expr>),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    Binary(Operator, Box<[Expr; 2]>),
    /// The condition and both values.
    If(Box<[Expr; 3]>),
    Attribute(Box<Expr>, SmolStr),
    Item(Box<[Expr; 2]>),
    /// The value, the start, the stop and the step.
    Slice(Box<[Expr; 4]>),
    Call(Box<Expr>, Vec<Argument>),
    Filter(Box<Expr>, SmolStr, Vec<Argument>),
    Test(Box<Expr>, SmolStr, Vec<Argument>),
    /// The text that a block gives.
    Block(Arc<Definition>),
    /// The body of `{% call %}`.
    Caller(Arc<Definition>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Argument {
    Positional(Expr),
    Named(SmolStr, Expr),
    Spread(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Eq,
    Lt,
    Le,
    Gt,
    Ge,
    In,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
    Concat,
}
