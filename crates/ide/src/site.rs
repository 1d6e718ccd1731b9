//! A statement in its file: what every feature starts from.

use std::sync::Arc;

use catalog::TableName;
use semantics::dbt::DbtNode;
use semantics::tree::{ExprId, ExprKind, ScanId, Span, StatementKind, Tree};
use semantics::{Analysis, Db, Located, Project, Schemas, SourceFile, Statement, Variant};
use syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize};
use template::SourceMap;

#[derive(Clone)]
pub(crate) struct Site<'db> {
    pub db: &'db Db,
    pub statement: Statement<'db>,
    /// Its ranges are spans.
    pub root: SyntaxNode,
    pub analysis: Arc<Analysis>,
    /// Where the statement starts in the file's SQL.
    pub start: TextSize,
}

impl<'db> Site<'db> {
    pub fn new(db: &'db Db, Located { statement, range }: Located<'db>) -> Site<'db> {
        Site {
            db,
            statement,
            root: statement.syntax(db),
            analysis: semantics::analyze(db, statement),
            start: range.start(),
        }
    }

    pub fn of(db: &'db Db, statement: Statement<'db>) -> Option<Site<'db>> {
        let located = statement
            .variant(db)
            .statements
            .iter()
            .find(|it| it.statement == statement)?;
        Some(Site::new(db, *located))
    }

    /// The last statement that starts at or before a place in the source, and that place counted from its start.
    pub fn at(db: &'db Db, file: SourceFile, offset: TextSize) -> Option<(Site<'db>, TextSize)> {
        let (variant, offset) = variant_at(db, file, offset)?;
        let located = variant.statement_at(offset)?;
        Some((Site::new(db, located), offset - located.range.start()))
    }

    /// The statements that touch a range of the source.
    pub fn within(
        db: &'db Db,
        file: SourceFile,
        range: TextRange,
    ) -> impl Iterator<Item = Site<'db>> {
        let map = source_map(db, file);
        let touches = move |it: &&Located| map.to_source(it.range).intersect(range).is_some();
        semantics::statements(db, file)
            .iter()
            .filter(touches)
            .map(move |it| Site::new(db, *it))
    }

    pub fn tree(&self) -> &Tree {
        &self.analysis.tree
    }

    pub fn located(&self) -> Located<'db> {
        Located {
            statement: self.statement,
            range: self.root.text_range() + self.start,
        }
    }

    pub fn file(&self) -> SourceFile {
        self.statement.file(self.db)
    }

    pub fn schemas(&self) -> Schemas<'db> {
        Schemas::new(self.db, self.statement)
    }

    pub fn text(&self, span: Span) -> &'db str {
        &self.statement.text(self.db)[span]
    }

    /// The table, view or dbt model that it creates, and the query that fills it.
    pub fn created(&self) -> Option<(TableName, Option<ScanId>)> {
        match &self.tree().statement.kind {
            StatementKind::Create { target, query } => Some((target.name.clone(), *query)),
            StatementKind::Query(query) => Some((
                DbtNode::of_file(self.db, self.file())?.table_name(self.db),
                Some(*query),
            )),
            _ => None,
        }
    }

    /// The statement that creates a table which this one names.
    pub fn definer(&self, table: &TableName) -> Option<Site<'db>> {
        definer(
            self.db,
            self.schemas(),
            table,
            semantics::dbt::node_named(self.db, self.file(), table),
        )
    }

    /// Where to show a span.
    pub fn source_range(&self, span: Span) -> TextRange {
        self.statement
            .variant(self.db)
            .rendered
            .map
            .to_source(span + self.start)
    }

    /// The path and the line of a span.
    pub fn place(&self, span: Span) -> String {
        let first_byte = Span::at(span.start(), 1.into());
        place(self.db, self.file(), self.source_range(first_byte).start())
    }

    /// Where a span is written, unless a template generates it.
    pub fn written_range(&self, span: Span) -> Option<TextRange> {
        self.statement
            .variant(self.db)
            .rendered
            .map
            .edit_to_source(span + self.start)
    }

    /// Edits of the statement as edits of the source, unless one touches what a template generates.
    pub fn written_edits(&self, edits: Vec<TextEdit>) -> Option<Vec<TextEdit>> {
        edits
            .into_iter()
            .map(|edit| {
                let map = &self.statement.variant(self.db).rendered.map;
                let (range, text) = map.edit(edit.range + self.start, &edit.text)?;
                Some(TextEdit { range, text })
            })
            .collect()
    }
}

