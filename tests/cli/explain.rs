use serde_json::json;

use crate::support::Project;

#[test]
fn json_gives_names_types_and_sources() {
    let project = Project::new(&[("q.sql", "\n  SELECT name AS n, 1 FROM tpch.tiny.nation")]);
    let entries = project.json(&["explain", "q.sql"]);
    assert_eq!((&entries[0]["path"], &entries[0]["start"]), (&json!("q.sql"), &json!({"line": 2, "column": 3})));
    let expected = json!([
        {"name": "n", "type": "varchar(25)", "from": ["tpch.tiny.nation.name"]},
        {"name": null, "type": "integer", "from": []},
    ]);
    assert_eq!(entries[0]["columns"], expected);
}
