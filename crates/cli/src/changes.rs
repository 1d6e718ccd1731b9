//! Shows or writes new texts for files.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};
use rayon::prelude::*;
use similar::TextDiff;
use workspace::{Error, FileChange};

use crate::arguments::STDIN;
use crate::inputs::{Input, Inputs, Origin};
use crate::{Status, terminal};

/// Past this, the diff of a file is still right but no longer the shortest.
const MAX_DIFF_TIME: Duration = Duration::from_secs(2);

pub struct Change {
    /// As it is shown.
    pub name: String,
    pub origin: Origin,
    pub old: Arc<str>,
    pub new: String,
}

impl Change {
    pub fn new(db: &semantics::Db, input: &Input, new: String) -> Change {
        Change {
            name: input.name.clone(),
            origin: input.origin.clone(),
            old: input.file.text(db).clone(),
            new,
        }
    }

    pub fn is_empty(&self) -> bool {
        *self.old == self.new
    }
}

pub fn print_diffs(changes: &[Change]) -> Status {
    terminal::print(
        changes
            .par_iter()
            .map(|it| diff(&it.name, &it.old, &it.new))
            .collect::<Vec<_>>(),
    )
}

/// Writes all files or, if one of them cannot be written, none. The text of standard input goes to standard output.
pub fn write(command: &str, inputs: &mut Inputs, changes: &[Change]) -> Status {
    write_with(command, inputs, changes, Vec::new())
}

/// Like [`write`], with files to create or move in the same transaction, after the texts have changed.
pub fn write_with(
    command: &str,
    inputs: &mut Inputs,
    changes: &[Change],
    others: Vec<Result<FileChange, Error>>,
) -> Status {
    let on_disk = changes
        .par_iter()
        .filter_map(|change| match &change.origin {
            Origin::Disk(path) if !change.is_empty() => {
                Some(FileChange::replace(path, &change.old, &change.new))
            }
            _ => None,
        });
    let mut ready = Vec::new();
    let mut has_failed = false;
    for change in on_disk.collect::<Vec<_>>().into_iter().chain(others) {
        match change {
            Ok(change) => ready.push(change),
            Err(error) => {
                inputs.fail(&error);
                has_failed = true;
            }
        }
    }
    if has_failed {
        return terminal::fail("no file was changed");
    }
    match commit(command, inputs, ready) {
        Status::Clean => changes.iter().map(echo).max().unwrap_or(Status::Clean),
        failed => failed,
    }
}

/// Runs a transaction, and reports its failure.
pub fn commit(command: &str, inputs: &mut Inputs, changes: Vec<FileChange>) -> Status {
    let Err(failure) = workspace::commit(command, changes) else {
        return Status::Clean;
    };
    inputs.fail(&failure.cause);
    if failure.not_undone.is_empty() {
        return terminal::fail("no file was changed");
    }
    failure
        .not_undone
        .iter()
        .for_each(|error| inputs.fail(error));
    terminal::fail("the change is not wholly undone: the next command tries again")
}

/// Prints the new text of standard input, in the encoding that it came in.
pub fn echo(change: &Change) -> Status {
    let Origin::Stdin { encoding, .. } = &change.origin else {
        return Status::Clean;
    };
    match encoding.encode(&change.new) {
        Ok(bytes) => terminal::print([bytes]),
        Err(message) => terminal::fail(Error::new(Path::new(STDIN), message)),
    }
}

/// Empty if the texts are the same.
pub fn diff(name: &str, old: &str, new: &str) -> String {
    if old == new {
        return String::new();
    }
    // A program that reads the diff needs it to the byte.
    let is_exact = !terminal::has_color() && !io::stdout().is_terminal();
    let diff = unified_diff(name, old, new);
    if is_exact { diff } else { for_terminal(&diff) }
}

fn unified_diff(name: &str, old: &str, new: &str) -> String {
    let name = terminal::harmless(name);
    let diff = TextDiff::configure()
        .timeout(MAX_DIFF_TIME)
        .diff_lines(old, new);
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
    diff.split(['\r', '\n'])
        .filter(|line| !line.is_empty())
        .map(show)
        .collect()
}
