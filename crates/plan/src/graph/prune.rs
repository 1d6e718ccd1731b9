//! Drops what no output needs: an unused aggregate or window function blocks nothing.

use semantics::tree::with_stack;

use super::*;

struct Needed(Vec<bool>);

impl Needed {
    fn add<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) {
        terms
            .into_iter()
            .flat_map(Term::columns)
            .for_each(|var| self.0[var as usize] = true);
    }

    fn add_filters(&mut self, conjuncts: &[Conjunct]) {
        self.add(
            conjuncts
                .iter()
                .filter(|it| it.is_filter())
                .map(|it| &it.term),
        );
    }

    fn has(&self, var: Var) -> bool {
        self.0[var as usize]
    }
}

impl Graph {
    pub(super) fn prune(&mut self, outputs: &[Term]) {
        let mut needed = Needed(vec![false; self.vars.len()]);
        needed.add(outputs);
        self.prune_node(self.root, &mut needed);
        self.is_needed = needed.0;
    }

    fn prune_node(&mut self, id: NodeId, needed: &mut Needed) {
        needed.add_filters(&self.nodes[id].filter);
        // A subquery's result is its last column. Filters on it may have moved into the join, or below.
        if let Kind::Join(Join {
            kind: JoinKind::Inner | JoinKind::Apply,
            span: None,
            left,
            right,
            on,
            ..
        }) = &self.nodes[id].kind
            && let (left, result) = (*left, self.nodes[*right].vars.end - 1)
            && !needed.has(result)
            && !on
                .iter()
                .chain(&self.nodes[*right].filter)
                .any(|it| it.term.vars.end > result)
        {
            self.nodes[id].kind = Kind::Project {
                input: left,
                computed: Vec::new(),
            };
        }
        let kind = &mut self.nodes[id].kind;
        let inputs = match kind {
            Kind::Table(_) | Kind::Row | Kind::Values(_) => Vec::new(),
            Kind::Project { input, computed } => {
                computed.retain(|(var, _)| needed.has(*var));
                needed.add(computed.iter().map(|(_, term)| term));
                vec![*input]
            }
            Kind::Join(join) => {
                needed.add_filters(&join.on);
                vec![join.right, join.left]
            }
            Kind::Aggregate(aggregate) => {
                aggregate.calls.retain(|call| needed.has(call.output));
                if aggregate.calls.is_empty() && aggregate.keys.is_empty() {
                    *kind = Kind::Values(Vec::new());
                    return;
                }
                needed.add(aggregate.keys.iter().map(|key| &key.input));
                needed.add(
                    aggregate
                        .calls
                        .iter()
                        .flat_map(|call| call.args.iter().chain(&call.clauses)),
                );
                vec![aggregate.input]
            }
            Kind::Window {
                input, functions, ..
            } => {
                functions.retain(|(var, ..)| needed.has(*var));
                needed.add(functions.iter().flat_map(|(.., reads)| reads));
                let input = *input;
                if functions.is_empty() {
                    *kind = Kind::Project {
                        input,
                        computed: Vec::new(),
                    };
                }
                vec![input]
            }
            Kind::Union {
                first,
                inputs,
                is_all,
            } => {
                for (term, var) in inputs
                    .iter()
                    .flat_map(|(_, terms)| terms.iter().zip(*first..))
                {
                    if !*is_all || needed.0.get(var as usize) == Some(&true) {
                        needed.add([term]);
                    }
                }
                inputs.iter().map(|(input, _)| *input).collect()
            }
            Kind::Limit { input, cap } => {
                needed.add(cap.keys.iter().map(|(key, _)| key));
                vec![*input]
            }
            Kind::Barrier { inputs, reads, .. } => {
                needed.add(&*reads);
                inputs.clone()
            }
        };
        inputs
            .into_iter()
            .for_each(|input| with_stack(|| self.prune_node(input, needed)));
    }
}
