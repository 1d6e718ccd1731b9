//! The queries that take a file from text to analysed statements.

use std::sync::{Arc, PoisonError};

use syntax::ast::{self, AstNode};
use syntax::{GreenNode, SyntaxError, SyntaxErrorKind, SyntaxNode, TextRange, TextSize};

use crate::schema::{self, Schemas};
use crate::tree::Tree;
use crate::{Db, Diagnostic, ErrorCode, Fix, Safety, Session, Severity, SourceFile, dialect_hint, resolve};

#[salsa::tracked(debug)]
pub struct Statement<'db> {
    #[returns(copy)]
    pub file: SourceFile,
    pub green: GreenNode,
    /// It has a syntax error.
    #[returns(copy)]
    pub is_broken: bool,
    /// As the statements before it leave it.
    #[tracked]
    pub session: Arc<Session>,
    /// How many statements before it in its file change the schema.
    #[tracked]
    #[returns(copy)]
    pub(crate) position: u32,
}

impl Statement<'_> {
    /// Its syntax as a tree of its own, in which ranges are [spans](crate::tree::Span).
    pub fn syntax(self, db: &Db) -> SyntaxNode {
        SyntaxNode::new_root(self.green(db).clone())
    }
}

/// A statement and its place in the file's SQL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Located<'db> {
    pub statement: Statement<'db>,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Analysis {
    pub tree: Tree,
    pub diagnostics: Vec<Diagnostic>,
    /// With the statement's own `WITH SESSION` applied.
    pub session: Arc<Session>,
}

impl Analysis {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

#[salsa::tracked]
pub fn render(db: &dyn salsa::Database, file: SourceFile) -> template::Rendered {
    template::render(file.text(db))
}

#[salsa::tracked(no_eq)]
pub fn parse(db: &dyn salsa::Database, file: SourceFile) -> syntax::Parse {
    let sql = &render(db, file).sql;
    let last = || file.last_parse(db).lock().unwrap_or_else(PoisonError::into_inner);
    let dialect = file.dialect(db);
    let before = last().take().filter(|(_, parse)| parse.dialect() == dialect);
    let parse = before.map_or_else(|| syntax::parse_as(sql, dialect), |(old, parse)| parse.reparse(&old, sql));
    *last() = Some((sql.clone(), parse.clone()));
    parse
}

#[salsa::tracked(returns(deref))]
pub fn statements<'db>(db: &'db dyn salsa::Database, file: SourceFile) -> Vec<Located<'db>> {
    let parse = parse(db, file);
    let nodes: Vec<ast::Statement> = parse.tree().statements().collect();
    let mut is_broken = vec![false; nodes.len()];
    for error in parse.errors() {
        // An error between two statements, such as a missing semicolon, counts against the first.
        let begun = nodes.partition_point(|node| node.syntax().text_range().start() <= error.range.start());
        if let Some(flag) = is_broken.get_mut(begun.saturating_sub(1)) {
            *flag = true;
        }
    }
    let mut session = Arc::new(Session::new(file.project(db).settings(db)));
    let mut position = 0;
    let locate = |(node, is_broken): (&ast::Statement, bool)| {
        let statement =
            Statement::new(db, file, node.syntax().green().to_owned(), is_broken, session.clone(), position);
        position += u32::from(schema::changes_schema(node));
        if let Some(changed) = session.after(node) {
            session = Arc::new(changed);
        }
        Located { statement, range: node.syntax().text_range() }
    };
    nodes.iter().zip(is_broken).map(locate).collect()
}

/// The last statement that starts at or before an offset in the file's SQL.
pub fn statement_at(db: &Db, file: SourceFile, offset: TextSize) -> Option<Located<'_>> {
    let statements = statements(db, file);
    statements[..statements.partition_point(|it| it.range.start() <= offset)].last().copied()
}

#[salsa::tracked(no_eq)]
pub fn analyze<'db>(db: &'db dyn salsa::Database, statement: Statement<'db>) -> Analysis {
    resolve::resolve(Schemas::new(db, statement), &statement.syntax(db), statement.is_broken(db))
}

/// Analyses one statement of other text as if it stood in `place`, without keeping the result.
pub fn analyze_text(db: &Db, place: Statement<'_>, statement: &ast::Statement, is_broken: bool) -> Analysis {
    resolve::resolve(Schemas::new(db, place), &SyntaxNode::new_root(statement.syntax().green().to_owned()), is_broken)
}

/// What parsing and analysis find in a file, with ranges in its SQL.
pub fn errors(db: &Db, file: SourceFile) -> Vec<Diagnostic> {
    let syntax_errors = parse(db, file).errors();
    let mut found: Vec<Diagnostic> = syntax_errors.iter().map(Diagnostic::from).collect();
    for &Located { statement, range } in statements(db, file) {
        let own = analyze(db, statement).diagnostics.iter().cloned().chain(schema::view_cycle(db, statement));
        // A name that touches a syntax error is most likely the other half of the same slip.
        let is_apart = |diagnostic: &Diagnostic| {
            let margin = TextRange::new(diagnostic.range.start(), diagnostic.range.end() + TextSize::new(1));
            !statement.is_broken(db) || syntax_errors.iter().all(|error| error.range.intersect(margin).is_none())
        };
        found.extend(own.map(|diagnostic| diagnostic.shifted(range.start())).filter(is_apart));
    }
    dialect_hint::add(db, file, &mut found);
    found
}

impl From<&SyntaxError> for Diagnostic {
    fn from(error: &SyntaxError) -> Diagnostic {
        let mut diagnostic = match error.kind {
            SyntaxErrorKind::Invalid => Diagnostic::error(ErrorCode::SyntaxError, error.range, &error.message),
            SyntaxErrorKind::TooDeep => {
                Diagnostic::new("nesting-too-deep", Severity::Warning, error.range, &error.message)
            }
        };
        diagnostic.fixes.extend(error.fix.iter().map(|fix| Fix {
            title: fix.title.clone(),
            safety: if fix.is_safe { Safety::Safe } else { Safety::Unsafe },
            edits: fix.edits.clone(),
        }));
        diagnostic
    }
}
