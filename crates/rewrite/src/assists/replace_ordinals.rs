//! Replaces the positions in a `GROUP BY` with their expressions, or those in an `ORDER BY` with their names.
//!
//! ```sql
//! SELECT year(orderdate) AS y, orderstatus, count(*) FROM orders GROUP BY $01, 2
//! ```
//!
//! ```sql
//! SELECT year(orderdate) AS y, orderstatus, count(*) FROM orders GROUP BY year(orderdate), orderstatus
//! ```

use semantics::tree::{ColumnId, ScanKind};
use syntax::ast::{self, AstNode};
use syntax::quote_identifier;

use super::Context;
use crate::{Editor, Fragment};

pub(super) fn assist(cx: &Context<'_>, editor: &mut Editor<'_>) -> Option<String> {
    if let Some(clause) = cx.around::<ast::GroupByClause>().next() {
        let select = ast::Select::cast(clause.syntax().parent()?)?;
        let keys = clause
            .syntax()
            .children()
            .filter_map(ast::GroupingSet::cast)
            .flat_map(|set| set.exprs());
        replace(
            keys,
            |index| item(&select, index).map(|it| Fragment::expr(&it)),
            editor,
        );
    } else {
        let clause = cx.around::<ast::OrderByClause>().next()?;
        let select = ast::Query::cast(clause.syntax().parent()?)?
            .syntax()
            .children()
            .find_map(ast::Select::cast);
        let (_, order) = cx.tree.scans().find(|(_, it)| {
            matches!(it.kind, ScanKind::Order { .. }) && it.span == clause.syntax().text_range()
        })?;
        let name = |column: &ColumnId| cx.tree[*column].name.as_ref();
        let unique_name = |index: usize| {
            let own = name(order.columns.get(index).filter(|_| !order.is_open)?)?;
            let namesakes = order
                .columns
                .iter()
                .filter_map(name)
                .filter(|other| other.to_lowercase() == own.to_lowercase());
            (namesakes.count() == 1).then(|| Fragment::from(quote_identifier(own).into_owned()))
        };
        // Written again, a volatile item would sort by another value than the one shown.
        let repeatable = |index: usize| {
            let value = cx.tree.value(*order.columns.get(index)?)?;
            let item = item(select.as_ref()?, index).filter(|_| cx.tree.is_deterministic(value))?;
            Some(Fragment::expr(&item))
        };
        replace(
            clause.items().filter_map(|it| it.expr()),
            |index| unique_name(index).or_else(|| repeatable(index)),
            editor,
        );
    }
    Some("Replace the positions with what they stand for".into())
}

fn replace(
    keys: impl Iterator<Item = ast::Expr>,
    meaning: impl Fn(usize) -> Option<Fragment>,
    editor: &mut Editor<'_>,
) {
    for key in keys {
        if let ast::Expr::Literal(literal) = key.without_parens()
            && let Some(index) = literal
                .integer_value()
                .and_then(|position| usize::try_from(position).ok()?.checked_sub(1))
            && let Some(new) = meaning(index)
        {
            editor.replace(literal.syntax().text_range(), new);
        }
    }
}

/// A select item that no star comes before, unless it would read as a position, a list of keys or a keyword.
fn item(select: &ast::Select, index: usize) -> Option<ast::Expr> {
    let items = select.select_clause()?.items();
    let expr = items
        .map_while(|it| ast::SelectExpr::cast(it.syntax().clone()))
        .nth(index)?
        .expr()?
        .without_parens();
    let is_misread = match &expr {
        ast::Expr::Literal(literal) => literal.integer_value().is_some(),
        ast::Expr::RowExpr(row) => row.row_token().is_none(),
        ast::Expr::ColumnRef(column) => column
            .name()
            .is_some_and(|name| !name.is_quoted() && name.key() == "auto"),
        _ => false,
    };
    (!is_misread).then_some(expr)
}

#[cfg(test)]
mod tests {
    use crate::assists::tests::{check, check_not_offered};

    #[test]
    fn order_by_prefers_names() {
        check(
            "replace-ordinals",
            "SELECT name AS \"the name\", count(*) FROM region GROUP BY 1 $0ORDER BY 2 DESC, 1",
            "SELECT name AS \"the name\", count(*) FROM region GROUP BY 1 ORDER BY count(*) DESC, \"the name\"",
        );
        check(
            "replace-ordinals",
            "SELECT 1 AS a UNION SELECT 2 ORDER BY $01",
            "SELECT 1 AS a UNION SELECT 2 ORDER BY a",
        );
    }

    #[test]
    fn is_refused_where_the_expression_would_mean_something_else() {
        check_not_offered(
            "replace-ordinals",
            &[
                "SELECT 2, name FROM region GROUP BY $01, name",
                "SELECT rand() FROM region ORDER BY $01",
                "SELECT -regionkey AS regionkey, regionkey + 1 FROM region ORDER BY $02",
            ],
        );
    }
}
