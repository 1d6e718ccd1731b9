//! How often a project writes each word. Where no schema says what a name should be, that is the evidence at hand.

use std::hash::BuildHasher;

use catalog::Name;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::dbt::DbtProject;
use crate::{Db, Project, SourceFile};

/// Files are counted in this many groups, so that a keystroke counts only one group again.
const GROUPS: u64 = 16;

/// All in lower case.
#[derive(Debug, Default, PartialEq, Eq)]
struct Counts {
    /// Runs of letters, digits and underscores: `order_id`.
    words: FxHashMap<Name, u32>,
    /// Runs of letters within those: `order` and `id`.
    parts: FxHashMap<Name, u32>,
}

fn increase(counts: &mut FxHashMap<Name, u32>, key: &str, by: u32) {
    match counts.get_mut(key) {
        Some(count) => *count = count.saturating_add(by),
        None => _ = counts.insert(key.into(), by),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_')
}

impl Counts {
    fn of_files(db: &Db, files: impl IntoIterator<Item = SourceFile>) -> Counts {
        let mut counts = Counts::default();
        for file in files {
            let text = file.text(db).to_ascii_lowercase();
            let words = words(&text);
            // What starts with a digit is a number or an address.
            for word in words.filter(|word| word.starts_with(|it: char| !it.is_ascii_digit())) {
                increase(&mut counts.words, word, 1);
            }
        }
        for (word, count) in &counts.words {
            for part in word
                .split(|it: char| !it.is_ascii_lowercase())
                .filter(|it| !it.is_empty())
            {
                increase(&mut counts.parts, part, *count);
            }
        }
        counts
    }
}

#[salsa::tracked]
fn listed_files(db: &dyn salsa::Database, project: Project) -> FxHashSet<SourceFile> {
    project
        .ddl_files(db)
        .iter()
        .chain(project.other_files(db))
        .copied()
        .collect()
}

#[salsa::tracked]
fn group_counts(db: &dyn salsa::Database, project: Project, group: u64) -> Counts {
    let files = listed_files(db, project).iter().copied();
    Counts::of_files(
        db,
        files.filter(|file| FxBuildHasher.hash_one(file) % GROUPS == group),
    )
}

#[salsa::tracked(no_eq)]
fn project_counts(db: &dyn salsa::Database, project: Project) -> Counts {
    let mut all = Counts::default();
    for group in 0..GROUPS {
        let counts = group_counts(db, project, group);
        for (word, count) in &counts.words {
            increase(&mut all.words, word, *count);
        }
        for (part, count) in &counts.parts {
            increase(&mut all.parts, part, *count);
        }
    }
    all
}

#[salsa::tracked(no_eq)]
fn yaml_counts(db: &dyn salsa::Database, dbt: DbtProject) -> Counts {
    Counts::of_files(db, dbt.documents(db).iter().map(|document| document.file))
}

/// The words of a file and of its project, comments and dbt's YAML included. Ask in lower case.
pub struct WordCounts<'db> {
    text: &'db str,
    project: &'db Counts,
    yaml: Option<&'db Counts>,
    /// Those of the file, if the project does not list it.
    added: Counts,
    /// Those of the file that it is a draft of.
    replaced: Counts,
}

impl<'db> WordCounts<'db> {
    pub fn around(db: &'db Db, file: SourceFile) -> WordCounts<'db> {
        let project = file.project(db);
        let is_listed = |file: &SourceFile| listed_files(db, project).contains(file);
        let unlisted = Some(file).filter(|file| !is_listed(file));
        let original = unlisted.map(|file| file.original(db)).filter(is_listed);
        WordCounts {
            text: file.text(db),
            project: project_counts(db, project),
            yaml: file.role(db).as_ref().map(|role| yaml_counts(db, role.dbt)),
            added: Counts::of_files(db, unlisted),
            replaced: Counts::of_files(db, original),
        }
    }

    /// How often it is written as a whole word.
    pub fn word(&self, word: &str) -> u32 {
        self.total(|counts| counts.words.get(word).copied())
    }

    /// How often it is written alone, or between the underscores and digits of a word.
    pub fn part(&self, part: &str) -> u32 {
        self.total(|counts| counts.parts.get(part).copied())
    }

    /// Whether YAML documents it, or the file itself writes it again.
    pub fn is_confirmed(&self, word: &str) -> bool {
        let mut in_file = words(self.text).filter(|it| it.eq_ignore_ascii_case(word));
        self.yaml.is_some_and(|it| it.words.contains_key(word)) || in_file.nth(1).is_some()
    }

    fn total(&self, count_in: impl Fn(&Counts) -> Option<u32>) -> u32 {
        let all = [self.project, &self.added].into_iter().chain(self.yaml);
        let total = all.filter_map(&count_in).fold(0, u32::saturating_add);
        total.saturating_sub(count_in(&self.replaced).unwrap_or(0))
    }
}
