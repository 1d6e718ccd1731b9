//! The repository as it was at a git revision.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use semantics::SourceFile;
use workspace::{Revision, Workspace};

use crate::arguments::Reading;
use crate::terminal;

pub struct Earlier {
    /// Freeing it would take a good part of the run, just before the process ends.
    pub workspace: ManuallyDrop<Workspace>,
    /// That of the repository.
    pub root: PathBuf,
    /// All its SQL files.
    pub files: Vec<(PathBuf, SourceFile)>,
}

impl Earlier {
    /// The repository is that of the first of some paths.
    pub fn load(name: &str, paths: &[PathBuf], reading: &Reading) -> Result<Earlier, String> {
        let place = workspace::absolute(paths.first().map_or(Path::new("."), |it| it));
        let mut revision = Revision::merge_base(&place, name)?;
        if let Some(config) = &reading.config {
            revision.share_if_absent(&workspace::absolute(config));
        }
        let root = revision.root.clone();
        let mut workspace = reading.workspace().with_files(Arc::new(revision));
        let paths = workspace.find_files(&root).files;
        let loaded = workspace.load(&paths);
        for problem in workspace.problems() {
            let path = workspace::portable_path(&problem.path, &root);
            terminal::note(format!(
                "note: at {name}, {path} could not be used: {}",
                problem.message
            ));
        }
        let files = paths
            .into_iter()
            .zip(loaded)
            .filter_map(|(path, file)| Some((path, file.ok()?)));
        Ok(Earlier {
            files: files.collect(),
            workspace: ManuallyDrop::new(workspace),
            root,
        })
    }
}
