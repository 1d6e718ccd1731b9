//! Folds, semantic tokens, inlay hints and code lenses.

use ide::{HintKind, TokenKind};
use syntax::TextRange;
use tower_lsp::lsp_types::*;

use super::markup;
use crate::snapshot::{Document, Snapshot};

const TOKEN_TYPES: [(TokenKind, SemanticTokenType); 10] = [
    (TokenKind::Keyword, SemanticTokenType::KEYWORD),
    (TokenKind::Namespace, SemanticTokenType::NAMESPACE),
    (TokenKind::Table, SemanticTokenType::CLASS),
    (TokenKind::Cte, SemanticTokenType::INTERFACE),
    (TokenKind::Alias, SemanticTokenType::STRUCT),
    (TokenKind::Column, SemanticTokenType::PROPERTY),
    (TokenKind::Parameter, SemanticTokenType::PARAMETER),
    (TokenKind::Function, SemanticTokenType::FUNCTION),
    (TokenKind::Type, SemanticTokenType::TYPE),
    (TokenKind::Property, SemanticTokenType::ENUM_MEMBER),
];

pub(crate) fn legend() -> SemanticTokensLegend {
    let token_types = TOKEN_TYPES.map(|(_, name)| name).into();
    SemanticTokensLegend {
        token_types,
        token_modifiers: vec![SemanticTokenModifier::DECLARATION],
    }
}

pub(crate) fn tokens(snapshot: &Snapshot, document: &Document, range: TextRange) -> SemanticTokens {
    let mut previous = Position::default();
    let encode = |token: ide::Token| {
        // A quoted name may span lines, which few clients can show.
        let Range { start, end } =
            Some(document.text.range(token.range)).filter(|it| it.start.line == it.end.line)?;
        let last = std::mem::replace(&mut previous, start);
        Some(SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.character
                - if start.line == last.line {
                    last.character
                } else {
                    0
                },
            length: end.character - start.character,
            token_type: TOKEN_TYPES
                .iter()
                .position(|(kind, _)| *kind == token.kind)? as u32,
            token_modifiers_bitset: token.is_declaration.into(),
        })
    };
    let data = ide::semantic_tokens(&snapshot.db, document.file, range)
        .into_iter()
        .filter_map(encode)
        .collect();
    SemanticTokens {
        result_id: None,
        data,
    }
}

pub(crate) fn folds(snapshot: &Snapshot, document: &Document) -> Option<Vec<FoldingRange>> {
    let convert = |fold: ide::Fold| {
        let Range { start, end } = document.text.range(fold.range);
        let column = |position: Position| {
            (!snapshot.abilities.folds_lines_only).then_some(position.character)
        };
        FoldingRange {
            start_line: start.line,
            start_character: column(start),
            end_line: end.line,
            end_character: column(end),
            kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
            collapsed_text: None,
        }
    };
    let mut folds: Vec<FoldingRange> = ide::folds(&snapshot.db, document.file)
        .into_iter()
        .map(convert)
        .collect();
    if snapshot.abilities.folds_lines_only {
        // A line can start only one fold, and the line on which the next one starts must stay in sight.
        folds.dedup_by_key(|fold| fold.start_line);
        let starts: rustc_hash::FxHashSet<u32> = folds.iter().map(|fold| fold.start_line).collect();
        folds.retain(|fold| {
            fold.start_line + u32::from(starts.contains(&fold.end_line)) < fold.end_line
        });
        folds
            .iter_mut()
            .for_each(|fold| fold.end_line -= u32::from(starts.contains(&fold.end_line)));
    }
    Some(folds)
}

pub(crate) fn inlay_hints(
    snapshot: &Snapshot,
    document: &Document,
    range: Range,
) -> Vec<InlayHint> {
    let settings = snapshot.settings.inlay_hints;
    let convert = |hint: ide::InlayHint| {
        let (is_on, kind) = match hint.kind {
            HintKind::ColumnType => (settings.column_types, Some(InlayHintKind::TYPE)),
            HintKind::InsertTarget => (settings.insert_targets, Some(InlayHintKind::PARAMETER)),
            HintKind::Pushdown => (settings.pushdown, None),
        };
        is_on.then(|| InlayHint {
            position: document.text.position(hint.offset),
            label: hint.label.into(),
            kind,
            text_edits: None,
            tooltip: hint
                .tooltip
                .map(|text| markup(text, snapshot.abilities.markdown_in_hover).into()),
            padding_left: Some(hint.kind == HintKind::Pushdown),
            padding_right: Some(hint.kind == HintKind::InsertTarget),
            data: None,
        })
    };
    ide::inlay_hints(&snapshot.db, document.file, document.text.offsets(range))
        .into_iter()
        .filter_map(convert)
        .collect()
}

/// They only inform, so their command is empty.
pub(crate) fn lenses(snapshot: &Snapshot, document: &Document) -> Vec<CodeLens> {
    let lens = |(range, title): (TextRange, String)| CodeLens {
        range: document.text.range(TextRange::empty(range.start())),
        command: Some(Command {
            title,
            command: String::new(),
            arguments: None,
        }),
        data: None,
    };
    ide::statement_reads(&snapshot.db, document.file)
        .into_iter()
        .map(lens)
        .collect()
}
