//! Large results that can be freed while other threads use the database.
//!
//! Salsa frees a result only when no thread runs a query. A syntax tree or an analysis that waits for that moment has
//! left the processor's cache by then, and one thread frees them all while the others wait.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use crate::{Db, SourceFile};

/// Part of a query's result. [`release`] takes it out, and the next reader makes it again.
#[derive(Debug)]
pub(crate) struct Held<T>(Arc<Mutex<Option<Arc<T>>>>);

impl<T: Send + Sync + 'static> Held<T> {
    /// It is freed with the rest of what is held for a file.
    pub fn new(db: &Db, file: SourceFile, value: T) -> Held<T> {
        let slot = Arc::new(Mutex::new(Some(Arc::new(value))));
        let mut slots = locked(&file.held(db).all);
        // Each edit leaves the slots of the results that it replaced. They go before the list would grow.
        if slots.len() == slots.capacity() {
            slots.retain(|slot| slot.strong_count() > 0);
        }
        let watched = Arc::downgrade(&slot);
        slots.push(watched);
        Held(slot)
    }

    /// `None` once it is released.
    pub fn get(&self) -> Option<Arc<T>> {
        locked(&self.0).clone()
    }

    /// `make` must give the value that it was made with.
    pub fn get_or_restore(&self, make: impl FnOnce() -> T) -> Arc<T> {
        self.get().unwrap_or_else(|| {
            // This may wait for another thread's query, so the slot is not locked meanwhile.
            let value = Arc::new(make());
            *locked(&self.0) = Some(value.clone());
            value
        })
    }
}

trait Slot: Send + Sync {
    fn clear(&self);
}

impl<T: Send> Slot for Mutex<Option<T>> {
    fn clear(&self) {
        *locked(self) = None;
    }
}

/// All that is held for one file.
#[derive(Debug, Default)]
pub struct Slots {
    all: Mutex<Vec<Weak<dyn Slot>>>,
    /// One of them is, or was, for an analysis.
    pub(crate) has_analysis: AtomicBool,
}

/// Frees the syntax trees and the analyses of a file.
pub(super) fn release(db: &Db, file: SourceFile) {
    let slots = locked(&file.held(db).all);
    for slot in slots.iter().filter_map(Weak::upgrade) {
        slot.clear();
    }
}

/// No lock here guards a change of several steps, so a panic leaves nothing half done.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
