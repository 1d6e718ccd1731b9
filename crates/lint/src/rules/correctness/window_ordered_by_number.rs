use logic::constant::integer;

use crate::Context;

crate::rule! {
    /// A window is ordered by a number.
    ///
    /// ## Why
    /// In a query's `ORDER BY`, 2 means the second column. In a window it is just the number 2, so all rows tie: they
    /// are numbered in any order, and every rank is 1. `row_number() OVER (ORDER BY 1)` is not reported, because people
    /// write it to say that any order will do.
    ///
    /// ## Example
    /// ```sql
    /// SELECT custkey, totalprice, rank() OVER (ORDER BY 2 DESC) FROM orders
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT custkey, totalprice, rank() OVER (ORDER BY totalprice DESC) FROM orders
    /// ```
    name: "window-ordered-by-number", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for call in tree.exprs().filter_map(|(_, expr)| expr.as_call()) {
        let keys = call
            .window
            .as_ref()
            .map_or(&[][..], |window| &window.order_by);
        for key in keys {
            let Some(number) = integer(tree, key.expr).filter(|number| *number > 0) else {
                continue;
            };
            let means_any_order =
                call.name == "row_number" && number == 1 && keys.len() == 1 && !key.is_descending;
            if !means_any_order {
                let message = format!(
                    "in a window, {number} is a constant and not a column's position, so it orders nothing"
                );
                cx.report(tree[key.expr].span, message)
                    .help("write the column or its expression");
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_silent, findings};

    #[test]
    fn reports_each_number() {
        let sql = "SELECT row_number() OVER (ORDER BY 1 DESC), sum(a) OVER (ORDER BY b, 3) FROM t";
        let marked: Vec<&str> = findings(&RULE, sql)
            .iter()
            .map(|it| &sql[it.range])
            .collect();
        assert_eq!(marked, ["1", "3"]);
    }

    #[test]
    fn leaves_the_idiom_for_any_order() {
        check_silent(
            &RULE,
            &[
                "SELECT row_number() OVER (ORDER BY 1), row_number() OVER (ORDER BY 0) FROM t ORDER BY 2",
            ],
        );
    }
}
