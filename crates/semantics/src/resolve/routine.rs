//! Functions written in SQL: `CREATE FUNCTION` and `WITH FUNCTION`.

use catalog::{Function, FunctionKind, Name, Type};
use syntax::ast::{self, AstNode};

use super::types::read_type;
use super::{Cx, Resolver, span};
use crate::ErrorCode;
use crate::tree::{ColumnId, ExprKind, Signature, Span, Target, with_stack};

/// The signature alone. A type with a fault is unknown.
pub(crate) fn declared_function(node: &ast::FunctionDef) -> Option<Function> {
    let ty = |node| read_type(node, catalog::Dialect::Trino, &mut Vec::new());
    let parameters = node
        .param_list()?
        .params()
        .map(|param| (param.name().map(|name| name.text()), ty(param.ty())))
        .collect();
    let name = node.name()?.keys().pop()?;
    Some(Function::declared(
        name,
        parameters,
        ty(node.return_type()),
        FunctionKind::Scalar,
        volatility(node).is_none(),
    ))
}

/// The `NOT DETERMINISTIC` clause.
fn volatility(node: &ast::FunctionDef) -> Option<ast::DeterministicClause> {
    clause::<ast::DeterministicClause>(node).filter(|clause| clause.not_token().is_some())
}

fn clause<N: AstNode>(node: &ast::FunctionDef) -> Option<N> {
    node.syntax().children().find_map(N::cast)
}

/// What a statement of a routine's body can refer to.
#[derive(Clone, Copy)]
struct Body<'a> {
    cx: Cx<'a>,
    result: &'a Type,
    labels: &'a [Name],
}

