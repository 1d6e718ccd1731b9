//! Hands out the files of a pass to its threads, each dbt model after those that it reads.
//!
//! A model that comes too early has all models upstream rendered for their columns, and each of those is rendered again
//! in its own turn. The order changes no result.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::memory::{self, locked};
use crate::{Db, SourceFile, dbt};

pub struct Queue<'a> {
    files: &'a [SourceFile],
    indexes: FxHashMap<SourceFile, usize>,
    state: Mutex<State>,
}

/// Files go by their indexes.
struct State {
    stages: Vec<Stage>,
    /// The next is the last. A file may stand in it twice, or after it was taken.
    pending: Vec<usize>,
    /// Those that have ever waited. They are taken as they are once nothing is pending, so a cycle holds none up.
    put_off: Vec<usize>,
    /// Those that wait for each file.
    readers: FxHashMap<usize, Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    Waiting,
    InHand,
    Done,
}

/// The right to work on one file.
pub struct Turn<'a> {
    queue: &'a Queue<'a>,
    pub index: usize,
    may_wait: bool,
    is_put_off: bool,
}

impl<'a> Queue<'a> {
    pub fn new(db: &Db, files: &'a [SourceFile]) -> Queue<'a> {
        let mut pending = dbt::upstream_first(db, files);
        pending.reverse();
        Queue {
            files,
            indexes: files.iter().copied().zip(0..).collect(),
            state: Mutex::new(State {
                stages: vec![Stage::New; files.len()],
                pending,
                put_off: Vec::new(),
                readers: FxHashMap::default(),
            }),
        }
    }

    /// `None` if each file is done or in hand. A thread whose turn gave no result must come back for another.
    pub fn take(&self) -> Option<Turn<'_>> {
        let mut state = locked(&self.state);
        loop {
            let may_wait = !state.pending.is_empty();
            let index = state.pending.pop().or_else(|| state.put_off.pop())?;
            if matches!(state.stages[index], Stage::New | Stage::Waiting) {
                state.stages[index] = Stage::InHand;
                return Some(Turn {
                    queue: self,
                    index,
                    may_wait,
                    is_put_off: false,
                });
            }
        }
    }

    /// Puts a file back if it reads a model that is not done, and says whether it did.
    ///
    /// The first order comes from a look at the text. Only a rendering shows the `ref`s that macros make.
    fn put_off(&self, db: &Db, index: usize) -> bool {
        let read = dbt::files_read_by(db, self.files[index]);
        let mut parents: Vec<usize> = read
            .filter_map(|file| self.indexes.get(&file).copied())
            .collect();
        let mut state = locked(&self.state);
        parents.retain(|parent| *parent != index && state.stages[*parent] != Stage::Done);
        // It will be taken last of them.
        let Some(&awaited) = parents.first() else {
            return false;
        };
        state.stages[index] = Stage::Waiting;
        state.put_off.push(index);
        state.readers.entry(awaited).or_default().push(index);
        parents.retain(|parent| state.stages[*parent] == Stage::New);
        state.pending.extend(parents);
        true
    }
}

impl Turn<'_> {
    /// Runs a job on the file and frees its trees. `None` if the file will have another turn.
    pub fn run<T>(mut self, db: &Db, job: impl FnOnce() -> T) -> Option<T> {
        self.is_put_off = self.may_wait && self.queue.put_off(db, self.index);
        if self.is_put_off {
            return None;
        }
        let result = job();
        memory::finish(db, self.queue.files[self.index]);
        Some(result)
    }
}

impl Drop for Turn<'_> {
    /// A file whose job has panicked is done too.
    fn drop(&mut self) {
        if self.is_put_off {
            return;
        }
        let mut state = locked(&self.queue.state);
        state.stages[self.index] = Stage::Done;
        let readers = state.readers.remove(&self.index).unwrap_or_default();
        state.pending.extend(readers);
    }
}
