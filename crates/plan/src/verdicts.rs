//! Says what each source takes over from a statement.

mod result;

use catalog::connectors::{Collation, Connector, Outcome, Question, Topic};
pub use result::*;
use semantics::Statement;
use semantics::tree::{ExprId, ExprKind, ScanKind, Tree};

#[salsa::tracked]
pub fn pushdown<'db>(db: &'db dyn salsa::Database, statement: Statement<'db>) -> Pushdown {
    let analysis = semantics::analyze(db, statement);
    let (tree, settings) = (&analysis.tree, statement.file(db).project(db).settings(db));
    let scans = tree.table_scans().map(|(id, table)| {
        let connector = Connector::of(settings, &analysis.session.properties, &table.name.catalog);
        let filter = tree.scans().find_map(|(_, scan)| match scan.kind {
            ScanKind::Filter { input, predicate } if input == id => Some(predicate),
            _ => None,
        });
        let terms = filter.iter().flat_map(|it| match tree[*it].kind {
            ExprKind::And => tree[*it].operands.to_vec(),
            _ => vec![*it],
        });
        let predicates = terms.map(|term| {
            let verdict = connector.and_then(|connector| comparison_verdict(tree, connector, term));
            let reason = if verdict.is_some() { "it compares a column with a constant" } else { "it is not known" };
            let text = statement.syntax(db).text().slice(tree[term].span).to_string();
            Predicate { expr: Some(term), span: tree[term].span, text, verdict, reason: reason.into() }
        });
        ScanVerdict {
            scan: id,
            span: tree[id].span,
            table: table.name.clone(),
            view: None,
            connector: settings.connector(&table.name.catalog).map(Into::into),
            filter: None,
            predicates: predicates.collect(),
            pushed: None,
        }
    });
    Pushdown { scans: scans.collect() }
}

fn comparison_verdict(tree: &Tree, connector: Connector<'_>, term: ExprId) -> Option<Verdict> {
    let (ExprKind::Compare(_), &[left, right]) = (&tree[term].kind, &tree[term].operands[..]) else { return None };
    tree[left].as_column().filter(|_| matches!(tree[tree.written(right)].kind, ExprKind::Literal(_)))?;
    match connector.ask(Question::new(Topic::Domain, &["range"]).of(&tree[left].ty, Collation::default())).0 {
        Outcome::Enforced => Some(Verdict::Enforced),
        Outcome::Pruning => Some(Verdict::Pruning),
        _ => None,
    }
}
