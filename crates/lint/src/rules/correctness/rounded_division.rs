use catalog::Type;
use logic::constant::written;
use semantics::tree::*;
use semantics::{Fix, Safety};

use crate::Context;

crate::rule! {
    /// A division that a literal such as `1.0` was to make exact keeps only one decimal place.
    ///
    /// ## Why
    /// `1.0` is a decimal with one place. Before Trino 477, and in Presto, a quotient has no more places than its
    /// operands, so a share under 5% is 0.0. The rule speaks only if `trino-version` or `dialect` names such an engine.
    ///
    /// ## Example
    /// ```text
    /// SELECT 1.0 * count_if(orderstatus = 'P') / count(*) FROM orders
    /// ```
    /// Use instead:
    /// ```text
    /// SELECT 1e0 * count_if(orderstatus = 'P') / count(*) FROM orders
    /// ```
    name: "rounded-division", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let release = cx.settings().release();
    if !release.still_has("a quotient with the scale of its operands") {
        return;
    }
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let is_division = expr.kind == ExprKind::Arithmetic(Arithmetic::Divide);
        if !is_division || !matches!(expr.ty, Type::Decimal { scale: 1, .. }) {
            continue;
        }
        let factors: Vec<&Expr> = expr
            .operands
            .iter()
            .flat_map(|it| factors(tree, *it))
            .collect();
        let mut fractional = factors.iter().filter(|it| !it.ty.is_integral());
        let (Some(literal), None) = (fractional.next(), fractional.next()) else {
            continue;
        };
        let ExprKind::Literal(Literal::Number(number)) = &literal.kind else {
            continue;
        };
        // One place is enough for a percentage, and for a half.
        let is_divisor = std::ptr::eq(written(tree, expr.operands[1]), *literal);
        let is_enough = match number.as_str() {
            "100.0" => !is_divisor,
            "2.0" | "5.0" | "10.0" => is_divisor,
            _ => false,
        };
        let Some(whole) = number
            .strip_suffix(".0")
            .filter(|it| !it.is_empty() && !is_enough)
        else {
            continue;
        };
        cx.report(
            expr.span,
            format!("in {release} this quotient is rounded to one decimal place"),
        )
        .help(format!("`{number}` is a decimal; `{whole}e0` is a double"))
        .fix(Fix::replace(
            "Divide as `double`",
            Safety::Unsafe,
            literal.span,
            format!("{whole}e0"),
        ));
    }
}

/// Both sides of a product, or else the expression itself.
fn factors(tree: &Tree, id: ExprId) -> Vec<&Expr> {
    let expr = written(tree, id);
    match expr.kind {
        ExprKind::Arithmetic(Arithmetic::Multiply) => {
            expr.operands.iter().map(|it| written(tree, *it)).collect()
        }
        _ => vec![expr],
    }
}
