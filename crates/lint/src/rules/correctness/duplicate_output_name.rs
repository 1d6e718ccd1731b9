use rustc_hash::FxHashMap;
use semantics::tree::{ScanKind, Span, StatementKind};

use crate::Context;
use crate::rows::{item_span, row_sources, select_list};

crate::rule! {
    /// Two columns of a query's result have the same name.
    ///
    /// ## Why
    /// A client that reads rows by name sees only one of them, and the query cannot become a view or a table. Names
    /// that only `*` repeats are left alone.
    ///
    /// ## Example
    /// ```sql
    /// SELECT n.name, r.name FROM nation n JOIN region r ON n.regionkey = r.regionkey
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT n.name, r.name AS region FROM nation n JOIN region r ON n.regionkey = r.regionkey
    /// ```
    name: "duplicate-output-name", severity: Info, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let StatementKind::Query(query) = tree.statement.kind else {
        return;
    };
    let first_branch = |scan| match &row_sources(tree, scan).last()?.1.kind {
        ScanKind::SetOperation { inputs, .. } => inputs.first().copied(),
        _ => None,
    };
    let Some((_, items)) = std::iter::successors(Some(query), |it| first_branch(*it))
        .find_map(|it| select_list(tree, it))
    else {
        return;
    };
    let mut seen = FxHashMap::with_capacity_and_hasher(items.len(), Default::default());
    let mut repeats = Vec::new();
    for item in items {
        let (Some(name), Some(span)) = (&tree[*item].name, item_span(tree, *item)) else {
            continue;
        };
        let first = *seen.entry(syntax::lowercase(name)).or_insert(span);
        let is_star = |span: Span| cx.text[span].ends_with('*');
        if first != span && !(is_star(first) && is_star(span)) {
            repeats.push((name, first, span));
        }
    }
    // They mostly have one cause, such as a join of a table with itself.
    if let [(name, first, span), ref others @ ..] = repeats[..] {
        let finding = cx.report(span, format!("the result already has a column `{name}`"));
        finding.related(first, "the first one");
        others.iter().for_each(|(name, _, span)| {
            _ = finding.related(*span, format!("`{name}` is repeated too"))
        });
    }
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
            "SELECT a, 1 AS \"A\" FROM t UNION ALL SELECT 1, 2 ORDER BY 1",
            expect![[r#"
            1 AS "A": the result already has a column `A`
        "#]],
        );
        check(
            &RULE,
            "SELECT *, upper(name) AS name FROM nation",
            expect![[r#"
            upper(name) AS name: the result already has a column `name`
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT *, n.*, 1, 1 FROM nation n JOIN region r ON n.regionkey = r.regionkey",
                "INSERT INTO u SELECT a, a FROM t",
            ],
        );
    }
}
