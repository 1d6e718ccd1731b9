//! Which conditions cannot hold when a column is NULL.

use catalog::FunctionKind;
use semantics::tree::*;

use super::constant::is_null;

/// The `x` of `x IS NOT NULL` or `NOT x IS NULL`.
pub(crate) fn not_null_operand(tree: &Tree, condition: ExprId) -> Option<ExprId> {
    let (test, negated) = match &tree[condition] {
        not if not.kind == ExprKind::Not => (&tree[not.operands[0]], false),
        test => (test, true),
    };
    (test.kind == ExprKind::IsNull { negated }).then(|| test.operands[0])
}

/// Asks about groups of columns that are NULL together. `group_of` names the group of a column.
pub(crate) struct Nulls<'a, F> {
    pub tree: &'a Tree,
    pub group_of: F,
}

impl<G: Ord + Copy, F: Fn(ColumnId) -> Option<G>> Nulls<'_, F> {
    /// The groups whose NULLs keep a condition from being true, in order.
    pub fn rejected_by(&self, condition: ExprId) -> Vec<G> {
        let mut groups = Vec::new();
        self.add_rejected(condition, &mut groups);
        groups.sort_unstable();
        groups.dedup();
        groups
    }

    fn add_rejected(&self, condition: ExprId, groups: &mut Vec<G>) {
        if let Some(value) = not_null_operand(self.tree, condition) {
            return self.add_propagated(value, groups);
        }
        let expr = &self.tree[condition];
        with_stack(|| match &expr.kind {
            ExprKind::And => expr
                .operands
                .iter()
                .for_each(|term| self.add_rejected(*term, groups)),
            ExprKind::Or => {
                let mut common = self.rejected_by(expr.operands[0]);
                for term in &expr.operands[1..] {
                    if common.is_empty() {
                        break;
                    }
                    let own = self.rejected_by(*term);
                    common.retain(|group| own.binary_search(group).is_ok());
                }
                groups.extend(common);
            }
            ExprKind::IsTruth {
                truth: Some(_),
                negated: false,
            } => self.add_propagated(expr.operands[0], groups),
            ExprKind::Between { negated: false, .. } => expr
                .operands
                .iter()
                .for_each(|operand| self.add_propagated(*operand, groups)),
            ExprKind::Subquery(subquery)
                if subquery.kind == (SubqueryKind::In { negated: false }) =>
            {
                self.add_propagated(expr.operands[0], groups)
            }
            _ => self.add_propagated(condition, groups),
        })
    }

    /// The groups whose NULLs make an expression NULL.
    fn add_propagated(&self, id: ExprId, groups: &mut Vec<G>) {
        use ExprKind::*;
        let expr = &self.tree[id];
        let operands = match &expr.kind {
            Column(column) | Computed { column, .. } => {
                return groups.extend((self.group_of)(*column));
            }
            Compare(Comparison::Distinct | Comparison::NotDistinct) => return,
            // Whoever writes `= NULL` means to look for NULLs, and another rule tells them.
            Compare(_) if is_null(self.tree, expr.operands[1]) => return,
            Compare(_) | Arithmetic(_) | Negate | Not | Cast(_) | Like { .. } => &expr.operands[..],
            Between { .. }
            | InList { .. }
            | Field(_)
            | UnknownField(_)
            | Subscript
            | Try
            | NullIf => &expr.operands[..1],
            Call(call)
                if call.kind == Some(FunctionKind::Scalar)
                    && call.signature != Signature::Declared =>
            {
                let overloads = catalog::builtin_functions(&call.name);
                for (index, operand) in expr.operands.iter().enumerate() {
                    if !overloads.is_empty()
                        && overloads
                            .iter()
                            .all(|function| !function.accepts_null(index))
                    {
                        with_stack(|| self.add_propagated(*operand, groups));
                    }
                }
                return;
            }
            _ => return,
        };
        operands
            .iter()
            .for_each(|operand| with_stack(|| self.add_propagated(*operand, groups)));
    }
}
