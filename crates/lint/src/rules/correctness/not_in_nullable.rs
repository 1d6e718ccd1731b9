use logic::nulls::Nulls;
use semantics::tree::*;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};

use crate::Context;
use crate::rows::{MAX_STEPS, copied_column, row_source, select_list};
use logic::constant::is_null;

crate::rule! {
    /// `NOT IN` looks through values that can be NULL.
    ///
    /// ## Why
    /// One NULL among the values makes `NOT IN` NULL or false for every row, so the query returns nothing. The rule
    /// knows that a value can be NULL from a column's definition or from the query itself; a table that is not known
    /// gives no finding.
    ///
    /// ## Example
    /// ```sql
    /// CREATE TABLE lake.shop.blocked (custkey bigint);
    /// SELECT name FROM customer WHERE custkey NOT IN (SELECT custkey FROM lake.shop.blocked)
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE TABLE lake.shop.blocked (custkey bigint);
    /// SELECT name FROM customer c
    /// WHERE NOT EXISTS (SELECT 1 FROM lake.shop.blocked b WHERE b.custkey = c.custkey)
    /// ```
    name: "not-in-nullable", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, outer) in tree.exprs() {
        let is_under_not = matches!(outer.kind, ExprKind::Not);
        let expr = if is_under_not {
            &tree[outer.operands[0]]
        } else {
            outer
        };
        match &expr.kind {
            ExprKind::InList { negated } if *negated != is_under_not => {
                if let Some(null) = expr.operands[1..].iter().find(|item| is_null(tree, **item)) {
                    cx.report(
                        tree[*null].span,
                        "with a NULL in its list, `NOT IN` is never true",
                    )
                    .help("take the NULL out: `NOT IN` leaves out the rows with a NULL anyway");
                }
            }
            ExprKind::Subquery(subquery) => {
                let is_exclusion = match subquery.kind {
                    SubqueryKind::In { negated } => negated != is_under_not,
                    SubqueryKind::Quantified {
                        comparison: Comparison::NotEqual,
                        all: true,
                    } => !is_under_not,
                    _ => false,
                };
                if is_exclusion
                    && let [column] = tree[subquery.scan].columns[..]
                    && can_be_null(cx, subquery.scan, column)
                {
                    let fix = leave_out_nulls(cx, subquery.scan);
                    cx.report(
                        outer.span,
                        "this is true for no row at all once the subquery returns a NULL",
                    )
                    .help("use `NOT EXISTS`, or leave NULLs out of the subquery")
                    .fixes
                    .extend(fix);
                }
            }
            _ => {}
        }
    }
}

/// Follows a column down to where it is made. It is `true` only on evidence that nothing on the way rules out.
fn can_be_null(cx: &Context<'_>, mut scan: ScanId, mut column: ColumnId) -> bool {
    let tree = cx.tree;
    for _ in 0..MAX_STEPS {
        let is_rejected_by = |condition| may_reject_nulls(tree, condition, column);
        let is_made_here = match &tree[scan].kind {
            ScanKind::Filter { predicate, .. }
                if is_rejected_by(*predicate) || is_vague(tree, *predicate) =>
            {
                return false;
            }
            ScanKind::Table(table) => return is_nullable_in_table(cx, table, column),
            ScanKind::Join(join) => {
                let Some(maker) = cx
                    .clauses()
                    .maker(tree, column)
                    .filter(|maker| *maker != scan)
                else {
                    return false;
                };
                let (side, padding) = if maker <= join.left {
                    (join.left, JoinKind::Right)
                } else {
                    (join.right, JoinKind::Left)
                };
                if join.kind == padding || join.kind == JoinKind::Full {
                    return true;
                }
                if join.kind == JoinKind::Inner && join.condition.is_some_and(is_rejected_by) {
                    return false;
                }
                scan = side;
                continue;
            }
            ScanKind::Project { computed, .. } => computed.contains(&column),
            ScanKind::Aggregate(_) | ScanKind::CteReference(_) => true,
            _ => false,
        };
        if is_made_here {
            let value = tree
                .value(column)
                .map(|value| &tree[without_casts(tree, value)]);
            match copied_column(tree, column).or_else(|| value?.as_column()) {
                Some(input) => column = input,
                None => {
                    return value.is_some_and(|value| makes_nulls(tree, value))
                        && !is_filtered(tree, scan);
                }
            }
        }
        scan = match (&tree[scan].kind, row_source(tree, scan)) {
            (ScanKind::Aggregate(aggregate), _) => aggregate.input,
            (_, Some(input)) => input,
            _ => return false,
        };
    }
    false
}

