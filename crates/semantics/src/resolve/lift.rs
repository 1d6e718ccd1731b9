//! Moves aggregates, grouping keys and window functions out of a select's expressions, into scans of their own.
//!
//! What is left may read no column of the `FROM` clause that is not a key: that is the rule of `GROUP BY`.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::TextEdit;
use syntax::ast::{self, AstNode};

use super::grouping::Grouping;
use super::{Rel, Resolver, span};
use crate::tree::*;
use crate::{Diagnostic, ErrorCode, Fix, Safety};

pub(super) struct Lifter {
    group: Option<Group>,
    windows: Vec<ColumnId>,
}

struct Group {
    grouping: Grouping,
    /// The column of each key as written.
    key_columns: Vec<ColumnId>,
    /// The key column for each input column that is a key.
    plain_keys: FxHashMap<ColumnId, ColumnId>,
    /// The other keys, by fingerprint.
    complex_keys: FxHashMap<u64, Vec<ColumnId>>,
    /// The columns taken on trust that the keys read, by name in lower case.
    trusted_in_keys: OnceCell<FxHashMap<String, Vec<ColumnId>>>,
    input: ScanId,
    /// The columns of `input`. Tables are wide, and a valid query seldom asks.
    inputs: OnceCell<FxHashSet<ColumnId>>,
    sources: Vec<SourceId>,
    /// In ascending order.
    outputs: Vec<ColumnId>,
    aggregates: Vec<ColumnId>,
    /// Where a `GROUP BY` clause would go.
    clause_position: Option<syntax::TextSize>,
    reported: FxHashSet<ColumnId>,
}

impl Resolver<'_> {
    /// A new node with the same operands.
    pub(super) fn copy_expr(&mut self, expr: ExprId) -> ExprId {
        self.tree.add(self.tree[expr].clone())
    }

    /// A node that reads `column` where the text has `written`.
    pub(super) fn computed(&mut self, column: ColumnId, written: ExprId) -> ExprId {
        let kind = ExprKind::Computed { column, written };
        self.tree.add(Expr {
            kind,
            operands: Operands::new(),
            ..self.tree[written].clone()
        })
    }

    /// Makes a node read a column. What it held moves to a new node, from which the column may be made.
    fn replace(
        &mut self,
        id: ExprId,
        column: impl FnOnce(&mut Self, ExprId) -> ColumnId,
    ) -> ColumnId {
        let written = self.copy_expr(id);
        let column = column(self, written);
        let node = &mut self.tree.exprs[id.index()];
        (node.kind, node.operands) = (ExprKind::Computed { column, written }, Operands::new());
        column
    }

    fn extract_column(&mut self, id: ExprId) -> ColumnId {
        self.replace(id, |resolver, written| {
            resolver.computed_column(None, written, None)
        })
    }
}

impl Lifter {
    pub fn new(
        resolver: &mut Resolver<'_>,
        from: &Rel,
        grouping: Option<Grouping>,
        outputs: &[ColumnId],
        select: Option<&ast::Select>,
    ) -> Lifter {
        let group = grouping.map(|grouping| {
            let last_clause = select.and_then(|it| {
                it.where_clause()
                    .as_ref()
                    .map(span)
                    .or_else(|| it.from_clause().as_ref().map(span))
            });
            debug_assert!(outputs.is_sorted());
            let mut group = Group {
                key_columns: Vec::new(),
                plain_keys: FxHashMap::default(),
                complex_keys: FxHashMap::default(),
                trusted_in_keys: OnceCell::new(),
                input: from.scan,
                inputs: OnceCell::new(),
                sources: from.sources.clone(),
                outputs: outputs.to_vec(),
                aggregates: Vec::new(),
                clause_position: last_clause.map(Span::end),
                reported: FxHashSet::default(),
                grouping,
            };
            for key in group.grouping.keys.clone() {
                let column = group
                    .key_for(&resolver.tree, resolver.text, key)
                    .unwrap_or_else(|| group.add_key(resolver, key));
                group.key_columns.push(column);
            }
            group
        });
        Lifter {
            group,
            windows: Vec::new(),
        }
    }

    /// Gives the columns of the window functions that it found.
    pub fn lift_all(&mut self, resolver: &mut Resolver<'_>, roots: &[ExprId]) -> Vec<ColumnId> {
        roots.iter().for_each(|root| self.lift(resolver, *root));
        std::mem::take(&mut self.windows)
    }

