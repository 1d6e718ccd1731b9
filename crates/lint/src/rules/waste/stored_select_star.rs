use catalog::TableKind;
use semantics::tree::*;
use semantics::{Fix, Safety};

use crate::Context;
use crate::facts::rows::{MAX_STEPS, row_source};
use syntax::ast::{self, AstNode};

crate::rule! {
    /// A view or an `INSERT` takes a table's columns with `*`.
    ///
    /// ## Why
    /// When the table gains a column, the view becomes stale and the `INSERT` fails. When its columns change places,
    /// the `INSERT` writes values to the wrong ones. A `*` over a CTE or a subquery that names its columns is fine.
    ///
    /// ## Example
    /// ```sql
    /// CREATE VIEW lake.shop.rich AS SELECT * FROM customer WHERE acctbal > 9000
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE VIEW lake.shop.rich AS SELECT custkey, name FROM customer WHERE acctbal > 9000
    /// ```
    name: "stored-select-star", severity: Info, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let (query, message) = match &tree.statement.kind {
        StatementKind::Insert { query, .. } => {
            (*query, "what this inserts changes with the columns of the table that it reads")
        }
        StatementKind::Create { target, query: Some(query) }
            if target.table.as_ref().is_some_and(|it| it.kind != TableKind::Table) =>
        {
            (*query, "the view breaks when the table that it reads gains a column")
        }
        _ => return,
    };
    let mut pending = vec![query];
    let mut is_seen = vec![false; tree.scans().len()];
    while let Some(scan) = pending.pop() {
        if std::mem::replace(&mut is_seen[scan.index()], true) {
            continue;
        }
        match &tree[scan].kind {
            ScanKind::Project { input, .. } if let Some(select) = select_of(cx, scan) => {
                let stars =
                    select.select_clause().into_iter().flat_map(|it| it.items()).filter_map(|item| match item {
                        ast::SelectItem::SelectAll(star) if star.columns().is_none() => Some(star),
                        _ => None,
                    });
                for star in stars {
                    let span = star.syntax().text_range();
                    let relations = expanded_relations(cx, *input, &star);
                    if relations.iter().any(|it| matches!(tree[*it].kind, ScanKind::Table(_))) {
                        let fix = expand(cx, span);
                        cx.report(span, message).help("list the columns").fixes.extend(fix);
                    }
                    pending.extend(relations);
                }
            }
            ScanKind::SetOperation { inputs, .. } => pending.extend(inputs),
            _ => pending.extend(row_source(tree, scan)),
        }
    }
}

fn select_of(cx: &Context<'_>, project: ScanId) -> Option<ast::Select> {
    let span = cx.tree[project].span;
    cx.node::<ast::Select>(span).filter(|select| select.syntax().text_range() == span)
}

/// The relations of the `FROM` clause below a select's `input` that a star stands for.
fn expanded_relations(cx: &Context<'_>, input: ScanId, star: &ast::SelectAll) -> Vec<ScanId> {
    let tree = cx.tree;
    if let Some(qualifier) = star.target() {
        let end = qualifier.syntax().text_range().end();
        let source = tree.references.iter().find_map(|it| match it.target {
            Target::Source(source) if it.span.end() == end => tree[source].scan,
            _ => None,
        });
        return source.into_iter().collect();
    }
    let below = |scan: &ScanId| match tree[*scan].kind {
        ScanKind::Filter { input, .. } | ScanKind::Window { input, .. } | ScanKind::Sample { input, .. } => Some(input),
        _ => None,
    };
    let from = std::iter::successors(Some(input), below).take(MAX_STEPS).last().unwrap_or(input);
    cx.clauses().all.iter().find(|clause| clause.root == from).map_or(vec![from], |clause| clause.relations.clone())
}

/// It is the same only for as long as the table's definition here is up to date.
fn expand(cx: &Context<'_>, star: Span) -> Option<Fix> {
    let assist = rewrite::assists(cx.db, cx.statement, star).into_iter().find(|it| it.name == "expand-star")?;
    Some(Fix { title: assist.title, safety: Safety::Unsafe, edits: assist.edits })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_silent};

    #[test]
    fn reports() {
        check(
            &RULE,
            "INSERT INTO u WITH c AS (SELECT t.*, 1 FROM t) SELECT * FROM c UNION ALL SELECT * FROM v JOIN w ON true WHERE a",
            expect![[r#"
                t.*: what this inserts changes with the columns of the table that it reads
                  help: list the columns
                *: what this inserts changes with the columns of the table that it reads
                  help: list the columns
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "CREATE VIEW v AS WITH c AS (SELECT * FROM t), d AS (SELECT a FROM c) SELECT * FROM d",
                "CREATE VIEW v AS SELECT s.*, t.b FROM (SELECT a FROM t) s JOIN t ON EXISTS (SELECT * FROM u)",
                "CREATE TABLE v AS SELECT * FROM t",
            ],
        );
    }
}
