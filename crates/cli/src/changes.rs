//! Shows or writes new texts for files.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};
use rayon::prelude::*;
use similar::TextDiff;
use workspace::{Error, Replacement};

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
pub fn write(inputs: &mut Inputs, changes: &[Change]) -> Status {
    let (mut names, mut replacements, mut status) = (Vec::new(), Vec::new(), Status::Clean);
    for change in changes {
        match &change.origin {
            Origin::Disk(_) if change.is_empty() => {}
            Origin::Disk(path) => {
                names.push(&change.name);
                replacements.push(Replacement {
                    path,
                    old: &change.old,
                    new: &change.new,
                });
            }
            Origin::Stdin { encoding, .. } => match encoding.encode(&change.new) {
                Ok(bytes) => status = terminal::print([bytes]),
                Err(message) => {
                    status = terminal::fail(Error::new(Path::new(STDIN), message).to_string())
                }
            },
        }
    }
    if let Err(failure) = workspace::replace_texts(&replacements) {
        failure.errors.iter().for_each(|error| inputs.fail(error));
        if failure.replaced == 0 {
            return terminal::fail("no file was changed");
        }
        let (changed, unchanged) = names.split_at(failure.replaced);
        let lines = |label: &'static str, names: &[&String]| {
            names
                .iter()
                .map(|name| format!("{label}: {}\n", terminal::harmless(name)))
                .collect::<String>()
        };
        terminal::print_to(
            io::stderr(),
            [lines("changed", changed), lines("not changed", unchanged)],
        );
        return Status::Failed;
    }
    status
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
