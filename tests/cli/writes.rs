//! A change to several files is all or nothing.

use std::fs;
use std::process::{Child, Stdio};

use crate::support::Project;

const UNTIDY: &str = "select  1\n";
const FILES: usize = 400;

fn untidy_files(project: &Project) -> usize {
    let is_untidy = |number: &usize| project.read(&format!("{number}.sql")) == UNTIDY;
    (0..FILES).filter(is_untidy).count()
}

fn entries(project: &Project) -> usize {
    fs::read_dir(project.root()).unwrap().count()
}

/// Runs `fmt`, and stops it once it has replaced a file. It is tried again if it finishes first.
fn interrupt_fmt(stop: impl Fn(&mut Child)) -> Project {
    for _ in 0..50 {
        let project = Project::new(&[]);
        (0..FILES).for_each(|number| project.write(&format!("{number}.sql"), UNTIDY));
        let mut child = project
            .command(&["fmt"])
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while project.read("0.sql") == UNTIDY && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        if child.try_wait().unwrap().is_none() {
            stop(&mut child);
        }
        child.wait().unwrap();
        if untidy_files(&project) > 0 {
            return project;
        }
    }
    panic!("`fmt` always finished before it could be stopped");
}

#[test]
fn the_command_after_a_kill_undoes_the_change_and_says_so() {
    let project = interrupt_fmt(|child| child.kill().unwrap());
    let output = project.run(&["check"]);
    assert!(
        output.stderr.contains("`sql-lsp fmt` was interrupted"),
        "{output:?}"
    );
    assert_eq!(output.code, 0);
    assert_eq!(untidy_files(&project), FILES);
    assert_eq!(entries(&project), FILES);
}

#[cfg(unix)]
#[test]
fn ctrl_c_undoes_the_change_at_once() {
    use rustix::process::{Pid, Signal, kill_process};
    let project = interrupt_fmt(|child| kill_process(Pid::from_child(child), Signal::INT).unwrap());
    assert_eq!(untidy_files(&project), FILES);
    assert_eq!(entries(&project), FILES);
}

#[test]
fn a_journal_that_came_with_the_repository_is_named_and_not_applied() {
    let original = interrupt_fmt(|child| child.kill().unwrap());
    let journal = original.read(".sql-lsp-journal");
    let clone = Project::new(&[("q.sql", UNTIDY), (".sql-lsp-journal", &journal)]);
    let output = clone.run(&["check"]);
    assert!(output.stderr.contains("it is not applied"), "{output:?}");
    assert_ne!(original.read("0.sql"), UNTIDY);
}
