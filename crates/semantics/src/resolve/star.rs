//! `*`, `table.*` and `row.*` in a select list.

use catalog::{Name, Type};
use syntax::ast;

use super::column::keys;
use super::lookup::{Found, Hit};
use super::select::Outputs;
use super::{Cx, Rel, Resolver, canonical, span};
use crate::ErrorCode;
use crate::tree::{ColumnId, ExprId, ExprKind, ScopeId, SourceId, Span, Spelling, Target};

/// What a star stands for.
#[derive(Default)]
struct Expansion {
    items: Vec<(Option<Name>, ExprId)>,
    is_open: bool,
}

impl Expansion {
    fn unknown() -> Expansion {
        Expansion {
            items: Vec::new(),
            is_open: true,
        }
    }
}

impl Resolver<'_> {
    pub(super) fn visible_columns(&self, sources: &[SourceId]) -> Vec<ColumnId> {
        let fields = sources.iter().flat_map(|source| &self.tree[*source].fields);
        fields
            .filter(|field| !field.is_hidden)
            .map(|field| field.column)
            .collect()
    }

    pub(super) fn star(
        &mut self,
        node: &ast::SelectAll,
        from: &Rel,
        has_from: bool,
        outputs: &mut Outputs,
        cx: Cx<'_>,
    ) {
        let whole = span(node);
        let expansion = match (node.target(), cx.scope) {
            (Some(target), _) => self.qualified_star(&target, whole, cx),
            (None, Some(scope)) if has_from => self.expand_sources(scope, &from.sources, whole, cx),
            (None, _) => {
                self.error(
                    ErrorCode::ColumnNotFound,
                    whole,
                    "`*` needs a FROM clause to take columns from",
                );
                Expansion::unknown()
            }
        };
        match node.columns() {
            Some(list) => {
                let fits = self.fits_names(expansion.items.len(), expansion.is_open, &list);
                for (index, name) in list.names().enumerate() {
                    let value = if fits {
                        expansion.items[index].1
                    } else {
                        self.unknown_expr([], whole)
                    };
                    self.add_output(outputs, Some(canonical(&name)), value, Some(span(&name)));
                }
            }
            None => {
                outputs.is_open |= expansion.is_open;
                expansion
                    .items
                    .into_iter()
                    .for_each(|(name, value)| self.add_output(outputs, name, value, None));
            }
        }
    }

    fn expand_sources(
        &mut self,
        scope: ScopeId,
        sources: &[SourceId],
        whole: Span,
        cx: Cx<'_>,
    ) -> Expansion {
        let mut expansion = Expansion::default();
        for &source in sources {
            expansion.is_open |= self.tree[source].is_open;
            for column in self.visible_columns(&[source]) {
                let value = self.read(
                    Hit {
                        scope,
                        source,
                        column,
                        length: 1,
                    },
                    whole,
                    cx,
                );
                expansion
                    .items
                    .push((self.tree[column].name.clone(), value));
            }
        }
        expansion
    }

    fn qualified_star(&mut self, target: &ast::Expr, whole: Span, cx: Cx<'_>) -> Expansion {
        let Some(parts) = target.dotted_name() else {
            return self.expand_value(target, whole, cx);
        };
        let keys = keys(&parts);
        let named = |sources: &[SourceId]| {
            sources
                .iter()
                .copied()
                .filter(|it| self.tree[*it].answers_to(&keys))
                .collect::<Vec<_>>()
        };
        let table = self
            .tree
            .scope_chain(cx.scope)
            .map(|(id, scope)| (id, named(&scope.sources)))
            .find(|(_, it)| !it.is_empty());
        let column = self.find_column(&keys, &|index| parts[index].text(), cx);
        let is_row =
            |hit: &Hit| hit.length == 2 && matches!(self.tree[hit.column].ty, Type::Row(_));
        match (table, column) {
            (Some((scope, _)), Found::Column(hit)) if is_row(&hit) && hit.scope == scope => {
                self.error(
                    ErrorCode::AmbiguousName,
                    span(target),
                    "this names both a table and a row",
                );
            }
            (Some((scope, _)), Found::Column(hit)) if is_row(&hit) && hit.scope > scope => {
                return self.expand_value(target, whole, cx);
            }
            (Some((scope, sources)), _) => {
                parts
                    .last()
                    .into_iter()
                    .for_each(|name| self.refer(name.range, Target::Source(sources[0])));
                let expansion = self.expand_sources(scope, &sources, whole, cx);
                if scope.0 < cx.first_local_scope
                    && expansion.items.iter().any(|(name, _)| name.is_none())
                {
                    self.error(
                        ErrorCode::NotSupported,
                        whole,
                        "`*` cannot take a column without a name from an enclosing query",
                    );
                }
                return expansion;
            }
            (None, Found::Trusted { .. } | Found::Ambiguous(_)) => {
                return self.expand_value(target, whole, cx);
            }
            (None, Found::Column(hit))
                if is_row(&hit)
                    || matches!(self.tree[hit.column].ty, Type::Json | Type::Unknown) =>
            {
                return self.expand_value(target, whole, cx);
            }
            (None, column) => {
                let qualifiers = self
                    .visible_sources(cx)
                    .filter_map(|(_, source)| source.qualifier.last().cloned());
                let near = crate::nearest(&keys.join("."), qualifiers);
                let is_bare_row = matches!(column, Found::Column(hit) if matches!(self.tree[hit.column].ty, Type::Row(_)));
                let error = self.error(
                    ErrorCode::TableNotFound,
                    span(target),
                    format!("there is no table `{}` in scope", keys.join(".")),
                );
                if is_bare_row {
                    error.help("to expand a row, put its table's name before it");
                } else {
                    error.suggest(near);
                }
            }
        }
        Expansion::unknown()
    }

    fn expand_value(&mut self, target: &ast::Expr, whole: Span, cx: Cx<'_>) -> Expansion {
        let value = self.expr(target, cx);
        if self.starts_json_path(value, cx) {
            return Expansion {
                items: vec![(
                    None,
                    self.json_accessor(value, Spelling::of(".*"), Type::VARCHAR, whole),
                )],
                is_open: false,
            };
        }
        match self.ty(value).clone() {
            Type::Row(fields) => {
                let field = |(index, field): (usize, &catalog::RowField)| {
                    (
                        field.name.clone(),
                        self.add_expr(ExprKind::Field(index), [value], field.ty.clone(), whole),
                    )
                };
                return Expansion {
                    items: fields.iter().enumerate().map(field).collect(),
                    is_open: false,
                };
            }
            Type::Unknown => {}
            other => {
                _ = self.error(
                    ErrorCode::TypeMismatch,
                    span(target),
                    format!("`.*` expands a table or a row, and this is of type {other}"),
                )
            }
        }
        Expansion::unknown()
    }
}
