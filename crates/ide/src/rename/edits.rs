//! The edits of a rename in one file.
//!
//! Where a name has to stay, the select item that hands it on gets an alias. If there is no such item, a refactoring
//! first makes the place explicit: it writes out a `*`, turns `USING` into `ON`, or puts a table in a subquery.

use std::sync::Arc;

use catalog::{TableKind, TableName};
use rewrite::{KeywordCase, expr_at, with_brackets};
use semantics::tree::{
    ColumnId, Origin, ScanId, ScanKind, Span, StatementKind, SubqueryKind, Target, Tree,
};
use semantics::{Db, Fix, Safety, SourceFile};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode, TextEdit, TextRange};

use super::doubts::{self, Doubt, Reason};
use super::{FileEdits, Job, RenameError};

use crate::bindings::{Binder, Border, Occurrence, Symbol, key_at};
use crate::site::{Site, statements_of_every_branch};
use crate::words::mentions;

/// A statement gets one refactoring a round, and each round analyses its file again.
const MAX_ROUNDS: usize = 64;

pub(super) struct FilePlan {
    pub file: SourceFile,
    /// The file after the refactorings, which leave every result as it was. Edits and doubts are placed in it.
    pub base: SourceFile,
    edits: Vec<TextEdit>,
    /// After the edits.
    pub text: Arc<str>,
    pub doubts: Vec<Doubt>,
    /// The indexes of the statements in which the old name surely stays behind.
    pub unfinished: Vec<usize>,
    pub edited_views: Vec<TableName>,
}

impl FilePlan {
    pub fn change(&mut self, db: &Db) -> Option<FileEdits> {
        let edits = match self.base == self.file {
            true => std::mem::take(&mut self.edits),
            false => vec![TextEdit::between(self.file.text(db), &self.text)],
        };
        (!edits.is_empty()).then_some(FileEdits {
            file: self.file,
            edits,
        })
    }
}

pub(super) fn plan_file(db: &Db, job: &Job, file: SourceFile) -> Result<FilePlan, RenameError> {
    // A draft has statements of its own, so a symbol that this file declares would not be found in it.
    let is_home = matches!(job.symbol, Symbol::Local(home, _) if home.file(db) == file);
    let may_refactor = !is_home;
    let mut base = file;
    let mut rounds_left = if may_refactor { MAX_ROUNDS } else { 0 };
    loop {
        let (mut plan, refactorings) = plan_round(db, job, file, base, rounds_left > 0)?;
        if refactorings.is_empty() {
            let refs = super::dbt::ref_edits(db, job, base);
            let is_open = |doubt: &Doubt| refs.iter().all(|edit| edit.range != doubt.range);
            plan.doubts.extend(
                doubts::in_templates(db, job, base)
                    .into_iter()
                    .filter(is_open),
            );
            plan.edits.extend(refs);
            plan.doubts
                .extend(doubts::between_statements(db, job, base));
            plan.doubts.sort_by_key(|doubt| doubt.range.start());
            plan.doubts.dedup_by_key(|doubt| doubt.range);
            // A template's loop may show one name several times.
            plan.edits
                .sort_by_key(|edit| (edit.range.start(), edit.range.end()));
            plan.edits.dedup();
            if !plan.edits.is_empty() {
                plan.text = rewrite::apply(&plan.text, &plan.edits).into();
            }
            return Ok(plan);
        }
        (base, rounds_left) = (
            base.draft(db, rewrite::apply(&plan.text, &refactorings).into()),
            rounds_left - 1,
        );
    }
}

