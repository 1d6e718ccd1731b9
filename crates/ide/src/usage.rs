//! How many statements read, filter and join each table and column.

use std::collections::{BTreeMap, BTreeSet};

use catalog::{Name, TableKind, TableName};
use rustc_hash::FxHashMap;
use semantics::dbt::DbtNode;
use semantics::tree::{Comparison, ExprId, ExprKind, Lineage, ScanKind, SourceColumn, Tree};
use semantics::{Database, Project, SourceFile};

use crate::site::{Site, project_schemas};
use crate::spread::{spread, spread_files};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Way {
    Read,
    Filtered,
    Joined,
}

/// What one statement does with tables.
#[derive(Clone, Default)]
pub struct Uses {
    /// With the columns that each is known to have.
    tables: BTreeMap<TableName, Option<std::sync::Arc<catalog::Table>>>,
    columns: BTreeSet<(SourceColumn, Way)>,
}

impl Uses {
    pub fn of(tree: &Tree) -> Uses {
        let mut lineage = Lineage::new(tree);
        let tables = tree
            .table_scans()
            .map(|(_, scan)| (scan.name.clone(), scan.table.clone()))
            .collect();
        let mut columns = BTreeSet::new();
        let outputs = tree
            .output()
            .into_iter()
            .flat_map(|query| tree[query].columns.iter().copied());
        for column in tree
            .exprs()
            .filter_map(|(_, expr)| expr.as_column())
            .chain(outputs)
        {
            columns.extend(
                lineage
                    .trace(column)
                    .columns()
                    .map(|it| (it.clone(), Way::Read)),
            );
        }
        for (_, scan) in tree.scans() {
            let (condition, is_over_join) = match &scan.kind {
                ScanKind::Filter { predicate, input } => (
                    Some(*predicate),
                    matches!(tree[*input].kind, ScanKind::Join(_)),
                ),
                ScanKind::Join(join) => (join.condition, true),
                _ => continue,
            };
            for term in condition.into_iter().flat_map(|it| terms(tree, it)) {
                let sides: Vec<_> = tree[term]
                    .operands
                    .iter()
                    .map(|side| lineage.of_exprs(&[*side]))
                    .collect();
                let links_tables = match &sides[..] {
                    [left, right] if !left.passages.is_empty() && !right.passages.is_empty() => {
                        let differ = left
                            .columns()
                            .all(|one| right.columns().all(|other| one.table != other.table));
                        let is_equality = tree[term].kind == ExprKind::Compare(Comparison::Equal);
                        matches!(scan.kind, ScanKind::Join(_))
                            || is_equality && (differ || is_over_join)
                    }
                    _ => false,
                };
                let way = if links_tables {
                    Way::Joined
                } else {
                    Way::Filtered
                };
                columns.extend(
                    lineage
                        .of_exprs(&[term])
                        .columns()
                        .map(|it| (it.clone(), way)),
                );
            }
        }
        Uses { tables, columns }
    }
}

/// The parts of a condition that `AND` joins.
fn terms(tree: &Tree, condition: ExprId) -> Vec<ExprId> {
    let mut pending = vec![condition];
    let mut found = Vec::new();
    while let Some(id) = pending.pop() {
        match tree[id].kind {
            ExprKind::And => pending.extend(&tree[id].operands),
            _ => found.push(id),
        }
    }
    found
}

struct View {
    uses: Uses,
    /// What each of its columns is computed from.
    sources: BTreeMap<Name, BTreeSet<SourceColumn>>,
}

#[derive(Default)]
pub struct Usage {
    pub tables: BTreeMap<TableName, TableUsage>,
    views: FxHashMap<TableName, View>,
}

#[derive(Default)]
pub struct TableUsage {
    pub statements: usize,
    /// The table's own come first, in their order.
    pub columns: Vec<ColumnUsage>,
}

#[derive(Default)]
pub struct ColumnUsage {
    pub name: Name,
    pub read: usize,
    pub filtered: usize,
    pub joined: usize,
}

