//! `WITH RECURSIVE`.

use catalog::{Name, can_coerce};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode};

use super::query::VisibleCte;
use super::{Cx, Resolver, count_of, span};
use crate::ErrorCode;
use crate::tree::{CteId, ScanId, ScanKind, Span};

type Fault = (ErrorCode, Span, &'static str);

impl Resolver<'_> {
    pub(super) fn recursive_cte(&mut self, node: &ast::Cte, id: CteId, cx: Cx<'_>) -> ScanId {
        let name = self.tree[id].name.clone();
        let Some(query) = node.query() else {
            return self.unknown_scan(span(node));
        };
        let references = self_references(&query, &name);
        let mut faults = Vec::new();
        if node.columns().is_none() {
            faults.push((
                ErrorCode::MissingColumnAliases,
                self.tree[id].declaration,
                "each query of WITH RECURSIVE must list its columns",
            ));
        }
        for inner in query.syntax().descendants() {
            if inner.kind() == SyntaxKind::PATTERN_CLAUSE {
                faults.push((
                    ErrorCode::NestedRowPatternRecognition,
                    inner.text_range(),
                    "a row pattern is not allowed in WITH RECURSIVE",
                ));
            } else if let Some(keyword) =
                ast::WithClause::cast(inner).and_then(|with| with.recursive_token())
            {
                faults.push((
                    ErrorCode::NestedRecursive,
                    keyword.text_range(),
                    "one WITH RECURSIVE cannot hold another",
                ));
            }
        }
        let parts = references
            .first()
            .map(|first| recursion(&query, first, &references[1..]));
        faults.extend(parts.as_ref().and_then(|parts| parts.as_ref().err()));
        for &(code, range, message) in &faults {
            self.error(code, range, message);
        }
        match parts {
            None => self.plain_cte(node, cx),
            Some(Ok((union, step))) if faults.is_empty() => {
                self.recursion(node, id, &union, &step, cx)
            }
            Some(_) => self.with_cte_as(&name, VisibleCte::Misused, |resolver| {
                resolver.plain_cte(node, cx)
            }),
        }
    }

    fn with_cte_as(
        &mut self,
        name: &Name,
        state: VisibleCte,
        resolve: impl FnOnce(&mut Self) -> ScanId,
    ) -> ScanId {
        self.ctes.entry(name.clone()).or_default().push(state);
        let scan = resolve(self);
        self.ctes.get_mut(name).and_then(Vec::pop);
        scan
    }

    fn recursion(
        &mut self,
        node: &ast::Cte,
        id: CteId,
        union: &ast::SetOperation,
        step: &ast::QueryBody,
        cx: Cx<'_>,
    ) -> ScanId {
        // All branches but the last make up the anchor.
        let bases: Vec<ast::QueryBody> =
            union.operands().filter(|operand| operand != step).collect();
        let anchor = match &bases[..] {
            [only] => self.body(only, cx).scan,
            _ => self.combine(union, bases, cx),
        };
        let anchor = self.name_columns(anchor, node.columns());
        let name = self.tree[id].name.clone();
        let mut step = self.with_cte_as(&name, VisibleCte::Recursing(id, anchor), |resolver| {
            resolver.body(step, cx).scan
        });
        let types = self.column_types(&self.tree[anchor].columns);
        let step_columns = self.tree[step].columns.clone();
        let is_sure = !self.tree[anchor].is_open && !self.tree[step].is_open;
        if is_sure && types.len() != step_columns.len() {
            let message = format!(
                "the recursive branch has {}, and the first has {}",
                count_of(step_columns.len(), "column"),
                types.len()
            );
            self.error(ErrorCode::TypeMismatch, self.tree[step].span, message);
        }
        let mut inputs = vec![anchor];
        if is_sure && types.len() == step_columns.len() {
            for (column, ty) in step_columns.into_iter().zip(&types) {
                if !can_coerce(&self.tree[column].ty, ty) {
                    let message = format!(
                        "this is of type {}, which does not fit the first branch's {ty}",
                        self.tree[column].ty
                    );
                    self.error(
                        ErrorCode::TypeMismatch,
                        self.column_span(column, step),
                        message,
                    )
                    .help(
                        "the first branch alone sets the types: cast its column to the wider type",
                    );
                }
            }
            step = self.coerce_scan(step, &types);
            inputs.push(step);
        }
        let columns = types
            .into_iter()
            .enumerate()
            .map(|(index, ty)| self.merged_column(&inputs, index, ty))
            .collect::<Vec<_>>();
        columns
            .iter()
            .for_each(|column| self.tree.columns[column.index()].is_nullable |= inputs.len() == 1);
        let kind = ScanKind::Recursive {
            anchor,
            step,
            is_distinct: union.is_distinct(),
        };
        self.add_scan(kind, columns, self.tree[anchor].is_open, span(union))
    }
}

