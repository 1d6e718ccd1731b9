//! Table functions. A connector's give columns that are not known.

use catalog::Type;
use catalog::connectors::RoutineKind;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::StrExt;
use syntax::ast;

use super::connector::RoutineArgument;
use super::{Cx, Rel, Resolver, canonical, span};
use crate::ErrorCode;
use crate::tree::{ColumnId, ExprId, ScanKind, Span};

enum Value {
    Scalar(ExprId),
    Table(Rel, ast::TableArg),
    Descriptor(ast::DescriptorArg),
}

struct Argument {
    name: Option<ast::Name>,
    value: Value,
    span: Span,
}

impl Resolver<'_> {
    pub(super) fn table_function(&mut self, node: &ast::TableFunction, cx: Cx<'_>) -> Rel {
        let whole = span(node);
        let name = node.name().map(|name| name.keys()).unwrap_or_default();
        let given: Vec<Argument> = node
            .args()
            .map(|arg| self.table_function_argument(&arg, cx))
            .collect();
        let columns = match built_in_name(node).as_deref() {
            Some("sequence") => self.sequence(&given, whole),
            Some("exclude_columns") => self.exclude_columns(&given, whole),
            _ => {
                self.connector_function(node, &given);
                None
            }
        };
        let mut inputs = Vec::new();
        let mut arguments = Vec::new();
        for argument in given {
            match argument.value {
                Value::Scalar(value) => arguments.push(value),
                Value::Table(rows, _) => inputs.push(rows.scan),
                Value::Descriptor(_) => {}
            }
        }
        let is_open = columns.is_none();
        let scan = self.add_scan(
            ScanKind::TableFunction {
                name,
                inputs,
                arguments,
            },
            columns.unwrap_or_default(),
            is_open,
            whole,
        );
        self.unqualified(scan)
    }

    fn connector_function(&mut self, node: &ast::TableFunction, given: &[Argument]) {
        let Some(name) = node.name() else { return };
        match &name.keys()[..] {
            [catalog, _, _] if self.schemas.lacks_catalog(catalog) => {
                self.catalog_not_found(catalog, name.parts().next().as_ref(), span(&name));
            }
            [.., schema, _] if schema == "system" => {
                let scalar =
                    |(argument, node): (&Argument, ast::TableFunctionArg)| match argument.value {
                        Value::Scalar(value) => Some(RoutineArgument {
                            name: argument.name.clone(),
                            node: node.expr()?,
                            value,
                        }),
                        _ => None,
                    };
                if let Some(arguments) = given
                    .iter()
                    .zip(node.args())
                    .map(scalar)
                    .collect::<Option<Vec<_>>>()
                {
                    self.invoke(RoutineKind::TableFunction, &name, &arguments, span(node));
                }
            }
            keys if self.knows_all_functions() && self.dialect() == catalog::Dialect::Trino => {
                let written = keys.join(".");
                self.error(
                    ErrorCode::FunctionNotFound,
                    span(&name),
                    format!("there is no table function `{written}`"),
                )
                .suggest(crate::nearest(&written, ["sequence", "exclude_columns"]));
            }
            _ => {}
        }
    }

    fn table_function_argument(&mut self, node: &ast::TableFunctionArg, cx: Cx<'_>) -> Argument {
        let value = match (node.table(), node.descriptor()) {
            (Some(table), _) => {
                let rows = match table.name() {
                    Some(name) => self.named_relation(&name, None, span(&table)),
                    None => {
                        let scan = self.query_or_unknown(
                            table.query().as_ref(),
                            span(&table),
                            self.derived_table(cx),
                        );
                        self.unqualified(scan)
                    }
                };
                Value::Table(self.alias(rows, table.alias()), table)
            }
            (_, Some(descriptor)) => Value::Descriptor(descriptor),
            // A descriptor with a slip in it parses as a call, whose arguments are no columns.
            _ if matches!(node.expr(), Some(ast::Expr::CallExpr(call)) if call.name().is_some_and(|it| it.keys() == ["descriptor"])) =>
            {
                self.error(
                    ErrorCode::InvalidFunctionArgument,
                    span(node),
                    "a descriptor lists names, each with an optional type",
                );
                Value::Scalar(self.unknown_expr([], span(node)))
            }
            _ => Value::Scalar(self.operand(
                node.expr(),
                node,
                Cx::constant("an argument of a table function"),
            )),
        };
        Argument {
            name: node.name(),
            value,
            span: span(node),
        }
    }

    /// The argument for each parameter, where one is given. `None` if they cannot be matched.
    fn match_parameters<'a, const N: usize>(
        &mut self,
        given: &'a [Argument],
        parameters: [&str; N],
        whole: Span,
    ) -> Option<[Option<&'a Argument>; N]> {
        let named = given
            .iter()
            .filter(|argument| argument.name.is_some())
            .count();
        if given.len() > N || (named > 0 && named < given.len()) {
            self.error(
                ErrorCode::InvalidArguments,
                whole,
                format!("this takes up to {N} arguments, either all named or none"),
            );
            return None;
        }
        let mut matched = [None; N];
        for (index, argument) in given.iter().enumerate() {
            let position = argument.name.as_ref().map_or(Some(index), |name| {
                parameters.iter().position(|it| *it == canonical(name))
            });
            if position.is_none_or(|position| matched[position].replace(argument).is_some()) {
                let message = format!(
                    "the parameters are {}, each given once",
                    parameters.join(", ")
                );
                self.error(
                    ErrorCode::InvalidFunctionArgument,
                    argument.name.as_ref().map_or(argument.span, span),
                    message,
                );
                return None;
            }
        }
        Some(matched)
    }

    fn sequence(&mut self, given: &[Argument], whole: Span) -> Option<Vec<ColumnId>> {
        let column =
            self.derived_column(Some("sequential_number".into()), Type::Bigint, Vec::new());
        let Some(arguments) = self.match_parameters(given, ["START", "STOP", "STEP"], whole) else {
            return Some(vec![column]);
        };
        let mut values = [Some(0.0), None, Some(1.0)];
        for (value, argument) in values.iter_mut().zip(arguments) {
            let Some(argument) = argument else { continue };
            *value = None;
            match argument.value {
                Value::Scalar(expr) if !self.is_constant_null(expr) => {
                    self.expect(expr, &Type::Bigint, "an argument of `sequence`");
                    *value = self.constant_number(expr);
                }
                _ => {
                    _ = self.error(
                        ErrorCode::InvalidFunctionArgument,
                        argument.span,
                        "`sequence` takes numbers that are not NULL",
                    )
                }
            }
        }
        if arguments[1].is_none() {
            self.error(
                ErrorCode::MissingArgument,
                whole,
                "`sequence` needs its argument `stop`",
            );
        } else if let [Some(start), Some(stop), Some(step)] = values
            && start != stop
            && (stop - start) * step <= 0.0
        {
            self.error(
                ErrorCode::InvalidFunctionArgument,
                whole,
                "this step never leads from the start to the stop",
            );
        }
        Some(vec![column])
    }

    fn exclude_columns(&mut self, given: &[Argument], whole: Span) -> Option<Vec<ColumnId>> {
        let code = ErrorCode::InvalidFunctionArgument;
        let [Some(input), Some(excluded)] =
            self.match_parameters(given, ["INPUT", "COLUMNS"], whole)?
        else {
            self.error(
                ErrorCode::MissingArgument,
                whole,
                "`exclude_columns` needs a table and a descriptor",
            );
            return None;
        };
        let (Value::Table(rows, table), Value::Descriptor(descriptor)) =
            (&input.value, &excluded.value)
        else {
            self.error(
                code,
                whole,
                "`exclude_columns` takes `TABLE(…)` and `DESCRIPTOR(…)`",
            );
            return None;
        };
        if table.partition_by_clause().is_some()
            || table.order_by_clause().is_some()
            || table.empty_token().is_some()
        {
            self.error(
                code,
                input.span,
                "`exclude_columns` works a row at a time, so its table takes no further clause",
            );
        }
        if descriptor.cast_token().is_some()
            || descriptor.fields().any(|field| field.ty().is_some())
        {
            self.error(
                code,
                excluded.span,
                "this descriptor must list column names, without types",
            );
            return None;
        }
        if self.tree[rows.scan].is_open {
            return None;
        }
        let mut kept = self.visible_columns(&rows.sources);
        let key = |column: &ColumnId| {
            Some((
                self.tree[*column].name.as_ref()?.to_lowercase_smolstr(),
                *column,
            ))
        };
        let mut by_name: FxHashMap<_, Vec<ColumnId>> = FxHashMap::default();
        kept.iter()
            .filter_map(key)
            .for_each(|(key, column)| by_name.entry(key).or_default().push(column));
        let mut dropped: FxHashSet<ColumnId> = FxHashSet::default();
        for name in descriptor.fields().filter_map(|field| field.name()) {
            match by_name.get(&name.key()) {
                Some(columns) => {
                    self.refer(span(&name), crate::tree::Target::Column(columns[0]));
                    dropped.extend(columns);
                }
                None => {
                    _ = self.error(
                        code,
                        span(&name),
                        format!("the table has no column `{}`", name.text()),
                    )
                }
            }
        }
        kept.retain(|column| !dropped.contains(column));
        if kept.is_empty() {
            self.error(code, excluded.span, "this leaves no column");
            return None;
        }
        Some(
            kept.into_iter()
                .map(|column| self.copy_column(column, None))
                .collect(),
        )
    }

    pub(super) fn refuse_polymorphic_input(
        &mut self,
        input: Option<ast::Relation>,
        operation: &str,
    ) {
        if let Some(ast::Relation::TableFunction(function)) = input
            && built_in_name(&function).is_some_and(|name| name == "exclude_columns")
        {
            let message = format!(
                "{operation} cannot be applied to `exclude_columns` directly: put it in a subquery"
            );
            self.error(
                ErrorCode::InvalidTableFunctionInvocation,
                span(&function),
                message,
            );
        }
    }
}

fn built_in_name(node: &ast::TableFunction) -> Option<catalog::Name> {
    let mut keys = node.name()?.keys();
    keys.pop()
        .filter(|_| keys.last().is_none_or(|schema| schema == "builtin"))
}
