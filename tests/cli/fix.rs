//! `--fix` and `--diff`.

use std::fs;

use expect_test::expect;

use super::files::encodings;
use super::{BAD_COLUMN, assert_fails};
use crate::support::Project;

const BEFORE: &str = "-- café\nSELECT name::varchar\nFROM tpch.tiny.nation\n";
const AFTER: &str = "-- café\nSELECT CAST(name AS varchar)\nFROM tpch.tiny.nation\n";
const FIX: &[&str] = &["check", "--fix", "--select", "errors"];

#[test]
fn only_safe_fixes_apply_unless_asked() {
    let project = Project::new(&[("safe.sql", BEFORE), ("unsafe.sql", BAD_COLUMN)]);
    let output = project.run(FIX);
    assert_eq!(
        [project.read("safe.sql"), project.read("unsafe.sql")],
        [AFTER, BAD_COLUMN]
    );
    assert!(
        output.code == 1
            && output
                .stdout
                .contains("Applied 1 fix to 1 file. Checked 2 files: 1 error.")
    );
    assert_eq!(project.run(&[FIX, &["--unsafe-fixes"]].concat()).code, 0);
    assert_eq!(
        project.read("unsafe.sql"),
        "SELECT name FROM tpch.tiny.nation\n"
    );
}

#[test]
fn encodings_and_line_ends_are_kept() {
    let project = Project::new(&[]);
    let mut expected = Vec::new();
    for ends in [["\n"; 3], ["\r\n"; 3], ["\r"; 3], ["\r\n", "\n", "\r"]] {
        let ended = |text: &str| {
            text.lines()
                .zip(ends)
                .flat_map(<[&str; 2]>::from)
                .collect::<String>()
        };
        for (before, after) in encodings(&ended(BEFORE))
            .into_iter()
            .zip(encodings(&ended(AFTER)))
        {
            project.write(&format!("{}.sql", expected.len()), before);
            expected.push(after);
        }
    }
    assert_eq!(project.run(FIX).code, 0);
    for (number, after) in expected.into_iter().enumerate() {
        assert_eq!(
            fs::read(project.path(&format!("{number}.sql"))).unwrap(),
            after,
            "{number}"
        );
    }
}

#[cfg(unix)]
#[test]
fn permissions_and_symlinks_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = Project::new(&[("real.sql", BEFORE)]);
    fs::set_permissions(project.path("real.sql"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("real.sql", project.path("link.sql")).unwrap();
    assert_eq!(project.run(&[FIX, &["link.sql"]].concat()).code, 0);
    assert_eq!(project.read("real.sql"), AFTER);
    assert!(project.path("link.sql").is_symlink());
    assert_eq!(
        project
            .path("real.sql")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o750
    );
    assert_eq!(fs::read_dir(project.root()).unwrap().count(), 2);
}

#[test]
fn a_read_only_file_is_named_and_left() {
    let project = Project::new(&[("locked.sql", BEFORE), ("open.sql", BEFORE)]);
    let mut permissions = project.path("locked.sql").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path("locked.sql"), permissions).unwrap();
    let output = project.run(FIX);
    assert_fails(&output, "locked.sql: it is read-only");
    assert!(output.stdout.contains("locked.sql:2:"), "{output:?}");
    assert_eq!(
        [project.read("locked.sql"), project.read("open.sql")],
        [BEFORE, AFTER]
    );
}

#[test]
fn diff_writes_nothing() {
    let project = Project::new(&[("q.sql", BEFORE), ("clean.sql", AFTER)]);
    let output = project.run(&[FIX, &["--diff"]].concat());
    expect![[r#"
        --- q.sql
        +++ q.sql
        @@ -1,3 +1,3 @@
         -- café
        -SELECT name::varchar
        +SELECT CAST(name AS varchar)
         FROM tpch.tiny.nation
    "#]]
    .assert_eq(&output.stdout);
    assert_eq!((output.code, project.read("q.sql").as_str()), (1, BEFORE));
}

#[test]
fn standard_input_is_fixed_to_standard_output() {
    let project = Project::new(&[]);
    for input in [BEFORE, AFTER] {
        let output = project.run_with_stdin(&[FIX, &["-"]].concat(), input);
        assert_eq!((output.code, output.stdout.as_str()), (0, AFTER));
    }
    assert_fails(
        &project.run(&[FIX, &["-", "."]].concat()),
        "must be the only path",
    );
}
