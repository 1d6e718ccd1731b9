//! The kind of join that Trino runs. An outer join becomes an inner one if a later filter drops the rows that it pads.

use logic::nulls::Nulls;
use semantics::tree::{ExprId, JoinKind, Tree};

use super::{FromClause, FromClauses, Link, Place, conjuncts};

/// One for each link of the clause. Every inner join is [`JoinKind::Inner`], however it is written.
pub(super) fn effective(tree: &Tree, clauses: &FromClauses, clause: &FromClause) -> Vec<JoinKind> {
    let keeps = |link: &Link| match link.join(tree).kind {
        JoinKind::Left => [true, false],
        JoinKind::Right => [false, true],
        JoinKind::Full => [true, true],
        JoinKind::Comma | JoinKind::Cross | JoinKind::Inner => [false, false],
    };
    if clause
        .links
        .iter()
        .all(|link| keeps(link) == [false, false])
    {
        return vec![JoinKind::Inner; clause.links.len()];
    }
    let subject_of = |id: ExprId| match clauses.place(tree, clause, tree[id].as_column()?) {
        Place::Relation(index) => Some(index),
        _ => None,
    };
    let nulls = Nulls { tree, subject_of };
    let rejected_by = |condition: Option<ExprId>| {
        condition
            .map(|it| nulls.rejected_by(it))
            .unwrap_or_default()
    };

    // The relations whose padded rows something above drops. A join comes before those below it.
    let mut rejected = rejected_by(clause.filter);
    let mut kinds = Vec::new();
    for link in clause.links.iter().rev() {
        let is_rejected =
            |side: &std::ops::Range<usize>| rejected.iter().any(|it| side.contains(it));
        let [left, right] = keeps(link);
        let keeps_left = left && !is_rejected(&link.right);
        let keeps_right = right && !is_rejected(&link.left);
        let is_filtered = |relation: &usize| {
            if link.left.contains(relation) {
                !keeps_left
            } else {
                !keeps_right
            }
        };
        // Trino has chosen the sides of the joins below by the time that it draws this from an equality of two sides.
        for term in link
            .join(tree)
            .condition
            .into_iter()
            .flat_map(|it| conjuncts(tree, it))
        {
            let reads = |side: &std::ops::Range<usize>| {
                clauses
                    .places(tree, clause, term)
                    .any(|it| matches!(it, Place::Relation(index) if side.contains(&index)))
            };
            if !(reads(&link.left) && reads(&link.right)) {
                rejected.extend(rejected_by(Some(term)).into_iter().filter(is_filtered));
            }
        }
        kinds.push(match (keeps_left, keeps_right) {
            (true, true) => JoinKind::Full,
            (true, false) => JoinKind::Left,
            (false, true) => JoinKind::Right,
            (false, false) => JoinKind::Inner,
        });
    }
    kinds.reverse();
    kinds
}
