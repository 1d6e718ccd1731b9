//! Builds the graph of a resolved tree.

mod grouping;
mod join;
mod subquery;

use std::cell::Cell;
use std::ops::Range;

use catalog::{Name, TableKind, Trait, Type};
use rustc_hash::FxHashMap;
use semantics::tree::{
    self, ColumnId, ExprId, ExprKind, RowCount, ScanId, ScanKind, SetOperator, Span, StatementKind,
    TableScan, Tree, with_stack,
};
use semantics::{Db, Schemas, Statement, analyze};

use super::*;

use logic::simplify::{conjuncts, simplify};
use logic::term::Op;
use logic::translate::{Surroundings, translate};
use logic::value::Value;

/// A statement may take this much work, and this much more for each node of its tree.
const BASE_BUDGET: usize = 400_000;
const BUDGET_PER_NODE: usize = 40;
/// Each view of a chain is planned through all those before it.
const MAX_VIEW_DEPTH: usize = 200;

pub(crate) struct Engine {
    pub clock: Option<i128>,
    pub version: u32,
    pub allows_unsafe_pushdown: bool,
}

/// The graph with its filters moved as far down as they go. `None` if there is no query.
pub(crate) fn plan<'db>(
    db: &'db Db,
    statement: Statement<'db>,
    tree: &Tree,
    text: &str,
    engine: Engine,
) -> Option<Graph> {
    let root = tree.statement.kind.root()?;
    let mut graph = Graph {
        nodes: Vec::new(),
        root: 0,
        leaves: Vec::new(),
        vars: Vec::new(),
        is_needed: Vec::new(),
        origins: vec![Origin {
            expr: None,
            span: tree[root].span,
            text: "a constant column".into(),
        }],
        clock: engine.clock,
        reads_clock: false,
        computes_assignments: false,
        version: engine.version,
        allows_unsafe_pushdown: engine.allows_unsafe_pushdown,
        budget: Cell::new(
            BASE_BUDGET
                + BUDGET_PER_NODE
                    * (tree.exprs().len() + tree.scans().len() + tree.columns().len()),
        ),
    };
    let mut lowerer = Lowerer::new(&mut graph, db, statement, tree, text, None);
    let rows = lowerer.scan(root);
    let assigned: Vec<Term> = tree
        .statement
        .kind
        .exprs()
        .into_iter()
        .map(|expr| lowerer.term(expr))
        .collect();
    let (root, outputs) = (lowerer.attach(rows), lowerer.columns_of(root));
    graph.root = root;
    graph.computes_assignments = assigned
        .iter()
        .any(|it| !it.is_unknown && it.as_var().is_none() && it.as_constant().is_none());
    let outputs = [outputs, assigned].concat();
    graph.prune(&outputs);
    graph.filter_by_clauses();
    graph.move_filters();
    graph.prune(&outputs);
    Some(graph)
}

/// Where the statement names the view whose definition is being lowered, or the outermost of several.
#[derive(Clone)]
struct ViewUse {
    name: TableName,
    scan: ScanId,
    span: Span,
    depth: usize,
}

struct Lowerer<'a, 'db> {
    graph: &'a mut Graph,
    db: &'db Db,
    statement: Statement<'db>,
    tree: &'a Tree,
    text: &'a str,
    view: Option<ViewUse>,
    /// A CTE's columns are bound anew at each use.
    bindings: Vec<Option<Term>>,
    /// The columns that were taken on trust from each scan.
    trusted: FxHashMap<ScanId, Vec<ColumnId>>,
    origins: FxHashMap<Span, OriginId>,
    /// The computed partition keys of the window just lowered, with their columns. Its select list reads those.
    window_keys: FxHashMap<Term, Term>,
    /// The subqueries met since the last [`Lowerer::attach`].
    waiting: Vec<subquery::Attachment>,
    /// Columns before this one belong to enclosing queries.
    first_local: Var,
    /// The filters of the current subquery that read those.
    correlated: Vec<Conjunct>,
}

