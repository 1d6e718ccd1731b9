//! Makes a template that is being typed whole, so that an editor can go on helping.

use std::sync::Arc;

use text_size::TextRange;

use crate::scan::{Kind, Tag, scan};
use crate::{Flavor, Source, range, read};

/// One half-typed tag spoils itself and the tags that go on with its block.
const MAX_REPAIRS: usize = 6;

const BLOCKS: [&str; 7] = ["if", "for", "call", "filter", "with", "macro", "snapshot"];

/// The source with spaces for each tag that does not parse, and the missing ends of its blocks after it. So every offset
/// keeps its meaning. `None` if that gives no valid template.
pub fn made_whole(source: &str) -> Option<Arc<str>> {
    let mut text = source.to_owned();
    for _ in 0..MAX_REPAIRS {
        let tags = scan(&text, true);
        if let Some(unclosed) = tags.iter().find(|tag| tag.kind == Kind::Unclosed) {
            let start = usize::from(unclosed.range.start());
            let length = text[start..]
                .find(['\n', '\r'])
                .unwrap_or(text.len() - start);
            blank(&mut text, range(start, start + length));
            continue;
        }
        let whole: Arc<str> = (text.clone() + &missing_ends(&text, &tags)).into();
        let Source::Invalid(error) = read(&whole, Flavor::Dbt) else {
            return Some(whole);
        };
        let faulty = tags
            .iter()
            .rfind(|tag| tag.range.start() <= error.range.start())?;
        blank(&mut text, faulty.range);
    }
    None
}

fn blank(text: &mut String, range: TextRange) {
    let space = |byte| {
        if matches!(byte, b'\n' | b'\r') {
            char::from(byte)
        } else {
            ' '
        }
    };
    let spaces: String = text[range].bytes().map(space).collect();
    text.replace_range(std::ops::Range::<usize>::from(range), &spaces);
}

fn missing_ends(text: &str, tags: &[Tag]) -> String {
    let mut open = Vec::new();
    for tag in tags {
        let (word, _) = tag.words(text);
        let opens_block = BLOCKS.contains(&word) || word == "set" && !text[tag.range].contains('=');
        if opens_block {
            open.push(word);
        } else {
            open.pop_if(|block| word.strip_prefix("end") == Some(*block));
        }
    }
    open.iter()
        .rev()
        .map(|block| format!("\n{{% end{block} %}}"))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn open_blocks_are_closed_from_the_inside() {
        let source = "{% for a in b %}{% if a %}{% set c = 1 %}x";
        let expected = format!("{source}\n{{% endif %}}\n{{% endfor %}}");
        assert_eq!(made_whole(source).as_deref(), Some(&*expected));
    }

    #[test]
    fn a_half_typed_tag_becomes_spaces() {
        for (source, expected) in [
            ("a {{ é(\nb {{ c }}", "a       \nb {{ c }}"),
            ("a {{ }} {{ c }}", "a       {{ c }}"),
            ("{% if %}a{% endif %}", "        a           "),
        ] {
            assert_eq!(made_whole(source).as_deref(), Some(expected));
        }
    }
}
