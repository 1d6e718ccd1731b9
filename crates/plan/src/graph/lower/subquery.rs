//! Subqueries, which the engine turns into joins.

use semantics::tree::{Comparison, SubqueryKind};

use super::*;

/// The right side of a join whose left is the input of the operator being lowered.
pub(super) struct Attachment {
    pub node: NodeId,
    kind: JoinKind,
    on: Vec<Conjunct>,
    is_guard: bool,
}

impl Lowerer<'_, '_> {
    /// Joins the waiting subqueries to the rows that they are evaluated for.
    pub(super) fn attach(&mut self, input: NodeId) -> NodeId {
        std::mem::take(&mut self.waiting).into_iter().fold(
            input,
            |left,
             Attachment {
                 node: right,
                 kind,
                 on,
                 is_guard,
             }| {
                let node = self.add_over(
                    left,
                    Kind::Join(Join {
                        kind,
                        left,
                        right,
                        on,
                        is_guard,
                        span: None,
                    }),
                );
                self.graph.nodes[node].vars.end = self.graph.nodes[right].vars.end;
                node
            },
        )
    }

    /// A query that may read the columns made so far, and those of its filters that do.
    pub(super) fn nested(&mut self, scan: ScanId) -> (NodeId, Vec<Conjunct>) {
        self.nested_by(|lowerer| lowerer.scan(scan))
    }

    fn nested_by(&mut self, lower: impl FnOnce(&mut Self) -> NodeId) -> (NodeId, Vec<Conjunct>) {
        let first_local = self.next_var();
        let first_leaf = self.graph.leaves.len();
        let first_local = std::mem::replace(&mut self.first_local, first_local);
        let waiting = std::mem::take(&mut self.waiting);
        let correlated = std::mem::take(&mut self.correlated);
        let node = lower(self);
        (self.first_local, self.waiting) = (first_local, waiting);
        let own = std::mem::replace(&mut self.correlated, correlated);
        if !own.is_empty() {
            self.graph.leaves[first_leaf..]
                .iter_mut()
                .for_each(|leaf| leaf.implied = Some(Topic::Aggregate));
        }
        (node, own)
    }

    /// Takes a term of a `WHERE` if it keeps the rows that have a match in a subquery.
    pub(super) fn semi_join(&mut self, id: ExprId, origin: OriginId) -> bool {
        let is_under_not = self.tree[id].kind == ExprKind::Not;
        let id = if is_under_not {
            self.tree[id].operands[0]
        } else {
            id
        };
        let Some(subquery) = self.tree[id].as_subquery() else {
            return false;
        };
        let kind = match subquery.kind {
            SubqueryKind::In { negated } => SubqueryKind::In {
                negated: negated != is_under_not,
            },
            _ if is_under_not => return false,
            SubqueryKind::Quantified {
                comparison: Comparison::Equal,
                all: false,
            } => SubqueryKind::In { negated: false },
            kind => kind,
        };
        let (node, on) = match (
            kind,
            &self.tree[id].operands[..],
            &self.tree[subquery.scan].columns[..],
        ) {
            (SubqueryKind::Exists, ..) if !subquery.outer_columns.is_empty() => {
                self.nested(subquery.scan)
            }
            (SubqueryKind::In { negated: false }, &[value], &[column]) => {
                let value = self.term(value);
                let (node, mut on) =
                    self.nested_by(|lowerer| lowerer.distinct(subquery.scan, None));
                let key = self.bound(column);
                let key = if key.is_unknown || value.is_unknown {
                    key
                } else {
                    Term::new(Op::Cast, vec![key], value.ty.clone())
                };
                let term = value.compare(Comparison::Equal, &key);
                on.extend(self.graph.filters(&term, origin, false));
                (node, on)
            }
            _ => return false,
        };
        self.waiting.push(Attachment {
            node,
            kind: JoinKind::Semi,
            on,
            is_guard: subquery.kind == SubqueryKind::Exists,
        });
        true
    }

    pub(super) fn subquery_value(&mut self, id: ExprId, mut operands: Vec<Term>) -> Option<Term> {
        let expr = &self.tree[id];
        let first_leaf = self.graph.leaves.len();
        let subquery = expr.as_subquery()?;
        let (rows, on) = self.nested(subquery.scan);
        let mut reads = if subquery.kind == SubqueryKind::Exists {
            Vec::new()
        } else {
            self.columns_of(subquery.scan)
        };
        let is_scalar = subquery.kind == SubqueryKind::Scalar;
        if is_scalar && on.is_empty() && self.is_row(rows) && reads.len() == 1 {
            return reads.pop();
        }
        if on.is_empty()
            && !matches!(
                subquery.kind,
                SubqueryKind::Scalar | SubqueryKind::In { .. }
            )
        {
            self.graph.leaves[first_leaf..]
                .iter_mut()
                .for_each(|leaf| leaf.implied = Some(Topic::Limit));
        }
        let result = self.fresh(&expr.ty);
        let node = self.add_over(
            rows,
            Kind::Barrier {
                inputs: vec![rows],
                reads,
                passes_filters: !on.is_empty(),
            },
        );
        let kind = if is_scalar && on.is_empty() {
            JoinKind::Inner
        } else {
            JoinKind::Apply
        };
        self.waiting.push(Attachment {
            node,
            kind,
            on,
            is_guard: false,
        });
        if operands.is_empty() {
            return Some(result);
        }
        operands.push(result);
        Some(Term::test(Op::Call("$subquery".into()), operands))
    }
}
