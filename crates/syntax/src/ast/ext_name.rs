//! Names. They are the most common nodes, so they can be read without making a red node for each.

use rowan::{GreenNodeData, NodeOrToken};
use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::SyntaxKind::{self, COLUMN_REF, DEREFERENCE, NAME, PAREN_EXPR, QUOTED_IDENT};
use crate::ast::{self, AstNode};
use crate::{TextRange, TextSize, quote};

/// What an [`ast::Name`] says, and where.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    written: &'a str,
    pub is_quoted: bool,
    pub range: TextRange,
}

pub type DottedName<'a> = SmallVec<[Word<'a>; 3]>;

impl<'a> Word<'a> {
    #[inline]
    fn new(name: &'a GreenNodeData, start: TextSize) -> Word<'a> {
        let token = name.children().find_map(NodeOrToken::into_token);
        Word {
            written: token.map_or("", |token| token.text()),
            is_quoted: token.is_some_and(|token| token.kind() == QUOTED_IDENT.raw()),
            range: TextRange::at(start, name.text_len()),
        }
    }

    /// Without quotes or escapes, in the case it was written in.
    pub fn text(&self) -> SmolStr {
        if self.is_quoted {
            quote::unquote(self.written).into()
        } else {
            self.written.into()
        }
    }

    /// In lower case, as Trino compares it.
    pub fn key(&self) -> SmolStr {
        if self.is_quoted {
            quote::lowercase(&quote::unquote(self.written))
        } else {
            quote::lowercase(self.written)
        }
    }

    /// How Trino compares the few kinds of name in which quotes make case matter.
    pub fn canonical(&self) -> SmolStr {
        if self.is_quoted {
            self.text()
        } else {
            self.written.to_uppercase().into()
        }
    }
}

impl ast::Name {
    pub fn word(&self) -> Word<'_> {
        Word::new(self.syntax().green(), self.syntax().text_range().start())
    }

    /// See [`Word::text`].
    pub fn text(&self) -> SmolStr {
        self.word().text()
    }

    /// See [`Word::key`].
    pub fn key(&self) -> SmolStr {
        self.word().key()
    }

    pub fn is_quoted(&self) -> bool {
        self.word().is_quoted
    }
}

impl ast::QualifiedName {
    pub fn words(&self) -> impl Iterator<Item = Word<'_>> {
        let names = child_nodes(self.syntax().green(), self.syntax().text_range().start());
        names
            .filter(|(node, _)| node.kind() == NAME.raw())
            .map(|(name, start)| Word::new(name, start))
    }

    /// Each part in lower case.
    pub fn keys(&self) -> Vec<SmolStr> {
        self.words().map(|word| word.key()).collect()
    }

    /// Like `keys`, for the name of a table. Hive's DDL reads a dot inside backticks as the end of the schema's name.
    pub fn table_keys(&self) -> Vec<SmolStr> {
        match &self.keys()[..] {
            [only] if self.syntax().text().char_at(0.into()) == Some('`') => {
                only.split('.').map(SmolStr::from).collect()
            }
            keys => keys.to_vec(),
        }
    }
}

impl ast::Expr {
    /// The parts of `a.b.c`, if this is nothing but names and dots.
    pub fn name_parts(&self) -> Option<Vec<ast::Name>> {
        let mut parts = Vec::new();
        let mut expr = self.clone();
        while let ast::Expr::Dereference(dereference) = &expr {
            parts.push(dereference.field()?);
            expr = dereference.base()?;
        }
        let ast::Expr::ColumnRef(column) = expr else {
            return None;
        };
        parts.push(column.name()?);
        parts.reverse();
        Some(parts)
    }

    /// Like [`Self::name_parts`], but brackets do not count: Trino reads `(a).b` as `a.b`.
    #[inline]
    pub fn dotted_name(&self) -> Option<DottedName<'_>> {
        let mut node = self.syntax().green();
        let mut start = self.syntax().text_range().start();
        let mut words = DottedName::new();
        loop {
            let kind = SyntaxKind::from_raw(node.kind());
            match kind {
                COLUMN_REF | DEREFERENCE => {
                    let (name, start) =
                        child_nodes(node, start).find(|(child, _)| child.kind() == NAME.raw())?;
                    words.push(Word::new(name, start));
                }
                PAREN_EXPR => {}
                _ => return None,
            }
            if kind == COLUMN_REF {
                words.reverse();
                return Some(words);
            }
            let is_expr =
                |child: &GreenNodeData| ast::Expr::can_cast(SyntaxKind::from_raw(child.kind()));
            (node, start) = child_nodes(node, start).find(|(child, _)| is_expr(child))?;
        }
    }
}

/// Each with its offset.
#[inline]
fn child_nodes(
    parent: &GreenNodeData,
    mut end: TextSize,
) -> impl Iterator<Item = (&GreenNodeData, TextSize)> {
    parent.children().filter_map(move |child| {
        let start = end;
        end += child.text_len();
        Some((child.into_node()?, start))
    })
}
