//! What is known about each table scan of a statement.

use catalog::connectors::Outcome;
use catalog::{Name, TableName};
use semantics::tree::{ExprId, ScanId, Span};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pushdown {
    /// In the order of the plan. A CTE's scans are here once for each use, and a view gives way to the scans behind it.
    /// A scan that the engine drops, because no row can pass its filter or nothing uses it, is left out.
    pub scans: Vec<ScanVerdict>,
    /// Why the connector would refuse to change or rewrite the rows that the statement picks.
    pub refused_write: Option<RefusedWrite>,
    /// The rows that its joins hand to every worker. Trino counts them as read once more.
    pub broadcast_rows: u64,
    /// It may come out differently on another day.
    pub reads_clock: bool,
    /// The plan is too large to work out, so nothing is known of any scan.
    pub is_cut_short: bool,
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
    /// The operations directly above it, from the lowest up to the first that Trino keeps.
    pub steps: Vec<Step>,
    /// `None` unless the table is known to be partitioned.
    pub partitioning: Option<Partitioning>,
    /// The connector gives every zoned timestamp in UTC.
    pub is_utc: bool,
    /// Why the source refuses to be read in this way, as a clause.
    pub refusal: Option<&'static str>,
    /// `None` if the table's size is not known.
    pub reads: Option<Reads>,
}

/// An estimate of what is read from a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reads {
    pub rows: u64,
    /// As stored, if the table's stored size is known, and else before compression. `None` if the size of a column that is read is not known.
    pub bytes: Option<u64>,
    /// Something that cannot be weighed may spare most of it.
    pub is_ceiling: bool,
}

impl Pushdown {
    /// `None` unless it has scans, and what each reads is known.
    pub fn reads(&self) -> Option<Reads> {
        let each = self.scans.iter().map(|scan| scan.reads);
        let sum = each.reduce(|sum, more| Some(sum?.plus(more?)))??;
        Some(Reads {
            rows: sum.rows.saturating_add(self.broadcast_rows),
            ..sum
        })
    }
}

impl Reads {
    pub fn plus(self, other: Reads) -> Reads {
        let bytes = self.bytes.zip(other.bytes);
        Reads {
            rows: self.rows.saturating_add(other.rows),
            bytes: bytes.map(|(own, more)| own.saturating_add(more)),
            is_ceiling: self.is_ceiling || other.is_ceiling,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partitioning {
    pub columns: Vec<Name>,
    /// Those of them that are not hashed, so that a range of values is a range of partitions.
    pub ordered_columns: Vec<Name>,
    /// Every partition is surely read: no filter prunes them, and no join will while the query runs.
    pub is_read_in_full: bool,
    /// The table's size is known, and the filters that pick its partitions let nearly all of them through.
    pub is_barely_pruned: bool,
    /// A partition column is a join key.
    pub is_joined: bool,
    /// The scan needs some partition columns, and no other column.
    pub is_all_that_is_needed: bool,
    /// The catalog or the session requires a filter on a partition column, and surely none reaches the scan.
    pub lacks_required_filter: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RefusedWrite {
    /// The term that Trino has to evaluate itself, or else the table.
    pub span: Span,
    pub is_about_filter: bool,
    /// The connector's limit, as a clause.
    pub reason: &'static str,
    /// It would run if the table had a primary key in its database.
    pub needs_primary_key: bool,
}

/// An operation that a source might take over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub operation: Operation,
    /// `None` if the engine makes it out of a subquery.
    pub span: Option<Span>,
    pub outcome: Outcome,
    pub blocker: Option<Blocker>,
    /// A short clause that says why.
    pub reason: String,
    pub remedy: Option<Remedy>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocker {
    /// It never takes such an operation.
    Connector,
    /// This filter stays in Trino, below the operation.
    Filter(Span),
    /// This key, aggregate, condition or clause.
    Part(Span),
    /// The other side of the join reads another catalog.
    OtherCatalog,
    /// Trino computes the other side of the join.
    OtherSide,
}

/// A setting under which the source would take over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remedy {
    /// With its catalog, as `SET SESSION` takes it.
    pub session_property: String,
    pub value: &'static str,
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
    pub cause: Cause,
    /// It is about another table, and follows for this one through equalities.
    pub is_inferred: bool,
    /// The first partition column that it reads.
    pub partition_column: Option<Name>,
    pub prunes_partitions: bool,
    pub remedy: Option<Remedy>,
    pub indexing: Indexing,
}

/// What the indexes of a cache in front of the source do for a filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indexing {
    /// There is no such cache, or its manual does not say.
    Unknown,
    Served,
    /// With a clause that says why.
    Unserved(&'static str),
}

impl Indexing {
    /// For a filter that has both parts.
    pub(super) fn and(self, other: Indexing) -> Indexing {
        match (self, other) {
            (Indexing::Served, _) | (Indexing::Unknown, Indexing::Unserved(_)) => other,
            _ => self,
        }
    }
}

/// The kind of reason for a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The source gets it, if perhaps only to prune by.
    Accepted,
    /// Trino tries it on each partition, and again on each row.
    PartitionExpression,
    /// It has this many ranges, which is more than the compaction threshold.
    Oversized {
        ranges: usize,
        threshold: usize,
    },
    /// The source takes other comparisons of this column, but not this one.
    Comparison,
    /// A function, a cast or arithmetic stands between the column and the constant.
    Wrapped,
    /// An `OR` whose branches share no column.
    AcrossColumns,
    /// No filter on its column would reach the source, or it compares two columns: no other spelling helps.
    Inherent,
    Held(Barrier),
    Unknown,
}

/// What keeps a filter from a scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Barrier {
    /// It can fail, so it waits for the conditions of an inner join.
    MayFail,
    /// It is an `OR` that reads both sides of a join, and each of its branches bounds one column of this table.
    BothSides,
    OuterJoin,
    Limit,
    Window,
    Grouping,
    /// It reads a computed column more than once, or one whose value varies.
    Projection,
    Volatile,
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
