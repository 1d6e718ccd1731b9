use std::fs;

use tempfile::TempDir;

use super::journal::FILE_NAME;
use super::*;

const BEFORE: [&str; 2] = ["a.sql: old", "b.sql: old"];
const AFTER: [&str; 3] = ["a.sql: new", "c.sql: made", "moved.sql: new"];

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.sql"), "old").unwrap();
    fs::write(folder.path().join("b.sql"), "old").unwrap();
    folder
}

/// One change of each kind.
fn changes(folder: &Path) -> Vec<FileChange> {
    vec![
        FileChange::replace(&folder.join("a.sql"), "old", "new").unwrap(),
        FileChange::replace(&folder.join("b.sql"), "old", "new").unwrap(),
        FileChange::create(&folder.join("c.sql"), "made").unwrap(),
        FileChange::move_to(&folder.join("b.sql"), &folder.join("moved.sql")).unwrap(),
    ]
}

/// Each file with its text, temporary ones included.
fn listing(folder: &Path) -> Vec<String> {
    let describe = |entry: fs::DirEntry| {
        let text = fs::read_to_string(entry.path()).unwrap();
        format!("{}: {text}", entry.file_name().display())
    };
    let mut files: Vec<String> = fs::read_dir(folder)
        .unwrap()
        .flatten()
        .map(describe)
        .collect();
    files.sort();
    files
}

/// Makes the first steps. Dropping the journal then leaves the disk as a kill would.
fn begin(folder: &Path, steps: usize) -> Journal {
    let changes = changes(folder);
    let journal = Journal::begin("rename", &changes).unwrap();
    stage(&journal, &changes, &|| Ok(())).unwrap();
    perform(&journal, &changes[..steps], &|| Ok(())).unwrap();
    journal
}

#[test]
fn files_are_replaced_created_and_moved_together() {
    let folder = folder();
    commit("rename", changes(folder.path())).unwrap();
    assert_eq!(listing(folder.path()), AFTER);
}

#[test]
fn a_failure_at_the_last_step_takes_back_the_others() {
    let folder = folder();
    let changes = changes(folder.path());
    fs::write(folder.path().join("moved.sql"), "theirs").unwrap();
    let failure = commit("rename", changes).unwrap_err();
    assert!(failure.cause.message.contains("changed while"));
    assert_eq!(failure.not_undone, []);
    assert_eq!(
        listing(folder.path()),
        ["a.sql: old", "b.sql: old", "moved.sql: theirs"]
    );
}

#[test]
fn a_file_that_is_saved_meanwhile_keeps_all_from_changing() {
    let folder = folder();
    let changes = changes(folder.path());
    fs::write(folder.path().join("b.sql"), "theirs").unwrap();
    assert!(
        commit("rename", changes)
            .unwrap_err()
            .cause
            .path
            .ends_with("b.sql")
    );
    assert_eq!(listing(folder.path()), ["a.sql: old", "b.sql: theirs"]);
}

#[test]
fn a_kill_after_any_step_is_undone() {
    for steps in 0..=4 {
        let folder = folder();
        drop(begin(folder.path(), steps));
        let recoveries = undo_interrupted([folder.path().join("below").as_path()]);
        assert_eq!(recoveries[0].command.as_deref(), Some("rename"));
        assert_eq!(listing(folder.path()), BEFORE, "after {steps} steps");
    }
}

#[test]
fn a_file_that_was_edited_after_the_kill_is_kept_and_named() {
    let folder = folder();
    drop(begin(folder.path(), 2));
    fs::write(folder.path().join("a.sql"), "edited").unwrap();
    let recoveries = undo_interrupted([folder.path()]);
    assert!(recoveries[0].overtaken[0].ends_with("a.sql"));
    assert_eq!(listing(folder.path()), ["a.sql: edited", "b.sql: old"]);
}

#[test]
fn a_transaction_that_is_still_running_is_left_alone() {
    let folder = folder();
    let journal = begin(folder.path(), 4);
    assert!(undo_interrupted([folder.path()]).is_empty());
    journal.end().unwrap();
    assert_eq!(listing(folder.path()), AFTER);
}

#[test]
fn a_copied_journal_is_not_applied() {
    let folder = folder();
    drop(begin(folder.path(), 1));
    let journal = folder.path().join(FILE_NAME);
    let copy = folder.path().join("copy");
    fs::write(&copy, fs::read(&journal).unwrap()).unwrap();
    fs::rename(&copy, &journal).unwrap();
    let recoveries = undo_interrupted([folder.path()]);
    assert!(recoveries[0].errors[0].message.contains("not applied"));
    assert_eq!(
        fs::read_to_string(folder.path().join("a.sql")).unwrap(),
        "new"
    );
}

#[test]
fn a_journal_that_was_cut_short_is_removed() {
    let folder = folder();
    drop(Journal::begin("rename", &changes(folder.path())).unwrap());
    let file = fs::File::options()
        .write(true)
        .open(folder.path().join(FILE_NAME))
        .unwrap();
    file.set_len(file.metadata().unwrap().len() - 10).unwrap();
    drop(file);
    assert!(undo_interrupted([folder.path()]).is_empty());
    assert_eq!(listing(folder.path()), BEFORE);
}

#[test]
fn transactions_in_one_folder_take_turns() {
    let folder = tempfile::tempdir().unwrap();
    std::thread::scope(|scope| {
        for number in 0..8 {
            let path = folder.path().join(format!("{number}.sql"));
            scope.spawn(move || create_file("init", &path, "made").unwrap());
        }
    });
    let expected: Vec<String> = (0..8).map(|number| format!("{number}.sql: made")).collect();
    assert_eq!(listing(folder.path()), expected);
}

#[cfg(unix)]
#[test]
fn only_its_owner_can_read_the_journal() {
    use std::os::unix::fs::PermissionsExt;
    let folder = folder();
    let _journal = begin(folder.path(), 0);
    let metadata = folder.path().join(FILE_NAME).metadata().unwrap();
    assert_eq!(metadata.permissions().mode() & 0o777, 0o600);
}
