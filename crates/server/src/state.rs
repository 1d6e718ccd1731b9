//! The open documents and the workspace behind them. Only the scheduler's thread touches it.

use crate::closed_files::ClosedFiles;
use semantics::dbt::DbtNode;
use std::path::Path;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use semantics::SourceFile;
use serde_json::Value;
use tower_lsp::lsp_types::{MessageType, TextDocumentContentChangeEvent, Url};
use workspace::Workspace;

use crate::capabilities::Abilities;
use crate::diagnostics::Published;
use crate::outbox::{Message, Outbox};
use crate::positions::Text;
use crate::scheduler::{Scheduler, guarded_read};
use crate::snapshot::{Document, Settings, Snapshot};
use crate::watch::Watch;

/// After an edit, work on other files waits this long for the next keystroke.
const TYPING_PAUSE: Duration = Duration::from_millis(400);

/// A branch switch reports each file by itself. The reports are gathered until none has come for this long.
const FILE_EVENT_PAUSE: Duration = Duration::from_millis(50);

/// The trees of closed files are freed once they are of more SQL than this. Below it, they make later rounds quick.
const MAX_KEPT_SQL_BYTES: usize = 512 << 10;

pub(crate) struct State {
    pub scheduler: Scheduler,
    pub outbox: Outbox,
    pub abilities: Arc<Abilities>,
    pub workspace: Workspace,
    pub watch: Watch,
    pub published: Published,
    pub closed: ClosedFiles,
    /// When the user will have paused, if no other edit comes.
    pause: Instant,
    /// The client is to ask again about its open documents, at the next pause.
    needs_refresh: bool,
    /// The files that the client has reported, and when to take them in.
    reported: Option<(Vec<Url>, Instant)>,
    /// Each snapshot holds a clone.
    lease: Arc<()>,
    /// Closed files may have been parsed since memory was last freed.
    pub may_free: bool,
    settings: Settings,
    roots: Vec<PathBuf>,
    buffers: FxHashMap<Url, Buffer>,
    /// The buffers with their files, until something changes.
    open: Option<Arc<FxHashMap<SourceFile, Document>>>,
    pending: Pending,
}

struct Buffer {
    version: i32,
    text: Text,
}

/// What has happened since the state last settled.
#[derive(Default)]
struct Pending {
    /// The last document to be opened or edited.
    edited: Option<Url>,
    /// Results for other documents than that may differ too.
    affects_others: bool,
    /// Projects may have gained or lost files.
    regroups: bool,
}

/// Neovim calls a buffer with no name `file://`, which is parsed as the root folder.
pub(crate) fn is_unnamed_buffer(uri: &Url) -> bool {
    uri.as_str() == "file:///"
}

/// `None` for an untitled buffer, or one of another scheme than `file`.
fn path_of(uri: &Url) -> Option<PathBuf> {
    let has_path = uri.scheme() == "file" && !is_unnamed_buffer(uri);
    uri.to_file_path().ok().filter(|_| has_path)
}

/// An editor sends the cells of an open notebook under the notebook's path with this scheme. They are no text of its file,
/// so no edit from elsewhere may be worked out on them.
const CELLS_SCHEME: &str = "sql-lsp-cells";

fn notebook_folder(uri: &Url) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix(CELLS_SCHEME)?.strip_prefix(':')?;
    let path = path_of(&Url::parse(&format!("file:{rest}")).ok()?)?;
    path.parent().map(Path::to_owned)
}

impl State {
    pub fn new(workspace: Workspace, scheduler: Scheduler, outbox: Outbox) -> State {
        State {
            scheduler,
            outbox,
            abilities: Arc::default(),
            workspace,
            watch: Watch::default(),
            published: Published::default(),
            closed: ClosedFiles::default(),
            pause: Instant::now(),
            needs_refresh: false,
            reported: None,
            lease: Arc::default(),
            may_free: false,
            settings: Settings::default(),
            roots: Vec::new(),
            buffers: FxHashMap::default(),
            open: None,
            pending: Pending::default(),
        }
    }

    /// Takes the settings, alone or under the key `sql-lsp`. Anything else that a client sends here changes nothing.
    pub fn configure(&mut self, settings: &Value) {
        let own = settings.get("sql-lsp").unwrap_or(settings);
        if own.get("inlayHints").is_none() && own.get("checkClosedFiles").is_none() {
            return;
        }
        match serde_json::from_value(own.clone()) {
            Ok(settings) => self.settings = settings,
            Err(error) => self.outbox.send(Message::Show(
                MessageType::ERROR,
                format!("sql-lsp: in `inlayHints` or `checkClosedFiles`: {error}"),
            )),
        }
        self.closed.invalidate();
        if self.abilities.refreshes_hints && !self.buffers.is_empty() {
            self.outbox.send(Message::RefreshHints);
        }
    }

