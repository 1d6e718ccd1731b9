//! SQL in the strings of Python, notebooks, YAML and Terraform.

use super::findings;
use crate::support::Project;

const ORDERS: &str = "CREATE TABLE hive.shop.orders (id bigint, status varchar)";
const CURSOR: &str =
    "import trino\nc = trino.dbapi.connect(catalog='hive', schema='shop').cursor()\n";

fn project(path: &str, text: &str) -> Project {
    Project::new(&[("schema.sql", ORDERS), (path, text)])
}

fn python(code: &str) -> Project {
    project("job.py", &format!("{CURSOR}{code}"))
}

#[test]
fn a_finding_stands_at_its_word_in_the_host() {
    let project = python("c.execute(f\"SELECT '\\t', {x},\" \n  ' statsu FROM orders')\n");
    assert_eq!(findings(&project, &[]), ["job.py:4:5 column-not-found"]);
}

#[test]
fn a_quote_that_never_ends_does_not_swallow_the_next_string() {
    let project =
        python("c.execute(\"SELECT 'a\")\nc.execute(\"SELECT 'b', statsu FROM orders\")\n");
    assert_eq!(
        findings(&project, &[]),
        ["job.py:3:19 syntax-error", "job.py:4:24 column-not-found"]
    );
}

#[test]
fn another_engines_sql_is_left_alone() {
    let project = python(
        "import psycopg2\npsycopg2.connect().cursor().execute('SELECT a::text FROM orders')\n",
    );
    assert_eq!(findings(&project, &[]), [""; 0]);
}

#[test]
fn each_string_has_the_dialect_of_its_function() {
    let project = project(
        "job.py",
        "a('MSCK REPAIR TABLE t')\nb('MSCK REPAIR TABLE t')\n",
    );
    project.write(
        "sql-lsp.toml",
        "[embedded]\nfunctions = { a = 'athena', b = 'trino' }",
    );
    assert_eq!(findings(&project, &[]), ["job.py:2:4 syntax-error"]);
}

#[test]
fn the_configuration_turns_it_off() {
    let project = python("c.execute('SELECT statsu FROM orders')\n");
    project.write("sql-lsp.toml", "[embedded]\nenabled = false");
    assert_eq!(findings(&project, &[".", "job.py"]), [""; 0]);
}

#[test]
fn the_order_of_functions_gives_no_error() {
    let functions = "def a():\n  c.execute('DROP TABLE orders')\ndef b():\n  c.execute('SELECT id FROM orders')\n\
        def d():\n  c.execute('CREATE TABLE t (a int)')\ndef e():\n  c.execute('CREATE TABLE t (a int)')\n";
    assert_eq!(findings(&python(functions), &[]), [""; 0]);
}

#[test]
fn a_fix_is_escaped_for_its_string() {
    let project = python(
        r"c.execute('SELECT id FROM orders WHERE status = \'a\' OR status = \'b\' OR status = \'c\'')",
    );
    project.run(&["check", "--fix"]);
    assert_eq!(
        project.read("job.py"),
        format!(
            r"{CURSOR}c.execute('SELECT id FROM orders WHERE status IN (\'a\', \'b\', \'c\')')"
        )
    );
}

#[test]
fn rename_edits_the_sql_and_not_the_hosts_names() {
    let project = python("id = c.execute(\"SELECT 1 FROM orders WHERE id = ?\", [id])\n");
    assert_eq!(
        project
            .run(&["rename", "column", "hive.shop.orders.id", "order"])
            .code,
        0
    );
    assert_eq!(
        project.read("job.py"),
        format!("{CURSOR}id = c.execute(\"SELECT 1 FROM orders WHERE \\\"order\\\" = ?\", [id])\n")
    );
}

#[test]
fn fmt_leaves_a_host_alone() {
    let project = python("c.execute('select  id from orders')\n");
    let before = project.read("job.py");
    project.run(&["fmt", ".", "job.py"]);
    assert_eq!(project.read("job.py"), before);
}

