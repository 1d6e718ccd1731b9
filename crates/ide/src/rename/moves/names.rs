//! The edits of a move in one file.

use std::sync::Arc;

use catalog::{Name, TableKind, TableName};
use semantics::tree::{Span, Target};
use semantics::{Db, Session, SourceFile};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxToken, TextEdit, TextRange, quote_identifier};

use super::{Move, outcome, parts};
use crate::bindings::{guarded_table, key_at};
use crate::rename::edits::{escaped, is_in_ref, written};
use crate::rename::{Doubt, Reason, doubts};
use crate::site::{Site, other_branches};
use crate::words::{mentions, words};

pub(super) struct FilePlan {
    pub file: SourceFile,
    pub edits: Vec<TextEdit>,
    pub doubts: Vec<Doubt>,
    pub edited_views: Vec<TableName>,
    /// It names something that moves.
    pub is_concerned: bool,
}

impl FilePlan {
    pub fn new_text(&self, db: &Db) -> Arc<str> {
        rewrite::apply(self.file.text(db), &self.edits).into()
    }

    fn doubt(&mut self, site: &Site, span: Span, reason: Reason) {
        self.doubts.push(Doubt {
            file: self.file,
            range: site.source_range(span),
            reason,
        });
    }

    fn edit(&mut self, site: &Site, span: Span, sql: &str) {
        let edit = written(site, span).and_then(|range| {
            Some(TextEdit {
                range,
                text: escaped(site, range, sql)?,
            })
        });
        match edit {
            Some(edit) => self.edits.push(edit),
            None => self.doubt(site, span, Reason::Generated),
        }
    }
}

/// A name in a statement, and the table or schema that it stands for.
struct Mention {
    span: Span,
    name: TableName,
    /// It stands before a column, and has to repeat the last parts of the table's name.
    is_qualifier: bool,
}

pub(super) fn plan_file(db: &Db, job: &Move, file: SourceFile) -> FilePlan {
    let mut plan = FilePlan {
        file,
        edits: Vec::new(),
        doubts: Vec::new(),
        edited_views: Vec::new(),
        is_concerned: false,
    };
    for variant in semantics::variants(db, file).chain(other_branches(db, file)) {
        // A table of a schema may be named without it.
        if !job.is_of_schema() && !mentions(&variant.rendered.sql, job.old_word()) {
            continue;
        }
        // The schema that the latest `USE` will choose, once it is edited.
        let mut chosen: Option<TableName> = None;
        for located in variant.statements {
            let site = Site::new(db, *located);
            let mut session = Session::clone(site.schemas().session());
            if let Some(chosen) = &chosen {
                session.catalog = chosen.catalog.clone();
                session.schema = chosen.schema.clone();
            }
            let mentions = mentions_in(&site);
            plan_statement(job, &site, &session, &mentions, &mut plan);
            if let Some(schema) = mentions
                .first()
                .filter(|_| site.root.kind() == SyntaxKind::USE)
            {
                chosen = Some(job.destination(&schema.name).unwrap_or(schema.name.clone()));
            }
        }
    }
    let in_tags = doubts::in_templates(db, &job.as_job(), file).into_iter();
    plan.doubts
        .extend(in_tags.filter(|it| !is_in_relation_tag(db, file, it.range)));
    plan.doubts
        .extend(doubts::between_statements(db, &job.as_job(), file));
    plan.doubts.sort_by_key(|doubt| doubt.range.start());
    plan.doubts.dedup_by_key(|doubt| doubt.range);
    // Several variants, or a template's loop, may show one name.
    plan.edits.sort_by_key(|edit| edit.range.start());
    plan.edits.dedup_by_key(|edit| edit.range);
    plan
}

