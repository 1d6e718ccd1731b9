//! Checks the SQL that a model's `config` has dbt run before and after it.

use catalog::{Basis, TableName};
use serde_json::Value as Json;
use syntax::ast::AstNode;
use syntax::{TextRange, TextSize};
use template::Flavor;

use super::{DbtNode, Host, config};
use crate::render::from_source;
use crate::{
    Db, Diagnostic, ErrorCode, Lookup, Rendered, Schemas, SourceFile, Statement, resolve,
    statements,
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

/// With ranges in the model's source.
pub fn hook_errors(db: &Db, file: SourceFile) -> Vec<Diagnostic> {
    let Some((node, role)) = DbtNode::of_file(db, file).zip(file.role(db).as_ref()) else {
        return Vec::new();
    };
    let Some(model) = statements(db, file).last() else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for (key, is_built) in KEYS {
        // An earlier hook may have changed the table's columns.
        let mut knows_own_table = is_built;
        for hook in config(db, node).get(key).map(texts).unwrap_or_default() {
            let host = Host::of_file(db, role);
            let text = hook.into();
            let source = template::read(&text, Flavor::Dbt);
            let rendering = from_source(&text, file.dialect(db), &source, host.context());
            let table = |(name, read): (TableName, DbtNode)| {
                let table = Some(read)
                    .filter(|it| *it != node || knows_own_table)
                    .map(|it| it.table(db).clone());
                (
                    name,
                    table
                        .filter(|it| it.basis < Basis::Evidence)
                        .map_or(Lookup::Unknown, Lookup::Found),
                )
            };
            let tables: Vec<_> = host.into_relations().into_iter().map(table).collect();
            let rendered = &rendering.variants[0];
            if rendered.holes.is_empty() && !rendered.is_guessed {
                let errors = errors(db, model.statement, rendered, &tables).into_iter();
                found.extend(
                    errors.map(|error| {
                        placed(error.in_source(&rendered.map), file.text(db), key, hook)
                    }),
                );
            }
            knows_own_table &= !rendering.may_vary() && !crate::may_change_schema(&rendered.sql);
        }
    }
    found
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

fn errors(
    db: &Db,
    model: Statement<'_>,
    rendered: &Rendered,
    tables: &[(TableName, Lookup)],
) -> Vec<Diagnostic> {
    let parse = syntax::parse_as(&rendered.sql, model.file(db).dialect(db));
    if !parse.errors().is_empty() {
        return parse.errors().iter().map(Diagnostic::from).collect();
    }
    let Some(statement) = parse.tree().statements().next() else {
        return Vec::new();
    };
    let range = statement.syntax().text_range();
    let schemas = Schemas::new(db, model)
        .without_evidence()
        .with_tables(tables);
    let analysis = resolve::resolve(
        schemas,
        &statement.syntax().clone_subtree(),
        &rendered.sql[range],
        &[],
        false,
    );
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
    Diagnostic {
        range: range.unwrap_or_default(),
        message: format!("in a `{key}`: {}", error.message),
        related: Vec::new(),
        fixes: Vec::new(),
        ..error
    }
}