/// It errs towards yes: a function that is not known, or a subquery, may rule out NULL in ways that cannot be seen.
fn may_reject_nulls(tree: &Tree, condition: ExprId, column: ColumnId) -> bool {
    let is_column = |id: ExprId| tree[id].as_column() == Some(column);
    let nulls = Nulls {
        tree,
        subject_of: |id| is_column(id).then_some(()),
    };
    if !nulls.rejected_by(condition).is_empty() {
        return true;
    }
    let expr = &tree[condition];
    let mut terms = expr
        .operands
        .iter()
        .map(|it| with_stack(|| may_reject_nulls(tree, *it, column)));
    match expr.kind {
        ExprKind::And => terms.any(|it| it),
        ExprKind::Or => terms.all(|it| it),
        ExprKind::IsNull { .. } | ExprKind::Compare(Comparison::Distinct)
            if is_column(expr.operands[0]) =>
        {
            false
        }
        _ => tree.descendants(condition).any(|(id, it)| {
            is_column(id)
                || it
                    .as_subquery()
                    .is_some_and(|it| it.outer_columns.contains(&column))
        }),
    }
}

/// A name that may belong to any of several unknown tables may be the column in question.
fn is_vague(tree: &Tree, condition: ExprId) -> bool {
    tree.descendants(condition)
        .filter_map(|(_, it)| it.as_column())
        .any(|it| matches!(tree[it].origin, Origin::Unknown(None)))
}

/// A `WHERE` below a computed value may rule out just the rows in which it is NULL.
fn is_filtered(tree: &Tree, scan: ScanId) -> bool {
    row_source(tree, scan).is_some_and(|input| matches!(tree[input].kind, ScanKind::Filter { .. }))
}

fn is_nullable_in_table(cx: &Context<'_>, scan: &TableScan, column: ColumnId) -> bool {
    let Origin::Table { index, .. } = cx.tree[column].origin else {
        return false;
    };
    let Some(table) = scan
        .table
        .as_ref()
        .filter(|table| table.kind == catalog::TableKind::Table)
    else {
        return false;
    };
    let column = &table.columns[index];
    let settings = cx.settings();
    let is_metadata = scan.name.schema == "information_schema"
        || scan.name.table.contains('$')
        || settings.connector(&scan.name.catalog) == Some("system");
    let has_no_nulls = || {
        let statistics = settings.table_statistics(&scan.name);
        statistics.is_some_and(|it| {
            it.columns
                .get(&column.name)
                .is_some_and(|it| it.null_fraction == Some(0.0))
        })
    };
    column.is_nullable && column.ty.is_known() && !is_metadata && !has_no_nulls()
}

fn without_casts(tree: &Tree, mut id: ExprId) -> ExprId {
    while matches!(
        tree[id].kind,
        ExprKind::Cast(CastKind::Implicit | CastKind::Explicit)
    ) {
        id = tree[id].operands[0];
    }
    id
}

fn makes_nulls(tree: &Tree, expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Literal(Literal::Null)
        | ExprKind::NullIf
        | ExprKind::Try
        | ExprKind::Cast(CastKind::Try) => true,
        ExprKind::Case | ExprKind::If => {
            expr.operands.len().is_multiple_of(2)
                || expr.operands.iter().any(|it| is_null(tree, *it))
        }
        _ => false,
    }
}

