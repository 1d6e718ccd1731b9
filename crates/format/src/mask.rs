//! Lets a templated file parse as it is written: each tag stands in as a name or a comment of the same length.

use syntax::{Dialect, Parse, SyntaxNode, T, TextRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tag {
    pub range: TextRange,
    pub kind: TagKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TagKind {
    /// It may render as text.
    Value,
    /// It renders as nothing by itself.
    Control,
}

/// A value on a line of its own may be a whole clause or nothing at all, so it is also tried as a comment.
#[derive(Clone, Copy, PartialEq)]
enum LoneValues {
    Names,
    CommentsBeforeCode,
    Comments,
}

/// A block whose text becomes a value, such as a macro, is one tag: any space in it may count.
pub(crate) fn tags(source: &str) -> Vec<Tag> {
    let (mut tags, mut open): (Vec<Tag>, Vec<(&str, usize)>) = Default::default();
    for (start, _) in source.match_indices('{') {
        let (closer, kind) = match source.get(start..start + 2) {
            _ if tags
                .last()
                .is_some_and(|tag| usize::from(tag.range.end()) > start) =>
            {
                continue;
            }
            Some("{{") => ("}}", TagKind::Value),
            Some("{%") => ("%}", TagKind::Control),
            Some("{#") => ("#}", TagKind::Control),
            _ => continue,
        };
        let Some(length) = source[start + 2..].find(closer) else {
            break;
        };
        let mut range = TextRange::at((start as u32).into(), (length as u32 + 4).into());
        match capture_word(&source[range]).map(|word| (word, word.strip_prefix("end"))) {
            Some((word, None)) => open.push((word, tags.len())),
            Some((_, Some(word)))
                if let Some((_, first)) = open.pop_if(|(opener, _)| *opener == word) =>
            {
                range = range.cover(tags[first].range);
                tags.truncate(first);
            }
            _ => {}
        }
        tags.push(Tag { range, kind });
    }
    tags
}

/// The first word of a tag that opens or closes a block whose text becomes a value.
fn capture_word(tag: &str) -> Option<&str> {
    let inside = tag
        .strip_prefix("{%")?
        .trim_start_matches(['-', '+'])
        .trim_start();
    let word = inside.split(|c: char| !c.is_ascii_alphabetic()).next()?;
    let is_assignment = word == "set" && inside.split('|').next()?.contains('=');
    let captures = matches!(
        word.strip_prefix("end").unwrap_or(word),
        "set" | "macro" | "call" | "filter"
    );
    (captures && !is_assignment).then_some(word)
}

pub(crate) fn parse(source: &str, tags: &[Tag], dialect: Dialect) -> Parse {
    if tags.is_empty() {
        return syntax::parse_as(source, dialect);
    }
    let mut best = syntax::parse_as(&mask(source, tags, LoneValues::CommentsBeforeCode), dialect);
    for lone_values in [LoneValues::Comments, LoneValues::Names] {
        if !best.errors().is_empty() {
            let other = syntax::parse_as(&mask(source, tags, lone_values), dialect);
            best = if other.errors().len() < best.errors().len() {
                other
            } else {
                best
            };
        }
    }
    best
}

fn mask(source: &str, tags: &[Tag], lone_values: LoneValues) -> String {
    let mut masked = String::with_capacity(source.len());
    let mut has_code = false;
    for tag in tags {
        let (start, end) = (usize::from(tag.range.start()), usize::from(tag.range.end()));
        let between = &source[masked.len()..start];
        has_code |= between
            .lines()
            .map(str::trim)
            .any(|line| !line.is_empty() && !line.starts_with("--"));
        masked.push_str(between);
        let is_padding = |c: char| c.is_whitespace() && c != '\n';
        let before = source[..start].chars().rfind(|c| !is_padding(*c));
        let after = source[end..].chars().find(|c| !is_padding(*c));
        let is_alone = matches!((before, after), (None | Some('\n'), None | Some('\n')));
        let is_comment = match lone_values {
            _ if tag.kind == TagKind::Control => true,
            LoneValues::Names => false,
            LoneValues::CommentsBeforeCode => is_alone && !has_code,
            LoneValues::Comments => is_alone,
        };
        match (end - start)
            .checked_sub("/**/".len())
            .filter(|_| is_comment)
        {
            Some(filling) => masked.extend(["/*", &"_".repeat(filling), "*/"]),
            None => masked.push_str(&"_".repeat(end - start)),
        }
    }
    masked + &source[tags.last().map_or(0, |tag| tag.range.end().into())..]
}

/// Whether a statement has a driver's `%s` or `%(x)s` that reads as a modulus, as in `date %s`. A space would break it.
pub(crate) fn has_binding(source: &str, root: &SyntaxNode, statement: TextRange) -> bool {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    source[statement]
        .match_indices('%')
        .map(|(at, _)| usize::from(statement.start()) + at)
        .any(|at| {
            let rest = &source[at + 1..];
            let rest = rest
                .strip_prefix('(')
                .and_then(|it| it.trim_start_matches(is_word).strip_prefix(')'))
                .unwrap_or(rest);
            source[..at].ends_with(char::is_whitespace)
                && rest
                    .strip_prefix('s')
                    .is_some_and(|it| !it.starts_with(is_word))
                && root
                    .covering_element(TextRange::at((at as u32).into(), 1.into()))
                    .kind()
                    == T![%]
        })
}

/// Whether white space next to a control tag could split or join words of what is rendered. One at an end of
/// the statement has no word on its other side.
pub(crate) fn has_glued_tag(source: &str, tags: &[Tag], statement: TextRange) -> bool {
    let is_apart =
        |neighbour: Option<char>| neighbour.is_none_or(|c| c.is_whitespace() || "(),;".contains(c));
    let from = tags.partition_point(|tag| tag.range.end() <= statement.start());
    tags[from..]
        .iter()
        .take_while(|tag| tag.range.start() < statement.end())
        .any(|tag| {
            let (before, after) = (
                &source[..tag.range.start().into()],
                &source[tag.range.end().into()..],
            );
            tag.kind == TagKind::Control
                && !(is_apart(before.chars().next_back()) && is_apart(after.chars().next()))
        })
}
