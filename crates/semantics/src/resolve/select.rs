//! `SELECT`: its clauses in the order that they apply.

use std::cell::OnceCell;

use catalog::Name;
use rustc_hash::FxHashMap;
use syntax::TextSize;
use syntax::ast::{self, AstNode};

use super::grouping::Grouping;
use super::lift::{Lifter, is_lifted};
use super::{Cx, Rel, Resolver, span};
use crate::ErrorCode;

use crate::tree::*;

/// The columns of a select list.
#[derive(Default)]
pub(super) struct Outputs {
    /// Each is new, so their ids ascend.
    pub columns: Vec<ColumnId>,
    /// The value of each.
    pub values: Vec<ExprId>,
    /// A `*` stands for columns that are not known.
    pub is_open: bool,
}

impl Resolver<'_> {
    /// `end` is where its query ends: the clauses after the body see its tables too.
    pub(super) fn select(
        &mut self,
        node: &ast::Select,
        order: Option<&ast::OrderByClause>,
        end: TextSize,
        outer: Cx<'_>,
    ) -> ScanId {
        let Some(list) = node.select_clause() else {
            return self.unknown_scan(span(node));
        };
        let from_clause = node.from_clause();
        let mut from = match &from_clause {
            Some(from) => self.relation_list(from, outer),
            None => Rel {
                scan: self.add_scan(ScanKind::SingleRow, Vec::new(), false, span(node)),
                sources: Vec::new(),
            },
        };
        if from_clause
            .as_ref()
            .is_some_and(|clause| self.holes.is_open(clause))
        {
            from.sources.push(self.add_source(&[], true, None));
        }
        let cx = Cx {
            select_list: Some(&list),
            ..self.enter(outer, &from.sources, Span::new(span(node).start(), end))
        };
        let mut scan = self.filter(from.scan, node.where_clause(), cx);

        let group_by = node.group_by_clause();
        self.pad_for_grouping_sets(group_by.as_ref(), &from);
        let first_expr = self.tree.exprs.len();
        let named_windows = self.named_windows(node.window_clause(), cx);
        let cx = Cx {
            named_windows: &named_windows,
            ..cx
        };
        let outputs = self.select_list(&list, &from, from_clause.is_some(), cx);
        let grouping = group_by
            .as_ref()
            .map(|clause| self.group_by(clause, Some(&outputs), cx));
        let having = node.having_clause().map(|clause| {
            let cx = Cx {
                windows: Some((ErrorCode::NestedWindow, "HAVING")),
                is_in_having: true,
                ..cx
            };
            (
                self.condition(clause.condition(), &clause, "a HAVING condition", cx),
                span(&clause),
            )
        });
        let mut keys = order.map_or_else(Vec::new, |clause| {
            let source = self.add_source(&outputs.columns, outputs.is_open, None);
            let cx = self.enter(
                Cx {
                    select_list: None,
                    ..cx
                },
                &[source],
                span(clause),
            );
            self.order_keys(clause, &outputs.columns, outputs.is_open, cx)
        });
        let is_distinct = list.distinct_token().is_some();
        if is_distinct {
            self.check_distinct(&outputs, &mut keys);
        }

        let window_exprs = named_windows.iter().flat_map(|named| named.window.exprs());
        let mut roots = Vec::new();
        let mut key_exprs = Vec::new();
        // Most selects have nothing to lift, and a look along the arena is far quicker than a walk.
        let may_lift = grouping.is_some()
            || having.is_some()
            || self.tree.exprs[first_expr..].iter().any(is_lifted);
        if may_lift {
            roots.extend(&outputs.values);
            roots.extend(having.map(|(condition, _)| condition));
            roots.extend(window_exprs);
            key_exprs.extend(keys.iter().map(|key| key.expr));
        }
        let is_grouped = || {
            having.is_some()
                || may_lift && self.has_aggregate(&outputs.values)
                || self.has_aggregate(&key_exprs)
        };
        let mut grouping = grouping.or_else(|| is_grouped().then(Grouping::global));
        grouping
            .iter_mut()
            .for_each(|grouping| grouping.is_unsure |= self.holes.is_open(node));
        let mut lifter = Lifter::new(self, &from, grouping, &outputs.columns, Some(node));
        let windows = lifter.lift_all(self, &roots);
        let order_windows = lifter.lift_all(self, &key_exprs);
        scan = lifter.finish(self, scan, group_by.as_ref().map_or(span(&list), span));
        if let Some((predicate, range)) = having {
            scan = self.wrap_scan(
                scan,
                ScanKind::Filter {
                    input: scan,
                    predicate,
                },
                range,
            );
        }
        scan = self.add_windows(scan, windows, span(&list));

        let Outputs {
            columns, is_open, ..
        } = outputs;
        // ORDER BY may use columns that the select list leaves out.
        let carried = if order.is_some() && !is_distinct {
            &self.tree[scan].columns[..]
        } else {
            &[]
        };
        let projected = [&columns[..], carried].concat();
        scan = self.add_scan(
            ScanKind::Project {
                input: scan,
                computed: columns.clone(),
            },
            projected,
            is_open,
            span(node),
        );
        if is_distinct {
            scan = self.wrap_scan(scan, ScanKind::Distinct { input: scan }, span(&list));
        }
        let Some(order) = order else { return scan };
        scan = self.add_windows(scan, order_windows, span(order));
        self.add_scan(
            ScanKind::Order { input: scan, keys },
            columns,
            is_open,
            span(order),
        )
    }

    pub(super) fn filter(
        &mut self,
        input: ScanId,
        clause: Option<ast::WhereClause>,
        cx: Cx<'_>,
    ) -> ScanId {
        let Some(clause) = clause else { return input };
        let predicate = self.condition(
            clause.condition(),
            &clause,
            "a WHERE condition",
            cx.scalar("WHERE"),
        );
        self.wrap_scan(input, ScanKind::Filter { input, predicate }, span(&clause))
    }

    fn select_list(
        &mut self,
        list: &ast::SelectClause,
        from: &Rel,
        has_from: bool,
        cx: Cx<'_>,
    ) -> Outputs {
        let count = list.items().count();
        let mut outputs = Outputs {
            columns: Vec::with_capacity(count),
            values: Vec::with_capacity(count),
            is_open: false,
        };
        for item in list.items() {
            match item {
                ast::SelectItem::SelectAll(star) => {
                    self.star(&star, from, has_from, &mut outputs, cx)
                }
                ast::SelectItem::SelectExpr(item) => {
                    let node = item.expr();
                    let alias = item.alias().and_then(|alias| alias.name());
                    let name = alias
                        .as_ref()
                        .map(ast::Name::text)
                        .or_else(|| implied_name(node.as_ref()?));
                    let last_name = || {
                        item.syntax()
                            .descendants()
                            .filter_map(ast::Name::cast)
                            .last()
                    };
                    let has_unknown_name = self.holes.is_in(&item)
                        && last_name().is_some_and(|it| self.holes.is_in(&it));
                    let name = name.filter(|_| !has_unknown_name);
                    let value = self.operand(node, &item, cx);
                    self.add_output(&mut outputs, name, value, alias.as_ref().map(span));
                }
            }
        }
        // An item may be missing from a list that is being typed.
        outputs.is_open |=
            outputs.columns.is_empty() || self.holes.is_open(list) || self.holes.is_vague();
        outputs
    }

    pub(super) fn add_output(
        &mut self,
        outputs: &mut Outputs,
        name: Option<Name>,
        value: ExprId,
        declaration: Option<Span>,
    ) {
        outputs
            .columns
            .push(self.computed_column(name, value, declaration));
        outputs.values.push(value);
    }

    pub(super) fn has_aggregate(&self, roots: &[ExprId]) -> bool {
        roots.iter().any(|root| {
            self.tree
                .descendants(*root)
                .any(|(_, expr)| expr.is_aggregate())
        })
    }

    fn add_windows(&mut self, input: ScanId, functions: Vec<ColumnId>, range: Span) -> ScanId {
        if functions.is_empty() {
            return input;
        }
        let columns = [&self.tree[input].columns[..], &functions].concat();
        self.add_scan(
            ScanKind::Window { input, functions },
            columns,
            self.tree[input].is_open,
            range,
        )
    }

    /// After `DISTINCT` only the outputs are left, so each sort key is made to read one.
    fn check_distinct(&mut self, outputs: &Outputs, keys: &mut [SortKey]) {
        outputs
            .values
            .iter()
            .for_each(|value| self.require_comparable_expr(*value, false, "DISTINCT"));
        let by_fingerprint = OnceCell::new();
        let has_vague_output = OnceCell::new();
        for key in keys {
            if self.tree[key.expr]
                .as_column()
                .is_some_and(|column| outputs.columns.binary_search(&column).is_ok())
            {
                continue;
            }
            let range = self.tree[key.expr].span;
            let is_volatile = |expr: &Expr| {
                expr.as_call()
                    .is_some_and(|it| !it.is_deterministic && it.signature != Signature::Unknown)
            };
            let positions =
                by_fingerprint.get_or_init(|| self.positions_by_fingerprint(&outputs.values));
            let mut alike = positions
                .get(&self.tree.fingerprint(key.expr))
                .into_iter()
                .flatten()
                .copied();
            let position =
                alike.find(|position| self.tree.is_same(outputs.values[*position], key.expr));
            let may_be_selected = || {
                outputs.is_open
                    || self.is_vague(key.expr)
                    || *has_vague_output
                        .get_or_init(|| outputs.values.iter().any(|value| self.is_vague(*value)))
            };
            match position {
                Some(_)
                    if self
                        .tree
                        .descendants(key.expr)
                        .any(|(_, expr)| is_volatile(expr)) =>
                {
                    self.error(
                        ErrorCode::ExpressionNotInDistinct,
                        range,
                        "with DISTINCT, a random value can be sorted by only through its alias",
                    );
                }
                Some(position) => {
                    key.expr = self.computed(outputs.columns[position], key.expr);
                }
                None if may_be_selected() => {
                    key.expr = self.unknown_expr([], range);
                }
                None => {
                    _ = self.error(
                        ErrorCode::ExpressionNotInDistinct,
                        range,
                        "with DISTINCT, a query can be sorted only by what it selects",
                    )
                }
            }
        }
    }

    fn positions_by_fingerprint(&self, values: &[ExprId]) -> FxHashMap<u64, Vec<usize>> {
        let mut positions: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        for (position, value) in values.iter().enumerate() {
            positions
                .entry(self.tree.fingerprint(*value))
                .or_default()
                .push(position);
        }
        positions
    }

    /// Whether two expressions are the same, or could be for all that is known of them.
    pub(super) fn may_be_same(&self, left: ExprId, right: ExprId) -> bool {
        self.tree.is_same(left, right) || self.is_vague(left) || self.is_vague(right)
    }

    fn is_vague(&self, root: ExprId) -> bool {
        self.tree
            .descendants(root)
            .any(|(_, expr)| match expr.kind {
                ExprKind::Column(column) => {
                    matches!(self.tree[column].origin, Origin::Unknown(_))
                        || expr.ty == catalog::Type::Unknown
                }
                _ => matches!(expr.kind, ExprKind::Unknown | ExprKind::Parameter),
            })
    }
}

/// A select item that is only a dotted name is called by its last part.
fn implied_name(node: &ast::Expr) -> Option<Name> {
    if let Some(parts) = node.dotted_name() {
        return parts.last().map(ast::Word::text);
    }
    match node.without_parens() {
        ast::Expr::Dereference(it) if let Some(member) = it.string_field() => {
            implied_name(&it.base()?).and(member.string_value().map(Name::from))
        }
        ast::Expr::Dereference(it) => {
            implied_name(&it.base()?).and(it.field().map(|field| field.text()))
        }
        _ => None,
    }
}
