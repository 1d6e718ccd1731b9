//! The files of a git revision. It reads git's objects, and never the index.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child as Process, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex, PoisonError};

use files::{Child, Files, Kind, Metadata};

use crate::sources::Disk;

/// What dbt installs and writes is not committed, so both sides share the disk's.
const UNTRACKED_FOLDERS: [&str; 3] = ["dbt_packages", "dbt_modules", "target"];

pub struct Revision {
    pub root: PathBuf,
    /// The id and the length of each file's object.
    blobs: BTreeMap<PathBuf, (String, u64)>,
    /// What is taken from the disk: links, submodules and what git does not track.
    shared: Vec<PathBuf>,
    /// A running `git cat-file --batch`, and its output.
    reader: Mutex<(Process, BufReader<ChildStdout>)>,
}

fn git(root: &Path) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(root).stdin(Stdio::null());
    command
}

/// What git printed, or else its complaint.
fn run(root: &Path, arguments: &[&str]) -> Result<Result<String, String>, String> {
    let output = git(root)
        .args(arguments)
        .output()
        .map_err(|error| format!("cannot run git, which must be installed: {error}"))?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end().to_owned();
    Ok(if output.status.success() {
        Ok(text(&output.stdout))
    } else {
        Err(text(&output.stderr))
    })
}

