//! Lists what differs in each table.

use std::collections::BTreeSet;

use catalog::{Name, Table, TableName, Type};

use super::logic::Logic;
use super::{Change, Kind, Side};

pub(super) fn changes(before: &Side<'_>, after: &Side<'_>) -> Vec<Change> {
    let mut found = Vec::new();
    for name in before.names().chain(after.names()).collect::<BTreeSet<_>>() {
        let whole = |kind| Change::new(name, None, name.to_string(), kind);
        let known = found.len();
        match (before.table(name), after.table(name)) {
            (Some(old), Some(new)) => columns(name, &old, &new, &mut found),
            (None, Some(_)) if !before.mentions_definition(name) => found.push(whole(Kind::Added)),
            (Some(_), None) if !after.mentions_definition(name) => found.push(whole(Kind::Removed)),
            (None, None) => {}
            _ => found.push(whole(Kind::Unknown(
                "on one side its definitions disagree, or have an error",
            ))),
        }
        let is_settled = found[known..].iter().any(|it| it.column.is_none());
        match (before.logic.get(name), after.logic.get(name)) {
            _ if is_settled => {}
            (Some(old), Some(new)) => logic(name, old, new, known, &mut found),
            (Some(only), None) | (None, Some(only)) if !only.rows.is_empty() => {
                found.push(whole(Kind::Logic))
            }
            _ => {}
        }
    }
    found
}

fn columns(name: &TableName, old: &Table, new: &Table, found: &mut Vec<Change>) {
    let mut add = |column: &Name, path: &str, kind| {
        found.push(Change::new(
            name,
            Some(column),
            format!("{name}.{path}"),
            kind,
        ))
    };
    for column in old.visible_columns() {
        match new.column(&column.name) {
            Some(same) => types(&column.name, &column.ty, &same.ty, &mut |path, kind| {
                add(&column.name, path, kind)
            }),
            None if new.is_open => add(
                &column.name,
                &column.name,
                Kind::Unknown(
                    "it is no longer listed, but the table may have more columns than are known",
                ),
            ),
            None => add(&column.name, &column.name, Kind::Removed),
        }
    }
    for column in new
        .visible_columns()
        .filter(|it| old.column(&it.name).is_none())
    {
        add(&column.name, &column.name, Kind::Added);
    }
}

/// Two rows with named fields are compared field by field.
fn types(path: &str, old: &Type, new: &Type, add: &mut dyn FnMut(&str, Kind)) {
    if old.is_spelled_like(new) || !old.is_known() || !new.is_known() {
        return;
    }
    let fields = |ty: &Type| -> Option<Vec<(String, Type)>> {
        let Type::Row(fields) = ty else { return None };
        fields
            .iter()
            .map(|it| Some((it.name.as_ref()?.to_lowercase(), it.ty.clone())))
            .collect()
    };
    type Fields = Vec<(String, Type)>;
    let is_reordered = |(old, new): &(Fields, Fields)| {
        old.len() == new.len() && old.iter().all(|it| new.contains(it))
    };
    let Some((old_fields, new_fields)) =
        fields(old).zip(fields(new)).filter(|it| !is_reordered(it))
    else {
        return add(path, Kind::Type(old.to_string(), new.to_string()));
    };
    for (name, ty) in &old_fields {
        match new_fields.iter().find(|(other, _)| other == name) {
            Some((_, other)) => types(&format!("{path}.{name}"), ty, other, add),
            None => add(&format!("{path}.{name}"), Kind::Removed),
        }
    }
    for (name, _) in new_fields
        .iter()
        .filter(|(name, _)| old_fields.iter().all(|(other, _)| other != name))
    {
        add(&format!("{path}.{name}"), Kind::Added);
    }
}

/// The changes from `known` on are those of this table's columns.
fn logic(name: &TableName, old: &Logic, new: &Logic, known: usize, found: &mut Vec<Change>) {
    let whole = |kind| Change::new(name, None, name.to_string(), kind);
    // With the same text, whatever differs comes from upstream.
    if old.texts == new.texts {
        return;
    } else if old.has_errors || new.has_errors {
        return found.push(whole(Kind::Unknown("on one side its SQL has an error")));
    }
    found.extend((old.rows != new.rows).then(|| whole(Kind::Logic)));
    for (column, value) in &new.columns {
        let is_listed = found[known..]
            .iter()
            .any(|it| it.column.as_ref() == Some(column));
        if !is_listed && old.columns.get(column).is_some_and(|it| it != value) {
            found.push(Change::new(
                name,
                Some(column),
                format!("{name}.{column}"),
                Kind::Logic,
            ));
        }
    }
    if found.len() == known && old.holes != new.holes {
        found.push(whole(Kind::Unknown(
            "a tag changed whose value is not known",
        )));
    }
}
