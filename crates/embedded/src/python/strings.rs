//! Python's ways to write and to put together a string.

use ruff_python_ast::{
    AnyStringFlags, Expr, FString, FStringPart, InterpolatedStringElement, StringFlags,
    StringLiteral,
};
use ruff_text_size::Ranged;
use syntax::{TextRange, TextSize};
use template::{Escapes, Origin};

use super::{Text, Value, Walker};
use crate::mapped::{Mapped, PYTHON_ESCAPES, Spelling, backslash_escapes, escapes, text_range};

pub(super) fn range_of(node: &impl Ranged) -> TextRange {
    text_range(node.start().into()..node.end().into())
}

/// The range of a literal without its prefix and quotes.
fn inside(node: &impl Ranged, flags: AnyStringFlags) -> TextRange {
    text_range((node.start() + flags.opener_len()).into()..(node.end() - flags.closer_len()).into())
}

fn spelling(flags: AnyStringFlags) -> Spelling {
    Spelling {
        escaped: if flags.is_raw_string() {
            ""
        } else {
            PYTHON_ESCAPES
        },
        doubled: if flags.is_interpolated_string() {
            "{}"
        } else {
            ""
        },
    }
}

fn doubled_braces() -> Escapes {
    escapes(&[('{', Some("{{")), ('}', Some("}}"))])
}

fn escapes_of(flags: AnyStringFlags) -> Escapes {
    let quote = flags.quote_style().as_char();
    let mut own = match (flags.is_raw_string(), flags.is_triple_quoted()) {
        (false, false) => backslash_escapes(quote),
        (false, true) => Escapes {
            triple_quote: Some((quote, Some(format!("\\{quote}")))),
            ..escapes(&[('\\', Some(r"\\"))])
        },
        // Even in a raw string, a backslash keeps a quote from ending it.
        (true, false) => escapes(&[('\\', None), ('\n', None), ('\r', None), (quote, None)]),
        (true, true) => Escapes {
            triple_quote: Some((quote, None)),
            ..escapes(&[('\\', None)])
        },
    };
    if flags.is_interpolated_string() {
        own.replacements.extend(doubled_braces().replacements);
    }
    own
}

impl<'a> Walker<'a> {
    pub(super) fn literal(&mut self, expr: &'a Expr) -> Value {
        let mut content = Mapped::default();
        let read = match expr {
            Expr::StringLiteral(it) => it
                .value
                .iter()
                .try_for_each(|part| self.plain_part(part, &mut content)),
            Expr::FString(it) => it.value.as_slice().iter().try_for_each(|part| match part {
                FStringPart::Literal(part) => self.plain_part(part, &mut content),
                FStringPart::FString(part) => self.formatted_part(part, &mut content),
            }),
            _ => None,
        };
        read.map_or(Value::Unknown, |()| self.text(content))
    }

    fn plain_part(&self, part: &StringLiteral, content: &mut Mapped) -> Option<()> {
        let flags = part.flags.into();
        content
            .map
            .add_literal(inside(part, flags), escapes_of(flags));
        content.push_decoded(
            self.source,
            inside(part, flags),
            &part.value,
            spelling(flags),
        )
    }

    fn formatted_part(&mut self, part: &'a FString, content: &mut Mapped) -> Option<()> {
        let flags = part.flags.into();
        content
            .map
            .add_literal(inside(part, flags), escapes_of(flags));
        for element in &part.elements {
            match element {
                InterpolatedStringElement::Literal(it) => {
                    content.push_decoded(self.source, range_of(it), &it.value, spelling(flags))?
                }
                InterpolatedStringElement::Interpolation(it) => {
                    let value = self.value(&it.expression);
                    let is_plain = it.conversion.is_none()
                        && it.format_spec.is_none()
                        && it.debug_text.is_none();
                    self.consume(&value);
                    push_field(
                        content,
                        if is_plain { &value } else { &Value::Unknown },
                        range_of(it),
                    );
                }
            }
        }
        Some(())
    }