/// `session` is the one that the statement will run in after the edits.
fn plan_statement(
    job: &Move,
    site: &Site,
    session: &Session,
    mentions: &[Mention],
    plan: &mut FilePlan,
) {
    let edits_before = plan.edits.len();
    let has_other_session = *session != **site.schemas().session();
    for mention in mentions {
        let destination = job.destination(&mention.name);
        plan.is_concerned |= destination.is_some();
        let whole = TableName {
            table: mention.name.table.clone(),
            ..job.from.clone()
        };
        let may_move = mention.name.may_be(if job.is_of_schema() {
            &whole
        } else {
            &job.from
        });
        if destination.is_none() && may_move {
            plan.doubt(site, mention.span, Reason::Unqualified);
        }
        // dbt's YAML and configuration decide what `ref` and `source` give.
        if (destination.is_some() || has_other_session) && !is_in_ref(site, mention.span) {
            respell(
                site,
                session,
                mention,
                destination.as_ref().unwrap_or(&mention.name),
                plan,
            );
        }
    }
    if let Some((name, _)) = site.created() {
        let target = site
            .tree()
            .statement
            .kind
            .target()
            .and_then(|it| it.table.as_ref());
        let destination = job.destination(&name);
        if plan.edits.len() > edits_before && target.is_some_and(|it| it.kind != TableKind::Table) {
            plan.edited_views.push(destination.clone().unwrap_or(name));
        }
        if destination.is_some() {
            rename_partitioning(job, site, plan);
        }
    }
    add_doubts(job, site, plan);
}

/// Makes a name stand for `wanted`, with no more parts than that takes and no fewer than it has.
fn respell(
    site: &Site,
    session: &Session,
    mention: &Mention,
    wanted: &TableName,
    plan: &mut FilePlan,
) {
    let tokens = name_tokens(site, mention.span);
    let all = parts(wanted);
    let stands_for_it = |parts: &[Name]| match wanted.table.is_empty() {
        _ if mention.is_qualifier => true,
        true => session.schema_name(parts) == Some((wanted.catalog.clone(), wanted.schema.clone())),
        false => session.table_name(parts).as_ref() == Some(wanted),
    };
    let mut lengths = tokens.len()..=all.len();
    let length = lengths
        .find(|length| stands_for_it(&all[all.len() - length..]))
        .unwrap_or(all.len());
    let Some(added) = length.checked_sub(tokens.len()) else {
        return plan.doubt(site, mention.span, Reason::Unqualified);
    };
    let (prefix, own) = all[all.len() - length..].split_at(added);
    let mut prefix: String = prefix
        .iter()
        .map(|part| format!("{}.", quote_identifier(part)))
        .collect();
    for (token, part) in tokens.iter().zip(own) {
        let span = token.text_range();
        let spelled = if key_at(site, span) == *part {
            token.text().into()
        } else {
            quote_identifier(part)
        };
        let sql = std::mem::take(&mut prefix) + &spelled;
        if sql != token.text() {
            plan.edit(site, span, &sql);
        }
    }
}

fn name_tokens(site: &Site, span: Span) -> Vec<SyntaxToken> {
    let first = site.root.token_at_offset(span.start()).right_biased();
    let tokens = std::iter::successors(first, SyntaxToken::next_token);
    let within = tokens.take_while(|token| token.text_range().end() <= span.end());
    within
        .filter(|token| !token.kind().is_trivia() && token.kind() != SyntaxKind::DOT)
        .collect()
}

/// A name, with all parts that dots put before it.
fn with_qualifiers(site: &Site, span: Span) -> Span {
    let before = |token: &SyntaxToken| {
        std::iter::successors(token.prev_token(), SyntaxToken::prev_token)
            .find(|it| !it.kind().is_trivia())
    };
    let qualifier =
        |part: &SyntaxToken| before(&before(part).filter(|it| it.kind() == SyntaxKind::DOT)?);
    let own = site.root.token_at_offset(span.start()).right_biased();
    let first = std::iter::successors(own, qualifier).last();
    first.map_or(span, |it| it.text_range().cover(span))
}

