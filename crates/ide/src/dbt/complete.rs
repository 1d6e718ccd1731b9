//! Completion inside a tag.

use catalog::Name;
use semantics::dbt::{self, DbtNode, NodeKey};
use semantics::{Db, SourceFile};
use syntax::{TextRange, TextSize};

use super::tag::{self, Call, OPERATORS, Slot, Word, word_at};
use super::{find_macro, parameters};
use crate::completion::{Candidate, Usage, ranked};
use crate::markdown::{code, one_line, prose};
use crate::words::is_word;
use crate::{Completion, CompletionKind, Completions};

const FUNCTIONS: &str =
    "ref source config var is_incremental env_var return log run_query range zip";
/// The functions whose first argument is a string.
const TAKE_A_NAME: [&str; 4] = ["ref", "source", "var", "env_var"];
const OBJECTS: &str = "this target adapter execute exceptions modules invocation_id run_started_at true false none not";
const STATEMENTS: &str = "if elif else endif for endfor set endset do macro endmacro call endcall test endtest snapshot endsnapshot raw endraw";
const FILTERS: &str = "join length lower upper trim replace default list first last map select reject selectattr \
    rejectattr sort unique string int float as_bool as_number as_text tojson";

/// The fields of the objects that dbt and Jinja provide.
const MEMBERS: [(&str, &str); 5] = [
    (
        "loop",
        "last first index index0 length revindex previtem nextitem",
    ),
    ("target", "name schema database type"),
    ("this", "name schema database identifier"),
    (
        "adapter",
        "dispatch get_columns_in_relation get_relation quote",
    ),
    ("exceptions", "raise_compiler_error warn"),
];

/// The keys of a model's `config`, with the strings that each takes if they are few.
const SETTINGS: [(&str, &str); 27] = [
    (
        "materialized",
        "table view incremental ephemeral materialized_view",
    ),
    (
        "incremental_strategy",
        "append merge delete+insert microbatch insert_overwrite",
    ),
    (
        "on_schema_change",
        "ignore fail append_new_columns sync_all_columns",
    ),
    ("on_table_exists", "rename drop replace skip"),
    ("view_security", "definer invoker"),
    ("severity", "error warn"),
    ("strategy", "timestamp check"),
    ("batch_size", "hour day month year"),
    ("unique_key", ""),
    ("schema", ""),
    ("database", ""),
    ("alias", ""),
    ("tags", ""),
    ("enabled", ""),
    ("properties", ""),
    ("pre_hook", ""),
    ("post_hook", ""),
    ("grants", ""),
    ("meta", ""),
    ("persist_docs", ""),
    ("full_refresh", ""),
    ("contract", ""),
    ("event_time", ""),
    ("incremental_predicates", ""),
    ("merge_update_columns", ""),
    ("merge_exclude_columns", ""),
    ("views_enabled", ""),
];

struct List<'a, 'db> {
    db: &'db Db,
    file: SourceFile,
    word: &'a Word<'db>,
    /// In lower case.
    typed: String,
    usage: Usage<'db>,
    found: Vec<Candidate>,
}

/// `None` outside a tag.
pub(crate) fn complete(db: &Db, file: SourceFile, offset: TextSize) -> Option<Completions> {
    let word = word_at(db, file, offset)?;
    let mut list = List {
        db,
        file,
        word: &word,
        typed: file.text(db)[TextRange::new(word.range.start(), offset)].to_lowercase(),
        usage: Usage::new(db, file, word.range),
        found: Vec::new(),
    };
    match word.slot {
        Some(slot @ (Slot::Model | Slot::Source | Slot::TableOf(_))) => list.nodes(slot),
        Some(Slot::Variable) => list.variables(),
        Some(Slot::Setting(key)) => {
            let setting = SETTINGS.iter().find(|(name, _)| *name == key);
            list.words(CompletionKind::Value, setting.map_or("", |it| it.1));
        }
        Some(Slot::Statement) => list.words(CompletionKind::Keyword, STATEMENTS),
        Some(Slot::Filter) => list.words(CompletionKind::Function, FILTERS),
        Some(Slot::Operator) if !list.typed.is_empty() => {
            list.words(CompletionKind::Keyword, &OPERATORS.join(" "))
        }
        Some(Slot::Value(Some(owner))) => list.members(owner),
        Some(Slot::Value(None)) => list.values(),
        Some(Slot::Operator | Slot::MacroName | Slot::Declaration) | None => {}
    }
    Some(ranked(word.range, word.text, list.found))
}

impl List<'_, '_> {
    fn add(&mut self, kind: CompletionKind, name: &str, score: f32) -> Option<&mut Completion> {
        let item = Completion::new(kind, name.to_owned());
        let mut candidate = Candidate::new(item, &self.typed, &name.to_lowercase(), &self.usage)?;
        candidate.score += score;
        Some(&mut self.found.push_mut(candidate).item)
    }

    fn words(&mut self, kind: CompletionKind, words: &str) {
        for word in words.split_whitespace() {
            self.add(kind, word, 0.0);
        }
    }

    fn is_followed_by(&self, symbol: char) -> bool {
        self.file.text(self.db)[self.word.range.end().into()..]
            .trim_start()
            .starts_with(symbol)
    }

