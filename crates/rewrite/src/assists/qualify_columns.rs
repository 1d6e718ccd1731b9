//! Puts its table's name before each column of a `SELECT`. It is offered on the keyword and on a bare column.
//!
//! ```sql
//! $0SELECT clerk, phone FROM orders o JOIN customer c ON o.custkey = c.custkey WHERE acctbal < 0
//! ```
//!
//! ```sql
//! SELECT o.clerk, c.phone FROM orders o JOIN customer c ON o.custkey = c.custkey WHERE c.acctbal < 0
//! ```

use semantics::tree::{Reference, Target};
use syntax::SyntaxKind::{DEFINE_CLAUSE, MEASURES_CLAUSE};
use syntax::SyntaxNode;
use syntax::ast::{self, AstNode};

use super::Context;
use super::scope::SelectScope;
use crate::{Editor, expr_at};

pub(super) fn assist(cx: &Context<'_>, editor: &mut Editor<'_>) -> Option<String> {
    let select = cx.around::<ast::Select>().next()?;
    let list = select.select_clause()?;
    // Trino matches these sort keys with the select items by their spelling.
    let order = select
        .syntax()
        .parent()
        .and_then(ast::Query::cast)
        .and_then(|query| query.order_by_clause());
    let is_plain = |key: ast::SortItem| {
        matches!(
            key.expr(),
            Some(ast::Expr::ColumnRef(_) | ast::Expr::Dereference(_) | ast::Expr::Literal(_))
        )
    };
    if list.distinct_token().is_some() && order.is_some_and(|order| !order.items().all(is_plain)) {
        return None;
    }
    let scope = SelectScope::new(cx, select)?;
    let qualify = |reference: &Reference| {
        let Target::Column(column) = reference.target else {
            return None;
        };
        let source = scope.owner(column)?;
        // Inside a subquery its own columns have no qualifier yet.
        let is_outside = cx.tree[source]
            .scan
            .is_none_or(|scan| !is_within(cx, cx.tree[scan].span, reference));
        // In a row pattern, a qualifier is a pattern variable.
        let is_pattern = |node: SyntaxNode| matches!(node.kind(), MEASURES_CLAUSE | DEFINE_CLAUSE);
        let is_bare = matches!(expr_at(cx.root, reference.span), Some(ast::Expr::ColumnRef(it)) if !it.syntax().ancestors().any(is_pattern));
        Some((
            reference.span,
            scope.qualifier(source).filter(|_| is_outside && is_bare)?,
        ))
    };
    let mut names: Vec<_> = cx.tree.references.iter().filter_map(qualify).collect();
    names.sort_by_key(|(span, _)| span.start());
    names.dedup();
    if !cx.touches(list.select_token()?.text_range())
        && !names.iter().any(|(span, _)| cx.touches(*span))
    {
        return None;
    }
    names
        .into_iter()
        .for_each(|(span, qualifier)| editor.insert(span.start(), qualifier + "."));
    Some("Qualify the columns".into())
}

/// Whether a name stands in the same relation as some scan.
fn is_within(cx: &Context<'_>, scan: syntax::TextRange, reference: &Reference) -> bool {
    let relation = cx
        .root
        .covering_element(scan)
        .ancestors()
        .find_map(ast::Relation::cast);
    relation.is_some_and(|it| it.syntax().text_range().contains_range(reference.span))
}

#[cfg(test)]
mod tests {
    use crate::assists::tests::{check, check_not_offered};

    #[test]
    fn leaves_outputs_lambdas_and_inner_queries() {
        check(
            "qualify-columns",
            "SELECT $0a, filter(xs, a -> a > 0) FROM (SELECT 1 AS a, ARRAY[1] AS xs ORDER BY a LIMIT 1) t ORDER BY a",
            "SELECT t.a, filter(t.xs, a -> a > 0) FROM (SELECT 1 AS a, ARRAY[1] AS xs ORDER BY a LIMIT 1) t ORDER BY a",
        );
    }

    #[test]
    fn leaves_a_row_pattern() {
        let window = "WINDOW w AS (ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING PATTERN (t) DEFINE t AS a > 0)";
        check(
            "qualify-columns",
            &format!("$0SELECT sum(a) OVER w FROM (SELECT 1 a) t {window}"),
            &format!("SELECT sum(t.a) OVER w FROM (SELECT 1 a) t {window}"),
        );
    }

    #[test]
    fn an_unknown_column_needs_a_single_table() {
        check(
            "qualify-columns",
            "$0SELECT a FROM other.s.t",
            "SELECT t.a FROM other.s.t",
        );
        check_not_offered("qualify-columns", &["$0SELECT a FROM other.s.t, other.s.u"]);
    }

    #[test]
    fn a_qualifier_that_an_inner_table_would_capture_is_refused() {
        check_not_offered(
            "qualify-columns",
            &[
                "$0SELECT 1 FROM (SELECT 1 AS a) t WHERE EXISTS (SELECT a FROM (SELECT CAST(ROW(2) AS row(a int)) AS t))",
            ],
        );
    }
}
