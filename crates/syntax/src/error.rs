//! Syntax errors and their fixes.

use text_size::TextRange;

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

impl TextEdit {
    /// The one edit that turns a text into another and leaves the most at both ends. It never parts a CR from its LF.
    pub fn between(old: &str, new: &str) -> TextEdit {
        let shared_length = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
            pairs
                .take_while(|(a, b)| a == b)
                .map(|(it, _)| it.len_utf8())
                .sum()
        };
        let mut start = shared_length(&mut old.chars().zip(new.chars()));
        if old != new && old[..start].ends_with('\r') {
            start -= 1;
        }
        let mut kept =
            shared_length(&mut old[start..].chars().rev().zip(new[start..].chars().rev()));
        let ends_inside_line_end = |text: &str| text[..text.len() - kept].ends_with('\r');
        if kept > 0
            && old[old.len() - kept..].starts_with('\n')
            && (ends_inside_line_end(old) || ends_inside_line_end(new))
        {
            kept -= 1;
        }
        TextEdit {
            range: TextRange::new((start as u32).into(), ((old.len() - kept) as u32).into()),
            text: new[start..new.len() - kept].to_owned(),
        }
    }
}
