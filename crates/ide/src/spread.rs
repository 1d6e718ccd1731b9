//! Runs a job on each of many items, on all cores where the caller allows it.

use rayon::prelude::*;
use semantics::{Database, SourceFile};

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
    let run = |(db, state): &mut (Database, S), index: usize| {
        let result = job(db, state, index);
        semantics::memory::finish(db, files[index]);
        (index, result)
    };
    let order = semantics::dbt::upstream_first(db, files).into_iter();
    let mut state = (db.clone(), state);
    let mut results: Vec<(usize, T)> = match rayon::current_thread_index() {
        // The bridge hands the files out in order.
        Some(_) => order.par_bridge().map_with(state, run).collect(),
        None => order.map(|index| run(&mut state, index)).collect(),
    };
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
