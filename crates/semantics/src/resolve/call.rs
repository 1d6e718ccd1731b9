//! Function calls: which function is meant, and where it may stand.

use std::borrow::Cow;

use catalog::{Function, FunctionKind, Name, Trait};
use smallvec::SmallVec;
use syntax::SyntaxKind::{FILTER_CLAUSE, ORDER_BY_CLAUSE, OVER_CLAUSE};
use syntax::T;
use syntax::ast::{self, AstNode};

use super::overload::Callee;
use super::{Cx, Resolver, span};
use crate::ErrorCode;
use crate::tree::{Call, ExprId, ExprKind, Signature, SortKey, Span, Target};

/// What may follow the arguments of a call.
#[derive(Default)]
pub(super) struct Clauses {
    pub is_distinct: bool,
    pub ignores_nulls: bool,
    pub order_by: Option<ast::OrderByClause>,
    pub filter: Option<ast::FilterClause>,
    pub over: Option<ast::OverClause>,
}

impl Clauses {
    fn of(node: &ast::CallExpr) -> Clauses {
        let mut clauses = Clauses::default();
        for child in node.syntax().children_with_tokens() {
            match child.kind() {
                T![distinct] => clauses.is_distinct = true,
                T![ignore] => clauses.ignores_nulls = true,
                ORDER_BY_CLAUSE => clauses.order_by = child.into_node().and_then(AstNode::cast),
                FILTER_CLAUSE => clauses.filter = child.into_node().and_then(AstNode::cast),
                OVER_CLAUSE => clauses.over = child.into_node().and_then(AstNode::cast),
                _ => {}
            }
        }
        clauses
    }

    pub fn is_empty(&self) -> bool {
        !self.is_distinct && self.order_by.is_none() && self.filter.is_none() && self.over.is_none()
    }
}

impl<'db> Resolver<'db> {
    pub(super) fn call(&mut self, node: &ast::CallExpr, cx: Cx<'_>) -> ExprId {
        let Some(name) = node.name() else {
            return self.unknown_expr([], span(node));
        };
        let parts: SmallVec<[ast::Name; 1]> = name.parts().collect();
        let keys: SmallVec<[Name; 1]> = parts.iter().map(ast::Name::key).collect();
        let clauses = Clauses::of(node);
        let special = match &keys[..] {
            [key] => self
                .conditional_call(key, node, cx)
                .or_else(|| self.navigation(&parts[0], node, &clauses, cx)),
            _ if clauses.is_empty() => self.dotted_method_call(&parts, node, cx).inspect(|_| {
                self.use_feature("a method call", ErrorCode::FunctionNotFound, span(node));
            }),
            _ => None,
        };
        if let Some(expr) = special {
            return expr;
        }
        let callee = self.callee(&keys, span(&name));
        self.check_pattern_syntax(&callee, node, cx);
        let args: SmallVec<[ast::Arg; 4]> = node.args().collect();
        let call = self.apply(&callee, &clauses, node, cx, |resolver, cx| {
            resolver.arguments(&callee, &args, cx)
        });
        if callee.candidates.is_empty() {
            self.function_not_found(&keys, &name, node);
        } else if let Some(treatment) = node.nulls_token()
            && !Trait::TakesNullTreatment.holds_for(&callee.name)
        {
            let message = format!(
                "`{}` cannot be told to ignore or respect NULLs",
                callee.name
            );
            self.error(
                ErrorCode::NullTreatmentNotAllowed,
                treatment.text_range(),
                message,
            );
        }
        call
    }

