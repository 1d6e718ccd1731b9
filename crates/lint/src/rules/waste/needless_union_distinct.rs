use rustc_hash::FxHashSet;
use semantics::Safety;
use semantics::tree::*;
use syntax::SyntaxKind;
use syntax::ast::{self, AstNode};

use crate::Context;
use crate::rows::{is_unique_on, read_as_sets, select_list};
use logic::constant::Constant;

crate::rule! {
    /// A `UNION` can be a `UNION ALL`.
    ///
    /// ## Why
    /// `UNION` holds all rows in memory to remove duplicates. There are none between branches that each have their own
    /// literal in a column; the fix is safe if no branch has duplicates of its own either. `IN` and `EXISTS` do not see
    /// duplicates at all.
    ///
    /// ## Example
    /// ```sql
    /// SELECT 'nations', count(*) FROM nation UNION SELECT 'regions', count(*) FROM region
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT 'nations', count(*) FROM nation UNION ALL SELECT 'regions', count(*) FROM region
    /// ```
    name: "needless-union-distinct", severity: Hint, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let mut readers = None;
    for (id, scan) in tree.scans() {
        let ScanKind::SetOperation {
            operator: SetOperator::Union,
            is_distinct: true,
            inputs,
        } = &scan.kind
        else {
            continue;
        };
        let is_asked = |(_, reader): &(ScanId, &str)| matches!(*reader, "IN" | "EXISTS");
        let readers = readers.get_or_insert_with(|| {
            read_as_sets(tree)
                .filter(is_asked)
                .map(|it| it.0)
                .collect::<FxHashSet<_>>()
        });
        let (message, safety) = if readers.contains(&id) {
            (
                "the subquery gives the same answer with duplicates",
                Safety::Safe,
            )
        } else if scan.is_open
            || !(0..scan.columns.len()).any(|position| tells_apart(tree, inputs, position))
        {
            continue;
        } else if inputs
            .iter()
            .all(|input| stays_distinct(tree, *input, scan))
        {
            ("these branches have no duplicates to remove", Safety::Safe)
        } else {
            (
                "no row is in two branches, so this removes only duplicates within one",
                Safety::Unsafe,
            )
        };
        report(cx, scan.span, message, safety);
    }
}

/// Whether each branch has another literal at a position.
fn tells_apart(tree: &Tree, branches: &[ScanId], position: usize) -> bool {
    let mut seen = FxHashSet::default();
    branches.iter().all(|branch| {
        let items = select_list(tree, *branch).filter(|(project, items)| {
            !tree[*project].is_open && items.len() == tree[*branch].columns.len()
        });
        let is_cast_to_float = |column: &ColumnId| {
            matches!(
                tree[*column].ty,
                catalog::Type::Real | catalog::Type::Double
            )
        };
        let value = items.filter(|_| {
            !tree[*branch]
                .columns
                .get(position)
                .is_some_and(is_cast_to_float)
        });
        let value = value.and_then(|(_, items)| tree.value(*items.get(position)?));
        // A grouping set can turn a key into NULL.
        let value = value.filter(|value| matches!(tree[*value].kind, ExprKind::Literal(_)));
        value
            .and_then(|value| Constant::as_written(tree, value))
            .is_some_and(|value| seen.insert(value))
    })
}

/// A cast to the union's type could make two values one, so only columns that need none count.
fn stays_distinct(tree: &Tree, branch: ScanId, union: &Scan) -> bool {
    let columns = tree[branch].columns.iter().zip(&union.columns);
    let typed: Vec<ColumnId> = columns
        .filter(|(_, merged)| tree[**merged].ty.is_known())
        .map(|(own, _)| *own)
        .collect();
    // Another rule removes a branch's `DISTINCT` for the sake of this `UNION`, maybe in the same pass.
    !matches!(tree[branch].kind, ScanKind::Distinct { .. }) && is_unique_on(tree, branch, &typed)
}

fn report(cx: &mut Context<'_>, span: Span, message: &str, safety: Safety) -> Option<()> {
    let node = cx
        .node::<ast::SetOperation>(span)
        .filter(|node| node.corresponding().next().is_none())?;
    let fix = cx.fix("Use `UNION ALL`", safety, |editor| {
        for element in node.syntax().children_with_tokens() {
            match element.kind() {
                SyntaxKind::UNION_KW => {
                    editor.insert(element.text_range().end(), cx.keywords(" ALL"))
                }
                SyntaxKind::DISTINCT_KW => editor.remove(element.text_range()),
                _ => {}
            }
        }
    });
    cx.report(node.op_token()?.text_range(), message).fix(fix);
    Some(())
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
            "SELECT 'a' UNION DISTINCT SELECT 'bb' UNION DISTINCT SELECT 'c'",
            expect![[r#"
            UNION: these branches have no duplicates to remove
              Safe: SELECT 'a' UNION ALL SELECT 'bb' UNION ALL SELECT 'c'
        "#]],
        );
        check(
            &RULE,
            "SELECT DISTINCT 1, name FROM nation UNION SELECT DISTINCT 2, name FROM region",
            expect![[r#"
            UNION: no row is in two branches, so this removes only duplicates within one
              Unsafe: SELECT DISTINCT 1, name FROM nation UNION ALL SELECT DISTINCT 2, name FROM region
        "#]],
        );
        check(
            &RULE,
            "SELECT 1, a FROM t UNION SELECT 2, a FROM u",
            expect![[r#"
            UNION: no row is in two branches, so this removes only duplicates within one
              Unsafe: SELECT 1, a FROM t UNION ALL SELECT 2, a FROM u
        "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM t WHERE a IN (SELECT a FROM u UNION SELECT a FROM v)",
            expect![[r#"
            UNION: the subquery gives the same answer with duplicates
              Safe: SELECT 1 FROM t WHERE a IN (SELECT a FROM u UNION ALL SELECT a FROM v)
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT a FROM t UNION SELECT a FROM u",
                "SELECT 'a' UNION SELECT 'b' UNION SELECT 'a'",
                "SELECT 1 UNION SELECT 1.0",
                "SELECT 1, * FROM t UNION SELECT 2, * FROM u",
                "SELECT 1 AS a, 2 AS b UNION CORRESPONDING SELECT 2 AS b, 1 AS a",
            ],
        );
    }
}
