//! Checks the SQL that dbt runs before and after a model, or a whole run.

mod documents;

use catalog::{Basis, TableName};
use serde_json::Value as Json;
use syntax::ast::AstNode;
use syntax::{TextRange, TextSize};
use template::Flavor;

use super::{DbtNode, Host, Purpose, Role, config};
use crate::render::from_source;
use crate::{
    Db, Diagnostic, ErrorCode, Lookup, Schemas, SourceFile, Statement, resolve, statements,
};

/// Each key, and whether its hooks run once the model is built.
const KEYS: [(&str, bool); 4] = [
    ("pre_hook", false),
    ("pre-hook", false),
    ("post_hook", true),
    ("post-hook", true),
];

/// A hook runs in a session that other hooks have changed, so only these errors are sure.
const SURE_ERRORS: [ErrorCode; 2] = [ErrorCode::ColumnNotFound, ErrorCode::TypeMismatch];

/// The errors of the hooks in a model's `config` or in a YAML file, with ranges in the file's source.
pub fn hook_errors(db: &Db, file: SourceFile) -> Vec<Diagnostic> {
    let Some(role) = file.role(db) else {
        return Vec::new();
    };
    if role.purpose == Purpose::Document {
        return documents::hook_errors(db, file, role);
    }
    let Some(node) = DbtNode::of_file(db, file).filter(|_| !statements(db, file).is_empty()) else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for (key, is_built) in KEYS {
        let mut run = Run::new(db, role, is_built);
        for hook in config(db, node).get(key).map(texts).unwrap_or_default() {
            let errors = run.check(hook).into_iter();
            found.extend(errors.map(|error| placed(error, file.text(db), key, hook)));
        }
    }
    found
}

/// The hooks of one key, which dbt runs in order.
struct Run<'db> {
    db: &'db Db,
    /// Its purpose names the model that `this` stands for, if there is one.
    role: &'db Role,
    /// The model has been built, and no earlier hook may have changed its columns.
    knows_own_table: bool,
}

impl<'db> Run<'db> {
    fn new(db: &'db Db, role: &'db Role, is_built: bool) -> Run<'db> {
        Run {
            db,
            role,
            knows_own_table: is_built,
        }
    }

    /// The errors of the next hook, with ranges in its text.
    fn check(&mut self, hook: &str) -> Vec<Diagnostic> {
        let db = self.db;
        let own = match self.role.purpose {
            Purpose::Node(node) => Some(node),
            _ => None,
        };
        let dialect = self.role.dbt.engine_settings(db).dialect;
        let host = Host::of_file(db, self.role);
        let text = hook.into();
        let source = template::read(&text, Flavor::Dbt);
        let rendering = from_source(&text, dialect.into(), &source, host.context());
        let relations = host.into_relations();

        // Names are looked up as in the hook's own model, or else in one that it reads.
        let mut models = own
            .into_iter()
            .chain(relations.iter().map(|(_, node)| *node));
        let model = models.find_map(|node| statements(db, node.sql_file(db)?).last());
        let table = |(name, read): (TableName, DbtNode)| {
            let is_known = self.knows_own_table || own.is_some_and(|own| own != read);
            let table = is_known.then(|| read.table(db).clone());
            let defined = table.filter(|it| it.basis < Basis::Evidence);
            (name, defined.map_or(Lookup::Unknown, Lookup::Found))
        };
        let tables: Vec<_> = relations.into_iter().map(table).collect();
        let rendered = &rendering.variants[0];
        self.knows_own_table &= !rendering.may_vary() && !crate::may_change_schema(&rendered.sql);
        if rendered.is_guessed {
            return Vec::new();
        }

        let parse = syntax::parse_as(&rendered.sql, dialect);
        let mut found: Vec<Diagnostic> = parse.errors().iter().map(Diagnostic::from).collect();
        if let Some(model) = model.filter(|_| found.is_empty() && rendered.holes.is_empty()) {
            found = name_errors(db, model.statement, &parse, &tables);
        }
        found.retain(|error| !rendered.is_unread(error.range));
        found
            .into_iter()
            .map(|error| error.in_source(&rendered.map))
            .collect()
    }
}

/// A hook is a string or a mapping with `sql`, and a key takes one or a list.
fn texts(setting: &Json) -> Vec<&str> {
    let hooks = setting
        .as_array()
        .map_or(std::slice::from_ref(setting), Vec::as_slice);
    let texts = hooks
        .iter()
        .filter_map(|hook| hook.as_str().or(hook["sql"].as_str()));
    texts
        .filter(|text| !text.contains(template::UNKNOWN))
        .collect()
}

fn name_errors(
    db: &Db,
    model: Statement<'_>,
    parse: &syntax::Parse,
    tables: &[(TableName, Lookup)],
) -> Vec<Diagnostic> {
    let Some(statement) = parse.tree().statements().next() else {
        return Vec::new();
    };
    let range = statement.syntax().text_range();
    let schemas = Schemas::new(db, model)
        .without_evidence()
        .with_tables(tables);
    let analysis = resolve::resolve(schemas, &statement.syntax().as_root(), &[], false);
    let is_sure = |error: &Diagnostic| SURE_ERRORS.iter().any(|it| it.name() == error.code);
    analysis
        .diagnostics
        .into_iter()
        .filter(is_sure)
        .map(|it| it.shifted(range.start()))
        .collect()
}

/// Moves an error from the hook's text into the model. If the model does not spell the hook out, it stands on the key.
fn placed(error: Diagnostic, model: &str, key: &str, hook: &str) -> Diagnostic {
    let start_of = |text: &str| model.find(text).map(|at| TextSize::of(&model[..at]));
    let on_key = || start_of(key).map(|start| TextRange::at(start, TextSize::of(key)));
    let range = start_of(hook)
        .map(|start| error.range + start)
        .or_else(on_key);
    moved(error, key, range.unwrap_or_default())
}

fn moved(error: Diagnostic, key: &str, range: TextRange) -> Diagnostic {
    let article = if key.starts_with('o') { "an" } else { "a" };
    Diagnostic {
        range,
        message: format!("in {article} `{key}`: {}", error.message),
        related: Vec::new(),
        fixes: Vec::new(),
        ..error
    }
}
