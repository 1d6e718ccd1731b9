//! Python: follows strings and connections through a module, without running it.
//!
//! The module's top level is walked once, then each function by itself. A call of one of the module's own functions walks
//! that function again with its arguments, which is how a wrapper is seen through.

mod calls;
mod clients;
mod flow;
pub(crate) mod mentions;
mod strings;

use std::rc::Rc;

use ruff_python_ast::StmtFunctionDef;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::mapped::Mapped;
use crate::{Settings, Target, Unit};

const STATEMENT_WORDS: [&str; 25] = [
    "alter", "analyze", "call", "comment", "create", "delete", "describe", "drop", "explain",
    "grant", "insert", "merge", "msck", "optimize", "refresh", "revoke", "select", "set", "show",
    "truncate", "unload", "update", "use", "vacuum", "with",
];

#[derive(Default)]
pub(crate) struct Module {
    pub units: Vec<Unit>,
    /// The engine that it talks to, if that is one of ours and the only one.
    pub sole_target: Option<Target>,
}

/// What is known of a Python value.
#[derive(Clone, Default, PartialEq)]
enum Value {
    #[default]
    Unknown,
    Text(Text),
    /// One of several strings, by the branch that was taken.
    Choice(Vec<Text>),
    /// A list or a tuple.
    List(Rc<[Value]>),
    /// The entries of a dictionary whose keys are constant.
    Dict(Rc<[(String, Value)]>),
    /// Something imported, by its dotted name.
    Imported(Rc<str>),
    /// A connection, a cursor or the like.
    Client(Target),
    /// The same for another engine.
    Foreign,
}

#[derive(Clone, PartialEq)]
struct Text {
    id: usize,
    content: Rc<Mapped>,
    /// A caller passed it. Another may pass something else, so in a longer string it is a hole.
    is_argument: bool,
}

type Names = FxHashMap<Rc<str>, Value>;

struct Walker<'a> {
    source: &'a str,
    settings: &'a Settings,
    /// Of the function that is being walked, or of the module.
    names: Names,
    /// The module's names, once its top level has been walked or while it calls a function.
    globals: Names,
    /// What is assigned to `self.name`, in any method.
    attributes: Names,
    functions: Vec<&'a StmtFunctionDef>,
    /// The function that each name stands for. `None` if there are several.
    function_names: FxHashMap<&'a str, Option<usize>>,
    returned: Option<Value>,
    call_depth: usize,
    /// Calls are followed only until this many expressions have been walked.
    steps_left: usize,
    texts_made: usize,
    /// Strings that became part of another, or went to another engine.
    consumed: FxHashSet<usize>,
    /// Strings that may be SQL for the module's engine, each with whether a comment says that it is SQL.
    candidates: Vec<(Text, bool)>,
    /// Strings that go to a function whose name alone tells the engine.
    guesses: Vec<(Text, Target)>,
    /// Each engine that the module imports or connects to. `None` is another engine.
    engines: Vec<Option<Target>>,
    units: Vec<Unit>,
}

pub(crate) fn is_valid(source: &str) -> bool {
    ruff_python_parser::parse_module(source).is_ok()
}

/// `None` if it does not parse.
pub(crate) fn read(source: &str, settings: &Settings) -> Option<Module> {
    let parsed = ruff_python_parser::parse_module(source).ok()?;
    let mut walker = Walker {
        source,
        settings,
        names: Names::default(),
        globals: Names::default(),
        attributes: Names::default(),
        functions: Vec::new(),
        function_names: FxHashMap::default(),
        returned: None,
        call_depth: 0,
        steps_left: 4 * source.len(),
        texts_made: 0,
        consumed: FxHashSet::default(),
        candidates: Vec::new(),
        guesses: Vec::new(),
        engines: Vec::new(),
        units: Vec::new(),
    };
    walker.module(&parsed.syntax().body);
    Some(walker.finish())
}

