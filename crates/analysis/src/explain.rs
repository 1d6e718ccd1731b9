//! What is known of a statement: its columns, what each source takes over, and the order of its joins.
//!
//! The parts that derive `Serialize` are the public JSON of `sql-lsp explain`.

mod joins;
mod markdown;
mod reads;
mod scans;

pub use joins::{Joins, OrderedBy};
pub use plan::Verdict;
pub use reads::Reads;
pub use scans::{ELIGIBLE, Scan};
use semantics::tree::{ColumnId, Lineage, StatementKind, Tree};
use semantics::{Db, Located, Severity, SourceFile, Statement};
use serde::Serialize;
use syntax::TextSize;

pub struct Explanation {
    /// `None` if the statement has no query.
    pub output: Option<Output>,
    pub scans: Vec<Scan>,
    /// The sum of its scans, if all of them are known.
    pub reads: Option<Reads>,
    pub joins: Vec<Joins>,
}

/// The columns that a query returns, or that `INSERT` or `CREATE … AS` takes from its query.
pub struct Output {
    pub columns: Vec<Column>,
    /// There are more columns, which are not known.
    pub is_open: bool,
}

#[derive(Serialize)]
pub struct Column {
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub ty: Option<String>,
    /// The table columns that its value is computed from.
    pub from: Option<Vec<String>>,
    #[serde(skip)]
    pub is_nullable: bool,
}

/// A statement of a file.
pub struct Entry<'db> {
    pub start: TextSize,
    /// As it renders.
    pub sql: &'db str,
    pub explanation: Explanation,
    pub errors: Vec<Refusal>,
}

/// Why Trino would refuse a statement.
pub struct Refusal {
    pub code: &'static str,
    pub message: String,
    pub start: TextSize,
}

/// Every statement of a file. Of a template, those of its first variant.
pub fn file(db: &Db, file: SourceFile) -> Vec<Entry<'_>> {
    let rendered = semantics::render(db, file);
    let start_in_source = |range| rendered.map.to_source(range).start();
    let statements = semantics::statements(db, file);
    let entry = |&Located { statement, range }| Entry {
        start: start_in_source(range),
        sql: &rendered.sql[range],
        explanation: Explanation::new(db, statement),
        errors: Vec::new(),
    };
    let mut entries: Vec<Entry> = statements.iter().map(entry).collect();
    let errors = lint::errors(db, file).into_iter();
    for error in errors.filter(|it| it.severity == Severity::Error) {
        // An error between two statements, such as a missing `;`, goes with the earlier one.
        let begun = statements.partition_point(|it| it.range.start() <= error.range.start());
        if let Some(entry) = entries.get_mut(begun.saturating_sub(1)) {
            entry.errors.push(Refusal {
                code: error.code,
                message: error.message,
                start: start_in_source(error.range),
            });
        }
    }
    entries
}

/// The statement at an offset.
pub fn at(db: &Db, file: SourceFile, offset: TextSize) -> Option<Explanation> {
    Some(Explanation::new(db, ide::statement_at(db, file, offset)?))
}

impl Explanation {
    fn new(db: &Db, statement: Statement<'_>) -> Explanation {
        let verdicts = plan::pushdown(db, statement);
        let price = statement.file(db).settings(db).price;
        Explanation {
            output: output(
                &semantics::analyze(db, statement).tree,
                statement.settings(db).release(),
            ),
            scans: verdicts
                .scans
                .iter()
                .map(|scan| Scan::new(scan, price))
                .collect(),
            reads: verdicts.reads().map(|it| Reads::new(it, price)),
            joins: joins::of(db, statement),
        }
    }

    /// `None` unless it has a query, all of whose columns are known.
    pub fn all_columns(&self) -> Option<&[Column]> {
        let output = self.output.as_ref()?;
        (!output.is_open).then_some(&output.columns)
    }
}

fn output(tree: &Tree, release: catalog::Release) -> Option<Output> {
    let query = match tree.statement.kind {
        // `EXPLAIN` and `PREPARE` do not return the rows of the query in them.
        _ if tree.statement.is_wrapped => return None,
        StatementKind::Query(query) | StatementKind::Insert { query, .. } => query,
        StatementKind::Create { query, .. } => query?,
        _ => return None,
    };
    let mut lineage = Lineage::new(tree);
    let describe = |&id: &ColumnId| {
        let column = &tree[id];
        let sources = lineage.sources(id);
        Column {
            name: column.name.as_ref().map(ToString::to_string),
            ty: column.ty.is_known().then(|| column.ty.spelled_for(release)),
            from: sources.map(|all| all.iter().map(ToString::to_string).collect()),
            is_nullable: column.is_nullable,
        }
    };
    Some(Output {
        columns: tree[query].columns.iter().map(describe).collect(),
        is_open: tree[query].is_open,
    })
}
