use logic::constant::written;
use plan::joins::{FromClause, Link, Place, conjuncts};
use rewrite::Fragment;
use semantics::tree::*;
use semantics::{Fix, Safety, Severity};
use syntax::ast::{self, AstNode};

use crate::Context;
use logic::nulls::{Nulls, not_null_operand};

crate::rule! {
    /// A `WHERE` drops the very rows that an outer join adds.
    ///
    /// ## Why
    /// An outer join fills the missing side with NULLs. A condition on that side is not true for them, so the join
    /// acts as an inner one. Either the condition belongs in `ON`, or the join should say what it is. A plain
    /// `IS NOT NULL` is taken to be on purpose.
    ///
    /// Mostly an inner join is what was meant, and the finding is an info. It is a warning if the query prepares for
    /// the missing rows: it counts a column of that side, tests it for NULL or gives its sum a default.
    ///
    /// ## Example
    /// ```sql
    /// SELECT c.name, o.totalprice
    /// FROM customer c LEFT JOIN orders o ON o.custkey = c.custkey
    /// WHERE o.orderstatus = 'F'
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT c.name, o.totalprice
    /// FROM customer c LEFT JOIN orders o ON o.custkey = c.custkey AND o.orderstatus = 'F'
    /// ```
    name: "cancelled-outer-join", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let clauses = cx.clauses();
    for clause in &clauses.all {
        let Some(filter) = clause.filter else {
            continue;
        };
        if clause
            .links
            .iter()
            .all(|link| padded_sides(tree, link).next().is_none())
        {
            continue;
        }
        let group_of = |column| match clauses.place(tree, clause, column) {
            Place::Relation(index) => Some(index),
            _ => None,
        };
        let subject_of = |id: ExprId| group_of(tree[id].as_column()?);
        let nulls = Nulls { tree, subject_of };
        // For each relation, the term to report: one that shows intent if there is any, or else the first.
        let is_deliberate = |term: ExprId| not_null_operand(tree, term).is_some();
        let mut rejections: Vec<(usize, ExprId)> = conjuncts(tree, filter)
            .flat_map(|term| {
                nulls
                    .rejected_by(term)
                    .into_iter()
                    .map(move |it| (it, term))
            })
            .collect();
        rejections.sort_by_key(|&(relation, term)| (relation, !is_deliberate(term)));
        rejections.dedup_by_key(|(relation, _)| *relation);
        for link in &clause.links {
            for side in padded_sides(tree, link) {
                let first = rejections
                    .get(rejections.partition_point(|(relation, _)| *relation < side.start));
                if let Some(&(_, term)) = first
                    .filter(|(relation, term)| side.contains(relation) && !is_deliberate(*term))
                {
                    let is_of_side = |column| group_of(column).is_some_and(|it| side.contains(&it));
                    let severity = match prepares_for_missing_rows(tree, filter, is_of_side) {
                        true => RULE.severity,
                        false => Severity::Info,
                    };
                    report(cx, clause, link, term, severity);
                }
            }
        }
    }
}

/// Whether something outside the filter handles a NULL in a column of the padded side.
fn prepares_for_missing_rows(
    tree: &Tree,
    filter: ExprId,
    is_of_side: impl Fn(ColumnId) -> bool,
) -> bool {
    let reads_side = |value: ExprId| {
        let expr = written(tree, value);
        // In `coalesce(sum(o.price), 0)` the default is for the sum of no rows.
        let value = expr
            .operands
            .first()
            .filter(|_| expr.is_aggregate())
            .map_or(expr, |it| written(tree, *it));
        value.as_column().is_some_and(&is_of_side)
    };
    tree.exprs().any(|(_, expr)| {
        let handles_null = match &expr.kind {
            ExprKind::IsNull { negated } => !negated,
            // A default for a plain column is mostly a habit, or for NULLs that the table holds.
            ExprKind::Coalesce => expr
                .operands
                .first()
                .is_some_and(|it| written(tree, *it).is_aggregate()),
            ExprKind::Call(call) => call.name == "count",
            _ => false,
        };
        handles_null
            && !tree[filter].span.contains_range(expr.span)
            && expr.operands.first().is_some_and(|it| reads_side(*it))
    })
}

fn padded_sides<'a>(
    tree: &Tree,
    link: &'a Link,
) -> impl Iterator<Item = &'a std::ops::Range<usize>> + use<'a> {
    let kind = link.join(tree).kind;
    let sides = [(&link.left, JoinKind::Right), (&link.right, JoinKind::Left)];
    sides
        .into_iter()
        .filter(move |(_, padding)| kind == *padding || kind == JoinKind::Full)
        .map(|(side, _)| side)
}

