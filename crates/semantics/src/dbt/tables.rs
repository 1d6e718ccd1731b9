//! The table that a model, a seed or a source stands for.

use crate::analysis::analyze_afresh;

use std::sync::Arc;

use catalog::connectors::Offer;
use catalog::{Basis, Column, Properties, PropertyValue, Table, TableKind, TableName, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value as Json;
use smol_str::StrExt;
use syntax::ast::{self, AstNode};

use super::{DbtNode, NodeKind, Purpose, config, relation, relations, table_name};
use crate::file::{rendering_of, variants_of};
use crate::memory::in_passing;
use crate::session::property_value;
use crate::tree::{StatementKind, with_stack};
use crate::{Db, HoleKind, Lookup, SourceFile, Statement, Variant, analyze};

/// `None` unless `ref`, `source` or `this` gave the name. `declared` looks it up in the schema.
pub(crate) fn lookup(
    db: &Db,
    reader: Statement<'_>,
    name: &TableName,
    trusts: Basis,
    declared: impl Fn() -> Lookup,
) -> Option<Lookup> {
    let file = reader.file(db);
    let role = file.role(db).as_ref()?;
    let Some(node) = *relations(db, file, reader.templated(db).is_general()).get(name)? else {
        return Some(Lookup::Unknown);
    };
    // In a full build, the model's own table is whatever an earlier build left.
    if role.purpose == Purpose::Node(node) && !reader.templated(db).is_incremental {
        return Some(Lookup::Unknown);
    }
    if node.spec(db).kind == NodeKind::Source && relation(db, node).is_known() {
        match declared() {
            Lookup::Found(found) => {
                let table = described(Table::clone(&found), node.documented(db));
                return Some(Lookup::Found(if table.basis > trusts {
                    found
                } else {
                    Arc::new(table)
                }));
            }
            missing @ Lookup::Missing(_) if node.measured(db).is_none() => return Some(missing),
            _ => {}
        }
    }
    let table = with_stack(|| match table(db, node) {
        table if table.basis > trusts => general_table(db, node),
        table => table,
    });
    Some(Lookup::Found(table.clone()))
}

#[salsa::tracked]
pub(super) fn table(db: &dyn salsa::Database, node: DbtNode) -> Arc<Table> {
    let documented = node.documented(db);
    let table = match (node.measured(db), node.sql_file(db)) {
        _ if let Some(contract) = contract(db, node) => contract,
        (Some(measured), None) => with_documented_columns(measured.clone(), documented),
        // The SQL may have changed since it was measured.
        (Some(measured), Some(_)) => described(selected(db, node).clone(), measured),
        (None, _) => selected(db, node).clone(),
    };
    Arc::new(as_stored(db, node, described(table, documented)))
}

/// What is true of a node's table in every run.
#[salsa::tracked]
fn general_table(db: &dyn salsa::Database, node: DbtNode) -> Arc<Table> {
    let table = match node.sql_file(db) {
        Some(_) => as_stored(db, node, inferred(db, node, true)),
        None => table(db, node).blurred(),
    };
    Arc::new(table)
}

/// dbt refuses to build a model whose columns differ from an enforced contract.
fn contract(db: &Db, node: DbtNode) -> Option<Table> {
    node.has_contract(db)
        .then(|| Table::new(node.documented(db).columns.clone()))
}

#[salsa::tracked]
pub(super) fn selected(db: &dyn salsa::Database, node: DbtNode) -> Table {
    inferred(db, node, false)
}

/// A column that the YAML has and an old `catalog.json` lacks was added since.
fn with_documented_columns(mut table: Table, documented: &Table) -> Table {
    if table.basis == Basis::Evidence {
        let added = documented
            .columns
            .iter()
            .filter(|it| table.column(&it.name).is_none());
        table.columns.extend(added.cloned().collect::<Vec<_>>());
    }
    table
}

/// Adds what the node's materialization and its connector make of a table.
fn as_stored(db: &Db, node: DbtNode, mut table: Table) -> Table {
    let config = config(db, node);
    let kind = node.spec(db).kind;
    // dbt adds columns to a snapshot.
    table.is_open |= kind == NodeKind::Snapshot;
    table.kind = match (kind, config.get("materialized").and_then(Json::as_str)) {
        (NodeKind::Model, None | Some("view" | "ephemeral")) => TableKind::View,
        (NodeKind::Model, Some("materialized_view")) => TableKind::MaterializedView,
        _ => TableKind::Table,
    };
    table.properties = properties(config);
    let name = table_name(relation(db, node));
    let session = Properties::default();
    let settings = node.dbt(db).engine_settings(db);
    // Athena's one catalog is Hive's, which says nothing of how Iceberg stores a type.
    let is_of_connector =
        table.kind == TableKind::Table && table.properties.get("table_type").is_none();
    if let Some(offer) = Offer::of(settings, &session, &name.catalog).filter(|_| is_of_connector) {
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
    table
}

/// Adds what another account of a table knows and this one does not. It never opens or closes the table.
fn described(mut table: Table, other: &Table) -> Table {
    let mut left: FxHashMap<&str, &Column> = other
        .columns
        .iter()
        .map(|column| (&*column.name, column))
        .collect();
    let mut has_borrowed = table.is_open && !left.is_empty();
    for column in &mut table.columns {
        let Some(known) = left.remove(&*column.name) else {
            continue;
        };
        column.comment = column.comment.take().or_else(|| known.comment.clone());
        if column.ty == Type::Unknown && known.ty != Type::Unknown {
            column.ty = known.ty.clone();
            has_borrowed = true;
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
    // Nothing holds the YAML to the truth.
    let borrowed = has_borrowed.then(|| other.basis.max(Basis::Assumption));
    Table {
        basis: table.basis.max(borrowed.unwrap_or_default()),
        comment: table.comment.or_else(|| other.comment.clone()),
        ..table
    }
}

/// The columns of its query.
fn inferred(db: &Db, node: DbtNode, is_general: bool) -> Table {
    match node
        .sql_file(db)
        .filter(|_| is_acyclic(db, node, is_general))
    {
        Some(file) => in_passing(db, file, || agreed_outputs(db, file, is_general)),
        None => unknown_table(),
    }
}

fn unknown_table() -> Table {
    Table {
        is_open: true,
        ..Table::default()
    }
}

/// As far as all variants of the full build agree.
fn agreed_outputs(db: &Db, file: SourceFile, is_general: bool) -> Table {
    let full_builds =
        || variants_of(db, file, is_general).filter(|variant| !variant.rendered.is_incremental);
    let has_possible_build = full_builds().any(|variant| !variant.is_impossible());
    let agreed = full_builds()
        .filter(|variant| !has_possible_build || !variant.is_impossible())
        .map(|variant| outputs(db, variant).unwrap_or_else(unknown_table))
        .reduce(|mut table, other| {
            table.basis = table.basis.max(other.basis);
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
    let mut table = agreed.unwrap_or_else(unknown_table);
    table.columns.shrink_to_fit();
    let rendering = rendering_of(db, file, is_general);
    if is_general && !rendering.is_complete() {
        return table.blurred();
    }
    table.is_open |= rendering.is_cut_short;
    if rendering.may_vary() {
        table.basis = table.basis.max(Basis::Assumption);
    }
    table
}

fn outputs(db: &Db, variant: Variant<'_>) -> Option<Table> {
    let [only] = variant.statements else {
        return None;
    };
    // The tables of a general rendering are asked for all the way upstream, and little else is asked of it.
    let analysis = match variant.is_general() {
        true => Arc::new(analyze_afresh(db, only.statement)),
        false => analyze(db, only.statement),
    };
    let tree = &analysis.tree;
    let StatementKind::Query(query) = tree.statement.kind else {
        return None;
    };
    let is_broken = only.statement.is_broken(db);
    let mut table = Table {
        is_open: tree[query].is_open || is_broken,
        basis: analysis.basis(),
        ..Table::default()
    };
    let mut seen = FxHashSet::default();
    seen.reserve(tree[query].columns.len());
    table.columns.reserve_exact(tree[query].columns.len());
    for column in tree[query].columns.iter().map(|column| &tree[*column]) {
        let name = column
            .name
            .clone()
            .map(syntax::into_lowercase)
            .filter(|name| seen.insert(name.clone()));
        let is_sure = column.ty != Type::Null && !is_broken;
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
    // Such a hole may be a further branch of a `UNION`, with wider types.
    let may_go_on = variant
        .rendered
        .holes
        .iter()
        .any(|hole| hole.kind == HoleKind::Clause);
    Some(if may_go_on && only.statement.templated(db).is_general() {
        table.blurred()
    } else {
        table
    })
}

/// Whether no chain of `ref`s from a node comes back on itself. Analysis follows only such chains.
#[salsa::tracked(returns(copy), cycle_result = in_cycle)]
fn is_acyclic(db: &dyn salsa::Database, node: DbtNode, is_general: bool) -> bool {
    let Some(file) = node.sql_file(db) else {
        return true;
    };
    relations(db, file, is_general)
        .values()
        .flatten()
        .all(|parent| *parent == node || with_stack(|| is_acyclic(db, *parent, is_general)))
}

fn in_cycle(_: &dyn salsa::Database, _: salsa::Id, _: DbtNode, _: bool) -> bool {
    false
}

/// dbt-trino takes each property as SQL, and dbt-athena takes partitions as a list.
pub(crate) fn properties(config: &super::Config) -> Properties {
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
    let table_type = config.get("table_type").and_then(Json::as_str);
    let is_iceberg = table_type.is_some_and(|it| it.eq_ignore_ascii_case("iceberg"));
    if is_iceberg {
        properties.set("table_type".into(), PropertyValue::Text("ICEBERG".into()));
    }
    if let Some(columns) = config.get("partitioned_by").and_then(Json::as_array) {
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
