//! What the server sends unasked, in the order that it was queued.

use crate::state::is_unnamed_buffer;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tokio::sync::mpsc;
use tower_lsp::Client;
use tower_lsp::lsp_types::*;

/// How long messages wait for the client to accept a progress token.
const PATIENCE: Duration = Duration::from_secs(2);

pub(crate) enum Message {
    Diagnostics(Diagnostics),
    Show(MessageType, String),
    Status(Status),
    BeginIndexing,
    EndIndexing,
    WatchFiles,
    RefreshDiagnostics,
    RefreshTokens,
    RefreshHints,
}

/// `textDocument/publishDiagnostics`, with its URI as text so that it can be spelled as the client does.
#[derive(Serialize, Deserialize)]
pub(crate) struct Diagnostics {
    uri: String,
    diagnostics: Vec<Diagnostic>,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<i32>,
}

impl notification::Notification for Diagnostics {
    type Params = Diagnostics;
    const METHOD: &'static str = notification::PublishDiagnostics::METHOD;
}

/// The `sql-lsp/status` notification.
#[derive(Serialize, Deserialize)]
pub(crate) struct Status {
    pub problems: Vec<String>,
}

impl notification::Notification for Status {
    type Params = Status;
    const METHOD: &'static str = "sql-lsp/status";
}

#[derive(Clone)]
pub(crate) struct Outbox(mpsc::UnboundedSender<Message>);

impl Outbox {
    pub fn new() -> (Outbox, mpsc::UnboundedReceiver<Message>) {
        let (sender, receiver) = mpsc::unbounded_channel();
        (Outbox(sender), receiver)
    }

    pub fn publish(&self, uri: Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        let uri = if is_unnamed_buffer(&uri) {
            "file://".to_owned()
        } else {
            uri.into()
        };
        self.send(Message::Diagnostics(Diagnostics {
            uri,
            diagnostics,
            version,
        }));
    }

    pub fn send(&self, message: Message) {
        // It fails only once the server is ending.
        _ = self.0.send(message);
    }
}

pub(crate) async fn deliver(client: Client, mut messages: mpsc::UnboundedReceiver<Message>) {
    let mut rounds = 0;
    let mut progress = None;
    while let Some(message) = messages.recv().await {
        let client = client.clone();
        match message {
            Message::Diagnostics(params) => client.send_notification::<Diagnostics>(params).await,
            Message::Show(kind, text) => client.show_message(kind, text).await,
            Message::Status(status) => client.send_notification::<Status>(status).await,
            Message::BeginIndexing if progress.is_none() => {
                rounds += 1;
                let token = ProgressToken::String(format!("sql-lsp/indexing/{rounds}"));
                let params = WorkDoneProgressCreateParams {
                    token: token.clone(),
                };
                // In a task of its own, as tower-lsp panics on a late answer to a request that was dropped.
                let asker = client.clone();
                let created = tokio::spawn(async move {
                    asker
                        .send_request::<request::WorkDoneProgressCreate>(params)
                        .await
                });
                if let Ok(Ok(Ok(()))) = tokio::time::timeout(PATIENCE, created).await {
                    let begin = WorkDoneProgressBegin {
                        title: "Indexing SQL".into(),
                        ..Default::default()
                    };
                    report(
                        &client,
                        progress.insert(token).clone(),
                        WorkDoneProgress::Begin(begin),
                    )
                    .await;
                }
            }
            Message::BeginIndexing => {}
            Message::EndIndexing => {
                if let Some(token) = progress.take() {
                    report(&client, token, WorkDoneProgress::End(Default::default())).await;
                }
            }
            Message::WatchFiles => {
                _ = tokio::spawn(async move { client.register_capability(vec![watchers()]).await })
            }
            Message::RefreshDiagnostics => {
                _ = tokio::spawn(async move { client.workspace_diagnostic_refresh().await })
            }
            Message::RefreshTokens => {
                _ = tokio::spawn(async move { client.semantic_tokens_refresh().await })
            }
            Message::RefreshHints => {
                _ = tokio::spawn(async move { client.inlay_hint_refresh().await })
            }
        }
    }
}

async fn report(client: &Client, token: ProgressToken, progress: WorkDoneProgress) {
    let value = ProgressParamsValue::WorkDone(progress);
    client
        .send_notification::<notification::Progress>(ProgressParams { token, value })
        .await;
}

fn watchers() -> Registration {
    let patterns = [
        "**/*.sql".to_owned(),
        "**/*.properties".to_owned(),
        format!("**/{}", workspace::CONFIG_FILE_NAME),
    ];
    let watchers = patterns
        .map(|pattern| FileSystemWatcher {
            glob_pattern: pattern.into(),
            kind: None,
        })
        .into();
    Registration {
        id: "sql-lsp/files".into(),
        method: "workspace/didChangeWatchedFiles".into(),
        register_options: serde_json::to_value(DidChangeWatchedFilesRegistrationOptions {
            watchers,
        })
        .ok(),
    }
}
