//! Chooses among a function's signatures, and types the lambdas that it takes.

use std::borrow::Cow;

use catalog::{Argument, Binding, Function, FunctionKind, Name, ResolveError, Trait, Type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use syntax::ast;

use super::{Cx, Resolver, count_of, span};
use crate::tree::{Call, ColumnId, ExprId, ExprKind, Operands, Signature, SourceId, Span};
use crate::{Diagnostic, ErrorCode, Severity};

const MAX_ARGUMENTS: usize = 127;
const MAX_LISTED_SIGNATURES: usize = 4;

pub(super) struct Callee<'db> {
    pub name: Name,
    /// Empty for a function that is not known.
    pub candidates: Cow<'db, [Function]>,
    /// Not all of them are built in.
    pub is_declared: bool,
    pub span: Span,
}

impl Callee<'_> {
    pub fn built_in(name: &str, candidates: &'static [Function], span: Span) -> Callee<'static> {
        Callee {
            name: name.into(),
            candidates: Cow::Borrowed(candidates),
            is_declared: false,
            span,
        }
    }

    pub fn kind(&self) -> Option<FunctionKind> {
        self.candidates.first().map(|function| function.kind)
    }
}

pub(super) enum Given {
    Value(ExprId),
    /// Resolved once the signature says what its parameters are.
    Lambda(ast::Lambda),
}

#[derive(Default)]
pub(super) struct Lambdas {
    /// The parameter types of the lambdas being resolved, the outermost first.
    enclosing: Vec<Vec<Type>>,
    /// The outcome of each trial. Without it, each level of nesting would double the work.
    trials: FxHashMap<(Span, Vec<Vec<Type>>), Option<Type>>,
}

impl Lambdas {
    pub fn is_inside(&self) -> bool {
        !self.enclosing.is_empty()
    }
}