impl Walker<'_> {
    fn text(&mut self, content: Mapped) -> Value {
        // `a += a` doubles a string, so a few lines could fill the memory.
        if content.text.len() > 4 * self.source.len() {
            return Value::Unknown;
        }
        self.texts_made += 1;
        Value::Text(Text {
            id: self.texts_made,
            content: Rc::new(content),
            is_argument: false,
        })
    }

    fn consume(&mut self, value: &Value) {
        self.consumed
            .extend(value.texts().iter().map(|text| text.id));
    }

    /// Takes the strings of a value as SQL for an engine.
    fn send(&mut self, value: &Value, target: &Target, is_guessed: bool) {
        for text in value.texts() {
            self.consumed.insert(text.id);
            if starts_like_sql(&text.content.text) {
                self.units.push(Unit {
                    sql: (*text.content).clone(),
                    target: target.clone(),
                    is_guessed,
                });
            }
        }
    }

    fn propose(&mut self, value: &Value, is_marked: bool) {
        let texts = value
            .texts()
            .into_iter()
            .filter(|text| starts_like_sql(&text.content.text));
        self.candidates
            .extend(texts.map(|text| (text.clone(), is_marked)));
    }

    fn finish(mut self) -> Module {
        let sole_target = clients::sole_target(&self.engines);
        for (text, target) in std::mem::take(&mut self.guesses) {
            self.send(&Value::Text(text), &target, true);
        }
        for (text, is_marked) in std::mem::take(&mut self.candidates) {
            let target = sole_target.clone().or(is_marked.then(Target::default));
            if let Some(target) = target.filter(|_| !self.consumed.contains(&text.id)) {
                // It is kept for a later `format`, which is not seen here.
                let is_template = has_format_field(&text.content.text);
                let filled = is_template.then(|| self.formatted(&text, |_| Value::Unknown));
                let text = match filled {
                    Some(Value::Text(filled)) => filled,
                    _ => text,
                };
                self.units.push(Unit {
                    sql: (*text.content).clone(),
                    target,
                    is_guessed: !is_marked,
                });
            }
        }
        self.units
            .retain(|unit| !unit.is_guessed || !reads_like_prose(&unit.sql.text));
        Module {
            units: self.units,
            sole_target,
        }
    }
}

impl Value {
    /// The strings that it is or holds, one level deep.
    fn texts(&self) -> Vec<&Text> {
        fn own(value: &Value) -> &[Text] {
            match value {
                Value::Text(text) => std::slice::from_ref(text),
                Value::Choice(texts) => texts,
                _ => &[],
            }
        }
        match self {
            Value::List(items) => items.iter().flat_map(own).collect(),
            Value::Dict(entries) => entries.iter().flat_map(|(_, value)| own(value)).collect(),
            _ => own(self).iter().collect(),
        }
    }

    /// The text of a string that has no hole.
    fn constant(&self) -> Option<&str> {
        match self {
            Value::Text(text) if !text.content.has_hole() => Some(&text.content.text),
            _ => None,
        }
    }
}

/// The first word after any comments and brackets, and the text after it.
fn first_word(sql: &str) -> (&str, &str) {
    let mut rest = sql;
    loop {
        rest = rest.trim_start_matches(|it: char| it.is_whitespace() || it == '(');
        let end = [("--", "\n"), ("/*", "*/")]
            .into_iter()
            .find(|(start, _)| rest.starts_with(start));
        match end {
            Some((_, end)) => rest = rest.split_once(end).map_or("", |(_, after)| after),
            None => {
                return rest.split_at(
                    rest.find(|it: char| !it.is_ascii_alphabetic())
                        .unwrap_or(rest.len()),
                );
            }
        }
    }
}

/// A file's name, such as `insert.sql`, does not.
pub(crate) fn starts_like_sql(text: &str) -> bool {
    let (word, rest) = first_word(text);
    let is_followed = rest.starts_with(|it: char| it.is_whitespace() || "(*".contains(it))
        && !rest.trim().is_empty();
    is_followed
        && STATEMENT_WORDS
            .iter()
            .any(|it| it.eq_ignore_ascii_case(word))
}

/// Whether a string has a field such as `{table}` outside SQL's own strings, and no Jinja.
fn has_format_field(text: &str) -> bool {
    let has_field = |code: &str| {
        code.match_indices('{').any(|(at, _)| {
            !code[..at].ends_with('$')
                && code[at + 1..].starts_with(|it: char| it.is_alphanumeric() || it == '}')
        })
    };
    !text.contains("{{") && text.split('\'').step_by(2).any(has_field)
}

/// `Select a file` and `use default` parse too.
fn reads_like_prose(text: &str) -> bool {
    let (word, _) = first_word(text);
    let is_upper = word.bytes().all(|byte| byte.is_ascii_uppercase());
    let is_lower = word.bytes().all(|byte| byte.is_ascii_lowercase());
    let has_clause = || {
        text.split_whitespace()
            .any(|word| matches!(word, "from" | "into" | "table" | "view" | "schema" | "set"))
    };
    !(is_upper || is_lower && has_clause())
}
