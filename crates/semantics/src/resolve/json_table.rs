//! `JSON_TABLE`.

use catalog::{Name, Type};
use syntax::T;
use syntax::ast::{self, AstNode};

use super::{Cx, Rel, Resolver, canonical, span};
use crate::ErrorCode;
use crate::tree::{ColumnId, ExprId, ScanKind, Span, with_stack};

/// What the columns of one call add up to.
struct Table {
    inputs: Vec<ExprId>,
    arguments: Vec<ExprId>,
    columns: Vec<ColumnId>,
    /// Columns and paths share one set of names.
    names: Vec<(Name, Span)>,
}

/// A path and the paths nested directly in it.
struct Path {
    name: Option<Name>,
    span: Span,
    nested: Vec<Path>,
}

impl Resolver<'_> {
    pub(super) fn json_table(&mut self, node: &ast::JsonTable, cx: Cx<'_>) -> Rel {
        let cx = cx.scalar("JSON_TABLE");
        let call = node.json_path_call();
        let inputs = self.path_call(call.clone(), cx).operands;
        let mut table = Table {
            arguments: inputs.clone(),
            inputs,
            columns: Vec::new(),
            names: Vec::new(),
        };
        let root_span = call.as_ref().map_or(span(node), span);
        let root = self.json_columns(
            call.and_then(|it| it.path_name()),
            root_span,
            node.columns(),
            &mut table,
            cx,
        );
        self.refuse_duplicates(
            ErrorCode::DuplicateColumnOrPathName,
            "the name",
            table.names,
        );
        if let Some(clause) = node.plan() {
            let plan = clause.plan();
            let must_be_named = if plan.is_some() {
                std::slice::from_ref(&root)
            } else {
                &root.nested
            };
            match (first_unnamed(must_be_named), plan) {
                (Some(path), _) => {
                    _ = self.error(
                        ErrorCode::MissingPathName,
                        path,
                        "with a PLAN, this path needs a name: add `AS name`",
                    )
                }
                (None, Some(plan)) if !follows(&plan, std::slice::from_ref(&root)) => {
                    self.error(
                        ErrorCode::InvalidPlan,
                        span(&plan),
                        "the plan must name each path once, nested as in COLUMNS",
                    );
                }
                _ => {}
            }
        }
        let scan = self.add_scan(
            ScanKind::JsonTable {
                arguments: table.arguments,
            },
            table.columns,
            false,
            span(node),
        );
        self.unqualified(scan)
    }

    fn json_columns(
        &mut self,
        name: Option<ast::Name>,
        path: Span,
        list: Option<ast::JsonColumns>,
        table: &mut Table,
        cx: Cx<'_>,
    ) -> Path {
        table
            .names
            .extend(name.iter().map(|name| (canonical(name), span(name))));
        let mut nested = Vec::new();
        for column in list.iter().flat_map(ast::JsonColumns::columns) {
            let whole = span(&column);
            let (name, ty) = match column {
                ast::JsonColumn::JsonOrdinalityColumn(it) => (it.name(), Type::Bigint),
                ast::JsonColumn::JsonValueColumn(it) => {
                    let result = self.json_path(it.path(), &[]);
                    let ty = self.json_scalar_type(Some(it.ty()), result, whole);
                    table.arguments.extend(self.json_defaults(
                        it.json_on_empty(),
                        it.json_on_error(),
                        &ty,
                        cx,
                    ));
                    (it.name(), ty)
                }
                ast::JsonColumn::JsonQueryColumn(it) => {
                    self.json_path(it.path(), &[]);
                    self.check_json_quotes(it.json_wrapper(), it.json_quotes());
                    (
                        it.name(),
                        self.json_output_type(it.ty(), it.json_format(), whole),
                    )
                }
                ast::JsonColumn::JsonNestedColumns(it) => {
                    self.json_path(it.path(), &[]);
                    let path = it.path().map_or(whole, |path| span(&path));
                    nested.push(with_stack(|| {
                        self.json_columns(it.path_name(), path, it.columns(), table, cx)
                    }));
                    continue;
                }
            };
            let Some(name) = name else { continue };
            table.names.push((canonical(&name), span(&name)));
            let column = self.derived_column(Some(canonical(&name)), ty, table.inputs.clone());
            self.tree.columns[column.index()].declaration = Some(span(&name));
            table.columns.push(column);
        }
        Path {
            name: name.as_ref().map(canonical),
            span: path,
            nested,
        }
    }
}

fn first_unnamed(paths: &[Path]) -> Option<Span> {
    paths.iter().find_map(|path| {
        if path.name.is_none() {
            Some(path.span)
        } else {
            with_stack(|| first_unnamed(&path.nested))
        }
    })
}

/// Whether a plan covers exactly these sibling paths, and below each of them its nested ones.
fn follows(plan: &ast::JsonPlan, paths: &[Path]) -> bool {
    let mut steps = Vec::new();
    siblings(plan, &mut steps);
    steps.len() == paths.len()
        && paths.iter().all(
            |path| match steps.iter().find(|(name, _)| *name == path.name) {
                Some((_, Some(below))) => with_stack(|| follows(below, &path.nested)),
                Some((_, None)) => path.nested.is_empty(),
                None => false,
            },
        )
}

/// Lists the paths that a plan has at its top level, each with the plan for its nested ones.
fn siblings(plan: &ast::JsonPlan, steps: &mut Vec<(Option<Name>, Option<ast::JsonPlan>)>) {
    let name = |plan: &ast::JsonPlan| {
        plan.syntax()
            .children()
            .find_map(ast::Name::cast)
            .map(|name| canonical(&name))
    };
    match plan {
        ast::JsonPlan::JsonPlanName(_) => steps.push((name(plan), None)),
        ast::JsonPlan::JsonPlanGroup(group) => group
            .plan()
            .iter()
            .for_each(|inner| with_stack(|| siblings(inner, steps))),
        ast::JsonPlan::JsonPlanJoin(join) => {
            let mut operands = join.operands();
            if join
                .op_token()
                .is_some_and(|op| matches!(op.kind(), T![outer] | T![inner]))
            {
                steps.push((
                    operands.next().and_then(|parent| name(&parent)),
                    operands.next(),
                ));
            } else {
                operands.for_each(|operand| with_stack(|| siblings(&operand, steps)));
            }
        }
    }
}
