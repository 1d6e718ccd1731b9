//! `sql-lsp fmt`.

use std::collections::HashMap;

use workspace::LineIndex;

use crate::arguments::{Fmt, Reading};
use crate::changes::{self, Change};
use crate::inputs::Inputs;
use crate::terminal::{count, harmless};
use crate::{Status, terminal};

pub fn run(options: &Fmt, reading: &Reading) -> Status {
    let mut inputs = Inputs::load_text(&options.paths, reading);
    drop_hosts(&mut inputs);
    let refused = drop_files_with_bad_bytes(&mut inputs);
    let files = inputs.files.iter().map(|input| input.file);
    let styles: HashMap<_, _> = files.zip(inputs.format_options()).collect();
    let results = inputs.map_texts(|db, input| {
        let style = format::Options {
            is_compact: options.compact,
            ..styles[&input.file].clone()
        };
        let formatted = analysis::formatted(db, input.file, &style);
        let notes = notes(&input.name, input.file.text(db), &formatted.left);
        (Change::new(db, input, formatted.text), notes)
    });
    let (changes, notes): (Vec<Change>, Vec<Vec<String>>) = results.into_iter().unzip();
    let changed: Vec<&Change> = changes.iter().filter(|change| !change.is_empty()).collect();

    let is_dry = options.diff || options.check;
    let status = if options.diff {
        changes::print_diffs(&changes)
    } else if options.check {
        terminal::print(
            changed
                .iter()
                .map(|change| format!("{}\n", harmless(&change.name))),
        )
    } else {
        changes::write("fmt", &mut inputs, &changes)
    };
    if status == Status::Failed {
        return status;
    }
    let notes = notes.concat();
    notes.iter().for_each(terminal::note);
    let verb = if is_dry {
        "would be formatted"
    } else {
        "formatted"
    };
    let mut summary = format!(
        "{} of {} {verb}.",
        changed.len(),
        count(changes.len(), "file", "files")
    );
    if !notes.is_empty() {
        summary += &format!(
            " {} not laid out.",
            count(notes.len(), "statement is", "statements are")
        );
    }
    let foreign = inputs
        .files
        .iter()
        .filter(|it| it.file.is_foreign(inputs.db()))
        .count();
    if foreign > 0 {
        summary += &format!(
            " {} for another engine, and left alone.",
            count(foreign, "file is", "files are")
        );
    }
    terminal::note(summary);
    let found = if is_dry && !changed.is_empty() {
        Status::Findings
    } else {
        Status::Clean
    };
    found.max(refused).max(inputs.status)
}

/// A line for each statement that was left, with the reason.
fn notes(name: &str, source: &str, left: &[format::Left]) -> Vec<String> {
    if left.is_empty() {
        return Vec::new();
    }
    let lines = LineIndex::new(source);
    let note = |left: &format::Left| {
        format!(
            "{name}:{}: {}",
            lines.position(left.offset).line,
            left.reason.message()
        )
    };
    left.iter().map(note).collect()
}

/// Such a file can never be written, and must not keep the others from being formatted.
fn drop_files_with_bad_bytes(inputs: &mut Inputs) -> Status {
    let mut status = Status::Clean;
    for input in std::mem::take(&mut inputs.files) {
        let bad_byte = input.file.first_bad_byte(inputs.db());
        let Some(offset) = bad_byte.filter(|_| !input.file.is_foreign(inputs.db())) else {
            inputs.files.push(input);
            continue;
        };
        let line = LineIndex::new(input.file.text(inputs.db()))
            .position(offset)
            .line;
        status = terminal::fail(format!(
            "{}:{line}: a byte is not UTF-8, so the file is not formatted",
            input.name
        ));
    }
    status
}

/// Python and the like have formatters of their own, so they count only if the configuration asks. Standard input still has to be given back.
fn drop_hosts(inputs: &mut Inputs) {
    let mut files = std::mem::take(&mut inputs.files);
    files.retain(|input| {
        let db = inputs.db();
        input.file.host(db).is_none()
            || input.file.project(db).templates(db).embedded.formats
            || matches!(input.origin, crate::inputs::Origin::Stdin { .. })
    });
    inputs.files = files;
}