impl Surroundings for Lowerer<'_, '_> {
    fn column(&mut self, column: ColumnId) -> Option<Term> {
        self.bindings[column.index()].clone()
    }

    fn subquery(&mut self, expr: ExprId, operands: Vec<Term>) -> Option<Term> {
        self.subquery_value(expr, operands)
    }

    fn clock(&mut self) -> Option<i128> {
        self.graph.reads_clock = true;
        self.graph.clock
    }
}

impl<'a, 'db> Lowerer<'a, 'db> {
    fn new(
        graph: &'a mut Graph,
        db: &'db Db,
        statement: Statement<'db>,
        tree: &'a Tree,
        text: &'a str,
        view: Option<ViewUse>,
    ) -> Self {
        graph.spend(tree.columns().len() + text.len() / 16);
        let mut trusted: FxHashMap<ScanId, Vec<ColumnId>> = FxHashMap::default();
        for (id, column) in tree.columns() {
            if let tree::Origin::Unknown(Some(scan)) = column.origin {
                trusted.entry(scan).or_default().push(id);
            }
        }
        Lowerer {
            graph,
            db,
            statement,
            tree,
            text,
            view,
            bindings: vec![None; tree.columns().len()],
            trusted,
            origins: FxHashMap::default(),
            window_keys: FxHashMap::default(),
            waiting: Vec::new(),
            first_local: 0,
            correlated: Vec::new(),
        }
    }

    fn next_var(&self) -> Var {
        self.graph.vars.len() as Var
    }

    fn fresh(&mut self, ty: &Type) -> Term {
        self.graph.vars.push(None);
        Term::column(self.next_var() - 1, ty.clone())
    }

    fn bind(&mut self, column: ColumnId, term: Term) {
        self.bindings[column.index()] = Some(term);
    }

    fn bind_fresh(&mut self, column: ColumnId) -> Var {
        let term = self.fresh(&self.tree[column].ty);
        self.bind(column, term);
        self.next_var() - 1
    }

    fn bound(&mut self, column: ColumnId) -> Term {
        self.column(column)
            .unwrap_or_else(|| Term::new(Op::Unknown, Vec::new(), Type::Unknown))
    }

    fn columns_of(&mut self, scan: ScanId) -> Vec<Term> {
        self.tree[scan]
            .columns
            .iter()
            .map(|column| self.bound(*column))
            .collect()
    }

    /// Simplified, but with nothing unwrapped.
    fn term(&mut self, expr: ExprId) -> Term {
        let term = translate(self.tree, expr, self);
        self.graph.spend(term.size as usize);
        simplify(&term)
    }

    fn place(&self, span: Span) -> Span {
        self.view.as_ref().map_or(span, |view| view.span)
    }

    /// A node with the columns made since `first`.
    fn add(&mut self, kind: Kind, first: Var) -> NodeId {
        self.graph.nodes.push(Node {
            kind,
            filter: Vec::new(),
            vars: first..self.next_var(),
        });
        self.graph.nodes.len() - 1
    }

    fn add_over(&mut self, input: NodeId, kind: Kind) -> NodeId {
        self.add(kind, self.graph.nodes[input].vars.start)
    }

    fn is_row(&self, node: NodeId) -> bool {
        matches!(&self.graph.nodes[node], Node { kind: Kind::Row, filter, .. } if filter.is_empty())
    }

    fn scan(&mut self, id: ScanId) -> NodeId {
        if !self.graph.spend(8 + self.tree[id].columns.len()) {
            return self.add(Kind::Row, self.next_var());
        }
        let node = with_stack(|| self.operator(id));
        if !matches!(self.tree[id].kind, ScanKind::Window { .. }) {
            self.window_keys.clear();
        }
        for column in self.trusted.get(&id).cloned().unwrap_or_default() {
            self.bind_fresh(column);
        }
        self.graph.nodes[node].vars.end = self.next_var();
        node
    }

