//! Finds the table that a name on the command line stands for.

use catalog::{Name, TableName};
use rustc_hash::FxHashSet;
use semantics::dbt::{DbtNode, NodeKey, NodeKind};
use semantics::{Db, Lookup, Schemas, SourceFile};

pub(crate) struct Named {
    pub name: TableName,
    pub lookup: Lookup,
    pub node: Option<DbtNode>,
}

/// A dbt node goes by its name in `ref` or `source`, or by that of its table. `None` unless there are one to three parts.
pub(crate) fn named(
    db: &Db,
    schemas: Schemas,
    files: &[SourceFile],
    parts: &[Name],
) -> Option<Named> {
    let written = schemas.session().table_name(parts)?;
    let is_called = |key: &NodeKey| match (key, parts) {
        (NodeKey::Model(own), [name]) => own.eq_ignore_ascii_case(name),
        (NodeKey::Source(own_source, own), [source, name]) => {
            own_source.eq_ignore_ascii_case(source) && own.eq_ignore_ascii_case(name)
        }
        _ => false,
    };
    let nodes = dbt_nodes(db, files);
    let called = nodes
        .iter()
        .find(|(key, node)| is_called(key) && !node.spec(db).is_superseded);
    let node = called
        .or_else(|| {
            nodes
                .iter()
                .find(|(_, node)| node.table_name(db) == written)
        })
        .map(|(_, node)| *node);
    let name = node.map_or(written, |node| node.table_name(db));
    let lookup = match (node, schemas.table(&name)) {
        (Some(node), declared)
            if node.spec(db).kind != NodeKind::Source || !matches!(declared, Lookup::Found(_)) =>
        {
            Lookup::Found(node.table(db).clone())
        }
        (_, declared) => declared,
    };
    Some(Named { name, lookup, node })
}

/// The nodes of all dbt projects that some files are part of.
pub(crate) fn dbt_nodes<'db>(db: &'db Db, files: &[SourceFile]) -> Vec<(&'db NodeKey, DbtNode)> {
    let mut seen = FxHashSet::default();
    let projects = files
        .iter()
        .filter_map(|file| Some(file.role(db).as_ref()?.dbt))
        .filter(|dbt| seen.insert(*dbt));
    let keyed = projects.flat_map(|dbt| dbt.nodes(db));
    keyed
        .flat_map(|(key, nodes)| nodes.iter().map(move |node| (key, *node)))
        .collect()
}
