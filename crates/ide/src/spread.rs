//! Runs a job on each of many items, on all cores where the caller allows it.

use rayon::prelude::*;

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