    /// Puts the aggregation over `input`, if there is one.
    pub fn finish(self, resolver: &mut Resolver<'_>, input: ScanId, range: Span) -> ScanId {
        let Some(Group {
            grouping,
            key_columns,
            aggregates,
            ..
        }) = self.group
        else {
            return input;
        };
        let distinct = |mut columns: Vec<ColumnId>| {
            columns.sort_unstable();
            columns.dedup();
            columns
        };
        let grouping_sets = grouping
            .sets
            .iter()
            .map(|set| distinct(set.iter().map(|key| key_columns[*key]).collect()))
            .collect();
        let keys = distinct(key_columns);
        // Any column may be a key that is not known.
        let possible_keys = if grouping.is_unsure {
            &resolver.tree[input].columns[..]
        } else {
            &[]
        };
        let columns = [&keys[..], &aggregates, possible_keys].concat();
        let kind = ScanKind::Aggregate(Box::new(Aggregate {
            input,
            keys,
            grouping_sets,
            aggregates,
        }));
        resolver.add_scan(kind, columns, grouping.is_unsure, range)
    }

    fn lift(&mut self, resolver: &mut Resolver<'_>, id: ExprId) {
        let is_settled = match resolver.tree[id].kind {
            ExprKind::Computed { .. } | ExprKind::Literal(_) => true,
            ExprKind::Column(_) => self.group.is_none(),
            _ => false,
        };
        if !is_settled {
            with_stack(|| self.lift_unsettled(resolver, id));
        }
    }

    fn lift_unsettled(&mut self, resolver: &mut Resolver<'_>, id: ExprId) {
        let expr = &resolver.tree[id];
        let is_grouping = matches!(expr.kind, ExprKind::Special(Special::Grouping));
        if is_grouping
            && self
                .group
                .as_ref()
                .is_none_or(|group| !group.grouping.is_written)
        {
            resolver.error(
                ErrorCode::MissingGroupBy,
                expr.span,
                "GROUPING needs a GROUP BY clause",
            );
            return;
        }
        if self
            .group
            .as_mut()
            .is_some_and(|group| group.absorb(resolver, id))
        {
            return;
        }
        for child in resolver.tree[id].children() {
            self.lift(resolver, child);
        }
        if resolver.tree[id].is_window_call() {
            self.windows.push(resolver.extract_column(id));
        }
    }
}

/// Whether a select without `GROUP BY` has to move it, or to refuse it.
pub(super) fn is_lifted(expr: &Expr) -> bool {
    expr.is_aggregate()
        || expr.is_window_call()
        || matches!(expr.kind, ExprKind::Special(Special::Grouping))
}

/// In a cast, `row(a int)` is `row(A int)` and `row("A" int)`, but not `row("a" int)`.
fn names_fields_alike(tree: &Tree, text: &str, left: ExprId, right: ExprId) -> bool {
    let names = |id: ExprId| {
        let expr = &tree[tree.written(id)];
        let (ExprKind::Cast(_), catalog::Type::Row(fields)) = (&expr.kind, &expr.ty) else {
            return Vec::new();
        };
        let canonical =
            |name: &catalog::Name| match text[expr.span].contains(&format!("\"{name}\" ")) {
                true => name.to_string(),
                false => name.to_uppercase(),
            };
        fields
            .iter()
            .filter_map(|field| field.name.as_ref().map(canonical))
            .collect()
    };
    tree[left].ty == tree[right].ty || names(left) == names(right)
}

impl Group {
    fn key_for(&self, tree: &Tree, text: &str, id: ExprId) -> Option<ColumnId> {
        match tree[id].kind {
            ExprKind::Column(column) => self.plain_keys.get(&column).copied(),
            ExprKind::Cast(CastKind::Implicit) => None,
            _ if self.complex_keys.is_empty() => None,
            _ => {
                let alike = self.complex_keys.get(&tree.fingerprint(id))?;
                alike.iter().copied().find(|key| {
                    tree.value(*key).is_some_and(|value| {
                        tree.is_same(value, id) && names_fields_alike(tree, text, value, id)
                    })
                })
            }
        }
    }

    fn add_key(&mut self, resolver: &mut Resolver<'_>, key: ExprId) -> ColumnId {
        let input = resolver.tree[key].as_column();
        let column = resolver.computed_column(
            input.and_then(|input| resolver.tree[input].name.clone()),
            key,
            None,
        );
        match input {
            Some(input) => _ = self.plain_keys.insert(input, column),
            None => self
                .complex_keys
                .entry(resolver.tree.fingerprint(key))
                .or_default()
                .push(column),
        }
        column
    }

