//! Finds the SQL in the strings of Python, notebooks, YAML and Terraform.
//!
//! - Each host is parsed by a real parser, and never run.
//! - A unit has a map to the host file, through which every position and every edit passes.
//! - What the host fills in at run time is a placeholder in the unit, which `template` takes for a hole.
//! - SQL for another engine, and text that is not surely meant as SQL, is left out.
//!
//! Private to sql-lsp: this crate has no stable API.

mod documents;
mod mapped;
mod notebook;
mod python;
mod terraform;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use syntax::{Dialect, TextRange};
use template::Origin;

pub use crate::mapped::Mapped;
pub use crate::notebook::cell_at;

/// The parsers recurse, and so does dropping their trees. Only the part in use takes memory.
const STACK_BYTES: usize = 4 << 20;
const STACK_BYTES_PER_BYTE: usize = 512;
/// A larger file of code or configuration was written by a program.
const MAX_CODE_BYTES: usize = 1 << 20;

/// A host file with none of these, in any case, has nothing to do with our engines.
const SIGNS: [&str; 7] = [
    "trino",
    "athena",
    "presto",
    "start_query_execution",
    "# sql",
    "#sql",
    "language=sql",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Python,
    Notebook,
    /// YAML or JSON.
    Document,
    Terraform,
}

/// What the configuration says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub is_disabled: bool,
    /// Python functions that take SQL, by name. `None` stands for another engine.
    pub functions: BTreeMap<String, Option<Dialect>>,
    /// Keys of YAML and JSON whose values are SQL.
    pub keys: BTreeMap<String, Option<Dialect>>,
    /// `fmt` lays out the strings too.
    pub formats: bool,
}

/// One string of SQL.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    pub sql: Mapped,
    pub target: Target,
    /// It only looks like SQL for our engine, so it counts only if it parses.
    pub is_guessed: bool,
}

/// Where a string is sent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Target {
    /// `None` leaves it to the file's configuration.
    pub dialect: Option<Dialect>,
    /// The configuration names the dialect for this very function or key.
    pub is_stated: bool,
    pub catalog: Given,
    pub schema: Given,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Given {
    #[default]
    No,
    /// It is given, by something that is not a constant.
    Unknown,
    Name(String),
}

impl Target {
    fn of(dialect: Dialect) -> Target {
        Target {
            dialect: Some(dialect),
            ..Target::default()
        }
    }

    fn stated(dialect: Dialect) -> Target {
        Target {
            is_stated: true,
            ..Target::of(dialect)
        }
    }
}

