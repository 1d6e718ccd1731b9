//! `--baseline` and `--update-baseline`.

use std::path::{Path, PathBuf};

use semantics::{Db, Diagnostic};
use workspace::Error;
use workspace::baseline::{Baseline, Mark};

use crate::inputs::{Input, Inputs};
use crate::terminal::count;
use crate::{Status, terminal};

pub struct BaselineFile {
    path: PathBuf,
    content: Baseline,
    /// It is no file, but the findings of a git revision.
    is_revision: bool,
}

/// What a baseline made of a file's findings.
#[derive(Clone, Copy, Default)]
pub struct Matched {
    pub accepted: usize,
    /// Its entries that nothing matched.
    pub gone: usize,
    /// The findings that the revision of `--since` had too.
    pub old: usize,
}

impl BaselineFile {
    /// One that is about to be updated need not exist.
    pub fn read(path: &Path, is_updating: bool) -> Result<BaselineFile, Error> {
        let content = match path.metadata() {
            Ok(metadata) if metadata.len() > 0 || !is_updating => Baseline::read(path)?,
            Err(_) if !is_updating => {
                return Err(Error::new(
                    path,
                    "there is no such file: --update-baseline writes it",
                ));
            }
            _ => Baseline::default(),
        };
        Ok(BaselineFile {
            path: workspace::absolute(path),
            content,
            is_revision: false,
        })
    }

    /// The paths in `content` are from the repository's root.
    pub fn of_revision(root: &Path, content: Baseline) -> BaselineFile {
        BaselineFile {
            path: root.join(".git"),
            content,
            is_revision: true,
        }
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    fn key(&self, input: &Input) -> Option<String> {
        Some(workspace::portable_path(
            input.origin.path()?,
            self.folder(),
        ))
    }

    /// Takes the accepted findings out of those of a file.
    pub fn filter(&self, db: &Db, input: &Input, found: &mut Vec<Diagnostic>) -> Matched {
        let Some(known) = self.key(input).and_then(|key| self.content.files.get(&key)) else {
            return Matched::default();
        };
        let mut verdicts =
            workspace::baseline::accepted(known, &marks(db, input, found)).into_iter();
        let before = found.len();
        found.retain(|_| verdicts.next() != Some(true));
        let accepted = before - found.len();
        let expected = known.iter().filter(|it| input.lints.is_enabled(&it.code));
        if self.is_revision {
            return Matched {
                old: accepted,
                ..Matched::default()
            };
        }
        Matched {
            accepted,
            gone: expected.count().saturating_sub(accepted),
            old: 0,
        }
    }

    /// Entries stay for the files and rules that this run leaves out, unless their file is gone.
    pub fn update(mut self, inputs: &mut Inputs) -> Status {
        let found = inputs
            .map(|db, input| marks(db, input, &analysis::findings(db, input.file, &input.lints)));
        // The findings of other files may rest on the one that failed, and their entries would be lost.
        if inputs.status == Status::Failed {
            return terminal::fail(
                "the baseline was left as it is, as not everything could be checked",
            );
        }
        // Another run may have written it meanwhile, as under `xargs -P`.
        let _turn = workspace::baseline::wait_for_turn(&self.path);
        match BaselineFile::read(&self.path, true) {
            Ok(latest) => self = latest,
            Err(error) => {
                inputs.fail(&error);
                return Status::Failed;
            }
        }
        let folder = self.folder().to_owned();
        self.content
            .files
            .retain(|path, _| folder.join(path).try_exists().unwrap_or(true));
        for (input, marks) in inputs.files.iter().zip(found) {
            let Some(key) = self.key(input) else {
                return terminal::fail(
                    "a baseline cannot hold standard input, unless --stdin-filename names it",
                );
            };
            let known = self.content.files.entry(key).or_default();
            known.retain(|it| !input.lints.is_enabled(&it.code));
            known.extend(marks);
        }
        self.content.files.retain(|_, marks| !marks.is_empty());
        if let Err(error) = self.content.write(&self.path) {
            inputs.fail(&error);
            return Status::Failed;
        }
        let findings = count(
            self.content.files.values().map(Vec::len).sum(),
            "finding",
            "findings",
        );
        let files = count(self.content.files.len(), "file", "files");
        terminal::note(format!("The baseline now accepts {findings} in {files}."));
        Status::Clean
    }
}

fn marks(db: &Db, input: &Input, found: &[Diagnostic]) -> Vec<Mark> {
    found
        .iter()
        .map(|it| Mark::new(it.code, input.file.text(db), it.range))
        .collect()
}
