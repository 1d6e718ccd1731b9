//! Turns `USING` into `ON`. Each use of a merged column then names the side that it came from, or is a `coalesce` of
//! both after a `FULL` join and where the types differ or are not known. A `*` is written out.
//!
//! ```sql
//! SELECT regionkey, n.name FROM nation n JOIN region r $0USING (regionkey)
//! ```
//!
//! ```sql
//! SELECT n.regionkey, n.name FROM nation n JOIN region r ON n.regionkey = r.regionkey
//! ```

use rustc_hash::{FxHashMap, FxHashSet};
use semantics::tree::{ColumnId, ExprKind, Target};
use syntax::SyntaxKind::{ALIAS, SELECT_EXPR};
use syntax::ast::{self, AstNode};
use syntax::quote_identifier;

use super::Context;
use super::scope::{SelectScope, has_unlike_equals};
use crate::simplify::terms;
use crate::{Editor, KeywordCase, expr_at, with_brackets};

/// The qualifiers of the sides that a merged column takes its value from, the preferred one first.
struct Merged(Vec<String>);

impl Merged {
    /// `is_item` if it has to keep its name as a select item.
    fn write(&self, name: &str, is_item: bool, case: KeywordCase) -> String {
        match &self.0[..] {
            [first, second] => {
                let alias = if is_item {
                    format!(" {} {name}", case.apply("AS"))
                } else {
                    String::new()
                };
                format!(
                    "{}({first}.{name}, {second}.{name}){alias}",
                    case.apply("COALESCE")
                )
            }
            sides => format!("{}.{name}", sides[0]),
        }
    }
}

pub(super) fn assist(cx: &Context<'_>, editor: &mut Editor<'_>) -> Option<String> {
    let tree = cx.tree;
    let node = cx.join_at_cursor()?;
    let using = node.using_clause()?;
    let join = cx.resolved_join(&node)?;
    let scope = SelectScope::new(cx, node.syntax().ancestors().find_map(ast::Select::cast)?)?;
    let case = KeywordCase::of(using.syntax());

    let mut equalities = Vec::new();
    let mut merged: FxHashMap<ColumnId, Merged> = FxHashMap::default();
    for (equality, &column) in terms(tree, join.condition?, true)
        .into_iter()
        .zip(&join.using)
    {
        let name = quote_identifier(tree[column].name.as_ref()?);
        let side = |index: usize| {
            scope.qualifier(
                scope.owner(tree[tree.written(tree[equality].operands[index])].as_column()?)?,
            )
        };
        if may_be_read_unseen(cx, &scope, column) {
            return None;
        }
        let mut sides = vec![side(0)?, side(1)?];
        equalities.push(format!("{}.{name} = {}.{name}", sides[0], sides[1]));
        let is_right = node.kind() == ast::JoinKind::Right;
        if matches!(tree[tree.value(column)?].kind, ExprKind::Column(_))
            && !(is_right && has_unlike_equals(&tree[column].ty))
        {
            sides.remove(usize::from(!is_right));
        }
        merged.insert(column, Merged(sides));
    }
    editor.replace(
        using.syntax().text_range(),
        case.apply("ON ") + &equalities.join(&case.apply(" AND ")),
    );

    let mut seen = FxHashSet::default();
    for reference in &tree.references {
        let Target::Column(column) = reference.target else {
            continue;
        };
        let Some(new) = merged.get(&column).filter(|_| seen.insert(reference.span)) else {
            continue;
        };
        if new
            .0
            .iter()
            .any(|qualifier| scope.is_hidden_at(qualifier, reference.span))
        {
            return None;
        }
        let item = expr_at(cx.root, reference.span)
            .map(|name| with_brackets(&name))
            .filter(is_unaliased_item);
        let range = item
            .as_ref()
            .map_or(reference.span, syntax::SyntaxNode::text_range);
        editor.replace(
            range,
            new.write(&cx.text[reference.span], item.is_some(), case),
        );
    }
    let item = |column| {
        Some(
            merged
                .get(&column)?
                .write(&quote_identifier(tree[column].name.as_ref()?), true, case),
        )
    };
    for star in scope.stars() {
        scope.expand(&star, item, editor)?;
    }
    Some("Replace USING with ON".into())
}

