//! The table that a model, a seed or a source stands for.

use std::sync::Arc;

use catalog::connectors::Offer;
use catalog::{Column, Properties, PropertyValue, Table, TableKind, TableName, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value as Json;
use smol_str::StrExt;
use syntax::ast::{self, AstNode};

use super::{DbtNode, NodeKind, Purpose, config, relation, relations, table_name};
use crate::session::property_value;
use crate::tree::{StatementKind, with_stack};
use crate::{Db, Lookup, Statement, Variant, analyze, variants};

/// `None` unless `ref`, `source` or `this` gave the name. `declared` looks it up in the schema.
pub(crate) fn lookup(
    db: &Db,
    reader: Statement<'_>,
    name: &TableName,
    declared: impl Fn() -> Lookup,
) -> Option<Lookup> {
    let file = reader.file(db);
    let role = file.role(db).as_ref()?;
    let Some(node) = *relations(db, file).get(name)? else {
        return Some(Lookup::Unknown);
    };
    // In a full build, the model's own table is whatever an earlier build left.
    if role.purpose == Purpose::Node(node) && !reader.templated(db).is_incremental {
        return Some(Lookup::Unknown);
    }
    if node.spec(db).kind == NodeKind::Source && relation(db, node).is_known() {
        match declared() {
            Lookup::Found(found) => {
                return Some(Lookup::Found(Arc::new(described(
                    Table::clone(&found),
                    node.documented(db),
                ))));
            }
            missing @ Lookup::Missing(_) if node.measured(db).is_none() => return Some(missing),
            _ => {}
        }
    }
    Some(Lookup::Found(with_stack(|| table(db, node).clone())))
}

#[salsa::tracked]
pub(super) fn table(db: &dyn salsa::Database, node: DbtNode) -> Arc<Table> {
    let (config, documented, kind) = (config(db, node), node.documented(db), node.spec(db).kind);
    let is_enforced = config
        .get("contract")
        .and_then(|contract| contract.get("enforced"))
        == Some(&Json::Bool(true));
    let mut table = match (node.measured(db), node.sql_file(db)) {
        _ if is_enforced && !documented.columns.is_empty() => {
            Table::new(documented.columns.clone())
        }
        (Some(measured), None) => measured.clone(),
        // The SQL may have changed since it was measured.
        (Some(measured), Some(_)) => described(inferred(db, node), measured),
        (None, _) => inferred(db, node),
    };
    // dbt adds columns to a snapshot.
    table.is_open |= kind == NodeKind::Snapshot;
    table = described(table, documented);
    table.kind = match (kind, config.get("materialized").and_then(Json::as_str)) {
        (NodeKind::Model, None | Some("view" | "ephemeral")) => TableKind::View,
        (NodeKind::Model, Some("materialized_view")) => TableKind::MaterializedView,
        _ => TableKind::Table,
    };
    table.properties = properties(config);
    let (name, session) = (table_name(relation(db, node)), Properties::default());
    let settings = node.dbt(db).project(db).settings(db);
    if let Some(offer) =
        Offer::of(settings, &session, &name.catalog).filter(|_| table.kind == TableKind::Table)
    {
        let stored =
            |column: &Column| offer.stored_type(&column.ty, &table, kind == NodeKind::Source);
        let types: Vec<Type> = table.columns.iter().map(stored).collect();
        table
            .columns
            .iter_mut()
            .zip(types)
            .for_each(|(column, ty)| column.ty = ty);
        offer.add_hidden_columns(&mut table);
    }
    Arc::new(table)
}

/// Adds what another account of a table knows and this one does not. It never opens or closes the table.
fn described(mut table: Table, other: &Table) -> Table {
    let mut left: FxHashMap<&str, &Column> = other
        .columns
        .iter()
        .map(|column| (&*column.name, column))
        .collect();
    for column in &mut table.columns {
        let Some(known) = left.remove(&*column.name) else {
            continue;
        };
        column.comment = column.comment.take().or_else(|| known.comment.clone());
        if column.ty == Type::Unknown {
            column.ty = known.ty.clone();
        }
    }
    if table.is_open {
        table.columns.extend(
            other
                .columns
                .iter()
                .filter(|column| left.remove(&*column.name).is_some())
                .cloned(),
        );
    }
    Table {
        comment: table.comment.or_else(|| other.comment.clone()),
        ..table
    }
}

/// The columns of its query, as far as all variants of the full build agree.
fn inferred(db: &Db, node: DbtNode) -> Table {
    let unknown = Table {
        is_open: true,
        ..Table::default()
    };
    let Some(file) = node.sql_file(db).filter(|_| is_acyclic(db, node)) else {
        return unknown;
    };
    let builds = variants(db, file).filter(|variant| !variant.rendered.is_incremental);
    let agreed = builds
        .map(|variant| outputs(db, variant).unwrap_or_else(|| unknown.clone()))
        .reduce(|mut table, other| {
            table.is_open |= other.is_open || other.columns.len() != table.columns.len();
            for column in &mut table.columns {
                let same = other.column(&column.name);
                table.is_open |= same.is_none();
                if same.is_some_and(|same| same.ty != column.ty) {
                    column.ty = Type::Unknown;
                }
            }
            table
        });
    let table = agreed.unwrap_or(unknown);
    Table {
        is_open: table.is_open || crate::rendering(db, file).is_cut_short,
        ..table
    }
}

fn outputs(db: &Db, variant: Variant<'_>) -> Option<Table> {
    let [only] = variant.statements else {
        return None;
    };
    let tree = &analyze(db, only.statement).tree;
    let StatementKind::Query(query) = tree.statement.kind else {
        return None;
    };
    let mut table = Table {
        is_open: tree[query].is_open || only.statement.is_broken(db),
        ..Table::default()
    };
    let mut seen = FxHashSet::default();
    for column in tree[query].columns.iter().map(|column| &tree[*column]) {
        let name = column
            .name
            .as_ref()
            .map(|name| name.to_lowercase_smolstr())
            .filter(|name| seen.insert(name.clone()));
        let is_sure = column.ty != Type::Null && !only.statement.is_broken(db);
        table.columns.extend(name.map(|name| {
            Column::new(
                name,
                if is_sure {
                    column.ty.clone()
                } else {
                    Type::Unknown
                },
            )
        }));
    }
    Some(table)
}

/// Whether no chain of `ref`s from a node comes back on itself. Analysis follows only such chains.
#[salsa::tracked(returns(copy), cycle_result = in_cycle)]
fn is_acyclic(db: &dyn salsa::Database, node: DbtNode) -> bool {
    let Some(file) = node.sql_file(db) else {
        return true;
    };
    relations(db, file)
        .values()
        .flatten()
        .all(|parent| *parent == node || with_stack(|| is_acyclic(db, *parent)))
}

fn in_cycle(_: &dyn salsa::Database, _: salsa::Id, _: DbtNode) -> bool {
    false
}

/// dbt-trino takes each property as SQL, and dbt-athena takes partitions as a list.
fn properties(config: &super::Config) -> Properties {
    let mut properties = Properties::default();
    for (key, value) in config
        .get("properties")
        .and_then(Json::as_object)
        .into_iter()
        .flatten()
    {
        let sql = value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned);
        let parse = syntax::parse(&format!("SELECT {sql}"));
        let is_known = parse.errors().is_empty() && !sql.contains(template::UNKNOWN);
        let expr = parse
            .syntax()
            .descendants()
            .find_map(ast::Expr::cast)
            .filter(|_| is_known);
        properties.set(key.to_lowercase_smolstr(), property_value(expr));
    }
    if let Some(columns) = config.get("partitioned_by").and_then(Json::as_array) {
        let is_iceberg = config.get("table_type").is_some_and(|it| it == "iceberg");
        let column = |it: &Json| {
            it.as_str()
                .map_or(PropertyValue::Unknown, |it| PropertyValue::Text(it.into()))
        };
        let key = if is_iceberg {
            "partitioning"
        } else {
            "partitioned_by"
        };
        properties.set(
            key.into(),
            PropertyValue::Array(columns.iter().map(column).collect()),
        );
    }
    properties
}
