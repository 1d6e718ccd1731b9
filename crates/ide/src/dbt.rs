//! The features of an editor inside dbt's tags, and across `ref`.

mod complete;
mod describe;
mod references;
mod tag;

use std::ops::Range;
use std::sync::Arc;

use catalog::{Name, TableName};
pub(crate) use complete::complete;
pub(crate) use describe::{hover, signature_help};
pub(crate) use references::references;
pub use references::{macro_name_at, rename_macro};
use rustc_hash::FxHashSet;
use semantics::dbt::{self, DbtNode, NodeKey, Role};
use semantics::tree::{ColumnId, StatementKind};
use semantics::{Db, SourceFile};
use syntax::{TextRange, TextSize};
use tag::{Slot, Word, word_at};
use template::Macro;

use crate::bindings::{Binder, Border, Symbol};
use crate::named::dbt_nodes;
use crate::site::Site;
use crate::words::is_word;
use crate::{Mention, Outline, OutlineKind};

/// The macro that a file means by a name, and the file that defines it.
fn find_macro<'db>(
    db: &'db Db,
    role: &Role,
    owner: Option<&str>,
    name: &str,
) -> Option<(SourceFile, &'db Arc<Macro>)> {
    let find = |package: &str| dbt::find_macro(db, role.dbt, package, name);
    match owner {
        Some(package) => find(package),
        None => find(&role.package).or_else(|| find(&role.dbt.settings(db).name)),
    }
}

/// The versions of the model, or the source's table, that a word names.
fn nodes_named(db: &Db, word: &Word) -> Vec<DbtNode> {
    let key = match word.slot {
        Some(Slot::Model) => NodeKey::Model(word.text.into()),
        Some(Slot::TableOf(source)) => NodeKey::Source(source.into(), word.text.into()),
        _ => return Vec::new(),
    };
    word.role
        .dbt
        .nodes(db)
        .get(&key)
        .cloned()
        .unwrap_or_default()
}

/// The model or source that a tag names at an offset.
pub(crate) fn node_at(db: &Db, file: SourceFile, offset: TextSize) -> Option<DbtNode> {
    nodes_named(db, &word_at(db, file, offset)?)
        .first()
        .copied()
}

struct Parameter<'a> {
    name: &'a str,
    /// In the signature, with any default.
    range: Range<usize>,
}

/// Those of a signature such as `cents(amount, scale=2)`.
fn parameters(signature: &str) -> Vec<Parameter<'_>> {
    let mut found = Vec::new();
    let mut depth = 0;
    let mut quote = None;
    let mut start = 0;
    for (at, c) in signature.char_indices() {
        let ends_one = depth == 1 && quote.is_none() && matches!(c, ',' | ')');
        if ends_one {
            let text = signature[start..at].trim_start();
            let name = &text[..text.find(|c| !is_word(c)).unwrap_or(text.len())];
            let first = at - text.len();
            if !name.is_empty() {
                found.push(Parameter {
                    name,
                    range: first..first + text.trim_end().len(),
                });
            }
        }
        if ends_one || depth == 0 {
            start = at + c.len_utf8();
        }
        match (quote, c) {
            (Some(open), _) => quote = (open != c).then_some(open),
            (None, '\'' | '"') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            _ => {}
        }
    }
    found
}

/// `None` outside a tag.
pub(crate) fn definition(db: &Db, file: SourceFile, offset: TextSize) -> Option<Vec<Mention>> {
    let word = word_at(db, file, offset)?;
    Some(match word.slot? {
        Slot::Source => {
            let entries = word.role.dbt.source_entries(db, word.text).into_iter();
            entries.take(1).map(name_of).collect()
        }
        Slot::Value(owner) => {
            // A macro that only the manifest has is in no file.
            let written = find_macro(db, word.role, owner, word.text)
                .filter(|(file, _)| file.role(db).is_some());
            Vec::from_iter(written.map(|(file, it)| Mention {
                file,
                range: it.name_range,
                is_declaration: true,
            }))
        }
        _ => nodes_named(db, &word)
            .into_iter()
            .filter_map(|node| place(db, node))
            .collect(),
    })
}