    /// Deals with a node that grouping concerns as a whole, and says whether it was one.
    fn absorb(&mut self, resolver: &mut Resolver<'_>, id: ExprId) -> bool {
        if let Some(key) = self.key_for(&resolver.tree, resolver.text, id) {
            resolver.replace(id, |_, _| key);
            return true;
        }
        let expr = &resolver.tree[id];
        match &expr.kind {
            ExprKind::Column(column) => self.check_grouped(resolver, *column, expr.span),
            ExprKind::Subquery(_) => {
                self.regroup_subquery(resolver, id);
                return false;
            }
            ExprKind::Special(Special::Grouping) => {
                for operand in expr.operands.clone() {
                    self.grouping_argument(resolver, operand);
                }
                self.aggregates.push(resolver.extract_column(id));
            }
            ExprKind::Call(call)
                if call.window.is_none()
                    && (expr.is_aggregate()
                        || (call.kind.is_none() && self.may_aggregate(resolver, id))) =>
            {
                let is_output = |column: &ColumnId| self.outputs.binary_search(column).is_ok();
                let output = resolver.tree.descendants(id).find(|(_, it)| {
                    it.as_column()
                        .iter()
                        .chain(it.as_subquery().iter().flat_map(|it| &it.outer_columns))
                        .any(is_output)
                });
                if let Some(range) = output
                    .map(|(_, it)| it.span)
                    .filter(|_| expr.is_aggregate() && !resolver.tree[self.input].is_open)
                {
                    resolver
                        .error(
                            ErrorCode::ColumnNotFound,
                            range,
                            "in ORDER BY this name means the select item, which an aggregate cannot read",
                        )
                        .help("qualify it with its table to mean the table's column");
                }
                self.aggregates.push(resolver.extract_column(id));
            }
            _ => return false,
        }
        true
    }

    /// A function that is not known must be an aggregate, if the query is right, when it reads an ungrouped column.
    fn may_aggregate(&self, resolver: &Resolver<'_>, call: ExprId) -> bool {
        let is_ungrouped = |(id, expr): (ExprId, &Expr)| {
            expr.as_column()
                .is_some_and(|it| self.is_input(resolver, it))
                && self.key_for(&resolver.tree, resolver.text, id).is_none()
        };
        !resolver.has_aggregate(&[call]) && resolver.tree.descendants(call).any(is_ungrouped)
    }

    fn inputs(&self, tree: &Tree) -> &FxHashSet<ColumnId> {
        self.inputs
            .get_or_init(|| tree[self.input].columns.iter().copied().collect())
    }

    fn is_input(&self, resolver: &Resolver<'_>, column: ColumnId) -> bool {
        self.inputs(&resolver.tree).contains(&column)
            || resolver
                .names
                .homes
                .get(&column)
                .is_some_and(|home| self.sources.contains(home))
    }

    fn grouping_argument(&mut self, resolver: &mut Resolver<'_>, argument: ExprId) {
        let expr = &resolver.tree[argument];
        match self
            .key_for(&resolver.tree, resolver.text, argument)
            .filter(|_| expr.as_column().is_some())
        {
            Some(key) => _ = resolver.replace(argument, |_, _| key),
            None if self.grouping.is_unsure || expr.ty == catalog::Type::Unknown => {}
            None => {
                let is_output = expr
                    .as_column()
                    .is_some_and(|column| self.outputs.binary_search(&column).is_ok());
                let message = if is_output {
                    "in ORDER BY this name means the select item, not the key"
                } else {
                    "GROUPING takes only columns of the GROUP BY clause"
                };
                resolver.error(ErrorCode::InvalidArguments, expr.span, message);
            }
        }
    }

