//! What a rule sees of a statement, and where it reports.

use semantics::dbt::DbtNode;
use std::cell::OnceCell;

use catalog::Settings;
use plan::joins::{self, FromClauses, JoinOrder};
use rewrite::{Editor, Fragment, KeywordCase, Precedence};
use semantics::tree::{Span, StatementKind, Tree};
use semantics::{Analysis, Db, Diagnostic, Fix, Safety, Statement};
use syntax::SyntaxNode;
use syntax::ast::{self, AstNode};

use crate::Rule;
use crate::subject::Subject;

/// All ranges count from the start of the statement.
pub(crate) struct Context<'db> {
    pub db: &'db Db,
    pub statement: Statement<'db>,
    pub analysis: &'db Analysis,
    pub tree: &'db Tree,
    pub root: SyntaxNode,
    pub text: &'db str,
    pub(crate) settings: &'db Settings,
    pub(crate) subject: &'db Subject<'db>,
    pub(crate) clauses: &'db OnceCell<FromClauses>,
    pub(crate) join_orders: &'db OnceCell<Vec<JoinOrder>>,
    pub(crate) rule: &'static Rule,
    /// Those that no rule has reported yet, once one has asked.
    pub(crate) simplifications: Option<Vec<rewrite::Simplification>>,
    pub(crate) found: Vec<Diagnostic>,
}

impl<'db> Context<'db> {
    /// Reports a finding of the running rule. Help, related places and fixes are added to what this returns.
    #[cold]
    pub fn report(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.found.push_mut(Diagnostic::new(
            self.rule.name,
            self.rule.severity,
            span,
            message,
        ))
    }

    /// The innermost node of a type that covers a span.
    pub fn node<N: AstNode>(&self, span: Span) -> Option<N> {
        self.root
            .text_range()
            .contains_range(span)
            .then(|| self.root.covering_element(span))?
            .ancestors()
            .find_map(N::cast)
    }

    pub fn settings(&self) -> &'db Settings {
        self.settings
    }

    /// The dbt model or snapshot that the statement is the query of.
    pub fn model(&self) -> Option<DbtNode> {
        let is_query = matches!(self.tree.statement.kind, StatementKind::Query(_));
        DbtNode::of_file(self.db, self.statement.file(self.db)).filter(|_| is_query)
    }

    /// Where to report what is true of the whole statement.
    pub fn first_word(&self) -> Span {
        self.subject.first_word()
    }

    /// The `FROM` clauses that have a join.
    pub fn clauses(&self) -> &'db FromClauses {
        self.clauses.get_or_init(|| FromClauses::new(self.tree))
    }

    /// It leaves out the joins that Trino orders by cost.
    pub fn join_orders(&self) -> &'db [JoinOrder] {
        self.join_orders.get_or_init(|| {
            let analysis = self.analysis;
            let settings = self.settings();
            let clauses = self.clauses();
            match joins::may_keep_written_order(analysis, settings, clauses) {
                true => joins::orders_not_by_cost(
                    self.db,
                    self.statement,
                    analysis,
                    clauses,
                    self.subject.pushdown(),
                ),
                false => Vec::new(),
            }
        })
    }

    /// A piece of the text, on one line and short enough for a message.
    pub fn excerpt(&self, span: Span) -> String {
        excerpt(&self.text[span])
    }

    /// Keywords in the letter case of the statement.
    pub fn keywords(&self, keywords: &str) -> String {
        KeywordCase::of(&self.root).apply(keywords)
    }

    pub fn fix(
        &self,
        title: impl Into<String>,
        safety: Safety,
        edit: impl FnOnce(&mut Editor<'_>),
    ) -> Fix {
        let mut editor = Editor::new(&self.root, self.text);
        edit(&mut editor);
        Fix {
            title: title.into(),
            safety,
            edits: editor.finish(),
        }
    }

    /// Adds `AND term` to a condition.
    pub fn add_term(&self, editor: &mut Editor<'_>, condition: &ast::Expr, term: Fragment) {
        let both = [Fragment::expr(condition), term].map(|it| it.at_least(Precedence::And));
        editor.replace(
            condition.syntax().text_range(),
            Fragment::join(both, &self.keywords(" AND ")),
        );
    }
}

pub(crate) fn excerpt(text: &str) -> String {
    const MAX_CHARS: usize = 60;
    let mut chars = text
        .split_whitespace()
        .flat_map(|word| [" ", word])
        .skip(1)
        .flat_map(str::chars);
    let shown: String = chars.by_ref().take(MAX_CHARS).collect();
    if chars.next().is_some() {
        shown + "…"
    } else {
        shown
    }
}
