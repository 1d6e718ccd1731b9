//! The counts behind the last line and the exit code.

use std::ops::Add;

use semantics::{Diagnostic, Safety, Severity};

use super::baseline::Matched;
use crate::Status;
use crate::terminal::count;

const SEVERITIES: [Severity; 4] = [
    Severity::Error,
    Severity::Warning,
    Severity::Info,
    Severity::Hint,
];

#[derive(Clone, Copy, Default)]
pub struct Summary {
    files: usize,
    /// The files for other engines, which `files` leaves out.
    foreign: usize,
    /// In the order of [`SEVERITIES`].
    found: [usize; 4],
    safe_fixes: usize,
    unsafe_fixes: usize,
    applied_fixes: usize,
    fixed_files: usize,
    baseline: Matched,
    /// Part of the job could not be done.
    pub has_failed: bool,
}

impl Summary {
    pub fn of_file(diagnostics: &[Diagnostic], baseline: Matched, is_foreign: bool) -> Summary {
        let safe_fixes = diagnostics
            .iter()
            .filter(|it| it.fixes.iter().any(|fix| fix.safety == Safety::Safe))
            .count();
        Summary {
            files: usize::from(!is_foreign),
            foreign: usize::from(is_foreign),
            found: SEVERITIES.map(|severity| {
                diagnostics
                    .iter()
                    .filter(|it| it.severity == severity)
                    .count()
            }),
            safe_fixes,
            unsafe_fixes: diagnostics.iter().filter(|it| !it.fixes.is_empty()).count() - safe_fixes,
            baseline,
            ..Summary::default()
        }
    }

    pub fn of_fixed_file(applied_fixes: usize) -> Summary {
        Summary {
            applied_fixes,
            fixed_files: 1,
            ..Summary::default()
        }
    }

    pub fn status(self) -> Status {
        let [errors, warnings, ..] = self.found;
        if errors + warnings > 0 {
            Status::Findings
        } else {
            Status::Clean
        }
    }

    pub fn line(self) -> String {
        if self.files == 0 {
            return if self.has_failed {
                String::new()
            } else if self.foreign > 0 {
                "Found no SQL for Trino, Athena, Dune or Presto.\n".into()
            } else {
                "Found no SQL files.\n".into()
            };
        }
        let mut sentences = Vec::new();
        if self.applied_fixes > 0 {
            let fixes = count(self.applied_fixes, "fix", "fixes");
            sentences.push(format!(
                "Applied {fixes} to {}.",
                count(self.fixed_files, "file", "files")
            ));
        }
        let found = self
            .found
            .iter()
            .zip(SEVERITIES)
            .filter(|(number, _)| **number > 0);
        let found: Vec<String> = found
            .map(|(number, it)| count(*number, it.name(), &format!("{}s", it.name())))
            .collect();
        let found = if found.is_empty() {
            "no problems".into()
        } else {
            found.join(", ")
        };
        sentences.push(format!(
            "Checked {}: {found}.",
            count(self.files, "file", "files")
        ));
        sentences.extend(match (self.safe_fixes, self.unsafe_fixes) {
            (0, 0) => None,
            (safe, 0) => Some(format!("--fix mends {safe}.")),
            (0, more) => Some(format!("--fix --unsafe-fixes mends {more}.")),
            (safe, more) => Some(format!(
                "--fix mends {safe}, and {more} more with --unsafe-fixes."
            )),
        });
        let Matched {
            accepted,
            gone,
            old,
        } = self.baseline;
        sentences
            .extend((old > 0).then(|| format!("{} not new.", count(old, "more is", "more are"))));
        sentences.extend((accepted > 0).then(|| format!("The baseline accepts {accepted}.")));
        let entries = count(
            gone,
            "entry of the baseline is",
            "entries of the baseline are",
        );
        sentences.extend(
            (gone > 0).then(|| format!("{entries} no longer needed: run --update-baseline.")),
        );
        sentences.join(" ") + "\n"
    }
}

impl Add for Summary {
    type Output = Summary;

    fn add(self, other: Summary) -> Summary {
        Summary {
            files: self.files + other.files,
            foreign: self.foreign + other.foreign,
            found: std::array::from_fn(|index| self.found[index] + other.found[index]),
            safe_fixes: self.safe_fixes + other.safe_fixes,
            unsafe_fixes: self.unsafe_fixes + other.unsafe_fixes,
            applied_fixes: self.applied_fixes + other.applied_fixes,
            fixed_files: self.fixed_files + other.fixed_files,
            baseline: Matched {
                accepted: self.baseline.accepted + other.baseline.accepted,
                gone: self.baseline.gone + other.baseline.gone,
                old: self.baseline.old + other.baseline.old,
            },
            has_failed: self.has_failed || other.has_failed,
        }
    }
}