fn leave_out_nulls(cx: &Context<'_>, query: ScanId) -> Option<Fix> {
    let select = cx.node::<ast::Select>(cx.tree[select_list(cx.tree, query)?.0].span)?;
    let ast::SelectItem::SelectExpr(item) = select.select_clause()?.items().next()? else {
        return None;
    };
    let test = rewrite::Fragment::expr(&item.expr()?).at_least(rewrite::Precedence::Primary);
    let test = test.then(cx.keywords(" IS NOT NULL"));
    let from = select.from_clause()?.syntax().text_range();
    Some(cx.fix(
        "Leave NULLs out of the subquery",
        Safety::Unsafe,
        |editor| match select.where_clause().and_then(|it| it.condition()) {
            Some(condition) => cx.add_term(editor, &condition, test),
            None => editor.insert(
                from.end(),
                rewrite::Fragment::from(cx.keywords(" WHERE ")).then(test),
            ),
        },
    ))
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
            "SELECT 1 FROM t WHERE a NOT IN (1, NULL) AND NOT b IN (NULL)",
            expect![[r#"
            NULL: with a NULL in its list, `NOT IN` is never true
              help: take the NULL out: `NOT IN` leaves out the rows with a NULL anyway
            NULL: with a NULL in its list, `NOT IN` is never true
              help: take the NULL out: `NOT IN` leaves out the rows with a NULL anyway
        "#]],
        );
        check(
            &RULE,
            "CREATE TABLE b (k int, f int); SELECT 1 FROM t WHERE a NOT IN (SELECT DISTINCT k FROM b WHERE f = 1 OR k = 2)",
            expect![[r#"
                a NOT IN (SELECT DISTINCT k FROM b WHERE f = 1 OR k = 2): this is true for no row at all once the subquery returns a NULL
                  help: use `NOT EXISTS`, or leave NULLs out of the subquery
                  Unsafe: CREATE TABLE b (k int, f int); SELECT 1 FROM t WHERE a NOT IN (SELECT DISTINCT k FROM b WHERE (f = 1 OR k = 2) AND k IS NOT NULL)
            "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM t WHERE a <> ALL (SELECT v.k FROM u LEFT JOIN v ON u.k = v.k)",
            expect![[r#"
            a <> ALL (SELECT v.k FROM u LEFT JOIN v ON u.k = v.k): this is true for no row at all once the subquery returns a NULL
              help: use `NOT EXISTS`, or leave NULLs out of the subquery
              Unsafe: SELECT 1 FROM t WHERE a <> ALL (SELECT v.k FROM u LEFT JOIN v ON u.k = v.k WHERE v.k IS NOT NULL)
        "#]],
        );
        check(
            &RULE,
            "WITH c AS (SELECT nullif(k, 0) AS k FROM u) SELECT 1 FROM t WHERE a NOT IN (SELECT k FROM c)",
            expect![[r#"
                a NOT IN (SELECT k FROM c): this is true for no row at all once the subquery returns a NULL
                  help: use `NOT EXISTS`, or leave NULLs out of the subquery
                  Unsafe: WITH c AS (SELECT nullif(k, 0) AS k FROM u) SELECT 1 FROM t WHERE a NOT IN (SELECT k FROM c WHERE k IS NOT NULL)
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM t WHERE a NOT IN (SELECT k FROM u) AND a IN (1, NULL)",
                "SELECT 1 FROM customer WHERE custkey NOT IN (SELECT custkey FROM orders)",
                "CREATE TABLE lake.shop.b (k int NOT NULL); SELECT 1 FROM t WHERE a NOT IN (SELECT k FROM lake.shop.b)",
                "CREATE TABLE b (k int); SELECT 1 FROM t WHERE a NOT IN (SELECT k FROM b WHERE abs(k) > 0 GROUP BY k)",
                "CREATE TABLE b (k int); SELECT 1 FROM t WHERE a NOT IN (SELECT b.k FROM b JOIN u ON b.k = u.k)",
                "CREATE TABLE b (k int); SELECT 1 FROM t WHERE a NOT IN (SELECT k FROM b WHERE coalesce(k, 0) > 0)",
                "CREATE TABLE b (k int); SELECT 1 FROM t WHERE a NOT IN (SELECT coalesce(k, 0) FROM b)",
                "SELECT 1 FROM t WHERE a NOT IN (SELECT v.k FROM u LEFT JOIN v ON u.k = v.k WHERE v.k IS NOT NULL)",
            ],
        );
    }
}
