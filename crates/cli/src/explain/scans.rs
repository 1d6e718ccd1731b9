//! What each source takes over, as JSON and as a tree.

use catalog::connectors::Outcome;
use plan::{Filter, Remedy, ScanVerdict, Verdict};
use serde::Serialize;

const MAX_TERM_CHARACTERS: usize = 60;

#[derive(Serialize)]
pub struct Scan {
    table: String,
    connector: Option<String>,
    /// The view that the statement reads it through.
    #[serde(skip_serializing_if = "Option::is_none")]
    view: Option<String>,
    filter: Option<&'static str>,
    predicates: Vec<Predicate>,
    pushed: Option<Vec<&'static str>>,
    operations: Vec<Operation>,
    #[serde(skip)]
    reads_every_partition: bool,
}

#[derive(Serialize)]
struct Predicate {
    text: String,
    verdict: Option<&'static str>,
    reason: String,
}

#[derive(Serialize)]
struct Operation {
    operation: &'static str,
    verdict: Option<&'static str>,
    reason: String,
}

const ELIGIBLE: &str = "eligible";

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
    pub fn new(scan: &ScanVerdict) -> Scan {
        let predicate = |it: &plan::Predicate| {
            let inferred = if it.is_inferred {
                "inferred for this table; "
            } else {
                ""
            };
            let unindexed = it
                .unindexed
                .map(|why| format!("; not indexed, as {why}"))
                .unwrap_or_default();
            let reason =
                with_remedy(format!("{inferred}{}", it.reason), it.remedy.as_ref()) + &unindexed;
            Predicate {
                text: it.text.clone(),
                verdict: it.verdict.map(Verdict::name),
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
            reads_every_partition: scan
                .partitioning
                .as_ref()
                .is_some_and(|it| it.is_read_in_full),
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let connector = self
            .connector
            .as_ref()
            .map(|name| format!(" ({name})"))
            .unwrap_or_default();
        let view = self
            .view
            .as_ref()
            .map(|name| format!(" through {name}"))
            .unwrap_or_default();
        let filter = self
            .filter
            .map_or("no verdict".into(), |filter| format!("filter {filter}"));
        let partitions = if self.reads_every_partition {
            ", reads every partition"
        } else {
            ""
        };
        let mut lines = vec![format!(
            "scan {}{connector}{view}: {filter}{partitions}",
            self.table
        )];

        let filters = self.predicates.iter().map(|it| {
            (
                it.verdict,
                super::text::shortened(&it.text, MAX_TERM_CHARACTERS),
                &it.reason,
            )
        });
        let operations = self
            .operations
            .iter()
            .map(|it| (it.verdict, it.operation.to_owned(), &it.reason));
        let items: Vec<_> = filters.chain(operations).collect();
        let width = items
            .iter()
            .map(|(_, text, _)| text.chars().count())
            .max()
            .unwrap_or(0);
        let groups = [
            (Some(Verdict::Enforced.name()), "the source gets"),
            (
                Some(Verdict::Pruning.name()),
                "the source gets, and Trino repeats",
            ),
            (Some(ELIGIBLE), "the source may get"),
            (Some(Verdict::None.name()), "Trino keeps"),
            (None, "not known"),
        ];
        let mut groups = groups
            .iter()
            .filter(|(verdict, _)| items.iter().any(|item| item.0 == *verdict))
            .peekable();
        while let Some((verdict, title)) = groups.next() {
            let (branch, trunk) = if groups.peek().is_some() {
                ("├─", "│ ")
            } else {
                ("└─", "  ")
            };
            lines.push(format!("{branch} {title}"));
            let mut members = items.iter().filter(|item| item.0 == *verdict).peekable();
            while let Some((_, text, reason)) = members.next() {
                let twig = if members.peek().is_some() {
                    "├─"
                } else {
                    "└─"
                };
                lines.push(format!("{trunk} {twig} {text:width$}  {reason}"));
            }
        }
        lines
    }
}
