//! What the generated nodes are made of.
//!
//! Each red node is an allocation, so a child is looked for in the green tree, and only that one is made.

pub(crate) use rowan::ast::support::children;

use crate::ast::AstNode;
use crate::{Sql, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, TextRange};

/// The kind and the range of each child. None is empty, so its range finds it again.
#[inline]
fn outline(parent: &SyntaxNode) -> impl Iterator<Item = (SyntaxKind, TextRange)> {
    let mut end = parent.text_range().start();
    parent.green().children().map(move |child| {
        let range = TextRange::at(end, child.text_len());
        end = range.end();
        (SyntaxKind::from_raw(child.kind()), range)
    })
}

#[inline]
fn is_meaningful(kind: SyntaxKind) -> bool {
    !kind.is_trivia() && kind != SyntaxKind::ERROR
}

/// The first and the last child are quicker to make than one that is searched for.
fn node_at(parent: &SyntaxNode, range: TextRange) -> Option<SyntaxNode> {
    match parent.text_range() {
        whole if whole.start() == range.start() => parent.first_child(),
        whole if whole.end() == range.end() => parent.last_child(),
        _ => parent.child_or_token_at_range(range)?.into_node(),
    }
}

pub(crate) fn child<N: AstNode<Language = Sql>>(parent: &SyntaxNode) -> Option<N> {
    let mut nodes = parent
        .green()
        .children()
        .filter_map(|child| child.into_node());
    let index = nodes.position(|node| N::can_cast(SyntaxKind::from_raw(node.kind())))?;
    N::cast(match index {
        0 => parent.first_child()?,
        _ if nodes.next().is_none() => parent.last_child()?,
        1 => parent.first_child()?.next_sibling()?,
        _ => node_at(
            parent,
            outline(parent).find(|(kind, _)| N::can_cast(*kind))?.1,
        )?,
    })
}

pub(crate) fn token(parent: &SyntaxNode, kinds: &[SyntaxKind]) -> Option<SyntaxToken> {
    token_kind(parent, kinds)?;
    parent
        .child_or_token_at_range(outline(parent).find(|(kind, _)| kinds.contains(kind))?.1)?
        .into_token()
}

/// The kind of [`token`].
#[inline]
pub(crate) fn token_kind(parent: &SyntaxNode, kinds: &[SyntaxKind]) -> Option<SyntaxKind> {
    parent.green().children().find_map(|child| {
        kinds
            .iter()
            .copied()
            .find(|kind| kind.raw() == child.kind())
    })
}

/// The child that `parent` starts with.
pub(crate) fn leading_child<N: AstNode<Language = Sql>>(parent: &SyntaxNode) -> Option<N> {
    let kinds = parent
        .green()
        .children()
        .map(|child| SyntaxKind::from_raw(child.kind()));
    match kinds
        .enumerate()
        .find(|(_, kind)| is_meaningful(*kind))
        .filter(|(_, kind)| N::can_cast(*kind))?
    {
        (0, _) => N::cast(parent.first_child()?),
        _ => child(parent),
    }
}

/// The first of [`children_after`].
pub(crate) fn child_after<N: AstNode<Language = Sql>>(
    parent: &SyntaxNode,
    anchors: &[SyntaxKind],
) -> Option<N> {
    let mut previous = SyntaxKind::EOF;
    let (_, range) = outline(parent)
        .filter(|(kind, _)| is_meaningful(*kind))
        .find(|(kind, _)| {
            let before = std::mem::replace(&mut previous, *kind);
            N::can_cast(*kind) && anchors.contains(&before)
        })?;
    N::cast(node_at(parent, range)?)
}

/// The children that come right after one of `anchors`.
pub(crate) fn children_after<N: AstNode<Language = Sql>>(
    parent: &SyntaxNode,
    anchors: &'static [SyntaxKind],
) -> impl Iterator<Item = N> + use<N> {
    let mut previous = SyntaxKind::EOF;
    parent
        .children_with_tokens()
        .filter(|child| is_meaningful(child.kind()))
        .filter_map(move |child: SyntaxElement| {
            let before = std::mem::replace(&mut previous, child.kind());
            child
                .into_node()
                .filter(|_| anchors.contains(&before))
                .and_then(N::cast)
        })
}

macro_rules! ast_node {
    ($name:ident, $kind:ident) => {
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(SyntaxNode);

        impl AstNode for $name {
            type Language = crate::Sql;

            #[inline]
            fn can_cast(kind: SyntaxKind) -> bool {
                kind == $kind
            }

            #[inline]
            fn cast(node: SyntaxNode) -> Option<Self> {
                if node.kind() == $kind {
                    Some(Self(node))
                } else {
                    None
                }
            }

            #[inline]
            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }
    };
}

macro_rules! ast_enum {
    ($name:ident { $($variant:ident = $kinds:pat,)* }) => {
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant($variant),)*
        }

        impl AstNode for $name {
            type Language = crate::Sql;

            #[inline]
            fn can_cast(kind: SyntaxKind) -> bool {
                matches!(kind, $($kinds)|*)
            }

            fn cast(node: SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $($kinds => $variant::cast(node).map(Self::$variant),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self {
                    $(Self::$variant(node) => node.syntax(),)*
                }
            }
        }

        $(impl From<$variant> for $name {
            #[inline]
            fn from(node: $variant) -> Self {
                Self::$variant(node)
            }
        })*
    };
}

pub(crate) use {ast_enum, ast_node};
