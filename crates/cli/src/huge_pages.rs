//! The allocator asks Linux for huge pages. They speed up a large run, but clearing them slows a small one.

use std::sync::atomic::{AtomicBool, Ordering};

/// Less SQL than this is checked in about the time that clearing the pages would take.
const MIN_BYTES: usize = 64 << 10;

static ARE_HELD_BACK: AtomicBool = AtomicBool::new(false);

pub fn hold_back() {
    ARE_HELD_BACK.store(switch(false), Ordering::Relaxed);
}

/// Turns them on again, if this much SQL is worth it.
pub fn release_for(bytes: usize) {
    if bytes >= MIN_BYTES && ARE_HELD_BACK.swap(false, Ordering::Relaxed) {
        switch(true);
    }
}

/// Says whether they were on. A failure costs only time.
#[cfg(target_os = "linux")]
fn switch(on: bool) -> bool {
    let were_on = rustix::thread::transparent_huge_pages_are_disabled() == Ok(false);
    _ = rustix::thread::disable_transparent_huge_pages(!on);
    were_on
}

#[cfg(not(target_os = "linux"))]
fn switch(_: bool) -> bool {
    false
}
