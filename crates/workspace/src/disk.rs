//! Reads and writes single files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::Error;
use crate::encoding::{Decoded, decode};

pub const MAX_FILE_BYTES: u64 = 32 << 20;

pub(crate) fn read(path: &Path) -> Result<Decoded, Error> {
    let failed = |error| Error::io(path, "read", &error);
    let metadata = fs::metadata(path).map_err(failed)?;
    if metadata.is_dir() {
        return Err(Error::new(path, "it is a folder, not a file"));
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(too_large(path));
    }
    read_sized(path, File::open(path).map_err(failed)?, metadata.len() as usize)
}

/// Reads standard input or the like. Errors call it `name`.
pub fn read_stream(name: &Path, stream: impl Read) -> Result<Decoded, Error> {
    read_sized(name, stream, 0)
}

fn read_sized(path: &Path, stream: impl Read, expected: usize) -> Result<Decoded, Error> {
    let mut bytes = Vec::with_capacity(expected + 1);
    stream.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(|error| Error::io(path, "read", &error))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large(path));
    }
    decode(bytes).map_err(|message| Error::new(path, message))
}

fn too_large(path: &Path) -> Error {
    Error::new(path, format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20))
}

/// Replaces a file's text in one step, if it is still `old`. The file keeps its encoding, permissions and symlinks.
pub fn replace_text(path: &Path, old: &str, new: &str) -> Result<(), Error> {
    let failed = |error| Error::io(path, "write", &error);
    let metadata = fs::metadata(path).map_err(failed)?;
    if !metadata.is_file() {
        return Err(Error::new(path, "it is not a regular file, so it was not changed"));
    }
    if metadata.permissions().readonly() {
        return Err(Error::new(path, "it is read-only, so it was not changed"));
    }
    let current = read(path)?;
    // It may have been reached through another link already.
    if current.text == new {
        return Ok(());
    }
    let bytes = current.encoding.encode(new).map_err(|message| Error::new(path, message))?;
    let target = fs::canonicalize(path).map_err(failed)?;
    let staged = stage(&target, &bytes, &metadata).map_err(failed)?;
    // Staging waits for the disk, so look again after it.
    if current.text != old || read(path)? != current {
        return Err(Error::new(path, "it changed while it was being checked, so it was left as it is"));
    }
    staged.persist(&target).map(drop).map_err(|error| failed(error.error))
}

fn stage(target: &Path, bytes: &[u8], like: &fs::Metadata) -> io::Result<tempfile::NamedTempFile> {
    let mut staged = tempfile::Builder::new().prefix(".sql-lsp").tempfile_in(target.parent().unwrap_or(target))?;
    staged.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and only a member may give it to a group.
        let _ = fchown(staged.as_file(), Some(like.uid()), Some(like.gid()))
            .or_else(|_| fchown(staged.as_file(), None, Some(like.gid())));
    }
    staged.as_file().set_permissions(like.permissions())?;
    staged.as_file().sync_data()?;
    Ok(staged)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_meanwhile_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("q.sql");
        fs::write(&path, "theirs").unwrap();
        assert!(replace_text(&path, "old", "ours").unwrap_err().message.contains("changed while"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn an_endless_stream_is_refused() {
        assert!(read_stream(Path::new("-"), io::repeat(b' ')).unwrap_err().message.contains("32 MiB"));
    }
}
