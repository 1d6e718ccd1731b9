//! An explanation as Markdown, for an editor.

use ide::markdown::{aligned, block, code, message};
use lint::{bytes_text, rows_text};

use super::{Column, Explanation, Joins, Output, Scan};

impl Explanation {
    pub fn markdown(&self) -> String {
        let mut paragraphs = vec!["## Columns".to_owned()];
        paragraphs.push(match &self.output {
            Some(output) => columns(output),
            None => "It returns no rows of a query.".into(),
        });
        paragraphs.extend(self.scans.iter().flat_map(scan));
        paragraphs.extend(self.joins.iter().flat_map(joins));
        paragraphs.join("\n\n") + "\n"
    }
}

fn columns(output: &Output) -> String {
    let row = |column: &Column| {
        let name = column
            .name
            .as_deref()
            .map_or("(no name)".into(), syntax::quote_identifier);
        let ty = match &column.ty {
            None => "(type not known)".to_owned(),
            Some(ty) if column.is_nullable => ty.clone(),
            Some(ty) => format!("{ty} NOT NULL"),
        };
        (name.into_owned(), ty)
    };
    let rows: Vec<_> = output.columns.iter().map(row).collect();
    let mut text = aligned(&rows);
    if output.is_open {
        text += "\n-- and columns that are not known";
    }
    block(text.trim_start())
}

fn scan(scan: &Scan) -> Vec<String> {
    let mut facts = Vec::new();
    facts.push(match &scan.connector {
        Some(connector) => format!("Connector: {}.", code(connector)),
        None => "Its connector is not known: name it under `[catalogs]` in `sql-lsp.toml`.".into(),
    });
    if let Some(view) = &scan.view {
        facts.push(format!("Read through {}.", code(view)));
    }
    facts.push(format!("Filter: {}.", scan.filter.unwrap_or("not known")));
    if let Some(pushed) = scan.pushed.as_ref().filter(|it| !it.is_empty()) {
        facts.push(format!("Also pushed down: {}.", pushed.join(", ")));
    }
    if scan.reads_every_partition {
        facts.push("It reads every partition.".into());
    }
    if let Some(reads) = &scan.reads {
        facts.push(format!("It reads {reads}."));
    }
    let mut paragraphs = vec![format!("## Scan of {}", code(&scan.table)), facts.join(" ")];
    let predicates: Vec<String> = scan
        .predicates
        .iter()
        .map(|it| {
            format!(
                "- {}: **{}**, {}.",
                code(&it.text),
                it.label,
                message(&it.reason)
            )
        })
        .collect();
    if !predicates.is_empty() {
        paragraphs.push(predicates.join("\n"));
    }
    paragraphs
}

fn joins(joins: &Joins) -> Vec<String> {
    let rows = rows_text(joins.best.rows as f64);
    let summary = format!("About {rows}: {}.", joins.ordered_by.cause());
    let orders: Vec<String> = joins
        .orders()
        .map(|(label, it)| {
            let memory = bytes_text(it.memory as f64);
            format!("- {label}: {}, {memory} in memory", code(&it.order))
        })
        .collect();
    vec!["## Joins".into(), summary, orders.join("\n")]
}

#[cfg(test)]
mod tests {
    use catalog::{CatalogSettings, Settings};

    fn markdown_at_start(sql: &str) -> String {
        let mut settings = Settings::default();
        let postgresql = CatalogSettings {
            connector: "postgresql".into(),
            ..CatalogSettings::default()
        };
        settings.catalogs.insert("pg".into(), postgresql);
        let ddl = ["CREATE TABLE pg.s.t (id bigint)".into()];
        let (db, file) = crate::standalone(settings, &ddl, sql.into());
        crate::explain::at(&db, file, 0.into()).unwrap().markdown()
    }

    #[test]
    fn lists_the_columns_and_verdicts_of_the_statement_at_the_cursor() {
        let text = markdown_at_start("SELECT id FROM pg.s.t WHERE id = 1; SELECT 2");
        let start = "## Columns\n\n```sql\nid  bigint\n```\n\n## Scan of `pg.s.t`";
        assert!(text.starts_with(start), "{text}");
        assert!(text.contains("- `id = 1`: **pushed down**"), "{text}");
    }

    #[test]
    fn says_that_some_columns_are_not_known() {
        let text = markdown_at_start("SELECT 1 AS n, * FROM pg.s.other");
        assert!(
            text.contains("NOT NULL\n-- and columns that are not known"),
            "{text}"
        );
    }

    #[test]
    fn shows_the_order_of_joins() {
        let text = markdown_at_start(
            "SELECT 1 FROM tpch.sf1.nation n JOIN tpch.sf1.region r ON n.regionkey = r.regionkey",
        );
        assert!(text.contains("## Joins\n\nAbout 25 rows"), "{text}");
    }
}
