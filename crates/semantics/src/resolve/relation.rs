//! What a `FROM` clause can read, but for joins.

use std::sync::Arc;

use catalog::{Table, TableKind, TableName, Type};
use syntax::ast;

use super::query::VisibleCte;
use super::{Cx, Rel, Resolver, span};
use crate::tree::*;
use crate::{ErrorCode, Lookup};

impl Resolver<'_> {
    pub(super) fn relation_or_unknown(
        &mut self,
        node: Option<ast::Relation>,
        place: Span,
        cx: Cx<'_>,
    ) -> Rel {
        let Some(node) = node.filter(|_| !self.is_past_limit()) else {
            let scan = self.unknown_scan(Span::empty(place.end()));
            return self.unqualified(scan);
        };
        let rows = with_stack(|| self.relation(&node, cx));
        self.alias(rows, node.alias())
    }

    fn relation(&mut self, node: &ast::Relation, cx: Cx<'_>) -> Rel {
        let whole = span(node);
        let query = match node {
            ast::Relation::TableRef(it) => match it.name() {
                Some(name) => return self.named_relation(&name, it.query_period(), whole),
                None => None,
            },
            ast::Relation::SubqueryRelation(it) => it.query(),
            ast::Relation::Lateral(it) => it.query(),
            ast::Relation::Join(it) => return self.join(it, cx),
            ast::Relation::ParenRelation(it) => {
                return self.relation_or_unknown(it.relation(), whole, cx);
            }
            ast::Relation::Unnest(it) => return self.unnest(it, cx),
            ast::Relation::TableFunction(it) => return self.table_function(it, cx),
            ast::Relation::JsonTable(it) => return self.json_table(it, cx),
            ast::Relation::Nearest(it) => return self.nearest(it, None, cx),
            ast::Relation::SampledRelation(it) => return self.sample(it, cx),
            ast::Relation::Pivot(it) => return self.pivot(it, cx),
            ast::Relation::MatchRecognize(it) => return self.match_recognize(it, cx),
        };
        let scan = self.query_or_unknown(query.as_ref(), whole, self.derived_table(cx));
        self.unqualified(scan)
    }

    pub(super) fn alias(&mut self, mut rows: Rel, alias: Option<ast::Alias>) -> Rel {
        let Some((name, list)) = alias.and_then(|alias| Some((alias.name()?, alias.columns())))
        else {
            return rows;
        };
        if let Some(list) = list {
            let is_padded = rows
                .sources
                .iter()
                .any(|source| self.tree[*source].is_padded);
            let scan = self.rename_columns(rows.scan, &self.visible_columns(&rows.sources), &list);
            rows = self.unqualified(scan);
            self.source_mut(rows.sources[0]).is_padded = is_padded;
        } else if rows.sources.len() > 1 {
            let parts = || rows.sources.iter().map(|source| &self.tree[*source]);
            let merged = Source {
                qualifier: Default::default(),
                declaration: None,
                fields: parts().flat_map(|source| source.fields.clone()).collect(),
                is_open: parts().any(|source| source.is_open),
                is_padded: parts().any(|source| source.is_padded),
                scan: Some(rows.scan),
            };
            rows.sources = vec![self.tree.add(merged)];
        }
        let source = self.source_mut(rows.sources[0]);
        (source.qualifier, source.declaration) =
            (smallvec::smallvec![name.key()], Some(span(&name)));
        rows
    }

    /// A CTE, a table or a view.
    pub(super) fn named_relation(
        &mut self,
        node: &ast::QualifiedName,
        period: Option<ast::QueryPeriod>,
        whole: Span,
    ) -> Rel {
        let mut words = node.words();
        let bare = words.next().filter(|_| words.next().is_none());
        let cte = bare
            .and_then(|word| self.ctes.get(&word.key())?.last())
            .copied();
        let scan = match cte {
            Some(VisibleCte::Defined(cte)) => self.cte_scan(
                cte,
                self.tree[cte].scan,
                ScanKind::CteReference(cte),
                node,
                whole,
            ),
            Some(VisibleCte::Recursing(cte, anchor)) => {
                self.cte_scan(cte, anchor, ScanKind::RecursiveReference, node, whole)
            }
            Some(VisibleCte::Misused) => self.unknown_scan(whole),
            None => match self.find_table(node) {
                Some((name, table)) => {
                    let mut table = table.map(|table| self.as_read(&name, table));
                    let version =
                        period.map(|period| self.table_version(&period, &name, table.as_deref()));
                    // An earlier version may have other columns.
                    table.take_if(|table| version.is_some() && table.has_evolved);
                    return self.table_rows(
                        TableScan {
                            name,
                            table,
                            version,
                        },
                        node,
                        whole,
                    );
                }
                None => self.unknown_scan(whole),
            },
        };
        let rows = self.unqualified(scan);
        self.qualify(rows, node)
    }

    fn qualify(&mut self, rows: Rel, name: &ast::QualifiedName) -> Rel {
        let source = self.source_mut(rows.sources[0]);
        source.qualifier.clear();
        for word in name.words() {
            source.qualifier.push(word.key());
            source.declaration = Some(word.range);
        }
        rows
    }

    fn cte_scan(
        &mut self,
        cte: CteId,
        of: ScanId,
        kind: ScanKind,
        name: &ast::QualifiedName,
        whole: Span,
    ) -> ScanId {
        self.refer(span(name), Target::Cte(cte));
        let columns: Vec<ColumnId> = self.tree[of]
            .columns
            .clone()
            .into_iter()
            .map(|column| self.copy_column(column, None))
            .collect();
        if kind == ScanKind::RecursiveReference {
            columns
                .iter()
                .for_each(|column| self.tree.columns[column.index()].is_nullable = true);
        }
        self.add_scan(kind, columns, self.tree[of].is_open, whole)
    }

    /// The full name, unless what is written cannot be one.
    pub(super) fn table_name(&mut self, node: &ast::QualifiedName) -> Option<TableName> {
        let name = self.session.table_name(&node.table_keys());
        match &name {
            Some(name) => {
                self.refer(span(node), Target::Table(Box::new(name.clone())));
                self.warn_of_removal(&name.catalog, span(node));
            }
            None if node.parts().count() > 3 => {
                self.error(
                    ErrorCode::TableNotFound,
                    span(node),
                    "a table's name has at most three parts: catalog, schema and table",
                );
            }
            None => {}
        }
        name
    }

    /// The full name and, if it is known, the definition. A table that surely does not exist is reported.
    pub(super) fn find_table(
        &mut self,
        node: &ast::QualifiedName,
    ) -> Option<(TableName, Option<Arc<Table>>)> {
        let name = self.table_name(node)?;
        let is_hidden = self.holes.is_in(node) || self.holes.may_hide(node);
        let lookup = if is_hidden {
            Lookup::Unknown
        } else {
            self.schemas.table(&name)
        };
        if let Lookup::Missing(missing) = lookup {
            self.table_not_found(node, &name, missing);
        }
        Some((name, lookup.found()))
    }

    pub(super) fn table_rows(
        &mut self,
        scan: TableScan,
        name: &ast::QualifiedName,
        whole: Span,
    ) -> Rel {
        // The columns name their scan, which is the next one.
        let id = ScanId(self.tree.scans.len() as u32);
        let is_open = scan.table.as_ref().is_none_or(|table| table.is_open);
        let declared = scan.table.as_ref().map_or(&[][..], |it| &it.columns);
        let first = self.tree.columns.len();
        self.tree
            .columns
            .extend(declared.iter().enumerate().map(|(index, column)| Column {
                name: Some(column.name.clone()),
                ty: column.ty.clone(),
                is_nullable: column.is_nullable,
                origin: Origin::Table { scan: id, index },
                declaration: None,
            }));
        let field = |(index, it): (usize, &catalog::Column)| Field {
            key: it.name.clone(),
            column: ColumnId((first + index) as u32),
            is_hidden: it.is_hidden,
        };
        let fields: Vec<Field> = declared.iter().enumerate().map(field).collect();
        self.add_scan(
            ScanKind::Table(Box::new(scan)),
            fields.iter().map(|field| field.column).collect(),
            is_open,
            whole,
        );
        let source = Source {
            qualifier: Default::default(),
            declaration: None,
            fields,
            is_open,
            is_padded: false,
            scan: Some(id),
        };
        let rows = Rel {
            scan: id,
            sources: vec![self.tree.add(source)],
        };
        self.qualify(rows, name)
    }

    fn table_version(
        &mut self,
        period: &ast::QueryPeriod,
        name: &TableName,
        table: Option<&Table>,
    ) -> ExprId {
        let version = self.operand(period.value(), period, Cx::constant("a table's version"));
        let ty = self.ty(version).clone();
        let range = self.tree[version].span;
        let is_branch = period.version_token().is_some()
            && matches!(
                self.tree[version].kind,
                ExprKind::Literal(Literal::String(_))
            );
        if table.is_some_and(|table| table.kind == TableKind::View) && !is_branch {
            self.error(
                ErrorCode::NotSupported,
                span(period),
                "a view has no versions",
            );
        } else if ty == Type::Null {
            self.error(
                ErrorCode::InvalidArguments,
                range,
                "a table's version cannot be NULL",
            );
        } else if period.timestamp_token().is_some()
            && !matches!(ty, Type::Date | Type::Timestamp { .. } | Type::Unknown)
        {
            let fix = self.literal_fix(&[version], &Type::Date);
            self.error(
                ErrorCode::TypeMismatch,
                range,
                format!("FOR TIMESTAMP AS OF takes a date or a timestamp, not {ty}"),
            )
            .fixes
            .extend(fix);
        } else {
            self.refuse_version(period, name, version);
        }
        version
    }

    fn unnest(&mut self, node: &ast::Unnest, cx: Cx<'_>) -> Rel {
        let collections = self.exprs(node.exprs(), cx.scalar("UNNEST"));
        let mut columns = Vec::new();
        let mut is_open = collections.is_empty();
        let keeps_rows = self.keeps_rows(node, &collections);
        for &collection in &collections {
            let fields = match self.ty(collection) {
                Type::Array(element) => match &**element {
                    Type::Row(_) if keeps_rows.is_none() => Vec::new(),
                    Type::Row(_) if keeps_rows == Some(true) => vec![(None, (**element).clone())],
                    Type::Row(fields) => fields
                        .iter()
                        .map(|field| (field.name.clone(), field.ty.clone()))
                        .collect(),
                    // It may be a row, with a column for each field.
                    Type::Unknown => Vec::new(),
                    element => vec![(None, element.clone())],
                },
                Type::Map(key, value) => vec![(None, (**key).clone()), (None, (**value).clone())],
                Type::Unknown => Vec::new(),
                other => {
                    let is_json = *other == Type::Json;
                    let message =
                        format!("UNNEST takes an array or a map, and this is of type {other}");
                    let error = self.error(
                        ErrorCode::InvalidFunctionArgument,
                        self.tree[collection].span,
                        message,
                    );
                    if is_json {
                        error.help("cast it first, as in `CAST(… AS array(json))`");
                    }
                    Vec::new()
                }
            };
            is_open |= fields.is_empty();
            columns.extend(
                fields
                    .into_iter()
                    .map(|(name, ty)| self.derived_column(name, ty, vec![collection])),
            );
        }
        if node.ordinality_token().is_some() {
            columns.push(self.derived_column(None, Type::Bigint, Vec::new()));
        }
        let scan = self.add_scan(
            ScanKind::Unnest { collections },
            columns,
            is_open,
            span(node),
        );
        self.unqualified(scan)
    }

    fn sample(&mut self, node: &ast::SampledRelation, cx: Cx<'_>) -> Rel {
        let rows = self.relation_or_unknown(node.relation(), span(node), cx);
        self.refuse_polymorphic_input(node.relation(), "TABLESAMPLE");
        let inner = self.enter(
            Cx::constant("a sample's percentage"),
            &rows.sources,
            Span::empty(span(node).end()),
        );
        let percentage = self.operand(node.percentage(), node, inner);
        let ty = self.ty(percentage).clone();
        let range = self.tree[percentage].span;
        let value = self.constant_number(percentage);
        if self
            .tree
            .descendants(percentage)
            .any(|(_, expr)| expr.as_column().is_some())
        {
            self.error(
                ErrorCode::ExpressionNotConstant,
                range,
                "a sample's percentage cannot depend on a column",
            );
        } else if !catalog::can_coerce(&ty, &Type::Double) {
            self.error(
                ErrorCode::TypeMismatch,
                range,
                format!("a sample's percentage is a number, not of type {ty}"),
            );
        } else if self.is_constant_null(percentage) {
            self.error(
                ErrorCode::InvalidArguments,
                range,
                "a sample's percentage cannot be NULL",
            );
        } else if value.is_some_and(|value| !(0.0..=100.0).contains(&value)) {
            self.error(
                ErrorCode::NumericValueOutOfRange,
                range,
                "a sample's percentage is from 0 to 100",
            );
        }
        let kind = ScanKind::Sample {
            input: rows.scan,
            percentage,
            is_bernoulli: node.bernoulli_token().is_some(),
        };
        Rel {
            scan: self.wrap_scan(rows.scan, kind, span(node)),
            ..rows
        }
    }

    /// The value of a number that is written out.
    pub(super) fn constant_number(&self, expr: ExprId) -> Option<f64> {
        match &self.tree[self.tree.written(expr)].kind {
            ExprKind::Literal(Literal::Integer(value)) => Some(*value as f64),
            ExprKind::Literal(Literal::Number(text)) => text.parse().ok(),
            _ => None,
        }
    }

    pub(super) fn is_constant_null(&self, expr: ExprId) -> bool {
        self.tree.descendants(expr).all(|(_, it)| {
            matches!(
                it.kind,
                ExprKind::Cast(_) | ExprKind::Literal(Literal::Null)
            )
        })
    }
}
