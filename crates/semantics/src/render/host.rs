//! Renders a Python, notebook, YAML or Terraform file: its strings of SQL, one after another, with a `;` between.
//!
//! A variant is parsed as one text. So the strings for another dialect go in a variant of their own, and so do a template's
//! later renderings, and a string with a quote that never ends.

use std::sync::Arc;

use catalog::{Dialect, Name};
use embedded::{Given, Host, Unit};
use syntax::{TextRange, TextSize};
use template::{Context, Flavor, Origin, Source, SourceMap};

use super::{Hole, Rendered, Rendering, fill};
use crate::{Db, Session, SourceFile};

const SEPARATOR: &str = "\n;\n";

/// What a call or a connection says of where a bare table name leads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Defaults {
    catalog: Given,
    schema: Given,
}

impl Defaults {
    pub(crate) fn apply(&self, session: &mut Session) {
        for (given, name) in [
            (&self.catalog, &mut session.catalog),
            (&self.schema, &mut session.schema),
        ] {
            match given {
                Given::No => {}
                Given::Unknown => *name = Name::default(),
                Given::Name(written) => *name = written.to_lowercase().into(),
            }
        }
    }
}

/// What the strings of one variant have in common.
#[derive(PartialEq)]
struct Group {
    dialect: Dialect,
    /// Which of each template's renderings it has.
    rendering: usize,
    /// The index of its only string, if that would swallow the next.
    alone: Option<usize>,
}

pub(super) fn render(db: &Db, file: SourceFile, host: Host, context: Context<'_>) -> Rendering {
    let settings = &file.project(db).templates(db).embedded;
    let units = host.units(file.text(db), settings).unwrap_or_default();
    let mut rendering = Rendering {
        is_template: true,
        ..Rendering::default()
    };
    let mut groups: Vec<(Group, String, Rendered)> = Vec::new();
    for (index, unit) in units.iter().enumerate() {
        let is_settled = file.settings(db).is_dialect_chosen && !unit.target.is_stated;
        let dialect = unit
            .target
            .dialect
            .filter(|_| !is_settled)
            .unwrap_or(file.dialect(db));
        let variants = expand(unit, dialect, context, &mut rendering);
        if unit.is_guessed
            && !variants
                .first()
                .is_some_and(|it| syntax::parse_as(&it.sql, dialect).errors().is_empty())
        {
            continue;
        }
        for (number, own) in variants.iter().enumerate() {
            let is_open = syntax::tokens(&own.sql, dialect).has_unclosed;
            let group = Group {
                dialect,
                rendering: number,
                alone: is_open.then_some(index),
            };
            let place = groups
                .iter()
                .position(|(other, ..)| *other == group)
                .unwrap_or_else(|| {
                    let empty = Rendered {
                        dialect: Some(dialect),
                        ..Rendered::default()
                    };
                    groups.push((group, String::new(), empty));
                    groups.len() - 1
                });
            let (_, sql, whole) = &mut groups[place];
            append(sql, whole, own, unit);
        }
    }
    // Definitions, lineage and search read only the first variant, so it is the fullest.
    groups.sort_by_key(|(group, sql, _)| (group.rendering, std::cmp::Reverse(sql.len())));
    let finish = |(_, sql, whole): (Group, String, Rendered)| Rendered {
        sql: sql.into(),
        ..whole
    };
    rendering.variants = groups.into_iter().map(finish).collect();
    if rendering.variants.is_empty() {
        rendering.variants.push(Rendered::default());
    }
    rendering
}

/// The renderings of one string, each with a map to the string. There are none if it is a template that does not render,
/// as braces may mean something else to the program.
fn expand(
    unit: &Unit,
    dialect: Dialect,
    context: Context<'_>,
    rendering: &mut Rendering,
) -> Vec<Rendered> {
    let text: Arc<str> = unit.sql.text.as_str().into();
    let variants = match template::read(&text, Flavor::Templated) {
        Source::Plain => return vec![Rendered::as_written(&text, SourceMap::identity(&text))],
        Source::Doubtful(map) => return vec![Rendered::as_written(&text, map)],
        Source::Template(template) => template::expand(&template, context).unwrap_or_default(),
        Source::Invalid(_) => return Vec::new(),
    };
    rendering.has_unseen_text |= variants.has_unseen_text;
    rendering.is_cut_short |= variants.is_cut_short;
    rendering.reads_sample |= variants.reads_sample;
    let fill = |expansion| fill::fill(expansion, &text, variants.is_cut_short, dialect.into());
    variants.expansions.iter().map(fill).collect()
}

fn append(sql: &mut String, whole: &mut Rendered, own: &Rendered, unit: &Unit) {
    if let Some(last) = whole.map.pieces().last() {
        sql.push_str(SEPARATOR);
        whole.map.push(
            TextSize::of(SEPARATOR),
            TextRange::empty(last.source.end()),
            Origin::Copied,
        );
    }
    let start = TextSize::of(&*sql);
    sql.push_str(&own.sql);
    whole.map.append(&own.map.through(&unit.sql.map));
    whole
        .unread
        .extend(own.unread.iter().map(|range| *range + start));
    whole.holes.extend(own.holes.iter().map(|hole| Hole {
        range: hole.range + start,
        ..*hole
    }));
    whole.is_guessed |= own.is_guessed;
    let defaults = Defaults {
        catalog: unit.target.catalog.clone(),
        schema: unit.target.schema.clone(),
    };
    // Strings for one connection share its session, so a `USE` in one holds for the next.
    if whole
        .defaults
        .last()
        .is_none_or(|(_, last)| *last != defaults)
    {
        whole.defaults.push((start, defaults));
    }
}
