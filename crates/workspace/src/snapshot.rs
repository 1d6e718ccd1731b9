//! Reads and writes the snapshot file.

use std::path::Path;

use catalog::snapshot::Snapshot;

use crate::{Error, transaction};

pub fn read_snapshot(path: &Path) -> Result<Snapshot, Error> {
    read_from(&crate::sources::Disk, path)
}

pub(crate) fn read_from(files: &dyn files::Files, path: &Path) -> Result<Snapshot, Error> {
    let json = files.read_data(path);
    json.and_then(|json| Snapshot::parse(&json))
        .map_err(|message| Error::new(path, message))
}

/// The file is replaced in one step, so it is always whole.
pub fn write_snapshot(path: &Path, snapshot: &Snapshot) -> Result<(), Error> {
    transaction::write_file("catalog", path, snapshot.to_json())
}
