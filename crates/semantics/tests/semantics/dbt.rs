//! What typing in a dbt model wakes.

use std::collections::BTreeMap;

use catalog::Table;
use salsa::Setter;
use sql_lsp_semantics::dbt::{
    DbtNode, DbtProject, DbtSettings, NodeKey, NodeKind, NodeSpec, Purpose, Role,
};
use sql_lsp_semantics::testing::TestProject;

#[test]
fn only_a_changed_column_list_wakes_the_models_downstream() {
    let mut project = TestProject::new();
    let dbt = DbtProject::new(
        &project.db,
        project.project,
        DbtSettings::default(),
        Vec::new(),
        BTreeMap::new(),
    );
    let mut nodes = BTreeMap::new();
    let models = [
        ("a", "SELECT 1 x, 2 y"),
        ("b", "SELECT x FROM {{ ref('a') }}"),
        ("c", "SELECT x FROM {{ ref('b') }}"),
    ];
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
