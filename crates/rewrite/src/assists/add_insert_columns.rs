//! Adds the column list to an `INSERT`, so that it still means the same when the table gains a column.
//!
//! ```sql
//! INSERT INTO $0lake.shop.tags SELECT 25, 'new', TRUE
//! ```
//!
//! ```sql
//! INSERT INTO lake.shop.tags (id, label, is_shown) SELECT 25, 'new', TRUE
//! ```

use semantics::tree::StatementKind;
use syntax::ast::{self, AstNode};
use syntax::quote_identifier;

use super::Context;
use crate::Editor;

pub(super) fn assist(cx: &Context<'_>, editor: &mut Editor<'_>) -> Option<String> {
    let insert = cx
        .around::<ast::Insert>()
        .next()
        .filter(|it| it.columns().is_none())?;
    let end = insert
        .branch()
        .map_or(insert.table()?.syntax().text_range(), |it| {
            it.syntax().text_range()
        })
        .end();
    let StatementKind::Insert {
        target, columns, ..
    } = &cx.tree.statement.kind
    else {
        return None;
    };
    if cx.range.start() > end || target.table.as_ref()?.is_open {
        return None;
    }
    let names: Vec<_> = columns.iter().map(|name| quote_identifier(name)).collect();
    editor.insert(end, format!(" ({})", names.join(", ")));
    Some("Add the column list".into())
}
