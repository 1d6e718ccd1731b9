//! Whether the names that an edit leaves stand for the same things.
//!
//! Ids differ between two analyses, so a thing is known by its name and by the place in the old text that declares it.

use catalog::{Name, TableName};
use rustc_hash::FxHashSet;
use semantics::tree::{ColumnId, Makers, Origin, Reference, ScanKind, Span, Target, Tree};
use syntax::TextSize;

use super::provenance::Provenance;

#[derive(Clone, PartialEq, Eq)]
enum Binding<'a> {
    /// The places are those of the relation that it is read from, and of the one that first makes it.
    Column {
        name: AnyCase<'a>,
        table: Option<&'a TableName>,
        places: (Option<TextSize>, Option<TextSize>),
    },
    Source(Option<TextSize>),
    Cte(Option<TextSize>),
    Window(Option<TextSize>),
    Table(&'a TableName),
    TableColumn(&'a (TableName, Name)),
    Function(&'a Name),
}

/// A name that is equal to itself in another letter case.
#[derive(Clone, Eq)]
struct AnyCase<'a>(&'a str);

impl PartialEq for AnyCase<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || syntax::lowercase(self.0) == syntax::lowercase(other.0)
    }
}

pub(super) fn are_same(before: &Tree, after: &Tree, provenance: &Provenance) -> bool {
    let old = bindings(before, &|old| provenance.surviving(old));
    let new = bindings(after, &|new| provenance.old_offset(new));
    // One name can be resolved twice, as a select item and as a grouping key, and in either order.
    let old_places = old.chunk_by(|a, b| a.0 == b.0);
    let mut new_places = new.chunk_by(|a, b| a.0 == b.0);
    let is_within = |some: &[_], all: &[_]| some.iter().all(|it| all.contains(it));
    let are_alike = |old, new| old == new || is_within(old, new) && is_within(new, old);
    for old in old_places {
        if !new_places.next().is_some_and(|new| are_alike(old, new)) {
            return false;
        }
    }
    new_places.next().is_none()
}

/// Whether a name that stood for a column of the text that is left now stands for one of the new text.
pub(super) fn has_captured(before: &Tree, after: &Tree, provenance: &Provenance) -> bool {
    let columns = |tree,
                   place: &dyn Fn(TextSize) -> Option<TextSize>,
                   is_old: bool|
     -> FxHashSet<TextSize> {
        let is_wanted = |binding: &Binding<'_>| matches!(binding, Binding::Column { places, .. } if places.0.is_some() == is_old);
        bindings(tree, place)
            .into_iter()
            .filter(|(_, binding)| is_wanted(binding))
            .map(|(at, _)| at)
            .collect()
    };
    !columns(before, &|old| provenance.surviving(old), true).is_disjoint(&columns(
        after,
        &|new| provenance.old_offset(new),
        false,
    ))
}

/// In the order of the old text. `place` gives the old offset of text that both statements have.
fn bindings<'a>(
    tree: &'a Tree,
    place: &dyn Fn(TextSize) -> Option<TextSize>,
) -> Vec<(TextSize, Binding<'a>)> {
    let makers = Makers::new(tree);
    let column = |id: ColumnId| {
        let copied = |id: &ColumnId| match &tree[*id].origin {
            Origin::Columns(columns) if columns.len() == 1 => Some(columns[0]),
            _ => None,
        };
        let mut table = None;
        let mut first = None;
        let mut last = None;
        let mut note = |offset: Option<TextSize>| {
            let place = offset.and_then(place);
            first = first.or(place);
            last = place.or(last);
        };
        for id in std::iter::successors(Some(id), copied) {
            let maker = match tree[id].origin {
                Origin::Unknown(scan) => scan,
                _ => makers.of(tree, id),
            };
            let Some(scan) = maker.map(|scan| &tree[scan]) else {
                note(tree[id].declaration.map(Span::start));
                continue;
            };
            match &scan.kind {
                // A join starts where its first table does, and `USING` is at its end.
                ScanKind::Join(_) => note(last_byte(scan.span)),
                _ => note(Some(scan.span.start())),
            }
            match (&scan.kind, &tree[id].origin) {
                (ScanKind::Table(scan), _) => table = Some(&scan.name),
                (ScanKind::CteReference(cte), Origin::Unknown(_)) => {
                    note(Some(tree[tree[*cte].scan].span.start()))
                }
                _ => {}
            }
        }
        Binding::Column {
            name: AnyCase(tree[id].name.as_deref().unwrap_or("")),
            table,
            places: (first, last),
        }
    };
    let binding = |target: &'a Target| match target {
        Target::Column(id) => column(*id),
        Target::Source(id) => {
            Binding::Source(tree[*id].declaration.and_then(|span| place(span.start())))
        }
        Target::Cte(id) => Binding::Cte(place(tree[*id].declaration.start())),
        Target::Window(span) => Binding::Window(place(span.start())),
        Target::Table(name) => Binding::Table(name),
        Target::TableColumn(column) => Binding::TableColumn(column),
        Target::Function(name) => Binding::Function(name),
    };
    let placed = |reference: &'a Reference| {
        let at = last_byte(reference.span).and_then(place)?;
        Some((at, &reference.target))
    };
    let mut targets: Vec<_> = tree.references.iter().filter_map(placed).collect();
    targets.sort_by_key(|(at, _)| *at);
    let bound = targets
        .into_iter()
        .map(|(at, target)| (at, binding(target)));
    bound.collect()
}

fn last_byte(span: Span) -> Option<TextSize> {
    span.end().checked_sub(1.into())
}
