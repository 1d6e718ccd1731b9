//! Turns an `AND` into the negation of an `OR` of negated terms, or the other way round. It is offered on the `AND`, on
//! the `OR`, and on a `NOT` before them.
//!
//! ```sql
//! SELECT name FROM customer WHERE $0NOT (nationkey = 1 OR phone IS NULL)
//! ```
//!
//! ```sql
//! SELECT name FROM customer WHERE nationkey <> 1 AND phone IS NOT NULL
//! ```

use syntax::T;
use syntax::ast::{self, AstNode};

use super::Context;
use crate::simplify::negated_junction;
use crate::{Editor, Fragment, KeywordCase, Precedence, with_brackets};

pub(super) fn assist(cx: &Context<'_>, editor: &mut Editor<'_>) -> Option<String> {
    let keyword = cx
        .root
        .token_at_offset(cx.range.start())
        .find(|token| matches!(token.kind(), T![and] | T![or] | T![not]))?;
    let junction = match ast::Expr::cast(keyword.parent()?)? {
        ast::Expr::NotExpr(not) => not.operand()?.without_parens(),
        other => other,
    };
    let negated = negated_junction(cx.tree, cx.root, cx.text, junction.syntax().text_range())?;
    match with_brackets(&junction)
        .parent()
        .and_then(ast::NotExpr::cast)
    {
        Some(not) => editor.replace_expr(&not.into(), negated),
        None => {
            let not = Fragment::from(KeywordCase::of(junction.syntax()).apply("NOT "));
            editor.replace_expr(
                &junction,
                not.then(negated.at_least(Precedence::Not))
                    .binding(Precedence::Not),
            );
        }
    }
    Some("Apply De Morgan's law".into())
}

#[cfg(test)]
mod tests {
    use crate::assists::tests::{check, check_not_offered};

    #[test]
    fn a_comparison_that_may_meet_nan_keeps_its_operator() {
        check(
            "de-morgan",
            "select 1 from customer where acctbal > 0 -- rich\n  $0and custkey > 0",
            "select 1 from customer where not (not (acctbal > 0) -- rich\n  or custkey <= 0)",
        );
    }

    #[test]
    fn brackets_follow_the_new_operator() {
        check(
            "de-morgan",
            "SELECT 1 FROM nation WHERE name > '' AND NOT (nationkey = 1 $0AND regionkey = 2)",
            "SELECT 1 FROM nation WHERE name > '' AND (nationkey <> 1 OR regionkey <> 2)",
        );
    }

    #[test]
    fn is_not_offered_on_between_or_in_a_grouping_key() {
        check_not_offered(
            "de-morgan",
            &[
                "SELECT 1 BETWEEN 0 $0AND 2",
                "SELECT a $0AND b FROM other.s.t GROUP BY a AND b",
            ],
        );
    }
}
