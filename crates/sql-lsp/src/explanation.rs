//! What each source takes over from a statement, and how its joins run. The words are those of `sql-lsp explain`.

use analysis::explain;

/// The scans and joins of a statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// One for each table that is read, behind views too.
    pub scans: Vec<Scan>,
    /// One for each run of joins whose tables' sizes are known.
    pub joins: Vec<Joins>,
    /// `None` unless the size of each table is known.
    pub reads: Option<Reads>,
}

/// An estimate of what is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reads {
    /// After partitions are pruned.
    pub rows: u64,
    /// `None` if the size of a column is not known.
    pub bytes: Option<u64>,
    /// Something that cannot be weighed may spare most of it.
    pub at_most: bool,
}

impl Reads {
    fn new(reads: explain::Reads) -> Reads {
        Reads {
            rows: reads.rows,
            bytes: reads.bytes,
            at_most: reads.at_most,
        }
    }
}

/// The reading of a table. Whatever cannot be known is `None`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scan {
    /// As `catalog.schema.table`.
    pub table: String,
    /// Its catalog's `connector.name`.
    pub connector: Option<String>,
    /// `enforced`, `partial`, `none` or `absent`.
    pub filter: Option<&'static str>,
    /// The terms of the filters on it.
    pub predicates: Vec<Predicate>,
    /// Which of `aggregation`, `topn`, `limit` and `join` the source is sure to receive.
    pub pushed: Option<Vec<&'static str>>,
    /// What it reads.
    pub reads: Option<Reads>,
}

/// One `AND` term of a filter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Predicate {
    /// As written.
    pub text: String,
    /// `enforced`, `pruning` or `none`.
    pub verdict: Option<&'static str>,
    /// A clause that says why.
    pub reason: String,
}

/// A run of joins.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Joins {
    /// The order as it is written.
    pub written: String,
    /// The order that Trino is expected to run, if that can be known.
    pub expected: Option<String>,
    /// The cheapest order that was found.
    pub best: String,
    /// The estimated rows of the result.
    pub rows: u64,
}

impl Explanation {
    pub(crate) fn new(explanation: explain::Explanation) -> Explanation {
        let joins = |joins: explain::Joins| Joins {
            written: joins.written.order,
            expected: joins.expected.map(|it| it.order),
            best: joins.best.order,
            rows: joins.best.rows,
        };
        Explanation {
            scans: explanation.scans.into_iter().map(Scan::new).collect(),
            joins: explanation.joins.into_iter().map(joins).collect(),
            reads: explanation.reads.map(Reads::new),
        }
    }
}

impl Scan {
    fn new(scan: explain::Scan) -> Scan {
        let predicates = scan.predicates.into_iter().map(|it| Predicate {
            text: it.text,
            verdict: it.verdict,
            reason: it.reason,
        });
        Scan {
            table: scan.table,
            connector: scan.connector,
            filter: scan.filter,
            predicates: predicates.collect(),
            pushed: scan.pushed,
            reads: scan.reads.map(Reads::new),
        }
    }
}
