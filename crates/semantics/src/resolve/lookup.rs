//! Finds the column that a dotted name starts with.

use std::sync::Arc;

use catalog::{Name, RowField, Table};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Cx, Resolver};
use crate::tree::{ColumnId, ScopeId, Source, SourceId, Span};

/// A source with more fields than this is searched through a hash table.
const MAX_SCANNED_FIELDS: usize = 64;

const TRUSTED_AT_FIRST: usize = 100;

type FieldPlaces = FxHashMap<Name, SmallVec<[usize; 2]>>;

#[derive(Default)]
pub(super) struct Names {
    /// By source, once it has been searched.
    tags: Vec<Option<Tags>>,
    indexes: FxHashMap<SourceId, FxHashMap<Name, SmallVec<[ColumnId; 1]>>>,
    /// The wide table that was last searched, and the place of each of its visible columns.
    wide_table: Option<(Arc<Table>, FxHashMap<Name, usize>)>,
    /// The wide rows that were searched, by address, with the places of their fields by lower-case name.
    wide_rows: FxHashMap<*const RowField, (Arc<[RowField]>, FieldPlaces)>,
    /// The columns taken on trust, so that the same name gives the same column.
    trusted: FxHashMap<(Owner, Name), ColumnId>,
    /// For a column taken on trust that cannot be an enclosing query's: a source of the scope that has it.
    pub homes: FxHashMap<ColumnId, SourceId>,
    /// Every read of a column so far.
    pub uses: Vec<Use>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Source(SourceId),
    /// This source, another open one of its scope, or one further out.
    AtLeast(SourceId),
}

#[derive(Clone, Copy)]
pub(super) struct Use {
    pub scope: ScopeId,
    pub column: ColumnId,
    pub span: Span,
    /// `false` if a nearer relation of unknown columns may have the name too.
    pub is_certain: bool,
}

impl Names {
    /// The index of a table's column, unless it is hidden.
    pub fn visible_column(&mut self, table: &Arc<Table>, key: &Name) -> Option<usize> {
        let mut visible = table
            .columns
            .iter()
            .enumerate()
            .filter(|(_, column)| !column.is_hidden);
        if table.columns.len() <= MAX_SCANNED_FIELDS {
            return visible
                .find(|(_, column)| column.name == *key)
                .map(|(index, _)| index);
        }
        self.wide_table
            .take_if(|(known, _)| !Arc::ptr_eq(known, table));
        let places = || {
            (
                table.clone(),
                visible
                    .rev()
                    .map(|(index, column)| (column.name.clone(), index))
                    .collect(),
            )
        };
        self.wide_table
            .get_or_insert_with(places)
            .1
            .get(key)
            .copied()
    }

    /// The indexes of the fields of a row that go by a name.
    pub fn row_fields(&mut self, fields: &Arc<[RowField]>, key: &Name) -> SmallVec<[usize; 2]> {
        let names = fields
            .iter()
            .map(|field| field.name.as_deref().unwrap_or(""))
            .enumerate();
        if fields.len() <= MAX_SCANNED_FIELDS {
            let goes_by_key = |name: &str| match name.is_ascii() {
                true => name.eq_ignore_ascii_case(key),
                false => syntax::lowercase(name) == *key,
            };
            return names
                .filter(|(_, name)| goes_by_key(name))
                .map(|(index, _)| index)
                .collect();
        }
        let keys = names.map(|(index, name)| (index, syntax::lowercase(name)));
        let (_, places) = self.wide_rows.entry(fields.as_ptr()).or_insert_with(|| {
            let mut places = FieldPlaces::default();
            keys.for_each(|(index, key)| places.entry(key).or_default().push(index));
            (fields.clone(), places)
        });
        places.get(key).cloned().unwrap_or_default()
    }

    pub fn forget(&mut self, source: SourceId) {
        if let Some(tags) = self.tags.get_mut(source.index()) {
            *tags = None;
        }
        self.indexes.remove(&source);
    }

    /// Forgets the columns and sources from these on, which a trial run made.
    pub fn roll_back(&mut self, column: ColumnId, source: SourceId, uses: usize) {
        self.trusted.retain(|_, trusted| *trusted < column);
        self.homes.retain(|trusted, _| *trusted < column);
        self.indexes.retain(|indexed, _| *indexed < source);
        self.tags.truncate(source.index());
        self.uses.truncate(uses);
    }
}

