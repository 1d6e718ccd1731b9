//! Finds and undoes the transactions whose process was killed.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::journal::{FILE_NAME, IfInUse, Journal};
use crate::Error;

/// What was done about one journal.
#[derive(Debug, Default)]
pub struct Recovery {
    /// The command that was interrupted. `None` if the journal could not be used, and `errors` says why.
    pub command: Option<String>,
    /// How many files are as they were again.
    pub restored: usize,
    /// Files that someone has changed since, and that stay as they are.
    pub overtaken: Vec<PathBuf>,
    pub errors: Vec<Error>,
}

/// Undoes each interrupted transaction whose journal is in one of the folders or above it. The paths are absolute.
pub fn undo_interrupted<'a>(folders: impl IntoIterator<Item = &'a Path>) -> Vec<Recovery> {
    let mut seen = FxHashSet::default();
    let mut recoveries = Vec::new();
    for folder in folders {
        for above in folder
            .ancestors()
            .take_while(|above| seen.insert(above.as_os_str()))
        {
            recoveries.extend(undo_at(&above.join(FILE_NAME), IfInUse::Pass));
        }
    }
    recoveries
}

/// `None` if there is nothing to tell.
pub(super) fn undo_at(path: &Path, if_in_use: IfInUse) -> Option<Recovery> {
    let journal = match Journal::take_over(path, if_in_use) {
        Ok(journal) => journal?,
        Err(error) => {
            return Some(Recovery {
                errors: vec![error],
                ..Recovery::default()
            });
        }
    };
    // A journal that was never written in full names no command, and has nothing to undo.
    let command = Some(journal.command().to_owned()).filter(|command| !command.is_empty());
    let undone = journal.undo();
    (command.is_some() || !undone.errors.is_empty()).then_some(Recovery {
        command,
        restored: undone.restored.len(),
        overtaken: undone.overtaken,
        errors: undone.errors,
    })
}