/// The plan, which holds only if no refactoring has to come first, and the edits of those that do.
fn plan_round(
    db: &Db,
    job: &Job,
    file: SourceFile,
    base: SourceFile,
    may_refactor: bool,
) -> Result<(FilePlan, Vec<TextEdit>), RenameError> {
    let mut plan = FilePlan {
        file,
        base,
        edits: Vec::new(),
        text: base.text(db).clone(),
        doubts: Vec::new(),
        unfinished: Vec::new(),
        edited_views: Vec::new(),
    };
    let mut refactorings = Vec::new();
    // A `*` hands a column on without naming it.
    let starred = if job.border == Border::Everywhere {
        &job.carriers[..]
    } else {
        &job.carriers[..job.carriers.len().min(1)]
    };
    let is_concerned = |text: &str| {
        mentions(text, &job.old)
            || mentions(text, "corresponding")
            || starred.iter().any(|it| mentions(text, &it.table))
    };
    let renderings = [
        semantics::rendering(db, base),
        semantics::general_rendering(db, base),
    ];
    if !renderings
        .iter()
        .flat_map(|it| &it.variants)
        .any(|rendered| is_concerned(&rendered.sql))
    {
        return Ok((plan, refactorings));
    }
    let mut planned = Vec::new();
    let has_it = |it: &semantics::Located| is_concerned(it.statement.text(db));
    for (index, located) in statements_of_every_branch(db, base)
        .enumerate()
        .filter(|(_, it)| has_it(it))
    {
        let site = Site::new(db, located);
        let binder = Binder::new(&site, &job.border);
        let mut planner = Planner {
            job,
            site: &site,
            binder,
            may_refactor,
            aliases: Vec::new(),
            doubts: Vec::new(),
        };
        if let Some(edits) = planner.place_aliases()? {
            // Each variant that has the place asks for the same refactoring.
            if edits.iter().all(|new| {
                refactorings
                    .iter()
                    .all(|old: &TextEdit| old.range.intersect(new.range).is_none())
            }) {
                refactorings.extend(edits);
            }
            continue;
        }
        let edits = planner.edits()?;
        if let StatementKind::Create { target, .. } = &site.tree.statement.kind
            && !edits.is_empty()
            && target
                .table
                .as_ref()
                .is_some_and(|it| it.kind != TableKind::Table)
        {
            plan.edited_views.push(target.name.clone());
        }
        plan.edits.extend(edits.iter().cloned());
        planned.push((site.clone(), edits));
        // These name a table or its columns in strings.
        let reads_strings = matches!(site.root.kind(), SyntaxKind::CALL | SyntaxKind::ANALYZE);
        let stays =
            |reason| matches!(reason, Reason::Generated | Reason::Unreadable) || reads_strings;
        if planner.doubts.iter().any(|(_, reason)| stays(*reason)) {
            plan.unfinished.push(index);
        }
        let doubt = |(span, reason)| Doubt {
            file: base,
            range: site.source_range(span),
            reason,
        };
        plan.doubts.extend(planner.doubts.into_iter().map(doubt));
    }
    if refactorings.is_empty() {
        super::branches::refuse_disagreement(job, &planned)?;
    }
    Ok((plan, refactorings))
}

struct Planner<'a, 'db> {
    job: &'a Job<'db>,
    site: &'a Site<'db>,
    binder: Binder<'a, 'db>,
    may_refactor: bool,
    /// Select items, each with the alias that it gets.
    aliases: Vec<(SyntaxNode, String)>,
    doubts: Vec<(Span, Reason)>,
}