/// Whether a subquery over a table with no definition has the bare name of a merged column. It may mean either.
fn may_be_read_unseen(cx: &Context<'_>, scope: &SelectScope<'_>, merged: ColumnId) -> bool {
    let tree = cx.tree;
    let select = scope.select.syntax();
    let query = select
        .parent()
        .map_or(select.text_range(), |it| it.text_range());
    let mut subqueries = tree
        .exprs()
        .filter(|(_, it)| query.contains_range(it.span))
        .filter_map(|(_, it)| Some((it.span, it.as_subquery()?)));
    let is_named_in = |span: syntax::TextRange| {
        tree.references
            .iter()
            .any(|it| it.target == Target::Column(merged) && span.contains_range(it.span))
    };
    let is_namesake = |reference: &semantics::tree::Reference| {
        let Target::Column(column) = reference.target else {
            return false;
        };
        let is_trusted = matches!(tree[column].origin, semantics::tree::Origin::Unknown(_));
        let is_bare = matches!(
            expr_at(cx.root, reference.span),
            Some(ast::Expr::ColumnRef(_))
        );
        let names = tree[column].name.as_ref().zip(tree[merged].name.as_ref());
        is_trusted && is_bare && names.is_some_and(|(own, other)| own.eq_ignore_ascii_case(other))
    };
    tree.references
        .iter()
        .any(|it| query.contains_range(it.span) && is_namesake(it))
        || subqueries.any(|(span, it)| it.outer_columns.contains(&merged) && !is_named_in(span))
}

fn is_unaliased_item(expr: &syntax::SyntaxNode) -> bool {
    expr.parent().is_some_and(|item| {
        item.kind() == SELECT_EXPR && item.children().all(|it| it.kind() != ALIAS)
    })
}

#[cfg(test)]
mod tests {
    use crate::assists::tests::{check, check_not_offered};

    #[test]
    fn a_full_join_takes_either_side() {
        check(
            "using-to-on",
            "SELECT regionkey FROM nation FULL JOIN region $0USING (regionkey) WHERE regionkey > 1",
            "SELECT COALESCE(nation.regionkey, region.regionkey) AS regionkey FROM nation FULL JOIN region \
             ON nation.regionkey = region.regionkey WHERE COALESCE(nation.regionkey, region.regionkey) > 1",
        );
    }

    #[test]
    fn a_right_join_prefers_the_left_of_two_equal_values() {
        check(
            "using-to-on",
            "SELECT k FROM (SELECT 0e0 k) a RIGHT JOIN (SELECT -0e0 k) b $0USING (k)",
            "SELECT COALESCE(a.k, b.k) AS k FROM (SELECT 0e0 k) a RIGHT JOIN (SELECT -0e0 k) b ON a.k = b.k",
        );
    }

    #[test]
    fn is_refused_where_a_qualifier_would_be_captured() {
        check_not_offered(
            "using-to-on",
            &[
                "SELECT transform(ARRAY[CAST(ROW(1) AS row(regionkey bigint))], n -> regionkey) FROM nation n JOIN region $0USING (regionkey)",
                "SELECT (SELECT max(k) FROM (SELECT CAST(ROW(1) AS row(k int)) a)) FROM (SELECT 1 k) a JOIN (SELECT 1 k) b $0USING (k)",
            ],
        );
    }

    #[test]
    fn stars_keep_their_columns() {
        check(
            "using-to-on",
            "SELECT *, a.* FROM region a RIGHT JOIN region b $0USING (name, regionkey)",
            "SELECT b.name, b.regionkey, a.comment, b.comment, a.comment FROM region a RIGHT JOIN region b \
             ON a.name = b.name AND a.regionkey = b.regionkey",
        );
    }

    #[test]
    fn needs_names_for_both_sides_and_for_all_of_a_star() {
        check_not_offered(
            "using-to-on",
            &[
                "SELECT 1 FROM (SELECT 1 AS k) JOIN (SELECT 1 AS k) $0USING (k)",
                "SELECT * FROM other.s.t JOIN other.s.u $0USING (k)",
            ],
        );
    }
}
