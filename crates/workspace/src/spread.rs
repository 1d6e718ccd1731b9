//! Runs a short job on each of many files.

use rayon::prelude::*;

/// Starting threads takes longer than the jobs of this many files.
const MAX_SERIAL_JOBS: usize = 32;

/// The results in order. It uses all cores where that saves time.
pub(crate) fn spread<I: Sync, T: Send>(items: &[I], job: impl Fn(&I) -> T + Send + Sync) -> Vec<T> {
    match items.len() {
        0..=MAX_SERIAL_JOBS => items.iter().map(job).collect(),
        _ => items.par_iter().map(job).collect(),
    }
}