    fn operator(&mut self, id: ScanId) -> NodeId {
        let tree = self.tree;
        let first = self.next_var();
        match &tree[id].kind {
            ScanKind::SingleRow => self.add(Kind::Row, first),
            ScanKind::Table(table) => self
                .view_rows(id, table)
                .unwrap_or_else(|| self.table(id, table)),
            ScanKind::Values { rows } => self.values(id, rows),
            ScanKind::Filter { input, predicate } => {
                let input = self.scan(*input);
                self.filter(input, *predicate)
            }
            ScanKind::Project { input, computed } => {
                let input = self.scan(*input);
                self.project_columns(input, computed)
            }
            ScanKind::Join(join) => self.join(join, tree[id].span),
            ScanKind::Aggregate(aggregate) => self.aggregate(aggregate, tree[id].span),
            ScanKind::Distinct { input } => self.distinct(*input, Some(self.place(tree[id].span))),
            ScanKind::Window { input, functions } => self.window(*input, functions),
            ScanKind::SetOperation {
                operator,
                is_distinct,
                inputs,
            } => {
                let inputs = inputs
                    .iter()
                    .map(|input| (self.scan(*input), self.columns_of(*input)))
                    .collect();
                let is_all = *operator == SetOperator::Union && !is_distinct;
                let kind = Kind::Union {
                    first: self.next_var(),
                    inputs,
                    is_all,
                };
                tree[id]
                    .columns
                    .iter()
                    .for_each(|column| _ = self.bind_fresh(*column));
                self.add(kind, first)
            }
            ScanKind::With { body: input, .. }
            | ScanKind::Order { input, .. }
            | ScanKind::Limit {
                input,
                offset: None | Some(RowCount::Fixed(0)),
                count: None,
                ..
            } => self.scan(*input),
            ScanKind::CteReference(cte) => {
                let node = self.scan(tree[*cte].scan);
                let terms = self.columns_of(tree[*cte].scan);
                tree[id]
                    .columns
                    .iter()
                    .zip(terms)
                    .for_each(|(column, term)| self.bind(*column, term));
                node
            }
            ScanKind::Limit {
                input,
                count,
                with_ties,
                ..
            } => self.limit(*input, count.filter(|_| !with_ties), tree[id].span),
            ScanKind::Sample {
                input,
                percentage,
                is_bernoulli,
            } => {
                let node = self.scan(*input);
                let share = self.term(*percentage);
                match simplify(&Term::new(Op::Cast, vec![share.clone()], Type::Double))
                    .as_constant()
                    .and_then(Value::as_float)
                {
                    Some(0.0) => return self.no_rows(node),
                    Some(100.0) => return node,
                    _ => {}
                }
                if !is_bernoulli {
                    return self.add_over(
                        node,
                        Kind::Barrier {
                            inputs: vec![node],
                            reads: Vec::new(),
                            passes_filters: true,
                        },
                    );
                }
                let origin = self.origin(
                    None,
                    Span::new(
                        tree[*input].span.end().min(tree[id].span.end()),
                        tree[id].span.end(),
                    ),
                );
                let term = Term::test(Op::Volatile, [share]);
                self.graph.nodes[node].filter.push(Conjunct {
                    term,
                    origin,
                    is_inferred: false,
                    role: Role::Filter,
                });
                node
            }
            _ => self.unmodelled(id),
        }
    }

    fn unmodelled(&mut self, id: ScanId) -> NodeId {
        let tree = self.tree;
        let first = self.next_var();
        let first_leaf = self.graph.leaves.len();
        let mut inputs = Vec::new();
        let mut reads = Vec::new();
        for input in tree[id].inputs(tree) {
            inputs.push(self.scan(input));
            reads.extend(self.columns_of(input));
        }
        reads.extend(tree[id].exprs(tree).into_iter().map(|expr| self.term(expr)));
        inputs.extend(self.waiting.drain(..).map(|attachment| attachment.node));
        self.graph.leaves[first_leaf..]
            .iter_mut()
            .for_each(|leaf| leaf.is_vague = true);
        tree[id]
            .columns
            .iter()
            .for_each(|column| _ = self.bind_fresh(*column));
        self.add(
            Kind::Barrier {
                inputs,
                reads,
                passes_filters: false,
            },
            first,
        )
    }

