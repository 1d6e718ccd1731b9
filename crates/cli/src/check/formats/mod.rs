//! The ways to print findings. A file's entries are made on its own thread, and then joined into one document.

mod excerpt;
mod github;
mod gitlab;
mod json;
mod junit;
mod sarif;
mod text;

use std::borrow::Cow;
use std::cell::LazyCell;
use std::path::{Path, PathBuf};

use lint::HouseRule;
use semantics::Diagnostic;
use syntax::TextRange;
use workspace::baseline::Mark;
use workspace::{LineIndex, Position};

use super::Report;
use super::summary::Summary;
use crate::arguments::CheckFormat;
use crate::inputs::Input;
use crate::terminal::{self, harmless};

const MAX_MESSAGE_BYTES: usize = 1000;

pub struct Printer {
    format: CheckFormat,
    style: text::Style,
    /// CI services want paths from the root of the repository, whichever folder the job runs in.
    root: PathBuf,
}

/// What is printed for one file.
pub enum Entries {
    /// In every format but the text ones, one for each finding.
    Texts(Vec<String>),
    Suite(Box<quick_junit::TestSuite>),
}

impl Default for Entries {
    fn default() -> Entries {
        Entries::Texts(Vec::new())
    }
}

impl Entries {
    fn texts(&self) -> &[String] {
        match self {
            Entries::Texts(texts) => texts,
            Entries::Suite(_) => &[],
        }
    }

    fn suite(&self) -> Option<&quick_junit::TestSuite> {
        match self {
            Entries::Texts(_) => None,
            Entries::Suite(suite) => Some(suite),
        }
    }
}

/// A file and what was found in it.
struct Checked<'a> {
    /// As the user gave it or, in a format for CI, from the root of the repository.
    path: &'a str,
    source: &'a str,
    lines: LineIndex<'a>,
    found: &'a [Diagnostic],
}

impl Printer {
    pub fn new(format: CheckFormat, has_color: bool, has_brief_hints: bool) -> Printer {
        let here = workspace::absolute(Path::new("."));
        let root = workspace::repository_root(&here)
            .unwrap_or(&here)
            .to_owned();
        Printer {
            format,
            style: text::Style {
                has_color,
                has_brief_hints,
            },
            root,
        }
    }

    /// Whether the fixes of hints are printed.
    pub fn shows_hint_fixes(&self) -> bool {
        match self.format {
            CheckFormat::Text => !self.style.has_brief_hints,
            CheckFormat::Json | CheckFormat::Sarif => true,
            CheckFormat::Concise
            | CheckFormat::Github
            | CheckFormat::Gitlab
            | CheckFormat::Junit => false,
        }
    }

    pub fn entries(&self, input: &Input, source: &str, found: &[Diagnostic]) -> Entries {
        // A test report lists what passed too.
        if found.is_empty() && self.format != CheckFormat::Junit {
            return Entries::default();
        }
        let rooted = LazyCell::new(|| self.rooted(input));
        let file = |path| Checked {
            path,
            source,
            lines: LineIndex::new(source),
            found,
        };
        Entries::Texts(match self.format {
            CheckFormat::Text => text::entries(&file(&input.name), self.style),
            CheckFormat::Concise => text::lines(&file(&input.name), self.style),
            CheckFormat::Json => json::entries(&file(&input.name)),
            CheckFormat::Github => github::entries(&file(&rooted)),
            CheckFormat::Gitlab => gitlab::entries(&file(&rooted)),
            CheckFormat::Sarif => sarif::entries(&file(&rooted)),
            CheckFormat::Junit => return Entries::Suite(Box::new(junit::suite(&file(&rooted)))),
        })
    }

    pub fn document<'a>(
        &self,
        reports: &'a [Report],
        summary: &Summary,
        closing: String,
        house_rules: &[&HouseRule],
    ) -> Vec<Cow<'a, str>> {
        let entries = reports.iter().flat_map(|report| report.entries.texts());
        let (head, body, tail): (String, Vec<&str>, String) = match self.format {
            CheckFormat::Text | CheckFormat::Concise | CheckFormat::Github => (
                String::new(),
                entries.map(String::as_str).collect(),
                closing,
            ),
            CheckFormat::Json | CheckFormat::Gitlab => (
                String::new(),
                terminal::json_array(entries).collect(),
                String::new(),
            ),
            CheckFormat::Sarif => {
                let codes: Vec<_> = reports
                    .iter()
                    .flat_map(|report| &report.codes)
                    .copied()
                    .collect();
                let is_listed = sarif::within_limit(&codes);
                let left_out = is_listed.iter().filter(|it| !**it).count();
                let names = codes.iter().map(|(code, _)| *code).collect();
                let (head, tail) = sarif::frame(names, house_rules, summary.has_failed, left_out);
                let listed = entries
                    .zip(is_listed)
                    .filter_map(|(entry, is_listed)| is_listed.then_some(entry));
                (head, terminal::json_array(listed).collect(), tail)
            }
            CheckFormat::Junit => {
                let suites = reports.iter().filter_map(|report| report.entries.suite());
                (junit::document(suites), Vec::new(), String::new())
            }
        };
        std::iter::once(head.into())
            .chain(body.into_iter().map(Cow::from))
            .chain([tail.into()])
            .collect()
    }

    fn rooted(&self, input: &Input) -> String {
        match input.origin.path() {
            Some(path) if path.starts_with(&self.root) => {
                workspace::portable_path(path, &self.root)
            }
            _ => input.name.replace(std::path::MAIN_SEPARATOR, "/"),
        }
    }
}

impl Checked<'_> {
    fn span(&self, range: TextRange) -> (Position, Position) {
        (
            self.lines.position(range.start()),
            self.lines.position(range.end()),
        )
    }

    /// A name for each finding that is unique in a run, and that stays when its line moves.
    fn fingerprints(&self) -> Vec<String> {
        let marks = self
            .found
            .iter()
            .map(|it| Mark::new(it.code, self.source, it.range));
        workspace::baseline::fingerprints(self.path, marks)
    }
}

/// A message, which may quote the user's text, on one line of bounded length.
fn phrase(message: &str) -> String {
    let shown = &message[..message.floor_char_boundary(MAX_MESSAGE_BYTES)];
    harmless(shown).into_owned()
        + if shown.len() < message.len() {
            "…"
        } else {
            ""
        }
}

/// The message and, on a second line, the help.
fn with_help(diagnostic: &Diagnostic) -> String {
    let help = diagnostic
        .help
        .as_ref()
        .map(|help| format!("\nhelp: {}", phrase(help)));
    phrase(&diagnostic.message) + &help.unwrap_or_default()
}
