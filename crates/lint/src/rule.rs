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
    /// `None` leaves it to the group.
    pub(crate) reads: Option<Reads>,
    /// It rests on Trino's exact casts, arithmetic, regular expressions or optimizer, so it is off in other dialects.
    pub(crate) is_trino_only: bool,
}

/// What a rule has to see to be right. In a template, a finding is dropped if a tag may change that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reads {
    /// No SQL at all: it reports on the tool itself.
    Nothing,
    /// The text that it marks, in one piece.
    MarkedText,
    /// The terms that it marks, and the values in them.
    MarkedTerms,
    /// Like `MarkedTerms`, and that nothing else stands among them.
    WholeCondition,
    /// The whole statement, because it goes by what that lacks.
    Statement,
    /// The whole statement, and the exact types of the values that it marks.
    StatementAndTypes,
    /// Every use of a name in the statement.
    EveryUse,
}

/// The rules of one folder. Its name selects them all.
#[derive(Debug)]
pub struct Group {
    pub name: &'static str,
    pub title: &'static str,
    pub rules: &'static [Rule],
    /// For each rule that does not say.
    pub(crate) reads: Reads,
    pub(crate) is_trino_only: bool,
    /// Its warnings are of probable mistakes, which no safe fix may hide.
    pub(crate) finds_mistakes: bool,
}

impl Rule {
    /// Markdown, without a title.
    pub fn doc(&self) -> String {
        self.doc_lines
            .iter()
            .flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"])
            .collect()
    }

    /// Whether it is about SQL that runs. The other rules report a name that is not found, or the tool's own trouble.
    pub fn judges_valid_sql(&self) -> bool {
        self.check.is_some()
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
        name: $name:literal, severity: $severity:ident, default: $is_default:literal $(, reads: $reads:ident)? $(, trino_only: $is_trino_only:literal)? $(, check: $check:expr)? $(,)?
    ) => {
        $(#[doc = $doc])+
        pub(crate) const RULE: $crate::Rule = $crate::Rule {
            name: $name,
            severity: semantics::Severity::$severity,
            is_default: $is_default,
            doc_lines: &[$($doc),+],
            check: $crate::rule!(@optional $($check)?),
            reads: $crate::rule!(@optional $($crate::rule::Reads::$reads)?),
            is_trino_only: matches!($crate::rule!(@optional $($is_trino_only)?), Some(true)),
        };
    };
    (@optional) => { None };
    (@optional $value:expr) => { Some($value) };
}

pub(crate) use rule;
