//! Walks the graph from the tables up, and hands each source the operators that it takes.

use catalog::connectors::{Outcome, Question, Topic};
use semantics::tree::{Comparison, Span, with_stack};

use super::causes::label;
use super::filter::Left;
use super::result::*;
use super::source::{Judge, Source};
use crate::graph::{Aggregate, Cap, Join, JoinKind, Kind, LeafId, NodeId, Role};
use logic::term::{Op, Term};

/// The rows that a node gives.
pub(super) struct Flow {
    /// The tables that are read for them.
    pub leaves: Vec<LeafId>,
    pub place: Place,
    /// Trino adds columns to what the source gives.
    has_projection: bool,
    is_aggregated: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// One query to one source gives them.
    Source,
    /// It does, but for this filter.
    Filtered(Span),
    /// It does if statistics favour a join.
    Eligible,
    Unknown,
    Trino,
}

/// What a source says to an operation, or to one part of it.
struct Reply {
    outcome: Outcome,
    blocker: Option<Blocker>,
    reason: String,
    remedy: Option<Remedy>,
}

impl Reply {
    fn blocked(blocker: Blocker, reason: impl Into<String>) -> Reply {
        Reply {
            outcome: Outcome::None,
            blocker: Some(blocker),
            reason: reason.into(),
            remedy: None,
        }
    }

    fn plain(outcome: Outcome) -> Reply {
        let reason = match outcome {
            Outcome::Enforced => "the source does it",
            Outcome::Pruning => "the source reads less by it, and Trino does it again",
            Outcome::Eligible => "table statistics decide",
            Outcome::None | Outcome::Unknown => "it cannot be known",
        };
        Reply {
            outcome,
            blocker: None,
            reason: reason.into(),
            remedy: None,
        }
    }

    fn to(
        source: &Source<'_>,
        question: Question<'_>,
        span: Span,
        what: impl FnOnce() -> String,
    ) -> Reply {
        let (outcome, rule) = source.connector.ask(question);
        let why = rule.and_then(|rule| rule.why.clone());
        if outcome != Outcome::None {
            let plain = Reply::plain(outcome);
            return Reply {
                reason: why.unwrap_or(plain.reason),
                ..plain
            };
        }
        let remedy = source.remedy(question);
        let reason = if remedy.is_some() {
            "a setting turns it off".into()
        } else {
            why.unwrap_or_else(|| format!("{} is not sent", what()))
        };
        Reply {
            remedy,
            ..Reply::blocked(Blocker::Part(span), reason)
        }
    }

    /// The least favourable of several, the first among equals.
    fn worst(replies: impl IntoIterator<Item = Reply>) -> Reply {
        let order = [
            Outcome::None,
            Outcome::Unknown,
            Outcome::Eligible,
            Outcome::Pruning,
            Outcome::Enforced,
        ];
        let worst = replies
            .into_iter()
            .min_by_key(|reply| order.iter().position(|it| *it == reply.outcome));
        worst.unwrap_or_else(|| Reply::plain(Outcome::Enforced))
    }
}

impl Flow {
    fn in_trino(leaves: Vec<LeafId>) -> Flow {
        Flow {
            leaves,
            place: Place::Trino,
            has_projection: false,
            is_aggregated: false,
        }
    }
}

impl<'a> Judge<'a> {
    /// `cap` is a limit from above that also holds for this node's rows.
    pub(super) fn visit(&mut self, id: NodeId, cap: Option<&Cap>) -> Flow {
        let node = &self.graph.nodes[id];
        let mut filters = node
            .filter
            .iter()
            .filter(|it| it.role == Role::Filter)
            .peekable();
        let is_filtered = filters.peek().is_some();
        if !self.graph.reads_clock && filters.any(|it| it.term.is_never_true()) {
            return self.empty(&[]);
        }
        let mut flow = with_stack(|| self.operator(id, cap.filter(|_| !is_filtered)));
        if !node.filter.is_empty() {
            flow.place = match flow.place {
                Place::Source | Place::Filtered(_) => {
                    match self.offer_filters(
                        &flow.leaves,
                        &node.filter,
                        flow.place != Place::Source,
                    ) {
                        Left::NoRows => return self.empty(&flow.leaves),
                        Left::Filter(span) if flow.place == Place::Source => Place::Filtered(span),
                        Left::Unknown if flow.place == Place::Source => Place::Unknown,
                        _ => flow.place,
                    }
                }
                Place::Unknown if is_filtered => {
                    flow.leaves
                        .iter()
                        .for_each(|leaf| self.findings(*leaf).summary.has_unknown = true);
                    Place::Unknown
                }
                Place::Eligible if is_filtered => Place::Trino,
                Place::Trino => {
                    self.allow_for_alternatives(&flow.leaves, &node.filter);
                    Place::Trino
                }
                place => place,
            };
        }
        if let Some(cap) = cap {
            self.cap(&mut flow, cap);
        }
        flow
    }

