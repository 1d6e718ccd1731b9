//! The SQL/JSON functions.

use catalog::{Name, Type, can_cast};
use syntax::ast::{self, AstNode};

use super::json_path::Fault;
use super::{Cx, Resolver, build, canonical, json_path, span};
use crate::tree::{ExprId, ExprKind, Span, Special, Spelling};
use crate::{Diagnostic, ErrorCode, LIMIT_REACHED, Severity};

/// The input and the parameters of a path.
pub(super) struct PathCall {
    pub operands: Vec<ExprId>,
    /// The type of what the path gives, where the path alone settles it.
    result: Option<Type>,
}

impl Resolver<'_> {
    fn json_form(
        &mut self,
        form: fn(Spelling) -> Special,
        operands: Vec<ExprId>,
        ty: Type,
        node: &impl AstNode,
    ) -> ExprId {
        self.add_expr(
            ExprKind::Special(form(build::spelling(node.syntax(), true))),
            operands,
            ty,
            span(node),
        )
    }

    pub(super) fn json_exists(&mut self, node: &ast::JsonExistsExpr, cx: Cx<'_>) -> ExprId {
        let call = self.unnamed_path_call(node.json_path_call(), cx);
        self.json_form(Special::JsonExists, call.operands, Type::Boolean, node)
    }

    pub(super) fn json_value(&mut self, node: &ast::JsonValueExpr, cx: Cx<'_>) -> ExprId {
        let PathCall {
            mut operands,
            result,
        } = self.unnamed_path_call(node.json_path_call(), cx);
        let ty = self.json_scalar_type(node.json_returning().map(|it| it.ty()), result, span(node));
        operands.extend(self.json_defaults(node.json_on_empty(), node.json_on_error(), &ty, cx));
        self.json_form(Special::JsonValue, operands, ty, node)
    }

    pub(super) fn json_query(&mut self, node: &ast::JsonQueryExpr, cx: Cx<'_>) -> ExprId {
        let call = self.unnamed_path_call(node.json_path_call(), cx);
        self.check_json_quotes(node.json_wrapper(), node.json_quotes());
        let ty = self.json_returning(node.json_returning());
        self.json_form(Special::JsonQuery, call.operands, ty, node)
    }

    pub(super) fn json_object(&mut self, node: &ast::JsonObjectExpr, cx: Cx<'_>) -> ExprId {
        let has_unique_keys = node
            .json_unique_keys()
            .is_some_and(|it| it.with_token().is_some());
        let mut operands = Vec::new();
        for member in node.members() {
            let key = self.operand(member.key(), &member, cx);
            if !self.ty(key).is_text() && *self.ty(key) != Type::Unknown {
                let message = format!(
                    "a JSON key must be text, and this is of type {}",
                    self.ty(key)
                );
                self.error(
                    ErrorCode::InvalidFunctionArgument,
                    self.tree[key].span,
                    message,
                );
            }
            if let Some(value) = member
                .value()
                .filter(|value| has_unique_keys && holds_json(value))
            {
                self.error(
                    ErrorCode::NotSupported,
                    span(&value),
                    "WITH UNIQUE KEYS cannot look inside a value that is JSON itself",
                );
            }
            operands.push(key);
            operands.extend(member.value().map(|value| self.json_item(&value, cx)));
        }
        let ty = self.json_returning(node.json_returning());
        self.json_form(Special::JsonObject, operands, ty, node)
    }

    pub(super) fn json_array(&mut self, node: &ast::JsonArrayExpr, cx: Cx<'_>) -> ExprId {
        let operands = node
            .elements()
            .map(|element| self.json_item(&element, cx))
            .collect();
        let ty = self.json_returning(node.json_returning());
        self.json_form(Special::JsonArray, operands, ty, node)
    }

    fn unnamed_path_call(&mut self, node: Option<ast::JsonPathCall>, cx: Cx<'_>) -> PathCall {
        if let Some(name) = node.as_ref().and_then(ast::JsonPathCall::path_name) {
            self.error(
                ErrorCode::InvalidPath,
                span(&name),
                "only JSON_TABLE can name its path",
            );
        }
        self.path_call(node, cx)
    }

    pub(super) fn path_call(&mut self, node: Option<ast::JsonPathCall>, cx: Cx<'_>) -> PathCall {
        let Some(node) = node else {
            return PathCall {
                operands: Vec::new(),
                result: None,
            };
        };
        let mut operands: Vec<ExprId> = node
            .input()
            .map(|input| self.json_text(&input, cx))
            .into_iter()
            .collect();
        operands.extend(
            node.args()
                .filter_map(|arg| arg.input())
                .map(|input| self.json_item(&input, cx)),
        );
        let names: Vec<(Name, Span)> = node
            .args()
            .filter_map(|arg| arg.name())
            .map(|name| (canonical(&name), span(&name)))
            .collect();
        self.refuse_duplicates(
            ErrorCode::DuplicateParameterName,
            "the parameter",
            names.iter().cloned(),
        );
        let names: Vec<Name> = names.into_iter().map(|(name, _)| name).collect();
        PathCall {
            operands,
            result: self.json_path(node.path(), &names),
        }
    }

    pub(super) fn json_path(
        &mut self,
        literal: Option<ast::Literal>,
        parameters: &[Name],
    ) -> Option<Type> {
        let literal = literal?;
        match json_path::check(&literal.string_value()?, parameters) {
            Ok(ty) => return ty,
            Err(Fault::Invalid(message)) => {
                self.error(ErrorCode::InvalidPath, span(&literal), message)
            }
            Err(Fault::TooDeep) => {
                let message = format!(
                    "this path was not checked, as it nests more than {} deep",
                    json_path::MAX_DEPTH
                );
                self.report(Diagnostic::new(
                    LIMIT_REACHED,
                    Severity::Warning,
                    span(&literal),
                    message,
                ))
            }
        };
        None
    }

    /// A value that is read as JSON text.
    fn json_text(&mut self, input: &ast::JsonInput, cx: Cx<'_>) -> ExprId {
        let value = self.operand(input.expr(), input, cx);
        let ty = self.ty(value);
        let is_encoded = input
            .json_format()
            .is_some_and(|format| format.encoding_token().is_some());
        if !matches!(ty, Type::Varbinary | Type::Null | Type::Unknown)
            && (is_encoded || !ty.is_text())
        {
            let is_json = *ty == Type::Json;
            let message = format!(
                "JSON is read from {}, and this is of type {ty}",
                if is_encoded {
                    "varbinary"
                } else {
                    "text or varbinary"
                }
            );
            let error = self.error(ErrorCode::TypeMismatch, self.tree[value].span, message);
            if is_json {
                error.help("`json_format` turns a json value into text");
            }
        }
        value
    }

    /// A value that becomes part of some JSON, or a parameter of a path.
    fn json_item(&mut self, input: &ast::JsonInput, cx: Cx<'_>) -> ExprId {
        if let Some(lambda @ ast::Expr::Lambda(_)) = input.expr() {
            self.error(
                ErrorCode::NotSupported,
                span(&lambda),
                "a lambda cannot be put into JSON",
            );
            return self.unknown_expr([], span(&lambda));
        }
        if holds_json(input) {
            return self.json_text(input, cx);
        }
        let value = self.operand(input.expr(), input, cx);
        let ty = self.ty(value);
        if *ty == Type::Varbinary || !can_cast(ty, &Type::VARCHAR) {
            self.error(
                ErrorCode::NotSupported,
                self.tree[value].span,
                format!("a value of type {ty} cannot be put into JSON"),
            );
        }
        value
    }

    /// What `JSON_VALUE` or a value column of `JSON_TABLE` gives. `written` is `None` without a `RETURNING`.
    pub(super) fn json_scalar_type(
        &mut self,
        written: Option<Option<ast::Type>>,
        path: Option<Type>,
        whole: Span,
    ) -> Type {
        let range = written
            .as_ref()
            .and_then(Option::as_ref)
            .map_or(whole, span);
        let ty = written.map_or(Type::VARCHAR, |written| {
            self.written_type(written, ErrorCode::TypeMismatch)
        });
        let is_scalar = ty.is_text()
            || super::predicate::is_datetime(&ty)
            || matches!(ty, Type::Boolean | Type::Unknown);
        if !is_scalar && (!ty.is_numeric() || ty == Type::Number) {
            self.error(
                ErrorCode::TypeMismatch,
                range,
                format!("a JSON scalar cannot be read as {ty}"),
            );
        } else if let Some(path) = path.filter(|path| !can_cast(path, &ty)) {
            self.error(
                ErrorCode::TypeMismatch,
                range,
                format!("the path gives {path}, which cannot be cast to {ty}"),
            );
        }
        ty
    }

    pub(super) fn json_defaults(
        &mut self,
        empty: Option<ast::JsonOnEmpty>,
        error: Option<ast::JsonOnError>,
        ty: &Type,
        cx: Cx<'_>,
    ) -> Vec<ExprId> {
        let behaviors = [
            empty.and_then(|it| it.behavior()),
            error.and_then(|it| it.behavior()),
        ];
        let subqueries = match self.release().still_has("a subquery in a JSON default") {
            true => cx.subqueries,
            false => Some((ErrorCode::UnsupportedSubquery, "a JSON default")),
        };
        let cx = Cx { subqueries, ..cx };
        let defaults = self.exprs(
            behaviors
                .into_iter()
                .flatten()
                .filter_map(|behavior| behavior.value()),
            cx,
        );
        for &default in defaults.iter().filter(|_| ty.is_known()) {
            if !can_cast(self.ty(default), ty) {
                let message = format!(
                    "this default is of type {}, which cannot be cast to {ty}",
                    self.ty(default)
                );
                self.error(ErrorCode::TypeMismatch, self.tree[default].span, message);
            }
        }
        defaults
    }

    pub(super) fn check_json_quotes(
        &mut self,
        wrapper: Option<ast::JsonWrapper>,
        quotes: Option<ast::JsonQuotes>,
    ) {
        if let Some(quotes) =
            quotes.filter(|_| wrapper.is_some_and(|wrapper| wrapper.with_token().is_some()))
        {
            self.error(
                ErrorCode::InvalidFunctionArgument,
                span(&quotes),
                "QUOTES cannot be combined with WITH WRAPPER",
            );
        }
    }

    fn json_returning(&mut self, returning: Option<ast::JsonReturning>) -> Type {
        returning.map_or(Type::VARCHAR, |it| {
            self.json_output_type(it.ty(), it.json_format(), span(&it))
        })
    }

    /// The type that JSON text is written as.
    pub(super) fn json_output_type(
        &mut self,
        written: Option<ast::Type>,
        format: Option<ast::JsonFormat>,
        range: Span,
    ) -> Type {
        let ty = self.written_type(written, ErrorCode::TypeMismatch);
        let is_encoded = format.is_some_and(|format| format.encoding_token().is_some());
        if !matches!(ty, Type::Varbinary | Type::Unknown) && (is_encoded || !ty.is_text()) {
            let allowed = if is_encoded {
                "varbinary"
            } else {
                "text or varbinary"
            };
            self.error(
                ErrorCode::TypeMismatch,
                range,
                format!("JSON is written as {allowed}, not as {ty}"),
            );
        }
        ty
    }
}

fn holds_json(input: &ast::JsonInput) -> bool {
    use ast::Expr::*;
    input.json_format().is_some()
        || matches!(
            input.expr().map(|it| it.without_parens()),
            Some(JsonQueryExpr(_) | JsonObjectExpr(_) | JsonArrayExpr(_))
        )
}
