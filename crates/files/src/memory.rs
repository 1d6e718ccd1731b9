//! Files that are on no disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{Child, Files, Kind, Metadata};

/// The text of each file, by its absolute path. A folder exists if a file is in it.
#[derive(Clone, Debug, Default)]
pub struct Memory(pub BTreeMap<PathBuf, Arc<str>>);

impl Memory {
    pub fn new(root: &Path, files: &[(&str, &str)]) -> Memory {
        Memory(
            files
                .iter()
                .map(|(path, text)| (root.join(path), Arc::from(*text)))
                .collect(),
        )
    }

    fn at_or_below<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a PathBuf> {
        let later = self.0.range(path.to_owned()..).map(|(own, _)| own);
        later.take_while(move |own| own.starts_with(path))
    }
}

impl Files for Memory {
    fn read(&self, path: &Path) -> Result<Arc<str>, String> {
        self.0
            .get(path)
            .cloned()
            .ok_or_else(|| "no such file or folder".into())
    }

    fn metadata(&self, path: &Path) -> Option<Metadata> {
        self.at_or_below(path).next()?;
        let text = self.0.get(path);
        Some(Metadata {
            kind: if text.is_some() {
                Kind::File
            } else {
                Kind::Folder
            },
            length: text.map_or(0, |text| text.len() as u64),
            modified: None,
        })
    }

    fn children(&self, folder: &Path) -> Result<Vec<Child>, String> {
        Ok(Child::all_in(folder, self.at_or_below(folder)))
    }
}
