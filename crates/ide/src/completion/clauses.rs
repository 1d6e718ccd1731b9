//! What belongs to one clause: join conditions, grouping keys, column lists and window names.

use catalog::Name;
use rustc_hash::FxHashSet;
use semantics::tree::{Field, ScanKind, Source, Span, Tree};
use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, quote_identifier};

use super::context::Place;
use super::expectation::{Expectation, likeness};
use super::expressions::{column, qualifier};
use super::{CompletionKind, List};
use crate::markdown::one_line;

const MAX_JOIN_CONDITIONS: usize = 3;

/// The whole of what a clause still lacks.
pub(super) fn phrases(list: &mut List, place: &Place, expected: &syntax::Expected) {
    let parent = place
        .owner
        .parent()
        .filter(|_| place.owner.kind() == COLUMN_REF && list.cx.quote.is_none());
    let Some(parent) = parent else { return };
    let clause = parent
        .ancestors()
        .find(|node| !matches!(node.kind(), AND_EXPR | GROUPING_SET));
    let Some(clause) = clause else { return };
    match clause.kind() {
        ON_CLAUSE if expected.expression => _ = join_conditions(list, place, &clause, ""),
        // Recovery has supplied the `ON` that the text lacks.
        ON_CLAUSE if expected.keywords.contains(&ON_KW) => {
            let on = list.cx.keyword("ON ");
            join_conditions(list, place, &clause, &on);
        }
        GROUP_BY_CLAUSE if expected.expression => _ = grouping_keys(list, place, &clause),
        _ => {}
    }
}

fn add_phrase(list: &mut List, text: String, detail: &str, score: f32) {
    if let Some(candidate) = list.add(CompletionKind::Phrase, &text.to_lowercase(), text, score) {
        candidate.item.label = one_line(&candidate.item.label);
        candidate.item.detail = Some(detail.into());
    }
}

