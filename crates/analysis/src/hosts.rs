//! What differs about the findings in a Python, notebook, YAML or Terraform file.

use embedded::Host;
use semantics::{Db, Diagnostic, ErrorCode, SourceFile};

/// A program need not run its strings in the order in which they are written, or run them all.
const ERRORS_OF_ORDER: [ErrorCode; 3] = [
    ErrorCode::TableAlreadyExists,
    ErrorCode::ColumnAlreadyExists,
    ErrorCode::SchemaAlreadyExists,
];

pub(crate) fn adapt(db: &Db, file: SourceFile, found: &mut Vec<Diagnostic>) {
    let Some(host) = file.host(db).filter(|_| !found.is_empty()) else {
        return;
    };
    let is_drop = |it: &semantics::Located<'_>| {
        it.statement
            .text(db)
            .get(..4)
            .is_some_and(|word| word.eq_ignore_ascii_case("drop"))
    };
    let drops = semantics::variants(db, file).any(|variant| variant.statements.iter().any(is_drop));
    found.retain(|finding| {
        let may_be_dropped_later = drops && finding.code == ErrorCode::TableNotFound.name();
        !may_be_dropped_later
            && !ERRORS_OF_ORDER
                .iter()
                .any(|code| code.name() == finding.code)
    });
    if host == Host::Notebook {
        let cell_at = embedded::cell_at(file.text(db));
        for finding in found {
            if let Some((cell, line)) = cell_at(finding.range.start()) {
                finding.message += &format!(" (cell {cell}, line {line})");
            }
        }
    }
}
