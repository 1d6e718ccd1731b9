//! Hover, completion and signature help.

use ide::CompletionKind;
use syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use super::markup;
use crate::snapshot::{Document, Snapshot};

pub(crate) fn hover(snapshot: &Snapshot, document: &Document, offset: TextSize) -> Option<Hover> {
    let hover = ide::hover(&snapshot.db, document.file, offset)?;
    let contents =
        HoverContents::Markup(markup(hover.markdown, snapshot.abilities.markdown_in_hover));
    Some(Hover {
        contents,
        range: Some(document.text.range(hover.range)),
    })
}

pub(crate) fn completion(
    snapshot: &Snapshot,
    document: &Document,
    offset: TextSize,
) -> Option<CompletionResponse> {
    let found = ide::complete(&snapshot.db, document.file, offset)?;
    let range = document.text.range(found.range);
    let abilities = &snapshot.abilities;
    let typed = &document.file.text(&snapshot.db)[TextRange::new(found.range.start(), offset)];
    let convert = |(rank, item): (usize, ide::Completion)| {
        let (text, is_snippet, also) = if abilities.snippets {
            as_snippet(&item, found.range)
        } else {
            (item.text.clone(), false, item.also.clone())
        };
        CompletionItem {
            // The items are matched and ranked already, so the client is to keep them all, in this order.
            filter_text: (!item.label.starts_with(typed)).then(|| format!("{typed}{}", item.label)),
            sort_text: Some(format!("{rank:04}")),
            label: item.label,
            kind: Some(completion_kind(item.kind)),
            detail: item.detail,
            documentation: item.documentation.map(|it| {
                Documentation::MarkupContent(markup(it, abilities.markdown_in_completion))
            }),
            insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, text).into()),
            additional_text_edits: also.map(|edit| document.text.edits(&[edit])),
            ..CompletionItem::default()
        }
    };
    let items = found.items.into_iter().enumerate().map(convert).collect();
    Some(
        CompletionList {
            is_incomplete: true,
            items,
        }
        .into(),
    )
}

/// An item's text, whether that is a snippet, and the edit that is left to make elsewhere.
fn as_snippet(item: &ide::Completion, word: TextRange) -> (String, bool, Option<syntax::TextEdit>) {
    let escaped = |text: &str| {
        text.replace('\\', "\\\\")
            .replace('$', "\\$")
            .replace('}', "\\}")
    };
    if item.takes_arguments {
        let closing = if item.text.ends_with("')") { "')" } else { ")" };
        let opening = item.text.strip_suffix(closing).unwrap_or(&item.text);
        return (format!("{}$0{closing}", escaped(opening)), true, None);
    }
    match &item.also {
        // Editors would put the cursor after an edit that touches the word.
        Some(also) if also.range.start() == word.end() => {
            // They indent a snippet's later lines like its first, so the addition stays on the line.
            let addition = format!(" {}", also.text.trim_start());
            (
                format!("{}$0{}", escaped(&item.text), escaped(&addition)),
                true,
                None,
            )
        }
        // Neovim writes plain text only up to its first space.
        also if item.text.contains(char::is_whitespace) => {
            (escaped(&item.text), true, also.clone())
        }
        also => (item.text.clone(), false, also.clone()),
    }
}

/// Only kinds from the protocol's first version, which every client has.
fn completion_kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Catalog | CompletionKind::Schema => CompletionItemKind::MODULE,
        CompletionKind::Table => CompletionItemKind::CLASS,
        CompletionKind::Cte => CompletionItemKind::INTERFACE,
        CompletionKind::Alias | CompletionKind::Parameter => CompletionItemKind::VARIABLE,
        CompletionKind::Column | CompletionKind::Field => CompletionItemKind::FIELD,
        CompletionKind::Function => CompletionItemKind::FUNCTION,
        CompletionKind::Type => CompletionItemKind::UNIT,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        CompletionKind::Property => CompletionItemKind::PROPERTY,
        CompletionKind::Value => CompletionItemKind::VALUE,
        CompletionKind::Word => CompletionItemKind::TEXT,
        CompletionKind::Phrase => CompletionItemKind::SNIPPET,
    }
}

pub(crate) fn signature_help(
    snapshot: &Snapshot,
    document: &Document,
    offset: TextSize,
) -> Option<SignatureHelp> {
    let help = ide::signature_help(&snapshot.db, document.file, offset)?;
    let convert = |overload: &ide::Overload| {
        let units = |end: usize| overload.label[..end].encode_utf16().count() as u32;
        let parameter = |range: &std::ops::Range<usize>| ParameterInformation {
            label: match snapshot.abilities.label_offsets {
                true => ParameterLabel::LabelOffsets([units(range.start), units(range.end)]),
                false => ParameterLabel::Simple(overload.label[range.clone()].into()),
            },
            documentation: None,
        };
        SignatureInformation {
            label: overload.label.clone(),
            documentation: help
                .description
                .map(|text| Documentation::String(text.into())),
            parameters: Some(overload.parameters.iter().map(parameter).collect()),
            active_parameter: overload.active.map(|index| index as u32),
        }
    };
    Some(SignatureHelp {
        signatures: help.overloads.iter().map(convert).collect(),
        active_signature: Some(help.active as u32),
        active_parameter: help.overloads[help.active].active.map(|index| index as u32),
    })
}
