//! The queries that take a file from text to analysed statements.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, PoisonError};

use syntax::ast::{self, AstNode};
use syntax::{
    Direction, GreenNode, SyntaxError, SyntaxErrorKind, SyntaxKind, SyntaxNode, TextRange, TextSize,
};
use template::Origin;

use crate::schema::{self, Schemas};
use crate::tree::Tree;
use crate::{
    Db, Diagnostic, ErrorCode, Fix, Rendered, Safety, Session, Severity, SourceFile, dialect_hint,
    render, rendering, resolve,
};

#[salsa::tracked(debug)]
pub struct Statement<'db> {
    #[returns(copy)]
    pub file: SourceFile,
    #[returns(deref)]
    pub text: String,
    green: Green,
    /// It has a syntax error.
    #[returns(copy)]
    pub is_broken: bool,
    #[returns(copy)]
    pub(crate) templated: Templated,
    /// As the statements before it leave it.
    #[tracked]
    pub session: Arc<Session>,
    /// How many statements before it in its file change the schema.
    #[tracked]
    #[returns(copy)]
    pub(crate) position: u32,
}

/// The text tells statements apart, and is far quicker to hash than their trees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Green(GreenNode);

impl Hash for Green {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// What a template leaves open about a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Templated {
    variant: usize,
    pub has_holes: bool,
    /// A hole that was filled with nothing stands just before it.
    pub has_gap_before: bool,
    pub has_gap_after: bool,
    pub is_guessed: bool,
    pub is_incremental: bool,
}

/// One way that a file renders. A plain file has one.
#[derive(Clone, Copy)]
pub struct Variant<'db> {
    file: SourceFile,
    index: usize,
    pub rendered: &'db Rendered,
    pub parse: &'db syntax::Parse,
    pub statements: &'db [Located<'db>],
}

impl<'db> Statement<'db> {
    /// The variant of its file that it is in.
    pub fn variant(self, db: &'db Db) -> Variant<'db> {
        variant(db, self.file(db), self.templated(db).variant)
    }

    /// Its syntax as a tree of its own, in which ranges are [spans](crate::tree::Span).
    pub fn syntax(self, db: &Db) -> SyntaxNode {
        SyntaxNode::new_root(self.green(db).0.clone())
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
        self.diagnostics
            .iter()
            .any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// Functions that take a file and no variant mean the first.
pub fn variants(db: &Db, file: SourceFile) -> impl Iterator<Item = Variant<'_>> {
    (0..rendering(db, file).variants.len()).map(move |index| variant(db, file, index))
}

fn variant(db: &Db, file: SourceFile, index: usize) -> Variant<'_> {
    let (parse, statements) = match index {
        0 => (parse(db, file), statements(db, file)),
        _ => (
            later_parse(db, file, index),
            later_statements(db, file, index),
        ),
    };
    Variant {
        file,
        index,
        rendered: nth(db, file, index),
        parse,
        statements,
    }
}

/// Salsa may ask again for a variant that is gone.
fn nth(db: &Db, file: SourceFile, index: usize) -> &Rendered {
    rendering(db, file)
        .variants
        .get(index)
        .unwrap_or_else(|| render(db, file))
}

#[salsa::tracked(no_eq)]
fn later_parse(db: &dyn salsa::Database, file: SourceFile, index: usize) -> syntax::Parse {
    syntax::parse_as(&nth(db, file, index).sql, file.dialect(db))
}

#[salsa::tracked(returns(deref))]
fn later_statements<'db>(
    db: &'db dyn salsa::Database,
    file: SourceFile,
    index: usize,
) -> Vec<Located<'db>> {
    locate(db, file, index, later_parse(db, file, index))
}

#[salsa::tracked(no_eq)]
pub fn parse(db: &dyn salsa::Database, file: SourceFile) -> syntax::Parse {
    let sql = &render(db, file).sql;
    let last = || {
        file.last_parse(db)
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    };
    let dialect = file.dialect(db);
    let before = last()
        .take()
        .filter(|(_, parse)| parse.dialect() == dialect);
    let parse = before.map_or_else(
        || syntax::parse_as(sql, dialect),
        |(old, parse)| parse.reparse(&old, sql),
    );
    *last() = Some((sql.clone(), parse.clone()));
    parse
}

