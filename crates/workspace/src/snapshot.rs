//! Reads and writes the snapshot file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use catalog::snapshot::Snapshot;

use crate::{Error, replace};

const MAX_BYTES: u64 = 1 << 30;

pub fn read_snapshot(path: &Path) -> Result<Snapshot, Error> {
    let failed = |error| Error::io(path, "read", &error);
    let metadata = path.metadata().map_err(failed)?;
    if !metadata.is_file() || metadata.len() > MAX_BYTES {
        return Err(Error::new(path, "a snapshot is a regular file of at most 1 GiB"));
    }
    let mut json = String::new();
    File::open(path).and_then(|mut file| file.read_to_string(&mut json)).map_err(failed)?;
    Snapshot::parse(&json).map_err(|message| Error::new(path, message))
}

/// The file is replaced in one step, so it is always whole.
pub fn write_snapshot(path: &Path, snapshot: &Snapshot) -> Result<(), Error> {
    replace::replace_or_create(path, &snapshot.to_json())
}
