use logic::Constant;
use semantics::tree::{ColumnId, ExprKind, Origin, Span, Tree};
use semantics::{Db, Diagnostic, SourceFile, nearest};

use super::output_column;
use crate::Context;

crate::rule! {
    /// The `unique_key` of an incremental model names no column of it, or a column that the query sets to NULL.
    ///
    /// ## Why
    /// The first run does not use the key, so it passes. A later run fails on a column that does not exist. NULL matches
    /// nothing in a merge, so rows with a NULL in their key are added again by every run.
    ///
    /// ## Example
    /// ```jinja
    /// {{ config(materialized='incremental', incremental_strategy='merge', unique_key='custkey') }}
    /// SELECT custkey AS customer_id FROM {{ ref('customers') }}
    /// ```
    name: "bad-unique-key", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let Some(model) = cx
        .model()
        .filter(|it| it.materialization(cx.db) == Some("incremental"))
    else {
        return;
    };
    let config = model.config(cx.db);
    let is_merged = model.is_merged(cx.db);
    let uses_key = is_merged
        || config
            .get("incremental_strategy")
            .is_some_and(|it| it == "delete+insert");
    let Some(key) = config.get("unique_key").filter(|_| uses_key) else {
        return;
    };
    let parts = key
        .as_array()
        .map_or(std::slice::from_ref(key), Vec::as_slice);
    let selected = model.selected(cx.db);
    for name in parts
        .iter()
        .filter_map(|it| it.as_str())
        .map(|it| it.trim().trim_matches('"').to_lowercase())
    {
        // Anything else is an expression, or not known.
        let is_plain = !name.is_empty()
            && name
                .chars()
                .all(|it| it.is_ascii_alphanumeric() || it == '_');
        if is_plain && !selected.is_open && selected.column(&name).is_none() {
            let finding = cx.report(
                cx.first_word(),
                format!("`unique_key` names `{name}`, and the model has no such column"),
            );
            if let Some(near) = nearest(&name, selected.columns.iter().map(|it| &it.name)) {
                finding.help(format!("did you mean `{near}`?"));
            }
        }
        let null = output_column(cx.tree, &name).and_then(|column| written_null(cx.tree, column));
        if let Some(span) = null.filter(|_| is_merged) {
            cx.report(span, format!("`{name}` is part of `unique_key` and is NULL here, so each run adds these rows again"))
                .help("give it a value that stands for none, or leave it out of the key");
        }
    }
}

/// Rows that only the first run writes are never merged, so their key does not matter.
pub(crate) fn drop_findings_of_first_run(db: &Db, file: SourceFile, found: &mut Vec<Diagnostic>) {
    found.retain(|finding| {
        if finding.code != RULE.name {
            return true;
        }
        let mut later = semantics::variants(db, file)
            .filter(|it| it.rendered.is_incremental)
            .peekable();
        later.peek().is_none() || later.any(|it| it.rendered.map.shows(finding.range))
    });
}

/// A `NULL` in the text that reaches a column unchanged, in a query with no filter on the way that may remove it.
fn written_null(tree: &Tree, column: ColumnId) -> Option<Span> {
    let mut pending = vec![column];
    let mut seen = rustc_hash::FxHashSet::default();
    let mut found = None;
    while let Some(column) = pending.pop() {
        if !seen.insert(column) {
            continue;
        }
        match &tree[column].origin {
            Origin::Columns(sources) => pending.extend(sources),
            Origin::Expr(value) if Constant::of(tree, *value) == Some(Constant::Null) => {
                found = Some(tree[*value].span)
            }
            Origin::Expr(value) => pending.extend(tree[tree.written(*value)].as_column()),
            _ => {}
        }
    }
    let found = found?;
    let is_test = |kind: &ExprKind| {
        matches!(
            kind,
            ExprKind::IsNull { .. } | ExprKind::Compare(_) | ExprKind::InList { .. }
        )
    };
    let reads_key = |operand: &semantics::tree::ExprId| {
        tree[tree.written(*operand)]
            .as_column()
            .is_some_and(|it| seen.contains(&it))
    };
    let is_tested = tree
        .exprs()
        .any(|(_, expr)| is_test(&expr.kind) && expr.operands.iter().any(reads_key));
    (!is_tested).then_some(found)
}
