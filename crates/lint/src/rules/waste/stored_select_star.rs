use catalog::TableKind;
use rustc_hash::FxHashMap;
use semantics::tree::*;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};

use crate::Context;
use crate::rows::{MAX_STEPS, row_source};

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

/// Each fix analyses the statement again. The other stars get theirs in a later pass.
const MAX_FIXES: usize = 4;

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let (query, message) = match &tree.statement.kind {
        StatementKind::Insert { query, .. } => (
            *query,
            "what this inserts changes with the columns of the table that it reads",
        ),
        StatementKind::Create {
            target,
            query: Some(query),
        } if target
            .table
            .as_ref()
            .is_some_and(|it| it.kind != TableKind::Table) =>
        {
            (
                *query,
                "the view breaks when the table that it reads gains a column",
            )
        }
        _ => return,
    };
    let qualifiers = tree
        .references
        .iter()
        .filter_map(|reference| match reference.target {
            Target::Source(source) => Some((reference.span.end(), tree[source].scan?)),
            _ => None,
        });
    let qualifiers: FxHashMap<_, _> = qualifiers.collect();
    let mut pending = vec![query];
    let mut fixes_left = 0..MAX_FIXES;
    let mut is_seen = vec![false; tree.scans().len()];
    while let Some(scan) = pending.pop() {
        if std::mem::replace(&mut is_seen[scan.index()], true) {
            continue;
        }
        match &tree[scan].kind {
            ScanKind::Project { input, .. } if let Some(select) = select_of(cx, scan) => {
                let stars = select
                    .select_clause()
                    .into_iter()
                    .flat_map(|it| it.items())
                    .filter_map(|item| match item {
                        ast::SelectItem::SelectAll(star) if star.columns().is_none() => Some(star),
                        _ => None,
                    });
                for star in stars {
                    let span = star.syntax().text_range();
                    let relations = match star.target() {
                        Some(name) => qualifiers
                            .get(&name.syntax().text_range().end())
                            .copied()
                            .into_iter()
                            .collect(),
                        None => relations_below(cx, *input),
                    };
                    if relations
                        .iter()
                        .any(|it| matches!(tree[*it].kind, ScanKind::Table(_)))
                    {
                        let fix = fixes_left.next().and_then(|_| expand(cx, span));
                        cx.report(span, message)
                            .help("list the columns")
                            .fixes
                            .extend(fix);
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
    cx.node::<ast::Select>(span)
        .filter(|select| select.syntax().text_range() == span)
}

/// The relations of the `FROM` clause below a select's `input`.
fn relations_below(cx: &Context<'_>, input: ScanId) -> Vec<ScanId> {
    let tree = cx.tree;
    let below = |scan: &ScanId| match tree[*scan].kind {
        ScanKind::Filter { input, .. }
        | ScanKind::Window { input, .. }
        | ScanKind::Sample { input, .. } => Some(input),
        _ => None,
    };
    let from = std::iter::successors(Some(input), below)
        .take(MAX_STEPS)
        .last()
        .unwrap_or(input);
    let clauses = &cx.clauses().all;
    clauses
        .binary_search_by_key(&from, |it| it.root)
        .map_or(vec![from], |index| clauses[index].relations.clone())
}

/// It is the same only for as long as the table's definition here is up to date.
fn expand(cx: &Context<'_>, star: Span) -> Option<Fix> {
    let assist = rewrite::assist(cx.db, cx.statement, star, "expand-star")?;
    Some(Fix {
        title: assist.title,
        safety: Safety::Unsafe,
        edits: assist.edits,
    })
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
            "CREATE VIEW lake.shop.v AS SELECT * FROM region",
            expect![[r#"
            *: the view breaks when the table that it reads gains a column
              help: list the columns
              Unsafe: CREATE VIEW lake.shop.v AS SELECT regionkey, name, comment FROM region
        "#]],
        );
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