#[salsa::tracked(returns(deref))]
pub fn statements<'db>(db: &'db dyn salsa::Database, file: SourceFile) -> Vec<Located<'db>> {
    locate(db, file, 0, parse(db, file))
}

fn locate<'db>(
    db: &'db Db,
    file: SourceFile,
    variant: usize,
    parse: &syntax::Parse,
) -> Vec<Located<'db>> {
    let rendered = nth(db, file, variant);
    let nodes: Vec<ast::Statement> = parse.tree().statements().collect();
    let mut is_broken = vec![false; nodes.len()];
    for error in parse.errors() {
        // An error between two statements, such as a missing semicolon, counts against the first.
        let begun =
            nodes.partition_point(|node| node.syntax().text_range().start() <= error.range.start());
        if let Some(flag) = is_broken.get_mut(begun.saturating_sub(1)) {
            *flag = true;
        }
    }
    let mut session = Arc::new(Session::new(file.project(db).settings(db)));
    let mut position = 0;
    let locate = |(node, is_broken): (&ast::Statement, bool)| {
        let (green, range) = (
            Green(node.syntax().green().to_owned()),
            node.syntax().text_range(),
        );
        let (is_broken, templated) = (
            is_broken || rendered.is_unread(range),
            templated(rendered, variant, node),
        );
        let statement = Statement::new(
            db,
            file,
            rendered.sql[range].to_owned(),
            green,
            is_broken,
            templated,
            session.clone(),
            position,
        );
        position += u32::from(schema::changes_schema(node));
        if let Some(changed) = session.after(node) {
            session = Arc::new(changed);
        }
        Located { statement, range }
    };
    nodes.iter().zip(is_broken).map(locate).collect()
}

fn templated(rendered: &Rendered, variant: usize, node: &ast::Statement) -> Templated {
    let has_gap = |direction| {
        let trivia = node
            .syntax()
            .siblings_with_tokens(direction)
            .skip(1)
            .take_while(|it| it.kind().is_trivia());
        rendered.map.pieces().len() > 1
            && trivia
                .into_iter()
                .any(|it| rendered.has(it.text_range(), &[Origin::Hole]))
    };
    let (has_gap_before, has_gap_after) = (has_gap(Direction::Prev), has_gap(Direction::Next));
    let has_holes = has_gap_after
        || rendered.has(
            node.syntax().text_range(),
            &[Origin::Hole, Origin::QuotedHole],
        );
    let Rendered {
        is_guessed,
        is_incremental,
        ..
    } = *rendered;
    Templated {
        variant,
        has_holes,
        has_gap_before,
        has_gap_after,
        is_guessed,
        is_incremental,
    }
}

/// The last statement that starts at or before an offset in the file's SQL.
pub fn statement_at(db: &Db, file: SourceFile, offset: TextSize) -> Option<Located<'_>> {
    variant(db, file, 0).statement_at(offset)
}

#[salsa::tracked(no_eq)]
pub fn analyze<'db>(db: &'db dyn salsa::Database, statement: Statement<'db>) -> Analysis {
    let mut analysis = analyze_afresh(db, statement);
    analysis.tree.shrink_to_fit();
    analysis
}

/// [`analyze`] for a caller that will not ask again. The result is kept only if other statements may read it.
pub fn analyze_once<'db>(db: &'db Db, statement: Statement<'db>) -> Cow<'db, Analysis> {
    let is_view = statement.green(db).0.kind() == SyntaxKind::CREATE_VIEW.raw();
    match is_view || statement.file(db).role(db).is_some() {
        true => Cow::Borrowed(analyze(db, statement)),
        false => Cow::Owned(analyze_afresh(db, statement)),
    }
}

