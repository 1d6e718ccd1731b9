//! Reads single files.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use crate::Error;
use crate::encoding::{Decoded, decode};

pub const MAX_FILE_BYTES: u64 = 32 << 20;

/// For what programs write: snapshots, baselines and dbt's artifacts.
const MAX_DATA_BYTES: u64 = 1 << 30;

pub(crate) fn read(path: &Path) -> Result<Decoded, Error> {
    read_file(path, MAX_FILE_BYTES)
}

/// Like [`read`], for a file that a program wrote.
pub(crate) fn read_data(path: &Path) -> Result<String, Error> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return Err(Error::new(path, "it is not a regular file"));
    }
    Ok(read_file(path, MAX_DATA_BYTES)?.text)
}

/// A regular file as it is on the disk.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let failed = |error| Error::io(path, "read", &error);
    let metadata = fs::metadata(path).map_err(failed)?;
    if !metadata.is_file() {
        return Err(Error::new(path, "it is not a regular file"));
    }
    if metadata.len() > MAX_DATA_BYTES {
        return Err(too_large(path, MAX_DATA_BYTES));
    }
    fs::read(path).map_err(failed)
}

/// About the first `limit` bytes of a file, and whether that is all of it.
pub(crate) fn read_start(path: &Path, limit: u64) -> Option<(String, bool)> {
    let mut bytes = Vec::new();
    File::open(path)
        .ok()?
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .ok()?;
    let is_whole = bytes.len() as u64 <= limit;
    if !is_whole {
        // A line end parts no character, but in UTF-16 it has a second byte.
        let end = bytes
            .iter()
            .rposition(|byte| matches!(byte, b'\n' | b'\r'))?;
        bytes.truncate(if bytes.contains(&0) { end & !1 } else { end });
    }
    Some((decode(&bytes).ok()?.text, is_whole))
}

/// Reads standard input or the like. Errors call it `name`.
pub fn read_stream(name: &Path, stream: impl Read) -> Result<Decoded, Error> {
    read_sized(name, stream, 0, MAX_FILE_BYTES)
}

fn read_file(path: &Path, limit: u64) -> Result<Decoded, Error> {
    let failed = |error| Error::io(path, "read", &error);
    let metadata = fs::metadata(path).map_err(failed)?;
    if metadata.is_dir() {
        return Err(Error::new(path, "it is a folder, not a file"));
    }
    if metadata.len() > limit {
        return Err(too_large(path, limit));
    }
    read_sized(
        path,
        File::open(path).map_err(failed)?,
        metadata.len() as usize,
        limit,
    )
}

fn read_sized(
    path: &Path,
    stream: impl Read,
    expected: usize,
    limit: u64,
) -> Result<Decoded, Error> {
    let mut bytes = Vec::with_capacity(expected + 1);
    stream
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Error::io(path, "read", &error))?;
    if bytes.len() as u64 > limit {
        return Err(too_large(path, limit));
    }
    decode(&bytes).map_err(|message| Error::new(path, message))
}

fn too_large(path: &Path, limit: u64) -> Error {
    Error::new(
        path,
        format!("it is larger than the limit of {} MiB", limit >> 20),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_is_refused() {
        assert!(
            read_stream(Path::new("-"), std::io::repeat(b' '))
                .unwrap_err()
                .message
                .contains("32 MiB")
        );
    }
}
