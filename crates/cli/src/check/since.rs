//! `--since`: the findings of a git revision, as a baseline.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use lint::LintSettings;
use workspace::LintLayer;
use workspace::baseline::{Baseline, Mark};

use super::baseline::BaselineFile;
use crate::batches;
use crate::inputs::Inputs;
use crate::revision::Earlier;

pub(super) fn baseline(
    earlier: &mut Earlier,
    inputs: &Inputs,
    selection: &LintLayer,
) -> BaselineFile {
    let db = earlier.workspace.db();
    let old: HashMap<&Path, _> = earlier
        .files
        .iter()
        .map(|(path, file)| (&**path, *file))
        .collect();
    let gone = earlier.files.iter().filter(|(path, _)| !path.exists());
    let mut gone: Vec<_> = gone
        .map(|(_, file)| (*file, words(file.text(db))))
        .collect();

    let mut pairs: Vec<(&Path, _, LintSettings)> = Vec::new();
    for input in &inputs.files {
        let Some(path) = input.origin.path() else {
            continue;
        };
        // A file that was moved has most of the words of one that is gone.
        let moved = || {
            let own = words(input.file.text(inputs.db()));
            let shared = |other: &HashSet<String>| {
                100 * own.intersection(other).count() / own.union(other).count().max(1)
            };
            let best = gone
                .iter()
                .enumerate()
                .map(|(index, (_, other))| (shared(other), index))
                .max();
            best.filter(|(percent, _)| *percent >= 50)
                .map(|(_, index)| gone.remove(index).0)
        };
        if let Some(file) = old.get(path).copied().or_else(moved) {
            let mut lints = earlier.workspace.lint_settings(file);
            selection.apply(&mut lints);
            lints.is_single_run = true;
            pairs.push((path, file, lints));
        }
    }
    let files: Vec<_> = pairs.iter().map(|(_, file, _)| *file).collect();
    let marks = batches::map(earlier.workspace.trimmer(), &files, |db, index| {
        let (_, file, lints) = &pairs[index];
        let found = analysis::findings(db, *file, lints);
        found
            .iter()
            .map(|it| Mark::new(it.code, file.text(db), it.range))
            .collect::<Vec<_>>()
    });
    let entry = |((path, ..), marks): (&(&Path, _, _), Result<_, _>)| {
        Some((workspace::portable_path(path, &earlier.root), marks.ok()?))
    };
    BaselineFile::of_revision(
        &earlier.root,
        Baseline {
            files: pairs.iter().zip(marks).filter_map(entry).collect(),
        },
    )
}

fn words(text: &str) -> HashSet<String> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_')
        .map(str::to_lowercase)
        .collect()
}
