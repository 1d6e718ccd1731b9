//! Every kind of file that is read gives the same result however it was saved.

use serde_json::Value;

use crate::support::Project;

const ROOT: &str = "données 2025/";
const FILES: [(&str, &str); 10] = [
    (
        "sql-lsp.toml",
        "# é\n[schema]\nddl = ['schéma 1/*.sql']\ncatalog-dir = 'cat é'\nsnapshot = 'clichés.json'\n",
    ),
    (
        "cat é/lake.properties",
        "# é\nconnector.name=hive\nhive.query-partition-filter-required=true\n",
    ),
    (
        "schéma 1/t.sql",
        "CREATE TABLE lake.s.t (\"prénom\" varchar, ds date)\nWITH (partitioned_by = ARRAY['ds'])\n",
    ),
    (
        "clichés.json",
        r#"{"version": 1,
"catalogs": {"lake": {"connector": "hive", "schemas": {"s": {"tables": {"u": {"columns": [{"name": "café", "type": "date"}]}}}}}}}"#,
    ),
    (
        "ma requête.sql",
        "-- é\nSELECT \"prénom\" FROM lake.s.t;\nSELECT 'é', \"cafés\", nope FROM lake.s.u\n",
    ),
    (
        "baseline.json",
        r#"{"version": 1, "files": {"ma requête.sql": [{"code": "column-not-found", "text": "nope"}]}}"#,
    ),
    (
        "dbt/dbt_project.yml",
        "# é\nname: shop\nvars:\n  wanted: \"prénoms\"\n",
    ),
    (
        "dbt/models/é.yml",
        "sources:\n  - name: raw # é\n    database: lake\n    schema: s\n    tables:\n      - name: u\n",
    ),
    ("dbt/seeds/names.csv", "id,prénom\n1,Zoé\n"),
    (
        "dbt/models/m.sql",
        "SELECT \"{{ var('wanted') }}\",\n \"café\", nope\nFROM {{ ref('names') }}, {{ source('raw', 'u') }}\n",
    ),
];

fn checked(save: impl Fn(&str) -> Vec<u8>) -> Vec<Value> {
    let project = Project::new(&[]);
    FILES
        .iter()
        .for_each(|(path, text)| project.write(&format!("{ROOT}{path}"), save(text)));
    project.json(&[
        "check",
        "--select",
        "errors",
        "--baseline",
        &format!("{ROOT}baseline.json"),
    ])
}

#[test]
fn what_goes_by_layout_sees_every_kind_of_line_end() {
    let sql = "select a\n b from t where 1=1\n and x;\n\nselect 1 from t where a = 1 -- c\n and c is null or d = 2\n";
    let outcome = |line_end: &str| {
        let project = Project::new(&[("q.sql", &sql.replace('\n', line_end))]);
        let found = super::findings(&project, &[]);
        project.run(&["fmt"]);
        (found, project.read("q.sql"))
    };
    let (found, formatted) = outcome("\n");
    assert_eq!(
        found,
        ["q.sql:2:2 missing-comma", "q.sql:6:16 misleading-and-or"]
    );
    for line_end in ["\r\n", "\r"] {
        assert_eq!(
            outcome(line_end),
            (found.clone(), formatted.replace('\n', line_end))
        );
    }
}

#[test]
fn a_whole_project_reads_alike_in_every_encoding() {
    let clean = checked(|text| text.into());
    let found: Vec<String> = clean
        .iter()
        .map(|it| super::finding(it).replace(ROOT, ""))
        .collect();
    let expected = [
        "dbt/models/m.sql:1:8 column-not-found",
        "dbt/models/m.sql:2:10 column-not-found",
        "ma requête.sql:2:22 query-rejected",
        "ma requête.sql:3:13 column-not-found",
    ];
    assert_eq!(found, expected);
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for line_end in ["\n", "\r\n", "\r"] {
        let ended = |text: &str| text.replace('\n', line_end);
        let marked = |text: &str| format!("\u{feff}{}", ended(text));
        assert_eq!(checked(|text| marked(text).into()), clean, "{line_end:?}");

        assert_eq!(
            checked(|text| utf16(&marked(text), u16::to_le_bytes)),
            clean,
            "{line_end:?}"
        );
        assert_eq!(
            checked(|text| utf16(&marked(text), u16::to_be_bytes)),
            clean,
            "{line_end:?}"
        );
    }
}

/// A UTF-8 file with a Windows apostrophe pasted into its second line.
fn with_a_stray_byte() -> (Project, Vec<u8>) {
    let project = Project::new(&[("t.sql", "CREATE TABLE c.s.t (id bigint, \"größe\" integer)")]);
    let query = "select \"größe\", nope, id::varchar from c.s.t\n-- last week";
    let bytes = [query.as_bytes(), b"\x92s figures\n"].concat();
    project.write("q.sql", &bytes);
    (project, bytes)
}

#[test]
fn a_stray_byte_is_named_and_the_rest_is_checked_without_fixes() {
    let (project, _) = with_a_stray_byte();
    let found = project.json(&["check"]);
    let places: Vec<String> = found.iter().map(super::finding).collect();
    assert!(
        places.contains(&"q.sql:2:13 invalid-encoding".to_owned()),
        "{places:?}"
    );
    assert!(
        places.len() > 1 && !places.contains(&"q.sql:1:8 column-not-found".to_owned()),
        "{places:?}"
    );
    assert!(found.iter().all(|it| it["fix"].is_null()));
}

#[test]
fn a_file_with_a_stray_byte_is_never_written() {
    let (project, bytes) = with_a_stray_byte();
    assert_eq!(project.run(&["check", "--fix"]).code, 1);
    super::assert_fails(&project.run(&["fmt"]), "q.sql:2: a byte is not UTF-8");
    assert_eq!(std::fs::read(project.path("q.sql")).unwrap(), bytes);

    let bytes = b"SELECT id FROM c.s.t -- \x92";
    project.write("q.sql", bytes);
    super::assert_fails(
        &project.run(&["rename", "column", "c.s.t.id", "key"]),
        "not UTF-8",
    );
    assert_eq!(std::fs::read(project.path("q.sql")).unwrap(), bytes);
}

#[test]
fn a_true_replacement_character_is_no_bad_byte() {
    let project = Project::new(&[("q.sql", "SELECT replace('a', '\u{fffd}', '')")]);
    assert_eq!(project.run(&["check"]).code, 0);
}
