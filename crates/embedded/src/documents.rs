//! YAML and JSON: CloudFormation's saved queries, the keys that the configuration names, and scripts in Python.

use std::ops::Range;

use syntax::{Dialect, TextRange, TextSize};
use template::Escapes;
use yaml::{Node, Value};

use crate::mapped::{Mapped, Spelling, YAML_ESCAPES, backslash_escapes, escapes};
use crate::{Given, Settings, Target, Unit, python};

/// Each type of resource, with its property that holds SQL.
const RESOURCES: [(&str, &str); 2] = [
    ("AWS::Athena::NamedQuery", "QueryString"),
    ("AWS::Athena::PreparedStatement", "QueryStatement"),
];

pub(crate) fn units(source: &str, settings: &Settings) -> Option<Vec<Unit>> {
    let mut units = Vec::new();
    for range in documents(source) {
        let root = yaml::parse(&source[range.clone()]).ok()?;
        let start = TextSize::new(range.start as u32);
        Reader {
            source,
            start,
            settings,
            units: &mut units,
        }
        .visit(&root);
    }
    Some(units)
}

/// YAML allows `---` at the start of a line nowhere but between documents.
fn documents(source: &str) -> Vec<Range<usize>> {
    let is_marker = |at: &usize| {
        source[at + 3..]
            .chars()
            .next()
            .is_none_or(char::is_whitespace)
    };
    let markers = source
        .match_indices("\n---")
        .map(|(at, _)| at + 1)
        .filter(is_marker);
    let bounds: Vec<usize> = [0]
        .into_iter()
        .chain(markers)
        .chain([source.len()])
        .collect();
    bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

struct Reader<'a> {
    source: &'a str,
    /// Of the document.
    start: TextSize,
    settings: &'a Settings,
    units: &'a mut Vec<Unit>,
}

impl Reader<'_> {
    fn visit(&mut self, node: &Node) {
        if let Some((_, property)) = RESOURCES
            .iter()
            .find(|(kind, _)| node["Type"].text() == Some(kind))
        {
            return self.saved_query(&node["Properties"], property);
        }
        node.items().iter().for_each(|item| self.visit(item));
        for (key, value) in node.entries() {
            let key = key.text().unwrap_or_default();
            match self.settings.keys.get(key) {
                Some(Some(dialect)) if value.entries().is_empty() => {
                    std::iter::once(value)
                        .chain(value.items())
                        .for_each(|it| self.add(it, Target::stated(*dialect)));
                }
                Some(None) => {}
                _ => self.visit(value),
            }
        }
        if node
            .text()
            .is_some_and(|text| text.contains("import ") && text.contains('\n'))
        {
            self.script(node);
        }
    }

    fn saved_query(&mut self, properties: &Node, property: &str) {
        let written = &properties[property];
        // `Fn::Sub` and `!Sub` take the text alone, or the text and its variables. `!Join` takes a list too.
        let substituted = written.get("Fn::Sub").unwrap_or(written);
        let query = match substituted.items() {
            [text, variables] if !variables.entries().is_empty() => text,
            _ => substituted,
        };
        let schema = match properties["Database"].text() {
            Some(name) if !self.has_tag(&properties["Database"]) && !name.contains('$') => {
                Given::Name(name.to_owned())
            }
            _ => Given::Unknown,
        };
        // `!Ref Query` names a parameter.
        if query
            .text()
            .is_some_and(|text| text.trim().contains(char::is_whitespace))
        {
            self.add(
                query,
                Target {
                    schema,
                    ..Target::of(Dialect::Athena)
                },
            );
        }
    }

    /// Whether something like `!Ref` stands before a scalar.
    fn has_tag(&self, node: &Node) -> bool {
        let before =
            self.source[..(node.range.start() + self.start).into()].trim_end_matches(['"', '\'']);
        before
            .split_whitespace()
            .next_back()
            .is_some_and(|word| word.starts_with('!'))
    }

    fn add(&mut self, node: &Node, target: Target) {
        self.units.extend(self.scalar(node).map(|sql| Unit {
            sql,
            target,
            is_guessed: false,
        }));
    }

    fn script(&mut self, node: &Node) -> Option<()> {
        let code = self.scalar(node)?;
        let module = python::read(&code.text, self.settings)?;
        self.units
            .extend(module.units.into_iter().map(|unit| code.lift(unit)));
        Some(())
    }

    fn scalar(&self, node: &Node) -> Option<Mapped> {
        let mut range = node.range + self.start;
        let before = &self.source[..range.start().into()];
        let (spelling, escapes) = match (&node.value, before.chars().next_back()) {
            (Value::Plain(_), _) => {
                let escapes = Escapes {
                    forbidden: &[" #"],
                    ..escapes(&[('\n', None), (':', None)])
                };
                (Spelling::default(), escapes)
            }
            (_, Some('"')) => (
                Spelling {
                    escaped: YAML_ESCAPES,
                    doubled: "",
                },
                backslash_escapes('"'),
            ),
            (_, Some('\'')) => (
                Spelling {
                    escaped: "",
                    doubled: "'",
                },
                escapes(&[('\'', Some("''")), ('\n', None)]),
            ),
            _ => {
                // The first line of a block is its header.
                let (header, lines) = self
                    .source
                    .get(Range::<usize>::from(range))?
                    .split_once('\n')?;
                range = TextRange::new(range.end() - TextSize::of(lines), range.end());
                (Spelling::default(), block_escapes(header, lines))
            }
        };
        let mut mapped = Mapped::default();
        let value = node.text()?;
        mapped.push_decoded(self.source, range, value, spelling)?;
        let written = mapped
            .map
            .to_source(TextRange::up_to(TextSize::of(&mapped.text)));
        mapped.map.add_literal(written, escapes);
        Some(mapped)
    }
}

/// In a folded block, a new line would become a space.
fn block_escapes(header: &str, lines: &str) -> Escapes {
    let first = lines
        .lines()
        .find(|line| !line.trim().is_empty())
        .unwrap_or_default();
    let indent = &first[..first.len() - first.trim_start_matches(' ').len()];
    let new_line = header.starts_with('|').then(|| format!("\n{indent}"));
    escapes(&[('\n', new_line.as_deref())])
}
