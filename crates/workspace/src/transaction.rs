//! Changes several files, all or none.
//!
//! 1. A [journal](journal) records each step and how to take it back.
//! 2. Each new text is staged in a temporary file beside its target.
//! 3. The staged files take their targets' names, one atomic rename each.
//! 4. The journal is removed.
//!
//! A failure or a signal takes the steps back at once. After a kill or a power cut the journal is still there, and
//! [`undo_interrupted`] takes them back.

mod change;
mod journal;
mod recovery;
mod signals;
mod staging;
mod step;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use self::change::FileChange;
use self::journal::Journal;
pub use self::recovery::{Recovery, undo_interrupted};
use self::signals::Signals;
use self::staging::Flush;
use self::step::Step;
use crate::Error;

/// Why a transaction was given up.
#[derive(Debug)]
pub struct Failure {
    pub cause: Error,
    /// The files that could not be put back. If there are none, no file was changed.
    pub not_undone: Vec<Error>,
}

impl From<Error> for Failure {
    fn from(cause: Error) -> Failure {
        Failure {
            cause,
            not_undone: Vec::new(),
        }
    }
}

/// Makes all the changes, in order, or none of them. `command` names them in the report of an interruption.
pub fn commit(command: &str, changes: Vec<FileChange>) -> Result<(), Failure> {
    let changes = without_repeats(changes)?;
    if changes.is_empty() {
        return Ok(());
    }
    let journal = Journal::begin(command, &changes)?;
    let signals = Signals::defer();
    let check_signals = || match signals.has_arrived() {
        true => Err(Error::new(journal.folder(), "the command was interrupted")),
        false => Ok(()),
    };
    let outcome = stage(&journal, &changes, &check_signals)
        .and_then(|()| perform(&journal, &changes, &check_signals));
    match outcome {
        Ok(()) => Ok(journal.end()?),
        Err(cause) => Err(Failure {
            cause,
            not_undone: journal.undo().errors,
        }),
    }
}

/// Writes a file that must not exist yet. It appears whole or not at all.
pub fn create_file(command: &str, path: &Path, text: &str) -> Result<(), Error> {
    let change = FileChange::create(path, text)?;
    commit(command, vec![change]).map_err(|failure| failure.cause)
}

/// Writes a file whatever it holds. One that exists keeps its permissions and symlinks.
pub(crate) fn write_file(command: &str, path: &Path, bytes: Vec<u8>) -> Result<(), Error> {
    let change = FileChange::overwrite(path, bytes)?;
    commit(command, vec![change]).map_err(|failure| failure.cause)
}

/// Two links may lead to one file, which is then written once.
fn without_repeats(changes: Vec<FileChange>) -> Result<Vec<FileChange>, Error> {
    let mut index_of_target: FxHashMap<PathBuf, usize> = FxHashMap::default();
    let mut distinct: Vec<FileChange> = Vec::new();
    for change in changes.into_iter().filter(|change| !change.is_empty()) {
        if let Step::Write { target, .. } = &change.step {
            let index = *index_of_target
                .entry(target.0.clone())
                .or_insert(distinct.len());
            match distinct.get(index) {
                Some(earlier) if earlier.bytes == change.bytes => continue,
                Some(earlier) => {
                    let other = earlier.path.display();
                    let message =
                        format!("it is the same file as {other}, which needs a different change");
                    return Err(Error::new(&change.path, message));
                }
                None => {}
            }
        }
        distinct.push(change);
    }
    Ok(distinct)
}

type CheckSignals<'a> = &'a (dyn Fn() -> Result<(), Error> + Sync);

fn stage(
    journal: &Journal,
    changes: &[FileChange],
    check_signals: CheckSignals<'_>,
) -> Result<(), Error> {
    let flush = Flush::for_count(changes.len());
    changes
        .par_iter()
        .enumerate()
        .try_for_each(|(index, change)| {
            check_signals()?;
            let Step::Write { target, .. } = &change.step else {
                return Ok(());
            };
            staging::write(
                &journal.staged_path(index, &target.0),
                &change.bytes,
                &target.0,
                flush,
            )
            .map_err(|error| Error::io(&change.path, "write", &error))
        })?;
    flush.finish(&journal.folders())
}

fn perform(
    journal: &Journal,
    changes: &[FileChange],
    check_signals: CheckSignals<'_>,
) -> Result<(), Error> {
    for (index, change) in changes.iter().enumerate() {
        check_signals()?;
        let staged = journal.staged_path(index, change.step.destination());
        change.step.perform(&staged).map_err(|error| Error {
            path: change.path.clone(),
            ..error
        })?;
    }
    Ok(())
}
