//! Finds the signs of `signs.txt` in a file.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::Engine;
use crate::step::{Step, is_query_table};
use crate::tokens::{Kind, Token, lex};

/// So that a dump of many megabytes takes no longer than a script.
const MAX_BYTES: usize = 64 << 10;

const BEFORE_TABLE: [&str; 9] = [
    "from", "join", "into", "table", "view", "update", "exists", "using", "call",
];

/// What one file shows of its engine.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signs {
    /// By a comment `-- sql-lsp: dialect athena`.
    pub stated: Option<Engine>,
    /// It starts with SQLMesh's `MODEL (` or `AUDIT (`.
    pub is_sqlmesh: bool,
    /// By `dialect` in that block.
    pub(crate) declared: Option<Engine>,
    /// Each once, by its place in the table, and as a message shows it.
    found: Vec<(u16, String)>,
}

pub(crate) struct Sign {
    pub weight: u32,
    pub engines: Vec<Engine>,
    /// It names data that other engines have held too, so it does not speak against them.
    pub is_about_data: bool,
    place: Place,
    /// The alternatives for each token.
    steps: Vec<Vec<Step>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Anywhere,
    StatementStart,
    ColumnType,
    Table,
}

#[derive(Default)]
struct Table {
    signs: Vec<Sign>,
    /// By the first token, or by what [`keys`] gives for its kind.
    by_first: FxHashMap<&'static [u8], Vec<u16>>,
    /// By the first byte of a key: a bit for each length that such a key has. It spares most look-ups.
    lengths: Vec<u64>,
    /// By a word's first byte: whether any key is the start of such a word, through its first underscore.
    has_prefixes: Vec<bool>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table {
        lengths: vec![0; 1 << u8::BITS],
        has_prefixes: vec![false; 1 << u8::BITS],
        ..Table::default()
    };
    let mut weight = 0;
    let mut engines = Vec::new();
    let mut is_about_data = false;
    for line in include_str!("signs.txt").lines() {
        let heading = line
            .strip_prefix('[')
            .and_then(|it| it.strip_suffix(']')?.split_once(' '));
        let is_comment = line.is_empty() || engines.is_empty();
        match heading.and_then(|(weight, names)| Some((weight.parse().ok()?, names))) {
            Some((own, names)) => {
                weight = own;
                is_about_data = names.ends_with(" data");
                let names = names.trim_end_matches(" data");
                engines = names.split(' ').flat_map(engines_named).collect();
            }
            None if is_comment => {}
            None => line
                .split(" , ")
                .for_each(|pattern| table.add(pattern, weight, &engines, is_about_data)),
        }
    }
    table
});

fn engines_named(name: &str) -> Vec<Engine> {
    match name {
        "ours" => Engine::all().filter(|it| it.is_ours()).collect(),
        _ => vec![Engine::named(name).expect("a test reads the table")],
    }
}

impl Table {
    /// The signs that are filed under a key.
    #[inline(always)]
    fn under(&self, key: Option<&[u8]>) -> &[u16] {
        match key {
            Some(key @ [first, ..]) if self.lengths[usize::from(*first)] & length_bit(key) != 0 => {
                self.by_first.get(key).map_or(&[], Vec::as_slice)
            }
            _ => &[],
        }
    }

    /// Each alternative of the first token is a sign of its own.
    fn add(&mut self, pattern: &'static str, weight: u32, engines: &[Engine], is_about_data: bool) {
        let (place, pattern) = match pattern.split_once(' ') {
            Some(("^", rest)) => (Place::StatementStart, rest),
            Some(("~", rest)) => (Place::ColumnType, rest),
            Some((">", rest)) => (Place::Table, rest),
            _ => (Place::Anywhere, pattern),
        };
        let steps: Vec<Vec<Step>> = pattern
            .split(' ')
            .map(|step| step.split('|').map(Step::new).collect())
            .collect();
        for first_step in &steps[0] {
            let first = first_step.written;
            let key = if first.starts_with('\'') {
                "'"
            } else {
                first
                    .strip_suffix("_*")
                    .map_or(first, |it| &first[..=it.len()])
            };
            self.lengths[usize::from(key.as_bytes()[0])] |= length_bit(key.as_bytes());
            self.has_prefixes[usize::from(key.as_bytes()[0])] |= key.ends_with('_');
            self.by_first
                .entry(key.as_bytes())
                .or_default()
                .push(self.signs.len() as u16);
            let steps = [&[vec![first_step.clone()]], &steps[1..]].concat();
            self.signs.push(Sign {
                weight,
                engines: engines.to_vec(),
                is_about_data,
                place,
                steps,
            });
        }
    }
}

fn length_bit(key: &[u8]) -> u64 {
    1 << (key.len() % u64::BITS as usize)
}

/// The keys under which a sign that starts with a token may be filed.
#[inline]
fn keys<'a>(table: &Table, token: Token<'a>) -> [Option<&'a [u8]>; 2] {
    match token.kind {
        Kind::Word | Kind::Name if is_query_table(token.text) => [Some(b"<query>"), None],
        Kind::Word if table.has_prefixes[usize::from(token.text[0])] => {
            let prefix = token
                .text
                .iter()
                .position(|byte| *byte == b'_')
                .map(|at| &token.text[..=at]);
            [Some(token.text), prefix]
        }
        Kind::Word | Kind::Symbol => [Some(token.text), None],
        Kind::Number if token.text.starts_with(b"0x") => [Some(b"<address>"), None],
        Kind::String if token.text.starts_with(b"\\x") => [Some(b"<bytea>"), None],
        Kind::String => [Some(b"'"), None],
        Kind::Backticks => [Some(b"`"), Some(b"<project>")],
        Kind::Name | Kind::Number => [None, None],
    }
}

