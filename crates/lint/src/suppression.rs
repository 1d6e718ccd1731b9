//! `-- sql-lsp: ignore …` comments. All ranges are in the file's SQL, but those of [`FileFindings`].

use std::cell::Cell;

use semantics::{Diagnostic, ErrorCode, Fix, Safety, Variant};
use syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize};

use crate::rules::tool::{invalid_suppression, unused_suppression};
use crate::settings::find;
use crate::{LintSettings, Rule, validate_selector};

const MARK: &str = "sql-lsp:";

struct Suppression<'a> {
    comment: TextRange,
    /// It silences the findings that start here.
    reach: TextRange,
    is_for_file: bool,
    selectors: Vec<Selector<'a>>,
}

struct Selector<'a> {
    name: &'a str,
    range: TextRange,
    is_used: bool,
}

/// Findings about a file as a whole, with ranges in its source. A comment in any variant may silence them.
pub(crate) struct FileFindings<'a> {
    source: &'a str,
    found: Vec<(Diagnostic, Cell<bool>)>,
}

impl<'a> FileFindings<'a> {
    pub fn new(source: &'a str, found: Vec<Diagnostic>) -> Self {
        let found = found.into_iter().map(|it| (it, Cell::new(false))).collect();
        FileFindings { source, found }
    }

    pub fn into_unsilenced(self) -> impl Iterator<Item = Diagnostic> {
        self.found
            .into_iter()
            .filter_map(|(finding, is_silenced)| (!is_silenced.get()).then_some(finding))
    }

    fn silence(
        &self,
        suppression: &mut Suppression<'_>,
        variant: Variant<'_>,
        settings: &LintSettings,
    ) {
        if self.found.is_empty() {
            return;
        }
        // Whole lines, since a tag that gives no text lies outside any range of the SQL.
        let lines = line_around(
            self.source,
            variant.rendered.map.to_source(suppression.reach),
        );
        for (finding, is_silenced) in &self.found {
            if !suppression.is_for_file && !lines.contains_inclusive(finding.range.start()) {
                continue;
            }
            let covering = settings.covering_selectors(finding.code);
            for selector in &mut suppression.selectors {
                if covering.contains(&Some(selector.name)) {
                    selector.is_used = true;
                    is_silenced.set(true);
                }
            }
        }
    }
}

/// Whether a text may have a comment that is addressed to us.
pub(crate) fn may_be_in(sql: &str) -> bool {
    memchr::memmem::find(sql.as_bytes(), MARK.as_bytes()).is_some()
}

/// Takes out the findings that comments silence, and adds findings about those comments.
pub(crate) fn apply(
    variant: Variant<'_>,
    settings: &LintSettings,
    of_file: &FileFindings<'_>,
    found: &mut Vec<Diagnostic>,
) {
    let sql = &*variant.rendered.sql;
    if !may_be_in(sql) {
        return;
    }
    let parse = variant.parse();
    let tokens = parse
        .syntax()
        .descendants_with_tokens()
        .filter_map(|it| it.into_token());
    let mut suppressions = Vec::new();
    let mut own = Vec::new();
    for comment in tokens.filter(|token| token.kind().is_comment()) {
        suppressions.extend(read(sql, &comment, settings, &mut own));
    }
    silence(&mut suppressions, settings, found);
    for suppression in &mut suppressions {
        of_file.silence(suppression, variant, settings);
    }
    // Rules do not run on a statement that does not parse, so what they would find there is not known.
    if parse.errors().is_empty() {
        suppressions
            .iter()
            .for_each(|suppression| report_unused(sql, suppression, settings, &mut own));
    }
    own.retain(|diagnostic| settings.is_enabled(diagnostic.code));
    suppressions.iter_mut().for_each(|it| {
        it.selectors
            .retain(|selector| is_about_suppressions(selector.name))
    });
    silence(&mut suppressions, settings, &mut own);
    found.append(&mut own);
}

fn is_about_suppressions(name: &str) -> bool {
    name == unused_suppression::RULE.name || name == invalid_suppression::RULE.name
}

fn finding(rule: &Rule, range: TextRange, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(rule.name, rule.severity, range, message)
}

