//! The root of the resolved tree.

use std::sync::Arc;

use catalog::{Name, Table, TableName};

use super::{ExprId, ScanId, Span, Tree};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ResolvedStatement {
    pub kind: StatementKind,
    /// The bodies of the routines that it declares, and its properties and arguments.
    pub other_exprs: Vec<ExprId>,
    /// It stands under `EXPLAIN` or `PREPARE`, so it neither returns its own rows nor changes anything.
    pub is_wrapped: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum StatementKind {
    Query(ScanId),
    /// `columns` names the target of each column of `query`, as far as they are known.
    Insert {
        target: WriteTarget,
        columns: Vec<Name>,
        query: ScanId,
    },
    /// `rows` is the target's scan, filtered if there is a `WHERE`.
    Delete {
        target: WriteTarget,
        rows: ScanId,
    },
    Update {
        target: WriteTarget,
        rows: ScanId,
        assignments: Vec<Assignment>,
    },
    /// `rows` joins the target, on the left, with the source.
    Merge {
        target: WriteTarget,
        rows: ScanId,
        cases: Vec<MergeCase>,
    },
    /// A table or a view. The target holds its definition.
    Create {
        target: WriteTarget,
        query: Option<ScanId>,
    },
    /// The target holds the definition that the change leaves.
    Alter {
        target: WriteTarget,
    },
    /// `ALTER TABLE … EXECUTE`.
    Execute {
        target: WriteTarget,
        procedure: Name,
        rows: ScanId,
    },
    /// It reads and writes no rows, and defines no table.
    #[default]
    Other,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WriteTarget {
    pub name: TableName,
    pub table: Option<Arc<Table>>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    pub column: Name,
    pub value: ExprId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MergeCase {
    pub action: MergeAction,
    pub condition: Option<ExprId>,
    pub assignments: Vec<Assignment>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MergeAction {
    Update,
    Delete,
    Insert,
}

impl StatementKind {
    /// The scan that gives the rows it returns or acts on.
    pub fn root(&self) -> Option<ScanId> {
        use StatementKind::*;
        match *self {
            Query(query) | Insert { query, .. } => Some(query),
            Delete { rows, .. }
            | Update { rows, .. }
            | Merge { rows, .. }
            | Execute { rows, .. } => Some(rows),
            Create { query, .. } => query,
            Alter { .. } | Other => None,
        }
    }

    pub fn target(&self) -> Option<&WriteTarget> {
        use StatementKind::*;
        match self {
            Insert { target, .. }
            | Delete { target, .. }
            | Update { target, .. }
            | Merge { target, .. } => Some(target),
            Create { target, .. } | Alter { target } | Execute { target, .. } => Some(target),
            Query(_) | Other => None,
        }
    }

    /// What it evaluates over the rows of its root.
    pub fn exprs(&self) -> Vec<ExprId> {
        let values =
            |assignments: &[Assignment]| assignments.iter().map(|it| it.value).collect::<Vec<_>>();
        match self {
            StatementKind::Update { assignments, .. } => values(assignments),
            StatementKind::Merge { cases, .. } => cases
                .iter()
                .flat_map(|case| case.condition.into_iter().chain(values(&case.assignments)))
                .collect(),
            _ => Vec::new(),
        }
    }
}

impl Tree {
    /// The query whose columns the statement returns, inserts or makes a table or view of.
    pub fn output(&self) -> Option<ScanId> {
        match self.statement.kind {
            _ if self.statement.is_wrapped => None,
            StatementKind::Query(query) | StatementKind::Insert { query, .. } => Some(query),
            StatementKind::Create { query, .. } => query,
            _ => None,
        }
    }
}
