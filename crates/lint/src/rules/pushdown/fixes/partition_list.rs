//! A query that wants only the values of partition columns takes them from the table's list of partitions.

use catalog::{PropertyValue, Trait};
use plan::ScanVerdict;
use semantics::tree::{ScanKind, Tree};
use semantics::{Fix, Safety, Schemas};
use syntax::ast::{self, AstNode};
use syntax::quote_identifier;

use crate::{Context, rows_text};

pub(in super::super) fn fix(cx: &Context<'_>, scan: &ScanVerdict) -> Option<Fix> {
    let ScanKind::Table(read) = &cx.tree[scan.scan].kind else {
        return None;
    };
    let table = read
        .table
        .as_ref()
        .filter(|_| scan.view.is_none() && read.version.is_none())?;
    let partitioning = scan
        .partitioning
        .as_ref()
        .filter(|it| it.is_all_that_is_needed)?;
    ignores_duplicates(cx.tree, scan).then_some(())?;
    let listing = Schemas::new(cx.db, cx.statement)
        .offer_for(&scan.table)?
        .metadata_table(table, "partitions")?;
    let node: ast::TableRef = cx.node(cx.tree[scan.scan].span)?;
    let name = node.name()?;
    let last = name.parts().last()?;

    let whole = name.syntax().text_range();
    let home = &cx.text[syntax::TextRange::new(whole.start(), last.syntax().text_range().start())];
    let mut text = format!(
        "{home}{}",
        quote_identifier(&format!("{}$partitions", scan.table.table))
    );
    // Iceberg keeps the values in one column of rows.
    let is_athenas_iceberg = matches!(
        table.properties.get("table_type"),
        Some(PropertyValue::Text(_))
    );
    if listing.column("partition").is_some() || is_athenas_iceberg {
        text = format!(
            "({} \"partition\".* {} {text})",
            cx.keywords("SELECT"),
            cx.keywords("FROM")
        );
    }
    let is_qualifier = cx
        .text
        .to_lowercase()
        .contains(&format!("{}.", scan.table.table));
    if node.alias().is_none() && is_qualifier {
        text += &format!(" {}", last.syntax());
    }
    let saving = scan
        .reads
        .map(|it| format!(": it reads none of {}", rows_text(it.rows as f64)));
    let title = format!(
        "Take `{}` from the list of partitions, if none of them is empty{}",
        partitioning.ordered_columns.join("`, `"),
        saving.unwrap_or_default()
    );
    Some(Fix::replace(title, Safety::Unsafe, whole, text))
}

/// Whether the result is the same with one row for each partition.
fn ignores_duplicates(tree: &Tree, scan: &ScanVerdict) -> bool {
    tree.scans().any(|(_, above)| match &above.kind {
        ScanKind::Aggregate(aggregate) if aggregate.input == scan.scan => {
            aggregate.aggregates.iter().all(|column| {
                let expr = tree.value(*column).map(|it| &tree[it]);
                // `max(x, 3)` gives duplicates.
                let call = expr
                    .filter(|it| it.operands.len() == 1)
                    .and_then(|it| it.as_call());
                call.is_some_and(|it| it.is_distinct || it.has(Trait::IgnoresDuplicates))
            })
        }
        ScanKind::Distinct { input } => {
            matches!(tree[*input].kind, ScanKind::Project { input, .. } if input == scan.scan)
        }
        _ => false,
    })
}
