//! `UNION`, `INTERSECT` and `EXCEPT`.

use catalog::{Name, Type, common_supertype};
use rustc_hash::FxHashMap;
use smol_str::StrExt;
use syntax::ast;

use super::{Cx, Resolver, count_of, span};
use crate::ErrorCode;
use crate::tree::*;

impl Resolver<'_> {
    pub(super) fn set_operation(&mut self, node: &ast::SetOperation, cx: Cx<'_>) -> ScanId {
        self.combine(node, node.operands().collect(), cx)
    }

    /// Applies an operation to some of its operands.
    pub(super) fn combine(
        &mut self,
        node: &ast::SetOperation,
        operands: Vec<ast::QueryBody>,
        cx: Cx<'_>,
    ) -> ScanId {
        let (operator, keyword) = match node.op() {
            Some(ast::SetOp::Intersect) => (SetOperator::Intersect, "INTERSECT"),
            Some(ast::SetOp::Except) => (SetOperator::Except, "EXCEPT"),
            _ => (SetOperator::Union, "UNION"),
        };
        let is_distinct = node.is_distinct();
        let mut inputs: Vec<ScanId> = operands
            .iter()
            .map(|operand| self.body(operand, cx).scan)
            .collect();
        let Some(&first) = inputs.first() else {
            return self.unknown_scan(span(node));
        };
        let is_aligned = match node.corresponding().next() {
            Some(corresponding) => self.align_by_name(&mut inputs, &corresponding),
            None => true,
        };
        let (columns, is_open) = match self.common_types(&inputs, keyword).filter(|_| is_aligned) {
            Some(types) => {
                if is_distinct || operator != SetOperator::Union {
                    types.iter().for_each(|ty| {
                        self.require_comparable(
                            ty,
                            false,
                            keyword,
                            node.op_token().map_or(span(node), |it| it.text_range()),
                        )
                    });
                }
                inputs
                    .iter_mut()
                    .for_each(|input| *input = self.coerce_scan(*input, &types));
                (
                    (0..types.len())
                        .map(|index| self.merged_column(&inputs, index, types[index].clone()))
                        .collect(),
                    false,
                )
            }
            // The first branch still gives the names.
            None => {
                let Scan {
                    columns, is_open, ..
                } = self.tree[first].clone();
                let unknown = |name| Column {
                    name,
                    ty: Type::Unknown,
                    is_nullable: true,
                    origin: Origin::Unknown(None),
                    declaration: None,
                };
                (
                    columns
                        .iter()
                        .map(|column| self.tree.add(unknown(self.tree[*column].name.clone())))
                        .collect(),
                    is_open || !is_aligned,
                )
            }
        };
        self.add_scan(
            ScanKind::SetOperation {
                operator,
                is_distinct,
                inputs,
            },
            columns,
            is_open,
            span(node),
        )
    }

    pub(super) fn merged_column(&mut self, inputs: &[ScanId], index: usize, ty: Type) -> ColumnId {
        let merged: smallvec::SmallVec<[ColumnId; _]> = inputs
            .iter()
            .map(|input| self.tree[*input].columns[index])
            .collect();
        let name = self.tree[merged[0]].name.clone();
        let is_nullable = merged.iter().any(|column| self.tree[*column].is_nullable);
        self.tree.add(Column {
            name,
            ty,
            is_nullable,
            origin: Origin::Columns(merged),
            declaration: None,
        })
    }

    /// The type of each column across the branches. `None` if their columns are not all known or do not line up.
    fn common_types(&mut self, inputs: &[ScanId], keyword: &str) -> Option<Vec<Type>> {
        let closed: Vec<ScanId> = inputs
            .iter()
            .copied()
            .filter(|input| !self.tree[*input].is_open)
            .collect();
        let (&first, rest) = closed.split_first()?;
        let first_columns = self.tree[first].columns.clone();
        let mut types = self.column_types(&first_columns);
        let mut is_lined_up = closed.len() == inputs.len();
        for &input in rest {
            let columns = self.tree[input].columns.clone();
            if columns.len() != types.len() {
                let message = format!(
                    "this branch of the {keyword} has {}, and the first has {}",
                    count_of(columns.len(), "column"),
                    types.len()
                );
                let first_span = self.tree[first].span;
                self.error(ErrorCode::TypeMismatch, self.tree[input].span, message)
                    .related(first_span, count_of(types.len(), "column"));
                is_lined_up = false;
                continue;
            }
            for (index, (ty, column)) in types.iter_mut().zip(columns).enumerate() {
                let own = &self.tree[column].ty.clone();
                if ty == own {
                    continue;
                }
                *ty = common_supertype(ty, own).unwrap_or_else(|| {
                    let message = format!(
                        "column {} of the {keyword} is of type {own} here, and {ty} before",
                        index + 1
                    );
                    let mut error = crate::Diagnostic::error(
                        ErrorCode::TypeMismatch,
                        self.column_span(column, input),
                        message,
                    );
                    error.related(
                        self.column_span(first_columns[index], first),
                        self.tree[first_columns[index]].ty.to_string(),
                    );
                    self.diagnostics.push(error);
                    Type::Unknown
                });
            }
        }
        is_lined_up.then_some(types)
    }

    /// Where a scan's column is written, or else the scan.
    pub(super) fn column_span(&self, column: ColumnId, scan: ScanId) -> Span {
        self.tree
            .value(column)
            .map_or(self.tree[scan].span, |value| self.tree[value].span)
    }

    /// Casts a scan's columns, if any of them needs it.
    pub(super) fn coerce_scan(&mut self, input: ScanId, types: &[Type]) -> ScanId {
        let mut columns = self.tree[input].columns.clone();
        let mut computed = Vec::new();
        for (column, ty) in columns.iter_mut().zip(types) {
            if self.tree[*column].ty != *ty && self.tree[*column].ty.is_known() && ty.is_known() {
                let value = self.column_expr(*column, false, self.column_span(*column, input));
                let value = self.coerce(value, ty);
                *column = self.computed_column(self.tree[*column].name.clone(), value, None);
                computed.push(*column);
            }
        }
        if computed.is_empty() {
            return input;
        }
        self.add_scan(
            ScanKind::Project { input, computed },
            columns,
            false,
            self.tree[input].span,
        )
    }

    /// Narrows each branch to the columns that both name, and says whether that could be done.
    fn align_by_name(&mut self, inputs: &mut [ScanId], node: &ast::Corresponding) -> bool {
        let errors = self.diagnostics.len();
        if let Some(list) = node.columns() {
            self.error(
                ErrorCode::NotSupported,
                span(&list),
                "Trino does not support a column list after CORRESPONDING",
            );
        }
        let keys: Vec<Vec<Name>> = inputs
            .iter()
            .map(|input| self.corresponding_keys(*input))
            .collect();
        let is_sure = self.diagnostics.len() == errors
            && inputs.iter().all(|input| !self.tree[*input].is_open);
        let places: Vec<FxHashMap<&Name, usize>> = keys
            .iter()
            .map(|own| own.iter().zip(0..).collect())
            .collect();
        let shared: Vec<&Name> = keys[0]
            .iter()
            .filter(|key| places.iter().all(|own| own.contains_key(*key)))
            .collect();
        if is_sure && shared.is_empty() {
            self.error(
                ErrorCode::MismatchedColumnAliases,
                span(node),
                "the two sides have no column name in common",
            );
        }
        let is_aligned = is_sure && !shared.is_empty();
        for (input, own) in inputs.iter_mut().zip(&places) {
            let positions = shared.iter().filter(|_| is_aligned).map(|key| own[*key]);
            let columns = positions
                .map(|position| self.tree[*input].columns[position])
                .collect();
            *input = self.add_scan(
                ScanKind::Project {
                    input: *input,
                    computed: Vec::new(),
                },
                columns,
                !is_aligned,
                self.tree[*input].span,
            );
        }
        is_aligned
    }

    fn corresponding_keys(&mut self, input: ScanId) -> Vec<Name> {
        let mut names = Vec::new();
        for column in self.tree[input].columns.clone() {
            let range = self.column_span(column, input);
            match &self.tree[column].name {
                Some(name) => names.push((name.to_lowercase_smolstr(), range)),
                None => {
                    _ = self.error(
                        ErrorCode::MissingColumnName,
                        range,
                        "CORRESPONDING matches columns by name, and this one has none",
                    )
                }
            }
        }
        self.refuse_duplicates(
            ErrorCode::AmbiguousName,
            "the column",
            names.iter().cloned(),
        );
        names.into_iter().map(|(name, _)| name).collect()
    }
}
