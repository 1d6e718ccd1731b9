//! What is reported to the user, and the edits that mend it.

use syntax::{TextEdit, TextRange, TextSize};

use crate::ErrorCode;

/// Its ranges count from the start of the statement, until [`Diagnostic::shifted`] moves them into a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    pub range: TextRange,
    /// Advice that goes beyond the cause.
    pub help: Option<String>,
    pub related: Vec<Related>,
    /// The best one first.
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    Hint,
    Info,
    Warning,
    /// Trino would refuse the statement.
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub range: TextRange,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub safety: Safety,
    /// They do not overlap.
    pub edits: Vec<TextEdit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Safety {
    /// It keeps the result or, for an error, is the only thing that the text can mean.
    Safe,
    Unsafe,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Hint => "hint",
            Severity::Info => "info",
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}

impl Fix {
    pub fn replace(
        title: impl Into<String>,
        safety: Safety,
        range: TextRange,
        text: impl Into<String>,
    ) -> Fix {
        Fix {
            title: title.into(),
            safety,
            edits: vec![TextEdit {
                range,
                text: text.into(),
            }],
        }
    }
}

impl Diagnostic {
    pub fn new(
        code: &'static str,
        severity: Severity,
        range: TextRange,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic {
            code,
            severity,
            message: message.into(),
            range,
            help: None,
            related: Vec::new(),
            fixes: Vec::new(),
        }
    }

    #[cold]
    pub fn error(code: ErrorCode, range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code.name(), Severity::Error, range, message)
    }

    pub fn help(&mut self, advice: impl Into<String>) -> &mut Diagnostic {
        self.help = Some(advice.into());
        self
    }

    pub fn related(&mut self, range: TextRange, message: impl Into<String>) -> &mut Diagnostic {
        self.related.push(Related {
            range,
            message: message.into(),
        });
        self
    }

    pub fn fix(&mut self, fix: Fix) -> &mut Diagnostic {
        self.fixes.push(fix);
        self
    }

    /// The same diagnostic in a file where its statement begins at `start`.
    pub fn shifted(mut self, start: TextSize) -> Diagnostic {
        self.range += start;
        self.related
            .iter_mut()
            .for_each(|related| related.range += start);
        self.fixes
            .iter_mut()
            .flat_map(|fix| &mut fix.edits)
            .for_each(|edit| edit.range += start);
        self
    }

    /// The same diagnostic in the source that the SQL was rendered from, less fixes that the source cannot take.
    pub fn in_source(mut self, map: &template::SourceMap) -> Diagnostic {
        self.range = map.to_source(self.range);
        self.related
            .iter_mut()
            .for_each(|related| related.range = map.to_source(related.range));
        self.fixes.retain_mut(|fix| {
            fix.edits.iter_mut().all(|edit| {
                map.edit(edit.range, &edit.text)
                    .map(|(range, text)| *edit = syntax::TextEdit { range, text })
                    .is_some()
            })
        });
        self
    }
}

/// The code of the warning that something was left unchecked for its size.
pub const LIMIT_REACHED: &str = "limit-reached";
