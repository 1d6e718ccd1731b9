//! Dispatches on the kind of expression, and resolves the simple ones.

use catalog::{Operator, RowField, Type};
use syntax::T;
use syntax::ast::{self, AstNode};

use super::{Cx, Resolver, canonical, span};
use crate::ErrorCode;
use crate::tree::{
    Arithmetic, CastKind, ExprId, ExprKind, Operands, Span, Special, SubqueryKind, with_stack,
};

impl Resolver<'_> {
    pub(super) fn expr(&mut self, node: &ast::Expr, cx: Cx<'_>) -> ExprId {
        self.steps += 1;
        if self.is_past_limit() {
            return self.unknown_expr([], span(node));
        }
        let id = with_stack(|| self.dispatch(node, cx));
        if self.holes.may_change_type_of(node) {
            self.tree.exprs[id.index()].ty = Type::Unknown;
        }
        id
    }

    /// A child that a broken tree may lack.
    pub(super) fn operand(
        &mut self,
        node: Option<ast::Expr>,
        parent: &impl AstNode,
        cx: Cx<'_>,
    ) -> ExprId {
        match node {
            Some(node) => self.expr(&node, cx),
            None => self.unknown_expr([], Span::empty(span(parent).end())),
        }
    }

    pub(super) fn exprs(
        &mut self,
        nodes: impl IntoIterator<Item = ast::Expr>,
        cx: Cx<'_>,
    ) -> Vec<ExprId> {
        nodes.into_iter().map(|node| self.expr(&node, cx)).collect()
    }

    fn dispatch(&mut self, node: &ast::Expr, cx: Cx<'_>) -> ExprId {
        use ast::Expr::*;
        let whole = span(node);
        match node {
            Literal(it) => self.literal(it),
            TypedLiteral(it) => self.typed_literal(it),
            IntervalLiteral(it) => self.interval_literal(it),
            Parameter(_) => self.add_expr(ExprKind::Parameter, [], Type::Unknown, whole),
            ColumnRef(_) | Dereference(_) if let Some(parts) = node.dotted_name() => {
                self.name(&parts, whole, cx)
            }
            ColumnRef(_) => self.unknown_expr([], whole),
            Dereference(it) => self.dereference(it, cx),
            Subscript(it) => self.subscript(it, cx),
            ParenExpr(it) => self.operand(it.expr(), it, cx),
            OrExpr(it) => self.logical(ExprKind::Or, it.operands(), "each side of OR", whole, cx),
            AndExpr(it) => {
                self.logical(ExprKind::And, it.operands(), "each side of AND", whole, cx)
            }
            NotExpr(it) => {
                let operand = self.condition(it.operand(), it, "what follows NOT", cx);
                self.add_expr(ExprKind::Not, [operand], Type::Boolean, whole)
            }
            UnaryExpr(it) => self.unary(it, cx),
            BinaryExpr(it) => self.binary(it, cx),
            AtTimeZone(it) => self.at_time_zone(it, cx),
            ComparisonExpr(it) => self.comparison(it, cx),
            QuantifiedComparison(it) => self.quantified_comparison(it, cx),
            BetweenExpr(it) => self.between(it, cx),
            InListExpr(it) => self.in_list(it, cx),
            InSubqueryExpr(it) => {
                let kind = SubqueryKind::In {
                    negated: it.not_token().is_some(),
                };
                self.compare_with_subquery(kind, it.operand(), it.query(), it, cx)
            }
            MatchExpr(it) => {
                self.compare_with_subquery(SubqueryKind::Match, it.operand(), it.query(), it, cx)
            }
            LikeExpr(it) => self.like(it, cx),
            IsNullExpr(it) => {
                let value = self.subject(it.operand(), it, cx);
                self.add_expr(
                    ExprKind::IsNull {
                        negated: it.not_token().is_some(),
                    },
                    [value],
                    Type::Boolean,
                    whole,
                )
            }
            IsBooleanExpr(it) => self.is_truth(it, cx),
            IsDistinctExpr(it) => self.is_distinct(it, cx),
            OverlapsExpr(it) => self.overlaps(it, cx),
            CallExpr(it) => self.call(it, cx),
            MethodCall(it) => self.method_call(it, cx),
            StaticMethodCall(it) => self.static_method_call(it, cx),
            MeasureExpr(it) => self.measure(it, cx),
            Lambda(_) => {
                self.error(
                    ErrorCode::TypeMismatch,
                    whole,
                    "a lambda can only be an argument of a function",
                );
                self.unknown_expr([], whole)
            }
            CaseExpr(it) => self.case(it, cx),
            CastExpr(it) => self.cast(it, cx),
            RowExpr(it) => self.row(it, cx),
            ArrayExpr(it) => {
                let mut elements = self.exprs(it.elements(), cx);
                let element = self.unify(&mut elements, "the elements of an array");
                self.add_expr(ExprKind::Array, elements, Type::array(element), whole)
            }
            SubqueryExpr(it) => self.subquery_expr(SubqueryKind::Scalar, it.query(), whole, cx),
            ExistsExpr(it) => self.subquery_expr(SubqueryKind::Exists, it.query(), whole, cx),
            UniqueExpr(it) => self.subquery_expr(SubqueryKind::Unique, it.query(), whole, cx),
            CurrentExpr(it) => self.current(it),
            GroupingExpr(it) => self.grouping_operation(it, cx),
            ListaggExpr(it) => self.listagg(it, cx),
            ExtractExpr(it) => self.extract(it, cx),
            PositionExpr(it) => self.keyword_call("strpos", [it.haystack(), it.needle()], it, cx),
            SubstringExpr(it) => {
                self.keyword_call("substr", [it.source(), it.start(), it.length()], it, cx)
            }
            OverlayExpr(it) => self.keyword_call(
                "$overlay",
                [it.source(), it.replacement(), it.start(), it.length()],
                it,
                cx,
            ),
            TrimExpr(it) => self.trim(it, cx),
            NormalizeExpr(it) => self.normalize(it, cx),
            JsonExistsExpr(it) => self.json_exists(it, cx),
            JsonValueExpr(it) => self.json_value(it, cx),
            JsonQueryExpr(it) => self.json_query(it, cx),
            JsonObjectExpr(it) => self.json_object(it, cx),
            JsonArrayExpr(it) => self.json_array(it, cx),
        }
    }

    fn logical(
        &mut self,
        kind: ExprKind,
        terms: impl Iterator<Item = ast::Expr>,
        role: &str,
        whole: Span,
        cx: Cx<'_>,
    ) -> ExprId {
        let condition = |term: ast::Expr| {
            let term = self.expr(&term, cx);
            self.expect(term, &Type::Boolean, role)
        };
        let mut terms: Operands = terms.map(condition).collect();
        if terms.len() < 2 {
            terms.push(self.unknown_expr([], Span::empty(whole.end())));
        }
        self.add_expr(kind, terms, Type::Boolean, whole)
    }

    fn unary(&mut self, node: &ast::UnaryExpr, cx: Cx<'_>) -> ExprId {
        let operand = self.operand(node.operand(), node, cx);
        if node.op() == Some(ast::UnaryOp::Minus) {
            return self.operator(Operator::Negation, ExprKind::Negate, &[operand], span(node));
        }
        let ty = self.ty(operand).clone();
        if !ty.is_integral()
            && !ty.is_wide_integer()
            && !matches!(ty, Type::Real | Type::Double | Type::Unknown)
        {
            self.error(
                ErrorCode::TypeMismatch,
                span(node),
                format!("a leading `+` does not apply to {ty}"),
            );
        }
        self.add_expr(ExprKind::Special(Special::Plus), [operand], ty, span(node))
    }

    fn binary(&mut self, node: &ast::BinaryExpr, cx: Cx<'_>) -> ExprId {
        let operands = [
            self.operand(node.lhs(), node, cx),
            self.operand(node.rhs(), node, cx),
        ];
        let (operator, arithmetic) = match node.op() {
            Some(ast::BinaryOp::Add) => (Operator::Add, Arithmetic::Add),
            Some(ast::BinaryOp::Subtract) => (Operator::Subtract, Arithmetic::Subtract),
            Some(ast::BinaryOp::Multiply) => (Operator::Multiply, Arithmetic::Multiply),
            Some(ast::BinaryOp::Divide) => (Operator::Divide, Arithmetic::Divide),
            Some(ast::BinaryOp::Modulo) => (Operator::Modulus, Arithmetic::Modulus),
            Some(ast::BinaryOp::Concat) => {
                return self.built_in_call("concat", &operands, span(node), cx);
            }
            None => return self.unknown_expr(operands, span(node)),
        };
        self.operator(
            operator,
            ExprKind::Arithmetic(arithmetic),
            &operands,
            span(node),
        )
    }

    fn at_time_zone(&mut self, node: &ast::AtTimeZone, cx: Cx<'_>) -> ExprId {
        let value = self.operand(node.operand(), node, cx);
        let zone = node.zone().map(|zone| self.expr(&zone, cx));
        let ty = match *self.ty(value) {
            Type::Time { precision, .. } => Type::Time {
                precision,
                zoned: true,
            },
            Type::Timestamp { precision, .. } => Type::Timestamp {
                precision,
                zoned: true,
            },
            Type::Unknown => Type::Unknown,
            ref other => {
                let message = format!(
                    "only a time or a timestamp has a time zone, and this is of type {other}"
                );
                self.error(ErrorCode::TypeMismatch, self.tree[value].span, message);
                Type::Unknown
            }
        };
        self.add_expr(
            ExprKind::Special(Special::AtTimeZone),
            [value].into_iter().chain(zone),
            ty,
            span(node),
        )
    }

    fn cast(&mut self, node: &ast::CastExpr, cx: Cx<'_>) -> ExprId {
        let operand = self.operand(node.operand(), node, cx);
        let ty = self.written_type(node.ty(), ErrorCode::TypeMismatch);
        if ty == Type::Null {
            self.error(
                ErrorCode::TypeMismatch,
                span(node),
                "nothing can be cast to `unknown`, the type of a bare NULL",
            );
        } else if !self.may_cast(self.ty(operand), &ty) {
            self.error(
                ErrorCode::TypeMismatch,
                span(node),
                format!("there is no cast from {} to {ty}", self.ty(operand)),
            );
        }
        let kind = if node.try_cast_token().is_some() {
            CastKind::Try
        } else {
            CastKind::Explicit
        };
        self.add_expr(ExprKind::Cast(kind), [operand], ty, span(node))
    }

    fn row(&mut self, node: &ast::RowExpr, cx: Cx<'_>) -> ExprId {
        let values: Operands = node
            .fields()
            .map(|item| self.operand(item.value(), &item, cx))
            .collect();
        // The type takes one allocation, as the count of its fields is known.
        let mut names = node.fields().map(|item| item.name());
        let ty = Type::row(values.iter().map(|value| RowField {
            name: names.next().flatten().as_ref().map(canonical),
            ty: self.ty(*value).clone(),
        }));
        self.add_expr(ExprKind::Row, values, ty, span(node))
    }

    fn current(&mut self, node: &ast::CurrentExpr) -> ExprId {
        let digits = node.precision().map_or(Some(3), |literal| {
            u8::try_from(literal.integer_value()?).ok()
        });
        let precision = digits.filter(|digits| *digits <= catalog::MAX_TIME_PRECISION);
        let time = |zoned| precision.map(|precision| Type::Time { precision, zoned });
        let timestamp = |zoned| precision.map(|precision| Type::Timestamp { precision, zoned });
        let (form, ty) = match node.keyword_token().map(|token| token.kind()) {
            Some(T![current_date]) => (Special::CurrentDate, Some(Type::Date)),
            Some(T![current_time]) => (Special::CurrentTime, time(true)),
            Some(T![current_timestamp]) => (Special::CurrentTimestamp, timestamp(true)),
            Some(T![localtime]) => (Special::LocalTime, time(false)),
            Some(T![localtimestamp]) => (Special::LocalTimestamp, timestamp(false)),
            Some(T![current_user]) => (Special::CurrentUser, Some(Type::VARCHAR)),
            Some(T![current_catalog]) => (Special::CurrentCatalog, Some(Type::VARCHAR)),
            Some(T![current_schema]) => (Special::CurrentSchema, Some(Type::VARCHAR)),
            _ => (Special::CurrentPath, Some(Type::VARCHAR)),
        };
        if ty.is_none() {
            self.error(
                ErrorCode::NumericValueOutOfRange,
                span(node),
                "a time's precision is at most 12 digits",
            );
        }
        self.add_expr(
            ExprKind::Special(form),
            [],
            ty.unwrap_or_default(),
            span(node),
        )
    }
}
