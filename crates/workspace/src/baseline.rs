//! The findings that a repository has accepted. These types are the file format, so a change to them must keep every
//! existing file readable; one that older releases would misread takes a new [`VERSION`].

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use syntax::TextRange;

use crate::{Error, disk, transaction};

const VERSION: u64 = 1;

/// A mark quotes this many characters at most, not counting white space.
const MAX_QUOTED: usize = 80;

/// A very long line is searched for its ends only this far.
const MAX_LINE_BYTES: usize = 200;

#[derive(Debug, Default, PartialEq, Eq, Deserialize)]
pub struct Baseline {
    /// By path from the baseline's folder, with `/` between parts.
    pub files: BTreeMap<String, Vec<Mark>>,
}

/// What a finding is known by. It has no position, which moves, and no message, which a release may reword.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Mark {
    pub code: String,
    /// The start of the text that it is about.
    text: String,
    /// The start of that text's line, which tells it from others like it.
    #[serde(default)]
    line: String,
}

impl Mark {
    pub fn new(code: &str, source: &str, range: TextRange) -> Mark {
        let at = source.floor_char_boundary(range.start().into());
        let before = &source[source.floor_char_boundary(at.saturating_sub(MAX_LINE_BYTES))..at];
        let start = at - before.rsplit(['\r', '\n']).next().unwrap_or(before).len();
        let line = &source[start..source.floor_char_boundary(at + MAX_LINE_BYTES)];
        Mark {
            code: code.to_owned(),
            text: quoted(&source[at..source.floor_char_boundary(range.end().into())]),
            line: quoted(line.split(['\r', '\n']).next().unwrap_or(line)),
        }
    }

    /// Without what a formatter changes.
    fn key(&self, has_line: bool) -> String {
        let parts: [&str; 3] = [
            &self.code,
            &self.text,
            if has_line { &self.line } else { "" },
        ];
        parts
            .map(|part| part.split_whitespace().collect::<String>().to_lowercase())
            .join("\n")
    }
}

fn quoted(text: &str) -> String {
    let mut visible = text.char_indices().filter(|(_, it)| !it.is_whitespace());
    let end = visible.nth(MAX_QUOTED).map_or(text.len(), |(at, _)| at);
    text[..end].split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether each finding of a file is accepted. An entry accepts one, and prefers one whose line still reads the same.
pub fn accepted(known: &[Mark], found: &[Mark]) -> Vec<bool> {
    let mut is_used = vec![false; known.len()];
    let mut is_accepted = vec![false; found.len()];
    for has_line in [true, false] {
        let mut unused: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, mark) in known
            .iter()
            .enumerate()
            .filter(|(index, _)| !is_used[*index])
        {
            unused.entry(mark.key(has_line)).or_default().push(index);
        }
        for (mark, is_accepted) in found
            .iter()
            .zip(&mut is_accepted)
            .filter(|(_, is_accepted)| !**is_accepted)
        {
            if let Some(index) = unused.get_mut(&mark.key(has_line)).and_then(Vec::pop) {
                (is_used[index], *is_accepted) = (true, true);
            }
        }
    }
    is_accepted
}

/// A hash for each finding of a file. Findings with equal marks are told apart by their order.
pub fn fingerprints(path: &str, marks: impl Iterator<Item = Mark>) -> Vec<String> {
    let mut seen: FxHashMap<String, usize> = FxHashMap::default();
    let fingerprint = |mark: Mark| {
        let key = mark.key(false);
        let rank = seen
            .entry(key.clone())
            .and_modify(|rank| *rank += 1)
            .or_default();
        format!(
            "{:032x}",
            xxhash_rust::xxh3::xxh3_128(format!("{path}\n{key}\n{rank}").as_bytes())
        )
    };
    marks.map(fingerprint).collect()
}

/// Keeps other processes from updating a baseline until the result is dropped. `None` where folders cannot be locked.
pub fn wait_for_turn(path: &Path) -> Option<File> {
    // Writing replaces the file, so a lock on that would not last.
    let folder = File::open(path.parent()?).ok()?;
    folder.lock().ok()?;
    Some(folder)
}

impl Baseline {
    /// Keys that it does not know are passed over, as a later release may add some.
    pub fn read(path: &Path) -> Result<Baseline, Error> {
        #[derive(Deserialize)]
        struct Head {
            version: u64,
        }
        let json = disk::read_data(path)?;
        let invalid = |error| {
            Error::new(
                path,
                format!("it is not a baseline that `sql-lsp check` wrote: {error}"),
            )
        };
        match serde_json::from_str::<Head>(&json)
            .map_err(invalid)?
            .version
        {
            ..=VERSION => serde_json::from_str(&json).map_err(invalid),
            version => Err(Error::new(
                path,
                format!(
                    "this baseline has version {version}, from a newer release of sql-lsp; this one reads up to \
                     version {VERSION}, so upgrade it"
                ),
            )),
        }
    }

    /// In one step, sorted and with a finding a line, so that changes to it merge.
    pub fn write(&self, path: &Path) -> Result<(), Error> {
        let file = |(path, marks): (&String, &Vec<Mark>)| {
            let mut marks: Vec<&Mark> = marks.iter().collect();
            marks.sort();
            let lines: Vec<String> = marks
                .iter()
                .map(|mark| format!("      {}", serde_json::json!(mark)))
                .collect();
            format!(
                "\n    {}: [\n{}\n    ]",
                serde_json::json!(path),
                lines.join(",\n")
            )
        };
        let files = self.files.iter().map(file).collect::<Vec<_>>().join(",");
        let json = format!("{{\n  \"version\": {VERSION},\n  \"files\": {{{files}\n  }}\n}}\n");
        transaction::write_file("check --update-baseline", path, json.into_bytes())
    }
}
