//! `value.method(…)` and `type::method(…)`.

use catalog::{Type, TypeParameter};
use syntax::ast::{self, AstNode};

use super::column::{keys, words};
use super::lookup::Found;
use super::overload::{Callee, Given};
use super::{Cx, Resolver, span};
use crate::tree::{ExprId, Span, Spelling};
use crate::{ErrorCode, Fix, Safety};

impl Resolver<'_> {
    pub(super) fn method_call(&mut self, node: &ast::MethodCall, cx: Cx<'_>) -> ExprId {
        let receiver = self.operand(node.receiver(), node, cx);
        match node.method() {
            Some(method) => self.method(
                receiver,
                &method,
                &node.args().collect::<Vec<_>>(),
                span(node),
                cx,
            ),
            None => self.unknown_expr([receiver], span(node)),
        }
    }

    /// `a.b(…)` calls a method if `a` is a column that has it. Otherwise it names a function, and this gives `None`.
    pub(super) fn dotted_method_call(
        &mut self,
        parts: &[ast::Name],
        node: &ast::CallExpr,
        cx: Cx<'_>,
    ) -> Option<ExprId> {
        let (method, path) = parts
            .split_last()
            .filter(|_| cx.pattern.is_none() && !cx.in_window)?;
        let path = words(path);
        let Found::Column(hit) = self.find_column(&keys(&path), &|index| path[index].text(), cx)
        else {
            return None;
        };
        let args: Vec<ast::Arg> = node.args().collect();
        let has_method = match &self.tree[hit.column].ty {
            Type::Unknown => true,
            Type::Json if json_method_type(method, &args).is_some() => true,
            ty => path.len() == 1 && !catalog::instance_methods(ty, &method.key()).is_empty(),
        };
        if !has_method {
            return None;
        }
        if self.tree[hit.column].ty == Type::Json && hit.scope.0 < cx.first_local_scope {
            self.error(
                ErrorCode::NotSupported,
                span(node),
                "a JSON method cannot be applied to a column of an enclosing query",
            );
        }
        let receiver = self.name(&path, path[0].range.cover(path.last()?.range), cx);
        Some(self.method(receiver, method, &args, span(node), cx))
    }

    fn method(
        &mut self,
        receiver: ExprId,
        method: &ast::Name,
        args: &[ast::Arg],
        whole: Span,
        cx: Cx<'_>,
    ) -> ExprId {
        if let Some(ty) =
            json_method_type(method, args).filter(|_| self.starts_json_path(receiver, cx))
        {
            return self.json_accessor(receiver, Spelling::of((method.key(), "()")), ty, whole);
        }
        let ty = self.ty(receiver).clone();
        let callee = Callee::built_in(
            &method.key(),
            catalog::instance_methods(&ty, &method.key()),
            span(method),
        );
        if callee.candidates.is_empty() && ty != Type::Unknown {
            self.error(
                ErrorCode::FunctionNotFound,
                span(method),
                format!("{ty} has no method `{}`", method.text()),
            )
            .suggest(crate::nearest(&callee.name, catalog::method_names(&ty)));
        }
        let mut given = self.arguments(&callee, args, cx);
        given.insert(0, Given::Value(receiver));
        self.bind(&callee, given, whole, cx)
    }

    pub(super) fn static_method_call(
        &mut self,
        node: &ast::StaticMethodCall,
        cx: Cx<'_>,
    ) -> ExprId {
        let (Some(owner), Some(method)) = (node.type_name(), node.method()) else {
            return self.unknown_expr([], span(node));
        };
        let type_name = owner.keys().join(".");
        let callee = Callee::built_in(
            &method.key(),
            catalog::static_methods(&type_name, &method.key()),
            span(&method),
        );
        if callee.candidates.is_empty() {
            let is_type = !matches!(Type::from_name(&type_name, &[]), Err(error) if error.kind == catalog::TypeErrorKind::NotFound);
            if is_type {
                self.error(
                    ErrorCode::FunctionNotFound,
                    span(&method),
                    format!("`{type_name}` has no method `{}`", method.text()),
                );
            } else if self.dialect() == catalog::Dialect::Trino {
                let text = self.text;
                let error = self.error(
                    ErrorCode::TypeNotFound,
                    span(&owner),
                    format!("there is no type `{type_name}`"),
                );
                error
                    .help("`::` calls a method of a type; a cast is written `CAST(value AS type)`");
                if catalog::type_names().contains(&&*callee.name) {
                    let ty = &text[Span::new(span(&method).start(), span(node).end())];
                    error.fix(Fix::replace(
                        "Use CAST",
                        Safety::Unsafe,
                        span(node),
                        format!("CAST({} AS {ty})", owner.syntax()),
                    ));
                }
            }
        }
        let given = self.arguments(&callee, &node.args().collect::<Vec<_>>(), cx);
        self.bind(&callee, given, span(node), cx)
    }
}

/// What `doc.member.bigint()` and the like read the JSON as.
fn json_method_type(method: &ast::Name, args: &[ast::Arg]) -> Option<Type> {
    let number = |arg: &ast::Arg| match arg {
        ast::Arg::Expr(ast::Expr::Literal(literal)) => Some(TypeParameter::Number(
            literal.integer_value()?.try_into().ok()?,
        )),
        _ => None,
    };
    let parameters: Vec<TypeParameter> = args.iter().map(number).collect::<Option<_>>()?;
    let key = method.key();
    let name = match &*key {
        _ if method.is_quoted() => return None,
        "bigint" | "boolean" | "date" | "integer" | "decimal" | "time" | "timestamp" => &key,
        "number" => "double",
        "string" if args.is_empty() => "varchar",
        "time_tz" => "time with time zone",
        "timestamp_tz" => "timestamp with time zone",
        _ => return None,
    };
    Type::from_name(name, &parameters).ok()
}