    /// Makes a subquery read the keys in place of the input's columns.
    fn regroup_subquery(&mut self, resolver: &mut Resolver<'_>, id: ExprId) {
        let Some(&first) = resolver.subquery_starts.get(&resolver.tree[id].span) else {
            return;
        };
        for index in first.index()..=id.index() {
            let expr = &mut resolver.tree.exprs[index];
            match &mut expr.kind {
                ExprKind::Column(column) => match self.plain_keys.get(column) {
                    Some(key) => *column = *key,
                    None => {
                        let column = *column;
                        let range = expr.span;
                        // The value that is compared with the subquery is lifted in its own right.
                        let is_operand = resolver.tree[id]
                            .operands
                            .iter()
                            .any(|it| resolver.tree[*it].span == range);
                        // Trino's analysis does not look at what an outer `t.*` stands for.
                        let is_star = resolver.text[range].contains('*');
                        if !is_operand && !is_star {
                            self.check_grouped(resolver, column, range);
                        }
                        if !is_operand && self.inputs(&resolver.tree).contains(&column) {
                            resolver.tree.exprs[index].kind = ExprKind::Unknown;
                        }
                    }
                },
                ExprKind::Subquery(_) => {
                    let inputs = self.inputs(&resolver.tree);
                    let ExprKind::Subquery(subquery) = &mut resolver.tree.exprs[index].kind else {
                        continue;
                    };
                    // An ungrouped column is either an error, or was only a possible meaning of a name.
                    subquery
                        .outer_columns
                        .retain(|it| !inputs.contains(it) || self.plain_keys.contains_key(it));
                    subquery.outer_columns.iter_mut().for_each(|column| {
                        *column = *self.plain_keys.get(column).unwrap_or(column)
                    });
                }
                _ => {}
            }
        }
    }

    fn check_grouped(&mut self, resolver: &mut Resolver<'_>, column: ColumnId, range: Span) {
        self.grouping.is_unsure |= self.inputs(&resolver.tree).contains(&column)
            && self.may_be_key(&resolver.tree, column);
        if self.grouping.is_unsure
            || !self.is_input(resolver, column)
            || self.may_be_key(&resolver.tree, column)
            || !self.reported.insert(column)
        {
            return;
        }
        let written = &resolver.text[range];
        let is_star = written.ends_with('*');
        let name = resolver.tree[column]
            .name
            .as_ref()
            .map_or("a column of `*`".into(), |name| format!("`{name}`"));
        let mut error = Diagnostic::error(
            ErrorCode::ExpressionNotAggregate,
            range,
            format!("{name} is neither grouped by nor inside an aggregate"),
        );
        let edit = match (self.grouping.end, self.clause_position) {
            (Some(end), _) => Some((end, format!(", {written}"))),
            (None, position) => position.map(|end| (end, format!(" GROUP BY {written}"))),
        };
        // A name that was taken on trust may be no column at all, and grouping by it would not help.
        let is_trusted = matches!(resolver.tree[column].origin, Origin::Unknown(_));
        let is_alias = is_trusted
            && bare_name_and_list(&resolver.root, range)
                .is_some_and(|(name, list)| resolver.explain_alias(&mut error, &list, &name));
        if let Some((offset, text)) = edit.filter(|_| !is_star && !is_alias) {
            let edits = vec![TextEdit {
                range: Span::empty(offset),
                text,
            }];
            error.fix(Fix {
                title: format!("Group by `{written}`"),
                safety: Safety::Unsafe,
                edits,
            });
        }
        resolver.report(error);
        if is_star {
            // One error for the star, not one for each of its columns.
            self.grouping.is_unsure = true;
        }
    }

    /// Two columns taken on trust may be one if they share a name.
    fn may_be_key(&self, tree: &Tree, column: ColumnId) -> bool {
        let name = |column: ColumnId| {
            tree[column]
                .name
                .as_deref()
                .unwrap_or("")
                .to_ascii_lowercase()
        };
        let trusted = self.trusted_in_keys.get_or_init(|| {
            let parts = self
                .grouping
                .keys
                .iter()
                .flat_map(|key| tree.descendants(*key));
            let mut by_name: FxHashMap<String, Vec<ColumnId>> = FxHashMap::default();
            for read in parts.filter_map(|(_, expr)| expr.as_column()) {
                if matches!(tree[read].origin, Origin::Unknown(_)) {
                    by_name.entry(name(read)).or_default().push(read);
                }
            }
            by_name
        });
        !trusted.is_empty()
            && trusted
                .get(&name(column))
                .is_some_and(|twins| twins.iter().any(|other| *other != column))
    }
}

/// The unqualified name at a span, and the select list of its query.
fn bare_name_and_list(
    root: &syntax::SyntaxNode,
    range: Span,
) -> Option<(ast::Name, ast::SelectClause)> {
    let name = root
        .covering_element(range)
        .ancestors()
        .find_map(ast::Name::cast)?;
    let select = name.syntax().ancestors().find_map(ast::Select::cast)?;
    Some((name, select.select_clause()?))
}
