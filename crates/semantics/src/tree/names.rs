//! Names: which are visible where, and what each one in the text stands for.

use catalog::{Name, TableName};
use smallvec::SmallVec;

use super::{ColumnId, CteId, ScanId, ScopeId, SourceId, Span, Tree};

/// The columns that one relation brings into scope, and the name that qualifies them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// The alias or the table's name as written, in lower case. Empty if it has none.
    pub qualifier: SmallVec<[Name; 3]>,
    /// The alias, or the last part of the table's name.
    pub declaration: Option<Span>,
    pub fields: Vec<Field>,
    /// It may have more columns than those listed.
    pub is_open: bool,
    /// An outer join or a grouping set may fill its columns with NULLs.
    pub is_padded: bool,
    pub scan: Option<ScanId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// In lower case. Empty for a column without a name.
    pub key: Name,
    pub column: ColumnId,
    pub is_hidden: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scope {
    pub sources: Vec<SourceId>,
    /// Searched for a name that no source here has.
    pub parent: Option<ScopeId>,
    /// The part of the statement that it applies to, but for narrower scopes inside.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    /// One name, or all parts of a table's or a function's name.
    pub span: Span,
    pub target: Target,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Column(ColumnId),
    /// A qualifier.
    Source(SourceId),
    Cte(CteId),
    Table(Box<TableName>),
    /// A column named by DDL, an `INSERT` or an `UPDATE`.
    TableColumn(Box<(TableName, Name)>),
    /// A named window, by the span of its declaration.
    Window(Span),
    /// A function that the statement or the project declares.
    Function(Name),
}

impl Tree {
    /// A scope, then those around it.
    pub fn scope_chain(
        &self,
        innermost: Option<ScopeId>,
    ) -> impl Iterator<Item = (ScopeId, &Scope)> {
        std::iter::successors(innermost, |id| self[*id].parent).map(|id| (id, &self[id]))
    }

    /// The narrowest scope at an offset within the statement.
    pub fn scope_at(&self, offset: syntax::TextSize) -> Option<ScopeId> {
        let around = self
            .scopes()
            .rev()
            .filter(|(_, scope)| scope.span.contains_inclusive(offset));
        around
            .min_by_key(|(_, scope)| scope.span.len())
            .map(|(id, _)| id)
    }
}
