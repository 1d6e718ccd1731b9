//! Reads and writes the snapshot file.

use std::path::Path;

use catalog::snapshot::Snapshot;

use crate::{Error, disk, transaction};

pub fn read_snapshot(path: &Path) -> Result<Snapshot, Error> {
    Snapshot::parse(&disk::read_data(path)?).map_err(|message| Error::new(path, message))
}

/// The file is replaced in one step, so it is always whole.
pub fn write_snapshot(path: &Path, snapshot: &Snapshot) -> Result<(), Error> {
    transaction::write_file("catalog", path, snapshot.to_json())
}
