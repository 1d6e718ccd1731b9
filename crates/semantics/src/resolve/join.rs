//! Joins.

use catalog::{Type, common_supertype};
use rustc_hash::FxHashSet;
use syntax::ast;

use super::lookup::{Found, Hit};
use super::{Cx, Rel, Resolver, span};
use crate::ErrorCode;
use crate::tree::*;

/// How two relations are joined.
struct Link {
    kind: JoinKind,
    on: Option<ast::OnClause>,
    using: Option<ast::ColumnList>,
    span: Span,
}

impl Link {
    fn is_on_true(&self) -> bool {
        let condition = self
            .on
            .as_ref()
            .and_then(ast::OnClause::condition)
            .map(|it| it.without_parens());
        matches!(condition, Some(ast::Expr::Literal(literal)) if literal.kind() == ast::LiteralKind::Boolean(true))
    }

    fn criteria_span(&self) -> Option<Span> {
        self.on.as_ref().map(span).or(self.using.as_ref().map(span))
    }
}

impl Resolver<'_> {
    pub(super) fn relation_list(&mut self, clause: &ast::FromClause, cx: Cx<'_>) -> Rel {
        let mut relations = clause.relations();
        let first = relations.next();
        let start = first.as_ref().map_or(span(clause), span);
        let first = self.relation_or_unknown(first, span(clause), cx);
        relations.fold(first, |left, right| {
            let link = Link {
                kind: JoinKind::Comma,
                on: None,
                using: None,
                span: start.cover(span(&right)),
            };
            self.join_with(left, Some(right), &link, cx)
        })
    }

    pub(super) fn join(&mut self, node: &ast::Join, cx: Cx<'_>) -> Rel {
        let kind = match node.kind() {
            ast::JoinKind::Inner => JoinKind::Inner,
            ast::JoinKind::Left => JoinKind::Left,
            ast::JoinKind::Right => JoinKind::Right,
            ast::JoinKind::Full => JoinKind::Full,
            ast::JoinKind::Cross => JoinKind::Cross,
        };
        let left = self.relation_or_unknown(node.lhs(), span(node), cx);
        let link = Link {
            kind,
            on: node.on_clause(),
            using: node.using_clause().and_then(|it| it.columns()),
            span: span(node),
        };
        let joined = self.join_with(left, node.rhs(), &link, cx);
        let Some(natural) = node.natural_token() else {
            return joined;
        };
        self.error(
            ErrorCode::NotSupported,
            natural.text_range(),
            "Trino has no NATURAL JOIN",
        )
        .help("name the columns with USING");
        self.relation_or_unknown(None, span(node), cx)
    }

    fn join_with(
        &mut self,
        left: Rel,
        node: Option<ast::Relation>,
        link: &Link,
        cx: Cx<'_>,
    ) -> Rel {
        use ast::Relation::{JsonTable, Lateral, Nearest, Unnest};
        let mut core = node.clone();
        while let Some(ast::Relation::ParenRelation(paren)) = &core {
            core = paren.relation();
        }
        let lateral =
            core.filter(|core| matches!(core, Unnest(_) | Lateral(_) | JsonTable(_) | Nearest(_)));
        let right = match &lateral {
            Some(lateral) => self.lateral_side(&left, node, lateral, link, cx),
            None => self.relation_or_unknown(node, link.span, cx),
        };
        let mut sources = [&left.sources[..], &right.sources].concat();
        let mut columns = [
            &self.tree[left.scan].columns[..],
            &self.tree[right.scan].columns,
        ]
        .concat();
        let mut join = Join {
            kind: link.kind,
            left: left.scan,
            right: right.scan,
            condition: None,
            using: Vec::new(),
            is_lateral: lateral.is_some(),
        };
        if let Some(on) = &link.on {
            let inner = Cx {
                refuses_outer_columns: link.kind != JoinKind::Inner,
                ..self.enter(cx, &sources, span(on))
            };
            join.condition = Some(self.condition(
                on.condition(),
                on,
                "a join condition",
                inner.scalar("a join condition"),
            ));
        } else if let Some(list) = &link.using {
            self.using(list, [&left, &right], &mut join);
            sources.insert(0, self.add_source(&join.using, false, None));
            columns.splice(0..0, join.using.iter().copied());
        }
        for (side, is_optional) in [(&left, JoinKind::Right), (&right, JoinKind::Left)] {
            if link.kind == is_optional || link.kind == JoinKind::Full {
                side.sources
                    .iter()
                    .for_each(|source| self.tree.sources[source.index()].is_padded = true);
            }
        }
        let is_open = self.tree[left.scan].is_open || self.tree[right.scan].is_open;
        Rel {
            scan: self.add_scan(ScanKind::Join(Box::new(join)), columns, is_open, link.span),
            sources,
        }
    }

    fn lateral_side(
        &mut self,
        left: &Rel,
        node: Option<ast::Relation>,
        core: &ast::Relation,
        link: &Link,
        cx: Cx<'_>,
    ) -> Rel {
        let first_use = self.names.uses.len();
        let inner = self.enter(cx, &left.sources, span(core));
        let right = match core {
            ast::Relation::Nearest(nearest) => {
                let rows = self.nearest(nearest, Some(cx), inner);
                self.alias(rows, node.and_then(|node| node.alias()))
            }
            _ => self.relation_or_unknown(node, link.span, inner),
        };
        let keeps_right = matches!(link.kind, JoinKind::Right | JoinKind::Full);
        let is_sure = |it: &&super::lookup::Use| {
            it.is_certain && self.tree[it.column].origin != Origin::Unknown(None)
        };
        let correlation = self.names.uses[first_use..]
            .iter()
            .filter(is_sure)
            .find(|it| Some(it.scope) == inner.scope);
        if let Some(range) = correlation.map(|it| it.span).filter(|_| keeps_right) {
            self.error(
                ErrorCode::InvalidColumnReference,
                range,
                "the right side of a RIGHT or FULL join cannot use columns of the left",
            );
        }
        let takes_condition =
            matches!(core, ast::Relation::Lateral(_)) && link.kind != JoinKind::Full;
        if let Some(range) = link
            .criteria_span()
            .filter(|_| !takes_condition && !link.is_on_true())
        {
            self.error(
                ErrorCode::NotSupported,
                range,
                "Trino supports this kind of join only with ON TRUE",
            )
            .help("filter in WHERE, or inside a LATERAL subquery");
        } else if keeps_right && matches!(core, ast::Relation::Nearest(_)) {
            self.error(
                ErrorCode::NotSupported,
                span(core),
                "NEAREST cannot be the right side of a RIGHT or FULL join",
            );
        }
        right
    }

    fn using(&mut self, list: &ast::ColumnList, sides: [&Rel; 2], join: &mut Join) {
        self.refuse_duplicates(
            ErrorCode::DuplicateColumnName,
            "the column",
            list.names().map(|name| (name.key(), span(&name))),
        );
        let scopes = sides.map(|side| self.enter(Cx::default(), &side.sources, span(list)));
        let mut equalities = Vec::new();
        let mut merged = Vec::new();
        let mut seen = FxHashSet::default();
        for name in list.names() {
            if !seen.insert(name.key()) {
                continue;
            }
            let range = span(&name);
            let hits = [
                self.using_column(&name, "left", scopes[0]),
                self.using_column(&name, "right", scopes[1]),
            ];
            merged.extend(hits.iter().flatten().map(|hit| (hit.source, hit.column)));
            let mut read = |hit: Option<Hit>| match hit {
                Some(hit) => self.column_expr(hit.column, self.tree[hit.source].is_padded, range),
                None => self.unknown_expr([], range),
            };
            let compared = hits.map(&mut read);
            let values = hits.map(&mut read);
            equalities.push(self.compare(Comparison::Equal, compared[0], compared[1], range));
            let ty =
                common_supertype(self.ty(values[0]), self.ty(values[1])).unwrap_or(Type::Unknown);
            let values = values.map(|value| self.coerce(value, &ty));
            let value = match join.kind {
                _ if !ty.is_known() => self.add_expr(ExprKind::Coalesce, values, ty, range),
                JoinKind::Full => self.add_expr(ExprKind::Coalesce, values, ty, range),
                JoinKind::Right => values[1],
                _ => values[0],
            };
            if self.tree[value].kind == ExprKind::Coalesce {
                self.set_nullable(value, values.iter().any(|it| self.tree[*it].is_nullable));
            }
            join.using
                .push(self.computed_column(Some(name.text()), value, None));
        }
        merged.sort_unstable();
        for own in merged.chunk_by(|a, b| a.0 == b.0) {
            let source = own[0].0;
            self.source_mut(source)
                .fields
                .retain(|field| own.binary_search(&(source, field.column)).is_err());
        }
        join.condition = match equalities[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(self.add_expr(ExprKind::And, equalities, Type::Boolean, span(list))),
        };
    }

    fn using_column(&mut self, name: &ast::Name, side: &str, cx: Cx<'_>) -> Option<Hit> {
        match self.find_column(&[name.key()], &|_| name.text(), cx) {
            Found::Column(hit) | Found::Trusted { hit, .. } => {
                self.refer(span(name), Target::Column(hit.column));
                return Some(hit);
            }
            Found::Ambiguous(_) => {
                self.error(
                    ErrorCode::AmbiguousName,
                    span(name),
                    format!("the {side} side has more than one column `{}`", name.text()),
                );
            }
            Found::Nothing => {
                let near = crate::nearest(
                    &name.key(),
                    self.visible_sources(cx)
                        .flat_map(|(_, it)| &it.fields)
                        .map(|it| it.key.clone()),
                );
                self.error(
                    ErrorCode::ColumnNotFound,
                    span(name),
                    format!("the {side} side has no column `{}`", name.text()),
                )
                .suggest(near);
            }
        }
        None
    }

    /// `outer` is the context without the join's left side, which `cx` has; `None` outside a join.
    pub(super) fn nearest(
        &mut self,
        node: &ast::Nearest,
        outer: Option<Cx<'_>>,
        cx: Cx<'_>,
    ) -> Rel {
        let whole = span(node);
        if outer.is_none() {
            self.error(
                ErrorCode::NotSupported,
                whole,
                "NEAREST can only be the right side of a join",
            );
        }
        let rows = self.relation_or_unknown(node.relation(), whole, outer.unwrap_or(cx));
        let inner = Cx {
            refuses_outer_columns: false,
            ..self.enter(cx, &rows.sources, whole)
        }
        .scalar("NEAREST");
        let mut conditions: Vec<ExprId> = node
            .where_clause()
            .map(|it| self.condition(it.condition(), &it, "a WHERE condition", inner))
            .into_iter()
            .collect();
        let first_use = self.names.uses.len();
        let test = self.condition(node.condition(), node, "a MATCH condition", inner);
        conditions.push(test);
        let subqueries = conditions.iter().flat_map(|it| self.tree.descendants(*it));
        let correlated = subqueries
            .filter(|(_, it)| {
                it.as_subquery()
                    .is_some_and(|it| !it.outer_columns.is_empty())
            })
            .map(|(_, it)| it.span)
            .next();
        let reads = |side: ExprId, scope| {
            self.names.uses[first_use..]
                .iter()
                .any(|it| Some(it.scope) == scope && self.tree[side].span.contains_range(it.span))
        };
        let is_valid = match (&self.tree[test].kind, &self.tree[test].operands[..]) {
            (ExprKind::Compare(comparison), &[left, right]) if comparison.is_ordering() => {
                let is_candidate = |side| reads(side, inner.scope) && !reads(side, cx.scope);
                let is_vague = [left, right].iter().any(|side| !self.ty(*side).is_known());
                is_vague
                    || (is_candidate(left) && !reads(right, inner.scope))
                    || (is_candidate(right) && !reads(left, inner.scope))
            }
            (kind, _) => *kind == ExprKind::Unknown,
        };
        if let Some(range) = correlated.filter(|_| !self.tree[rows.scan].is_open) {
            self.error(
                ErrorCode::UnsupportedSubquery,
                range,
                "a subquery in NEAREST cannot use the joined tables' columns",
            );
        } else if !is_valid {
            let message = "MATCH must compare a value of NEAREST's own table with one from outside, using <, <=, > or >=";
            self.error(ErrorCode::NotSupported, self.tree[test].span, message);
        }
        Rel {
            scan: self.wrap_scan(
                rows.scan,
                ScanKind::Nearest {
                    input: rows.scan,
                    conditions,
                },
                whole,
            ),
            ..rows
        }
    }
}
