//! `sql-lsp catalog import`

use std::path::Path;

use crate::arguments::Import;
use crate::snapshot_file::SnapshotFile;
use crate::{Status, terminal};

pub fn run(options: &Import, config: Option<&Path>) -> Status {
    import(options, config).unwrap_or_else(terminal::fail)
}

fn import(options: &Import, config: Option<&Path>) -> Result<Status, Box<dyn std::error::Error>> {
    let catalog = options.catalog.trim().to_lowercase();
    if catalog.is_empty() {
        return Err("the name of a catalog cannot be empty".into());
    }
    let file = SnapshotFile::new(options.output.as_deref(), config)?;
    let imported = workspace::glue::import(&options.files, &catalog.into(), file.read()?)?;
    let printed = file.write(&imported.snapshot, "Imported", imported.tables)?;
    Ok(imported
        .gaps
        .iter()
        .map(terminal::warn)
        .fold(printed, Status::max))
}
