//! `sql-lsp rename`.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::{Path, PathBuf};

use ide::{Outputs, RenameError, Renaming};
use workspace::LineIndex;

use crate::arguments::{Reading, Rename, Renamed};
use crate::changes::{self, Change};
use crate::inputs::{Inputs, Origin};
use crate::terminal::count;
use crate::{Status, terminal};

pub fn run(renamed: &Renamed, reading: &Reading) -> Status {
    let options = renamed.options();
    let mut inputs = Inputs::load(&options.paths, reading);
    if inputs.status == Status::Failed {
        return terminal::fail("no file was changed");
    }
    let mut renaming = match plan(&inputs, renamed) {
        Ok(renaming) => renaming,
        Err(error) => {
            let reason = error.to_string().replace(&inputs.path_prefix(), "");
            return terminal::fail(format!("cannot rename: {reason}"));
        }
    };
    if options.files_only {
        renaming.statements.clear();
        renaming.migration = None;
    } else if let Some(loss) = renaming.losses.first() {
        return terminal::fail(format!(
            "cannot rename: {loss}. Write the table again under the new name, and rename with --files-only"
        ));
    }
    let (changes, mut warnings) = changes(&inputs, &renaming, &options.paths);
    let migration = renaming.migration.as_ref().filter(|next| {
        let is_given = inputs.files.iter().any(|input| input.file == next.after);
        if !is_given {
            let path = next.path.to_string_lossy();
            warnings.push(format!(
                "{}: it has to be written, but is outside the paths given",
                inputs.shown(&path)
            ));
        }
        is_given
    });
    let shown_migration = migration.map(|next| {
        (
            inputs.shown(&next.path.to_string_lossy()).to_owned(),
            &next.text,
        )
    });
    warnings.extend(doubts(&inputs, &renaming));
    let is_column = matches!(renamed, Renamed::Column { .. });
    warnings.extend(crate::unread_mentions::warnings(
        &inputs,
        &options.paths,
        &options.name,
        is_column,
    ));
    let unseen = inputs.unseen(&options.paths).into_iter();
    warnings.extend(unseen.map(|cause| format!("{cause}; it may need the rename too")));
    let prefix = inputs.path_prefix();
    warnings.extend(renaming.warnings.iter().map(|it| it.replace(&prefix, "")));
    let script = script(&inputs, &renaming);
    let moved = renaming.moved.as_ref().map(|(file, name)| {
        let path = Path::new(file.path(inputs.db()));
        (
            path.to_owned(),
            path.with_file_name(name),
            inputs.files.iter().any(|input| input.file == *file),
        )
    });
    if let Some((_, to, _)) = moved.as_ref().filter(|(_, to, _)| to.exists()) {
        return terminal::fail(format!(
            "cannot rename: {} already exists",
            inputs.shown(&to.to_string_lossy())
        ));
    }
    let status = if options.diff {
        let created = shown_migration
            .iter()
            .map(|(name, text)| changes::diff(name, "", text));
        changes::print_diffs(&changes).max(terminal::print(created))
    } else {
        let moves = moved.iter().filter(|(_, _, is_given)| *is_given);
        let moves = moves
            .map(|(from, to, _)| workspace::FileChange::move_to(from, to))
            .chain(migration.map(|next| workspace::FileChange::create(&next.path, &next.text)))
            .collect();
        changes::write_with("rename", &mut inputs, &changes, moves)
    };
    if status == Status::Failed {
        return status;
    }
    if let Some((name, _)) = shown_migration.filter(|_| !options.diff) {
        terminal::note(format!("Wrote the statements to {name}."));
    }
    if let Some((from, to, is_given)) = &moved {
        let [from_name, to_name] =
            [from, to].map(|path| inputs.shown(&path.to_string_lossy()).to_owned());
        if !is_given {
            warnings.push(format!("{from_name}: it has to move to {to_name}"));
        } else if options.diff {
            terminal::note(format!("Would move {from_name} to {to_name}."));
        } else {
            terminal::note(format!("Moved {from_name} to {to_name}."));
        }
    }
    let warned = warnings
        .iter()
        .map(terminal::warn)
        .max()
        .unwrap_or(Status::Clean);
    let changed = count(
        changes.iter().filter(|it| !it.is_empty()).count(),
        "file",
        "files",
    );
    let summary = format!(
        "{changed} {}.\n",
        if options.diff {
            "would change"
        } else {
            "changed"
        }
    );
    terminal::print_to(io::stderr(), [summary]);
    let is_output_taken = options.diff
        || changes
            .iter()
            .any(|it| matches!(it.origin, Origin::Stdin { .. }));
    warned.max(if is_output_taken {
        terminal::print_to(io::stderr(), script)
    } else {
        terminal::print(script)
    })
}

