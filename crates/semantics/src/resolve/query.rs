//! Queries: `WITH`, the kinds of body, `ORDER BY` and row limits.

use catalog::{Name, Type};
use syntax::ast;

use super::{Cx, Rel, Resolver, count_of, span};
use crate::ErrorCode;
use crate::tree::*;

#[derive(Clone, Copy)]
pub(super) enum VisibleCte {
    Defined(CteId),
    /// Inside the step of its own recursion, with the scan of its anchor.
    Recursing(CteId, ScanId),
    /// Named in its own body where that is already reported.
    Misused,
}

impl Resolver<'_> {
    pub(super) fn query_or_unknown(
        &mut self,
        node: Option<&ast::Query>,
        place: Span,
        cx: Cx<'_>,
    ) -> ScanId {
        match node {
            Some(node) => with_stack(|| self.query(node, cx)),
            None => self.unknown_scan(place),
        }
    }

    fn query(&mut self, node: &ast::Query, cx: Cx<'_>) -> ScanId {
        let whole = span(node);
        let ctes = node
            .with_clause()
            .map(|with| self.with_clause(&with, whole, cx))
            .unwrap_or_default();
        let order = node.order_by_clause();
        let mut scan = match node.body() {
            Some(ast::QueryBody::Select(select)) => {
                self.select(&select, order.as_ref(), whole.end(), cx)
            }
            Some(body) => {
                let rows = self.body(&body, cx);
                order
                    .as_ref()
                    .map_or(rows.scan, |order| self.order_rows(&rows, order, cx))
            }
            None => self.unknown_scan(whole),
        };
        scan = self.limit(scan, node, order.is_some());
        if ctes.is_empty() {
            return scan;
        }
        for cte in &ctes {
            self.ctes.get_mut(&self.tree[*cte].name).and_then(Vec::pop);
        }
        self.wrap_scan(scan, ScanKind::With { ctes, body: scan }, whole)
    }

    pub(super) fn body(&mut self, node: &ast::QueryBody, cx: Cx<'_>) -> Rel {
        let scan = match node {
            ast::QueryBody::Select(select) => self.select(select, None, span(select).end(), cx),
            ast::QueryBody::SetOperation(operation) => {
                with_stack(|| self.set_operation(operation, cx))
            }
            ast::QueryBody::Values(values) => self.values(values, cx),
            ast::QueryBody::ParenQuery(paren) => {
                self.query_or_unknown(paren.query().as_ref(), span(paren), self.derived_table(cx))
            }
            ast::QueryBody::TableQuery(table) => {
                let Some(name) = table.name() else {
                    return self.relation_or_unknown(None, span(table), cx);
                };
                let rows = self.named_relation(&name, None, span(table));
                let columns = self.visible_columns(&rows.sources);
                let is_open = self.tree[rows.scan].is_open;
                let scan = self.add_scan(
                    ScanKind::Project {
                        input: rows.scan,
                        computed: Vec::new(),
                    },
                    columns,
                    is_open,
                    span(table),
                );
                return Rel { scan, ..rows };
            }
        };
        self.unqualified(scan)
    }

    /// The context of a query in `FROM`, which may use outer columns wherever it stands.
    pub(super) fn derived_table<'a>(&self, cx: Cx<'_>) -> Cx<'a> {
        Cx {
            refuses_outer_columns: false,
            ..self.nested(cx)
        }
    }

    fn with_clause(&mut self, with: &ast::WithClause, query: Span, cx: Cx<'_>) -> Vec<CteId> {
        let is_recursive = with.recursive_token().is_some();
        let mut ctes = Vec::new();
        for node in with.ctes() {
            let Some(name) = node.name() else { continue };
            let visibility = Span::new(
                if is_recursive {
                    span(&node).start()
                } else {
                    span(&node).end()
                },
                query.end(),
            );
            // Its scan is filled in below: a recursive one names itself before it has any.
            let id = self.tree.add(Cte {
                name: name.key(),
                declaration: span(&name),
                scan: ScanId(0),
                visibility,
            });
            let inner = self.nested(cx);
            let scan = if is_recursive {
                self.recursive_cte(&node, id, inner)
            } else {
                self.plain_cte(&node, inner)
            };
            self.tree.ctes[id.index()].scan = scan;
            self.ctes
                .entry(name.key())
                .or_default()
                .push(VisibleCte::Defined(id));
            ctes.push(id);
        }
        let names: Vec<(Name, Span)> = ctes
            .iter()
            .map(|cte| (self.tree[*cte].name.clone(), self.tree[*cte].declaration))
            .collect();
        self.refuse_duplicates(ErrorCode::DuplicateNamedQuery, "the WITH query", names);
        ctes
    }

    pub(super) fn plain_cte(&mut self, node: &ast::Cte, cx: Cx<'_>) -> ScanId {
        let scan = self.query_or_unknown(node.query().as_ref(), span(node), cx);
        self.name_columns(scan, node.columns())
    }

    /// Gives a query's columns the names of a list in which none may repeat.
    pub(super) fn name_columns(&mut self, scan: ScanId, names: Option<ast::ColumnList>) -> ScanId {
        let Some(names) = names else { return scan };
        self.refuse_duplicates(
            ErrorCode::DuplicateColumnName,
            "the column",
            names.names().map(|name| (name.key(), span(&name))),
        );
        self.rename_columns(scan, &self.tree[scan].columns.clone(), &names)
    }

    pub(super) fn rename_columns(
        &mut self,
        input: ScanId,
        columns: &[ColumnId],
        list: &ast::ColumnList,
    ) -> ScanId {
        let names: Vec<ast::Name> = list.names().collect();
        let fits = self.fits_names(columns.len(), self.tree[input].is_open, list);
        let computed: Vec<ColumnId> = match fits {
            true => columns
                .iter()
                .zip(&names)
                .map(|(column, name)| self.copy_column(*column, Some(name)))
                .collect(),
            false => names
                .iter()
                .map(|name| self.unknown_column(name.text(), None, Some(span(name))))
                .collect(),
        };
        let is_miscounted = !fits && !self.tree[input].is_open;
        self.add_scan(
            ScanKind::Project {
                input,
                computed: computed.clone(),
            },
            computed,
            is_miscounted,
            span(list),
        )
    }

    /// Whether a list has a name for each column. It is an error only if the columns are all known.
    pub(super) fn fits_names(
        &mut self,
        columns: usize,
        is_open: bool,
        list: &ast::ColumnList,
    ) -> bool {
        let names = list.names().count();
        if !is_open && names != columns {
            let message = format!(
                "this list has {} for {}",
                count_of(names, "name"),
                count_of(columns, "column")
            );
            self.error(ErrorCode::MismatchedColumnAliases, span(list), message);
        }
        !is_open && names == columns
    }

    fn values(&mut self, node: &ast::Values, cx: Cx<'_>) -> ScanId {
        let mut rows = self.exprs(node.rows(), cx);
        let as_row = |ty: &Type| {
            if let Type::Row(_) = ty {
                ty.clone()
            } else {
                Type::row([ty.clone()])
            }
        };
        // A value of unknown type may be a row of any width.
        let mut typed = rows.iter().filter(|row| *self.ty(**row) != Type::Unknown);
        let Some(&first) = typed.next() else {
            return self.add_scan(ScanKind::Values { rows }, Vec::new(), true, span(node));
        };
        let common = typed.try_fold(as_row(self.ty(first)), |common, row| match self.ty(*row) {
            ty if *ty == common => Ok(common),
            ty => catalog::common_supertype(&as_row(ty), &common).ok_or((*row, common)),
        });
        let (common, is_sure) = match common {
            Ok(common) => (
                common,
                rows.iter().all(|row| *self.ty(*row) != Type::Unknown),
            ),
            Err((row, common)) => {
                let message = format!(
                    "this row is of type {}, and those before it of type {common}",
                    as_row(self.ty(row))
                );
                self.error(ErrorCode::TypeMismatch, self.tree[row].span, message);
                return self.add_scan(ScanKind::Values { rows }, Vec::new(), true, span(node));
            }
        };
        let Type::Row(fields) = &common else {
            return self.unknown_scan(span(node));
        };
        let mut columns = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let cell = |row: &ExprId| {
                if self.tree[*row].kind == ExprKind::Row {
                    self.tree[*row].operands[index]
                } else {
                    *row
                }
            };
            let cells: Vec<ExprId> = rows.iter().map(cell).collect();
            let is_nullable = cells
                .iter()
                .any(|cell| self.tree[*cell].is_nullable || matches!(self.ty(*cell), Type::Row(_)));
            let column = self.derived_column(
                field.name.clone(),
                if is_sure {
                    field.ty.clone()
                } else {
                    Type::Unknown
                },
                cells,
            );
            self.tree.columns[column.index()].is_nullable = is_nullable;
            columns.push(column);
        }
        for row in &mut rows {
            *row = self.coerce(
                *row,
                if let Type::Row(_) = self.ty(*row) {
                    &common
                } else {
                    &fields[0].ty
                },
            );
        }
        self.add_scan(ScanKind::Values { rows }, columns, false, span(node))
    }

    fn order_rows(&mut self, rows: &Rel, clause: &ast::OrderByClause, cx: Cx<'_>) -> ScanId {
        let cx = self.enter(cx, &rows.sources, span(clause));
        let Scan {
            columns, is_open, ..
        } = self.tree[rows.scan].clone();
        let keys = self.order_keys(clause, &columns, is_open, cx);
        self.wrap_scan(
            rows.scan,
            ScanKind::Order {
                input: rows.scan,
                keys,
            },
            span(clause),
        )
    }

    /// The keys of a query's `ORDER BY`, in which a number is the position of an output column.
    pub(super) fn order_keys(
        &mut self,
        clause: &ast::OrderByClause,
        outputs: &[ColumnId],
        is_open: bool,
        cx: Cx<'_>,
    ) -> Vec<SortKey> {
        let mut keys = Vec::new();
        for item in clause.items() {
            let key = match item.expr() {
                Some(node)
                    if let Some(position) =
                        self.ordinal(&node, outputs.len(), is_open, "ORDER BY") =>
                {
                    match position {
                        Some(index) => self.column_expr(outputs[index], false, span(&node)),
                        None => self.unknown_expr([], span(&node)),
                    }
                }
                node => self.operand(node, &item, cx),
            };
            keys.push(self.sort_key(&item, key));
        }
        keys
    }

    /// `Some` for a whole number. It holds the index of the select item, if that is known.
    pub(super) fn ordinal(
        &mut self,
        node: &ast::Expr,
        items: usize,
        is_open: bool,
        clause: &str,
    ) -> Option<Option<usize>> {
        let ast::Expr::Literal(literal) = node.without_parens() else {
            return None;
        };
        let index = usize::try_from(literal.integer_value()?)
            .ok()
            .and_then(|position| position.checked_sub(1));
        if index.is_none_or(|index| index >= items && !is_open) {
            let message = format!(
                "{clause} counts select items from 1, and there {} {items}",
                if items == 1 { "is" } else { "are" }
            );
            self.error(ErrorCode::InvalidColumnReference, span(node), message);
        }
        Some(index.filter(|index| *index < items && !is_open))
    }

    fn limit(&mut self, input: ScanId, node: &ast::Query, is_ordered: bool) -> ScanId {
        let row_count = |count: Option<ast::Expr>| match count? {
            ast::Expr::Literal(literal) => literal.integer_value().map(RowCount::Fixed),
            _ => Some(RowCount::Parameter),
        };
        let offset = node.offset_clause();
        let limit = node.limit_clause();
        let fetch = node.fetch_clause();
        let spans = [
            offset.as_ref().map(span),
            limit.as_ref().map(span),
            fetch.as_ref().map(span),
        ];
        let Some(whole) = spans.into_iter().flatten().reduce(Span::cover) else {
            return input;
        };
        let mut count = limit.and_then(|limit| row_count(limit.count()));
        let with_ties = fetch
            .as_ref()
            .is_some_and(|fetch| fetch.ties_token().is_some());
        if let Some(fetch) = fetch {
            count = row_count(fetch.count()).or(Some(RowCount::Fixed(1)));
            if count == Some(RowCount::Fixed(0)) {
                self.error(
                    ErrorCode::NumericValueOutOfRange,
                    span(&fetch),
                    "FETCH takes at least one row; LIMIT 0 takes none",
                );
            }
            if with_ties && !is_ordered {
                self.error(
                    ErrorCode::MissingOrderBy,
                    span(&fetch),
                    "WITH TIES needs an ORDER BY to say which rows tie",
                );
            }
        }
        let offset = offset.and_then(|offset| row_count(offset.count()));
        self.wrap_scan(
            input,
            ScanKind::Limit {
                input,
                offset,
                count,
                with_ties,
            },
            whole,
        )
    }
}
