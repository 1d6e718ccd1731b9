use catalog::Type;
use semantics::tree::ExprKind;
use semantics::{Fix, Safety};

use crate::Context;
use logic::constant::{integer, written};

crate::rule! {
    /// An array or a string is indexed with 0.
    ///
    /// ## Why
    /// Trino counts from 1. A subscript, `element_at`, `slice` and `split_part` fail on 0 when they meet a row, and
    /// `substring` returns an empty string.
    ///
    /// ## Example
    /// ```sql
    /// SELECT split(phone, '-')[0] FROM customer
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT split(phone, '-')[1] FROM customer
    /// ```
    name: "zero-index", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let is_on_array = || matches!(written(tree, expr.operands[0]).ty, Type::Array(_));
        let (position, outcome) = match &expr.kind {
            ExprKind::Subscript if is_on_array() => (1, "fails"),
            ExprKind::Call(call) if expr.operands.len() > 1 => match &*call.name {
                "element_at" if is_on_array() => (1, "fails"),
                "slice" => (1, "fails"),
                "split_part" => (2, "fails"),
                "substring" | "substr" => (1, "gives an empty result"),
                _ => continue,
            },
            _ => continue,
        };
        if let Some(index) = expr
            .operands
            .get(position)
            .filter(|index| integer(tree, **index) == Some(0))
        {
            let span = tree[*index].span;
            cx.report(span, format!("positions start at 1, so 0 {outcome}"))
                .fix(Fix::replace("Start at 1", Safety::Unsafe, span, "1"));
        }
    }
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
            "SELECT element_at(split(s, ','), 0), substr(s, 0, 2), split_part(s, ',', 0) FROM t",
            expect![[r#"
                0: positions start at 1, so 0 fails
                  Unsafe: SELECT element_at(split(s, ','), 1), substr(s, 0, 2), split_part(s, ',', 0) FROM t
                0: positions start at 1, so 0 gives an empty result
                  Unsafe: SELECT element_at(split(s, ','), 0), substr(s, 1, 2), split_part(s, ',', 0) FROM t
                0: positions start at 1, so 0 fails
                  Unsafe: SELECT element_at(split(s, ','), 0), substr(s, 0, 2), split_part(s, ',', 1) FROM t
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &["SELECT m[0], element_at(m, 0), MAP(ARRAY[0], ARRAY[1])[0], substr(s, 1, 0) FROM t"],
        );
    }
}
