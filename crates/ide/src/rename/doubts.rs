//! The places that may stand for what is renamed, and that are left as they are.

use std::fmt;

use catalog::TableName;
use rustc_hash::FxHashSet;
use semantics::tree::{Origin, Span, Target};
use semantics::{Db, SourceFile};
use syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize};

use super::Job;
use crate::bindings::{Binder, Occurrence, Symbol, key_at};
use crate::site::{Site, other_branches};
use crate::words::words;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// A file of the project or a draft of it, with the lines that the rename leaves.
    pub file: SourceFile,
    pub range: TextRange,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    UnknownTable,
    Unqualified,
    Unresolved,
    Unreadable,
    Generated,
    InTemplate,
    Hole,
    OpenClause,
    InString,
    InYaml,
    Star,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Reason::UnknownTable => {
                "it may be this column, or one of a table whose definition is not known"
            }
            Reason::Unqualified => "it may be this table, but its catalog or schema is not known",
            Reason::Unresolved => {
                "the statement has an error, so it is not known what the name stands for"
            }
            Reason::Unreadable => "a syntax error hides what the name stands for",
            Reason::Generated => "a template generates the name, so it must be changed there",
            Reason::InTemplate => "the name is in a template's tag, or in text that it leaves out",
            Reason::Hole => {
                "what a template puts in this select list is not known, and may have the name"
            }
            Reason::OpenClause => "a value from outside gives SQL here, which may have the name",
            Reason::InString => "the name is in a string",
            Reason::InYaml => "dbt's YAML has the name here too, and it was left as it is",
            Reason::Star => {
                "the column's new name shows in the result, as its `*` cannot be written out"
            }
        })
    }
}

/// `occurrences` are those of the old name, whatever they are bound to.
pub(super) fn in_statement<'db>(
    job: &Job<'db>,
    site: &Site<'db>,
    binder: &mut Binder<'_, 'db>,
    occurrences: &[Occurrence<'db>],
) -> Vec<(Span, Reason)> {
    if matches!(job.symbol, Symbol::Local(home, _) if home != site.statement) {
        return Vec::new();
    }
    let tree = site.tree();
    let text = site.statement.text(site.db);
    let may_be_it = |occurrence: &&Occurrence| match (&occurrence.symbol, &job.symbol) {
        (Symbol::Table(one), Symbol::Table(other))
        | (Symbol::Column(one, _), Symbol::Column(other, _)) => one != other && one.may_be(other),
        _ => false,
    };
    let mut found: Vec<_> = occurrences
        .iter()
        .filter(may_be_it)
        .map(|it| (it.span, Reason::Unqualified))
        .collect();
    let is_near = job.carriers.is_empty()
        || job
            .carriers
            .iter()
            .any(|it| words(text, &it.table).next().is_some());
    let is_broken = site.statement.is_broken(site.db);
    if !is_near && !is_broken {
        return found;
    }
    if tree
        .table_scans()
        .any(|(_, scan)| job.carriers.iter().any(|it| it.may_be(&scan.name)))
    {
        for reference in &tree.references {
            if let Target::Column(column) = reference.target
                && binder
                    .name_path(column)
                    .last()
                    .is_some_and(|id| matches!(tree[id].origin, Origin::Unknown(_)))
                && key_at(site, reference.span) == job.old
                && binder.column(column).is_none()
            {
                found.push((reference.span, Reason::UnknownTable));
            }
        }
        found.extend(holes_in_select_lists(site).map(|span| (span, Reason::Hole)));
    }
    let is_faulty = is_broken || site.analysis.has_errors();
    let bound: FxHashSet<TextSize> = occurrences.iter().map(|it| it.span.start()).collect();
    for span in words(text, &job.old).filter(|span| !bound.contains(&span.start())) {
        let Some(token) = site.root.covering_element(span).into_token() else {
            continue;
        };
        let is_name = || {
            !bound.contains(&token.text_range().start())
                && key_at(site, token.text_range()) == job.old
        };
        let reason = match token.kind() {
            SyntaxKind::STRING | SyntaxKind::UNICODE_STRING | SyntaxKind::DOLLAR_STRING => {
                (!is_description(&token)).then_some(Reason::InString)
            }
            _ if !is_faulty || !is_name() => None,
            _ if token
                .parent_ancestors()
                .any(|node| node.kind() == SyntaxKind::ERROR) =>
            {
                Some(Reason::Unreadable)
            }
            SyntaxKind::IDENT | SyntaxKind::QUOTED_IDENT => Some(Reason::Unresolved),
            _ => None,
        };
        found.extend(reason.map(|reason| (span, reason)));
    }
    found
}

