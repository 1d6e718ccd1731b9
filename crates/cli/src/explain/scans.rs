//! What each source takes over, as a tree.

use analysis::explain::{ELIGIBLE, Scan, Verdict};

const MAX_TERM_CHARACTERS: usize = 60;

pub fn lines(scan: &Scan) -> Vec<String> {
    let connector = scan
        .connector
        .as_ref()
        .map(|name| format!(" ({name})"))
        .unwrap_or_default();
    let view = scan
        .view
        .as_ref()
        .map(|name| format!(" through {name}"))
        .unwrap_or_default();
    let filter = scan
        .filter
        .map_or("no verdict".into(), |filter| format!("filter {filter}"));
    let partitions = if scan.reads_every_partition {
        ", reads every partition"
    } else {
        ""
    };
    let mut lines = vec![format!(
        "scan {}{connector}{view}: {filter}{partitions}",
        scan.table
    )];

    let filters = scan.predicates.iter().map(|it| {
        (
            it.verdict,
            super::text::shortened(&it.text, MAX_TERM_CHARACTERS),
            &it.reason,
        )
    });
    let operations = scan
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