    fn callee(&mut self, keys: &[Name], span: Span) -> Callee<'db> {
        let name = keys.last().cloned().unwrap_or_default();
        let path = &keys[..keys.len().saturating_sub(1)];
        let is_built_in_path = keys.len() == 1 || path.last().is_some_and(|it| it == "builtin");
        let built_in = if is_built_in_path {
            self.release().functions(&name)
        } else {
            &[]
        };
        let mut declared = self.added_functions(keys, &name);
        if built_in.is_empty() && declared.is_empty() {
            let in_project = self.schemas.declared_functions(&name).iter();
            declared = in_project.map(|it| it.function.clone()).collect();
        }
        if built_in.is_empty() && declared.is_empty() {
            declared = self.schemas.stored_functions(&name).into();
        }
        if declared.is_empty() {
            return Callee {
                name,
                candidates: Cow::Borrowed(built_in),
                is_declared: false,
                span,
            };
        }
        self.refer(span, Target::Function(name.clone()));
        // A declared function stands beside the built-in ones of its name, and hides one with the same parameters.
        let own_count = declared.len();
        for function in built_in {
            if !declared[..own_count]
                .iter()
                .any(|own| own.has_same_parameters(function))
            {
                declared.to_mut().push(function.clone());
            }
        }
        Callee {
            name,
            candidates: declared,
            is_declared: true,
            span,
        }
    }

    /// Those of a name that the statement, the settings or a connector add.
    fn added_functions(&self, keys: &[Name], name: &Name) -> Cow<'db, [Function]> {
        let mut added = Cow::Borrowed(self.schemas.settings().functions.named(name));
        if keys.len() == 1 {
            let inline = self.inline_functions.iter().filter(|it| it.name == *name);
            for (position, function) in inline.enumerate() {
                added.to_mut().insert(position, function.clone());
            }
        } else if let Some(path) = self.session.table_name(keys)
            && let Some(offer) = self.schemas.offer(&path.catalog)
        {
            let offered = offer.functions(&path.schema);
            added.to_mut().extend(offered.filter(|it| it.name == *name));
        }
        added
    }

    /// Resolves a call's arguments and clauses in the context that its kind of function gives them.
    pub(super) fn apply(
        &mut self,
        callee: &Callee<'_>,
        clauses: &Clauses,
        node: &impl AstNode,
        cx: Cx<'_>,
        arguments: impl FnOnce(&mut Self, Cx<'_>) -> Vec<super::overload::Given>,
    ) -> ExprId {
        let whole = span(node);
        let inner = self.place_call(callee, clauses, whole, cx);
        let first_label = self.labels.len();
        let given = arguments(self, inner);
        let id = self.bind(callee, given, whole, inner);
        if cx.pattern.is_some() && callee.kind() == Some(FunctionKind::Aggregate) {
            self.check_pattern_aggregate(id, clauses, first_label);
        }
        if clauses.is_empty() && cx.pattern.is_none() {
            return id;
        }
        // Trino's analysis looks for nested aggregates among the arguments alone.
        let inner = if clauses.over.is_none() { cx } else { inner };
        let filter = clauses
            .filter
            .as_ref()
            .map(|it| self.condition(it.condition(), it, "a FILTER condition", inner));
        let order_by = self.sort_keys(clauses.order_by.clone(), inner);
        let window = clauses.over.as_ref().map(|over| self.over(over, cx).window);
        if clauses.is_distinct {
            self.check_distinct_arguments(id, &order_by, window.is_some());
        }
        if let (Some(window), Some(over)) = (&window, &clauses.over) {
            self.check_window_use(&callee.name, window, span(over));
        }
        if let ExprKind::Call(call) = &mut self.tree.exprs[id.index()].kind {
            call.is_distinct = clauses.is_distinct;
            call.ignores_nulls = clauses.ignores_nulls;
            call.is_in_pattern = cx.pattern.is_some();
            call.filter = filter;
            call.order_by = order_by;
            call.window = window;
        }
        id
    }

    /// Checks that the call may stand here with these clauses, and gives the context of its arguments.
    fn place_call<'a>(
        &mut self,
        callee: &Callee<'_>,
        clauses: &Clauses,
        whole: Span,
        cx: Cx<'a>,
    ) -> Cx<'a> {
        let name = &callee.name;
        let kind = callee.kind();
        let has_aggregate_clause =
            clauses.is_distinct || clauses.order_by.is_some() || clauses.filter.is_some();
        if clauses.over.is_some() {
            let is_refused = self.refuse(cx.windows, whole, "a window function");
            if kind == Some(FunctionKind::Scalar) {
                self.error(
                    ErrorCode::FunctionNotWindow,
                    callee.span,
                    format!("`{name}` is not a window function, so it takes no OVER"),
                );
            } else if let Some(filter) = &clauses.filter {
                self.error(
                    ErrorCode::NotSupported,
                    span(filter),
                    "FILTER cannot be combined with OVER",
                )
                .help("put the condition in the argument, as in `sum(if(condition, x))`");
            } else if kind == Some(FunctionKind::Window) && has_aggregate_clause {
                self.error(
                    ErrorCode::NotSupported,
                    whole,
                    format!("`{name}` takes neither DISTINCT nor ORDER BY among its arguments"),
                );
            }
            let windows = (!is_refused).then_some((
                ErrorCode::NestedWindow,
                "the arguments of a window function",
            ));
            return Cx { windows, ..cx };
        }
        match kind {
            Some(FunctionKind::Aggregate) => {
                if self.refuse(cx.aggregates, whole, "an aggregate") {
                    self.advise_on_misplaced_aggregate(cx);
                    return Cx {
                        aggregates: None,
                        windows: None,
                        ..cx
                    };
                }
                let place = "the arguments of an aggregate";
                Cx {
                    aggregates: Some((ErrorCode::NestedAggregation, place)),
                    windows: Some((ErrorCode::NestedWindow, place)),
                    ..cx
                }
            }
            Some(FunctionKind::Window) if !has_aggregate_clause => {
                if !self.refuse(
                    cx.windows
                        .filter(|(code, _)| *code == ErrorCode::ExpressionNotScalar),
                    whole,
                    "a window function",
                ) {
                    let code = if cx.is_in_having {
                        ErrorCode::NestedWindow
                    } else {
                        ErrorCode::MissingOver
                    };
                    self.error(
                        code,
                        whole,
                        format!("`{name}` is a window function and needs OVER"),
                    );
                }
                cx
            }
            Some(_) if has_aggregate_clause => {
                let message = format!(
                    "`{name}` is not an aggregate, so it takes no DISTINCT, ORDER BY or FILTER"
                );
                self.error(ErrorCode::FunctionNotAggregate, whole, message);
                cx
            }
            _ => cx,
        }
    }

    fn advise_on_misplaced_aggregate(&mut self, cx: Cx<'_>) {
        if let (Some((_, "WHERE")), Some(error)) = (cx.aggregates, self.diagnostics.last_mut()) {
            error.help("WHERE filters rows before they are grouped; HAVING filters the groups");
        }
    }

    fn check_distinct_arguments(&mut self, call: ExprId, order_by: &[SortKey], is_window: bool) {
        let arguments = self.tree[call].operands.clone();
        arguments
            .iter()
            .for_each(|argument| self.require_comparable_expr(*argument, false, "DISTINCT"));
        for key in order_by.iter().filter(|_| !is_window) {
            if !arguments
                .iter()
                .any(|argument| self.may_be_same(*argument, key.expr))
            {
                let message = "with DISTINCT, an aggregate can be ordered only by its arguments";
                self.error(
                    ErrorCode::ExpressionNotInDistinct,
                    self.tree[key.expr].span,
                    message,
                );
            }
        }
    }

    pub(super) fn sort_keys(
        &mut self,
        clause: Option<ast::OrderByClause>,
        cx: Cx<'_>,
    ) -> Vec<SortKey> {
        let items = clause.into_iter().flat_map(|clause| clause.items());
        items
            .map(|item| {
                let expr = self.operand(item.expr(), &item, cx);
                self.sort_key(&item, expr)
            })
            .collect()
    }

    pub(super) fn sort_key(&mut self, item: &ast::SortItem, expr: ExprId) -> SortKey {
        self.require_comparable_expr(expr, true, "ORDER BY");
        SortKey {
            expr,
            is_descending: item.desc_token().is_some(),
            nulls_first: item.first_token().is_some(),
        }
    }
}

impl Call {
    pub(super) fn new(
        name: Name,
        kind: Option<FunctionKind>,
        signature: Signature,
        is_deterministic: bool,
    ) -> Call {
        Call {
            name,
            kind,
            signature,
            is_deterministic,
            is_distinct: false,
            ignores_nulls: false,
            is_in_pattern: false,
            filter: None,
            order_by: Vec::new(),
            window: None,
        }
    }
}
