//! The queries that take a file from text to statements, in each way that it renders.

use catalog::{Dialect, Settings};
use std::hash::{Hash, Hasher};

use std::sync::{Arc, Weak};

use syntax::ast::{self, AstNode};
use syntax::{
    Direction, NodeId, SyntaxError, SyntaxErrorKind, SyntaxKind, SyntaxNode, SyntaxTree, TextRange,
    TextSize,
};
use template::Origin;
use xxhash_rust::xxh3::xxh3_128;

use crate::memory::{Held, locked};
use crate::parsed::{Parsed, first_parse, later_parse, nth_parse};
use crate::schema;
use crate::{
    Analysis, Db, Diagnostic, ErrorCode, Fix, Hole, HoleKind, Rendered, Rendering, Safety, Session,
    Severity, SourceFile, analyze, dialect_hint, general_rendering, rendering,
};

#[salsa::tracked(debug)]
pub struct Statement<'db> {
    #[returns(copy)]
    pub file: SourceFile,
    spelling: Spelling,
    stored: Stored,
    /// It has a syntax error.
    #[returns(copy)]
    pub is_broken: bool,
    #[returns(copy)]
    pub(crate) templated: Templated,
    /// With ranges that count from its start.
    #[returns(deref)]
    pub holes: Vec<Hole>,
    /// As the statements before it leave it.
    #[tracked]
    pub session: Arc<Session>,
    /// How many statements before it in its file change the schema.
    #[tracked]
    #[returns(copy)]
    pub(crate) position: u32,
    /// In the SQL of its variant.
    #[tracked]
    #[returns(copy)]
    range: TextRange,
}

/// What tells a statement from the others of its file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// With a copy of its text, nothing that is known of it depends on the rest of the file.
    Text(String),
    /// A dbt model is one statement, which its macros may make very long. So its text is kept only in its rendering,
    /// which can be freed.
    Digest(u128),
}

/// Where the syntax of a statement is.
#[derive(Clone, Debug)]
pub enum Stored {
    /// A child of its file's tree. That may be freed, and the statement's text is then parsed alone.
    Lent {
        file: Weak<Parsed>,
        node: NodeId,
        dialect: Dialect,
    },
    /// The tree of a statement with a syntax error depends on the text around it, so it is kept.
    Owned(SyntaxTree),
}

impl PartialEq for Stored {
    fn eq(&self, other: &Stored) -> bool {
        match (self, other) {
            (Stored::Lent { dialect, .. }, Stored::Lent { dialect: other, .. }) => dialect == other,
            (Stored::Owned(tree), Stored::Owned(other)) => tree == other,
            _ => false,
        }
    }
}

impl Eq for Stored {}

/// The text tells statements apart, and is far quicker to hash than their trees.
impl Hash for Stored {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// What a template leaves open about a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Templated {
    variant: VariantId,
    /// A hole that was filled with nothing stands just before it.
    pub has_gap_before: bool,
    pub has_gap_after: bool,
    pub is_guessed: bool,
    pub is_incremental: bool,
    /// That of its string, in a file of another language.
    dialect: Option<Dialect>,
}

impl Templated {
    /// It is from the file's general rendering, where only what holds in every run is known.
    pub fn is_general(self) -> bool {
        self.variant.is_general
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct VariantId {
    pub(crate) index: usize,
    pub(crate) is_general: bool,
}

pub(crate) const FIRST: VariantId = VariantId {
    index: 0,
    is_general: false,
};

/// One way that a file renders. A plain file has one.
#[derive(Clone, Copy)]
pub struct Variant<'db> {
    file: SourceFile,
    id: VariantId,
    /// It and the other variants.
    pub rendering: &'db Rendering,
    pub rendered: &'db Rendered,
    parsed: &'db Parsed,
    pub statements: &'db [Located<'db>],
}

impl<'db> Statement<'db> {
    pub fn text(self, db: &'db Db) -> &'db str {
        match self.spelling(db) {
            Spelling::Text(text) => text,
            Spelling::Digest(_) => {
                &nth(db, self.file(db), self.templated(db).variant).sql[self.range(db)]
            }
        }
    }

    /// Those of its file, with its own dialect.
    pub fn settings(self, db: &'db Db) -> &'db Settings {
        settings_in(db, self.file(db), self.templated(db).dialect)
    }

    /// The variant of its file that it is in.
    pub fn variant(self, db: &'db Db) -> Variant<'db> {
        variant(db, self.file(db), self.templated(db).variant)
    }

    pub(crate) fn creates_view(self, db: &Db) -> bool {
        self.syntax(db).kind() == SyntaxKind::CREATE_VIEW
    }

    /// Its syntax as a tree of its own, in which ranges are [spans](crate::tree::Span).
    pub fn syntax(self, db: &Db) -> SyntaxNode {
        match self.stored(db) {
            Stored::Owned(tree) => tree.root(),
            Stored::Lent { file, node, .. } => file
                .upgrade()
                .and_then(|file| file.subtree(*node))
                .unwrap_or_else(|| {
                    let held = held_alone(db, self).get_or_restore(|| parse_alone(db, self));
                    held.root()
                }),
        }
    }
}

#[salsa::tracked(no_eq, lru = 1_000_000_000)]
fn held_alone<'db>(db: &'db dyn salsa::Database, statement: Statement<'db>) -> Held<SyntaxTree> {
    Held::new(db, statement.file(db), parse_alone(db, statement))
}

fn parse_alone(db: &Db, statement: Statement<'_>) -> SyntaxTree {
    let dialect = match statement.stored(db) {
        Stored::Lent { dialect, .. } => *dialect,
        Stored::Owned(tree) => return tree.clone(),
    };
    let root = syntax::parse_as(statement.text(db), dialect).syntax();
    root.first_child().unwrap_or(root).to_tree()
}

/// A statement and its place in the file's SQL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Located<'db> {
    pub statement: Statement<'db>,
    pub range: TextRange,
}

/// Functions that take a file and no variant mean the first.
pub fn variants(db: &Db, file: SourceFile) -> impl Iterator<Item = Variant<'_>> {
    variants_of(db, file, false)
}

