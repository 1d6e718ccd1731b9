//! What each name in a statement is bound to.
//!
//! A column is bound to whatever gave it its name. So one that passes unrenamed through a subquery, a CTE, a `*` or a
//! view is the same symbol at both ends.

use std::cell::OnceCell;

use catalog::{Name, TableName};
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::tree::{ColumnId, ExprKind, Origin, ScanKind, Span, Target, Tree, with_stack};
use semantics::{Db, SourceFile, Statement};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, TextSize};

use crate::layout::{LAYOUT_PROPERTIES, layout_words};
use crate::site::{Site, all_statements, project_files};
use crate::words::mentions;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Symbol<'db> {
    /// An alias, a CTE, a window, a variable or an inline function, by the span of its declaration.
    Local(Statement<'db>, Span),
    Table(TableName),
    /// The table goes by the name that it was created with.
    Column(TableName, Name),
    Function(Name),
}

/// The views, and the tables made from a query, whose columns are symbols of their own.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Border {
    Nowhere,
    At(TableName),
    Everywhere,
}

#[derive(Clone)]
pub(crate) struct Occurrence<'db> {
    /// One name. A name in `USING` occurs once for each side.
    pub span: Span,
    pub symbol: Symbol<'db>,
    pub is_declaration: bool,
}

/// The name at a span, as Trino compares it.
pub(crate) fn key_at(site: &Site, span: Span) -> Name {
    let text = site.text(span);
    let inner = text
        .strip_prefix('"')
        .map(|rest| rest.strip_suffix('"').unwrap_or(rest).replace("\"\"", "\""));
    inner.as_deref().unwrap_or(text).to_lowercase().into()
}

pub(crate) fn occurrence_at<'db>(site: &Site<'db>, offset: TextSize) -> Option<Occurrence<'db>> {
    Binder::new(site, &Border::Nowhere)
        .occurrences(&|span| span.contains_inclusive(offset))
        .into_iter()
        .next()
}

/// The table and the column that the name at an offset is read from, wherever the table got it.
pub(crate) fn column_read_at(site: &Site, offset: TextSize) -> Option<(TableName, Name)> {
    let found =
        Binder::new(site, &Border::Everywhere).occurrences(&|span| span.contains_inclusive(offset));
    if let Symbol::Column(table, column) = found.into_iter().next()?.symbol {
        Some((table, column))
    } else {
        None
    }
}

/// The occurrences of one name in a statement, whatever they are bound to, in text order.
pub(crate) fn occurrences_named<'db>(site: &Site<'db>, key: &str) -> Vec<Occurrence<'db>> {
    Binder::new(site, &Border::Nowhere).occurrences(&|span| key_at(site, span) == key)
}

/// The files in which a symbol that occurs in `file` may occur.
pub(crate) fn search_files(db: &Db, file: SourceFile, symbol: &Symbol) -> Vec<SourceFile> {
    if let Symbol::Local(statement, _) = symbol
        && Site::of(db, *statement).is_none_or(|site| site.created().is_none())
    {
        return vec![file];
    }
    let mut files: Vec<SourceFile> = project_files(db, file.project(db)).collect();
    if !files.contains(&file) {
        files.push(file);
    }
    files
}

/// The statements of a file that have a name somewhere in their text.
pub(crate) fn sites_mentioning<'db>(db: &'db Db, file: SourceFile, key: &str) -> Vec<Site<'db>> {
    if !semantics::rendering(db, file)
        .variants
        .iter()
        .any(|rendered| mentions(&rendered.sql, key))
    {
        return Vec::new();
    }
    all_statements(db, file)
        .filter(|it| mentions(it.statement.text(db), key))
        .map(|it| Site::new(db, it))
        .collect()
}

pub(crate) struct Binder<'a, 'db> {
    site: &'a Site<'db>,
    border: &'a Border,
    /// The definitions that led here. Views may read each other in a circle.
    entered: Vec<Statement<'db>>,
    /// What to take for the symbol of a declaration, or of the column that a select item makes, by its span.
    pub overrides: FxHashMap<Span, Symbol<'db>>,
    /// The columns of set operations, each with the first branch's column, which names it.
    first_branch: FxHashMap<ColumnId, ColumnId>,
    table_columns: FxHashMap<(TableName, Name), Symbol<'db>>,
    inline_functions: OnceCell<Vec<ast::Name>>,
}