    fn empty(&mut self, leaves: &[LeafId]) -> Flow {
        self.has_empty_part = true;
        leaves.iter().for_each(|leaf| self.findings[*leaf] = None);
        Flow::in_trino(Vec::new())
    }

    fn operator(&mut self, id: NodeId, cap: Option<&Cap>) -> Flow {
        let graph = self.graph;
        match &graph.nodes[id].kind {
            Kind::Table(leaf) => {
                self.findings(*leaf);
                self.table_nodes.insert(*leaf, id);
                self.remote.extend(graph.nodes[id].vars.clone());
                let place = if self.sources[*leaf].is_some() {
                    Place::Source
                } else {
                    Place::Unknown
                };
                Flow {
                    place,
                    ..Flow::in_trino(vec![*leaf])
                }
            }
            Kind::Row | Kind::Values(_) => Flow::in_trino(Vec::new()),
            Kind::Project { input, computed } => {
                let mut flow = self.visit(
                    *input,
                    cap.filter(|cap| is_within(cap, &graph.nodes[*input].vars)),
                );
                for (var, term) in computed {
                    match self
                        .source_of(&flow)
                        .is_some_and(|source| self.is_selectable(source, term))
                    {
                        true => _ = self.remote.insert(*var),
                        false => flow.has_projection = true,
                    }
                }
                flow
            }
            Kind::Join(join) => self.join(join, cap),
            Kind::Aggregate(aggregate) => {
                let mut flow = self.visit(aggregate.input, None);
                self.note_repeats(aggregate);
                self.step(
                    &mut flow,
                    Operation::Aggregation,
                    aggregate.span,
                    |judge, source, flow| judge.aggregation(source, aggregate, flow),
                );
                self.remote.extend(
                    aggregate
                        .keys
                        .iter()
                        .map(|key| key.output)
                        .chain(aggregate.calls.iter().map(|call| call.output)),
                );
                Flow {
                    has_projection: false,
                    is_aggregated: true,
                    ..flow
                }
            }
            Kind::Limit { input, cap } => self.visit(*input, Some(cap)),
            Kind::Union {
                first,
                inputs,
                is_all,
            } => {
                let mut leaves = Vec::new();
                for (input, terms) in inputs {
                    let own = |column: &Term| {
                        terms
                            .get(column.as_var()?.checked_sub(*first)? as usize)
                            .cloned()
                    };
                    let keys = |cap: &Cap| {
                        cap.keys
                            .iter()
                            .map(|(key, span)| (key.substitute(&own), *span))
                            .collect()
                    };
                    let cap = cap.filter(|_| *is_all).map(|cap| Cap {
                        keys: keys(cap),
                        span: cap.span,
                    });
                    leaves.extend(self.visit(*input, cap.as_ref()).leaves);
                }
                Flow::in_trino(leaves)
            }
            Kind::Window { input, .. } => Flow::in_trino(self.visit(*input, None).leaves),
            Kind::Barrier { inputs, .. } => Flow::in_trino(
                inputs
                    .iter()
                    .flat_map(|input| self.visit(*input, None).leaves)
                    .collect(),
            ),
        }
    }

