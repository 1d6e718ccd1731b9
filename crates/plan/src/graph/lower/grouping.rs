//! Aggregations, in the form that the engine offers them to a connector.

use rustc_hash::FxHashSet;

use super::*;

impl Lowerer<'_, '_> {
    pub(super) fn aggregate(&mut self, aggregate: &tree::Aggregate, span: Span) -> NodeId {
        let tree = self.tree;
        let first_correlated = self.correlated.len();
        let input = self.scan(aggregate.input);
        let mut keys = Vec::new();
        for (column, value) in aggregate
            .keys
            .iter()
            .filter_map(|key| Some((key, tree.value(*key)?)))
        {
            self.graph
                .spend(aggregate.grouping_sets.len().saturating_sub(1));
            let is_in_every_set = aggregate.grouping_sets.len() == 1
                || aggregate
                    .grouping_sets
                    .iter()
                    .all(|set| set.contains(column));
            keys.push(Key {
                output: 0,
                input: self.term(value),
                is_in_every_set,
                span: self.place(tree[value].span),
            });
        }
        let values: Vec<ExprId> = aggregate
            .aggregates
            .iter()
            .filter_map(|column| tree.value(*column))
            .collect();
        let mut calls: Vec<AggregateCall> = values
            .iter()
            .map(|value| self.aggregate_call(*value, keys.is_empty()))
            .collect();
        let input = self.attach(input);
        let read = keys
            .iter_mut()
            .map(|key| &mut key.input)
            .chain(calls.iter_mut().flat_map(|call| &mut call.args));
        let mut input = self.project(input, read);

        let span = Some(self.place(span));
        let has_grouping_sets = aggregate.grouping_sets.len() > 1;
        let is_after_distinct = !has_grouping_sets
            && calls.first().is_some_and(|first| {
                calls
                    .iter()
                    .all(|it| it.is_distinct && it.clauses.is_empty() && it.args == first.args)
            });
        if is_after_distinct {
            let call_span = calls[0].span;
            let mut read: Vec<(Term, Span)> = keys
                .iter()
                .map(|key| (key.input.clone(), key.span))
                .collect();
            read.extend(calls[0].args.iter().map(|arg| (arg.clone(), call_span)));
            let outputs;
            (input, outputs) = self.group(input, read, span, first_correlated);
            keys.iter_mut()
                .zip(&outputs)
                .for_each(|(key, output)| key.input = output.clone());
            for call in &mut calls {
                (call.args, call.is_distinct) = (outputs[keys.len()..].to_vec(), false);
            }
        }
        for (key, column) in keys.iter_mut().zip(&aggregate.keys) {
            let output = self.key_output(key);
            self.bind(*column, output);
        }
        calls
            .iter_mut()
            .zip(&aggregate.aggregates)
            .for_each(|(call, column)| call.output = self.bind_fresh(*column));
        keys.extend(self.correlation_keys(first_correlated));
        self.add_over(
            input,
            Kind::Aggregate(Aggregate {
                input,
                keys,
                calls,
                has_grouping_sets,
                is_after_distinct,
                span,
            }),
        )
    }

    fn aggregate_call(&mut self, value: ExprId, is_global: bool) -> AggregateCall {
        let expr = &self.tree[value];
        let mut terms: Vec<Term> = match expr.as_call() {
            Some(_) => expr
                .children()
                .into_iter()
                .map(|child| self.term(child))
                .collect(),
            None => Vec::new(),
        };
        let clauses = terms.split_off(expr.operands.len().min(terms.len()));
        let (name, is_distinct) = expr.as_call().map_or(("grouping".into(), false), |call| {
            (call.name.clone(), call.is_distinct)
        });
        if name == "count"
            && !is_distinct
            && terms
                .iter()
                .all(|arg| arg.as_constant().is_some() && !arg.is_null())
        {
            terms.clear();
        }
        let filter = expr
            .as_call()
            .and_then(|call| call.filter)
            .filter(|_| is_global);
        let whole_filter = filter.map(|filter| self.origin(Some(filter), self.tree[filter].span));
        AggregateCall {
            output: 0,
            name,
            args: terms,
            is_distinct,
            clauses,
            whole_filter,
            span: self.place(expr.span),
        }
    }

    pub(super) fn distinct(&mut self, rows: ScanId, span: Option<Span>) -> NodeId {
        let tree = self.tree;
        let first_correlated = self.correlated.len();
        let input = self.scan(rows);
        if self.is_row(input) {
            return input;
        }
        let span_of = |column: &ColumnId| {
            tree.value(*column)
                .map_or(tree[rows].span, |value| tree[value].span)
        };
        let read = tree[rows]
            .columns
            .iter()
            .map(|column| (self.bound(*column), self.place(span_of(column))))
            .collect();
        let (node, outputs) = self.group(input, read, span, first_correlated);
        tree[rows]
            .columns
            .iter()
            .zip(outputs)
            .for_each(|(column, output)| self.bind(*column, output));
        node
    }

    /// An aggregation with only keys, and the columns that it gives them.
    fn group(
        &mut self,
        input: NodeId,
        read: Vec<(Term, Span)>,
        span: Option<Span>,
        first_correlated: usize,
    ) -> (NodeId, Vec<Term>) {
        let mut keys: Vec<Key> = read
            .into_iter()
            .map(|(input, span)| Key {
                output: 0,
                input,
                is_in_every_set: true,
                span,
            })
            .collect();
        let outputs = keys.iter_mut().map(|key| self.key_output(key)).collect();
        keys.extend(self.correlation_keys(first_correlated));
        let aggregate = Aggregate {
            input,
            keys,
            calls: Vec::new(),
            has_grouping_sets: false,
            is_after_distinct: false,
            span,
        };
        (self.add_over(input, Kind::Aggregate(aggregate)), outputs)
    }

    fn key_output(&mut self, key: &mut Key) -> Term {
        key.output = self.next_var();
        let output = self.fresh(&key.input.ty);
        self.graph.vars[key.output as usize] = key
            .input
            .as_var()
            .and_then(|input| self.graph.vars[input as usize]);
        output
    }

    /// A correlated subquery is also grouped by the columns that it is joined on.
    fn correlation_keys(&self, first_correlated: usize) -> Vec<Key> {
        let mut seen = FxHashSet::default();
        let mut keys = Vec::new();
        for conjunct in &self.correlated[first_correlated..] {
            let span = self.graph.origins[conjunct.origin].span;
            let columns = conjunct
                .term
                .parts()
                .filter_map(|part| Some((part.as_var()?, part.clone())));
            let local = columns.filter(|(var, _)| *var >= self.first_local && seen.insert(*var));
            keys.extend(local.map(|(output, input)| Key {
                output,
                input,
                is_in_every_set: true,
                span,
            }));
        }
        keys
    }
}