fn holes_in_select_lists<'a>(site: &'a Site) -> impl Iterator<Item = Span> + 'a {
    let map = &site.statement.variant(site.db).rendered.map;
    let whole = site.root.text_range() + site.start;
    let holes = map
        .pieces_in(whole)
        .iter()
        .filter(|piece| piece.origin == template::Origin::Hole);
    let is_item = |span: &Span| {
        let item = site
            .root
            .covering_element(*span)
            .ancestors()
            .find(|it| it.text_range() != *span || it.kind() == SyntaxKind::SELECT_EXPR);
        item.is_some_and(|it| it.text_range() == *span || it.kind() == SyntaxKind::SELECT_CLAUSE)
    };
    holes
        .filter_map(move |piece| Some(piece.sql.intersect(whole)? - site.start))
        .filter(is_item)
}

/// The tags that may give a whole condition or clause, in statements that read the column's table.
fn open_clauses(db: &Db, job: &Job, file: SourceFile) -> Vec<Doubt> {
    let mut found: Vec<Doubt> = Vec::new();
    if !matches!(job.symbol, Symbol::Column(..)) {
        return found;
    }
    let is_carrier = |name: &TableName| job.carriers.iter().any(|it| it.may_be(name));
    let reads_table = |variant: semantics::Variant<'_>| {
        let mut analyses = variant
            .statements
            .iter()
            .map(|it| semantics::analyze(db, it.statement));
        analyses.any(|it| {
            it.tree
                .table_scans()
                .any(|(_, scan)| is_carrier(&scan.name))
        })
    };
    if !semantics::variants(db, file).any(reads_table) {
        return found;
    }
    for variant in semantics::general_variants(db, file) {
        let root = variant.parse().syntax();
        for hole in variant
            .rendered
            .holes
            .iter()
            .filter(|hole| !rewrite::is_contained(variant, hole))
        {
            // A select item has a reason of its own.
            let is_item = root
                .covering_element(hole.range)
                .ancestors()
                .any(|it| it.kind() == SyntaxKind::SELECT_CLAUSE);
            let range = variant.rendered.map.to_source(hole.range);
            if !is_item && found.iter().all(|it| it.range != range) {
                found.push(Doubt {
                    file,
                    range,
                    reason: Reason::OpenClause,
                });
            }
        }
    }
    found
}

/// The mentions in a file's source that do not reach its SQL as they are.
pub(super) fn in_templates(db: &Db, job: &Job, file: SourceFile) -> Vec<Doubt> {
    if file.is_foreign(db) {
        return Vec::new();
    }
    let source = file.text(db);
    // Outside its strings of SQL, a host has names of its own.
    if file.host(db).is_some() || *source == semantics::render(db, file).sql {
        return Vec::new();
    }
    let is_seen = |offset| {
        let mut variants = semantics::variants(db, file).chain(other_branches(db, file));
        variants.any(|variant| variant.rendered.map.to_sql(offset).is_some())
    };
    let hidden = words(source, &job.old).filter(|range| !is_seen(range.start()));
    hidden
        .map(|range| Doubt {
            file,
            range,
            reason: Reason::InTemplate,
        })
        .chain(open_clauses(db, job, file))
        .collect()
}

/// The mentions in text that the parser could not take for a statement at all.
pub(super) fn between_statements(db: &Db, job: &Job, file: SourceFile) -> Vec<Doubt> {
    let rendered = semantics::render(db, file);
    let is_lost = |range: &TextRange| {
        let owner = semantics::statement_at(db, file, range.start());
        owner.is_none_or(|it| !it.range.contains_range(*range))
            && !semantics::parse(db, file)
                .syntax()
                .covering_element(*range)
                .kind()
                .is_trivia()
    };
    let lost = words(&rendered.sql, &job.old)
        .filter(|_| !matches!(job.symbol, Symbol::Local(..)))
        .filter(is_lost);
    lost.map(|range| Doubt {
        file,
        range: rendered.map.to_source(range),
        reason: Reason::Unreadable,
    })
    .collect()
}

pub(super) fn is_description(string: &SyntaxToken) -> bool {
    let owner = string.parent_ancestors().nth(1);
    owner.is_some_and(|it| {
        matches!(
            it.kind(),
            SyntaxKind::COMMENT_CLAUSE | SyntaxKind::COMMENT_ON
        )
    })
}
