//! The errors and warnings of files that are not open. They are found in the background, while the user is not typing.
//!
//! They are always pushed. A client that pulls does so only for the documents that it shows.

use semantics::dbt::DbtNode;
use std::path::Path;

use analysis::LintSettings;
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::{Severity, SourceFile};
use tower_lsp::lsp_types::{Diagnostic, Url};

use crate::diagnostics;
use crate::scheduler::{Interruption, Scheduler, guarded_read};
use crate::snapshot::Snapshot;
use crate::state::State;

/// A worker stops after this many files or this much text, so that memory can be freed before the next.
const BATCH_FILES: usize = 200;
const BATCH_BYTES: usize = 512 << 10;

#[derive(Default)]
pub(crate) struct ClosedFiles {
    /// What the client shows. No list in it is empty.
    shown: FxHashMap<Url, Vec<Diagnostic>>,
    /// The files to check whenever they are closed.
    listed: FxHashSet<SourceFile>,
    /// Those that this round has not reached. An edit stops the worker, and a later one goes on with these.
    unchecked: FxHashSet<SourceFile>,
    /// Counts the changes that may alter any file's findings, so that an older result is dropped.
    round: u64,
    /// The round has begun, but its files are not listed yet.
    is_unlisted: bool,
    is_running: bool,
    /// The dbt models and sources that each file read when it was last checked.
    reads: FxHashMap<SourceFile, Vec<DbtNode>>,
    /// The readers of a model that was edited are not in `unchecked` yet.
    has_edited_model: bool,
}

/// What checking one file gives.
struct Checked {
    found: Vec<Diagnostic>,
    reads: Vec<DbtNode>,
}

impl ClosedFiles {
    /// Says that the findings of any file may have changed.
    pub fn invalidate(&mut self) {
        self.round += 1;
        self.is_unlisted = true;
    }

    /// Says that the findings of the files downstream of an open model may have changed.
    pub fn invalidate_readers(&mut self) {
        self.round += 1;
        self.has_edited_model = true;
    }

    /// For a file that has just been closed.
    pub fn check_again(&mut self, file: SourceFile) {
        // The readers of an edited model are found from the open files, and this may have been the one.
        if self.has_edited_model {
            self.invalidate();
        }
        self.unchecked.extend(self.listed.get(&file));
    }

    pub fn needs_worker(&self) -> bool {
        let has_work = self.is_unlisted || !self.unchecked.is_empty() || self.has_edited_model;
        has_work && !self.is_running
    }

    fn list_readers(&mut self, snapshot: &Snapshot) {
        if !std::mem::take(&mut self.has_edited_model) {
            return;
        }
        let mut readers: FxHashMap<DbtNode, Vec<SourceFile>> = FxHashMap::default();
        for (file, nodes) in &self.reads {
            nodes
                .iter()
                .for_each(|node| readers.entry(*node).or_default().push(*file));
        }
        // What an open model reads is not on record, so each is taken to be downstream of the edit, if it is not the one.
        let mut pending: Vec<SourceFile> = snapshot.open.keys().copied().collect();
        while let Some(file) = pending.pop() {
            let found =
                DbtNode::of_file(&snapshot.db, file).and_then(|model| readers.remove(&model));
            self.unchecked.extend(found.iter().flatten());
            pending.extend(found.into_iter().flatten());
        }
    }
}

impl State {
    pub fn check_closed_files(&mut self) {
        let snapshot = self.snapshot();
        if std::mem::take(&mut self.closed.is_unlisted) {
            self.list_closed_files(&snapshot);
        }
        self.closed.list_readers(&snapshot);
        let db = &snapshot.db;
        let mut waiting: Vec<SourceFile> = self.closed.unchecked.iter().copied().collect();
        waiting.sort_by_cached_key(|file| file.path(db));
        let order = semantics::dbt::upstream_first(db, &waiting);
        let mut files = Vec::new();
        let mut bytes = 0;
        for file in order
            .into_iter()
            .take(BATCH_FILES)
            .map(|index| waiting[index])
        {
            let mut settings = self.workspace.lint_settings(file);
            // Nothing more is asked about a closed file, so its analysis need not stay in memory.
            settings.is_single_run = true;

            files.push((file, settings));
            bytes += file.text(db).len();
            if bytes > BATCH_BYTES {
                break;
            }
        }
        self.may_free = true;
        self.closed.is_running = true;
        let round = self.closed.round;
        let scheduler = self.scheduler.clone();
        self.scheduler.spawn_in_background(move || {
            check_all(&snapshot, &files, round, &scheduler);
            drop(snapshot);
            scheduler.update(|state| state.closed.is_running = false);
        });
    }

