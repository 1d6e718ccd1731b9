//! Runs a job on each file of a large project, in memory that does not grow with it.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use semantics::memory::{self, Trimmer};
use semantics::{Database, Project, Queue, SourceFile};

use crate::parallel;

/// A file's trees go when its job is done. All else that can be made again, such as the trees that a job needed of other
/// files, goes once [`memory::kept_bytes_in`] gives this much for each thread.
const KEPT_BYTES_PER_THREAD: usize = 256 << 10;

/// The result for the file at each index, or a message where the job panicked.
pub fn map<T: Send>(
    mut trimmer: Trimmer<'_>,
    files: &[SourceFile],
    job: impl Fn(&Database, usize) -> T + Sync,
) -> Vec<Result<T, String>> {
    let queue = Queue::new(trimmer.db(), files);
    let projects: HashSet<Project> = files.iter().map(|it| it.project(trimmer.db())).collect();
    let allowed = KEPT_BYTES_PER_THREAD * rayon::current_num_threads();
    let in_hand = Mutex::new(Vec::new());
    let in_hand = || in_hand.lock().unwrap_or_else(PoisonError::into_inner);

    // Trimming stops all threads. They would wait for every large file if its own trees counted.
    let is_full = |db: &Database| {
        let of_all: usize = projects
            .iter()
            .map(|it| memory::kept_bytes_in(db, *it))
            .sum();
        let of_jobs: usize = in_hand().iter().map(|it| memory::kept_bytes(db, *it)).sum();
        of_all.saturating_sub(of_jobs) > allowed
    };
    let work_until_full = |db: Database| {
        let mut done = Vec::new();
        while done.is_empty() || !is_full(&db) {
            let Some(turn) = queue.take() else { break };
            let index = turn.index;
            in_hand().push(files[index]);
            let result = parallel::guarded(|| turn.run(&db, || job(&db, index)));
            in_hand().retain(|other| *other != files[index]);
            done.extend(result.transpose().map(|result| (index, result)));
        }
        done
    };

    let mut results = Vec::with_capacity(files.len());
    while results.len() < files.len() {
        if !results.is_empty() {
            trimmer.trim();
        }
        let left = files.len() - results.len();
        results.extend(parallel::on_each_thread(
            trimmer.db(),
            left,
            work_until_full,
        ));
    }
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