    fn table(&mut self, id: ScanId, scan: &TableScan) -> NodeId {
        let first = self.next_var();
        let leaf = self.graph.leaves.len();
        for &column in &self.tree[id].columns {
            let var = self.bind_fresh(column);
            if let tree::Origin::Table { index, .. } = self.tree[column].origin {
                self.graph.vars[var as usize] = Some((leaf, index));
            }
        }
        let original = scan
            .table
            .as_ref()
            .filter(|table| table.properties.iter().next().is_some())
            .and_then(|table| {
                let definer = Schemas::new(self.db, self.statement)
                    .definer(&scan.name)
                    .filter(|it| *it != self.statement)?;
                analyze(self.db, definer)
                    .tree
                    .statement
                    .kind
                    .target()?
                    .table
                    .clone()
                    .filter(|it| it.properties != table.properties)
            });
        self.graph.leaves.push(Leaf {
            name: scan.name.clone(),
            table: scan.table.clone(),
            original,
            scan: self.view.as_ref().map_or(id, |view| view.scan),
            span: self.place(self.tree[id].span),
            view: self.view.as_ref().map(|view| view.name.clone()),
            is_vague: scan
                .table
                .as_ref()
                .is_some_and(|table| table.kind != TableKind::Table),
            implied: None,
        });
        self.add(Kind::Table(leaf), first)
    }

    fn view_rows(&mut self, id: ScanId, scan: &TableScan) -> Option<NodeId> {
        let view = scan
            .table
            .as_ref()
            .filter(|table| table.kind == TableKind::View && !table.is_open)?;
        let outermost = ViewUse {
            name: scan.name.clone(),
            scan: id,
            span: self.tree[id].span,
            depth: 0,
        };
        let mut usage = self.view.clone().unwrap_or(outermost);
        usage.depth += 1;
        if usage.depth > MAX_VIEW_DEPTH {
            self.graph.budget.set(0);
            return None;
        }
        let definer = Schemas::new(self.db, self.statement).view_definer(&scan.name)?;
        let analysis = analyze(self.db, definer);
        let StatementKind::Create {
            query: Some(query), ..
        } = analysis.tree.statement.kind
        else {
            return None;
        };
        if analysis.has_errors()
            || definer.is_broken(self.db)
            || analysis.tree[query].columns.len() != view.columns.len()
        {
            return None;
        }
        let text = definer.text(self.db);
        let mut inner = Lowerer::new(
            self.graph,
            self.db,
            definer,
            &analysis.tree,
            text,
            Some(usage),
        );
        let node = inner.scan(query);
        let terms = inner.columns_of(query);
        self.tree[id]
            .columns
            .iter()
            .zip(terms)
            .for_each(|(column, term)| self.bind(*column, term));
        Some(node)
    }