impl Sign {
    /// Whether no engine that we check takes it.
    pub fn is_foreign(&self) -> bool {
        !self.engines.iter().any(|it| it.is_ours())
    }

    /// Whether only engines that we check take it.
    pub fn is_ours(&self) -> bool {
        self.engines.iter().all(|it| it.is_ours())
    }

    pub fn starts_with(&self, word: &str) -> bool {
        self.steps[0][0].written == word
    }

    /// For a message, with the alternatives that some tokens took. It has none of the file's own text.
    fn shown(&self, run: &[Token<'_>]) -> String {
        let step = |(alternatives, token): (&Vec<Step>, &Token<'_>)| match alternatives
            .iter()
            .find(|it| it.fits(*token))
            .map(|it| it.written)
        {
            None | Some("_" | "0" | "'") => "…",
            Some(taken) => taken,
        };
        let text = self
            .steps
            .iter()
            .zip(run)
            .map(step)
            .collect::<Vec<_>>()
            .join(" ");
        match &*text {
            "`" => "a name in backticks".into(),
            "<project>" => "a project, dataset and table in backticks".into(),
            "<address>" => "an address without quotes".into(),
            "<bytea>" => "an address written `'\\x…'`".into(),
            "<query>" => "a table `query_…`".into(),
            _ => format!(
                "`{}`",
                text.replace(" (", "(")
                    .replace(" .", ".")
                    .replace(". ", ".")
                    .replace(":: ", "::")
                    .replace("_*", "_…")
                    .replace("….…", "…")
                    .replace('·', " ")
            ),
        }
    }
}

impl Signs {
    pub fn of(text: &str) -> Signs {
        let start = text.as_bytes()[..text.len().min(MAX_BYTES)].to_ascii_lowercase();
        let (tokens, comments) = lex(&start);
        let table = &*TABLE;
        let mut found = Vec::new();
        let mut is_in_definition = false;
        for (index, token) in tokens.iter().enumerate() {
            let before = index.checked_sub(1).map(|it| tokens[it]);
            // A template's value before it, such as dbt's `config`, may render as nothing.
            let starts_statement = || {
                before.is_none_or(|it| it.is(b";") || it.is(b"go") || it.text.starts_with(b"{{"))
            };
            let follows_value = || before.is_some_and(|it| it.kind == Kind::Name);
            if token.is(b"create") || token.is(b"alter") {
                is_in_definition = true;
            } else if is_in_definition {
                is_in_definition = !(token.is(b"select") || starts_statement() && !follows_value());
            }
            let [whole, prefix] = keys(table, *token);
            let whole = table.under(whole);
            let prefix = table.under(prefix);
            // After a dot, even a keyword is a name.
            if whole.is_empty() && prefix.is_empty() || before.is_some_and(|it| it.text == b".") {
                continue;
            }
            for id in whole.iter().chain(prefix) {
                let sign = &table.signs[usize::from(*id)];
                let Some(run) = tokens.get(index..index + sign.steps.len()) else {
                    continue;
                };
                let is_placed = || match sign.place {
                    Place::Anywhere => true,
                    Place::Table => before.is_some_and(|it| is_any(it, &BEFORE_TABLE)),
                    Place::StatementStart => starts_statement(),
                    Place::ColumnType => is_in_definition && before.is_some_and(is_column_name),
                };
                // The first step is the least likely to fail, as the sign was found by it.
                let mut pairs = sign.steps.iter().zip(run).rev();
                if pairs.all(|(step, token)| step.iter().any(|it| it.fits(*token)))
                    && is_placed()
                    && found.iter().all(|(known, _)| known != id)
                {
                    found.push((*id, sign.shown(run)));
                }
            }
        }
        found.sort_unstable();
        let is_sqlmesh = matches!(tokens[..], [word, open, ..] if is_any(word, &["model", "audit"]) && open.is(b"("));
        let header = tokens
            .windows(2)
            .take_while(|pair| is_sqlmesh && !pair[0].is(b";"));
        let mut dialects = header.filter(|pair| pair[0].is(b"dialect"));
        Signs {
            stated: comments.into_iter().find_map(stated),
            is_sqlmesh,
            declared: dialects.find_map(|pair| Engine::named(str::from_utf8(pair[1].text).ok()?)),
            found,
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &'static Sign> {
        self.shown().map(|(sign, _)| sign)
    }

    pub(crate) fn shown(&self) -> impl Iterator<Item = (&'static Sign, &str)> {
        self.found
            .iter()
            .map(|(id, shown)| (&TABLE.signs[usize::from(*id)], &**shown))
    }
}

fn is_column_name(token: Token<'_>) -> bool {
    const BEFORE_NAME: [&str; 7] = ["table", "view", "schema", "column", "exists", "to", "as"];
    token.is_name() && !is_any(token, &BEFORE_NAME)
}

fn is_any(token: Token<'_>, words: &[&str]) -> bool {
    words.iter().any(|word| token.is(word.as_bytes()))
}

fn stated(comment: &[u8]) -> Option<Engine> {
    let body = comment.trim_ascii_start().strip_prefix(b"sql-lsp:")?;
    let name = body
        .trim_ascii_start()
        .strip_prefix(b"dialect ")?
        .trim_ascii_start();
    let length = name
        .iter()
        .take_while(|it| it.is_ascii_alphanumeric())
        .count();
    Engine::named(str::from_utf8(&name[..length]).ok()?)
}
