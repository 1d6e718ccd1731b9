//! Replaces the text of files. Whatever happens, each file is whole: old or new.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tempfile::TempPath;

use crate::Error;
use crate::disk::read;

/// Past this, waiting for the disk once for each file would take longer than all the rest.
const MANY_FILES: usize = 64;

/// New content reaches the disk before it takes a file's name, so that a power cut cannot leave the file empty.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flush {
    Each,
    Together,
}

pub struct Replacement<'a> {
    pub path: &'a Path,
    /// What the new text was worked out from.
    pub old: &'a str,
    pub new: &'a str,
}

#[derive(Debug)]
pub struct ReplaceError {
    pub errors: Vec<Error>,
    /// How many files, from the first on, were replaced before the failure.
    pub replaced: usize,
}

/// Replaces a file's text in one step, if it is still `old`. The file keeps its encoding, permissions and symlinks.
pub fn replace_text(path: &Path, old: &str, new: &str) -> Result<(), Error> {
    let replacement = Replacement { path, old, new };
    replacement
        .stage(Flush::Each)?
        .map_or(Ok(()), |staged| replacement.commit(staged))
}

/// Like [`replace_text`] for files that must change together: none is replaced until all are ready to be.
pub fn replace_texts(replacements: &[Replacement<'_>]) -> Result<(), ReplaceError> {
    let flush = if cfg!(target_os = "linux") && replacements.len() > MANY_FILES {
        Flush::Together
    } else {
        Flush::Each
    };
    let staged: Vec<_> = replacements
        .par_iter()
        .map(|replacement| replacement.stage(flush))
        .collect();
    let errors: Vec<Error> = staged
        .iter()
        .filter_map(|result| result.as_ref().err().cloned())
        .collect();
    if !errors.is_empty() {
        return Err(ReplaceError {
            errors,
            replaced: 0,
        });
    }
    #[cfg(target_os = "linux")]
    if flush == Flush::Together {
        flush_file_systems(staged.iter().flatten().flatten()).map_err(|error| ReplaceError {
            errors: vec![error],
            replaced: 0,
        })?;
    }
    commit_all(replacements, staged.into_iter().flatten())
}

#[cfg(target_os = "linux")]
fn flush_file_systems<'a>(staged: impl Iterator<Item = &'a Staged>) -> Result<(), Error> {
    use std::os::unix::fs::MetadataExt;
    let mut devices = rustc_hash::FxHashSet::default();
    for Staged { file, target } in staged {
        let mut flush = || match devices.insert(file.metadata()?.dev()) {
            true => Ok(rustix::fs::syncfs(fs::File::open(file)?)?),
            false => io::Result::Ok(()),
        };
        flush().map_err(|error| Error::io(target, "write", &error))?;
    }
    Ok(())
}

/// Gives a file another name, unless a file has that name.
pub fn move_file(from: &Path, to: &Path) -> Result<(), Error> {
    if fs::symlink_metadata(to).is_ok() {
        return Err(Error::new(to, "it already exists"));
    }
    fs::rename(from, to).map_err(|error| Error::io(from, "move", &error))
}

fn commit_all(
    replacements: &[Replacement<'_>],
    staged: impl Iterator<Item = Option<Staged>>,
) -> Result<(), ReplaceError> {
    for (replaced, (replacement, staged)) in replacements.iter().zip(staged).enumerate() {
        let result = staged.map_or(Ok(()), |staged| replacement.commit(staged));
        result.map_err(|error| ReplaceError {
            errors: vec![error],
            replaced,
        })?;
    }
    Ok(())
}

/// The new content, in a file beside the one it will replace. Dropping it removes that file.
struct Staged {
    file: TempPath,
    target: PathBuf,
}

impl Replacement<'_> {
    /// `None` if the file has the new text already, as when it was reached through another link.
    fn stage(&self, flush: Flush) -> Result<Option<Staged>, Error> {
        let path = self.path;
        let failed = |error| Error::io(path, "write", &error);
        let metadata = fs::metadata(path).map_err(failed)?;
        if !metadata.is_file() {
            return Err(Error::new(
                path,
                "it is not a regular file, so it was not changed",
            ));
        }
        if metadata.permissions().readonly() {
            return Err(Error::new(path, "it is read-only, so it was not changed"));
        }
        let current = read(path)?;
        if !self.is_due(&current.text)? {
            return Ok(None);
        }
        let bytes = current
            .encoding
            .encode(self.new)
            .map_err(|message| Error::new(path, message))?;
        let target = fs::canonicalize(path).map_err(failed)?;
        Ok(Some(Staged {
            file: write_beside(&target, &bytes, &metadata, flush).map_err(failed)?,
            target,
        }))
    }

    /// Staging waits for the disk, so this looks at the file again.
    fn commit(&self, staged: Staged) -> Result<(), Error> {
        if !self.is_due(&read(self.path)?.text)? {
            return Ok(());
        }
        staged
            .file
            .persist(&staged.target)
            .map_err(|error| Error::io(self.path, "write", &error.error))
    }

    fn is_due(&self, current: &str) -> Result<bool, Error> {
        if current != self.old && current != self.new {
            return Err(Error::new(
                self.path,
                "it changed while it was being checked, so it was left as it is",
            ));
        }
        Ok(current != self.new)
    }
}

