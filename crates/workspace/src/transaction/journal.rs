//! The file that says how to take a transaction back.
//!
//! It has two lines of JSON: a [`Head`] and a [`Plan`]. Its writer holds a lock on it, so a journal without a lock was
//! left by a process that is gone. It is on the disk in full before any other file is touched.

use std::collections::BTreeSet;
use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::staging::{self, Flush};
use super::step::{State, Step, StoredPath};
use super::{FileChange, recovery};
use crate::paths::folder_of;
use crate::scope::is_too_wide;
use crate::{Error, absolute, repository_root};

pub(super) const FILE_NAME: &str = ".sql-lsp-journal";
const VERSION: u64 = 1;
const MAX_HEAD_BYTES: u64 = 64 << 10;

const NOT_OURS: &str = "this record of an interrupted change was not written here by you, so it is not applied: \
    check the files under its folder, and delete it";

#[derive(Serialize, Deserialize)]
struct Head {
    version: u64,
    identity: Identity,
}

/// What a copy of a journal does not share with it. One that came with a clone or an archive could name any file and
/// any content, so it must never be applied.
#[derive(PartialEq, Eq, Serialize, Deserialize)]
struct Identity {
    folder: StoredPath,
    inode: Option<u64>,
    created: Option<SystemTime>,
}

impl Identity {
    fn of(path: &Path, metadata: &Metadata) -> io::Result<Identity> {
        #[cfg(unix)]
        let inode = Some(std::os::unix::fs::MetadataExt::ino(metadata));
        #[cfg(not(unix))]
        let inode = None;
        Ok(Identity {
            folder: StoredPath(folder_of(path).canonicalize()?),
            inode,
            created: metadata
                .created()
                .ok()
                .filter(|time| *time >= SystemTime::UNIX_EPOCH),
        })
    }
}

#[derive(Default, Serialize, Deserialize)]
struct Plan {
    command: String,
    /// It tells this transaction's temporary files from any others.
    token: u64,
    steps: Vec<Step>,
}

pub(super) struct Journal {
    path: PathBuf,
    /// Open, to hold the lock.
    _file: File,
    plan: Plan,
}

#[derive(Default)]
pub(super) struct Undone {
    pub restored: BTreeSet<PathBuf>,
    /// Files that someone has changed since, and that stay as they are.
    pub overtaken: Vec<PathBuf>,
    pub errors: Vec<Error>,
}

/// What to do about a journal whose writer is still at work.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IfInUse {
    Wait,
    Pass,
}

impl Journal {
    /// Waits for any other transaction whose journal is in the same place.
    pub fn begin(command: &str, changes: &[FileChange]) -> Result<Journal, Error> {
        let (path, mut file) = create_in_first(&places(changes))?;
        let plan = Plan {
            command: command.to_owned(),
            token: fastrand::u64(..),
            steps: changes.iter().map(|change| change.step.clone()).collect(),
        };
        if let Err(error) = write(&path, &mut file, &plan) {
            let _ = fs::remove_file(&path);
            return Err(Error::io(&path, "write", &error));
        }
        staging::flush_folder(folder_of(&path));
        Ok(Journal {
            path,
            _file: file,
            plan,
        })
    }

    /// The journal at a path, if its writer is gone.
    pub fn take_over(path: &Path, if_in_use: IfInUse) -> Result<Option<Journal>, Error> {
        let Ok(metadata) = path.symlink_metadata() else {
            return Ok(None);
        };
        if !metadata.is_file() {
            return Err(Error::new(path, NOT_OURS));
        }
        let file = match File::options().read(true).write(true).open(path) {
            Ok(file) => file,
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Err(error) => return Err(Error::io(path, "open", &error)),
        };
        let locked = match if_in_use {
            IfInUse::Wait => file.lock().map_err(TryLockError::Error),
            IfInUse::Pass => file.try_lock(),
        };
        match locked {
            Ok(()) if is_still_at(path, &file) => {}
            Ok(()) | Err(TryLockError::WouldBlock) => return Ok(None),
            Err(TryLockError::Error(error)) => return Err(Error::io(path, "lock", &error)),
        }
        let plan = read(path, &file)?;
        Ok(Some(Journal {
            path: path.to_owned(),
            _file: file,
            plan,
        }))
    }

    pub fn command(&self) -> &str {
        &self.plan.command
    }

    pub fn folder(&self) -> &Path {
        folder_of(&self.path)
    }

    /// The folders in which files change.
    pub fn folders(&self) -> BTreeSet<&Path> {
        self.plan
            .steps
            .iter()
            .map(|step| folder_of(step.destination()))
            .collect()
    }

    /// The temporary file of the step at an index.
    pub fn staged_path(&self, index: usize, target: &Path) -> PathBuf {
        target.with_file_name(format!(".sql-lsp-{:016x}-{index}.tmp", self.plan.token))
    }

    /// Removes the journal once what it guards is on the disk.
    pub fn end(self) -> Result<(), Error> {
        self.folders().into_iter().for_each(staging::flush_folder);
        fs::remove_file(&self.path).map_err(|error| Error::io(&self.path, "remove", &error))
    }

