//! What the generated nodes are made of.

use std::marker::PhantomData;

use crate::ast::{AstChildren, AstNode};
use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

#[inline]
fn is_meaningful(kind: SyntaxKind) -> bool {
    !kind.is_trivia() && kind != SyntaxKind::ERROR
}

/// The index of the first child, node or token, of a wanted kind. It is asked about each child in order.
#[inline]
fn find(parent: &SyntaxNode, mut is_wanted: impl FnMut(SyntaxKind) -> bool) -> Option<u32> {
    let mut children = parent.view.children(parent.index);
    children.find(|child| is_wanted(parent.view.kind(*child)))
}

#[inline]
pub(crate) fn child<N: AstNode>(parent: &SyntaxNode) -> Option<N> {
    N::cast(parent.view.node(find(parent, N::can_cast)?))
}

#[inline]
pub(crate) fn children<N: AstNode>(parent: &SyntaxNode) -> AstChildren<N> {
    AstChildren {
        children: parent.children(),
        wanted: PhantomData,
    }
}

#[inline]
pub(crate) fn token(parent: &SyntaxNode, kinds: &[SyntaxKind]) -> Option<SyntaxToken> {
    let index = find(parent, |kind| kinds.contains(&kind))?;
    Some(parent.view.token(index))
}

/// The kind of [`token`].
#[inline]
pub(crate) fn token_kind(parent: &SyntaxNode, kinds: &[SyntaxKind]) -> Option<SyntaxKind> {
    token(parent, kinds).map(|token| token.kind())
}

/// The child that `parent` starts with.
pub(crate) fn leading_child<N: AstNode>(parent: &SyntaxNode) -> Option<N> {
    let first = find(parent, is_meaningful)?;
    N::cast(parent.view.if_node(first)?)
}

/// The first of [`children_after`].
pub(crate) fn child_after<N: AstNode>(parent: &SyntaxNode, anchors: &[SyntaxKind]) -> Option<N> {
    N::cast(parent.view.node(find(parent, follows::<N>(anchors))?))
}

/// The children that come right after one of `anchors`.
pub(crate) fn children_after<N: AstNode>(
    parent: &SyntaxNode,
    anchors: &'static [SyntaxKind],
) -> impl Iterator<Item = N> + use<N> {
    let mut is_wanted = follows::<N>(anchors);
    parent
        .children_with_tokens()
        .filter(move |child| is_wanted(child.kind()))
        .filter_map(|child| N::cast(child.into_node()?))
}

/// Takes the kinds of some children in order, and says of each whether it is an `N` right after an anchor.
fn follows<N: AstNode>(anchors: &[SyntaxKind]) -> impl FnMut(SyntaxKind) -> bool {
    let mut previous = SyntaxKind::EOF;
    move |kind| {
        if !is_meaningful(kind) {
            return false;
        }
        let before = std::mem::replace(&mut previous, kind);
        N::can_cast(kind) && anchors.contains(&before)
    }
}

macro_rules! ast_node {
    ($name:ident, $kind:ident) => {
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(SyntaxNode);

        impl AstNode for $name {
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

            #[inline]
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
