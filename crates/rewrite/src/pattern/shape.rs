//! Syntax without what a match ignores: case, layout, comments, brackets around an expression, and optional words.

use semantics::tree::with_stack;
use syntax::SyntaxKind::{self, *};
use syntax::ast::{self, AstNode};
use syntax::{NodeOrToken, SmolStr, SyntaxElement, SyntaxNode, SyntaxToken, T};

use super::PatternError;
use super::read::Written;

/// With more, matching a long list would not be linear.
const MAX_LISTS_IN_A_LIST: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// The text of a keyword or of punctuation is empty.
    Token(SyntaxKind, SmolStr),
    Name(SmolStr),
    Node(SyntaxKind, Vec<Shape>),
    /// The index of a placeholder, and whether the pattern has brackets around it.
    One(usize, Class, bool),
    List(usize, Class),
}

/// The nodes that can take each other's place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Class {
    Expr,
    Relation,
    SelectItem,
    Grouping,
    Type,
    Other(SyntaxKind),
}

impl Class {
    pub fn of(kind: SyntaxKind) -> Class {
        match kind {
            _ if ast::Expr::can_cast(kind) => Class::Expr,
            _ if ast::Relation::can_cast(kind) => Class::Relation,
            _ if ast::SelectItem::can_cast(kind) => Class::SelectItem,
            _ if ast::GroupingElement::can_cast(kind) => Class::Grouping,
            _ if ast::Type::can_cast(kind) => Class::Type,
            _ => Class::Other(kind),
        }
    }
}

/// A child that counts.
pub(super) struct Part {
    pub element: SyntaxElement,
    pub follows_separator: bool,
}

pub(super) fn separator(list: SyntaxKind) -> SyntaxKind {
    match list {
        AND_EXPR => AND_KW,
        OR_EXPR => OR_KW,
        _ => T![,],
    }
}

/// A node's children, less its separators.
pub(super) fn parts(node: &SyntaxNode) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut follows_separator = false;
    for element in node.children_with_tokens() {
        match (node.kind(), element.kind()) {
            (_, kind) if kind.is_trivia() => {}
            (ALIAS, AS_KW) | (JOIN, INNER_KW | OUTER_KW) | (SORT_ITEM, ASC_KW) => {}
            (list, kind) if kind == separator(list) => follows_separator = true,
            _ => parts.push(Part {
                element,
                follows_separator: std::mem::take(&mut follows_separator),
            }),
        }
    }
    parts
}

pub(super) fn without_brackets(node: &SyntaxNode) -> SyntaxNode {
    ast::Expr::cast(node.clone()).map_or_else(
        || node.clone(),
        |expr| expr.without_parens().syntax().clone(),
    )
}

impl Shape {
    pub fn of(node: &SyntaxNode) -> Shape {
        Shape::build(node, &|_, _| None)
    }

    pub fn of_token(token: &SyntaxToken) -> Shape {
        let text = match token.kind() {
            kind if kind.spelling().is_some() => SmolStr::default(),
            STRING | UNICODE_STRING | DOLLAR_STRING => token.text().into(),
            _ => token.text().to_lowercase().into(),
        };
        Shape::Token(token.kind(), text)
    }

    pub fn of_pattern(written: &Written) -> Result<Shape, PatternError> {
        let mut lists: Vec<SyntaxNode> = Vec::new();
        for placeholder in &written.placeholders {
            let refuse = |message: &str| Err(PatternError::new(placeholder.range, message));
            let nodes = written.nodes(placeholder);
            let first = written
                .placeholders
                .iter()
                .find(|it| it.name == placeholder.name);
            if placeholder.name != super::read::ANONYMOUS
                && first.is_some_and(|it| it.is_list != placeholder.is_list)
            {
                return refuse("one name cannot stand for both a list and a single item");
            }
            if !placeholder.constraints.is_empty()
                && !nodes.iter().any(|node| ast::Expr::can_cast(node.kind()))
            {
                return refuse("only an expression has a type or a column");
            }
            if placeholder.is_list {
                let list = list_around(written, placeholder)?;
                if lists.iter().filter(|it| **it == list).count() == MAX_LISTS_IN_A_LIST {
                    return refuse("a list can have at most two list placeholders");
                }
                lists.push(list);
            }
        }
        let hole = |node: &SyntaxNode, is_bracketed: bool| {
            let index = written
                .placeholders
                .iter()
                .position(|it| it.range == node.text_range() + written.start)?;
            let class = Class::of(node.kind());
            Some(match written.placeholders[index].is_list {
                true => Shape::List(index, class),
                false => Shape::One(index, class, is_bracketed),
            })
        };
        Ok(Shape::build(&written.node, &hole))
    }

    fn build(written: &SyntaxNode, hole: &dyn Fn(&SyntaxNode, bool) -> Option<Shape>) -> Shape {
        let node = without_brackets(written);
        if let Some(hole) = hole(&node, node != *written) {
            return hole;
        }
        if let Some(name) = ast::Name::cast(node.clone()) {
            return Shape::Name(name.key());
        }
        let child = |part: Part| match part.element {
            NodeOrToken::Node(node) => with_stack(|| Shape::build(&node, hole)),
            NodeOrToken::Token(token) => Shape::of_token(&token),
        };
        Shape::Node(node.kind(), parts(&node).into_iter().map(child).collect())
    }
}

/// The list that a list placeholder is an item of.
pub(super) fn list_around(
    written: &Written,
    placeholder: &super::Placeholder,
) -> Result<SyntaxNode, PatternError> {
    let item = written.nodes(placeholder).pop();
    let is_list = |list: &SyntaxNode| match list.kind() {
        IN_LIST_EXPR => list.first_child() != item,
        AND_EXPR | OR_EXPR | CALL_EXPR | METHOD_CALL | ARRAY_EXPR | ROW_EXPR | VALUES | UNNEST
        | SELECT_CLAUSE | FROM_CLAUSE | GROUP_BY_CLAUSE | ORDER_BY_CLAUSE | PARTITION_BY_CLAUSE
        | GROUPING_SET | ROLLUP | CUBE | COLUMN_LIST | MERGE_INSERT | CALL | NAMED_TYPE => true,
        _ => false,
    };
    // `WHERE $terms...` and the like have no list to belong to.
    let list = item.as_ref().and_then(SyntaxNode::parent).filter(is_list);
    list.ok_or_else(|| {
        PatternError::new(
            placeholder.range,
            "a list placeholder needs a list, or a chain of AND or OR",
        )
    })
}
