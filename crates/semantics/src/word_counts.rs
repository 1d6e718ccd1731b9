//! How often a project writes each word. Where no schema says what a name should be, that is the evidence at hand.

use std::cell::OnceCell;
use std::hash::BuildHasher;

use catalog::Name;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use xxhash_rust::xxh3::xxh3_64;

use crate::dbt::DbtProject;
use crate::{Db, Project, SourceFile};

/// Files are counted in this many groups, so that a keystroke counts only one group again.
const GROUPS: u64 = 32;

/// By the [`key`] of each word.
type Tally = FxHashMap<u64, u32>;

/// All in lower case.
#[derive(Debug, Default)]
struct Counts {
    /// Runs of letters, digits and underscores: `order_id`.
    words: Tally,
    /// Runs of letters within those: `order` and `id`.
    parts: Tally,
}

/// A large project has hundreds of thousands of words, and their hashes take a fraction of the room.
fn key(word: &str) -> u64 {
    xxh3_64(word.as_bytes())
}

/// Gives the new count.
fn increase(tally: &mut Tally, key: u64, by: u32) -> u32 {
    let count = tally.entry(key).or_default();
    *count = count.saturating_add(by);
    *count
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_in_word = |byte: &u8| syntax::is_word_byte(*byte);
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text.as_bytes()[end..].iter().position(is_in_word)?;
        end = start + syntax::word_length(&text.as_bytes()[start..]);
        Some(&text[start..end])
    })
}

impl Counts {
    fn of_files(db: &Db, files: impl IntoIterator<Item = SourceFile>) -> Counts {
        let mut counts = Counts::default();
        // Each word is split into its parts once, however often it is written.
        let mut spellings = Vec::new();
        for file in files {
            let text = file.text(db).to_ascii_lowercase();
            // What starts with a digit is a number or an address.
            for word in words(&text).filter(|it| !it.as_bytes()[0].is_ascii_digit()) {
                let key = key(word);
                if increase(&mut counts.words, key, 1) == 1 {
                    spellings.push((key, Name::new(word)));
                }
            }
        }
        for (word, spelling) in spellings {
            let count = counts.words[&word];
            let runs = spelling.split(|it: char| !it.is_ascii_lowercase());
            for part in runs.filter(|it| !it.is_empty()) {
                increase(&mut counts.parts, key(part), count);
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

fn group_of(file: SourceFile) -> u64 {
    FxBuildHasher.hash_one(file) % GROUPS
}

#[salsa::tracked(no_eq)]
fn group_counts(db: &dyn salsa::Database, project: Project, group: u64) -> Counts {
    let files = listed_files(db, project).iter().copied();
    Counts::of_files(db, files.filter(|file| group_of(*file) == group))
}

/// A rare word leads to hundreds of questions about parts, so those are summed once.
#[salsa::tracked(no_eq)]
fn project_parts(db: &dyn salsa::Database, project: Project) -> Tally {
    let mut all = Tally::default();
    for group in 0..GROUPS {
        for (part, count) in &group_counts(db, project, group).parts {
            increase(&mut all, *part, *count);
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
    db: &'db Db,
    project: Project,
    groups: Vec<&'db Counts>,
    /// The sum of the groups' parts.
    parts: OnceCell<&'db Tally>,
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
        // Each thread starts at another group, so that it counts and does not wait.
        let groups = (0..GROUPS).map(|step| (group_of(file) + step) % GROUPS);
        WordCounts {
            text: file.text(db),
            db,
            project,
            groups: groups
                .map(|group| group_counts(db, project, group))
                .collect(),
            parts: OnceCell::new(),
            yaml: file.role(db).as_ref().map(|role| yaml_counts(db, role.dbt)),
            added: Counts::of_files(db, unlisted),
            replaced: Counts::of_files(db, original),
        }
    }

    /// How often it is written as a whole word.
    pub fn word(&self, word: &str) -> u32 {
        self.word_up_to(word, u32::MAX)
    }

    /// Likewise, but it stops counting once it is past `limit`.
    pub fn word_up_to(&self, word: &str, limit: u32) -> u32 {
        let word = key(word);
        let count_in = |counts: &Counts| counts.words.get(&word).copied().unwrap_or(0);
        let replaced = count_in(&self.replaced);
        let mut total = 0_u32;
        for counts in self
            .groups
            .iter()
            .copied()
            .chain(self.yaml)
            .chain([&self.added])
        {
            total = total.saturating_add(count_in(counts));
            if total.saturating_sub(replaced) > limit {
                break;
            }
        }
        total.saturating_sub(replaced)
    }

    /// How often it is written alone, or between the underscores and digits of a word.
    pub fn part(&self, part: &str) -> u32 {
        let of_project = *self
            .parts
            .get_or_init(|| project_parts(self.db, self.project));
        let part = key(part);
        let count_in = |parts: &Tally| parts.get(&part).copied().unwrap_or(0);
        let all = [of_project, &self.added.parts]
            .into_iter()
            .chain(self.yaml.map(|it| &it.parts));
        let total = all.map(count_in).fold(0, u32::saturating_add);
        total.saturating_sub(count_in(&self.replaced.parts))
    }

    /// Whether YAML documents it, or the file itself writes it again.
    pub fn is_confirmed(&self, word: &str) -> bool {
        let mut in_file = words(self.text).filter(|it| it.eq_ignore_ascii_case(word));
        self.yaml
            .is_some_and(|it| it.words.contains_key(&key(word)))
            || in_file.nth(1).is_some()
    }
}
