//! One state of a project, as a comparison needs it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use catalog::{Name, Table, TableName};
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::dbt::{DbtNode, NodeKind};
use semantics::tree::Tree;
use semantics::{Database, Db, Diagnostic, Schemas, Severity, SourceFile};
use syntax::TextSize;

use super::logic::Logic;
use super::reads::{self, Estimate, Reader};
use super::{Failure, Place};
use crate::bindings::{Binder, Border, Symbol, key_at, sites_mentioning};
use crate::lineage::{Graph, flow};
use crate::site::{Site, all_statements, project_schemas, pulled_views};
use crate::spread::spread_files;

pub struct Side<'db> {
    pub(super) db: &'db Database,
    prefix: String,
    pub(super) graph: Graph,
    /// How each table is filled.
    pub(super) logic: BTreeMap<TableName, Logic>,
    pub(super) estimates: BTreeMap<Reader, Estimate>,
    schemas: Vec<Schemas<'db>>,
    nodes: FxHashMap<TableName, DbtNode>,
    files: Vec<FileFacts>,
}

struct FileFacts {
    file: SourceFile,
    failures: Vec<(TextSize, Failure)>,
    /// Each table that a statement reads, with the place of its name.
    reads: Vec<(TableName, TextSize)>,
}

struct FileSummary {
    facts: FileFacts,
    written: Vec<(TableName, Logic)>,
    estimates: Vec<(Reader, Estimate)>,
    flows: Vec<flow::Flow>,
}

impl<'db> Side<'db> {
    /// `prefix` is left out of the paths that are shown.
    pub fn new(db: &'db Database, files: &[SourceFile], prefix: &str) -> Side<'db> {
        // All that is wanted of a file is taken in one pass, as its trees are freed after that.
        let found = spread_files(db, files, |db, file| {
            let path = shown(db, file, prefix);
            FileSummary {
                facts: facts(db, file),
                written: writes(db, file),
                estimates: reads::of_file(db, file, path),
                flows: flow::of_file(db, file, path),
            }
        });
        let mut facts = Vec::new();
        let mut logic: BTreeMap<TableName, Logic> = BTreeMap::new();
        let mut estimates = Vec::new();
        let mut flows = Vec::new();
        for summary in found {
            facts.push(summary.facts);
            for (table, own) in summary.written {
                logic.entry(table).or_default().merge(own);
            }
            estimates.extend(summary.estimates);
            flows.extend(summary.flows);
        }
        let of_views = spread_files(db, &pulled_views(db, files), |db, file| {
            flow::of_file(db, file, shown(db, file, prefix))
        });
        flows.extend(of_views.into_iter().flatten());
        let mut seen = FxHashSet::default();
        let projects = files
            .iter()
            .map(|file| file.project(db))
            .filter(|it| seen.insert(*it));
        let nodes = crate::named::dbt_nodes(db, files)
            .into_iter()
            .map(|(_, node)| node);
        Side {
            db,
            prefix: prefix.to_owned(),
            graph: Graph::of_flows(flows),
            logic,
            estimates: reads::totals(estimates.into_iter()),
            schemas: projects
                .map(|project| project_schemas(db, project))
                .collect(),
            nodes: nodes.map(|node| (node.table_name(db), node)).collect(),
            files: facts,
        }
    }

    pub(super) fn shown(&self, file: SourceFile) -> String {
        shown(self.db, file, &self.prefix).to_owned()
    }

    /// The tables that it defines, writes or reads.
    pub(super) fn names(&self) -> impl Iterator<Item = &TableName> {
        let declared = self.schemas.iter().flat_map(|it| it.declared_tables());
        let read = self
            .files
            .iter()
            .flat_map(|it| &it.reads)
            .map(|(table, _)| table);
        declared
            .chain(self.nodes.keys())
            .chain(self.logic.keys())
            .chain(read)
    }

    pub(super) fn table(&self, name: &TableName) -> Option<Arc<Table>> {
        let declared = || self.schemas.iter().find_map(|it| it.table(name).found());
        match self.nodes.get(name) {
            Some(node) if node.spec(self.db).kind == NodeKind::Source => {
                declared().or_else(|| Some(node.table(self.db).clone()))
            }
            Some(node) => Some(node.table(self.db).clone()),
            None => declared(),
        }
    }

    /// Whether a statement makes a table, even if its columns are not known.
    pub(super) fn mentions_definition(&self, name: &TableName) -> bool {
        self.logic.get(name).is_some_and(|it| it.is_created)
    }

    pub(super) fn readers<'a>(&'a self, table: &'a TableName) -> impl Iterator<Item = Place> {
        self.files.iter().flat_map(move |facts| {
            let reads = facts.reads.iter().filter(move |(read, _)| read == table);
            reads.map(|(_, offset)| Place::File(facts.file, *offset))
        })
    }

