//! Diagnostics, pushed or pulled, and the problems of configurations.

use crate::rule_pages;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use semantics::Severity;
use tower_lsp::lsp_types::*;

use crate::outbox::{Message, Status};
use crate::scheduler::{Interruption, guarded_read};
use crate::snapshot::{Document, Snapshot};
use crate::state::State;

const SOURCE: &str = "sql-lsp";

/// What the client has been sent.
#[derive(Default)]
pub(crate) struct Published {
    documents: FxHashMap<Url, (Option<i32>, Vec<Diagnostic>)>,
    problems: Vec<workspace::Error>,
    /// Each with whether it is likely a mistake.
    catalog_notes: Vec<(workspace::Error, bool)>,
    /// Counts the rounds of analysis, so that a slow one cannot overwrite a later one.
    round: u64,
    /// The last round was cancelled, and no other has begun.
    pub is_unfinished: bool,
}

impl Published {
    pub fn forget(&mut self, uri: &Url) {
        self.documents.remove(uri);
    }
}

pub(crate) fn of_document(snapshot: &Snapshot, document: &Document) -> Vec<Diagnostic> {
    if document.text.is_too_large() {
        let limit = workspace::MAX_FILE_BYTES >> 20;
        let message =
            format!("this file is larger than the limit of {limit} MiB, and is not checked");
        return vec![own_warning("file-too-large", message)];
    }
    analysis::findings(&snapshot.db, document.file, &document.lints)
        .iter()
        .map(|it| convert(snapshot, document, it))
        .collect()
}

pub(crate) fn convert(
    snapshot: &Snapshot,
    document: &Document,
    diagnostic: &semantics::Diagnostic,
) -> Diagnostic {
    let related = diagnostic
        .related
        .iter()
        .map(|related| DiagnosticRelatedInformation {
            location: Location::new(document.uri.clone(), document.text.range(related.range)),
            message: related.message.clone(),
        });
    let page = if snapshot.abilities.links_codes {
        rule_pages::address(diagnostic.code)
    } else {
        None
    };
    Diagnostic {
        range: document.text.range(diagnostic.range),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Info => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.into())),
        code_description: page.map(|href| CodeDescription { href }),
        source: Some(SOURCE.into()),
        message: match &diagnostic.help {
            Some(help) => format!("{}\nhelp: {help}", diagnostic.message),
            None => diagnostic.message.clone(),
        },
        related_information: (snapshot.abilities.related_information && related.len() > 0)
            .then(|| related.collect()),
        ..Diagnostic::default()
    }
}

impl State {
    /// Checks every open document, `first` before the rest.
    pub fn push_diagnostics(&mut self, first: Option<Url>) {
        self.published.round += 1;
        self.published.is_unfinished = false;
        let snapshot = self.snapshot();
        let round = self.published.round;
        let scheduler = self.scheduler.clone();
        let work = move || {
            let mut documents: Vec<&Document> = snapshot.open.values().collect();
            documents.sort_by_key(|document| Some(&document.uri) != first.as_ref());
            for document in documents {
                let found = match guarded_read(&snapshot.db, || of_document(&snapshot, document)) {
                    Ok(found) => found,
                    Err(Interruption::Panicked(cause)) => vec![crashed(&cause)],
                    Err(Interruption::Cancelled) => {
                        return scheduler.update(move |state| {
                            state.published.is_unfinished |= state.published.round == round
                        });
                    }
                };
                let uri = document.uri.clone();
                let version = document.version;
                scheduler.update(move |state| state.publish(round, uri, version, found));
            }
        };
        self.scheduler.spawn(work);
    }

    fn publish(
        &mut self,
        round: u64,
        uri: Url,
        version: Option<i32>,
        diagnostics: Vec<Diagnostic>,
    ) {
        let sent = self.published.documents.get(&uri);
        let is_known = sent.is_some_and(|sent| sent.0 == version && sent.1 == diagnostics);
        if round == self.published.round && self.version(&uri) == version && !is_known {
            self.published
                .documents
                .insert(uri.clone(), (version, diagnostics.clone()));
            self.outbox.publish(uri, diagnostics, version);
        }
    }

    pub fn withdraw_diagnostics(&mut self, uri: &Url) {
        if self.published.documents.remove(uri).is_some() {
            self.outbox.publish(uri.clone(), Vec::new(), None);
        }
    }

    /// Shows each new problem once, and marks it in its file. These are always pushed: no client pulls for such files.
    pub fn report_problems(&mut self) {
        let problems: Vec<workspace::Error> =
            self.workspace.problems().into_iter().cloned().collect();
        let old = std::mem::replace(&mut self.published.problems, problems.clone());
        let notes = self.workspace.catalog_notes();
        let old_notes = std::mem::replace(&mut self.published.catalog_notes, notes.clone());
        if old == problems && old_notes == notes {
            return;
        }
        let marked = old.iter().chain(old_notes.iter().map(|(note, _)| note));
        let mut by_file: BTreeMap<_, Vec<Diagnostic>> =
            marked.map(|it| (&it.path, Vec::new())).collect();
        for (note, is_mistake) in &notes {
            let severity = if *is_mistake {
                DiagnosticSeverity::WARNING
            } else {
                DiagnosticSeverity::INFORMATION
            };
            by_file.entry(&note.path).or_default().push(Diagnostic {
                severity: Some(severity),
                ..on_its_line(note, "unchecked-catalog")
            });
        }
        for problem in &problems {
            by_file
                .entry(&problem.path)
                .or_default()
                .push(on_its_line(problem, "bad-configuration"));
            if !old.contains(problem) {
                self.outbox.send(Message::Show(
                    MessageType::ERROR,
                    format!("sql-lsp: {problem}"),
                ));
            }
        }
        for (uri, diagnostics) in by_file
            .into_iter()
            .filter_map(|(path, it)| Some((Url::from_file_path(path).ok()?, it)))
        {
            self.outbox.publish(uri, diagnostics, None);
        }
        if self.abilities.shows_status {
            let mistakes = notes.iter().filter(|(_, is_mistake)| *is_mistake);
            let all = problems.iter().chain(mistakes.map(|(note, _)| note));
            self.outbox.send(Message::Status(Status {
                problems: all.map(ToString::to_string).collect(),
            }));
        }
    }
}

fn on_its_line(problem: &workspace::Error, code: &str) -> Diagnostic {
    let place = problem
        .position
        .map(|it| Position::new(it.line as u32 - 1, it.column as u32 - 1))
        .unwrap_or_default();
    let range = Range::new(place, Position::new(place.line + 1, 0));
    own_error(range, code, problem.message.clone())
}

pub(crate) fn crashed(cause: &str) -> Diagnostic {
    let message = format!("sql-lsp has a bug that stopped it from checking this file: {cause}");
    own_warning("internal-error", message)
}

/// About a whole file.
fn own_warning(code: &str, message: String) -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::WARNING),
        ..own_error(Range::default(), code, message)
    }
}

fn own_error(range: Range, code: &str, message: String) -> Diagnostic {
    let code = Some(NumberOrString::String(code.into()));
    Diagnostic::new(
        range,
        Some(DiagnosticSeverity::ERROR),
        code,
        Some(SOURCE.into()),
        message,
        None,
        None,
    )
}