    pub fn change_roots(&mut self, added: &[Url], removed: &[Url]) {
        self.roots.retain(|root| {
            !removed
                .iter()
                .any(|uri| path_of(uri).as_ref() == Some(root))
        });
        self.roots.extend(added.iter().filter_map(path_of));
        self.workspace.set_roots(&self.roots);
        self.regrouped();
    }

    /// Whether a path is in one of the folders that the editor has open.
    pub fn is_in_a_folder(&self, path: &Path) -> bool {
        self.roots.iter().any(|root| path.starts_with(root))
    }

    /// Reads the projects in the workspace's folders, and summarises their files in the background.
    pub fn index(&mut self) {
        if self.abilities.shows_progress {
            self.outbox.send(Message::BeginIndexing);
        }
        self.roots
            .iter()
            .for_each(|root| self.workspace.load_projects(root));
        self.pending.regroups = true;
        self.closed.invalidate();
        let db = self.workspace.db().clone();
        let projects = self.workspace.projects();
        let outbox = self.outbox.clone();
        self.scheduler.spawn_in_background(move || {
            // If an edit cancels this, the next request does the rest.
            _ = guarded_read(&db, || {
                projects
                    .iter()
                    .for_each(|project| ide::index(&db, *project))
            });
            outbox.send(Message::EndIndexing);
        });
    }

    pub fn open(&mut self, uri: Url, version: i32, text: &str) {
        self.buffers.insert(
            uri.clone(),
            Buffer {
                version,
                text: Text::new(text, self.abilities.encoding),
            },
        );
        self.pending.regroups = true;
        self.published.forget(&uri);
        let file = self.edited(uri);
        self.stop_checking_as_closed(file);
    }

    pub fn change(&mut self, uri: Url, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        let Some(buffer) = self.buffers.get_mut(&uri) else {
            return;
        };
        changes.iter().for_each(|change| buffer.text.apply(change));
        buffer.version = version;
        self.pause = Instant::now() + TYPING_PAUSE;
        self.edited(uri);
    }

    pub fn close(&mut self, uri: &Url) {
        if self.buffers.remove(uri).is_none() {
            return;
        }
        let file_and_text = |state: &mut State| {
            let file = state.workspace.file(&path_of(uri)?)?;
            Some((file, file.text(state.workspace.db()).clone()))
        };
        let before = file_and_text(self);
        match path_of(uri) {
            Some(path) => self.workspace.close_buffer(&path),
            None => self.workspace.close_untitled(uri.as_str()),
        }
        self.withdraw_diagnostics(uri);
        match file_and_text(self) {
            // It was saved, so no other file sees a change.
            Some(after) if Some(&after) == before.as_ref() => {
                self.closed.check_again(after.0);
                self.may_free = true;
                self.open = None;
            }
            _ => self.regrouped(),
        }
    }

    pub fn report_files(&mut self, uris: Vec<Url>) {
        let mut all = self
            .reported
            .take()
            .map(|(earlier, _)| earlier)
            .unwrap_or_default();
        all.extend(uris);
        self.reported = Some((all, Instant::now() + FILE_EVENT_PAUSE));
    }

    /// Whatever reads the files does this first.
    pub fn take_in_reported_files(&mut self) {
        if self.reported.is_some() {
            self.files_changed(&[]);
        }
    }

    /// It waits for a moment when nothing is being analysed, as it would cancel that.
    fn free_memory(&mut self) {
        if Arc::strong_count(&self.lease) == 1 {
            self.workspace.free_drafts();
            if std::mem::take(&mut self.may_free) {
                self.workspace.free_closed_files(MAX_KEPT_SQL_BYTES);
            }
        }
    }

    pub fn files_changed(&mut self, uris: &[Url]) {
        // What else has changed is taken in now, and these are not found again later.
        let mut paths = self.watch.look();
        let reported = self
            .reported
            .take()
            .map(|(uris, _)| uris)
            .unwrap_or_default();
        paths.extend(uris.iter().chain(&reported).filter_map(path_of));
        if !paths.is_empty() {
            let before = self.listed_files();
            self.workspace.paths_changed(&paths);
            // A buffer's text stands in for its file's, so saving it changes nothing for other files.
            let open: Vec<PathBuf> = self.buffers.keys().filter_map(path_of).collect();
            let is_only_saving =
                self.listed_files() == before && paths.iter().all(|path| open.contains(path));
            if is_only_saving {
                self.open = None;
            } else {
                self.regrouped();
            }
        }
    }

    pub fn look_at_disk(&mut self) {
        self.files_changed(&[]);
    }

    fn listed_files(&self) -> Vec<SourceFile> {
        let db = self.workspace.db();
        let projects = self.workspace.projects();
        let lists = projects
            .iter()
            .flat_map(|it| [it.ddl_files(db), it.other_files(db)]);
        lists.flatten().copied().collect()
    }

