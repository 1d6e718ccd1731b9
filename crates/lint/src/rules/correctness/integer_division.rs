use catalog::{Trait, Type};
use rewrite::Fragment;
use rustc_hash::FxHashSet;
use semantics::tree::*;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};

use crate::Context;
use logic::constant::{integer, written};

crate::rule! {
    /// A ratio is computed by dividing integers.
    ///
    /// ## Why
    /// Dividing integers drops the fraction, so a share comes out as 0. The rule takes a division for a ratio if its
    /// result is then rounded, multiplied by 100 or used as a fraction, if it divides one count or sum by another, or
    /// if it is named like one.
    ///
    /// ## Example
    /// ```sql
    /// SELECT count_if(orderstatus = 'F') / count(*) FROM orders
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT CAST(count_if(orderstatus = 'F') AS double) / count(*) FROM orders
    /// ```
    name: "integer-division", severity: Warning, default: true, check: check,
}

const RATIO_WORDS: &[&str] = &[
    "ratio",
    "pct",
    "percent",
    "percentage",
    "share",
    "fraction",
    "proportion",
];

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    if !tree.exprs().any(|(_, expr)| is_division(expr)) {
        return;
    }
    let division = |id: ExprId| Some(tree.written(id)).filter(|id| is_division(&tree[*id]));
    let mut ratios = Vec::new();
    let mut floored = FxHashSet::default();
    for (id, expr) in tree.exprs() {
        if is_division(expr) && divides_like_a_ratio(tree, expr) {
            ratios.push(id);
        }
        for (index, operand) in expr.operands.iter().enumerate() {
            let Some(operand) = division(*operand) else {
                continue;
            };
            if expr
                .as_call()
                .is_some_and(|call| call.has(Trait::RoundsDown))
            {
                floored.insert(operand);
            } else if wants_fraction(tree, expr, index, &tree[operand]) {
                ratios.push(operand);
            }
        }
    }
    for (id, column) in tree.columns() {
        let is_ratio = |name: &str| {
            name.split('_')
                .any(|word| RATIO_WORDS.iter().any(|it| word.eq_ignore_ascii_case(it)))
        };
        let named = tree
            .value(id)
            .and_then(division)
            .filter(|_| column.name.as_deref().is_some_and(is_ratio));
        // `100 * part / whole` is a percentage in whole numbers, and a literal divisor mostly changes the unit.
        ratios.extend(named.filter(|it| {
            written(tree, tree[*it].operands[0]).kind != ExprKind::Arithmetic(Arithmetic::Multiply)
                && integer(tree, tree[*it].operands[1]).is_none()
        }));
    }
    for id in ratios.into_iter().filter(|id| !floored.contains(id)) {
        let fix = divide_doubles(cx, tree[id].span);
        cx.report(tree[id].span, "dividing integers drops the fraction")
            .help("cast one side to `double` or `decimal` first")
            .fixes
            .extend(fix);
    }
}

fn is_division(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Arithmetic(Arithmetic::Divide)) && expr.ty.is_integral()
}

fn divides_like_a_ratio(tree: &Tree, division: &Expr) -> bool {
    let is_total = |id: ExprId| {
        let mut expr = written(tree, id);
        if matches!(expr.kind, ExprKind::NullIf) {
            expr = written(tree, expr.operands[0]);
        }
        expr.as_call().is_some_and(|call| call.has(Trait::Tallies))
    };
    let dividend = division.operands[0];
    let divisor = division.operands[1];
    match integer(tree, dividend).zip(integer(tree, divisor)) {
        Some((dividend, divisor)) => {
            dividend != 0 && dividend.unsigned_abs() < divisor.unsigned_abs()
        }
        None => is_total(dividend) && is_total(divisor),
    }
}

