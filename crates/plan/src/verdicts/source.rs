//! What is known of each table's source, and what has been found out about its scan.

use catalog::connectors::{Collation, Connector, Outcome, Question, SettingValue, Topic};
use catalog::{Column, Dialect, Name, Properties, Settings};
use rustc_hash::{FxHashMap, FxHashSet};

use super::result::*;
use crate::graph::{Graph, Leaf, LeafId, NodeId, OriginId, OtherSide};
use crate::layout::Layout;
use logic::term::{Op, Term, Var};

pub(super) struct Judge<'a> {
    pub graph: &'a Graph,
    pub settings: &'a Settings,
    /// For each leaf. `None` if nothing can be said of it.
    pub sources: Vec<Option<Source<'a>>>,
    /// For each leaf. `None` until it turns out to be read.
    pub findings: Vec<Option<Findings>>,
    /// The columns that a source gives, as opposed to those that Trino computes.
    pub remote: FxHashSet<Var>,
    /// A part of the plan gives no rows, so the engine may drop what is joined to it too.
    pub has_empty_part: bool,
    /// For each leaf, the node that reads it.
    pub table_nodes: FxHashMap<LeafId, NodeId>,
    pub offers_anything: bool,
    pub offers_expressions: bool,
    /// The engine may answer an aggregation from the list of partitions, and read no table.
    pub may_read_metadata: bool,
}

pub(super) struct Source<'a> {
    pub connector: Connector<'a>,
    pub layout: Layout,
    /// The layout that its oldest files may still have, if that is another.
    pub old_layout: Option<Layout>,
}

#[derive(Default)]
pub(super) struct Findings {
    pub predicates: Vec<Predicate>,
    pub places: FxHashMap<OriginId, usize>,
    pub steps: Vec<Step>,
    pub summary: Summary,
    /// A filter at the scan reads a partition column, or a join may give it one.
    pub may_name_partition: bool,
    pub may_prune_partitions: bool,
    /// The join keys that read a partition column, each with the side that may narrow it.
    pub partition_keys: Vec<(Term, Option<OtherSide>)>,
    /// How many more times Trino reads it, once for each further aggregate of distinct values.
    pub repeats: usize,
}

/// What the filters at a scan come to.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    pub reaches_source: bool,
    pub is_kept: bool,
    pub has_unknown: bool,
}

impl Summary {
    pub fn add(&mut self, other: Summary) {
        self.reaches_source |= other.reaches_source;
        self.is_kept |= other.is_kept;
        self.has_unknown |= other.has_unknown;
    }

    fn filter(self) -> Option<Filter> {
        match (self.reaches_source, self.is_kept) {
            (true, true) => Some(Filter::Partial),
            _ if self.has_unknown => None,
            (true, false) => Some(Filter::Enforced),
            (false, true) => Some(Filter::None),
            (false, false) => Some(Filter::Absent),
        }
    }
}

impl<'a> Source<'a> {
    fn of(leaf: &Leaf, settings: &'a Settings, session: &'a Properties) -> Option<Source<'a>> {
        let is_metadata = leaf.name.table.contains('$')
            || matches!(&*leaf.name.schema, "information_schema" | "system");
        let connector = Connector::of(settings, session, settings.serving_catalog(&leaf.name))
            .filter(|_| !leaf.is_vague && !is_metadata)?;
        let connector = connector.for_table(settings.dialect, leaf.table.as_ref()?)?;
        let facts = &connector.storage().pushdown;
        let layout = Layout::of(leaf.table.as_ref()?, facts)?;
        let old_layout = leaf
            .original
            .as_ref()
            .and_then(|table| Layout::of(table, facts))
            .filter(|old| *old != layout);
        Some(Source {
            connector,
            layout,
            old_layout,
        })
    }

    pub fn title(&self) -> &'static str {
        &self.connector.storage().title
    }

    pub fn threshold(&self) -> Option<usize> {
        match self.connector.value("threshold") {
            Some(SettingValue::Number(threshold)) => Some(threshold as usize),
            _ => self
                .connector
                .setting("threshold")
                .is_none()
                .then_some(usize::MAX),
        }
    }

    pub fn remedy(&self, question: Question<'_>) -> Option<Remedy> {
        let (setting, value) = self.connector.remedy(question)?;
        Some(Remedy {
            session_property: format!("{}.{}", self.connector.catalog, setting.session.as_ref()?),
            value,
        })
    }

    pub fn takes(&self, topic: Topic, subject: &str) -> bool {
        matches!(
            self.connector.ask(Question::new(topic, &[subject])).0,
            Outcome::Enforced | Outcome::Pruning
        )
    }

    fn requires_partition_filter(&self, schema: &str) -> bool {
        let covers_schema = match self.connector.value("partition-filter-schemas") {
            Some(SettingValue::Text(list)) => {
                list.is_empty() || list.split(',').any(|it| it.trim().to_lowercase() == schema)
            }
            _ => self.connector.setting("partition-filter-schemas").is_none(),
        };
        covers_schema
            && self.connector.value("partition-filter") == Some(SettingValue::Switch(true))
    }
}

