//! Reports views that read themselves through other views.

use catalog::{TableKind, TableName};
use rustc_hash::FxHashSet;

use super::Schemas;
use crate::tree::{ScanId, StatementKind, Tree};
use crate::{Db, Diagnostic, ErrorCode, Statement, analyze};

pub(crate) fn view_cycle(db: &Db, statement: Statement<'_>, tree: &Tree) -> Option<Diagnostic> {
    let view = created_view(tree)?;
    let mut seen = FxHashSet::default();
    suspects(tree).find_map(|(scan, first)| {
        let mut pending = vec![(statement, vec![first.clone()])];
        while let Some((reader, path)) = pending.pop() {
            let Some(definer) = Schemas::new(db, reader).definer(path.last()?) else {
                continue;
            };
            if definer == statement {
                let steps: Vec<String> = [view]
                    .into_iter()
                    .chain(&path)
                    .map(|name| format!("`{name}`"))
                    .collect();
                let message = format!("a view cannot read itself: {}", steps.join(" reads "));
                return Some(Diagnostic::error(
                    ErrorCode::ViewIsRecursive,
                    tree[scan].span,
                    message,
                ));
            }
            let next = &analyze(db, definer).tree;
            if seen.insert(definer) && created_view(next).is_some() {
                pending.extend(
                    suspects(next).map(|(_, name)| {
                        (definer, [&path[..], std::slice::from_ref(name)].concat())
                    }),
                );
            }
        }
        None
    })
}

fn created_view(tree: &Tree) -> Option<&TableName> {
    match &tree.statement.kind {
        StatementKind::Create { target, .. } if target.table.as_ref()?.kind != TableKind::Table => {
            Some(&target.name)
        }
        _ => None,
    }
}

/// Every definition in a cycle is unknown, so only such tables can lead back.
fn suspects(tree: &Tree) -> impl Iterator<Item = (ScanId, &TableName)> {
    tree.table_scans()
        .filter(|(_, scan)| scan.table.is_none())
        .map(|(id, scan)| (id, &scan.name))
}
