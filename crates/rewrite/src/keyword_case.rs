//! Writes keywords the way the user does.

use syntax::SyntaxNode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeywordCase {
    Upper,
    Lower,
}

impl KeywordCase {
    /// That of the node's own first keyword or, if it has none, of the nearest node around it.
    pub fn of(node: &SyntaxNode) -> KeywordCase {
        let mut tokens = node
            .ancestors()
            .flat_map(|it| it.children_with_tokens().take(8))
            .filter_map(|it| it.into_token());
        // Many write `true` and `null` in lower case among upper-case keywords.
        let is_telling = |token: &syntax::SyntaxToken| {
            token.kind().is_keyword()
                && token
                    .parent()
                    .is_none_or(|it| it.kind() != syntax::SyntaxKind::LITERAL)
        };
        let keyword = tokens
            .find(is_telling)
            .or_else(|| node.ancestors().last()?.first_token());
        match keyword {
            Some(token) if token.text().starts_with(|c: char| c.is_ascii_lowercase()) => {
                KeywordCase::Lower
            }
            _ => KeywordCase::Upper,
        }
    }

    /// `keywords` must hold no name or string.
    pub fn apply(self, keywords: &str) -> String {
        match self {
            KeywordCase::Upper => keywords.to_ascii_uppercase(),
            KeywordCase::Lower => keywords.to_ascii_lowercase(),
        }
    }
}
