//! What must hold of the readers that run before any SQL is parsed.

use std::path::Path;

use detect::{Candidate, Signs, tools};
use embedded::Host;
use syntax::TextRange;

/// Each piece of each string of SQL maps back into its host, whichever language the text is taken for.
pub fn hosts(text: &str) {
    // With a configured name, a file is parsed even if it names no engine.
    let settings = embedded::Settings {
        functions: [("run".into(), Some(syntax::Dialect::Trino))].into(),
        keys: [("sql".into(), Some(syntax::Dialect::Athena))].into(),
        ..embedded::Settings::default()
    };
    for host in [
        Host::Python,
        Host::Notebook,
        Host::Document,
        Host::Terraform,
    ] {
        for unit in host.units(text, &settings).unwrap_or_default() {
            for piece in unit.sql.map.pieces() {
                assert_inside(text, piece.source);
                assert_inside(&unit.sql.text, piece.sql);
            }
        }
    }
}

/// Each node lies in the text, and so does an error.
pub fn yaml_nodes(text: &str) {
    let root = match yaml::parse(text) {
        Ok(root) => root,
        Err(error) => return assert_inside(text, TextRange::empty(error.offset)),
    };
    root.to_json();
    let mut pending = vec![&root];
    while let Some(node) = pending.pop() {
        assert_inside(text, node.range);
        pending.extend(node.items());
        pending.extend(node.entries().iter().flat_map(|(key, value)| [key, value]));
    }
}

/// A file's engine does not depend on its letter case, and any text can stand for another tool's settings.
pub fn detection(text: &str) {
    let engine_of = |text: &str| {
        let file = Candidate {
            path: Path::new("reports/q.sql"),
            signs: &Signs::of(text),
            stated: None,
            setting: None,
            unit: None,
            is_listed: true,
            is_host: false,
        };
        detect::decide(&[file], false, &mut |asked| {
            vec![detect::Reading::Parses; asked.len()]
        })[0]
            .engine
    };
    assert_eq!(engine_of(text), engine_of(&text.to_ascii_uppercase()));
    for name in tools::FILE_NAMES {
        tools::engine_in(name, text);
    }
    tools::adapter_in(text);
    tools::dialect_in_sqlmesh_script(text);
}

/// What is taken out of a client's or SQLMesh's script lies in the text, in order and without overlap.
pub fn scripts(text: &str) {
    let with_header = format!("MODEL (name a.b);\n{text}");
    for text in [text, &with_header] {
        let patches = template::script::patches(text);
        for patch in &patches {
            assert_inside(text, patch.range);
        }
        for pair in patches.windows(2) {
            assert!(pair[0].range.end() <= pair[1].range.start());
        }
    }
}

#[track_caller]
pub(super) fn assert_inside(text: &str, range: TextRange) {
    assert!(
        text.get(std::ops::Range::<usize>::from(range)).is_some(),
        "{range:?} is not in the text"
    );
}
