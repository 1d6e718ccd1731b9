use rustc_hash::FxHashSet;
use semantics::tree::*;
use semantics::{Fix, Safety};
use smol_str::StrExt;
use syntax::ast::{self, AstNode};

use crate::Context;
use crate::rows::{cte_uses, has_ordinals, item_span, select_list};

crate::rule! {
    /// Nothing reads a column of a CTE or a subquery.
    ///
    /// ## Why
    /// Trino prunes it, so it costs only the reader's time, unless it was meant to be used. Grouping keys, and columns
    /// that decide what is distinct, count as read.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM (SELECT name, acctbal * 2 AS doubled FROM customer)
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM (SELECT name FROM customer)
    /// ```
    name: "unused-column", severity: Hint, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let is_project = |scan: &Scan| matches!(scan.kind, ScanKind::Project { .. });
    if tree
        .scans()
        .filter(|(_, scan)| is_project(scan))
        .nth(1)
        .is_none()
        || cx.analysis.has_errors()
    {
        return;
    }
    let is_read = read_columns(tree);
    // A name that was taken on trust from an unknown table may be one of these columns after all.
    let vague = tree
        .columns()
        .filter(|(_, it)| matches!(it.origin, Origin::Unknown(None)));
    let vague: FxHashSet<_> = vague
        .filter_map(|(_, it)| Some(it.name.as_ref()?.to_lowercase_smolstr()))
        .collect();
    let mut previous = None;
    for (project, _) in tree
        .scans()
        .filter(|(_, scan)| is_project(scan) && !scan.is_open)
    {
        let Some((_, items)) = select_list(tree, project).filter(|(found, _)| *found == project)
        else {
            continue;
        };
        // Where no column is read, only the rows count, and there has to be some column.
        if !items.iter().any(|item| is_read[item.index()]) {
            continue;
        }
        for &item in items.iter().filter(|item| !is_read[item.index()]) {
            let (Some(name), Some(span)) = (&tree[item].name, item_span(tree, item)) else {
                continue;
            };
            if cx.text[span].ends_with('*')
                || is_key(tree, item)
                || vague.contains(&name.to_lowercase_smolstr())
            {
                continue;
            }
            let fix = remove(cx, span, &mut previous);
            cx.report(
                tree[item].declaration.unwrap_or(span),
                format!("`{name}` is never read"),
            )
            .fixes
            .extend(fix);
        }
    }
}

fn is_key(tree: &Tree, item: ColumnId) -> bool {
    tree.value(item)
        .is_some_and(|value| match tree[value].kind {
            ExprKind::Computed { written, .. } => {
                !tree[written].is_aggregate() && !tree[written].is_window_call()
            }
            _ => false,
        })
}

/// By column: whether anything may depend on it.
fn read_columns(tree: &Tree) -> Vec<bool> {
    let mut is_read = vec![false; tree.columns().len()];
    let mut whole: Vec<ScanId> = tree.statement.kind.root().into_iter().collect();
    for (_, expr) in tree.exprs() {
        let outer = expr
            .as_subquery()
            .into_iter()
            .flat_map(|it| &it.outer_columns)
            .copied();
        expr.as_column()
            .into_iter()
            .chain(outer)
            .for_each(|column| is_read[column.index()] = true);
        whole.extend(expr.as_subquery().map(|it| it.scan));
    }
    for (_, scan) in tree.scans() {
        use ScanKind::*;
        match &scan.kind {
            Distinct { .. } | SetOperation { .. } | Recursive { .. } => {
                whole.extend(scan.inputs(tree))
            }
            TableFunction { .. } | Pivot { .. } | MatchRecognize { .. } => {
                whole.extend(scan.inputs(tree))
            }
            // A list of names needs each column in its place.
            Project { input, computed }
                if computed.first().is_none_or(|it| tree.value(*it).is_none()) =>
            {
                whole.push(*input)
            }
            _ => {}
        }
    }
    let uses = cte_uses(tree);
    whole.extend(
        tree.ctes()
            .filter(|(id, _)| uses[id.index()] == 0)
            .map(|(_, cte)| cte.scan),
    );
    whole
        .iter()
        .flat_map(|scan| &tree[*scan].columns)
        .for_each(|column| is_read[column.index()] = true);
    for (id, column) in tree.columns().rev() {
        if let (Origin::Columns(originals), true) = (&column.origin, is_read[id.index()]) {
            originals
                .iter()
                .for_each(|original| is_read[original.index()] = true);
        }
    }
    is_read
}

/// `previous` remembers whether the last select that was looked at has ordinals.
fn remove(cx: &Context<'_>, span: Span, previous: &mut Option<(ast::Select, bool)>) -> Option<Fix> {
    let item = cx.node::<ast::SelectExpr>(span)?;
    let select = item.syntax().ancestors().find_map(ast::Select::cast)?;
    previous.take_if(|(known, _)| *known != select);
    if previous
        .get_or_insert_with(|| (select.clone(), has_ordinals(&select)))
        .1
    {
        return None;
    }
    let range = item.syntax().text_range();
    let removed = match item.syntax().prev_sibling() {
        Some(before) => Span::new(before.text_range().end(), range.end()),
        None => Span::new(
            range.start(),
            item.syntax().next_sibling()?.text_range().start(),
        ),
    };
    // Without its last aggregate, a query would return other rows.
    Some(cx.fix("Remove the column", Safety::Unsafe, |editor| {
        editor.replace(removed, "")
    }))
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
            "WITH c AS (SELECT a, b, a + 1 AS d FROM t) SELECT x.b FROM c x, c y",
            expect![[r#"
            a: `a` is never read
              Unsafe: WITH c AS (SELECT b, a + 1 AS d FROM t) SELECT x.b FROM c x, c y
            d: `d` is never read
              Unsafe: WITH c AS (SELECT a, b FROM t) SELECT x.b FROM c x, c y
        "#]],
        );
        check(
            &RULE,
            "SELECT k FROM (SELECT k, j, count(*) AS n FROM t GROUP BY 1, 2)",
            expect![[r#"
            n: `n` is never read
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "WITH c AS (SELECT a, b FROM t) SELECT * FROM c",
                "SELECT a FROM (SELECT DISTINCT a, b FROM t)",
                "SELECT a FROM (SELECT a, b FROM t UNION SELECT c, d FROM u)",
                "SELECT a FROM (SELECT a, b FROM t ORDER BY b LIMIT 1)",
                "SELECT count(*) FROM (SELECT a, b FROM t)",
                "SELECT x FROM (SELECT a, b FROM t) s (x, y)",
                "SELECT a, (SELECT max(z) FROM u WHERE k = b) FROM (SELECT a, b FROM t)",
                "SELECT name FROM (SELECT * FROM nation)",
            ],
        );
    }
}
