//! A connector's procedures, table procedures and table functions.

use catalog::connectors::{Offer, Routine, RoutineKind, Subject};
use catalog::{PropertyValue, TableName, Type};
use smol_str::StrExt;
use syntax::ast;

use super::properties::own_code;
use super::{Given, Places, values};
use crate::resolve::{Cx, Resolver, canonical, span};
use crate::tree::{ExprId, Span, WriteTarget};
use crate::{ErrorCode, Lookup, nearest};

pub(in crate::resolve) struct RoutineArgument {
    pub name: Option<ast::Name>,
    pub node: ast::Expr,
    pub value: ExprId,
}

/// Trino's errors for the same fault differ with the kind of routine.
struct Codes {
    not_found: ErrorCode,
    unknown: ErrorCode,
    repeated: ErrorCode,
    missing: ErrorCode,
    value: [ErrorCode; 2],
}

fn codes(kind: RoutineKind) -> Codes {
    use ErrorCode::*;
    let (not_found, unknown, repeated, missing, value) = match kind {
        RoutineKind::Procedure => (
            ProcedureNotFound,
            InvalidArguments,
            InvalidArguments,
            InvalidArguments,
            [TypeMismatch, InvalidProcedureArgument],
        ),
        RoutineKind::TableProcedure => (
            ProcedureNotFound,
            InvalidProcedureArgument,
            DuplicateProperty,
            InvalidProcedureArgument,
            [InvalidProcedureArgument; 2],
        ),
        RoutineKind::TableFunction => (
            FunctionNotFound,
            InvalidFunctionArgument,
            InvalidFunctionArgument,
            MissingArgument,
            [TypeMismatch, InvalidFunctionArgument],
        ),
    };
    Codes {
        not_found,
        unknown,
        repeated,
        missing,
        value,
    }
}