impl Usage {
    /// Counts the statements of a project's files, and lists its tables that none reads.
    pub fn add_project(&mut self, db: &Database, project: Project, files: &[SourceFile]) {
        let found = spread_files(db, files, |db, file| {
            let sites = semantics::statements(db, file)
                .iter()
                .map(|it| Site::new(db, *it));
            sites
                .map(|site| (Uses::of(site.tree()), view(&site)))
                .collect::<Vec<_>>()
        });
        let (uses, views): (Vec<Uses>, Vec<_>) = found.into_iter().flatten().unzip();
        self.views.extend(views.into_iter().flatten());
        let pulled = spread(
            db.clone(),
            &semantics::pulled_views(db, project),
            |db, file| view(&Site::new(db, *semantics::statements(db, *file).last()?)),
        );
        self.views.extend(pulled.into_iter().flatten());
        let schemas = project_schemas(db, project);
        for name in schemas.declared_tables() {
            if let Some(table) = schemas.table(name).found() {
                self.table(name, Some(&table));
            }
        }
        for (_, node) in crate::named::dbt_nodes(db, files) {
            self.table(&node.table_name(db), Some(node.table(db)));
        }
        uses.into_iter().for_each(|it| self.count(it));
    }

    /// Counts one statement, also for the tables behind the views that it reads.
    pub fn count(&mut self, mut uses: Uses) {
        let mut tables: Vec<TableName> = uses.tables.keys().cloned().collect();
        while let Some(name) = tables.pop() {
            let Some(view) = self.views.get(&name) else {
                continue;
            };
            for (inner, table) in &view.uses.tables {
                if uses.tables.insert(inner.clone(), table.clone()).is_none() {
                    tables.push(inner.clone());
                }
            }
            let conditions = view
                .uses
                .columns
                .iter()
                .filter(|(_, way)| *way != Way::Read);
            uses.columns.extend(
                conditions.flat_map(|(column, way)| {
                    [(column.clone(), *way), (column.clone(), Way::Read)]
                }),
            );
        }
        let mut columns: Vec<_> = uses.columns.iter().cloned().collect();
        while let Some((column, way)) = columns.pop() {
            let sources = self
                .views
                .get(&column.table)
                .and_then(|view| view.sources.get(&column.column));
            let behind = sources
                .into_iter()
                .flatten()
                .map(|source| (source.clone(), way));
            columns.extend(behind.filter(|it| uses.columns.insert(it.clone())));
        }

        for (name, table) in &uses.tables {
            self.table(name, table.as_deref()).statements += 1;
        }
        for (SourceColumn { table, column }, way) in uses.columns {
            let columns = &mut self.table(&table, None).columns;
            let usage = match columns.iter().position(|it| it.name == column) {
                Some(index) => &mut columns[index],
                None => columns.push_mut(ColumnUsage {
                    name: column,
                    ..ColumnUsage::default()
                }),
            };
            match way {
                Way::Read => usage.read += 1,
                Way::Filtered => usage.filtered += 1,
                Way::Joined => usage.joined += 1,
            }
        }
    }

    fn table(&mut self, name: &TableName, definition: Option<&catalog::Table>) -> &mut TableUsage {
        self.tables.entry(name.clone()).or_insert_with(|| {
            let columns = definition.into_iter().flat_map(|it| it.visible_columns());
            TableUsage {
                statements: 0,
                columns: columns
                    .map(|it| ColumnUsage {
                        name: it.name.clone(),
                        ..ColumnUsage::default()
                    })
                    .collect(),
            }
        })
    }
}

fn view(site: &Site<'_>) -> Option<(TableName, View)> {
    let (name, Some(query)) = site.created()? else {
        return None;
    };
    let tree = site.tree();
    let table = match DbtNode::of_file(site.db, site.file()) {
        Some(node) => node.table(site.db),
        None => tree.statement.kind.target()?.table.as_ref()?,
    };
    let mut lineage = Lineage::new(tree);
    let sources = tree[query].columns.iter().filter_map(|id| {
        Some((
            tree[*id].name.as_ref()?.to_lowercase().into(),
            lineage.trace(*id).columns().cloned().collect(),
        ))
    });
    (table.kind == TableKind::View).then(|| {
        (
            name,
            View {
                sources: sources.collect(),
                uses: Uses::of(tree),
            },
        )
    })
}
