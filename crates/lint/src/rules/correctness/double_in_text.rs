use catalog::Type;
use logic::constant::{string, written};
use semantics::tree::{Expr, ExprId, ExprKind};

use crate::Context;

crate::rule! {
    /// A `double` or a `real` is cast to text and joined to other text.
    ///
    /// ## Why
    /// Trino writes such a number in scientific notation: 172799.49 becomes `1.7279949E5`. Cast it to a decimal first,
    /// or use `format`.
    ///
    /// ## Example
    /// ```sql
    /// SELECT 'USD ' || CAST(totalprice AS varchar) FROM orders
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT format('USD %.2f', totalprice) FROM orders
    /// ```
    name: "double-in-text", severity: Warning, default: true, trino_only: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let joins_text = |expr: &&Expr| expr.as_call().is_some_and(|call| call.name == "concat");
    for concat in tree.exprs().map(|(_, expr)| expr).filter(joins_text) {
        // With no words or signs around it, the text is more likely a key than something to read.
        let is_label = |it: &ExprId| {
            string(tree, *it).is_some_and(|text| {
                text.contains(|it: char| it.is_alphabetic() || "%$€£".contains(it))
            })
        };
        if !concat.operands.iter().any(is_label) {
            continue;
        }
        for part in concat.operands.iter().map(|it| written(tree, *it)) {
            let is_cast = matches!(
                (&part.kind, &part.ty),
                (ExprKind::Cast(_), Type::Varchar(_))
            );
            if is_cast
                && matches!(
                    written(tree, part.operands[0]).ty,
                    Type::Double | Type::Real
                )
            {
                cx.report(
                    part.span,
                    "this writes the number in scientific notation, such as 1.5E3",
                )
                .help("cast it to a decimal first, or use `format`");
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_a_number_with_a_label() {
        check_reported(
            &RULE,
            &["SELECT concat(CAST(totalprice AS varchar), '%') FROM orders"],
        );
    }

    #[test]
    fn leaves_keys_and_exact_numbers() {
        check_silent(
            &RULE,
            &[
                "SELECT clerk || CAST(totalprice AS varchar), 'no. ' || CAST(orderkey AS varchar) FROM orders",
            ],
        );
    }
}
