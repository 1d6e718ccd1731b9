//! Row pattern recognition, in `MATCH_RECOGNIZE` and in windows.

use catalog::Name;
use rustc_hash::FxHashSet;
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode};

use super::{Cx, Rel, Resolver, canonical, span};
use crate::ErrorCode;
use crate::tree::{ColumnId, ExprId, ExprKind, Frame, FrameBound, FrameUnit, ScanKind, Span};

/// The variables of a pattern and its subsets.
pub(super) struct Variables(pub(super) FxHashSet<Name>);

/// The clauses that both kinds of pattern have, and the node that they are children of.
struct PatternSyntax<'a> {
    parent: &'a SyntaxNode,
    pattern: ast::PatternClause,
}

impl PatternSyntax<'_> {
    fn clause<N: AstNode>(&self) -> Option<N> {
        self.parent.children().find_map(N::cast)
    }

    fn parts<N: AstNode>(&self) -> impl Iterator<Item = N> + use<N> {
        self.pattern.syntax().descendants().filter_map(N::cast)
    }
}

type Measures = Vec<(ast::Name, ExprId)>;

impl Resolver<'_> {
    pub(super) fn match_recognize(&mut self, node: &ast::MatchRecognize, cx: Cx<'_>) -> Rel {
        let whole = span(node);
        let input = self.relation_or_unknown(node.relation(), whole, cx);
        self.refuse_polymorphic_input(node.relation(), "MATCH_RECOGNIZE");
        let fields: Vec<_> = input
            .sources
            .iter()
            .flat_map(|source| self.tree[*source].fields.clone())
            .collect();
        let input_span = self.tree[input.scan].span;
        let names = fields
            .iter()
            .filter(|field| !field.key.is_empty())
            .map(|field| (field.key.clone(), input_span));
        self.refuse_duplicates(ErrorCode::AmbiguousName, "the input column", names);

        let inner = self.enter(
            cx,
            &input.sources,
            Span::new(input_span.end().min(whole.end()), whole.end()),
        );
        let partition_by = self.exprs(
            node.partition_by_clause().iter().flat_map(|it| it.exprs()),
            inner,
        );
        partition_by
            .iter()
            .for_each(|key| self.require_comparable_expr(*key, false, "PARTITION BY"));
        let order_by: Vec<ExprId> = self
            .sort_keys(node.order_by_clause(), inner)
            .iter()
            .map(|key| key.expr)
            .collect();
        let keys: Vec<ColumnId> = partition_by
            .iter()
            .chain(&order_by)
            .filter_map(|key| self.input_column(*key, &input))
            .collect();
        if let Some(mode) = node.initial_token().or(node.seek_token()) {
            self.error(
                ErrorCode::NotSupported,
                mode.text_range(),
                "INITIAL and SEEK apply only to a pattern in a window",
            );
        }
        let rows = node.rows_per_match();
        let (measures, definitions) = match node.pattern_clause() {
            Some(pattern) => {
                let syntax = PatternSyntax {
                    parent: node.syntax(),
                    pattern,
                };
                if let Some(exclusion) = syntax.parts::<ast::PatternExclusion>().next()
                    && rows
                        .as_ref()
                        .is_some_and(|rows| rows.unmatched_token().is_some())
                {
                    self.error(
                        ErrorCode::InvalidRowPattern,
                        span(&exclusion),
                        "rows cannot be excluded together with WITH UNMATCHED ROWS",
                    );
                }
                self.row_pattern(&syntax, inner)
            }
            None => Default::default(),
        };

        let has_all_rows = rows.is_some_and(|rows| rows.all_token().is_some());
        let shown_keys = if has_all_rows {
            &keys[..]
        } else {
            &keys[..partition_by.len().min(keys.len())]
        };
        let mut columns: Vec<ColumnId> = shown_keys
            .iter()
            .map(|key| self.copy_column(*key, None))
            .collect();
        for (name, value) in &measures {
            columns.push(self.derived_column(
                Some(name.text()),
                self.ty(*value).clone(),
                vec![*value],
            ));
        }
        let shown = columns.len();
        let rest: Vec<_> = fields
            .iter()
            .filter(|field| has_all_rows && !keys.contains(&field.column))
            .collect();
        columns.extend(
            rest.iter()
                .map(|field| self.copy_column(field.column, None)),
        );
        // An outer join below may have padded them.
        columns
            .iter()
            .for_each(|column| self.tree.columns[column.index()].is_nullable = true);
        let is_open = (has_all_rows && self.tree[input.scan].is_open)
            || keys.len() < partition_by.len() + order_by.len();
        if columns.is_empty() && !is_open {
            self.error(
                ErrorCode::TableHasNoColumns,
                whole,
                "with no PARTITION BY and no MEASURES, a match has no columns",
            );
        }
        let exprs = [
            partition_by,
            order_by,
            measures.iter().map(|(_, value)| *value).collect(),
            definitions,
        ]
        .concat();
        let scan = self.add_scan(
            ScanKind::MatchRecognize {
                input: input.scan,
                exprs,
            },
            columns,
            is_open,
            whole,
        );
        let output = self.unqualified(scan);
        for (field, original) in self.source_mut(output.sources[0]).fields[shown..]
            .iter_mut()
            .zip(rest)
        {
            field.is_hidden = original.is_hidden;
        }
        output
    }

    fn input_column(&mut self, key: ExprId, input: &Rel) -> Option<ColumnId> {
        let expr = &self.tree[key];
        let scan = &self.tree[input.scan];
        let (code, message) = match expr.kind {
            ExprKind::Column(column) if scan.is_open || scan.columns.contains(&column) => {
                return Some(column);
            }
            ExprKind::Unknown | ExprKind::UnknownField(_) => return None,
            ExprKind::Column(_) | ExprKind::Field(_) => (
                ErrorCode::ColumnNotFound,
                "this is not a column of the pattern's input",
            ),
            _ => (
                ErrorCode::InvalidColumnReference,
                "a pattern's input is partitioned and ordered by plain columns",
            ),
        };
        self.error(code, expr.span, message);
        None
    }

    /// The measures of a frame by name, and all expressions of its pattern.
    pub(super) fn frame_pattern(
        &mut self,
        node: &ast::WindowFrame,
        frame: &Frame,
        cx: Cx<'_>,
    ) -> (Vec<(Name, ExprId)>, Vec<ExprId>) {
        let Some(pattern) = node.pattern_clause() else {
            use SyntaxKind::*;
            let mut parts = node.syntax().children_with_tokens();
            let stray = parts.find(|it| {
                matches!(
                    it.kind(),
                    MEASURES_CLAUSE
                        | AFTER_MATCH
                        | SUBSET_CLAUSE
                        | DEFINE_CLAUSE
                        | INITIAL_KW
                        | SEEK_KW
                )
            });
            if let Some(stray) = stray {
                self.error(
                    ErrorCode::MissingRowPattern,
                    stray.text_range(),
                    "this needs a PATTERN clause",
                );
            }
            let names = node
                .measures_clause()
                .into_iter()
                .flat_map(|it| it.measures())
                .filter_map(|it| it.name());
            return (
                names
                    .map(|name| (canonical(&name), self.unknown_expr([], span(&name))))
                    .collect(),
                Vec::new(),
            );
        };
        if node.define_clause().is_none() {
            self.error(
                ErrorCode::MissingVariableDefinitions,
                span(&pattern),
                "a PATTERN needs a DEFINE clause",
            );
        }
        if frame.unit != FrameUnit::Rows
            || frame.start != FrameBound::CurrentRow
            || node.end().is_none()
        {
            self.error(
                ErrorCode::InvalidWindowFrame,
                span(node),
                "a pattern's frame must be ROWS BETWEEN CURRENT ROW AND …",
            );
        }
        let syntax = PatternSyntax {
            parent: node.syntax(),
            pattern,
        };
        if let Some(anchor) = syntax.parts::<ast::PatternAnchor>().next() {
            self.error(
                ErrorCode::InvalidRowPattern,
                span(&anchor),
                "a pattern in a window takes no `^` or `$`",
            );
        }
        let (measures, mut exprs) = self.row_pattern(&syntax, cx);
        exprs.extend(measures.iter().map(|(_, value)| *value));
        (
            measures
                .iter()
                .map(|(name, value)| (canonical(name), *value))
                .collect(),
            exprs,
        )
    }

    /// The measures, and the conditions of the variables.
    fn row_pattern(&mut self, syntax: &PatternSyntax<'_>, cx: Cx<'_>) -> (Measures, Vec<ExprId>) {
        syntax
            .parts::<ast::PatternQuantifier>()
            .for_each(|quantifier| self.check_quantifier(&quantifier));
        let variables = self.pattern_variables(syntax);
        let windows = Some((ErrorCode::NestedWindow, "a row pattern"));
        let cx = Cx {
            pattern: Some(&variables),
            refuses_outer_columns: true,
            aggregates: None,
            windows,
            ..cx
        };
        let measures = syntax.clause::<ast::MeasuresClause>();
        let definitions = syntax.clause::<ast::DefineClause>();
        let clauses = measures
            .iter()
            .map(AstNode::syntax)
            .chain(definitions.iter().map(AstNode::syntax));
        if let Some(nested) = clauses
            .flat_map(SyntaxNode::descendants)
            .find_map(ast::PatternClause::cast)
        {
            self.error(
                ErrorCode::NestedRowPatternRecognition,
                span(&nested),
                "a row pattern cannot hold another",
            );
        }
        let mut conditions = Vec::new();
        for definition in definitions.iter().flat_map(|it| it.variables()) {
            if let Some(mode) = definition
                .syntax()
                .descendants()
                .filter_map(ast::CallExpr::cast)
                .find_map(|call| call.final_token())
            {
                self.error(
                    ErrorCode::InvalidProcessingMode,
                    mode.text_range(),
                    "DEFINE sees only the match so far, so FINAL does not apply",
                );
            }
            let condition = self.condition(
                definition.condition(),
                &definition,
                "a variable's definition",
                cx,
            );
            conditions.push(condition);
        }
        let measures = measures.iter().flat_map(|it| it.measures());
        (
            measures
                .filter_map(|measure| {
                    Some((measure.name()?, self.operand(measure.expr(), &measure, cx)))
                })
                .collect(),
            conditions,
        )
    }

    fn pattern_variables(&mut self, syntax: &PatternSyntax<'_>) -> Variables {
        let primary: FxHashSet<Name> = syntax
            .parts::<ast::Name>()
            .map(|name| canonical(&name))
            .collect();
        let subsets: Vec<ast::SubsetDef> = syntax
            .clause::<ast::SubsetClause>()
            .iter()
            .flat_map(|it| it.subsets())
            .collect();
        let unions: Vec<ast::Name> = subsets.iter().filter_map(ast::SubsetDef::name).collect();
        let defined: Vec<ast::Name> = syntax
            .clause::<ast::DefineClause>()
            .iter()
            .flat_map(|it| it.variables())
            .filter_map(|it| it.name())
            .collect();
        for names in [&unions, &defined] {
            self.refuse_duplicates(
                ErrorCode::InvalidLabel,
                "the variable",
                names.iter().map(|name| (canonical(name), span(name))),
            );
        }
        for name in unions
            .iter()
            .filter(|name| primary.contains(&canonical(name)))
        {
            self.error(
                ErrorCode::InvalidLabel,
                span(name),
                format!("`{}` is already a variable of the pattern", name.text()),
            );
        }
        let all: FxHashSet<Name> = primary
            .iter()
            .cloned()
            .chain(unions.iter().map(canonical))
            .collect();
        let members = subsets
            .iter()
            .filter_map(ast::SubsetDef::variables)
            .flat_map(|list| list.names());
        let skip_target = syntax
            .clause::<ast::AfterMatch>()
            .and_then(|it| it.variable());
        let uses = members
            .chain(defined)
            .map(|name| (name, &primary))
            .chain(skip_target.map(|name| (name, &all)));
        for (name, _) in uses.filter(|(name, known)| !known.contains(&canonical(name))) {
            self.error(
                ErrorCode::InvalidLabel,
                span(&name),
                format!("the pattern has no variable `{}`", name.text()),
            );
        }
        Variables(all)
    }

    fn check_quantifier(&mut self, quantifier: &ast::PatternQuantifier) {
        let min = quantifier.min().and_then(|it| it.integer_value());
        let max = if quantifier.comma_token().is_some() {
            quantifier.max().and_then(|it| it.integer_value())
        } else {
            min
        };
        if max == Some(0)
            || min
                .max(max)
                .is_some_and(|bound| i32::try_from(bound).is_err())
        {
            self.error(
                ErrorCode::NumericValueOutOfRange,
                span(quantifier),
                "a repetition's upper bound is from 1 to 2147483647",
            );
        } else if max.is_some() && min > max {
            self.error(
                ErrorCode::InvalidRange,
                span(quantifier),
                "the lower bound is above the upper one",
            );
        }
    }
}
