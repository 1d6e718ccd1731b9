//! The one place that reads the clock.

use std::time::SystemTime;

const SECONDS_PER_DAY: u64 = 86_400;

/// In days since 1970, in UTC.
pub(crate) fn today() -> Option<i64> {
    let seconds = SystemTime::UNIX_EPOCH.elapsed().ok()?.as_secs();
    i64::try_from(seconds / SECONDS_PER_DAY).ok()
}
