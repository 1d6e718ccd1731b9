//! Hints in the text: the types of select items, the targets of inserted values, and pushdown verdicts.

use std::collections::BTreeMap;

use catalog::{Name, Type};
use rustc_hash::FxHashMap;
use semantics::tree::{MergeAction, ScanKind, Span, StatementKind};
use semantics::{Db, SourceFile};
use syntax::ast::{self, AstNode};
use syntax::{TextRange, TextSize};

use crate::site::Site;
use crate::verdicts;

/// A longer type is cut short, and given in full in the tooltip.
const MAX_TYPE_LENGTH: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: HintKind,
    pub label: String,
    /// Markdown.
    pub tooltip: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    ColumnType,
    /// It stands before its value. The others stand after.
    InsertTarget,
    Pushdown,
}

/// The hints in a range, in text order.
pub fn inlay_hints(db: &Db, file: SourceFile, range: TextRange) -> Vec<InlayHint> {
    let mut found = Vec::new();
    for site in Site::within(db, file, range) {
        for mut hint in [column_types(&site), insert_targets(&site), pushdown(&site)]
            .into_iter()
            .flatten()
        {
            let place = site
                .written_range(Span::empty(hint.offset))
                .filter(|place| range.contains_range(*place));
            let Some(place) = place else { continue };
            hint.offset = place.start();
            found.push(hint);
        }
    }
    found.sort_by_key(|hint| hint.offset);
    found.dedup();
    found
}

fn column_types(site: &Site) -> Vec<InlayHint> {
    let tree = site.tree();
    let mut types: FxHashMap<Span, &Type> = FxHashMap::default();
    for (_, scan) in tree.scans() {
        if let ScanKind::Project { computed, .. } = &scan.kind {
            for value in computed.iter().filter_map(|column| tree.value(*column)) {
                types
                    .entry(tree[value].span)
                    .or_insert(&tree[tree.written(value)].ty);
            }
        }
    }
    let hint = |item: ast::SelectExpr| {
        let value = item.expr()?.without_parens();
        if matches!(
            value,
            ast::Expr::CastExpr(_) | ast::Expr::Literal(_) | ast::Expr::TypedLiteral(_)
        ) {
            return None;
        }
        let ty = types
            .get(&value.syntax().text_range())
            .filter(|ty| ty.is_known())?
            .to_string();
        let (label, tooltip) = match ty.char_indices().nth(MAX_TYPE_LENGTH) {
            Some((end, _)) => (
                format!(": {}…", &ty[..end]),
                Some(crate::markdown::block(&ty)),
            ),
            None => (format!(": {ty}"), None),
        };
        Some(InlayHint {
            offset: item.syntax().text_range().end(),
            kind: HintKind::ColumnType,
            label,
            tooltip,
        })
    };
    site.root
        .descendants()
        .filter_map(ast::SelectExpr::cast)
        .filter_map(hint)
        .collect()
}

