//! Columns that are not in scope: those of a `FROM` that is still to be written, and those of a table with no definition.

use std::sync::Arc;

use catalog::{Name, Table, TableName, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::dbt::{DbtNode, NodeKey};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, TextEdit};

use super::context::{PLACEHOLDER, Place};
use super::expectation::Expectation;
use super::relations::{dbt_call, path_from};
use super::{CompletionKind, List};

/// No more tables than this are looked up for one list. The columns of the rest come from the project's vocabulary.
const MAX_TABLES: usize = 1000;
/// The same for dbt models whose columns only their SQL gives, as that has to be analysed.
const MAX_ANALYSED_MODELS: usize = 10;

/// What a `FROM` could name.
struct Relation {
    /// Its last part.
    name: Name,
    /// As it is to be written.
    text: String,
    columns: Vec<(Name, Type)>,
    score: f32,
}

/// Adds the names that the project uses for columns, first those that it writes after `qualifier`.
pub(super) fn used_columns(list: &mut List, expectation: &Expectation, qualifier: Option<&Name>) {
    let vocabulary = list.usage.vocabulary;
    let own = &list.usage.own_names.columns;
    let own_qualified = own
        .iter()
        .filter(|(it, _)| Some(it) == qualifier)
        .map(|(_, name)| name);
    let others_qualified = qualifier.and_then(|it| vocabulary.qualified.get(it));
    let qualified: FxHashSet<Name> = own_qualified
        .chain(others_qualified.into_iter().flatten())
        .cloned()
        .collect();
    let own: Vec<Name> = own.iter().map(|(_, name)| name.clone()).collect();
    for name in own.iter().chain(&vocabulary.columns) {
        if !list.wants(name) {
            continue;
        }
        let score =
            expectation.score_name(name) + if qualified.contains(name) { 4.0 } else { -2.0 };
        if let Some(candidate) = list.add_name(CompletionKind::Word, name, score) {
            candidate.item.detail = Some("used in the project".into());
        }
    }
}

/// The `SELECT` whose list the cursor is in, if it has no `FROM`.
pub(super) fn select_without_from(place: &Place) -> Option<ast::SelectClause> {
    let select = place.select().filter(|it| it.from_clause().is_none())?;
    let clause = select.select_clause()?;
    clause
        .syntax()
        .text_range()
        .contains(place.offset())
        .then_some(clause)
}

/// Adds the columns of every table that might follow. One that only one table can supply brings that table's `FROM`.
pub(super) fn columns_before_from(
    list: &mut List,
    place: &Place,
    clause: &ast::SelectClause,
    expectation: &Expectation,
) {
    let listed: FxHashSet<Name> = clause
        .syntax()
        .descendants()
        .filter(|it| it.kind() == SyntaxKind::COLUMN_REF)
        .filter_map(|it| Some(it.children().find_map(ast::Name::cast)?.key()))
        .filter(|it| it != PLACEHOLDER)
        .collect();
    let relations = relations(list, place);
    let mut suppliers: FxHashMap<&Name, Vec<&Relation>> = FxHashMap::default();
    let start = list.found.len();
    let mut added = Vec::new();
    for relation in &relations {
        let supplied = relation
            .columns
            .iter()
            .filter(|(name, _)| listed.contains(name))
            .count();
        let share = supplied as f32 / listed.len().max(1) as f32;
        for (name, ty) in relation
            .columns
            .iter()
            .filter(|(name, _)| name != PLACEHOLDER)
        {
            if !list.wants(name) {
                continue;
            }
            if supplied == listed.len() {
                suppliers.entry(name).or_default().push(relation);
            }
            let score = relation.score
                + 4.0 * share
                + expectation.score_name(name)
                + expectation.score_type(ty);
            if let Some(candidate) = list.add_name(CompletionKind::Column, name, score) {
                let ty = if ty.is_known() {
                    format!("{ty}, ")
                } else {
                    String::new()
                };
                candidate.item.detail = Some(format!("{ty}in {}", relation.name));
                added.push(name);
            }
        }
    }
    let cx = list.cx;
    for (candidate, name) in list.found[start..].iter_mut().zip(added) {
        if let Some([only]) = suppliers.get(name).map(Vec::as_slice) {
            candidate.item.also = cx.place_after(clause.syntax()).map(|range| TextEdit {
                range,
                text: from_clause(cx.before(), clause, &only.text),
            });
        }
    }
    for (_, cte) in visible_ctes(place) {
        list.add(
            CompletionKind::Alias,
            &cte.name,
            place.text(cte.declaration),
            2.0,
        );
    }
}

