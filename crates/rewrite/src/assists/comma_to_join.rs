//! Turns the commas of a `FROM` into joins, and moves each condition that links two relations from `WHERE` to an `ON`.
//!
//! ```sql
//! SELECT n.name FROM nation n$0, region r WHERE n.regionkey = r.regionkey AND r.name = 'ASIA'
//! ```
//!
//! ```sql
//! SELECT n.name FROM nation n JOIN region r ON n.regionkey = r.regionkey WHERE r.name = 'ASIA'
//! ```

use semantics::tree::{ExprId, ExprKind, ScanKind};
use syntax::TextRange;
use syntax::ast::{self, AstNode};

use super::Context;
use super::scope::SelectScope;
use crate::layout::line_break;
use crate::simplify::terms;
use crate::{Editor, Fragment, KeywordCase, Precedence, expr_at};

pub(super) fn assist(cx: &Context<'_>, editor: &mut Editor<'_>) -> Option<String> {
    let select = cx.around::<ast::Select>().next()?;
    let from = select
        .from_clause()
        .filter(|from| cx.touches(from.syntax().text_range()))?;
    let relations: Vec<ast::Relation> = from.relations().collect();
    if relations.len() < 2 {
        return None;
    }
    let scope = SelectScope::new(cx, select)?;
    let mut conditions: Vec<Vec<ast::Expr>> = vec![Vec::new(); relations.len()];
    if let Some(clause) = scope.select.where_clause() {
        let predicate = cx.tree.scans().find_map(|(_, scan)| match scan.kind {
            ScanKind::Filter { predicate, .. } if scan.span == clause.syntax().text_range() => {
                Some(predicate)
            }
            _ => None,
        });
        for term in terms(cx.tree, predicate?, true) {
            if let Some(last) = last_linked(cx, &scope, &relations, term)
                .filter(|last| takes_condition(&relations[*last]))
            {
                conditions[last].push(expr_at(cx.root, cx.tree[term].span)?);
            }
        }
        editor.remove_conjuncts(&clause, &conditions.concat());
    }

    let case = KeywordCase::of(from.syntax());
    for (pair, conditions) in relations.windows(2).zip(&conditions[1..]) {
        let before = pair[0].syntax().text_range();
        let own = pair[1].syntax().text_range();
        let gap = TextRange::new(before.end(), own.start());
        let keyword = case.apply(if conditions.is_empty() {
            "CROSS JOIN "
        } else {
            "JOIN "
        });
        // A comma binds more loosely than JOIN does.
        let precedence = if matches!(pair[1], ast::Relation::Join(_)) {
            Precedence::Or
        } else {
            Precedence::Primary
        };
        let mut new = Fragment::from(line_break(&cx.text[gap]).unwrap_or(" "))
            .then(keyword)
            .then(
                Fragment::from(own)
                    .binding(precedence)
                    .at_least(Precedence::Primary),
            );
        if !conditions.is_empty() {
            let needed = if conditions.len() > 1 {
                Precedence::And
            } else {
                Precedence::Or
            };
            let terms = conditions
                .iter()
                .map(|term| Fragment::expr(term).at_least(needed));
            new = new
                .then(case.apply(" ON "))
                .then(Fragment::join(terms, &case.apply(" AND ")));
        }
        editor.replace(gap.cover(own), new);
    }
    Some("Replace the commas with joins".into())
}

/// The position of the last relation that a term reads, if it reads several and nothing else.
fn last_linked(
    cx: &Context<'_>,
    scope: &SelectScope<'_>,
    relations: &[ast::Relation],
    term: ExprId,
) -> Option<usize> {
    let position = |column| {
        let start = cx.tree[cx.tree[scope.owner(column)?].scan?].span.start();
        Some(relations.partition_point(|relation| relation.syntax().text_range().end() <= start))
    };
    let mut positions = Vec::new();
    for (_, expr) in cx.tree.descendants(term) {
        match expr.kind {
            ExprKind::Column(column) => positions.push(position(column)?),
            ExprKind::Parameter => return None,
            _ => {}
        }
    }
    let last = *positions.iter().max()?;
    (cx.tree.is_deterministic(term) && positions.iter().any(|it| *it < last)).then_some(last)
}

/// Trino joins the others only `ON TRUE`, or limits what may stand inside them.
fn takes_condition(relation: &ast::Relation) -> bool {
    match relation {
        ast::Relation::Unnest(_)
        | ast::Relation::Lateral(_)
        | ast::Relation::JsonTable(_)
        | ast::Relation::Nearest(_) => false,
        ast::Relation::ParenRelation(inner) => {
            inner.relation().is_some_and(|it| takes_condition(&it))
        }
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use crate::assists::tests::check;

    #[test]
    fn each_condition_goes_to_its_last_table() {
        check(
            "comma-to-join",
            "select 1\n$0from region r,\n  customer c,\n  nation n\nwhere c.nationkey = n.nationkey\n  and r.regionkey = n.regionkey",
            "select 1\nfrom region r\n  cross join customer c\n  join nation n on c.nationkey = n.nationkey and r.regionkey = n.regionkey",
        );
    }

    #[test]
    fn a_join_after_a_comma_is_bracketed() {
        check(
            "comma-to-join",
            "SELECT 1 $0FROM region a, region b RIGHT JOIN region c ON b.name < c.name WHERE a.name = b.name",
            "SELECT 1 FROM region a JOIN (region b RIGHT JOIN region c ON b.name < c.name) ON a.name = b.name",
        );
    }

    #[test]
    fn some_conditions_stay() {
        check(
            "comma-to-join",
            "SELECT 1 $0FROM region r, UNNEST(ARRAY[1]) u (k), nation n WHERE k = r.regionkey AND n.nationkey > k * rand()",
            "SELECT 1 FROM region r CROSS JOIN UNNEST(ARRAY[1]) u (k) CROSS JOIN nation n WHERE k = r.regionkey AND n.nationkey > k * rand()",
        );
    }
}
