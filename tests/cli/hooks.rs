//! What scripts, hooks and editors' plug-ins ask of the command line.

use super::{BAD_COLUMN, assert_fails, finding, findings};
use crate::support::{Output, Project};

#[test]
fn exit_zero_forgives_findings_but_not_failures() {
    let project = Project::new(&[("q.sql", BAD_COLUMN)]);
    let output = project.run(&["check", "--exit-zero"]);
    assert!(
        output.code == 0 && output.stdout.contains("column-not-found"),
        "{output:?}"
    );
    assert_fails(
        &project.run(&["check", "--exit-zero", "none.sql"]),
        "none.sql",
    );
}

#[test]
fn named_standard_input_stands_in_for_its_file() {
    let config = "default-catalog = 'tpch'\ndefault-schema = 'tiny'\nformat.keyword-case = 'lower'";
    let project = Project::new(&[("sub/sql-lsp.toml", config), ("sub/q.sql", "SELECT 1")]);
    for paths in [&[][..], &["-"]] {
        let arguments = [
            &[
                "check",
                "--output-format",
                "json",
                "--stdin-filename",
                "sub/q.sql",
            ],
            paths,
        ]
        .concat();
        let found = project
            .run_with_stdin(&arguments, "SELECT nme FROM nation")
            .json();
        assert_eq!(
            found.iter().map(finding).collect::<Vec<_>>(),
            ["sub/q.sql:1:8 column-not-found"]
        );
    }
    assert_eq!(
        project
            .run_with_stdin(&["fmt", "--stdin-filename", "sub/new.sql"], "SELECT  2")
            .stdout,
        "select 2\n"
    );
    let fix = ["check", "--fix", "--stdin-filename", "sub/q.sql"];
    assert_eq!(
        project.run_with_stdin(&fix, "SELECT 2 WHERE TRUE").stdout,
        "SELECT 2"
    );
    assert!(project.read("sub/q.sql") == "SELECT 1" && !project.path("sub/new.sql").exists());
    assert_fails(
        &project.run(&["check", "--stdin-filename", "a.sql", "sub"]),
        "needs `-`",
    );
    assert_fails(
        &project.run(&["check", "--stdin-filename", "sub"]),
        "it is a folder",
    );
}

#[test]
fn force_exclude_passes_over_named_files() {
    let project = Project::new(&[
        ("sql-lsp.toml", "exclude = ['old']"),
        ("old/q.sql", BAD_COLUMN),
    ]);
    assert_eq!(findings(&project, &["old/q.sql"]).len(), 1);
    assert_eq!(
        findings(&project, &["old/q.sql", "--force-exclude"]),
        [""; 0]
    );
}

#[test]
fn no_color_wins() {
    let project = Project::new(&[("q.sql", BAD_COLUMN)]);
    for format in ["text", "concise"] {
        let mut command = project.command(&["check", "--output-format", format]);
        assert!(
            Output::of(command.env("CLICOLOR_FORCE", "1"), "")
                .stdout
                .contains('\u{1b}')
        );
        assert!(
            !Output::of(command.env("NO_COLOR", "1"), "")
                .stdout
                .contains('\u{1b}')
        );
    }
}

#[test]
fn each_shell_has_completions() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Project::new(&[])
                .run(&["completions", shell])
                .stdout
                .contains("update-baseline"),
            "{shell}"
        );
    }
}
