//! Runs a job on each file, on all cores.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};

use rayon::prelude::*;
use semantics::Database;

use crate::{Status, terminal};

/// Enough for the deepest tree that the parser allows, in a debug build. Only the part in use takes memory.
const STACK_BYTES: usize = 64 << 20;

thread_local! {
    static LAST_PANIC: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs a command on a pool of threads with large stacks. This thread is one of them, so a small job waits for no other.
pub fn batch(command: impl FnOnce() -> Status) -> Status {
    panic::set_hook(Box::new(|panic| {
        LAST_PANIC.set(Some(panic.to_string().replace('\n', " ")))
    }));
    match rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .use_current_thread()
        .build_global()
    {
        Ok(()) => stacker::grow(STACK_BYTES, || guarded(command)).unwrap_or_else(terminal::fail),
        Err(error) => terminal::fail(format!("cannot start threads: {error}")),
    }
}

/// The result for each item, in order, or a message where the job panicked.
pub fn map<I: Sync, T: Send>(
    db: &Database,
    items: &[I],
    job: impl Fn(&Database, &I) -> T + Sync,
) -> Vec<Result<T, String>> {
    items
        .par_iter()
        .map_with(db.clone(), |db, item| guarded(|| job(db, item)))
        .collect()
}

/// Runs `work` once on each thread, but on no more than `most`, and gives all that it returns.
pub fn on_each_thread<T: Send>(
    db: &Database,
    most: usize,
    work: impl Fn(Database) -> Vec<T> + Send + Sync,
) -> Vec<T> {
    let clones = vec![db.clone(); rayon::current_num_threads().min(most)];
    clones
        .into_par_iter()
        .with_max_len(1)
        .flat_map_iter(work)
        .collect()
}

/// The job's result, or a message if it panicked.
pub fn guarded<T>(job: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(job)).map_err(|_| {
        let cause = LAST_PANIC
            .take()
            .unwrap_or_else(|| "a file that it depends on could not be analysed".into());
        format!("sql-lsp hit a bug of its own, please report it: {cause}")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_costs_one_item() {
        let results = map(&Database::default(), &[1, 0, 2], |_, divisor| 2 / divisor);
        assert_eq!(
            results
                .iter()
                .map(|result| result.as_ref().ok())
                .collect::<Vec<_>>(),
            [Some(&2), None, Some(&1)]
        );
    }
}
