use plan::joins::{Link, conjuncts};
use semantics::Safety;
use semantics::tree::*;
use syntax::ast::{self, AstNode};

use crate::Context;
use crate::rows::is_unique_on;

crate::rule! {
    /// Nothing reads the table that a `LEFT JOIN` adds.
    ///
    /// ## Why
    /// The join drops no row and supplies no column. Trino still runs it, and where a row has several matches it is
    /// repeated. The fix is safe if the query shows that there is one match at most.
    ///
    /// ## Example
    /// ```sql
    /// SELECT c.name FROM customer c LEFT JOIN nation n ON n.nationkey = c.nationkey
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT c.name FROM customer c
    /// ```
    name: "unused-join", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let clauses = cx.clauses();
    let is_left = |link: &&Link| {
        link.join(tree).kind == JoinKind::Left
            && !link.join(tree).is_lateral
            && link.right.len() == 1
    };
    let mut links = clauses
        .all
        .iter()
        .flat_map(|clause| &clause.links)
        .filter(is_left)
        .peekable();
    if links.peek().is_none() || cx.analysis.has_errors() {
        return;
    }
    let reads = Reads::new(cx);
    for link in links {
        let join = link.join(tree);
        let span = tree[link.scan].span;
        let mut extents = reads.by_maker[join.left.index() + 1..=join.right.index()]
            .iter()
            .flatten();
        if extents.all(|extent| span.contains_range(*extent)) {
            report(cx, link, &reads);
        }
    }
}

struct Reads {
    /// For each scan, from the first read of any of its columns to the last.
    by_maker: Vec<Option<Span>>,
    /// Where names are read that may belong to any unknown table, in order.
    vague: Vec<syntax::TextSize>,
}

impl Reads {
    fn new(cx: &Context<'_>) -> Reads {
        let tree = cx.tree;
        let mut reads = Reads {
            by_maker: vec![None; tree.scans().len()],
            vague: Vec::new(),
        };
        let mut add = |maker: Option<ScanId>, span: Span| match maker {
            Some(maker) => {
                reads.by_maker[maker.index()] =
                    Some(reads.by_maker[maker.index()].map_or(span, |it| it.cover(span)))
            }
            None => reads.vague.push(span.start()),
        };
        for (_, expr) in tree.exprs() {
            let outer = expr
                .as_subquery()
                .into_iter()
                .flat_map(|it| &it.outer_columns)
                .copied();
            for column in expr
                .as_column()
                .into_iter()
                .chain(outer)
                .filter(|it| tree[*it].origin != Origin::Variable)
            {
                add(cx.clauses().maker(tree, column), expr.span);
            }
        }
        for reference in &tree.references {
            if let Target::Source(source) = reference.target {
                add(tree[source].scan, reference.span);
            }
        }
        reads.vague.sort_unstable();
        reads
    }

    fn has_vague_in(&self, range: Span) -> bool {
        self.vague
            .get(self.vague.partition_point(|it| *it < range.start()))
            .is_some_and(|it| range.contains(*it))
    }
}

