//! The thread that owns the state, and the workers that read snapshots of it.

use crate::workers::Workers;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock, mpsc};
use std::time::Instant;

use salsa::{CancellationToken, Cancelled, Database};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::Url;

use crate::STACK_SIZE;
use crate::outbox::Outbox;
use crate::snapshot::{Document, Snapshot};
use crate::state::State;

/// Enough that a few slow requests do not hold up a quick one.
const REQUEST_THREADS: usize = 4;

type Job = Box<dyn FnOnce(&mut State) + Send>;

#[derive(Clone)]
pub(crate) struct Scheduler {
    jobs: mpsc::Sender<Job>,
    foreground: Workers,
    /// One thread, so that work nobody waits for never takes more than one core.
    background: Workers,
}

/// Why work on a snapshot gave no result.
pub(crate) enum Interruption {
    Cancelled,
    Panicked(String),
}

/// Stops a request's analysis when the request is dropped, as it is when the client cancels it.
#[derive(Default)]
struct CancelOnDrop(Arc<OnceLock<CancellationToken>>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.get().into_iter().for_each(CancellationToken::cancel);
    }
}

impl Scheduler {
    pub fn start(workspace: workspace::Workspace, outbox: Outbox) -> Scheduler {
        let (jobs, queue) = mpsc::channel();
        let scheduler = Scheduler {
            jobs,
            foreground: Workers::start("request", REQUEST_THREADS),
            background: Workers::start("background", 1),
        };
        let own = scheduler.clone();
        let thread = std::thread::Builder::new()
            .name("state".into())
            .stack_size(STACK_SIZE);
        thread
            .spawn(move || serve(State::new(workspace, own, outbox), &queue))
            .expect("a thread can be started");
        scheduler
    }

    /// Queues a job at once, so that jobs run in the order of their messages.
    pub fn update(&self, job: impl FnOnce(&mut State) + Send + 'static) {
        _ = self.jobs.send(Box::new(job));
    }

    /// Runs work that the user is waiting for.
    pub fn spawn(&self, work: impl FnOnce() + Send + 'static) {
        self.foreground.run(move || _ = guarded(work));
    }

    /// Runs work that nobody is waiting for.
    pub fn spawn_in_background(&self, work: impl FnOnce() + Send + 'static) {
        self.background.run(move || _ = guarded(work));
    }

    /// Answers a request about one document.
    pub async fn read<T: Send + 'static>(
        &self,
        uri: Url,
        handler: impl Fn(&Snapshot, &Document) -> Result<Option<T>> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let first_version = OnceLock::new();
        let prepare = move |state: &mut State| {
            let document = state.document(&uri);
            let version = document.as_ref().and_then(|document| document.version);
            // After an edit to the document itself, the request's positions mean something else.
            (*first_version.get_or_init(|| version) == version).then_some(document)
        };
        self.ask(prepare, move |snapshot, document| {
            document.map_or(Ok(None), |it| handler(snapshot, &it))
        })
        .await
    }

    /// Answers a request. If an edit cancels it, it starts again, unless `prepare` then gives `None`.
    pub async fn ask<I: Send + 'static, T: Send + 'static>(
        &self,
        prepare: impl Fn(&mut State) -> Option<I> + Send + Sync + 'static,
        handler: impl Fn(&Snapshot, I) -> Result<T> + Send + Sync + 'static,
    ) -> Result<T> {
        let steps = Arc::new((prepare, handler));
        loop {
            let (sender, receiver) = oneshot::channel();
            let guard = CancelOnDrop::default();
            let steps = steps.clone();
            let token = guard.0.clone();
            let scheduler = self.clone();
            self.update(move |state| {
                if sender.is_closed() {
                    return;
                }
                state.take_in_reported_files();
                let Some(input) = (steps.0)(state) else {
                    return drop(sender.send(Ok(Err(Error::content_modified()))));
                };
                let snapshot = state.snapshot();
                token.get_or_init(|| snapshot.db.cancellation_token());
                scheduler.spawn(move || {
                    let result = guarded_read(&snapshot.db, || (steps.1)(&snapshot, input));
                    // An edit waits for the snapshot.
                    drop(snapshot);
                    _ = sender.send(result);
                });
            });
            match receiver
                .await
                .unwrap_or_else(|_| Err(Interruption::Panicked("see the server's log".into())))
            {
                Ok(result) => return result,
                Err(Interruption::Cancelled) => {}
                Err(Interruption::Panicked(cause)) => {
                    let message =
                        format!("sql-lsp has a bug that stopped this request: {cause}").into();
                    return Err(Error {
                        code: ErrorCode::InternalError,
                        message,
                        data: None,
                    });
                }
            }
        }
    }
}

fn serve(mut state: State, queue: &mpsc::Receiver<Job>) {
    loop {
        let first = queue
            .recv_timeout(state.next_due().saturating_duration_since(Instant::now()))
            .ok();
        for job in first.into_iter().chain(queue.try_iter()) {
            _ = guarded(|| job(&mut state));
        }
        if state.watch.due <= Instant::now() {
            _ = guarded(|| state.look_at_disk());
        }
        _ = guarded(|| state.settle());
    }
}

