//! Suggests setting `dialect` where Trino refuses what another engine takes.

use catalog::Dialect;
use rustc_hash::FxHashMap;

use crate::{Db, Diagnostic, ErrorCode, Safety, SourceFile, render, statement_at};

/// `found` has ranges in the file's SQL.
pub(crate) fn add(db: &Db, file: SourceFile, found: &mut [Diagnostic]) {
    if found.is_empty()
        || file.host(db).is_some()
        || file.dialect(db) != Dialect::Trino
        || file.settings(db).is_dialect_chosen
    {
        return;
    }
    let sql = &render(db, file).sql;
    let mut by_statement = FxHashMap::default();
    for diagnostic in found {
        let dialect = if diagnostic.code == ErrorCode::SyntaxError.name() {
            statement_at(db, file, diagnostic.range.start()).and_then(|statement| {
                let is_its =
                    |dialect: &Dialect| syntax::is_written_in(&sql[statement.range], *dialect);
                *by_statement.entry(statement.range).or_insert_with(|| {
                    // A statement that Trino takes too has its error outside it, such as a missing `;`.
                    let is_foreign = !is_its(&Dialect::Trino);
                    Dialect::OTHERS
                        .into_iter()
                        .find(|it| is_foreign && is_its(it))
                })
            })
        } else if is_about_unknown_name(diagnostic.code) {
            sql[diagnostic.range]
                .split([' ', '\''])
                .next()
                .and_then(|name| catalog::dialect_with(&name.to_lowercase()))
        } else {
            None
        };
        let Some(name) = dialect.map(Dialect::name) else {
            continue;
        };
        let hint = format!(
            "if this SQL is for another engine, set `dialect = \"{name}\"` in sql-lsp.toml"
        );
        diagnostic.help = Some(
            diagnostic
                .help
                .take()
                .map_or(hint.clone(), |help| format!("{help}\n{hint}")),
        );
        // Trino's spelling may be wrong there.
        diagnostic
            .fixes
            .iter_mut()
            .for_each(|fix| fix.safety = Safety::Unsafe);
    }
}

/// A cast to a type that does not exist is a mismatch to Trino.
fn is_about_unknown_name(code: &str) -> bool {
    let errors = [
        ErrorCode::FunctionNotFound,
        ErrorCode::TypeNotFound,
        ErrorCode::TypeMismatch,
    ];
    code == "unknown-function" || errors.map(ErrorCode::name).contains(&code)
}
