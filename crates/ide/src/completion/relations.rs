//! Catalogs, schemas, tables and CTEs.

use semantics::dbt::{DbtNode, NodeKey};
use std::collections::BTreeSet;

use catalog::connectors::Offer;
use catalog::{Name, TableName};
use rustc_hash::FxHashSet;
use semantics::tree::{Origin, Target};
use syntax::SyntaxKind;
use syntax::ast::{self, AstNode};

use super::context::{Context, PLACEHOLDER, Place};
use super::{CompletionKind, List};
use crate::markdown::prose;

/// Past this many matching tables, no more are looked up to see what columns they have.
const MAX_EXAMINED_TABLES: usize = 100;

pub(super) fn catalogs(list: &mut List, place: &Place) {
    let settings = place.schemas.settings();
    let declared = place
        .schemas
        .declared_tables()
        .into_iter()
        .map(|name| name.catalog.clone());
    let built_in = ["system", "tpcds", "tpch"].map(Name::new_static);
    let names: BTreeSet<Name> = settings
        .catalogs
        .keys()
        .cloned()
        .chain(declared)
        .chain(built_in)
        .collect();
    for name in names.iter().filter(|name| !name.is_empty()) {
        if let Some(candidate) = list.add_name(CompletionKind::Catalog, name, -2.0) {
            candidate.item.detail = settings.connector(name).map(Into::into);
        }
    }
}

/// The catalogs and schemas that may follow what is written.
pub(super) fn namespaces(list: &mut List, place: &Place) {
    let catalog = match &place.qualifier()[..] {
        [] => {
            catalogs(list, place);
            place.session().catalog.clone()
        }
        [catalog] => catalog.clone(),
        _ => return,
    };
    for schema in place
        .schemas
        .schema_names(&catalog)
        .iter()
        .filter(|name| *name != PLACEHOLDER)
    {
        if schema != "information_schema" || !catalog.is_empty() {
            list.add_name(CompletionKind::Schema, schema, -2.0);
        }
    }
}

pub(super) fn tables(list: &mut List, place: &Place) {
    namespaces(list, place);
    let tree = place.tree();
    let session = place.session();
    let qualifier = place.qualifier();
    let wanted = Wanted::new(place);
    let home = if qualifier.is_empty() {
        Some((session.catalog.clone(), session.schema.clone()))
    } else {
        session.schema_name(&qualifier)
    };
    let Some((catalog, schema)) = home else {
        return;
    };
    let local = place
        .schemas
        .table_names(&catalog, &schema)
        .into_iter()
        .map(|table| TableName::new(catalog.clone(), schema.clone(), table));
    let mut names: Vec<TableName> = local.collect();
    if qualifier.is_empty() {
        names.extend(
            place
                .schemas
                .declared_tables()
                .into_iter()
                .filter(|it| (&it.catalog, &it.schema) != (&catalog, &schema))
                .cloned(),
        );
        let is_read = matches!(
            place.owner.kind(),
            SyntaxKind::TABLE_REF | SyntaxKind::TABLE_QUERY
        );
        for (id, cte) in tree
            .ctes()
            .filter(|(_, cte)| is_read && cte.visibility.contains_inclusive(place.offset()))
        {
            let columns = tree[cte.scan]
                .columns
                .iter()
                .filter_map(|id| Some(tree[*id].name.as_ref()?.to_lowercase().into()));
            // A CTE is written to be read, most often by what comes next.
            let is_unread = !tree
                .references
                .iter()
                .any(|it| it.target == Target::Cte(id));
            let score = 8.0 + wanted.score(&cte.name, columns) + if is_unread { 6.0 } else { 0.0 };
            list.add(
                CompletionKind::Cte,
                &cte.name,
                place.text(cte.declaration),
                score,
            );
        }
    }
    used_tables(list, place, &qualifier);
    if qualifier.is_empty() && list.cx.quote.is_none() {
        dbt_nodes(list);
    }
    if let Some((table, _)) = list.cx.typed.split_once('$') {
        let base = TableName::new(catalog.clone(), schema.clone(), table);
        let offer = Offer::of(place.schemas.settings(), &session.properties, &catalog);
        if let Some((offer, found)) = offer.zip(place.schemas.table(&base).found()) {
            let name = |suffix| TableName {
                table: format!("{table}${suffix}").into(),
                ..base.clone()
            };
            names.extend(offer.metadata_tables(&found).map(|it| name(&it.suffix)));
        }
    }
    names.retain(|name| list.wants(&name.table));
    for (index, name) in names.iter().enumerate() {
        let lookup = (index < MAX_EXAMINED_TABLES).then(|| place.schemas.table(name));
        if matches!(lookup, Some(semantics::Lookup::Missing(_))) {
            continue;
        }
        let table = lookup.and_then(semantics::Lookup::found);
        let path = if qualifier.is_empty() {
            path_from(place, list.cx, name)
        } else {
            String::new()
        };
        let columns = table
            .iter()
            .flat_map(|table| &table.columns)
            .map(|column| column.name.clone());
        let score = if path.is_empty() { 3.0 } else { 1.0 } + wanted.score(&name.table, columns);
        if let Some(candidate) = list.add_name(CompletionKind::Table, &name.table, score) {
            candidate.item.text.insert_str(0, &path);
            candidate.item.label = candidate.item.text.clone();
            candidate.item.detail = table.as_ref().map(|table| table.kind.to_string());
            candidate.item.documentation =
                table.and_then(|table| table.comment.as_deref().map(prose));
        }
    }
}

