//! Runs a job on each file, on all cores.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};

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

/// [`map`] for the first items. Each thread takes one, and then the next that is left until `is_enough`.
pub fn map_until<I: Sync, T: Send>(
    db: &Database,
    items: &[I],
    is_enough: impl Fn(&Database) -> bool + Sync,
    job: impl Fn(&Database, &I) -> T + Sync,
) -> Vec<Result<T, String>> {
    let next = AtomicUsize::new(0);
    let work = |db: Database| {
        let mut done = Vec::new();
        while done.is_empty() || !is_enough(&db) {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { break };
            done.push((index, guarded(|| job(&db, item))));
        }
        done
    };
    let clones = vec![db.clone(); rayon::current_num_threads().min(items.len())];
    let mut done: Vec<_> = clones
        .into_par_iter()
        .with_max_len(1)
        .flat_map_iter(work)
        .collect();
    done.sort_unstable_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, result)| result).collect()
}

fn guarded<T>(job: impl FnOnce() -> T) -> Result<T, String> {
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
    fn work_that_is_stopped_gives_the_first_results_in_order() {
        let items: Vec<usize> = (0..10_000).collect();
        let results = map_until(&Database::default(), &items, |_| true, |_, item| *item);
        let done: Vec<usize> = results.into_iter().flatten().collect();
        assert_eq!(done, items[..rayon::current_num_threads()]);
    }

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
