//! Expressions inside a row pattern: columns of a variable, navigation and aggregates.

use catalog::{FunctionKind, Name, Type};
use syntax::SyntaxNode;
use syntax::ast::{self, AstNode};

use super::call::Clauses;
use super::overload::Callee;
use super::pattern::Variables;
use super::{Cx, Resolver, build, canonical, span};
use crate::ErrorCode;
use crate::tree::{ExprId, ExprKind, Span, Special};

impl Resolver<'_> {
    /// In a pattern, `A.price` reads `price` of the rows matched as `A`, and nothing else may qualify a column.
    pub(super) fn strip_pattern_variable<'p, 'a>(
        &mut self,
        parts: &'p [ast::Word<'a>],
        whole: Span,
        variables: &Variables,
    ) -> Option<&'p [ast::Word<'a>]> {
        let label = parts[0].canonical();
        match parts.len() {
            1 => self.labels.push(Name::default()),
            2 if variables.0.contains(&label) => self.labels.push(label),
            _ => {
                self.error(
                    ErrorCode::ColumnNotFound,
                    whole,
                    "in a row pattern, a column is written alone or after one pattern variable",
                );
                return None;
            }
        }
        Some(&parts[parts.len() - 1..])
    }

    /// `None` unless this is one of the functions that exist only in a pattern.
    pub(super) fn navigation(
        &mut self,
        name: &ast::Name,
        node: &ast::CallExpr,
        clauses: &Clauses,
        cx: Cx<'_>,
    ) -> Option<ExprId> {
        let variables = cx.pattern.filter(|_| !name.is_quoted())?;
        let key = name.key();
        let whole = span(node);
        if !is_navigation(&key) && !matches!(&*key, "classifier" | "match_number") {
            return None;
        }
        if !clauses.is_empty() || (key == "match_number" && cx.in_window) {
            let message = if clauses.is_empty() {
                "matches in a window are not numbered"
            } else {
                "this function takes no DISTINCT, ORDER BY, FILTER or OVER"
            };
            self.error(ErrorCode::InvalidPatternRecognitionFunction, whole, message);
        }
        if let Some(mode) = node
            .running_token()
            .or(node.final_token())
            .filter(|_| !matches!(&*key, "first" | "last"))
        {
            self.error(
                ErrorCode::InvalidProcessingMode,
                mode.text_range(),
                "RUNNING and FINAL apply only to FIRST, LAST and aggregates",
            );
        }
        let is_plain = node.label().is_none() && node.args().all(|arg| arg.name().is_none());
        let args: Vec<ast::Expr> = node
            .args()
            .filter_map(|arg| Some(arg.value()?.without_parens()))
            .collect();
        let (operand, ty) = match (&*key, &args[..]) {
            ("match_number", []) if is_plain => (None, Type::Bigint),
            ("classifier", [] | [_]) if is_plain => {
                let label = args.first().map_or(Some(Name::default()), |arg| {
                    self.classifier_label(arg, variables)
                });
                self.labels.extend(label);
                (None, Type::VARCHAR)
            }
            (_, [value, offset @ ..]) if is_plain && is_navigation(&key) && offset.len() < 2 => {
                offset
                    .iter()
                    .for_each(|offset| self.check_navigation_offset(offset));
                let value = self.navigated_value(&key, value, whole, cx);
                (Some(value), self.ty(value).clone())
            }
            _ => {
                self.error(
                    ErrorCode::InvalidFunctionArgument,
                    whole,
                    format!("`{key}` does not take these arguments"),
                );
                (None, Type::Unknown)
            }
        };
        Some(self.add_expr(
            ExprKind::Special(Special::Navigation(build::spelling(node.syntax(), false))),
            operand,
            ty,
            whole,
        ))
    }

    fn classifier_label(&mut self, argument: &ast::Expr, variables: &Variables) -> Option<Name> {
        let (code, label) = match argument {
            ast::Expr::ColumnRef(name) => (
                ErrorCode::InvalidFunctionArgument,
                name.name().map(|name| canonical(&name)),
            ),
            _ => (ErrorCode::TypeMismatch, None),
        };
        let label = label.filter(|label| variables.0.contains(label));
        if label.is_none() {
            self.error(
                code,
                span(argument),
                "`classifier` takes a variable of the pattern",
            );
        }
        label
    }

    fn check_navigation_offset(&mut self, offset: &ast::Expr) {
        let code = match offset {
            ast::Expr::Literal(literal) if let Some(rows) = literal.integer_value() => {
                if (0..=i64::from(i32::MAX)).contains(&rows) {
                    return;
                }
                ErrorCode::NumericValueOutOfRange
            }
            _ => ErrorCode::InvalidFunctionArgument,
        };
        self.error(
            code,
            span(offset),
            "the offset must be a number from 0 to 2147483647, written out",
        );
    }

    fn navigated_value(
        &mut self,
        function: &str,
        value: &ast::Expr,
        whole: Span,
        cx: Cx<'_>,
    ) -> ExprId {
        let is_logical = |name: &str| matches!(name, "first" | "last");
        let mut nested = navigation_calls(value.syntax());
        let is_allowed = |(name, call): &(Name, ast::CallExpr)| {
            !is_logical(function) && is_logical(name) && call.syntax() == value.syntax()
        };
        if let Some((_, call)) = nested.find(|call| !is_allowed(call)) {
            self.error(
                ErrorCode::InvalidNavigationNesting,
                span(&call),
                "the only nesting allowed is FIRST or LAST directly inside PREV or NEXT",
            );
        }
        let first_label = self.labels.len();
        let errors = self.diagnostics.len();
        let value = self.expr(
            value,
            Cx {
                aggregates: Some((ErrorCode::NestedAggregation, "a navigation function")),
                ..cx
            },
        );
        if self.labels.len() == first_label && self.diagnostics.len() == errors {
            self.error(
                ErrorCode::InvalidArguments,
                whole,
                format!("`{function}` must read a column or the classifier"),
            );
        }
        self.require_one_label(first_label, whole);
        value
    }

    fn require_one_label(&mut self, first_label: usize, whole: Span) {
        if self.labels[first_label..]
            .windows(2)
            .any(|pair| pair[0] != pair[1])
        {
            self.error(
                ErrorCode::InvalidArguments,
                whole,
                "all that this call reads must belong to the same pattern variable",
            );
        }
    }

    pub(super) fn check_pattern_aggregate(
        &mut self,
        call: ExprId,
        clauses: &Clauses,
        first_label: usize,
    ) {
        let whole = self.tree[call].span;
        if clauses.over.is_none() && !clauses.is_empty() {
            self.error(
                ErrorCode::NotSupported,
                whole,
                "an aggregate in a row pattern takes no DISTINCT, ORDER BY or FILTER",
            );
        }
        let node = self.root.covering_element(whole).into_node();
        if let Some((_, nested)) = node.and_then(|node| navigation_calls(&node).next()) {
            self.error(
                ErrorCode::InvalidNavigationNesting,
                span(&nested),
                "a navigation function is not allowed in an aggregate",
            );
        }
        self.require_one_label(first_label, whole);
    }

    /// Checks `RUNNING`, `FINAL` and `A.*`, which a call may have only in a pattern.
    pub(super) fn check_pattern_syntax(
        &mut self,
        callee: &Callee<'_>,
        node: &ast::CallExpr,
        cx: Cx<'_>,
    ) {
        if let Some(mode) = node.running_token().or(node.final_token())
            && (cx.pattern.is_none()
                || callee
                    .kind()
                    .is_some_and(|kind| kind != FunctionKind::Aggregate))
        {
            self.error(
                ErrorCode::InvalidProcessingMode,
                mode.text_range(),
                "RUNNING and FINAL apply only to FIRST, LAST and aggregates in a row pattern",
            );
        }
        if let Some(label) = node.label()
            && !(callee.name == "count"
                && cx
                    .pattern
                    .is_some_and(|variables| variables.0.contains(&canonical(&label))))
        {
            self.error(
                ErrorCode::InvalidFunctionArgument,
                span(&label),
                "`name.*` is an argument only of `count`, with a variable of a row pattern",
            )
            .help("`count(*)` counts rows, and `count(column)` those where the column is not NULL");
        }
    }
}

fn is_navigation(name: &str) -> bool {
    matches!(name, "first" | "last" | "prev" | "next")
}

fn navigation_calls(node: &SyntaxNode) -> impl Iterator<Item = (Name, ast::CallExpr)> + use<> {
    node.descendants()
        .filter_map(ast::CallExpr::cast)
        .filter_map(|call| match &call.name()?.keys()[..] {
            [name] if is_navigation(name) => Some((name.clone(), call)),
            _ => None,
        })
}
