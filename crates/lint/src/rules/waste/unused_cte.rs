use semantics::tree::*;
use semantics::{Fix, Safety};
use syntax::ast;

use crate::Context;
use crate::rows::cte_uses;

crate::rule! {
    /// Nothing reads a CTE.
    ///
    /// ## Why
    /// Trino does not run it. It is either left over, or the query reads the wrong relation in its place.
    ///
    /// ## Example
    /// ```sql
    /// WITH large AS (SELECT * FROM orders WHERE totalprice > 1000) SELECT count(*) FROM orders
    /// ```
    /// Use instead:
    /// ```sql
    /// WITH large AS (SELECT * FROM orders WHERE totalprice > 1000) SELECT count(*) FROM large
    /// ```
    name: "unused-cte", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    // After an error, a misspelt name may be the use.
    if tree.ctes().len() == 0 || cx.analysis.has_errors() {
        return;
    }
    let uses = cte_uses(tree);
    for (_, cte) in tree.ctes().filter(|(id, _)| uses[id.index()] == 0) {
        let fix = remove(cx, cte);
        cx.report(cte.declaration, format!("`{}` is never used", cte.name))
            .fixes
            .extend(fix);
    }
}

fn remove(cx: &Context<'_>, cte: &Cte) -> Option<Fix> {
    let node = cx.node::<ast::Cte>(cte.declaration)?;
    Some(
        cx.fix(format!("Remove `{}`", cte.name), Safety::Safe, |editor| {
            editor.remove_cte(&node)
        }),
    )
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
            "WITH a AS (SELECT 1), b AS (SELECT 2), c AS (SELECT 3) SELECT * FROM b",
            expect![[r#"
            a: `a` is never used
              Safe: WITH b AS (SELECT 2), c AS (SELECT 3) SELECT * FROM b
            c: `c` is never used
              Safe: WITH a AS (SELECT 1), b AS (SELECT 2) SELECT * FROM b
        "#]],
        );
        check(
            &RULE,
            "WITH RECURSIVE a (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM a WHERE n < 3) SELECT 1",
            expect![[r#"
                a: `a` is never used
                  Safe: SELECT 1
            "#]],
        );
        check(
            &RULE,
            "WITH a AS (SELECT ?) SELECT ?",
            expect![[r#"
            a: `a` is never used
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &["WITH a AS (SELECT 1), b AS (TABLE a) SELECT (SELECT * FROM B)"],
        );
    }
}
