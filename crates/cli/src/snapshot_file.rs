//! The file that `catalog pull` and `catalog import` write.

use std::path::{Path, PathBuf};

use catalog::snapshot::Snapshot;
use workspace::Error;

use crate::{Status, terminal};

/// Unless the configuration or an option names another.
pub const DEFAULT_SNAPSHOT: &str = "catalog.json";

pub struct SnapshotFile {
    path: PathBuf,
    is_configured: bool,
}

impl SnapshotFile {
    pub fn new(output: Option<&Path>, config: Option<&Path>) -> Result<SnapshotFile, Error> {
        let configured = workspace::configured_snapshot(config)?;
        let path = workspace::absolute(
            output
                .or(configured.as_deref())
                .unwrap_or(Path::new(DEFAULT_SNAPSHOT)),
        );
        if !path.parent().is_some_and(Path::is_dir) {
            return Err(Error::new(&path, "there is no such folder to write it in"));
        }
        crate::interrupted::undo(path.parent());
        Ok(SnapshotFile {
            is_configured: configured.as_ref() == Some(&path),
            path,
        })
    }

    /// It fails on a file that is not a snapshot of ours, so that such a file is never overwritten.
    pub fn read(&self) -> Result<Snapshot, Error> {
        let has_content = self
            .path
            .metadata()
            .is_ok_and(|it| it.len() > 0 || !it.is_file());
        if has_content {
            workspace::read_snapshot(&self.path)
        } else {
            Ok(Snapshot::default())
        }
    }

    /// Writes it, and says so in a sentence that starts with `verb`.
    pub fn write(&self, snapshot: &Snapshot, verb: &str, tables: usize) -> Result<Status, Error> {
        workspace::write_snapshot(&self.path, snapshot)?;
        let shown = self
            .path
            .strip_prefix(workspace::absolute(Path::new(".")))
            .unwrap_or(&self.path);
        let mut report = format!(
            "{verb} {} into {}.",
            terminal::count(tables, "table", "tables"),
            shown.display()
        );
        if !self.is_configured {
            report += " To use it, name it as `snapshot` under `[schema]` in sql-lsp.toml.";
        }
        Ok(terminal::print([&*terminal::harmless(&report), "\n"]))
    }
}
