//! The pages of rules and errors.

use semantics::ErrorCode;

use crate::settings::find;

/// What a rule or an error finds, in one sentence.
pub fn summary(name: &str) -> Option<&'static str> {
    find(name)
        .map(|(_, rule)| rule.summary())
        .or_else(|| Some(error(name)?.summary()))
}

fn error(name: &str) -> Option<&'static ErrorCode> {
    ErrorCode::ALL.iter().find(|code| code.name() == name)
}

/// The page of a rule or an error, in Markdown.
pub fn page(name: &str) -> Option<String> {
    if let Some((group, rule)) = find(name) {
        let state = if rule.is_default { "on" } else { "off" };
        let severity = rule.severity.name();
        return Some(format!(
            "# {name}\n\nGroup `{group}`, severity `{severity}`, {state} by default.\n\n{}",
            rule.doc()
        ));
    }
    let code = error(name)?;
    let summary = code.summary();
    let example = code.example();
    Some(format!(
        "# {name}\n\nAn error: Trino refuses the statement.\n\n{summary}\n\n## Example\n```sql\n{example}\n```\n"
    ))
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::*;
    use crate::{GROUPS, rules, testing};

    fn reference() -> String {
        let mut text = String::from(include_str!("docs/introduction.md"));
        for group in GROUPS {
            writeln!(
                text,
                "\n## {} (`{}`)\n\n| Rule | Default | Finds |\n|---|---|---|",
                group.title, group.name
            )
            .unwrap();
            for rule in group.rules {
                let default = if rule.is_default {
                    rule.severity.name()
                } else {
                    "off"
                };
                writeln!(
                    text,
                    "| [`{0}`](#{0}) | {default} | {1} |",
                    rule.name,
                    rule.summary()
                )
                .unwrap();
            }
        }
        for rule in rules() {
            write!(
                text,
                "\n#{}",
                page(rule.name).unwrap().replace("\n## ", "\n### ")
            )
            .unwrap();
        }
        text
    }

    #[test]
    fn reference_is_up_to_date() {
        expect_test::expect_file!["../../../docs/rules.md"].assert_eq(&reference());
    }

    #[test]
    fn each_rule_reports_its_first_example_and_no_later_one() {
        for rule in rules() {
            let doc = rule.doc();
            assert!(
                rule.summary().ends_with('.') && doc.contains("\n## Why\n"),
                "{} lacks a summary or a reason",
                rule.name
            );
            let examples: Vec<_> = doc
                .split("```sql\n")
                .skip(1)
                .filter_map(|rest| rest.split("```").next())
                .collect();
            assert!(
                // A dbt model needs a project and `text` a setting, so the tests of the command line cover those.
                rule.check.is_none()
                    || !examples.is_empty()
                    || doc.contains("```jinja")
                    || doc.contains("```text"),
                "{} lacks an example",
                rule.name
            );
            for (index, sql) in examples.into_iter().enumerate() {
                let found = testing::findings(rule, sql);
                assert_eq!(
                    found.is_empty(),
                    index > 0,
                    "{} gives {found:#?} for\n{sql}",
                    rule.name
                );
            }
        }
    }

    #[test]
    fn names_are_unique() {
        let errors = ErrorCode::ALL.iter().map(|code| code.name());
        let mut names: Vec<_> = rules()
            .map(|it| it.name)
            .chain(GROUPS.iter().map(|it| it.name))
            .chain(errors)
            .collect();
        names.sort_unstable();
        assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
    }
}
