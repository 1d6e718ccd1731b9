use logic::Constant;
use logic::constant::written;
use semantics::tree::{ExprId, ExprKind};

use crate::Context;

crate::rule! {
    /// `count` is given a condition, or a `CASE` that is never NULL.
    ///
    /// ## Why
    /// `count` counts every value that is not NULL, so it counts `false` and 0 too. `count_if` counts the rows that
    /// meet a condition.
    ///
    /// ## Example
    /// ```sql
    /// SELECT count(CASE WHEN orderstatus = 'F' THEN 1 ELSE 0 END) FROM orders
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT count_if(orderstatus = 'F') FROM orders
    /// ```
    name: "count-of-condition", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let (Some(call), &[argument]) = (expr.as_call(), &expr.operands[..]) else {
            continue;
        };
        if call.name != "count" || call.is_distinct {
            continue;
        }
        let counted = written(tree, argument);
        let is_constant = |result: &ExprId| Constant::as_written(tree, *result).is_some();
        let message = match (&counted.kind, &counted.operands[..]) {
            (
                ExprKind::Compare(_)
                | ExprKind::Like { .. }
                | ExprKind::InList { .. }
                | ExprKind::Between { .. }
                | ExprKind::IsNull { .. },
                _,
            ) => "this also counts the rows where the condition is false",
            (ExprKind::Case | ExprKind::If, [_, then, otherwise])
            | (ExprKind::SimpleCase, [_, _, then, otherwise])
                if is_constant(then) && is_constant(otherwise) =>
            {
                "neither result is NULL, so this counts every row"
            }
            _ => continue,
        };
        cx.report(expr.span, message)
            .help("`count_if(condition)` counts the rows that meet a condition");
    }
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_a_count_of_what_is_never_null() {
        check_reported(
            &RULE,
            &[
                "SELECT count(totalprice > 5) FROM orders",
                "SELECT count(if(totalprice > 5, 1, 0)) FROM orders",
            ],
        );
    }

    #[test]
    fn leaves_a_null_branch() {
        check_silent(
            &RULE,
            &[
                "SELECT count(CASE WHEN totalprice > 5 THEN 1 END), count(if(totalprice > 5, 1, NULL)), count(DISTINCT totalprice > 5) FROM orders",
            ],
        );
    }
}
