//! Checks the text of an SQL/JSON path, such as `lax $.items[*] ? (@.price > $least).name`.

use catalog::{Name, Operator, Type};

/// Far beyond any real path.
pub(super) const MAX_DEPTH: usize = 100;

/// What is wrong with a path, or else the type of its result where the path alone settles it.
pub(super) fn check(path: &str, parameters: &[Name]) -> Result<Option<Type>, Fault> {
    let tokens = tokenize(path).map_err(Fault::Invalid)?;
    if nests_too_deep(&tokens) {
        return Err(Fault::TooDeep);
    }
    read(&tokens, parameters).map_err(Fault::Invalid)
}

pub(super) enum Fault {
    /// With the message.
    Invalid(String),
    TooDeep,
}

/// A bracket is a level, and so is each sign in a row.
fn nests_too_deep(tokens: &[&str]) -> bool {
    // The depth inside each bracket that is open.
    let mut open = Vec::new();
    let mut signs = 0;
    for token in tokens {
        let depth = open.last().unwrap_or(&0) + signs;
        if depth > MAX_DEPTH {
            return true;
        }
        signs = if matches!(*token, "-" | "+") {
            signs + 1
        } else {
            0
        };
        match *token {
            "(" | "[" => open.push(depth + 1),
            ")" | "]" => _ = open.pop(),
            _ => {}
        }
    }
    false
}

fn read(tokens: &[&str], parameters: &[Name]) -> Result<Option<Type>, String> {
    let mut reader = Reader { tokens, parameters };
    if !reader.eat("lax") && !reader.eat("strict") {
        return Err("a JSON path starts with `lax` or `strict`".into());
    }
    let ty = reader.sum()?;
    if reader.tokens.is_empty() {
        Ok(ty)
    } else {
        Err(reader.unexpected())
    }
}

fn tokenize(path: &str) -> Result<Vec<&str>, String> {
    let word = |text: &str| {
        text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .unwrap_or(text.len())
    };
    let digits = |text: &str| {
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len())
    };
    let mut tokens = Vec::new();
    let mut rest = path.trim_ascii_start();
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let length = match first {
            '"' => {
                let mut length = 1;
                loop {
                    length += rest[length..]
                        .find('"')
                        .ok_or("a string in this JSON path is not closed")?
                        + 1;
                    if !rest[length..].starts_with('"') {
                        break length;
                    }
                    length += 1;
                }
            }
            '$' if !after.starts_with(|c: char| c.is_ascii_digit()) => 1 + word(after),
            '0'..='9' | '.' if first != '.' || digits(after) > 0 => {
                let mut length = digits(rest);
                length += rest[length..]
                    .strip_prefix('.')
                    .map_or(0, |fraction| 1 + digits(fraction));
                let exponent = rest[length..]
                    .strip_prefix(['e', 'E'])
                    .map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
                exponent
                    .filter(|it| digits(it) > 0)
                    .map_or(length, |it| rest.len() - it.len() + digits(it))
            }
            'a'..='z' | 'A'..='Z' | '_' => word(rest),
            _ if ["..", "==", "<>", "!=", "<=", ">=", "&&", "||"]
                .iter()
                .any(|symbol| rest.starts_with(symbol)) =>
            {
                2
            }
            _ => first.len_utf8(),
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_ascii_start();
    }
    Ok(tokens)
}

type Typed = Result<Option<Type>, String>;

#[derive(Clone, Copy)]
struct Reader<'a> {
    tokens: &'a [&'a str],
    parameters: &'a [Name],
}