    /// Takes back each step that was made. If one cannot be, the journal stays for the next command to try again.
    pub fn undo(self) -> Undone {
        let steps = || self.plan.steps.iter().enumerate();
        let mut undone = Undone::default();
        // These go first, as a full disk has room for nothing else.
        for (index, step) in steps() {
            let staged = self.staged_path(index, step.destination());
            if let Err(error) = fs::remove_file(&staged)
                && crate::scope::is_present(&staged)
            {
                undone.errors.push(Error::io(&staged, "remove", &error));
            }
        }
        // Until the journal is removed, it is a second copy of what is restored.
        let flush = Flush::for_count(self.plan.steps.len());
        for (index, step) in steps().rev() {
            let path = step.destination().to_owned();
            let staged = self.staged_path(index, &path);
            match step.state() {
                Ok(State::NotMade) => {}
                Ok(State::Overtaken) => undone.overtaken.push(path),
                Ok(State::Made) => match step.undo(&staged, flush) {
                    Ok(()) => _ = undone.restored.insert(path),
                    Err(error) => {
                        let _ = fs::remove_file(&staged);
                        undone.errors.push(error);
                    }
                },
                Err(error) => undone.errors.push(error),
            }
        }
        if !undone.restored.is_empty() {
            let folders = undone.restored.iter().map(|path| folder_of(path)).collect();
            undone.errors.extend(flush.finish(&folders).err());
        }
        if undone.errors.is_empty() {
            undone.errors.extend(self.end().err());
        }
        undone
    }
}

/// The folders that the journal may go in, best first. A later command looks in every folder above the files that it
/// reads, so the higher the folder, the more commands find it.
fn places(changes: &[FileChange]) -> Vec<PathBuf> {
    let first = folder_of(&changes[0].path);
    let holds_all = |folder: &&Path| changes.iter().all(|change| change.path.starts_with(folder));
    let common = first.ancestors().find(holds_all).unwrap_or(first);
    let current = absolute(Path::new("."));
    let above = [repository_root(common), Some(&current)];
    let above = above
        .into_iter()
        .flatten()
        .filter(|folder| common.starts_with(folder) && !is_too_wide(folder));
    above.chain([common, first]).map(Path::to_owned).collect()
}

/// Creates and locks an empty journal in the first of the folders that can be written.
fn create_in_first(folders: &[PathBuf]) -> Result<(PathBuf, File), Error> {
    let mut folders = folders.iter().peekable();
    while let Some(&folder) = folders.peek() {
        let path = folder.join(FILE_NAME);
        match staging::create_private(&path) {
            Ok(file) => {
                // A file system without locks can still be written. No other process can take the journal over there.
                let _ = file.lock();
                // Before the lock, another process may have taken the empty file for a leftover, and removed it.
                if is_still_at(&path, &file) {
                    return Ok((path, file));
                }
            }
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                // What this command read may have been half changed, so it cannot go on.
                if let Some(recovery) = recovery::undo_at(&path, IfInUse::Wait) {
                    let message = match recovery.errors.into_iter().next() {
                        Some(error) => return Err(error),
                        None => {
                            "an interrupted change has just been undone here, so run the command again"
                        }
                    };
                    return Err(Error::new(folder, message));
                }
            }
            Err(error) => {
                folders.next();
                if folders.peek().is_none() {
                    return Err(Error::io(folder, "write in", &error));
                }
            }
        }
    }
    unreachable!("there is always a folder to try")
}

/// Whether a path still names a file that was opened by it.
fn is_still_at(path: &Path, file: &File) -> bool {
    let identity = |metadata: io::Result<Metadata>| Identity::of(path, &metadata.ok()?).ok();
    identity(path.symlink_metadata()).is_some_and(|named| Some(named) == identity(file.metadata()))
}

fn write(path: &Path, file: &mut File, plan: &Plan) -> io::Result<()> {
    let head = Head {
        version: VERSION,
        identity: Identity::of(path, &file.metadata()?)?,
    };
    let mut bytes = serde_json::to_vec(&head)?;
    bytes.push(b'\n');
    serde_json::to_writer(&mut bytes, plan)?;
    file.write_all(&bytes)?;
    file.sync_all()
}

/// A journal that is empty or cut short has no steps, since its writer had touched nothing yet.
fn read(path: &Path, file: &File) -> Result<Plan, Error> {
    let failed = |error| Error::io(path, "read", &error);
    let metadata = file.metadata().map_err(failed)?;
    if !is_owned(&metadata) {
        return Err(Error::new(path, NOT_OURS));
    }
    let mut reader = BufReader::new(file);
    let mut line = Vec::new();
    (&mut reader)
        .take(MAX_HEAD_BYTES)
        .read_until(b'\n', &mut line)
        .map_err(failed)?;
    if line.is_empty() {
        return Ok(Plan::default());
    }
    let head: serde_json::Value = serde_json::from_slice(&line).unwrap_or_default();
    if head["version"]
        .as_u64()
        .is_some_and(|version| version > VERSION)
    {
        return Err(Error::new(
            path,
            "a newer release of sql-lsp was interrupted here: run that release to undo its change",
        ));
    }
    let identity = Identity::of(path, &metadata).map_err(failed)?;
    if !Head::deserialize(head).is_ok_and(|head| head.identity == identity) {
        return Err(Error::new(path, NOT_OURS));
    }
    match serde_json::from_reader(reader) {
        Err(error) if error.is_eof() => Ok(Plan::default()),
        plan => plan.map_err(|error| {
            Error::new(
                path,
                format!(
                    "it is damaged, so check the files under its folder and delete it: {error}"
                ),
            )
        }),
    }
}

/// In a shared folder such as `/tmp`, another user could write a journal that names our files.
#[cfg(unix)]
fn is_owned(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::uid(metadata) == rustix::process::geteuid().as_raw()
}

#[cfg(not(unix))]
fn is_owned(_: &Metadata) -> bool {
    true
}
