use syntax::SyntaxKind;
use syntax::ast::{self, AstNode};

use crate::Context;

crate::rule! {
    /// A value is cast to the type that it has, or to a wider integer only to be compared.
    ///
    /// ## Why
    /// The cast does nothing, and suggests that the value has another type. A cast of a literal that is a whole select
    /// item or a cell of `VALUES` is left alone: it states the type of a column.
    ///
    /// ## Example
    /// ```sql
    /// SELECT CAST(custkey AS bigint) + 1 AS next FROM customer
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT custkey + 1 AS next FROM customer
    /// ```
    name: "needless-cast", severity: Hint, default: true,
    trino_only: true,
    check: check,
}

fn check(cx: &mut Context<'_>) {
    let earlier = cx.found.len();
    super::report(cx, rewrite::SimplificationKind::Cast);
    let mut own = cx.found.split_off(earlier);
    own.retain(|finding| {
        !cx.node::<ast::CastExpr>(finding.range)
            .is_some_and(|it| states_a_column_type(&it))
    });
    cx.found.append(&mut own);
}

fn states_a_column_type(cast: &ast::CastExpr) -> bool {
    let is_literal = matches!(
        cast.operand(),
        Some(ast::Expr::Literal(_) | ast::Expr::TypedLiteral(_))
    );
    let mut holders = cast.syntax().ancestors().skip(1).map(|it| it.kind());
    let holder =
        holders.find(|kind| !matches!(kind, SyntaxKind::ROW_EXPR | SyntaxKind::PAREN_EXPR));
    is_literal && matches!(holder, Some(SyntaxKind::SELECT_EXPR | SyntaxKind::VALUES))
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn leaves_the_casts_that_state_the_types_of_a_fixture() {
        check_silent(
            &RULE,
            &[
                "SELECT CAST(1 AS integer) AS a, CAST(true AS boolean) AS b",
                "VALUES (CAST(1 AS integer), 'a')",
            ],
        );
        check_reported(
            &RULE,
            &["SELECT shippriority + CAST(1 AS integer) FROM orders"],
        );
    }
}