impl Resolver<'_> {
    /// A call that the syntax implies, such as `||`.
    pub(super) fn built_in_call(
        &mut self,
        name: &str,
        arguments: &[ExprId],
        whole: Span,
        cx: Cx<'_>,
    ) -> ExprId {
        let callee = Callee::built_in(name, self.release().functions(name), whole);
        self.bind(
            &callee,
            arguments.iter().copied().map(Given::Value).collect(),
            whole,
            cx,
        )
    }

    /// The arguments in the order of the signature.
    pub(super) fn arguments(
        &mut self,
        callee: &Callee<'_>,
        args: &[ast::Arg],
        cx: Cx<'_>,
    ) -> Vec<Given> {
        let mut given: Vec<Given> = args
            .iter()
            .map(|arg| match arg.value() {
                Some(value) if let ast::Expr::Lambda(lambda) = value.without_parens() => {
                    Given::Lambda(lambda)
                }
                value => Given::Value(self.operand(value, arg, cx)),
            })
            .collect();
        let Some(first_named) = args.iter().position(|arg| arg.name().is_some()) else {
            return given;
        };
        match self.named_positions(callee, args, first_named) {
            Some(positions) => {
                let mut placed: Vec<_> = positions
                    .into_iter()
                    .zip(given.split_off(first_named))
                    .collect();
                placed.sort_by_key(|(position, _)| *position);
                given.extend(placed.into_iter().map(|(_, argument)| argument));
            }
            // Their places are not known, so their types prove nothing.
            None => {
                given = given
                    .into_iter()
                    .map(|argument| Given::Value(self.untyped(argument, cx)))
                    .collect()
            }
        }
        given
    }

    fn untyped(&mut self, argument: Given, cx: Cx<'_>) -> ExprId {
        let value = self.finish_argument(argument, &Type::Unknown, cx);
        self.unknown_expr([value], self.tree[value].span)
    }

    fn named_positions(
        &mut self,
        callee: &Callee<'_>,
        args: &[ast::Arg],
        first_named: usize,
    ) -> Option<Vec<usize>> {
        let code = ErrorCode::InvalidFunctionArgument;
        if let Some(stray) = args[first_named..].iter().find(|arg| arg.name().is_none()) {
            self.error(
                code,
                span(stray),
                "an argument without a name cannot follow a named one",
            );
            return None;
        }
        let names: Vec<ast::Name> = args.iter().filter_map(ast::Arg::name).collect();
        let errors = self.diagnostics.len();
        self.refuse_duplicates(
            code,
            "the argument",
            names.iter().map(|name| (name.text(), span(name))),
        );
        if self.diagnostics.len() > errors
            || (callee.candidates.is_empty() && !self.knows_all_functions())
        {
            return None;
        }
        let position = |function: &Function, name: &ast::Name| {
            function.signature.parameters.iter().position(|it| {
                it.name
                    .as_ref()
                    .is_some_and(|it| it.eq_ignore_ascii_case(&name.text()))
            })
        };
        let fitting = callee
            .candidates
            .iter()
            .filter(|function| function.signature.parameters.len() == args.len())
            .find_map(|function| {
                names
                    .iter()
                    .map(|name| {
                        position(function, name).filter(|position| *position >= first_named)
                    })
                    .collect::<Option<Vec<_>>>()
            });
        if fitting.is_none() {
            match names.iter().find(|name| {
                callee
                    .candidates
                    .iter()
                    .all(|function| position(function, name).is_none())
            }) {
                Some(name) => self.error(
                    code,
                    span(name),
                    format!("`{}` has no parameter `{}`", callee.name, name.text()),
                ),
                None => self.error(
                    code,
                    callee.span,
                    format!(
                        "these arguments do not give each parameter of `{}` once",
                        callee.name
                    ),
                ),
            };
        }
        fitting
    }

    pub(super) fn bind(
        &mut self,
        callee: &Callee<'_>,
        given: Vec<Given>,
        whole: Span,
        cx: Cx<'_>,
    ) -> ExprId {
        let arguments: SmallVec<[Argument; 4]> = given
            .iter()
            .map(|argument| match argument {
                Given::Value(value) => Argument::Value(self.ty(*value).clone()),
                Given::Lambda(lambda) => Argument::Lambda {
                    arity: lambda.params().count(),
                },
            })
            .collect();
        let outcome =
            catalog::resolve(
                &callee.candidates,
                &arguments,
                &mut |index, parameters| match &given[index] {
                    Given::Lambda(lambda) => self.try_lambda(lambda, parameters, cx),
                    Given::Value(_) => None,
                },
            );
        let expected = |index: usize| match &outcome {
            Ok(binding) => binding.parameters[index].clone(),
            Err(ResolveError::LambdaBody {
                argument,
                parameters,
            }) if *argument == index => Type::function(parameters.clone(), Type::Unknown),
            Err(_) => Type::Unknown,
        };
        let operands: Operands = given
            .into_iter()
            .enumerate()
            .map(|(index, argument)| self.finish_argument(argument, &expected(index), cx))
            .collect();
        match outcome {
            Ok(binding) if self.loses_width(&binding, &operands) => {
                let is_kept = Trait::KeepsWidth.holds_for(&callee.name);
                let ty = if is_kept {
                    self.ty(self.tree.written(operands[0])).clone()
                } else {
                    Type::Unknown
                };
                let call = Call::new(
                    callee.name.clone(),
                    callee.kind(),
                    Signature::Unknown,
                    false,
                );
                let id = self.add_expr(ExprKind::Call(Box::new(call)), operands, ty, whole);
                self.set_nullable(id, true)
            }
            Ok(binding) => self.bound_call(callee, &binding, operands, whole),
            Err(cause) => {
                if !callee.candidates.is_empty() {
                    let error = self.binding_error(callee, cause, &arguments, &operands);
                    self.diagnostics.extend(error);
                }
                let call = Call::new(
                    callee.name.clone(),
                    callee.kind(),
                    Signature::Unknown,
                    false,
                );
                self.add_expr(
                    ExprKind::Call(Box::new(call)),
                    operands,
                    Type::Unknown,
                    whole,
                )
            }
        }
    }

    fn bound_call(
        &mut self,
        callee: &Callee<'_>,
        binding: &Binding,
        operands: Operands,
        whole: Span,
    ) -> ExprId {
        if operands.len() > MAX_ARGUMENTS {
            self.error(
                ErrorCode::TooManyArguments,
                callee.span,
                format!("a call takes at most {MAX_ARGUMENTS} arguments"),
            );
        }
        let function = &callee.candidates[binding.candidate];
        self.note_char_arguments(function, &operands);
        let signature = match callee.is_declared {
            _ if !binding.is_certain => Signature::Unknown,
            false => {
                // The candidates may have been listed under an alias, or as methods.
                let listed = catalog::builtin_functions(&function.name);
                let own = match std::ptr::eq(listed, &*callee.candidates) {
                    true => Some(binding.candidate),
                    false => listed
                        .iter()
                        .position(|it| it.signature == function.signature),
                };
                own.map_or(Signature::Unknown, Signature::BuiltIn)
            }
            true => Signature::Declared,
        };
        let is_nullable = match function.kind {
            _ if signature == Signature::Declared => true,
            FunctionKind::Scalar => {
                function.may_return_null
                    || !binding.is_certain
                    || operands.iter().any(|it| self.tree[*it].is_nullable)
            }
            _ => !function.has(Trait::NeverNull),
        };
        let call = Call::new(
            function.name.clone(),
            Some(function.kind),
            signature,
            function.deterministic,
        );
        let id = self.add_expr(
            ExprKind::Call(Box::new(call)),
            operands,
            binding.result.clone(),
            whole,
        );
        self.set_nullable(id, is_nullable)
    }

    fn note_char_arguments(&mut self, function: &Function, operands: &[ExprId]) {
        for (index, operand) in operands.iter().enumerate() {
            let written = &self.tree[self.tree.written(*operand)];
            let takes_varchar = || {
                function
                    .signature
                    .parameter(index)
                    .is_some_and(|it| it.to_string().starts_with("varchar"))
            };
            // A call of `concat` with both kinds of text converted the other way.
            if matches!(written.ty, Type::Char(_)) && function.name != "concat" && takes_varchar() {
                self.use_feature(
                    "a `char` where a function takes `varchar`",
                    ErrorCode::FunctionNotFound,
                    written.span,
                );
            }
        }
    }

    fn finish_argument(&mut self, argument: Given, expected: &Type, cx: Cx<'_>) -> ExprId {
        match (argument, expected) {
            (Given::Value(value), _) => self.coerce(value, expected),
            (Given::Lambda(lambda), Type::Function(function)) => {
                self.lambda(&lambda, &function.parameters, cx)
            }
            (Given::Lambda(lambda), _) => self.lambda(&lambda, &[], cx),
        }
    }

    fn binding_error(
        &self,
        callee: &Callee<'_>,
        cause: ResolveError,
        arguments: &[Argument],
        operands: &[ExprId],
    ) -> Option<Diagnostic> {
        let name = &callee.name;
        let list = |functions: &mut dyn Iterator<Item = &Function>| {
            functions
                .take(MAX_LISTED_SIGNATURES)
                .map(|function| format!("\n  {function}"))
                .collect::<String>()
        };
        let error = |code, message: String| Diagnostic::error(code, callee.span, message);
        Some(match cause {
            // Resolving the lambda has reported its error.
            ResolveError::LambdaBody { .. } => return None,
            ResolveError::LambdaArity { argument, expected } => {
                let message = format!(
                    "`{name}` needs a lambda with {} here",
                    count_of(expected, "parameter")
                );
                Diagnostic::error(
                    ErrorCode::InvalidParameterUsage,
                    self.tree[operands[argument]].span,
                    message,
                )
            }
            ResolveError::Invalid { code, message } => {
                error(ErrorCode::named(code, ErrorCode::FunctionNotFound), message)
            }
            ResolveError::Ambiguous(tied) => {
                let mut error = error(
                    ErrorCode::AmbiguousFunctionCall,
                    format!("more than one signature of `{name}` fits"),
                );
                error.help(format!(
                    "cast an argument to choose among:{}",
                    list(&mut tied.iter().map(|it| &callee.candidates[*it]))
                ));
                error
            }
            // Another engine may have more signatures.
            ResolveError::NoMatch if !self.knows_all_signatures(callee) => return None,
            ResolveError::NoMatch
                if let Some(needed) = self.first_release_taking(name, arguments) =>
            {
                let what = format!("`{name}` with these arguments");
                error(
                    ErrorCode::FunctionNotFound,
                    self.release().refusal(&what, needed),
                )
            }
            ResolveError::NoMatch => {
                let types = arguments.iter().map(|argument| match argument {
                    Argument::Value(Type::Unknown) => "?".to_owned(),
                    Argument::Value(ty) => ty.to_string(),
                    Argument::Lambda { .. } => "a lambda".to_owned(),
                });
                let mut error = error(
                    ErrorCode::FunctionNotFound,
                    format!(
                        "`{name}` does not take ({})",
                        types.collect::<Vec<_>>().join(", ")
                    ),
                );
                let closest = catalog::closest_signatures(&callee.candidates, arguments);
                error.help(format!(
                    "the closest signatures are:{}",
                    list(&mut closest.into_iter())
                ));
                error
            }
        })
    }

    fn knows_all_signatures(&self, callee: &Callee<'_>) -> bool {
        self.dialect() == catalog::Dialect::Trino
            || self.release() == catalog::Release::Presto && !callee.is_declared
    }

    fn first_release_taking(&self, name: &str, arguments: &[Argument]) -> Option<catalog::Release> {
        self.release().first_with(name, |candidates| {
            catalog::resolve(candidates, arguments, &mut |_, _| Some(Type::Unknown)).is_ok()
        })
    }

    /// The type that a lambda's body would have, leaving no trace in the tree.
    fn try_lambda(
        &mut self,
        lambda: &ast::Lambda,
        parameters: &[Type],
        cx: Cx<'_>,
    ) -> Option<Type> {
        let key = (
            span(lambda),
            [&self.lambdas.enclosing[..], &[parameters.to_vec()]].concat(),
        );
        if let Some(outcome) = self.lambdas.trials.get(&key) {
            return outcome.clone();
        }
        let tree = &self.tree;
        let exprs = tree.exprs.len();
        let scans = tree.scans.len();
        let columns = tree.columns.len();
        let ctes = tree.ctes.len();
        let sources = tree.sources.len();
        let scopes = tree.scopes.len();
        let references = tree.references.len();
        let diagnostics = self.diagnostics.len();
        let uses = self.names.uses.len();

        let resolved = self.lambda(lambda, parameters, cx);
        let has_error = self
            .diagnostics
            .drain(diagnostics..)
            .any(|it| it.severity == Severity::Error);
        let outcome = (!has_error).then(|| self.ty(self.tree[resolved].operands[0]).clone());

        let tree = &mut self.tree;
        tree.exprs.truncate(exprs);
        tree.scans.truncate(scans);
        tree.columns.truncate(columns);
        tree.ctes.truncate(ctes);
        tree.sources.truncate(sources);
        tree.scopes.truncate(scopes);
        tree.references.truncate(references);
        self.names
            .roll_back(ColumnId(columns as u32), SourceId(sources as u32), uses);
        self.lambdas.trials.insert(key, outcome.clone());
        outcome
    }

    /// Parameters past those of `types` are unknown.
    fn lambda(&mut self, node: &ast::Lambda, types: &[Type], cx: Cx<'_>) -> ExprId {
        self.refuse(
            cx.pattern
                .map(|_| (ErrorCode::NotSupported, "a row pattern")),
            span(node),
            "a lambda",
        );
        let names: Vec<ast::Name> = node.params().collect();
        self.refuse_duplicates(
            ErrorCode::AmbiguousName,
            "the parameter",
            names.iter().map(|name| (name.key(), span(name))),
        );
        let types: Vec<Type> = (0..names.len())
            .map(|index| types.get(index).cloned().unwrap_or_default())
            .collect();
        let parameters: Vec<ColumnId> = names
            .iter()
            .zip(&types)
            .map(|(name, ty)| self.variable(name, ty.clone()))
            .collect();
        let source = self.add_source(&parameters, false, None);
        let cx = Cx {
            subqueries: Some((ErrorCode::NotSupported, "a lambda")),
            pattern: None,
            ..cx.scalar("a lambda")
        };
        let cx = self.enter(cx, &[source], span(node));
        self.lambdas.enclosing.push(types);
        let body = self.operand(node.body(), node, cx);
        let ty = Type::function(
            self.lambdas.enclosing.pop().unwrap_or_default(),
            self.ty(body).clone(),
        );
        self.add_expr(ExprKind::Lambda(parameters), [body], ty, span(node))
    }
}
