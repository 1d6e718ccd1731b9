//! `--fix` and `--diff`.

use std::io;
use std::path::Path;

use lint::Fixed;
use semantics::Db;
use workspace::{Error, LineEnd};

use super::baseline::BaselineFile;
use super::summary::Summary;
use crate::arguments::STDIN;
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

/// Writes each fixed file back, and leaves `inputs` with the text that is now on the disk.
pub fn apply(inputs: &mut Inputs, allow_unsafe: bool) -> Summary {
    let results = inputs.map(|db, input| {
        let fixed = fixed(db, input, allow_unsafe);
        let status = match &input.origin {
            Origin::Disk(_) if fixed.applied == 0 => Status::Clean,
            Origin::Disk(path) => {
                workspace::replace_text(path, input.file.text(db), &fixed.text)?;
                Status::Clean
            }
            Origin::Stdin { encoding, .. } => terminal::print([encoding
                .encode(&fixed.text)
                .map_err(|it| Error::new(Path::new(STDIN), it))?]),
        };
        Ok((fixed, status))
    });
    let mut summary = Summary::default();
    for (index, result) in results.into_iter().enumerate() {
        match result {
            Ok((fixed, status)) => {
                inputs.status = inputs.status.max(status);
                if fixed.applied > 0 {
                    inputs.set_text(index, &fixed.text);
                    summary = summary + Summary::of_fixed_file(fixed.applied);
                }
            }
            Err(error) => inputs.fail(&error),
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
        let (found, matched) = super::findings(db, input, baseline);
        (diff, Summary::of_file(&found, matched))
    });
    let mut summary = results
        .iter()
        .fold(Summary::default(), |total, (_, file)| total + *file);
    summary.has_failed = inputs.status == Status::Failed;
    let printed = terminal::print(results.iter().map(|(diff, _)| diff));
    terminal::print_to(io::stderr(), [summary.line()]);
    printed.max(summary.status())
}