impl<'db> Planner<'_, 'db> {
    /// Decides where the new name starts and stops. It gives up with the edits of a refactoring that must come first.
    fn place_aliases(&mut self) -> Result<Option<Vec<TextEdit>>, RenameError> {
        let job = self.job;
        let tree = self.site.tree;
        let is_named = |id: &ColumnId| has_name(tree, *id, &job.old);
        let named = |query: ScanId| {
            tree[query]
                .columns
                .iter()
                .copied()
                .filter(is_named)
                .collect::<Vec<_>>()
        };
        let mut kept = Vec::new();
        match (self.site.created(), &tree.statement.kind) {
            (Some((name, Some(query))), _)
                if job.symbol == Symbol::Column(name.clone(), job.old.clone()) =>
            {
                for output in named(query) {
                    if !self.start_at(output) {
                        let refusal = || RenameError::Starred {
                            place: self.site.place(tree[query].span),
                        };
                        return self.expand_star(output).map(Some).ok_or_else(refusal);
                    }
                }
            }
            (Some((_, Some(query))), _) | (_, &StatementKind::Query(query))
                if job.border == Border::Everywhere =>
            {
                kept = named(query);
                let is_unlisted = kept.is_empty() && tree[query].is_open;
                if is_unlisted
                    && tree
                        .table_scans()
                        .any(|(id, scan)| tree[id].is_open && job.carriers.contains(&scan.name))
                {
                    self.doubts.push((tree[query].span, Reason::Star));
                }
            }
            _ => {}
        }
        let pinned: Vec<ColumnId> = self
            .scans_read_by_name()
            .into_iter()
            .flat_map(named)
            .collect();
        let joins = self.using_pairs();
        // An alias for one purpose can part the two sides of a join that were one symbol.
        loop {
            let count = self.aliases.len();
            for &(span, sides) in &joins {
                let is_renamed = sides.map(|side| self.is_renamed(side));
                let side = sides[usize::from(is_renamed[1])];
                if is_renamed[0] != is_renamed[1] && !self.stop_at(side) {
                    let refusal = || RenameError::Joined {
                        place: self.site.place(span),
                    };
                    let edits = self
                        .refactor("using-to-on", span)
                        .or_else(|| self.expand_star(side));
                    return edits
                        .or_else(|| self.wrap_table(side))
                        .map(Some)
                        .ok_or_else(refusal);
                }
            }
            for &column in &pinned {
                if self.is_renamed(column) && !self.stop_at(column) {
                    let refusal = || RenameError::Captures {
                        place: self.site.place(Span::default()),
                    };
                    return self
                        .expand_star(column)
                        .or_else(|| self.wrap_table(column))
                        .map(Some)
                        .ok_or_else(refusal);
                }
            }
            for &output in &kept {
                if self.is_renamed(output) && !self.stop_at(output) {
                    if let Some(edits) = self.expand_star(output) {
                        return Ok(Some(edits));
                    }
                    let whole = tree
                        .statement
                        .kind
                        .root()
                        .map_or(Span::default(), |query| tree[query].span);
                    let place = self.site.place(self.star_of(output).unwrap_or(whole));
                    return Err(RenameError::Starred { place });
                }
            }
            if self.aliases.len() == count {
                return Ok(None);
            }
        }
    }

    /// Those whose column names have an effect beyond being written: `CORRESPONDING` pairs columns by them, a `PIVOT`
    /// names its keys after them, and a subquery that gives a row names its fields.
    fn scans_read_by_name(&self) -> Vec<ScanId> {
        let tree = self.site.tree;
        let mut scans = Vec::new();
        for (_, scan) in tree.scans() {
            match &scan.kind {
                ScanKind::SetOperation { inputs, .. } => scans.extend(
                    inputs
                        .iter()
                        .filter_map(|it| corresponding_branch(tree, *it)),
                ),
                ScanKind::Pivot { input, .. }
                    if scan
                        .columns
                        .iter()
                        .any(|it| has_name(tree, *it, &self.job.old)) =>
                {
                    scans.push(*input)
                }
                _ => {}
            }
        }
        let values = tree
            .exprs()
            .filter_map(|(_, expr)| expr.as_subquery())
            .filter(|it| it.kind == SubqueryKind::Scalar);
        scans.extend(
            values
                .map(|it| it.scan)
                .filter(|it| tree[*it].columns.len() > 1),
        );
        scans
    }

    fn is_renamed(&mut self, column: ColumnId) -> bool {
        self.binder.column(column).as_ref() == Some(&self.job.symbol)
    }

    /// Each place where `USING` has the old name, with the column of each side.
    fn using_pairs(&self) -> Vec<(Span, [ColumnId; 2])> {
        let pair = |pair: &[semantics::tree::Reference]| match (&pair[0].target, &pair[1].target) {
            (Target::Column(left), Target::Column(right)) if pair[0].span == pair[1].span => {
                let mut around = self.site.root.covering_element(pair[0].span).ancestors();
                let is_using = around
                    .nth(2)
                    .is_some_and(|node| node.kind() == SyntaxKind::USING_CLAUSE);
                (is_using && key_at(self.site, pair[0].span) == self.job.old)
                    .then_some((pair[0].span, [*left, *right]))
            }
            _ => None,
        };
        self.site
            .tree
            .references
            .windows(2)
            .filter_map(pair)
            .collect()
    }

    /// The outermost select item that hands a column on under its own name: the span of its value, and its node.
    fn item_of(&self, column: ColumnId) -> Option<(Span, SyntaxNode)> {
        let tree = self.site.tree;
        self.binder
            .name_path(column)
            .filter(|id| tree[*id].declaration.is_none())
            .find_map(|id| {
                let span = tree[tree.value(id)?].span;
                let item = with_brackets(&expr_at(&self.site.root, span)?).parent()?;
                (item.kind() == SyntaxKind::SELECT_EXPR).then_some((span, item))
            })
    }

    /// Has a column keep the old name.
    fn stop_at(&mut self, column: ColumnId) -> bool {
        let free = self
            .item_of(column)
            .filter(|(span, _)| !self.binder.overrides.contains_key(span));
        let Some((span, item)) = free else {
            return false;
        };
        let name = item.descendants().filter_map(ast::Name::cast).last();
        self.binder
            .overrides
            .insert(span, Symbol::Local(self.site.statement, span));
        self.aliases.push((
            item,
            name.map(|it| it.syntax().to_string()).unwrap_or_default(),
        ));
        true
    }

    /// Has an output of the renamed column's own view take the new name.
    fn start_at(&mut self, output: ColumnId) -> bool {
        let declaration = self
            .binder
            .name_path(output)
            .find_map(|id| self.site.tree[id].declaration);
        let span = match (self.item_of(output), declaration) {
            (_, Some(declaration)) => declaration,
            (Some((span, item)), None) => {
                self.aliases.push((item, self.job.new.sql.clone()));
                span
            }
            (None, None) => return false,
        };
        self.binder.overrides.insert(span, self.job.symbol.clone());
        true
    }

    fn star_of(&self, column: ColumnId) -> Option<Span> {
        let tree = self.site.tree;
        let mut spans = self
            .binder
            .name_path(column)
            .filter_map(|id| Some(tree[tree.value(id)?].span));
        spans.find(|span| self.site.text(*span).ends_with('*'))
    }

    fn expand_star(&self, column: ColumnId) -> Option<Vec<TextEdit>> {
        self.refactor("expand-star", self.star_of(column)?)
    }

    /// Puts the table that a column is read from in a subquery, whose `*` a later round writes out.
    fn wrap_table(&self, column: ColumnId) -> Option<Vec<TextEdit>> {
        let site = (self.may_refactor && self.star_of(column).is_none()).then_some(self.site)?;
        let Origin::Table { scan, .. } = site.tree[self.binder.name_path(column).last()?].origin
        else {
            return None;
        };
        let table = site
            .root
            .covering_element(site.tree[scan].span)
            .ancestors()
            .find_map(ast::TableRef::cast)?;
        let name = table.name()?;
        let case = KeywordCase::of(table.syntax());
        let alias = if table.alias().is_none() {
            format!(" {}", name.parts().last()?.syntax())
        } else {
            String::new()
        };
        let end = table
            .query_period()
            .map_or(name.syntax().text_range(), |it| it.syntax().text_range())
            .end();
        let insert = |offset, text| TextEdit {
            range: TextRange::empty(offset),
            text,
        };
        let edits = vec![
            insert(
                name.syntax().text_range().start(),
                case.apply("(SELECT * FROM "),
            ),
            insert(end, format!("){alias}")),
        ];
        let fix = Fix {
            title: String::new(),
            safety: Safety::Unsafe,
            edits,
        };
        rewrite::verify(site.db, site.statement, &fix).then(|| site.written_edits(fix.edits))?
    }

    fn refactor(&self, name: &str, span: Span) -> Option<Vec<TextEdit>> {
        let site = self.may_refactor.then_some(self.site)?;
        Some(
            rewrite::refactorings(site.db, site.located(), span, Some(name))
                .pop()?
                .edits,
        )
    }

    fn edits(&mut self) -> Result<Vec<TextEdit>, RenameError> {
        let job = self.job;
        let site = self.site;
        let is_table = matches!(job.symbol, Symbol::Table(_));
        let is_wanted = |span: Span| {
            let key = key_at(site, span);
            key.strip_prefix(&*job.old)
                .is_some_and(|rest| rest.is_empty() || is_table && rest.starts_with('$'))
        };
        let occurrences = self.binder.occurrences(&is_wanted);
        self.doubts.extend(doubts::in_statement(
            job,
            site,
            &mut self.binder,
            &occurrences,
        ));
        let mut edits = Vec::new();
        for occurrence in &occurrences {
            let Some(text) = self.new_text(occurrence)? else {
                continue;
            };
            match written(site, occurrence.span) {
                Some(range) if let Some(text) = escaped(site, range, &text) => {
                    edits.push(TextEdit { range, text })
                }
                _ if job.model.is_some() && is_in_ref(site, occurrence.span) => {}
                _ => self.doubts.push((occurrence.span, Reason::Generated)),
            }
            edits.extend(self.needless_alias(occurrence).map(|range| TextEdit {
                range,
                text: String::new(),
            }));
        }
        for (item, alias) in &self.aliases {
            let last = item
                .last_token()
                .map_or(item.text_range(), |token| token.text_range());
            let text = format!(" {} {alias}", KeywordCase::of(item).apply("AS"));
            match written(site, last) {
                Some(range) if let Some(text) = escaped(site, range, &text) => {
                    edits.push(TextEdit {
                        range: TextRange::empty(range.end()),
                        text,
                    })
                }
                _ => self.doubts.push((last, Reason::Generated)),
            }
        }
        Ok(edits)
    }

    fn new_text(&self, occurrence: &Occurrence<'db>) -> Result<Option<String>, RenameError> {
        let new = &self.job.new;
        if let (Symbol::Table(table), Symbol::Table(other)) = (&self.job.symbol, &occurrence.symbol)
            && (&table.catalog, &table.schema) == (&other.catalog, &other.schema)
            && let Some(suffix) = other
                .table
                .strip_prefix(&*table.table)
                .filter(|it| it.starts_with('$'))
        {
            // A metadata table, such as `"orders$files"`.
            return Ok(Some(
                syntax::quote_identifier(&format!("{}{suffix}", new.key)).into_owned(),
            ));
        }
        if occurrence.symbol != self.job.symbol {
            return Ok(None);
        }
        if self.site.root.covering_element(occurrence.span).kind() != SyntaxKind::STRING {
            return Ok(Some(new.sql.clone()));
        }
        if syntax::quote_identifier(&new.key) != *new.key {
            return Err(RenameError::InProperty {
                place: self.site.place(occurrence.span),
            });
        }
        Ok(Some(new.key.to_string()))
    }

    /// The `AS new` of a select item that becomes `new AS new`.
    fn needless_alias(&self, occurrence: &Occurrence) -> Option<TextRange> {
        let name = self.site.root.covering_element(occurrence.span).parent()?;
        let value = name
            .parent()
            .filter(|it| matches!(it.kind(), SyntaxKind::COLUMN_REF | SyntaxKind::DEREFERENCE))?;
        let alias = ast::SelectExpr::cast(value.parent()?)?.alias()?;
        let rest = Span::new(occurrence.span.end(), alias.syntax().text_range().end());
        let is_needless = value.text_range().end() == rest.start()
            && alias.name()?.syntax().text() == *self.job.new.sql
            && self
                .site
                .text(rest)
                .split_whitespace()
                .rev()
                .skip(1)
                .all(|word| word.eq_ignore_ascii_case("as"));
        self.site.written_range(rest).filter(|_| is_needless)
    }
}

