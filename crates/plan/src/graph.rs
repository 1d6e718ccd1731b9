//! A statement as the engine plans it: a tree of operators, with CTEs and views expanded at each use.

mod equalities;
mod joins;
mod lower;
mod movement;
mod prune;

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use catalog::connectors::Topic;
use catalog::{Name, Table, TableName};
pub(crate) use lower::{Engine, plan};
use semantics::tree::{ExprId, ScanId, Span};

use crate::Barrier;
use logic::term::{Term, Var};

pub(crate) type NodeId = usize;
pub(crate) type LeafId = usize;
pub(crate) type OriginId = usize;

/// The origin of a fact that no filter states.
pub(crate) const IMPLIED: OriginId = 0;

pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub root: NodeId,
    pub leaves: Vec<Leaf>,
    /// For each [`Var`], the table column that it holds unchanged, by its index in the table.
    pub vars: Vec<Option<(LeafId, usize)>>,
    /// For each [`Var`], whether the statement needs its values.
    pub is_needed: Vec<bool>,
    pub origins: Vec<Origin>,
    /// What the clock functions give, if that is known.
    pub clock: Option<i128>,
    /// A stand-in for the time of the query went into its constants.
    pub reads_clock: bool,
    /// An `UPDATE` assigns something other than constants.
    pub computes_assignments: bool,
    pub version: u32,
    allows_unsafe_pushdown: bool,
    /// Work left, in term nodes. CTEs that each use the one before twice would double the plan at every step.
    budget: Cell<usize>,
}

pub(crate) struct Node {
    pub kind: Kind,
    /// Applies to its output.
    pub filter: Vec<Conjunct>,
    /// All that it and the nodes below it make.
    pub vars: Range<Var>,
}

pub(crate) enum Kind {
    Table(LeafId),
    /// One row, whose columns have all been replaced by constants.
    Row,
    /// Rows that no table gives, and what holds for all of them.
    Values(Vec<Conjunct>),
    Project {
        input: NodeId,
        computed: Vec<(Var, Term)>,
    },
    Join(Join),
    Aggregate(Aggregate),
    /// Each function's column, the columns it is partitioned by, and all that it reads.
    Window {
        input: NodeId,
        functions: Vec<(Var, Vec<Var>, Vec<Term>)>,
        /// It has one function, which numbers sorted rows.
        is_ranking: bool,
    },
    /// Each input has a term for each of the columns, which start at `first`.
    Union {
        first: Var,
        inputs: Vec<(NodeId, Vec<Term>)>,
        is_all: bool,
    },
    Limit {
        input: NodeId,
        cap: Cap,
    },
    /// Nothing moves through it but, for a sample, filters.
    Barrier {
        inputs: Vec<NodeId>,
        reads: Vec<Term>,
        passes_filters: bool,
    },
}

pub(crate) struct Join {
    pub kind: JoinKind,
    pub left: NodeId,
    pub right: NodeId,
    pub on: Vec<Conjunct>,
    /// It is an inner join while the filters move, so one that can fail waits for its conditions.
    pub is_guard: bool,
    /// `None` if the engine makes it out of a subquery.
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JoinKind {
    Inner,
    Left,
    Right,
    Full,
    /// A subquery that filters: an inner join once the filters have moved.
    Semi,
    /// Any other subquery, or `UNNEST`: the right side is computed for each row of the left.
    Apply,
}

pub(crate) struct Aggregate {
    pub input: NodeId,
    pub keys: Vec<Key>,
    pub calls: Vec<AggregateCall>,
    pub has_grouping_sets: bool,
    /// It finishes the `DISTINCT` aggregates whose grouping is below it.
    pub is_after_distinct: bool,
    /// `None` if the engine makes it out of a subquery.
    pub span: Option<Span>,
}

pub(crate) struct Key {
    pub output: Var,
    pub input: Term,
    pub is_in_every_set: bool,
    pub span: Span,
}

pub(crate) struct AggregateCall {
    pub output: Var,
    pub name: Name,
    pub args: Vec<Term>,
    pub is_distinct: bool,
    /// What its `FILTER` and `ORDER BY` read.
    pub clauses: Vec<Term>,
    /// Its `FILTER`, which is the first of the clauses, if it aggregates the whole input.
    pub whole_filter: Option<OriginId>,
    pub span: Span,
}

/// A `LIMIT`, with the keys of its `ORDER BY`.
#[derive(Clone)]
pub(crate) struct Cap {
    pub keys: Vec<(Term, Span)>,
    pub span: Span,
}

pub(crate) struct Leaf {
    pub name: TableName,
    pub table: Option<Arc<Table>>,
    /// As it was created, if `ALTER` has changed its properties since.
    pub original: Option<Arc<Table>>,
    pub scan: ScanId,
    pub span: Span,
    pub view: Option<TableName>,
    /// It lies in a construct whose plan is not modelled.
    pub is_vague: bool,
    /// The engine adds such an operation above it, in a place that is not modelled.
    pub implied: Option<Topic>,
}

/// A term of a filter as the text has it.
pub(crate) struct Origin {
    pub expr: Option<ExprId>,
    pub span: Span,
    pub text: Name,
}

#[derive(Clone)]
pub(crate) struct Conjunct {
    pub term: Term,
    pub origin: OriginId,
    /// It follows from its origin through equalities.
    pub is_inferred: bool,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Filter,
    /// Only a note for the tables that it is about: the filter itself stays higher up.
    Held(Barrier),
    /// Not a filter but a join key, which the other side narrows while the query runs. If that side may be able to list
    /// its values, as one of partitions can, it does so while planning too.
    JoinKey {
        may_be_listed: bool,
        /// `None` unless the keys are compared by `=`.
        other: Option<OtherSide>,
    },
}

/// The side of a join whose keys narrow a scan on the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct OtherSide {
    pub node: NodeId,
    /// `None` if it is computed.
    pub key: Option<Var>,
    /// As the join is written, this side is read first.
    pub is_build: bool,
}

impl Conjunct {
    fn is_filter(&self) -> bool {
        self.role == Role::Filter
    }

    fn with_term(&self, term: Term) -> Conjunct {
        Conjunct { term, ..*self }
    }
}

impl Graph {
    /// Whether planning took too much work, so that nothing can be concluded from the graph.
    pub fn is_cut_short(&self) -> bool {
        self.budget.get() == 0
    }

    /// Takes work out of the budget, and says whether there was enough.
    fn spend(&self, work: usize) -> bool {
        self.budget.set(self.budget.get().saturating_sub(work));
        self.budget.get() > 0
    }

    /// The filters that a term comes to.
    fn filters(&self, term: &Term, origin: OriginId, is_inferred: bool) -> Vec<Conjunct> {
        self.restated(
            &Conjunct {
                term: term.clone(),
                origin,
                is_inferred,
                role: Role::Filter,
            },
            term,
        )
    }

    /// The filters that a conjunct comes to once its term is replaced by one that may be simpler.
    pub fn restated(&self, conjunct: &Conjunct, term: &Term) -> Vec<Conjunct> {
        if !self.spend(term.size as usize) {
            return Vec::new();
        }
        if !conjunct.is_filter() {
            return vec![conjunct.with_term(term.clone())];
        }
        logic::simplify::conjuncts(term, self.version)
            .into_iter()
            .map(|it| conjunct.with_term(it))
            .collect()
    }
}