    /// Lists the files to check, and takes back what is shown for any other, such as one that was deleted.
    fn list_closed_files(&mut self, snapshot: &Snapshot) {
        let db = &snapshot.db;
        let is_wanted = |file: &SourceFile| {
            snapshot.settings.check_closed_files
                && self.is_in_a_folder(Path::new(file.path(db)))
                && self.workspace.config_error(*file).is_none()
        };
        let projects = self.workspace.projects();
        let listed = projects
            .iter()
            .flat_map(|it| [it.ddl_files(db), it.other_files(db)]);
        let mut files: Vec<SourceFile> = listed.flatten().copied().collect();
        files.extend(analysis::yaml_files(db, files.iter().copied()));
        let mut files: FxHashSet<SourceFile> = files.into_iter().filter(is_wanted).collect();
        self.closed.listed = files.clone();
        files.retain(|file| !snapshot.open.contains_key(file));
        let uris: FxHashSet<Url> = files
            .iter()
            .filter_map(|file| Url::from_file_path(file.path(db)).ok())
            .collect();
        for (uri, _) in self.closed.shown.extract_if(|uri, _| !uris.contains(uri)) {
            self.outbox.publish(uri, Vec::new(), None);
        }
        self.closed.reads.retain(|file, _| files.contains(file));
        self.closed.unchecked = files;
    }

    fn show_closed_file(
        &mut self,
        round: u64,
        file: SourceFile,
        Checked { found, reads }: Checked,
    ) {
        // It is no longer in the set if it was opened meanwhile.
        if round != self.closed.round || !self.closed.unchecked.remove(&file) {
            return;
        }
        self.closed.reads.insert(file, reads);
        let Ok(uri) = Url::from_file_path(file.path(self.workspace.db())) else {
            return;
        };
        let before = if found.is_empty() {
            self.closed.shown.remove(&uri)
        } else {
            self.closed.shown.insert(uri.clone(), found.clone())
        };
        if before.unwrap_or_default() != found {
            self.outbox.publish(uri, found, None);
        }
    }

    /// Takes back what is shown for a file that is now open, as the document gets diagnostics of its own.
    pub fn stop_checking_as_closed(&mut self, file: SourceFile) {
        self.closed.unchecked.remove(&file);
        self.closed.reads.remove(&file);
        if let Ok(uri) = Url::from_file_path(file.path(self.workspace.db()))
            && self.closed.shown.remove(&uri).is_some()
        {
            self.outbox.publish(uri, Vec::new(), None);
        }
    }
}

/// Stops at the first edit.
fn check_all(
    snapshot: &Snapshot,
    files: &[(SourceFile, LintSettings)],
    round: u64,
    scheduler: &Scheduler,
) {
    let mut kept_before = FxHashMap::default();
    for &(file, ref settings) in files {
        let work = || {
            let found = check(snapshot, file, settings);
            let relations = &semantics::rendering(&snapshot.db, file).relations;
            semantics::memory::finish(&snapshot.db, file);
            Checked {
                found,
                reads: relations.iter().map(|(_, node)| *node).collect(),
            }
        };
        let checked = match guarded_read(&snapshot.db, work) {
            Ok(checked) => checked,
            Err(Interruption::Panicked(cause)) => Checked {
                found: vec![diagnostics::crashed(&cause)],
                reads: Vec::new(),
            },
            Err(Interruption::Cancelled) => return,
        };

        scheduler.update(move |state| state.show_closed_file(round, file, checked));
        // A short model can render to far more SQL than it has text.
        let project = file.project(&snapshot.db);
        let kept = semantics::memory::kept_bytes_in(&snapshot.db, project);
        if kept > *kept_before.entry(project).or_insert(kept) + BATCH_BYTES {
            return;
        }
    }
}

fn check(snapshot: &Snapshot, file: SourceFile, settings: &LintSettings) -> Vec<Diagnostic> {
    let mut found = analysis::findings(&snapshot.db, file, settings);
    // The hints of a whole project would bury its errors.
    found.retain(|it| it.severity >= Severity::Warning);
    if found.is_empty() {
        return Vec::new();
    }
    let Some(document) = snapshot.locate(file) else {
        return Vec::new();
    };
    found
        .iter()
        .map(|it| diagnostics::convert(snapshot, &document, it))
        .collect()
}
