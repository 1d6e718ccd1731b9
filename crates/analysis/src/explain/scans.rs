//! What each source takes over.

use catalog::Price;
use catalog::connectors::Outcome;
use plan::{Filter, Remedy, ScanVerdict, Verdict};
use serde::Serialize;

use super::Reads;

#[derive(Serialize)]
pub struct Scan {
    pub table: String,
    pub connector: Option<String>,
    /// The view that the statement reads it through.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub view: Option<String>,
    pub filter: Option<&'static str>,
    pub predicates: Vec<Predicate>,
    pub pushed: Option<Vec<&'static str>>,
    pub operations: Vec<Operation>,
    pub reads: Option<Reads>,
    #[serde(skip)]
    pub reads_every_partition: bool,
}

#[derive(Serialize)]
pub struct Predicate {
    pub text: String,
    pub verdict: Option<&'static str>,
    pub reason: String,
    /// The verdict in an editor's words.
    #[serde(skip)]
    pub label: &'static str,
}

#[derive(Serialize)]
pub struct Operation {
    pub operation: &'static str,
    pub verdict: Option<&'static str>,
    pub reason: String,
}

/// The verdict on an operation that the source may or may not receive.
pub const ELIGIBLE: &str = "eligible";

fn with_remedy(reason: String, remedy: Option<&Remedy>) -> String {
    match remedy {
        Some(Remedy {
            session_property,
            value,
        }) => format!("{reason} (unless {session_property} is {value})"),
        None => reason,
    }
}

impl Scan {
    pub(super) fn new(scan: &ScanVerdict, price: Option<Price>) -> Scan {
        let predicate = |it: &plan::Predicate| {
            let inferred = if it.is_inferred {
                "inferred for this table; "
            } else {
                ""
            };
            let indexing = match it.indexing {
                plan::Indexing::Unknown => String::new(),
                plan::Indexing::Served => "; an index serves it".to_owned(),
                plan::Indexing::Unserved(why) => format!("; not indexed, as {why}"),
            };
            let reason =
                with_remedy(format!("{inferred}{}", it.reason), it.remedy.as_ref()) + &indexing;
            Predicate {
                text: it.text.clone(),
                verdict: it.verdict.map(Verdict::name),
                label: ide::verdict_label(scan, it),
                reason,
            }
        };
        let operation = |step: &plan::Step| Operation {
            operation: step.operation.name(),
            verdict: match step.outcome {
                Outcome::Enforced => Some(Verdict::Enforced.name()),
                Outcome::Pruning => Some(Verdict::Pruning.name()),
                Outcome::Eligible => Some(ELIGIBLE),
                Outcome::None => Some(Verdict::None.name()),
                Outcome::Unknown => None,
            },
            reason: with_remedy(step.reason.clone(), step.remedy.as_ref()),
        };
        Scan {
            table: scan.table.to_string(),
            connector: scan.connector.as_ref().map(ToString::to_string),
            view: scan.view.as_ref().map(ToString::to_string),
            filter: scan.filter.map(Filter::name),
            predicates: scan.predicates.iter().map(predicate).collect(),
            pushed: scan
                .pushed
                .as_ref()
                .map(|pushed| pushed.iter().map(|operation| operation.name()).collect()),
            operations: scan.steps.iter().map(operation).collect(),
            reads: scan.reads.map(|it| Reads::new(it, price)),
            reads_every_partition: scan
                .partitioning
                .as_ref()
                .is_some_and(|it| it.is_read_in_full),
        }
    }
}
