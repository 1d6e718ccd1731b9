//! Comparisons and the other predicates on values.

use catalog::{Operator, Type, common_supertype};
use syntax::T;
use syntax::ast::{self, AstNode};

use super::{Cx, Resolver, span};
use crate::ErrorCode;
use crate::tree::{Comparison, ExprId, ExprKind, Span, Special, SubqueryKind};

impl Resolver<'_> {
    /// A predicate's left side. After the `WHEN` of a simple `CASE` it is implied.
    pub(super) fn subject(
        &mut self,
        node: Option<ast::Expr>,
        parent: &impl AstNode,
        cx: Cx<'_>,
    ) -> ExprId {
        match (&node, cx.case_value) {
            (None, Some(value)) => self.add_expr(
                ExprKind::Special(Special::CaseValue),
                [],
                self.ty(value).clone(),
                self.tree[value].span,
            ),
            _ => self.operand(node, parent, cx),
        }
    }

    pub(super) fn comparison(&mut self, node: &ast::ComparisonExpr, cx: Cx<'_>) -> ExprId {
        let left = self.subject(node.lhs(), node, cx);
        let right = self.operand(node.rhs(), node, cx);
        self.compare(comparison(node.op()), left, right, span(node))
    }

    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        left: ExprId,
        right: ExprId,
        whole: Span,
    ) -> ExprId {
        let operator = match comparison {
            Comparison::Equal | Comparison::NotEqual => Operator::Equal,
            Comparison::Less | Comparison::Greater => Operator::LessThan,
            Comparison::LessOrEqual | Comparison::GreaterOrEqual => Operator::LessThanOrEqual,
            Comparison::Distinct | Comparison::NotDistinct => Operator::Identical,
        };
        self.operator(
            operator,
            ExprKind::Compare(comparison),
            &[left, right],
            whole,
        )
    }

    pub(super) fn quantified_comparison(
        &mut self,
        node: &ast::QuantifiedComparison,
        cx: Cx<'_>,
    ) -> ExprId {
        let kind = SubqueryKind::Quantified {
            comparison: comparison(node.op()),
            all: node.quantifier() == Some(ast::Quantifier::All),
        };
        self.compare_with_subquery(kind, node.lhs(), node.query(), node, cx)
    }

    pub(super) fn is_distinct(&mut self, node: &ast::IsDistinctExpr, cx: Cx<'_>) -> ExprId {
        let left = self.subject(node.lhs(), node, cx);
        let right = self.operand(node.rhs(), node, cx);
        let comparison = if node.not_token().is_some() {
            Comparison::NotDistinct
        } else {
            Comparison::Distinct
        };
        self.compare(comparison, left, right, span(node))
    }

    pub(super) fn is_truth(&mut self, node: &ast::IsBooleanExpr, cx: Cx<'_>) -> ExprId {
        let value = self.subject(node.operand(), node, cx);
        let value = self.expect(value, &Type::Boolean, "what stands before IS");
        let truth = node
            .truth_token()
            .map(|token| token.kind())
            .filter(|kind| *kind != T![unknown])
            .map(|kind| kind == T![true]);
        self.add_expr(
            ExprKind::IsTruth {
                truth,
                negated: node.not_token().is_some(),
            },
            [value],
            Type::Boolean,
            span(node),
        )
    }

    pub(super) fn between(&mut self, node: &ast::BetweenExpr, cx: Cx<'_>) -> ExprId {
        let mut operands = [
            self.subject(node.operand(), node, cx),
            self.operand(node.low(), node, cx),
            self.operand(node.high(), node, cx),
        ];
        let ty = self.unify(&mut operands, "a value and its bounds");
        self.require_comparable(&ty, true, "BETWEEN", span(node));
        let kind = ExprKind::Between {
            negated: node.not_token().is_some(),
            symmetric: node.symmetric_token().is_some(),
        };
        self.add_expr(kind, operands, Type::Boolean, span(node))
    }

    pub(super) fn in_list(&mut self, node: &ast::InListExpr, cx: Cx<'_>) -> ExprId {
        let mut operands = vec![self.subject(node.operand(), node, cx)];
        operands.extend(self.exprs(node.items(), cx));
        if operands.len() == 1 {
            operands.push(self.operand(None, node, cx));
        }
        self.unify(&mut operands, "a value and the items of its IN list");
        self.add_expr(
            ExprKind::InList {
                negated: node.not_token().is_some(),
            },
            operands,
            Type::Boolean,
            span(node),
        )
    }

    pub(super) fn like(&mut self, node: &ast::LikeExpr, cx: Cx<'_>) -> ExprId {
        let mut operands = vec![
            self.subject(node.operand(), node, cx),
            self.operand(node.pattern(), node, cx),
        ];
        operands.extend(self.exprs(node.escape(), cx));
        for (index, role) in ["what LIKE tests", "a LIKE pattern", "an ESCAPE character"]
            .iter()
            .enumerate()
            .take(operands.len())
        {
            if !matches!(
                (index, self.ty(operands[index])),
                (_, Type::Varchar(_)) | (0, Type::Char(_))
            ) {
                operands[index] = self.expect(operands[index], &Type::VARCHAR, role);
            }
        }
        self.add_expr(
            ExprKind::Like {
                negated: node.not_token().is_some(),
            },
            operands,
            Type::Boolean,
            span(node),
        )
    }

    pub(super) fn overlaps(&mut self, node: &ast::OverlapsExpr, cx: Cx<'_>) -> ExprId {
        let periods = [
            self.subject(node.lhs(), node, cx),
            self.operand(node.rhs(), node, cx),
        ];
        let left = self.ty(periods[0]);
        let right = self.ty(periods[1]);
        if left.is_known() && right.is_known() && !can_overlap(left, right) {
            let message = format!("{left} and {right} are not two periods of the same kind");
            self.error(ErrorCode::TypeMismatch, span(node), message)
                .help("a period is a start, and an end or an interval: `(DATE '2025-01-01', INTERVAL '1' DAY)`");
        }
        self.add_expr(
            ExprKind::Special(Special::Overlaps),
            periods,
            Type::Boolean,
            span(node),
        )
    }
}

pub(super) fn is_datetime(ty: &Type) -> bool {
    matches!(ty, Type::Date | Type::Time { .. } | Type::Timestamp { .. })
}

fn can_overlap(left: &Type, right: &Type) -> bool {
    let is_period = |ty: &Type| {
        matches!(ty, Type::Row(fields) if fields.len() == 2
            && is_datetime(&fields[0].ty)
            && (is_datetime(&fields[1].ty) || fields[1].ty.is_interval()))
    };
    let Some(Type::Row(common)) =
        common_supertype(left, right).filter(|_| is_period(left) && is_period(right))
    else {
        return false;
    };
    let start = &common[0].ty;
    let end = &common[1].ty;
    if end.is_interval() {
        catalog::resolve_operator(Operator::Add, &[start.clone(), end.clone()]).is_ok()
    } else {
        common_supertype(start, end).is_some()
    }
}

fn comparison(op: Option<ast::ComparisonOp>) -> Comparison {
    match op {
        Some(ast::ComparisonOp::Eq) | None => Comparison::Equal,
        Some(ast::ComparisonOp::NotEq) => Comparison::NotEqual,
        Some(ast::ComparisonOp::Lt) => Comparison::Less,
        Some(ast::ComparisonOp::LtEq) => Comparison::LessOrEqual,
        Some(ast::ComparisonOp::Gt) => Comparison::Greater,
        Some(ast::ComparisonOp::GtEq) => Comparison::GreaterOrEqual,
    }
}