fn insert_targets(site: &Site) -> Vec<InlayHint> {
    let hint = |start: TextSize, target: &Name| InlayHint {
        offset: start,
        kind: HintKind::InsertTarget,
        label: format!("{}:", crate::markdown::one_line(target)),
        tooltip: None,
    };
    match &site.tree().statement.kind {
        StatementKind::Insert { columns, .. } => {
            let body = site
                .root
                .descendants()
                .find_map(ast::Insert::cast)
                .and_then(|it| it.query()?.body());
            let rows = body.map(written_rows).unwrap_or_default();
            let cells = rows.iter().flat_map(|row| row.iter().zip(columns));
            cells
                .filter(|((_, name), target)| name.as_ref() != Some(target))
                .map(|((start, _), target)| hint(*start, target))
                .collect()
        }
        StatementKind::Merge { cases, .. } => {
            let inserted = cases
                .iter()
                .filter(|case| case.action == MergeAction::Insert)
                .flat_map(|case| &case.assignments);
            inserted
                .map(|it| hint(site.tree()[it.value].span.start(), &it.column))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Where each value of each row starts, and the name that it has, up to the first `*`.
fn written_rows(body: ast::QueryBody) -> Vec<Vec<(TextSize, Option<Name>)>> {
    let start = |node: &syntax::SyntaxNode| node.text_range().start();
    match body {
        ast::QueryBody::Values(values) => {
            let cells = |row| match row {
                ast::Expr::RowExpr(row) => row
                    .fields()
                    .map(|field| (start(field.syntax()), None))
                    .collect(),
                value => vec![(start(value.without_parens().syntax()), None)],
            };
            values.rows().map(cells).collect()
        }
        ast::QueryBody::Select(select) => {
            let cell = |item: ast::SelectItem| {
                let ast::SelectItem::SelectExpr(item) = item else {
                    return None;
                };
                let name = item
                    .alias()
                    .and_then(|alias| alias.name())
                    .or_else(|| item.expr()?.name_parts()?.pop());
                Some((start(item.syntax()), name.map(|name| name.key())))
            };
            select
                .select_clause()
                .map(|list| list.items().map_while(cell).collect())
                .into_iter()
                .collect()
        }
        ast::QueryBody::SetOperation(operation) if operation.corresponding().next().is_none() => {
            operation.operands().flat_map(written_rows).collect()
        }
        ast::QueryBody::ParenQuery(paren) => paren
            .query()
            .and_then(|it| it.body())
            .map(written_rows)
            .unwrap_or_default(),
        _ => Vec::new(),
    }
}

fn pushdown(site: &Site) -> Vec<InlayHint> {
    let mut by_end: BTreeMap<TextSize, Vec<_>> = BTreeMap::new();
    for (scan, predicate) in verdicts::written(site) {
        by_end
            .entry(predicate.span.end())
            .or_default()
            .push((scan, predicate));
    }
    let hint = |(offset, scans): (TextSize, Vec<(&plan::ScanVerdict, &plan::Predicate)>)| {
        if scans.iter().any(|(_, it)| it.verdict.is_none()) {
            return None;
        }
        let labels: Vec<&str> = scans
            .iter()
            .map(|(scan, it)| verdicts::label(scan, it))
            .collect();
        let label = if labels.iter().all(|it| *it == labels[0]) {
            labels[0]
        } else {
            "pushed down in part"
        };
        let reasons: Vec<String> = scans
            .iter()
            .filter_map(|(scan, it)| verdicts::describe(scan, it))
            .collect();
        Some(InlayHint {
            offset,
            kind: HintKind::Pushdown,
            label: label.into(),
            tooltip: Some(reasons.join("\n\n")),
        })
    };
    by_end.into_iter().filter_map(hint).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    /// Each hint stands in the text between `«` and `»`.
    #[track_caller]
    fn check(marked: &str) {
        let marked = format!("CREATE TABLE pg.s.t (id bigint, day date)\n---\n{marked}");
        let fixture = Fixture::new(&marked.split(['«', '»']).step_by(2).collect::<String>());
        let hints = inlay_hints(fixture.db(), fixture.file, fixture.whole());
        let marks = hints.iter().map(|it| {
            (
                fixture.file,
                TextRange::empty(it.offset),
                format!("«{}»", it.label),
            )
        });
        assert_eq!(fixture.edited(marks), marked);
    }

    #[test]
    fn types_that_the_text_does_not_show() {
        check(
            "SELECT day«: date», (count(*)) AS n«: bigint», 1, CAST(1 AS real), nope FROM pg.s.t GROUP BY day",
        );
    }

    #[test]
    fn insert_targets() {
        check("INSERT INTO pg.s.t VALUES («id:»1, «day:»NULL), («id:»2, «day:»NULL)");
        check("INSERT INTO pg.s.t (day, id) SELECT day«: date», «id:»1 FROM pg.s.t");
        check(
            "MERGE INTO pg.s.t USING nation ON true WHEN NOT MATCHED THEN INSERT VALUES («id:»1, «day:»NULL)",
        );
    }

    #[test]
    fn pushdown_verdicts() {
        check("SELECT * FROM pg.s.t WHERE id = 1«pushed down»");
    }
}
