//! The resolved tree: a statement over scans over typed expressions.
//!
//! Nodes live in the arenas of a [`Tree`] and name each other by id. A column is an id of its own,
//! unique in the statement, apart from any name it goes by.

mod expr;
mod lineage;
mod makers;
mod names;
mod print;
mod scan;
mod statement;
mod validate;

use std::ops::Index;

use catalog::{Name, Type};
pub use expr::*;
pub use lineage::{Lineage, Passage, Role, SourceColumn, Sources};
pub use makers::Makers;
pub use names::*;
pub use scan::*;
use smallvec::SmallVec;
pub use statement::*;

/// Identifies a piece of syntax by its range within its statement, so it survives when the statement moves.
pub type Span = syntax::TextRange;

macro_rules! arenas {
    ($($(#[$doc:meta])* $field:ident: $id:ident => $node:ty, $all:ident;)*) => {
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        pub struct Tree {
            pub statement: ResolvedStatement,
            /// Each name in the text, with what it stands for.
            pub references: Vec<Reference>,
            $(pub(crate) $field: Vec<$node>,)*
        }

        impl Tree {
            pub(crate) fn shrink_to_fit(&mut self) {
                self.references.shrink_to_fit();
                $(self.$field.shrink_to_fit();)*
            }
        }

        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
            pub struct $id(pub(crate) u32);

            impl $id {
                pub fn index(self) -> usize {
                    self.0 as usize
                }
            }

            impl Index<$id> for Tree {
                type Output = $node;

                fn index(&self, id: $id) -> &$node {
                    &self.$field[id.index()]
                }
            }

            impl Tree {
                pub fn $all(&self) -> impl DoubleEndedIterator<Item = ($id, &$node)> + ExactSizeIterator {
                    self.$field.iter().enumerate().map(|(index, node)| ($id(index as u32), node))
                }
            }

            impl Arena<$node> for Tree {
                type Id = $id;

                fn add(&mut self, node: $node) -> $id {
                    self.$field.push(node);
                    $id(self.$field.len() as u32 - 1)
                }
            }
        )*
    };
}

pub(crate) trait Arena<Node> {
    type Id;

    fn add(&mut self, node: Node) -> Self::Id;
}

arenas! {
    exprs: ExprId => Expr, exprs;
    /// A scan's inputs have smaller ids than the scan.
    scans: ScanId => Scan, scans;
    columns: ColumnId => Column, columns;
    ctes: CteId => Cte, ctes;
    sources: SourceId => Source, sources;
    scopes: ScopeId => Scope, scopes;
}

impl Tree {
    /// An empty tree with room for most statements of this size, as growing means copying.
    pub(crate) fn sized_for(root: &syntax::SyntaxNode) -> Tree {
        // With few sizes, the allocator hands back the memory of the last statement, which is still in the cache.
        let bytes = if root.text().len() < 1 << 9 {
            1 << 9
        } else {
            1 << 12
        };
        // Only expressions grow to many thousands. Each takes some four nodes and tokens.
        let exprs = (bytes / 8).max(root.element_count() / 4);
        Tree {
            references: Vec::with_capacity(bytes / 16),
            exprs: Vec::with_capacity(exprs),
            scans: Vec::with_capacity(bytes / 48),
            columns: Vec::with_capacity(bytes / 6),
            sources: Vec::with_capacity(bytes / 96),
            scopes: Vec::with_capacity(bytes / 192),
            ..Tree::default()
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// As Trino reports it, in the case it was written in.
    pub name: Option<Name>,
    pub ty: Type,
    /// Whether it can be NULL where it is made. An outer join above can add NULLs: see [`Expr::is_nullable`].
    pub is_nullable: bool,
    pub origin: Origin,
    /// The alias or parameter that gives it its name, if the statement has one.
    pub declaration: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The column at this index of the scanned table.
    Table { scan: ScanId, index: usize },
    /// The value of an expression: a select item, a grouping key, an aggregate, a window function.
    Expr(ExprId),
    /// The values of other columns, unchanged: a set operation's branches, or the column behind a CTE or an alias.
    Columns(SmallVec<[ColumnId; 4]>),
    /// Computed from these in some other way: `VALUES`, `UNNEST`, `PIVOT`, a table function.
    Derived(Vec<ExprId>),
    /// A lambda's parameter, or a routine's parameter or variable.
    Variable,
    /// Taken on trust from a relation whose columns are not all known: this scan, if it can be only one.
    Unknown(Option<ScanId>),
}

/// Runs a step of a recursive walk, on a new stack segment if this one is nearly full.
pub fn with_stack<T>(step: impl FnOnce() -> T) -> T {
    // Every walk of a tree comes through here, which makes it the place to notice that the work is not wanted.
    syntax::checkpoint();
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, step)
}
