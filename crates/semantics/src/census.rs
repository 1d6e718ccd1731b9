//! How many column references were checked against a known relation, and what hides the others.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::dbt::{self, DbtNode, NodeKind};
use crate::render::mentions_filler;
use crate::tree::{Origin, ScanId, ScanKind, StatementKind, TableScan, Target, Tree, with_stack};
use crate::{Db, SourceFile, analyze, analyze_once, statements};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ColumnCount {
    pub checked: usize,
    pub total: usize,
}

impl ColumnCount {
    pub fn of(tree: &Tree) -> ColumnCount {
        let mut count = ColumnCount::default();
        for origin in origins(tree) {
            count.total += 1;
            count.checked += usize::from(!matches!(origin, Origin::Unknown(_)));
        }
        count
    }

    /// Rounded down, so that 100 means all.
    pub fn percent(self) -> usize {
        (100 * self.checked).checked_div(self.total).unwrap_or(100)
    }
}

impl std::ops::Add for ColumnCount {
    type Output = ColumnCount;

    fn add(self, other: ColumnCount) -> ColumnCount {
        ColumnCount {
            checked: self.checked + other.checked,
            total: self.total + other.total,
        }
    }
}

/// A relation whose columns are not all known.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct UnknownRelation {
    pub name: String,
    /// `None` unless dbt names it.
    pub is_dbt_source: Option<bool>,
}

/// The column references of a file's first variant.
#[derive(Default)]
pub struct Census {
    pub count: ColumnCount,
    /// A statement is past a limit, so nothing in it is checked.
    pub has_met_limit: bool,
    /// The references that are not checked, by the relations that would all have to be known. No relation stands for
    /// what a template or a table function hides.
    pub hidden: BTreeMap<BTreeSet<UnknownRelation>, usize>,
}

pub fn census(db: &Db, file: SourceFile) -> Census {
    let mut census = Census::default();
    for located in statements(db, file) {
        let analysis = analyze_once(db, located.statement);
        census.has_met_limit |= analysis.is_cut_short;
        let tree = &analysis.tree;
        census.count = census.count + ColumnCount::of(tree);
        let mut by_scan: FxHashMap<Option<ScanId>, usize> = FxHashMap::default();
        for origin in origins(tree) {
            if let Origin::Unknown(scan) = origin {
                *by_scan.entry(*scan).or_default() += 1;
            }
        }
        for (scan, references) in by_scan {
            let mut search = Search {
                db,
                found: BTreeSet::new(),
                seen: FxHashSet::default(),
            };
            search.below(file, tree, scan);
            *census.hidden.entry(search.found).or_default() += references;
        }
    }
    census
}

fn origins(tree: &Tree) -> impl Iterator<Item = &Origin> {
    let origins = tree
        .references
        .iter()
        .filter_map(|reference| match reference.target {
            Target::Column(column) => Some(&tree[column].origin),
            _ => None,
        });
    origins.filter(|origin| **origin != Origin::Variable)
}

/// Follows an open scan down to the tables that make it so, through dbt's models too.
struct Search<'db> {
    db: &'db Db,
    found: BTreeSet<UnknownRelation>,
    seen: FxHashSet<DbtNode>,
}

impl Search<'_> {
    /// With no scan, the name may be of any open table of the statement.
    fn below(&mut self, file: SourceFile, tree: &Tree, scan: Option<ScanId>) {
        let mut pending: Vec<ScanId> = scan.map_or_else(
            || tree.table_scans().map(|(id, _)| id).collect(),
            |it| vec![it],
        );
        let mut visited = FxHashSet::default();
        while let Some(id) = pending.pop() {
            match &tree[id].kind {
                _ if !tree[id].is_open || !visited.insert(id) => {}
                ScanKind::Table(table) => self.table(file, table),
                ScanKind::CteReference(cte) => pending.push(tree[*cte].scan),
                _ => pending.extend(tree[id].inputs(tree)),
            }
        }
    }

    fn table(&mut self, reader: SourceFile, table: &TableScan) {
        let db = self.db;
        let Some(node) = dbt::node_named(db, reader, &table.name) else {
            let name = table.name.to_string();
            self.found
                .extend((!mentions_filler(&name)).then_some(UnknownRelation {
                    name,
                    is_dbt_source: None,
                }));
            return;
        };
        if !self.seen.insert(node) {
            return;
        }
        let known = self.found.len();
        // A model that selects `*` is as unknown as what it reads.
        if let Some(file) = node.sql_file(db)
            && let [only] = statements(db, file)
        {
            let tree = &analyze(db, only.statement).tree;
            if let StatementKind::Query(query) = tree.statement.kind {
                with_stack(|| self.below(file, tree, Some(query)));
            }
        }
        if self.found.len() == known && (known == 0 || node.sql_file(db).is_none()) {
            let spec = node.spec(db);
            let is_source = spec.kind == NodeKind::Source;
            // A source goes by the two names that `source` takes.
            let name = if is_source && let Some(parts @ [_, _]) = spec.fqn.get(1..) {
                parts.join(".")
            } else {
                spec.name.to_string()
            };
            self.found.insert(UnknownRelation {
                name,
                is_dbt_source: Some(is_source),
            });
        }
    }
}