/// Writes a file that must not exist yet. It appears whole or not at all.
pub fn create_file(path: &Path, text: &str) -> Result<(), Error> {
    let create = || {
        Ok(write_new(path, text.as_bytes())?
            .persist_noclobber(path)
            .map(drop)?)
    };
    create().map_err(|error| Error::io(path, "write", &error))
}

/// Writes a file in one step. One that exists keeps its permissions and symlinks.
pub(crate) fn replace_or_create(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let write = || match fs::canonicalize(path) {
        Ok(target) => Ok(
            write_beside(&target, bytes, &fs::metadata(&target)?, Flush::Each)?.persist(&target)?,
        ),
        Err(_) => Ok(write_new(path, bytes)?.persist(path).map(drop)?),
    };
    write().map_err(|error| Error::io(path, "write", &error))
}

/// With the permissions that any new file gets.
fn write_new(target: &Path, bytes: &[u8]) -> io::Result<tempfile::NamedTempFile> {
    let folder = crate::absolute(target.parent().unwrap_or(target));
    let mut staged = tempfile::Builder::new()
        .prefix(".sql-lsp")
        .make_in(folder, |path| fs::File::create_new(path))?;
    staged.write_all(bytes)?;
    staged.as_file().sync_data()?;
    Ok(staged)
}

fn write_beside(
    target: &Path,
    bytes: &[u8],
    like: &fs::Metadata,
    flush: Flush,
) -> io::Result<TempPath> {
    let mut staged = tempfile::Builder::new()
        .prefix(".sql-lsp")
        .tempfile_in(target.parent().unwrap_or(target))?;
    staged.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and only a member may give it to a group.
        let _ = fchown(staged.as_file(), Some(like.uid()), Some(like.gid()))
            .or_else(|_| fchown(staged.as_file(), None, Some(like.gid())));
    }
    staged.as_file().set_permissions(like.permissions())?;
    if flush == Flush::Each {
        staged.as_file().sync_data()?;
    }
    Ok(staged.into_temp_path())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(folder: &Path, texts: [&str; 3]) -> [PathBuf; 3] {
        let paths = ["a.sql", "b.sql", "c.sql"].map(|name| folder.join(name));
        paths
            .iter()
            .zip(texts)
            .for_each(|(path, text)| fs::write(path, text).unwrap());
        paths
    }

    fn replacements(paths: &[PathBuf; 3]) -> [Replacement<'_>; 3] {
        paths.each_ref().map(|path| Replacement {
            path,
            old: "old",
            new: "new",
        })
    }

    /// The text of each file in the folder, staged ones included.
    fn texts(folder: &Path) -> Vec<String> {
        let mut paths: Vec<PathBuf> = fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .collect();
        paths.sort();
        paths
            .iter()
            .map(|path| fs::read_to_string(path).unwrap())
            .collect()
    }

    #[test]
    fn a_file_that_changed_meanwhile_keeps_all_from_being_written() {
        let folder = tempfile::tempdir().unwrap();
        let paths = files(folder.path(), ["old", "theirs", "old"]);
        let failure = replace_texts(&replacements(&paths)).unwrap_err();
        assert!(failure.replaced == 0 && failure.errors[0].message.contains("changed while"));
        assert_eq!(texts(folder.path()), ["old", "theirs", "old"]);
    }

    #[test]
    fn a_failure_midway_says_how_far_it_got() {
        let folder = tempfile::tempdir().unwrap();
        let paths = files(folder.path(), ["old"; 3]);
        let replacements = replacements(&paths);
        let staged = replacements
            .each_ref()
            .map(|replacement| replacement.stage(Flush::Each).unwrap());
        fs::remove_file(&staged[1].as_ref().unwrap().file).unwrap();
        assert_eq!(
            commit_all(&replacements, staged.into_iter())
                .unwrap_err()
                .replaced,
            1
        );
        assert_eq!(texts(folder.path()), ["new", "old", "old"]);
    }
}
