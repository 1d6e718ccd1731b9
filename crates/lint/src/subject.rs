//! A statement that is being checked.

use std::borrow::Cow;
use std::cell::OnceCell;

use plan::Pushdown;
use semantics::{Analysis, Db, Statement};

/// What is worked out about it is either the database's, or its own and freed with it.
pub(crate) struct Subject<'db> {
    pub db: &'db Db,
    pub statement: Statement<'db>,
    pub analysis: Cow<'db, Analysis>,
    pushdown: OnceCell<Pushdown>,
}

impl<'db> Subject<'db> {
    pub fn new(db: &'db Db, statement: Statement<'db>, is_asked_once: bool) -> Subject<'db> {
        let analysis = match is_asked_once {
            true => semantics::analyze_once(db, statement),
            false => Cow::Borrowed(semantics::analyze(db, statement)),
        };
        Subject {
            db,
            statement,
            analysis,
            pushdown: OnceCell::new(),
        }
    }

    /// `None` if no connector that it reads has a profile.
    pub fn pushdown(&self) -> Option<&Pushdown> {
        let Subject { db, statement, .. } = *self;
        let settings = statement.file(db).project(db).settings(db);
        plan::may_have_verdicts(settings, &self.analysis.tree).then(|| match &self.analysis {
            Cow::Borrowed(_) => plan::pushdown(db, statement),
            Cow::Owned(own) => self
                .pushdown
                .get_or_init(|| plan::pushdown_of(db, statement, own, statement.text(db))),
        })
    }
}
