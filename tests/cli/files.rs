//! Which files are checked, which make up a project, and how they are read.

use super::{BAD_COLUMN, assert_fails, finding, findings};
use crate::support::{Output, Project};

const TABLE: &str = "CREATE TABLE c.s.t (a bigint)";
const QUERY: &str = "SELECT b FROM c.s.t";
const NONE: [&str; 0] = [];

fn paths(project: &Project, arguments: &[&str]) -> Vec<String> {
    findings(project, arguments)
        .iter()
        .map(|it| it.split(':').next().unwrap().to_owned())
        .collect()
}

#[test]
fn files_are_found_as_git_finds_them() {
    let project = Project::new(&[
        (".gitignore", "target/\n*.gen.sql\n"),
        (".git/info/exclude", "mine.sql"),
    ]);
    for path in [
        "A.SQL",
        ".ci/b.sql",
        "c.gen.sql",
        "target/d.sql",
        ".git/e.sql",
        "f.txt",
        "mine.sql",
        "._A.SQL",
    ] {
        project.write(path, BAD_COLUMN);
    }
    assert_eq!(paths(&project, &[]), [".ci/b.sql", "A.SQL"]);
    assert_eq!(
        paths(&project, &["c.gen.sql", "f.txt", "target"]),
        ["c.gen.sql", "f.txt", "target/d.sql"]
    );
}

#[test]
fn excluded_files_are_checked_only_when_named() {
    let project = Project::new(&[
        ("sql-lsp.toml", "exclude = ['vendor', '**/*_old.sql']"),
        ("vendor/t.sql", TABLE),
        ("vendor/v.sql", BAD_COLUMN),
        ("vendor/inner/sql-lsp.toml", ""),
        ("vendor/inner/i.sql", BAD_COLUMN),
        ("a/b_old.sql", BAD_COLUMN),
        ("q.sql", QUERY),
    ]);
    assert_eq!(paths(&project, &[]), NONE);
    assert_eq!(
        paths(&project, &["a/b_old.sql", "vendor"]),
        ["a/b_old.sql", "vendor/inner/i.sql", "vendor/v.sql"]
    );
}

#[test]
fn a_file_gets_the_same_diagnostics_alone() {
    for marker in ["sql-lsp.toml", ".git/HEAD"] {
        let project = Project::new(&[(marker, ""), ("ddl/t.sql", TABLE), ("queries/q.sql", QUERY)]);
        for path in [".", "queries", "queries/q.sql"] {
            assert_eq!(
                findings(&project, &[path]),
                ["queries/q.sql:1:8 column-not-found"]
            );
        }
    }
}

#[test]
fn a_nested_configuration_is_another_project() {
    let project = Project::new(&[
        ("sql-lsp.toml", ""),
        ("q.sql", QUERY),
        ("b/sql-lsp.toml", ""),
        ("b/t.sql", TABLE),
    ]);
    assert_eq!(findings(&project, &[]), NONE);
    assert_eq!(
        findings(&project, &["--config", "sql-lsp.toml"]),
        ["q.sql:1:8 column-not-found"]
    );
}

#[test]
fn a_home_folder_is_not_searched_for_one_file() {
    let project = Project::new(&[("downloads/t.sql", TABLE), ("q.sql", QUERY)]);
    let code = |path| {
        let mut command = project.command(&["check", path]);
        Output::of(
            command
                .env("HOME", project.root())
                .env("USERPROFILE", project.root()),
            "",
        )
        .code
    };
    assert_eq!(["q.sql", "."].map(code), [0, 1]);
}

#[test]
fn bad_files_are_named_and_the_rest_are_checked() {
    let project = Project::new(&[("q.sql", BAD_COLUMN)]);
    project.write("image.sql", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    std::fs::File::create(project.path("dump.sql"))
        .unwrap()
        .set_len(33 << 20)
        .unwrap();
    let output = project.run(&["check", ".", "gone.sql", "--output-format", "json"]);
    assert_fails(&output, "image.sql: it is a binary file");
    assert_fails(&output, "dump.sql: it is larger than the limit of 32 MiB");
    assert_fails(&output, "gone.sql: no such file or folder");
    assert_eq!(
        output.json().iter().map(finding).collect::<Vec<_>>(),
        ["q.sql:1:8 column-not-found"]
    );

    let alone = project.run(&["check", "q.sql"]);
    assert_eq!(alone.code, 1);
    assert!(alone.stderr.lines().all(|line| line.starts_with("note: ")));
}

#[cfg(unix)]
#[test]
fn a_broken_link_is_named_and_a_loop_is_not_followed() {
    let project = Project::new(&[("q.sql", BAD_COLUMN)]);
    std::os::unix::fs::symlink(".", project.path("loop")).unwrap();
    assert_eq!(paths(&project, &[]), ["q.sql"]);
    std::os::unix::fs::symlink("gone", project.path("link.sql")).unwrap();
    assert_fails(&project.run(&["check"]), "link.sql: no such file");
}

/// The text under each encoding that is read.
pub fn encodings(text: &str) -> [Vec<u8>; 4] {
    let marked = format!("\u{feff}{text}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    [
        text.into(),
        marked.clone().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ]
}

#[test]
fn every_encoding_and_line_end_gives_the_same_result() {
    let files = [
        (
            "sql-lsp.toml",
            "# café\ndefault-catalog = 'c'\n[schema]\ncatalog-dir = 'etc'\n",
        ),
        ("etc/c.properties", "# café\nconnector.name=tpch\n"),
        ("q.sql", "-- café\nSELECT 'é', nme\nFROM tiny.nation\n"),
    ];
    let project = Project::new(&[]);
    for line_end in ["\n", "\r\n", "\r"] {
        for encoding in 0..4 {
            for (path, text) in files {
                project.write(path, &encodings(&text.replace('\n', line_end))[encoding]);
            }
            assert_eq!(
                findings(&project, &[]),
                ["q.sql:2:13 column-not-found"],
                "{line_end:?}, {encoding}"
            );
        }
    }
}