fn read<'a>(
    sql: &'a str,
    token: &SyntaxToken,
    settings: &LintSettings,
    faults: &mut Vec<Diagnostic>,
) -> Option<Suppression<'a>> {
    let comment = TextRange::at(
        token.text_range().start(),
        TextSize::of(token.text().trim_end()),
    );
    let body = sql[comment]
        .get(2..)?
        .trim_start()
        .strip_prefix(MARK)?
        .trim_end_matches("*/");
    let range_of = |word: &str| {
        let offset = word.as_ptr().addr() - sql.as_ptr().addr();
        TextRange::at(TextSize::of(&sql[..offset]), TextSize::of(word))
    };
    let before_reason = body
        .split("--")
        .next()
        .and_then(|it| it.split(['(', ':', '#']).next())
        .unwrap_or(body);
    let mut words = before_reason
        .split(|it: char| it == ',' || it.is_whitespace())
        .filter(|word| !word.is_empty());
    let command = words.next();
    let reach = match command {
        Some("ignore")
            if !body.trim_start().starts_with("ignore:") && !body.contains("ignore(") =>
        {
            reach(sql, token)
        }
        // The file's engine was settled by this before it was parsed.
        Some("dialect") => {
            if words.next().and_then(detect::Engine::named).is_none() {
                let message =
                    "expected `trino`, `athena`, `presto`, `dune` or `other` after `dialect`";
                faults.push(finding(&invalid_suppression::RULE, comment, message));
            }
            return None;
        }
        Some("ignore-file") => TextRange::up_to(TextSize::of(sql)),
        _ => {
            let message = "expected `ignore` or `ignore-file`, a space, and the names of rules";
            faults.push(finding(&invalid_suppression::RULE, comment, message));
            return None;
        }
    };
    let mut selectors: Vec<_> = words
        .map(|name| Selector {
            name,
            range: range_of(name),
            is_used: false,
        })
        .collect();
    if selectors.is_empty() {
        selectors.push(Selector {
            name: "all",
            range: comment,
            is_used: false,
        });
    }
    for selector in &mut selectors {
        if let Err(error) = validate_selector(selector.name, &settings.house_rules) {
            faults.push(finding(
                &invalid_suppression::RULE,
                selector.range,
                error.to_string(),
            ));
            selector.is_used = true;
        }
    }
    Some(Suppression {
        comment,
        reach,
        is_for_file: command == Some("ignore-file"),
        selectors,
    })
}

fn line_around(sql: &str, range: TextRange) -> TextRange {
    let before = sql[..range.start().into()]
        .rsplit(['\n', '\r'])
        .next()
        .unwrap_or_default();
    let after = sql[range.end().into()..]
        .split(['\n', '\r'])
        .next()
        .unwrap_or_default();
    TextRange::new(
        range.start() - TextSize::of(before),
        range.end() + TextSize::of(after),
    )
}

fn reach(sql: &str, comment: &SyntaxToken) -> TextRange {
    let text = comment.text().trim_end();
    let line = line_around(
        sql,
        TextRange::at(comment.text_range().start(), TextSize::of(text)),
    );
    let next = std::iter::successors(comment.next_token(), SyntaxToken::next_token)
        .find(|it| !it.kind().is_trivia());
    let Some(next) = next.filter(|_| sql[line].trim() == text) else {
        return line;
    };
    let start = next.text_range().start();
    let begun = next
        .parent_ancestors()
        .take_while(|it| it.text_range().start() == start && it.parent().is_some());
    let end = match (begun.last(), next.parent()) {
        (Some(node), _) => node.text_range().end(),
        (None, Some(join)) if join.kind() == SyntaxKind::JOIN => join.text_range().end(),
        // An operator or a comma stands for what follows it.
        _ => next
            .siblings_with_tokens(syntax::Direction::Next)
            .find_map(|it| it.into_node())
            .map_or(start, |it| it.text_range().end()),
    };
    TextRange::new(
        line.start(),
        end.max(line_around(sql, next.text_range()).end()),
    )
}

