//! Estimates the rows of each scan, from the bottom up.

use std::sync::Arc;

use catalog::{ColumnStatistics, Settings, TableStatistics, Type};
use semantics::tree::*;

use super::graph::{Graph, is_inner};
use super::{FromClause, FromClauses, conjuncts};

/// How far a column is followed through CTEs and subqueries.
const MAX_COPIES: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    pub rows: f64,
    /// Before filters.
    pub all_rows: f64,
    /// Trino has statistics of every table below.
    pub is_analyzed: bool,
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
}

pub(super) fn graphs(tree: &Tree, settings: &Settings, clauses: &FromClauses) -> Vec<Graph> {
    let statistics = |(_, scan): (_, &Scan)| match &scan.kind {
        ScanKind::Table(table) => settings.table_statistics(&table.name),
        _ => None,
    };
    let mut reads = vec![0; tree.columns().len()];
    tree.exprs()
        .filter_map(|(_, expr)| expr.as_column())
        .for_each(|column| reads[column.index()] += 1);
    let (sizes, tables) = (
        vec![None; tree.scans().len()],
        tree.scans().map(statistics).collect(),
    );
    let mut names = vec![None; tree.scans().len()];
    for (scan, name) in tree
        .sources()
        .filter_map(|(_, source)| source.scan.zip(source.qualifier.last()))
    {
        names[scan.index()] = Some(name.as_str());
    }
    let mut estimator = Estimator {
        tree,
        clauses,
        sizes,
        tables,
        names,
        reads,
        is_taken: vec![false; tree.exprs().len()],
    };
    let (mut graphs, mut pending) = (Vec::new(), clauses.all.iter().peekable());
    for (id, scan) in tree.scans() {
        match pending.next_if(|clause| clause.root == id) {
            Some(clause) if clause.relations.len() <= u64::BITS as usize => {
                estimator.add_joins(clause, &mut graphs)
            }
            _ => estimator.sizes[id.index()] = estimator.size(id, scan),
        }
    }
    graphs
}

impl Estimator<'_> {
    fn add_joins(&mut self, clause: &FromClause, graphs: &mut Vec<Graph>) {
        let tree = self.tree;
        for link in &clause.links {
            let join = link.join(tree);
            let mut joins = clause.links.iter().map(|it| it.join(tree));
            let size = if !is_inner(join) {
                self.outer_join(join)
            } else if joins
                .any(|above| is_inner(above) && [above.left, above.right].contains(&link.scan))
            {
                continue;
            } else {
                Graph::new(self, clause, link).map(|graph| graphs.push_mut(graph).size())
            };
            self.sizes[link.scan.index()] = size;
        }
    }

    /// Each row of the larger side is taken to have one match at most.
    fn outer_join(&self, join: &Join) -> Option<Size> {
        let (left, right) = (
            self.sizes[join.left.index()]?,
            self.sizes[join.right.index()]?,
        );
        let matched = left.rows * right.rows / left.all_rows.min(right.all_rows);
        let kept = match join.kind {
            _ if join.is_lateral => return None,
            JoinKind::Left => left.rows,
            JoinKind::Right => right.rows,
            _ => left.rows.max(right.rows),
        };
        let is_analyzed = left.is_analyzed && right.is_analyzed;
        Some(Size {
            rows: kept.max(matched),
            all_rows: left.all_rows.max(right.all_rows),
            is_analyzed,
        })
    }

    fn size(&self, id: ScanId, scan: &Scan) -> Option<Size> {
        use ScanKind::*;
        let of = |input: &ScanId| self.sizes[input.index()];
        let exactly = |rows: f64, is_analyzed| Size {
            rows,
            all_rows: rows,
            is_analyzed,
        };
        let size = match &scan.kind {
            SingleRow => exactly(1.0, true),
            Values { rows } => exactly(rows.len() as f64, true),
            Table(_) => self.tables[id.index()]
                .as_ref()
                .map(|it| exactly(it.rows, it.is_analyzed))?,
            Project { input, .. }
            | Window { input, .. }
            | Order { input, .. }
            | With { body: input, .. } => of(input)?,
            CteReference(cte) => of(&self.tree[*cte].scan)?,
            Filter { input, predicate } => {
                let terms =
                    conjuncts(self.tree, *predicate).filter(|term| !self.is_taken[term.index()]);
                Size {
                    rows: of(input)?.rows * self.selectivity_of_all(terms),
                    ..of(input)?
                }
            }
            Sample {
                input, percentage, ..
            } => Size {
                rows: of(input)?.rows * self.number(*percentage)? / 100.0,
                ..of(input)?
            },
            Limit {
                input,
                count: Some(RowCount::Fixed(count)),
                ..
            } => Size {
                rows: of(input)?.rows.min(*count as f64),
                ..of(input)?
            },
            Limit { input, .. } => of(input)?,
            Aggregate(aggregate) => self.groups(of(&aggregate.input)?, &aggregate.keys),
            Distinct { input } if !scan.is_open => self.groups(of(input)?, &scan.columns),
            SetOperation {
                operator: SetOperator::Union,
                inputs,
                ..
            } => inputs.iter().try_fold(exactly(0.0, true), |sum, input| {
                let Size {
                    rows,
                    all_rows,
                    is_analyzed,
                } = of(input)?;
                Some(Size {
                    rows: sum.rows + rows,
                    all_rows: sum.all_rows + all_rows,
                    is_analyzed: sum.is_analyzed && is_analyzed,
                })
            })?,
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
        let unknown = input.rows.sqrt();
        let combinations: f64 = keys
            .iter()
            .map(|key| self.statistics(*key).distinct.unwrap_or(unknown))
            .product();
        Size {
            rows: input.rows.min(combinations),
            all_rows: input.all_rows.min(combinations),
            ..input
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