    fn add_call(&mut self, name: &str, score: f32) -> Option<&mut Completion> {
        let needs_brackets = !self.is_followed_by('(');
        let item = self.add(CompletionKind::Function, name, score)?;
        if needs_brackets {
            item.text.push_str(if TAKE_A_NAME.contains(&name) {
                "('')"
            } else {
                "()"
            });
            item.takes_arguments = true;
        }
        Some(item)
    }

    fn nodes(&mut self, slot: Slot) {
        let db = self.db;
        let own = DbtNode::of_file(db, self.file);
        let hints = self.hinted_words(own);
        for (key, nodes) in self.word.role.dbt.nodes(db) {
            let (kind, name) = match (slot, key) {
                (Slot::Model, NodeKey::Model(name)) if nodes.first() != own.as_ref() => {
                    (CompletionKind::Table, name)
                }
                (Slot::Source, NodeKey::Source(source, _)) => (CompletionKind::Schema, source),
                (Slot::TableOf(wanted), NodeKey::Source(source, name)) if source == wanted => {
                    (CompletionKind::Table, name)
                }
                _ => continue,
            };
            let words = || words_of(name);
            let shared = words()
                .filter(|word| hints.iter().any(|it| it == word))
                .count();
            // Of two names that fit as well, the shorter has less that was not asked for.
            let score = 4.0 * shared as f32 - words().count() as f32;
            if let Some(item) = self.add(kind, name, score)
                && kind == CompletionKind::Table
            {
                item.documentation = nodes
                    .first()
                    .and_then(|it| it.documented(db).comment.as_deref())
                    .map(prose);
            }
        }
    }

    /// A model is most often named like what it reads, and so is the CTE that reads it.
    fn hinted_words(&self, own: Option<DbtNode>) -> Vec<String> {
        let before = self.file.text(self.db)[..self.word.tag.start().into()].to_lowercase();
        let cte = before
            .rsplit_once(" as (")
            .and_then(|(head, _)| head.rsplit(|c| !is_word(c)).next());
        let own = own.map(|node| &*node.spec(self.db).name);
        cte.into_iter()
            .chain(own)
            .flat_map(words_of)
            .map(str::to_owned)
            .collect()
    }

    fn variables(&mut self) {
        let settings = self.word.role.dbt.settings(self.db);
        let package = &self.word.role.package;
        let files = [&settings.name, package]
            .into_iter()
            .filter_map(|it| settings.vars.get(it));
        for vars in files {
            // A key that names a package holds that package's own variables.
            let scoped = vars.get(&**package).and_then(|it| it.as_object());
            let global = vars
                .iter()
                .filter(|(name, _)| !settings.packages.contains(name.as_str()));
            for (name, value) in scoped.into_iter().flatten().chain(global) {
                if let Some(item) = self.add(CompletionKind::Parameter, name, 0.0) {
                    item.documentation = Some(code(value));
                }
            }
        }
    }

    fn members(&mut self, owner: &str) {
        let fields = MEMBERS.iter().find(|(name, _)| *name == owner);
        self.words(CompletionKind::Field, fields.map_or("", |it| it.1));
        self.macros(|package| package == owner);
    }

    fn values(&mut self) {
        let role = self.word.role;
        let call = self.word.call.filter(|call| call.is_at_argument);
        if let Some(call) = call {
            self.keywords(call);
        }
        if call.is_some_and(|call| call.name == "config") {
            return;
        }
        for name in tag::locals(self.file.text(self.db), self.word.tag.start()) {
            self.add(CompletionKind::Parameter, name, 15.0);
        }
        let settings = role.dbt.settings(self.db);
        self.macros(|package| *package == role.package || *package == settings.name);
        for name in FUNCTIONS.split_whitespace() {
            self.add_call(name, 0.0);
        }
        self.words(CompletionKind::Keyword, OBJECTS);
        for package in &settings.packages {
            self.add(CompletionKind::Schema, package, -1.0);
        }
    }

    /// The names that an argument of a call can be given by.
    fn keywords(&mut self, call: Call) {
        let names: Vec<&str> = match find_macro(self.db, self.word.role, call.owner, call.name) {
            _ if call.name == "config" => SETTINGS.iter().map(|(key, _)| *key).collect(),
            Some((_, found)) => parameters(&found.signature)
                .into_iter()
                .map(|it| it.name)
                .collect(),
            None => Vec::new(),
        };
        let needs_sign = !self.is_followed_by('=');
        for name in names {
            if let Some(item) = self.add(CompletionKind::Property, name, 4.0)
                && needs_sign
            {
                item.text.push('=');
            }
        }
    }

    fn macros(&mut self, is_wanted: impl Fn(&Name) -> bool) {
        let files = self.word.role.dbt.macro_files(self.db).iter();
        for (_, file) in files.filter(|(package, _)| is_wanted(package)) {
            for found in dbt::macros(self.db, *file) {
                if let Some(item) = self.add_call(&found.name, 0.0) {
                    item.detail = Some(one_line(&found.signature));
                }
            }
        }
    }
}

/// Whether dbt or Jinja gives a name a meaning of its own.
pub(super) fn is_provided(name: &str) -> bool {
    let mut names = [FUNCTIONS, OBJECTS]
        .into_iter()
        .flat_map(str::split_whitespace);
    names.any(|it| it == name) || OPERATORS.contains(&name)
}

fn words_of(name: &str) -> impl Iterator<Item = &str> {
    name.split('_').filter(|word| !word.is_empty())
}
