//! Lets a caller stop long work on one statement. This crate and those above it call [`checkpoint`] as they go.

use std::cell::RefCell;

/// A loop over tokens or nodes has a checkpoint after this many.
const STEPS_BETWEEN_CHECKS: usize = 1024;

thread_local! {
    static CHECK: RefCell<Option<Box<dyn Fn()>>> = const { RefCell::new(None) };
}

/// Runs `work`, and `check` at each checkpoint on this thread meanwhile. To stop the work, `check` unwinds.
pub fn with_checkpoints<T>(check: impl Fn() + 'static, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Box<dyn Fn()>>);

    impl Drop for Restore {
        fn drop(&mut self) {
            CHECK.set(self.0.take());
        }
    }

    let _outer = Restore(CHECK.replace(Some(Box::new(check))));
    work()
}

/// Does nothing outside [`with_checkpoints`].
pub fn checkpoint() {
    CHECK.with_borrow(|check| check.iter().for_each(|check| check()));
}

#[inline]
pub(crate) fn at_step(step: usize) {
    if step % STEPS_BETWEEN_CHECKS == STEPS_BETWEEN_CHECKS - 1 {
        checkpoint();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_that_unwinds_stops_one_long_parse_and_no_later_one() {
        let sql = format!("SELECT 1{}", ", 1".repeat(STEPS_BETWEEN_CHECKS));
        let stop = || std::panic::resume_unwind(Box::new(()));
        let stopped = std::panic::catch_unwind(|| with_checkpoints(stop, || crate::parse(&sql)));
        assert!(stopped.is_err());
        assert!(crate::parse(&sql).errors().is_empty());
    }
}