fn join_conditions(list: &mut List, place: &Place, on: &SyntaxNode, prefix: &str) -> Option<()> {
    let tree = place.tree();
    let join = on.parent()?;
    let joined = ast::Join::cast(join)?.rhs()?.syntax().text_range();
    let own = place
        .sources()
        .filter(|(depth, _)| *depth == 0)
        .map(|(_, source)| source);
    let (right, left): (Vec<&Source>, Vec<&Source>) = own.partition(|it| {
        it.declaration
            .is_some_and(|span| joined.contains_range(span))
    });
    let written = one_line(&on.to_string()).to_lowercase();
    let mut found = Vec::new();
    for (new, old) in right
        .iter()
        .flat_map(|new| left.iter().rev().map(move |old| (*new, *old)))
    {
        let (Some(new_name), Some(old_name)) = (qualifier(place, new), qualifier(place, old))
        else {
            continue;
        };
        let keys = |source: &Source| {
            source
                .fields
                .iter()
                .filter(|field| is_key(&field.key))
                .cloned()
                .collect::<Vec<_>>()
        };
        let new_keys = keys(new);
        let old_keys = keys(old);
        for (a, b) in new_keys
            .iter()
            .flat_map(|a| old_keys.iter().map(move |b| (a, b)))
        {
            let affinity = affinity(tree, (new, a), (old, b));
            if affinity < 0.7
                || catalog::common_supertype(&tree[a.column].ty, &tree[b.column].ty).is_none()
            {
                continue;
            }
            let a = format!("{new_name}.{}", quote_identifier(&a.key));
            let b = format!("{old_name}.{}", quote_identifier(&b.key));
            if ![format!("{a} = {b}"), format!("{b} = {a}")]
                .iter()
                .any(|it| written.contains(&it.to_lowercase()))
            {
                // It starts with the side that the user has begun.
                let is_flipped = !a.to_lowercase().starts_with(&list.cx.typed)
                    && b.to_lowercase().starts_with(&list.cx.typed);
                found.push((
                    affinity,
                    if is_flipped {
                        format!("{b} = {a}")
                    } else {
                        format!("{a} = {b}")
                    },
                ));
            }
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (affinity, text) in found.into_iter().take(MAX_JOIN_CONDITIONS) {
        add_phrase(
            list,
            format!("{prefix}{text}"),
            "join condition",
            30.0 * affinity,
        );
    }
    Some(())
}

fn is_key(name: &str) -> bool {
    name == "id"
        || [
            "_id", "key", "_sk", "_code", "_number", "_no", "uuid", "sku",
        ]
        .iter()
        .any(|end| name.ends_with(end))
}

/// From 0 to 1: how likely two key columns are to refer to the same thing.
fn affinity(tree: &Tree, a: (&Source, &Field), b: (&Source, &Field)) -> f32 {
    // A bare `id` is the id of its table: `customers.id` goes with `customer_id`.
    let full_name = |(source, field): (&Source, &Field)| {
        let table = match source.scan.map(|scan| &tree[scan].kind) {
            Some(ScanKind::Table(scan)) => scan.name.table.clone(),
            Some(ScanKind::CteReference(cte)) => tree[*cte].name.clone(),
            _ => source.qualifier.last().cloned().unwrap_or_default(),
        };
        let singular = table.strip_suffix("ies").map(|stem| format!("{stem}y"));
        let singular =
            singular.unwrap_or_else(|| table.strip_suffix('s').unwrap_or(&table).to_owned());
        format!(
            "x_{}",
            if field.key == "id" {
                format!("{singular}_id")
            } else {
                field.key.to_string()
            }
        )
    };
    if a.1.key == "id" || b.1.key == "id" {
        likeness(&full_name(a), &full_name(b))
    } else {
        likeness(&a.1.key, &b.1.key)
    }
}

fn grouping_keys(list: &mut List, place: &Place, clause: &SyntaxNode) -> Option<()> {
    let tree = place.tree();
    let plain = |node: &SyntaxNode| {
        node.to_string()
            .to_lowercase()
            .split_whitespace()
            .collect::<String>()
    };
    let present: FxHashSet<String> = clause
        .descendants()
        .filter(|it| it.parent().is_some_and(|it| it.kind() == GROUPING_SET))
        .map(|it| plain(&it))
        .collect();
    let computed: FxHashSet<Span> = tree
        .exprs()
        .filter(|(_, it)| it.is_aggregate() || it.is_window_call())
        .map(|(_, it)| it.span)
        .collect();
    let items = ast::Select::cast(clause.parent()?)?
        .select_clause()?
        .items()
        .zip(1..);
    let mut follows_star = false;
    let missing = items.filter_map(|(item, position): (_, usize)| {
        let ast::SelectItem::SelectExpr(item) = item else {
            follows_star = true;
            return None;
        };
        let value = item.expr()?.syntax().clone();
        let is_key = value.descendants().any(|it| it.kind() == COLUMN_REF)
            && !value
                .descendants()
                .any(|it| computed.contains(&it.text_range()) || it.kind() == GROUPING_EXPR);
        if !is_key || present.contains(&plain(&value)) || present.contains(&position.to_string()) {
            return None;
        }
        if list.cx.is_written(&value) {
            return Some(value.to_string());
        }
        // A copy of what a macro gives would go stale when the macro changes.
        (!follows_star).then(|| position.to_string())
    });
    let missing: Vec<String> = missing.collect();
    (!missing.is_empty())
        .then(|| add_phrase(list, missing.join(", "), "the missing grouping keys", 30.0))
}

/// The columns of `USING`, or those of the table that the statement writes or alters.
pub(super) fn listed_columns(list: &mut List, place: &Place) {
    let (tree, Some(parent)) = (place.tree(), place.owner.parent()) else {
        return;
    };
    let neighbours = if place.owner.kind() == ASSIGNMENT {
        parent.children().collect()
    } else {
        vec![place.owner.clone()]
    };
    let listed: FxHashSet<Name> = neighbours
        .iter()
        .flat_map(SyntaxNode::children)
        .filter_map(ast::Name::cast)
        .map(|it| it.key())
        .collect();
    if parent.kind() == USING_CLAUSE {
        let sides = tree
            .scopes()
            .filter(|(_, scope)| scope.span == place.owner.text_range());
        let sides: Vec<Vec<&Field>> = sides
            .map(|(_, scope)| {
                scope
                    .sources
                    .iter()
                    .flat_map(|id| &tree[*id].fields)
                    .collect()
            })
            .collect();
        let [left, right] = &sides[..] else { return };
        let shared: FxHashSet<&Name> = right.iter().map(|field| &field.key).collect();
        for field in left.iter().filter(|field| {
            !field.is_hidden && shared.contains(&field.key) && !listed.contains(&field.key)
        }) {
            column(
                list,
                place,
                field,
                &Expectation::default(),
                if is_key(&field.key) { 6.0 } else { 0.0 },
            );
        }
        return;
    }
    let is_insert = matches!(parent.kind(), INSERT | MERGE_INSERT);
    let is_new_name = place.owner.kind() == RENAME_COLUMN
        && place.name.syntax().parent().as_ref() == Some(&place.owner);
    let table = tree
        .statement
        .kind
        .target()
        .and_then(|target| target.table.as_ref());
    let Some(table) =
        table.filter(|_| (is_insert || place.owner.kind() != COLUMN_LIST) && !is_new_name)
    else {
        return;
    };
    let missing: Vec<_> = table
        .visible_columns()
        .filter(|column| !listed.contains(&column.name))
        .collect();
    if is_insert && missing.len() > 1 && list.cx.quote.is_none() {
        let names: Vec<String> = missing
            .iter()
            .map(|column| list.cx.identifier(&column.name))
            .collect();
        add_phrase(list, names.join(", "), "the columns of the table", 30.0);
    }
    for column in missing {
        if let Some(candidate) = list.add_name(CompletionKind::Column, &column.name, 4.0) {
            candidate.item.detail = Some(column.ty.to_string());
        }
    }
}

pub(super) fn windows(list: &mut List, place: &Place) {
    for window in place
        .select()
        .and_then(|select| select.window_clause())
        .iter()
        .flat_map(|clause| clause.windows())
    {
        if let Some(name) = window.name() {
            list.add(
                CompletionKind::Alias,
                &name.key(),
                name.syntax().to_string(),
                6.0,
            );
        }
    }
}
