//! Which table columns a column's value is computed from.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use catalog::{Name, TableName};

use super::{ColumnId, ExprId, ExprKind, Origin, ScanId, ScanKind, SubqueryKind, Tree, with_stack};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SourceColumn {
    pub table: TableName,
    pub column: Name,
}

impl fmt::Display for SourceColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let TableName { catalog, schema, table } = &self.table;
        for part in [catalog, schema, table].into_iter().filter(|part| !part.is_empty()) {
            // As Trino prints it: in quotes for an odd character, but not for a reserved word.
            let is_plain = part.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            write!(f, "{}.", if is_plain { part.as_str().into() } else { syntax::quote_identifier(part) })?;
        }
        f.write_str(&self.column)
    }
}

type Sources = Option<Rc<BTreeSet<SourceColumn>>>;

/// Traces the columns of one tree, each at most once.
pub struct Lineage<'a> {
    tree: &'a Tree,
    traced: Vec<Option<Sources>>,
}

impl<'a> Lineage<'a> {
    pub fn new(tree: &'a Tree) -> Lineage<'a> {
        Lineage { tree, traced: vec![None; tree.columns.len()] }
    }

    /// `None` if part of its value comes from a place that is not known.
    pub fn sources(&mut self, column: ColumnId) -> Sources {
        if let Some(sources) = &self.traced[column.index()] {
            return sources.clone();
        }
        let tree = self.tree;
        let sources = with_stack(|| match &tree[column].origin {
            Origin::Table { scan, .. } | Origin::Unknown(Some(scan)) => self.table_column(*scan, column),
            Origin::Expr(expr) => self.of_exprs(&[*expr]),
            Origin::Derived(exprs) => self.of_exprs(exprs),
            Origin::Columns(columns) => self.of_columns(columns),
            Origin::Variable => Some(Rc::default()),
            Origin::Unknown(None) => None,
        });
        self.traced[column.index()] = Some(sources.clone());
        sources
    }

    fn table_column(&self, scan: ScanId, column: ColumnId) -> Sources {
        let ScanKind::Table(table) = &self.tree[scan].kind else { return None };
        let column = self.tree[column].name.as_ref()?.to_lowercase().into();
        Some(Rc::new([SourceColumn { table: table.name.clone(), column }].into()))
    }

    fn of_exprs(&mut self, roots: &[ExprId]) -> Sources {
        let mut columns = Vec::new();
        for (_, expr) in roots.iter().flat_map(|root| self.tree.descendants(*root)) {
            match &expr.kind {
                ExprKind::Subquery(subquery)
                    if !matches!(subquery.kind, SubqueryKind::Exists | SubqueryKind::Unique) =>
                {
                    let scan = &self.tree[subquery.scan];
                    columns.extend((!scan.is_open).then_some(&scan.columns)?);
                }
                ExprKind::Unknown => return None,
                _ => columns.extend(expr.as_column()),
            }
        }
        self.of_columns(&columns)
    }

    fn of_columns(&mut self, columns: &[ColumnId]) -> Sources {
        if let [only] = columns {
            return self.sources(*only);
        }
        let mut all = BTreeSet::new();
        for column in columns {
            all.extend(self.sources(*column)?.iter().cloned());
        }
        Some(Rc::new(all))
    }
}
