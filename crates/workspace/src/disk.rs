//! Reads single files.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use crate::Error;
use crate::encoding::{Decoded, decode};

pub const MAX_FILE_BYTES: u64 = 32 << 20;

pub(crate) fn read(path: &Path) -> Result<Decoded, Error> {
    let failed = |error| Error::io(path, "read", &error);
    let metadata = fs::metadata(path).map_err(failed)?;
    if metadata.is_dir() {
        return Err(Error::new(path, "it is a folder, not a file"));
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(too_large(path));
    }
    read_sized(path, File::open(path).map_err(failed)?, metadata.len() as usize)
}

/// Reads standard input or the like. Errors call it `name`.
pub fn read_stream(name: &Path, stream: impl Read) -> Result<Decoded, Error> {
    read_sized(name, stream, 0)
}

fn read_sized(path: &Path, stream: impl Read, expected: usize) -> Result<Decoded, Error> {
    let mut bytes = Vec::with_capacity(expected + 1);
    stream.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(|error| Error::io(path, "read", &error))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large(path));
    }
    decode(bytes).map_err(|message| Error::new(path, message))
}

fn too_large(path: &Path) -> Error {
    Error::new(path, format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_is_refused() {
        assert!(read_stream(Path::new("-"), std::io::repeat(b' ')).unwrap_err().message.contains("32 MiB"));
    }
}