fn mentions_in(site: &Site) -> Vec<Mention> {
    let tree = site.tree();
    let whole = |span, name| Mention {
        span,
        name,
        is_qualifier: false,
    };
    let mut found: Vec<Mention> = guarded_table(site)
        .map(|(span, name)| whole(span, name))
        .into_iter()
        .collect();
    for reference in &tree.references {
        if let Target::Table(name) = &reference.target {
            found.push(whole(
                with_qualifiers(site, reference.span),
                (**name).clone(),
            ));
        }
    }
    for reference in &tree.references {
        let Target::Source(source) = reference.target else {
            continue;
        };
        // Without an alias, a table is declared by its own name.
        let end = tree[source].declaration.map(|it| it.end());
        if let Some(table) = found.iter().find(|it| Some(it.span.end()) == end) {
            found.push(Mention {
                span: with_qualifiers(site, reference.span),
                name: table.name.clone(),
                is_qualifier: true,
            });
        }
    }
    let names = site.root.descendants().filter_map(ast::QualifiedName::cast);
    found.extend(names.filter_map(|name| schema_in(site, &name)));
    found
}

/// The schema that a name stands for, or that it puts before a stored function.
fn schema_in(site: &Site, name: &ast::QualifiedName) -> Option<Mention> {
    use SyntaxKind::*;
    let owner = name.syntax().parent()?;
    let says_schema = || {
        owner
            .children_with_tokens()
            .any(|it| it.kind() == SCHEMA_KW)
    };
    let mut parts: Vec<ast::Name> = name.parts().collect();
    match owner.kind() {
        CALL_EXPR | FUNCTION_DEF | DROP_FUNCTION => _ = parts.pop(),
        USE | SHOW_TABLES | SHOW_FUNCTIONS | SET_PATH => {}
        _ if says_schema() => {}
        _ => return None,
    }
    let keys: Vec<Name> = parts.iter().map(ast::Name::key).collect();
    let (catalog, schema) = site.schemas().session().schema_name(&keys)?;
    Some(Mention {
        span: parts
            .first()?
            .syntax()
            .text_range()
            .cover(parts.last()?.syntax().text_range()),
        name: TableName::new(catalog, schema, ""),
        is_qualifier: false,
    })
}

/// In the `CREATE` of a table that moves, calls its partitions as the new connector does.
fn rename_partitioning(job: &Move, site: &Site, plan: &mut FilePlan) {
    let Some((old, new)) = outcome::partitioning_keys(site.schemas(), job) else {
        return;
    };
    let keys = site
        .root
        .descendants()
        .filter_map(ast::Property::cast)
        .filter_map(|it| it.name());
    for key in keys.filter(|it| it.key() == old) {
        plan.edit(site, key.syntax().text_range(), new);
    }
}

/// Lists the old name where a syntax error or a string hides what it stands for.
fn add_doubts(job: &Move, site: &Site, plan: &mut FilePlan) {
    let text = site.statement.text(site.db);
    let takes_names = site.root.kind() == SyntaxKind::CALL || mentions(text, "information_schema");
    for span in words(text, job.old_word()) {
        let Some(token) = site.root.covering_element(span).into_token() else {
            continue;
        };
        // Schemas have names such as `sales`, which many a value has too.
        let may_name_it =
            !job.is_of_schema() || takes_names || text[span.end().into()..].starts_with('.');
        if token.kind() == SyntaxKind::STRING && may_name_it && !doubts::is_description(&token) {
            plan.doubt(site, span, Reason::InString);
        } else if token
            .parent_ancestors()
            .any(|it| it.kind() == SyntaxKind::ERROR)
        {
            plan.doubt(site, span, Reason::Unreadable);
        }
    }
}

/// Whether a place of the source is in a tag that gives a `ref` or a `source`.
fn is_in_relation_tag(db: &Db, file: SourceFile, place: TextRange) -> bool {
    let mut variants = semantics::variants(db, file).chain(other_branches(db, file));
    variants.any(|variant| {
        let rendered = variant.rendered;
        let mut pieces = rendered
            .map
            .pieces_in(TextRange::up_to(syntax::TextSize::of(&*rendered.sql)))
            .iter();
        pieces.any(|it| it.origin == template::Origin::Relation && it.source.contains_range(place))
    })
}