#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub scope: ScopeId,
    pub source: SourceId,
    pub column: ColumnId,
    /// How many parts of the name it takes. The rest name fields of the column.
    pub length: usize,
}

pub(super) enum Found {
    Column(Hit),
    Ambiguous(Vec<Hit>),
    /// Only a relation of unknown columns can have it.
    Trusted {
        hit: Hit,
        shadowed: Option<Hit>,
    },
    Nothing,
}

/// A hash of one byte. It is cheap to make, and many are compared at once.
#[inline]
fn tag(key: &str) -> u8 {
    let bytes = key.as_bytes();
    let (Some(middle), Some(last)) = (bytes.get(bytes.len() / 2), bytes.last()) else {
        return 0;
    };
    (bytes.len() as u8).wrapping_mul(37) ^ middle.wrapping_mul(11) ^ last
}

/// The [`tag`]s of a narrow source's fields.
#[derive(Clone)]
struct Tags {
    of_fields: [u8; MAX_SCANNED_FIELDS],
    /// A bit for each of those. A name is looked for in every source of its scope, and most lack it.
    present: [u64; 4],
}

impl Tags {
    fn of(source: &Source) -> Tags {
        let mut tags = Tags {
            of_fields: [0; MAX_SCANNED_FIELDS],
            present: [0; 4],
        };
        for (own, field) in tags.of_fields.iter_mut().zip(&source.fields) {
            *own = tag(&field.key);
            tags.present[usize::from(*own / 64)] |= 1 << (*own % 64);
        }
        tags
    }

    #[inline]
    fn has(&self, tag: u8) -> bool {
        self.present[usize::from(tag / 64)] & 1 << (tag % 64) != 0
    }
}

impl Source {
    pub(super) fn answers_to(&self, qualifier: &[Name]) -> bool {
        qualifier.is_empty() || self.qualifier.ends_with(qualifier)
    }
}

