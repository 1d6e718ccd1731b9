//! Undoes what an earlier command left half done, and says so.

use std::path::Path;

use crate::terminal::{self, count};

/// Looks in the folders, which are absolute, and above them. Gives whether any file changed.
///
/// The exit code stays that of the command at hand.
pub fn undo<'a>(folders: impl IntoIterator<Item = &'a Path>) -> bool {
    let recoveries = workspace::undo_interrupted(folders);
    for recovery in &recoveries {
        if let Some(command) = &recovery.command {
            let outcome = match recovery.restored {
                0 if recovery.errors.is_empty() => "its temporary files are removed".to_owned(),
                restored => format!(
                    "its changes to {} are undone",
                    count(restored, "file", "files")
                ),
            };
            terminal::warn(format!(
                "an earlier `sql-lsp {command}` was interrupted: {outcome}, and it can be run again"
            ));
        }
        for path in &recovery.overtaken {
            terminal::warn(format!(
                "{}: it has changed since then, so it stays as it is",
                path.display()
            ));
        }
        for error in &recovery.errors {
            terminal::warn(error);
        }
    }
    recoveries.iter().any(|recovery| recovery.restored > 0)
}
