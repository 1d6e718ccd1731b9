//! The interface through which all files are read.
//!
//! `workspace` implements it for the disk, and lays an editor's buffers over any implementation. [`Memory`] holds files
//! that are on no disk, such as those of a test or of a git revision. All paths are absolute.
//!
//! Private to sql-lsp: this crate has no stable API.

mod memory;

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

pub use memory::Memory;
use text_size::TextSize;

/// Whether to leave out a path, given whether it is a folder.
pub type Skips = Arc<dyn Fn(&Path, bool) -> bool + Send + Sync>;

/// An error is the cause, worded to follow the file's name.
pub trait Files: Send + Sync {
    /// The decoded text of a file that a person wrote.
    fn read(&self, path: &Path) -> Result<Arc<str>, String>;

    /// `None` if nothing is there. A link is followed.
    fn metadata(&self, path: &Path) -> Option<Metadata>;

    /// What is directly in a folder, in no order.
    fn children(&self, folder: &Path) -> Result<Vec<Child>, String>;

    /// Like [`Files::read`], with the place in the text of the first byte that could not be decoded.
    fn read_source(&self, path: &Path) -> Result<(Arc<str>, Option<TextSize>), String> {
        Ok((self.read(path)?, None))
    }

    /// Like [`Files::read`], for what a program wrote, which may be far larger.
    fn read_data(&self, path: &Path) -> Result<String, String> {
        self.read(path).map(|text| text.to_string())
    }

    /// At least the lines within the first `_limit` bytes of a file, and whether that is all of it.
    fn read_start(&self, path: &Path, _limit: u64) -> Result<(String, bool), String> {
        self.read(path).map(|text| (text.to_string(), true))
    }

    /// Where a path leads once all its links are followed.
    fn real_path(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    fn is_link(&self, _path: &Path) -> bool {
        false
    }

    /// The files below a folder that git would track, from its first `limit` entries. Links to folders are not followed.
    fn search(&self, root: &Path, limit: usize, skips: Skips) -> Search {
        let mut search = Search::default();
        let mut folders = vec![root.to_owned()];
        while let Some(folder) = folders.pop() {
            for child in self.children(&folder).unwrap_or_default() {
                match child.kind {
                    kind if skips(&child.path, kind == Kind::Folder) => {}
                    Kind::Folder => folders.push(child.path),
                    _ => search.files.push(child),
                }
            }
            if search.files.len() > limit {
                search.is_cut_short = true;
                break;
            }
        }
        search
    }

    fn is_file(&self, path: &Path) -> bool {
        self.metadata(path).is_some_and(|it| it.kind == Kind::File)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.metadata(path)
            .is_some_and(|it| it.kind == Kind::Folder)
    }

    /// A broken link counts, so that it is reported and not passed over.
    fn exists(&self, path: &Path) -> bool {
        self.metadata(path).is_some() || self.is_link(path)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Folder,
    Link,
    /// A pipe, a device or the like.
    Special,
}

/// If it is the same as before, the file is taken to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Metadata {
    pub kind: Kind,
    pub length: u64,
    pub modified: Option<SystemTime>,
}

#[derive(Clone, Debug)]
pub struct Child {
    pub path: PathBuf,
    pub kind: Kind,
}

#[derive(Default)]
pub struct Search {
    /// Files and links.
    pub files: Vec<Child>,
    /// Folders, each with the cause.
    pub unreadable: Vec<(PathBuf, String)>,
    /// It stopped at the limit.
    pub is_cut_short: bool,
}

/// The folder outside which a repository may not make us read: the text would end up in messages and logs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Boundary {
    real_root: PathBuf,
}

impl Boundary {
    pub fn new(files: &dyn Files, root: &Path) -> Boundary {
        Boundary {
            real_root: files.real_path(root),
        }
    }

    /// Fails if a path leads outside, by `..` or by a link.
    pub fn check(&self, files: &dyn Files, path: &Path) -> Result<(), String> {
        let real = files.real_path(path);
        match real.strip_prefix(&self.real_root) {
            // Git keeps the credentials of a checkout there.
            Ok(below) if !below.iter().any(|part| part == ".git") => Ok(()),
            _ => Err("it leads outside the repository, so it is not read".into()),
        }
    }
}

/// A path that a file gives from a folder, without `.` and `..`. Either kind of slash parts it.
pub fn join(folder: &Path, written: &str) -> PathBuf {
    let mut path = PathBuf::new();
    for component in folder.join(written.replace('\\', "/")).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = path.pop(),
            _ => path.push(component),
        }
    }
    path
}

impl Child {
    /// What is directly in a folder, given the files at any depth below it, in order.
    pub fn all_in<'a>(folder: &Path, files: impl Iterator<Item = &'a PathBuf>) -> Vec<Child> {
        let child = |file: &PathBuf| {
            let path = folder.join(file.strip_prefix(folder).ok()?.iter().next()?);
            let kind = if path == *file {
                Kind::File
            } else {
                Kind::Folder
            };
            Some(Child { path, kind })
        };
        let mut children: Vec<Child> = files.filter_map(child).collect();
        children.dedup_by(|a, b| a.path == b.path);
        children
    }
}

/// [`Path::starts_with`] for paths with no `.`, `..` or doubled separator. Where the answer is no, it is many times as fast.
pub fn is_within(path: &Path, folder: &Path) -> bool {
    let folder_bytes = folder.as_os_str().as_encoded_bytes();
    let may_be_within = cfg!(windows)
        || path
            .as_os_str()
            .as_encoded_bytes()
            .starts_with(folder_bytes);
    may_be_within && path.starts_with(folder)
}