pub(crate) fn analyze_afresh(db: &Db, statement: Statement<'_>) -> Analysis {
    resolve::resolve(
        Schemas::new(db, statement),
        &statement.syntax(db),
        statement.text(db),
        statement.is_broken(db),
    )
}

/// Analyses one statement of other text as if it stood in `place`, without keeping the result.
pub fn analyze_text(
    db: &Db,
    place: Statement<'_>,
    statement: &ast::Statement,
    is_broken: bool,
) -> Analysis {
    let root = statement.syntax().clone_subtree();
    resolve::resolve(
        Schemas::new(db, place),
        &root,
        &syntax::text_of(root.green()),
        is_broken,
    )
}

/// What parsing and analysis find in a file, with ranges in its SQL.
pub fn errors(db: &Db, file: SourceFile) -> Vec<Diagnostic> {
    variant(db, file, 0).errors(db)
}

impl<'db> Variant<'db> {
    /// The last statement that starts at or before an offset in its SQL.
    pub fn statement_at(self, offset: TextSize) -> Option<Located<'db>> {
        self.statements[..self
            .statements
            .partition_point(|it| it.range.start() <= offset)]
            .last()
            .copied()
    }

    /// What parsing and analysis find, with ranges in its SQL.
    pub fn errors(self, db: &Db) -> Vec<Diagnostic> {
        let own = self
            .statements
            .iter()
            .flat_map(|it| self.statement_errors(db, *it, analyze(db, it.statement)));
        self.all_errors(db, own.collect())
    }

    /// What the analysis of one statement finds, with ranges in its SQL.
    pub fn statement_errors(
        self,
        db: &Db,
        located: Located<'_>,
        analysis: &Analysis,
    ) -> Vec<Diagnostic> {
        let Located { statement, range } = located;
        // The tables that a file creates are known only for its first variant.
        if self.index > 0 && statement.position(db) > 0 {
            return Vec::new();
        }
        let own = analysis
            .diagnostics
            .iter()
            .cloned()
            .chain(schema::view_cycle(db, statement, &analysis.tree));
        // A name that touches a syntax error is most likely the other half of the same slip.
        let is_apart = |diagnostic: &Diagnostic| {
            let margin = TextRange::new(
                diagnostic.range.start(),
                diagnostic.range.end() + TextSize::new(1),
            );
            let errors = self.parse.errors();
            let before = errors[..errors.partition_point(|it| it.range.start() <= margin.end())]
                .iter()
                .rev();
            before
                .take_while(|it| it.range.end() >= range.start())
                .all(|it| it.range.intersect(margin).is_none())
        };
        own.map(|it| it.shifted(range.start()))
            .filter(|it| !statement.is_broken(db) || is_apart(it))
            .collect()
    }

    /// Joins the errors of its statements with those of its syntax and its template.
    pub fn all_errors(self, db: &Db, of_statements: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let mut found: Vec<_> = self
            .parse
            .errors()
            .iter()
            .map(Diagnostic::from)
            .chain(of_statements)
            .collect();
        found.retain(|diagnostic| !self.rendered.is_unread(diagnostic.range));
        found.extend(self.rendered.errors.iter().cloned());
        if self.index == 0 {
            dialect_hint::add(db, self.file, &mut found);
        }
        found
    }
}

impl From<&SyntaxError> for Diagnostic {
    fn from(error: &SyntaxError) -> Diagnostic {
        let mut diagnostic = match error.kind {
            SyntaxErrorKind::Invalid => {
                Diagnostic::error(ErrorCode::SyntaxError, error.range, &error.message)
            }
            SyntaxErrorKind::TooDeep => Diagnostic::new(
                "nesting-too-deep",
                Severity::Warning,
                error.range,
                &error.message,
            ),
        };
        diagnostic.fixes.extend(error.fix.iter().map(|fix| Fix {
            title: fix.title.clone(),
            safety: if fix.is_safe {
                Safety::Safe
            } else {
                Safety::Unsafe
            },
            edits: fix.edits.clone(),
        }));
        diagnostic
    }
}