fn silence(
    suppressions: &mut [Suppression<'_>],
    settings: &LintSettings,
    found: &mut Vec<Diagnostic>,
) {
    found.sort_by_key(|diagnostic| diagnostic.range.start());
    let covering: Vec<_> = found
        .iter()
        .map(|diagnostic| settings.covering_selectors(diagnostic.code))
        .collect();
    let mut is_silenced = vec![false; found.len()];
    for Suppression {
        reach, selectors, ..
    } in suppressions
    {
        let first = found.partition_point(|it| it.range.start() < reach.start());
        for index in first..found.partition_point(|it| it.range.start() <= reach.end()) {
            for selector in selectors
                .iter_mut()
                .filter(|it| covering[index].contains(&Some(it.name)))
            {
                (selector.is_used, is_silenced[index]) = (true, true);
            }
        }
    }
    let mut is_silenced = is_silenced.into_iter();
    found.retain(|_| is_silenced.next() == Some(false));
}

fn report_unused(
    sql: &str,
    suppression: &Suppression<'_>,
    settings: &LintSettings,
    found: &mut Vec<Diagnostic>,
) {
    // What is switched off in this run might have used it.
    let is_rule = |name: &str| find(name).is_some() || settings.is_house_rule(name);
    let has_run =
        |name: &str| match is_rule(name) || ErrorCode::ALL.iter().any(|code| code.name() == name) {
            true => settings.is_enabled(name),
            false => settings.select.is_empty() && settings.ignore.is_empty(),
        };
    let is_unused =
        |it: &&Selector<'_>| !it.is_used && has_run(it.name) && !is_about_suppressions(it.name);
    let Suppression {
        comment, selectors, ..
    } = suppression;
    if selectors.iter().all(|it| is_unused(&it)) {
        let line = line_around(sql, *comment);
        let removed = match sql[line].trim() == &sql[*comment] {
            true => {
                let rest = &sql[line.end().into()..];
                let ending = ["\r\n", "\n", "\r", ""]
                    .into_iter()
                    .find(|it| rest.starts_with(it))
                    .unwrap_or_default();
                TextRange::new(line.start(), line.end() + TextSize::of(ending))
            }
            false if line.end() == comment.end() => TextRange::new(
                TextSize::of(sql[..comment.start().into()].trim_end()),
                line.end(),
            ),
            false => *comment,
        };
        let space = if removed == *comment { " " } else { "" };
        found
            .push_mut(finding(
                &unused_suppression::RULE,
                *comment,
                "this comment silences nothing",
            ))
            .fix(Fix::replace(
                "Remove the comment",
                Safety::Unsafe,
                removed,
                space,
            ));
        return;
    }
    for (index, selector) in selectors.iter().enumerate().filter(|(_, it)| is_unused(it)) {
        let removed = match index {
            0 => TextRange::new(selector.range.start(), selectors[1].range.start()),
            _ => TextRange::new(selectors[index - 1].range.end(), selector.range.end()),
        };
        found
            .push_mut(finding(
                &unused_suppression::RULE,
                selector.range,
                format!("there is no `{}` to silence here", selector.name),
            ))
            .fix(Fix::replace(
                format!("Remove `{}`", selector.name),
                Safety::Unsafe,
                removed,
                "",
            ));
    }
}

#[cfg(test)]
mod tests {
    use crate::{LintSettings, testing};

    fn remaining(sql: &str) -> Vec<String> {
        let project = testing::open_project();
        let settings = LintSettings {
            ignore: vec!["simplify".into()],
            ..LintSettings::default()
        };
        let found = crate::check(&project.db, project.unlisted_file(sql), &settings);
        found
            .iter()
            .map(|it| format!("{}: {}", it.code, &sql[it.range]))
            .collect()
    }

    #[test]
    fn after_code_it_silences_its_line() {
        let sql =
            "SELECT a = NULL, -- sql-lsp: ignore null-comparison -- on purpose\r\n b = NULL FROM t";
        assert_eq!(remaining(sql), ["null-comparison: b = NULL"]);
    }

    #[test]
    fn alone_it_silences_the_next_piece() {
        let ignore = "\n-- sql-lsp: ignore null-comparison\n-- why\n";
        for sql in [
            format!("{ignore}SELECT 1\nFROM t WHERE a = NULL;\nSELECT b = NULL FROM t"),
            format!("SELECT 1 FROM t{ignore}WHERE c\nAND a = NULL\nORDER BY b = NULL"),
            format!("SELECT 1 FROM t WHERE c{ignore}AND (d OR\na = NULL)\nAND b = NULL"),
            format!("SELECT 1 FROM t{ignore}JOIN u\nON a = NULL\nJOIN v ON b = NULL"),
            format!(
                "WITH{ignore}c AS (\nSELECT a = NULL FROM t)\nSELECT b = NULL FROM c CROSS JOIN t"
            ),
        ] {
            assert_eq!(remaining(&sql), ["null-comparison: b = NULL"], "{sql}");
        }
    }

    #[test]
    fn errors_groups_and_whole_files_can_be_silenced() {
        assert!(
            remaining("SELECT nope FROM nation /* sql-lsp: ignore column-not-found */").is_empty()
        );
        assert!(
            remaining("SELECT a = NULL FROM t;\n-- sql-lsp: ignore-file correctness").is_empty()
        );
        assert!(remaining("-- sql-lsp: ignore-file\nSELECT FROM FROM").is_empty());
        assert_eq!(
            remaining("SELECT a = NULL, '-- sql-lsp: ignore' FROM t"),
            ["null-comparison: a = NULL"]
        );
    }

    #[test]
    fn unused_and_unknown_names_are_reported() {
        assert_eq!(
            remaining(
                "SELECT a = NULL FROM t -- sql-lsp: ignore zero-index, null-comparison, nul, limit-without-order"
            ),
            ["unused-suppression: zero-index", "invalid-suppression: nul"]
        );
        assert_eq!(
            remaining("SELECT 1 -- sql-lsp: disable"),
            ["invalid-suppression: -- sql-lsp: disable"]
        );
        assert!(remaining("SELECT 1 -- sql-lsp: ignore zero-index, unused-suppression").is_empty());
    }

    #[test]
    fn an_unused_comment_goes_with_its_line() {
        let sql =
            "SELECT 1\n  -- sql-lsp: ignore zero-index\nFROM t -- sql-lsp: ignore zero-index\n";
        let project = testing::open_project();
        let fixed = crate::fix(
            &project.db,
            project.unlisted_file(sql),
            &LintSettings::default(),
            true,
        );
        assert_eq!(fixed.text, "SELECT 1\nFROM t\n");
    }
}
