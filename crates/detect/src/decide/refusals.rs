//! Tells the SQL of an engine that has no signs by how much of it Trino's grammar refuses.
//!
//! One broken file proves nothing, as it is more likely a slip. So this looks only at files for which nothing speaks,
//! and only at many of them together.

use std::collections::BTreeMap;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::{Candidate, folder_of};

/// Fewer refused files than this may all be slips.
const MANY_REFUSED: usize = 5;
/// So many files that no small change mends are no slips.
const MANY_ALIEN: usize = 3;
/// Parsing costs time, and so many files show what a folder holds.
const MAX_READ_IN_FOLDER: usize = 8;

/// What Trino's grammar makes of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Parses,
    /// Its errors may be slips or habits.
    Mendable,
    Alien,
}

/// Parses the files at some places among the candidates. It gets them all at once, so that it can use all cores.
pub type Reader<'a> = dyn FnMut(&[usize]) -> Vec<Reading> + 'a;

/// Each number counts files.
#[derive(Clone, Copy, Default)]
pub(super) struct Refusals {
    pub read: usize,
    pub refused: usize,
    alien: usize,
}

impl Refusals {
    fn count(&mut self, reading: Reading) {
        self.read += 1;
        self.refused += usize::from(reading != Reading::Parses);
        self.alien += usize::from(reading == Reading::Alien);
    }

    /// `is_among_foreign` says that the files around them which do show an engine are mostly not ours.
    fn shows_another_engine(self, is_among_foreign: bool) -> bool {
        let is_beyond_slips = is_among_foreign || self.alien >= MANY_ALIEN;
        is_beyond_slips && self.refused >= MANY_REFUSED && 3 * self.refused > self.read
    }
}

/// The folders whose files are for another engine, each with the folder that shows it and what was counted there.
///
/// `presumed` has the places in `files` of those that are Trino's only for want of evidence.
pub(super) fn refused_folders<'a>(
    files: &[Candidate<'a>],
    presumed: impl Iterator<Item = usize>,
    is_among_foreign: impl Fn(&Path) -> bool,
    read: &mut Reader<'_>,
) -> FxHashMap<&'a Path, (&'a Path, Refusals)> {
    let mut by_folder: BTreeMap<&Path, Vec<usize>> = BTreeMap::new();
    for index in presumed {
        let folder = folder_of(files[index].path);
        by_folder.entry(folder).or_default().push(index);
    }
    if by_folder.values().map(Vec::len).sum::<usize>() < MANY_REFUSED {
        return FxHashMap::default();
    }

    for members in by_folder.values_mut() {
        members.sort_by_key(|index| files[*index].path);
        let step = members.len().div_ceil(MAX_READ_IN_FOLDER);
        *members = members.iter().copied().step_by(step).collect();
    }
    let sampled: Vec<usize> = by_folder.values().flatten().copied().collect();
    let mut all_readings = read(&sampled).into_iter();

    let mut trees: FxHashMap<&Path, Refusals> = FxHashMap::default();
    let mut suspects = Vec::new();
    for (folder, sample) in by_folder {
        let readings: Vec<Reading> = all_readings.by_ref().take(sample.len()).collect();
        if readings.iter().any(|it| *it != Reading::Parses) {
            suspects.push(folder);
        }
        for above in folder.ancestors() {
            let tree = trees.entry(above).or_default();
            readings.iter().for_each(|reading| tree.count(*reading));
        }
    }

    // The nearest folder with enough files decides, so a folder of sound queries keeps its one slip.
    let judged = |folder: &'a Path| {
        let mut around = folder.ancestors().map(|above| (above, trees[above]));
        let (above, counted) = around.find(|(_, it)| it.read >= MANY_REFUSED)?;
        let is_foreign = counted.shows_another_engine(above.ancestors().any(&is_among_foreign));
        is_foreign.then_some((folder, (above, counted)))
    };
    suspects.into_iter().filter_map(judged).collect()
}
