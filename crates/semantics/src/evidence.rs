//! Keeps an error from resting on what an earlier run left behind, such as an old `catalog.json`.

use catalog::Basis;

use crate::{Analysis, ErrorCode, Schemas, Severity};

/// Runs an analysis. An error that goes away without the evidence becomes a warning that names it.
pub(crate) fn weigh<'db>(
    schemas: Schemas<'db>,
    analyze: impl Fn(Schemas<'db>) -> Analysis,
) -> Analysis {
    let with_evidence = analyze(schemas);
    let is_error = |it: &crate::Diagnostic| it.severity == Severity::Error;
    if !with_evidence.diagnostics.iter().any(is_error) || with_evidence.basis() != Basis::Evidence {
        return with_evidence;
    }
    let mut analysis = analyze(schemas.without_evidence());
    for mut doubt in with_evidence.diagnostics {
        let is_certain = analysis
            .diagnostics
            .iter()
            .any(|it| it.range == doubt.range && it.code == doubt.code);
        // A name that is like no other is most likely a column that was added since.
        let may_be_new = doubt.code == ErrorCode::ColumnNotFound.name() && doubt.fixes.is_empty();
        if !is_certain && !may_be_new {
            doubt.severity = Severity::Warning;
            doubt.message += ", going by dbt's last `catalog.json`";
            analysis.diagnostics.push(doubt);
        }
    }
    analysis
}