impl Host {
    pub fn of(path: &str) -> Option<Host> {
        let extension = path.rsplit_once('.')?.1;
        let hosts = [
            ("py", Host::Python),
            ("ipynb", Host::Notebook),
            ("yml", Host::Document),
            ("yaml", Host::Document),
            ("json", Host::Document),
            ("tf", Host::Terraform),
        ];
        hosts
            .into_iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(extension))
            .map(|(_, host)| host)
    }

    /// Far quicker than parsing it.
    fn may_hold_sql(self, text: &str, settings: &Settings) -> bool {
        let names = settings.functions.keys().chain(settings.keys.keys());
        let has_name = names
            .into_iter()
            .any(|name| text.contains(name.rsplit('.').next().unwrap_or(name)));
        let lower = text.to_ascii_lowercase();
        let has_sign = || SIGNS.iter().any(|sign| lower.contains(sign));
        has_name
            || match self {
                Host::Python | Host::Notebook => has_sign(),
                Host::Document => {
                    lower.contains("aws::athena::") || lower.contains("import ") && has_sign()
                }
                Host::Terraform => lower.contains("aws_athena_"),
            }
    }

    /// The strings of SQL in a file, in order. The error says why a file that may hold some cannot be read.
    pub fn units(self, text: &str, settings: &Settings) -> Result<Vec<Unit>, &'static str> {
        if settings.is_disabled || !self.may_hold_sql(text, settings) {
            return Ok(Vec::new());
        }
        let mut units = self.read(text, settings)?;
        units.sort_by_key(|unit| (unit.sql.start(), unit.is_guessed));
        units.dedup_by(|later, earlier| {
            later.sql == earlier.sql && (later.is_guessed || later.target == earlier.target)
        });
        mark_shared_text(&mut units);
        Ok(units)
    }

    /// The places of a name in Python strings that look like SQL, but are not among its [`Host::units`].
    pub fn unread_mentions(self, text: &str, settings: &Settings, name: &str) -> Vec<TextRange> {
        if self != Host::Python || text.len() > MAX_CODE_BYTES || name.is_empty() {
            return Vec::new();
        }
        let stack = STACK_BYTES + STACK_BYTES_PER_BYTE * text.len();
        let strings =
            stacker::maybe_grow(stack, stack, || python::mentions::sql_like_strings(text));
        let units = self.units(text, settings).unwrap_or_default();
        let is_read = |place: &TextRange| {
            let mut pieces = units.iter().flat_map(|unit| unit.sql.map.pieces());
            pieces.any(|piece| piece.origin != Origin::Hole && piece.source.contains_range(*place))
        };
        let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
        let lower = text.to_ascii_lowercase();
        let name = name.to_ascii_lowercase();
        lower
            .match_indices(&name)
            .map(|(at, _)| at..at + name.len())
            .filter(|it| {
                !text[..it.start].ends_with(is_in_word) && !text[it.end..].starts_with(is_in_word)
            })
            .map(mapped::text_range)
            .filter(|place| {
                strings.iter().any(|string| string.contains_range(*place)) && !is_read(place)
            })
            .collect()
    }

    /// Whether an edit has left a file in its own language.
    pub fn is_valid(self, text: &str) -> bool {
        self.read(text, &Settings::default()).is_ok()
    }

    fn read(self, text: &str, settings: &Settings) -> Result<Vec<Unit>, &'static str> {
        // Most of a notebook is its outputs, so its code is measured by itself.
        if text.len() > MAX_CODE_BYTES && self != Host::Notebook {
            return Err("it is larger than 1 MiB, so it is not searched for SQL");
        }
        let stack = STACK_BYTES + STACK_BYTES_PER_BYTE * text.len().min(MAX_CODE_BYTES);
        stacker::maybe_grow(stack, stack, || match self {
            Host::Python => python::read(text, settings)
                .map(|it| it.units)
                .ok_or("it does not parse as Python 3"),
            Host::Notebook => {
                notebook::units(text, settings).ok_or("it does not parse as a notebook")
            }
            Host::Document => {
                documents::units(text, settings).ok_or("it does not parse as YAML or JSON")
            }
            Host::Terraform => terraform::units(text).ok_or("it does not parse as Terraform"),
        })
    }
}

/// An edit that suits one statement may break another that is built from the same string.
fn mark_shared_text(units: &mut [Unit]) {
    let mut uses: Vec<TextRange> = units
        .iter()
        .flat_map(|unit| unit.sql.map.pieces())
        .filter(|piece| piece.origin == Origin::Copied)
        .map(|piece| piece.source)
        .collect();
    uses.sort_by_key(|range| (range.start(), range.end()));
    let mut shared = FxHashSet::default();
    let mut furthest: Option<TextRange> = None;
    for range in uses {
        if let Some(earlier) = furthest.filter(|earlier| range.start() < earlier.end()) {
            shared.extend([earlier, range]);
        }
        furthest = furthest
            .filter(|it| it.end() >= range.end())
            .or(Some(range));
    }
    units
        .iter_mut()
        .for_each(|unit| unit.sql.map.mark_repeated(|range| shared.contains(&range)));
}

/// The engine that a connection's address, a function's name or the like speaks of.
fn dialect_named_in(text: &str) -> Option<Dialect> {
    let lower = text.to_ascii_lowercase();
    let named = [
        ("athena", Dialect::Athena),
        ("trino", Dialect::Trino),
        ("presto", Dialect::Presto),
    ];
    named
        .into_iter()
        .find(|(word, _)| lower.contains(word))
        .map(|(_, dialect)| dialect)
}
