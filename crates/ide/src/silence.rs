//! Actions that write the comment which silences a finding.

use lint::LintSettings;
use semantics::{Db, Diagnostic, Safety, SourceFile, TEMPLATE_ERROR};
use syntax::{SyntaxKind, SyntaxToken, TextEdit, TextRange, TextSize};

use crate::site::variant_at;
use crate::{Action, ActionKind};

const IGNORE: &str = "sql-lsp: ignore";

/// For each finding that touches a range, one action for its line and one for the whole file.
pub fn silencers(
    db: &Db,
    file: SourceFile,
    settings: &LintSettings,
    range: TextRange,
) -> Vec<Action> {
    let mut actions: Vec<Action> = Vec::new();
    for finding in lint::check(db, file, settings) {
        // A template that does not render has no comments to read.
        if finding.range.intersect(range).is_none() || finding.code == TEMPLATE_ERROR {
            continue;
        }
        let code = finding.code;
        let in_file = insertion(0.into(), format!("-- {IGNORE}-file {code}\n"));
        // `{%-` would take the line end away, and the comment would swallow what follows.
        let is_joined = ["{%-", "{{-", "{#-"]
            .iter()
            .any(|it| file.text(db).trim_start().starts_with(it));
        let in_file = if is_joined {
            insertion(0.into(), format!("/* {IGNORE}-file {code} */\n"))
        } else {
            in_file
        };
        for (place, edit) in [
            ("on this line", on_line(db, file, &finding)),
            (
                "in this file",
                Some(in_file).filter(|_| file.host(db).is_none()),
            ),
        ] {
            let title = format!("Silence {code} {place}");
            if let Some(edit) = edit
                && actions.iter().all(|it| it.title != title)
            {
                actions.push(Action {
                    title,
                    kind: ActionKind::Fix(Box::new(finding.clone()), Safety::Unsafe),
                    edits: vec![edit],
                });
            }
        }
    }
    actions
}

fn insertion(offset: TextSize, text: String) -> TextEdit {
    TextEdit {
        range: TextRange::empty(offset),
        text,
    }
}

/// The comment goes at the end of the line if it can, and else just before the finding.
fn on_line(db: &Db, file: SourceFile, finding: &Diagnostic) -> Option<TextEdit> {
    let code = finding.code;
    let (variant, start) = variant_at(db, file, finding.range.start())?;
    let map = &variant.rendered.map;
    let sql = &*variant.rendered.sql;
    let root = variant.parse().syntax();
    let line_length = sql[start.into()..].find(['\n', '\r']);
    let line_end = line_length.map_or(TextSize::of(sql), |it| start + TextSize::new(it as u32));
    let last = root.token_at_offset(line_end).left_biased()?;
    // The line's end must be one that the source has too, so that nothing follows the comment there.
    let with_break = TextRange::at(line_end, u32::from(line_length.is_some()).into());
    let written_end = map.edit_to_source(with_break).map(|it| it.start());
    let is_at_end =
        |end: &TextSize| line_length.is_some() || *end == TextSize::of(&**file.text(db));
    if let Some(end) = written_end.filter(is_at_end) {
        if is_list_of_names(&last) {
            return Some(insertion(end, format!(", {code}")));
        }
        let is_between_tokens =
            last.kind() == SyntaxKind::WHITESPACE || last.text_range().end() == line_end;
        if is_between_tokens && last.kind() != SyntaxKind::LINE_COMMENT {
            return Some(insertion(end, format!(" -- {IGNORE} {code}")));
        }
    }
    let token = root.token_at_offset(start).right_biased()?;
    let before = map.to_source(token.text_range()).start();
    let comment = map.escaped(TextRange::empty(before), &format!("/* {IGNORE} {code} */ "))?;
    Some(insertion(before, comment))
}

/// Whether it is a comment that silences some rules and gives no reason, so that another can be added at its end.
fn is_list_of_names(token: &SyntaxToken) -> bool {
    let names = token
        .text()
        .strip_prefix("--")
        .and_then(|it| it.trim_start().strip_prefix(IGNORE));
    names.is_some_and(|names| {
        let is_plain = names
            .chars()
            .all(|c| c.is_alphanumeric() || " ,-".contains(c));
        names.starts_with(' ') && is_plain && !names.contains("--") && !names.trim().is_empty()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    /// Takes the action, and checks that its finding is then gone.
    #[track_caller]
    fn check(text: &str, title: &str, expected: &str) {
        let settings = LintSettings::default();
        let fixture = Fixture::new(text);
        let actions = silencers(
            fixture.db(),
            fixture.file,
            &settings,
            TextRange::empty(fixture.offset),
        );
        let action = actions
            .iter()
            .find(|it| it.title == title)
            .expect("the action");
        let edited = rewrite::apply(fixture.text(), &action.edits);
        assert_eq!(edited, expected);
        let after = Fixture::new(&edited);
        let left = lint::check(after.db(), after.file, &settings);
        assert!(left.iter().all(|it| !title.contains(it.code)), "{left:?}");
    }

    const ON_LINE: &str = "Silence null-comparison on this line";

    #[test]
    fn ends_the_line_with_a_comment() {
        check(
            "SELECT name $0= NULL\r\nFROM nation",
            ON_LINE,
            "SELECT name = NULL -- sql-lsp: ignore null-comparison\r\nFROM nation",
        );
    }

    #[test]
    fn adds_to_a_comment_that_silences_another_rule() {
        check(
            "SELECT name $0= NULL FROM nation -- sql-lsp: ignore unused-cte",
            ON_LINE,
            "SELECT name = NULL FROM nation -- sql-lsp: ignore unused-cte, null-comparison",
        );
    }

    #[test]
    fn stays_out_of_a_string_or_a_comment_that_ends_the_line() {
        for rest in [", 'a\nb' FROM nation", " FROM nation -- why"] {
            check(
                &format!("SELECT name $0= NULL{rest}"),
                ON_LINE,
                &format!("SELECT /* sql-lsp: ignore null-comparison */ name = NULL{rest}"),
            );
        }
    }

    #[test]
    fn does_not_comment_out_a_line_that_a_tag_joins_to_this_one() {
        check(
            "SELECT name $0= NULL\n{%- if true %} FROM nation{% endif %}",
            ON_LINE,
            "SELECT /* sql-lsp: ignore null-comparison */ name = NULL\n{%- if true %} FROM nation{% endif %}",
        );
    }

    #[test]
    fn silences_a_whole_file() {
        check(
            "SELECT name $0= NULL FROM nation",
            "Silence null-comparison in this file",
            "-- sql-lsp: ignore-file null-comparison\nSELECT name = NULL FROM nation",
        );
    }
}
