//! One change to one file, checked against the disk but not yet made.

use std::fs;
use std::path::{Path, PathBuf};

use super::step::{Bytes, CHANGED_MEANWHILE, Hash, Step, StoredPath};
use crate::scope::is_present;
use crate::{Error, absolute, disk};

pub struct FileChange {
    /// As the caller knows it, with its symlinks.
    pub(super) path: PathBuf,
    pub(super) step: Step,
    /// What a write puts in the file.
    pub(super) bytes: Vec<u8>,
}

impl FileChange {
    /// Replaces a file's text, which must still be `old`. The file keeps its encoding, permissions and symlinks.
    pub fn replace(path: &Path, old: &str, new: &str) -> Result<FileChange, Error> {
        let current = read_writable(path)?;
        let decoded =
            crate::encoding::decode(&current).map_err(|message| Error::new(path, message))?;
        if decoded.text != old && decoded.text != new {
            return Err(Error::new(path, CHANGED_MEANWHILE));
        }
        if crate::hosts::host_of(path).is_some_and(|host| !host.is_valid(new) && host.is_valid(old))
        {
            return Err(Error::new(
                path,
                "the change would leave it invalid in its own language, so it was not made",
            ));
        }
        let bytes = decoded
            .encoding
            .encode(new)
            .map_err(|message| Error::new(path, message))?;
        FileChange::write(path, Some(current), bytes)
    }

    /// Writes a file that must not exist yet.
    pub fn create(path: &Path, text: &str) -> Result<FileChange, Error> {
        if is_present(path) {
            return Err(Error::new(path, "it already exists"));
        }
        FileChange::write(path, None, text.into())
    }

    /// Gives a file a name that no file has. If its text changes too, that change must come first.
    pub fn move_to(from: &Path, to: &Path) -> Result<FileChange, Error> {
        if is_present(to) {
            return Err(Error::new(to, "it already exists"));
        }
        Ok(FileChange {
            path: absolute(from),
            step: Step::Move {
                from: StoredPath(absolute(from)),
                to: StoredPath(absolute(to)),
            },
            bytes: Vec::new(),
        })
    }

    pub(super) fn overwrite(path: &Path, bytes: Vec<u8>) -> Result<FileChange, Error> {
        let current = is_present(path).then(|| read_writable(path)).transpose()?;
        FileChange::write(path, current, bytes)
    }

    fn write(path: &Path, old: Option<Vec<u8>>, bytes: Vec<u8>) -> Result<FileChange, Error> {
        // A rename onto a symlink would replace the link, and not the file that it leads to.
        let target = match old {
            Some(_) => fs::canonicalize(path).map_err(|error| Error::io(path, "write", &error))?,
            None => absolute(path),
        };
        Ok(FileChange {
            path: absolute(path),
            step: Step::Write {
                target: StoredPath(target),
                old: old.map(Bytes),
                new: Hash::of(&bytes),
            },
            bytes,
        })
    }

    /// Whether the file is as it should be already.
    pub(super) fn is_empty(&self) -> bool {
        matches!(&self.step, Step::Write { old: Some(old), .. } if old.0 == self.bytes)
    }
}

fn read_writable(path: &Path) -> Result<Vec<u8>, Error> {
    let metadata = fs::metadata(path).map_err(|error| Error::io(path, "write", &error))?;
    if !metadata.is_file() {
        return Err(Error::new(
            path,
            "it is not a regular file, so it was not changed",
        ));
    }
    if metadata.permissions().readonly() {
        return Err(Error::new(path, "it is read-only, so it was not changed"));
    }
    disk::read_bytes(path)
}
