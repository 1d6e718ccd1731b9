//! Scans: the nodes that produce rows.

use std::sync::Arc;

use catalog::{Name, Table, TableName};
use smallvec::SmallVec;

use super::{ColumnId, CteId, ExprId, Origin, ScanId, SortKey, Span, Tree};

/// A `SELECT` is, from the bottom up: its `FROM`, `Filter`, `Aggregate`, `Filter`, `Window`, `Project`,
/// `Distinct`, `Window` (those of its `ORDER BY`), `Order` and `Limit`. Only `Project` is always there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scan {
    pub kind: ScanKind,
    /// What it hands on: columns that it makes, and columns of its inputs.
    pub columns: Vec<ColumnId>,
    /// It may have more columns than those listed, in any position.
    pub is_open: bool,
    /// The relation, clause or query that it comes from.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ScanKind {
    /// What a `SELECT` without `FROM` reads.
    SingleRow,
    Table(Box<TableScan>),
    /// Each row has an expression a column, or a single one of a row type.
    Values {
        rows: Vec<ExprId>,
    },
    Filter {
        input: ScanId,
        predicate: ExprId,
    },
    /// The `computed` columns have an [`Origin::Expr`] or, for a column alias, an [`Origin::Columns`].
    Project {
        input: ScanId,
        computed: Vec<ColumnId>,
    },
    Join(Box<Join>),
    Aggregate(Box<Aggregate>),
    Window {
        input: ScanId,
        functions: Vec<ColumnId>,
    },
    Distinct {
        input: ScanId,
    },
    /// The columns of each input line up with the scan's own and have their types.
    SetOperation {
        operator: SetOperator,
        is_distinct: bool,
        inputs: Vec<ScanId>,
    },
    With {
        ctes: Vec<CteId>,
        body: ScanId,
    },
    /// Its columns line up with those of the CTE's scan.
    CteReference(CteId),
    /// The body of a recursive CTE. The columns of both parts line up with the scan's own.
    Recursive {
        anchor: ScanId,
        step: ScanId,
        is_distinct: bool,
    },
    /// Inside a `Recursive`'s step: the rows of the round before.
    RecursiveReference,
    Unnest {
        collections: Vec<ExprId>,
    },
    Sample {
        input: ScanId,
        percentage: ExprId,
        is_bernoulli: bool,
    },
    Order {
        input: ScanId,
        keys: Vec<SortKey>,
    },
    Limit {
        input: ScanId,
        offset: Option<RowCount>,
        count: Option<RowCount>,
        with_ties: bool,
    },
    TableFunction {
        name: Vec<Name>,
        inputs: Vec<ScanId>,
        arguments: Vec<ExprId>,
    },
    JsonTable {
        arguments: Vec<ExprId>,
    },
    MatchRecognize {
        input: ScanId,
        exprs: Vec<ExprId>,
    },
    Pivot {
        input: ScanId,
        exprs: Vec<ExprId>,
    },
    Nearest {
        input: ScanId,
        conditions: Vec<ExprId>,
    },
    /// Missing from the text.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableScan {
    pub name: TableName,
    /// `None` if its definition is not known.
    pub table: Option<Arc<Table>>,
    /// `FOR VERSION AS OF` or `FOR TIMESTAMP AS OF`.
    pub version: Option<ExprId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Join {
    pub kind: JoinKind,
    pub left: ScanId,
    pub right: ScanId,
    /// For `USING`, the equalities that it implies, each with the span of its name.
    pub condition: Option<ExprId>,
    /// The columns that `USING` merges. Each has an [`Origin::Expr`].
    pub using: Vec<ColumnId>,
    /// The right side sees the columns of the left.
    pub is_lateral: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JoinKind {
    /// Relations separated by a comma.
    Comma,
    Cross,
    Inner,
    Left,
    Right,
    Full,
}

/// Its keys and aggregates are new columns, each with an [`Origin::Expr`] over the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Aggregate {
    pub input: ScanId,
    pub keys: Vec<ColumnId>,
    /// A plain `GROUP BY` has one set with all the keys, and a global aggregate one empty set.
    pub grouping_sets: Vec<Vec<ColumnId>>,
    /// Aggregate calls and `GROUPING(…)`, one for each time that the text has one.
    pub aggregates: Vec<ColumnId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetOperator {
    Union,
    Intersect,
    Except,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowCount {
    Fixed(i64),
    Parameter,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cte {
    /// In lower case.
    pub name: Name,
    pub declaration: Span,
    pub scan: ScanId,
    /// The part of the statement that can name it.
    pub visibility: Span,
}

impl Scan {
    /// The scans directly below it. A CTE's scan is below its `With`, not below its references.
    pub fn inputs(&self, tree: &Tree) -> SmallVec<[ScanId; 2]> {
        use ScanKind::*;
        match &self.kind {
            SingleRow | Table(_) | Values { .. } | CteReference(_) | RecursiveReference => {
                SmallVec::new()
            }
            Unnest { .. } | JsonTable { .. } | Unknown => SmallVec::new(),
            Filter { input, .. }
            | Project { input, .. }
            | Window { input, .. }
            | Distinct { input } => [*input][..].into(),
            Sample { input, .. } | Order { input, .. } | Limit { input, .. } => [*input][..].into(),
            MatchRecognize { input, .. } | Pivot { input, .. } | Nearest { input, .. } => {
                [*input][..].into()
            }
            Aggregate(aggregate) => [aggregate.input][..].into(),
            Join(join) => [join.left, join.right].into(),
            Recursive { anchor, step, .. } => [*anchor, *step].into(),
            SetOperation { inputs, .. } | TableFunction { inputs, .. } => inputs[..].into(),
            With { ctes, body } => ctes
                .iter()
                .map(|cte| tree[*cte].scan)
                .chain([*body])
                .collect(),
        }
    }

    /// The expressions that it evaluates.
    pub fn exprs(&self, tree: &Tree) -> Vec<ExprId> {
        use ScanKind::*;
        let values = |columns: &[ColumnId]| {
            columns
                .iter()
                .filter_map(|column| tree.value(*column))
                .collect::<Vec<_>>()
        };
        match &self.kind {
            SingleRow | Distinct { .. } | SetOperation { .. } | With { .. } | CteReference(_) => {
                Vec::new()
            }
            Recursive { .. } | RecursiveReference | Limit { .. } | Unknown => Vec::new(),
            Table(scan) => scan.version.into_iter().collect(),
            Filter {
                predicate: expr, ..
            }
            | Sample {
                percentage: expr, ..
            } => vec![*expr],
            Project {
                computed: columns, ..
            }
            | Window {
                functions: columns, ..
            } => values(columns),
            Join(join) => join
                .condition
                .into_iter()
                .chain(values(&join.using))
                .collect(),
            Aggregate(aggregate) => {
                [values(&aggregate.keys), values(&aggregate.aggregates)].concat()
            }
            Order { keys, .. } => keys.iter().map(|key| key.expr).collect(),
            Values { rows: exprs }
            | Unnest { collections: exprs }
            | Nearest {
                conditions: exprs, ..
            } => exprs.clone(),
            TableFunction {
                arguments: exprs, ..
            }
            | JsonTable { arguments: exprs } => exprs.clone(),
            MatchRecognize { exprs, .. } | Pivot { exprs, .. } => exprs.clone(),
        }
    }
}

impl Tree {
    /// The expression that computes a column, if one does.
    pub fn value(&self, column: ColumnId) -> Option<ExprId> {
        match self[column].origin {
            Origin::Expr(expr) => Some(expr),
            _ => None,
        }
    }

    /// The one table that the unlisted columns of an open scan come from, under their own names.
    pub fn open_table(&self, mut id: ScanId) -> Option<&TableScan> {
        loop {
            id = match &self[id].kind {
                ScanKind::Table(table) => return Some(table),
                ScanKind::CteReference(cte) => self[*cte].scan,
                ScanKind::With { body, .. } => *body,
                ScanKind::SetOperation { .. } | ScanKind::Recursive { .. } => return None,
                ScanKind::TableFunction { .. }
                | ScanKind::MatchRecognize { .. }
                | ScanKind::Pivot { .. } => {
                    return None;
                }
                _ => {
                    let mut open = self[id]
                        .inputs(self)
                        .into_iter()
                        .filter(|input| self[*input].is_open);
                    open.next().filter(|_| open.next().is_none())?
                }
            };
        }
    }

    pub fn table_scans(&self) -> impl Iterator<Item = (ScanId, &TableScan)> {
        self.scans().filter_map(|(id, scan)| match &scan.kind {
            ScanKind::Table(table) => Some((id, &**table)),
            _ => None,
        })
    }
}
