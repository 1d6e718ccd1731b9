//! Subqueries inside expressions.

use catalog::{RowField, Type, common_supertype};
use syntax::ast::{self, AstNode};

use super::{Cx, Resolver, build, count_of, span};
use crate::ErrorCode;
use crate::tree::{
    ColumnId, ExprId, ExprKind, ScanId, Span, Special, Spelling, Subquery, SubqueryKind,
};

impl Resolver<'_> {
    pub(super) fn subquery_expr(
        &mut self,
        kind: SubqueryKind,
        query: Option<ast::Query>,
        whole: Span,
        cx: Cx<'_>,
    ) -> ExprId {
        let subquery = self.subquery(kind, query, whole, cx);
        let scan = &self.tree[subquery.scan];
        let ty = match (kind, &scan.columns[..]) {
            (SubqueryKind::Scalar, _) if scan.is_open => Type::Unknown,
            (SubqueryKind::Scalar, [only]) => self.tree[*only].ty.clone(),
            (SubqueryKind::Scalar, _) => self.row_type(subquery.scan),
            (SubqueryKind::Unique, _) => {
                self.require_comparable(&self.row_type(subquery.scan), false, "UNIQUE", whole);
                Type::Boolean
            }
            _ => Type::Boolean,
        };
        self.add_expr(ExprKind::Subquery(subquery), [], ty, whole)
    }

    pub(super) fn compare_with_subquery(
        &mut self,
        kind: SubqueryKind,
        value: Option<ast::Expr>,
        query: Option<ast::Query>,
        node: &impl AstNode,
        cx: Cx<'_>,
    ) -> ExprId {
        let whole = span(node);
        let first_label = self.labels.len();
        let mut value = self.subject(value, node, cx);
        if cx.pattern.is_some() && matches!(kind, SubqueryKind::In { .. }) {
            let navigates = self
                .tree
                .descendants(value)
                .any(|(_, it)| matches!(it.kind, ExprKind::Special(Special::Navigation(_))));
            if navigates
                || self.labels[first_label..]
                    .iter()
                    .any(|label| !label.is_empty())
            {
                let message = "a value that navigates the match cannot be looked up in a subquery";
                self.error(ErrorCode::NotSupported, self.tree[value].span, message);
            }
        }
        let mut subquery = self.subquery(kind, query, whole, cx);
        let value_type = self.ty(value).clone();
        let rows = self.row_type(subquery.scan);
        if !self.tree[subquery.scan].is_open && value_type != Type::Unknown {
            let is_row = matches!(value_type, Type::Row(_) | Type::Null);
            let value_row = if is_row {
                value_type
            } else {
                Type::row([value_type])
            };
            match common_supertype(&value_row, &rows) {
                Some(ref common @ Type::Row(ref fields)) => {
                    if !matches!(kind, SubqueryKind::In { .. }) {
                        let needs_order = matches!(kind, SubqueryKind::Quantified { comparison, .. } if comparison.is_ordering());
                        self.require_comparable(common, needs_order, "this comparison", whole);
                    }
                    let is_single = fields.len() == 1 && !matches!(self.ty(value), Type::Row(_));
                    value = self.coerce(value, if is_single { &fields[0].ty } else { common });
                    let types: Vec<Type> = fields.iter().map(|field| field.ty.clone()).collect();
                    subquery.scan = self.coerce_scan(subquery.scan, &types);
                }
                _ => self.subquery_mismatch(value, subquery.scan, whole),
            }
        }
        self.add_expr(ExprKind::Subquery(subquery), [value], Type::Boolean, whole)
    }

    fn subquery_mismatch(&mut self, value: ExprId, scan: ScanId, whole: Span) {
        let width = if let Type::Row(fields) = self.ty(value) {
            fields.len()
        } else {
            1
        };
        let message = match &self.tree[scan].columns[..] {
            columns if columns.len() != width => {
                format!(
                    "the subquery has {}, but {} is compared with it",
                    count_of(columns.len(), "column"),
                    count_of(width, "value")
                )
            }
            [only] => format!(
                "{} cannot be compared with the subquery's {}",
                self.ty(value),
                self.tree[*only].ty
            ),
            _ => format!(
                "{} cannot be compared with the subquery's {}",
                self.ty(value),
                self.row_type(scan)
            ),
        };
        self.error(ErrorCode::TypeMismatch, whole, message);
    }

    fn subquery(
        &mut self,
        kind: SubqueryKind,
        query: Option<ast::Query>,
        whole: Span,
        cx: Cx<'_>,
    ) -> Box<Subquery> {
        // Trino's analysis lets EXISTS through in a lambda.
        let is_exempt =
            matches!(kind, SubqueryKind::Exists | SubqueryKind::Unique) && self.lambdas.is_inside();
        self.refuse(cx.subqueries.filter(|_| !is_exempt), whole, "a subquery");
        let first_expr = ExprId(self.tree.exprs.len() as u32);
        let first_use = self.names.uses.len();
        let labels = self.labels.len();
        let inner = self.nested(cx);
        let scan = self.query_or_unknown(query.as_ref(), whole, inner);
        self.labels.truncate(labels);
        let outer = self.names.uses[first_use..]
            .iter()
            .filter(|it| it.scope.0 < inner.first_local_scope);
        let mut outer_columns: Vec<ColumnId> = outer.map(|it| it.column).collect();
        outer_columns.sort_unstable();
        outer_columns.dedup();
        let spelling = query.map_or(Spelling(0), |query| build::spelling(query.syntax(), false));
        self.subquery_starts.insert(whole, first_expr);
        Box::new(Subquery {
            kind,
            scan,
            outer_columns,
            spelling,
        })
    }

    fn row_type(&self, scan: ScanId) -> Type {
        let columns = self.tree[scan]
            .columns
            .iter()
            .map(|column| &self.tree[*column]);
        Type::row(columns.map(|column| RowField {
            name: column.name.clone(),
            ty: column.ty.clone(),
        }))
    }
}