/// The variants of the general rendering. Their statements see only the tables that are the same in every run.
pub fn general_variants(db: &Db, file: SourceFile) -> impl Iterator<Item = Variant<'_>> {
    variants_of(db, file, true)
}

pub(crate) fn variants_of(
    db: &Db,
    file: SourceFile,
    is_general: bool,
) -> impl Iterator<Item = Variant<'_>> {
    let count = rendering_of(db, file, is_general).variants.len();
    (0..count).map(move |index| variant(db, file, VariantId { index, is_general }))
}

pub(crate) fn rendering_of(db: &Db, file: SourceFile, is_general: bool) -> &Rendering {
    if is_general {
        general_rendering(db, file)
    } else {
        rendering(db, file)
    }
}

fn variant(db: &Db, file: SourceFile, id: VariantId) -> Variant<'_> {
    Variant {
        file,
        id,
        rendering: rendering_of(db, file, id.is_general),
        rendered: nth(db, file, id),
        parsed: nth_parse(db, file, id),
        statements: if id == FIRST {
            statements(db, file)
        } else {
            later_statements(db, file, id)
        },
    }
}

/// Salsa may ask again for a variant that is gone.
pub(crate) fn nth(db: &Db, file: SourceFile, id: VariantId) -> &Rendered {
    let variants = &rendering_of(db, file, id.is_general).variants;
    variants.get(id.index).unwrap_or(&variants[0])
}

#[salsa::tracked(returns(deref))]
fn later_statements<'db>(
    db: &'db dyn salsa::Database,
    file: SourceFile,
    id: VariantId,
) -> Vec<Located<'db>> {
    let mut known = locked(file.later_variants(db));
    if !known.contains(&id) {
        known.push(id);
    }
    drop(known);
    locate(db, file, id, nth_parse(db, file, id))
}

/// Runs each query that holds a tree of a file, for [`crate::memory`].
pub(crate) fn run_again(db: &Db, file: SourceFile) {
    statements(db, file);
    let later = locked(file.later_variants(db)).clone();
    for id in later {
        later_parse(db, file, id);
        later_statements(db, file, id);
    }
}

/// For [`crate::memory`].
pub(crate) fn keep_at_most(db: &mut crate::Database, count: usize) {
    held_alone::set_lru_capacity(db, count);
}

#[salsa::tracked(returns(deref))]
pub fn statements<'db>(db: &'db dyn salsa::Database, file: SourceFile) -> Vec<Located<'db>> {
    locate(db, file, FIRST, first_parse(db, file))
}

fn locate<'db>(
    db: &'db Db,
    file: SourceFile,
    variant: VariantId,
    parsed: &Arc<Parsed>,
) -> Vec<Located<'db>> {
    let parse = parsed.parse();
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
    let settings = settings_in(db, file, rendered.dialect);
    let mut session = Arc::new(Session::new(settings));
    let mut defaults = rendered.defaults.iter().peekable();
    let mut position = 0;
    let locate = |(node, is_broken): (&ast::Statement, bool)| {
        let range = node.syntax().text_range();
        let is_broken = is_broken || rendered.is_unread(range);
        let stored = match is_broken {
            true => Stored::Owned(node.syntax().to_tree()),
            false => Stored::Lent {
                file: Arc::downgrade(parsed),
                node: node.syntax().id(),
                dialect: parse.dialect(),
            },
        };
        let templated = templated(rendered, variant, node);
        while let Some((_, given)) = defaults.next_if(|(start, _)| *start <= range.start()) {
            session = Arc::new(Session::new(settings));
            given.apply(Arc::make_mut(&mut session));
        }
        let holes = holes_in(rendered, range);
        let has_holes = !holes.is_empty();
        let text = &rendered.sql[range];
        let spelling = match file.role(db) {
            Some(_) => Spelling::Digest(xxh3_128(text.as_bytes())),
            None => Spelling::Text(text.to_owned()),
        };
        let statement = Statement::new(
            db,
            file,
            spelling,
            stored,
            is_broken,
            templated,
            holes,
            session.clone(),
            position,
            range,
        );
        position += u32::from(schema::changes_schema(node));
        if let Some(mut changed) = session.after(node) {
            // After `USE {{ schema }}` it is not known where a bare name leads.
            if has_holes && matches!(node, ast::Statement::Use(_)) {
                changed.catalog = Default::default();
                changed.schema = Default::default();
            }
            session = Arc::new(changed);
        }
        Located { statement, range }
    };
    nodes.iter().zip(is_broken).map(locate).collect()
}