impl<'a> Reader<'a> {
    fn eat_if(&mut self, accepts: impl FnOnce(&str) -> bool) -> Option<&'a str> {
        let (first, rest) = self
            .tokens
            .split_first()
            .filter(|(first, _)| accepts(first))?;
        self.tokens = rest;
        Some(first)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.eat_if(|token| token == text).is_some()
    }

    fn expect(&mut self, text: &str) -> Result<(), String> {
        if self.eat(text) {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    fn string(&mut self) -> Result<&'a str, String> {
        self.eat_if(|token| token.starts_with('"'))
            .ok_or_else(|| self.unexpected())
    }

    fn unexpected(&self) -> String {
        match self.tokens.first() {
            Some(token) => format!("`{token}` is out of place in this JSON path"),
            None => "this JSON path ends too early".into(),
        }
    }

    fn sum(&mut self) -> Typed {
        self.chain(
            &[("+", Operator::Add), ("-", Operator::Subtract)],
            Self::product,
        )
    }

    fn product(&mut self) -> Typed {
        self.chain(
            &[
                ("*", Operator::Multiply),
                ("/", Operator::Divide),
                ("%", Operator::Modulus),
            ],
            Self::signed,
        )
    }

    fn chain(&mut self, operators: &[(&str, Operator)], operand: fn(&mut Self) -> Typed) -> Typed {
        let mut left = operand(self)?;
        while let Some((symbol, operator)) = operators.iter().find(|(symbol, _)| self.eat(symbol)) {
            left = match (left, operand(self)?) {
                (Some(left), Some(right)) => {
                    let binding =
                        catalog::resolve_operator(*operator, &[left.clone(), right.clone()]);
                    Some(
                        binding
                            .map_err(|_| format!("this JSON path has {left} {symbol} {right}, which does not exist"))?
                            .result,
                    )
                }
                _ => None,
            };
        }
        Ok(left)
    }

    fn signed(&mut self) -> Typed {
        if !self.eat("+") && !self.eat("-") {
            return self.accessors();
        }
        require(self.signed()?, Type::is_numeric, "a sign")
    }

    fn accessors(&mut self) -> Typed {
        let mut ty = self.primary()?;
        loop {
            ty = if self.eat("[") {
                self.subscripts()?;
                None
            } else if self.eat("?") {
                self.bracketed_predicate()?;
                ty
            } else if let Some(dots) = self.eat_if(|token| token == "." || token == "..") {
                let is_member = |token: &str| {
                    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_' || c == '"')
                        || token == "-"
                };
                let member = self
                    .eat_if(|token| is_member(token) || (token == "*" && dots == "."))
                    .ok_or_else(|| self.unexpected())?;
                if dots == "." && self.eat("(") {
                    self.method(member, ty)?
                } else {
                    None
                }
            } else {
                return Ok(ty);
            };
        }
    }

    fn subscripts(&mut self) -> Result<(), String> {
        let mut has_more = !self.eat("*");
        while has_more {
            self.sum()?;
            if self.eat("to") {
                self.sum()?;
            }
            has_more = self.eat(",");
        }
        self.expect("]")
    }

    fn method(&mut self, name: &str, input: Option<Type>) -> Typed {
        let ty = match name {
            "type" => Some(Type::varchar(27)),
            "size" => Some(Type::Integer),
            "keyvalue" => None,
            "double" => require(input, |ty| ty.is_numeric() || ty.is_text(), "`double()`")
                .map(|_| Some(Type::Double))?,
            "abs" | "ceiling" | "floor" => {
                require(input, Type::is_numeric, &format!("`{name}()`"))?
            }
            "datetime" => {
                self.eat_if(|token| token.starts_with('"'));
                require(input, Type::is_text, "`datetime()`").map(|_| None)?
            }
            _ => return Err(format!("a JSON path has no method `{name}`")),
        };
        self.expect(")").map(|()| ty)
    }

    fn primary(&mut self) -> Typed {
        if self.eat("(") {
            let ty = self.sum()?;
            return self.expect(")").map(|()| ty);
        }
        let ty = match self.tokens.first().copied().unwrap_or("") {
            "$" | "@" | "null" => None,
            "last" => Some(Type::Integer),
            "true" | "false" => Some(Type::Boolean),
            text if text.starts_with('"') => Some(Type::VARCHAR),
            text if text.starts_with('$') => return self.variable().map(|()| None),
            text if text.contains(|c: char| c.is_ascii_digit())
                && !text.starts_with(|c: char| c.is_alphabetic() || c == '_') =>
            {
                catalog::literal::number(text).ok()
            }
            _ => return Err(self.unexpected()),
        };
        self.tokens = &self.tokens[1..];
        Ok(ty)
    }

    fn variable(&mut self) -> Result<(), String> {
        let name = &self
            .eat_if(|token| token.len() > 1 && token.starts_with('$'))
            .ok_or_else(|| self.unexpected())?[1..];
        if self.parameters.iter().any(|parameter| parameter == name) {
            Ok(())
        } else if self
            .parameters
            .iter()
            .any(|parameter| parameter.eq_ignore_ascii_case(name))
        {
            Err(format!(
                "case matters in a JSON path: pass `${name}` as \"{name}\", in quotes"
            ))
        } else {
            Err(format!("no value is passed for `${name}`"))
        }
    }

    fn bracketed_predicate(&mut self) -> Result<(), String> {
        self.expect("(")?;
        self.test()?;
        while self.eat("&&") || self.eat("||") {
            self.test()?;
        }
        self.expect(")")
    }

    fn test(&mut self) -> Result<(), String> {
        let is_negated = self.eat("!");
        if self.eat("exists") {
            self.expect("(")?;
            self.sum()?;
            return self.expect(")");
        }
        if is_negated || self.opens_predicate() {
            self.bracketed_predicate()?;
            return if !is_negated && self.eat("is") {
                self.expect("unknown")
            } else {
                Ok(())
            };
        }
        self.sum()?;
        if self.eat("like_regex") {
            self.string()?;
            let flags = if self.eat("flag") {
                self.string()?.trim_matches('"')
            } else {
                ""
            };
            match flags.chars().find(|flag| !"imsxq".contains(*flag)) {
                Some(flag) => Err(format!("`like_regex` has no flag `{flag}`")),
                None => Ok(()),
            }
        } else if self.eat("starts") {
            self.expect("with")?;
            self.string().map(drop).or_else(|_| self.variable())
        } else {
            self.eat_if(|token| ["==", "<>", "!=", "<", ">", "<=", ">="].contains(&token))
                .ok_or_else(|| self.unexpected())?;
            self.sum().map(drop)
        }
    }

    /// A bracket opens a predicate, and not a value, if what follows its partner cannot continue a value.
    fn opens_predicate(&self) -> bool {
        let mut depth = 0;
        let closing = self.tokens.iter().position(|token| {
            depth += i32::from(*token == "(") - i32::from(*token == ")");
            depth == 0
        });
        let next = closing.and_then(|closing| self.tokens.get(closing + 1));
        self.tokens.first() == Some(&"(")
            && next.is_none_or(|next| matches!(*next, ")" | "&&" | "||" | "is"))
    }
}

fn require(ty: Option<Type>, accepts: fn(&Type) -> bool, what: &str) -> Typed {
    match ty {
        Some(ty) if !accepts(&ty) => Err(format!("in a JSON path, {what} does not apply to {ty}")),
        _ => Ok(ty),
    }
}
