//! Syntax errors and their fixes.

use rowan::TextRange;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    pub range: TextRange,
    pub message: String,
    pub fix: Option<SyntaxFix>,
    pub kind: SyntaxErrorKind,
}

impl SyntaxError {
    pub(crate) fn new(range: TextRange, message: impl Into<String>) -> Self {
        Self {
            range,
            message: message.into(),
            fix: None,
            kind: SyntaxErrorKind::Invalid,
        }
    }

    pub(crate) fn with_fix(
        self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (TextRange, String)>,
        is_safe: bool,
    ) -> Self {
        let edits = edits
            .into_iter()
            .map(|(range, text)| TextEdit { range, text })
            .collect();
        Self {
            fix: Some(SyntaxFix {
                title: title.into(),
                edits,
                is_safe,
            }),
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SyntaxErrorKind {
    /// Trino's parser refuses the text.
    Invalid,
    /// The statement nests deeper than [`MAX_DEPTH`](crate::MAX_DEPTH) and was not read. Trino may accept it.
    TooDeep,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxFix {
    pub title: String,
    /// In text order, and never overlapping.
    pub edits: Vec<TextEdit>,
    /// Whether what the author meant is certain.
    pub is_safe: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}
