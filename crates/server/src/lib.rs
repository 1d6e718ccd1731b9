//! The language server: protocol, positions and scheduling.
//!
//! - One thread owns all state, and takes messages in the order that they arrive. Requests are answered on worker
//!   threads from snapshots, and an edit cancels those under way.
//! - A panic costs the one request or notification that caused it.
//! - Nothing is sent that the client has not said it understands.
//! - It holds no logic that the command line would want.
//!
//! Private to sql-lsp: this crate has no stable API.

mod backend;
mod capabilities;
mod closed_files;
mod diagnostics;
mod handlers;
mod outbox;
mod positions;
mod rule_pages;
mod scheduler;
mod snapshot;
mod state;
mod transport;
mod watch;
mod workers;

use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use workspace::Workspace;

/// Walks of a syntax tree recurse.
const STACK_SIZE: usize = 16 << 20;
/// Room for every request in flight, as a full queue would hold up edits and cancellations too.
const MAX_OPEN_REQUESTS: usize = 4096;
/// How long requests may go on after the input has ended.
const GRACE: Duration = Duration::from_secs(5);

/// Serves one client on standard input and output. It succeeds if the client asked for `shutdown` before the end.
///
/// `config` is used for every file, in place of the nearest `sql-lsp.toml`.
pub fn run(config: Option<&Path>) -> ExitCode {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build();
    let runtime = match runtime {
        Ok(runtime) => runtime,
        Err(error) => {
            eprintln!("sql-lsp: cannot start the server: {error}");
            return ExitCode::from(2);
        }
    };
    let is_shut_down = Arc::new(AtomicBool::new(false));
    runtime.block_on(async {
        let (input, ended) = transport::read_stdin();
        let (service, socket) = backend::service(Workspace::new(config), is_shut_down.clone());
        let server = tower_lsp::Server::new(input, tokio::io::stdout(), socket)
            .concurrency_level(MAX_OPEN_REQUESTS);
        tokio::select! {
            () = server.serve(service) => {}
            () = async { _ = ended.await; tokio::time::sleep(GRACE).await } => {}
        }
    });
    runtime.shutdown_background();
    if is_shut_down.load(Ordering::Relaxed) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
