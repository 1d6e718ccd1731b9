use crate::rows::original_column;
use catalog::{Dialect, Type, literal};
use semantics::tree::*;
use syntax::ast::{self, AstNode};

use crate::Context;
use logic::constant::{Constant, string};

crate::rule! {
    /// A literal is cast to a type that cannot hold it.
    ///
    /// ## Why
    /// Trino accepts the statement, and fails when a row reaches the cast. Under `TRY` or `TRY_CAST` the result is
    /// always NULL.
    ///
    /// ## Example
    /// ```sql
    /// SELECT orderkey FROM orders WHERE orderdate = CAST('1995/03/01' AS date)
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT orderkey FROM orders WHERE orderdate = DATE '1995-03-01'
    /// ```
    name: "failing-cast", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let is_cast = match &expr.kind {
            ExprKind::Cast(kind) => *kind != CastKind::Implicit,
            ExprKind::Call(call) => call.name == "date" && expr.operands.len() == 1,
            _ => false,
        };
        if !is_cast {
            continue;
        }
        // The other engines read some types from more forms of text. Dates and whole numbers they read as Trino does.
        let is_known = match cx.settings().dialect {
            Dialect::Trino => true,
            Dialect::Dune => expr.ty == Type::Date,
            _ => expr.ty == Type::Date || expr.ty.is_integral(),
        };
        let Some(cause) = is_known
            .then(|| failure(tree, named_literal(tree, expr.operands[0]), &expr.ty))
            .flatten()
        else {
            continue;
        };
        let is_try = |call: ast::CallExpr| call.name().is_some_and(|name| name.keys() == ["try"]);
        let is_guarded = expr.kind == ExprKind::Cast(CastKind::Try)
            || cx.node::<ast::Expr>(expr.span).is_some_and(|it| {
                it.syntax()
                    .ancestors()
                    .filter_map(ast::CallExpr::cast)
                    .any(is_try)
            });
        let outcome = if is_guarded {
            "is always NULL"
        } else {
            "always fails"
        };
        let literal = tree[named_literal(tree, expr.operands[0])].span;
        let finding = cx.report(expr.span, format!("this cast {outcome}: {cause}"));
        if !expr.span.contains_range(literal) {
            finding.related(literal, "the value comes from here");
        }
    }
}

/// The literal behind a column of a single row of parameters, or else the value itself.
fn named_literal(tree: &Tree, value: ExprId) -> ExprId {
    let literal = tree[value]
        .as_column()
        .and_then(|column| tree.value(original_column(tree, column)));
    // A guard such as `CASE WHEN p.day <> ''` reads the column a second time.
    let is_read_once = || {
        tree.exprs()
            .filter(|(_, it)| it.kind == tree[value].kind)
            .count()
            == 1
    };
    literal
        .filter(|it| string(tree, *it).is_some() && is_read_once())
        .unwrap_or(value)
}

fn failure(tree: &Tree, value: ExprId, ty: &Type) -> Option<String> {
    let number = match string(tree, value) {
        Some(text) => {
            let is_parsed = ty.is_numeric()
                || matches!(
                    ty,
                    Type::Boolean
                        | Type::Date
                        | Type::Time { .. }
                        | Type::Timestamp { .. }
                        | Type::Uuid
                        | Type::IpAddress
                );
            // A cast takes digits and exponents that a literal may not have.
            let has_long_fraction = text
                .rsplit_once('.')
                .is_some_and(|(_, fraction)| fraction.len() > 12);
            let has_exponent = matches!(ty, Type::Decimal { .. })
                && text.contains(['e', 'E'])
                && text.trim().parse::<f64>().is_ok();
            if !is_parsed || has_long_fraction || has_exponent {
                return None;
            }
            if let Err(error) = literal::typed(ty.base_name(), text.trim()) {
                return Some(error.message);
            }
            rust_decimal::Decimal::from_str_exact(text.trim()).ok()?
        }
        None if let Constant::Number(number) = Constant::as_written(tree, value)? => number,
        None => return None,
    };
    let whole = number.trunc().normalize().mantissa();
    let fits = match *ty {
        Type::Tinyint => i8::try_from(whole).is_ok(),
        Type::Smallint => i16::try_from(whole).is_ok(),
        Type::Integer => i32::try_from(whole).is_ok(),
        Type::Decimal { precision, scale } => {
            whole.abs() < 10i128.pow(precision.saturating_sub(scale).into())
        }
        _ => true,
    };
    (!fits).then(|| format!("{number} is out of range for {ty}"))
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
            "SELECT date('2025-02-30'), CAST('1.5' AS int), TRY_CAST('2025-01-01T10:00:00' AS timestamp), try(CAST('yes' AS boolean))",
            expect![[r#"
                date('2025-02-30'): this cast always fails: '2025-02-30' is not a valid date: 2025-02 has days 1 to 28
                CAST('1.5' AS int): this cast always fails: '1.5' is not a valid integer: write a whole number in digits
                TRY_CAST('2025-01-01T10:00:00' AS timestamp): this cast is always NULL: '2025-01-01T10:00:00' is not a valid timestamp: put a space, not T, before the time
                CAST('yes' AS boolean): this cast is always NULL: 'yes' is not a valid boolean: write true, false, t, f, 1 or 0
            "#]],
        );
        check(
            &RULE,
            "SELECT CAST(300 AS tinyint), CAST('123.4' AS decimal(3, 1))",
            expect![[r#"
            CAST(300 AS tinyint): this cast always fails: 300 is out of range for tinyint
            CAST('123.4' AS decimal(3, 1)): this cast always fails: 123.4 is out of range for decimal(3,1)
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT CAST(' 1 ' AS int), CAST('2020-1-1' AS timestamp), CAST('2020-01-01 10:00:00 UTC' AS timestamp), CAST('t' AS boolean)",
                "SELECT CAST('x' AS json), CAST(99.94 AS decimal(3, 1)), CAST('{day}' AS date), CAST('NaN' AS double), CAST(300 AS varchar)",
                "SELECT CAST('1e2' AS decimal(5, 1))",
            ],
        );
    }
}