/// Where a column gets its name: in the model that computes it, however many pass it on, or in the YAML that lists it.
pub(crate) fn column_definition(
    db: &Db,
    file: SourceFile,
    table: &TableName,
    column: &str,
) -> Option<Mention> {
    let first = dbt::node_named(db, file, table)?;
    let mut next = Some(first);
    let mut seen = FxHashSet::default();
    // The furthest place that has the name, in case the trail ends without a declaration.
    let mut furthest = None;
    while let Some(node) = next.take().filter(|node| seen.insert(*node)) {
        let listed = node
            .entry(db)
            .and_then(|(file, entry)| Some(name_of((file, entry["columns"].item_named(column)?))));
        let Some(site) = node
            .sql_file(db)
            .and_then(|it| Some(Site::new(db, *semantics::statements(db, it).last()?)))
        else {
            furthest = listed.or(furthest);
            break;
        };
        let StatementKind::Query(query) = site.tree().statement.kind else {
            furthest = listed.or(furthest);
            break;
        };
        let mention = |span| Mention {
            file: site.file(),
            range: site.source_range(span),
            is_declaration: true,
        };
        let key: Name = column.to_lowercase().into();
        let written = crate::bindings::occurrences_named(&site, &key)
            .first()
            .map(|it| mention(it.span));
        furthest = written.or(listed).or(furthest);
        let is_it = |id: &&ColumnId| {
            site.tree()[**id]
                .name
                .as_ref()
                .is_some_and(|name| name.eq_ignore_ascii_case(column))
        };
        let output = site.tree()[query].columns.iter().find(is_it);
        let source = match output.and_then(|id| Binder::new(&site, &Border::Everywhere).column(*id))
        {
            Some(Symbol::Local(_, declaration)) => return Some(mention(declaration)),
            Some(Symbol::Column(table, _)) => Some(table),
            _ => site.tree().open_table(query).map(|it| it.name.clone()),
        };
        next = source.and_then(|table| dbt::node_named(db, site.file(), &table));
    }
    furthest.or_else(|| place(db, first))
}

/// The models, sources and macros of the dbt projects that some files are part of.
pub(crate) fn symbols(db: &Db, files: &[SourceFile]) -> Vec<(SourceFile, Outline)> {
    let symbol = |name: String, kind, range| Outline {
        name,
        kind,
        detail: None,
        range,
        name_range: range,
        children: Vec::new(),
    };
    let mut found = Vec::new();
    for (key, node) in dbt_nodes(db, files) {
        let name = match key {
            NodeKey::Model(name) => name.to_string(),
            NodeKey::Source(source, table) => format!("{source}.{table}"),
        };
        found.extend(
            place(db, node).map(|it| (it.file, symbol(name, OutlineKind::Table, it.range))),
        );
    }
    for &file in files {
        found.extend(macro_symbols(db, file).into_iter().map(|it| (file, it)));
    }
    found
}

pub(crate) fn macro_symbols(db: &Db, file: SourceFile) -> Vec<Outline> {
    let holds_macros = file
        .role(db)
        .as_ref()
        .is_some_and(|it| it.purpose == dbt::Purpose::Macros);
    if !holds_macros {
        return Vec::new();
    }
    let symbol = |found: &Arc<Macro>| Outline {
        name: found.name.to_string(),
        kind: OutlineKind::Function,
        detail: None,
        range: found.name_range,
        name_range: found.name_range,
        children: Vec::new(),
    };
    dbt::macros(db, file).iter().map(symbol).collect()
}

/// The start of a node's own file, or its entry if a YAML file is all that it has.
fn place(db: &Db, node: DbtNode) -> Option<Mention> {
    let file = node.file(db)?;
    let entry = node.entry(db).filter(|(home, _)| *home == file);
    let start = Mention {
        file,
        range: TextRange::default(),
        is_declaration: true,
    };
    Some(entry.map_or(start, name_of))
}

fn name_of((file, entry): (SourceFile, &yaml::Node)) -> Mention {
    Mention {
        file,
        range: entry["name"].range,
        is_declaration: true,
    }
}
