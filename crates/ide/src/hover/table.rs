//! Describes a table, or one of its columns.

use std::sync::Arc;

use catalog::{Column, PropertyValue, Table, TableName};

use super::typed;
use crate::layout::{LAYOUT_PROPERTIES, layout_words};
use crate::markdown::{aligned, block, code, one_line, prose};
use crate::site::Site;

/// The table as the statement leaves it.
pub(super) fn find(site: &Site, name: &TableName) -> Option<Arc<Table>> {
    let target = site
        .tree()
        .statement
        .kind
        .target()
        .filter(|target| target.name == *name);
    target
        .and_then(|target| target.table.clone())
        .or_else(|| site.schemas().table(name).found())
}

pub(super) fn describe(site: &Site, name: &TableName) -> Vec<String> {
    let connector = site.schemas().settings().connector(&name.catalog);
    let home = connector
        .map(|connector| format!(" on {}", code(connector)))
        .unwrap_or_default();
    let Some(table) = find(site, name) else {
        return vec![
            format!("{}{home}", code(name)),
            "Its definition is not known.".into(),
        ];
    };
    let size = site
        .schemas()
        .settings()
        .table_statistics(name)
        .map(|it| format!(", of about {}", lint::rows_text(it.rows)));
    let mut paragraphs = vec![format!(
        "{}, a {}{home}{}",
        code(name),
        table.kind,
        size.unwrap_or_default()
    )];
    paragraphs.extend(table.comment.as_deref().map(prose));
    paragraphs.push(columns_block(&table));
    let properties: Vec<String> = table
        .properties
        .iter()
        .map(|(key, value)| format!("{key} = {}", written(value)))
        .collect();
    paragraphs.extend((!properties.is_empty()).then(|| block(&properties.join("\n"))));
    paragraphs
}

pub(crate) fn columns_block(table: &Table) -> String {
    let row = |column: &Column| {
        let comment = column
            .comment
            .as_deref()
            .map(|text| format!("  -- {}", one_line(text)))
            .unwrap_or_default();
        (
            syntax::quote_identifier(&column.name).into_owned(),
            typed(&column.ty, column.is_nullable) + &comment,
        )
    };
    let mut text = aligned(&table.visible_columns().map(row).collect::<Vec<_>>());
    if table.is_open {
        text += "\n-- and columns that are not known";
    }
    block(text.trim_start())
}

pub(crate) fn column_notes(name: &TableName, table: &Table, column: &Column) -> Vec<String> {
    let mut paragraphs: Vec<String> = column.comment.as_deref().map(prose).into_iter().collect();
    let mut facts = format!(
        "{} of {}.",
        if column.is_hidden {
            "Hidden column"
        } else {
            "Column"
        },
        code(name)
    );
    for (&key, role) in LAYOUT_PROPERTIES.iter() {
        let Some(PropertyValue::Array(entries)) = table.properties.get(key) else {
            continue;
        };
        for entry in entries {
            let PropertyValue::Text(entry) = entry else {
                continue;
            };
            if *entry == column.name {
                facts += &format!(" **{role}**.");
            } else if layout_words(entry).any(|(_, word)| word.eq_ignore_ascii_case(&column.name)) {
                facts += &format!(" **{role}**, as {}.", code(entry));
            }
        }
    }
    paragraphs.push(facts);
    paragraphs
}

fn written(value: &PropertyValue) -> String {
    match value {
        PropertyValue::Boolean(value) => value.to_string(),
        PropertyValue::Number(text) => text.to_string(),
        PropertyValue::Text(text) => syntax::quote_string(text),
        PropertyValue::Array(items) => format!(
            "ARRAY[{}]",
            items.iter().map(written).collect::<Vec<_>>().join(", ")
        ),
        PropertyValue::FilledMap | PropertyValue::Unknown => "…".into(),
    }
}

#[cfg(test)]
mod tests {
    use catalog::connectors::{PropertyKind, Surface};

    use super::*;

    #[test]
    fn every_property_that_lists_columns_has_a_role() {
        let properties = Surface::profiles()
            .filter_map(|it| it.surface.properties.get(&PropertyKind::Table))
            .flatten();
        for property in properties.filter(|it| it.lists.is_some()) {
            assert!(
                LAYOUT_PROPERTIES.contains_key(&*property.name),
                "{}",
                property.name
            );
        }
    }
}
