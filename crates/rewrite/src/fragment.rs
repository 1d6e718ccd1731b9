//! New text, made of fresh words and of pieces of the old text.

use syntax::TextRange;
use syntax::ast::{self, AstNode};

use crate::Precedence;

/// Knowing which pieces are old lets an edit leave them in place, and the verifier follow those that move.
#[derive(Clone, Debug, Default)]
pub struct Fragment {
    pub(crate) parts: Vec<Part>,
    /// As an expression.
    pub precedence: Precedence,
}

#[derive(Clone, Debug)]
pub(crate) enum Part {
    Fresh(String),
    Old(TextRange),
}

impl Fragment {
    /// The text of an expression.
    pub fn expr(expr: &ast::Expr) -> Fragment {
        Fragment::from(expr.syntax().text_range()).binding(Precedence::of(expr))
    }

    pub fn then(mut self, next: impl Into<Fragment>) -> Fragment {
        self.parts.extend(next.into().parts);
        self
    }

    pub fn binding(self, precedence: Precedence) -> Fragment {
        Fragment { precedence, ..self }
    }

    /// In brackets, if it is looser than `needed`.
    pub fn at_least(self, needed: Precedence) -> Fragment {
        if self.precedence < needed {
            Fragment::from("(").then(self).then(")")
        } else {
            self
        }
    }

    pub fn join(items: impl IntoIterator<Item = Fragment>, separator: &str) -> Fragment {
        let mut items = items.into_iter();
        let first = items.next().unwrap_or_default();
        items.fold(first, |all, item| all.then(separator).then(item))
    }

    pub(crate) fn is_fresh(&self) -> bool {
        self.parts.iter().all(|part| matches!(part, Part::Fresh(_)))
    }

    /// The range of the old text that it is, if it is nothing else.
    pub(crate) fn as_old(&self) -> Option<TextRange> {
        if let [Part::Old(range)] = self.parts[..] {
            Some(range)
        } else {
            None
        }
    }
}

impl From<TextRange> for Fragment {
    fn from(range: TextRange) -> Fragment {
        Fragment {
            parts: if range.is_empty() {
                Vec::new()
            } else {
                vec![Part::Old(range)]
            },
            ..Fragment::default()
        }
    }
}

impl From<String> for Fragment {
    fn from(text: String) -> Fragment {
        Fragment {
            parts: if text.is_empty() {
                Vec::new()
            } else {
                vec![Part::Fresh(text)]
            },
            ..Fragment::default()
        }
    }
}

impl From<&str> for Fragment {
    fn from(text: &str) -> Fragment {
        text.to_owned().into()
    }
}
