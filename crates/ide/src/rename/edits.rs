//! The edits of a rename in one file.

mod aliases;

use std::sync::Arc;

use catalog::{TableKind, TableName};
use rewrite::KeywordCase;
use semantics::tree::{Span, StatementKind};
use semantics::{Db, SourceFile};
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
        if let StatementKind::Create { target, .. } = &site.tree().statement.kind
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
            && alias.name()?.syntax().text() == self.job.new.sql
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

/// Where a name is written in the source, be it in the body of a loop.
pub(super) fn written(site: &Site, span: Span) -> Option<TextRange> {
    let range = site.source_range(span);
    site.written_range(span)
        .or((site.file().text(site.db)[range] == *site.text(span)).then_some(range))
}

/// SQL as it has to be written at a place of the source, which may be in a string of another language.
pub(super) fn escaped(site: &Site, place: TextRange, sql: &str) -> Option<String> {
    site.statement
        .variant(site.db)
        .rendered
        .map
        .escaped(place, sql)
}

pub(super) fn is_in_ref(site: &Site, span: Span) -> bool {
    site.statement
        .variant(site.db)
        .rendered
        .has(span + site.start, &[template::Origin::Relation])
}
