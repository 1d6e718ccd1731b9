//! What one statement reads, and where that goes.

use std::collections::BTreeSet;
use std::rc::Rc;

use catalog::{Name, TableName};
use semantics::tree::{
    Assignment, ColumnId, Lineage, Passage, Role, ScanId, SourceColumn, Sources, StatementKind,
    Tree,
};
use semantics::{Db, SourceFile};

use super::{Node, Place};
use crate::site::{Site, all_statements};

type NamedValue = (Option<Name>, Rc<Sources>);

pub(crate) struct Flow {
    pub place: Place,
    /// `None` for a query.
    pub target: Option<TableName>,
    pub reads: BTreeSet<TableName>,
    /// Each column that it writes or returns, by name if that is known, with what it is computed from.
    pub values: Vec<(Option<Name>, BTreeSet<Passage>)>,
    /// What decides its rows.
    conditions: BTreeSet<(Passage, Role)>,
    /// A table of unknown columns, all of which it hands on under their own names.
    starred: Option<TableName>,
    /// Where some column comes from, or where it goes, is not known.
    pub is_partial: bool,
    pub is_broken: bool,
}

pub(crate) fn of_file(db: &Db, file: SourceFile, path: &str) -> Vec<Flow> {
    let line_ends: Vec<usize> = crate::words::line_ends(file.text(db)).collect();
    let flow = |located| {
        let site = Site::new(db, located);
        let start = usize::from(site.source_range(site.root.text_range()).start());
        Flow::new(
            &site,
            Place {
                path: path.to_owned(),
                line: line_ends.partition_point(|end| *end < start) + 1,
            },
        )
    };
    all_statements(db, file).filter_map(flow).collect()
}

/// The columns that a statement writes or returns, and the query whose names they take.
fn values(tree: &Tree, lineage: &mut Lineage) -> (Vec<NamedValue>, Option<ScanId>) {
    let mut assigned = |it: &Assignment| (Some(it.column.clone()), lineage.of_value(it.value));
    match &tree.statement.kind {
        StatementKind::Update { assignments, .. } => {
            (assignments.iter().map(assigned).collect(), None)
        }
        StatementKind::Merge { cases, .. } => (
            cases
                .iter()
                .flat_map(|case| &case.assignments)
                .map(&mut assigned)
                .collect(),
            None,
        ),
        StatementKind::Insert { columns, query, .. } => {
            let name = |index: usize| {
                columns
                    .get(index)
                    .filter(|_| !tree[*query].is_open)
                    .cloned()
            };
            let outputs = tree[*query].columns.iter().enumerate();
            (
                outputs
                    .map(|(index, id)| (name(index), lineage.trace(*id)))
                    .collect(),
                None,
            )
        }
        &StatementKind::Query(query)
        | &StatementKind::Create {
            query: Some(query), ..
        } => {
            let name = |id: ColumnId| Some(tree[id].name.as_ref()?.to_lowercase().into());
            let outputs = tree[query]
                .columns
                .iter()
                .map(|&id| (name(id), lineage.trace(id)));
            (outputs.collect(), Some(query))
        }
        _ => (Vec::new(), None),
    }
}

impl Flow {
    fn new(site: &Site, place: Place) -> Option<Flow> {
        let tree = site.tree();
        let kind = &site.tree().statement.kind;
        let root = kind.root()?;
        let target = site
            .created()
            .map(|(name, _)| name)
            .or_else(|| Some(kind.target()?.name.clone()));
        let target = target.filter(|_| !tree.statement.is_wrapped);
        let mut lineage = Lineage::new(tree);
        let ((values, query), rows) = (values(tree, &mut lineage), lineage.row_sources());
        let starred = query
            .filter(|it| tree[*it].is_open)
            .and_then(|it| tree.open_table(it));
        let is_partial = values
            .iter()
            .any(|(name, sources)| sources.is_partial || name.is_none() && target.is_some())
            || rows.iter().any(|(_, sources)| sources.is_partial)
            || tree.output().is_some() && tree[root].is_open && starred.is_none();
        let conditions = rows
            .iter()
            .flat_map(|(role, sources)| sources.passages.iter().map(|it| (it.clone(), *role)));
        Some(Flow {
            place,
            target,
            reads: tree
                .table_scans()
                .map(|(_, scan)| scan.name.clone())
                .collect(),
            values: values
                .into_iter()
                .map(|(name, sources)| (name, sources.passages.clone()))
                .collect(),
            conditions: conditions.collect(),
            starred: starred.map(|scan| scan.name.clone()),
            is_partial,
            is_broken: site.statement.is_broken(site.db),
        })
    }