fn settings_in(db: &Db, file: SourceFile, dialect: Option<Dialect>) -> &Settings {
    match dialect.filter(|dialect| *dialect != file.dialect(db)) {
        Some(dialect) => settings_for_dialect(
            db,
            file,
            Dialect::OTHERS.iter().position(|it| *it == dialect),
        ),
        None => file.settings(db),
    }
}

/// `other` is an index into [`Dialect::OTHERS`], or `None` for Trino.
#[salsa::tracked]
fn settings_for_dialect(
    db: &dyn salsa::Database,
    file: SourceFile,
    other: Option<usize>,
) -> Settings {
    file.settings(db)
        .clone()
        .with_dialect(other.map_or(Dialect::Trino, |index| Dialect::OTHERS[index]))
}

/// The holes of a statement, counted from its start. A byte that could not be decoded is one too.
fn holes_in(rendered: &Rendered, statement: TextRange) -> Vec<Hole> {
    let inside = |hole: &Hole| {
        let range = hole
            .range
            .intersect(statement)
            .filter(|it| !it.is_empty())?;
        Some(Hole {
            range: range - statement.start(),
            ..*hole
        })
    };
    let mut holes: Vec<Hole> = rendered
        .holes_at(statement)
        .iter()
        .filter_map(inside)
        .collect();
    let text = &rendered.sql[statement];
    if !text.is_ascii() {
        holes.extend(
            text.match_indices(char::REPLACEMENT_CHARACTER)
                .map(|(at, character)| Hole {
                    range: TextRange::at(TextSize::new(at as u32), TextSize::of(character)),
                    kind: HoleKind::QuotedAsWritten,
                }),
        );
        holes.sort_by_key(|hole| hole.range.start());
    }
    holes
}

fn templated(rendered: &Rendered, variant: VariantId, node: &ast::Statement) -> Templated {
    // The end of a hole that stands for a number is a comment too, and no gap.
    let is_gap = |trivia: TextRange| {
        rendered.has(trivia, &[Origin::Hole])
            && rendered
                .holes_at(trivia)
                .iter()
                .any(|hole| hole.kind == HoleKind::Clause)
    };
    let has_gap = |direction| {
        let trivia = node
            .syntax()
            .siblings_with_tokens(direction)
            .skip(1)
            .take_while(|it| it.kind().is_trivia());
        rendered.map.pieces().len() > 1 && trivia.into_iter().any(|it| is_gap(it.text_range()))
    };
    let has_gap_before = has_gap(Direction::Prev);
    let has_gap_after = has_gap(Direction::Next);

    let Rendered {
        is_guessed,
        is_incremental,
        ..
    } = *rendered;
    Templated {
        variant,
        dialect: rendered.dialect,
        has_gap_before,
        has_gap_after,
        is_guessed,
        is_incremental,
    }
}

/// The last statement that starts at or before an offset in the file's SQL.
pub fn statement_at(db: &Db, file: SourceFile, offset: TextSize) -> Option<Located<'_>> {
    variant(db, file, FIRST).statement_at(offset)
}

/// What parsing and analysis find in a file, with ranges in its SQL.
pub fn errors(db: &Db, file: SourceFile) -> Vec<Diagnostic> {
    variant(db, file, FIRST).errors(db)
}

impl<'db> Variant<'db> {
    pub fn parse(self) -> syntax::Parse {
        self.parsed.parse()
    }

    /// It is from the file's general rendering.
    pub fn is_general(self) -> bool {
        self.id.is_general
    }

    /// Whether it took guesses that leave a statement with a syntax error, or none at all. No run that works does that.
    pub fn is_impossible(self) -> bool {
        let is_broken = self
            .parse()
            .errors()
            .iter()
            .any(|error| !self.rendered.is_unread(error.range));
        self.rendered.is_guessed && (is_broken || self.statements.is_empty())
    }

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
            .flat_map(|it| self.statement_errors(db, *it, &analyze(db, it.statement)));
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
        if self.id.index > 0 && statement.position(db) > 0 {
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
            let parse = self.parse();
            let errors = parse.errors();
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
            .parse()
            .errors()
            .iter()
            .map(Diagnostic::from)
            .chain(of_statements)
            .collect();
        found.retain(|diagnostic| !self.rendered.is_unread(diagnostic.range));
        found.extend(self.rendered.errors.iter().cloned());
        if self.id == FIRST {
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
