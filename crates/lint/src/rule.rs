//! What a rule is made of.

use semantics::Severity;

use crate::Context;

#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    /// Unless the settings give another.
    pub severity: Severity,
    /// It is on unless the settings say otherwise.
    pub is_default: bool,
    pub(crate) doc_lines: &'static [&'static str],
    /// `None` for a finding that analysis or the suppression pass makes.
    pub(crate) check: Option<fn(&mut Context<'_>)>,
}

/// The rules of one folder. Its name selects them all.
#[derive(Debug)]
pub struct Group {
    pub name: &'static str,
    pub title: &'static str,
    pub rules: &'static [Rule],
}

impl Rule {
    /// Markdown, without a title.
    pub fn doc(&self) -> String {
        self.doc_lines
            .iter()
            .flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"])
            .collect()
    }

    /// One sentence.
    pub fn summary(&self) -> &'static str {
        self.doc_lines.first().map_or("", |line| line.trim())
    }
}

/// Declares the `RULE` of a file.
///
/// The doc comment has a one-line summary, `## Why` and `## Example`. Tests require the rule to report the first `sql`
/// block there, and no later one. They run in the project of [`crate::testing::project`].
macro_rules! rule {
    (
        $(#[doc = $doc:literal])+
        name: $name:literal, severity: $severity:ident, default: $is_default:literal $(, check: $check:expr)? $(,)?
    ) => {
        $(#[doc = $doc])+
        pub(crate) const RULE: $crate::Rule = $crate::Rule {
            name: $name,
            severity: semantics::Severity::$severity,
            is_default: $is_default,
            doc_lines: &[$($doc),+],
            check: $crate::rule!(@check $($check)?),
        };
    };
    (@check) => { None };
    (@check $check:expr) => { Some($check) };
}

pub(crate) use rule;