    /// Where a file that is the same in a later state names a column. The files are those of that state.
    pub(super) fn unedited_uses(
        &self,
        table: &TableName,
        column: &Name,
        later: &Side<'_>,
    ) -> Vec<(SourceFile, TextSize)> {
        let symbol = Symbol::Column(table.clone(), column.clone());
        let mut found = Vec::new();
        for facts in self
            .files
            .iter()
            .filter(|it| it.reads.iter().any(|(read, _)| read == table))
        {
            let is_same = |file: &SourceFile| {
                file.path(later.db) == facts.file.path(self.db)
                    && file.text(later.db) == facts.file.text(self.db)
            };
            let Some(same) = later.files.iter().map(|it| it.file).find(is_same) else {
                continue;
            };
            for site in sites_mentioning(self.db, facts.file, column) {
                let named = Binder::new(&site, &Border::Everywhere)
                    .occurrences(&|span| key_at(&site, span) == *column);
                let first = named.iter().find(|it| it.symbol == symbol);
                found.extend(first.map(|it| (same, site.source_range(it.span).start())));
            }
        }
        found
    }

    /// The errors that an earlier state lacks. One that only moved, even to another file, is not among them.
    pub(super) fn failures_since(
        &self,
        before: &Side<'_>,
    ) -> Vec<(SourceFile, TextSize, &Failure)> {
        let mut old: Vec<_> = before
            .failures()
            .map(|(file, _, failure)| (file.path(before.db), failure))
            .collect();
        let mut new: Vec<_> = self.failures().collect();
        for is_same_file in [true, false] {
            new.retain(|(file, _, failure)| {
                let is_alike = |(path, known): &(&str, &Failure)| {
                    (known.code, &known.message) == (failure.code, &failure.message)
                        && (!is_same_file || *path == file.path(self.db))
                };
                old.iter()
                    .position(is_alike)
                    .map(|index| old.swap_remove(index))
                    .is_none()
            });
        }
        new
    }

    fn failures(&self) -> impl Iterator<Item = (SourceFile, TextSize, &Failure)> {
        self.files.iter().flat_map(|facts| {
            facts
                .failures
                .iter()
                .map(|(offset, failure)| (facts.file, *offset, failure))
        })
    }
}

fn shown<'db>(db: &'db Db, file: SourceFile, prefix: &str) -> &'db str {
    let path = file.path(db);
    path.strip_prefix(prefix).unwrap_or(path)
}

pub(super) fn tables_of(tree: &Tree) -> BTreeSet<TableName> {
    let read = tree.table_scans().map(|(_, scan)| &scan.name);
    read.chain(tree.statement.kind.target().map(|it| &it.name))
        .cloned()
        .collect()
}

fn facts(db: &Db, file: SourceFile) -> FileFacts {
    let mut failures: Vec<(TextSize, Failure)> = Vec::new();
    let mut add = |error: &Diagnostic, offset: TextSize, text: &str, site: Option<Site<'_>>| {
        let is_known = failures
            .iter()
            .any(|(at, it)| *at == offset && it.code == error.code);
        failures.extend((error.severity == Severity::Error && !is_known).then(|| {
            let failure = Failure {
                code: error.code,
                message: error.message.clone(),
                text: text.to_owned(),
                statement: site
                    .as_ref()
                    .map(|it| it.statement.text(db).to_owned())
                    .unwrap_or_default(),
                tables: site
                    .as_ref()
                    .map(|it| tables_of(it.tree()))
                    .unwrap_or_default(),
                created: site.and_then(|it| it.created()).map(|(name, _)| name),
            };
            (offset, failure)
        }));
    };
    for error in &semantics::rendering(db, file).errors {
        add(error, error.range.start(), "", None);
    }
    // A later variant that rests on a guess may never occur.
    for (_, variant) in semantics::variants(db, file)
        .enumerate()
        .filter(|(index, it)| *index == 0 || !it.rendered.is_guessed)
    {
        for error in variant.errors(db) {
            let site = variant
                .statement_at(error.range.start())
                .map(|it| Site::new(db, it));
            add(
                &error,
                variant.rendered.map.to_source(error.range).start(),
                &variant.rendered.sql[error.range],
                site,
            );
        }
    }
    let mut reads = Vec::new();
    for site in semantics::statements(db, file)
        .iter()
        .map(|it| Site::new(db, *it))
    {
        let scans = site.tree().table_scans();
        reads.extend(scans.map(|(id, scan)| {
            (
                scan.name.clone(),
                site.source_range(site.tree()[id].span).start(),
            )
        }));
    }
    FileFacts {
        file,
        failures,
        reads,
    }
}

fn writes(db: &Db, file: SourceFile) -> Vec<(TableName, Logic)> {
    all_statements(db, file)
        .filter_map(|located| Logic::of(&Site::new(db, located)))
        .collect()
}