    fn edited(&mut self, uri: Url) -> SourceFile {
        let known = path_of(&uri).and_then(|path| self.workspace.file(&path));
        let old_text = known.map(|file| file.text(self.workspace.db()).clone());
        let file = self.store(&uri);
        let db = self.workspace.db();
        let new_text = file.text(db);
        if old_text.as_ref() != Some(new_text) {
            let texts = old_text.iter().chain([new_text]);
            let affects_others = texts
                .into_iter()
                .any(|text| analysis::may_affect_others(db, file, text));
            self.pending.affects_others |= affects_others;
            match DbtNode::of_file(db, file) {
                Some(_) => self.closed.invalidate_readers(),
                None if affects_others => self.closed.invalidate(),
                None => {}
            }
            self.needs_refresh |= affects_others && self.buffers.len() > 1;
        }
        self.pending.edited = Some(uri);
        self.open = None;
        file
    }

    fn regrouped(&mut self) {
        self.may_free = true;
        self.closed.invalidate();
        self.pending.regroups = true;
        self.pending.affects_others = true;
        self.needs_refresh |= !self.buffers.is_empty();
        self.open = None;
    }

    fn store(&mut self, uri: &Url) -> SourceFile {
        let text = &self.buffers[uri].text;
        // Its one diagnostic says that it is not checked.
        let text = if text.is_too_large() {
            "".into()
        } else {
            text.contents().into()
        };
        match path_of(uri) {
            Some(path) => self.workspace.set_buffer(&path, text),
            None => {
                let folder = notebook_folder(uri).or(self.roots.first().cloned());
                self.workspace
                    .set_untitled(uri.as_str(), folder.as_deref(), text)
            }
        }
    }

    /// A document that is not open is read from the disk.
    pub fn document(&mut self, uri: &Url) -> Option<Document> {
        let path = path_of(uri);
        let buffer = self
            .buffers
            .get(uri)
            .map(|it| (it.version, it.text.clone()));
        let file = match path.as_ref().and_then(|path| self.workspace.file(path)) {
            Some(file) => file,
            None if buffer.is_some() => self.store(uri),
            None => self.workspace.load(&[path?]).pop()?.ok()?,
        };
        let (version, text) = buffer.unzip();
        let text = text
            .unwrap_or_else(|| Text::new(file.text(self.workspace.db()), self.abilities.encoding));
        Some(Document {
            uri: uri.clone(),
            version,
            file,
            text,
            lints: Arc::new(self.workspace.lint_settings(file)),
            format: self.workspace.format_options(file),
        })
    }

    pub fn version(&self, uri: &Url) -> Option<i32> {
        self.buffers.get(uri).map(|buffer| buffer.version)
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.free_memory();
        let open = self.open.take().unwrap_or_else(|| {
            let uris: Vec<Url> = self.buffers.keys().cloned().collect();
            Arc::new(
                uris.iter()
                    .filter_map(|uri| self.document(uri))
                    .map(|it| (it.file, it))
                    .collect(),
            )
        });
        self.open = Some(open.clone());
        Snapshot {
            db: self.workspace.db().clone(),
            abilities: self.abilities.clone(),
            settings: self.settings,
            _lease: self.lease.clone(),
            roots: self.roots.clone(),
            open,
        }
    }

    /// Tells the client what the last burst of messages has changed.
    pub fn settle(&mut self) {
        let is_due = self
            .reported
            .as_ref()
            .is_some_and(|(_, due)| *due <= Instant::now());
        if is_due || self.pending.edited.is_some() {
            self.take_in_reported_files();
        }
        let Pending {
            edited,
            affects_others,
            regroups,
        } = std::mem::take(&mut self.pending);
        if !self.abilities.pulls_diagnostics
            && (edited.is_some() || affects_others || self.published.is_unfinished)
        {
            self.push_diagnostics(edited);
        }
        if regroups {
            self.watch.follow(self.workspace.inputs());
            self.report_problems();
        }

        if self.pause <= Instant::now() {
            if std::mem::take(&mut self.needs_refresh) {
                self.ask_for_refresh();
            }
            if self.closed.needs_worker() {
                self.check_closed_files();
            }
        }
    }

    /// When there is next something to do, if no message comes.
    pub fn next_due(&self) -> Instant {
        let waits_for_pause = self.needs_refresh || self.closed.needs_worker();
        let others = [
            waits_for_pause.then_some(self.pause),
            self.reported.as_ref().map(|(_, due)| *due),
        ];
        others
            .into_iter()
            .flatten()
            .fold(self.watch.due, Instant::min)
    }

    fn ask_for_refresh(&self) {
        let abilities = &self.abilities;
        if abilities.pulls_diagnostics && abilities.refreshes_diagnostics {
            self.outbox.send(Message::RefreshDiagnostics);
        }
        if abilities.refreshes_tokens {
            self.outbox.send(Message::RefreshTokens);
        }
        if abilities.refreshes_hints {
            self.outbox.send(Message::RefreshHints);
        }
    }
}