    fn values(&mut self, id: ScanId, rows: &[ExprId]) -> NodeId {
        /// The engine widens a longer list before it compares it with anything.
        const MAX_LISTED_ROWS: usize = 1000;
        let tree = self.tree;
        let first = self.next_var();
        let columns = &tree[id].columns;
        let mut cells: Vec<Vec<Term>> = vec![Vec::new(); columns.len()];
        for row in rows.iter().filter(|_| rows.len() <= MAX_LISTED_ROWS) {
            let row = tree.written(*row);
            let exprs = if tree[row].kind == ExprKind::Row {
                &tree[row].operands[..]
            } else {
                std::slice::from_ref(&row)
            };
            for ((cells, column), expr) in cells
                .iter_mut()
                .zip(columns)
                .zip(exprs)
                .filter(|_| exprs.len() == columns.len())
            {
                let cell = simplify(&Term::new(
                    Op::Cast,
                    vec![self.term(*expr)],
                    tree[*column].ty.clone(),
                ));
                cells.extend((cell.as_constant().is_some() || rows.len() == 1).then_some(cell));
            }
        }
        if !self.waiting.is_empty() {
            self.waiting.clear();
            return self.unmodelled(id);
        }
        if rows.len() == 1 && cells.iter().all(|cells| cells.len() == 1) {
            let row = self.add(Kind::Row, first);
            let mut cells = cells.concat();
            let node = self.project(row, cells.iter_mut());
            columns
                .iter()
                .zip(cells)
                .for_each(|(column, cell)| self.bind(*column, cell));
            return node;
        }
        let mut facts = Vec::new();
        for (&column, cells) in columns.iter().zip(cells) {
            self.bind_fresh(column);
            if cells.len() == rows.len() && !cells.iter().any(Term::is_null) {
                let list = Term::test(Op::In, [vec![self.bound(column)], cells].concat());
                let origin = self.origin(None, tree[id].span);
                let terms = conjuncts(&list, self.graph.version).into_iter();
                facts.extend(terms.map(|term| Conjunct {
                    term,
                    origin,
                    is_inferred: true,
                    role: Role::Filter,
                }));
            }
        }
        self.add(Kind::Values(facts), first)
    }

    fn origin(&mut self, expr: Option<ExprId>, span: Span) -> OriginId {
        let place = self.place(span);
        *self.origins.entry(span).or_insert_with(|| {
            let text = Name::from(
                self.text
                    .get(Range::<usize>::from(span))
                    .unwrap_or_default()
                    .trim(),
            );
            self.graph.origins.push(Origin {
                expr: expr.filter(|_| self.view.is_none()),
                span: place,
                text,
            });
            self.graph.origins.len() - 1
        })
    }

    /// The terms of a condition that stay in its own query.
    fn condition(&mut self, condition: ExprId, may_filter_by_subquery: bool) -> Vec<Conjunct> {
        let tree = self.tree;
        let mut found = Vec::new();
        for id in crate::joins::conjuncts(tree, condition) {
            let origin = self.origin(Some(id), tree[id].span);
            if !(may_filter_by_subquery && self.semi_join(id, origin)) {
                let term = translate(tree, id, self);
                found.extend(self.graph.filters(&term, origin, false));
            }
        }
        self.correlated.extend(found.extract_if(.., |it| {
            it.term.has_columns() && it.term.vars.start < self.first_local
        }));
        found
    }

    fn filter(&mut self, input: NodeId, predicate: ExprId) -> NodeId {
        let terms = self.condition(predicate, true);
        let node = self.attach(input);
        self.graph.nodes[node].filter.extend(terms);
        node
    }

    fn project_columns(&mut self, input: NodeId, columns: &[ColumnId]) -> NodeId {
        let keys = std::mem::take(&mut self.window_keys);
        let mut value = |column: &ColumnId| match &self.tree[*column].origin {
            tree::Origin::Expr(expr) if !keys.is_empty() => self.term(*expr).with_parts(&keys),
            tree::Origin::Expr(expr) => self.term(*expr),
            tree::Origin::Columns(others) if others.len() == 1 => self.bound(others[0]),
            _ => self.bound(*column),
        };
        let mut terms: Vec<Term> = columns.iter().map(&mut value).collect();
        let node = self.project(input, terms.iter_mut());
        columns
            .iter()
            .zip(terms)
            .for_each(|(column, term)| self.bind(*column, term));
        node
    }

