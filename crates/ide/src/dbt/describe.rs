//! Hover and signature help inside a tag.

use semantics::dbt::{DbtNode, NodeKind};
use semantics::{Db, SourceFile};
use syntax::{TextRange, TextSize};

use super::tag::{Slot, word_at};
use super::{find_macro, nodes_named, parameters};
use crate::hover::table::columns_block;
use crate::markdown::{block, code, one_line, prose};
use crate::{Hover, Overload, SignatureHelp};

/// A longer expansion is cut, as the compiled view has it all.
const MAX_EXPANSION_LINES: usize = 30;

/// The model or source that a word names, or else what its tag expands to.
pub(crate) fn hover(db: &Db, file: SourceFile, offset: TextSize) -> Option<Hover> {
    let word = word_at(db, file, offset)?;
    if let Some(node) = nodes_named(db, &word).first() {
        return Some(Hover {
            range: word.range,
            markdown: describe_node(db, *node),
        });
    }
    let called = match word.slot {
        Some(Slot::Value(owner)) => find_macro(db, word.role, owner, word.text),
        _ => None,
    };
    let mut paragraphs = Vec::new();
    paragraphs.extend(called.map(|(_, it)| code(format!("macro {}", it.signature))));
    if let Some(sql) = expansion(db, file, word.tag) {
        paragraphs.extend(["The tag expands to:".to_owned(), block(&sql)]);
    }
    (!paragraphs.is_empty()).then(|| Hover {
        range: word.tag,
        markdown: paragraphs.join("\n\n"),
    })
}

fn describe_node(db: &Db, node: DbtNode) -> String {
    let spec = node.spec(db);
    let kind = match spec.kind {
        NodeKind::Model => "a dbt model",
        NodeKind::Snapshot => "a dbt snapshot",
        NodeKind::Source => "a dbt source",
        NodeKind::Opaque | NodeKind::Unnamed => "a table that dbt builds",
    };
    let mut title = format!("{}, {kind}", code(&spec.name));
    if node.has_known_name(db) && !node.is_ephemeral(db) {
        title += &format!(", in {}", code(node.table_name(db)));
    }
    let table = node.table(db);
    let mut paragraphs = vec![title];
    paragraphs.extend(node.documented(db).comment.as_deref().map(prose));
    paragraphs.push(columns_block(table));
    paragraphs.join("\n\n")
}

/// What a tag gives in the first variant that runs it. In a loop, that is its first round.
fn expansion(db: &Db, file: SourceFile, tag: TextRange) -> Option<String> {
    let sql = semantics::rendering(db, file)
        .variants
        .iter()
        .find_map(|rendered| {
            let pieces = rendered.map.pieces();
            let first = pieces.iter().position(|piece| piece.source == tag)?;
            let own = pieces[first..]
                .iter()
                .take_while(|piece| piece.source == tag);
            Some(
                own.map(|piece| crate::compile::piece_text(rendered, piece).unwrap_or("{{ … }}"))
                    .collect::<String>(),
            )
        })?;
    let mut lines: Vec<&str> = sql.lines().filter(|line| !line.trim().is_empty()).collect();
    let indent = lines
        .iter()
        .map(|line| line.len() - line.trim_start_matches(' ').len())
        .min()?;
    lines.iter_mut().for_each(|line| *line = &line[indent..]);
    if lines.len() > MAX_EXPANSION_LINES {
        lines.truncate(MAX_EXPANSION_LINES);
        lines.push("-- …");
    }
    Some(lines.join("\n"))
}

/// The parameters of the macro whose call the cursor is in.
pub(crate) fn signature_help(db: &Db, file: SourceFile, offset: TextSize) -> Option<SignatureHelp> {
    let word = word_at(db, file, offset)?;
    let call = word.call?;
    let label = match (find_macro(db, word.role, call.owner, call.name), call.name) {
        (Some((_, found)), _) => one_line(&found.signature),
        (None, "source") => "source(source_name, table_name)".into(),
        (None, "var") => "var(name, default=none)".into(),
        (None, "env_var") => "env_var(name, default=none)".into(),
        _ => return None,
    };
    let all = parameters(&label);
    let active = match call.keyword {
        Some(keyword) => all.iter().position(|it| it.name == keyword),
        None => (call.argument < all.len()).then_some(call.argument),
    };
    let parameters = all.iter().map(|it| it.range.clone()).collect();
    Some(SignatureHelp {
        overloads: vec![Overload {
            label,
            parameters,
            active,
        }],
        active: 0,
        description: None,
    })
}