fn has_name(tree: &Tree, column: ColumnId, key: &str) -> bool {
    tree[column]
        .name
        .as_ref()
        .is_some_and(|name| name.to_lowercase() == key)
}

/// The whole of a set operation's input, if `CORRESPONDING` narrows it.
fn corresponding_branch(tree: &Tree, input: ScanId) -> Option<ScanId> {
    let mut projections = std::iter::successors(Some(input), |id| match tree[*id].kind {
        ScanKind::Project { input: below, .. } if tree[below].span == tree[*id].span => Some(below),
        _ => None,
    });
    projections.find_map(|id| match &tree[id].kind {
        ScanKind::Project { input, computed } if computed.is_empty() => Some(*input),
        _ => None,
    })
}

/// Where a name is written in the source, be it in the body of a loop.
fn written(site: &Site, span: Span) -> Option<TextRange> {
    let range = site.source_range(span);
    site.written_range(span)
        .or((site.file().text(site.db)[range] == *site.text(span)).then_some(range))
}

/// SQL as it has to be written at a place of the source, which may be in a string of another language.
fn escaped(site: &Site, place: TextRange, sql: &str) -> Option<String> {
    site.statement
        .variant(site.db)
        .rendered
        .map
        .escaped(place, sql)
}

fn is_in_ref(site: &Site, span: Span) -> bool {
    site.statement
        .variant(site.db)
        .rendered
        .has(span + site.start, &[template::Origin::Relation])
}