/// Runs work on a snapshot of the database.
pub(crate) fn guarded_read<T>(
    db: &semantics::Database,
    work: impl FnOnce() -> T,
) -> std::result::Result<T, Interruption> {
    // When an edit cancels a query that this thread waits for, salsa reports that the other thread panicked.
    let is_cancelled = || guarded(|| db.unwind_if_revision_cancelled()).is_err();
    // Salsa looks for a cancellation only between queries, and one statement can take seconds.
    let watcher = db.clone();
    let check = move || watcher.unwind_if_revision_cancelled();
    match guarded(|| syntax::with_checkpoints(check, work)) {
        Err(Interruption::Panicked(_)) if is_cancelled() => Err(Interruption::Cancelled),
        result => result,
    }
}

/// The panic hook has already written the cause to standard error.
fn guarded<T>(work: impl FnOnce() -> T) -> std::result::Result<T, Interruption> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        match payload.downcast_ref::<Cancelled>() {
            Some(Cancelled::PropagatedPanic) => {
                Interruption::Panicked("another thread panicked in the same analysis".into())
            }
            Some(_) => Interruption::Cancelled,
            None => {
                let cause = payload
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(payload.downcast_ref::<&str>().copied());
                Interruption::Panicked(cause.unwrap_or("no cause given").into())
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_document() -> (Scheduler, Url) {
        let scheduler = Scheduler::start(Default::default(), Outbox::new().0);
        let uri = Url::parse("untitled:a").unwrap();
        let opened = uri.clone();
        scheduler.update(move |state| state.open(opened, 1, "SELECT 1"));
        (scheduler, uri)
    }

    /// Reports that it has begun, and analyses until it is cancelled.
    fn endless(
        begun: tokio::sync::mpsc::UnboundedSender<()>,
    ) -> impl Fn(&Snapshot, &Document) -> Result<Option<()>> {
        move |snapshot, _| {
            _ = begun.send(());
            loop {
                snapshot.db.unwind_if_revision_cancelled();
                std::thread::yield_now();
            }
        }
    }

    #[tokio::test]
    async fn a_panic_costs_one_request() {
        let (scheduler, uri) = with_document();
        let failure = scheduler
            .read::<()>(uri.clone(), |_, _| panic!("on a worker"))
            .await
            .unwrap_err();
        assert!(
            failure.code == ErrorCode::InternalError && failure.message.ends_with("on a worker")
        );
        scheduler.update(|_| panic!("on the state's thread"));
        assert_eq!(
            scheduler
                .read(uri, |_, it| Ok(Some(it.text.contents())))
                .await,
            Ok(Some("SELECT 1".into()))
        );
    }

    #[tokio::test]
    async fn an_edit_elsewhere_restarts_a_request_and_one_to_its_document_ends_it() {
        let (scheduler, uri) = with_document();
        let (begun, mut starts) = tokio::sync::mpsc::unbounded_channel();
        let edits = async {
            starts.recv().await;
            let other = Url::parse("untitled:b").unwrap();
            for text in ["SELECT 2", "SELECT 3"] {
                let other = other.clone();
                scheduler.update(move |state| state.open(other, 1, text));
            }
            starts.recv().await;
            let uri = uri.clone();
            scheduler.update(move |state| state.open(uri, 2, "SELECT 4"));
        };
        let (answer, ()) = tokio::join!(scheduler.read(uri.clone(), endless(begun)), edits);
        assert_eq!(answer, Err(Error::content_modified()));
    }

    #[tokio::test]
    async fn a_request_that_waited_for_a_cancelled_query_is_no_bug() {
        let (scheduler, uri) = with_document();
        let (begun, mut starts) = tokio::sync::mpsc::unbounded_channel();
        let waiting = move |snapshot: &Snapshot, _: &Document| -> Result<Option<()>> {
            _ = begun.send(());
            while guarded(|| snapshot.db.unwind_if_revision_cancelled()).is_ok() {
                std::thread::yield_now();
            }
            std::panic::resume_unwind(Box::new(Cancelled::PropagatedPanic))
        };
        let edit = async {
            starts.recv().await;
            let uri = uri.clone();
            scheduler.update(move |state| state.open(uri, 2, "SELECT 2"));
        };
        let (answer, ()) = tokio::join!(scheduler.read(uri.clone(), waiting), edit);
        assert_eq!(answer, Err(Error::content_modified()));
    }

    #[tokio::test]
    async fn a_dropped_request_stops_its_worker() {
        let (scheduler, uri) = with_document();
        let (begun, mut starts) = tokio::sync::mpsc::unbounded_channel();
        tokio::select! {
            answer = scheduler.read(uri, endless(begun)) => panic!("{answer:?}"),
            _ = starts.recv() => {}
        }
        assert_eq!(starts.recv().await, None);
    }
}
