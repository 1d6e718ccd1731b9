//! Each asks `ide` one question, and puts the answer in the protocol's terms.

pub(crate) mod decorations;
pub(crate) mod edits;
pub(crate) mod navigation;
pub(crate) mod typing;
pub(crate) mod views;

use tower_lsp::lsp_types::{MarkupContent, MarkupKind};

fn markup(markdown: String, is_understood: bool) -> MarkupContent {
    match is_understood {
        true => MarkupContent {
            kind: MarkupKind::Markdown,
            value: markdown,
        },
        false => MarkupContent {
            kind: MarkupKind::PlainText,
            value: ide::markdown::plain_text(&markdown),
        },
    }
}
