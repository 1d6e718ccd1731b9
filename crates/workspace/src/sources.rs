//! Where a workspace's files come from: the disk, with an editor's buffers laid over it.

use std::fs::FileType;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use files::{Child, Files, Kind, Metadata, Search, Skips};
use ignore::WalkBuilder;
use rustc_hash::FxHashMap;
use syntax::TextSize;

use crate::{Error, disk};

pub(crate) struct Sources {
    pub(crate) saved: Arc<dyn Files>,
    pub(crate) buffers: FxHashMap<PathBuf, Arc<str>>,
    pub(crate) dbt_options: ::dbt::Options,
    /// It outranks every configuration.
    pub(crate) trino_version: Option<u32>,
}

impl Default for Sources {
    fn default() -> Sources {
        Sources {
            saved: Arc::new(Disk),
            buffers: FxHashMap::default(),
            dbt_options: ::dbt::Options::default(),
            trino_version: None,
        }
    }
}

/// Only texts differ from the saved files. A buffer that was never saved is in no folder.
impl Files for Sources {
    fn read_source(&self, path: &Path) -> Result<(Arc<str>, Option<TextSize>), String> {
        self.buffers.get(path).map_or_else(
            || self.saved.read_source(path),
            |text| Ok((text.clone(), None)),
        )
    }

    fn read(&self, path: &Path) -> Result<Arc<str>, String> {
        self.buffers
            .get(path)
            .map_or_else(|| self.saved.read(path), |text| Ok(text.clone()))
    }

    fn metadata(&self, path: &Path) -> Option<Metadata> {
        self.saved.metadata(path)
    }

    fn children(&self, folder: &Path) -> Result<Vec<Child>, String> {
        self.saved.children(folder)
    }

    fn read_data(&self, path: &Path) -> Result<String, String> {
        self.saved.read_data(path)
    }

    fn read_start(&self, path: &Path, limit: u64) -> Result<(String, bool), String> {
        self.saved.read_start(path, limit)
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        self.saved.real_path(path)
    }

    fn is_link(&self, path: &Path) -> bool {
        self.saved.is_link(path)
    }

    fn exists(&self, path: &Path) -> bool {
        self.saved.exists(path)
    }

    fn search(&self, root: &Path, limit: usize, skips: Skips) -> Search {
        self.saved.search(root, limit, skips)
    }
}

pub(crate) struct Disk;

impl Files for Disk {
    fn read_source(&self, path: &Path) -> Result<(Arc<str>, Option<TextSize>), String> {
        let decoded = disk::read(path).map_err(|error| error.message)?;
        Ok((decoded.text.into(), decoded.encoding.first_bad_byte()))
    }

    fn read(&self, path: &Path) -> Result<Arc<str>, String> {
        disk::read(path)
            .map(|decoded| decoded.text.into())
            .map_err(|error| error.message)
    }

    fn metadata(&self, path: &Path) -> Option<Metadata> {
        let metadata = path.metadata().ok()?;
        Some(Metadata {
            kind: kind(metadata.file_type()),
            length: metadata.len(),
            modified: metadata.modified().ok(),
        })
    }

    fn children(&self, folder: &Path) -> Result<Vec<Child>, String> {
        let child = |entry: std::io::Result<std::fs::DirEntry>| {
            let entry = entry?;
            Ok(Child {
                kind: kind(entry.file_type()?),
                path: entry.path(),
            })
        };
        let children = folder
            .read_dir()
            .and_then(|entries| entries.map(child).collect());
        children.map_err(|error| Error::io(folder, "read", &error).message)
    }

    fn read_data(&self, path: &Path) -> Result<String, String> {
        disk::read_data(path).map_err(|error| error.message)
    }

    fn read_start(&self, path: &Path, limit: u64) -> Result<(String, bool), String> {
        disk::read_start(path, limit).ok_or_else(|| "it cannot be read as lines of text".into())
    }

    /// Of a path that does not exist, the part that does is followed.
    fn real_path(&self, path: &Path) -> PathBuf {
        let through = |above: &Path| {
            let mut real = above.canonicalize().ok()?;
            real.extend(path.strip_prefix(above).ok()?);
            Some(real)
        };
        path.ancestors()
            .find_map(through)
            .unwrap_or_else(|| path.to_owned())
    }

    fn is_link(&self, path: &Path) -> bool {
        path.is_symlink()
    }

    fn exists(&self, path: &Path) -> bool {
        path.symlink_metadata().is_ok()
    }

    fn search(&self, root: &Path, limit: usize, skips: Skips) -> Search {
        let mut builder = WalkBuilder::new(root);
        // Inside a repository, ignore files above it do not count. Outside one, such as in an unpacked archive, all do.
        builder
            .hidden(false)
            .ignore(false)
            .require_git(crate::repository_root(root).is_some())
            .filter_entry(move |entry| {
                !skips(
                    entry.path(),
                    entry.file_type().is_some_and(|it| it.is_dir()),
                )
            });
        let mut search = Search::default();
        for (count, entry) in builder.build().enumerate() {
            if count == limit {
                search.is_cut_short = true;
                break;
            }
            match entry.map(|entry| (entry.file_type().map(kind), entry.into_path())) {
                Ok((Some(kind @ (Kind::File | Kind::Link)), path)) => {
                    search.files.push(Child { path, kind })
                }
                Ok(_) => {}
                Err(error) => search
                    .unreadable
                    .extend(unreadable(root, &error).map(|it| (it.path, it.message))),
            }
        }
        search
    }
}

fn kind(file_type: FileType) -> Kind {
    match file_type {
        it if it.is_file() => Kind::File,
        it if it.is_dir() => Kind::Folder,
        it if it.is_symlink() => Kind::Link,
        _ => Kind::Special,
    }
}

/// A bad line in an ignore file is passed over, as git does.
fn unreadable(path: &Path, error: &ignore::Error) -> Option<Error> {
    match error {
        ignore::Error::WithPath { path, err } => unreadable(path, err),
        ignore::Error::WithDepth { err, .. } => unreadable(path, err),
        ignore::Error::Io(error) => Some(Error::io(path, "read", &error.kind().into())),
        _ => None,
    }
}
