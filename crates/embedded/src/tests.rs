use syntax::TextSize;

use super::*;

fn texts(host: Host, source: &str) -> Vec<String> {
    let units = host.units(source, &Settings::default()).unwrap();
    units.into_iter().map(|unit| unit.sql.text).collect()
}

/// The strings of a function body in a module that has a Trino cursor `c`.
fn in_function(body: &str) -> Vec<String> {
    let indented = body.replace('\n', "\n    ");
    texts(
        Host::Python,
        &format!("import trino\nT = 's.t'\ndef f(c: trino.dbapi.Cursor, x):\n    {indented}\n"),
    )
}

#[test]
fn escapes_are_decoded_and_raw_strings_are_not() {
    assert_eq!(
        in_function(r#"c.execute("SELECT\t'\x41\u00e9\(' " r"'\t'")"#),
        ["SELECT\t'Aé\\(' '\\t'"]
    );
}

#[test]
fn a_constant_is_filled_in_and_anything_else_is_a_hole() {
    assert_eq!(
        in_function("c.execute(f'SELECT {x}, \"{{}}\" FROM {T}')"),
        ["SELECT ${_}, \"{}\" FROM s.t"]
    );
    assert_eq!(
        in_function("c.execute('SELECT {} FROM {t}'.format(x, t=T))"),
        ["SELECT ${_} FROM s.t"]
    );
    assert_eq!(
        in_function("c.execute('SELECT %s %% 2' % x)"),
        ["SELECT ${_} % 2"]
    );
}

#[test]
fn what_a_branch_or_a_loop_adds_is_a_hole() {
    let body = "s = 'SELECT a'\nfor y in x:\n    s += ', b'\ns += ' FROM t'\nif x:\n    s += ' WHERE c'\nc.execute(s)";
    assert_eq!(in_function(body), ["SELECT a${_} FROM t${_}"]);
}

#[test]
fn each_branchs_own_statement_is_found() {
    assert_eq!(
        in_function("if x:\n    s = 'SELECT 1'\nelse:\n    s = 'SELECT 2'\nc.execute(s)"),
        ["SELECT 1", "SELECT 2"]
    );
}

#[test]
fn a_string_that_becomes_part_of_something_unknown_is_left_out() {
    assert_eq!(
        in_function("s = 'SELECT a FROM t'\nc.execute(s.replace('a', x))"),
        [""; 0]
    );
    assert_eq!(
        in_function("c.execute(' '.join(['DELETE FROM t', x]))"),
        [""; 0]
    );
}

#[test]
fn messages_are_no_sql() {
    assert_eq!(
        in_function("print('SELECT a FROM t')\nlabel = 'Select one from these'"),
        [""; 0]
    );
}

#[test]
fn a_wrapper_is_seen_through_to_its_connection() {
    let source = "import trino, sqlite3\ndef ask(db, q):\n    db.cursor().execute(q)\n\
        ask(trino.dbapi.connect(schema='s'), 'SELECT 1')\nask(sqlite3.connect('f'), 'SELECT 2')\n";
    let units = Host::Python.units(source, &Settings::default()).unwrap();
    let found: Vec<_> = units
        .iter()
        .map(|it| (&*it.sql.text, &it.target.schema))
        .collect();
    assert_eq!(found, [("SELECT 1", &Given::Name("s".into()))]);
}

#[test]
fn a_comment_opts_a_string_in() {
    assert_eq!(
        texts(
            Host::Python,
            "# language=sql\na = 'SELECT 1'\nb = 'SELECT 2'\n"
        ),
        ["SELECT 1"]
    );
}

#[test]
fn text_that_two_statements_share_is_not_edited() {
    let source = "import trino\nc = trino.connect()\ns = 'SELECT a FROM t'\nc.execute(s)\nc.execute(s + ' LIMIT 1')\n";
    let units = Host::Python.units(source, &Settings::default()).unwrap();
    let edits: Vec<_> = units
        .iter()
        .map(|it| it.sql.map.edit(TextRange::at(7.into(), 1.into()), "b"))
        .collect();
    assert_eq!(edits, [None, None]);
}

#[test]
fn a_string_that_doubles_itself_or_a_function_that_calls_itself_ends() {
    let doubling = format!("s = 'SELECT 1'\n{}c.execute(s)", "s += s\n".repeat(60));
    assert_eq!(in_function(&doubling), [""; 0]);
    assert_eq!(
        in_function(&format!("{}c.execute('SELECT 1')", "f(c, x)\n".repeat(200))),
        ["SELECT 1"]
    );
}

#[test]
fn a_very_deep_expression_does_not_overflow_the_stack() {
    assert_eq!(
        in_function(&format!("y = {}1", "1+".repeat(100_000))),
        [""; 0]
    );
}

/// `SELECT a FROM t` in each way that a host can write it.
const WRITTEN: [(Host, &str); 13] = [
    (
        Host::Python,
        "import trino\ntrino.connect().execute('SELECT a FROM t')",
    ),
    (
        Host::Python,
        "import trino\ntrino.connect().execute(f\"SELECT a FROM t\")",
    ),
    (
        Host::Python,
        "import trino\ntrino.connect().execute(r'''SELECT a FROM t''')",
    ),
    (
        Host::Python,
        "import trino\ntrino.connect().execute(\"\"\"SELECT\\x20a FROM t\"\"\".format())",
    ),
    (
        Host::Python,
        "import trino\ntrino.connect().execute('SELECT a ' \"FROM t\" % ())",
    ),
    (
        Host::Notebook,
        r#"{"cells": [{"cell_type": "code", "source": ["import trino\n", "trino.connect().execute(\"SELECT a FROM t\")"]}]}"#,
    ),
    (
        Host::Document,
        "Type: AWS::Athena::NamedQuery\nProperties:\n  QueryString: SELECT a FROM t",
    ),
    (
        Host::Document,
        "Type: AWS::Athena::NamedQuery\nProperties:\n  QueryString: 'SELECT a FROM t'",
    ),
    (
        Host::Document,
        "Type: AWS::Athena::NamedQuery\nProperties:\n  QueryString: |-\n    SELECT a FROM t\n",
    ),
    (
        Host::Document,
        "Type: AWS::Athena::NamedQuery\nProperties:\n  QueryString: >-\n    SELECT a\n    FROM t\n",
    ),
    (
        Host::Document,
        r#"{"Type": "AWS::Athena::NamedQuery", "Properties": {"QueryString": "SELECT a FROM t"}}"#,
    ),
    (
        Host::Document,
        "job.py: |\n  import trino\n  trino.connect().execute('''SELECT a FROM t''')\n",
    ),
    (
        Host::Terraform,
        "resource \"aws_athena_named_query\" \"q\" {\n  query = \"SELECT a FROM t\"\n}\n",
    ),
];

/// The host's own parser reads the string again, so this holds the escaping to it.
#[test]
fn after_any_edit_the_host_reads_the_intended_string() {
    let mut random = fastrand::Rng::with_seed(5);
    let alphabet = [
        "'", "\"", "\\", "\nb", "{", "}", "%", "$", ":", " #", "é", "😀", "b", "n",
    ];
    for (host, source) in WRITTEN {
        let unit = host.units(source, &Settings::default()).unwrap().remove(0);
        let mut made = 0;
        for _ in 0..150 {
            let new: String = (0..random.usize(1..5))
                .map(|_| random.choice(alphabet).unwrap())
                .collect();
            let start = random.choice([7, 14]).unwrap();
            let Some((range, written)) = unit
                .sql
                .map
                .edit(TextRange::at(TextSize::new(start as u32), 1.into()), &new)
            else {
                continue;
            };
            let mut edited = source.to_owned();
            edited.replace_range(std::ops::Range::<usize>::from(range), &written);
            let mut expected = unit.sql.text.clone();
            expected.replace_range(start..=start, &new);
            assert_eq!(texts(host, &edited), [expected], "{edited}");
            made += 1;
        }
        assert!(made > 30, "only {made} edits could be made in {source}");
    }
}