    fn source_of(&self, flow: &Flow) -> Option<&Source<'a>> {
        self.sources[*flow.leaves.first().filter(|_| flow.place != Place::Trino)?].as_ref()
    }

    /// Records what becomes of an operation over a flow, and moves the flow to Trino unless the source takes it.
    fn step(
        &mut self,
        flow: &mut Flow,
        operation: Operation,
        span: Option<Span>,
        ask: impl FnOnce(&Self, &Source<'a>, &Flow) -> Reply,
    ) {
        let Some(source) = self.source_of(flow) else {
            flow.place = Place::Trino;
            return;
        };
        let (topic, name) = match operation {
            Operation::Aggregation => (Topic::Aggregate, "aggregation"),
            Operation::Join => (Topic::Join, "join"),
            Operation::TopN => (Topic::TopN, "ORDER BY with a limit"),
            Operation::Limit => (Topic::Limit, "limit"),
        };
        let reply = match ask(self, source, flow) {
            reply if reply.blocker == Some(Blocker::OtherCatalog) => reply,
            _ if !self.offers_anything => {
                Reply::blocked(Blocker::Connector, "the session allows no pushdown")
            }
            _ if !source.connector.offers(topic) => Reply::blocked(
                Blocker::Connector,
                format!("{} takes no {name}", source.title()),
            ),
            reply => Reply::worst([reply, place_reply(flow.place)]),
        };
        flow.place = match reply.outcome {
            Outcome::Enforced => Place::Source,
            Outcome::Eligible => Place::Eligible,
            Outcome::Unknown => Place::Unknown,
            Outcome::Pruning | Outcome::None => Place::Trino,
        };
        let Reply {
            outcome,
            blocker,
            reason,
            remedy,
        } = reply;
        let step = Step {
            operation,
            span,
            outcome,
            blocker,
            reason,
            remedy,
        };
        for leaf in &flow.leaves {
            let steps = &mut self.findings(*leaf).steps;
            // A limit is offered at each level that it passes, and a distinct aggregate in two halves.
            if !steps
                .iter()
                .any(|it| (it.operation, it.span) == (operation, span))
            {
                steps.push(step.clone());
            }
        }
    }

    fn cap(&mut self, flow: &mut Flow, cap: &Cap) {
        let operation = if cap.keys.is_empty() {
            Operation::Limit
        } else {
            Operation::TopN
        };
        self.step(flow, operation, Some(cap.span), |judge, source, flow| {
            if cap.keys.is_empty() {
                let subjects: &[&str] = if flow.is_aggregated {
                    &["aggregated"]
                } else {
                    &[]
                };
                return Reply::to(
                    source,
                    Question::new(Topic::Limit, subjects),
                    cap.span,
                    || "a limit".into(),
                );
            }
            let key = |(key, span): &(Term, Span)| {
                judge.operand(
                    source,
                    key,
                    *span,
                    Question::new(Topic::TopN, &[]),
                    "a sort key",
                )
            };
            Reply::worst(cap.keys.iter().map(key))
        });
    }

    /// Asks about a term that the source must have as a column.
    fn operand(
        &self,
        source: &Source<'_>,
        term: &Term,
        span: Span,
        question: Question<'_>,
        what: &str,
    ) -> Reply {
        match () {
            _ if term.is_unknown => Reply::plain(Outcome::Unknown),
            _ if !self.is_selectable(source, term) => Reply::blocked(
                Blocker::Part(span),
                format!("{what} is computed or converted by Trino"),
            ),
            _ => {
                let question = question.of(&term.ty, self.collation(source, term));
                Reply::to(source, question, span, || {
                    format!("{what} of type {}", term.ty.base_name())
                })
            }
        }
    }

    fn aggregation(&self, source: &Source<'_>, aggregate: &Aggregate, flow: &Flow) -> Reply {
        if let (true, Some(span)) = (aggregate.has_grouping_sets, aggregate.span) {
            return Reply::blocked(
                Blocker::Part(span),
                "ROLLUP, CUBE and GROUPING SETS are never sent",
            );
        }
        let below = if flow.is_aggregated { "aggregated" } else { "" };
        let keys = aggregate.keys.iter().map(|key| {
            self.operand(
                source,
                &key.input,
                key.span,
                Question::new(Topic::Aggregate, &["key", below]),
                "a grouping key",
            )
        });
        let calls = aggregate.calls.iter().map(|call| {
            let name = if call.name == "count" && call.args.is_empty() {
                "count(*)"
            } else {
                &call.name
            };
            let subjects = [
                name,
                below,
                if call.is_distinct { "distinct" } else { "" },
                if aggregate.is_after_distinct {
                    "after-distinct"
                } else {
                    ""
                },
            ];
            let question = Question::new(Topic::Aggregate, &subjects);
            match &call.args[..] {
                _ if !call.clauses.is_empty() => Reply::blocked(
                    Blocker::Part(call.span),
                    "an aggregate with FILTER or ORDER BY is never sent",
                ),
                [] => Reply::to(source, question, call.span, || format!("`{name}`")),
                args => Reply::worst(args.iter().map(|arg| {
                    self.operand(
                        source,
                        arg,
                        call.span,
                        question,
                        &format!("`{name}` over a value"),
                    )
                })),
            }
        });
        Reply::worst(keys.chain(calls))
    }

    fn join(&mut self, join: &Join, cap: Option<&Cap>) -> Flow {
        let is_unnest = join.kind == JoinKind::Apply && join.span.is_some();
        let keeps_rows = [
            matches!(join.kind, JoinKind::Left | JoinKind::Apply) && !is_unnest,
            join.kind == JoinKind::Right,
        ];
        let nodes = [join.left, join.right];
        let mut sides = [0, 1].map(|side| {
            let cap = cap.filter(|cap| {
                keeps_rows[side] && is_within(cap, &self.graph.nodes[nodes[side]].vars)
            });
            self.visit(nodes[side], cap)
        });
        let catalog = |leaf: &LeafId| &self.graph.leaves[*leaf].name.catalog;
        let mut catalogs = sides
            .iter()
            .flat_map(|side| side.leaves.first().into_iter().chain(side.leaves.last()))
            .map(catalog);
        let is_one_catalog = catalogs
            .next()
            .is_none_or(|first| catalogs.all(|other| other == first));
        let places = sides.each_ref().map(|side| {
            if self.source_of(side).is_some() {
                side.place
            } else {
                Place::Trino
            }
        });
        if is_one_catalog && !places.contains(&Place::Trino) && join.kind != JoinKind::Apply {
            let [mut flow, right] = sides;
            flow.leaves.extend(right.leaves);
            flow.has_projection |= right.has_projection;
            self.step(
                &mut flow,
                Operation::Join,
                join.span,
                |judge, source, flow| {
                    Reply::worst([
                        judge.join_reply(source, join, flow),
                        place_reply(right.place),
                    ])
                },
            );
            return flow;
        }
        for side in sides.iter_mut().filter(|_| join.kind != JoinKind::Apply) {
            self.step(
                side,
                Operation::Join,
                join.span,
                |_, _, _| match is_one_catalog {
                    true => Reply::blocked(Blocker::OtherSide, "Trino computes its other side"),
                    false => Reply::blocked(
                        Blocker::OtherCatalog,
                        "its other side is in another catalog",
                    ),
                },
            );
        }
        let [mut left, right] = sides;
        left.leaves.extend(right.leaves);
        Flow::in_trino(left.leaves)
    }

    fn join_reply(&self, source: &Source<'_>, join: &Join, flow: &Flow) -> Reply {
        let span = join.span.unwrap_or(self.graph.leaves[flow.leaves[0]].span);
        let kind = match join.kind {
            JoinKind::Left => "left",
            JoinKind::Right => "right",
            JoinKind::Full => "full",
            _ => "inner",
        };
        let is_equality = |term: &Term| term.op == Op::Compare(Comparison::Equal);
        let shape = match () {
            _ if join.on.is_empty()
                || kind == "inner" && !join.on.iter().any(|it| is_equality(&it.term)) =>
            {
                Reply::blocked(Blocker::Part(span), "it has no equality between its sides")
            }
            _ if flow.has_projection => {
                Reply::blocked(Blocker::Part(span), "Trino computes a column of one side")
            }
            _ => Reply::plain(Outcome::Enforced),
        };
        let conditions = join.on.iter().filter_map(|condition| {
            let mut term = condition.term.clone();
            let span = self.graph.origins[condition.origin].span;
            // The engine computes each side of an equality below the join, where a source may take it as a column.
            if is_equality(&term) && !term.is_unknown {
                let as_column = |arg: &Term| {
                    self.is_selectable(source, arg)
                        .then(|| Term::column(arg.vars.start, arg.ty.clone()))
                };
                let Some(columns) = term.args.iter().map(as_column).collect() else {
                    return Some(Reply::blocked(
                        Blocker::Part(span),
                        "a join key is computed or converted by Trino",
                    ));
                };
                term = term.with_args(columns);
                let key =
                    Question::new(Topic::Join, &["key"]).of(&term.args[0].ty, Default::default());
                if let (Outcome::Enforced, Some(rule)) = source.connector.ask(key)
                    && !rule.on.is_empty()
                {
                    return None;
                }
            }
            let obstacle = self.obstacle(source, &term)?;
            let blocked = Reply::blocked(
                Blocker::Part(span),
                format!("{} is not sent in a join condition", label(&obstacle.part)),
            );
            Some(if obstacle.is_unknown || term.is_unknown {
                Reply::plain(Outcome::Unknown)
            } else {
                Reply {
                    remedy: obstacle.remedy,
                    ..blocked
                }
            })
        });
        Reply::worst(
            [
                Reply::to(source, Question::new(Topic::Join, &[kind]), span, || {
                    "a join".into()
                }),
                shape,
            ]
            .into_iter()
            .chain(conditions),
        )
    }
}

/// What the state of its input means for an operation.
fn place_reply(place: Place) -> Reply {
    match place {
        Place::Filtered(span) => {
            Reply::blocked(Blocker::Filter(span), "a filter below it stays in Trino")
        }
        Place::Eligible => Reply::plain(Outcome::Eligible),
        Place::Unknown => Reply::plain(Outcome::Unknown),
        Place::Source | Place::Trino => Reply::plain(Outcome::Enforced),
    }
}

fn is_within(cap: &Cap, vars: &std::ops::Range<u32>) -> bool {
    cap.keys
        .iter()
        .all(|(key, _)| key.as_var().is_some() && key.is_within(vars))
}
