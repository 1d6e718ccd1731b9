//! Which work a dbt project takes: after typing in a model, and in a pass over all.

use std::collections::BTreeMap;

use catalog::Table;
use salsa::Setter;
use sql_lsp_semantics::dbt::{
    DbtNode, DbtProject, DbtSettings, NodeKey, NodeKind, NodeSpec, Purpose, Role,
};
use sql_lsp_semantics::testing::TestProject;
use sql_lsp_semantics::{Queue, SourceFile};

/// Each model is a name and its SQL.
fn project_of<const N: usize>(models: [(&str, &str); N]) -> (TestProject, [SourceFile; N]) {
    let mut project = TestProject::new();
    let dbt = DbtProject::new(
        &project.db,
        project.project,
        DbtSettings::default(),
        Vec::new(),
        BTreeMap::new(),
    );
    let mut nodes = BTreeMap::new();
    let files = models.map(|(name, sql)| {
        let file = project.add_file(sql);
        let spec = NodeSpec::new(NodeKind::Model, "", name);
        let node = DbtNode::new(&project.db, dbt, Some(file), spec, Table::default(), None);
        file.set_role(&mut project.db).to(Some(Role {
            dbt,
            package: "".into(),
            purpose: Purpose::Node(node),
        }));
        nodes.insert(NodeKey::Model(name.into()), vec![node]);
        file
    });
    dbt.set_nodes(&mut project.db).to(nodes);
    (project, files)
}

#[test]
fn only_a_changed_column_list_wakes_the_models_downstream() {
    let models = [
        ("a", "SELECT 1 x, 2 y"),
        ("b", "SELECT x FROM {{ ref('a') }}"),
        ("c", "SELECT x FROM {{ ref('b') }}"),
    ];
    let (mut project, files) = project_of(models);
    let mut after = |sql| {
        project.edit(files[0], sql);
        let errors: usize = files
            .iter()
            .map(|file| crate::codes(&project, *file).len())
            .sum();
        let executed = project.take_executed();
        let count = |query| executed.iter().filter(|name| *name == query).count();
        (errors, count("rendering"), count("held_analysis"))
    };
    assert_eq!(after("SELECT 1 x, 3 y"), (0, 3, 3));
    assert_eq!(after("SELECT 5 x, 3 y WHERE true"), (0, 1, 1));
    assert_eq!(after("SELECT 5 x, 3 z"), (0, 1, 2));
    assert_eq!(after("SELECT 5 w"), (1, 1, 3));
}

/// The indexes of the models, in the order in which a queue has their jobs run.
fn order_of<const N: usize>(models: [(&str, &str); N]) -> Vec<usize> {
    let (project, files) = project_of(models);
    let queue = Queue::new(&project.db, &files);
    let mut order = Vec::new();
    while let Some(turn) = queue.take() {
        let index = turn.index;
        turn.run(&project.db, || order.push(index));
    }
    order
}

#[test]
fn a_model_waits_for_one_that_only_its_rendering_names() {
    let order = order_of([
        (
            "last",
            "SELECT x FROM {{ ref('mid' ~ 'dle') }}, {{ ref('fir' ~ 'st') }}",
        ),
        (
            "middle",
            "SELECT x FROM {{ ref('fir' ~ 'st') }}, {{ this }}",
        ),
        ("first", "SELECT 1 x"),
    ]);
    assert_eq!(order, [2, 1, 0]);
}

#[test]
fn each_model_of_a_cycle_has_its_job_run_once() {
    let mut order = order_of([
        ("a", "SELECT x FROM {{ ref('b') }}"),
        ("b", "SELECT x FROM {{ ref('a') }}"),
        ("c", "SELECT x FROM {{ ref('b') }}"),
    ]);
    order.sort_unstable();
    assert_eq!(order, [0, 1, 2]);
}

#[test]
fn a_turn_that_is_lost_to_a_panic_holds_up_no_reader() {
    let models = [
        ("b", "SELECT x FROM {{ ref('' ~ 'a') }}"),
        ("a", "SELECT 1 x"),
    ];
    let (project, files) = project_of(models);
    let queue = Queue::new(&project.db, &files);
    let run_next = || queue.take().unwrap().run(&project.db, || "done");
    assert_eq!(run_next(), None);
    drop(queue.take());
    assert_eq!(run_next(), Some("done"));
    assert!(queue.take().is_none());
}
