//! Names. They are the most common nodes, so they can be read without making a node for each.

use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::SyntaxKind::{COLUMN_REF, DEREFERENCE, NAME, PAREN_EXPR, QUOTED_IDENT};
use crate::ast::{self, AstNode};
use crate::tree::View;
use crate::{TextRange, quote};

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
    fn new(view: &'a View, name: u32) -> Word<'a> {
        let token = name + 1;
        Word {
            written: view.text(name),
            is_quoted: view.kind(token) == QUOTED_IDENT,
            range: view.range(name),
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
    #[inline]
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
        Word::new(&self.syntax().view, self.syntax().index)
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
        let view = &self.syntax().view;
        view.children(self.syntax().index)
            .filter(|child| view.kind(*child) == NAME)
            .map(|name| Word::new(view, name))
    }

    /// Each part in lower case.
    pub fn keys(&self) -> Vec<SmolStr> {
        self.words().map(|word| word.key()).collect()
    }

    /// Like `keys`, for the name of a table. Hive's DDL reads a dot inside backticks as the end of the schema's name.
    pub fn table_keys(&self) -> Vec<SmolStr> {
        let keys = self.keys();
        match &keys[..] {
            [only] if self.syntax().text().starts_with('`') => {
                only.split('.').map(SmolStr::from).collect()
            }
            _ => keys,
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
        let view = &self.syntax().view;
        let mut node = self.syntax().index;
        let mut words = DottedName::new();
        loop {
            let kind = view.kind(node);
            match kind {
                COLUMN_REF | DEREFERENCE => {
                    let name = view.children(node).find(|it| view.kind(*it) == NAME)?;
                    words.push(Word::new(view, name));
                }
                PAREN_EXPR => {}
                _ => return None,
            }
            if kind == COLUMN_REF {
                words.reverse();
                return Some(words);
            }
            node = view
                .children(node)
                .find(|it| ast::Expr::can_cast(view.kind(*it)))?;
        }
    }
}
