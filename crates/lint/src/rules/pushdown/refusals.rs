//! Errors that depend on what a connector takes over.

use catalog::TableKind;
use semantics::tree::{StatementKind, Tree};
use semantics::{Db, Diagnostic, ErrorCode, Schemas, Statement};
use syntax::SyntaxKind;

use crate::subject::Subject;

pub(crate) fn refusals(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let db = subject.db;
    let statement = subject.statement;
    let tree = &subject.analysis.tree;
    let Some(pushdown) = runs_its_query(db, statement, tree)
        .then(|| subject.pushdown())
        .flatten()
    else {
        return Vec::new();
    };
    if pushdown.is_cut_short {
        let message = "partition filters, pushdown and cost were not checked, as this statement's plan is too large \
                       once its views and CTEs are written out";
        return vec![Diagnostic::new(
            semantics::LIMIT_REACHED,
            semantics::Severity::Warning,
            subject.first_word(),
            message,
        )];
    }
    // An error must hold on any day.
    let on_any_day = pushdown
        .reads_clock
        .then(|| plan::pushdown_on(db, statement, &subject.analysis, statement.text(db), None));
    let pushdown = on_any_day.as_ref().unwrap_or(pushdown);
    let schemas = Schemas::new(db, statement);
    let mut found = Vec::new();
    for scan in &pushdown.scans {
        if let Some(reason) = scan.refusal {
            // The statement fails under an error name of the connector's own, so this is not given as that error.
            let message = format!("`{}` cannot be read this way: {reason}", scan.table);
            let code = ErrorCode::QueryRejected.name();
            found.push(Diagnostic::new(
                code,
                semantics::Severity::Warning,
                scan.span,
                message,
            ));
        }
        let Some(partitioning) = scan
            .partitioning
            .as_ref()
            .filter(|it| it.lacks_required_filter)
        else {
            continue;
        };
        let columns = partitioning.columns.join("` or `");
        let message = format!(
            "`{}` requires a filter on a partition column: `{columns}`",
            scan.table
        );
        let error = found.push_mut(Diagnostic::error(
            ErrorCode::QueryRejected,
            scan.span,
            message,
        ));
        for predicate in scan
            .predicates
            .iter()
            .filter(|it| it.partition_column.is_some())
        {
            error.related(
                predicate.span,
                format!("this does not reach the table: {}", predicate.reason),
            );
        }
    }
    // Trino's DDL cannot say that a table has a primary key, so it surely lacks one only in a catalog known in full.
    if let (Some(refused), Some(target)) = (&pushdown.refused_write, tree.statement.kind.target())
        && (!refused.needs_primary_key || schemas.is_complete(&target.name.catalog))
    {
        let (code, verb) = match tree.statement.kind {
            StatementKind::Execute { .. } => (ErrorCode::GenericInternalError, "optimize"),
            StatementKind::Delete { .. } => (ErrorCode::NotSupported, "delete from"),
            _ => (ErrorCode::NotSupported, "update"),
        };
        let cause = if refused.is_about_filter {
            "by a filter that stays in Trino"
        } else {
            "with computed values"
        };
        let message = format!(
            "Trino cannot {verb} `{}` {cause}: {}",
            target.name, refused.reason
        );
        let error = found.push_mut(Diagnostic::error(code, refused.span, message));
        if refused.needs_primary_key {
            error.help(
                "if the table has one, list it under the catalog's `primary-keys` in sql-lsp.toml",
            );
        }
    }
    found
}

pub(crate) fn runs_its_query(db: &Db, statement: Statement<'_>, tree: &Tree) -> bool {
    match &tree.statement.kind {
        _ if tree.statement.is_wrapped => false,
        // `IF NOT EXISTS` and `WITH NO DATA` may skip it.
        StatementKind::Create { target, .. } => {
            let root = statement.syntax(db);
            let outside_query = root
                .children()
                .filter(|it| !it.text_range().contains_range(query_span(tree)));
            let words = root
                .children_with_tokens()
                .chain(outside_query.flat_map(|it| it.children_with_tokens()));
            target
                .table
                .as_ref()
                .is_some_and(|table| table.kind == TableKind::Table)
                && !words
                    .into_iter()
                    .any(|word| matches!(word.kind(), SyntaxKind::EXISTS_KW | SyntaxKind::NO_KW))
        }
        _ => true,
    }
}

fn query_span(tree: &Tree) -> semantics::tree::Span {
    tree.statement
        .kind
        .root()
        .map(|root| tree[root].span)
        .unwrap_or_default()
}