fn report(cx: &mut Context<'_>, link: &Link, reads: &Reads) -> Option<()> {
    let tree = cx.tree;
    let join = link.join(cx.tree);
    let span = cx.tree[link.scan].span;
    let node = cx.node::<ast::Join>(span)?;
    // Anything else around the join, such as an alias or a `PIVOT`, may use its columns without naming them.
    let from = node
        .syntax()
        .ancestors()
        .find(|it| !ast::Join::can_cast(it.kind()))
        .and_then(ast::FromClause::cast)?;
    let select = ast::Select::cast(from.syntax().parent()?)?;
    let query = select
        .syntax()
        .parent()
        .filter(|it| ast::Query::can_cast(it.kind()))
        .unwrap_or(select.syntax().clone());
    let list = select.select_clause()?;
    // `a.*` leaves out the columns that `USING` merges.
    let is_shaped = |star: ast::SelectAll| star.target().is_none() || !join.using.is_empty();
    let has_star = list
        .syntax()
        .children()
        .filter_map(ast::SelectAll::cast)
        .any(is_shaped);
    let is_vague = reads.has_vague_in(list.syntax().text_range())
        || reads.has_vague_in(Span::new(span.end(), query.text_range().end()));
    if has_star || is_vague {
        return None;
    }
    let is_lookup = has_one_match_at_most(cx, link);
    // Rows that are repeated on purpose are then counted or summed.
    let is_count = |call: ast::CallExpr| call.name().is_some_and(|name| name.keys() == ["count"]);
    let is_counted = select.group_by_clause().is_some()
        || list
            .syntax()
            .descendants()
            .filter_map(ast::CallExpr::cast)
            .any(is_count);
    if is_counted && !is_lookup {
        return None;
    }
    let removed = Span::new(node.lhs()?.syntax().text_range().end(), span.end());
    let fix = cx.fix(
        "Remove the join",
        if is_lookup {
            Safety::Safe
        } else {
            Safety::Unsafe
        },
        |it| it.replace(removed, ""),
    );
    let effect = if is_lookup {
        "changes nothing"
    } else {
        "can only repeat rows"
    };
    cx.report(
        tree[join.right].span,
        format!("no column of this is used outside its join, which {effect}"),
    )
    .fix(fix);
    Some(())
}

fn has_one_match_at_most(cx: &Context<'_>, link: &Link) -> bool {
    let tree = cx.tree;
    let join = link.join(cx.tree);
    let is_right = |column| {
        cx.clauses()
            .maker(tree, column)
            .is_some_and(|maker| maker > join.left && maker <= join.right)
    };
    // A cast could make two keys one, and an unknown type could need a cast.
    let key = |own: ExprId, other: ExprId| {
        let is_other_side =
            tree[other].ty.is_known() && tree[other].as_column().is_some_and(|it| !is_right(it));
        tree[own]
            .as_column()
            .filter(|it| is_right(*it) && tree[own].ty.is_known() && is_other_side)
    };
    let equalities = join
        .condition
        .into_iter()
        .flat_map(|it| conjuncts(tree, it))
        .map(|it| &tree[it]);
    let keys: Vec<ColumnId> = equalities
        .filter(|it| it.kind == ExprKind::Compare(Comparison::Equal))
        .filter_map(|it| {
            key(it.operands[0], it.operands[1]).or(key(it.operands[1], it.operands[0]))
        })
        .collect();
    is_unique_on(tree, join.right, &keys)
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
            "SELECT a.* FROM a LEFT JOIN b ON a.k = b.k LEFT JOIN c ON c.k = a.k WHERE c.x IS NULL",
            expect![[r#"
                b: no column of this is used outside its join, which can only repeat rows
                  Unsafe: SELECT a.* FROM a LEFT JOIN c ON c.k = a.k WHERE c.x IS NULL
            "#]],
        );
        check(
            &RULE,
            "SELECT name FROM customer c LEFT JOIN (SELECT custkey, count(*) n FROM orders GROUP BY 1) o ON o.custkey = c.custkey",
            expect![[r#"
                SELECT custkey, count(*) n FROM orders GROUP BY 1: no column of this is used outside its join, which changes nothing
                  Safe: SELECT name FROM customer c
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT * FROM a LEFT JOIN b ON a.k = b.k",
                "SELECT b.* FROM a LEFT JOIN b ON a.k = b.k",
                "SELECT a.* FROM a LEFT JOIN b USING (k)",
                "SELECT x FROM a LEFT JOIN b ON a.k = b.k",
                "SELECT a.x FROM a LEFT JOIN b ON a.k = b.k ORDER BY y",
                "SELECT c.x FROM a LEFT JOIN b ON a.k = b.k LEFT JOIN c ON c.j = b.j",
                "SELECT c.x FROM a LEFT JOIN b USING (k) JOIN c USING (j)",
                "SELECT count(1) FROM a LEFT JOIN b ON a.k = b.k",
                "SELECT count(*) FROM a LEFT JOIN b ON a.k = b.k",
                "SELECT a.x FROM a JOIN b ON a.k = b.k",
                "SELECT j.x FROM (a LEFT JOIN b ON a.k = b.k) j",
            ],
        );
    }
}
