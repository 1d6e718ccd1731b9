//! Explains names that stand for nothing, or for too much.

use catalog::{Name, TableName};
use syntax::ast::{self, AstNode};
use syntax::{TextEdit, quote_identifier, quote_string};

use super::column::{keys, words};
use super::lookup::Hit;
use super::{Cx, Resolver, span};
use crate::tree::{Source, Span};
use crate::{Diagnostic, ErrorCode, Fix, Missing, Safety, nearest};

/// A relation with more columns than this does not have them listed in a message.
const MAX_LISTED_COLUMNS: usize = 12;

/// Advice on a missing column searches the whole scope, so only the first errors of a statement get it.
const MAX_ADVISED_ERRORS: usize = 50;

impl Diagnostic {
    /// Offers a name in place of the one that the diagnostic marks.
    pub(super) fn suggest(&mut self, name: Option<impl AsRef<str>>) -> &mut Diagnostic {
        if let Some(name) = name {
            let name = quote_identifier(name.as_ref());
            self.help(format!("did you mean `{name}`?"));
            self.fix(Fix::replace(
                format!("Change to `{name}`"),
                Safety::Unsafe,
                self.range,
                name,
            ));
        }
        self
    }

    /// Says how Trino writes another dialect's name that the diagnostic marks.
    pub(super) fn translate(
        &mut self,
        foreign: &catalog::Foreign,
        argument_count: usize,
    ) -> &mut Diagnostic {
        let Some(name) = foreign.trino_name else {
            return self.help(foreign.advice);
        };
        self.help(format!("Trino has `{name}`. {}", foreign.advice));
        if foreign.is_plain_rename(argument_count) {
            self.fix(Fix::replace(
                format!("Change to `{name}`"),
                Safety::Unsafe,
                self.range,
                name,
            ));
        }
        self
    }
}

fn field_names(source: &Source) -> impl Iterator<Item = &Name> {
    source
        .fields
        .iter()
        .filter(|field| !field.is_hidden && !field.key.is_empty())
        .map(|field| &field.key)
}

