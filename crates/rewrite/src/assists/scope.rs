//! The relations of one `SELECT`, and how to name their columns.

use catalog::{Name, Type};
use rustc_hash::FxHashMap;
use semantics::tree::{ColumnId, ExprId, ExprKind, Origin, ScanKind, SourceId, Tree};
use syntax::ast::{self, AstNode};
use syntax::{TextRange, quote_identifier};

use super::Context;
use crate::layout::{indentation, line_break};
use crate::{Editor, Fragment};

/// A list of columns that is longer than this gets a line for each.
const MAX_LINE_LENGTH: usize = 80;

/// Whether two equal values can be told apart, as `0e0` and `-0e0` or one instant in two zones can. After a `RIGHT`
/// join it then shows that `USING` takes the left value where there is one.
pub(super) fn has_unlike_equals(ty: &Type) -> bool {
    matches!(
        ty,
        Type::Real
            | Type::Double
            | Type::Time { zoned: true, .. }
            | Type::Timestamp { zoned: true, .. }
            | Type::Array(_)
            | Type::Map(..)
            | Type::Row(_)
    )
}

pub(super) struct SelectScope<'a> {
    tree: &'a Tree,
    text: &'a str,
    generated: &'a [TextRange],
    pub select: ast::Select,
    pub sources: &'a [SourceId],
    owners: FxHashMap<ColumnId, SourceId>,
}

impl<'a> SelectScope<'a> {
    pub fn new(cx: &Context<'a>, select: ast::Select) -> Option<SelectScope<'a>> {
        let tree = cx.tree;
        let range = select.syntax().text_range();
        let (_, scope) = tree.scopes().find(|(_, scope)| {
            scope.span.start() == range.start() && scope.span.contains_range(range)
        })?;
        let mut owners = FxHashMap::default();
        for &source in &scope.sources {
            // `USING` takes its columns out of the fields, but not out of the scan.
            let scanned = tree[source]
                .scan
                .iter()
                .flat_map(|scan| &tree[*scan].columns);
            owners.extend(
                scanned
                    .chain(tree[source].fields.iter().map(|field| &field.column))
                    .map(|column| (*column, source)),
            );
        }
        Some(SelectScope {
            tree,
            text: cx.text,
            generated: cx.generated,
            select,
            sources: &scope.sources,
            owners,
        })
    }

    /// The relation that surely has a column.
    pub fn owner(&self, column: ColumnId) -> Option<SourceId> {
        match self.tree[column].origin {
            Origin::Unknown(Some(scan)) => self
                .sources
                .iter()
                .copied()
                .find(|source| self.tree[*source].scan == Some(scan)),
            _ => self.owners.get(&column).copied(),
        }
    }

    /// The shortest name that tells a relation from the others.
    pub fn qualifier(&self, id: SourceId) -> Option<String> {
        let source = &self.tree[id];
        let last = source.qualifier.last()?;
        // The name that a `ref` gives is not the file's to rely on: dbt calls an ephemeral model something else.
        let declaration = source.declaration?;
        if self.generated.iter().any(|it| {
            it.intersect(declaration)
                .is_some_and(|shared| !shared.is_empty())
        }) {
            return None;
        }
        if self
            .sources
            .iter()
            .all(|other| *other == id || self.tree[*other].qualifier.last() != Some(last))
        {
            return Some(self.text[declaration].to_owned());
        }
        Some(
            source
                .qualifier
                .iter()
                .map(|part| quote_identifier(part))
                .collect::<Vec<_>>()
                .join("."),
        )
    }

    /// Whether a lambda's parameter, or a subquery's table or column, has a qualifier's name at a place.
    pub fn is_hidden_at(&self, qualifier: &str, place: TextRange) -> bool {
        let tree = self.tree;
        let whole = self.select.syntax().text_range();
        let is_it = |name: &Name| name.eq_ignore_ascii_case(qualifier.trim_matches('"'));
        let has_it = |id: &SourceId| {
            !self.sources.contains(id)
                && (tree[*id].qualifier.last().is_some_and(is_it)
                    || tree[*id].fields.iter().any(|it| is_it(&it.key)))
        };
        let is_around = |span: TextRange| whole.contains_range(span) && span.contains_range(place);
        tree.scopes()
            .any(|(_, scope)| is_around(scope.span) && scope.sources.iter().any(has_it))
            || tree
                .columns()
                .any(|(_, it)| it.origin == Origin::Variable && it.name.as_ref().is_some_and(is_it))
    }

    pub fn qualified(&self, column: ColumnId) -> Option<String> {
        Some(format!(
            "{}.{}",
            self.qualifier(self.owner(column)?)?,
            quote_identifier(self.tree[column].name.as_ref()?)
        ))
    }

    pub fn stars(&self) -> impl Iterator<Item = ast::SelectAll> + use<> {
        self.select
            .select_clause()
            .into_iter()
            .flat_map(|it| it.syntax().children())
            .filter_map(ast::SelectAll::cast)
    }

    /// The select's output columns, if all are known.
    pub fn outputs(&self) -> Option<&'a [ColumnId]> {
        let range = self.select.syntax().text_range();
        self.tree.scans().find_map(|(_, scan)| match &scan.kind {
            ScanKind::Project { computed, .. } if scan.span == range && !scan.is_open => {
                Some(&computed[..])
            }
            _ => None,
        })
    }

    /// Writes out what a star stands for. `special` may give the whole select item for a column.
    pub fn expand(
        &self,
        star: &ast::SelectAll,
        special: impl Fn(ColumnId) -> Option<String>,
        editor: &mut Editor<'_>,
    ) -> Option<()> {
        let tree = self.tree;
        let range = star.syntax().text_range();
        let target = star.target().map(|it| {
            it.name_parts()
                .map(|_| &self.text[it.syntax().text_range()])
        });
        let item = |(output, value): (ColumnId, ExprId)| {
            let name = quote_identifier(tree[output].name.as_ref()?);
            match (target, &tree[tree.written(value)].kind) {
                (Some(target), ExprKind::Column(_) | ExprKind::Field(_)) => {
                    Some(format!("{}.{name}", target?))
                }
                (None, &ExprKind::Column(column)) => special(column)
                    .or_else(|| self.qualified(column).filter(|_| self.sources.len() > 1))
                    .or_else(|| Some(name.into_owned())),
                _ => None,
            }
        };
        let values = self
            .outputs()?
            .iter()
            .filter_map(|output| Some((*output, tree.value(*output)?)));
        let items: Vec<String> = values
            .filter(|(_, value)| tree[*value].span == range)
            .map(item)
            .collect::<Option<_>>()?;
        let separator = self.separator(range, items.iter().map(|item| item.len() + 2).sum());
        (star.columns().is_none() && !items.is_empty())
            .then(|| editor.replace(range, Fragment::from(items.join(&separator))))
    }

    /// One item a line if the star has a line to itself, or if the list is long and the query has several lines.
    fn separator(&self, star: TextRange, length: usize) -> String {
        let before = self.text[..star.start().into()]
            .rsplit(['\n', '\r'])
            .next()
            .unwrap_or("");
        let indent = indentation(self.text, star.start());
        match line_break(&self.text[self.select.syntax().text_range()])
            .map(|it| it.trim_end_matches([' ', '\t']))
        {
            Some(newline) if before == indent => format!(",{newline}{indent}"),
            Some(newline) if length > MAX_LINE_LENGTH => {
                format!(
                    ",{newline}{indent}{}",
                    " ".repeat(before.chars().count() - indent.len())
                )
            }
            _ => ", ".to_owned(),
        }
    }
}