impl Resolver<'_> {
    pub(in crate::resolve) fn call_procedure(&mut self, node: &ast::Call) -> Option<()> {
        let arguments = self.routine_arguments(node.args());
        let name = node.name()?;
        let TableName { catalog, .. } = self.session.table_name(&name.table_keys())?;
        if self.schemas.lacks_catalog(&catalog) {
            self.catalog_not_found(
                &catalog,
                name.parts()
                    .next()
                    .filter(|_| name.parts().count() == 3)
                    .as_ref(),
                span(&name),
            );
        }
        self.invoke(RoutineKind::Procedure, &name, &arguments, span(node))
    }

    /// Checks a call of a procedure or a table function, which lives in a schema.
    pub(in crate::resolve) fn invoke(
        &mut self,
        kind: RoutineKind,
        node: &ast::QualifiedName,
        arguments: &[RoutineArgument],
        whole: Span,
    ) -> Option<()> {
        let name = self
            .session
            .table_name(&node.table_keys())
            .filter(|name| !name.schema.is_empty())?;
        let offer = self.judge(&name.catalog)?;
        let routine = self.find_routine(
            offer,
            kind,
            &format!("{}.{}", name.schema, name.table),
            span(node),
        )?;
        let given = self.bind_arguments(offer, kind, routine, arguments, whole)?;
        let given_values = values(&given);
        let text = |index: usize| match given_values.get(&routine.arguments.get(index)?.name)? {
            PropertyValue::Text(text) => Some(text.to_lowercase_smolstr()),
            _ => None,
        };
        let mut table = None;
        if let (Some(code), Some(schema), Some(own)) = (&routine.missing_table, text(0), text(1)) {
            let name = TableName::new(name.catalog, schema, own);
            match self.schemas.table(&name) {
                Lookup::Missing(_) => {
                    let range = given
                        .iter()
                        .find(|it| it.name == routine.arguments[1].name)
                        .map_or(whole, |it| it.span);
                    self.error(
                        ErrorCode::named(code, ErrorCode::NotFound),
                        range,
                        format!("there is no table `{name}`"),
                    );
                }
                lookup => table = lookup.found(),
            }
        }
        self.refuse_call(
            offer,
            routine,
            Subject {
                table: table.as_deref(),
                ..Subject::default()
            },
            &given,
            span(node),
        );
        Some(())
    }

    pub(in crate::resolve) fn table_procedure(
        &mut self,
        node: &ast::ExecuteProcedure,
        target: &WriteTarget,
    ) -> Option<()> {
        let kind = RoutineKind::TableProcedure;
        let arguments = self.routine_arguments(node.args());
        let name = node.name()?;
        let offer = self.judge_of_table(&target.name)?;
        // Trino keeps these names in capitals, so a quoted one in small letters finds nothing.
        let key = if canonical(&name) == name.text().to_uppercase() {
            name.key().into()
        } else {
            format!("\"{}\"", name.text())
        };
        let routine = self.find_routine(offer, kind, &key, span(&name))?;
        if let Some(filter) = node.where_clause().filter(|_| !routine.has_filter) {
            self.object(
                ErrorCode::NotSupported,
                offer.is_checked(),
                span(&filter),
                format!("`{key}` takes no WHERE"),
            );
        }
        let given = self.bind_arguments(offer, kind, routine, &arguments, span(node))?;
        if let Some(table) = &target.table {
            self.check_listed_columns(
                offer.catalog,
                &given,
                table,
                ErrorCode::InvalidProcedureArgument,
            );
        }
        self.refuse_call(offer, routine, target.subject(), &given, span(&name));
        Some(())
    }

    fn refuse_call(
        &mut self,
        offer: Offer<'_>,
        routine: &'static Routine,
        subject: Subject<'_>,
        given: &[Given],
        name: Span,
    ) {
        let given_values = values(given);
        let findings = offer.routine_refusals(
            routine,
            Subject {
                arguments: Some((&given_values, &routine.arguments)),
                ..subject
            },
        );
        self.report_findings(
            &findings,
            Places {
                properties: given,
                ..name.into()
            },
        );
    }

    fn routine_arguments(&mut self, nodes: impl Iterator<Item = ast::Arg>) -> Vec<RoutineArgument> {
        let argument = |argument: ast::Arg| {
            let node = argument.value()?;
            let value = self.expr(&node, Cx::constant("an argument of a procedure"));
            self.tree.statement.other_exprs.push(value);
            let name = if let ast::Arg::NamedArg(named) = argument {
                named.name()
            } else {
                None
            };
            Some(RoutineArgument { name, node, value })
        };
        nodes.filter_map(argument).collect()
    }

    fn find_routine(
        &mut self,
        offer: Offer<'_>,
        kind: RoutineKind,
        name: &str,
        range: Span,
    ) -> Option<&'static Routine> {
        let found = offer.routines(kind).find(|routine| routine.name == name);
        if found.is_none() && !offer.is(|surface| surface.is_open) {
            let message = format!("{offer} has no {} `{name}`", kind.text());
            let is_certain = self.knows_all_names(offer);
            let names: Vec<&str> = offer
                .routines(kind)
                .map(|routine| routine.name.as_str())
                .collect();
            let own = name.rsplit('.').next().unwrap_or(name);
            let is_table_procedure = offer
                .routines(RoutineKind::TableProcedure)
                .any(|routine| routine.name == own);
            self.object(codes(kind).not_found, is_certain, range, message)
                .help = match nearest(name, &names) {
                _ if is_table_procedure => {
                    Some(format!("run it with `ALTER TABLE … EXECUTE {own}`"))
                }
                Some(near) => Some(format!("did you mean `{near}`?")),
                None => (!names.is_empty()).then(|| format!("it has {}", names.join(", "))),
            };
        }
        found
    }

    /// Matches arguments with parameters and checks their values. `None` if they cannot be matched.
    fn bind_arguments(
        &mut self,
        offer: Offer<'_>,
        kind: RoutineKind,
        routine: &'static Routine,
        arguments: &[RoutineArgument],
        whole: Span,
    ) -> Option<Vec<Given>> {
        let codes = codes(kind);
        let name = &routine.name;
        let parameters: Vec<_> = routine
            .arguments
            .iter()
            .filter(|it| it.exists_in(offer.release()))
            .collect();
        let list = parameters
            .iter()
            .map(|it| it.name.as_str())
            .collect::<Vec<_>>()
            .join(", ");
        let named = arguments
            .iter()
            .filter(|argument| argument.name.is_some())
            .count();
        let fault = match arguments.len() {
            count if named == count => None,
            _ if named > 0 => Some("either all arguments are named or none".to_owned()),
            _ if routine.needs_names => {
                Some(format!("`{name}` takes only named arguments: {list}"))
            }
            count => (count > parameters.len())
                .then(|| format!("too many arguments for `{name}({list})`")),
        };
        if let Some(message) = fault {
            self.object(
                ErrorCode::InvalidArguments,
                offer.lists_everything(),
                whole,
                message,
            );
            return None;
        }
        let mut given: Vec<Given> = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let parameter = match &argument.name {
                None => parameters[index],
                Some(written) => {
                    let key = if kind == RoutineKind::TableProcedure {
                        written.text().to_uppercase().into()
                    } else {
                        canonical(written)
                    };
                    let Some(parameter) =
                        parameters.iter().find(|it| it.name.to_uppercase() == key)
                    else {
                        let message =
                            format!("`{name}({list})` has no parameter `{}`", written.text());
                        self.object(
                            codes.unknown,
                            self.knows_all_names(offer),
                            span(written),
                            message,
                        )
                        .suggest(nearest(
                            &written.key(),
                            parameters.iter().map(|it| &it.name),
                        ));
                        return None;
                    };
                    if given.iter().any(|earlier| earlier.name == parameter.name) {
                        self.error(
                            codes.repeated,
                            span(written),
                            format!("`{}` is given more than once", parameter.name),
                        );
                        return None;
                    }
                    parameter
                }
            };
            if parameter.is_required
                || kind == RoutineKind::TableProcedure
                || *self.ty(argument.value) != Type::Null
            {
                self.check_value(
                    parameter,
                    &argument.node,
                    argument.value,
                    codes.value,
                    offer.is_checked(),
                );
            }
            let value = Some(argument.node.clone());
            let span = span(&argument.node);
            given.push(Given {
                name: parameter.name.as_str().into(),
                value,
                span,
                declared: Some(parameter),
            });
        }
        if let Some(missing) = parameters
            .iter()
            .find(|it| it.is_required && given.iter().all(|given| given.name != it.name))
        {
            let message = format!("`{name}` needs its argument `{}`", missing.name);
            self.object(
                own_code(missing, codes.missing),
                offer.is_checked(),
                whole,
                message,
            );
            return None;
        }
        Some(given)
    }
}
