//! Sums up the engines of files by folder.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;
use workspace::{Engine, Verdict};

use crate::inputs::Inputs;

/// A folder or a file, and what runs it.
#[derive(Serialize)]
pub(super) struct Place {
    pub path: String,
    /// As the configuration would state it.
    dialect: &'static str,
    /// Like `dialect`, but it says which other engine.
    pub engine: &'static str,
    pub evidence: String,
}

type Judged<'a> = (&'a Path, &'a Verdict);

#[derive(Default)]
struct Folder<'a> {
    own: Vec<Judged<'a>>,
    /// At any depth.
    all: Vec<Judged<'a>>,
}

/// The folders whose engine is not that of the folder above, and the files whose engine is not that of their folder.
pub(super) fn of(inputs: &Inputs) -> (Vec<Place>, Vec<Place>) {
    let mut folders: BTreeMap<&Path, Folder<'_>> = BTreeMap::new();
    for input in &inputs.files {
        let Some(verdict) = inputs.workspace().verdict(input.file) else {
            continue;
        };
        let path = Path::new(inputs.shown(&input.name));
        for (height, folder) in path.ancestors().skip(1).enumerate() {
            let folder = folders.entry(folder).or_default();
            folder.own.extend((height == 0).then_some((path, verdict)));
            folder.all.push((path, verdict));
        }
    }
    let mut engines: BTreeMap<&Path, Engine> = BTreeMap::new();
    let mut listed = Vec::new();
    let mut exceptions = Vec::new();
    for (path, folder) in &folders {
        let above = path.parent().and_then(|it| engines.get(it)).copied();
        let is_of_one_mind = folder
            .all
            .iter()
            .all(|(_, it)| it.engine == folder.all[0].1.engine);
        let voters = if folder.own.is_empty() {
            &folder.all
        } else {
            &folder.own
        };
        let engine = match above {
            Some(above) if folder.own.is_empty() && !is_of_one_mind => above,
            // The top has one of our engines if any file has, so that it is the other engines' folders that are listed.
            None if folder.own.is_empty() => {
                commonest(voters.iter().map(|(_, it)| it.engine), |it| it.is_ours())
            }
            _ => commonest(voters.iter().map(|(_, it)| it.engine), |_| true),
        };
        engines.insert(path, engine);
        if above != Some(engine) {
            listed.push(place(path, engine, evidence(path, engine, voters)));
        }
        let others = folder.own.iter().filter(|(_, it)| it.engine != engine);
        exceptions.extend(others.map(|(path, it)| place(path, it.engine, it.evidence.clone())));
    }
    (listed, exceptions)
}

/// Of those that are preferred, if there are any.
fn commonest<T: Copy + Ord + Default>(
    items: impl Iterator<Item = T>,
    is_preferred: impl Fn(T) -> bool,
) -> T {
    let mut counts: BTreeMap<T, usize> = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    let best = counts
        .into_iter()
        .max_by_key(|(item, count)| (is_preferred(*item), *count, Reverse(*item)));
    best.map(|(item, _)| item).unwrap_or_default()
}

/// The commonest evidence. If it is about one file, it names that.
fn evidence(folder: &Path, engine: Engine, voters: &[Judged<'_>]) -> String {
    let agreeing = || voters.iter().filter(|(_, it)| it.engine == engine);
    let evidence = commonest(agreeing().map(|(_, it)| &*it.evidence), |_| true);
    match agreeing().find(|(_, it)| it.evidence == evidence) {
        Some((path, verdict)) if verdict.is_about_file => {
            format!(
                "{}: {evidence}",
                path.strip_prefix(folder).unwrap_or(path).display()
            )
        }
        _ => evidence.to_owned(),
    }
}

fn place(path: &Path, engine: Engine, evidence: String) -> Place {
    Place {
        path: if path == "" {
            ".".into()
        } else {
            path.display().to_string()
        },
        dialect: if engine.is_ours() {
            engine
        } else {
            Engine::Other
        }
        .name(),
        engine: engine.name(),
        evidence,
    }
}
