//! Estimates the rows of each scan, from the bottom up.

use std::sync::Arc;

use catalog::{ColumnStatistics, TableKind, TableStatistics, Type};
use rustc_hash::FxHashMap;
use semantics::tree::*;
use semantics::{Db, Schemas, Statement};

use super::graph::Graph;
use super::{FromClause, FromClauses, JoinSession, Link, conjuncts, kinds, optimizer, search};

/// How far a column is followed through CTEs and subqueries.
const MAX_COPIES: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    pub rows: f64,
    /// Before filters.
    pub all_rows: f64,
    /// Trino has statistics of every table below.
    pub is_analyzed: bool,
    /// Its rows rest on a filter of which statistics say nothing.
    pub is_guessed: bool,
    pub known: Known,
}

/// What Trino knows of some rows.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Known {
    pub rows: Option<f64>,
    /// The bytes that are read from the tables below, if none of those is joined.
    pub source_bytes: Option<f64>,
    pub is_one_row: bool,
}

/// How many views a statement's estimates may look into, counting each use.
const MAX_VIEWS: usize = 32;

impl Size {
    fn with_one_row(mut self) -> Size {
        self.known.rows = Some(1.0);
        self.known.is_one_row = true;
        self
    }

    fn plus(self, other: Size) -> Size {
        let sum = |own: Option<f64>, more: Option<f64>| Some(own? + more?);
        Size {
            rows: self.rows + other.rows,
            all_rows: self.all_rows + other.all_rows,
            is_analyzed: self.is_analyzed && other.is_analyzed,
            is_guessed: self.is_guessed || other.is_guessed,
            known: Known {
                rows: sum(self.known.rows, other.known.rows),
                source_bytes: sum(self.known.source_bytes, other.known.source_bytes),
                is_one_row: false,
            },
        }
    }
}

pub(super) struct Estimator<'a> {
    pub tree: &'a Tree,
    pub clauses: &'a FromClauses,
    /// By scan.
    pub sizes: Vec<Option<Size>>,
    tables: Vec<Option<Arc<TableStatistics>>>,
    names: Vec<Option<&'a str>>,
    /// By column: how many expressions read it.
    pub reads: Vec<u32>,
    /// By expression: a term of a `WHERE` that a join below it has taken over.
    pub is_taken: Vec<bool>,
    /// By scan of a view: the size of its query, and the bytes that Trino counts for a whole row of it.
    views: FxHashMap<ScanId, (Size, f64)>,
    /// By scan: the columns by which its rows are spread over the workers.
    pub spread_by: FxHashMap<ScanId, Vec<ColumnId>>,
    kinds: FxHashMap<ScanId, JoinKind>,
    session: JoinSession,
    /// In days since 1970.
    pub today: Option<f64>,
    graphs: Vec<Graph>,
}

pub(super) fn graphs(
    db: &Db,
    statement: Statement<'_>,
    tree: &Tree,
    clauses: &FromClauses,
    session: JoinSession,
) -> Vec<Graph> {
    let mut views_left = MAX_VIEWS;
    Estimator::run(db, statement, tree, clauses, session, &mut views_left).graphs
}

