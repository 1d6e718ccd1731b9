use catalog::{Trait, Type};
use rewrite::{Fragment, Precedence};
use semantics::tree::*;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};

use crate::Context;
use crate::rows::{MAX_STEPS, copied_column};
use logic::constant::{string, written};

crate::rule! {
    /// A timestamp's inclusive upper bound is a date.
    ///
    /// ## Why
    /// The date stands for the midnight at its start, so `BETWEEN` and `<=` leave out all of the last day but its
    /// first instant.
    ///
    /// ## Example
    /// ```sql
    /// SELECT query FROM system.runtime.queries WHERE created BETWEEN DATE '2025-03-01' AND DATE '2025-03-31'
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT query FROM system.runtime.queries WHERE created >= DATE '2025-03-01' AND created < DATE '2025-04-01'
    /// ```
    name: "last-day-dropped", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let (value, high) = match (&expr.kind, &expr.operands[..]) {
            (
                ExprKind::Between {
                    symmetric: false, ..
                },
                &[value, _, high],
            ) => (value, high),
            (ExprKind::Compare(Comparison::LessOrEqual), &[value, high])
                if is_literal(tree, high) =>
            {
                (value, high)
            }
            _ => continue,
        };
        if has_time_of_day(tree, value) && is_whole_day(tree, high) {
            let fix = end_before_next_day(cx, expr.span);
            cx.report(
                expr.span,
                "this ends at the midnight that starts its last day",
            )
            .help("compare with `<` and the day after")
            .fixes
            .extend(fix);
        }
    }
}

fn is_literal(tree: &Tree, id: ExprId) -> bool {
    matches!(written(tree, id).kind, ExprKind::Literal(_))
}

/// A computed timestamp may have been cut to midnight, so this takes only what comes straight from a table or a clock.
fn has_time_of_day(tree: &Tree, id: ExprId) -> bool {
    let expr = written(tree, id);
    matches!(expr.ty, Type::Timestamp { .. })
        && match &expr.kind {
            ExprKind::Column(column) => {
                let copies = std::iter::successors(Some(*column), |it| copied_column(tree, *it));
                copies
                    .take(MAX_STEPS)
                    .any(|it| matches!(tree[it].origin, Origin::Table { .. }))
            }
            ExprKind::Call(call) => call.has(Trait::GivesTimeOfDay),
            ExprKind::Special(Special::AtTimeZone) | ExprKind::Field(_) => true,
            _ => false,
        }
}

/// A computed bound is most likely the day after already.
fn is_whole_day(tree: &Tree, id: ExprId) -> bool {
    let expr = written(tree, id);
    match &expr.kind {
        ExprKind::Literal(Literal::Typed(text)) => expr.ty == Type::Date || !text.contains(':'),
        ExprKind::Column(_) => expr.ty == Type::Date,
        ExprKind::Call(call) if call.name == "last_day_of_month" => true,
        ExprKind::Call(call) if call.name != "date" => false,
        ExprKind::Cast(_) | ExprKind::Call(_) => expr
            .operands
            .first()
            .and_then(|it| string(tree, *it))
            .is_some_and(|text| !text.contains(':')),
        _ => false,
    }
}

fn end_before_next_day(cx: &Context<'_>, span: Span) -> Option<Fix> {
    let node = rewrite::expr_at(&cx.root, span)?;
    let old = |expr: Option<ast::Expr>| Some(Fragment::from(expr?.syntax().text_range()));
    let before = |value, high| {
        Some(
            old(value)?
                .then(" < ")
                .then(old(high)?)
                .then(cx.keywords(" + INTERVAL '1' DAY")),
        )
    };
    let new = match &node {
        ast::Expr::ComparisonExpr(it) => before(it.lhs(), it.rhs())?.binding(Precedence::Predicate),
        ast::Expr::BetweenExpr(it) if it.not_token().is_none() => {
            let from = old(it.operand())?.then(" >= ").then(old(it.low())?);
            from.then(cx.keywords(" AND "))
                .then(before(it.operand(), it.high())?)
                .binding(Precedence::And)
        }
        _ => return None,
    };
    Some(
        cx.fix("Include the whole last day", Safety::Unsafe, |editor| {
            editor.replace_expr(&node, new)
        }),
    )
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_silent, project};

    #[test]
    fn reports() {
        check(
            &RULE,
            "CREATE TABLE lake.s.e (at timestamp); SELECT 1 FROM lake.s.e WHERE NOT at BETWEEN DATE '2025-01-01' AND date('2025-01-31')",
            expect![[r#"
                at BETWEEN DATE '2025-01-01' AND date('2025-01-31'): this ends at the midnight that starts its last day
                  help: compare with `<` and the day after
                  Unsafe: CREATE TABLE lake.s.e (at timestamp); SELECT 1 FROM lake.s.e WHERE NOT (at >= DATE '2025-01-01' AND at < date('2025-01-31') + INTERVAL '1' DAY)
            "#]],
        );
        check(
            &RULE,
            "CREATE TABLE lake.s.e (at timestamp); SELECT 1 FROM lake.s.e WHERE at <= TIMESTAMP '2025-01-31'",
            expect![[r#"
                at <= TIMESTAMP '2025-01-31': this ends at the midnight that starts its last day
                  help: compare with `<` and the day after
                  Unsafe: CREATE TABLE lake.s.e (at timestamp); SELECT 1 FROM lake.s.e WHERE at < TIMESTAMP '2025-01-31' + INTERVAL '1' DAY
            "#]],
        );
    }

    #[test]
    fn date_may_lack_its_argument() {
        let project = project();
        let file = project.unlisted_file(
            "SELECT 1 FROM system.runtime.queries WHERE created BETWEEN now() AND date()",
        );
        assert!(
            crate::check(&project.db, file, &Default::default())
                .iter()
                .all(|it| it.code != RULE.name)
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM t WHERE at BETWEEN DATE '2025-01-01' AND DATE '2025-01-31'",
                "SELECT 1 FROM orders WHERE orderdate BETWEEN DATE '2025-01-01' AND DATE '2025-01-31'",
                "CREATE TABLE lake.s.e (at timestamp); SELECT 1 FROM lake.s.e WHERE at BETWEEN DATE '2025-01-01' AND TIMESTAMP '2025-01-31 23:59:59.999'",
                "CREATE TABLE lake.s.e (at timestamp); SELECT 1 FROM (SELECT date_trunc('day', at) AS d FROM lake.s.e) WHERE d <= DATE '2025-01-31'",
            ],
        );
    }
}
