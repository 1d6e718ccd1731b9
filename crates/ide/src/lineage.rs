//! What a table or a column comes from, and what depends on it, across the statements of a project.

pub(crate) mod flow;
#[cfg(test)]
mod tests;

use crate::bindings::{Binder, Border, Symbol, column_read_at, key_at, occurrence_at};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fmt;

use catalog::{Name, TableName, Type};
use flow::Flow;
use rustc_hash::{FxHashMap, FxHashSet};
pub use semantics::tree::Role;
use semantics::tree::SourceColumn;
use semantics::{Database, Project, SourceFile};

use crate::named::{Named, named};
use crate::site::{Site, project_schemas};
use crate::spread::spread_files;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    Column(SourceColumn),
    /// A field of a row, by its path in a column.
    Field(SourceColumn, Vec<Name>),
    Table(TableName),
    /// A statement that returns rows and writes none.
    Query(Place),
}

impl Node {
    fn part_of(column: SourceColumn, path: Vec<Name>) -> Node {
        match path.is_empty() {
            true => Node::Column(column),
            false => Node::Field(column, path),
        }
    }

    /// Its column and the path in that, which is empty for a whole column.
    fn as_part(&self) -> Option<(&SourceColumn, &[Name])> {
        match self {
            Node::Column(column) => Some((column, &[])),
            Node::Field(column, path) => Some((column, path)),
            Node::Table(_) | Node::Query(_) => None,
        }
    }

    pub fn table(&self) -> Option<&TableName> {
        match self {
            Node::Table(table) => Some(table),
            _ => self.as_part().map(|(column, _)| &column.table),
        }
    }
}

/// Where a statement starts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub path: String,
    pub line: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.path, self.line)
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Node::Column(column) => column.fmt(f),
            Node::Field(column, path) => write!(f, "{column}.{}", path.join(".")),
            Node::Table(table) => table.fmt(f),
            Node::Query(place) => place.fmt(f),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Upstream,
    Downstream,
}

/// How two nodes are connected.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Link {
    /// Empty if rows are read but no column, as by `count(*)`.
    pub roles: BTreeSet<Role>,
    pub places: BTreeSet<Place>,
}

/// All that can be reached from one node in one direction.
#[derive(Debug, Default)]
pub struct Reach {
    /// The neighbours of each node, further from the start.
    pub links: BTreeMap<Node, BTreeMap<Node, Link>>,
    /// The statements on the way that are known only in part, so that links may be missing.
    pub gaps: BTreeSet<Place>,
}

/// What the cursor is on: a column or a table. Elsewhere in a model or a `CREATE`, that table.
pub fn node_at(db: &semantics::Db, file: SourceFile, offset: syntax::TextSize) -> Option<Node> {
    if let Some(node) = crate::dbt::node_at(db, file, offset) {
        return Some(Node::Table(node.table_name(db)));
    }
    let (site, offset) = Site::at(db, file, offset)?;
    let created = site.created();
    let Some(found) = occurrence_at(&site, offset) else {
        return created.map(|(table, _)| Node::Table(table));
    };
    let column = key_at(&site, found.span);
    // A column that the statement gives to its table is followed from there, which shows its readers too.
    if let Some((table, Some(_))) = &created
        && Binder::new(&site, &Border::Nowhere)
            .created_column(&column)
            .as_ref()
            == Some(&found.symbol)
    {
        return Some(Node::Column(SourceColumn {
            table: table.clone(),
            column,
        }));
    }
    match (column_read_at(&site, offset), found.symbol) {
        (Some((table, column)), _) => Some(Node::Column(SourceColumn { table, column })),
        (None, Symbol::Table(table)) => Some(Node::Table(table)),
        _ => created.map(|(table, _)| Node::Table(table)),
    }
}

/// The statements of a project that read or write a table.
pub struct Graph {
    flows: Vec<Flow>,
    readers: FxHashMap<TableName, Vec<usize>>,
    writers: FxHashMap<TableName, Vec<usize>>,
}

impl Graph {
    /// `shown` gives the path to show for a file's own.
    pub fn new(
        db: &Database,
        files: &[SourceFile],
        shown: impl Fn(&str) -> String + Sync,
    ) -> Graph {
        let files = [files, &crate::site::pulled_views(db, files)].concat();
        let flows = spread_files(db, &files, |db, file| {
            flow::of_file(db, file, &shown(file.path(db)))
        });
        Graph::of_flows(flows.into_iter().flatten().collect())
    }

    pub(crate) fn of_flows(flows: Vec<Flow>) -> Graph {
        let (mut readers, mut writers) = (
            FxHashMap::<_, Vec<_>>::default(),
            FxHashMap::<_, Vec<_>>::default(),
        );
        for (index, flow) in flows.iter().enumerate() {
            flow.reads
                .iter()
                .for_each(|table| readers.entry(table.clone()).or_default().push(index));
            flow.target
                .iter()
                .for_each(|table| writers.entry(table.clone()).or_default().push(index));
        }
        Graph {
            flows,
            readers,
            writers,
        }
    }