impl Resolver<'_> {
    pub(super) fn routine(&mut self, node: &ast::FunctionDef, is_inline: bool) {
        let Some(name) = node.name() else { return };
        let key = name.keys().pop().unwrap_or_default();
        self.refer(span(&name), Target::Function(key.clone()));
        self.check_characteristics(node, is_inline);
        let result = self.written_type(node.return_type(), ErrorCode::TypeMismatch);
        let parameters = self.parameters(node);
        let Some(body) = node.body() else { return };
        let ends_in_return = match &body {
            ast::RoutineStatement::BlockStatement(block) => {
                matches!(
                    block.statements().last(),
                    Some(ast::RoutineStatement::ReturnStatement(_))
                )
            }
            _ => true,
        };
        if !ends_in_return {
            self.error(
                ErrorCode::MissingReturn,
                span(&name),
                "a function's last statement must be RETURN",
            );
        }

        let source = self.add_source(&parameters, false, None);
        let cx = Cx {
            subqueries: Some((ErrorCode::NotSupported, "a function")),
            ..Cx::default()
        };
        let cx = self.enter(cx, &[source], span(&body));
        let first_expr = self.tree.exprs.len();
        let errors = self.diagnostics.len();
        // It is in scope in its own body only so that a call to it can be told from a misspelling.
        let own = declared_function(node)
            .filter(|_| is_inline && catalog::builtin_functions(&key).is_empty());
        let earlier = self.inline_functions.len();
        let is_overload = self
            .inline_functions
            .iter()
            .any(|function| function.name == key);
        self.inline_functions.extend(own.filter(|_| !is_overload));
        self.routine_statement(
            &body,
            Body {
                cx,
                result: &result,
                labels: &[],
            },
        );
        let is_visible = self.inline_functions.drain(earlier..).count() > 0;

        let calls = || {
            self.tree.exprs[first_expr..]
                .iter()
                .filter_map(|expr| Some((expr.as_call()?, expr.span)))
        };
        let is_sure = self.diagnostics.len() == errors
            && calls().all(|(call, _)| call.signature != Signature::Unknown);
        let is_volatile = calls().any(|(call, _)| !call.is_deterministic);
        let recursion = calls()
            .find(|(call, _)| is_visible && call.name == key)
            .map(|(_, range)| range);
        match (recursion, volatility(node)) {
            (Some(range), _) => {
                _ = self.error(
                    ErrorCode::NotSupported,
                    range,
                    "a function cannot call itself",
                )
            }
            (_, Some(clause)) if is_sure && !is_volatile => {
                self.error(
                    ErrorCode::InvalidArguments,
                    span(&clause),
                    "this function always gives the same result, so it cannot be NOT DETERMINISTIC",
                );
            }
            (_, None) if is_sure && is_volatile => {
                self.error(
                    ErrorCode::InvalidArguments,
                    span(&name),
                    "this function can give different results, so it must be declared NOT DETERMINISTIC",
                );
            }
            _ => {}
        }
    }

    fn check_characteristics(&mut self, node: &ast::FunctionDef, is_inline: bool) {
        if let Some(security) = clause::<ast::SecurityClause>(node).filter(|_| is_inline) {
            self.error(
                ErrorCode::NotSupported,
                span(&security),
                "only a stored function can have SECURITY",
            );
        }
        let language = clause::<ast::LanguageClause>(node).and_then(|clause| clause.name());
        match language.filter(|name| name.key() != "sql") {
            Some(name) if name.key() != "python" && self.knows_all_functions() => {
                self.error(
                    ErrorCode::NotSupported,
                    span(&name),
                    "a function is written in SQL or in Python",
                );
            }
            Some(_) => {}
            None => {
                if let Some(properties) = clause::<ast::Properties>(node) {
                    self.error(
                        ErrorCode::InvalidFunctionProperty,
                        span(&properties),
                        "a function written in SQL has no properties",
                    );
                }
            }
        }
    }

    fn parameters(&mut self, node: &ast::FunctionDef) -> Vec<ColumnId> {
        let mut columns = Vec::new();
        let mut names = Vec::<(Name, Span)>::new();
        for parameter in node.param_list().iter().flat_map(ast::ParamList::params) {
            let ty = self.written_type(parameter.ty(), ErrorCode::TypeMismatch);
            let Some(name) = parameter.name() else {
                self.error(
                    ErrorCode::InvalidArguments,
                    span(&parameter),
                    "this parameter needs a name",
                );
                continue;
            };
            if names.iter().all(|(earlier, _)| *earlier != name.key()) {
                columns.push(self.variable(&name, ty));
            }
            names.push((name.key(), span(&name)));
        }
        self.refuse_duplicates(ErrorCode::InvalidArguments, "the parameter", names);
        columns
    }

    fn routine_statements(
        &mut self,
        nodes: impl Iterator<Item = ast::RoutineStatement>,
        body: Body<'_>,
    ) {
        nodes.for_each(|node| with_stack(|| self.routine_statement(&node, body)));
    }

    fn routine_statement(&mut self, node: &ast::RoutineStatement, body: Body<'_>) {
        use ast::RoutineStatement::*;
        match node {
            ReturnStatement(it) => {
                self.routine_value(it.value(), body.result, "the function's result", body.cx)
            }
            SetStatement(it) => {
                let ty = it
                    .name()
                    .map(|name| self.assigned_variable(&name, body.cx))
                    .unwrap_or_default();
                self.routine_value(it.value(), &ty, "the variable's value", body.cx);
            }
            CaseStatement(it) => {
                let value = it.operand().map(|value| self.expr(&value, body.cx));
                self.tree.statement.other_exprs.extend(value);
                self.branches(
                    it.branches(),
                    it.else_branch(),
                    value.map(|value| self.ty(value).clone()),
                    body,
                );
            }
            IfStatement(it) => self.branches(it.branches(), it.else_branch(), None, body),
            IterateStatement(it) => self.jump(it.label(), body),
            LeaveStatement(it) => self.jump(it.label(), body),
            BlockStatement(it) => {
                let cx = it.declarations().fold(body.cx, |cx, declaration| {
                    self.declare(&declaration, span(it), cx)
                });
                self.routine_statements(it.statements(), Body { cx, ..body });
            }
            LoopStatement(it) => self.repeat(it.label(), None, it.statements(), body),
            WhileStatement(it) => self.repeat(it.label(), it.condition(), it.statements(), body),
            RepeatStatement(it) => self.repeat(it.label(), it.condition(), it.statements(), body),
        }
    }

    fn routine_value(&mut self, node: Option<ast::Expr>, expected: &Type, role: &str, cx: Cx<'_>) {
        let Some(node) = node else { return };
        let value = self.expr(&node, cx);
        let value = self.expect(value, expected, role);
        self.tree.statement.other_exprs.push(value);
    }

    fn assigned_variable(&mut self, name: &ast::Name, cx: Cx<'_>) -> Type {
        let variable = self.name(&[name.word()], span(name), cx);
        if let (ExprKind::Unknown, Some(error)) =
            (&self.tree[variable].kind, self.diagnostics.last_mut())
        {
            (error.code, error.message) = (
                ErrorCode::NotFound.name(),
                format!("there is no variable `{}`", name.text()),
            );
        }
        self.ty(variable).clone()
    }

    /// With a `compared` type, each branch has a value in place of a condition.
    fn branches(
        &mut self,
        branches: impl Iterator<Item = ast::ConditionalBranch>,
        otherwise: Option<ast::ElseBranch>,
        compared: Option<Type>,
        body: Body<'_>,
    ) {
        for branch in branches {
            match (&compared, branch.condition()) {
                (Some(ty), Some(node)) => {
                    let value = self.expr(&node, body.cx);
                    if catalog::common_supertype(ty, self.ty(value)).is_none() {
                        self.expect(value, ty, "a WHEN value");
                    }
                    self.tree.statement.other_exprs.push(value);
                }
                (_, condition) => {
                    self.routine_value(condition, &Type::Boolean, "a condition", body.cx)
                }
            }
            self.routine_statements(branch.statements(), body);
        }
        self.routine_statements(otherwise.iter().flat_map(ast::ElseBranch::statements), body);
    }

    fn declare<'a>(&mut self, node: &ast::Declaration, block: Span, cx: Cx<'a>) -> Cx<'a> {
        let ty = self.written_type(node.ty(), ErrorCode::TypeMismatch);
        self.routine_value(node.default_value(), &ty, "the variable's default", cx);
        node.names().fold(cx, |cx, name| {
            if self
                .visible_sources(cx)
                .any(|(_, source)| source.fields.iter().any(|field| field.key == name.key()))
            {
                self.error(
                    ErrorCode::AlreadyExists,
                    span(&name),
                    format!("there is already a variable `{}`", name.text()),
                );
            }
            let variable = self.variable(&name, ty.clone());
            let source = self.add_source(&[variable], false, None);
            self.enter(cx, &[source], Span::new(span(node).end(), block.end()))
        })
    }

    fn repeat(
        &mut self,
        label: Option<ast::Name>,
        condition: Option<ast::Expr>,
        statements: impl Iterator<Item = ast::RoutineStatement>,
        body: Body<'_>,
    ) {
        if let Some(label) = label
            .as_ref()
            .filter(|label| body.labels.contains(&label.key()))
        {
            self.error(
                ErrorCode::AlreadyExists,
                span(label),
                format!("an enclosing loop is already called `{}`", label.text()),
            );
        }
        self.routine_value(condition, &Type::Boolean, "a condition", body.cx);
        let labels: Vec<Name> = body
            .labels
            .iter()
            .cloned()
            .chain(label.map(|label| label.key()))
            .collect();
        self.routine_statements(
            statements,
            Body {
                labels: &labels,
                ..body
            },
        );
    }

    fn jump(&mut self, label: Option<ast::Name>, body: Body<'_>) {
        if let Some(label) = label.filter(|label| !body.labels.contains(&label.key())) {
            self.error(
                ErrorCode::NotFound,
                span(&label),
                format!("no enclosing loop is called `{}`", label.text()),
            );
        }
    }
}
