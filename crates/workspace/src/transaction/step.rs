//! One step of a transaction, as its journal stores it: how it is made and how it is taken back.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::staging::{self, Flush};
use crate::scope::is_present;
use crate::{Error, disk};

pub(super) const CHANGED_MEANWHILE: &str =
    "it changed while it was being checked, so it was left as it is";

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Step {
    Write {
        target: StoredPath,
        /// `None` for a new file.
        old: Option<Bytes>,
        new: Hash,
    },
    Move {
        from: StoredPath,
        to: StoredPath,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    NotMade,
    Made,
    /// Someone else has changed the file since the step was planned.
    Overtaken,
}

impl Step {
    /// The file that the step leaves.
    pub fn destination(&self) -> &Path {
        match self {
            Step::Write { target, .. } => &target.0,
            Step::Move { to, .. } => &to.0,
        }
    }

    pub fn state(&self) -> Result<State, Error> {
        Ok(match self {
            Step::Write { target, old, new } => {
                let current = is_present(&target.0)
                    .then(|| disk::read_bytes(&target.0))
                    .transpose()?;
                if current.as_ref() == old.as_ref().map(|old| &old.0) {
                    State::NotMade
                } else if current.is_some_and(|current| Hash::of(&current) == *new) {
                    State::Made
                } else {
                    State::Overtaken
                }
            }
            Step::Move { from, to } => match (is_present(&from.0), is_present(&to.0)) {
                (true, false) => State::NotMade,
                (false, true) => State::Made,
                _ => State::Overtaken,
            },
        })
    }

    /// For a write, `staged` holds the new bytes.
    pub fn perform(&self, staged: &Path) -> Result<(), Error> {
        // Staging waits for the disk, which gives an editor time to save the file.
        if self.state()? != State::NotMade {
            return Err(Error::new(self.destination(), CHANGED_MEANWHILE));
        }
        match self {
            Step::Write { target, .. } => staging::rename(staged, &target.0)
                .map_err(|error| Error::io(&target.0, "write", &error)),
            Step::Move { from, to } => {
                staging::rename(&from.0, &to.0).map_err(|error| Error::io(&from.0, "move", &error))
            }
        }
    }

    /// Takes back a step that was made. `staged` is a free name for a temporary file.
    pub fn undo(&self, staged: &Path, flush: Flush) -> Result<(), Error> {
        let undone = match self {
            Step::Write {
                target, old: None, ..
            } => fs::remove_file(&target.0),
            Step::Write {
                target,
                old: Some(old),
                ..
            } => staging::write(staged, &old.0, &target.0, flush)
                .and_then(|()| staging::rename(staged, &target.0)),
            Step::Move { from, to } => staging::rename(&to.0, &from.0),
        };
        undone.map_err(|error| Error::io(self.destination(), "restore", &error))
    }
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Hash(String);

impl Hash {
    pub fn of(bytes: &[u8]) -> Hash {
        Hash(format!("{:032x}", xxhash_rust::xxh3::xxh3_128(bytes)))
    }
}

/// Stored as Base64.
#[derive(Clone)]
pub(super) struct Bytes(pub Vec<u8>);

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(&self.0))
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Bytes, D::Error> {
        let text = String::deserialize(deserializer)?;
        STANDARD
            .decode(text)
            .map(Bytes)
            .map_err(serde::de::Error::custom)
    }
}

/// A path that can be stored even if it is not Unicode.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Spelling", into = "Spelling")]
pub(super) struct StoredPath(pub PathBuf);

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Spelling {
    Text(String),
    Native(OsString),
}

impl From<StoredPath> for Spelling {
    fn from(path: StoredPath) -> Spelling {
        path.0
            .into_os_string()
            .into_string()
            .map_or_else(Spelling::Native, Spelling::Text)
    }
}

impl From<Spelling> for StoredPath {
    fn from(spelling: Spelling) -> StoredPath {
        match spelling {
            Spelling::Text(text) => StoredPath(text.into()),
            Spelling::Native(native) => StoredPath(native.into()),
        }
    }
}
