//! `GROUP BY` and `GROUPING(…)`.

use catalog::{PropertyValue, Type};
use syntax::ast;

use super::select::Outputs;
use super::{Cx, Rel, Resolver, span};
use crate::ErrorCode;
use crate::tree::{ExprId, ExprKind, Span, Special};

const DEFAULT_MAX_GROUPING_SETS: usize = 2048;
const MAX_GROUPING_ARGUMENTS: usize = 63;
/// With more arguments than this, the bit mask of `GROUPING` is a bigint.
const MAX_INTEGER_GROUPING_ARGUMENTS: usize = 31;

pub(super) struct Grouping {
    /// As written, so one may repeat another.
    pub keys: Vec<ExprId>,
    /// Indexes into `keys`.
    pub sets: Vec<Vec<usize>>,
    /// Some key is not known, so no column can be called ungrouped.
    pub is_unsure: bool,
    /// Where the clause ends, if a key can be added there.
    pub end: Option<syntax::TextSize>,
    pub is_written: bool,
}

impl Grouping {
    pub fn global() -> Grouping {
        Grouping {
            keys: Vec::new(),
            sets: vec![Vec::new()],
            is_unsure: false,
            end: None,
            is_written: false,
        }
    }

    fn add(&mut self, keys: Vec<ExprId>) -> Vec<usize> {
        let first = self.keys.len();
        self.keys.extend(keys);
        (first..self.keys.len()).collect()
    }
}

