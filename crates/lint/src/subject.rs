//! A statement that is being checked.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;
use syntax::ast::AstNode;
use syntax::{SyntaxNode, TextRange};

use plan::Pushdown;
use semantics::{Analysis, Db, Diagnostic, LIMIT_REACHED, Severity, Statement};

use crate::templates::Hidden;

/// What is worked out about it is either the database's, or its own and freed with it.
pub(crate) struct Subject<'db> {
    pub db: &'db Db,
    pub statement: Statement<'db>,
    pub analysis: Arc<Analysis>,
    pub hidden: Hidden,
    /// Its syntax, if it is what a fix would make of `statement`.
    edited: Option<SyntaxNode>,
    is_asked_once: bool,
    may_have_verdicts: OnceCell<bool>,
    pushdown: OnceCell<Pushdown>,
    /// What was left out of its findings and fixes.
    limits_met: RefCell<Vec<&'static str>>,
}

impl<'db> Subject<'db> {
    pub fn new(db: &'db Db, statement: Statement<'db>, is_asked_once: bool) -> Subject<'db> {
        let analysis = match is_asked_once {
            true => semantics::analyze_once(db, statement),
            false => semantics::analyze(db, statement),
        };
        Subject {
            db,
            statement,
            analysis,
            hidden: Hidden::default(),
            edited: None,
            is_asked_once,
            may_have_verdicts: OnceCell::new(),
            pushdown: OnceCell::new(),
            limits_met: RefCell::default(),
        }
    }

    /// What this statement would be after an edit.
    pub fn after<'a>(&'a self, edited: &rewrite::Edited<'a>) -> Subject<'a> {
        let root = edited.statement.syntax().as_root();

        Subject {
            db: self.db,
            statement: self.statement,
            analysis: edited.analysis.clone(),
            hidden: Hidden::default(),
            edited: Some(root),
            is_asked_once: true,
            may_have_verdicts: OnceCell::new(),
            pushdown: OnceCell::new(),
            limits_met: RefCell::default(),
        }
    }

    /// Rules run on such a subject only to see what they report, so they need not try out fixes.
    pub fn is_edited(&self) -> bool {
        self.edited.is_some()
    }

    pub fn root(&self) -> SyntaxNode {
        let edited = self.edited.clone();
        edited.unwrap_or_else(|| self.statement.syntax(self.db))
    }

    pub fn text(&self) -> &str {
        self.edited
            .as_ref()
            .map_or_else(|| self.statement.text(self.db), SyntaxNode::text)
    }

    /// Where to report what is true of the whole statement.
    pub fn first_word(&self) -> TextRange {
        first_word(&self.root())
    }

    /// Has the user told, once, that a limit has cost some advice.
    pub fn note_limit(&self, message: &'static str) {
        let mut met = self.limits_met.borrow_mut();
        if !met.contains(&message) {
            met.push(message);
        }
    }

    /// A finding for each limit that was noted.
    pub fn limit_notes(&self) -> impl Iterator<Item = Diagnostic> {
        let note = |message| limit_note(&self.root(), message);
        self.limits_met.take().into_iter().map(note)
    }

    /// `None` if no connector that it reads has a profile.
    pub fn pushdown(&self) -> Option<&Pushdown> {
        let Subject { db, statement, .. } = *self;
        let may_have_verdicts = self
            .may_have_verdicts
            .get_or_init(|| plan::may_have_verdicts(statement.settings(db), &self.analysis.tree));
        may_have_verdicts.then(|| match self.is_asked_once {
            false => plan::pushdown(db, statement),
            true => self
                .pushdown
                .get_or_init(|| plan::pushdown_of(db, statement, &self.analysis, self.text())),
        })
    }
}

fn first_word(statement: &SyntaxNode) -> TextRange {
    let first = statement.first_token();
    first.map_or(statement.text_range(), |token| token.text_range())
}

/// Says that a limit has cost a statement some advice. No error hides behind such a limit, so it is no warning.
pub(crate) fn limit_note(statement: &SyntaxNode, message: &'static str) -> Diagnostic {
    Diagnostic::new(
        LIMIT_REACHED,
        Severity::Info,
        first_word(statement),
        message,
    )
}