impl Resolver<'_> {
    pub(super) fn column_not_found(&mut self, parts: &[ast::Name], whole: Span, cx: Cx<'_>) {
        let error = match parts {
            _ if self.diagnostics.len() >= MAX_ADVISED_ERRORS => {
                let message = format!("there is no column `{}`", keys(&words(parts)).join("."));
                let mut error = Diagnostic::error(ErrorCode::ColumnNotFound, whole, message);
                error.help(format!(
                    "only the first {MAX_ADVISED_ERRORS} errors of a statement get a suggestion"
                ));
                error
            }
            [name] => self.bare_column_not_found(name, cx),
            _ => self.qualified_column_not_found(parts, whole, cx),
        };
        self.report(error);
    }

    fn bare_column_not_found(&self, name: &ast::Name, cx: Cx<'_>) -> Diagnostic {
        let key = name.key();
        let text = name.text();
        let mut error = Diagnostic::error(
            ErrorCode::ColumnNotFound,
            span(name),
            format!("there is no column `{text}`"),
        );
        if cx
            .select_list
            .is_some_and(|list| self.explain_alias(&mut error, list, name))
        {
            return error;
        }
        let sources = || self.visible_sources(cx).map(|(_, source)| source);
        error.suggest(nearest(&key, sources().flat_map(field_names)));
        if name.is_quoted() {
            let literal = quote_string(&text);
            error.help.get_or_insert_with(|| {
                "double quotes make a name; text takes single quotes".into()
            });
            error.fix(Fix::replace(
                format!("Make it the text {literal}"),
                Safety::Unsafe,
                span(name),
                literal,
            ));
        }
        if error.help.is_none() {
            let mut with_columns = sources().filter(|source| !source.fields.is_empty());
            match (with_columns.next(), with_columns.next()) {
                (None, _) => _ = error.help("no table is in scope here"),
                (Some(only), None) => list_columns(&mut error, only),
                _ => {}
            }
        }
        error
    }

    /// If a name is an alias of the select list, says so and offers to repeat its expression.
    pub(super) fn explain_alias(
        &self,
        error: &mut Diagnostic,
        list: &ast::SelectClause,
        name: &ast::Name,
    ) -> bool {
        let Some((alias, value)) = aliased_item(list, &name.key(), span(name)) else {
            return false;
        };
        error
            .help("only ORDER BY can use an alias of the select list")
            .related(span(&alias), "the alias is made here");
        let text = &self.text[span(&value)];
        let text = if is_self_contained(&value) || stands_alone(name) {
            text.to_owned()
        } else {
            format!("({text})")
        };
        error.fix(Fix::replace(
            "Repeat the aliased expression",
            Safety::Unsafe,
            span(name),
            text,
        ));
        true
    }

    fn qualified_column_not_found(
        &self,
        parts: &[ast::Name],
        whole: Span,
        cx: Cx<'_>,
    ) -> Diagnostic {
        let keys = keys(&words(parts));
        let sources = || self.visible_sources(cx).map(|(_, source)| source);
        let qualified = (1..parts.len()).rev().find_map(|length| {
            Some((length, sources().find(|it| it.answers_to(&keys[..length]))?))
        });
        let Some((length, source)) = qualified else {
            let message = format!("there is no table or column `{}` in scope", parts[0].text());
            let mut error = Diagnostic::error(ErrorCode::ColumnNotFound, span(&parts[0]), message);
            let qualifiers = || sources().filter_map(|source| source.qualifier.last());
            let mut holders =
                sources().filter(|source| field_names(source).any(|name| *name == keys[1]));
            let only_holder = holders
                .next()
                .filter(|_| holders.next().is_none())
                .and_then(|source| source.qualifier.last());
            error.suggest(only_holder.or_else(|| {
                nearest(
                    &keys[0],
                    qualifiers().chain(sources().flat_map(field_names)),
                )
            }));
            return error;
        };
        let name = &parts[length];
        let key = &keys[length];
        let message = format!(
            "`{}` has no column `{}`",
            keys[..length].join("."),
            name.text()
        );
        let mut error = Diagnostic::error(ErrorCode::ColumnNotFound, span(name), message);
        let qualifier = Span::new(whole.start(), span(name).start());
        let holder = sources().find(|source| field_names(source).any(|name| name == key));
        match holder.map(|source| source.qualifier.last()) {
            Some(Some(other)) => {
                let other = quote_identifier(other);
                error.help(format!("`{other}` has a column of that name"));
                error.fix(Fix::replace(
                    format!("Take it from `{other}`"),
                    Safety::Unsafe,
                    qualifier,
                    format!("{other}."),
                ));
            }
            Some(None) => {
                error.help("it belongs to no table here: a column of USING takes no qualifier");
                error.fix(Fix::replace(
                    "Remove the qualifier",
                    Safety::Unsafe,
                    qualifier,
                    "",
                ));
            }
            None => {
                if error
                    .suggest(nearest(key, field_names(source)))
                    .help
                    .is_none()
                {
                    list_columns(&mut error, source);
                }
            }
        }
        error
            .related
            .extend(source.declaration.map(|range| crate::Related {
                range,
                message: "the table is named here".into(),
            }));
        error
    }

    pub(super) fn ambiguous_column(&mut self, parts: &[ast::Name], hits: &[Hit], range: Span) {
        let name = parts[hits[0].length - 1].text();
        let mut error = Diagnostic::error(
            ErrorCode::AmbiguousName,
            range,
            format!("more than one column is called `{name}`"),
        );
        for hit in hits.iter().take(MAX_LISTED_COLUMNS) {
            let source = &self.tree[hit.source];
            if let Some(place) = self.tree[hit.column].declaration.or(source.declaration) {
                error.related(place, format!("one `{name}` comes from here"));
            }
            let Some(qualifier) = source.qualifier.last().filter(|_| hit.length == 1) else {
                continue;
            };
            if hits
                .iter()
                .filter(|other| self.tree[other.source].qualifier.last() == Some(qualifier))
                .count()
                == 1
            {
                let qualifier = quote_identifier(qualifier);
                let edits = vec![TextEdit {
                    range: Span::empty(range.start()),
                    text: format!("{qualifier}."),
                }];
                error.fix(Fix {
                    title: format!("Qualify it with `{qualifier}`"),
                    safety: Safety::Unsafe,
                    edits,
                });
            }
        }
        self.report(error);
    }

    pub(super) fn table_not_found(
        &mut self,
        node: &ast::QualifiedName,
        name: &TableName,
        missing: Missing,
    ) {
        let parts: Vec<ast::Name> = node.parts().collect();
        match missing {
            Missing::Catalog => {
                self.catalog_not_found(&name.catalog, parts.iter().nth_back(2), span(node))
            }
            Missing::Schema => self.schema_not_found(
                &name.catalog,
                &name.schema,
                parts.iter().nth_back(1),
                span(node),
            ),
            Missing::Table => {
                let mut names = self.schemas.table_names(&name.catalog, &name.schema);
                if parts.len() == 1 {
                    names.extend(
                        self.ctes
                            .iter()
                            .filter(|(_, visible)| !visible.is_empty())
                            .map(|(name, _)| name.clone()),
                    );
                }
                let range = parts.last().map_or(span(node), span);
                let namesakes = self.namesakes(name);
                let error = self.error(
                    ErrorCode::TableNotFound,
                    range,
                    format!("there is no table `{name}`"),
                );
                error.suggest(nearest(&name.table, names));
                if !namesakes.is_empty() {
                    error.help(format!("did you mean `{}`?", namesakes.join("` or `")));
                    let change = |path| {
                        Fix::replace(
                            format!("Change to `{path}`"),
                            Safety::Unsafe,
                            span(node),
                            path,
                        )
                    };
                    error.fixes.splice(0..0, namesakes.iter().map(change));
                }
            }
        }
    }

    /// The tables of other schemas that have a missing table's name, each as this statement could write it.
    fn namesakes(&self, missing: &TableName) -> Vec<String> {
        const MOST: usize = 3;
        let written = |name: &TableName| {
            let catalog = (name.catalog != self.session.catalog).then_some(&name.catalog);
            let parts = catalog.into_iter().chain([&name.schema, &name.table]);
            parts
                .map(|part| quote_identifier(part))
                .collect::<Vec<_>>()
                .join(".")
        };
        let is_namesake = |name: &&TableName| {
            name.table == missing.table
                && *name != missing
                && !name.schema.is_empty()
                && !matches!(self.schemas.table(name), crate::Lookup::Missing(_))
        };
        let declared = self.schemas.declared_tables().into_iter();
        declared
            .filter(is_namesake)
            .take(MOST)
            .map(written)
            .collect()
    }

    /// `written` is the part of the text that names it, if the session does not.
    pub(super) fn catalog_not_found(
        &mut self,
        catalog: &Name,
        written: Option<&ast::Name>,
        whole: Span,
    ) {
        let known = self.schemas.settings().catalogs.keys();
        self.error(
            ErrorCode::CatalogNotFound,
            written.map_or(whole, span),
            format!("there is no catalog `{catalog}`"),
        )
        .suggest(written.and(nearest(catalog, known)));
    }

    pub(super) fn schema_not_found(
        &mut self,
        catalog: &Name,
        schema: &Name,
        written: Option<&ast::Name>,
        whole: Span,
    ) {
        let known = self.schemas.schema_names(catalog);
        self.error(
            ErrorCode::SchemaNotFound,
            written.map_or(whole, span),
            format!("`{catalog}` has no schema `{schema}`"),
        )
        .suggest(written.and(nearest(schema, known)));
    }
}

