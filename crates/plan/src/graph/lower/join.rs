//! Joins as the text has them.

use super::*;

impl Lowerer<'_, '_> {
    pub(super) fn join(&mut self, join: &tree::Join, span: Span) -> NodeId {
        let left = self.scan(join.left);
        let (right, mut on) = if join.is_lateral {
            self.nested(join.right)
        } else {
            (self.scan(join.right), Vec::new())
        };
        let kind = match join.kind {
            _ if matches!(self.tree[join.right].kind, ScanKind::Unnest { .. }) => JoinKind::Apply,
            tree::JoinKind::Comma | tree::JoinKind::Cross | tree::JoinKind::Inner => {
                JoinKind::Inner
            }
            tree::JoinKind::Left => JoinKind::Left,
            tree::JoinKind::Right => JoinKind::Right,
            tree::JoinKind::Full => JoinKind::Full,
        };
        // An outer join may pad a row of constants with NULLs, so those become columns.
        for (node, scan, keeping) in [
            (left, join.left, JoinKind::Left),
            (right, join.right, JoinKind::Right),
        ] {
            if self.is_row(node) && kind != JoinKind::Inner && kind != keeping {
                let unknown = Term::new(Op::Unknown, Vec::new(), Type::Unknown);
                self.tree[scan]
                    .columns
                    .iter()
                    .for_each(|column| self.bind(*column, unknown.clone()));
            }
        }
        on.extend(
            join.condition
                .map(|condition| self.condition(condition, false))
                .unwrap_or_default(),
        );
        let right = self.attach(right);
        let node = match (kind == JoinKind::Inner)
            .then(|| self.without_join(left, right, join.is_lateral))
            .flatten()
        {
            Some(node) => {
                self.graph.nodes[node].filter.extend(on);
                node
            }
            None => {
                let span = Some(self.place(span));
                self.add_over(
                    left,
                    Kind::Join(Join {
                        kind,
                        left,
                        right,
                        on,
                        is_guard: false,
                        span,
                    }),
                )
            }
        };
        match kind {
            JoinKind::Left | JoinKind::Right if !join.using.is_empty() => {
                self.coalesce_keys(node, join)
            }
            _ => self.project_columns(node, &join.using),
        }
    }

    /// What stands for an inner join of which one side is a single row.
    fn without_join(&mut self, left: NodeId, right: NodeId, is_lateral: bool) -> Option<NodeId> {
        match &self.graph.nodes[right] {
            _ if self.is_row(right) => Some(left),
            _ if self.is_row(left) => Some(right),
            Node {
                kind: Kind::Project { input, computed },
                filter,
                ..
            } if is_lateral && filter.is_empty() && self.is_row(*input) => {
                let computed = computed.clone();
                Some(self.add_over(
                    left,
                    Kind::Project {
                        input: left,
                        computed,
                    },
                ))
            }
            _ => None,
        }
    }

    /// The engine takes a column of `USING` from both sides even where one would do, so a filter on it reaches neither.
    fn coalesce_keys(&mut self, joined: NodeId, join: &tree::Join) -> NodeId {
        let tree = self.tree;
        let equalities = join
            .condition
            .into_iter()
            .flat_map(|it| crate::joins::conjuncts(tree, it));
        let merged = |(column, equality): (&ColumnId, ExprId)| {
            let sides = tree[equality]
                .operands
                .iter()
                .map(|side| self.term(*side))
                .collect();
            Term::new(Op::Coalesce, sides, tree[*column].ty.clone())
        };
        let mut terms: Vec<Term> = join.using.iter().zip(equalities).map(merged).collect();
        let node = self.project(joined, terms.iter_mut());
        join.using
            .iter()
            .zip(terms)
            .for_each(|(column, term)| self.bind(*column, term));
        node
    }
}
