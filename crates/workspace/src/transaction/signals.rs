//! Holds back Ctrl-C and `kill` while files change, so that the change can be taken back first.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

struct Flags {
    /// While it is set, a signal ends the process as usual.
    is_fatal: Arc<AtomicBool>,
    has_arrived: Arc<AtomicBool>,
}

/// A handler cannot be removed again, so it is installed once and switched by a flag.
static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let is_fatal = Arc::new(AtomicBool::new(true));
    let has_arrived = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal ends the process, and the journal still leads the next command back.
        let _ = flag::register_conditional_default(signal, is_fatal.clone())
            .and_then(|_| flag::register(signal, has_arrived.clone()));
    }
    Flags {
        is_fatal,
        has_arrived,
    }
});

/// Signals are only noted until this is dropped.
pub(super) struct Signals(&'static Flags);

impl Signals {
    pub fn defer() -> Signals {
        FLAGS.is_fatal.store(false, Ordering::SeqCst);
        Signals(&FLAGS)
    }

    pub fn has_arrived(&self) -> bool {
        self.0.has_arrived.load(Ordering::SeqCst)
    }
}

impl Drop for Signals {
    fn drop(&mut self) {
        self.0.is_fatal.store(true, Ordering::SeqCst);
    }
}
