use rustc_hash::FxHashMap;
use semantics::tree::*;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};

use crate::Context;
use crate::rows::{has_ordinals, item_span, select_list};

crate::rule! {
    /// The branches of a set operation have the same column names in different places.
    ///
    /// ## Why
    /// `UNION`, `INTERSECT` and `EXCEPT` match columns by position, so values end up under the wrong name. Branches
    /// that read the same tables without aliases are left alone: that is how pairs are made symmetric.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name, phone FROM customer UNION ALL SELECT phone, name FROM supplier
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name, phone FROM customer UNION ALL SELECT name, phone FROM supplier
    /// ```
    name: "swapped-union-columns", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, scan) in tree.scans() {
        let ScanKind::SetOperation { inputs, .. } = &scan.kind else {
            continue;
        };
        for &branch in &inputs[1..] {
            check_branch(cx, inputs[0], branch);
        }
    }
}

fn check_branch(cx: &mut Context<'_>, first: ScanId, branch: ScanId) -> Option<()> {
    let tree = cx.tree;
    let expected = &tree[first].columns;
    let found = &tree[branch].columns;
    if tree[first].is_open || tree[branch].is_open || expected.len() != found.len() {
        return None;
    }
    let name = |column: ColumnId| tree[column].name.as_deref().unwrap_or("");
    let differing = || {
        (0..found.len()).filter(|it| !name(expected[*it]).eq_ignore_ascii_case(name(found[*it])))
    };
    differing().nth(1)?;
    let places: FxHashMap<String, usize> = differing()
        .filter(|it| !name(expected[*it]).is_empty())
        .map(|it| (name(expected[it]).to_lowercase(), it))
        .collect();
    let moves: Vec<(usize, usize)> = differing()
        .filter_map(|it| Some((it, *places.get(&name(found[it]).to_lowercase())?)))
        .collect();
    let (&[(from, to), _, ..], Some((project, items))) = (&moves[..], select_list(tree, branch))
    else {
        return None;
    };
    let select = cx.node::<ast::Select>(tree[project].span)?;
    let has_alias = |&(from, _): &(usize, usize)| {
        items
            .get(from)
            .is_some_and(|it| tree[*it].declaration.is_some())
    };
    if !moves.iter().any(has_alias) && reads_the_same(cx, first, &select) {
        return None;
    }
    let column = name(found[from]);
    let other = name(expected[from]);
    let message = format!(
        "`{column}` is column {} here and column {} in the first branch, so it lands in `{other}`",
        from + 1,
        to + 1
    );
    let fix = reorder(cx, &select, found.len(), &moves);
    let span = items
        .get(from)
        .and_then(|it| item_span(tree, *it))
        .unwrap_or(tree[branch].span);
    cx.report(span, message)
        .help("columns are matched by position, not by name")
        .fixes
        .extend(fix);
    Some(())
}

fn reads_the_same(cx: &Context<'_>, first: ScanId, select: &ast::Select) -> bool {
    let from = |select: &ast::Select| match select.from_clause()?.relations().next()? {
        ast::Relation::TableRef(table) => Some(table.name()?.keys().join(".")),
        other => Some(cx.text[other.syntax().text_range()].to_owned()),
    };
    let first = select_list(cx.tree, first)
        .and_then(|(project, _)| cx.node::<ast::Select>(cx.tree[project].span));
    first.is_some_and(|first| from(&first).is_some() && from(&first) == from(select))
}

fn reorder(
    cx: &Context<'_>,
    select: &ast::Select,
    width: usize,
    moves: &[(usize, usize)],
) -> Option<Fix> {
    let items: Vec<Span> = select
        .select_clause()?
        .items()
        .map(|item| item.syntax().text_range())
        .collect();
    let mut targets: Vec<usize> = moves.iter().map(|(_, to)| *to).collect();
    targets.sort_unstable();
    let is_permutation = targets.iter().eq(moves.iter().map(|(from, _)| from));
    (is_permutation && items.len() == width && !has_ordinals(select)).then(|| {
        cx.fix(
            "Put the columns in the order of the first branch",
            Safety::Unsafe,
            |editor| {
                moves
                    .iter()
                    .for_each(|&(from, to)| editor.replace(items[to], items[from]));
            },
        )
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
            "SELECT a, b, c FROM t UNION SELECT 1 AS a, C, x AS b FROM u",
            expect![[r#"
            C: `C` is column 2 here and column 3 in the first branch, so it lands in `b`
              help: columns are matched by position, not by name
              Unsafe: SELECT a, b, c FROM t UNION SELECT 1 AS a, x AS b, C FROM u
        "#]],
        );
        check(
            &RULE,
            "SELECT name, phone FROM customer EXCEPT SELECT * FROM (SELECT phone, name FROM supplier)",
            expect![[r#"
                *: `phone` is column 1 here and column 2 in the first branch, so it lands in `name`
                  help: columns are matched by position, not by name
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT src, dst FROM t UNION ALL SELECT dst, src FROM t",
                "SELECT e.src, e.dst FROM t e UNION ALL SELECT r.dst, r.src FROM T r",
                "SELECT a, b FROM t UNION ALL SELECT b, c FROM u",
                "SELECT a, b FROM t UNION ALL CORRESPONDING SELECT b, a FROM u",
                "SELECT a, b, * FROM t UNION ALL SELECT *, b, a FROM u",
            ],
        );
    }
}
