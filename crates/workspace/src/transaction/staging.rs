//! Writes the temporary files that take their targets' names, and sees that they reach the disk.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use backon::{BlockingRetryable, ExponentialBuilder};

use crate::Error;

/// Past this, waiting for the disk once for each file would take longer than all the rest.
const MANY_FILES: usize = 64;

/// New content reaches the disk before it takes a file's name, so that a power cut cannot leave the file empty.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flush {
    Each,
    /// Only Linux can flush a whole file system.
    Together,
}

impl Flush {
    pub fn for_count(files: usize) -> Flush {
        if cfg!(target_os = "linux") && files > MANY_FILES {
            Flush::Together
        } else {
            Flush::Each
        }
    }

    /// Flushes what was written in the folders, if each file was not flushed by itself.
    pub fn finish(self, folders: &BTreeSet<&Path>) -> Result<(), Error> {
        match self {
            Flush::Each => Ok(()),
            Flush::Together => flush_file_systems(folders),
        }
    }
}

#[cfg(target_os = "linux")]
fn flush_file_systems(folders: &BTreeSet<&Path>) -> Result<(), Error> {
    use std::os::unix::fs::MetadataExt;
    let mut devices = BTreeSet::new();
    for folder in folders {
        let mut flush = || {
            if devices.insert(folder.metadata()?.dev()) {
                rustix::fs::syncfs(File::open(folder)?)?;
            }
            Ok(())
        };
        flush().map_err(|error| Error::io(folder, "write", &error))?;
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn flush_file_systems(_: &BTreeSet<&Path>) -> Result<(), Error> {
    Ok(())
}

/// Makes the names in a folder last. Windows and some file systems cannot do that, and need not.
pub(super) fn flush_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

/// Writes a new file at `staged`, with the owner and the permissions of `target` if that exists.
pub(super) fn write(staged: &Path, bytes: &[u8], target: &Path, flush: Flush) -> io::Result<()> {
    let like = fs::metadata(target).ok();
    let mut file = match like {
        // Nobody may open it before it has the permissions of a target that could be private.
        Some(_) => create_private(staged)?,
        None => File::create_new(staged)?,
    };
    file.write_all(bytes)?;
    if let Some(like) = like {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and only a member may give it to a group.
            let _ = fchown(&file, Some(like.uid()), Some(like.gid()))
                .or_else(|_| fchown(&file, None, Some(like.gid())));
        }
        file.set_permissions(like.permissions())?;
    }
    if flush == Flush::Each {
        file.sync_data()?;
    }
    Ok(())
}

/// A new file that only its owner can read.
pub(super) fn create_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.open(path)
}

/// On Windows a file cannot be replaced while a virus scanner or an indexer has it open, which soon passes.
pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let is_in_use = |error: &io::Error| {
        let is_refused = error.kind() == io::ErrorKind::PermissionDenied;
        cfg!(windows) && (is_refused || error.raw_os_error() == Some(SHARING_VIOLATION))
    };
    let delays = ExponentialBuilder::new()
        .with_min_delay(Duration::from_millis(10))
        .with_max_times(7);
    (|| fs::rename(from, to))
        .retry(delays)
        .when(is_in_use)
        .call()
}