impl<'a> Estimator<'a> {
    fn run(
        db: &Db,
        statement: Statement<'_>,
        tree: &'a Tree,
        clauses: &'a FromClauses,
        session: JoinSession,
        views_left: &mut usize,
    ) -> Estimator<'a> {
        let mut estimator = Estimator {
            tree,
            clauses,
            sizes: vec![None; tree.scans().len()],
            tables: vec![None; tree.scans().len()],
            names: vec![None; tree.scans().len()],
            reads: vec![0; tree.columns().len()],
            is_taken: vec![false; tree.exprs().len()],
            views: FxHashMap::default(),
            spread_by: FxHashMap::default(),
            kinds: FxHashMap::default(),
            session,
            today: statement.file(db).project(db).today(db).map(|it| it as f64),
            graphs: Vec::new(),
        };
        for column in tree.exprs().filter_map(|(_, expr)| expr.as_column()) {
            estimator.reads[column.index()] += 1;
        }
        for (scan, name) in tree
            .sources()
            .filter_map(|(_, it)| it.scan.zip(it.qualifier.last()))
        {
            estimator.names[scan.index()] = Some(name.as_str());
        }
        let settings = statement.file(db).project(db).settings(db);
        for (id, scan) in tree.table_scans() {
            estimator.tables[id.index()] = settings.table_statistics(&scan.name);
            if estimator.tables[id.index()].is_none() {
                estimator.add_view(db, statement, id, scan, views_left);
            }
            let key = estimator.tables[id.index()]
                .as_ref()
                .and_then(|it| it.spread_by.as_ref());
            let columns = tree[id]
                .columns
                .iter()
                .copied()
                .filter(|it| key.is_some() && tree[*it].name.as_ref() == key);
            estimator.spread_by.insert(id, columns.collect());
        }
        let mut pending = clauses.all.iter().peekable();
        for (id, scan) in tree.scans() {
            match pending.next_if(|clause| clause.root == id) {
                Some(clause) if clause.relations.len() <= u64::BITS as usize => {
                    estimator.add_joins(clause)
                }
                _ => estimator.sizes[id.index()] = estimator.size(id, scan),
            }
            estimator.hand_on_spread(id, scan);
        }
        estimator
    }

    /// Estimates the query of a view, which then stands for a table with statistics.
    fn add_view(
        &mut self,
        db: &Db,
        statement: Statement<'_>,
        id: ScanId,
        scan: &TableScan,
        views_left: &mut usize,
    ) -> Option<()> {
        let view = scan
            .table
            .as_ref()
            .filter(|it| it.kind == TableKind::View && !it.is_open)?;
        *views_left = views_left.checked_sub(1)?;
        let definer = Schemas::new(db, statement).view_definer(&scan.name)?;
        let analysis = semantics::analyze(db, definer);
        let query = analysis.tree.output().filter(|_| !analysis.has_errors())?;
        let clauses = FromClauses::new(&analysis.tree);
        let inner = Estimator::run(
            db,
            definer,
            &analysis.tree,
            &clauses,
            self.session,
            views_left,
        );
        let size = inner.sizes[query.index()]?;
        let outputs = &analysis.tree[query].columns;
        let columns = view.columns.iter().zip(outputs);
        let is_key = |(_, output): &(_, &ColumnId)| {
            inner
                .spread_by
                .get(&query)
                .is_some_and(|it| it.contains(output))
        };
        let spread_by = columns
            .clone()
            .find(is_key)
            .map(|(column, _)| column.name.clone());
        self.tables[id.index()] = Some(Arc::new(TableStatistics {
            columns: columns
                .map(|(column, output)| (column.name.clone(), inner.statistics(*output)))
                .collect(),
            spread_by,
            ..TableStatistics::default()
        }));
        let width = outputs.iter().map(|it| inner.planned_width(*it)).sum();
        self.views.insert(id, (size, width));
        Some(())
    }

    /// A filter or a projection leaves rows where they are.
    fn hand_on_spread(&mut self, id: ScanId, scan: &Scan) {
        let (ScanKind::Filter { input, .. } | ScanKind::Project { input, .. }) = scan.kind else {
            return;
        };
        let Some(below) = self.spread_by.get(&input).filter(|it| !it.is_empty()) else {
            return;
        };
        let source = |column: ColumnId| {
            self.tree
                .value(column)
                .and_then(|it| self.tree[it].as_column())
                .unwrap_or(column)
        };
        let columns = scan
            .columns
            .iter()
            .copied()
            .filter(|it| below.contains(it) || below.contains(&source(*it)));
        self.spread_by.insert(id, columns.collect());
    }

    pub fn kind(&self, link: &Link) -> JoinKind {
        self.kinds[&link.scan]
    }

    pub fn is_inner(&self, link: &Link) -> bool {
        self.kind(link) == JoinKind::Inner && !link.join(self.tree).is_lateral
    }

    fn add_joins(&mut self, clause: &FromClause) {
        let scans = clause.links.iter().map(|link| link.scan);
        self.kinds
            .extend(scans.zip(kinds::effective(self.tree, self.clauses, clause)));
        for link in &clause.links {
            let is_part_of_run = |above: &Link| {
                let join = above.join(self.tree);
                self.is_inner(above) && [join.left, join.right].contains(&link.scan)
            };
            if link.join(self.tree).is_lateral
                || self.is_inner(link) && clause.links.iter().any(is_part_of_run)
            {
                continue;
            }
            if let Some(graph) = Graph::new(self, clause, link) {
                let plan = optimizer::plan(&graph, self.session, &search::written(&graph));
                self.sizes[link.scan.index()] = Some(graph.size(plan.rows));
                self.spread_by.insert(link.scan, plan.spread_by);
                self.graphs.push(graph);
            }
        }
    }

    /// The bytes that Trino counts for the columns of a scan that anything reads.
    fn read_width(&self, scan: &Scan) -> f64 {
        let read = scan.columns.iter().filter(|it| self.reads[it.index()] > 0);
        read.map(|it| self.planned_width(*it)).sum()
    }

    fn size(&self, id: ScanId, scan: &Scan) -> Option<Size> {
        use ScanKind::*;
        let of = |input: &ScanId| self.sizes[input.index()];
        let exactly = |rows: f64| Size {
            rows,
            all_rows: rows,
            is_analyzed: true,
            is_guessed: false,
            known: Known {
                rows: Some(rows),
                source_bytes: Some(rows * self.read_width(scan)),
                is_one_row: false,
            },
        };
        let size = match &scan.kind {
            SingleRow => exactly(1.0).with_one_row(),
            Values { rows } if rows.len() == 1 => exactly(1.0).with_one_row(),
            Values { rows } => exactly(rows.len() as f64),
            Table(_) if let Some((size, width)) = self.views.get(&id) => {
                let mut size = *size;
                let read = (self.read_width(scan) / width).min(1.0);
                size.known.source_bytes = size.known.source_bytes.map(|bytes| bytes * read);
                size
            }
            Table(_) => {
                let table = self.tables[id.index()].as_ref()?;
                let size = exactly(table.rows);
                Size {
                    is_analyzed: table.is_analyzed,
                    known: if table.is_counted {
                        size.known
                    } else {
                        Known::default()
                    },
                    ..size
                }
            }
            Project { input, .. }
            | Window { input, .. }
            | Order { input, .. }
            | With { body: input, .. } => of(input)?,
            CteReference(cte) => of(&self.tree[*cte].scan)?,
            Filter { input, predicate } => {
                let terms =
                    conjuncts(self.tree, *predicate).filter(|term| !self.is_taken[term.index()]);
                let terms: Vec<ExprId> = terms.collect();
                let mut size = of(input)?;
                size.rows *= self.selectivity_of_all(terms.iter().copied());
                size.is_guessed |= terms.iter().any(|term| self.is_guessed(*term));
                size.known.rows = size
                    .known
                    .rows
                    .and_then(|rows| Some(rows * self.believed_share(&terms, size.is_analyzed)?));
                size
            }
            Sample {
                input, percentage, ..
            } => {
                let share = self.number(*percentage)? / 100.0;
                let mut size = of(input)?;
                size.rows *= share;
                size.known.rows = size.known.rows.map(|rows| rows * share);
                size
            }
            Limit {
                input,
                count: Some(RowCount::Fixed(count)),
                ..
            } => {
                let count = *count as f64;
                let mut size = of(input)?;
                size.rows = size.rows.min(count);
                size.known.rows = Some(size.known.rows.unwrap_or(count).min(count));
                size.known.is_one_row |= count <= 1.0;
                size
            }
            Limit { input, .. } => of(input)?,
            Aggregate(aggregate) => self.groups(of(&aggregate.input)?, &aggregate.keys),
            Distinct { input } if !scan.is_open => self.groups(of(input)?, &scan.columns),
            SetOperation {
                operator: SetOperator::Union,
                inputs,
                ..
            } => inputs
                .iter()
                .try_fold(exactly(0.0), |sum, input| Some(sum.plus(of(input)?)))?,
            SetOperation { inputs, .. } => of(inputs.first()?)?,
            _ => return None,
        };
        Some(Size {
            rows: size.rows.max(1.0),
            all_rows: size.all_rows.max(1.0),
            ..size
        })
    }

    fn groups(&self, input: Size, keys: &[ColumnId]) -> Size {
        let counts = || keys.iter().map(|key| self.statistics(*key).distinct);
        let combinations: f64 = counts().map(|it| it.unwrap_or(input.rows.sqrt())).product();
        let believed = input.known.rows.filter(|_| input.is_analyzed);
        let size = Size {
            rows: input.rows.min(combinations),
            all_rows: input.all_rows.min(combinations),
            is_guessed: input.is_guessed || counts().any(|it| it.is_none()),
            known: Known {
                rows: believed.map(|rows| rows.min(combinations)),
                ..input.known
            },
            ..input
        };
        if keys.is_empty() {
            size.with_one_row()
        } else {
            size
        }
    }

    /// The bytes that Trino counts for one value: one more than it takes, to mark NULL.
    pub fn planned_width(&self, column: ColumnId) -> f64 {
        const OFFSET: f64 = 4.0;
        const ASSUMED_TEXT: f64 = 50.0;
        1.0 + match self.tree[column].ty {
            Type::Boolean | Type::Tinyint => 1.0,
            Type::Smallint => 2.0,
            Type::Decimal {
                precision: 19.., ..
            } => 16.0,
            ref ty
                if ty.is_text()
                    || matches!(
                        ty,
                        Type::Varbinary
                            | Type::Json
                            | Type::Array(_)
                            | Type::Map(..)
                            | Type::Row(_)
                    ) =>
            {
                OFFSET + self.statistics(column).width.unwrap_or(ASSUMED_TEXT)
            }
            _ => self.width(column),
        }
    }

    /// Those of the table column whose values a column has.
    pub fn statistics(&self, mut column: ColumnId) -> ColumnStatistics {
        let tree = self.tree;
        for _ in 0..MAX_COPIES {
            column = match &tree[column].origin {
                Origin::Table { scan, .. } | Origin::Unknown(Some(scan)) => {
                    let table = self.tables[scan.index()]
                        .as_ref()
                        .zip(tree[column].name.as_ref());
                    return table
                        .and_then(|(it, name)| it.columns.get(&*name.to_lowercase()).copied())
                        .unwrap_or_default();
                }
                Origin::Columns(columns) => columns[0],
                Origin::Expr(value) if let Some(read) = self.column(*value) => read,
                _ => break,
            };
        }
        ColumnStatistics::default()
    }

    /// The column that an expression reads, if it at most casts it.
    pub fn column(&self, mut expr: ExprId) -> Option<ColumnId> {
        while let ExprKind::Cast(_) = self.tree[expr].kind {
            expr = self.tree[expr].operands[0];
        }
        self.tree[expr].as_column()
    }

    pub fn name(&self, relation: ScanId) -> &str {
        match self.tree[relation].kind {
            ScanKind::Sample { input, .. } => self.name(input),
            _ => self.names[relation.index()].unwrap_or("subquery"),
        }
    }

    /// The bytes of one value in memory.
    pub fn width(&self, column: ColumnId) -> f64 {
        const OFFSET: f64 = 4.0;
        const TYPICAL_TEXT: u32 = 24;
        match self.tree[column].ty {
            Type::Boolean
            | Type::Tinyint
            | Type::Smallint
            | Type::Integer
            | Type::Real
            | Type::Date => 4.0,
            Type::Varchar(Some(length)) | Type::Char(length) => {
                OFFSET
                    + self
                        .statistics(column)
                        .width
                        .unwrap_or(length.min(TYPICAL_TEXT).into())
            }
            Type::Varchar(None)
            | Type::Varbinary
            | Type::Json
            | Type::Array(_)
            | Type::Map(..)
            | Type::Row(_) => OFFSET + self.statistics(column).width.unwrap_or(TYPICAL_TEXT.into()),
            _ => 8.0,
        }
    }
}