    pub(super) fn concatenated(
        &mut self,
        operands: [(ruff_text_size::TextRange, &Value); 2],
    ) -> Value {
        if !operands
            .iter()
            .any(|(_, value)| matches!(value, Value::Text(_)))
        {
            return Value::Unknown;
        }
        let mut content = Mapped::default();
        for (range, value) in operands {
            match value {
                // A constant that is one word may also name the table to other code, so no edit goes there.
                Value::Text(text)
                    if !text.is_argument && !is_named_word(text, range_of(&range)) =>
                {
                    content.append(&text.content)
                }
                _ => push_field(&mut content, value, range_of(&range)),
            }
        }
        self.text(content)
    }

    /// `text.format(…)`. `argument` gives the value of a field, by its name or its position.
    pub(super) fn formatted(&mut self, text: &Text, argument: impl Fn(&str) -> Value) -> Value {
        let mut position = 0;
        let field = |rest: &str| {
            let end = rest.strip_prefix('{')?.find('}')? + 1;
            let name = if end == 1 {
                position.to_string()
            } else {
                rest[1..end].to_owned()
            };
            position += 1;
            Some((end + 1, argument(&name)))
        };
        self.filled(text, &['{', '}'], doubled_braces(), field)
    }

    /// `text % …`
    pub(super) fn percent_formatted(&mut self, text: &Text) -> Value {
        let field = |rest: &str| {
            let after_name = if rest.starts_with("%(") {
                rest.find(')')? + 1
            } else {
                1
            };
            let conversion = rest[after_name..].find(|it: char| it.is_ascii_alphabetic())?;
            Some((after_name + conversion + 1, Value::Unknown))
        };
        self.filled(text, &['%'], escapes(&[('%', Some("%%"))]), field)
    }

    /// Fills the fields of a template in which each of `signs` stands for itself if it is doubled. `field` takes the text
    /// from a sign on, and gives the field's length and value.
    fn filled(
        &mut self,
        text: &Text,
        signs: &[char],
        escapes: Escapes,
        mut field: impl FnMut(&str) -> Option<(usize, Value)>,
    ) -> Value {
        if text.is_argument {
            return Value::Unknown;
        }
        let template = &text.content;
        let mut content = Mapped::default();
        let mut position = 0;
        while let Some(character) = template.text[position..].chars().next() {
            let rest = &template.text[position..];
            let own = text_range(position..position + character.len_utf8());
            let piece = template.map.pieces_in(own)[0];
            let length = if piece.origin == Origin::Hole {
                content.push_hole(piece.sql);
                usize::from(piece.sql.len())
            } else if !signs.contains(&character) {
                content.push(&template.text[own], own, Origin::Copied);
                character.len_utf8()
            } else if rest[1..].starts_with(character) {
                content.push(
                    &rest[..1],
                    text_range(position..position + 2),
                    Origin::Copied,
                );
                2
            } else if let Some((length, value)) = field(rest) {
                push_field(
                    &mut content,
                    &value,
                    text_range(position..position + length),
                );
                length
            } else {
                return Value::Unknown;
            };
            position += length;
        }
        let mut content = content.through(template);
        content.map.add_inner_escapes(escapes);
        self.text(content)
    }
}

/// Whether a string is one word, and is written elsewhere than in a range.
fn is_named_word(text: &Text, range: TextRange) -> bool {
    let start: TextSize = text.content.start();
    !range.contains(start) && !text.content.text.contains(char::is_whitespace)
}

/// Adds a string that is known as the value of a field, and anything else as a hole.
fn push_field(content: &mut Mapped, value: &Value, field: TextRange) {
    match value {
        Value::Text(text) if !text.is_argument => {
            for piece in text.content.map.pieces() {
                let origin = if piece.origin == Origin::Hole {
                    Origin::Hole
                } else {
                    Origin::Value
                };
                content.push(&text.content.text[piece.sql], field, origin);
            }
        }
        _ => content.push_hole(field),
    }
}
