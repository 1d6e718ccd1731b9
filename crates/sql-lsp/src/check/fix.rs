//! `--fix` and `--diff`.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};
use lint::Fixed;
use semantics::Db;
use similar::TextDiff;
use workspace::{Error, LineEnd};

use super::summary::Summary;
use crate::inputs::{Input, Inputs, Origin, STDIN};
use crate::{Status, terminal};

/// Past this, the diff of a file is still right but no longer the shortest.
const MAX_DIFF_TIME: Duration = Duration::from_secs(2);

fn fixed(db: &Db, input: &Input, allow_unsafe: bool) -> Fixed {
    let fixed = lint::fix(db, input.file, &input.lints, allow_unsafe);
    Fixed { text: LineEnd::of(input.file.text(db)).apply(&fixed.text).into_owned(), ..fixed }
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
            Origin::Stdin(encoding) => {
                terminal::print([encoding.encode(&fixed.text).map_err(|it| Error::new(Path::new(STDIN), it))?])
            }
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

pub fn print_diff(inputs: &mut Inputs, allow_unsafe: bool) -> Status {
    // A program that reads the diff needs it to the byte.
    let is_exact = !terminal::has_color() && !io::stdout().is_terminal();
    let results = inputs.map(|db, input| {
        let (old, new) = (input.file.text(db), fixed(db, input, allow_unsafe).text);
        let diff = if **old == new { String::new() } else { unified_diff(&input.name, old, &new) };
        (
            if is_exact { diff } else { for_terminal(&diff) },
            Summary::of_file(&lint::check(db, input.file, &input.lints)),
        )
    });
    let summary = results.iter().fold(Summary::default(), |total, (_, file)| total + *file);
    let printed = terminal::print(results.iter().map(|(diff, _)| diff));
    terminal::print_to(io::stderr(), [summary.line(inputs.status == Status::Failed)]);
    printed.max(summary.status())
}

fn unified_diff(name: &str, old: &str, new: &str) -> String {
    let name = terminal::harmless(name);
    let diff = TextDiff::configure().timeout(MAX_DIFF_TIME).diff_lines(old, new);
    diff.unified_diff().header(&name, &name).to_string()
}

fn for_terminal(diff: &str) -> String {
    let has_color = terminal::has_color();
    let show = |line: &str| {
        let color = match line.as_bytes()[0] {
            b'+' => Some(AnsiColor::Green),
            b'-' => Some(AnsiColor::Red),
            b'@' => Some(AnsiColor::Cyan),
            _ => None,
        };
        let style = Style::new().fg_color(color.filter(|_| has_color).map(Into::into));
        format!("{style}{}{style:#}\n", terminal::harmless(line))
    };
    diff.split(['\r', '\n']).filter(|line| !line.is_empty()).map(show).collect()
}
