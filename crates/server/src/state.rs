//! The open documents and the workspace behind them. Only the scheduler's thread touches it.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use semantics::SourceFile;
use serde_json::Value;
use tower_lsp::lsp_types::{MessageType, TextDocumentContentChangeEvent, Url};
use workspace::Workspace;

use crate::capabilities::Abilities;
use crate::diagnostics::Published;
use crate::outbox::{Message, Outbox};
use crate::positions::Text;
use crate::scheduler::Scheduler;
use crate::snapshot::{Document, Settings, Snapshot};
use crate::watch::Watch;

pub(crate) struct State {
    pub scheduler: Scheduler,
    pub outbox: Outbox,
    pub abilities: Arc<Abilities>,
    pub workspace: Workspace,
    pub watch: Watch,
    pub published: Published,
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

/// `None` for an untitled buffer, or one of another scheme than `file`.
fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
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
        if own.get("inlayHints").is_none() {
            return;
        }
        match serde_json::from_value(own.clone()) {
            Ok(settings) => self.settings = settings,
            Err(error) => self.outbox.send(Message::Show(
                MessageType::ERROR,
                format!("sql-lsp: `inlayHints`: {error}"),
            )),
        }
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

    /// Reads the projects in the workspace's folders, and summarises their files in the background.
    pub fn index(&mut self) {
        if self.abilities.shows_progress {
            self.outbox.send(Message::BeginIndexing);
        }
        self.roots
            .iter()
            .for_each(|root| self.workspace.load_projects(root));
        self.pending.regroups = true;
        let (db, projects, outbox) = (
            self.workspace.db().clone(),
            self.workspace.projects(),
            self.outbox.clone(),
        );
        // If an edit cancels this, the next request does the rest.
        let work = move || {
            projects
                .into_iter()
                .for_each(|project| ide::index(&db, project))
        };
        self.scheduler
            .spawn(work, move |_| outbox.send(Message::EndIndexing));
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
        self.edited(uri);
    }

    pub fn change(&mut self, uri: Url, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        let Some(buffer) = self.buffers.get_mut(&uri) else {
            return;
        };
        changes.iter().for_each(|change| buffer.text.apply(change));
        buffer.version = version;
        self.edited(uri);
    }

    pub fn close(&mut self, uri: &Url) {
        if self.buffers.remove(uri).is_none() {
            return;
        }
        match path_of(uri) {
            Some(path) => self.workspace.close_buffer(&path),
            None => self.workspace.close_untitled(uri.as_str()),
        }
        self.withdraw_diagnostics(uri);
        self.regrouped();
    }

    pub fn files_changed(&mut self, uris: &[Url]) {
        // What else has changed is taken in now, and these are not found again later.
        let mut paths = self.watch.look();
        paths.extend(uris.iter().filter_map(path_of));
        if !paths.is_empty() {
            self.workspace.paths_changed(&paths);
            self.regrouped();
        }
    }

    pub fn look_at_disk(&mut self) {
        self.files_changed(&[]);
    }

    fn edited(&mut self, uri: Url) {
        let path = path_of(&uri);
        let defines = |state: &mut State| {
            let file = path.as_ref().and_then(|path| state.workspace.file(path));
            file.is_some_and(|file| semantics::may_define(state.workspace.db(), file))
        };
        let has_others = self.buffers.len() > 1;
        let did_define = has_others && defines(self);
        self.store(&uri);
        self.pending.affects_others |= did_define || (has_others && defines(self));
        (self.pending.edited, self.open) = (Some(uri), None);
    }

    fn regrouped(&mut self) {
        (
            self.pending.regroups,
            self.pending.affects_others,
            self.open,
        ) = (true, true, None);
    }

    fn store(&mut self, uri: &Url) -> SourceFile {
        let text = self.buffers[uri].text.contents().into();
        match path_of(uri) {
            Some(path) => self.workspace.set_buffer(&path, text),
            None => self.workspace.set_untitled(
                uri.as_str(),
                self.roots.first().map(PathBuf::as_path),
                text,
            ),
        }
    }

    /// A document that is not open is read from the disk.
    pub fn document(&mut self, uri: &Url) -> Option<Document> {
        let (path, buffer) = (
            path_of(uri),
            self.buffers
                .get(uri)
                .map(|it| (it.version, it.text.clone())),
        );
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
            open,
        }
    }

    /// Tells the client what the last burst of messages has changed.
    pub fn settle(&mut self) {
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
        let abilities = &self.abilities;
        let refreshes = [
            (
                abilities.pulls_diagnostics && abilities.refreshes_diagnostics,
                Message::RefreshDiagnostics,
            ),
            (abilities.refreshes_tokens, Message::RefreshTokens),
            (abilities.refreshes_hints, Message::RefreshHints),
        ];
        let is_needed = affects_others && !self.buffers.is_empty();
        refreshes
            .into_iter()
            .filter(|(can, _)| *can && is_needed)
            .for_each(|(_, message)| self.outbox.send(message));
    }
}
