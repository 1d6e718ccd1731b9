//! Offers a source the filters that lie directly above it.

use catalog::connectors::{Outcome, Question, Topic};
use catalog::{Name, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::tree::Span;

use super::causes;
use super::result::*;
use super::source::{Judge, Source, Summary};
use crate::graph::{Conjunct, LeafId, Role};
use logic::calendar;
use logic::domain::{Cut, Domain, Shape};
use logic::extract::{Extraction, extract};
use logic::term::{Op, Term};
use logic::unwrap::unwrap_in_utc;
use logic::value::Value;

/// What becomes of a domain, an expression, or a term made of those.
#[derive(Clone)]
struct Answer {
    verdict: Option<Verdict>,
    cause: Cause,
    reason: String,
    remedy: Option<Remedy>,
    prunes_partitions: bool,
}

impl Answer {
    fn new(verdict: Option<Verdict>, cause: Cause, reason: impl Into<String>) -> Answer {
        Answer {
            verdict,
            cause,
            reason: reason.into(),
            remedy: None,
            prunes_partitions: false,
        }
    }

    fn unknown(reason: &str) -> Answer {
        Answer::new(None, Cause::Unknown, reason)
    }

    fn held(barrier: Barrier) -> Answer {
        Answer::new(Some(Verdict::None), Cause::Held(barrier), barrier.reason())
    }

    /// The weaker of two parts gives the reason.
    fn and(self, other: Answer) -> Answer {
        let (weak, strong) = if other.verdict < self.verdict {
            (other, self)
        } else {
            (self, other)
        };
        let prunes_partitions = weak.prunes_partitions || strong.prunes_partitions;
        match (weak.verdict, strong.verdict) {
            (Some(Verdict::None), Some(Verdict::Pruning | Verdict::Enforced)) => {
                let reason = "the source gets a part of it, and Trino checks the whole";
                Answer {
                    remedy: weak.remedy,
                    prunes_partitions,
                    ..Answer::new(Some(Verdict::Pruning), Cause::Accepted, reason)
                }
            }
            _ => Answer {
                prunes_partitions,
                ..weak
            },
        }
    }
}

/// What the filters over a source leave to Trino.
pub(super) enum Left {
    Nothing,
    Filter(Span),
    Unknown,
    /// No row can pass them.
    NoRows,
}

const UNSETTLED: &str = "no public source settles it, or a setting is not known";

impl Judge<'_> {
    /// `leaves` make up one query to one source. With `is_blocked`, another filter already lies between.
    pub(super) fn offer_filters(
        &mut self,
        leaves: &[LeafId],
        conjuncts: &[Conjunct],
        is_blocked: bool,
    ) -> Left {
        let Some(source) = &self.sources[leaves[0]] else {
            return Left::Unknown;
        };
        let mut filters: Vec<Conjunct> = conjuncts
            .iter()
            .filter(|it| it.role == Role::Filter)
            .cloned()
            .collect();
        let Some(mut answers) = self.answers(source, &filters, is_blocked) else {
            return self.no_rows(leaves);
        };
        // What stays is simplified and offered again.
        let mut kept = answers.iter().enumerate().filter(|(_, it)| {
            it.as_ref()
                .is_some_and(|it| it.verdict != Some(Verdict::Enforced))
        });
        if let (Some((only, _)), None) = (kept.next(), kept.next())
            && filters[only].term.op == Op::Or
        {
            let parts = self.graph.distribute(vec![filters.remove(only)]);
            filters.extend(parts);
            let Some(again) = self.answers(source, &filters, is_blocked) else {
                return self.no_rows(leaves);
            };
            answers = again;
        }

        let columns = filters
            .iter()
            .flat_map(|it| it.term.columns())
            .collect::<FxHashSet<_>>()
            .len();
        let mut summary = Summary::default();
        let mut left = Left::Nothing;
        for (conjunct, answer) in filters
            .iter()
            .zip(answers)
            .filter_map(|(conjunct, answer)| Some((conjunct, answer?)))
        {
            let is_kept = matches!(answer.verdict, Some(Verdict::None | Verdict::Pruning));
            summary.add(Summary {
                reaches_source: answer.verdict >= Some(Verdict::Pruning),
                is_kept,
                has_unknown: answer.verdict.is_none(),
            });
            left = match left {
                Left::Nothing | Left::Unknown if is_kept => {
                    Left::Filter(self.graph.origins[conjunct.origin].span)
                }
                Left::Nothing if answer.verdict.is_none() => Left::Unknown,
                left => left,
            };
            leaves
                .iter()
                .for_each(|leaf| self.record(*leaf, conjunct, answer.clone(), columns));
        }
        leaves
            .iter()
            .for_each(|leaf| self.findings(*leaf).summary.add(summary));
        let version = self.graph.version;
        let is_bounded = |column: &Term| {
            let mut on_column = filters.iter().filter(|it| it.term.vars == column.vars);
            on_column.any(|it| !extract(&it.term, version).domains.is_empty())
        };
        let notes = conjuncts
            .iter()
            .filter(|it| it.role != Role::Held(Barrier::BothSides) || !is_bounded(&it.term));
        notes.for_each(|conjunct| self.take_note(leaves[0], conjunct));
        left
    }

    /// The engine has more ways than we model to draw a bound from an `OR` that seems to stay above other operators.
    pub(super) fn allow_for_alternatives(&mut self, leaves: &[LeafId], conjuncts: &[Conjunct]) {
        for filter in conjuncts
            .iter()
            .filter(|it| it.role == Role::Filter && it.term.op == Op::Or)
        {
            if leaves
                .iter()
                .all(|leaf| self.partition_column(*leaf, &filter.term).is_none())
            {
                continue;
            }
            for (column, _) in extract(&filter.term, self.graph.version).domains {
                let Some((leaf, _)) = column
                    .columns()
                    .next()
                    .and_then(|var| self.table_column(var))
                else {
                    continue;
                };
                if leaves.contains(&leaf) && self.partition_column(leaf, &column).is_some() {
                    self.findings(leaf).may_name_partition = true;
                }
            }
        }
    }

    /// With a stand-in for the clock, ranges that seem to miss each other may well meet.
    fn no_rows(&mut self, leaves: &[LeafId]) -> Left {
        if !self.graph.reads_clock {
            return Left::NoRows;
        }
        leaves
            .iter()
            .for_each(|leaf| self.findings(*leaf).summary.has_unknown = true);
        Left::Unknown
    }

    fn take_note(&mut self, leaf: LeafId, conjunct: &Conjunct) {
        match conjunct.role {
            Role::Held(barrier)
                if conjunct.term.has_columns()
                    && !self.findings(leaf).places.contains_key(&conjunct.origin) =>
            {
                let answer = if conjunct.term.is_unknown {
                    Answer::unknown("a part of it is not known")
                } else {
                    self.held_answer(leaf, conjunct, barrier)
                };
                self.findings(leaf).summary.has_unknown |= conjunct.term.is_unknown;
                self.record(leaf, conjunct, answer, 0);
            }
            Role::JoinKey {
                may_be_listed,
                other,
            } if self.partition_column(leaf, &conjunct.term).is_some() => {
                self.findings(leaf).may_prune_partitions = true;
                self.findings(leaf)
                    .partition_keys
                    .push((conjunct.term.clone(), other));
                self.findings(leaf).may_name_partition |= may_be_listed;
            }
            _ => {}
        }
    }

    /// That a filter waits for a join is beside the point if the source would not take it anyway.
    fn held_answer(&self, leaf: LeafId, conjunct: &Conjunct, barrier: Barrier) -> Answer {
        let source = self.sources[leaf]
            .as_ref()
            .filter(|_| barrier == Barrier::MayFail);
        let if_offered = source.and_then(|source| {
            self.answers(source, std::slice::from_ref(conjunct), false)?
                .pop()?
        });
        if_offered
            .filter(|answer| answer.verdict == Some(Verdict::None))
            .unwrap_or_else(|| Answer::held(barrier))
    }

    fn partition_column(&self, leaf: LeafId, term: &Term) -> Option<Name> {
        let columns = || {
            self.sources[leaf]
                .iter()
                .flat_map(|source| source.layout.partition_columns())
        };
        columns().next()?;
        term.parts()
            .filter(|part| part.is_column_like())
            .filter_map(|part| self.path(part))
            .find(|path| columns().any(|it| it == path))
    }

    /// A written term that the engine has split in several is reported as one.
    fn record(&mut self, leaf: LeafId, conjunct: &Conjunct, mut answer: Answer, columns: usize) {
        let origin = &self.graph.origins[conjunct.origin];
        let is_filter = conjunct.role == Role::Filter;
        let mut partition_column = self.partition_column(leaf, &conjunct.term);
        let mut indexing = self.sources[leaf]
            .as_ref()
            .filter(|_| is_filter)
            .map_or(Indexing::Unknown, |it| {
                self.indexing(it, &conjunct.term, columns)
            });
        let is_hidden = |var| {
            self.table_column(var)
                .is_some_and(|(_, column)| column.is_hidden)
        };
        let picks_files =
            answer.verdict == Some(Verdict::Enforced) && conjunct.term.columns().any(is_hidden);
        let findings = self.findings(leaf);
        findings.may_name_partition |= is_filter && (partition_column.is_some() || picks_files);
        findings.may_prune_partitions |= answer.prunes_partitions;
        let place = *findings
            .places
            .entry(conjunct.origin)
            .or_insert(findings.predicates.len());
        let mut is_inferred = conjunct.is_inferred;
        if let Some(Predicate {
            verdict,
            cause,
            reason,
            remedy,
            prunes_partitions,
            ..
        }) = findings.predicates.get(place).cloned()
        {
            let earlier = &findings.predicates[place];
            answer = Answer {
                verdict,
                cause,
                reason,
                remedy,
                prunes_partitions,
            }
            .and(answer);
            partition_column = earlier.partition_column.clone().or(partition_column);
            indexing = earlier.indexing.and(indexing);
            is_inferred &= earlier.is_inferred;
        }
        let Answer {
            verdict,
            cause,
            reason,
            remedy,
            prunes_partitions,
        } = answer;
        let expr = origin.expr;
        let span = origin.span;
        let text = origin.text.to_string();
        let predicate = Predicate {
            expr,
            span,
            text,
            verdict,
            reason,
            cause,
            is_inferred,
            partition_column,
            prunes_partitions,
            remedy,
            indexing,
        };
        match findings.predicates.get_mut(place) {
            Some(earlier) => *earlier = predicate,
            None => findings.predicates.push(predicate),
        }
    }

    /// An answer for each filter but those that always hold. `None` if no row can pass.
    fn answers(
        &self,
        source: &Source<'_>,
        filters: &[Conjunct],
        is_blocked: bool,
    ) -> Option<Vec<Option<Answer>>> {
        let is_utc = self.offers_expressions && source.takes(Topic::Expression, "utc");
        let split = |term: &Term| {
            let answer = match () {
                _ if term.is_volatile => Answer::held(Barrier::Volatile),
                _ if term.is_unknown => Answer::unknown("a part of it is not known"),
                _ if !self.offers_anything => Answer::new(
                    Some(Verdict::None),
                    Cause::Inherent,
                    "the session allows no pushdown",
                ),
                _ if is_blocked || !term.columns().all(|var| self.remote.contains(&var)) => {
                    Answer::held(Barrier::Projection)
                }
                _ => return Ok(self.split(term, is_utc)),
            };
            Err(answer)
        };
        let splits: Vec<Result<Extraction, Answer>> =
            filters.iter().map(|filter| split(&filter.term)).collect();
        let domains_only = |it: &Extraction| Extraction {
            is_empty: it.is_empty,
            domains: it.domains.clone(),
            rest: Vec::new(),
        };
        let merged = Extraction::all_of(splits.iter().flatten().map(domains_only));
        if merged.is_empty {
            return None;
        }
        let by_column: FxHashMap<&Term, Answer> = merged
            .domains
            .iter()
            .map(|(column, domain)| (column, self.domain_answer(source, column, domain)))
            .collect();
        let answer = |split: Result<Extraction, Answer>| match split {
            Err(answer) => Some(answer),
            Ok(Extraction { domains, rest, .. }) => {
                let of_domains = domains.iter().map(|(column, _)| by_column[column].clone());
                of_domains
                    .chain(rest.iter().map(|term| self.expression_answer(source, term)))
                    .reduce(Answer::and)
            }
        };
        Some(splits.into_iter().map(answer).collect())
    }

    pub(super) fn split(&self, term: &Term, is_utc: bool) -> Extraction {
        let mut whole = extract(term, self.graph.version);
        let in_utc = |term: Term| {
            let unwrapped = is_utc
                .then(|| unwrap_in_utc(&term))
                .flatten()
                .map(|it| extract(&it, self.graph.version));
            unwrapped
                .filter(|it| it.rest.is_empty())
                .unwrap_or_else(|| Extraction {
                    rest: vec![term],
                    ..Extraction::default()
                })
        };
        let rest: Vec<Extraction> = whole.rest.drain(..).map(in_utc).collect();
        Extraction::all_of([whole].into_iter().chain(rest))
    }

    fn domain_answer(&self, source: &Source<'_>, column: &Term, domain: &Domain) -> Answer {
        let Some(threshold) = source.threshold() else {
            return Answer::unknown(UNSETTLED);
        };
        let path = self.path(column).unwrap_or_default();
        let shape = domain.shape();
        let aligned = |layout: &crate::layout::Layout| {
            Some(layout.is_identity(&path) || layout.is_aligned(&path, &column.ty, domain)?)
        };
        let is_aligned =
            aligned(&source.layout).or(source.layout.is_identity(&path).then_some(true));
        let Some(is_aligned) = is_aligned else {
            let unknown =
                Answer::unknown("whether its bounds fall on partition boundaries is not known");
            return Answer {
                prunes_partitions: true,
                ..unknown
            };
        };
        if source
            .old_layout
            .as_ref()
            .is_some_and(|old| is_aligned && aligned(old) != Some(true))
        {
            return Answer {
                prunes_partitions: true,
                ..Answer::unknown("older files may be partitioned in another way")
            };
        }
        let is_discrete = matches!(shape, Shape::Values | Shape::Nothing);
        let picks_partitions =
            source.layout.orders_by(&path) || is_discrete && source.layout.hashes_by(&path);
        let is_oversized = domain.count() > threshold;
        let traits = [
            (domain.has_null && shape != Shape::Nothing, "with-null"),
            (is_oversized, "oversized"),
            (source.layout.is_identity(&path), "partition"),
            (is_aligned, "aligned"),
            (picks_partitions, "transformed"),
            (
                column
                    .as_var()
                    .and_then(|var| self.table_column(var))
                    .is_some_and(|(_, it)| it.is_hidden),
                "hidden",
            ),
            (reaches_before_1583(&column.ty, domain), "before-1583"),
        ];
        let mut subjects = vec![match shape {
            Shape::Nothing => "null",
            Shape::Values => "values",
            Shape::Ranges => "range",
            Shape::Excluded => "excluded",
            Shape::Everything => "not-null",
        }];
        subjects.extend(traits.iter().filter(|it| it.0).map(|it| it.1));
        let question =
            Question::new(Topic::Domain, &subjects).of(&column.ty, self.collation(source, column));
        let (outcome, rule) = source.connector.ask(question);
        let (verdict, plain) = match outcome {
            Outcome::Enforced if picks_partitions || is_aligned => {
                (Verdict::Enforced, "it picks whole partitions")
            }
            Outcome::Enforced => (Verdict::Enforced, "the source applies it"),
            Outcome::Pruning => (Verdict::Pruning, "the source reads less by it"),
            Outcome::None => (Verdict::None, "the source takes no such filter"),
            Outcome::Eligible | Outcome::Unknown => return Answer::unknown(UNSETTLED),
        };
        let cause = match verdict {
            _ if rule.is_some_and(|rule| rule.on.iter().any(|it| it == "oversized")) => {
                Cause::Oversized {
                    ranges: domain.count(),
                    threshold,
                }
            }
            Verdict::None if self.takes_values(source, column) => Cause::Comparison,
            // A later release takes it, which is worth knowing.
            Verdict::None if rule.is_some_and(|rule| rule.until.is_some()) => Cause::Comparison,
            Verdict::None => Cause::Inherent,
            _ => Cause::Accepted,
        };
        Answer {
            remedy: source.remedy(question),
            prunes_partitions: picks_partitions
                && verdict > Verdict::None
                && shape != Shape::Everything,
            ..Answer::new(
                Some(verdict),
                cause,
                rule.and_then(|rule| rule.why.as_deref()).unwrap_or(plain),
            )
        }
    }

    /// Whether a plain equality on a column would get anywhere.
    fn takes_values(&self, source: &Source<'_>, column: &Term) -> bool {
        let question = Question::new(Topic::Domain, &["values"])
            .of(&column.ty, self.collation(source, column));
        !matches!(
            column.ty,
            Type::Array(_) | Type::Map(..) | Type::Row(_) | Type::Json
        ) && source.connector.ask(question).0 != Outcome::None
    }

    fn expression_answer(&self, source: &Source<'_>, term: &Term) -> Answer {
        let Some(obstacle) = self.obstacle(source, term) else {
            return Answer::new(
                Some(Verdict::Enforced),
                Cause::Accepted,
                "the source evaluates it",
            );
        };
        if obstacle.is_unknown {
            return Answer::unknown(UNSETTLED);
        }
        if term.op == Op::Like && matches!(term.args[1].as_constant(), Some(Value::Opaque(_))) {
            return Answer::unknown("its pattern is not known");
        }
        let (on_partitions, rule) = source
            .connector
            .ask(Question::new(Topic::Expression, &["partition"]));
        if let Some(rule) = rule.filter(|_| {
            on_partitions == Outcome::Pruning && self.can_rule_out_partitions(source, term)
        }) {
            let reason = rule.why.as_deref().unwrap_or_default();
            return Answer {
                prunes_partitions: true,
                ..Answer::new(Some(Verdict::Pruning), Cause::PartitionExpression, reason)
            };
        }
        if let (Outcome::Pruning, Some(rule)) = source
            .connector
            .ask(Question::new(Topic::Expression, &["path"]))
            && self.is_ruled_out_by(term, &|column| column == "$path")
        {
            let reason = rule.why.as_deref().unwrap_or_default();
            return Answer {
                prunes_partitions: true,
                ..Answer::new(Some(Verdict::Pruning), Cause::PartitionExpression, reason)
            };
        }
        let (mut cause, mut reason) = causes::of_expression(term);
        if cause != Cause::Wrapped && source.takes(Topic::Expression, "column") {
            let what = obstacle.why.map_or_else(
                || {
                    format!(
                        "{} cannot be sent as part of an expression",
                        causes::label(&obstacle.part)
                    )
                },
                str::to_owned,
            );
            reason = format!("{reason}, and {what}");
        }
        if !term
            .parts()
            .any(|part| part.is_column_like() && self.takes_values(source, part))
        {
            cause = Cause::Inherent;
        }
        let prunes_partitions =
            on_partitions == Outcome::Pruning && self.branches_on_partition(source, term);
        Answer {
            remedy: obstacle.remedy,
            prunes_partitions,
            ..Answer::new(Some(Verdict::None), cause, reason)
        }
    }
}

fn reaches_before_1583(ty: &Type, domain: &Domain) -> bool {
    let is_early = |(low, _): &(Cut, Cut)| match low {
        Cut::At(value, _) => value.as_exact() < calendar::midnight(1583, 1, 1),
        _ => true,
    };
    matches!(ty, Type::Timestamp { .. })
        && domain.ranges().and_then(<[_]>::first).is_some_and(is_early)
}
