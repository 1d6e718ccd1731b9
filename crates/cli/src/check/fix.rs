//! `--fix` and `--diff`.

use std::io;

use lint::Fixed;
use semantics::Db;
use workspace::{FileChange, LineEnd};

use super::baseline::BaselineFile;
use super::summary::Summary;
use crate::changes::Change;
use crate::inputs::{Input, Inputs, Origin};
use crate::{Status, changes, terminal};

fn fixed(db: &Db, input: &Input, allow_unsafe: bool) -> Fixed {
    let fixed = analysis::fixed(db, input.file, &input.lints, allow_unsafe);
    Fixed {
        text: LineEnd::of(input.file.text(db))
            .apply(&fixed.text)
            .into_owned(),
        ..fixed
    }
}

/// Writes the fixed files back, and leaves `inputs` with the text that is now on the disk.
///
/// A file's fixes do not depend on another's, so one that cannot be written is named and the rest go on together.
pub fn apply(inputs: &mut Inputs, allow_unsafe: bool) -> Summary {
    let results = inputs.map(|db, input| {
        let fixed = fixed(db, input, allow_unsafe);
        let change = Change::new(db, input, fixed.text);
        let on_disk = match &input.origin {
            Origin::Disk(path) if fixed.applied > 0 => {
                Some(FileChange::replace(path, &change.old, &change.new)?)
            }
            _ => None,
        };
        Ok((change, fixed.applied, on_disk))
    });
    let mut transaction = Vec::new();
    let mut fixed_files = Vec::new();
    for (index, result) in results.into_iter().enumerate() {
        match result {
            Ok((change, applied, on_disk)) => {
                inputs.status = inputs.status.max(changes::echo(&change));
                transaction.extend(on_disk);
                if applied > 0 {
                    fixed_files.push((index, change.new, applied));
                }
            }
            Err(error) => inputs.fail(&error),
        }
    }
    let mut summary = Summary::default();
    if changes::commit("check --fix", inputs, transaction) == Status::Clean {
        for (index, text, applied) in fixed_files {
            inputs.set_text(index, &text);
            summary = summary + Summary::of_fixed_file(applied);
        }
    }
    summary
}

pub fn print_diff(
    inputs: &mut Inputs,
    allow_unsafe: bool,
    baseline: Option<&BaselineFile>,
) -> Status {
    let results = inputs.map(|db, input| {
        let diff = changes::diff(
            &input.name,
            input.file.text(db),
            &fixed(db, input, allow_unsafe).text,
        );
        let (found, matched, _) = super::findings(db, input, baseline);
        (diff, Summary::of_file(&found, matched, false))
    });
    let mut summary = results
        .iter()
        .fold(Summary::default(), |total, (_, file)| total + *file);
    summary.has_failed = inputs.status == Status::Failed;
    let printed = terminal::print(results.iter().map(|(diff, _)| diff));
    terminal::print_to(io::stderr(), [summary.line()]);
    printed.max(summary.status())
}