    /// Replaces each computed term by a column that holds it.
    fn project<'t>(&mut self, input: NodeId, terms: impl Iterator<Item = &'t mut Term>) -> NodeId {
        let input = self.attach(input);
        let mut terms: Vec<&mut Term> = terms.filter(|term| term.as_var().is_none()).collect();
        if terms.is_empty()
            || self.is_row(input) && terms.iter().all(|term| term.as_constant().is_some())
        {
            return input;
        }
        let mut columns: FxHashMap<Term, Term> = FxHashMap::default();
        let mut computed = Vec::new();
        for term in &mut terms {
            let column = columns.entry(term.clone()).or_insert_with(|| {
                computed.push((self.next_var(), term.clone()));
                self.fresh(&term.ty)
            });
            **term = column.clone();
        }
        self.add_over(input, Kind::Project { input, computed })
    }

    fn window(&mut self, input: ScanId, columns: &[ColumnId]) -> NodeId {
        let tree = self.tree;
        let input = self.scan(input);
        let (mut keys, mut reads): (Vec<Vec<Term>>, Vec<Vec<Term>>) = Default::default();
        for call in columns
            .iter()
            .map(|column| tree.value(*column).map(|value| &tree[value]))
        {
            let window = call.and_then(|call| call.as_call()?.window.as_ref());
            keys.push(
                window
                    .iter()
                    .flat_map(|it| &it.partition_by)
                    .map(|key| self.term(*key))
                    .collect(),
            );
            reads.push(
                call.iter()
                    .flat_map(|call| call.children())
                    .map(|child| self.term(child))
                    .collect(),
            );
        }
        let written = keys.concat();
        let input = self.project(input, keys.iter_mut().flatten());
        self.window_keys = written
            .into_iter()
            .zip(keys.concat())
            .filter(|(term, column)| term != column)
            .collect();
        reads
            .iter_mut()
            .zip(&keys)
            .for_each(|(reads, keys)| reads.extend_from_slice(keys));
        let reads = keys
            .iter()
            .map(|keys| keys.iter().filter_map(Term::as_var).collect())
            .zip(reads);
        let functions = columns
            .iter()
            .zip(reads)
            .map(|(column, (keys, reads))| (self.bind_fresh(*column), keys, reads));
        let ranks = |call: &tree::Call| {
            call.has(Trait::NumbersRows)
                && call
                    .window
                    .as_ref()
                    .is_some_and(|it| !it.order_by.is_empty())
        };
        let is_ranking = matches!(columns, [only] if tree.value(*only).and_then(|it| tree[it].as_call()).is_some_and(ranks));
        let kind = Kind::Window {
            input,
            functions: functions.collect(),
            is_ranking,
        };
        self.add_over(input, kind)
    }

    fn no_rows(&mut self, input: NodeId) -> NodeId {
        let node = self.add_over(input, Kind::Values(Vec::new()));
        self.graph.nodes[node].filter = self.graph.filters(&Term::boolean(false), IMPLIED, true);
        node
    }

    /// `count` is `None` if Trino has to see every row all the same.
    fn limit(&mut self, rows: ScanId, count: Option<RowCount>, span: Span) -> NodeId {
        let input = self.scan(rows);
        let mut keys = Vec::new();
        if let ScanKind::Order { keys: written, .. } = &self.tree[rows].kind {
            keys.extend(
                written
                    .iter()
                    .map(|key| (self.term(key.expr), self.place(self.tree[key.expr].span))),
            );
        }
        let input = self.attach(input);
        let kind = match count {
            _ if self.is_row(input) && count.is_some_and(|count| count != RowCount::Fixed(0)) => {
                return input;
            }
            Some(RowCount::Fixed(0)) => return self.no_rows(input),
            Some(_) => Kind::Limit {
                input,
                cap: Cap {
                    keys,
                    span: self.place(span),
                },
            },
            None => Kind::Barrier {
                inputs: vec![input],
                reads: keys.into_iter().map(|key| key.0).collect(),
                passes_filters: false,
            },
        };
        self.add_over(input, kind)
    }
}
