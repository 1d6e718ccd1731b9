//! What the language server relies on: buffers, changes on the disk and reloads.

use std::fs;
use std::path::PathBuf;

use semantics::SourceFile;

use crate::Workspace;

const CONFIG: &str = "default-catalog = 'm'\ndefault-schema = 's'\n";
const TABLE: &str = "CREATE TABLE m.s.t (a bigint)";
const QUERY: &str = "SELECT b FROM m.s.t";
const MISSING: [&str; 1] = ["column-not-found"];
const CLEAN: [&str; 0] = [];

struct Fixture {
    folder: tempfile::TempDir,
    workspace: Workspace,
}

impl Fixture {
    fn new(files: &[(&str, &str)]) -> Fixture {
        let mut fixture = Fixture {
            folder: tempfile::tempdir().unwrap(),
            workspace: Workspace::new(None),
        };
        files
            .iter()
            .for_each(|(path, text)| fixture.write(path, text));
        fixture
    }

    fn path(&self, path: &str) -> PathBuf {
        self.folder.path().join(path)
    }

    fn write(&mut self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
        self.workspace.paths_changed(&[self.path(path)]);
    }

    fn delete(&mut self, path: &str) {
        fs::remove_file(self.path(path))
            .or_else(|_| fs::remove_dir_all(self.path(path)))
            .unwrap();
        self.workspace.paths_changed(&[self.path(path)]);
    }

    fn open(&mut self, path: &str, text: &str) {
        self.workspace.set_buffer(&self.path(path), text.into());
    }

    fn errors(&mut self, path: &str) -> Vec<&'static str> {
        let file = self.workspace.file(&self.path(path)).unwrap();
        self.errors_of(file)
    }

    fn errors_of(&self, file: SourceFile) -> Vec<&'static str> {
        semantics::errors(self.workspace.db(), file)
            .iter()
            .map(|error| error.code)
            .collect()
    }
}

#[test]
fn a_buffer_stands_in_for_the_disk_until_it_is_closed() {
    let mut fixture = Fixture::new(&[("t.sql", TABLE)]);
    fixture.open("q.sql", QUERY);
    assert_eq!(fixture.errors("q.sql"), MISSING);
    fixture.open("t.sql", "CREATE TABLE m.s.t (b bigint)");
    fixture.write("t.sql", TABLE);
    assert_eq!(fixture.errors("q.sql"), CLEAN);
    fixture.workspace.close_buffer(&fixture.path("t.sql"));
    assert_eq!(fixture.errors("q.sql"), MISSING);
}

#[test]
fn created_changed_and_deleted_files_count() {
    let mut fixture = Fixture::new(&[
        ("sql-lsp.toml", "schema.ddl = ['ddl/**']"),
        ("ddl/0.sql", ""),
    ]);
    fixture.open("q.sql", QUERY);
    assert_eq!(fixture.errors("q.sql"), CLEAN);
    fixture.write("ddl/a/1.sql", TABLE);
    assert_eq!(fixture.errors("q.sql"), MISSING);
    fixture.write("ddl/a/2.sql", "ALTER TABLE m.s.t ADD COLUMN b bigint");
    assert_eq!(fixture.errors("q.sql"), CLEAN);
    fixture.delete("ddl/a/2.sql");
    assert_eq!(fixture.errors("q.sql"), MISSING);
    assert!(fixture.workspace.problems().is_empty());
    fixture.delete("ddl/a");
    assert_eq!(fixture.errors("q.sql"), CLEAN);
}

#[test]
fn a_broken_configuration_leaves_the_last_good_one() {
    let mut fixture = Fixture::new(&[("sql-lsp.toml", CONFIG), ("t.sql", TABLE)]);
    fixture.open("q.sql", "SELECT b FROM t");
    fixture.write("sql-lsp.toml", "default-catalog = ");
    assert_eq!(fixture.workspace.problems().len(), 1);
    assert_eq!(fixture.errors("q.sql"), MISSING);
    fixture.write("sql-lsp.toml", "default-catalog = 'other'");
    assert!(fixture.workspace.problems().is_empty());
    assert_eq!(fixture.errors("q.sql"), CLEAN);
}

#[test]
fn a_new_configuration_takes_over_its_folder() {
    let mut fixture = Fixture::new(&[
        ("sql-lsp.toml", CONFIG),
        ("t.sql", TABLE),
        ("inner/q.sql", ""),
    ]);
    fixture.open("inner/q.sql", QUERY);
    fixture.write("inner/sql-lsp.toml", "");
    assert_eq!(fixture.errors("inner/q.sql"), CLEAN);
    fixture.delete("inner/sql-lsp.toml");
    assert_eq!(fixture.errors("inner/q.sql"), MISSING);
}

#[test]
fn each_root_is_a_project() {
    let mut fixture = Fixture::new(&[
        ("one/ddl/t.sql", TABLE),
        ("one/q/q.sql", ""),
        ("two/q.sql", ""),
    ]);
    fixture.open("one/q/q.sql", QUERY);
    fixture.open("two/q.sql", QUERY);
    fixture
        .workspace
        .set_roots(&[fixture.path("one"), fixture.path("two")]);
    assert_eq!(fixture.errors("one/q/q.sql"), MISSING);
    assert_eq!(fixture.errors("two/q.sql"), CLEAN);
}

#[test]
fn untitled_text_sees_a_project_and_adds_nothing() {
    let mut fixture = Fixture::new(&[("t.sql", TABLE)]);
    let root = fixture.path("");
    fixture
        .workspace
        .set_untitled("one", Some(&root), "CREATE TABLE m.s.t (b bigint)".into());
    let inside = fixture
        .workspace
        .set_untitled("two", Some(&root), QUERY.into());
    let outside = fixture.workspace.set_untitled("three", None, QUERY.into());
    assert_eq!(fixture.errors_of(inside), MISSING);
    assert_eq!(fixture.errors_of(outside), CLEAN);
}

#[test]
fn files_need_not_be_on_the_disk() {
    let root = std::path::Path::new("/nowhere/revision");
    let files = files::Memory::new(
        root,
        &[
            ("sql-lsp.toml", "schema.ddl = ['ddl']"),
            ("ddl/t.sql", TABLE),
            ("q.sql", QUERY),
        ],
    );
    let mut workspace = Workspace::new(None).with_files(std::sync::Arc::new(files));
    let paths = workspace.find_files(root).files;
    let query = workspace.load(&paths).remove(1).unwrap();
    assert_eq!(semantics::errors(workspace.db(), query)[0].code, MISSING[0]);
}
