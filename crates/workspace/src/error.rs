//! Why a file could not be used.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::Position;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Error {
    pub path: PathBuf,
    pub position: Option<Position>,
    pub message: String,
    /// A line of a pattern and the carets under it, to show below the message.
    pub underlined: Option<Box<[String; 2]>>,
}

impl Error {
    pub fn new(path: &Path, message: impl Into<String>) -> Error {
        Error {
            path: path.to_owned(),
            position: None,
            message: message.into(),
            underlined: None,
        }
    }

    pub(crate) fn at(self, position: Position) -> Error {
        Error {
            position: Some(position),
            ..self
        }
    }

    pub(crate) fn io(path: &Path, action: &str, error: &io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::NotFound => Error::new(path, "no such file or folder"),
            _ => Error::new(path, format!("cannot {action} it: {error}")),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Some(Position { line, column }) = self.position {
            write!(f, ":{line}:{column}")?;
        }
        write!(f, ": {}", self.message)
    }
}

impl std::error::Error for Error {}
