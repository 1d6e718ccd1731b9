//! A diagnostic for a person, with the source that it is about.

use std::ops::Range;

use annotate_snippets::{
    Annotation, AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet,
};
use clap::builder::styling::AnsiColor;
use semantics::{Diagnostic, Fix, Safety, Severity};
use syntax::TextRange;
use workspace::Position;

use super::excerpt::Excerpt;
use super::{Checked, MAX_MESSAGE_BYTES, phrase};
use crate::terminal::harmless;

/// The later diagnostics of a file get one line each.
const MAX_SNIPPETS_A_FILE: usize = 50;
const MAX_RELATED: usize = 4;

/// Wider than any excerpt, which is already cut to size.
const RENDER_WIDTH: usize = 1000;

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub has_color: bool,
    pub has_brief_hints: bool,
}

pub(super) fn entries(file: &Checked<'_>, style: Style) -> Vec<String> {
    let renderer = if style.has_color {
        Renderer::styled()
    } else {
        Renderer::plain()
    }
    .term_width(RENDER_WIDTH);
    let (mut rest, mut shown): (Vec<_>, Vec<_>) = file
        .found
        .iter()
        .partition(|it| style.has_brief_hints && it.severity == Severity::Hint);
    rest.extend(shown.drain(shown.len().min(MAX_SNIPPETS_A_FILE)..));
    rest.sort_by_key(|diagnostic| diagnostic.range.start());
    let full = shown
        .iter()
        .map(|diagnostic| without_repeats(&renderer.render(&file.report(diagnostic))) + "\n\n");
    let brief = rest.iter().map(|diagnostic| file.line(diagnostic, style));
    full.chain(brief)
        .chain((!rest.is_empty()).then(|| "\n".into()))
        .collect()
}

/// One for each finding.
pub(super) fn lines(file: &Checked<'_>, style: Style) -> Vec<String> {
    file.found
        .iter()
        .map(|diagnostic| file.line(diagnostic, style))
        .collect()
}

impl Checked<'_> {
    fn line(&self, diagnostic: &Diagnostic, style: Style) -> String {
        let Diagnostic {
            code,
            severity,
            message,
            range,
            ..
        } = diagnostic;
        let color = match severity {
            Severity::Error => AnsiColor::Red,
            Severity::Warning => AnsiColor::Yellow,
            Severity::Info | Severity::Hint => AnsiColor::Green,
        };
        let paint = if style.has_color {
            color.on_default().bold()
        } else {
            Default::default()
        };
        let (path, Position { line, column }) =
            (harmless(self.path), self.lines.position(range.start()));
        format!(
            "{path}:{line}:{column}: {paint}{}[{code}]{paint:#}: {}\n",
            severity.name(),
            phrase(message)
        )
    }

    fn report(&self, diagnostic: &Diagnostic) -> Vec<Group<'_>> {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Info => Level::INFO,
            Severity::Hint => Level::NOTE.with_name("hint"),
        };
        let start = self.lines.position(diagnostic.range.start());
        let title = level
            .clone()
            .primary_title(phrase(&diagnostic.message))
            .id(diagnostic.code);
        // An excerpt may lack the start of its line, so the place is given apart from it.
        let head = title.element(
            Origin::path(harmless(self.path))
                .line(start.line)
                .char_column(start.column),
        );
        let snippets = self
            .snippets(diagnostic)
            .into_iter()
            .map(|it| Group::with_level(level.clone()).element(it));
        let help = diagnostic
            .help
            .iter()
            .map(|help| Group::with_title(Level::HELP.secondary_title(phrase(help))));
        // The one that `--fix` would take.
        let fix = diagnostic
            .fixes
            .iter()
            .find(|fix| fix.safety == Safety::Safe)
            .or(diagnostic.fixes.first());
        std::iter::once(head)
            .chain(snippets)
            .chain(help)
            .chain(fix.map(|fix| self.fix(fix)))
            .collect()
    }

    fn snippets<'s>(&self, diagnostic: &Diagnostic) -> Vec<Snippet<'s, Annotation<'s>>> {
        let range: Range<usize> = diagnostic.range.into();
        let related = &diagnostic.related[..diagnostic.related.len().min(MAX_RELATED)];
        let all = related
            .iter()
            .map(|it| it.range)
            .fold(diagnostic.range, TextRange::cover)
            .into();
        let together =
            Some(self.excerpt(&all)).filter(|it| it.find(&all).and(it.find(&range)).is_some());
        let excerpt = together.unwrap_or_else(|| self.excerpt(&range));
        let end = self.lines.position(range.end);
        let rest = excerpt
            .find(&range)
            .is_none()
            .then(|| format!("… up to {}:{}", end.line, end.column));
        let primary = AnnotationKind::Primary
            .span(excerpt.clamp(&range))
            .label(rest);
        let mut places = vec![(excerpt, vec![primary])];
        for related in related {
            let range = related.range.into();
            let index = places
                .iter()
                .position(|(excerpt, _)| excerpt.find(&range).is_some())
                .unwrap_or_else(|| {
                    places.push((self.excerpt(&range), Vec::new()));
                    places.len() - 1
                });
            let (excerpt, marks) = &mut places[index];
            marks.push(
                AnnotationKind::Context
                    .span(excerpt.clamp(&range))
                    .label(phrase(&related.message)),
            );
        }
        places
            .into_iter()
            .map(|(it, marks)| {
                Snippet::source(it.text)
                    .line_start(it.first_line)
                    .annotations(marks)
            })
            .collect()
    }

    fn fix(&self, fix: &Fix) -> Group<'_> {
        let name = if fix.safety == Safety::Safe {
            "safe fix"
        } else {
            "unsafe fix"
        };
        Level::HELP
            .with_name(name)
            .secondary_title(phrase(&fix.title))
            .elements(self.patch(fix))
    }

    /// `None` if it is too large to show.
    fn patch<'s>(&self, fix: &Fix) -> Option<Snippet<'s, Patch<'s>>> {
        if fix.edits.iter().map(|edit| edit.text.len()).sum::<usize>() > MAX_MESSAGE_BYTES {
            return None;
        }
        let excerpt = self.excerpt(
            &fix.edits
                .iter()
                .map(|edit| edit.range)
                .reduce(TextRange::cover)?
                .into(),
        );
        let patch = |edit: &syntax::TextEdit| {
            let lines: Vec<_> = edit
                .text
                .split('\n')
                .map(|line| harmless(line.trim_end_matches('\r')))
                .collect();
            Some(Patch::new(
                excerpt.find(&edit.range.into())?,
                lines.join("\n"),
            ))
        };
        let patches: Vec<Patch> = fix.edits.iter().map(patch).collect::<Option<_>>()?;
        Some(
            Snippet::source(excerpt.text)
                .line_start(excerpt.first_line)
                .patches(patches),
        )
    }

    fn excerpt(&self, range: &Range<usize>) -> Excerpt<'_> {
        Excerpt::around(self.source, &self.lines, range)
    }
}

/// The place and the first excerpt each bring an empty margin line.
fn without_repeats(rendered: &str) -> String {
    let mut lines: Vec<&str> = rendered.lines().collect();
    lines.dedup();
    lines.join("\n")
}
