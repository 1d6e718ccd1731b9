//! Text on which a fuzz target once failed.

use crate::properties;

const FINDS: &[&str] = &[
    // A slip right after a semicolon counted against the statement before it.
    "SELECT  i;gorne * FROM t1",
    "TS;;;EECL orders",
    // A tag at the edge of a statement kept it from being formatted, but only once.
    "{% set n = 1 %}SELECT name FROM nation WHERE nationkey = {{ n }} OR nationkey = 2 OR nationkey = 3",
    "SELECT e.id = ann 'x', smallint '1'",
    "SELECT 1 FROM system.runtime.queries WHERE created BETWEEN now() AND date()",
    // A cast began inside the macro call that it followed.
    "/@<()::s",
    // Spaces were added to the lines of a YAML string again and again.
    "a:\n  b: 'x\n    c: y\rz\n  d: e\n",
    // Each run of the formatter added a line to a comment that is never closed.
    "SELECT a /* x\n",
    "SELECT 1;\r\n/* x\r\n",
];

#[test]
fn each_property_holds_on_each_find() {
    for text in FINDS {
        println!("{text:?}");
        for property in [
            properties::parser,
            properties::templates,
            properties::analysis,
            properties::formatter,
            properties::readers::hosts,
            properties::readers::yaml_nodes,
            properties::readers::detection,
            properties::readers::scripts,
        ] {
            property(text);
        }
    }
}
