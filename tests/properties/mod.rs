//! What must hold for any text. The fuzz targets call these, and the tests call them on all that fuzzing has found.

pub mod readers;

use lint::LintSettings;
use readers::assert_inside;
use semantics::testing::TestProject;
use semantics::{Diagnostic, Severity};
use syntax::{Dialect, SyntaxKind};

/// The tree holds all of the text, in every dialect, and parsing after an edit is the same as parsing afresh.
pub fn parser(text: &str) {
    let dialect = [
        Dialect::Trino,
        Dialect::Athena,
        Dialect::Trino,
        Dialect::Presto,
        Dialect::Dune,
    ][text.len() % 5];
    let parse = syntax::parse_as(text, dialect);
    assert_eq!(parse.syntax().to_string(), text);
    if parse.errors().is_empty() {
        assert_eq!(syntax::first_obstacle(text, dialect), None);
    }
    // A statement whose file's tree was freed is parsed alone.
    for statement in parse
        .syntax()
        .children()
        .filter(|_| parse.errors().is_empty())
    {
        let alone = syntax::parse_as(&statement.to_string(), dialect)
            .syntax()
            .first_child();
        assert_eq!(alone.map(|it| it.to_tree()), Some(statement.to_tree()));
    }
    parse
        .errors()
        .iter()
        .for_each(|error| assert_inside(text, error.range));
    let head = text.floor_char_boundary(text.len() / 2);
    let tail = text.ceil_char_boundary(text.len() * 2 / 3);
    let edited = [&text[..head], &text[tail..]].concat();
    assert_eq!(
        parse.reparse(text, &edited),
        syntax::parse_as(&edited, dialect)
    );
}

/// Each piece of what a template gives maps back into its source.
pub fn templates(text: &str) {
    let project = TestProject::new();
    let rendering = semantics::rendering(&project.db, project.unlisted_file(text));
    rendering
        .errors
        .iter()
        .for_each(|error| assert_inside(text, error.range));
    for rendered in &rendering.variants {
        for piece in rendered.map.pieces() {
            assert_inside(text, piece.source);
            assert_inside(&rendered.sql, piece.sql);
        }
    }
}

/// Findings lie in the text. Safe fixes settle, and bring no error to text that had none.
pub fn analysis(text: &str) {
    let project = TestProject::new();
    let settings = LintSettings {
        select: vec!["all".into()],
        ..LintSettings::default()
    };
    let db = &project.db;
    let file = project.unlisted_file(text);
    let found = lint::check(db, file, &settings);
    for diagnostic in &found {
        let edits = diagnostic
            .fixes
            .iter()
            .flat_map(|fix| &fix.edits)
            .map(|edit| edit.range);
        let related = diagnostic.related.iter().map(|related| related.range);
        edits
            .chain(related)
            .chain([diagnostic.range])
            .for_each(|range| assert_inside(text, range));
    }
    if found.iter().any(|diagnostic| !diagnostic.fixes.is_empty()) {
        let has_error =
            |found: &[Diagnostic]| found.iter().any(|it| it.severity == Severity::Error);
        let fixed = lint::fix(db, file, &settings, false);
        assert!(
            has_error(&found) || !has_error(&lint::check(db, fixed.file, &settings)),
            "{}",
            fixed.text
        );
        assert_eq!(lint::fix(db, fixed.file, &settings, false).text, fixed.text);
        lint::fix(db, file, &settings, true);
    }
}

/// Formatting changes only white space and the case of keywords, and nothing the second time.
pub fn formatter(text: &str) {
    let commas = if text.len().is_multiple_of(3) {
        format::CommaPlace::Leading
    } else {
        format::CommaPlace::Trailing
    };
    let width = 20 + text.len() % 90;
    let is_compact = text.len().is_multiple_of(7);
    let options = format::Options {
        width,
        commas,
        is_compact,
        ..format::Options::default()
    };
    let once = format::format(text, &options).text;
    assert_eq!(format::format(&once, &options).text, once);
    let visible = |text: &str| {
        text.split_whitespace()
            .collect::<String>()
            .to_ascii_lowercase()
    };
    assert_eq!(visible(&once), visible(text));
    if syntax::parse(text).errors().is_empty() {
        assert_eq!(tokens(&once), tokens(text));
    }
}

fn tokens(text: &str) -> Vec<String> {
    let elements = syntax::parse(text).syntax().descendants_with_tokens();
    let spelled = |token: syntax::SyntaxToken| match token.kind() {
        SyntaxKind::WHITESPACE => None,
        kind if kind.is_keyword() || is_literal_type(&token) => {
            Some(token.text().to_ascii_uppercase())
        }
        _ => Some(token.text().trim_end().to_owned()),
    };
    elements
        .filter_map(|element| spelled(element.into_token()?))
        .collect()
}

/// The `DATE` of `DATE '…'` is a name in the tree, and a keyword to a reader.
fn is_literal_type(token: &syntax::SyntaxToken) -> bool {
    let holder = token.parent_ancestors().nth(1).map(|node| node.kind());
    token.kind() == SyntaxKind::IDENT && holder == Some(SyntaxKind::TYPED_LITERAL)
}
