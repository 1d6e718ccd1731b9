//! Turns a source file into SQL and a map back to the source.
//!
//! Every position and every edit passes through the map. This crate knows nothing of SQL's grammar.
//!
//! Private to sql-lsp: this crate has no stable API.

mod source_map;

use std::sync::Arc;

pub use source_map::SourceMap;
use text_size::TextSize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rendered {
    pub sql: Arc<str>,
    pub map: SourceMap,
}

/// Plain SQL renders as itself.
pub fn render(source: &Arc<str>) -> Rendered {
    let mut map = SourceMap::default();
    map.push_verbatim(0.into(), 0.into(), TextSize::of(&**source));
    Rendered { sql: source.clone(), map }
}
