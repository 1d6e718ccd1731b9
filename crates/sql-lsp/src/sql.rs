//! Parsed text.

use std::fmt;
use std::sync::Arc;

use syntax::ast::{self, AstNode};
use syntax::{NodeOrToken, SyntaxKind, SyntaxNode, T};

use crate::Diagnostic;

/// One or more statements, parsed. Any text parses: what is wrong with it is in [`Sql::errors`].
///
/// ```
/// let sql = sql_lsp::Sql::parse("select a,b  from t");
/// assert_eq!(sql.pretty(), "SELECT a, b\nFROM t\n");
/// assert_eq!(sql.compact(), "SELECT a, b FROM t");
/// assert_eq!(sql_lsp::Sql::parse("SELECT a, FROM t").errors()[0].range, 8..9);
/// ```
#[derive(Clone, Debug)]
pub struct Sql {
    pub(crate) text: Arc<str>,
    parse: syntax::Parse,
}

impl Sql {
    /// Parses Trino SQL.
    pub fn parse(text: &str) -> Sql {
        Sql {
            text: text.into(),
            parse: syntax::parse(text),
        }
    }

    /// The text as it was given.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its syntax errors.
    pub fn errors(&self) -> Vec<Diagnostic> {
        self.parse
            .errors()
            .iter()
            .map(|error| Diagnostic::new(error.into()))
            .collect()
    }

    /// The text as `sql-lsp fmt` lays it out by default.
    pub fn pretty(&self) -> String {
        format::format(&self.text, &format::Options::default()).text
    }

    /// The text with each statement on one line, but for what its comments need.
    pub fn compact(&self) -> String {
        let options = format::Options {
            is_compact: true,
            ..format::Options::default()
        };
        format::format(&self.text, &options)
            .text
            .trim_end()
            .to_owned()
    }

    /// Whether the trees are the same but for white space, comments, semicolons, and the case and quotes of names.
    ///
    /// ```
    /// use sql_lsp::Sql;
    ///
    /// assert!(Sql::parse("SELECT a -- note\nFROM t;").is_same_as(&Sql::parse(r#"select "A" from T"#)));
    /// assert!(!Sql::parse("SELECT 'a'").is_same_as(&Sql::parse("SELECT 'A'")));
    /// ```
    pub fn is_same_as(&self, other: &Sql) -> bool {
        essence(&self.parse.syntax()).eq(essence(&other.parse.syntax()))
    }
}

/// The start of each node and each token that matters, with the text where its kind does not settle it.
fn essence(root: &SyntaxNode) -> impl Iterator<Item = (SyntaxKind, String)> + use<> {
    root.descendants_with_tokens()
        .filter_map(|element| match element {
            NodeOrToken::Node(node) => Some((
                node.kind(),
                ast::Name::cast(node)
                    .map(|name| name.key().into())
                    .unwrap_or_default(),
            )),
            NodeOrToken::Token(token) => match token.kind() {
                kind if kind.is_trivia()
                    || matches!(kind, T![;] | SyntaxKind::IDENT | SyntaxKind::QUOTED_IDENT) =>
                {
                    None
                }
                kind if kind.is_keyword() || kind == T![<>] => Some((kind, String::new())),
                kind => Some((kind, token.text().to_owned())),
            },
        })
}

impl fmt::Display for Sql {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