    /// The table, or else the column or the field, that a name stands for. It may leave out the default catalog and schema.
    pub fn find(
        &self,
        db: &Database,
        project: Project,
        files: &[SourceFile],
        name: &str,
    ) -> Result<Node, String> {
        let schemas = project_schemas(db, project);
        let parts = syntax::split_name(name);
        let parts = parts.ok_or_else(|| {
            format!("`{name}` is not of the form catalog.schema.table[.column[.field]]")
        })?;
        let known = |parts: &[Name]| {
            let Named { name, lookup, .. } = named(db, schemas, files, parts)?;
            let table = lookup.found();
            (table.is_some()
                || self.readers.contains_key(&name)
                || self.writers.contains_key(&name))
            .then_some((name, table))
        };
        if let Some((table, _)) = known(&parts) {
            return Ok(Node::Table(table));
        }
        let owner = (1..parts.len())
            .rev()
            .find_map(|end| Some((known(&parts[..end])?, &parts[end], &parts[end + 1..])));
        let advice = |near: Option<String>| {
            near.map(|it| format!("; did you mean `{it}`?"))
                .unwrap_or_default()
        };
        let Some(((table, definition), column, path)) = owner else {
            let names = || {
                schemas
                    .declared_tables()
                    .into_iter()
                    .chain(self.readers.keys())
            };
            let is_like = |it: &&TableName| {
                parts.iter().rev().take(2).any(|part| {
                    *part == it.table || semantics::nearest(part, [&it.table]).is_some()
                })
            };
            let near = names().filter(is_like).min().map(TableName::to_string);
            return Err(format!("no file defines or uses `{name}`{}", advice(near)));
        };
        if let Some(definition) = definition
            .as_ref()
            .filter(|it| !it.is_open && it.column(column).is_none())
        {
            let near = semantics::nearest(
                column,
                definition.visible_columns().map(|it| it.name.to_string()),
            );
            return Err(format!(
                "`{table}` has no column `{column}`{}",
                advice(near)
            ));
        }
        let ty = definition
            .as_ref()
            .and_then(|it| it.column(column))
            .map(|it| &it.ty);
        if let Some(missing) = ty.and_then(|ty| missing_field(ty, path)) {
            return Err(format!("`{table}.{column}` has no field `{missing}`"));
        }
        let column = SourceColumn {
            table,
            column: column.clone(),
        };
        Ok(Node::part_of(column, path.to_vec()))
    }

    /// Each column that statements write to a table, with the columns that its values are computed from.
    pub fn inputs(&self, table: &TableName) -> BTreeMap<&Name, BTreeSet<&SourceColumn>> {
        let mut inputs: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        let flows = self
            .writers
            .get(table)
            .into_iter()
            .flatten()
            .map(|index| &self.flows[*index]);
        for (name, sources) in flows.flat_map(|flow| &flow.values) {
            if let Some(name) = name {
                inputs
                    .entry(name)
                    .or_default()
                    .extend(sources.iter().map(|it| &it.column));
            }
        }
        inputs
    }

    pub fn reach(&self, start: &Node, direction: Direction) -> Reach {
        let mut reach = Reach::default();
        let mut pending = VecDeque::from([start.clone()]);
        let mut seen = FxHashSet::from_iter([start.clone()]);
        while let Some(node) = pending.pop_front() {
            let Some(table) = node.table() else {
                continue;
            };
            let index = if direction == Direction::Upstream {
                &self.writers
            } else {
                &self.readers
            };
            let mut links: BTreeMap<Node, Link> = BTreeMap::new();
            for flow in index
                .get(table)
                .into_iter()
                .flatten()
                .map(|index| &self.flows[*index])
            {
                let found = if direction == Direction::Upstream {
                    flow.sources(&node)
                } else {
                    flow.uses(&node)
                };
                for (other, role) in found.into_iter().filter(|(other, _)| *other != node) {
                    let link = links.entry(other).or_default();
                    link.roles.extend(role);
                    link.places.insert(flow.place.clone());
                }
                if flow.is_broken || flow.is_partial && node.as_part().is_some() {
                    reach.gaps.insert(flow.place.clone());
                }
            }
            pending.extend(
                links
                    .keys()
                    .filter(|other| seen.insert((*other).clone()))
                    .cloned(),
            );
            reach.links.insert(node, links);
        }
        reach
    }
}

/// The first name of a path that a type surely lacks.
fn missing_field<'a>(ty: &Type, path: &'a [Name]) -> Option<&'a Name> {
    let (name, rest) = path.split_first()?;
    let Type::Row(fields) = ty else {
        return ty.is_known().then_some(name);
    };
    let is_named = |own: &Option<Name>| own.as_ref().is_some_and(|it| it.to_lowercase() == *name);
    match fields.iter().find(|field| is_named(&field.name)) {
        Some(field) => missing_field(&field.ty, rest),
        None => Some(name),
    }
}