#[test]
fn a_finding_in_a_notebook_names_its_cell() {
    let cells = r#"{"cell_type": "code", "source": "%sql trino://host"}, {"cell_type": "code", "source": ["%%sql\n", "SELECT statsu FROM hive.shop.orders"]}"#;
    let found = project("n.ipynb", &format!(r#"{{"cells": [{cells}]}}"#)).json(&["check"]);
    assert!(
        found[0]["message"]
            .as_str()
            .unwrap()
            .ends_with("(cell 2, line 2)"),
        "{found:?}"
    );
}

#[test]
fn saved_queries_are_checked_around_their_substitutions() {
    let query = "SELECT ${A}, statsu FROM hive.shop.orders";
    let project = project(
        "stack.yml",
        &format!(
            "Type: AWS::Athena::NamedQuery\nProperties:\n  QueryString: !Sub |\n    {query}\n"
        ),
    );
    project.write("main.tf", format!("resource \"aws_athena_named_query\" \"q\" {{\n  query = <<-SQL\n    {query}\n  SQL\n}}\n"));
    assert_eq!(
        findings(&project, &[]),
        [
            "main.tf:3:18 column-not-found",
            "stack.yml:4:18 column-not-found"
        ]
    );
}

#[test]
fn a_host_that_does_not_parse_is_passed_over_and_named_by_status() {
    let project = project("old.py", "import trino\nprint 'hello'\n");
    assert_eq!(project.run(&["check"]).code, 0);
    assert!(
        project
            .run(&["status", "--output-format", "json"])
            .stdout
            .contains("does not parse as Python")
    );
}

const ASKS_FOR_FMT: (&str, &str) = (
    "sql-lsp.toml",
    "[embedded]\nformat = true\n[format]\nwidth = 40",
);

#[test]
fn fmt_lays_out_a_string_of_several_lines_if_the_configuration_asks() {
    let code = "c.execute(f\"\"\"\n    select   id,status,'{{a}}  b' from orders\n    where id={ids[0]}\n\"\"\")\nc.execute('select   1')\n";
    let project = Project::new(&[ASKS_FOR_FMT, ("job.py", &format!("{CURSOR}{code}"))]);
    let expected = "c.execute(f\"\"\"\n    SELECT id, status, '{{a}}  b'\n    FROM orders\n    WHERE id = {ids[0]}\n\"\"\")\nc.execute('select   1')\n";
    project.run(&["fmt"]);
    assert_eq!(project.read("job.py"), format!("{CURSOR}{expected}"));
    assert_eq!(project.run(&["fmt", "--check"]).code, 0);
}

#[test]
fn fmt_keeps_the_indent_of_a_yaml_block() {
    let head = "Type: AWS::Athena::NamedQuery\nProperties:\n  QueryString: |\n";
    let query = "    select id, status from\n      orders where id > 1000000 and status = 'open'\n";
    let project = Project::new(&[ASKS_FOR_FMT, ("q.yaml", &format!("{head}{query}"))]);
    project.run(&["fmt"]);
    let expected =
        "    SELECT id, status\n    FROM orders\n    WHERE id > 1000000 AND status = 'open'\n";
    assert_eq!(project.read("q.yaml"), format!("{head}{expected}"));
}

#[test]
fn rename_names_the_strings_that_were_not_taken_for_sql() {
    let code = "\"\"\"SELECT status FROM orders\"\"\"\nfrom db import ask\nlog('the status of orders')\nask('SELECT status FROM orders')\n";
    let output = project("job.py", code).run(&[
        "rename",
        "column",
        "hive.shop.orders.status",
        "state",
        "--files-only",
    ]);
    let warnings: Vec<&str> = output
        .stderr
        .lines()
        .filter(|it| it.contains("job.py"))
        .collect();
    assert!(
        matches!(warnings[..], [only] if only.contains("job.py:4: the name is in a string")),
        "{output:?}"
    );
}

#[test]
fn a_connection_with_a_host_and_a_catalog_is_trinos() {
    let code = "# For Trino\nc = pool().connect(host='h', catalog='hive', schema='shop').cursor()\nc.execute('SELECT statsu FROM orders')\n";
    assert_eq!(
        findings(&project("job.py", code), &[]),
        ["job.py:3:19 column-not-found"]
    );
}

#[test]
fn a_template_that_is_kept_for_a_later_format_is_checked() {
    let project = python("Job(count_query='SELECT statsu FROM orders WHERE id = {order.id}')\n");
    assert_eq!(findings(&project, &[]), ["job.py:3:25 column-not-found"]);
}

#[test]
fn a_table_whose_columns_a_loop_writes_is_found_and_may_have_any() {
    let code = "def ddl(columns):\n    s = 'CREATE TABLE hive.shop.t ('\n    for it in columns:\n        s += it\n    return s + ') WITH (format = \\'ORC\\')'\nc.execute('SELECT a FROM hive.shop.t')\n";
    let project = python(code);
    assert_eq!(
        project
            .run(&["explain", "job.py", "--output-format", "json"])
            .json()
            .len(),
        2
    );
    assert_eq!(findings(&project, &[]), [""; 0]);
}
