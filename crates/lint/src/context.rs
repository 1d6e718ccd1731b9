//! What a rule sees of a statement, and where it reports.

use semantics::tree::{Span, Tree};
use semantics::{Analysis, Db, Diagnostic, Statement};
use syntax::ast::AstNode;
use syntax::{Sql, SyntaxNode};

use crate::Rule;

/// All ranges count from the start of the statement.
#[allow(dead_code)]
pub(crate) struct Context<'db> {
    pub db: &'db Db,
    pub statement: Statement<'db>,
    pub analysis: &'db Analysis,
    pub tree: &'db Tree,
    pub root: SyntaxNode,
    pub text: &'db str,
    pub(crate) rule: &'static Rule,
    /// Those that no rule has reported yet, once one has asked.
    pub(crate) simplifications: Option<Vec<rewrite::Simplification>>,
    pub(crate) found: Vec<Diagnostic>,
}

impl Context<'_> {
    /// Reports a finding of the running rule. Help, related places and fixes are added to what this returns.
    pub fn report(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.found.push_mut(Diagnostic::new(self.rule.name, self.rule.severity, span, message))
    }

    /// The innermost node of a type that covers a span.
    pub fn node<N: AstNode<Language = Sql>>(&self, span: Span) -> Option<N> {
        self.root
            .text_range()
            .contains_range(span)
            .then(|| self.root.covering_element(span))?
            .ancestors()
            .find_map(N::cast)
    }

    /// Keywords, given in upper case, in the letter case of the statement's first word.
    pub fn keywords(&self, upper_case: &str) -> String {
        let is_lower = self.text.bytes().find(u8::is_ascii_alphabetic).is_some_and(|first| first.is_ascii_lowercase());
        if is_lower { upper_case.to_lowercase() } else { upper_case.to_owned() }
    }
}
