//! Lays out the SQL in the strings of a Python, notebook, YAML or Terraform file.
//!
//! Each gap between two tokens and each keyword is an edit of its own, so what the host fills in stays as it is written.

use embedded::{Host, Mapped, Settings, Unit};
use format::{Formatted, Left, Options, Reason};
use syntax::{Dialect, SyntaxKind, TextEdit, TextRange, TextSize};

pub(crate) fn formatted(
    host: Host,
    source: &str,
    settings: &Settings,
    options: &Options,
) -> Formatted {
    let units = host.units(source, settings).unwrap_or_default();
    let mut edits = Vec::new();
    let mut left = Vec::new();
    for unit in units
        .iter()
        .filter(|unit| has_lines_of_its_own(host, &unit.sql))
    {
        match unit_edits(unit, options) {
            Ok(own) => edits.extend(own),
            // It may be no SQL at all.
            Err(_) if unit.is_guessed => {}
            Err(reason) => {
                let offset = unit.sql.map.to_source(TextRange::default()).start();
                left.push(Left { offset, reason });
            }
        }
    }
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    // One string may be sent to two connections.
    edits.dedup_by_key(|edit| edit.range);
    let mut text = source.to_owned();
    for edit in edits.iter().rev() {
        let mut range = std::ops::Range::<usize>::from(edit.range);
        // The indent of a YAML block is no part of its string, but goes with the line end before it.
        if source[range.clone()].contains('\n') {
            range.end = source.len() - source[range.end..].trim_start_matches(' ').len();
        }
        text.replace_range(range, &edit.text);
    }
    Formatted { text, left }
}

/// Whether it has several lines, and its host writes a new one as such and not as `\n`.
fn has_lines_of_its_own(host: Host, sql: &Mapped) -> bool {
    let Some(line_end) = sql.text.trim_end().find('\n') else {
        return false;
    };
    let place = TextRange::empty(TextSize::of(&sql.text[..line_end]));
    // A notebook is JSON, which escapes every line end once.
    let is_plain =
        |written: &str| !written.contains('\\') || host == Host::Notebook && written == r"\n";
    sql.map
        .edit(place, "\n")
        .is_some_and(|(_, written)| is_plain(&written))
}

fn unit_edits(unit: &Unit, options: &Options) -> Result<Vec<TextEdit>, Reason> {
    let old = &unit.sql.text;
    let before = &old[..old.len() - old.trim_start().len()];
    let indent = before.rsplit('\n').next().unwrap_or_default();
    let dialect = unit.target.dialect.unwrap_or(options.dialect);
    let options = Options {
        width: options
            .width
            .saturating_sub(indent.len())
            .max(options.width / 2),
        dialect,
        ..options.clone()
    };
    let laid_out = format::format(old.trim(), &options);
    if let Some(left) = laid_out.left.first() {
        return Err(left.reason);
    }
    let new = &laid_out.text;
    let old_tokens = tokens(old, dialect);
    let new_tokens = tokens(new, dialect);
    let is_same = |(a, b): (&TextRange, &TextRange)| old[*a].eq_ignore_ascii_case(&new[*b]);
    if old_tokens.len() != new_tokens.len() || !old_tokens.iter().zip(&new_tokens).all(is_same) {
        return Err(Reason::UnfitString);
    }

    let words = old_tokens
        .iter()
        .zip(&new_tokens)
        .map(|(old, written)| (*old, new[*written].to_owned()));
    let gap = |pair: &[TextRange]| TextRange::new(pair[0].end(), pair[1].start());
    let gaps = old_tokens.windows(2).zip(new_tokens.windows(2));
    let gaps = gaps.map(|(old, written)| (gap(old), indented(&new[gap(written)], indent)));
    let edit = |(range, text): (TextRange, String)| {
        let (range, text) = unit.sql.map.edit(range, &text).ok_or(Reason::UnfitString)?;
        Ok(TextEdit { range, text })
    };
    let is_changed = |(range, text): &(TextRange, String)| {
        old[*range].replace('\r', "") != text.replace('\r', "")
    };
    words.chain(gaps).filter(is_changed).map(edit).collect()
}

/// With the comments.
fn tokens(sql: &str, dialect: Dialect) -> Vec<TextRange> {
    let all = syntax::tokens(sql, dialect).tokens.into_iter();
    all.filter(|(kind, _)| *kind != SyntaxKind::WHITESPACE)
        .map(|(_, range)| range)
        .collect()
}

/// Only the last line of a gap gets the indent, as the others are empty.
fn indented(gap: &str, indent: &str) -> String {
    match gap.rsplit_once('\n') {
        Some((empty_lines, own)) => format!("{empty_lines}\n{indent}{own}"),
        None => gap.to_owned(),
    }
}