impl<'a, 'db> Binder<'a, 'db> {
    pub fn new(site: &'a Site<'db>, border: &'a Border) -> Binder<'a, 'db> {
        let mut first_branch = FxHashMap::default();
        for (_, scan) in site.tree().scans() {
            if let ScanKind::SetOperation { inputs, .. } = &scan.kind {
                first_branch.extend(
                    scan.columns
                        .iter()
                        .copied()
                        .zip(site.tree()[inputs[0]].columns.iter().copied()),
                );
            }
        }
        Binder {
            site,
            border,
            entered: Vec::new(),
            overrides: FxHashMap::default(),
            first_branch,
            table_columns: FxHashMap::default(),
            inline_functions: OnceCell::new(),
        }
    }

    pub fn occurrences(&mut self, is_wanted: &dyn Fn(Span) -> bool) -> Vec<Occurrence<'db>> {
        let site = self.site;
        let tree = self.site.tree();
        let relations: FxHashMap<TextSize, &Target> = tree
            .references
            .iter()
            .filter(|it| matches!(it.target, Target::Table(_) | Target::Cte(_)))
            .map(|it| (it.span.end(), &it.target))
            .collect();
        let mut found = Vec::new();
        for reference in &tree.references {
            let span = last_part(site, reference.span);
            if !is_wanted(span) {
                continue;
            }
            let target = match reference.target {
                // Without an alias, a qualifier is the table's own name.
                Target::Source(id) => tree[id]
                    .declaration
                    .and_then(|it| relations.get(&it.end()).copied()),
                _ => None,
            };
            if let Some(symbol) = self.symbol(target.unwrap_or(&reference.target)) {
                found.push(Occurrence {
                    span,
                    symbol,
                    is_declaration: declares(site, span),
                });
            }
        }
        let aliases = tree
            .sources()
            .filter_map(|(_, it)| it.declaration)
            .filter(|it| !relations.contains_key(&it.end()));
        let nodes =
            mentions(site.statement.text(site.db), "window").then(|| site.root.descendants());
        let windows = nodes
            .into_iter()
            .flatten()
            .filter_map(ast::WindowDef::cast)
            .filter_map(|it| it.name());
        let declarations = aliases
            .chain(tree.columns().filter_map(|(_, column)| column.declaration))
            .chain(tree.ctes().map(|(_, cte)| cte.declaration))
            .chain(windows.map(|name| name.syntax().text_range()));
        for span in declarations.filter(|span| is_wanted(*span)) {
            found.push(Occurrence {
                span,
                symbol: self.local(span),
                is_declaration: true,
            });
        }
        let guarded = guarded_table(site).map(|(span, name)| (last_part(site, span), name));
        if let Some((span, name)) = guarded.filter(|(span, _)| is_wanted(*span)) {
            found.push(Occurrence {
                span,
                symbol: Symbol::Table(name),
                is_declaration: false,
            });
        }
        if let Some(target) = tree.statement.kind.target() {
            for span in layout_spans(site)
                .into_iter()
                .filter(|span| is_wanted(*span))
            {
                let key = key_at(site, span);
                if target
                    .table
                    .as_ref()
                    .is_some_and(|table| table.column(&key).is_some())
                {
                    found.push(Occurrence {
                        span,
                        symbol: self.table_column(&target.name, &key),
                        is_declaration: false,
                    });
                }
            }
        }
        let mut seen = FxHashSet::default();
        found.retain(|it| seen.insert((it.span, it.symbol.clone())));
        found.sort_by_key(|it| it.span.start());
        found
    }

    fn local(&self, declaration: Span) -> Symbol<'db> {
        if let Some(symbol) = self.overrides.get(&declaration) {
            return symbol.clone();
        }
        // The variants of a template share a declaration, so it is known by the first that has it.
        let site = self.site;
        let has_variants = semantics::rendering(self.site.db, self.site.file())
            .variants
            .len()
            > 1;
        let written = site.written_range(declaration).filter(|_| has_variants);
        match written.and_then(|range| Site::at(site.db, site.file(), range.start())) {
            Some((first, offset)) => {
                Symbol::Local(first.statement, Span::at(offset, declaration.len()))
            }
            None => Symbol::Local(site.statement, declaration),
        }
    }

    fn symbol(&mut self, target: &Target) -> Option<Symbol<'db>> {
        let tree = self.site.tree();
        Some(match target {
            Target::Column(column) => self.column(*column)?,
            Target::Source(source) => self.local(tree[*source].declaration?),
            Target::Cte(cte) => self.local(tree[*cte].declaration),
            Target::Window(declaration) => self.local(*declaration),
            Target::Table(name) => Symbol::Table((**name).clone()),
            Target::TableColumn(column) => self.table_column(&column.0, &column.1),
            Target::Function(name) => self
                .inline_function(name)
                .map_or_else(|| Symbol::Function(name.clone()), |span| self.local(span)),
        })
    }

    /// Where the statement's `WITH FUNCTION` first declares a name.
    fn inline_function(&self, name: &Name) -> Option<Span> {
        let declared = self.inline_functions.get_or_init(|| {
            let lists = self
                .site
                .root
                .descendants()
                .filter_map(ast::WithFunctions::cast);
            lists
                .flat_map(|it| it.functions())
                .filter_map(|it| it.name()?.parts().last())
                .collect()
        });
        declared
            .iter()
            .find(|it| it.key() == *name)
            .map(|it| it.syntax().text_range())
    }

    /// A column, then each one that it takes its name from.
    pub fn name_path(&self, column: ColumnId) -> impl Iterator<Item = ColumnId> {
        let tree = self.site.tree();
        std::iter::successors(Some(column), move |id| {
            let source = self
                .first_branch
                .get(id)
                .copied()
                .or_else(|| passed_on(tree, *id));
            source.filter(|_| tree[*id].declaration.is_none())
        })
    }

    pub fn column(&mut self, column: ColumnId) -> Option<Symbol<'db>> {
        let tree = self.site.tree();
        let mut last = column;
        for id in self.name_path(column) {
            if let Some(declaration) = tree[id].declaration {
                return Some(self.local(declaration));
            }
            if let Some(symbol) = tree
                .value(id)
                .and_then(|value| self.overrides.get(&tree[value].span))
            {
                return Some(symbol.clone());
            }
            last = id;
        }
        tree.scanned_column(last)
            .map(|it| self.table_column(&it.table, &it.column))
    }

    pub fn table_column(&mut self, table: &TableName, key: &Name) -> Symbol<'db> {
        if let Some(symbol) = self.table_columns.get(&(table.clone(), key.clone())) {
            return symbol.clone();
        }
        let site = self.site;
        let definer = match site.created() {
            Some((name, query)) if name == *table => {
                // A query may read the table that it replaces.
                let reads_itself = query.is_some()
                    && site
                        .tree()
                        .table_scans()
                        .any(|(_, scan)| scan.name == *table);
                // For a dbt model, that is its full build.
                if reads_itself {
                    site.definer(table).filter(|it| {
                        it.file().role(it.db).is_some() && it.statement != site.statement
                    })
                } else {
                    Some(site.clone())
                }
            }
            _ => site.definer(table),
        };
        let inherited = definer
            .filter(|it| !self.entered.contains(&it.statement))
            .and_then(|definer| {
                with_stack(|| {
                    Binder {
                        entered: [&self.entered[..], &[definer.statement]].concat(),
                        ..Binder::new(&definer, self.border)
                    }
                    .created_column(key)
                })
            });
        let symbol = inherited.unwrap_or_else(|| Symbol::Column(table.clone(), key.clone()));
        self.table_columns
            .insert((table.clone(), key.clone()), symbol.clone());
        symbol
    }

    /// A column of the table or view that this statement creates.
    pub fn created_column(&mut self, key: &Name) -> Option<Symbol<'db>> {
        let site = self.site;
        let tree = self.site.tree();
        let (created, query) = site.created()?;
        let is_named = |id: &&ColumnId| {
            tree[**id]
                .name
                .as_ref()
                .is_some_and(|name| name.to_lowercase() == *key)
        };
        let inherited = match query {
            Some(_) if matches!(self.border, Border::Everywhere) => None,
            Some(_) if matches!(self.border, Border::At(name) if *name == created) => None,
            Some(query) => match tree[query].columns.iter().find(is_named) {
                Some(id) => self.column(*id),
                None => tree
                    .open_table(query)
                    .filter(|it| tree[query].is_open && it.name != created)
                    .map(|it| self.table_column(&it.name, key)),
            },
            None => {
                let likes = site.root.children().filter_map(ast::LikeTable::cast);
                let mut models = likes.filter_map(|it| {
                    site.schemas()
                        .session()
                        .table_name(&it.table()?.table_keys())
                });
                let has_it = |it: &TableName| {
                    site.schemas()
                        .table(it)
                        .found()
                        .is_some_and(|it| it.column(key).is_some())
                };
                models
                    .find(|model| *model != created && has_it(model))
                    .map(|model| self.table_column(&model, key))
            }
        };
        inherited.or_else(|| Some(Symbol::Column(created, key.clone())))
    }
}