fn report(
    cx: &mut Context<'_>,
    clause: &FromClause,
    link: &Link,
    term: ExprId,
    severity: Severity,
) -> Option<()> {
    let tree = cx.tree;
    let join = link.join(cx.tree);
    let node = cx.node::<ast::Join>(tree[link.scan].span)?;
    let first_keyword = node
        .left_token()
        .or(node.right_token())
        .or(node.full_token())?;
    let keywords = first_keyword
        .text_range()
        .cover(node.join_token()?.text_range());
    let mut fixes = Vec::new();
    if join.kind != JoinKind::Full {
        fixes.extend(move_to_on(cx, clause, link, &node, term));
        // The result stays, but so does the likely mistake, and then out of sight.
        fixes.push(cx.fix("Make it an inner join", Safety::Unsafe, |it| {
            it.replace(keywords, cx.keywords("INNER JOIN"))
        }));
    }
    let name = first_keyword.text().to_uppercase();
    let finding = cx.report(
        tree[term].span,
        format!("this drops rows that the {name} JOIN keeps for want of a match"),
    );
    finding.severity = severity;
    finding
        .help("put the condition in the join's `ON`, or write the join that is meant")
        .related(keywords, "fills the columns of the missing side with NULL")
        .fixes = fixes;
    Some(())
}

fn move_to_on(
    cx: &Context<'_>,
    clause: &FromClause,
    link: &Link,
    node: &ast::Join,
    term: ExprId,
) -> Option<Fix> {
    let is_visible =
        |place| matches!(place, Place::Relation(index) if link.relations().contains(&index));
    if !cx.clauses().places(cx.tree, clause, term).all(is_visible) {
        return None;
    }
    let condition = node.on_clause()?.condition()?;
    let term = rewrite::expr_at(&cx.root, cx.tree[term].span)?;
    let filter = term.syntax().ancestors().find_map(ast::WhereClause::cast)?;
    Some(
        cx.fix("Move the condition into `ON`", Safety::Unsafe, |editor| {
            cx.add_term(editor, &condition, Fragment::expr(&term));
            editor.remove_conjuncts(&filter, &[term]);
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
            "select 1 from a left outer join b on a.k = b.k or a.j = b.j where a.x = 1 and (lower(b.s) = 'x' or b.y > 2) and b.z = 1",
            expect![[r#"
                lower(b.s) = 'x' or b.y > 2: this drops rows that the LEFT JOIN keeps for want of a match
                  help: put the condition in the join's `ON`, or write the join that is meant
                  Unsafe: select 1 from a left outer join b on (a.k = b.k or a.j = b.j) and (lower(b.s) = 'x' or b.y > 2) where a.x = 1 and b.z = 1
                  Unsafe: select 1 from a inner join b on a.k = b.k or a.j = b.j where a.x = 1 and (lower(b.s) = 'x' or b.y > 2) and b.z = 1
            "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM a RIGHT JOIN b USING (k) WHERE a.x IN (1, 2)",
            expect![[r#"
            a.x IN (1, 2): this drops rows that the RIGHT JOIN keeps for want of a match
              help: put the condition in the join's `ON`, or write the join that is meant
              Unsafe: SELECT 1 FROM a INNER JOIN b USING (k) WHERE a.x IN (1, 2)
        "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM nation n FULL JOIN region r ON n.regionkey = r.regionkey WHERE nationkey > 3",
            expect![[r#"
                nationkey > 3: this drops rows that the FULL JOIN keeps for want of a match
                  help: put the condition in the join's `ON`, or write the join that is meant
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM a LEFT JOIN b ON a.k = b.k WHERE b.k IS NULL AND a.x = 1 AND x = 1",
                "SELECT 1 FROM a LEFT JOIN b ON a.k = b.k WHERE b.x = 1 OR b.x IS NULL",
                "SELECT 1 FROM a LEFT JOIN b ON a.k = b.k WHERE b.x = 1 OR a.x = 1",
                "SELECT 1 FROM a LEFT JOIN b ON a.k = b.k WHERE coalesce(b.x, 0) = 0 AND b.y IS DISTINCT FROM 1 AND udf(b.x)",
                "SELECT 1 FROM a LEFT JOIN b ON a.k = b.k WHERE b.x = 1 AND b.k IS NOT NULL",
                "SELECT 1 FROM a LEFT JOIN b ON a.k = b.k WHERE NOT b.k IS NULL",
                "SELECT 1 FROM a LEFT JOIN b ON a.k = b.k WHERE concat_ws(',', a.s, b.s) = '' AND a.x IN (b.x, 1)",
                "SELECT 1 FROM a LEFT JOIN b USING (k) WHERE k = 1",
                "SELECT 1 FROM a FULL JOIN b USING (k) WHERE k = 1",
            ],
        );
    }

    #[test]
    fn warns_only_if_the_query_expects_the_missing_rows() {
        let severity = |value: &str| {
            let sql = format!(
                "SELECT {value} FROM customer c LEFT JOIN orders o ON o.custkey = c.custkey WHERE o.orderstatus = 'F'"
            );
            crate::testing::findings(&RULE, &sql)[0].severity.name()
        };
        let values = [
            "count(o.orderkey)",
            "coalesce(sum(o.totalprice), 0)",
            "o.clerk IS NULL",
            "o.clerk",
            "coalesce(c.name, '')",
        ];
        assert_eq!(
            values.map(severity),
            ["warning", "warning", "warning", "info", "info"]
        );
    }
}
