//! The output formats for CI, each held to its own rules on text that would break a careless writer.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::{BAD_COLUMN, assert_fails};
use crate::support::{Output, Project};

/// An error, a warning over two lines, and a hint.
const FINDINGS: &str =
    "SELECT \"a<&'%0A{0}[x](y)]]>\u{1b}\u{ffff}\n::error::\" FROM tpch.tiny.nation;
SELECT name =\n NULL, NOT (nationkey = 1) AS other FROM tpch.tiny.nation";
const PATH: &str = "é dir/a,b&c%.sql";

fn printed(format: &str) -> String {
    let output = Project::new(&[(PATH, FINDINGS), ("clean.sql", "SELECT 1")]).run(&[
        "check",
        "--output-format",
        format,
    ]);
    assert_eq!((output.code, &*output.stderr), (1, ""));
    output.stdout
}

#[test]
fn concise_has_a_line_for_each_finding() {
    let printed = printed("concise");
    let lines: Vec<&str> = printed.lines().collect();
    let heads: Vec<&str> = lines[..3]
        .iter()
        .map(|line| line[PATH.len()..].split("]: ").next().unwrap())
        .collect();
    assert_eq!(
        heads,
        [
            ":1:8: error[column-not-found",
            ":3:8: warning[null-comparison",
            ":4:8: hint[needless-negation"
        ]
    );
    assert!(
        lines.len() == 4 && lines[3].starts_with("Checked 2 files") && !printed.contains('\u{1b}'),
        "{printed}"
    );
}

#[test]
fn github_gets_one_command_for_each_finding() {
    let printed = printed("github");
    let commands: Vec<(&str, &str)> = printed
        .lines()
        .filter_map(|it| it.strip_prefix("::")?.split_once("::"))
        .collect();
    let file = "file=é dir/a%2Cb&c%25.sql";
    let expected = [
        format!("error title=sql-lsp (column-not-found),{file},line=1,endLine=2"),
        format!("warning title=sql-lsp (null-comparison),{file},line=3,endLine=4"),
        format!(
            "notice title=sql-lsp (needless-negation),{file},line=4,endLine=4,col=8,endColumn=27"
        ),
    ];
    assert_eq!(
        commands.iter().map(|(head, _)| *head).collect::<Vec<_>>(),
        expected
    );
    assert!(commands[0].1.contains("'%250"), "{printed}");
    assert_eq!(printed.lines().count(), 4, "{printed}");
}

#[test]
fn gitlab_fingerprints_are_unique_and_survive_a_move() {
    let entries: Vec<Value> = serde_json::from_str(&printed("gitlab")).unwrap();
    assert_eq!(
        entries.iter().map(|it| &it["severity"]).collect::<Vec<_>>(),
        ["critical", "major", "info"]
    );
    assert_eq!(
        entries[1]["location"],
        json!({"path": PATH, "lines": {"begin": 3, "end": 4}})
    );
    assert_eq!(entries[1]["check_name"], "null-comparison");
    assert!(entries.iter().all(|it| it["description"].is_string()));

    let twice = format!("{BAD_COLUMN};{BAD_COLUMN}");
    let project = Project::new(&[("a.sql", &twice), ("b.sql", &twice)]);
    let fingerprints = || -> HashSet<String> {
        let entries = project.run(&["check", "--output-format", "gitlab"]).json();
        entries
            .iter()
            .map(|it| it["fingerprint"].as_str().unwrap().to_owned())
            .collect()
    };
    let before = fingerprints();
    project.write("a.sql", format!("-- moved\n\n  {twice}"));
    assert_eq!((before.len(), fingerprints()), (4, before));
}

#[test]
fn sarif_describes_its_rules_and_escapes_messages() {
    let log: Value = serde_json::from_str(&printed("sarif")).unwrap();
    let run = &log["runs"][0];
    assert_eq!(
        [&log["version"], &run["columnKind"]],
        ["2.1.0", "unicodeCodePoints"]
    );
    let rules = run["tool"]["driver"]["rules"].as_array().unwrap();
    let results = run["results"].as_array().unwrap();
    for result in results {
        let rule = rules
            .iter()
            .find(|rule| rule["id"] == result["ruleId"])
            .unwrap();
        assert!(
            rule["shortDescription"]["text"]
                .as_str()
                .unwrap()
                .ends_with('.'),
            "{rule}"
        );
    }
    assert_eq!(
        results.iter().map(|it| &it["level"]).collect::<Vec<_>>(),
        ["error", "warning", "note"]
    );
    assert!(
        results[0]["message"]["text"]
            .as_str()
            .unwrap()
            .contains(r"{{0}}\[x\](y)"),
        "{}",
        results[0]
    );
    let region = json!({"startLine": 3, "startColumn": 8, "endLine": 4, "endColumn": 6});
    let place =
        json!({"artifactLocation": {"uri": "%C3%A9%20dir/a%2Cb%26c%25.sql"}, "region": region});
    assert_eq!(
        results[1]["locations"],
        json!([{"physicalLocation": place}])
    );
    // Only the hint's fix is safe.
    assert_eq!(
        results
            .iter()
            .map(|it| it["fixes"].as_array().unwrap().len())
            .collect::<Vec<_>>(),
        [0, 0, 1]
    );
}

#[test]
fn junit_is_well_formed_and_its_counts_add_up() {
    let printed = printed("junit");
    let document = roxmltree::Document::parse(&printed).unwrap();
    for node in document
        .descendants()
        .filter(|it| it.has_attribute("tests"))
    {
        let count = |tag| {
            node.descendants()
                .filter(|it| it.has_tag_name(tag))
                .count()
                .to_string()
        };
        assert_eq!(
            ["tests", "failures"].map(|it| node.attribute(it).unwrap()),
            [count("testcase"), count("failure")]
        );
    }
    let root = document.root_element();
    assert_eq!(
        ["tests", "failures"].map(|it| root.attribute(it).unwrap()),
        ["4", "2"]
    );
    assert_eq!(
        root.children()
            .filter_map(|it| it.attribute("name"))
            .collect::<Vec<_>>(),
        ["clean.sql", PATH]
    );
    let failure = root
        .descendants()
        .find(|it| it.has_tag_name("failure"))
        .unwrap();
    assert!(
        failure.attribute("message").unwrap().contains("a<&'%0")
            && failure.text().unwrap().contains("]]>")
    );
}

#[test]
fn a_report_of_nothing_is_still_a_report() {
    let printed = |format| {
        Project::new(&[])
            .run(&["check", "--output-format", format])
            .stdout
    };
    assert_eq!(printed("gitlab"), "[]\n");
    assert_eq!(
        serde_json::from_str::<Value>(&printed("sarif")).unwrap()["runs"][0]["results"],
        json!([])
    );
    assert_eq!(
        roxmltree::Document::parse(&printed("junit"))
            .unwrap()
            .root_element()
            .attribute("tests"),
        Some("0")
    );
}

#[test]
fn paths_for_ci_start_at_the_repository() {
    let project = Project::new(&[(".git/HEAD", ""), ("sql/q.sql", BAD_COLUMN)]);
    let mut command = project.command(&["check", "--output-format", "gitlab"]);
    assert_eq!(
        Output::of(command.current_dir(project.path("sql")), "").json()[0]["location"]["path"],
        "sql/q.sql"
    );
}

#[test]
fn statistics_are_text_or_json() {
    assert_fails(
        &Project::new(&[]).run(&["check", "--statistics", "--output-format", "sarif"]),
        "only text or JSON",
    );
}
