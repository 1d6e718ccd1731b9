//! Notices changes on the disk by looking. Some clients watch no files, and the rest only those in their folders.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use rustc_hash::FxHashMap;

const MIN_INTERVAL: Duration = Duration::from_secs(1);
const MAX_INTERVAL: Duration = Duration::from_secs(15);
/// Between those, looking takes one part in this many of the time.
const IDLE_RATIO: u32 = 200;

/// `None` for a path that does not exist.
type Stamp = Option<(Option<SystemTime>, u64)>;

pub(crate) struct Watch {
    stamps: FxHashMap<PathBuf, Stamp>,
    /// Any path that it does not have yet was read after this.
    last_followed: SystemTime,
    pub due: Instant,
}

impl Default for Watch {
    fn default() -> Watch {
        Watch {
            stamps: FxHashMap::default(),
            last_followed: SystemTime::now(),
            due: Instant::now() + MIN_INTERVAL,
        }
    }
}

impl Watch {
    /// From now on it looks at just these.
    pub fn follow(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        // A file that changed since then may have been read before it did. Without a stamp, the next look reports it.
        let since = std::mem::replace(&mut self.last_followed, SystemTime::now());
        let first_stamp = |path: &Path| stamp(path).filter(|(modified, _)| *modified < Some(since));
        let stamped = paths.into_iter().map(|path| {
            let stamp = self
                .stamps
                .get(&path)
                .copied()
                .unwrap_or_else(|| first_stamp(&path));
            (path, stamp)
        });
        self.stamps = stamped.collect();
    }

    /// The paths that have changed since it last looked.
    pub fn look(&mut self) -> Vec<PathBuf> {
        let start = Instant::now();
        let mut changed = Vec::new();
        for (path, old) in &mut self.stamps {
            if std::mem::replace(old, stamp(path)) != *old {
                changed.push(path.clone());
            }
        }
        self.due =
            Instant::now() + (start.elapsed() * IDLE_RATIO).clamp(MIN_INTERVAL, MAX_INTERVAL);
        changed
    }
}

fn stamp(path: &Path) -> Stamp {
    path.metadata()
        .ok()
        .map(|it| (it.modified().ok(), it.len()))
}
