//! Completion and definition inside dbt's tags, and across `ref`.

use catalog::{Name, TableName};
use semantics::dbt::{self, DbtNode, NodeKey, NodeKind, Role};
use semantics::tree::StatementKind;
use semantics::{Db, SourceFile};
use syntax::{TextRange, TextSize};

use crate::completion::match_quality;
use crate::site::Site;
use crate::words::is_word;
use crate::{Completion, CompletionKind, Completions, Mention};

/// The word at the cursor in a tag.
struct Word<'db> {
    role: &'db Role,
    range: TextRange,
    slot: Slot<'db>,
}

enum Slot<'db> {
    Model,
    Source,
    TableOf(&'db str),
    /// With the package that is written before it.
    Macro(Option<&'db str>),
}

fn word_at(db: &Db, file: SourceFile, offset: TextSize) -> Option<Word<'_>> {
    let (role, text) = (file.role(db).as_ref()?, &**file.text(db));
    let tag = template::tag_at(text, offset)?;
    let before = text
        .get(tag.start().into()..offset.into())?
        .trim_end_matches(is_word);
    let after = &text[offset.into()..];
    let end = offset + TextSize::of(after) - TextSize::of(after.trim_start_matches(is_word));
    let last_word = |text: &'_ str| text.trim_end_matches(is_word).len();
    let slot = match before.strip_suffix(['\'', '"']) {
        Some(call) => {
            let (callee, earlier) = call.rsplit_once('(')?;
            let first = earlier
                .split(['\'', '"'])
                .nth(1)
                .filter(|_| earlier.contains(','));
            match (&callee.trim_end()[last_word(callee.trim_end())..], first) {
                _ if earlier.contains(')') => return None,
                ("ref", _) => Slot::Model,
                ("source", None) => Slot::Source,
                ("source", Some(source)) => Slot::TableOf(source),
                _ => return None,
            }
        }
        None if before.matches(['\'', '"']).count() % 2 == 1 => return None,
        None => Slot::Macro(
            before
                .strip_suffix('.')
                .map(|owner| &owner[last_word(owner)..]),
        ),
    };
    Some(Word {
        role,
        range: TextRange::new(tag.start() + TextSize::of(before), end),
        slot,
    })
}

pub(crate) fn complete(db: &Db, file: SourceFile, offset: TextSize) -> Option<Completions> {
    let Word { role, range, slot } = word_at(db, file, offset)?;
    let item = |name: &str, kind, detail: Option<&str>, documentation| Completion {
        label: name.to_owned(),
        kind,
        text: if kind == CompletionKind::Function {
            format!("{name}()")
        } else {
            name.to_owned()
        },
        takes_arguments: kind == CompletionKind::Function,
        detail: detail.map(str::to_owned),
        documentation,
    };
    let mut items = Vec::new();
    for (key, nodes) in role.dbt.nodes(db) {
        let comment = || nodes.first()?.documented(db).comment.clone();
        items.extend(match (&slot, key) {
            (Slot::Model, NodeKey::Model(name)) => {
                Some(item(name, CompletionKind::Table, None, comment()))
            }
            (Slot::Source, NodeKey::Source(source, _)) => {
                Some(item(source, CompletionKind::Schema, None, None))
            }
            (Slot::TableOf(wanted), NodeKey::Source(source, name)) if source == wanted => {
                Some(item(name, CompletionKind::Table, None, comment()))
            }
            _ => None,
        });
    }
    if let Slot::Macro(owner) = slot {
        let settings = role.dbt.settings(db);
        let is_wanted = |package: &Name| {
            owner.map_or(
                *package == role.package || *package == settings.name,
                |it| package == it,
            )
        };
        let files = role
            .dbt
            .macro_files(db)
            .iter()
            .filter(|(package, _)| is_wanted(package));
        let macros = files.flat_map(|(_, file)| dbt::macros(db, *file));
        items.extend(macros.map(|it| {
            item(
                &it.name,
                CompletionKind::Function,
                Some(&it.signature),
                None,
            )
        }));
        if owner.is_none() {
            let own = ["config", "is_incremental", "ref", "source", "var"];
            items.extend(own.map(|name| item(name, CompletionKind::Function, None, None)));
            items.extend(
                settings
                    .packages
                    .iter()
                    .map(|name| item(name, CompletionKind::Schema, None, None)),
            );
        }
    }
    let text = file.text(db);
    if text[range.end().into()..].starts_with('(') {
        items
            .iter_mut()
            .for_each(|item| (item.text, item.takes_arguments) = (item.label.clone(), false));
    }
    let typed = text[TextRange::new(range.start(), offset)].to_lowercase();
    let mut ranked: Vec<_> = items
        .into_iter()
        .filter_map(|item| Some((match_quality(&typed, &item.label)?, item)))
        .collect();
    ranked
        .sort_by(|(a, a_item), (b, b_item)| b.cmp(a).then_with(|| a_item.label.cmp(&b_item.label)));
    ranked.dedup_by(|(_, a), (_, b)| a.label == b.label);
    Some(Completions {
        range,
        items: ranked
            .into_iter()
            .map(|(_, item)| item)
            .take(crate::completion::MAX_ITEMS)
            .collect(),
    })
}

