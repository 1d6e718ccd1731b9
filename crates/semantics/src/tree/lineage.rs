//! Which table columns a column's value is computed from, and which ones decide a statement's rows.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use catalog::{Name, TableName};

use super::{
    ColumnId, ExprId, ExprKind, Origin, ScanKind, SetOperator, StatementKind, SubqueryKind, Tree,
    with_stack,
};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceColumn {
    pub table: TableName,
    pub column: Name,
}

impl fmt::Display for SourceColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let TableName {
            catalog,
            schema,
            table,
        } = &self.table;
        for part in [catalog, schema, table]
            .into_iter()
            .filter(|part| !part.is_empty())
        {
            // As Trino prints it: in quotes for an odd character, but not for a reserved word.
            let is_plain = part
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            write!(
                f,
                "{}.",
                if is_plain {
                    part.as_str().into()
                } else {
                    syntax::quote_identifier(part)
                }
            )?;
        }
        f.write_str(&self.column)
    }
}

/// The table columns that something is computed from.
#[derive(Debug, Default)]
pub struct Sources {
    pub columns: BTreeSet<SourceColumn>,
    /// Part of it comes from a place that is not known.
    pub is_partial: bool,
}

/// What a statement does with a table column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    /// It goes into the value of a column.
    Value,
    Filter,
    Join,
    Group,
    Sort,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Role::Value => "value",
            Role::Filter => "filter",
            Role::Join => "join",
            Role::Group => "group",
            Role::Sort => "sort",
        }
    }
}

/// Traces the columns of one tree, each at most once.
pub struct Lineage<'a> {
    tree: &'a Tree,
    traced: Vec<Option<Rc<Sources>>>,
}

impl<'a> Lineage<'a> {
    pub fn new(tree: &'a Tree) -> Lineage<'a> {
        Lineage {
            tree,
            traced: vec![None; tree.columns.len()],
        }
    }

    /// `None` if part of its value comes from a place that is not known.
    pub fn sources(&mut self, column: ColumnId) -> Option<BTreeSet<SourceColumn>> {
        Some(self.trace(column))
            .filter(|it| !it.is_partial)
            .map(|it| it.columns.clone())
    }

    pub fn trace(&mut self, column: ColumnId) -> Rc<Sources> {
        if let Some(sources) = &self.traced[column.index()] {
            return sources.clone();
        }
        let tree = self.tree;
        let unknown = || {
            Rc::new(Sources {
                is_partial: true,
                ..Sources::default()
            })
        };
        let sources = with_stack(|| match &tree[column].origin {
            Origin::Table { .. } | Origin::Unknown(_) => {
                tree.scanned_column(column).map_or_else(unknown, |it| {
                    Rc::new(Sources {
                        columns: [it].into(),
                        is_partial: false,
                    })
                })
            }
            Origin::Expr(expr) => self.of_exprs(&[*expr]),
            Origin::Derived(exprs) => self.of_exprs(exprs),
            Origin::Columns(columns) => self.of_columns(columns, false),
            Origin::Variable => Rc::default(),
        });
        self.traced[column.index()] = Some(sources.clone());
        sources
    }

    pub fn of_exprs(&mut self, roots: &[ExprId]) -> Rc<Sources> {
        let mut columns = Vec::new();
        let mut is_partial = false;
        for (_, expr) in roots.iter().flat_map(|root| self.tree.descendants(*root)) {
            match &expr.kind {
                ExprKind::Subquery(subquery)
                    if !matches!(subquery.kind, SubqueryKind::Exists | SubqueryKind::Unique) =>
                {
                    let scan = &self.tree[subquery.scan];
                    columns.extend(&scan.columns);
                    is_partial |= scan.is_open;
                }
                ExprKind::Unknown => is_partial = true,
                _ => columns.extend(expr.as_column()),
            }
        }
        self.of_columns(&columns, is_partial)
    }

    /// The columns that decide which rows the statement has, and in which order.
    pub fn row_sources(&mut self) -> Vec<(Role, Rc<Sources>)> {
        let tree = self.tree;
        let mut found = Vec::new();
        for (_, scan) in tree.scans() {
            let (role, sources) = match &scan.kind {
                ScanKind::Filter { predicate, .. } => (Role::Filter, self.of_exprs(&[*predicate])),
                ScanKind::Join(join) => (Role::Join, self.of_exprs(join.condition.as_slice())),
                ScanKind::Nearest { conditions, .. } => (Role::Join, self.of_exprs(conditions)),
                ScanKind::MatchRecognize { exprs, .. } => (Role::Filter, self.of_exprs(exprs)),
                ScanKind::Aggregate(aggregate) => {
                    (Role::Group, self.of_columns(&aggregate.keys, false))
                }
                ScanKind::Distinct { .. } => {
                    (Role::Group, self.of_columns(&scan.columns, scan.is_open))
                }
                ScanKind::SetOperation {
                    operator: SetOperator::Intersect | SetOperator::Except,
                    ..
                } => (Role::Filter, self.of_columns(&scan.columns, scan.is_open)),
                ScanKind::Order { .. } => (Role::Sort, self.of_exprs(&scan.exprs(tree))),
                _ => continue,
            };
            found.push((role, sources));
        }
        if let StatementKind::Merge { cases, .. } = &tree.statement.kind {
            found.push((
                Role::Filter,
                self.of_exprs(
                    &cases
                        .iter()
                        .filter_map(|it| it.condition)
                        .collect::<Vec<_>>(),
                ),
            ));
        }
        found
    }

    fn of_columns(&mut self, columns: &[ColumnId], is_partial: bool) -> Rc<Sources> {
        if let ([only], false) = (columns, is_partial) {
            return self.trace(*only);
        }
        let mut all = Sources {
            is_partial,
            ..Sources::default()
        };
        for column in columns {
            let sources = self.trace(*column);
            all.columns.extend(sources.columns.iter().cloned());
            all.is_partial |= sources.is_partial;
        }
        Rc::new(all)
    }
}

impl Tree {
    /// The table column that a column is, if it is read from a table and not computed or copied.
    pub fn scanned_column(&self, column: ColumnId) -> Option<SourceColumn> {
        let (Origin::Table { scan, .. } | Origin::Unknown(Some(scan))) = self[column].origin else {
            return None;
        };
        let key = self[column].name.as_ref()?.to_lowercase();
        Some(SourceColumn {
            table: self.open_table(scan)?.name.clone(),
            column: key.into(),
        })
    }
}
