//! The allocator asks Linux for huge pages. They speed up a large run, but clearing them is a third of a small one.

/// Less SQL than this is checked in about the time that clearing the pages would take.
const MIN_BYTES: usize = 64 << 10;

/// Huge pages are off from when this is made until it is [released](HeldBack::release_for).
pub struct HeldBack {
    were_on: bool,
}

impl HeldBack {
    pub fn new() -> HeldBack {
        HeldBack { were_on: switch(false) }
    }

    /// Turns them on again, if this much SQL is worth it.
    pub fn release_for(self, bytes: usize) {
        if self.were_on && bytes >= MIN_BYTES {
            switch(true);
        }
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