impl<'a> Judge<'a> {
    pub fn new(graph: &'a Graph, settings: &'a Settings, session: &'a Properties) -> Judge<'a> {
        Judge {
            graph,
            settings,
            sources: graph
                .leaves
                .iter()
                .map(|leaf| Source::of(leaf, settings, session))
                .collect(),
            findings: graph.leaves.iter().map(|_| None).collect(),
            remote: FxHashSet::default(),
            has_empty_part: false,
            table_nodes: FxHashMap::default(),
            offers_anything: true,
            offers_expressions: true,
            may_read_metadata: false,
        }
    }

    pub fn findings(&mut self, leaf: LeafId) -> &mut Findings {
        self.findings[leaf].get_or_insert_default()
    }

    pub fn table_column(&self, var: Var) -> Option<(LeafId, &'a Column)> {
        let (leaf, index) = self.graph.vars[var as usize]?;
        Some((
            leaf,
            self.graph.leaves[leaf].table.as_ref()?.columns.get(index)?,
        ))
    }

    /// The dotted name of a table's column or of a field in one.
    pub fn path(&self, term: &Term) -> Option<Name> {
        match (&term.op, term.args.first().map(|row| &row.ty)) {
            (Op::Field(index), Some(catalog::Type::Row(fields))) => {
                let field = fields.get(*index)?.name.as_ref()?.to_lowercase();
                Some(format!("{}.{field}", self.path(&term.args[0])?).into())
            }
            _ => Some(self.table_column(term.as_var()?)?.1.name.clone()),
        }
    }

    /// Sensitive only if that of every column in a term is.
    pub fn collation(&self, source: &Source<'_>, term: &Term) -> Collation {
        let of = |var| {
            self.table_column(var).map(|(leaf, it)| {
                source
                    .connector
                    .collation(&self.graph.leaves[leaf].name, &it.name)
            })
        };
        let is_sensitive = term.has_columns()
            && term
                .columns()
                .all(|var| of(var) == Some(Collation::CaseSensitive));
        if is_sensitive {
            Collation::CaseSensitive
        } else {
            Collation::CaseInsensitive
        }
    }

    /// The verdict on each leaf. `None` for one that is not read.
    pub fn finish(&mut self) -> Vec<Option<ScanVerdict>> {
        let findings = std::mem::take(&mut self.findings).into_iter().enumerate();
        findings
            .map(|(leaf, findings)| Some(self.scan_verdict(leaf, findings?)))
            .collect()
    }

    fn scan_verdict(&self, id: LeafId, mut findings: Findings) -> ScanVerdict {
        let leaf = &self.graph.leaves[id];
        let mut verdict = ScanVerdict {
            view: leaf.view.clone(),
            ..ScanVerdict::unknown(leaf.scan, leaf.span, &leaf.name, self.settings)
        };
        let Some(source) = &self.sources[id] else {
            verdict.reads = self.whole_table(id);
            return verdict;
        };
        if leaf
            .implied
            .is_some_and(|topic| source.connector.offers(topic))
        {
            findings.steps.clear();
        } else if findings
            .steps
            .iter()
            .all(|step| step.outcome != Outcome::Unknown)
        {
            let sure = findings
                .steps
                .iter()
                .filter(|step| matches!(step.outcome, Outcome::Enforced | Outcome::Pruning));
            let mut pushed: Vec<Operation> = sure.map(|step| step.operation).collect();
            pushed.sort();
            pushed.dedup_by(|later, earlier| later == earlier || *earlier == Operation::TopN);
            verdict.pushed = Some(pushed);
        }
        let mut columns: Vec<Name> = source.layout.partition_columns().cloned().collect();
        columns.dedup();
        let is_sure =
            !findings.summary.has_unknown && !self.has_empty_part && !self.may_read_metadata;
        let estimate = self.estimate(id, source, &findings, is_sure);
        verdict.reads = estimate.as_ref().map(|it| it.reads);
        verdict.partitioning = (!columns.is_empty()).then(|| Partitioning {
            is_barely_pruned: estimate.is_some_and(|it| it.is_barely_pruned),
            is_joined: !findings.partition_keys.is_empty(),
            is_all_that_is_needed: self.needs_only_partition_columns(id, source),
            ordered_columns: columns
                .iter()
                .filter(|column| source.layout.orders_by(column))
                .cloned()
                .collect(),
            columns,
            is_read_in_full: is_sure
                && !findings.may_prune_partitions
                && source.old_layout.is_none(),
            lacks_required_filter: is_sure
                && !findings.may_name_partition
                && self.settings.dialect == Dialect::Trino
                && source.requires_partition_filter(&leaf.name.schema),
        });
        findings
            .predicates
            .sort_by_key(|predicate| predicate.span.start());
        verdict.is_utc = source.takes(Topic::Expression, "utc");
        ScanVerdict {
            filter: findings.summary.filter(),
            predicates: findings.predicates,
            steps: findings.steps,
            ..verdict
        }
    }
}
