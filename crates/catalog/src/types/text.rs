//! Reading types from text: data files, snapshots and the configuration. SQL goes through the real parser.

use std::str::FromStr;

use super::{Type, TypeError, TypeErrorKind, TypeParameter};
use crate::Name;

const MAX_DEPTH: usize = 100;

/// A type as it is written, before its names are looked up. In a signature they may be variables.
#[derive(Debug)]
pub(crate) struct Written {
    /// The name of the row field or function parameter that has this type.
    pub label: Option<Name>,
    /// A type's name with single spaces, or digits.
    pub name: Name,
    pub parameters: Vec<Written>,
}

impl Written {
    pub fn to_type(&self) -> Result<Type, TypeError> {
        if self.name == "?" {
            return Ok(Type::Unknown);
        }
        if let Some(ty) = crate::dialect_type(crate::Dialect::Dune, &self.name) {
            return Ok(ty);
        }
        if self.name.eq_ignore_ascii_case("row") && !self.parameters.is_empty() {
            let fields = self
                .parameters
                .iter()
                .map(|field| Ok((field.label.clone(), field.to_type()?)));
            return Ok(Type::row(fields.collect::<Result<Vec<_>, _>>()?));
        }
        let parameters = self
            .parameters
            .iter()
            .map(|parameter| match parameter.name.parse() {
                Ok(number) => Ok(TypeParameter::Number(number)),
                Err(_) => parameter.to_type().map(TypeParameter::Type),
            });
        Type::from_name(&self.name, &parameters.collect::<Result<Vec<_>, _>>()?)
    }
}

pub(crate) struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Reader {
            rest: text.trim_start(),
            depth: 0,
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.rest.starts_with(symbol);
        if found {
            self.take(symbol.len());
        }
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Result<(), TypeError> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{symbol}`")))
        }
    }

    pub fn finish(&self) -> Result<(), TypeError> {
        if self.rest.is_empty() {
            Ok(())
        } else {
            Err(self.expected("the end"))
        }
    }

    pub fn expected(&self, what: &str) -> TypeError {
        let message = match self.rest {
            "" => format!("expected {what} at the end"),
            rest => format!(
                "expected {what} at `{}`",
                rest.chars().take(20).collect::<String>()
            ),
        };
        TypeError::new(TypeErrorKind::Syntax, message)
    }

    fn peek_word(&self) -> &'a str {
        let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$' | '?');
        &self.rest[..self.rest.find(|c| !is_word(c)).unwrap_or(self.rest.len())]
    }

    pub fn word(&mut self, what: &str) -> Result<&'a str, TypeError> {
        match self.peek_word().len() {
            0 => Err(self.expected(what)),
            length => Ok(self.take(length)),
        }
    }

    /// Takes all of these words, in any case, or none.
    pub fn eat_words(&mut self, words: &str) -> bool {
        let start = self.rest;
        let found = words
            .split(' ')
            .all(|word| self.take(self.peek_word().len()).eq_ignore_ascii_case(word));
        if !found {
            self.rest = start;
        }
        found
    }

    /// Runs `read` one level deeper, so that no text can overflow the stack.
    pub fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, TypeError>,
    ) -> Result<T, TypeError> {
        if self.depth == MAX_DEPTH {
            return Err(TypeError::new(
                TypeErrorKind::Syntax,
                format!("nested more than {MAX_DEPTH} levels deep"),
            ));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    pub fn written_type(&mut self) -> Result<Written, TypeError> {
        let mut name = Name::new(self.word("a type")?);
        let is_row = name.eq_ignore_ascii_case("row");
        let mut parameters = Vec::new();
        if self.eat("(") {
            loop {
                parameters.push(self.nested(if is_row {
                    Self::labelled_type
                } else {
                    Self::written_type
                })?);
                if !self.eat(",") {
                    break;
                }
            }
            self.expect(")")?;
        }
        if !self.peek_word().is_empty() && !self.eat_words("without time zone") {
            let endings = [
                "with time zone",
                "precision",
                "day to second",
                "year to month",
            ];
            if let Some(ending) = endings.into_iter().find(|ending| self.eat_words(ending)) {
                name = smol_str::format_smolstr!("{name} {ending}");
            }
        }
        Ok(Written {
            label: None,
            name,
            parameters,
        })
    }

    /// A type that may have a name before it.
    pub fn labelled_type(&mut self) -> Result<Written, TypeError> {
        let label = self.label()?;
        Ok(Written {
            label,
            ..self.written_type()?
        })
    }

    fn label(&mut self) -> Result<Option<Name>, TypeError> {
        if let Some(body) = self.rest.strip_prefix('"') {
            let mut end = 0;
            loop {
                end += body[end..]
                    .find('"')
                    .ok_or_else(|| self.expected("a name with a closing quote"))?;
                if !body[end + 1..].starts_with('"') {
                    self.take(end + 2);
                    return Ok(Some(body[..end].replace("\"\"", "\"").into()));
                }
                end += 2;
            }
        }
        let mut ahead = Reader::new(self.rest);
        let first = ahead.word("a type")?;
        let is_type = ahead.peek_word().is_empty()
            || ["double precision", "interval day to", "interval year to"]
                .iter()
                .any(|words| Reader::new(self.rest).eat_words(words))
            || ahead.eat_words("with time")
            || ahead.eat_words("without time");
        Ok((!is_type).then(|| self.take(first.len()).to_lowercase().into()))
    }
}

impl FromStr for Type {
    type Err = TypeError;

    fn from_str(text: &str) -> Result<Type, TypeError> {
        let mut reader = Reader::new(text);
        let written = reader.written_type()?;
        reader.finish()?;
        written.to_type()
    }
}