/// Whether the expression around a division shows that a fraction was expected.
fn wants_fraction(tree: &Tree, parent: &Expr, index: usize, division: &Expr) -> bool {
    let is_fractional = |ty: &Type| {
        matches!(
            ty,
            Type::Real | Type::Double | Type::Decimal { scale: 1.., .. }
        )
    };
    // Dividing by a literal mostly makes buckets or changes the unit.
    let has_fixed_divisor = integer(tree, division.operands[1]).is_some();
    match &parent.kind {
        ExprKind::Cast(CastKind::Explicit) => is_fractional(&parent.ty),
        ExprKind::Call(call) => {
            index == 0
                && (call.name == "ceiling" || call.name == "round" && parent.operands.len() == 2)
        }
        ExprKind::Arithmetic(Arithmetic::Multiply) | ExprKind::Compare(_) if !has_fixed_divisor => {
            let other = parent.operands[1 - index];
            let is_literal = matches!(written(tree, other).kind, ExprKind::Literal(_));
            is_literal && is_fractional(&written(tree, other).ty)
                || parent.ty.is_numeric() && integer(tree, other) == Some(100)
        }
        _ => false,
    }
}

fn divide_doubles(cx: &Context<'_>, span: Span) -> Option<Fix> {
    let dividend = cx
        .node::<ast::BinaryExpr>(span)?
        .lhs()?
        .syntax()
        .text_range();
    let cast = Fragment::from(cx.keywords("CAST("))
        .then(dividend)
        .then(cx.keywords(" AS "))
        .then("double)");
    Some(cx.fix("Divide as `double`", Safety::Unsafe, |editor| {
        editor.replace(dividend, cast)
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
            "SELECT count(a) / nullif(count(*), 0) FROM t",
            expect![[r#"
            count(a) / nullif(count(*), 0): dividing integers drops the fraction
              help: cast one side to `double` or `decimal` first
              Unsafe: SELECT CAST(count(a) AS double) / nullif(count(*), 0) FROM t
        "#]],
        );
        check(
            &RULE,
            "SELECT custkey / orderkey * 100, round(custkey / 3, 2), totalprice * (1 / 2), orderkey / custkey AS win_ratio FROM orders",
            expect![[r#"
                custkey / orderkey: dividing integers drops the fraction
                  help: cast one side to `double` or `decimal` first
                  Unsafe: SELECT CAST(custkey AS double) / orderkey * 100, round(custkey / 3, 2), totalprice * (1 / 2), orderkey / custkey AS win_ratio FROM orders
                custkey / 3: dividing integers drops the fraction
                  help: cast one side to `double` or `decimal` first
                  Unsafe: SELECT custkey / orderkey * 100, round(CAST(custkey AS double) / 3, 2), totalprice * (1 / 2), orderkey / custkey AS win_ratio FROM orders
                1 / 2: dividing integers drops the fraction
                  help: cast one side to `double` or `decimal` first
                  Unsafe: SELECT custkey / orderkey * 100, round(custkey / 3, 2), totalprice * (CAST(1 AS double) / 2), orderkey / custkey AS win_ratio FROM orders
                orderkey / custkey: dividing integers drops the fraction
                  help: cast one side to `double` or `decimal` first
                  Unsafe: SELECT custkey / orderkey * 100, round(custkey / 3, 2), totalprice * (1 / 2), CAST(orderkey AS double) / custkey AS win_ratio FROM orders
            "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM orders WHERE custkey / orderkey > 0.5",
            expect![[r#"
            custkey / orderkey: dividing integers drops the fraction
              help: cast one side to `double` or `decimal` first
              Unsafe: SELECT 1 FROM orders WHERE CAST(custkey AS double) / orderkey > 0.5
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT sum(a) / count(*), a / b * 100 FROM t GROUP BY a, b",
                "SELECT orderkey / 100 * 100, from_unixtime(orderkey / 1000), 100 * custkey / orderkey AS pct, 10 / 2 FROM orders",
                "SELECT orderkey / 10 AS pct_bucket FROM orders",
                "SELECT floor(count(*) / count(clerk)), 1.0 * count(*) / count(clerk), sum(totalprice) / count(*) FROM orders",
            ],
        );
    }
}
