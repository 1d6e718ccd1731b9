//! Calls that are written with keywords among their arguments.

use catalog::Type;
use syntax::ast::{self, AstNode};

use super::call::Clauses;
use super::overload::{Callee, Given};
use super::{Cx, Resolver, span};
use crate::ErrorCode;
use crate::tree::{ExprId, ExprKind, Literal};

impl Resolver<'_> {
    /// Arguments that are `None` are left out.
    pub(super) fn keyword_call<const N: usize>(
        &mut self,
        function: &str,
        arguments: [Option<ast::Expr>; N],
        node: &impl AstNode,
        cx: Cx<'_>,
    ) -> ExprId {
        let arguments = self.exprs(arguments.into_iter().flatten(), cx);
        self.built_in_call(function, &arguments, span(node), cx)
    }

    pub(super) fn trim(&mut self, node: &ast::TrimExpr, cx: Cx<'_>) -> ExprId {
        let function = match node.side() {
            ast::TrimSide::Leading => "ltrim",
            ast::TrimSide::Trailing => "rtrim",
            ast::TrimSide::Both => "trim",
        };
        self.keyword_call(function, [node.source(), node.characters()], node, cx)
    }

    pub(super) fn normalize(&mut self, node: &ast::NormalizeExpr, cx: Cx<'_>) -> ExprId {
        let text = self.operand(node.operand(), node, cx);
        let form = node
            .form_token()
            .map_or("NFC".to_owned(), |token| token.text().to_uppercase());
        let form = self.implied_string(&form, span(node));
        self.built_in_call("normalize", &[text, form], span(node), cx)
    }

    /// Each field has a function of the same name.
    pub(super) fn extract(&mut self, node: &ast::ExtractExpr, cx: Cx<'_>) -> ExprId {
        let value = self.operand(node.operand(), node, cx);
        let field = node.field().map(|field| field.key()).unwrap_or_default();
        let has_field = match (self.ty(value), &*field) {
            (Type::Unknown, _) => true,
            (
                Type::Time { zoned, .. } | Type::Timestamp { zoned, .. },
                "timezone_hour" | "timezone_minute",
            ) => *zoned,
            (Type::Timestamp { .. }, _) => true,
            (Type::Time { .. } | Type::IntervalDayToSecond, "hour" | "minute" | "second") => true,
            (Type::IntervalDayToSecond, "day") | (Type::IntervalYearToMonth, "year" | "month") => {
                true
            }
            (Type::Date, "hour" | "minute" | "second")
                if self.dialect() == catalog::Dialect::Presto =>
            {
                true
            }
            (Type::Date, field) => !matches!(
                field,
                "hour" | "minute" | "second" | "timezone_hour" | "timezone_minute"
            ),
            _ => false,
        };
        if has_field {
            return self.built_in_call(&field, &[value], span(node), cx);
        }
        let message = format!(
            "{} has no {} to extract",
            self.ty(value),
            field.to_uppercase()
        );
        self.error(ErrorCode::TypeMismatch, self.tree[value].span, message);
        self.add_expr(ExprKind::Unknown, [value], Type::Bigint, span(node))
    }

    pub(super) fn listagg(&mut self, node: &ast::ListaggExpr, cx: Cx<'_>) -> ExprId {
        let whole = span(node);
        let clauses = Clauses {
            is_distinct: node.distinct_token().is_some(),
            ignores_nulls: false,
            order_by: node.order_by_clause(),
            filter: node.filter_clause(),
            over: node.over_clause(),
        };
        let callee = Callee::built_in("listagg", catalog::builtin_functions("listagg"), whole);
        self.apply(&callee, &clauses, node, cx, |resolver, cx| {
            let mut value = resolver.operand(node.value(), node, cx);
            if !matches!(resolver.ty(value), Type::Varchar(_) | Type::Unknown) {
                let range = resolver.tree[value].span;
                let message = format!("LISTAGG joins varchar values, not {}", resolver.ty(value));
                resolver.error(ErrorCode::TypeMismatch, range, message);
                value = resolver.unknown_expr([value], range);
            }
            let overflow = node.on_overflow();
            let text =
                |literal: Option<ast::Literal>| literal.and_then(|literal| literal.string_value());
            let separator =
                resolver.implied_string(&text(node.separator()).unwrap_or_default(), whole);
            let filler =
                text(overflow.as_ref().and_then(|it| it.filler())).unwrap_or_else(|| "...".into());
            let filler = resolver.implied_string(&filler, whole);
            let [fails, shows_count] = [
                overflow
                    .as_ref()
                    .is_none_or(|it| it.truncate_token().is_none()),
                overflow
                    .as_ref()
                    .is_some_and(|it| it.with_token().is_some()),
            ]
            .map(|flag| {
                resolver.add_expr(
                    ExprKind::Literal(Literal::Boolean(flag)),
                    [],
                    Type::Boolean,
                    whole,
                )
            });
            [value, separator, fails, filler, shows_count]
                .map(Given::Value)
                .into()
        })
    }
}
