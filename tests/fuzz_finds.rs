//! Text on which a fuzz target once failed.

use crate::properties;

const FINDS: &[&str] = &["SELECT 1"];

#[test]
fn each_property_holds_on_each_find() {
    for text in FINDS {
        println!("{text:?}");
        for property in [properties::parser, properties::templates, properties::analysis, properties::formatter] {
            property(text);
        }
    }
}
