//! What the generated nodes are made of.

pub(crate) use rowan::ast::support::{child, children};

use crate::ast::AstNode;
use crate::{Sql, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};

pub(crate) fn token(parent: &SyntaxNode, kinds: &[SyntaxKind]) -> Option<SyntaxToken> {
    // Most asked-for tokens are absent, and the green tree shows that without allocating.
    let is_wanted = |raw: rowan::SyntaxKind| kinds.iter().any(|&kind| kind as u16 == raw.0);
    let index = parent.green().children().position(|child| is_wanted(child.kind()))?;
    parent.children_with_tokens().nth(index)?.into_token()
}

fn meaningful_children(parent: &SyntaxNode) -> impl Iterator<Item = SyntaxElement> + use<> {
    parent.children_with_tokens().filter(|child| !child.kind().is_trivia() && child.kind() != SyntaxKind::ERROR)
}

/// The child that `parent` starts with.
pub(crate) fn leading_child<N: AstNode<Language = Sql>>(parent: &SyntaxNode) -> Option<N> {
    N::cast(meaningful_children(parent).next()?.into_node()?)
}

/// The children that come right after one of `anchors`.
pub(crate) fn children_after<N: AstNode<Language = Sql>>(
    parent: &SyntaxNode,
    anchors: &'static [SyntaxKind],
) -> impl Iterator<Item = N> + use<N> {
    let mut previous = SyntaxKind::EOF;
    meaningful_children(parent).filter_map(move |child| {
        let before = std::mem::replace(&mut previous, child.kind());
        child.into_node().filter(|_| anchors.contains(&before)).and_then(N::cast)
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
                if node.kind() == $kind { Some(Self(node)) } else { None }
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
