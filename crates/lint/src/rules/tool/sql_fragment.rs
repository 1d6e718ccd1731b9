use semantics::{Db, Diagnostic, ErrorCode, SourceFile};
use syntax::{SyntaxKind, T, TextRange};

crate::rule! {
    /// A file holds a part of a statement, so it is not checked.
    ///
    /// ## Why
    /// A program or a template pastes such a file into a statement, and its names mean something only there. A file
    /// counts as a part if it has several lines and no `;`, and parses as an expression, a list of columns or of CTEs,
    /// further conditions or further clauses.
    name: "sql-fragment", severity: Info, default: true,
}

/// What stands before and after a part of each kind to make it whole.
const LIST_OF_COLUMNS: (&str, &str) = ("SELECT ", "");
const FURTHER_COLUMNS: (&str, &str) = ("SELECT 1 ", "");
const LIST_OF_CTES: (&str, &str) = ("WITH ", "SELECT 1");
const BRANCHES: (&str, &str) = ("SELECT CASE ", "END");
const CONDITIONS: (&str, &str) = ("SELECT 1 WHERE TRUE ", "");
const CLAUSES: (&str, &str) = ("SELECT 1 FROM t ", "");

/// The finding that takes the place of all that were `found`, if the file is a part of a statement.
pub(crate) fn check(db: &Db, file: SourceFile, found: &[Diagnostic]) -> Option<Diagnostic> {
    let is_refused = found
        .iter()
        .any(|it| it.code == ErrorCode::SyntaxError.name());
    // dbt sends each model as it is, and of a host's strings only whole statements are read.
    if !is_refused || file.role(db).is_some() || file.host(db).is_some() {
        return None;
    }
    let sql = semantics::render(db, file).sql.trim();
    let dialect = file.dialect(db);
    let mut tokens = syntax::tokens(sql, dialect).tokens;
    tokens.retain(|(kind, _)| !kind.is_trivia());
    // The next part may go on with the list.
    tokens.pop_if(|(kind, _)| *kind == T![,]);
    let kinds: Vec<SyntaxKind> = tokens.iter().map(|(kind, _)| *kind).collect();
    let code = &sql[tokens.first()?.1.cover(tokens.last()?.1)];
    if !code.contains(['\n', '\r']) || kinds.contains(&T![;]) {
        return None;
    }
    let is_whole_in = |(before, after): &(&str, &str)| {
        syntax::first_obstacle(&format!("{before}{code} {after}"), dialect).is_none()
    };
    let message = "this file is a part of a statement, so it is not checked";
    let is_part = surroundings(&kinds).iter().any(is_whole_in);
    is_part.then(|| Diagnostic::new(RULE.name, RULE.severity, TextRange::default(), message))
}

/// By how a text starts. `SELEC a` is a list of columns too, so a name must be followed by what no statement has there.
fn surroundings(kinds: &[SyntaxKind]) -> &'static [(&'static str, &'static str)] {
    // A list with its `FROM` is a query that has lost its first word.
    let mut depth = 0;
    let has_own_from = kinds.iter().any(|kind| {
        depth += i32::from(*kind == T!['(']) - i32::from(*kind == T![')']);
        depth == 0 && *kind == T![from]
    });
    match kinds {
        [T![and] | T![or], ..] => &[CONDITIONS],
        [T![when], ..] => &[BRANCHES],
        [
            T![where]
            | T![join]
            | T![left]
            | T![inner]
            | T![cross]
            | T![full]
            | T![group]
            | T![order]
            | T![union],
            ..,
        ] => &[CLAUSES],
        [T![case], ..] => &[LIST_OF_COLUMNS],
        _ if has_own_from => &[],
        [T![,], ..] => &[FURTHER_COLUMNS],
        [_, T![,] | T![.] | T![as] | T!['('] | T![=], ..] => &[LIST_OF_COLUMNS, LIST_OF_CTES],
        _ => &[],
    }
}
