//! `CASE`, and the forms that look like calls but are not functions: `if`, `coalesce`, `nullif`, `try`, `format`.

use catalog::{Type, common_supertype};
use syntax::ast;

use super::{Cx, Resolver, span};
use crate::ErrorCode;
use crate::tree::{Comparison, ExprId, ExprKind, Special};

impl Resolver<'_> {
    pub(super) fn case(&mut self, node: &ast::CaseExpr, cx: Cx<'_>) -> ExprId {
        let clauses: Vec<ast::WhenClause> = node.when_clauses().collect();
        let value = node.operand().map(|value| self.expr(&value, cx));
        let (kind, mut operands) = match value {
            None => {
                let conditions = clauses
                    .iter()
                    .map(|it| self.condition(it.condition(), it, "a WHEN condition", cx));
                (ExprKind::Case, conditions.collect())
            }
            Some(value) if clauses.iter().any(ast::WhenClause::is_partial) => (
                ExprKind::Special(Special::PredicateCase),
                self.predicate_tests(value, &clauses, cx),
            ),
            Some(value) => {
                let mut compared = vec![value];
                compared.extend(
                    clauses
                        .iter()
                        .map(|it| self.operand(it.condition(), it, cx)),
                );
                self.unify(&mut compared, "the value of a CASE and those of its WHENs");
                (ExprKind::SimpleCase, compared)
            }
        };
        let mut results: Vec<ExprId> = clauses
            .iter()
            .map(|it| self.operand(it.result(), it, cx))
            .collect();
        results.extend(self.exprs(node.else_result(), cx));
        let ty = if clauses.is_empty() {
            Type::Unknown
        } else {
            self.unify(&mut results, "the results of a CASE")
        };

        let tests = operands.split_off(usize::from(value.is_some()));
        operands.extend(
            tests
                .into_iter()
                .zip(&results)
                .flat_map(|(test, result)| [test, *result]),
        );
        operands.extend(results.get(clauses.len()));
        self.add_expr(kind, operands, ty, span(node))
    }

    /// The value of a `CASE`, then a condition for each `WHEN`.
    fn predicate_tests(
        &mut self,
        value: ExprId,
        clauses: &[ast::WhenClause],
        cx: Cx<'_>,
    ) -> Vec<ExprId> {
        let cx = Cx {
            case_value: Some(value),
            ..cx
        };
        let mut operands = vec![value];
        for clause in clauses {
            let mut test = self.operand(clause.condition(), clause, cx);
            if !clause.is_partial() {
                let subject = self.subject(None, clause, cx);
                test = self.compare(Comparison::Equal, subject, test, self.tree[test].span);
            }
            operands.push(test);
        }
        operands
    }

    /// `None` if there is no such form. The parser has checked the number of arguments.
    pub(super) fn conditional_call(
        &mut self,
        name: &str,
        node: &ast::CallExpr,
        cx: Cx<'_>,
    ) -> Option<ExprId> {
        if !matches!(name, "if" | "coalesce" | "nullif" | "try" | "format") {
            return None;
        }
        let whole = span(node);
        if let Some(label) = node.label() {
            self.error(
                ErrorCode::NotSupported,
                span(&label),
                format!("`{name}` does not take all columns of a table"),
            );
        }
        let mut operands = self.exprs(node.args().filter_map(|arg| arg.value()), cx);
        let (kind, ty) = match (name, &mut operands[..]) {
            ("if", [condition, results @ ..]) if (1..=2).contains(&results.len()) => {
                *condition = self.expect(*condition, &Type::Boolean, "the condition of `if`");
                (ExprKind::If, self.unify(results, "the results of `if`"))
            }
            ("coalesce", values @ [_, _, ..]) => (
                ExprKind::Coalesce,
                self.unify(values, "the arguments of `coalesce`"),
            ),
            ("nullif", &mut [value, other]) => {
                if common_supertype(self.ty(value), self.ty(other)).is_none() {
                    self.unify(&mut [value, other], "the arguments of `nullif`");
                }
                (ExprKind::NullIf, self.ty(value).clone())
            }
            ("try", &mut [value]) => {
                self.refuse(
                    cx.pattern
                        .map(|_| (ErrorCode::NotSupported, "a row pattern")),
                    whole,
                    "`try`",
                );
                (ExprKind::Try, self.ty(value).clone())
            }
            ("format", [pattern, values @ ..]) => {
                self.check_format(*pattern, values);
                (ExprKind::Special(Special::Format), Type::VARCHAR)
            }
            _ => (ExprKind::Unknown, Type::Unknown),
        };
        Some(self.add_expr(kind, operands, ty, whole))
    }

    fn check_format(&mut self, pattern: ExprId, values: &[ExprId]) {
        if !matches!(self.ty(pattern), Type::Varchar(_) | Type::Unknown) {
            let message = format!(
                "the pattern of `format` must be a varchar, and this is of type {}",
                self.ty(pattern)
            );
            self.error(ErrorCode::TypeMismatch, self.tree[pattern].span, message);
            return;
        }
        for &value in values {
            if !catalog::can_cast(self.ty(value), &Type::VARCHAR) {
                let message = format!("`format` cannot print a value of type {}", self.ty(value));
                self.error(ErrorCode::NotSupported, self.tree[value].span, message);
            }
        }
    }
}
