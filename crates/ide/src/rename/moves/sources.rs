//! Points dbt's sources at the tables that moved. Their names in `source(…)` stay, so no model is edited.

use catalog::{Name, TableName};
use rustc_hash::FxHashMap;
use semantics::dbt::{DbtNode, NodeKind};
use semantics::{Db, SourceFile};
use syntax::{TextEdit, TextRange, TextSize};
use yaml::Node;

use super::Move;
use crate::named::dbt_nodes;
use crate::rename::{FileEdits, Renaming};
use crate::words::is_word;

/// Gives the sources whose YAML was edited, each with its new table. It warns of the other nodes that move.
pub(super) fn follow(
    db: &Db,
    job: &Move,
    files: &[SourceFile],
    renaming: &mut Renaming,
) -> FxHashMap<DbtNode, TableName> {
    let mut followed = FxHashMap::default();
    let mut edits: Vec<(SourceFile, TextEdit)> = Vec::new();
    let mut built = 0;
    for (_, node) in dbt_nodes(db, files) {
        let Some(new) = job.destination(&node.table_name(db)) else {
            continue;
        };
        if node.spec(db).kind != NodeKind::Source {
            built += 1;
        } else if let Some((file, own)) = source_edits(db, job, node, &new) {
            edits.extend(own.into_iter().map(|edit| (file, edit)));
            followed.insert(node, new);
        } else {
            let name = node.spec(db).fqn[1..].join(".");
            renaming.warnings.push(format!(
                "the source `{name}` still names the old table: point its YAML at `{new}`"
            ));
        }
    }
    if built > 0 {
        renaming.warnings.push(format!("dbt builds {built} of its tables in the old schema: change their `schema`, or the profile"));
    }
    // The tables of a source ask for the same edit of its schema.
    edits.sort_by_key(|(file, edit)| (file.path(db), edit.range.start(), edit.text.clone()));
    edits.dedup();
    for of_file in edits.chunk_by(|one, other| one.0 == other.0) {
        let edits = of_file.iter().map(|(_, edit)| edit.clone()).collect();
        renaming.changes.push(FileEdits {
            file: of_file[0].0,
            edits,
        });
    }
    followed
}

/// `None` if the YAML cannot simply be edited.
fn source_edits(
    db: &Db,
    job: &Move,
    node: DbtNode,
    new: &TableName,
) -> Option<(SourceFile, Vec<TextEdit>)> {
    let (file, table) = node.entry(db)?;
    let has_table = |source: &Node| {
        source["tables"]
            .items()
            .iter()
            .any(|it| std::ptr::eq(it, table))
    };
    let sources = node.dbt(db).source_entries(db, node.spec(db).fqn.get(1)?);
    let (_, source) = sources.into_iter().find(|(_, source)| has_table(source))?;
    // All tables of a source share its catalog and schema.
    let may_edit_source = job.is_of_schema() || source["tables"].items().len() == 1;
    let old = node.table_name(db);
    let text = file.text(db);
    let mut edits = Vec::new();
    for (key, old, new) in [
        ("database", &old.catalog, &new.catalog),
        ("schema", &old.schema, &new.schema),
    ] {
        if old != new {
            edits.push(set(text, source, key, new).filter(|_| may_edit_source)?);
        }
    }
    if old.table != new.table {
        edits.push(set(text, table, "identifier", &new.table)?);
    }
    Some((file, edits))
}

/// Sets a key of a mapping that has a `name`. `None` if Jinja gives its value, or the new one would need quotes.
fn set(text: &str, mapping: &Node, key: &str, value: &Name) -> Option<TextEdit> {
    let is_plain = |text: &str| text.starts_with(char::is_alphabetic) && text.chars().all(is_word);
    is_plain(value).then_some(())?;
    if let Some(old) = mapping.get(key) {
        let is_constant = !old.text()?.contains('{');
        return is_constant.then(|| TextEdit {
            range: old.range,
            text: value.to_string(),
        });
    }
    // The new key goes after `name`, in the layout that the mapping has.
    let start = mapping.entry("name")?.0.range.start();
    let before = &text[..start.into()];
    let line = before.rsplit('\n').next()?;
    let separator = match line.trim_start_matches([' ', '-']) {
        "" => {
            let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
            format!("{line_end}{}", " ".repeat(line.len()))
        }
        rest if rest.trim_end().ends_with(['{', ',']) => ", ".to_owned(),
        _ => return None,
    };
    let name_end = usize::from(mapping["name"].range.end());
    let rest_of_line = text[name_end..].split(['\r', '\n']).next()?;
    let end = match separator.as_str() {
        ", " => name_end + rest_of_line.len() - rest_of_line.trim_start_matches(['"', '\'']).len(),
        _ => name_end + rest_of_line.len(),
    };
    Some(TextEdit {
        range: TextRange::empty(TextSize::try_from(end).ok()?),
        text: format!("{separator}{key}: {value}"),
    })
}