pub(crate) fn definer<'db>(
    db: &'db Db,
    schemas: Schemas<'db>,
    table: &TableName,
    node: Option<DbtNode>,
) -> Option<Site<'db>> {
    match node.and_then(|node| node.sql_file(db)) {
        Some(model) => Some(Site::new(db, *semantics::statements(db, model).last()?)),
        None => Site::of(db, schemas.definer(table)?),
    }
}

/// The statements of all variants of a file.
pub(crate) fn all_statements(db: &Db, file: SourceFile) -> impl Iterator<Item = Located<'_>> {
    semantics::variants(db, file)
        .flat_map(|variant| variant.statements)
        .copied()
}

/// Like [`all_statements`], and then those of the branches that the configured values do not take.
pub(crate) fn statements_of_every_branch(
    db: &Db,
    file: SourceFile,
) -> impl Iterator<Item = Located<'_>> {
    all_statements(db, file).chain(
        other_branches(db, file)
            .flat_map(|variant| variant.statements)
            .copied(),
    )
}

/// The variants of a file's general rendering, if that has other text than the ordinary one.
pub(crate) fn other_branches(db: &Db, file: SourceFile) -> impl Iterator<Item = Variant<'_>> {
    let reads_sample = semantics::rendering(db, file).reads_sample;
    reads_sample
        .then(|| semantics::general_variants(db, file))
        .into_iter()
        .flatten()
}

/// The schema as a new file of a project would see it.
pub(crate) fn project_schemas(db: &Db, project: Project) -> Schemas<'_> {
    let file = SourceFile::new(db, project, String::new(), "VALUES 1".into());
    Schemas::new(db, semantics::statements(db, file)[0].statement)
}

/// A path and a line.
pub(crate) fn place(db: &Db, file: SourceFile, offset: TextSize) -> String {
    format!(
        "{}:{}",
        file.path(db),
        crate::words::line_ends(&file.text(db)[..offset.into()]).count() + 1
    )
}

/// The first variant of a file that has a place in its source, and that place in its SQL.
pub(crate) fn variant_at(
    db: &Db,
    file: SourceFile,
    offset: TextSize,
) -> Option<(Variant<'_>, TextSize)> {
    semantics::variants(db, file)
        .find_map(|variant| Some((variant, variant.rendered.map.to_sql(offset)?)))
}

/// A draft of a template that is half typed, with the same offsets. `None` if it is valid, or beyond repair.
pub(crate) fn made_whole(db: &Db, file: SourceFile) -> Option<SourceFile> {
    let is_invalid = semantics::rendering(db, file).skipped == Some(semantics::Skipped::Invalid);
    let text = is_invalid.then(|| template::made_whole(file.text(db)))??;
    Some(file.draft(db, text))
}

pub(crate) fn source_map(db: &Db, file: SourceFile) -> &SourceMap {
    &semantics::render(db, file).map
}

pub(crate) fn project_files(db: &Db, project: Project) -> impl Iterator<Item = SourceFile> {
    project
        .ddl_files(db)
        .iter()
        .chain(project.other_files(db))
        .copied()
}

/// A file for each view that the projects of some files know only from a snapshot.
pub(crate) fn pulled_views(db: &Db, files: &[SourceFile]) -> Vec<SourceFile> {
    let mut seen = rustc_hash::FxHashSet::default();
    let projects = files
        .iter()
        .map(|file| file.project(db))
        .filter(|it| seen.insert(*it));
    projects
        .flat_map(|project| semantics::pulled_views(db, project))
        .collect()
}

/// Of the tokens that touch an offset, the one that the user most likely means.
pub(crate) fn token_at(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    let interest = |token: &SyntaxToken| match token.kind() {
        SyntaxKind::IDENT | SyntaxKind::QUOTED_IDENT => 3,
        SyntaxKind::COMMA | SyntaxKind::L_PAREN | SyntaxKind::R_PAREN | SyntaxKind::DOT => 1,
        kind if kind.is_trivia() => 0,
        _ => 2,
    };
    root.text_range()
        .contains_inclusive(offset)
        .then(|| root.token_at_offset(offset).max_by_key(interest))?
}

/// The expression that is written at a span, before any cast that it only implies.
pub(crate) fn expr_at(tree: &Tree, span: Span) -> Option<ExprId> {
    let (id, _) = tree
        .exprs()
        .rev()
        .find(|(_, expr)| expr.span == span && expr.kind != ExprKind::Unknown)?;
    Some(tree.written(id))
}

/// The last statement that starts at or before a place in the source.
pub fn statement_at(db: &Db, file: SourceFile, offset: TextSize) -> Option<Statement<'_>> {
    let (variant, offset) = variant_at(db, file, offset)?;
    Some(variant.statement_at(offset)?.statement)
}
