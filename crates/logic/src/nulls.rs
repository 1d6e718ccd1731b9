//! How NULL passes through expressions.

use catalog::{FunctionKind, Trait, Type};
use semantics::tree::{
    CastKind, Comparison, Expr, ExprId, ExprKind, Literal, Operands, Signature, SubqueryKind, Tree,
    with_stack,
};

use crate::constant::is_null;

/// Whether NULL for this argument of a built-in function always gives NULL.
pub(crate) fn is_strict_argument(function: &str, position: usize) -> bool {
    let overloads = catalog::builtin_functions(function);
    !overloads.is_empty() && overloads.iter().all(|it| !it.accepts_null(position))
}

/// The operands that make an expression NULL when any one of them is.
pub fn strict_operands(expr: &Expr) -> Operands {
    use ExprKind::*;
    match &expr.kind {
        Compare(Comparison::Distinct | Comparison::NotDistinct) => Operands::new(),
        Compare(_) | Arithmetic(_) | Negate | Not | Cast(_) | Like { .. } => expr.operands.clone(),
        // `2 NOT BETWEEN NULL AND 1` is true, so only the value counts.
        Between { .. } | InList { .. } | Field(_) | UnknownField(_) | Subscript | Try | NullIf => {
            expr.operands[..1].into()
        }
        Call(call)
            if call.kind == Some(FunctionKind::Scalar) && call.signature != Signature::Declared =>
        {
            expr.operands
                .iter()
                .enumerate()
                .filter(|(position, _)| is_strict_argument(&call.name, *position))
                .map(|(_, operand)| *operand)
                .collect()
        }
        _ => Operands::new(),
    }
}

/// Whether an expression is NULL whenever some value in it is.
pub fn is_null_with(tree: &Tree, id: ExprId, is_value: &impl Fn(ExprId) -> bool) -> bool {
    let passes_it_on = |operand: &ExprId| with_stack(|| is_null_with(tree, *operand, is_value));
    is_value(id) || strict_operands(&tree[id]).iter().any(passes_it_on)
}

/// Whether its form alone keeps it from being NULL. A column declared `NOT NULL` is not trusted: a test of it may be
/// there to check just that.
pub fn is_never_null(tree: &Tree, id: ExprId) -> bool {
    let expr = &tree[id];
    let mut operands = expr
        .operands
        .iter()
        .map(|it| with_stack(|| is_never_null(tree, *it)));
    match &expr.kind {
        ExprKind::Literal(literal) => *literal != Literal::Null,
        ExprKind::IsNull { .. } | ExprKind::IsTruth { .. } => true,
        ExprKind::Compare(Comparison::Distinct | Comparison::NotDistinct) => true,
        ExprKind::Subquery(subquery) => subquery.kind == SubqueryKind::Exists,
        ExprKind::And | ExprKind::Or | ExprKind::Not | ExprKind::Cast(CastKind::Implicit) => {
            operands.all(|it| it)
        }
        ExprKind::Compare(_) => {
            // Two arrays with a NULL inside are neither equal nor unequal.
            let is_scalar = |it: &ExprId| {
                let ty = &tree[*it].ty;
                ty.is_known() && !matches!(ty, Type::Array(_) | Type::Map(..) | Type::Row(_))
            };
            expr.operands.iter().all(is_scalar) && operands.all(|it| it)
        }
        ExprKind::Coalesce => operands.any(|it| it),
        ExprKind::Computed { written, .. } => tree[*written].as_call().is_some_and(|call| {
            call.has(Trait::NeverNull)
                && matches!(call.signature, Signature::BuiltIn(_))
                && call.window.is_none()
        }),
        _ => false,
    }
}

/// The `x` of `x IS NOT NULL` or `NOT x IS NULL`.
pub fn not_null_operand(tree: &Tree, condition: ExprId) -> Option<ExprId> {
    let (test, negated) = match &tree[condition] {
        not if not.kind == ExprKind::Not => (&tree[not.operands[0]], false),
        test => (test, true),
    };
    (test.kind == ExprKind::IsNull { negated }).then(|| test.operands[0])
}

/// Asks which values a condition rules out NULL for.
///
/// `subject_of` names the things that the caller asks about: columns, the relations that they come from, or
/// expressions. Two places with the same name are NULL together.
pub struct Nulls<'a, F> {
    pub tree: &'a Tree,
    pub subject_of: F,
}

impl<S: Ord + Copy, F: Fn(ExprId) -> Option<S>> Nulls<'_, F> {
    /// The subjects that are not NULL whenever a condition is true, in order.
    pub fn rejected_by(&self, condition: ExprId) -> Vec<S> {
        self.known_when(condition, true)
    }

    /// The subjects that are not NULL whenever a condition has some answer.
    fn known_when(&self, condition: ExprId, answer: bool) -> Vec<S> {
        let mut subjects = Vec::new();
        with_stack(|| self.add_known(condition, answer, &mut subjects));
        subjects.sort_unstable();
        subjects.dedup();
        subjects
    }

    fn add_known(&self, condition: ExprId, answer: bool, subjects: &mut Vec<S>) {
        let expr = &self.tree[condition];
        subjects.extend((self.subject_of)(condition));
        match &expr.kind {
            ExprKind::Not => subjects.extend(self.known_when(expr.operands[0], !answer)),
            // A true `AND` and a false `OR` tell the answer of every term.
            ExprKind::And | ExprKind::Or if (expr.kind == ExprKind::And) == answer => {
                for term in &expr.operands {
                    subjects.extend(self.known_when(*term, answer));
                }
            }
            ExprKind::And | ExprKind::Or => {
                let mut common = self.known_when(expr.operands[0], answer);
                for term in &expr.operands[1..] {
                    if common.is_empty() {
                        break;
                    }
                    let own = self.known_when(*term, answer);
                    common.retain(|subject| own.binary_search(subject).is_ok());
                }
                subjects.extend(common);
            }
            ExprKind::IsNull { negated } if *negated == answer => {
                self.add_strict(expr.operands[0], subjects)
            }
            ExprKind::IsTruth {
                truth: Some(truth),
                negated,
            } if *negated != answer => {
                subjects.extend(self.known_when(expr.operands[0], *truth));
            }
            ExprKind::Between { negated, .. } if *negated != answer => {
                for operand in &expr.operands {
                    self.add_strict(*operand, subjects);
                }
            }
            ExprKind::Subquery(subquery)
                if subquery.kind == (SubqueryKind::In { negated: !answer }) =>
            {
                self.add_strict(expr.operands[0], subjects);
            }
            // Whoever writes `= NULL` means to look for NULLs, and a rule of its own tells them.
            ExprKind::Compare(_) if is_null(self.tree, expr.operands[1]) => {}
            _ => self.add_strict(condition, subjects),
        }
    }

    /// The subjects whose NULLs make an expression NULL.
    fn add_strict(&self, id: ExprId, subjects: &mut Vec<S>) {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            subjects.extend((self.subject_of)(id));
            pending.extend(strict_operands(&self.tree[id]));
        }
    }
}
