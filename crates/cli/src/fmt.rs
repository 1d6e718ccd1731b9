//! `sql-lsp fmt`.

use std::io;

use crate::arguments::{Fmt, Reading};
use crate::changes::{self, Change};
use crate::inputs::Inputs;
use crate::{Status, terminal};

pub fn run(options: &Fmt, reading: &Reading) -> Status {
    let mut inputs = Inputs::load_text(&options.paths, reading);
    let refused = drop_files_with_bad_bytes(&mut inputs);
    let results = inputs.map(|db, input| {
        let style = format::Options {
            is_compact: options.compact,
            ..input.format.clone()
        };
        let formatted = analysis::formatted(db, input.file, &style);
        (Change::new(db, input, formatted.text), formatted.unparsed)
    });
    let unparsed: usize = results.iter().map(|(_, unparsed)| unparsed).sum();
    let changes: Vec<Change> = results.into_iter().map(|(change, _)| change).collect();
    let changed = || changes.iter().filter(|change| !change.is_empty());

    let (verb, status) = if options.diff || options.check {
        let printed = match options.diff {
            true => changes::print_diffs(&changes),
            false => terminal::print(
                changed().map(|change| format!("{}\n", terminal::harmless(&change.name))),
            ),
        };
        (
            "would be formatted",
            printed.max(if changed().next().is_some() {
                Status::Findings
            } else {
                Status::Clean
            }),
        )
    } else {
        match changes::write("fmt", &mut inputs, &changes) {
            Status::Clean => ("formatted", Status::Clean),
            failed => return failed,
        }
    };
    let left = match unparsed {
        0 => String::new(),
        1 => " 1 statement does not parse and is left as it is.".to_owned(),
        _ => format!(" {unparsed} statements do not parse and are left as they are."),
    };
    let noun = if changes.len() == 1 { "file" } else { "files" };
    terminal::print_to(
        io::stderr(),
        [format!(
            "{} of {} {noun} {verb}.{left}\n",
            changed().count(),
            changes.len()
        )],
    );
    status.max(refused).max(inputs.status)
}

/// Such a file can never be written, and must not keep the others from being formatted.
fn drop_files_with_bad_bytes(inputs: &mut Inputs) -> Status {
    let mut status = Status::Clean;
    for input in std::mem::take(&mut inputs.files) {
        let Some(offset) = input.file.first_bad_byte(inputs.db()) else {
            inputs.files.push(input);
            continue;
        };
        let line = workspace::LineIndex::new(input.file.text(inputs.db()))
            .position(offset)
            .line;
        status = terminal::fail(format!(
            "{}:{line}: a byte is not UTF-8, so the file is not formatted",
            input.name
        ));
    }
    status
}
