//! The fixes and refactorings on offer at a place.

use lint::LintSettings;
use rewrite::AssistKind;
use semantics::{Db, Diagnostic, Safety, SourceFile};
use syntax::{TextEdit, TextRange, TextSize};
use template::Origin;

use crate::site::{Site, source_map};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    pub edits: Vec<TextEdit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ActionKind {
    Fix(Box<Diagnostic>, Safety),
    Refactoring(AssistKind),
    FixAll,
}

/// The fixes of the diagnostics that touch a range.
pub fn fixes(db: &Db, file: SourceFile, settings: &LintSettings, range: TextRange) -> Vec<Action> {
    let mut found = Vec::new();
    for diagnostic in lint::check(db, file, settings)
        .into_iter()
        .filter(|it| it.range.intersect(range).is_some())
    {
        found.extend(diagnostic.fixes.iter().map(|fix| Action {
            title: if fix.safety == Safety::Safe {
                fix.title.clone()
            } else {
                format!("{} (unsafe)", fix.title)
            },
            kind: ActionKind::Fix(Box::new(diagnostic.clone()), fix.safety),
            edits: fix.edits.clone(),
        }));
    }
    found
}

/// The refactorings at a cursor or a selection, less those that would edit what a template generates.
pub fn refactorings(db: &Db, file: SourceFile, range: TextRange) -> Vec<Action> {
    let Some((site, start)) = Site::at(db, file, range.start()) else {
        return Vec::new();
    };
    // A refactoring may copy any text of its statement, and has seen only one form of the file.
    let generated = [
        Origin::Repeated,
        Origin::Value,
        Origin::Hole,
        Origin::QuotedHole,
    ];
    let rendering = semantics::rendering(db, file);
    if !rendering.has_one_form()
        || rendering.variants[0].has(site.root.text_range() + site.start, &generated)
    {
        return Vec::new();
    }
    let end = source_map(db, file)
        .to_sql(range.end())
        .and_then(|end| end.checked_sub(site.start));
    let in_source = |assist: rewrite::Assist| {
        let edits = site.written_edits(assist.edits)?;
        Some(Action {
            title: assist.title,
            kind: ActionKind::Refactoring(assist.kind),
            edits,
        })
    };
    let span = TextRange::new(start, end.unwrap_or(start).max(start));
    rewrite::assists(db, site.statement, span)
        .into_iter()
        .filter_map(in_source)
        .collect()
}

/// What `check --fix` would do, if anything, as one edit.
pub fn fix_all(db: &Db, file: SourceFile, settings: &LintSettings) -> Option<Action> {
    let (old, new) = (&**file.text(db), lint::fix(db, file, settings, false).text);
    let edits = vec![difference(old, &new)];
    (old != new).then(|| Action {
        title: "Apply all safe fixes".into(),
        kind: ActionKind::FixAll,
        edits,
    })
}

/// One edit that turns a text into another.
pub(crate) fn difference(old: &str, new: &str) -> TextEdit {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        // No position lies inside a CRLF.
        pairs
            .take_while(|(a, b)| a == b && !matches!(a, '\r' | '\n'))
            .map(|(c, _)| c.len_utf8())
            .sum()
    };
    let same_lines = old
        .split_inclusive('\n')
        .zip(new.split_inclusive('\n'))
        .take_while(|(a, b)| a == b);
    let mut start: usize = same_lines.map(|(line, _)| line.len()).sum();
    start += shared(&mut old[start..].chars().zip(new[start..].chars()));
    let last_lines = old[start..]
        .split_inclusive('\n')
        .rev()
        .zip(new[start..].split_inclusive('\n').rev());
    let kept: usize = last_lines
        .take_while(|(a, b)| a == b)
        .map(|(line, _)| line.len())
        .sum();
    let range = TextRange::new(
        TextSize::of(&old[..start]),
        TextSize::of(&old[..old.len() - kept]),
    );
    TextEdit {
        range,
        text: new[start..new.len() - kept].to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    #[track_caller]
    fn check(text: &str, feature: impl Fn(&Fixture, TextRange) -> Vec<Action>, expected: &[&str]) {
        let fixture = Fixture::new(text);
        let actions = feature(&fixture, TextRange::empty(fixture.offset));
        let results: Vec<String> = actions
            .iter()
            .map(|it| rewrite::apply(fixture.text(), &it.edits))
            .collect();
        assert_eq!(results, expected);
    }

    #[test]
    fn offers_only_the_fixes_at_the_cursor() {
        let feature =
            |it: &Fixture, range| fixes(it.db(), it.file, &LintSettings::default(), range);
        check(
            "SELECT nmae FROM nation; SELECT $0nmae FROM region",
            feature,
            &["SELECT nmae FROM nation; SELECT name FROM region"],
        );
    }

    #[test]
    fn moves_a_refactoring_to_its_statement() {
        let feature = |it: &Fixture, range| refactorings(it.db(), it.file, range);
        let ddl = "CREATE TABLE memory.s.t (a int);";
        check(
            &format!("{ddl} INSERT INTO $0memory.s.t VALUES 1"),
            feature,
            &[&format!("{ddl} INSERT INTO memory.s.t (a) VALUES 1")],
        );
    }

    #[test]
    fn fixes_everything_that_is_safe() {
        let feature = |it: &Fixture, _| {
            fix_all(it.db(), it.file, &LintSettings::default())
                .into_iter()
                .collect()
        };
        let text = "SELECT 1;\r\nSELECT `name` FROM nation;\r\nSELECT `name` FROM region;\r\nSELECT nmae FROM nation";
        check(text, feature, &[&text.replace('`', "\"")]);
        check("SELECT nmae FROM nation", feature, &[]);
    }
}
