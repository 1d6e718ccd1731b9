//! References to models, sources and macros, and the renaming of a macro.
//!
//! They go by the text of tags, so they also reach macros, hooks and branches that are never taken.

use rustc_hash::FxHashSet;
use semantics::dbt::{self, Role};
use semantics::{Db, SourceFile};
use syntax::{TextEdit, TextRange, TextSize};

use super::tag::{self, Slot, Token, Word, word_at};
use super::{find_macro, nodes_named, place};
use crate::site::project_files;
use crate::{FileEdits, Mention};

/// `None` unless the cursor is on a model, a source or a macro in a tag. With `is_local`, only in this file.
pub(crate) fn references(
    db: &Db,
    file: SourceFile,
    offset: TextSize,
    is_local: bool,
) -> Option<Vec<Mention>> {
    let word = word_at(db, file, offset)?;
    let files = if is_local {
        vec![file]
    } else {
        searched_files(db, file, word.role)
    };
    if let slot @ (Slot::Model | Slot::Source | Slot::TableOf(_)) = word.slot? {
        let declared = nodes_named(db, &word)
            .into_iter()
            .filter_map(|node| place(db, node));
        let mut found: Vec<Mention> = declared.filter(|_| !is_local).collect();
        for file in files {
            let mentions = tag::mentions(file.text(db), word.text).into_iter();
            let same = mentions.filter(|(_, other, _)| *other == slot);
            found.extend(same.map(|(range, ..)| Mention {
                file,
                range,
                is_declaration: false,
            }));
        }
        return Some(found);
    }
    let home = macro_home(db, file, &word)?;
    Some(macro_mentions(db, word.role, home, word.text, &files))
}

/// The project's SQL and its YAML.
fn searched_files(db: &Db, file: SourceFile, role: &Role) -> Vec<SourceFile> {
    let is_of_project = |it: &SourceFile| it.role(db).as_ref().is_some_and(|it| it.dbt == role.dbt);
    let sql = project_files(db, file.project(db)).filter(is_of_project);
    let macros = role
        .dbt
        .macro_files(db)
        .iter()
        .map(|(_, file)| *file)
        .filter(is_of_project);
    let yaml = role.dbt.documents(db).iter().map(|it| it.file);
    let mut seen = FxHashSet::default();
    sql.chain(macros)
        .chain(yaml)
        .chain([file])
        .filter(|it| seen.insert(*it))
        .collect()
}

/// The file that defines the macro at a word.
fn macro_home(db: &Db, file: SourceFile, word: &Word) -> Option<SourceFile> {
    match word.slot? {
        Slot::MacroName => Some(file),
        Slot::Value(None)
            if tag::locals(file.text(db), word.range.start()).contains(&word.text) =>
        {
            None
        }
        Slot::Value(owner) => Some(find_macro(db, word.role, owner, word.text)?.0),
        _ => None,
    }
}

fn macro_mentions(
    db: &Db,
    role: &Role,
    home: SourceFile,
    name: &str,
    files: &[SourceFile],
) -> Vec<Mention> {
    let mut found = Vec::new();
    for &file in files {
        let text = file.text(db);
        // A YAML file has no role of its own.
        let role = file.role(db).as_ref().unwrap_or(role);
        for (range, slot, next) in tag::mentions(text, name) {
            let is_keyword = next.is_some_and(|it: Token| it.is("="));
            let is_it = match slot {
                Slot::MacroName => file == home,
                Slot::Value(None) if tag::locals(text, range.start()).contains(&name) => false,
                Slot::Value(owner) => {
                    !is_keyword && find_macro(db, role, owner, name).is_some_and(|it| it.0 == home)
                }
                _ => false,
            };
            if is_it {
                found.push(Mention {
                    file,
                    range,
                    is_declaration: slot == Slot::MacroName,
                });
            }
        }
    }
    found
}

/// The name of the macro at an offset.
pub fn macro_name_at(db: &Db, file: SourceFile, offset: TextSize) -> Option<TextRange> {
    let word = word_at(db, file, offset)?;
    macro_home(db, file, &word).map(|_| word.range)
}

/// Renames the macro at an offset, or says why not. `None` if there is none.
pub fn rename_macro(
    db: &Db,
    file: SourceFile,
    offset: TextSize,
    new: &str,
) -> Option<Result<Vec<FileEdits>, String>> {
    let word = word_at(db, file, offset)?;
    let home = macro_home(db, file, &word)?;
    let files = searched_files(db, file, word.role);
    let mentions = macro_mentions(db, word.role, home, word.text, &files);
    if let Some(reason) = obstacle(db, &word, home, new, &files, &mentions) {
        return Some(Err(reason));
    }
    let edits = |mentions: &[Mention]| FileEdits {
        file: mentions[0].file,
        edits: mentions
            .iter()
            .map(|it| TextEdit {
                range: it.range,
                text: new.into(),
            })
            .collect(),
    };
    Some(Ok(mentions
        .chunk_by(|a, b| a.file == b.file)
        .map(edits)
        .collect()))
}

fn obstacle(
    db: &Db,
    word: &Word,
    home: SourceFile,
    new: &str,
    files: &[SourceFile],
    mentions: &[Mention],
) -> Option<String> {
    let old = word.text;
    let project = word.role.dbt;
    let own_package = &project.settings(db).name;
    if home
        .role(db)
        .as_ref()
        .is_none_or(|it| it.package != *own_package)
    {
        return Some(format!("`{old}` belongs to a package"));
    }
    let is_name = new.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && new.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !is_name {
        return Some("a macro's name has only letters, digits and `_`".into());
    }
    let is_local = |it: &Mention| tag::locals(it.file.text(db), it.range.start()).contains(&new);
    let is_taken = dbt::find_macro(db, project, own_package, new).is_some()
        || super::complete::is_provided(new)
        || mentions.iter().any(is_local);
    if is_taken && new != old {
        return Some(format!("`{new}` already means something else"));
    }
    // dbt finds these by building a name, so no call shows them.
    let is_dispatched = |file: &SourceFile| {
        let text = file.text(db);
        ['\'', '"']
            .iter()
            .any(|quote| text.contains(&format!("dispatch({quote}{old}{quote}")))
    };
    let is_convention = ["default__", "trino__", "athena__", "test_"]
        .iter()
        .any(|it| old.starts_with(it))
        || old.starts_with("generate_") && old.ends_with("_name");
    (is_convention || files.iter().any(is_dispatched))
        .then(|| format!("dbt finds `{old}` by its name"))
}