/// The places where a CTE's query names the CTE, but for those under a `WITH` that has a query of the same name.
fn self_references(query: &ast::Query, name: &Name) -> Vec<SyntaxNode> {
    let redefines = |node: SyntaxNode| {
        let with = ast::Query::cast(node).and_then(|query| query.with_clause());
        with.is_some_and(|with| {
            with.ctes()
                .any(|cte| cte.name().is_some_and(|it| it.key() == *name))
        })
    };
    let is_reference = |node: &SyntaxNode| {
        matches!(
            node.kind(),
            SyntaxKind::TABLE_REF | SyntaxKind::TABLE_QUERY | SyntaxKind::TABLE_ARG
        ) && node
            .children()
            .find_map(ast::QualifiedName::cast)
            .is_some_and(|it| it.keys() == [name.clone()])
            && !node
                .ancestors()
                .take_while(|it| span(query).contains_range(it.text_range()))
                .any(redefines)
    };
    query.syntax().descendants().filter(is_reference).collect()
}

/// The union and its recursive branch, if the query has the one shape that Trino can run.
fn recursion(
    query: &ast::Query,
    reference: &SyntaxNode,
    others: &[SyntaxNode],
) -> Result<(ast::SetOperation, ast::QueryBody), Fault> {
    let misplaced = |node: &SyntaxNode, message| {
        Err((
            ErrorCode::InvalidRecursiveReference,
            node.text_range(),
            message,
        ))
    };
    let holds = |node: &SyntaxNode| node.text_range().contains_range(reference.text_range());
    let union = match query.body() {
        Some(ast::QueryBody::SetOperation(union)) if union.op() == Some(ast::SetOp::Union) => union,
        _ => {
            return misplaced(
                reference,
                "a query can name itself only in the last branch of a UNION",
            );
        }
    };
    let Some(step) = union.operands().last().filter(|step| holds(step.syntax())) else {
        return misplaced(
            reference,
            "only the last branch of the UNION can name the query itself",
        );
    };
    if let Some(second) = others.first() {
        return misplaced(second, "a recursive query can name itself only once");
    }
    let limit = |query: &ast::Query| {
        query
            .limit_clause()
            .as_ref()
            .map(span)
            .or(query.fetch_clause().as_ref().map(span))
    };
    let mut select = Some(step.clone());
    let mut limits = limit(query);
    while let Some(ast::QueryBody::ParenQuery(paren)) = &select {
        limits = paren.query().and_then(|inner| limit(&inner)).or(limits);
        select = paren.query().and_then(|inner| inner.body());
    }
    if let Some(range) = limits {
        return Err((
            ErrorCode::InvalidLimitClause,
            range,
            "a recursive query cannot be limited: stop it with a WHERE condition",
        ));
    }
    let from = if let Some(ast::QueryBody::Select(select)) = &select {
        select.from_clause()
    } else {
        None
    };
    let Some(from) = from.filter(|from| holds(from.syntax())) else {
        return misplaced(
            reference,
            "a recursive query can name itself only in the FROM clause of its last branch",
        );
    };
    let clauses = [
        query.with_clause().as_ref().map(span),
        query.order_by_clause().as_ref().map(span),
        query.offset_clause().as_ref().map(span),
    ];
    if let Some(range) = clauses.into_iter().flatten().next() {
        return Err((
            ErrorCode::NotSupported,
            range,
            "a recursive query cannot have its own WITH, ORDER BY or OFFSET",
        ));
    }
    if reference
        .ancestors()
        .take_while(|it| it != from.syntax())
        .any(|it| is_not_monotonic(&it))
    {
        return misplaced(
            reference,
            "a recursive query cannot name itself on the optional side of an outer join, after EXCEPT, or under EXCEPT ALL or INTERSECT ALL",
        );
    }
    Ok((union, step))
}

/// Whether more rows in this operand could take rows out of its parent's result.
fn is_not_monotonic(operand: &SyntaxNode) -> bool {
    let is_first = operand.prev_sibling().is_none();
    let Some(parent) = operand.parent() else {
        return false;
    };
    if let Some(join) =
        ast::Join::cast(parent.clone()).filter(|_| ast::Relation::can_cast(operand.kind()))
    {
        return matches!(
            (join.kind(), is_first),
            (ast::JoinKind::Full, _) | (ast::JoinKind::Left, false) | (ast::JoinKind::Right, true)
        );
    }
    ast::SetOperation::cast(parent).is_some_and(|operation| match operation.op() {
        Some(ast::SetOp::Except) => !is_first || !operation.is_distinct(),
        Some(ast::SetOp::Intersect) => !operation.is_distinct(),
        _ => false,
    })
}
