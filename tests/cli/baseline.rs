//! `check --baseline`.

use super::{BAD_COLUMN, assert_fails, finding, findings};
use crate::support::{Output, Project};

/// Every release must read it.
const VERSION_1: &str = include_str!("data/baseline-version-1.json");
const OLD: &str = "SELECT nme FROM tpch.tiny.nation;\nSELECT name = NULL FROM tpch.tiny.nation";
const USE: [&str; 2] = ["--baseline", "baseline.json"];
const UPDATE: [&str; 4] = ["check", "--baseline", "baseline.json", "--update-baseline"];

fn adopted() -> Project {
    Project::new(&[("sql/q.sql", OLD), ("baseline.json", VERSION_1)])
}

#[test]
fn an_old_repository_passes_at_once() {
    let project = Project::new(&[("sql/q.sql", OLD), ("clean.sql", "SELECT 1")]);
    let written = project.run(&UPDATE);
    assert_eq!(
        (written.code, &*written.stderr),
        (0, "The baseline now accepts 2 findings in 1 file.\n")
    );
    assert_eq!(project.read("baseline.json"), VERSION_1);
    let output = project.run(&UPDATE[..3]);
    assert_eq!(
        (output.code, &*output.stdout),
        (0, "Checked 2 files: no problems. The baseline accepts 2.\n")
    );
}

#[test]
fn it_survives_moved_lines_other_line_ends_and_formatting() {
    let project = adopted();
    project.write(
        "sql/q.sql",
        "-- new\r\nselect 1 as a, name=null as b from tpch.tiny.nation;\r\nselect\r\n nme\r\nfrom tpch.tiny.nation",
    );
    assert_eq!(findings(&project, &USE), [""; 0]);
    project.run(&["fmt"]);
    assert_eq!(findings(&project, &USE), [""; 0]);
}

#[test]
fn of_two_like_findings_the_new_one_is_reported() {
    let project = adopted();
    project.write(
        "sql/q.sql",
        format!("SELECT nme FROM tpch.tiny.region;\n{OLD}"),
    );
    project.write("other.sql", BAD_COLUMN);
    assert_eq!(
        findings(&project, &USE),
        [
            "other.sql:1:8 column-not-found",
            "sql/q.sql:1:8 column-not-found"
        ]
    );
}

#[test]
fn paths_count_from_the_baseline() {
    let project = adopted();
    let arguments = [
        "check",
        "--baseline",
        "../baseline.json",
        "--output-format",
        "json",
    ];
    assert_eq!(
        Output::of(
            project.command(&arguments).current_dir(project.path("sql")),
            ""
        )
        .stdout,
        "[]\n"
    );
    let piped = [
        "check",
        USE[0],
        USE[1],
        "--stdin-filename",
        "sql/q.sql",
        "--output-format",
        "json",
    ];
    let found = project
        .run_with_stdin(&piped, "SELECT nme, nope FROM tpch.tiny.nation")
        .json();
    assert_eq!(
        found.iter().map(finding).collect::<Vec<_>>(),
        ["sql/q.sql:1:13 column-not-found"]
    );
}

#[test]
fn an_update_drops_what_is_mended_and_keeps_what_it_did_not_look_at() {
    let project = adopted();
    project.write("clean.sql", "SELECT 1");
    project.write("sql/q.sql", BAD_COLUMN);
    assert!(
        project
            .run(&UPDATE[..3])
            .stdout
            .contains("1 entry of the baseline is no longer needed")
    );
    for narrowed in ["clean.sql", "--select=missing-where"] {
        project.run(&[&UPDATE[..], &[narrowed]].concat());
        assert_eq!(project.read("baseline.json"), VERSION_1);
    }
    assert!(project.run(&UPDATE).stderr.contains("1 finding in 1 file"));
    std::fs::remove_file(project.path("sql/q.sql")).unwrap();
    assert!(project.run(&UPDATE).stderr.contains("0 findings"));
    assert_eq!(project.run(&UPDATE[..3]).code, 0);
}

#[test]
fn a_file_that_is_no_baseline_of_this_release_is_left_alone() {
    let project = adopted();
    for (text, message) in [
        (r#"{"version": 2, "files": 1}"#, "newer release"),
        ("<<<<<<< HEAD", "not a baseline"),
    ] {
        project.write("baseline.json", text);
        assert_fails(&project.run(&UPDATE), message);
        assert_eq!(project.read("baseline.json"), text);
    }
    assert_fails(
        &project.run(&["check", "--baseline", "none.json"]),
        "--update-baseline writes it",
    );
}

#[test]
fn a_run_that_fails_leaves_it_as_it_is() {
    let project = adopted();
    project.write("sql/q.sql", "SELECT 1");
    project.write("binary.sql", [0_u8; 64]);
    assert_fails(&project.run(&UPDATE), "the baseline was left as it is");
    assert_eq!(project.read("baseline.json"), VERSION_1);
}

#[cfg(unix)]
#[test]
fn updates_at_the_same_time_keep_each_others_entries() {
    let names = ["a.sql", "b.sql", "c.sql", "d.sql", "e.sql", "f.sql"];
    let project = Project::new(&names.map(|name| (name, OLD)));
    std::thread::scope(|scope| {
        for name in names {
            let project = &project;
            scope.spawn(move || assert_eq!(project.run(&[&UPDATE[..], &[name]].concat()).code, 0));
        }
    });
    assert_eq!(findings(&project, &USE), [""; 0]);
}
