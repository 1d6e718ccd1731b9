//! Analyses one statement, as it stands or as an edit would leave it.

use crate::memory::Held;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use syntax::ast::{self, AstNode};
use syntax::{TextEdit, TextRange, TextSize};

use crate::tree::Tree;
use crate::{Db, Diagnostic, Hole, Schemas, Session, Severity, Statement, evidence, resolve};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Analysis {
    pub tree: Tree,
    pub diagnostics: Vec<Diagnostic>,
    /// With the statement's own `WITH SESSION` applied.
    pub session: Arc<Session>,
    /// How many expressions were resolved, trials included. Tests bound the work by it.
    pub steps: usize,
    /// Its query is valid. Any error is about the view or the table that dbt makes of it.
    pub is_valid_query: bool,
    /// It met a limit, which its one diagnostic names. The tree lacks the rest of the statement.
    pub is_cut_short: bool,
}

impl Analysis {
    /// The weakest basis among the tables that it reads.
    pub fn basis(&self) -> catalog::Basis {
        let tables = self
            .tree
            .table_scans()
            .filter_map(|(_, scan)| scan.table.as_ref());
        let target = self
            .tree
            .statement
            .kind
            .target()
            .and_then(|target| target.table.as_ref());
        tables
            .chain(target)
            .map(|table| table.basis)
            .max()
            .unwrap_or_default()
    }

    /// Whether it is wrong in itself or cut short, so that its tree cannot be relied on.
    pub fn has_errors(&self) -> bool {
        self.is_cut_short
            || !self.is_valid_query
                && self
                    .diagnostics
                    .iter()
                    .any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

pub fn analyze(db: &Db, statement: Statement<'_>) -> Arc<Analysis> {
    held_analysis(db, statement).get_or_restore(|| analyze_to_keep(db, statement))
}

#[salsa::tracked(no_eq, lru = 1_000_000_000)]
fn held_analysis<'db>(db: &'db dyn salsa::Database, statement: Statement<'db>) -> Held<Analysis> {
    let file = statement.file(db);
    file.held(db).has_analysis.store(true, Ordering::Relaxed);
    Held::new(db, file, analyze_to_keep(db, statement))
}

/// [`analyze`] for a caller that will not ask again. The result is kept only if other statements may read it.
pub fn analyze_once(db: &Db, statement: Statement<'_>) -> Arc<Analysis> {
    match statement.file(db).role(db).is_some() || statement.creates_view(db) {
        true => analyze(db, statement),
        false => Arc::new(analyze_afresh(db, statement)),
    }
}

fn analyze_to_keep(db: &Db, statement: Statement<'_>) -> Analysis {
    let mut analysis = analyze_afresh(db, statement);
    analysis.tree.shrink_to_fit();
    analysis
}

pub(crate) fn analyze_afresh(db: &Db, statement: Statement<'_>) -> Analysis {
    let root = statement.syntax(db);
    evidence::weigh(Schemas::new(db, statement), |schemas| {
        resolve::resolve(schemas, &root, statement.holes(db), statement.is_broken(db))
    })
}

/// Analyses what some edits make of a statement, as if it stood in its `place`, without keeping the result.
pub fn analyze_edited(
    db: &Db,
    place: Statement<'_>,
    edits: &[TextEdit],
    statement: &ast::Statement,
) -> Analysis {
    analyze_with_holes(db, place, edits, statement, false)
}

/// Analyses other text as if it stood in `place`, without keeping the result. The text differs in one stretch.
pub fn analyze_text(
    db: &Db,
    place: Statement<'_>,
    statement: &ast::Statement,
    is_broken: bool,
) -> Analysis {
    let mut edits = Vec::new();
    if !place.holes(db).is_empty() {
        let whole = statement
            .syntax()
            .ancestors()
            .last()
            .map(|root| root.to_string());
        edits.push(TextEdit::between(
            place.text(db),
            &whole.unwrap_or_default(),
        ));
    }
    analyze_with_holes(db, place, &edits, statement, is_broken)
}

fn analyze_with_holes(
    db: &Db,
    place: Statement<'_>,
    edits: &[TextEdit],
    statement: &ast::Statement,
    is_broken: bool,
) -> Analysis {
    let start = statement.syntax().text_range().start();
    let moved = |hole: &Hole| {
        let range = range_after(edits, hole.range)?.checked_sub(start)?;
        Some(Hole { range, ..*hole })
    };
    let holes: Vec<Hole> = place.holes(db).iter().filter_map(moved).collect();
    let root = statement.syntax().as_root();

    evidence::weigh(Schemas::new(db, place), |schemas| {
        resolve::resolve(schemas, &root, &holes, is_broken)
    })
}

/// Where some text stands after edits, unless one of them changes it.
fn range_after(edits: &[TextEdit], range: TextRange) -> Option<TextRange> {
    let mut added = TextSize::new(0);
    let mut removed = TextSize::new(0);
    for edit in edits.iter().filter(|edit| edit.range.start() < range.end()) {
        if edit.range.end() > range.start() {
            return None;
        }
        added += TextSize::of(&edit.text);
        removed += edit.range.len();
    }
    (range + added).checked_sub(removed)
}

/// For [`crate::memory`].
pub(crate) fn keep_at_most(db: &mut crate::Database, count: usize) {
    held_analysis::set_lru_capacity(db, count);
}
