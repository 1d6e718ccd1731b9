//! `sql-lsp fmt`, and the writing of many files at once.

use std::fs;
use std::process::Stdio;

use super::assert_fails;
use crate::support::Project;

const UNTIDY: &str = "select a,b from t\n";
const TIDY: &str = "SELECT a, b\nFROM t\n";

#[test]
fn files_are_formatted_in_place_and_only_when_asked() {
    let project = Project::new(&[
        ("a.sql", UNTIDY),
        ("b.sql", TIDY),
        ("broken.sql", "select  from\n"),
    ]);
    let listed = project.run(&["fmt", "--check"]);
    assert_eq!((listed.code, &*listed.stdout), (1, "a.sql\n"));
    assert_eq!(
        listed.stderr,
        "1 of 3 files would be formatted. 1 statement does not parse and is left as it is.\n"
    );
    assert!(
        project
            .run(&["fmt", "--diff"])
            .stdout
            .contains("-select a,b from t\n+SELECT a, b\n")
    );
    assert_eq!(project.read("a.sql"), UNTIDY);
    assert_eq!(project.run(&["fmt"]).code, 0);
    assert_eq!(
        [project.read("a.sql"), project.read("broken.sql")],
        [TIDY, "select  from\n"]
    );
    assert_eq!(project.run(&["fmt", "--check"]).code, 0);
}

#[test]
fn the_style_comes_from_the_configuration() {
    let project = Project::new(&[("sql-lsp.toml", "[format]\nkeyword-case = 'lower'")]);
    assert_eq!(
        project.run_with_stdin(&["fmt", "-"], TIDY).stdout,
        "select a, b\nfrom t\n"
    );
    assert_eq!(
        project
            .run_with_stdin(&["fmt", "--compact", "-"], TIDY)
            .stdout,
        "select a, b from t\n"
    );
    project.write("sql-lsp.toml", "[format]\nwidth = 3");
    assert_fails(
        &project.run_with_stdin(&["fmt", "-"], TIDY),
        "from 20 to 1000",
    );
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let utf16 = |text: &str| {
        ["\u{feff}", text]
            .concat()
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let project = Project::new(&[]);
    project.write("q.sql", utf16("select 'é' from t\r\n"));
    project.run(&["fmt"]);
    assert_eq!(
        fs::read(project.path("q.sql")).unwrap(),
        utf16("SELECT 'é'\r\nFROM t\r\n")
    );
}

#[test]
fn one_file_that_cannot_be_written_keeps_all_as_they_are() {
    let project = Project::new(&[("a.sql", UNTIDY), ("b.sql", UNTIDY)]);
    let mut permissions = fs::metadata(project.path("b.sql")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path("b.sql"), permissions).unwrap();
    let output = project.run(&["fmt"]);
    assert_fails(&output, "b.sql: it is read-only");
    assert_fails(&output, "no file was changed");
    assert_eq!([project.read("a.sql"), project.read("b.sql")], [UNTIDY; 2]);
}

#[test]
fn a_run_that_is_killed_midway_leaves_each_file_whole() {
    let project = Project::new(&[]);
    let names: Vec<String> = (0..200).map(|number| format!("{number:03}.sql")).collect();
    names.iter().for_each(|name| project.write(name, UNTIDY));
    let mut child = project
        .command(&["fmt"])
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while project.read(&names[0]) == UNTIDY && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    let _ = child.kill();
    child.wait().unwrap();
    assert_eq!(project.read(&names[0]), TIDY);
    assert!(
        names
            .iter()
            .all(|name| [UNTIDY, TIDY].contains(&&*project.read(name)))
    );
}

#[test]
fn layout_that_a_rule_goes_by_is_kept() {
    for (condition, hints) in [
        ("1 = 1 AND a AND b", 1),
        ("1 = 1 AND\n a", 0),
        ("x IN (1)", 1),
        ("x IN (\n1)", 0),
    ] {
        let project = Project::new(&[("q.sql", &format!("select 1 from t where {condition}"))]);
        assert_eq!(project.json(&["check"]).len(), hints, "{condition}");
        project.run(&["fmt"]);
        assert_eq!(
            project.json(&["check"]).len(),
            hints,
            "{}",
            project.read("q.sql")
        );
    }
}
