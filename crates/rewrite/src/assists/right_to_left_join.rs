//! Swaps the sides of a `RIGHT` join to make it a `LEFT` join. A `*` is rewritten to keep the order of its columns.
//!
//! ```sql
//! SELECT * FROM nation n $0RIGHT JOIN region r ON n.regionkey = r.regionkey
//! ```
//!
//! ```sql
//! SELECT n.*, r.* FROM region r LEFT JOIN nation n ON n.regionkey = r.regionkey
//! ```

use syntax::SyntaxKind::{FROM_CLAUSE, JOIN, PAREN_RELATION};
use syntax::ast::{self, AstNode};

use super::Context;
use super::scope::{SelectScope, has_unlike_equals};
use crate::{Editor, Fragment, KeywordCase};

pub(super) fn assist(cx: &Context<'_>, editor: &mut Editor<'_>) -> Option<String> {
    let join = cx.join_at_cursor()?;
    let keyword = join.right_token()?;
    let left = join.lhs()?;
    let right = join.rhs()?;
    // Under an alias or a PIVOT, the order of the columns shows in other ways.
    let is_plain = |node: &syntax::SyntaxNode| {
        node.kind() == JOIN
            || node.kind() == PAREN_RELATION
                && node.children().all(|it| !ast::Alias::can_cast(it.kind()))
    };
    let from = join
        .syntax()
        .ancestors()
        .find(|node| !is_plain(node))
        .filter(|node| node.kind() == FROM_CLAUSE)?;
    let scope = SelectScope::new(cx, ast::Select::cast(from.parent()?)?)?;
    // Moved to the right, these would see the columns of the other side.
    let is_lateral = |side: &ast::Relation| {
        matches!(
            side,
            ast::Relation::Unnest(_)
                | ast::Relation::Lateral(_)
                | ast::Relation::JsonTable(_)
                | ast::Relation::Nearest(_)
        )
    };
    let has_unlike_keys = cx.resolved_join(&join).is_some_and(|it| {
        it.using
            .iter()
            .any(|key| has_unlike_equals(&cx.tree[*key].ty))
    });
    if is_lateral(&left) || is_lateral(&right) || has_unlike_keys {
        return None;
    }
    for star in scope.stars().filter(|star| star.target().is_none()) {
        match scope
            .sources
            .iter()
            .map(|source| Some(scope.qualifier(*source)? + ".*"))
            .collect::<Option<Vec<_>>>()
        {
            Some(stars) => editor.replace(star.syntax().text_range(), stars.join(", ")),
            None => scope.expand(&star, |_| None, editor)?,
        }
    }
    let moved = |side: &ast::Relation| match side {
        ast::Relation::Join(_) => Fragment::from("(")
            .then(side.syntax().text_range())
            .then(")"),
        _ => side.syntax().text_range().into(),
    };
    editor.replace(left.syntax().text_range(), moved(&right));
    editor.replace(
        keyword.text_range(),
        KeywordCase::of(join.syntax()).apply("LEFT"),
    );
    editor.replace(right.syntax().text_range(), moved(&left));
    Some("Swap the sides to make a LEFT JOIN".into())
}

#[cfg(test)]
mod tests {
    use crate::assists::tests::{check, check_not_offered};

    #[test]
    fn earlier_joins_stay_together() {
        check(
            "right-to-left-join",
            "select c.name from region a cross join region b right outer $0join region c on a.name = c.name",
            "select c.name from region c left outer join (region a cross join region b) on a.name = c.name",
        );
    }

    #[test]
    fn a_star_over_using_is_written_out() {
        check(
            "right-to-left-join",
            "SELECT * FROM region a $0RIGHT JOIN region b USING (name, regionkey) WHERE name > ''",
            "SELECT name, regionkey, a.comment, b.comment FROM region b LEFT JOIN region a USING (name, regionkey) WHERE name > ''",
        );
    }

    #[test]
    fn is_refused_where_using_would_take_the_other_of_two_equal_values() {
        check_not_offered(
            "right-to-left-join",
            &["SELECT k FROM (SELECT 0e0 k) a $0RIGHT JOIN (SELECT -0e0 k) b USING (k)"],
        );
    }

    #[test]
    fn is_refused_under_an_alias() {
        check_not_offered(
            "right-to-left-join",
            &["SELECT j.* FROM (region a $0RIGHT JOIN region b ON TRUE) j"],
        );
    }
}
