//! Finds the strings of a module that look like SQL, whether or not they are seen to reach an engine.

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{Expr, Stmt};
use syntax::TextRange;

use super::strings::range_of;

/// A string with one of these words may be SQL, or a part of some.
const CLAUSE_WORDS: [&str; 9] = [
    "select", "from", "join", "where", "and", "by", "into", "update", "table",
];

struct Strings<'a> {
    source: &'a str,
    found: Vec<TextRange>,
}

/// The ranges of such strings. Docstrings are none.
pub(crate) fn sql_like_strings(source: &str) -> Vec<TextRange> {
    let mut strings = Strings {
        source,
        found: Vec::new(),
    };
    if let Ok(parsed) = ruff_python_parser::parse_module(source) {
        strings.visit_body(&parsed.syntax().body);
    }
    strings.found
}

impl<'a> Visitor<'a> for Strings<'_> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        let is_docstring = matches!(statement, Stmt::Expr(it) if it.value.is_string_literal_expr());
        if !is_docstring {
            visitor::walk_stmt(self, statement);
        }
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        if !matches!(expr, Expr::StringLiteral(_) | Expr::FString(_)) {
            return visitor::walk_expr(self, expr);
        }
        let written = &self.source[range_of(expr)];
        let words: Vec<&str> = written
            .split(|it: char| !it.is_alphanumeric() && it != '_')
            .collect();
        let has = |word: &str| words.contains(&word);
        // In lower case, most of these words are English too.
        let has_clause = CLAUSE_WORDS.iter().any(|word| has(&word.to_uppercase()));
        let is_lower_case_sql = ["select", "join", "where", "insert", "delete"]
            .iter()
            .any(|word| has(word))
            && ["from", "on", "into"].iter().any(|word| has(word));
        if has_clause || is_lower_case_sql {
            self.found.push(range_of(expr));
        }
    }
}
