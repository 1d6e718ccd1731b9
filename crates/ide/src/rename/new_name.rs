//! The new name as the user gave it: how to write it, and how Trino compares it.

use catalog::Name;

use super::RenameError;

pub(super) struct NewName {
    pub sql: String,
    pub key: Name,
}

impl NewName {
    pub fn of_one_part(text: &str) -> Result<NewName, RenameError> {
        if text.contains('.') && !text.trim_start().starts_with('"') {
            return Err(RenameError::DottedName);
        }
        NewName::parse(text).ok_or(RenameError::InvalidName)
    }

    /// The last part of a name, after the others. `form` shows how many there may be.
    pub fn with_qualifiers(
        text: &str,
        at_most: usize,
        form: &'static str,
    ) -> Result<(Vec<Name>, NewName), RenameError> {
        let malformed = || RenameError::NotAFullName {
            name: text.into(),
            form,
        };
        match syntax::split_name(text).as_deref() {
            Some([qualifiers @ .., _]) if qualifiers.len() > at_most => Err(malformed()),
            Some([qualifiers @ .., last]) if !qualifiers.is_empty() => {
                let last = NewName::parse(&syntax::quote_identifier(last));
                Ok((qualifiers.to_vec(), last.ok_or(RenameError::InvalidName)?))
            }
            _ => Ok((Vec::new(), NewName::of_one_part(text)?)),
        }
    }

    pub fn parse(text: &str) -> Option<NewName> {
        let text = text.trim();
        let (name, sql) = match text.strip_prefix('"') {
            Some(rest) => {
                let inner = rest
                    .strip_suffix('"')
                    .filter(|inner| !inner.replace("\"\"", "").contains('"'))?;
                (inner.replace("\"\"", "\""), text.to_owned())
            }
            None => (text.to_owned(), syntax::quote_identifier(text).into_owned()),
        };
        (!name.is_empty() && !name.contains(['\n', '\r'])).then(|| NewName {
            sql,
            key: name.to_lowercase().into(),
        })
    }
}
