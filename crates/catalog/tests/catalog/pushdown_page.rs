//! The tables of docs/connectors.md, which are generated from the profiles.

use std::fmt::Write;

use sql_lsp_catalog::connectors::{Collation, Outcome, Profile, Rule, Setting, Topic, profiles};

fn verdict(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Enforced => "enforced",
        Outcome::Pruning => "pruning",
        Outcome::Eligible => "eligible",
        Outcome::None => "none",
        Outcome::Unknown => "no verdict",
    }
}

fn code(words: &[String], separator: &str) -> String {
    words
        .iter()
        .map(|word| format!("`{word}`"))
        .collect::<Vec<_>>()
        .join(separator)
}

/// The best that any rule of a topic gives.
fn best(profile: &Profile, topic: Topic) -> &'static str {
    let rules = profile.pushdown.rules(topic);
    let order = [
        Outcome::Eligible,
        Outcome::Enforced,
        Outcome::Pruning,
        Outcome::Unknown,
    ];
    let fallback = if profile.proxy_property.is_some() {
        "as proxied"
    } else {
        "none"
    };
    order
        .into_iter()
        .find(|outcome| rules.iter().any(|rule| rule.verdict == *outcome))
        .map_or(fallback, verdict)
}

fn releases(since: Option<u32>, until: Option<u32>) -> String {
    match (since, until) {
        (Some(since), Some(until)) => format!("{since} to {until}"),
        (Some(since), None) => format!("from {since}"),
        (None, Some(until)) => format!("to {until}"),
        (None, None) => String::new(),
    }
}

fn rule_row(profile: &Profile, topic: Topic, rule: &Rule) -> String {
    let setting = |(key, value): (&str, &str)| {
        format!(
            "if `{}` is {value}",
            profile
                .pushdown
                .setting(key)
                .unwrap()
                .session
                .as_ref()
                .unwrap()
        )
    };
    let types: Vec<String> = rule
        .types
        .iter()
        .map(|class| class.0.replace('>', " longer than "))
        .collect();
    let mut case = vec![code(&rule.on, " ")];
    case.extend((!rule.with.is_empty()).then(|| format!("with {}", code(&rule.with, " and "))));
    case.extend((!types.is_empty()).then(|| format!("of {}", types.join(", "))));
    case.extend(
        (rule.collation == Some(Collation::CaseSensitive)).then(|| "if case-sensitive".into()),
    );
    case.extend(rule.conditions().map(setting));
    let case = case.join(" ");
    let case = if case.is_empty() { "any" } else { case.trim() };
    let why = rule.why.as_deref().unwrap_or_default();
    let releases = releases(rule.since, rule.until);
    format!(
        "| {} | {case} | {} | {releases} | {} | {why} |\n",
        topic.key(),
        verdict(rule.verdict),
        rule.evidence.name()
    )
}

fn setting_row(setting: &Setting) -> String {
    let name = |name: &Option<String>, missing: &str| {
        name.as_ref()
            .map_or(missing.into(), |name| format!("`{name}`"))
    };
    let most = setting
        .most
        .map(|most| format!(", at most {most}"))
        .unwrap_or_default();
    let property = name(&setting.property, "(a fixed compaction threshold)");
    let session = name(&setting.session, "");
    let releases = releases(setting.since, None);
    format!(
        "| {property} | {session} | {}{most} | {releases} | {} |\n",
        setting.default,
        setting.evidence.name()
    )
}

#[test]
fn the_page_is_current() {
    let mut page = String::from(include_str!("pushdown_introduction.md"));
    page += "\n| Connector | Domain | Expression | Aggregate | Limit | TopN | Join |\n|---|---|---|---|---|---|---|\n";
    for profile in profiles() {
        let cells: Vec<_> = Topic::ALL[..6]
            .iter()
            .map(|topic| best(profile, *topic))
            .collect();
        writeln!(
            page,
            "| [`{0}`](#{0}) | {1} |",
            profile.name,
            cells.join(" | ")
        )
        .unwrap();
    }
    for profile in profiles() {
        writeln!(page, "\n### {}\n", profile.name).unwrap();
        if let Some(release) = profile.removed_in {
            writeln!(
                page,
                "Removed in Trino {release}. These facts are those of its last release.\n"
            )
            .unwrap();
        }
        if let Some(property) = &profile.proxy_property {
            writeln!(
                page,
                "The rules of the connector that `{property}` names follow these.\n"
            )
            .unwrap();
        }
        page +=
            "| Topic | Case | Verdict | Releases | Evidence | Why |\n|---|---|---|---|---|---|\n";
        page.extend(
            profile
                .pushdown
                .all_rules()
                .map(|(topic, rule)| rule_row(profile, topic, rule)),
        );
        if !profile.pushdown.settings.is_empty() {
            page += "\n| Catalog property | Session property | Default | Releases | Evidence |\n|---|---|---|---|---|\n";
            page.extend(profile.pushdown.settings.iter().map(setting_row));
        }
    }
    expect_test::expect_file!["../../../../docs/connectors.md"].assert_eq(&page);
}
