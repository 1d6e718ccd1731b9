//! `PIVOT`.

use catalog::{Name, Type, common_supertype};
use syntax::ast::{self, AstNode};

use super::grouping::Grouping;
use super::lift::Lifter;
use super::{Cx, Rel, Resolver, canonical, count_of, span};
use crate::ErrorCode;
use crate::tree::{ExprId, ExprKind, Literal, ScanKind, Signature, Span};

impl Resolver<'_> {
    pub(super) fn pivot(&mut self, node: &ast::Pivot, outer: Cx<'_>) -> Rel {
        let whole = span(node);
        let input = self.relation_or_unknown(node.relation(), whole, outer);
        let cx = self.enter(
            outer,
            &input.sources,
            Span::new(
                node.relation().map_or(whole, |it| span(&it)).end(),
                whole.end(),
            ),
        );
        let mut exprs: Vec<ExprId> = node
            .columns()
            .map(|name| self.dotted_name(&name, cx))
            .collect();
        let pivot_types: Vec<Type> = exprs
            .iter()
            .map(|column| self.ty(*column).clone())
            .collect();
        let labels: Vec<Option<String>> = node
            .value_groups()
            .map(|group| self.pivot_values(&group, &pivot_types, &mut exprs, cx))
            .collect();

        let grouping = node
            .group_by_clause()
            .map_or_else(Grouping::global, |clause| self.group_by(&clause, None, cx));
        let mut columns = Vec::new();
        for &key in &grouping.keys {
            let written = self
                .root
                .covering_element(self.tree[key].span)
                .ancestors()
                .filter_map(ast::Expr::cast);
            let written = written
                .take_while(|it| span(it) == self.tree[key].span)
                .last();
            let name = written.and_then(|it| Some(it.dotted_name()?.last()?.canonical()));
            columns.push(self.derived_column(name, self.ty(key).clone(), vec![key]));
        }
        exprs.extend(&grouping.keys);

        let has_several = node.aggregations().nth(1).is_some();
        let slots: Vec<(ExprId, Option<Name>)> = node
            .aggregations()
            .map(|it| self.pivot_slot(&it, has_several, cx))
            .collect();
        for label in &labels {
            for (slot, alias) in &slots {
                let name = label.as_ref().map(|label| {
                    alias
                        .as_ref()
                        .map_or(label.into(), |alias| format!("{label}_{alias}").into())
                });
                columns.push(self.derived_column(name, self.ty(*slot).clone(), vec![*slot]));
            }
        }
        // The slots stay whole in the tree. Lifting copies of them checks the rule of GROUP BY.
        let copies: Vec<ExprId> = slots
            .iter()
            .map(|(slot, _)| self.deep_copy(*slot))
            .collect();
        Lifter::new(
            self,
            &input,
            Some(Grouping {
                end: None,
                ..grouping
            }),
            &[],
            None,
        )
        .lift_all(self, &copies);
        exprs.extend(slots.iter().map(|(slot, _)| *slot));

        let is_open = labels.contains(&None)
            || (has_several && slots.iter().any(|(_, alias)| alias.is_none()));
        let scan = self.add_scan(
            ScanKind::Pivot {
                input: input.scan,
                exprs,
            },
            columns,
            is_open,
            whole,
        );
        self.unqualified(scan)
    }

    fn deep_copy(&mut self, expr: ExprId) -> ExprId {
        let copy = self.copy_expr(expr);
        let operands = self.tree[expr].operands.clone();
        self.tree.exprs[copy.index()].operands = operands
            .into_iter()
            .map(|it| crate::tree::with_stack(|| self.deep_copy(it)))
            .collect();
        copy
    }

    /// Gives the name of the columns for one entry of the `IN` list, if it is known.
    fn pivot_values(
        &mut self,
        group: &ast::PivotValueGroup,
        types: &[Type],
        exprs: &mut Vec<ExprId>,
        cx: Cx<'_>,
    ) -> Option<String> {
        let cx = Cx {
            subqueries: Some((ErrorCode::ExpressionNotConstant, "PIVOT's values")),
            ..cx.scalar("PIVOT's values")
        };
        let values = self.exprs(group.values(), cx);
        if values.len() != types.len() {
            let message = format!(
                "this has {} for {}",
                count_of(values.len(), "value"),
                count_of(types.len(), "pivot column")
            );
            self.error(ErrorCode::InvalidArguments, span(group), message);
        }
        for (&value, ty) in values.iter().zip(types) {
            let varies = self.tree.descendants(value).any(|(_, it)| {
                it.as_column()
                    .is_some_and(|column| self.tree[column].origin != crate::tree::Origin::Variable)
                    || it.as_call().is_some_and(|call| {
                        !call.is_deterministic && call.signature != Signature::Unknown
                    })
            });
            if varies {
                self.error(
                    ErrorCode::ExpressionNotConstant,
                    self.tree[value].span,
                    "PIVOT's values must be constants",
                );
            } else if !common_supertype(self.ty(value), ty)
                .is_some_and(|common| common.is_comparable())
            {
                let message = format!(
                    "{} cannot be compared with the pivot column's {ty}",
                    self.ty(value)
                );
                self.error(ErrorCode::TypeMismatch, self.tree[value].span, message);
            }
        }
        exprs.extend(&values);
        match group.alias().and_then(|alias| alias.name()) {
            Some(alias) => Some(canonical(&alias).into()),
            None => Some(
                values
                    .iter()
                    .map(|value| self.value_label(*value))
                    .collect::<Option<Vec<_>>>()?
                    .join("_"),
            ),
        }
    }

    /// A value without an alias names its column by the way Trino prints it.
    fn value_label(&self, value: ExprId) -> Option<String> {
        let ExprKind::Literal(literal) = &self.tree[value].kind else {
            return None;
        };
        let written = self.text[self.tree[value].span].to_owned();
        match literal {
            Literal::Null => Some("null".into()),
            Literal::Boolean(value) => Some(value.to_string()),
            Literal::Integer(value) => {
                Some(value.to_string()).filter(|printed| *printed == written)
            }
            Literal::Number(text) if matches!(self.ty(value), Type::Decimal { .. }) => {
                Some(text.to_string())
            }
            Literal::String(text) => Some(syntax::quote_string(text)),
            Literal::Typed(text) => Some(format!(
                "{} {}",
                written.split([' ', '\'']).next()?,
                syntax::quote_string(text)
            )),
            _ => None,
        }
    }

    fn pivot_slot(
        &mut self,
        node: &ast::AliasedExpr,
        needs_alias: bool,
        cx: Cx<'_>,
    ) -> (ExprId, Option<Name>) {
        let slot = self.operand(
            node.expr(),
            node,
            Cx {
                windows: Some((ErrorCode::NestedWindow, "PIVOT")),
                ..cx
            },
        );
        let alias = node.alias().and_then(|alias| alias.name());
        if needs_alias && alias.is_none() {
            self.error(
                ErrorCode::MissingColumnAliases,
                span(node),
                "with more than one aggregation, each needs an alias",
            );
        }
        let parts = || self.tree.descendants(slot).map(|(_, expr)| expr);
        let aggregates: Vec<Span> = parts()
            .filter(|it| {
                it.as_call()
                    .is_some_and(|call| call.kind != Some(catalog::FunctionKind::Scalar))
            })
            .map(|it| it.span)
            .collect();
        let stray = parts().find(|it| match it.kind {
            ExprKind::Subquery(_) => !aggregates
                .iter()
                .any(|aggregate| aggregate.contains_range(it.span)),
            _ => it.kind == ExprKind::Special(crate::tree::Special::Grouping),
        });
        if let Some(range) = stray.map(|it| it.span) {
            self.error(
                ErrorCode::NotSupported,
                range,
                "PIVOT allows no GROUPING, and no subquery outside an aggregate",
            );
        } else if aggregates.is_empty() && parts().all(|it| it.kind != ExprKind::Unknown) {
            self.error(
                ErrorCode::ExpressionNotAggregate,
                span(node),
                "what PIVOT computes must hold an aggregate",
            );
            return (
                self.unknown_expr([], span(node)),
                alias.as_ref().map(canonical),
            );
        }
        (slot, alias.as_ref().map(canonical))
    }
}
