//! What is known about each table scan of a statement.

use catalog::{Name, TableName};
use semantics::tree::{ExprId, ScanId, Span};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pushdown {
    /// In the order of the plan. A CTE's scans are here once for each use, and a view gives way to the scans behind it.
    pub scans: Vec<ScanVerdict>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScanVerdict {
    /// The scan in the statement's tree: of the table, or of the view that it lies behind.
    pub scan: ScanId,
    pub span: Span,
    pub table: TableName,
    /// The view that the statement reads it through.
    pub view: Option<TableName>,
    pub connector: Option<Name>,
    /// `None` if it cannot be known, like `pushed`.
    pub filter: Option<Filter>,
    pub predicates: Vec<Predicate>,
    /// What the source is sure to receive.
    pub pushed: Option<Vec<Operation>>,
}

/// Sums up the predicates of a scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    /// No predicate gets as far as the scan.
    Absent,
    /// Trino keeps no filter over it.
    Enforced,
    Partial,
    /// Nothing reaches the source.
    None,
}

/// One `AND` term of a `WHERE`, `ON` or `HAVING`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Predicate {
    /// The term in the statement's tree. `None` if a view has it.
    pub expr: Option<ExprId>,
    /// That of the term or, if a view has it, of the view's name.
    pub span: Span,
    /// As written.
    pub text: String,
    /// `None` if it cannot be known.
    pub verdict: Option<Verdict>,
    /// A short clause that says why.
    pub reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    None,
    /// The source reads less, and Trino filters again.
    Pruning,
    /// The source applies it.
    Enforced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    Aggregation,
    Join,
    /// It stands for its limit too.
    TopN,
    Limit,
}

impl Filter {
    pub fn name(self) -> &'static str {
        match self {
            Filter::Absent => "absent",
            Filter::Enforced => "enforced",
            Filter::Partial => "partial",
            Filter::None => "none",
        }
    }
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Verdict::None => "none",
            Verdict::Pruning => "pruning",
            Verdict::Enforced => "enforced",
        }
    }
}

impl Operation {
    pub fn name(self) -> &'static str {
        match self {
            Operation::Aggregation => "aggregation",
            Operation::Join => "join",
            Operation::TopN => "topn",
            Operation::Limit => "limit",
        }
    }
}
