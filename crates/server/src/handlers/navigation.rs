//! Definitions, references, symbols and selections.

// The protocol's symbols have a field that is itself deprecated.
#![allow(deprecated)]

use ide::{Mention, Outline, OutlineKind};
use semantics::Project;
use syntax::TextSize;
use tower_lsp::lsp_types::*;

use crate::snapshot::{Document, Snapshot};

pub(crate) fn definition(
    snapshot: &Snapshot,
    document: &Document,
    offset: TextSize,
) -> Option<GotoDefinitionResponse> {
    Some(
        locations(
            snapshot,
            &ide::definition(&snapshot.db, document.file, offset),
        )
        .into(),
    )
}

pub(crate) fn references(
    snapshot: &Snapshot,
    document: &Document,
    offset: TextSize,
    with_declaration: bool,
) -> Vec<Location> {
    let mut mentions = ide::references(&snapshot.db, document.file, offset);
    mentions.retain(|mention| with_declaration || !mention.is_declaration);
    locations(snapshot, &mentions)
}

fn locations(snapshot: &Snapshot, mentions: &[Mention]) -> Vec<Location> {
    let files = mentions
        .chunk_by(|a, b| a.file == b.file)
        .filter_map(|all| Some((snapshot.locate(all[0].file)?, all)));
    files
        .flat_map(|(it, all)| {
            all.iter()
                .map(move |mention| Location::new(it.uri.clone(), it.text.range(mention.range)))
        })
        .collect()
}

pub(crate) fn highlights(
    snapshot: &Snapshot,
    document: &Document,
    offset: TextSize,
) -> Option<Vec<DocumentHighlight>> {
    let convert = |mention: Mention| DocumentHighlight {
        range: document.text.range(mention.range),
        kind: Some(if mention.is_declaration {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        }),
    };
    Some(
        ide::highlights(&snapshot.db, document.file, offset)
            .into_iter()
            .map(convert)
            .collect(),
    )
}

pub(crate) fn document_symbols(
    snapshot: &Snapshot,
    document: &Document,
) -> Option<DocumentSymbolResponse> {
    let outline = ide::document_symbols(&snapshot.db, document.file);
    if snapshot.abilities.nested_symbols {
        return Some(DocumentSymbolResponse::Nested(nested(document, outline)));
    }
    let mut flat = Vec::new();
    let mut pending: Vec<(&Outline, Option<&str>)> =
        outline.iter().rev().map(|symbol| (symbol, None)).collect();
    while let Some((symbol, container)) = pending.pop() {
        flat.push(information(document, symbol, symbol.range, container));
        pending.extend(
            symbol
                .children
                .iter()
                .rev()
                .map(|child| (child, Some(&*symbol.name))),
        );
    }
    Some(DocumentSymbolResponse::Flat(flat))
}

fn nested(document: &Document, outline: Vec<Outline>) -> Vec<DocumentSymbol> {
    let convert = |symbol: Outline| DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: symbol_kind(symbol.kind),
        tags: None,
        deprecated: None,
        range: document.text.range(symbol.range),
        selection_range: document.text.range(symbol.name_range),
        children: Some(nested(document, symbol.children)),
    };
    outline.into_iter().map(convert).collect()
}

pub(crate) fn workspace_symbols(
    snapshot: &Snapshot,
    projects: Vec<Project>,
    query: &str,
) -> Vec<SymbolInformation> {
    let mut documents = rustc_hash::FxHashMap::default();
    let found = projects
        .into_iter()
        .flat_map(|project| ide::workspace_symbols(&snapshot.db, project, query));
    let convert = |(file, symbol): (_, Outline)| {
        let document = documents
            .entry(file)
            .or_insert_with(|| snapshot.locate(file))
            .as_ref()?;
        let table = symbol
            .detail
            .as_deref()
            .filter(|_| symbol.kind == OutlineKind::Column);
        Some(information(document, &symbol, symbol.name_range, table))
    };
    found.filter_map(convert).collect()
}

fn information(
    document: &Document,
    symbol: &Outline,
    range: syntax::TextRange,
    container: Option<&str>,
) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name.clone(),
        kind: symbol_kind(symbol.kind),
        tags: None,
        deprecated: None,
        location: Location::new(document.uri.clone(), document.text.range(range)),
        container_name: container.map(Into::into),
    }
}

/// Only kinds from the protocol's first version, which every client has.
fn symbol_kind(kind: OutlineKind) -> SymbolKind {
    match kind {
        OutlineKind::Statement => SymbolKind::MODULE,
        OutlineKind::Schema => SymbolKind::NAMESPACE,
        OutlineKind::Table => SymbolKind::CLASS,
        OutlineKind::View | OutlineKind::Cte => SymbolKind::INTERFACE,
        OutlineKind::Column => SymbolKind::FIELD,
        OutlineKind::Window => SymbolKind::VARIABLE,
        OutlineKind::Function => SymbolKind::FUNCTION,
    }
}

pub(crate) fn selection(
    snapshot: &Snapshot,
    document: &Document,
    position: Position,
) -> SelectionRange {
    // Clients limit how deep JSON may nest.
    const MAX_STEPS: usize = 50;
    let ranges = ide::selection_ranges(&snapshot.db, document.file, document.text.offset(position));
    let widest_first = ranges
        .into_iter()
        .take(MAX_STEPS)
        .rev()
        .map(|range| document.text.range(range));
    let chain = widest_first.fold(None, |parent, range| {
        Some(SelectionRange {
            range,
            parent: parent.map(Box::new),
        })
    });
    chain.unwrap_or(SelectionRange {
        range: Range::new(position, position),
        parent: None,
    })
}