/// `None` outside a tag.
pub(crate) fn definition(db: &Db, file: SourceFile, offset: TextSize) -> Option<Vec<Mention>> {
    let Word { role, range, slot } = word_at(db, file, offset)?;
    let (name, nodes) = (&file.text(db)[range], role.dbt.nodes(db));
    let declared = |key: NodeKey| nodes.get(&key).into_iter().flatten();
    Some(match slot {
        Slot::Model => declared(NodeKey::Model(name.into()))
            .filter_map(|node| place(db, *node))
            .collect(),
        Slot::TableOf(source) => declared(NodeKey::Source(source.into(), name.into()))
            .filter_map(|node| place(db, *node))
            .collect(),
        Slot::Source => {
            let entries = role.dbt.source_entries(db, name).into_iter();
            entries.take(1).map(name_of).collect()
        }
        Slot::Macro(owner) => {
            let packages = owner.map_or([&*role.package, &*role.dbt.settings(db).name], |owner| {
                [owner; 2]
            });
            let found = packages
                .into_iter()
                .find_map(|package| dbt::find_macro(db, role.dbt, package, name));
            // A macro that only the manifest has is in no file.
            let written = found.filter(|(file, _)| file.role(db).is_some());
            written
                .map(|(file, it)| Mention {
                    file,
                    range: it.name_range,
                    is_declaration: true,
                })
                .into_iter()
                .collect()
        }
    })
}

/// Where a model computes a column, or its YAML lists it.
pub(crate) fn column_definition(
    db: &Db,
    file: SourceFile,
    table: &TableName,
    column: &str,
) -> Option<Mention> {
    let node = dbt::node_named(db, file, table)?;
    let computed = || {
        let file = node
            .file(db)
            .filter(|_| node.spec(db).kind == NodeKind::Model)?;
        let site = Site::new(db, *semantics::statements(db, file).last()?);
        let StatementKind::Query(query) = site.tree.statement.kind else {
            return None;
        };
        let is_wanted = |it: &&semantics::tree::Column| {
            it.name
                .as_ref()
                .is_some_and(|name| name.eq_ignore_ascii_case(column))
        };
        let output = site.tree[query]
            .columns
            .iter()
            .map(|id| &site.tree[*id])
            .find(is_wanted)?;
        let declared = || {
            site.tree
                .columns()
                .map(|(_, it)| it)
                .filter(is_wanted)
                .filter_map(|it| it.declaration)
                .next_back()
        };
        Some(Mention {
            file,
            range: site.source_range(output.declaration.or_else(declared)?),
            is_declaration: true,
        })
    };
    let documented = || {
        let (file, entry) = node.entry(db)?;
        Some(name_of((file, entry["columns"].item_named(column)?)))
    };
    computed().or_else(documented).or_else(|| place(db, node))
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