    /// Its target or, if that has a name, one column or field of it.
    fn end(&self, column: Option<&Name>, path: Vec<Name>) -> Node {
        match (&self.target, column) {
            (Some(table), Some(column)) => {
                let column = SourceColumn {
                    table: table.clone(),
                    column: column.clone(),
                };
                Node::part_of(column, path)
            }
            (Some(table), None) => Node::Table(table.clone()),
            (None, _) => Node::Query(self.place.clone()),
        }
    }

    /// What it does with the columns of a table that it reads, after a `None` for reading it at all.
    fn roles(&self, table: &TableName) -> impl Iterator<Item = Option<Role>> {
        let is_value = self.starred.as_ref() == Some(table)
            || self
                .values
                .iter()
                .flat_map(|(_, sources)| sources)
                .any(|it| it.column.table == *table);
        let conditions = self
            .conditions
            .iter()
            .filter(move |(it, _)| it.column.table == *table)
            .map(|(_, role)| *role);
        std::iter::once(None).chain(
            is_value
                .then_some(Role::Value)
                .into_iter()
                .chain(conditions)
                .map(Some),
        )
    }

    /// What it makes of a table, a column or a field that it reads.
    pub fn uses(&self, node: &Node) -> Vec<(Node, Option<Role>)> {
        let rows = || self.end(None, Vec::new());
        if let Node::Table(table) = node {
            return self.roles(table).map(|role| (rows(), role)).collect();
        }
        let Some((column, field)) = node.as_part() else {
            return Vec::new();
        };
        let path_in = |passage: &Passage| match field {
            _ if passage.column != *column => None,
            // A whole column is followed into whole columns.
            [] => Some(Vec::new()),
            _ => passage.path_of(field),
        };
        let mut found = Vec::new();
        for (name, passages) in &self.values {
            for path in passages.iter().filter_map(path_in) {
                found.push((self.end(name.as_ref(), path), Some(Role::Value)));
            }
        }
        if self.starred.as_ref() == Some(&column.table) {
            found.push((
                self.end(Some(&column.column), field.to_vec()),
                Some(Role::Value),
            ));
        }
        let conditions = self
            .conditions
            .iter()
            .filter(|(it, _)| path_in(it).is_some());
        found.extend(conditions.map(|(_, role)| (rows(), Some(*role))));
        found
    }

    /// What it takes its target, or a column or a field of that, from.
    pub fn sources(&self, node: &Node) -> Vec<(Node, Option<Role>)> {
        let Some((SourceColumn { column, .. }, field)) = node.as_part() else {
            let links = |table| {
                self.roles(table)
                    .map(|role| (Node::Table(TableName::clone(table)), role))
            };
            return self.reads.iter().flat_map(links).collect();
        };
        let own: Vec<_> = self
            .values
            .iter()
            .filter(|(name, _)| name.as_ref() == Some(column))
            .collect();
        let starred = self.starred.clone().filter(|_| own.is_empty());
        // A `DELETE` bears on every column, and an `UPDATE` only on those that it sets.
        if own.is_empty() && starred.is_none() && !self.values.is_empty() {
            return Vec::new();
        }
        let starred = starred.map(|table| {
            Passage::whole(SourceColumn {
                table,
                column: column.clone(),
            })
        });
        let of_column = own
            .into_iter()
            .flat_map(|(_, passages)| passages)
            .cloned()
            .chain(starred);
        let narrowed =
            |passage: Passage| field.iter().try_fold(passage, |it, name| it.to_field(name));
        let values = of_column.filter_map(narrowed).map(|it| (it, Role::Value));
        let all = values.chain(self.conditions.iter().cloned());
        all.map(|(it, role)| (Node::part_of(it.column, it.from), Some(role)))
            .collect()
    }
}