/// Adds the columns of the CTE or table that is called `qualifier`, which `FROM` does not name yet.
pub(super) fn members_before_from(
    list: &mut List,
    place: &Place,
    qualifier: &Name,
    expectation: &Expectation,
) {
    for relation in relations(list, place)
        .iter()
        .filter(|it| it.name == *qualifier)
    {
        for (name, ty) in &relation.columns {
            let score = 6.0 + expectation.score_name(name) + expectation.score_type(ty);
            if let Some(candidate) = list.add_name(CompletionKind::Column, name, score) {
                candidate.item.detail = ty.is_known().then(|| ty.to_string());
            }
        }
    }
}

/// On a line of its own if the select list is, and in the letter case of `SELECT`.
fn from_clause(before: &str, clause: &ast::SelectClause, table: &str) -> String {
    let written = clause.syntax().to_string();
    let keyword = if written.starts_with('s') {
        "from"
    } else {
        "FROM"
    };
    let line_breaks = written
        .split(PLACEHOLDER)
        .next()
        .unwrap_or("")
        .matches('\n')
        .count();
    if line_breaks == 0 {
        return format!(" {keyword} {table}");
    }
    let first_line = before.rsplit('\n').nth(line_breaks).unwrap_or("");
    let indent = &first_line[..first_line.len() - first_line.trim_start().len()];
    format!("\n{indent}{keyword} {table}")
}

fn visible_ctes<'a>(
    place: &'a Place,
) -> impl Iterator<Item = (semantics::tree::CteId, &'a semantics::tree::Cte)> {
    place
        .tree()
        .ctes()
        .filter(|(_, cte)| cte.visibility.contains_inclusive(place.offset()))
}

fn relations(list: &List, place: &Place) -> Vec<Relation> {
    let tree = place.tree();
    let mut found = Vec::new();
    for (_, cte) in visible_ctes(place) {
        let columns = tree[cte.scan].columns.iter().map(|id| &tree[*id]);
        found.push(Relation {
            name: cte.name.clone(),
            text: place.text(cte.declaration),
            columns: columns
                .filter_map(|it| Some((it.name.clone()?, it.ty.clone())))
                .collect(),
            score: 4.0,
        });
    }
    let relation = |name: &Name, text: String, table: &Table| Relation {
        name: name.clone(),
        text,
        columns: table
            .visible_columns()
            .map(|it| (it.name.clone(), it.ty.clone()))
            .collect(),
        score: 0.0,
    };
    for (key, table) in dbt_tables(list) {
        let (NodeKey::Model(name) | NodeKey::Source(_, name)) = key;
        found.push(relation(name, dbt_call(key), table));
    }
    for (name, table) in tables(list, place) {
        let text = path_from(place, list.cx, &name) + &syntax::quote_identifier(&name.table);
        found.push(relation(&name.table, text, &table));
    }
    found
}

/// Those that the project creates or reads.
fn tables(list: &List, place: &Place) -> Vec<(TableName, Arc<Table>)> {
    let session = place.session();
    let mut names: Vec<TableName> = place
        .schemas
        .declared_tables()
        .into_iter()
        .cloned()
        .collect();
    let read = list
        .usage
        .vocabulary
        .tables
        .iter()
        .chain(&list.usage.own_names.tables);
    names.extend(read.filter_map(|parts| session.table_name(parts)));
    let local = place
        .schemas
        .table_names(&session.catalog, &session.schema)
        .into_iter();
    names.extend(
        local.map(|it| TableName::new(session.catalog.clone(), session.schema.clone(), it)),
    );
    let mut seen = FxHashSet::default();
    names.retain(|name| seen.insert(name.clone()));
    let look_up = |name: TableName| Some((name.clone(), place.schemas.table(&name).found()?));
    names
        .into_iter()
        .take(MAX_TABLES)
        .filter_map(look_up)
        .collect()
}

fn dbt_tables<'db>(list: &List<'_, 'db>) -> Vec<(&'db NodeKey, &'db Table)> {
    let db = list.cx.db;
    let Some(role) = list.cx.file.role(db) else {
        return Vec::new();
    };
    let own = DbtNode::of_file(db, list.cx.file);
    let nodes = role
        .dbt
        .nodes(db)
        .iter()
        .filter_map(|(key, nodes)| Some((key, *nodes.first()?)));
    let nodes: Vec<_> = nodes.filter(|(_, node)| Some(*node) != own).collect();
    let is_undocumented =
        |node: &DbtNode| node.sql_file(db).is_some() && node.documented(db).columns.is_empty();
    let may_analyse = nodes
        .iter()
        .filter(|(_, node)| is_undocumented(node))
        .count()
        <= MAX_ANALYSED_MODELS;
    let table = |node: DbtNode| match node.measured(db) {
        Some(measured) => measured,
        None if may_analyse && is_undocumented(&node) => &**node.table(db),
        None => node.documented(db),
    };
    nodes
        .into_iter()
        .map(|(key, node)| (key, table(node)))
        .collect()
}