/// What must stand before a table's own name, given the session's catalog and schema.
pub(super) fn path_from(place: &Place, cx: &Context, name: &TableName) -> String {
    let session = place.session();
    let parts = match (
        name.catalog == session.catalog,
        name.schema == session.schema,
    ) {
        (true, true) => vec![],
        (true, false) => vec![&name.schema],
        (false, _) => vec![&name.catalog, &name.schema],
    };
    parts
        .iter()
        .filter(|part| !part.is_empty())
        .map(|part| cx.identifier(part) + ".")
        .collect()
}

/// The next part of each table name that other files read. In a project without DDL, that is all there is to go by.
fn used_tables(list: &mut List, place: &Place, qualifier: &[Name]) {
    // In a dbt project a bare name is a CTE of that file.
    let is_dbt = list.cx.file.role(list.cx.db).is_some();
    let used = list
        .usage
        .vocabulary
        .tables
        .iter()
        .filter(|parts| parts.len() > 1 || !is_dbt);
    for parts in used {
        let Some([next, rest @ ..]) = parts.strip_prefix(qualifier) else {
            continue;
        };
        let is_missing = || {
            let name = place.session().table_name(parts);
            name.is_none_or(|name| {
                matches!(place.schemas.table(&name), semantics::Lookup::Missing(_))
            })
        };
        if list.wants(next) && !is_missing() {
            let kind = if rest.is_empty() {
                CompletionKind::Word
            } else {
                CompletionKind::Schema
            };
            list.add_name(kind, next, -3.0);
        }
    }
}

/// Each model and source, as the tag that names it.
fn dbt_nodes(list: &mut List) {
    let db = list.cx.db;
    let Some(role) = list.cx.file.role(db) else {
        return;
    };
    let own = DbtNode::of_file(db, list.cx.file);
    for (key, nodes) in role.dbt.nodes(db) {
        let (NodeKey::Model(name) | NodeKey::Source(_, name)) = key;
        if list.wants(name)
            && nodes.first() != own.as_ref()
            && let Some(candidate) = list.add(CompletionKind::Table, name, dbt_call(key), 0.0)
        {
            candidate.item.label = name.to_string();
            candidate.item.detail = Some(candidate.item.text.clone());
        }
    }
}

pub(super) fn dbt_call(key: &NodeKey) -> String {
    let quoted = |name: &Name| format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"));
    match key {
        NodeKey::Model(name) => format!("{{{{ ref({}) }}}}", quoted(name)),
        NodeKey::Source(source, table) => {
            format!("{{{{ source({}, {}) }}}}", quoted(source), quoted(table))
        }
    }
}

/// The names that the statement takes on trust from the table being typed.
struct Wanted {
    columns: FxHashSet<Name>,
    qualifiers: FxHashSet<Name>,
}

impl Wanted {
    fn new(place: &Place) -> Wanted {
        let tree = place.tree();
        let trusted = tree
            .references
            .iter()
            .filter_map(|reference| match reference.target {
                Target::Column(id) if matches!(tree[id].origin, Origin::Unknown(_)) => {
                    Some(tree[id].name.as_ref()?.to_lowercase().into())
                }
                _ => None,
            });
        let bases = place
            .root
            .descendants()
            .filter_map(ast::Dereference::cast)
            .filter_map(|it| it.base()?.name_parts()?.pop());
        let known: FxHashSet<&Name> = tree
            .sources()
            .filter_map(|(_, source)| source.qualifier.last())
            .collect();
        Wanted {
            columns: trusted.collect(),
            qualifiers: bases
                .map(|name| name.key())
                .filter(|key| !known.contains(key))
                .collect(),
        }
    }

    fn score(&self, name: &Name, columns: impl Iterator<Item = Name>) -> f32 {
        let supplied = columns
            .filter(|column| self.columns.contains(column))
            .count();
        let share = if supplied == 0 {
            0.0
        } else {
            4.0 + 8.0 * supplied as f32 / self.columns.len() as f32
        };
        share
            + if self.qualifiers.contains(name) {
                12.0
            } else {
                0.0
            }
    }
}
