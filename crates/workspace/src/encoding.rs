//! Bytes to text and back, without loss.

use encoding_rs::WINDOWS_1252;

const BOM: char = '\u{feff}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 { has_bom: bool },
    Utf16 { is_big_endian: bool, has_bom: bool },
    Windows1252,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// Without the byte-order mark.
    pub text: String,
    pub encoding: Encoding,
}

pub(crate) fn decode(bytes: Vec<u8>) -> Result<Decoded, String> {
    let decoded = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("it is in UTF-32: save it as UTF-8".into());
        }
        [0xFF, 0xFE, rest @ ..] => {
            utf16(rest, false, true).ok_or("it is marked as UTF-16 but is not valid UTF-16")?
        }
        [0xFE, 0xFF, rest @ ..] => {
            utf16(rest, true, true).ok_or("it is marked as UTF-16 but is not valid UTF-16")?
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => match str::from_utf8(rest) {
            Ok(text) => Decoded {
                text: text.to_owned(),
                encoding: Encoding::Utf8 { has_bom: true },
            },
            Err(error) => {
                return Err(format!(
                    "it is marked as UTF-8 but byte {} is not",
                    error.valid_up_to() + 4
                ));
            }
        },
        unmarked if memchr::memchr(0, unmarked).is_some() => {
            unmarked_utf16(unmarked).ok_or(BINARY)?
        }
        _ => match String::from_utf8(bytes) {
            Ok(text) => Decoded {
                text,
                encoding: Encoding::Utf8 { has_bom: false },
            },
            Err(error)
                if error
                    .as_bytes()
                    .iter()
                    .any(|byte| is_binary(char::from(*byte))) =>
            {
                return Err(BINARY.into());
            }
            Err(error) => Decoded {
                text: WINDOWS_1252
                    .decode_without_bom_handling(error.as_bytes())
                    .0
                    .into_owned(),
                encoding: Encoding::Windows1252,
            },
        },
    };
    if memchr::memchr(0, decoded.text.as_bytes()).is_some() {
        Err(BINARY.into())
    } else {
        Ok(decoded)
    }
}

const BINARY: &str = "it is a binary file, not text";

/// A control character that rules out a guessed encoding. DOS ends a text file with 0x1A.
fn is_binary(character: char) -> bool {
    character < ' ' && !matches!(character, '\t'..='\r' | '\x1a' | '\x1b')
}

fn utf16(bytes: &[u8], is_big_endian: bool, has_bom: bool) -> Option<Decoded> {
    let encoding = if is_big_endian {
        encoding_rs::UTF_16BE
    } else {
        encoding_rs::UTF_16LE
    };
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(bytes)?
        .into_owned();
    Some(Decoded {
        text,
        encoding: Encoding::Utf16 {
            is_big_endian,
            has_bom,
        },
    })
}

/// SQL has much ASCII, whose zero bytes fall on one side of each pair.
fn unmarked_utf16(bytes: &[u8]) -> Option<Decoded> {
    let zeros = |side| {
        bytes
            .iter()
            .skip(side)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 8 < bytes.len() {
        return None;
    }
    utf16(bytes, even > odd, false).filter(|decoded| !decoded.text.contains(is_binary))
}

impl Encoding {
    pub fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        let marked = |has_bom| {
            if has_bom {
                format!("{BOM}{text}")
            } else {
                text.to_owned()
            }
        };
        match self {
            Encoding::Utf8 { has_bom } => Ok(marked(has_bom).into_bytes()),
            Encoding::Utf16 {
                is_big_endian,
                has_bom,
            } => {
                let to_bytes = if is_big_endian {
                    u16::to_be_bytes
                } else {
                    u16::to_le_bytes
                };
                Ok(marked(has_bom).encode_utf16().flat_map(to_bytes).collect())
            }
            Encoding::Windows1252 => match WINDOWS_1252.encode(text) {
                (bytes, _, false) => Ok(bytes.into_owned()),
                _ => Err(
                    "the new text has a character that Windows-1252 lacks: save the file as UTF-8"
                        .into(),
                ),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_is_recognised_and_round_trips() {
        let text = "SELECT 'café €'\r\n";
        let mut encodings = vec![Encoding::Windows1252];
        for has_bom in [false, true] {
            encodings.push(Encoding::Utf8 { has_bom });
            encodings.extend([false, true].map(|is_big_endian| Encoding::Utf16 {
                is_big_endian,
                has_bom,
            }));
        }
        for encoding in encodings {
            assert_eq!(
                decode(encoding.encode(text).unwrap()),
                Ok(Decoded {
                    text: text.into(),
                    encoding
                })
            );
        }
    }

    #[test]
    fn every_high_byte_of_a_code_page_is_kept() {
        let bytes: Vec<u8> = (0x80..=0xFF).collect();
        let decoded = decode(bytes.clone()).unwrap();
        assert_eq!(decoded.encoding.encode(&decoded.text), Ok(bytes));
    }

    #[test]
    fn binary_data_is_refused() {
        for bytes in [
            &b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..],
            &[0; 64],
            b"\x1f\x8b\x08\x08",
            b"\x01\0\x02\0",
        ] {
            assert_eq!(decode(bytes.to_vec()), Err(BINARY.into()));
        }
    }

    #[test]
    fn a_character_outside_the_code_page_is_not_written() {
        assert!(Encoding::Windows1252.encode("≠").is_err());
    }
}
