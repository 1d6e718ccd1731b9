//! What older Trino releases and PrestoDB lack, or have in another form.
//!
//! Everything else in this crate describes the latest Trino. An older engine is that, with some changes undone.
//! `data/releases.txt` lists them, and explains its own format.

use std::fmt;
use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::{Dialect, Function, LATEST_TRINO_VERSION, Settings, builtin_functions};

const DATA: [&str; 2] = [
    include_str!("../data/releases.txt"),
    include_str!("../data/presto_changes.txt"),
];

/// The engine whose language a statement is held to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Release {
    Trino(u32),
    /// PrestoDB 0.296.
    Presto,
}

/// One line of the data.
struct Change {
    /// The first that has the change. For Presto, it is Trino that has it.
    step: Release,
    is_arrival: bool,
    /// What follows the name of a function.
    signature: &'static str,
}

#[derive(Default)]
struct History {
    changes: Vec<Change>,
    /// The signatures in Presto, then those with the last change undone, the last two, and so on.
    forms: Vec<OnceLock<Vec<Function>>>,
}

/// By the name of a function, or the words for a feature.
static HISTORIES: LazyLock<FxHashMap<&'static str, History>> = LazyLock::new(|| {
    let mut histories = FxHashMap::<_, History>::default();
    let mut step = Release::Presto;
    for line in DATA.iter().flat_map(|data| data.lines()) {
        if let Some(heading) = line.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            step = heading.parse().map_or(Release::Presto, Release::Trino);
            continue;
        }
        let Some((sign @ ("+" | "-" | "*" | "!"), text)) = line.split_once(' ') else {
            continue;
        };
        let is_function = matches!(sign, "+" | "-");
        let bracket = text.find('(').filter(|_| is_function);
        let (key, signature) = text.split_at(bracket.unwrap_or(text.len()));
        let is_arrival = matches!(sign, "+" | "*");
        let history = histories.entry(key).or_default();
        history.changes.push(Change {
            step,
            is_arrival,
            signature,
        });
        history
            .forms
            .resize_with(history.changes.len() + 1, OnceLock::new);
    }
    histories
});

impl Settings {
    /// Presto that was only detected may be a name from the days when Trino was called so. Nobody can ask the other
    /// forks what they lack. All those are given the benefit of the doubt.
    pub fn release(&self) -> Release {
        match self.dialect {
            Dialect::Trino => Release::Trino(self.trino_version.min(LATEST_TRINO_VERSION)),
            Dialect::Presto if self.is_dialect_chosen => Release::Presto,
            _ => Release::LATEST,
        }
    }
}

impl Release {
    pub const LATEST: Release = Release::Trino(LATEST_TRINO_VERSION);

    fn precedes(self, change: &Change) -> bool {
        match (self, change.step) {
            (Release::Trino(own), Release::Trino(first)) => own < first,
            (own, step) => own == step,
        }
    }

    /// The changes of a function or a feature that are still to come.
    fn later_changes(self, key: &str) -> impl DoubleEndedIterator<Item = &'static Change> + use<> {
        // The usual case does not read the data at all.
        let history = (self != Release::LATEST)
            .then(|| HISTORIES.get(key))
            .flatten();
        let changes = history.into_iter().flat_map(|it| &it.changes);
        changes.filter(move |change| self.precedes(change))
    }

    /// If it lacks a feature, a release that has it: the first, unless this is Presto.
    pub fn needed_for(self, feature: &str) -> Option<Release> {
        debug_assert!(HISTORIES.contains_key(feature), "{feature}");
        let arrival = self.later_changes(feature).find(|it| it.is_arrival)?;
        Some(arrival.release())
    }

    /// Whether it still has a behaviour that the latest release has dropped.
    pub fn still_has(self, feature: &str) -> bool {
        debug_assert!(HISTORIES.contains_key(feature), "{feature}");
        self.later_changes(feature).any(|it| !it.is_arrival)
    }

    /// The first later release in which the signatures of a function pass a test.
    pub fn first_with(
        self,
        name: &str,
        mut test: impl FnMut(&'static [Function]) -> bool,
    ) -> Option<Release> {
        self.later_changes(name)
            .map(Change::release)
            .find(|it| test(it.functions(name)))
    }

    /// Its built-in signatures for a name in lower case.
    pub fn functions(self, name: &str) -> &'static [Function] {
        let latest = builtin_functions(name);
        let form = match (self, self.later_changes(name).count()) {
            (_, 0) => return latest,
            (Release::Presto, _) => 0,
            (Release::Trino(_), undone) => undone,
        };
        HISTORIES[name].forms[form].get_or_init(|| {
            let mut functions = latest.to_vec();
            for change in self.later_changes(name).filter(|it| it.is_arrival) {
                functions.retain(|function| !change.names(function));
            }
            for change in self.later_changes(name).filter(|it| !it.is_arrival) {
                // An alias goes by the name of its function.
                let own_name = latest.first().map_or(name, |it| &it.name);
                let line = format!("{own_name}{}", change.signature);
                functions.push(line.parse().expect("a test parses every signature"));
            }
            functions
        })
    }

    /// Says that this release lacks something which another has.
    pub fn refusal(self, what: &str, needed: Release) -> String {
        match self {
            Release::Trino(_) => format!("{what} needs {needed}, and this is checked for {self}"),
            Release::Presto => format!("{what} is in Trino, but not in {self}"),
        }
    }
}

impl Change {
    fn release(&self) -> Release {
        match self.step {
            Release::Presto => Release::LATEST,
            trino => trino,
        }
    }

    /// A bare name stands for all signatures.
    fn names(&self, function: &Function) -> bool {
        let plain = |text: &str| text.replace([' ', '"'], "").to_ascii_lowercase();
        plain(&function.signature.to_string()).starts_with(&plain(self.signature))
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Release::Trino(number) => write!(f, "Trino {number}"),
            Release::Presto => f.write_str("Presto 0.296"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_signature_that_arrived_exists_and_every_one_that_left_parses() {
        let lines = DATA.iter().flat_map(|data| data.lines());
        for line in lines.filter(|line| line.starts_with(['+', '-'])) {
            let name = line[2..].split('(').next().unwrap();
            for change in HISTORIES[name].changes.iter().filter(|it| it.is_arrival) {
                assert!(
                    builtin_functions(name).iter().any(|it| change.names(it)),
                    "{name}{}",
                    change.signature
                );
            }
            if line.starts_with('-') {
                assert_eq!(line[2..].parse::<Function>().err(), None, "{line}");
            }
        }
    }

    #[test]
    fn a_function_gains_its_signatures_release_by_release() {
        let count = |release| Release::Trino(release).functions("array_first").len();
        assert_eq!([478, 479, 480].map(count), [0, 1, 2]);
    }
}
