//! How far a text is from Trino's grammar, for telling which engine it is for.

use std::sync::Arc;

use catalog::Dialect;
use serde_json::Map;
use syntax::SyntaxKind;
use template::{Context, Flavor};

use crate::render::from_source;

/// What stands between a text and Trino's grammar. What stands near a template's hole does not count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Distance {
    pub errors: usize,
    /// The tokens that the parser could make nothing of, even by mending slips and habits.
    pub skipped_tokens: usize,
}

pub fn distance_from_trino(text: &Arc<str>) -> Distance {
    let context = Context {
        values: &Map::new(),
        dbt: None,
        is_general: false,
    };
    let source = template::read(text, Flavor::Unknown);
    let rendering = from_source(text, Dialect::Trino.into(), &source, context);
    let rendered = &rendering.variants[0];
    if syntax::first_obstacle(&rendered.sql, Dialect::Trino).is_none() {
        return Distance::default();
    }
    let parse = syntax::parse(&rendered.sql);
    let errors = parse.errors().iter();
    let elements = parse.syntax().descendants_with_tokens();
    let skipped = elements
        .filter_map(|element| element.into_token())
        .filter(|token| !token.kind().is_trivia() && !rendered.is_unread(token.text_range()))
        .filter(|token| {
            token
                .parent()
                .is_some_and(|it| it.kind() == SyntaxKind::ERROR)
        });
    Distance {
        errors: errors.filter(|it| !rendered.is_unread(it.range)).count(),
        skipped_tokens: skipped.count(),
    }
}