fn list_columns(error: &mut Diagnostic, source: &Source) {
    let names: Vec<_> = field_names(source)
        .take(MAX_LISTED_COLUMNS + 1)
        .map(|name| format!("`{name}`"))
        .collect();
    if (1..=MAX_LISTED_COLUMNS).contains(&names.len()) {
        error.help(format!("the columns are {}", names.join(", ")));
    }
}

/// The alias and the expression of another select item that is called `key`.
fn aliased_item(
    list: &ast::SelectClause,
    key: &Name,
    used_at: Span,
) -> Option<(ast::Name, ast::Expr)> {
    list.items().find_map(|item| match item {
        ast::SelectItem::SelectExpr(item) if !span(&item).contains_range(used_at) => Some((
            item.alias()?.name().filter(|alias| alias.key() == *key)?,
            item.expr()?,
        )),
        _ => None,
    })
}

/// Whether an expression keeps its meaning without brackets wherever a column can stand.
fn is_self_contained(expr: &ast::Expr) -> bool {
    use ast::Expr::*;
    matches!(
        expr,
        ColumnRef(_)
            | Dereference(_)
            | Subscript(_)
            | ParenExpr(_)
            | CallExpr(_)
            | CaseExpr(_)
            | CastExpr(_)
            | ExtractExpr(_)
    )
}

fn stands_alone(name: &ast::Name) -> bool {
    name.syntax().ancestors().nth(2).is_some_and(|parent| {
        !ast::Expr::can_cast(parent.kind()) || ast::CallExpr::can_cast(parent.kind())
    })
}