/// The column whose values this one only hands on. Of several that are merged, it is the first.
pub(crate) fn passed_on(tree: &Tree, column: ColumnId) -> Option<ColumnId> {
    match &tree[column].origin {
        Origin::Columns(columns) => columns.first().copied(),
        Origin::Expr(value) => {
            let value = &tree[tree.written(*value)];
            match (&value.kind, value.operands.first()) {
                // `USING` in a full join.
                (ExprKind::Coalesce, Some(first)) if tree[*first].span == value.span => {
                    tree[tree.written(*first)].as_column()
                }
                _ => value.as_column(),
            }
        }
        _ => None,
    }
}

fn last_part(site: &Site, span: Span) -> Span {
    if !site.text(span).contains('.') {
        return span;
    }
    site.root
        .token_at_offset(span.end())
        .left_biased()
        .map_or(span, |token| token.text_range())
}

/// Whether DDL brings the name at a span into being.
fn declares(site: &Site, span: Span) -> bool {
    use SyntaxKind::*;
    let mut around = site.root.covering_element(span).ancestors();
    let Some(owner) = around.find(|node| !matches!(node.kind(), NAME | QUALIFIED_NAME)) else {
        return false;
    };
    match owner.kind() {
        CREATE_TABLE
        | CREATE_TABLE_AS
        | CREATE_VIEW
        | CREATE_MATERIALIZED_VIEW
        | FUNCTION_DEF
        | RENAME_TO => true,
        COLUMN_DEF => owner
            .first_child()
            .is_some_and(|name| name.text_range() == span),
        RENAME_COLUMN => owner.text_range().end() == span.end(),
        _ => false,
    }
}