/// The renames in all projects that have the name.
fn plan(inputs: &Inputs, renamed: &Renamed) -> Result<Renaming, RenameError> {
    let mut all = None::<Renaming>;
    let mut absence = None;
    for (project, files) in inputs.projects() {
        let result = match renamed {
            Renamed::Schema(Rename { name, new_name, .. }) => {
                ide::rename_schema(inputs.db(), project, &files, name, new_name)
            }
            Renamed::Table(Rename { name, new_name, .. }) => {
                ide::rename_table(inputs.db(), project, &files, name, new_name)
            }
            Renamed::Column {
                options: Rename { name, new_name, .. },
                downstream,
            } => {
                let outputs = if *downstream {
                    Outputs::Follow
                } else {
                    Outputs::Keep
                };
                ide::rename_column(inputs.db(), project, &files, name, new_name, outputs)
            }
        };
        match result {
            Ok(renaming) => all.get_or_insert_default().absorb(renaming),
            Err(error @ RenameError::NotFound { .. }) => absence = absence.or(Some(error)),
            Err(error) => return Err(error),
        }
    }
    let options = renamed.options();
    all.ok_or_else(|| {
        absence.unwrap_or(RenameError::NotFound {
            name: options.name.clone(),
            near: None,
        })
    })
}

/// The changes to the files that were asked for, and a warning for each other file that needs one.
fn changes(inputs: &Inputs, renaming: &Renaming, paths: &[PathBuf]) -> (Vec<Change>, Vec<String>) {
    let db = inputs.db();
    // Two projects may share a DDL file, so files are told apart by path.
    let mut edits: BTreeMap<&str, _> = renaming
        .changes
        .iter()
        .map(|it| (it.file.path(db), &it.edits[..]))
        .collect();
    let change = |input: &crate::inputs::Input| {
        let is_echoed = matches!(input.origin, Origin::Stdin { .. });
        let own = edits
            .remove(input.file.path(db))
            .or(is_echoed.then_some(&[]))?;
        Some(Change::new(
            db,
            input,
            rewrite::apply(input.file.text(db), own),
        ))
    };
    let mut changes: Vec<Change> = inputs.files.iter().filter_map(change).collect();
    // dbt's YAML is not among the inputs, so it counts as given if a path covers it.
    for file in renaming.changes.iter().map(|it| it.file) {
        let path = Path::new(file.path(db));
        let is_yaml = path
            .extension()
            .is_some_and(|it| it == "yml" || it == "yaml");
        if is_yaml
            && paths
                .iter()
                .any(|given| path.starts_with(workspace::absolute(given)))
            && let Some(own) = edits.remove(file.path(db))
        {
            changes.push(Change {
                name: inputs.shown(file.path(db)).to_owned(),
                origin: Origin::Disk(path.to_owned()),
                old: file.text(db).clone(),
                new: rewrite::apply(file.text(db), own),
            });
        }
    }
    let left = |path: &&str| {
        format!(
            "{}: it needs the rename too, but is outside the paths given",
            inputs.shown(path)
        )
    };
    (changes, edits.keys().map(left).collect())
}

fn doubts(inputs: &Inputs, renaming: &Renaming) -> Vec<String> {
    let db = inputs.db();
    let mut lines = HashMap::new();
    let describe = |doubt: &ide::Doubt| {
        let lines = lines
            .entry(doubt.file)
            .or_insert_with(|| LineIndex::new(doubt.file.text(db)));
        format!(
            "{}:{}: {}",
            inputs.shown(doubt.file.path(db)),
            lines.position(doubt.range.start()).line,
            doubt.reason
        )
    };
    let mut found: Vec<String> = renaming.doubts.iter().map(describe).collect();
    found.dedup();
    found
}

fn script(inputs: &Inputs, renaming: &Renaming) -> Vec<String> {
    let statements = renaming
        .statements
        .iter()
        .map(|statement| format!("{statement};"));
    let views = renaming.stale_views.iter().map(|(view, file)| {
        let path = inputs.shown(file.path(inputs.db()));
        match file.role(inputs.db()) {
            Some(_) => format!("-- Build the model {path} again"),
            None => format!("-- Create the view {view} again, from {path}"),
        }
        .replace(['\n', '\r'], " ")
    });
    let notes = renaming
        .notes
        .iter()
        .map(|note| format!("-- {note}").replace(['\n', '\r'], " "));
    statements
        .chain(notes)
        .chain(views)
        .map(|text| terminal::harmless_lines(&text))
        .collect()
}
