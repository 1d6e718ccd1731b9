//! Keeps a safe fix from hiding a probable mistake, and from bringing a warning that was not there.
//!
//! Only the rules that are on count, so `--ignore correctness` lets such a fix through.

use std::cell::OnceCell;

use rewrite::Edited;
use semantics::{Diagnostic, Severity};

use crate::check::run_rules;
use crate::rule_set::RuleSet;
use crate::rules::find_rule;
use crate::subject::Subject;

/// The warnings of a statement, to compare with those after an edit.
pub(crate) struct Warnings<'a, 'db> {
    subject: &'a Subject<'db>,
    enabled: &'a RuleSet,
    codes: OnceCell<Vec<&'static str>>,
}

impl<'a, 'db> Warnings<'a, 'db> {
    pub fn of(subject: &'a Subject<'db>, enabled: &'a RuleSet) -> Warnings<'a, 'db> {
        Warnings {
            subject,
            enabled,
            codes: OnceCell::new(),
        }
    }

    /// For a caller that has run the rules already.
    pub fn among(
        subject: &'a Subject<'db>,
        enabled: &'a RuleSet,
        found: &[Diagnostic],
    ) -> Warnings<'a, 'db> {
        // What was hidden from the rules has its warnings too.
        if subject.hidden.is_anything() {
            return Warnings::of(subject, enabled);
        }
        Warnings {
            subject,
            enabled,
            codes: codes_of(found).into(),
        }
    }

    /// Whether an edit brings no warning, and takes away none about a mistake.
    pub fn are_kept_by(&self, edited: &Edited<'_>) -> bool {
        let mut gone = self
            .codes
            .get_or_init(|| warning_codes(self.subject, self.enabled))
            .clone();
        for code in warning_codes(&self.subject.after(edited), self.enabled) {
            let Some(position) = gone.iter().position(|it| *it == code) else {
                return false;
            };
            gone.swap_remove(position);
        }
        !gone.into_iter().any(is_about_mistake)
    }
}

/// Whether a finding warns of a probable mistake.
pub(crate) fn is_mistake(finding: &Diagnostic) -> bool {
    finding.severity == Severity::Warning && is_about_mistake(finding.code)
}

fn is_about_mistake(code: &str) -> bool {
    find_rule(code).is_some_and(|(group, _)| group.finds_mistakes)
}

fn warning_codes(subject: &Subject<'_>, enabled: &RuleSet) -> Vec<&'static str> {
    let warning_rules = enabled
        .grouped_rules()
        .map(|(_, rule)| rule)
        .filter(|rule| rule.severity == Severity::Warning);
    codes_of(&run_rules(subject, warning_rules))
}

fn codes_of(found: &[Diagnostic]) -> Vec<&'static str> {
    let is_of_warning_rule =
        |code| find_rule(code).is_some_and(|(_, rule)| rule.severity == Severity::Warning);
    found
        .iter()
        .filter(|it| it.severity == Severity::Warning && is_of_warning_rule(it.code))
        .map(|it| it.code)
        .collect()
}
