//! Builds nodes from the parser's events.

use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, Parser, ScalarStyle, Span};
use text_size::{TextRange, TextSize};

use crate::spaced::{Spaced, quoted_length};
use crate::{Node, Value};

/// Walks over nodes recurse.
const MAX_DEPTH: usize = 100;
/// A few lines of aliases to aliases can stand for billions of nodes.
const MAX_ALIASED_NODES: usize = 2_000_000;
/// The text is parsed again each time that spaces are added.
const MAX_REPARSED_BYTES: usize = 32 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub offset: TextSize,
    pub message: String,
}

/// The first document of a text. An empty text is null.
pub fn parse(source: &str) -> Result<Node, Error> {
    let mut spaced = Spaced::new(source);
    let mut parsed_bytes = 0;
    let mut mended_places = FxHashSet::default();
    loop {
        parsed_bytes += spaced.text.len();
        let mut loader = Loader::new(source, &spaced);
        let mut events = Parser::new_from_str(&spaced.text);
        let failure = loop {
            match events.next() {
                None => return Ok(Node::default()),
                Some(Err(failure)) => break failure,
                Some(Ok((event, span))) => {
                    if let Some(root) = loader.take(event, span)? {
                        return Ok(root);
                    }
                }
            }
        };
        drop(events);
        let offset = spaced.source_offset(*failure.marker());
        // Where spaces have not helped once, more will not. An unclosed quote would ask for them without end.
        if parsed_bytes < MAX_REPARSED_BYTES
            && mended_places.insert(offset)
            && let Some(mended) = spaced.mended(&failure)
        {
            spaced = mended;
            continue;
        }
        return Err(Error {
            offset,
            message: failure.info().to_owned(),
        });
    }
}

/// A node, with what it would amount to if its aliases were written out.
#[derive(Clone)]
struct Measured {
    node: Node,
    nodes: usize,
    depth: usize,
}

/// A list or a mapping whose end has not come yet. A mapping's children are keys and values in turn.
struct Open {
    start: TextSize,
    anchor: usize,
    children: Vec<Node>,
    nodes: usize,
    depth: usize,
}

struct Loader<'a> {
    text: &'a str,
    spaced: &'a Spaced<'a>,
    open: Vec<Open>,
    anchors: FxHashMap<usize, Measured>,
    aliased_nodes: usize,
}

impl<'a> Loader<'a> {
    fn new(text: &'a str, spaced: &'a Spaced<'a>) -> Loader<'a> {
        Loader {
            text,
            spaced,
            open: Vec::new(),
            anchors: FxHashMap::default(),
            aliased_nodes: 0,
        }
    }

    /// Gives the root once it is whole.
    fn take(&mut self, event: Event<'_>, span: Span) -> Result<Option<Node>, Error> {
        let start = self.spaced.source_offset(span.start);
        let range = TextRange::new(start, self.spaced.source_offset(span.end).max(start));
        let error = |message: &str| Error {
            offset: start,
            message: message.to_owned(),
        };
        let (done, anchor) = match event {
            Event::Scalar(text, style, anchor, tag) => {
                let is_string = tag.is_some_and(|tag| tag.suffix == "str");
                let node = self.scalar(&text, style, is_string, range);
                (
                    Measured {
                        node,
                        nodes: 1,
                        depth: 0,
                    },
                    anchor,
                )
            }
            Event::Alias(anchor) => {
                let known = self
                    .anchors
                    .get(&anchor)
                    .ok_or_else(|| error("an alias stands inside its own anchor"))?;
                self.aliased_nodes += known.nodes;
                if self.aliased_nodes > MAX_ALIASED_NODES {
                    return Err(error("its aliases stand for too many values"));
                }
                (known.clone(), 0)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                self.open.push(Open {
                    start,
                    anchor,
                    children: Vec::new(),
                    nodes: 1,
                    depth: 1,
                });
                return Ok(None);
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(open) = self.open.pop() else {
                    return Ok(None);
                };
                let value = match event {
                    Event::SequenceEnd => Value::List(open.children.into()),
                    _ => mapping(open.children),
                };
                let node = Node {
                    value,
                    range: range.cover_offset(open.start),
                };
                (
                    Measured {
                        node,
                        nodes: open.nodes,
                        depth: open.depth,
                    },
                    open.anchor,
                )
            }
            _ => return Ok(None),
        };
        if done.depth > MAX_DEPTH {
            return Err(error("it is nested too deeply"));
        }
        // The parser numbers anchors from 1.
        if anchor != 0 {
            self.anchors.insert(anchor, done.clone());
        }
        let Some(parent) = self.open.last_mut() else {
            return Ok(Some(done.node));
        };
        parent.nodes += done.nodes;
        parent.depth = parent.depth.max(done.depth + 1);
        parent.children.push(done.node);
        Ok(None)
    }

    fn scalar(&self, text: &str, style: ScalarStyle, is_string: bool, range: TextRange) -> Node {
        let value = match text {
            _ if style != ScalarStyle::Plain || is_string => Value::Text(text.into()),
            "" | "~" | "null" | "Null" | "NULL" => Value::Null,
            _ => Value::Plain(text.into()),
        };
        let range = match style {
            ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted => self.inside_quotes(range),
            _ => range,
        };
        Node { value, range }
    }

    /// The parser's span may run on over a comment after the closing quote.
    fn inside_quotes(&self, range: TextRange) -> TextRange {
        let length = quoted_length(self.text[range].as_bytes());
        TextRange::at(
            range.start() + TextSize::new(1),
            TextSize::new(length as u32),
        )
    }
}

/// The last of two equal keys wins, and a key of the mapping's own wins over one that `<<` brings.
fn mapping(children: Vec<Node>) -> Value {
    let mut children = children.into_iter();
    let pairs = std::iter::from_fn(|| Some((children.next()?, children.next()?)));
    let is_merge = |key: &Node| matches!(&key.value, Value::Plain(text) if text == "<<");
    let (merges, mut entries): (Vec<_>, Vec<_>) = pairs.partition(|(key, _)| is_merge(key));

    let mut seen = FxHashSet::default();
    let mut is_new = |(key, _): &(Node, Node)| {
        key.text()
            .is_none_or(|key| seen.insert(smol_str::SmolStr::new(key)))
    };
    entries.reverse();
    entries.retain(&mut is_new);
    entries.reverse();
    for (_, merged) in &merges {
        let sources = merged.items().iter().chain([merged]);
        entries.extend(
            sources
                .flat_map(Node::entries)
                .filter(|entry| is_new(entry))
                .cloned(),
        );
    }
    Value::Map(entries.into())
}
