//! Counts the queries that run after an edit.

use sql_lsp_semantics::SourceFile;
use sql_lsp_semantics::testing::TestProject;

use crate::codes;

const DDL: &str = "CREATE TABLE memory.s.a (x bigint);\nCREATE TABLE memory.s.b (y bigint);";
const QUERIES: &str = "SELECT x FROM memory.s.a;\nSELECT y FROM memory.s.b;\nSELECT 3;";

struct Files {
    project: TestProject,
    ddl: SourceFile,
    edited: SourceFile,
    other: SourceFile,
}

impl Files {
    fn analysed() -> Files {
        let mut project = TestProject::new();
        let ddl = project.add_ddl(DDL);
        let edited = project.add_file(QUERIES);
        let other = project.add_file("SELECT x, nope FROM memory.s.a");
        let files = Files {
            project,
            ddl,
            edited,
            other,
        };
        [ddl, edited, other]
            .into_iter()
            .for_each(|file| _ = files.check(file));
        files
    }

    /// The queries that checking a file runs.
    fn check(&self, file: SourceFile) -> Vec<String> {
        codes(&self.project, file);
        self.project.take_executed()
    }

    fn analyses(&self, file: SourceFile) -> usize {
        self.check(file)
            .iter()
            .filter(|query| *query == "held_analysis")
            .count()
    }
}

#[test]
fn an_edit_analyses_one_statement_and_wakes_no_other_file() {
    let mut files = Files::analysed();
    files
        .project
        .edit(files.edited, &QUERIES.replace("SELECT y", "SELECT y + 1"));
    assert_eq!(files.analyses(files.edited), 1);
    assert_eq!(
        [files.check(files.other), files.check(files.ddl)].concat(),
        [""; 0]
    );
}

#[test]
fn text_that_only_moved_is_not_analysed_again() {
    let mut files = Files::analysed();
    files
        .project
        .edit(files.edited, &format!("-- a new comment\n\n{QUERIES}"));
    assert_eq!(files.analyses(files.edited), 0);
    files
        .project
        .edit(files.edited, &format!("SELECT 0;\n{QUERIES}"));
    assert_eq!(files.analyses(files.edited), 1);
}

#[test]
fn a_change_to_a_table_wakes_only_its_readers() {
    let mut files = Files::analysed();
    files
        .project
        .edit(files.ddl, &DDL.replace("y bigint", "y date"));
    assert_eq!(
        [files.ddl, files.edited, files.other].map(|file| files.analyses(file)),
        [1, 1, 0]
    );
}

#[test]
fn a_new_table_wakes_no_reader_of_the_others() {
    let mut files = Files::analysed();
    files.project.edit(
        files.ddl,
        &format!("CREATE TABLE memory.s.c (z date);\n{DDL}"),
    );
    assert_eq!(
        [files.edited, files.other].map(|file| files.analyses(file)),
        [0, 0]
    );
}

#[test]
fn a_use_wakes_the_statements_after_it() {
    let mut files = Files::analysed();
    files.project.edit(
        files.edited,
        &QUERIES.replace("SELECT 3", "USE memory.s; SELECT 3"),
    );
    assert_eq!(files.analyses(files.edited), 2);
}
