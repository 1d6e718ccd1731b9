//! Athena hands its DDL to Hive's parser, which reads quotes differently. This tells where that is so.

use crate::{SyntaxKind, T};

#[derive(Clone, Copy, Default)]
pub(super) struct HiveMode {
    /// The last token of the statement so far.
    previous: Option<SyntaxKind>,
    pub(super) is_on: bool,
}

impl HiveMode {
    pub(super) fn advance(&mut self, kind: SyntaxKind, text: &str) {
        if kind.is_trivia() {
            return;
        }
        self.is_on = match (self.previous, kind) {
            (_, T![;]) => false,
            (
                None,
                T![create] | T![alter] | T![drop] | T![show] | T![describe] | T![desc] | T![use],
            ) => true,
            (None, _) => text.eq_ignore_ascii_case("msck"),
            // What holds a query is the engine's own.
            (_, T![select]) | (Some(T![with]), T!['(']) | (Some(T![as] | T!['(']), T![values]) => {
                false
            }
            (Some(T![create] | T![replace]), T![view]) => false,
            _ => self.is_on,
        };
        self.previous = Some(kind).filter(|kind| *kind != T![;]);
    }
}