impl Resolver<'_> {
    /// A grouping set leaves the keys of the other sets NULL.
    pub(super) fn pad_for_grouping_sets(
        &mut self,
        clause: Option<&ast::GroupByClause>,
        from: &Rel,
    ) {
        use ast::GroupingElement::*;
        if clause.is_some_and(|clause| {
            clause
                .elements()
                .any(|it| matches!(it, Rollup(_) | Cube(_) | GroupingSets(_)))
        }) {
            from.sources
                .iter()
                .for_each(|source| self.tree.sources[source.index()].is_padded = true);
        }
    }

    /// `outputs` is `None` in a `PIVOT`, which has no select list.
    pub(super) fn group_by(
        &mut self,
        clause: &ast::GroupByClause,
        outputs: Option<&Outputs>,
        cx: Cx<'_>,
    ) -> Grouping {
        let cx = cx.scalar("GROUP BY");
        let mut grouping = Grouping {
            end: Some(span(clause).end()),
            is_written: true,
            ..Grouping::global()
        };
        let limit = match self.session.properties.get("max_grouping_sets") {
            Some(PropertyValue::Number(limit)) => {
                limit.parse().unwrap_or(DEFAULT_MAX_GROUPING_SETS)
            }
            _ => DEFAULT_MAX_GROUPING_SETS,
        };
        let mut count = 1_usize;
        for element in clause.elements() {
            let is_within = |sets: usize| count.saturating_mul(sets) <= limit.min(1 << 16);
            let (choices, sets) = match &element {
                ast::GroupingElement::GroupingSet(set) => {
                    let keys = set
                        .exprs()
                        .map(|key| self.plain_key(&key, outputs, cx))
                        .collect();
                    (1, vec![grouping.add(keys)])
                }
                ast::GroupingElement::GroupingAuto(auto) => {
                    let keys = self.automatic_keys(span(auto), outputs);
                    grouping.is_unsure |= outputs.is_none_or(|outputs| outputs.is_open);
                    (1, vec![grouping.add(keys)])
                }
                ast::GroupingElement::GroupingSets(it) => {
                    let sets = self.column_sets(it.sets(), &mut grouping, cx);
                    (sets.len(), sets)
                }
                ast::GroupingElement::Rollup(it) => {
                    let parts = self.column_sets(it.sets(), &mut grouping, cx);
                    let prefixes = (0..=parts.len())
                        .rev()
                        .filter(|_| is_within(parts.len() + 1));
                    (
                        parts.len() + 1,
                        prefixes.map(|length| parts[..length].concat()).collect(),
                    )
                }
                ast::GroupingElement::Cube(it) => {
                    let parts = self.column_sets(it.sets(), &mut grouping, cx);
                    let choices = 1_usize << parts.len().min(31);
                    let subset = |mask: usize| {
                        parts
                            .iter()
                            .enumerate()
                            .filter(move |(bit, _)| mask >> bit & 1 == 1)
                            .flat_map(|(_, part)| part.clone())
                    };
                    (
                        choices,
                        (0..if is_within(choices) { choices } else { 0 })
                            .rev()
                            .map(|mask| subset(mask).collect())
                            .collect(),
                    )
                }
            };
            if is_within(choices)
                && let [only] = &sets[..]
            {
                grouping.sets.iter_mut().for_each(|set| set.extend(only));
            } else if is_within(choices) && !sets.is_empty() {
                grouping.sets = grouping
                    .sets
                    .iter()
                    .flat_map(|left| sets.iter().map(move |right| [&left[..], right].concat()))
                    .collect();
            }
            count = count.saturating_mul(choices);
        }
        if count > limit {
            self.error(
                ErrorCode::TooManyGroupingSets,
                span(clause),
                format!("this makes more than the {limit} grouping sets that a query may have"),
            );
        }
        for key in grouping.keys.clone() {
            self.require_comparable_expr(key, false, "GROUP BY");
            grouping.is_unsure |= self
                .tree
                .descendants(key)
                .any(|(_, expr)| matches!(expr.kind, ExprKind::Unknown | ExprKind::Parameter));
        }
        grouping
    }

    fn plain_key(&mut self, node: &ast::Expr, outputs: Option<&Outputs>, cx: Cx<'_>) -> ExprId {
        let (values, is_open) = outputs.map_or((&[][..], false), |outputs| {
            (&outputs.values, outputs.is_open)
        });
        match self.ordinal(node, values.len(), is_open, "GROUP BY") {
            None => self.expr(node, cx),
            Some(Some(index)) if self.check_selected_key(values[index], span(node)) => {
                self.copy_expr(values[index])
            }
            Some(_) => self.unknown_expr([], span(node)),
        }
    }

    fn automatic_keys(&mut self, keyword: Span, outputs: Option<&Outputs>) -> Vec<ExprId> {
        let Some(outputs) = outputs else {
            self.error(
                ErrorCode::NotSupported,
                keyword,
                "GROUP BY AUTO needs a select list",
            );
            return Vec::new();
        };
        let mut keys = Vec::new();
        for &value in &outputs.values {
            let may_aggregate = |expr: &crate::tree::Expr| {
                expr.as_call().is_some_and(|call| {
                    call.kind
                        .is_none_or(|kind| kind == catalog::FunctionKind::Aggregate)
                })
            };
            if !self
                .tree
                .descendants(value)
                .any(|(_, expr)| may_aggregate(expr))
            {
                keys.push(if self.check_selected_key(value, keyword) {
                    self.copy_expr(value)
                } else {
                    self.unknown_expr([], keyword)
                });
            }
        }
        keys
    }

    /// Whether a select item can be a key.
    fn check_selected_key(&mut self, value: ExprId, used_at: Span) -> bool {
        let is_per_group = |expr: &crate::tree::Expr| {
            expr.is_aggregate()
                || expr.is_window_call()
                || expr.kind == ExprKind::Special(Special::Grouping)
        };
        let Some(range) = self
            .tree
            .descendants(value)
            .find(|(_, expr)| is_per_group(expr))
            .map(|(_, expr)| expr.span)
        else {
            return true;
        };
        self.error(
            ErrorCode::ExpressionNotScalar,
            used_at,
            "this groups by a select item that is computed after grouping",
        )
        .related(range, "computed after grouping");
        false
    }

    fn column_sets(
        &mut self,
        sets: impl Iterator<Item = ast::GroupingSet>,
        grouping: &mut Grouping,
        cx: Cx<'_>,
    ) -> Vec<Vec<usize>> {
        sets.map(|set| {
            let keys = self.exprs(
                set.exprs(),
                Cx {
                    aggregates: None,
                    windows: None,
                    ..cx
                },
            );
            for key in &keys {
                if !matches!(
                    self.tree[*key].kind,
                    ExprKind::Column(_) | ExprKind::Unknown | ExprKind::UnknownField(_)
                ) {
                    self.error(
                        ErrorCode::InvalidColumnReference,
                        self.tree[*key].span,
                        "ROLLUP, CUBE and GROUPING SETS take only plain columns",
                    )
                    .help("compute it in a subquery, and group by its alias");
                    grouping.is_unsure = true;
                }
            }
            grouping.add(keys)
        })
        .collect()
    }

    pub(super) fn grouping_operation(&mut self, node: &ast::GroupingExpr, cx: Cx<'_>) -> ExprId {
        let whole = span(node);
        let columns: Vec<ExprId> = node
            .columns()
            .map(|name| self.dotted_name(&name, cx))
            .collect();
        if columns.len() > MAX_GROUPING_ARGUMENTS {
            self.error(
                ErrorCode::TooManyArguments,
                whole,
                format!("GROUPING takes at most {MAX_GROUPING_ARGUMENTS} columns"),
            );
        }
        let ty = if columns.len() > MAX_INTEGER_GROUPING_ARGUMENTS {
            Type::Bigint
        } else {
            Type::Integer
        };
        let is_refused = self.refuse(
            cx.aggregates
                .filter(|(code, _)| *code != ErrorCode::NestedAggregation),
            whole,
            "GROUPING",
        );
        self.add_expr(
            if is_refused {
                ExprKind::Unknown
            } else {
                ExprKind::Special(Special::Grouping)
            },
            columns,
            ty,
            whole,
        )
    }

    pub(super) fn dotted_name(&mut self, name: &ast::QualifiedName, cx: Cx<'_>) -> ExprId {
        let parts: ast::DottedName<'_> = name.words().collect();
        if parts.is_empty() {
            self.unknown_expr([], span(name))
        } else {
            self.name(&parts, span(name), cx)
        }
    }
}