impl Revision {
    /// The last commit that a revision has in common with `HEAD`, in the repository around a folder.
    pub fn merge_base(folder: &Path, name: &str) -> Result<Revision, String> {
        let root = crate::repository_root(folder).ok_or(
            "this folder is in no git repository, so there is no revision to compare with",
        )?;
        let is_shallow = run(root, &["rev-parse", "--is-shallow-repository"])?
            .map_err(|it| format!("git cannot read the repository: {it}"))?
            == "true";
        let advice = |otherwise| match is_shallow {
            true => {
                "this clone is shallow, so run `git fetch --unshallow`, or check out with `fetch-depth: 0`"
            }
            false => otherwise,
        };
        let commit = run(
            root,
            &[
                "rev-parse",
                "--verify",
                "--quiet",
                "--end-of-options",
                &format!("{name}^{{commit}}"),
            ],
        )?
        .map_err(|_| {
            format!(
                "git has no revision `{name}`: {}",
                advice("check its spelling, or fetch it")
            )
        })?;
        let base = run(root, &["merge-base", &commit, "HEAD"])?.map_err(|_| {
            format!(
                "`{name}` has no commit in common with HEAD: {}",
                advice("name the branch that this one began on")
            )
        })?;
        let listing = run(
            root,
            &["ls-tree", "-r", "-z", "--long", "--full-tree", &base],
        )??;

        let mut blobs = BTreeMap::new();
        let mut shared = vec![root.join(".git")];
        for (about, path) in listing
            .split('\0')
            .filter_map(|entry| entry.split_once('\t'))
        {
            match about.split_whitespace().collect::<Vec<_>>()[..] {
                [mode, "blob", id, length] if mode != "120000" => {
                    blobs.insert(
                        root.join(path),
                        (id.to_owned(), length.parse().unwrap_or(0)),
                    );
                }
                _ => shared.push(root.join(path)),
            }
        }
        let mut process = git(root)
            .args(["cat-file", "--batch"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .map_err(|error| format!("cannot run git: {error}"))?;
        let output = BufReader::new(process.stdout.take().expect("its output is piped"));
        let mut revision = Revision {
            root: root.to_owned(),
            blobs,
            shared,
            reader: Mutex::new((process, output)),
        };

        let projects = revision
            .blobs
            .keys()
            .filter(|path| path.ends_with(::dbt::PROJECT_FILE_NAME));
        let untracked: Vec<PathBuf> = projects
            .flat_map(|path| UNTRACKED_FOLDERS.map(|name| path.with_file_name(name)))
            .collect();
        untracked
            .iter()
            .for_each(|path| revision.share_if_absent(path));
        Ok(revision)
    }

    /// Takes a path from the disk, unless the revision has it.
    pub fn share_if_absent(&mut self, path: &Path) {
        if self.at_or_below(path).next().is_none() {
            self.shared.push(path.to_owned());
        }
    }

    fn is_shared(&self, path: &Path) -> bool {
        !path.starts_with(&self.root) || self.shared.iter().any(|it| path.starts_with(it))
    }

    fn at_or_below<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a PathBuf> {
        let later = self.blobs.range(path.to_owned()..).map(|(own, _)| own);
        later.take_while(move |own| own.starts_with(path))
    }

    fn bytes(&self, id: &str, length: u64) -> std::io::Result<Vec<u8>> {
        let (process, output) = &mut *self.reader.lock().unwrap_or_else(PoisonError::into_inner);
        writeln!(process.stdin.as_mut().expect("its input is piped"), "{id}")?;
        let mut header = String::new();
        output.read_line(&mut header)?;
        if !header.contains(" blob ") {
            return Err(std::io::Error::other("this clone lacks its object"));
        }
        // A line end follows the object.
        let mut bytes = vec![0; length as usize + 1];
        output.read_exact(&mut bytes)?;
        bytes.pop();
        Ok(bytes)
    }
}

impl Drop for Revision {
    /// Waiting closes git's input, upon which it ends.
    fn drop(&mut self) {
        _ = self
            .reader
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
            .0
            .wait();
    }
}

impl Files for Revision {
    fn read(&self, path: &Path) -> Result<Arc<str>, String> {
        match self.blobs.get(path) {
            Some((_, length)) if *length > crate::MAX_FILE_BYTES => Err("it is too large".into()),
            None if self.is_shared(path) => Disk.read(path),
            _ => self.read_data(path).map(Into::into),
        }
    }

    fn read_data(&self, path: &Path) -> Result<String, String> {
        match self.blobs.get(path) {
            Some((id, length)) => {
                let bytes = self
                    .bytes(id, *length)
                    .map_err(|error| format!("git cannot read it: {error}"))?;
                Ok(crate::encoding::decode(&bytes)?.text)
            }
            None if self.is_shared(path) => Disk.read_data(path),
            None => Err("no such file or folder".into()),
        }
    }

    /// A long seed is read only in part on the disk. It must be here too, or its types would seem to change.
    fn read_start(&self, path: &Path, limit: u64) -> Result<(String, bool), String> {
        let mut text = self.read_data(path)?;
        let is_whole = text.len() as u64 <= limit;
        if !is_whole {
            let start = &text[..text.floor_char_boundary(limit as usize + 1)];
            text.truncate(start.rfind(['\n', '\r']).unwrap_or(0));
        }
        Ok((text, is_whole))
    }

    fn metadata(&self, path: &Path) -> Option<Metadata> {
        match self.blobs.get(path) {
            Some((_, length)) => Some(Metadata {
                kind: Kind::File,
                length: *length,
                modified: None,
            }),
            None if self.is_shared(path) => Disk.metadata(path),
            None => {
                let is_folder = path == self.root || self.at_or_below(path).next().is_some();
                is_folder.then_some(Metadata {
                    kind: Kind::Folder,
                    length: 0,
                    modified: None,
                })
            }
        }
    }

    fn children(&self, folder: &Path) -> Result<Vec<Child>, String> {
        if self.is_shared(folder) {
            return Disk.children(folder);
        }
        let mut children = Child::all_in(folder, self.at_or_below(folder));
        let links = self
            .shared
            .iter()
            .filter(|path| path.parent() == Some(folder) && Disk.is_link(path));
        children.extend(links.map(|path| Child {
            path: path.clone(),
            kind: Kind::Link,
        }));
        Ok(children)
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        Disk.real_path(path)
    }

    fn is_link(&self, path: &Path) -> bool {
        self.is_shared(path) && Disk.is_link(path)
    }
}