impl Resolver<'_> {
    pub(super) fn find_column(
        &mut self,
        keys: &[Name],
        written: &dyn Fn(usize) -> Name,
        cx: Cx<'_>,
    ) -> Found {
        let mut open: Option<(ScopeId, SourceId)> = None;
        let mut open_count = 0;
        let mut next = cx.scope;
        while let Some(scope) = next {
            next = self.tree[scope].parent;
            for length in (1..=keys.len().min(4)).rev() {
                let qualifier = &keys[..length - 1];
                let key = &keys[length - 1];
                let hits = self.hits(scope, qualifier, key);
                match (&hits[..], open) {
                    ([], _) => {}
                    (&[shadowed, ..], Some((scope, source))) if length == 1 => {
                        let hit = self.trust(scope, Owner::AtLeast(source), key, || written(0), 1);
                        return Found::Trusted {
                            hit,
                            shadowed: Some(shadowed),
                        };
                    }
                    // A column of unknown type may be a row, and is often named after its table.
                    (&[hit], _)
                        if length == 1
                            && self.tree[hit.column].ty == catalog::Type::Unknown
                            && self.is_misspelt_under_qualifier(keys, cx) =>
                    {
                        return Found::Nothing;
                    }
                    (&[hit], _) => return Found::Column(hit),
                    _ => return Found::Ambiguous(hits.into_vec()),
                }
                let sources = &self.tree[scope].sources;
                let mut named = sources
                    .iter()
                    .filter(|it| self.tree[**it].is_open && self.tree[**it].answers_to(qualifier));
                if let Some(&source) = named.next().filter(|_| length > 1) {
                    let owner = if named.next().is_none() {
                        Owner::Source(source)
                    } else {
                        Owner::AtLeast(source)
                    };
                    let hit = self.trust(scope, owner, key, || written(length - 1), length);
                    self.names.homes.insert(hit.column, source);
                    return Found::Trusted {
                        hit,
                        shadowed: None,
                    };
                }
            }
            for &source in self.tree[scope]
                .sources
                .iter()
                .filter(|source| self.tree[**source].is_open)
            {
                open_count += 1;
                open.get_or_insert((scope, source));
            }
        }
        let Some((scope, source)) = open else {
            return Found::Nothing;
        };
        if self.is_misspelt_under_qualifier(keys, cx) {
            return Found::Nothing;
        }
        let owner = if open_count == 1 {
            Owner::Source(source)
        } else {
            Owner::AtLeast(source)
        };
        let hit = self.trust(scope, owner, &keys[0], || written(0), 1);
        if self.tree[scope]
            .sources
            .iter()
            .filter(|source| self.tree[**source].is_open)
            .count()
            == open_count
        {
            self.names.homes.insert(hit.column, source);
        }
        Found::Trusted {
            hit,
            shadowed: None,
        }
    }

    /// `c.nmae`, where `c` is a known relation with a column `name`, is no field of an unknown table's column `c`.
    fn is_misspelt_under_qualifier(&self, keys: &[Name], cx: Cx<'_>) -> bool {
        let [qualifier, key, ..] = keys else {
            return false;
        };
        self.visible_sources(cx)
            .filter(|(_, source)| source.answers_to(std::slice::from_ref(qualifier)))
            .any(|(_, source)| {
                crate::nearest(key, source.fields.iter().map(|field| &field.key)).is_some()
            })
    }

    /// The known columns of one scope that go by a name.
    pub(super) fn hits(
        &mut self,
        scope: ScopeId,
        qualifier: &[Name],
        key: &Name,
    ) -> SmallVec<[Hit; 2]> {
        let mut hits = SmallVec::new();
        let wanted = tag(key);
        for &id in &self.tree[scope].sources {
            let source = &self.tree[id];
            if !source.answers_to(qualifier) {
                continue;
            }
            let hit = |column| Hit {
                scope,
                source: id,
                column,
                length: qualifier.len() + 1,
            };
            if source.fields.len() <= MAX_SCANNED_FIELDS {
                if self.names.tags.len() <= id.index() {
                    self.names.tags.resize(self.tree.sources.len(), None);
                }
                let tags = self.names.tags[id.index()].get_or_insert_with(|| Tags::of(source));
                if !tags.has(wanted) {
                    continue;
                }
                let tags = &tags.of_fields[..source.fields.len()];
                for field in memchr::memchr_iter(wanted, tags).map(|index| &source.fields[index]) {
                    if field.key == *key {
                        hits.push(hit(field.column));
                    }
                }
                continue;
            }
            let index = self.names.indexes.entry(id).or_insert_with(|| {
                let mut index: FxHashMap<Name, SmallVec<[ColumnId; 1]>> = FxHashMap::default();
                source.fields.iter().for_each(|field| {
                    index
                        .entry(field.key.clone())
                        .or_default()
                        .push(field.column)
                });
                index
            });
            hits.extend(
                index
                    .get(key)
                    .into_iter()
                    .flatten()
                    .map(|column| hit(*column)),
            );
        }
        hits
    }

    fn trust(
        &mut self,
        scope: ScopeId,
        owner: Owner,
        key: &Name,
        written: impl FnOnce() -> Name,
        length: usize,
    ) -> Hit {
        let (source, scan) = match owner {
            Owner::Source(source) => (source, self.tree[source].scan),
            Owner::AtLeast(source) => (source, None),
        };
        let next = ColumnId(self.tree.columns.len() as u32);
        if self.names.trusted.is_empty() {
            // Where one name is taken on trust most are, and growing means hashing them again.
            self.names.trusted.reserve(TRUSTED_AT_FIRST);
            self.names.homes.reserve(TRUSTED_AT_FIRST);
        }
        let known = self.names.trusted.entry((owner, key.clone()));
        let column = *known.or_insert(next);
        if column == next {
            self.unknown_column(written(), scan, None);
        }
        Hit {
            scope,
            source,
            column,
            length,
        }
    }

    /// The sources in scope, the nearest first.
    pub(super) fn visible_sources(&self, cx: Cx<'_>) -> impl Iterator<Item = (SourceId, &Source)> {
        self.tree
            .scope_chain(cx.scope)
            .flat_map(|(_, scope)| &scope.sources)
            .map(|id| (*id, &self.tree[*id]))
    }
}
