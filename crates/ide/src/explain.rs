//! Reports on the statement at the cursor.

use semantics::{Db, SourceFile};
use syntax::TextSize;

use crate::hover::column_list;
use crate::markdown::{code, message};
use crate::site::Site;
use crate::verdicts;

/// Markdown: the statement's output columns, and what each source takes over.
pub fn explain(db: &Db, file: SourceFile, offset: TextSize) -> Option<String> {
    let (site, _) = Site::at(db, file, offset)?;
    let tree = site.tree;
    let mut paragraphs = vec!["## Columns".to_owned()];
    paragraphs.push(match tree.output() {
        Some(output) => column_list(tree, &tree[output].columns, tree[output].is_open),
        None => "It returns no rows of a query.".into(),
    });
    for scan in &plan::pushdown(db, site.statement).scans {
        paragraphs.push(format!("## Scan of {}", code(&scan.table)));
        let pushed = scan
            .pushed
            .iter()
            .flatten()
            .map(|it| it.name())
            .collect::<Vec<_>>()
            .join(", ");
        let facts = [
            scan.connector
                .as_ref()
                .map(|connector| format!("Connector: {}.", code(connector))),
            scan.view
                .as_ref()
                .map(|view| format!("Read through {}.", code(view))),
            Some(format!(
                "Filter: {}.",
                scan.filter.map_or("not known", |it| it.name())
            )),
            (!pushed.is_empty()).then(|| format!("Also pushed down: {pushed}.")),
        ];
        paragraphs.push(facts.into_iter().flatten().collect::<Vec<_>>().join(" "));
        let predicates = scan.predicates.iter().map(|it| {
            format!(
                "- {}: **{}**, {}.",
                code(&it.text),
                it.verdict.map_or("not known", verdicts::label),
                message(&it.reason)
            )
        });
        paragraphs.extend(
            Some(predicates.collect::<Vec<_>>().join("\n")).filter(|list| !list.is_empty()),
        );
    }
    Some(paragraphs.join("\n\n") + "\n")
}

pub fn syntax_tree(db: &Db, file: SourceFile, offset: TextSize) -> Option<String> {
    Some(syntax::dump_tree(&Site::at(db, file, offset)?.0.root))
}

pub fn resolved_tree(db: &Db, file: SourceFile, offset: TextSize) -> Option<String> {
    Some(Site::at(db, file, offset)?.0.tree.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    #[test]
    fn explains_the_statement_at_the_cursor() {
        let fixture = Fixture::new(
            "CREATE TABLE pg.s.t (id bigint); SELECT id $0FROM pg.s.t WHERE id = 1; SELECT 2",
        );
        let text = explain(fixture.db(), fixture.file, fixture.offset).unwrap();
        assert!(
            text.starts_with("## Columns\n\n```sql\nid  bigint\n```\n\n## Scan of `pg.s.t`"),
            "{text}"
        );
        assert!(text.contains("- `id = 1`: **pushed down**"), "{text}");
    }
}
