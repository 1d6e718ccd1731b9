//! Runs a job on each of many items, on all cores where the caller allows it.

use rayon::prelude::*;
use semantics::{Database, Queue, SourceFile, Turn};

/// The results in order. Each thread has its own clone of `state`, which holds the databases.
///
/// It is parallel only on a rayon pool, as the caller has then chosen a stack that fits the deepest statement.
pub(crate) fn spread<S: Clone + Send, I: Sync, T: Send>(
    state: S,
    items: &[I],
    job: impl Fn(&S, &I) -> T + Sync,
) -> Vec<T> {
    match rayon::current_thread_index() {
        Some(_) => items
            .par_iter()
            .map_with(state, |state, item| job(state, item))
            .collect(),
        None => items.iter().map(|item| job(&state, item)).collect(),
    }
}

/// [`spread`] over files, in memory that does not grow with their trees: those of each file are freed after its job.
pub(crate) fn spread_files<T: Send>(
    db: &Database,
    files: &[SourceFile],
    job: impl Fn(&Database, SourceFile) -> T + Sync,
) -> Vec<T> {
    spread_files_with(db, (), files, |db, (), index| job(db, files[index]))
}

/// Likewise, with further state for each thread. A job gets the index of its file.
pub(crate) fn spread_files_with<S: Clone + Send, T: Send>(
    db: &Database,
    state: S,
    files: &[SourceFile],
    job: impl Fn(&Database, &S, usize) -> T + Sync,
) -> Vec<T> {
    let queue = Queue::new(db, files);
    let work = |(db, state): (Database, S)| {
        let run = |turn: Turn<'_>| {
            let index = turn.index;
            turn.run(&db, || (index, job(&db, &state, index)))
        };
        let turns = std::iter::from_fn(|| queue.take());
        turns.filter_map(run).collect::<Vec<_>>()
    };
    let state = (db.clone(), state);
    let mut results: Vec<(usize, T)> = match rayon::current_thread_index() {
        Some(_) => {
            let states = vec![state; rayon::current_num_threads().min(files.len())];
            let states = states.into_par_iter().with_max_len(1);
            states.flat_map_iter(work).collect()
        }
        None => work(state),
    };
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
