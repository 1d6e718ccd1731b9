//! What dbt stops at, or builds wrongly, though the SQL of each model is valid.

mod broken_contract;
mod incremental_mismatch;
mod macro_call;
mod model_config;
mod model_semicolon;
mod stale_yaml_column;
mod unique_key;

use semantics::{Db, Diagnostic, SourceFile};

pub(crate) use unique_key::drop_findings_of_first_run;

pub(super) const RULES: &[crate::Rule] = &[
    broken_contract::RULE,
    incremental_mismatch::RULE,
    macro_call::RULE,
    model_config::RULE,
    model_semicolon::RULE,
    stale_yaml_column::RULE,
    unique_key::RULE,
];

/// The findings of the rules that read more of a file than one statement. Their ranges are in its source.
pub(crate) fn check_file(db: &Db, file: SourceFile) -> Vec<Diagnostic> {
    let mut found = macro_call::check(db, file);
    found.extend(incremental_mismatch::check(db, file));
    found.extend(model_semicolon::check(db, file));
    found.extend(stale_yaml_column::check(db, file));
    found
}

/// Where the query of a model gives a column its name, or else its first word.
fn place_of(cx: &crate::Context<'_>, name: &str) -> semantics::tree::Span {
    let declared = output_column(cx.tree, name).and_then(|column| cx.tree[column].declaration);
    declared.unwrap_or_else(|| cx.first_word())
}

fn output_column(tree: &semantics::tree::Tree, name: &str) -> Option<semantics::tree::ColumnId> {
    let mut columns = tree[tree.output()?].columns.iter().copied();
    columns.find(|column| {
        tree[*column]
            .name
            .as_ref()
            .is_some_and(|it| it.eq_ignore_ascii_case(name))
    })
}
