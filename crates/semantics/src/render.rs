//! Takes a file from its source to one or more variants of SQL.
//!
//! A file has two renderings. The ordinary one takes the configured values, and is what errors and lints are about. The
//! general one takes all such values to be unknown, so whatever can be concluded from it holds in every run. An edit is
//! safe only if the general rendering leads to it too.

mod fill;
mod host;

use std::sync::Arc;
use syntax::TextSize;

use catalog::{Dialect, TableName};
pub(crate) use fill::mentions_filler;
use serde_json::{Map, Value as Json};
use syntax::TextRange;
use template::{Context, Flavor, Origin, Source, SourceMap};

use crate::dbt::{self, DbtNode, Host, Purpose};
use crate::{Db, Diagnostic, Engine, ErrorCode, Severity, SourceFile};

const FOREIGN_DIALECT: &str = "foreign-dialect";
pub const TEMPLATE_ERROR: &str = "template-error";

/// What the configuration says about templates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Templates {
    /// `None` leaves it to each file's text.
    pub is_enabled: Option<bool>,
    pub values: Map<String, Json>,
    /// Which strings of other languages are SQL.
    pub embedded: embedded::Settings,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rendering {
    /// Never empty. The first is the full build, with each unknown condition true.
    pub variants: Vec<Rendered>,
    /// Why it gives no SQL.
    pub skipped: Option<Skipped>,
    /// With ranges in the source.
    pub errors: Vec<Diagnostic>,
    pub is_template: bool,
    /// Some of its text is in no variant.
    pub has_unseen_text: bool,
    /// It has more variants than these.
    pub is_cut_short: bool,
    /// It took a configured value or a loop's count, which its general rendering does not.
    pub reads_sample: bool,
    /// What its `ref`s, `source`s and `this` stand for.
    pub relations: Vec<(TableName, DbtNode)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skipped {
    /// The template has an error.
    Invalid,
    /// Too much of it is not known.
    Unknown,
    /// dbt does not build it for this adapter.
    Disabled,
    /// It holds dbt's macros, which are checked where they are called.
    Macros,
    /// It is for another engine.
    Foreign,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rendered {
    pub sql: Arc<str>,
    pub map: SourceMap,
    /// The statements that do not parse near a hole, in order. Nothing is reported in them.
    pub unread: Vec<TextRange>,
    /// The side of dbt's `is_incremental()` that it took.
    pub is_incremental: bool,
    /// It took a side of a condition that is not known.
    pub is_guessed: bool,
    /// It took a list that is not known to be empty.
    pub skips_loop: bool,
    /// In order.
    pub holes: Vec<Hole>,
    /// That of its strings, in a file of another language.
    pub dialect: Option<Dialect>,
    /// The places in the SQL from which on a host gives the catalog and the schema, in order.
    pub(crate) defaults: Vec<(TextSize, host::Defaults)>,
    /// With ranges in the SQL.
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) spare_parse: crate::parsed::SpareParse,
}

/// Text of the SQL that stands for something that is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hole {
    pub range: TextRange,
    pub kind: HoleKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum HoleKind {
    /// Part of a string, a quoted name or a comment.
    Quoted,
    /// Like `Quoted`, in a file that may be no template at all. Its text is the file's own.
    QuotedAsWritten,
    /// A name, a literal or an expression.
    Operand,
    /// Anything else: further terms, further clauses, or nothing.
    Clause,
}

impl Hole {
    pub fn is_quoted(&self) -> bool {
        matches!(self.kind, HoleKind::Quoted | HoleKind::QuotedAsWritten)
    }
}

impl Rendered {
    fn as_written(text: &Arc<str>, map: SourceMap) -> Rendered {
        let tags = map
            .pieces()
            .iter()
            .filter(|piece| piece.origin == Origin::QuotedHole);
        Rendered {
            holes: tags
                .map(|piece| Hole {
                    range: piece.sql,
                    kind: HoleKind::QuotedAsWritten,
                })
                .collect(),
            sql: text.clone(),
            map,
            ..Rendered::default()
        }
    }

    pub fn is_unread(&self, range: TextRange) -> bool {
        let begun = self
            .unread
            .partition_point(|unread| unread.start() <= range.start());
        self.unread[..begun]
            .last()
            .is_some_and(|unread| unread.contains_inclusive(range.start()))
    }

    /// Those that share text with a range, or touch it.
    pub fn holes_at(&self, range: TextRange) -> &[Hole] {
        let first = self
            .holes
            .partition_point(|hole| hole.range.end() < range.start());
        let end = self
            .holes
            .partition_point(|hole| hole.range.start() <= range.end());
        &self.holes[first..end.max(first)]
    }

    /// Whether any text of a range came about in one of some ways.
    pub fn has(&self, range: TextRange, origins: &[Origin]) -> bool {
        self.map
            .pieces_in(range)
            .iter()
            .any(|piece| origins.contains(&piece.origin))
    }
}

impl Rendering {
    fn plain(rendered: Rendered) -> Rendering {
        Rendering {
            variants: vec![rendered],
            ..Rendering::default()
        }
    }

    fn skipped(reason: Skipped, errors: impl IntoIterator<Item = template::Error>) -> Rendering {
        let diagnostic = |error: template::Error| {
            Diagnostic::new(TEMPLATE_ERROR, Severity::Error, error.range, error.message)
        };
        let errors = errors.into_iter().map(diagnostic).collect();
        Rendering {
            skipped: Some(reason),
            errors,
            is_template: true,
            ..Rendering::plain(Rendered::default())
        }
    }

    fn foreign(message: Option<&str>) -> Rendering {
        let info = |message| {
            Diagnostic::new(
                FOREIGN_DIALECT,
                Severity::Info,
                TextRange::default(),
                message,
            )
        };
        Rendering {
            errors: message.map(info).into_iter().collect(),
            ..Rendering::skipped(Skipped::Foreign, None)
        }
    }

    /// Whether another run may give SQL that these variants do not spell out.
    pub fn may_vary(&self) -> bool {
        let is_open = |variant: &Rendered| variant.is_guessed || !variant.holes.is_empty();
        self.reads_sample || self.is_cut_short || self.variants.iter().any(is_open)
    }

    /// Whether its variants show all of the file's text, and every way through it that is tried.
    pub fn is_complete(&self) -> bool {
        !self.has_unseen_text && !self.is_cut_short
    }
}

/// The first variant.
pub fn render(db: &Db, file: SourceFile) -> &Rendered {
    &rendering(db, file).variants[0]
}

#[salsa::tracked(lru = 1_000_000_000)]
pub fn rendering(db: &dyn salsa::Database, file: SourceFile) -> Rendering {
    render_file(db, file, false)
}

/// A query of its own, so that typing in a file does not work out its tables again.
#[salsa::tracked(returns(copy))]
pub(crate) fn reads_sample(db: &dyn salsa::Database, file: SourceFile) -> bool {
    rendering(db, file).reads_sample
}

/// The rendering that takes no configured value. For most files it is the ordinary one.
pub fn general_rendering(db: &Db, file: SourceFile) -> &Rendering {
    match rendering(db, file) {
        ordinary if ordinary.reads_sample => rendering_without_samples(db, file),
        ordinary => ordinary,
    }
}

#[salsa::tracked(lru = 1_000_000_000)]
fn rendering_without_samples(db: &dyn salsa::Database, file: SourceFile) -> Rendering {
    render_file(db, file, true)
}

/// Runs each query that holds a rendering of a file, for [`crate::memory`].
pub(crate) fn run_again(db: &Db, file: SourceFile) {
    rendering_without_samples(db, file);
    dbt::source(db, file);
}

/// For [`crate::memory`].
pub(crate) fn keep_at_most(db: &mut crate::Database, count: usize) {
    rendering::set_lru_capacity(db, count);
    rendering_without_samples::set_lru_capacity(db, count);
}

fn render_file(db: &Db, file: SourceFile, is_general: bool) -> Rendering {
    if file.is_being_freed(db) {
        return Rendering::plain(Rendered::default());
    }
    let text = file.text(db);
    if let Engine::Foreign(message) = file.engine(db) {
        return Rendering::foreign(message.as_deref());
    }
    let project = file.project(db);
    let Templates {
        is_enabled, values, ..
    } = project.templates(db);
    if let Some(host) = file.host(db) {
        return host::render(
            db,
            file,
            host,
            Context {
                values,
                dbt: None,
                is_general,
            },
        );
    }
    let Some(role) = file.role(db) else {
        let is_likely =
            *is_enabled == Some(true) || !values.is_empty() || file.dialect(db) == Dialect::Dune;
        let flavor = if is_likely {
            Flavor::Templated
        } else {
            Flavor::Unknown
        };
        let source = if *is_enabled == Some(false) {
            Source::Plain
        } else {
            template::read(text, flavor)
        };
        // A script's patches need its tags as holes, even those in quotes.
        let source = match source {
            Source::Doubtful(_) if !template::script::patches(text).is_empty() => {
                template::read(text, Flavor::Templated)
            }
            other => other,
        };
        return from_source(
            text,
            file.grammar(db, None),
            &source,
            Context {
                values,
                dbt: None,
                is_general,
            },
        );
    };
    match role.purpose {
        Purpose::Macros => Rendering::skipped(
            Skipped::Macros,
            dbt::macros(db, file).iter().filter_map(|it| it.error()),
        ),
        Purpose::Document => Rendering::skipped(Skipped::Unknown, None),
        Purpose::Node(node) if !node.is_enabled(db) => Rendering::skipped(Skipped::Disabled, None),
        _ => {
            let host = Host::of_file(db, role);
            let rendering = from_source(
                text,
                file.grammar(db, None),
                dbt::source(db, file),
                Context {
                    is_general,
                    ..host.context()
                },
            );
            Rendering {
                relations: host.into_relations(),
                ..rendering
            }
        }
    }
}

pub(crate) fn from_source(
    text: &Arc<str>,
    grammar: syntax::Grammar,
    source: &Source,
    context: Context<'_>,
) -> Rendering {
    // dbt sends a model as it is. Any other file may go through a client or through SQLMesh.
    let is_script = context.dbt.is_none();
    let expanded = match source {
        Source::Plain if is_script && !template::script::patches(text).is_empty() => {
            Ok(template::Variants {
                expansions: vec![template::Expansion::verbatim(text)],
                ..template::Variants::default()
            })
        }
        Source::Plain => {
            return Rendering::plain(Rendered::as_written(text, SourceMap::identity(text)));
        }
        Source::Doubtful(map) => {
            return Rendering {
                is_template: true,
                ..Rendering::plain(Rendered::as_written(text, map.clone()))
            };
        }
        Source::Template(template) => template::expand(template, context),
        Source::Invalid(error) => Err(error.clone()),
    };
    let template::Variants {
        expansions,
        has_unseen_text,
        is_cut_short,
        reads_sample,
    } = match expanded {
        Ok(variants) if variants.expansions.is_empty() => {
            return Rendering::skipped(Skipped::Unknown, None);
        }
        Ok(variants) => variants,
        Err(error) => return Rendering::skipped(Skipped::Invalid, Some(error)),
    };
    let mut rendering = Rendering {
        is_template: true,
        has_unseen_text,
        is_cut_short,
        reads_sample,
        ..Rendering::default()
    };
    for mut expansion in expansions {
        let patches = if is_script {
            template::script::patches(expansion.text())
        } else {
            Vec::new()
        };
        if !patches.is_empty() {
            expansion = expansion.patched(&patches);
        }
        let mut rendered = fill::fill(&expansion, text, is_cut_short, grammar);
        for missing in &expansion.missing {
            let error =
                |range| Diagnostic::error(ErrorCode::TableNotFound, range, &missing.message);
            match rendered
                .map
                .pieces()
                .iter()
                .find(|piece| piece.source == missing.range)
            {
                Some(piece) => rendered.errors.push(error(piece.sql)),
                None if !expansion.is_guessed => rendering.errors.push(error(missing.range)),
                None => {}
            }
        }
        rendering.variants.push(rendered);
    }
    // Each `:x` or `%s` turned out to be SQL.
    if matches!(&rendering.variants[..], [only] if only.sql == *text) {
        rendering.is_template = false;
    }
    rendering
}
