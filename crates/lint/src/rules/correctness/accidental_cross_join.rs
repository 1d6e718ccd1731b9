use std::ops::Range;

use plan::joins::{FromClause, Link, Place, conjuncts};
use semantics::tree::*;

use crate::Context;
use crate::rows::{has_one_row_at_most, row_sources};
use logic::constant::is_fixed;

crate::rule! {
    /// No condition links two joined tables.
    ///
    /// ## Why
    /// Each row of one is paired with every row of the other, which multiplies rows and sums. Mostly a condition is
    /// missing or names the wrong table. `CROSS JOIN` and `ON TRUE` say that the product is meant, and so does a side
    /// that has, or may well have, a single row.
    ///
    /// ## Example
    /// ```sql
    /// SELECT c.name, o.totalprice FROM customer c, orders o WHERE o.totalprice > 1000
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT c.name, o.totalprice FROM customer c, orders o WHERE o.custkey = c.custkey AND o.totalprice > 1000
    /// ```
    name: "accidental-cross-join", severity: Warning, default: true,
    reads: Statement, check: check,
}

fn check(cx: &mut Context<'_>) {
    for clause in &cx.clauses().all {
        check_clause(cx, clause);
    }
}

/// Gives up if a column of a condition cannot be placed.
fn check_clause(cx: &mut Context<'_>, clause: &FromClause) -> Option<()> {
    let tree = cx.tree;
    let mut islands = Islands {
        parents: (0..clause.relations.len()).collect(),
    };
    let mut is_pinned = vec![false; clause.relations.len()];
    let conditions = clause
        .links
        .iter()
        .filter_map(|link| link.join(tree).condition)
        .chain(clause.filter);
    for term in conditions.flat_map(|condition| conjuncts(tree, condition)) {
        let mut first = None;
        let mut is_link = false;
        for place in cx.clauses().places(tree, clause, term) {
            match place {
                Place::Relation(index) => {
                    islands.join(*first.get_or_insert(index), index);
                    is_link |= first != Some(index);
                }
                Place::Outside => {}
                Place::Unknown => return None,
            }
        }
        first
            .into_iter()
            .filter(|_| !is_link && picks_one_value(tree, term))
            .for_each(|it| is_pinned[it] = true);
    }
    for link in clause.links.iter().filter(|link| is_deliberate(tree, link)) {
        islands.join_all(link.relations());
    }
    let mut is_large = vec![false; clause.relations.len()];
    for (index, relation) in clause.relations.iter().enumerate() {
        is_large[islands.find(index)] |= !is_pinned[index] && has_many_rows(tree, *relation);
    }
    // Only a product of two sets that both have many rows is reported.
    let mut large = (0..is_large.len()).filter(|index| is_large[*index]);
    let first = tree[clause.relations[large.next()?]].span;
    for index in large {
        cx.report(
            tree[clause.relations[index]].span,
            "no condition links this to the tables before it",
        )
        .help("add the join condition, or write `CROSS JOIN` if every pair of rows is meant")
        .related(first, "each row of this is paired with all of its rows");
    }
    Some(())
}

fn is_deliberate(tree: &Tree, link: &Link) -> bool {
    let join = link.join(tree);
    join.is_lateral
        || join.kind == JoinKind::Cross
        || join.condition.is_some_and(|it| is_fixed(tree, it))
}

/// `id = 7` may well leave one row. `a.id = a.id` is a slip.
fn picks_one_value(tree: &Tree, term: ExprId) -> bool {
    let expr = &tree[term];
    matches!(expr.kind, ExprKind::Compare(Comparison::Equal))
        && !tree.is_same(expr.operands[0], expr.operands[1])
}

fn has_many_rows(tree: &Tree, relation: ScanId) -> bool {
    let verdict = row_sources(tree, relation).find_map(|(_, scan)| match &scan.kind {
        ScanKind::Table(table) => Some(
            table
                .table
                .as_ref()
                .is_none_or(|it| it.kind == catalog::TableKind::Table),
        ),
        ScanKind::Filter { predicate, .. } => conjuncts(tree, *predicate)
            .any(|it| picks_one_value(tree, it))
            .then_some(false),
        _ => None,
    });
    verdict == Some(true) && !has_one_row_at_most(tree, relation)
}

/// Sets of linked relations. Each goes by its first member.
struct Islands {
    parents: Vec<usize>,
}

impl Islands {
    fn find(&mut self, mut index: usize) -> usize {
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        index
    }

    fn join(&mut self, a: usize, b: usize) {
        let a = self.find(a);
        let b = self.find(b);
        self.parents[a.max(b)] = a.min(b);
    }

    fn join_all(&mut self, members: Range<usize>) {
        members
            .clone()
            .for_each(|member| self.join(members.start, member));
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
            "SELECT 1 FROM a, b, c WHERE a.k = c.k",
            expect![[r#"
            b: no condition links this to the tables before it
              help: add the join condition, or write `CROSS JOIN` if every pair of rows is meant
        "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM a JOIN b ON a.k = b.k LEFT JOIN c ON a.k = b.k",
            expect![[r#"
            c: no condition links this to the tables before it
              help: add the join condition, or write `CROSS JOIN` if every pair of rows is meant
        "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM nation n JOIN region r ON r.regionkey = r.regionkey",
            expect![[r#"
            region r: no condition links this to the tables before it
              help: add the join condition, or write `CROSS JOIN` if every pair of rows is meant
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM a CROSS JOIN b JOIN c ON true LEFT JOIN d ON 1 = 1",
                "SELECT 1 FROM a, b, c WHERE a.k = c.k AND (b.k = c.k OR b.j = 1)",
                "SELECT 1 FROM a, b WHERE a_key = b_key",
                "SELECT 1 FROM a, UNNEST(a.xs) u (x), (VALUES 1, 2) v (y), (SELECT max(k) FROM b), (SELECT k FROM b LIMIT 1)",
                "WITH p AS (SELECT k FROM b WHERE name = 'x') SELECT 1 FROM a, p",
                "SELECT 1 FROM a, b WHERE b.id = 7",
                "SELECT 1 FROM a JOIN b USING (k) JOIN c USING (k)",
                "SELECT 1 FROM a, b WHERE EXISTS (SELECT 1 FROM c WHERE c.x = a.x AND c.y = b.y)",
            ],
        );
    }
}