/// The place and the meaning of the table's name in a statement about access.
pub(crate) fn guarded_table(site: &Site) -> Option<(Span, TableName)> {
    let name = match site.root.children().find_map(ast::GrantObject::cast) {
        Some(object) => object
            .name()
            .filter(|_| object.schema_token().is_none() && object.entity_kind().is_none()),
        None => {
            let node = ast::SetAuthorization::cast(site.root.clone())?;
            node.table_token().or(node.view_token()).and(node.name())
        }
    }?;
    Some((
        name.syntax().text_range(),
        site.schemas().session().table_name(&name.table_keys())?,
    ))
}

/// The words in a table's layout properties that may name columns.
fn layout_spans(site: &Site) -> Vec<Span> {
    let is_layout = |name: ast::Name| LAYOUT_PROPERTIES.contains_key(&*name.key());
    let layout = site
        .root
        .descendants()
        .filter_map(ast::Property::cast)
        .filter(|it| it.name().is_some_and(is_layout));
    let strings = layout
        .flat_map(|it| it.syntax().descendants_with_tokens())
        .filter(|it| it.kind() == SyntaxKind::STRING);
    let words = strings.map(|it| it.text_range()).flat_map(|string| {
        layout_words(site.text(string)).map(move |(offset, word)| {
            Span::at(
                string.start() + TextSize::new(offset as u32),
                TextSize::of(word),
            )
        })
    });
    words.collect()
}
